//! Variables and expressions, with Python's operators.

use hallset::bindings;
use pyo3::basic::CompareOp;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};

use crate::arguments::{Reader, Scope};
use crate::chain::Chain;
use crate::errors::exception;
use crate::memory;

const NO_TRUTH_VALUE: &str = "a hallset expression has no truth value before it is solved. Write `a & b`, `a | b` and \
     `~a` for `and`, `or` and `not`; `(1 <= x) & (x <= 3)` for `1 <= x <= 3`; `condition.implies(constraint)` for `if`; \
     `x.is_in(values)` for `in`; and hallset's `all`, `any`, `min` and `max` for Python's. Compare arrays entry by entry. \
     After a solve, `result[x == y]` is the truth value";

pub enum Form {
    IntVar(hallset::IntVar),
    BoolVar(hallset::BoolVar),
    Int(hallset::IntExpr),
    Bool(hallset::BoolExpr),
    /// Each term says whether it is subtracted.
    Sum(Chain<(bool, hallset::IntExpr)>),
    All(Chain<hallset::BoolExpr>),
    Any(Chain<hallset::BoolExpr>),
}

impl Form {
    pub fn int(&self) -> hallset::IntExpr {
        match self {
            Form::IntVar(var) => var.into(),
            Form::Int(expr) => expr.clone(),
            Form::Sum(chain) => {
                let add = |sum, (is_subtracted, term): &(bool, _)| {
                    if *is_subtracted { sum - term } else { sum + term }
                };
                chain.joined(|terms| (false, terms.iter().fold(hallset::sum([0i64; 0]), add))).1
            }
            _ => self.boolean().expect("the other forms are Boolean").into(),
        }
    }

    pub fn boolean(&self) -> Option<hallset::BoolExpr> {
        match self {
            Form::BoolVar(var) => Some(var.into()),
            Form::Bool(expr) => Some(expr.clone()),
            Form::All(chain) => Some(chain.joined(|parts| hallset::all(parts))),
            Form::Any(chain) => Some(chain.joined(|parts| hallset::any(parts))),
            Form::IntVar(_) | Form::Int(_) | Form::Sum(_) => None,
        }
    }

    pub fn is_boolean(&self) -> bool {
        !matches!(self, Form::IntVar(_) | Form::Int(_) | Form::Sum(_))
    }

    pub fn var(&self) -> Option<hallset::IntVar> {
        match *self {
            Form::IntVar(var) => Some(var),
            Form::BoolVar(var) => Some(var.into()),
            _ => None,
        }
    }

    /// As an object of the class that fits it.
    pub fn into_object(self, py: Python<'_>, scope: Scope) -> PyResult<Py<PyAny>> {
        memory::check()?;
        let (is_boolean, is_var) = (self.is_boolean(), self.var().is_some());
        let base = PyClassInitializer::from(IntExpr { form: self, scope });
        Ok(match (is_boolean, is_var) {
            (false, false) => Py::new(py, base)?.into_any(),
            (false, true) => Py::new(py, base.add_subclass(IntVar))?.into_any(),
            (true, false) => Py::new(py, base.add_subclass(BoolExpr))?.into_any(),
            (true, true) => Py::new(py, base.add_subclass(BoolExpr).add_subclass(BoolVar))?.into_any(),
        })
    }
}

/// An integer expression, built with `+`, `-`, `*`, `//`, `%`, `**`, `abs` and hallset's functions.
///
/// Comparing two gives a constraint. An expression that is undefined, such as a division by zero, makes the nearest
/// constraint around it false.
#[pyclass(module = "hallset", frozen, subclass)]
pub struct IntExpr {
    pub form: Form,
    pub scope: Scope,
}

/// An integer variable, made by `Model.int_var`.
#[pyclass(module = "hallset", frozen, extends = IntExpr)]
pub struct IntVar;

/// A constraint: something to post, or to combine with `&`, `|`, `^` and `~`. As a number it is 0 or 1.
#[pyclass(module = "hallset", frozen, subclass, extends = IntExpr)]
pub struct BoolExpr;

/// A Boolean variable, made by `Model.bool_var`.
#[pyclass(module = "hallset", frozen, extends = BoolExpr)]
pub struct BoolVar;

type This<'a, 'py> = &'a Bound<'py, IntExpr>;
type Operand<'a, 'py> = &'a Bound<'py, PyAny>;
type Built = PyResult<Py<PyAny>>;

/// The result of the operator method `name`, if `other` is an array: it applies to each entry.
fn broadcast(this: This, name: &str, other: Operand) -> PyResult<Option<Py<PyAny>>> {
    if !other.getattr_opt("ndim")?.is_some_and(|it| it.extract::<usize>().is_ok_and(|count| count > 0)) {
        return Ok(None);
    }
    let arrays = this.py().import("hallset._arrays")?;
    Ok(Some(arrays.call_method1("broadcast", (this.getattr(name)?, other))?.unbind()))
}

/// Applies the operator method `name` to an integer operand.
fn operate(
    this: This,
    name: &str,
    other: Operand,
    combine: impl FnOnce(&Form, &Form) -> PyResult<Form>,
) -> Built {
    let mut reader = Reader::within(this.get().scope);
    let form = match other.cast::<IntExpr>() {
        Ok(other) => {
            reader.include(other.get().scope)?;
            combine(&this.get().form, &other.get().form)?
        }
        Err(_) => match reader.int(other) {
            Ok(constant) => combine(&this.get().form, &Form::Int(constant))?,
            Err(error) if !error.is_instance_of::<PyTypeError>(this.py()) => return Err(error),
            Err(error) => {
                // Python would take a comparison that is not implemented for false, which could then be posted.
                let is_error = other.is_instance_of::<PyFloat>()
                    || matches!(name, "__eq__" | "__ne__") && !other.is_none();
                return match broadcast(this, name, other)? {
                    Some(array) => Ok(array),
                    None if is_error => Err(error),
                    None => Ok(this.py().NotImplemented()),
                };
            }
        },
    };
    form.into_object(this.py(), reader.scope)
}

fn arithmetic(
    this: This,
    name: &str,
    other: Operand,
    combine: fn(hallset::IntExpr, hallset::IntExpr) -> hallset::IntExpr,
) -> Built {
    operate(this, name, other, |own, other| Ok(Form::Int(combine(own.int(), other.int()))))
}

fn add(left: &Form, is_subtracted: bool, right: &Form) -> PyResult<Form> {
    let length = |form: &Form| if let Form::Sum(chain) = form { chain.length() } else { 1 };
    if !is_subtracted && length(right) > length(left) {
        return add(right, false, left);
    }
    let term = (is_subtracted, right.int());
    let extended = if let Form::Sum(chain) = left { chain.extended(&term)? } else { None };
    Ok(Form::Sum(extended.unwrap_or_else(|| Chain::new(vec![(false, left.int()), term]))))
}

#[pymethods]
impl IntExpr {
    /// NumPy leaves an operation to the operand with the higher priority.
    #[classattr]
    #[pyo3(name = "__array_priority__")]
    const ARRAY_PRIORITY: f64 = 100.0;

    fn __add__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        operate(slf, "__add__", other, |own, other| add(own, false, other))
    }

    fn __radd__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        // The built-in `sum` starts from 0, which need not be a term.
        if other.is_instance_of::<PyInt>() && !other.is_truthy()? {
            let Self { form, scope } = slf.get();
            return Form::Sum(Chain::new(vec![(false, form.int())])).into_object(slf.py(), *scope);
        }
        operate(slf, "__radd__", other, |own, other| add(other, false, own))
    }

    fn __sub__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        operate(slf, "__sub__", other, |own, other| add(own, true, other))
    }

    fn __rsub__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        operate(slf, "__rsub__", other, |own, other| add(other, true, own))
    }

    fn __mul__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        arithmetic(slf, "__mul__", other, |own, other| own * other)
    }

    fn __rmul__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        arithmetic(slf, "__rmul__", other, |own, other| other * own)
    }

    fn __floordiv__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        arithmetic(slf, "__floordiv__", other, |own, other| own.div_floor(other))
    }

    fn __rfloordiv__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        arithmetic(slf, "__rfloordiv__", other, |own, other| other.div_floor(own))
    }

    fn __mod__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        arithmetic(slf, "__mod__", other, |own, other| own.mod_floor(other))
    }

    fn __rmod__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        arithmetic(slf, "__rmod__", other, |own, other| other.mod_floor(own))
    }

    fn __pow__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>, modulus: Option<&Bound<'_, PyAny>>) -> Built {
        let power = arithmetic(slf, "__pow__", other, |own, other| own.pow(other))?;
        modulus
            .map_or(Ok(power.clone_ref(slf.py())), |modulus| Ok(power.bind(slf.py()).rem(modulus)?.unbind()))
    }

    fn __rpow__(
        slf: &Bound<'_, Self>,
        other: &Bound<'_, PyAny>,
        modulus: Option<&Bound<'_, PyAny>>,
    ) -> Built {
        let power = arithmetic(slf, "__rpow__", other, |own, other| other.pow(own))?;
        modulus
            .map_or(Ok(power.clone_ref(slf.py())), |modulus| Ok(power.bind(slf.py()).rem(modulus)?.unbind()))
    }

    fn __truediv__(&self, _other: &Bound<'_, PyAny>) -> Built {
        Err(PyTypeError::new_err("hallset has only integers: write `//` for `/`, or multiply both sides"))
    }

    fn __rtruediv__(&self, other: &Bound<'_, PyAny>) -> Built {
        self.__truediv__(other)
    }

    fn __neg__(&self, py: Python<'_>) -> Built {
        Form::Int(-self.form.int()).into_object(py, self.scope)
    }

    fn __pos__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __abs__(&self, py: Python<'_>) -> Built {
        Form::Int(self.form.int().abs()).into_object(py, self.scope)
    }

    fn __richcmp__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>, comparison: CompareOp) -> Built {
        let (name, compare): (_, fn(hallset::IntExpr, hallset::IntExpr) -> hallset::BoolExpr) =
            match comparison {
                CompareOp::Eq => ("__eq__", |own, other| own.equals(other)),
                CompareOp::Ne => ("__ne__", |own, other| own.differs_from(other)),
                CompareOp::Le => ("__le__", |own, other| own.at_most(other)),
                CompareOp::Ge => ("__ge__", |own, other| own.at_least(other)),
                CompareOp::Lt => ("__lt__", |own, other| own.less_than(other)),
                CompareOp::Gt => ("__gt__", |own, other| own.greater_than(other)),
            };
        operate(slf, name, other, |own, other| Ok(Form::Bool(compare(own.int(), other.int()))))
    }

    // These are here and not on `BoolExpr`, so that an integer gets an error that says what to write.

    fn __and__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        connect(slf, other, true)
    }

    fn __rand__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        connect(slf, other, true)
    }

    fn __or__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        connect(slf, other, false)
    }

    fn __ror__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        connect(slf, other, false)
    }

    fn __bool__(&self) -> PyResult<bool> {
        Err(PyTypeError::new_err(NO_TRUTH_VALUE))
    }

    /// No two objects have the same hash, so a dictionary never needs `==`.
    fn __hash__(slf: &Bound<'_, Self>) -> usize {
        (slf.as_ptr() as usize).rotate_right(4)
    }

    fn __repr__(&self) -> String {
        bindings::to_text(&self.form.int())
    }

    /// The constraint that this is one of the values.
    fn is_in(&self, values: &Bound<'_, PyAny>) -> Built {
        Form::Bool(self.form.int().is_in(Reader::default().domain(values)?))
            .into_object(values.py(), self.scope)
    }

    /// The quotient, rounded toward zero. `//` rounds down.
    fn div_trunc(&self, divisor: &Bound<'_, PyAny>) -> Built {
        let mut reader = Reader::within(self.scope);
        Form::Int(self.form.int().div_trunc(reader.int(divisor)?)).into_object(divisor.py(), reader.scope)
    }

    /// The remainder of `div_trunc`, which has the sign of the dividend.
    fn mod_trunc(&self, divisor: &Bound<'_, PyAny>) -> Built {
        let mut reader = Reader::within(self.scope);
        Form::Int(self.form.int().mod_trunc(reader.int(divisor)?)).into_object(divisor.py(), reader.scope)
    }
}

/// `this & other`, or else `this | other`.
fn connect(this: This, other: Operand, is_conjunction: bool) -> Built {
    fn chain_of(form: &Form, is_conjunction: bool) -> Option<&Chain<hallset::BoolExpr>> {
        match (form, is_conjunction) {
            (Form::All(chain), true) | (Form::Any(chain), false) => Some(chain),
            _ => None,
        }
    }
    let length = |expr: This| chain_of(&expr.get().form, is_conjunction).map_or(1, Chain::length);
    match other.cast::<IntExpr>() {
        Ok(other) if length(other) > length(this) => return connect(other, this, is_conjunction),
        Ok(_) => {}
        Err(_) => {
            if let Some(array) = broadcast(this, if is_conjunction { "__and__" } else { "__or__" }, other)? {
                return Ok(array);
            }
        }
    }
    let mut reader = Reader::within(this.get().scope);
    let part = reader.boolean(other)?;
    let extended =
        chain_of(&this.get().form, is_conjunction).map(|chain| chain.extended(&part)).transpose()?;
    let chain = match extended.flatten() {
        Some(chain) => chain,
        None => Chain::new(vec![reader.boolean(this)?, part]),
    };
    if is_conjunction { Form::All(chain) } else { Form::Any(chain) }.into_object(this.py(), reader.scope)
}

fn logic(
    this: Operand,
    other: Operand,
    combine: fn(hallset::BoolExpr, hallset::BoolExpr) -> hallset::BoolExpr,
) -> Built {
    let mut reader = Reader::default();
    Form::Bool(combine(reader.boolean(this)?, reader.boolean(other)?)).into_object(this.py(), reader.scope)
}

#[pymethods]
impl BoolExpr {
    fn __xor__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        logic(slf, other, |own, other| own ^ other)
    }

    fn __rxor__(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        logic(slf, other, |own, other| other ^ own)
    }

    fn __invert__(slf: &Bound<'_, Self>) -> Built {
        let mut reader = Reader::default();
        Form::Bool(!reader.boolean(slf)?).into_object(slf.py(), reader.scope)
    }

    /// If this holds, then so does `other`.
    fn implies(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        logic(slf, other, |own, other| own.implies(other))
    }

    /// Both hold, or neither does.
    fn iff(slf: &Bound<'_, Self>, other: &Bound<'_, PyAny>) -> Built {
        logic(slf, other, |own, other| own.iff(other))
    }

    /// This global constraint under an encoding such as `"alldifferent=dual"`, whatever the options say. It has no
    /// effect on a constraint of another kind.
    fn with_encoding(slf: &Bound<'_, Self>, encoding: &str) -> Built {
        let mut reader = Reader::default();
        let constraint =
            reader.boolean(slf)?.with_encoding(encoding.parse::<hallset::Encoding>().map_err(exception)?);
        Form::Bool(constraint).into_object(slf.py(), reader.scope)
    }
}
