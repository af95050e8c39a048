//! Turning the multipliers of the simplex into an exact sum of rows.

use super::LinearProgram;
use crate::lp::row::{LpRow, add_up, rounding_scale};
use crate::lp::simplex::LpStatus;

impl LinearProgram {
    /// The sum of rows behind the last solve. If that was `Infeasible` or `CutOff`, no point within the bounds
    /// satisfies the sum, unless rounding errors have spoilt it. Otherwise it bounds the objective, and has
    /// the reduced costs as its other coefficients.
    #[cfg(test)]
    pub fn proof(&mut self, status: LpStatus) -> Option<LpRow> {
        self.proof_with_parts(status).map(|proof| proof.0)
    }

    /// The same, and for a certificate the multiples of rows that it is made of.
    pub fn proof_with_parts(&mut self, status: LpStatus) -> Option<(LpRow, Vec<(i128, certificate::Row)>)> {
        let (multipliers, scale, definition) = if status == LpStatus::Infeasible {
            (self.simplex.farkas_ray(), 1.0, None)
        } else {
            let objective = self.objective.as_ref()?;
            let definition = objective.definition.as_ref().map(|row| (objective.definition_factor, row));
            (self.simplex.duals(), -objective.scale, definition)
        };
        let mut multiples = Vec::from_iter(definition);
        let mut size = definition.map_or(0.0, |(factor, row)| factor * row.largest_coefficient() as f64);
        for (place, multiplier) in multipliers {
            let pooled = &self.pool[self.active[place as usize]];
            let factor = scale * multiplier * pooled.factor;
            if factor > 0.0 || pooled.row.is_equation {
                multiples.push((factor, &pooled.row));
                size += factor.abs() * pooled.largest_coefficient;
            }
        }
        let scale = rounding_scale(size);
        let whole = multiples.iter().map(|&(factor, row)| ((factor * scale).round() as i64, row));
        let whole = whole.filter(|multiple| multiple.0 != 0);
        let parts = self
            .certified
            .iter()
            .filter(|certified| certified.proof.is_some())
            .flat_map(|certified| whole.clone().map(|(factor, row)| certified.multiple(factor.into(), row)))
            .collect();
        let sum = add_up(whole, &mut self.zeros);
        let entries: usize = multiples.iter().map(|multiple| 6 + multiple.1.terms.len()).sum();
        self.count(2 * entries + 2 * sum.terms.len());
        Some((sum, parts))
    }

    /// Whether the reduced costs suggest that the proof would tighten a bound of a decision column.
    pub fn may_fix_by_reduced_cost(&mut self) -> bool {
        let Some(objective) = &self.objective else { return false };
        let gap = self.gap() / objective.scale;
        self.count(self.live.len());
        self.decision_columns().any(|column| {
            let range = (self.bounds[column].1 - self.bounds[column].0) as f64 / self.units[column];
            self.simplex.reduced_cost(column).abs() * range > gap + 1e-4
        })
    }

    /// Whether the objective is in rows other than its definition, so that its lower bound may prune.
    pub fn is_objective_constrained(&self) -> bool {
        self.objective.as_ref().is_some_and(|objective| objective.definition.is_none())
    }
}
