//! Incremental solving: one model is solved again and again, as constraints are added and assumptions change.
//!
//! Each batch of new constraints is rewritten and compiled on its own, onto the same engine.

use std::fmt;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use encodings::{Domain, Encoder, Int, Lit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::job::Listener;
use super::optimize::ObjectiveStep;
use super::{Mode, Options, Outcome};
use crate::compile::{Compiler, UsedEncodings, value_of};
use crate::engine::{Engine, Verdict};
use crate::model::{Branching, Expr, Node};
use crate::rewrite::rewrite;
use crate::sat::{Backend, Native, from_engine, to_engine};
use crate::support::stop::Stop;
use crate::{BoolExpr, BoolVar, Error, IntExpr, IntVar, Model, SatSolver, Solution, StopHandle};

/// A model in a lazy solver that keeps what it has learnt from one solve to the next.
///
/// ```
/// use hallset::{Model, Options, Solver, Status, all_different};
///
/// let mut model = Model::new();
/// let x = model.int_vars(3, 1..=3);
/// model.post(all_different(&x));
/// let mut solver = Solver::new(model, &Options::default())?;
///
/// let outcome = solver.solve_assuming([x[0].equals(1), x[1].at_least(2), x[2].less_than(2)])?;
/// assert_eq!((outcome.status(), solver.failed_assumptions()), (Status::Unsatisfiable, &[0, 2][..]));
///
/// solver.post(x[0].greater_than(x[1] + 1));
/// assert_eq!(solver.solve()?.solution().map(|solution| solution.value(x[2])), Some(2));
/// # Ok::<(), hallset::Error>(())
/// ```
pub struct Solver {
    /// All that has been added, for the checker.
    model: Model,
    /// What is not compiled yet, on the domains that the engine has.
    batch: Model,
    options: Options,
    stop: Stop,
    /// `None` after a failure while compiling, which may have left a part of a constraint behind.
    encoder: Option<Encoder<Box<dyn Backend>>>,
    ints: Vec<Int>,
    /// The objective, negated if it is maximised, once it has been compiled.
    cost: Option<Int>,
    /// For each assumption that is no literal, a Boolean that implies it.
    selectors: FxHashMap<Expr, Int>,
    /// The hints that the engine was given last.
    hints: Vec<(u32, i64)>,
    failed: Vec<usize>,
}

impl Solver {
    /// It runs on one thread. The options' time limit is for the search of each solve.
    pub fn new(model: Model, options: &Options) -> Result<Solver, Error> {
        if options.mode == Mode::Eager || options.sat != SatSolver::Auto {
            return Err(Error::InvalidOptions("incremental solving is lazy, and takes no SAT solver".into()));
        }
        let stop = Stop::default();
        let backend: Box<dyn Backend> = Box::new(Native::for_propagators(options.seed, stop.clone()));
        Ok(Solver {
            batch: Model { objective: None, branchings: Vec::new(), ..model.clone() },
            model,
            options: options.clone(),
            stop,
            encoder: Some(Encoder::new(backend)),
            ints: Vec::new(),
            cost: None,
            selectors: FxHashMap::default(),
            hints: Vec::new(),
            failed: Vec::new(),
        })
    }

    /// A new integer variable.
    pub fn int_var(&mut self, domain: impl Into<Domain>) -> IntVar {
        let domain = domain.into();
        self.batch.int_var(domain.clone());
        self.model.int_var(domain)
    }

    /// A new Boolean variable.
    pub fn bool_var(&mut self) -> BoolVar {
        BoolVar(self.int_var(0..=1).0)
    }

    /// Requires a constraint to hold from now on.
    pub fn post(&mut self, constraint: impl Into<BoolExpr>) {
        let constraint = constraint.into();
        self.batch.post(&constraint);
        self.model.post(constraint);
    }

    /// Finds a solution or, if the model has an objective, a best one.
    pub fn solve(&mut self) -> Result<Outcome, Error> {
        self.solve_assuming::<BoolExpr>([])
    }

    /// Like [`solve`](Solver::solve), with constraints that hold for this solve only.
    pub fn solve_assuming<A: Into<BoolExpr>>(
        &mut self,
        assumptions: impl IntoIterator<Item = A>,
    ) -> Result<Outcome, Error> {
        let assumptions: Vec<BoolExpr> = assumptions.into_iter().map(Into::into).collect();
        self.solve_with(&assumptions, &mut |_| ControlFlow::Continue(()))
    }

    /// Shows each improving solution to `listener`, which may end the search.
    pub(crate) fn solve_with(
        &mut self,
        assumptions: &[BoolExpr],
        listener: Listener,
    ) -> Result<Outcome, Error> {
        let start = Instant::now();
        let mut encoder = self.compile_batch(assumptions)?;
        let mut lits: Vec<Lit> = assumptions.iter().map(|it| self.assumed_lit(&mut encoder, &it.0)).collect();
        self.pass_on_hints(&mut encoder);
        let deadline = self.options.time_limit.and_then(|limit| start.checked_add(limit));
        engine(&mut encoder).resume(self.stop.until(deadline, self.options.stop_handle.clone()));
        let mut outcome = self.search(&mut encoder, assumptions, &mut lits, listener);
        if let Ok(outcome) = &mut outcome {
            outcome.statistics.time = start.elapsed();
        }
        self.encoder = Some(encoder);
        self.stop.fault().map_or(outcome, |fault| Err(fault.clone()))
    }

    /// After a solve that found no solution: the places of assumptions that cannot all hold. It is
    /// empty if the constraints alone have none.
    pub fn failed_assumptions(&self) -> &[usize] {
        &self.failed
    }

    pub(crate) fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.options.time_limit = limit;
    }

    pub(crate) fn set_stop_handle(&mut self, handle: StopHandle) {
        self.options.stop_handle = handle;
    }

    /// What all its batches have used.
    pub(crate) fn encodings_used(&self) -> UsedEncodings {
        self.options.progress.encodings()
    }

    /// Takes on the variables, constraints and hints that its model has gained since. False if `model` is no
    /// such extension: the old objective stays in the engine, where it must be defined in every solution.
    pub(crate) fn catch_up(&mut self, model: &Model) -> bool {
        let domains = model.domains.get(self.model.domains.len()..);
        let constraints = model.constraints.get(self.model.constraints.len()..);
        let is_objective_kept = match (&self.model.objective, &model.objective) {
            (Some(old), Some(new)) => old.is_maximized == new.is_maximized && old.expr == new.expr,
            (old, _) => old.is_none(),
        };
        let (Some(domains), Some(constraints), true) = (domains, constraints, is_objective_kept) else {
            return false;
        };
        for domain in domains {
            self.int_var(domain.clone());
        }
        constraints.iter().for_each(|constraint| self.post(BoolExpr(constraint.clone())));
        (self.model.objective, self.model.branchings) = (model.objective.clone(), model.branchings.clone());
        true
    }

    /// The Boolean variable that an assumption is, and whether it is not negated.
    fn as_literal(&self, assumption: &Expr) -> Option<(usize, bool)> {
        let (inner, is_positive) = match assumption.node() {
            Some(Node::Not(inner)) => (inner, false),
            _ => (assumption, true),
        };
        let &Expr::Var(var) = inner else { return None };
        (self.model.domains.get(var as usize) == Some(&(0..=1).into())).then_some((var as usize, is_positive))
    }

    fn assumed_lit(&self, encoder: &mut Encoder<Box<dyn Backend>>, assumption: &Expr) -> Lit {
        match self.as_literal(assumption) {
            Some((var, true)) => encoder.at_least(self.ints[var], 1),
            Some((var, false)) => encoder.at_most(self.ints[var], 0),
            None => encoder.at_least(self.selectors[assumption], 1),
        }
    }

    /// The engine tries each hint once, so it is told of them only when they have changed.
    fn pass_on_hints(&mut self, encoder: &mut Encoder<Box<dyn Backend>>) {
        let mut hints = Vec::new();
        for branching in &self.model.branchings {
            let Branching::WarmStart(pairs) = branching else { continue };
            hints.extend(pairs.iter().filter_map(|pair| match *pair {
                (Expr::Var(var), value) if (var as usize) < self.ints.len() => Some((var, value)),
                _ => None,
            }));
        }
        if hints != self.hints {
            for &(var, value) in &hints {
                let lit = encoder.equals(self.ints[var as usize], value);
                engine(encoder).add_hint(to_engine(lit));
            }
            // This undoes the last solution, which would otherwise be found again at once.
            engine(encoder).set_neighbourhood(Vec::new());
            self.hints = hints;
        }
    }

    /// The selectors and the cost are variables of this one batch. So the model's own keep their numbers.
    fn compile_batch(&mut self, assumptions: &[BoolExpr]) -> Result<Encoder<Box<dyn Backend>>, Error> {
        let encoder = self
            .encoder
            .take()
            .ok_or_else(|| Error::InvalidModel("an earlier constraint could not be compiled".into()))?;
        let (own, mut selectors) = (self.batch.domains.len(), FxHashMap::default());
        for assumption in assumptions {
            if self.as_literal(&assumption.0).is_none() && !self.selectors.contains_key(&assumption.0) {
                selectors.entry(assumption.0.clone()).or_insert_with(|| {
                    let selector = self.batch.bool_var();
                    self.batch.post(selector.implies(assumption));
                    selector.0 as usize
                });
            }
        }
        let cost = self.model.objective.clone().filter(|_| self.cost.is_none()).map(|objective| {
            let cost = self.batch.int_var(-Domain::LIMIT..=Domain::LIMIT);
            self.batch
                .post(cost.equals(IntExpr(objective.expr) * if objective.is_maximized { -1 } else { 1 }));
            cost.0 as usize
        });
        if self.batch.constraints.is_empty() && own == self.ints.len() {
            return Ok(encoder);
        }
        let flat = rewrite(&self.batch, &Stop::default())?.expect("nothing can stop it");
        let mut compiler = Compiler::new(encoder, &flat, &self.options.encodings);
        compiler.mixes_modes = self.options.mode == Mode::Auto;
        compiler.extend_lazily(&mut self.ints, &mut self.batch.domains, &self.stop)?;
        self.options.progress.note_encodings(compiler.encodings_used());
        self.selectors.extend(selectors.into_iter().map(|(assumption, var)| (assumption, self.ints[var])));
        self.cost = self.cost.or(cost.map(|var| self.ints[var]));
        self.ints.truncate(own);
        self.batch.domains.truncate(own);
        self.batch.is_auxiliary.truncate(own);
        (self.batch.constraints, self.batch.propagators) = Default::default();
        Ok(compiler.encoder)
    }

    fn checked(&self, values: Vec<i64>, assumptions: &[BoolExpr]) -> Result<Solution, Error> {
        let solution = Solution::checked(&self.model, values).map_err(Error::WrongSolution)?;
        match assumptions.iter().position(|assumption| !solution.holds(assumption)) {
            Some(place) => Err(Error::WrongSolution(format!("assumption {} does not hold", place + 1))),
            None => Ok(solution),
        }
    }

    fn search(
        &mut self,
        encoder: &mut Encoder<Box<dyn Backend>>,
        assumptions: &[BoolExpr],
        lits: &mut Vec<Lit>,
        listener: Listener,
    ) -> Result<Outcome, Error> {
        let is_maximized = self.model.objective.as_ref().is_some_and(|it| it.is_maximized);
        let oriented = |value: i64| if is_maximized { -value } else { value };
        let (assumed, before) = (lits.len(), encoder.sink().counters());
        let mut outcome = Outcome::new(self.cost.is_some());
        self.failed.clear();
        // No solution costs less than `objective_bound`.
        let (mut objective_bound, mut step) = (-Domain::LIMIT, ObjectiveStep::default());
        loop {
            let incumbent = outcome.objective().map(oriented);
            let target = incumbent.and_then(|incumbent| step.target(incumbent, objective_bound));
            lits.truncate(assumed);
            if let (Some(cost), Some(incumbent)) = (self.cost, incumbent) {
                lits.push(encoder.at_most(cost, target.unwrap_or(incumbent - 1)));
            }
            match (encoder.sink_mut().solve(lits, u64::MAX)?, target) {
                (Verdict::Paused, _) => break,
                (Verdict::Satisfiable, _) => {
                    let values = self.ints.iter().map(|&x| value_of(encoder, x)).collect();
                    let solution = outcome.solution.insert(self.checked(values, assumptions)?);
                    let is_enough = listener(solution).is_break() || self.cost.is_none();
                    outcome.solution_count += 1;
                    step.grow(incumbent.is_some());
                    if is_enough {
                        break;
                    }
                }
                (Verdict::Unsatisfiable, Some(target)) => {
                    objective_bound = target + 1;
                    outcome.bound = Some(oriented(objective_bound));
                    step.reset();
                }
                (Verdict::Unsatisfiable, None) => {
                    if incumbent.is_none() {
                        let core: FxHashSet<Lit> =
                            engine(encoder).failed_assumptions().into_iter().map(from_engine).collect();
                        self.failed.extend((0..assumed).filter(|&place| core.contains(&lits[place])));
                    }
                    outcome.is_complete = true;
                    break;
                }
            }
        }
        outcome.statistics.add(before, encoder.sink().counters(), encoder.size());
        Ok(outcome)
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Solver").field("model", &self.model).finish_non_exhaustive()
    }
}

fn engine(encoder: &mut Encoder<Box<dyn Backend>>) -> &mut Engine {
    &mut encoder.sink_mut().as_native().expect("it was made on the native engine").engine
}
