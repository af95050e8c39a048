//! The library's model behind a Python `Model` or `Problem`.
//!
//! Reading an argument can run Python code, such as a generator that makes variables of this very model. So the model
//! is locked only once all arguments have been read.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hallset::bindings::Subject;
use hallset::{Domain, Model};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arguments::{Reader, Scope, Structure, StructureKind};
use crate::errors::{TooLargeError, exception};
use crate::expression::Form;
use crate::memory;
use crate::results::Values;

/// What a variable takes, with its Python object.
const BYTES_PER_VARIABLE: u64 = 200;
/// The library numbers variables in 32 bits, and makes further ones of its own.
const MAX_VARIABLES: usize = 1 << 30;

type Object<'a, 'py> = &'a Bound<'py, PyAny>;
/// Lexicographic bounds.
type Between = Option<(Vec<i64>, Vec<i64>)>;

#[pyclass(module = "hallset._native", frozen)]
pub struct Store {
    pub id: u64,
    subject: Mutex<Subject>,
}

fn checked_domain(domain: Domain) -> PyResult<Domain> {
    let fits = domain.is_empty() || -Domain::LIMIT <= domain.min() && domain.max() <= Domain::LIMIT;
    if fits { Ok(domain) } else { Err(exception(hallset::Error::Overflow)) }
}

impl Store {
    pub fn of(subject: Subject) -> Store {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        Store { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), subject: Mutex::new(subject) }
    }

    pub fn subject(&self) -> MutexGuard<'_, Subject> {
        self.subject.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For arguments that must be of this model.
    pub fn reader(&self) -> Reader {
        Reader::within(Scope { model: self.id, variables: 0 })
    }

    /// Lets `add` make up to so many variables. Returns what it gives, and the scope of all variables so far.
    fn grow<T>(&self, variables: usize, add: impl FnOnce(&mut Model) -> T) -> PyResult<(T, Scope)> {
        memory::afford(variables, BYTES_PER_VARIABLE)?;
        let mut subject = self.subject();
        if subject.variable_count().saturating_add(variables) > MAX_VARIABLES {
            return Err(TooLargeError::new_err(format!(
                "a model can have at most {MAX_VARIABLES} variables"
            )));
        }
        subject.reserve(variables, 2).map_err(|_| memory::exhausted())?;
        let added = add(subject.model_mut());
        Ok((added, Scope { model: self.id, variables: subject.variable_count() }))
    }
}

#[pymethods]
impl Store {
    #[new]
    fn new() -> Store {
        Store::of(Subject::default())
    }

    /// Booleans, if there are no `values`.
    fn variables<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        values: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let domain =
            values.map(|values| self.reader().domain(values).and_then(checked_domain)).transpose()?;
        memory::afford(count, BYTES_PER_VARIABLE)?;
        let list = PyList::empty(py);
        for _ in 0..count {
            let (form, scope) = self.grow(1, |model| match &domain {
                Some(domain) => Form::IntVar(model.int_var(domain.clone())),
                None => Form::BoolVar(model.bool_var()),
            })?;
            list.append(form.into_object(py, scope)?)?;
            py.check_signals()?;
        }
        Ok(list)
    }

    /// Each element comes with its least and greatest number of occurrences. Returns the set and its cardinality.
    fn multiset(&self, elements: &Bound<'_, PyAny>, between: Between) -> PyResult<(Structure, Py<PyAny>)> {
        let ranges = self.reader().list(elements, |read, entry: Object| {
            let [element, least, greatest] = [0, 1, 2].map(|place| read.number(&entry.get_item(place)?));
            let range = least?..=greatest?;
            checked_domain(range.clone().into())?;
            Ok((element?, range))
        })?;
        let (set, scope) = self.grow(ranges.len() + 1, |model| {
            let set = model.multiset_var(ranges);
            between.iter().fold(set, |set, (least, greatest)| set.between(model, least, greatest))
        })?;
        let cardinality = Form::IntVar(set.cardinality()).into_object(elements.py(), scope)?;
        Ok((Structure { kind: StructureKind::Set(set), scope }, cardinality))
    }

    fn tuple(&self, parts: &Bound<'_, PyAny>, between: Between) -> PyResult<Structure> {
        let tuple = self.reader().tuple(parts)?;
        let (tuple, scope) = self.grow(0, |model| {
            between.iter().fold(tuple, |tuple, (least, greatest)| tuple.between(model, least, greatest))
        })?;
        Ok(Structure { kind: StructureKind::Tuple(tuple), scope })
    }

    /// Posts all the constraints or none, and returns the number of the first. With `as_one` they get one number.
    fn post(&self, constraints: &Bound<'_, PyAny>, as_one: bool) -> PyResult<usize> {
        let mut constraints = self.reader().booleans(constraints)?;
        if as_one && constraints.len() != 1 {
            constraints = vec![hallset::all(constraints)];
        }
        let mut subject = self.subject();
        subject.reserve(0, constraints.len()).map_err(|_| memory::exhausted())?;
        let model = subject.model_mut();
        let first = model.constraint_count();
        constraints.into_iter().for_each(|constraint| model.post(constraint));
        Ok(first)
    }

    fn set_objective(&self, objective: &Bound<'_, PyAny>, is_maximized: bool) -> PyResult<()> {
        let objective = self.reader().int(objective)?;
        let set = if is_maximized { Model::maximize } else { Model::minimize };
        set(self.subject().model_mut(), objective);
        Ok(())
    }

    /// Checks that the variables are this model's, and returns them as a flat list.
    fn read_variables(&self, variables: &Bound<'_, PyAny>) -> PyResult<Vec<Py<PyAny>>> {
        self.reader().flat(variables, |read, var| read.var(var).map(|_| var.clone().unbind()))
    }

    fn replace_hints(&self, variables: &Bound<'_, PyAny>, values: Vec<i64>) -> PyResult<()> {
        let variables = self.reader().flat(variables, Reader::var)?;
        let mut subject = self.subject();
        subject.clear_hints();
        variables.into_iter().zip(values).for_each(|(var, value)| subject.model_mut().hint(var, value));
        Ok(())
    }

    fn constraint(&self, py: Python<'_>, number: usize) -> PyResult<Py<PyAny>> {
        let subject = self.subject().clone();
        let constraint = subject.constraint(number).ok_or_else(|| PyIndexError::new_err(number))?;
        Form::Bool(constraint).into_object(py, Scope { model: self.id, variables: subject.variable_count() })
    }

    fn notes(&self) -> Vec<String> {
        self.subject().notes().to_vec()
    }

    fn text(&self, values: &Values) -> PyResult<String> {
        self.reader().include(values.scope)?;
        Ok(self.subject().text(&values.solution))
    }

    fn json(&self, values: &Values) -> PyResult<String> {
        self.reader().include(values.scope)?;
        Ok(self.subject().json(&values.solution))
    }
}
