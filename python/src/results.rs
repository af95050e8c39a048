//! What comes back from the solver: the values of a solution, and clauses.

use hallset::Solution;
use hallset::bindings::{self, EncodedModel};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::arguments::{Reader, Scope};
use crate::errors::InvalidModelError;
use crate::expression::IntExpr;

#[pyclass(module = "hallset._native", frozen)]
pub struct Values {
    pub solution: Solution,
    /// The variables that the model had when it was solved.
    pub scope: Scope,
}

#[pymethods]
impl Values {
    fn objective(&self) -> Option<i64> {
        self.solution.objective()
    }

    fn value(&self, py: Python<'_>, expr: &IntExpr) -> PyResult<Py<PyAny>> {
        Reader::within(self.scope).include(expr.scope)?;
        if expr.scope.variables > self.scope.variables {
            return Err(InvalidModelError::new_err(
                "a variable was made after this solve, and has no value in it",
            ));
        }
        let value = bindings::value(&expr.form.int(), &self.solution).ok_or_else(|| {
            PyValueError::new_err("the expression is undefined in this solution, or too large to evaluate")
        })?;
        if expr.form.is_boolean() { (value != 0).into_py_any(py) } else { value.into_py_any(py) }
    }
}

#[pyclass(module = "hallset._native", frozen)]
pub struct Clauses {
    pub encoded: EncodedModel,
    pub scope: Scope,
}

#[pymethods]
impl Clauses {
    fn variable_count(&self) -> usize {
        self.encoded.variable_count()
    }

    fn to_lists<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let lists = PyList::empty(py);
        for clause in self.encoded.clauses() {
            lists.append(PyList::new(py, clause)?)?;
            py.check_signals()?;
        }
        Ok(lists)
    }

    fn decode(&self, assignment: &Bound<'_, PyAny>) -> PyResult<Values> {
        let literals = Reader::default().list(assignment, Reader::number)?;
        let solution =
            assignment.py().detach(|| self.encoded.decode(&literals)).map_err(PyValueError::new_err)?;
        Ok(Values { solution, scope: self.scope })
    }
}
