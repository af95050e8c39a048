//! The linear relaxation of a model. It is redundant, and is added as an optional propagator.
//!
//! Floating point only suggests multipliers. The rows are added up under them in exact integers, and
//! their sum is propagated and explained as any linear inequality is. That gives the conflicts, the
//! bound on the objective and the fixing by reduced costs.
//!
//! The simplex is our own: the crates that need no further build tools do not give dual values and
//! warm starts together.

mod cuts;
mod dual;
mod inverse;
mod program;
mod rows;
mod simplex;

use dual::Step;
use program::Program;
pub(crate) use rows::{Column, Row};

use super::Linear;
use crate::engine::{Atom, Cell, Context, Cost, Engine, Past, Propagation, Propagator, Triggers, View};

/// A run may overdraw its account by so many ticks, and spends no more than the most.
const OVERDRAFT: u64 = 20_000;
const MOST_TICKS: u64 = 2_000_000;
const MOST_CUT_ROUNDS: u32 = 40;
/// Rounds of cuts end after so many in a row that hardly raise the bound.
const MOST_IDLE_ROUNDS: u32 = 3;

pub(crate) struct Relaxation {
    program: Program,
    /// The sums behind the inferences on this branch, each with its first payload. The cell counts them.
    sums: (Vec<(usize, Linear)>, Cell),
    zeros: Vec<i64>,
    /// The rows from this one on are cuts.
    first_cut: usize,
    cut_rounds: u32,
    idle_rounds: u32,
}

impl Relaxation {
    /// `objective` is the column that is minimised.
    pub fn new(
        engine: &mut Engine,
        columns: Vec<Column>,
        rows: Vec<Row>,
        objective: Option<usize>,
    ) -> Relaxation {
        let (zeros, first_cut) = (vec![0; columns.len()], rows.len());
        let mut program = Program::new(columns, objective, engine.state());
        rows.into_iter().for_each(|row| program.add(row));
        Relaxation {
            program,
            sums: (Vec::new(), engine.new_cell(0)),
            zeros,
            first_cut,
            cut_rounds: 0,
            idle_rounds: 0,
        }
    }

    /// Solves again after each round of cuts, while they pay.
    fn solve_with_cuts(&mut self, root: Past, end: u64) -> Step {
        let mut step = self.program.solve(end);
        let Some(objective) = self.program.objective else { return step };
        while step == Step::Optimal
            && self.cut_rounds < MOST_CUT_ROUNDS
            && self.idle_rounds < MOST_IDLE_ROUNDS
        {
            let (before, ceiling) =
                (self.program.values[objective], self.program.columns[objective].bounds(root).1);
            self.cut_rounds += 1;
            self.program.drop_loose_rows_from(self.first_cut);
            if !self.program.add_cuts(root, &mut self.zeros) {
                self.idle_rounds += 1;
                break;
            }
            step = self.program.solve(end);
            let gap = (ceiling as f64 - before).min(before.abs().max(1.0));
            let is_idle = self.program.values[objective] - before < gap / 500.0;
            self.idle_rounds = if is_idle { self.idle_rounds + 1 } else { 0 };
        }
        step
    }

    /// The sum of rows that bounds the basic variable at `position`: from below if `sign` is negative.
    fn bounding_sum(&mut self, position: usize, sign: f64) -> Linear {
        let multiples = self.program.tableau_row(position, sign);
        let usable = multiples.into_iter().map(|(factor, row)| (factor, &self.program.rows[row]));
        let usable: Vec<_> = usable.filter(|(factor, row)| *factor > 0.0 || row.is_equation).collect();
        let sum = rows::add_up(rows::whole_multipliers(&usable), &mut self.zeros);
        let work =
            2 * usable.iter().map(|multiple| multiple.1.terms.len()).sum::<usize>() + 12 * sum.terms.len();
        self.program.simplex.count(work);
        sum.to_linear(&self.program.columns)
    }

    fn enforce(&mut self, context: &mut Context, sum: Linear) -> Propagation {
        let (sums, live) = &mut self.sums;
        sums.truncate(if context.level() == 0 { 0 } else { context.cell(*live) as usize });
        let base = sums.last().map_or(0, |(base, sum)| base + sum.condition_payload() + 1);
        let inferences = context.inferences();
        let result = sum.narrow(context, sum.slack(context), base);
        if result.is_err() || context.inferences() > inferences {
            sums.push((base, sum));
            context.set_cell(*live, sums.len() as i64);
        }
        result
    }
}

impl Propagator for Relaxation {
    fn subscribe(&self, wake: &mut Triggers) {
        for &column in &self.program.columns {
            match column {
                Column::Int(side) => wake.on_bounds(View::from(side)),
                Column::Lit(lit) => [lit, !lit].into_iter().for_each(|lit| wake.on_true(lit)),
                Column::Hidden => {}
            }
        }
    }

    fn cost(&self) -> Cost {
        Cost::Cubic
    }

    fn is_idempotent(&self) -> bool {
        true
    }

    fn propagate(&mut self, context: &mut Context) -> Propagation {
        let start = self.program.simplex.ticks();
        let end = start + (context.allowance + OVERDRAFT).min(MOST_TICKS);
        self.program.follow(context);
        let step = if context.level() == 0 {
            self.solve_with_cuts(context.root(), end)
        } else {
            self.program.solve(end)
        };
        let simplex = &self.program.simplex;
        let bounded = match step {
            Step::Infeasible(position) => {
                Some((position, -simplex.variables[simplex.basis[position]].excess().signum()))
            }
            _ => self
                .program
                .objective
                .and_then(|it| simplex.variables[it].position)
                .map(|it| (it as usize, -1.0)),
        };
        if step == Step::Optimal {
            context.advise(|| self.program.roundings());
        }
        let sum = bounded.map(|(position, sign)| self.bounding_sum(position, sign));
        context.charge((self.program.simplex.ticks() - start).try_into().unwrap_or(u32::MAX));
        sum.map_or(Ok(()), |sum| self.enforce(context, sum))
    }

    fn explain(&self, payload: u32, goal: Atom, past: Past, because: &mut Vec<Atom>) {
        let (base, sum) = &self.sums.0[self.sums.0.partition_point(|sum| sum.0 <= payload as usize) - 1];
        sum.explain(payload - *base as u32, goal, past, because);
    }
}
