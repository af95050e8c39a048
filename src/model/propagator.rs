//! The trait through which a user adds a propagator of their own.

use std::fmt;
use std::sync::Arc;

use super::IntVar;

/// A constraint given as code that narrows bounds and says why.
///
/// Each search thread works on a clone. See [`Model::post_propagator`](crate::Model::post_propagator).
///
/// ```
/// use hallset::{Bound, Conflict, Domains, IntVar, Model, Options, Propagator};
///
/// #[derive(Clone)]
/// struct Even(IntVar);
///
/// impl Propagator for Even {
///     fn variables(&self) -> Vec<IntVar> {
///         vec![self.0]
///     }
///
///     fn propagate(&mut self, domains: &mut Domains) -> Result<(), Conflict> {
///         let least = domains.min(self.0);
///         domains.infer(Bound::at_least(self.0, least + least.rem_euclid(2)), &[Bound::at_least(self.0, least)])
///     }
/// }
///
/// let mut model = Model::new();
/// let x = model.int_var(1..=9);
/// model.post_propagator(Even(x));
/// assert_eq!(model.count(&Options::default())?.solution_count(), 4);
/// # Ok::<(), hallset::Error>(())
/// ```
pub trait Propagator: Send + Sync + 'static {
    /// The variables that it reads or narrows. It runs at the start and whenever their bounds change.
    fn variables(&self) -> Vec<IntVar>;

    /// Narrows bounds. When all its variables are fixed it must fail exactly if they violate the constraint.
    fn propagate(&mut self, domains: &mut Domains) -> Result<(), Conflict>;
}

/// The statement that a variable is at least, or at most, some value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    pub(crate) var: IntVar,
    pub(crate) is_upper: bool,
    pub(crate) value: i64,
}

impl Bound {
    /// `var ≥ value`
    pub fn at_least(var: IntVar, value: i64) -> Bound {
        Bound { var, is_upper: false, value }
    }

    /// `var ≤ value`
    pub fn at_most(var: IntVar, value: i64) -> Bound {
        Bound { var, is_upper: true, value }
    }

    /// The two bounds that say `var = value`.
    pub fn exactly(var: IntVar, value: i64) -> [Bound; 2] {
        [Bound::at_least(var, value), Bound::at_most(var, value)]
    }
}

/// The current bounds admit no solution. Pass it on with `?`.
#[derive(Debug)]
pub struct Conflict(pub(crate) ());

/// The current bounds of a [`Propagator`]'s variables.
///
/// A reason is a list of bounds that hold now and, with the constraint, entail the inference; the
/// shorter and weaker it is, the more the search learns. A reason that does not hold, or a variable
/// that the propagator did not list, ends the solve with [`Error::InvalidModel`](crate::Error::InvalidModel).
pub struct Domains<'a>(pub(crate) &'a mut dyn Store);

impl fmt::Debug for Domains<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Domains").finish_non_exhaustive()
    }
}

pub(crate) trait Store {
    fn bounds(&self, var: IntVar) -> (i64, i64);

    /// With `None` for the inference, fails.
    fn infer(&mut self, inferred: Option<&[Bound]>, because: &[Bound]) -> Result<(), Conflict>;
}

impl Domains<'_> {
    /// The least value that the variable can still take.
    pub fn min(&self, var: IntVar) -> i64 {
        self.0.bounds(var).0
    }

    /// The greatest value that the variable can still take.
    pub fn max(&self, var: IntVar) -> i64 {
        self.0.bounds(var).1
    }

    /// The variable's value, if only one is left.
    pub fn value(&self, var: IntVar) -> Option<i64> {
        let (min, max) = self.0.bounds(var);
        (min == max).then_some(min)
    }

    /// Makes `bound` hold.
    pub fn infer(&mut self, bound: Bound, because: &[Bound]) -> Result<(), Conflict> {
        self.infer_all(&[bound], because)
    }

    /// Makes several bounds hold, for one reason that is stored once.
    pub fn infer_all(&mut self, bounds: &[Bound], because: &[Bound]) -> Result<(), Conflict> {
        self.0.infer(Some(bounds), because)
    }

    /// Says that these bounds together admit no solution.
    pub fn fail(&mut self, because: &[Bound]) -> Result<(), Conflict> {
        self.0.infer(None, because)
    }
}

/// A user's propagator, as a model holds it.
#[derive(Clone)]
pub(crate) struct UserPropagator {
    pub make: Arc<dyn Fn() -> Box<dyn Propagator> + Send + Sync>,
    pub variables: Vec<IntVar>,
    /// It only speeds up the search, and may be left out.
    pub is_redundant: bool,
}

impl UserPropagator {
    pub fn new(propagator: impl Propagator + Clone, is_redundant: bool) -> UserPropagator {
        UserPropagator {
            variables: propagator.variables(),
            make: Arc::new(move || Box::new(propagator.clone())),
            is_redundant,
        }
    }
}
