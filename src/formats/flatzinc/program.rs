//! A FlatZinc file with its names resolved. Its variables are numbered in the order of declaration.

use super::builtins::Call;
use super::syntax::{Annotation, Shown, Value, Variable};

#[derive(Default)]
pub(super) struct Program<'a> {
    pub variables: Vec<Variable<'a>>,
    pub calls: Vec<Call<'a>>,
    pub shown: Vec<Shown<'a>>,
    /// Whether a declaration gives a variable a constant outside its domain.
    pub is_contradictory: bool,
    /// With whether it is maximised.
    pub objective: Option<(Value<'a>, bool)>,
    pub search: Vec<Annotation<'a>>,
}
