//! The derivation of a mixed-integer rounding cut, as a split cut.
//!
//! Let Z be the sum of the distances, each with its coefficient divided and rounded to one side. Either Z is at most the
//! divided total, or it is more. In both cases the cut is a sum of that inequality and of known rows.

use certificate::{Proof, Row, Sum, Term};

use crate::lp::certified_rows::CertifiedRows;
use crate::lp::row::LpRow;

/// A cut whose derivation could have larger numbers than this is left out.
const MAX_MAGNITUDE: f64 = (1u128 << 96) as f64;

/// `Σ coefficient · distance ≤ total`, and how it is rounded.
pub(super) struct RoundingStep<'a> {
    /// Each distance is the slack of a row: one of the program if the flag is set, and else a bound at the root.
    pub distances: Vec<(i128, LpRow, bool)>,
    pub equations: Vec<(i128, &'a LpRow)>,
    pub total: i128,
    pub divisor: i128,
    /// What the cut's unit is scaled to.
    pub resolution: i128,
}

impl RoundingStep<'_> {
    /// Derives the cut as it was rounded, then as it was scaled down by a divisor, and then in its normal form. Says whether
    /// that has worked.
    pub fn derive(
        &self,
        certified: &mut CertifiedRows,
        cut: &LpRow,
        (scale, scaled): (i128, &LpRow),
        result: &LpRow,
    ) -> bool {
        certified.attempt(result, |proof, certified| {
            proof.focused(|proof| {
                proof.confine();
                let rounded = self.derive_rounded(proof, certified, certified.slack(cut)?)?;
                let scaled = proof.round(rounded, scale, certified.slack(scaled)?)?;
                proof.confine();
                proof.focus_on(scaled);
                Some(vec![proof.try_claim(&[], certified.slack(result)?)?])
            })
        })
    }

    fn derive_rounded(&self, proof: &mut Proof, certified: &CertifiedRows, cut: Sum) -> Option<Row> {
        let RoundingStep { distances, total, divisor, resolution, .. } = self;
        let (whole, remainder) = (total.div_euclid(*divisor), total.rem_euclid(*divisor));
        let (rest, slacks) = (
            divisor - remainder,
            distances.iter().map(|it| certified.slack(&it.1)).collect::<Option<Vec<Sum>>>()?,
        );
        let size = |row: &LpRow| {
            row.terms
                .iter()
                .map(|&(a, column)| a.abs() as f64 * reach(proof, certified.columns[column]))
                .sum::<f64>()
        };
        let magnitude: f64 = distances.iter().map(|(a, row, _)| (a.abs() + divisor) as f64 * size(row)).sum();
        ((magnitude + total.abs() as f64) * *resolution as f64 <= MAX_MAGNITUDE).then_some(())?;

        // For a function of each distance's quotient and remainder: `constant − Σ f · distance`, and the multiples of the rows.
        let parts = || distances.iter().map(|it| (it.0.div_euclid(*divisor), it.0.rem_euclid(*divisor)));
        let less = |constant: i128, f: &dyn Fn(i128, i128) -> i128| {
            Sum::weighted(parts().map(|(q, r)| -f(q, r)).zip(&slacks)) + Term::constant(constant)
        };
        let rows = |f: &dyn Fn(i128, i128) -> i128| -> Vec<(i128, Row)> {
            parts()
                .zip(distances)
                .filter(|it| it.1.2)
                .map(|((q, r), it)| certified.multiple(f(q, r), &it.1))
                .collect()
        };
        let excess = |r: i128| (r - remainder).max(0);

        let equations =
            proof.combine(self.equations.iter().map(|&(factor, row)| certified.multiple(factor, row)));
        proof.focus_on(equations);
        let knapsack = proof.try_claim(&[], less(*total, &|q, r| q * divisor + r))?;
        let room = less(whole, &|q, r| q + i128::from(r > remainder));
        let fits = proof.holds(room.clone());
        let (below, above) =
            (proof.try_claim(&[fits], room.clone())?, proof.try_claim(&[!fits], room * -1 - 1)?);
        let below = proof.combine(
            rows(&|_, r| if r > remainder { divisor - r } else { 0 }).into_iter().chain([(rest, below)]),
        );
        let above = proof.combine(
            rows(&|_, r| if r > remainder { 0 } else { r })
                .into_iter()
                .chain([(remainder, above), (1, knapsack)]),
        );
        proof.confine();
        proof.split_on([fits]);
        [below, above].into_iter().for_each(|case| proof.focus_on(case));
        let exact = proof.try_claim(&[], less(rest * whole, &|q, r| rest * q + excess(r)))?;
        let truncated = proof
            .combine(rows(&|_, r| resolution * excess(r) % rest).into_iter().chain([(*resolution, exact)]));
        proof.round(truncated, rest, cut)
    }
}

/// The greatest magnitude in a column's domain.
fn reach(proof: &Proof, column: Option<Term>) -> f64 {
    column.map_or(0.0, |x| proof.declared_max(x).max(-proof.declared_min(x)) as f64)
}
