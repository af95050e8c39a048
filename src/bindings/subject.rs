//! What a call works on: a model that is being built, or a problem that was read.

use std::collections::TryReserveError;
use std::sync::Arc;

use serde_json::Value;

use crate::cli::embedded::{CallError, SolveFlags};
use crate::formats::Input;
use crate::problems::{Layout, Problem};
use crate::support::stop::Stop;
use crate::{BoolExpr, IntVar, Model, Solution};

/// A clone is cheap, and later changes do not reach it.
#[derive(Clone)]
pub struct Subject {
    pub(super) problem: Arc<Problem>,
    pub(super) input: Arc<Input>,
    /// Whether it was read, so that its constraints have places in a text.
    pub(super) is_read: bool,
}

/// The layout of a built model, whose variables have only their numbers.
struct NumberedVariables;

impl Layout for NumberedVariables {
    fn variable_name(&self, var: usize) -> String {
        format!("v{var}")
    }

    fn text(&self, solution: &Solution) -> String {
        format!("{:?}\n", solution.values)
    }

    fn json(&self, solution: &Solution) -> Value {
        solution.values.clone().into()
    }
}

/// The layout of another problem.
struct SharedLayout(Arc<Problem>);

impl Layout for SharedLayout {
    fn variable_name(&self, var: usize) -> String {
        self.0.layout.variable_name(var)
    }

    fn text(&self, solution: &Solution) -> String {
        self.0.layout.text(solution)
    }

    fn json(&self, solution: &Solution) -> Value {
        self.0.layout.json(solution)
    }
}

impl Default for Subject {
    fn default() -> Subject {
        Subject {
            problem: Arc::new(Problem::new(Model::new(), NumberedVariables)),
            input: Arc::new(Input::built_in("the model")),
            is_read: false,
        }
    }
}

impl Subject {
    /// `None` if it was stopped first.
    pub(super) fn read(flags: &SolveFlags, stop: &Stop) -> Result<Option<Subject>, CallError> {
        let input = flags.input()?;
        let problem = input.build_until(Default::default(), stop)?;
        Ok(problem.map(|problem| Subject { problem: problem.into(), input: input.into(), is_read: true }))
    }

    /// The problem as the flags change it. `None` if it was stopped first.
    pub(super) fn prepared(mut self, flags: &SolveFlags, stop: &Stop) -> Result<Option<Subject>, CallError> {
        if let Some(settings) = flags.latin_settings(&self.input)? {
            let Some(problem) = self.input.build_until(settings, stop)? else { return Ok(None) };
            self.problem = problem.into();
        }
        if flags.has_objective_bound() {
            let input = self.input.clone();
            flags.bound_objective(self.problem_mut(), &input)?;
        }
        Ok(Some(self))
    }

    fn problem_mut(&mut self) -> &mut Problem {
        if Arc::strong_count(&self.problem) > 1 {
            let (shared, model) = (&self.problem, self.problem.model.clone());
            self.problem = Arc::new(Problem {
                obstacle: shared.obstacle.clone(),
                insists_on_branching: shared.insists_on_branching,
                assumed: shared.assumed.clone(),
                ..if self.is_read {
                    Problem::new(model, SharedLayout(shared.clone()))
                } else {
                    Problem::new(model, NumberedVariables)
                }
            });
        }
        Arc::get_mut(&mut self.problem).expect("it has no other owner now")
    }

    /// The model, for changing it.
    pub fn model_mut(&mut self) -> &mut Model {
        &mut self.problem_mut().model
    }

    /// Makes room for so many more variables and constraints, so that adding them cannot run out of memory.
    pub fn reserve(&mut self, variables: usize, constraints: usize) -> Result<(), TryReserveError> {
        let model = self.model_mut();
        model.domains.try_reserve(variables)?;
        model.is_auxiliary.try_reserve(variables)?;
        model.constraints.try_reserve(constraints)
    }

    /// How many variables there are.
    pub fn variable_count(&self) -> usize {
        self.problem.model.domains.len()
    }

    /// The constraint with this number in an explanation.
    pub fn constraint(&self, number: usize) -> Option<BoolExpr> {
        self.problem.model.constraints.get(number).cloned().map(BoolExpr)
    }

    /// Forgets every hint.
    pub fn clear_hints(&mut self) {
        self.model_mut().branchings.clear();
    }

    /// From now on, solutions that agree on these variables count as one.
    pub fn project_on(&mut self, variables: &[IntVar]) {
        let is_auxiliary = &mut self.model_mut().is_auxiliary;
        is_auxiliary.fill(true);
        variables.iter().for_each(|var| is_auxiliary[var.0 as usize] = false);
    }

    /// What the user should know of how the input was read.
    pub fn notes(&self) -> &[String] {
        &self.problem.notes
    }

    /// A solution as `hallset solve` prints it.
    pub fn text(&self, solution: &Solution) -> String {
        self.problem.layout.text(solution)
    }

    /// A solution as `hallset solve --json` prints it.
    pub fn json(&self, solution: &Solution) -> String {
        self.problem.layout.json(solution).to_string()
    }
}
