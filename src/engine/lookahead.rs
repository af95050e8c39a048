//! What a lookahead needs: trials one level at a time, and where the conflicts have been.

use super::Engine;
use super::atom::{Atom, Lit};

impl Engine {
    /// After a `probe` that held, assumes `lit` on a level of its own. False on a conflict, which
    /// leaves that level to be undone.
    pub fn probe_further(&mut self, lit: Lit) -> bool {
        if self.state.is_open(lit) {
            self.decide(lit)
        } else {
            self.open_level()
        }
        self.state.is_true(lit) && self.propagate().is_ok()
    }

    /// Each Boolean variable, as the bound that it stands for if it does, with its part in recent conflicts.
    pub fn activities(&self) -> impl Iterator<Item = (Atom, f64)> {
        (1..self.state.origins.len()).map(|var| {
            let lit = Lit::new(var, false);
            let bound = self.ladders.meaning(lit).map(|(side, value)| Atom::AtLeast(side, value));
            (bound.unwrap_or(lit.into()), self.order.activity(var))
        })
    }
}
