//! From Python's numbers, lists, generators and arrays to the library's arguments.

use hallset::{Domain, SetVar, TupleVar};
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyList, PyRange, PyString, PyTuple};

use crate::errors::InvalidModelError;
use crate::expression::IntExpr;
use crate::memory;

/// NumPy allows as many. A list that has more contains itself.
const MAX_DIMENSIONS: usize = 64;
/// What an entry of a list may take, in the end, in an expression or a set.
const BYTES_PER_ENTRY: u64 = 200;
const ENTRIES_BETWEEN_SIGNAL_CHECKS: usize = 1 << 14;

/// The variables that something may have: the first so many of one model.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// 0 for a constant, which fits any model.
    pub model: u64,
    pub variables: usize,
}

/// A set or tuple variable.
#[pyclass(module = "hallset._native", frozen)]
pub struct Structure {
    pub kind: StructureKind,
    pub scope: Scope,
}

pub enum StructureKind {
    Set(SetVar),
    Tuple(TupleVar),
}

/// Reads the arguments of one call, which must all be of one model.
#[derive(Default)]
pub struct Reader {
    pub scope: Scope,
}

type Object<'a, 'py> = &'a Bound<'py, PyAny>;
type Read<T> = fn(&mut Reader, Object) -> PyResult<T>;

fn unexpected(expected: &str, found: Object) -> PyErr {
    let kind = found.get_type().name().map_or_else(|_| "something else".into(), |name| name.to_string());
    let advice = match found.is_instance_of::<PyFloat>() {
        true => "; hallset has only integers, so scale the numbers and round them",
        false if found.hasattr("keys").unwrap_or(false) => "; pass its values",
        false => "",
    };
    PyTypeError::new_err(format!("expected {expected}, not {kind}{advice}"))
}

/// An iterator, unless the object is a single thing.
fn entries<'py>(object: Object<'_, 'py>) -> PyResult<Option<Bound<'py, pyo3::types::PyIterator>>> {
    if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
        return object.try_iter().map(Some);
    } else if object.is_instance_of::<IntExpr>()
        || object.is_instance_of::<PyInt>()
        || object.is_instance_of::<PyString>()
        || object.is_instance_of::<PyBytes>()
    {
        return Ok(None);
    } else if object.is_instance_of::<PyRange>() {
        memory::afford(object.len()?, BYTES_PER_ENTRY)?;
    } else if let Some(to_list) = object.getattr_opt(intern!(object.py(), "tolist"))? {
        let list = to_list.call0()?;
        return list.is_instance_of::<PyList>().then(|| list.try_iter()).transpose();
    } else if object.hasattr(intern!(object.py(), "keys"))? {
        // A mapping or a data frame would give its keys, which nobody means.
        return Ok(None);
    }
    match object.try_iter() {
        Err(error) if error.is_instance_of::<PyTypeError>(object.py()) => Ok(None),
        entries => entries.map(Some),
    }
}

impl Reader {
    pub fn within(scope: Scope) -> Reader {
        Reader { scope }
    }

    pub fn include(&mut self, other: Scope) -> PyResult<()> {
        if self.scope.model == 0 {
            self.scope.model = other.model;
        } else if other.model != 0 && other.model != self.scope.model {
            return Err(InvalidModelError::new_err("a variable of another model is used"));
        }
        self.scope.variables = self.scope.variables.max(other.variables);
        Ok(())
    }

    fn constant(object: Object, expected: &str) -> PyResult<i64> {
        object.extract::<i64>().or_else(|error| match object.extract::<bool>() {
            Ok(truth) => Ok(truth.into()),
            Err(_) if error.is_instance_of::<PyOverflowError>(object.py()) => {
                Err(PyOverflowError::new_err("integer overflow: a number lies beyond ±(2^62 − 1)"))
            }
            Err(_) => Err(unexpected(expected, object)),
        })
    }

    pub fn number(&mut self, object: Object) -> PyResult<i64> {
        Reader::constant(object, "an integer constant")
    }

    pub fn int(&mut self, object: Object) -> PyResult<hallset::IntExpr> {
        match object.cast::<IntExpr>() {
            Ok(expr) => self.include(expr.get().scope).map(|()| expr.get().form.int()),
            Err(_) => Reader::constant(object, "an integer or an expression").map(Into::into),
        }
    }

    pub fn boolean(&mut self, object: Object) -> PyResult<hallset::BoolExpr> {
        let constraint = match object.cast::<IntExpr>() {
            Ok(expr) => self.include(expr.get().scope).map(|()| expr.get().form.boolean())?,
            Err(_) => Some(Reader::constant(object, "a constraint")?)
                .filter(|it| matches!(it, 0 | 1))
                .map(|it| (it == 1).into()),
        };
        constraint.ok_or_else(|| {
            PyTypeError::new_err(
                "expected a constraint, not an integer: write `x != 0`, and put comparisons in parentheses, as in \
                 `(x == 1) & (y == 2)`",
            )
        })
    }

    pub fn var(&mut self, object: Object) -> PyResult<hallset::IntVar> {
        let expr = object.cast::<IntExpr>().map_err(|_| unexpected("a variable", object))?.get();
        self.include(expr.scope)?;
        expr.form.var().ok_or_else(|| unexpected("a variable", object))
    }

    /// A variable, or those that make up a set.
    pub fn parts(&mut self, object: Object) -> PyResult<Vec<hallset::IntVar>> {
        match self.structure(object)?.as_ref().map(|it| &it.get().kind) {
            Some(StructureKind::Set(set)) => Ok(hallset::bindings::parts_of_set(set)),
            _ => self.var(object).map(|var| vec![var]),
        }
    }

    pub fn set(&mut self, object: Object) -> PyResult<SetVar> {
        match self.structure(object)?.as_ref().map(|it| &it.get().kind) {
            Some(StructureKind::Set(set)) => Ok(set.clone()),
            _ => Err(unexpected("a SetVar", object)),
        }
    }

    /// A list of variables serves as well.
    pub fn tuple(&mut self, object: Object) -> PyResult<TupleVar> {
        match self.structure(object)?.as_ref().map(|it| &it.get().kind) {
            Some(StructureKind::Tuple(tuple)) => Ok(tuple.clone()),
            _ => self.list(object, Reader::var).map(Into::into),
        }
    }

    fn structure<'py>(&mut self, object: Object<'_, 'py>) -> PyResult<Option<Bound<'py, Structure>>> {
        let structure = object.getattr_opt("_structure")?.and_then(|it| it.cast_into::<Structure>().ok());
        structure.iter().try_for_each(|it| self.include(it.get().scope))?;
        Ok(structure)
    }

    /// A range is not spelt out, so it may be of any length.
    pub fn domain(&mut self, object: Object) -> PyResult<Domain> {
        if object.is_instance_of::<PyRange>() && self.number(&object.getattr("step")?)? == 1 {
            return Ok(
                (self.number(&object.getattr("start")?)?..self.number(&object.getattr("stop")?)?).into()
            );
        }
        self.numbers(object).map(Into::into)
    }

    pub fn numbers(&mut self, object: Object) -> PyResult<Vec<i64>> {
        self.flat(object, Reader::number)
    }

    pub fn ints(&mut self, object: Object) -> PyResult<Vec<hallset::IntExpr>> {
        self.flat(object, Reader::int)
    }

    pub fn booleans(&mut self, object: Object) -> PyResult<Vec<hallset::BoolExpr>> {
        self.flat(object, Reader::boolean)
    }

    /// The entries of one dimension.
    pub fn list<T>(&mut self, object: Object, read: Read<T>) -> PyResult<Vec<T>> {
        let mut list = Vec::new();
        for entry in entries(object)?.ok_or_else(|| unexpected("a list", object))? {
            Reader::push(object.py(), &mut list, read(self, &entry?)?)?;
        }
        Ok(list)
    }

    /// The entries of all dimensions, row by row. A single thing is a list of one.
    pub fn flat<T>(&mut self, object: Object, read: Read<T>) -> PyResult<Vec<T>> {
        let mut list = Vec::new();
        self.gather(object, read, &mut list, 0)?;
        memory::afford(list.len(), BYTES_PER_ENTRY / 4)?;
        Ok(list)
    }

    fn gather<T>(&mut self, object: Object, read: Read<T>, list: &mut Vec<T>, depth: usize) -> PyResult<()> {
        match entries(object)? {
            None => Reader::push(object.py(), list, read(self, object)?),
            Some(_) if depth == MAX_DIMENSIONS => {
                Err(InvalidModelError::new_err(format!("a list has more than {MAX_DIMENSIONS} dimensions")))
            }
            Some(mut entries) => entries.try_for_each(|entry| self.gather(&entry?, read, list, depth + 1)),
        }
    }

    fn push<T>(py: Python<'_>, list: &mut Vec<T>, entry: T) -> PyResult<()> {
        memory::push(list, entry)?;
        if list.len().is_multiple_of(ENTRIES_BETWEEN_SIGNAL_CHECKS) {
            py.check_signals()?;
            memory::afford(list.len(), BYTES_PER_ENTRY / 4)?;
        }
        Ok(())
    }
}
