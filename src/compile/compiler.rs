//! What both modes share: the encoder's integer for each variable, and the walk over the constraints.

use encodings::{Encoder, Int, Lit, Sink};
use rustc_hash::FxHashSet;

use super::choices::{check_integers, chosen, name_of_choice, with_choices};
use super::cost_equation::CostEquation;
use super::memory::clauses_that_fit;
use super::relaxation::LpVariables;
use super::statement::OpbStatement;
use crate::Error;
use crate::model::{Encoding, Method};
use crate::rewrite::{BooleanProducts, Constraint, Flat, FlatAtom, Term, Test};
use crate::sat::Backend;
use crate::support::stop::Stop;
use crate::support::tunables::tunables;

pub(super) type Posted = Result<(), encodings::Error>;

/// A compiler whose sink is a back end. Its lazy methods need that to be the native engine.
pub(crate) type LazyCompiler<'a> = Compiler<'a, Box<dyn Backend>>;

/// Constraints between two looks at the clock.
const CONSTRAINTS_BETWEEN_POLLS: usize = 16;

pub(crate) struct Compiler<'a, S> {
    pub encoder: Encoder<S>,
    pub flat: &'a Flat,
    pub(super) encodings: &'a [Encoding],
    /// Each kind and name that was used, of those that the encoder does not record.
    pub(super) used: FxHashSet<(&'static str, &'static str)>,
    /// In lazy mode, whether a small global constraint may become clauses where those are faster.
    pub mixes_modes: bool,
    /// In eager mode, whether a large formula is counted before it is stored.
    pub(super) counts_first: bool,
    pub(super) cost_equation: Option<CostEquation<'a>>,
    /// Whether a constraint has done without literals for its values, because the memory budget had no room for them.
    pub is_short_of_memory: bool,
    pub(super) is_eager: bool,
    pub(super) products: BooleanProducts,
    /// The encoder's integer for each variable that has been needed.
    pub(super) ints: Vec<Option<Int>>,
    /// The value literals of variables that compiling has made, and that are worth branching on.
    pub(super) implied_choices: Vec<Vec<(i64, crate::engine::Lit)>>,
    pub(super) undecomposed: Vec<UndecomposedSum>,
    /// Set once the relaxation has been added.
    pub(super) lp_variables: Option<LpVariables>,
    /// Present while a certificate is being written.
    pub(super) statement: Option<&'a OpbStatement>,
}

/// A sum that has only propagators so far, and may get clauses by lazy decomposition.
pub(super) struct UndecomposedSum {
    /// Its place among the flat model's constraints.
    pub place: usize,
    pub propagators: std::ops::Range<usize>,
    /// An estimate of the size of its totalizer.
    pub clauses: u64,
}

impl<'a, S: Sink> Compiler<'a, S> {
    /// For a sink that keeps the clauses in memory, which lowers the encoder's limit to what fits.
    pub fn new(encoder: Encoder<S>, flat: &'a Flat, encodings: &'a [Encoding]) -> Self {
        let limit = encoder.clause_limit().min(clauses_that_fit().saturating_add(encoder.size().clauses));
        Compiler {
            counts_first: true,
            ..Compiler::streaming(encoder.with_clause_limit(limit), flat, encodings)
        }
    }

    pub fn streaming(encoder: Encoder<S>, flat: &'a Flat, encodings: &'a [Encoding]) -> Self {
        let ints = vec![None; flat.variables.len()];
        Compiler {
            // Every integer and constraint is encoded through a compiler, so this reaches them all.
            encoder: with_choices(encoder.with_thresholds(tunables().thresholds()), encodings),
            flat,
            encodings,
            used: FxHashSet::default(),
            mixes_modes: false,
            counts_first: false,
            cost_equation: None,
            is_short_of_memory: false,
            is_eager: false,
            products: BooleanProducts::default(),
            ints,
            implied_choices: Vec::new(),
            undecomposed: Vec::new(),
            lp_variables: None,
            statement: None,
        }
    }

    /// Has every literal given a meaning in this statement. The sink must have each clause derived.
    pub fn certified_by(self, statement: &'a OpbStatement) -> Self {
        let encoder = match statement.log() {
            Some(proof) => self.encoder.with_proof(proof),
            None => self.encoder,
        };
        Compiler { encoder, statement: Some(statement), ..self }
    }

    pub(super) fn is_certified(&self) -> bool {
        self.statement.is_some()
    }

    /// For a certificate: what is compiled next belongs to the constraint at this place, or to none.
    pub(super) fn enter_scope(&self, place: Option<usize>) {
        self.statement.into_iter().for_each(|statement| statement.enter(place));
    }

    pub fn int(&mut self, term: Term) -> Int {
        let variable = &self.flat.variables[term.var as usize];
        let int = self.ints[term.var as usize].unwrap_or_else(|| match variable.indicates {
            Some(atom) => {
                let lit = self.lit(atom);
                self.encoder.indicator(lit)
            }
            None => {
                let statement = self.statement;
                let meaning = |_: &mut _| statement.expect("it is certified").variables[term.var as usize];
                self.encoder
                    .new_int_for(variable.domain.clone(), meaning)
                    .expect("a flat model's domains are in range")
            }
        });
        self.ints[term.var as usize] = Some(int);
        self.encoder.affine(term.scale, int, term.offset).expect("a flat model's terms are in range")
    }

    pub(super) fn ints(&mut self, terms: &[Term]) -> Vec<Int> {
        terms.iter().map(|&term| self.int(term)).collect()
    }

    pub fn lit(&mut self, atom: FlatAtom) -> Lit {
        let atom = self.flat.simplified(atom);
        let x = self.int(Term::of(atom.var));
        let lit = match atom.test {
            Test::AtLeast => self.encoder.at_least(x, atom.value),
            Test::Equals => self.encoder.equals(x, atom.value),
        };
        if atom.is_negated { !lit } else { lit }
    }

    /// Posts every constraint. False if the solve was stopped first.
    pub(super) fn post_all(
        &mut self,
        stop: &Stop,
        post: impl Fn(&mut Self, &Constraint, Option<Method>) -> Posted,
    ) -> Result<bool, Error> {
        let flat = self.flat;
        check_integers(&self.encoder, flat, self.encodings)?;
        if flat.is_unsatisfiable {
            self.enter_scope(Some(0));
            self.encoder.clause([]);
            return Ok(true);
        }
        let watched = stop.clone();
        self.encoder.interrupt_when(move || watched.is_due());
        // Globals come first: they know best which literals their variables need.
        let is_global = |(constraint, _): &(&Constraint, usize)| matches!(constraint, Constraint::Global(..));
        let numbered = flat.constraints.iter().zip(0..);
        let ordered = numbered
            .clone()
            .filter(is_global)
            .chain(numbered.filter(|it| !is_global(it)))
            .chain(flat.symmetry_breakers.iter().zip(flat.constraints.len()..));
        for (turn, entry @ (constraint, place)) in ordered.enumerate() {
            if (turn.is_multiple_of(CONSTRAINTS_BETWEEN_POLLS) || is_global(&entry)) && stop.is_due() {
                return Ok(false);
            }
            self.count_if_large(constraint, stop)?;
            let chosen = chosen(constraint, self.encodings);
            self.used.extend(
                name_of_choice(constraint, chosen, self.is_eager).map(|name| (constraint.name(), name)),
            );
            self.enter_scope(Some(place));
            match post(self, constraint, chosen.map(Encoding::method)) {
                Err(encodings::Error::Interrupted) => return Ok(false),
                posted => posted.map_err(|error| self.refusal(constraint.name(), chosen, error))?,
            }
            self.check_memory_budget(constraint.name())?;
            if let Some(statement) = self.statement {
                let parts = self
                    .encodings
                    .iter()
                    .copied()
                    .filter(|it| Encoding::BUILDING_BLOCKS.contains(&it.constraint()));
                statement.check(
                    constraint.name(),
                    &chosen.into_iter().chain(parts).collect::<Vec<_>>(),
                    self.is_eager,
                )?;
            }
        }
        self.enter_scope(None);
        for &term in flat.terms.iter().chain(&flat.cost) {
            let x = self.int(term);
            self.encoder.materialize(x);
            self.check_memory_budget("the variables")?;
        }
        // From here on every clause counts: it may forbid a solution that has been shown.
        self.encoder.interrupt_when(|| false);
        Ok(!stop.is_due())
    }
}

impl Compiler<'_, Box<dyn Backend>> {
    pub fn value(&mut self, term: Term) -> i64 {
        let x = self.int(term);
        self.cost_from_equation(term.var)
            .map_or_else(|| value_of(&mut self.encoder, x), |value| term.at(value))
    }
}

/// In the solution that the back end has just found.
pub(crate) fn value_of(encoder: &mut Encoder<Box<dyn Backend>>, x: Int) -> i64 {
    let bound =
        encoder.sink_mut().as_native().and_then(|native| Some(native.engine.state().min(native.view(x)?)));
    bound.unwrap_or_else(|| encoder.value(x, |lit| encoder.sink().is_true(lit)))
}
