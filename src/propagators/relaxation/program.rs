//! The exact rows and the simplex side by side. A row enters the simplex only once it is violated.

use super::dual::{PRIMAL_TOLERANCE, Step};
use super::rows::{Column, Row};
use super::simplex::{Simplex, UNBOUNDED};
use crate::engine::{Atom, State};

/// The most rows in the simplex, whose inverse is dense, and the most to enter at once.
const MOST_ROWS: usize = 2500;
const MOST_NEW_ROWS: usize = 100;
const PIVOTS_BETWEEN_REBUILDS: usize = 500;
const INTEGRALITY_TOLERANCE: f64 = 1e-4;
const LARGEST_UNIT: f64 = 4096.0;
/// Tiny random costs break the ties that would stall the dual simplex.
const PERTURBATION: f64 = 1e-7;

pub(super) struct Program {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// The column that is minimised.
    pub objective: Option<usize>,
    /// For each column, what 1 in the simplex stands for.
    units: Vec<f64>,
    /// For each row, the factor that makes its largest coefficient 1, and whether it is in the simplex.
    factors: Vec<f64>,
    is_active: Vec<bool>,
    /// The simplex's rows.
    pub active: Vec<usize>,
    pub simplex: Simplex,
    /// The solution of the simplex, in the columns' own units.
    pub values: Vec<f64>,
}

impl Program {
    pub fn new(columns: Vec<Column>, objective: Option<usize>, state: &State) -> Program {
        let mut random = fastrand::Rng::with_seed(0);
        let cost = |column| if Some(column) == objective { 1.0 } else { PERTURBATION * (1.0 + random.f64()) };
        let mut simplex = Simplex::new((0..columns.len()).map(cost));
        let mut units = Vec::new();
        for (place, column) in columns.iter().enumerate() {
            let (min, max) = column.bounds(state.now());
            units.push(((max - min) as f64).sqrt().clamp(1.0, LARGEST_UNIT));
            simplex.set_bounds(place, min as f64 / units[place], max as f64 / units[place]);
        }
        let (rows, factors, is_active, active, values) = Default::default();
        Program { columns, rows, objective, units, factors, is_active, active, simplex, values }
    }

    pub fn add(&mut self, row: Row) {
        let sizes = row.terms.iter().map(|&(a, column)| a.abs() as f64 * self.units[column]);
        self.factors.push(1.0 / sizes.fold(1.0, f64::max));
        self.is_active.push(false);
        self.rows.push(row);
    }

    /// The objective keeps its first lower bound: at a bound that it has proved itself, the simplex would
    /// have no duals.
    pub fn follow(&mut self, state: &State) {
        for (place, (&column, unit)) in self.columns.iter().zip(&self.units).enumerate() {
            let (min, max) = match column {
                Column::Int(side) => (state.lower(side) as f64 / unit, -state.lower(-side) as f64 / unit),
                Column::Lit(lit) => (state.is_true(lit).into(), (!state.is_false(lit)).into()),
                Column::Hidden => continue,
            };
            let min = if Some(place) == self.objective { self.simplex.variables[place].lower } else { min };
            self.simplex.set_bounds(place, min, max);
        }
        self.simplex.count(self.columns.len());
        self.simplex.catch_up();
    }

    /// Works until the simplex's ticks reach `end` at the latest, and then says `Pivoted`.
    pub fn solve(&mut self, end: u64) -> Step {
        loop {
            let cut_off =
                self.objective.map(|column| self.simplex.variables[column]).filter(|it| it.excess() > 1e-5);
            if let Some(position) = cut_off.and_then(|objective| objective.position) {
                return Step::Infeasible(position as usize);
            } else if self.simplex.ticks() > end {
                return Step::Pivoted;
            }
            match self.simplex.step() {
                Step::Pivoted if self.simplex.pivots < PIVOTS_BETWEEN_REBUILDS.max(2 * self.active.len()) => {
                }
                Step::Unstable if self.simplex.pivots == 0 => return Step::Unstable,
                Step::Pivoted | Step::Unstable => self.rebuild(),
                Step::Optimal if self.activate_violated_rows() => {}
                outcome => return outcome,
            }
        }
    }

    /// Rows that are not tight leave the simplex.
    fn rebuild(&mut self) {
        let is_tight = |(place, &row): (usize, &usize)| {
            let slack = self.simplex.slack(place);
            slack.position.is_none()
                || self.rows[row].is_equation
                || slack.value > slack.upper + PRIMAL_TOLERANCE
        };
        let is_kept: Vec<bool> = self.active.iter().enumerate().map(is_tight).collect();
        self.active.iter().zip(&is_kept).for_each(|(&row, &is_kept)| self.is_active[row] = is_kept);
        self.active.retain(|&row| self.is_active[row]);
        self.simplex.rebuild(&is_kept);
    }

    /// How far the solution is beyond the row's limit.
    pub fn excess(&self, row: &Row) -> f64 {
        row.terms.iter().map(|&(a, column)| a as f64 * self.values[column]).sum::<f64>() - row.most as f64
    }

    fn activate_violated_rows(&mut self) -> bool {
        self.values.clear();
        self.values.extend(self.simplex.variables.iter().zip(&self.units).map(|(it, unit)| it.value * unit));
        let mut violated = Vec::new();
        for (number, row) in self.rows.iter().enumerate().filter(|row| !self.is_active[row.0]) {
            let excess = self.excess(row) * self.factors[number];
            let violation = if row.is_equation { excess.abs() } else { excess };
            violated.extend((violation > 10.0 * PRIMAL_TOLERANCE).then_some((violation, number)));
            self.simplex.count(1 + row.terms.len());
        }
        violated.sort_by(|one, other| other.0.total_cmp(&one.0));
        violated.truncate(MOST_NEW_ROWS.min(MOST_ROWS - self.active.len()));
        for &(_, number) in &violated {
            let (row, factor) = (&self.rows[number], self.factors[number]);
            let terms = row.terms.iter().map(|&(a, column)| (column, a as f64 * self.units[column] * factor));
            let upper = row.most as f64 * factor;
            self.simplex.add_row(terms.collect(), if row.is_equation { upper } else { -UNBOUNDED }, upper);
            self.is_active[number] = true;
            self.active.push(number);
        }
        !violated.is_empty()
    }

    /// Decisions towards a whole solution near this one: the fractional columns rounded or, if there is
    /// none, every column at its value.
    pub fn roundings(&self) -> Vec<Atom> {
        let at_least = |place: usize, value: f64| match self.columns[place] {
            Column::Int(side) if Some(place) != self.objective => Some(Atom::AtLeast(side, value as i64)),
            Column::Lit(lit) if value == 1.0 => Some(lit.into()),
            _ => None,
        };
        let values = self.values.iter().copied().enumerate();
        let fractional =
            values.clone().filter(|(_, value)| (value - value.round()).abs() > INTEGRALITY_TOLERANCE);
        let rounded = |(place, value): (usize, f64)| {
            at_least(place, value.ceil()).map(|up| if value.round() > value { up } else { !up })
        };
        let roundings: Vec<Atom> = fractional.filter_map(rounded).collect();
        if !roundings.is_empty() {
            return roundings;
        }
        let from_above =
            values.clone().filter_map(|(place, value)| Some(!at_least(place, value.round() + 1.0)?));
        from_above.chain(values.filter_map(|(place, value)| at_least(place, value.round()))).collect()
    }

    /// Forgets those of the rows from `first` on that the solution does not lean on.
    pub fn drop_loose_rows_from(&mut self, first: usize) {
        self.rebuild();
        let kept: Vec<usize> = (first..self.rows.len()).filter(|&row| self.is_active[row]).collect();
        for (place, &row) in (first..).zip(&kept) {
            self.rows.swap(place, row);
            (self.factors[place], self.is_active[place]) = (self.factors[row], true);
        }
        for row in self.active.iter_mut().filter(|row| **row >= first) {
            *row = first + kept.partition_point(|it| it < row);
        }
        self.rows.truncate(first + kept.len());
        self.factors.truncate(self.rows.len());
        self.is_active.truncate(self.rows.len());
    }

    /// The multiples of rows that add up to the tableau's row, in which the basic variable has this sign.
    pub fn tableau_row(&mut self, position: usize, sign: f64) -> Vec<(f64, usize)> {
        let entries = &mut self.simplex.scratch.multipliers;
        self.simplex.inverse.row(position, entries);
        entries
            .iter()
            .map(|&(place, entry)| (sign * entry * self.factors[self.active[place]], self.active[place]))
            .collect()
    }
}
