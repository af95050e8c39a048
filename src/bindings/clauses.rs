//! A model's clauses in memory, and the way back from an assignment.

use cnf_out::Variable;
use encodings::Lit;

use super::subject::Subject;
use crate::export::dimacs::export_to_memory;
use crate::rewrite::tabulate::tabulate;
use crate::support::stop::Stop;
use crate::{Error, Options, Solution};

/// What `hallset encode` would write.
pub struct EncodedModel {
    subject: Subject,
    /// As in DIMACS, each clause ends with 0.
    literals: Vec<i32>,
    variable_count: usize,
    variables: Vec<Variable>,
}

impl EncodedModel {
    /// `None` if it was stopped first.
    pub(super) fn new(subject: Subject, options: &Options, stop: &Stop) -> Result<Option<Self>, Error> {
        let mut literals = Vec::new();
        let mut keep = |clause: &[Lit]| literals.extend(clause.iter().map(|lit| lit.to_ipasir()).chain([0]));
        let exported = tabulate(&subject.problem.model, &options.tabulation, stop)
            .and_then(|(model, _)| export_to_memory(&model, &options.encodings, &mut keep, stop))?;
        Ok(exported.map(|exported| EncodedModel {
            subject,
            literals,
            variable_count: exported.size.variables as usize,
            variables: exported.variables,
        }))
    }

    /// The literals are numbered as in DIMACS.
    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        self.literals.split_inclusive(|&literal| literal == 0).map(|clause| &clause[..clause.len() - 1])
    }

    /// The greatest number that a variable of the clauses can have.
    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// Checks the true literals against the clauses, and then against the model. A variable that is not among them is
    /// false, and one past the formula's is ignored.
    pub fn decode(&self, assignment: &[i64]) -> Result<Solution, String> {
        let mut values = vec![None; self.variable_count + 1];
        for &literal in assignment {
            let value = usize::try_from(literal.unsigned_abs()).ok().and_then(|var| values.get_mut(var));
            if value.is_some_and(|value| value.replace(literal > 0) == Some(literal < 0)) && literal != 0 {
                return Err(format!("the assignment has both {literal} and {}", -literal));
            }
        }
        let is_true =
            |literal: i32| values[literal.unsigned_abs() as usize].unwrap_or(false) == (literal > 0);
        if let Some(place) = self.clauses().position(|clause| !clause.iter().copied().any(is_true)) {
            return Err(format!("the assignment does not satisfy the clause at index {place}"));
        }
        let values = self.variables.iter().map(|variable| variable.value(|lit| is_true(lit.to_ipasir())));
        let values = values.collect::<Option<_>>().ok_or("the assignment gives a variable no value")?;
        Solution::checked(&self.subject.problem.model, values)
    }
}
