//! The relaxation in exact integers: its columns, its rows, and sums of multiples of rows.

use crate::engine::{Lit, Past, Side};
use crate::propagators::Linear;

/// A sum of rows has coefficients of about so many bits.
const PRECISION: i32 = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Column {
    Int(Side),
    Lit(Lit),
    /// A Boolean that only the relaxation knows.
    Hidden,
}

impl Column {
    pub fn bounds(self, state: Past) -> (i64, i64) {
        match self {
            Column::Int(side) => (state.lower(side), -state.lower(-side)),
            Column::Lit(lit) => (state.is_true(lit).into(), (!state.is_false(lit)).into()),
            Column::Hidden => (0, 1),
        }
    }
}

/// `Σ coefficient · column ≤ most`, or `=`. Each column is in it once.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Row {
    pub terms: Vec<(i64, usize)>,
    pub most: i128,
    pub is_equation: bool,
}

impl Row {
    /// With coefficients and bounds below these, no sum of rows overflows.
    pub const LARGEST_COEFFICIENT: i64 = 1 << 36;
    pub const LARGEST_BOUND: i64 = 1 << 50;

    pub fn largest_coefficient(&self) -> i64 {
        self.terms.iter().map(|term| term.0.abs()).max().unwrap_or(1)
    }

    pub fn least_sum(&self, columns: &[Column], state: Past) -> i128 {
        let least = |&(a, column): &(i64, usize)| {
            let (min, max) = columns[column].bounds(state);
            i128::from(a) * i128::from(if a > 0 { min } else { max })
        };
        self.terms.iter().map(least).sum()
    }

    /// The inequality, for the engine.
    pub fn to_linear(&self, columns: &[Column]) -> Linear {
        let (mut ints, mut lits, mut most) = (Vec::new(), Vec::new(), self.most);
        for &(a, column) in &self.terms {
            match columns[column] {
                Column::Int(side) => ints.push((a.abs(), if a > 0 { side } else { -side })),
                Column::Lit(lit) => lits.push((a.abs(), if a > 0 { lit } else { !lit })),
                Column::Hidden => {}
            }
            if !matches!(columns[column], Column::Int(_)) {
                most -= i128::from(a.min(0));
            }
        }
        lits.sort_unstable_by_key(|&(weight, _)| -weight);
        Linear { condition: Lit::TRUE, ints: ints.into(), lits: lits.into(), most }
    }
}

/// Whole multipliers, in nearly these proportions, under which the rows' sum has 64-bit coefficients.
pub(super) fn whole_multipliers<'a>(multiples: &[(f64, &'a Row)]) -> Vec<(i64, &'a Row)> {
    let size: f64 =
        multiples.iter().map(|(factor, row)| factor.abs() * row.largest_coefficient() as f64).sum();
    let scale = 2f64.powi(PRECISION) / size;
    let whole = multiples.iter().map(|&(factor, row)| ((factor * scale).round() as i64, row));
    whole.filter(|multiple| multiple.0 != 0 && scale.is_finite()).collect()
}

/// Adds up multiples of rows. `sums` has a zero for each column, before and after.
pub(super) fn add_up<'a>(multiples: impl IntoIterator<Item = (i64, &'a Row)>, sums: &mut [i64]) -> Row {
    let mut sum = Row { terms: Vec::new(), most: 0, is_equation: false };
    for (factor, row) in multiples {
        sum.most += i128::from(factor) * row.most;
        for &(a, column) in &row.terms {
            sum.terms.extend((sums[column] == 0).then_some((0, column)));
            sums[column] += factor * a;
        }
    }
    sum.terms.retain_mut(|(a, column)| {
        *a = std::mem::take(&mut sums[*column]);
        *a != 0
    });
    sum
}
