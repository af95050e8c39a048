//! Tables over lookups. A constraint that sees its variables only through functions with few values, such as
//! `x % 4`, has a small table over those values, however large its table over the variables is.

use super::Tabulator;
use super::heuristics::Heuristic;
use super::survey::Conjunct;
use super::tree::map_children;
use crate::Error;
use crate::model::{Expr, Global, Node};

const MOST_NODES: usize = 20_000;

impl Tabulator<'_> {
    pub(super) fn tabulate_over_lookups(&mut self) -> Result<(), Error> {
        let variables = self.domains.len();
        for place in 0..self.conjuncts.len() {
            let original = &self.conjuncts[place];
            if self.lookups.is_empty()
                || !original.has_duplicates
                || original.nodes > MOST_NODES
                || !self.budget.considers(original)
            {
                continue;
            }
            let mut lookups = Vec::new();
            let expr = self.with_stand_ins(&original.expr, &mut lookups);
            self.domains.extend(lookups.iter().map(|lookup| self.lookups[lookup].clone()));
            let mut conjunct = Conjunct::new(expr, &self.domains);
            conjunct.is_nonlinear = true;
            if !lookups.is_empty() && conjunct.has_duplicates && self.budget.considers(&conjunct) {
                let original = std::mem::replace(&mut self.conjuncts[place], conjunct);
                self.replace(&[place], &[Heuristic::DuplicateVariables])?;
                let restored = |expr: &Expr| match *expr {
                    Expr::Var(var) if var as usize >= variables => lookups[var as usize - variables].clone(),
                    _ => expr.clone(),
                };
                self.conjuncts[place] = match self.conjuncts[place].expr.node() {
                    Some(Node::Global(table, _)) if matches!(**table, Global::Table(..)) => {
                        Conjunct::new(table.map(restored).into(), &self.domains)
                    }
                    _ => original,
                };
            }
            self.domains.truncate(variables);
        }
        Ok(())
    }

    /// Each lookup becomes a variable, numbered after the model's.
    fn with_stand_ins(&self, expr: &Expr, lookups: &mut Vec<Expr>) -> Expr {
        let Some(node) = expr.node() else { return expr.clone() };
        if !matches!(node, Node::Element(..)) || !self.lookups.contains_key(expr) {
            return map_children(node, |child| self.with_stand_ins(child, lookups)).into();
        }
        let place = lookups.iter().position(|known| known == expr).unwrap_or_else(|| {
            lookups.push(expr.clone());
            lookups.len() - 1
        });
        Expr::Var((self.domains.len() + place) as u32)
    }
}
