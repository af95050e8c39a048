//! The cardinality network (Asín, Nieuwenhuis, Oliveras and Rodríguez-Carbonell): Batcher's odd-even merge sort
//! puts the true literals first, and output k + 1 is false.
//!
//! ```text
//! a → max(a, b)        b → max(a, b)        a ∧ b → min(a, b)
//! ```
//!
//! Each merge keeps only its first k + 1 outputs, and a gate gets its clauses only if a wanted output depends on
//! it. That leaves O(n·log² k) clauses. Unit propagation is domain consistent.

use rustsat::types::Lit;

use super::limits::CountLimits;
use super::proof::focus_on_sorted;
use crate::error::Encoded;
use crate::{Encoder, Sink};

/// A place in the list of gates.
type Wire = u32;

#[derive(Clone, Copy)]
enum NetworkGate {
    /// An input, or a gate whose clauses have been written.
    Known(Lit),
    Max(Wire, Wire),
    Min(Wire, Wire),
}

struct SortingNetwork(Vec<NetworkGate>);

impl SortingNetwork {
    /// The `wanted` greatest of the inputs, in descending order.
    fn sort(&mut self, inputs: &[Wire], wanted: usize) -> Vec<Wire> {
        if inputs.len() == 1 {
            return inputs.to_vec();
        }
        let [a, b] = <[_; 2]>::from(inputs.split_at(inputs.len() / 2)).map(|half| self.sort(half, wanted));
        let mut merged = self.merge(&a, &b);
        merged.truncate(wanted);
        merged
    }

    fn merge(&mut self, a: &[Wire], b: &[Wire]) -> Vec<Wire> {
        match (a, b) {
            ([], only) | (only, []) => only.to_vec(),
            (&[a], &[b]) => self.comparator(a, b).into(),
            _ => {
                let [evens, odds] = [0, 1].map(|first| {
                    let [a, b] =
                        [a, b].map(|list| list.iter().copied().skip(first).step_by(2).collect::<Vec<_>>());
                    self.merge(&a, &b)
                });
                let mut merged = vec![evens[0]];
                merged.extend(
                    odds.iter().zip(&evens[1..]).flat_map(|(&odd, &even)| self.comparator(odd, even)),
                );
                merged.extend(odds.get(evens.len() - 1).or(evens.get(odds.len() + 1)));
                merged
            }
        }
    }

    fn comparator(&mut self, a: Wire, b: Wire) -> [Wire; 2] {
        self.0.extend([NetworkGate::Max(a, b), NetworkGate::Min(a, b)]);
        [self.0.len() as Wire - 2, self.0.len() as Wire - 1]
    }
}

impl<S: Sink> Encoder<S> {
    pub(super) fn cardinality_network(&mut self, limits: &CountLimits) -> Encoded {
        let (n, most) = (limits.lits.len(), *limits.counts().end());
        self.afford([n as u64, u64::from(most.ilog2() + 1).pow(2)])?;
        let mut network = SortingNetwork(limits.lits.iter().copied().map(NetworkGate::Known).collect());
        let outputs = network.sort(&(0..n as Wire).collect::<Vec<_>>(), most);
        self.certify(|proof| focus_on_sorted(proof, limits, most));
        for count in limits.counts() {
            let reached = self.by_definition(|this| this.wire_literal(&mut network, outputs[count - 1]));
            self.limit_count(limits, count, &[reached]);
        }
        Ok(())
    }

    fn wire_literal(&mut self, network: &mut SortingNetwork, wire: Wire) -> Lit {
        let gate = network.0[wire as usize];
        let [a, b] = match gate {
            NetworkGate::Known(lit) => return lit,
            NetworkGate::Max(a, b) | NetworkGate::Min(a, b) => {
                [a, b].map(|it| self.wire_literal(network, it))
            }
        };
        let is_max = matches!(gate, NetworkGate::Max(..));
        let output = self
            .new_gate_for(&[a, b], |proof, inputs| if is_max { proof.or(inputs) } else { proof.and(inputs) });
        if is_max {
            self.clause([!a, output]);
            self.clause([!b, output]);
        } else {
            self.clause([!a, !b, output]);
        }
        network.0[wire as usize] = NetworkGate::Known(output);
        output
    }
}
