//! A sum as a reduced decision diagram (Abío, Nieuwenhuis, Oliveras, Rodríguez-Carbonell and Mayer-Eichberger),
//! with an edge for each value of an integer term (Abío and Stuckey).
//!
//! N(i, r) says that the terms from t(i) on add up to at most r. It is false for r < 0, and true if they cannot
//! pass r.
//!
//! ```text
//! N(i, r) ∧ t(i) ≥ v → N(i+1, r − v)        condition → N(0, limit)
//! ```
//!
//! One node serves the whole interval of r that admits the same assignments. There are O(n·d·limit) clauses, and
//! unit propagation is domain consistent on an inequality.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustsat::types::Lit;

use super::proof::DiagramProof;
use super::steps::Steps;
use crate::error::Encoded;
use crate::{Encoder, FALSE, Int, Sink, TRUE};

/// A diagram that might not fit is built up to this many edges, in case it reduces well.
const MAX_TRIAL_EDGES: u64 = 2_000_000;
/// Beyond any sum, and still safe to add a term to.
const UNBOUNDED: i128 = 1 << 126;

/// N(i, r) for every r from `low` to `high`.
#[derive(Clone, Copy)]
struct SumInterval {
    low: i128,
    high: i128,
    lit: Lit,
}

/// The nodes of one term, each under its `low`.
type SumLayer = BTreeMap<i128, SumInterval>;

fn node_for(layer: &SumLayer, rest: i128) -> Option<SumInterval> {
    layer.range(..=rest).next_back().map(|entry| *entry.1).filter(|node| rest <= node.high)
}

fn greatest(term: &Steps) -> i128 {
    term[term.len() - 1].0
}

impl<S: Sink> Encoder<S> {
    pub(super) fn sum_by_diagram(&mut self, condition: Lit, terms: &[(i128, Int)], limit: i128) -> Encoded {
        let (mut terms, limit) = self.as_steps(terms, limit, u64::MAX)?;
        terms.sort_by_key(|term| Reverse(term.0[1].0));
        let mut derivation = self.certify(|proof| DiagramProof::new(proof, terms.iter().map(|term| term.1)));
        let terms: Vec<Steps> = terms.into_iter().map(|term| term.0).collect();
        let refusal = self.afford([max_edges(&terms, limit)]).err();
        let mut layers = terminals(&terms);
        // A stack stands in for recursion, as the diagram is as deep as the sum is long. An entry is an i and
        // an r, with the children that have been found for it.
        let (mut open, mut edges) = (vec![(0, limit, Vec::new())], 0);
        while let Some((i, rest, mut children)) = open.pop() {
            if children.is_empty() && node_for(&layers[i], rest).is_some() {
                continue;
            }
            let term = &terms[i];
            let known =
                term[children.len()..].iter().map_while(|step| node_for(&layers[i + 1], rest - step.0));
            children.extend(known);
            if let Some(step) = term.get(children.len()) {
                open.extend([(i, rest, children), (i + 1, rest - step.0, Vec::new())]);
                continue;
            }
            edges += term.len() as u64;
            if let Some(error) = refusal.clone().filter(|_| edges > MAX_TRIAL_EDGES || self.room() == 0) {
                return Err(error);
            }
            self.afford([0])?;
            let node = self.diagram_node(term, &children, derivation.as_mut().map(|it| (it, i)));
            layers[i].insert(node.low, node);
        }
        let root = node_for(&layers[0], limit).expect("the root is made last");
        self.focused(|this| {
            derivation
                .and_then(|it| this.certify(|proof| it.focus_on_root(proof, condition, limit, root.high)));
            this.clause([!condition, root.lit])
        });
        Ok(())
    }

    /// For a certificate it gets the derivation, and the number of its layer.
    fn diagram_node(
        &mut self,
        term: &Steps,
        children: &[SumInterval],
        derivation: Option<(&mut DiagramProof, usize)>,
    ) -> SumInterval {
        let is_redundant = children.iter().all(|child| child.lit == children[0].lit);
        let lit = if is_redundant { children[0].lit } else { self.new_lit() };
        let (mut node, mut edges) = (SumInterval { low: -UNBOUNDED, high: UNBOUNDED, lit }, Vec::new());
        for (&(value, reached), child) in term.iter().zip(children) {
            (node.low, node.high) = (node.low.max(child.low + value), node.high.min(child.high + value));
            // If a smaller value leads to the same child, its clause covers this one.
            if child.lit != TRUE && edges.last().is_none_or(|&(_, last, _)| last != child.lit) {
                edges.push((reached, child.lit, child.high));
            }
        }
        if let Some((derivation, layer)) = derivation {
            self.certify(|proof| derivation.add_node(proof, layer, (lit, node.high), &edges));
        }
        self.by_definition(|this| {
            for &(reached, child, _) in edges.iter().filter(|_| !is_redundant) {
                this.clause([!lit, !reached, child]);
            }
        });
        node
    }
}

/// Each layer with its false and its true node. The last has no term, and no other nodes.
fn terminals(terms: &[Steps]) -> Vec<SumLayer> {
    let mut most: i128 = terms.iter().map(greatest).sum();
    let layer = |spent| {
        let never = SumInterval { low: -UNBOUNDED, high: -1, lit: FALSE };
        let always = SumInterval { low: most, high: UNBOUNDED, lit: TRUE };
        most -= spent;
        SumLayer::from([(never.low, never), (always.low, always)])
    };
    terms.iter().map(greatest).chain([0]).map(layer).collect()
}

/// A layer has no more nodes than there are assignments above it, assignments below it, or undecided values of r.
fn max_edges(terms: &[Steps], limit: i128) -> u64 {
    let multiply = |product: &mut u64, term: &Steps| {
        Some(std::mem::replace(product, product.saturating_mul(term.len() as u64)))
    };
    let below: Vec<u64> = terms.iter().rev().scan(1, multiply).collect();
    let (total, mut spent, mut edges) = (terms.iter().map(greatest).sum::<i128>(), 0, 0u64);
    for ((term, above), below) in
        terms.iter().zip(terms.iter().scan(1, multiply)).zip(below.into_iter().rev())
    {
        let undecided = limit.min(total - spent - 1) - (limit - spent).max(0) + 1;
        let width = above.min(below.saturating_mul(term.len() as u64));
        let width = undecided.clamp(0, width.into()) as u64;
        edges = edges.saturating_add(width.saturating_mul(term.len() as u64));
        spent += greatest(term);
    }
    edges
}
