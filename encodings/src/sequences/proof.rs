//! The derivation of Regular. The statement has an integer for the state before each symbol, and after the last. A node
//! means that this integer is one of the node's states, and an edge that both its ends are visited.
//!
//! The statement leads only forwards. That a node has a way in is shown for a whole layer at once, by counting.

use std::collections::BTreeMap;

use certificate::{Literal, Proof, Row, Term};

use crate::{Int, Meanings};

/// For each state of a layer that leads to the end, its node.
pub(super) type NodeOf = BTreeMap<usize, usize>;

/// A node's edges, in order: each is a child in the next layer, and a symbol that leads to it.
pub(super) type LayerNode = Vec<(usize, i64)>;

/// The label that the statement has given to a state's transitions, and the literal which says that it is visited.
type StatedState = (i64, Literal);

fn state(proof: &Proof, place: usize) -> Term {
    // The statement stops early if it runs out of states.
    proof.auxiliaries().get(place).copied().unwrap_or_default()
}

/// The states of each node of a layer, and then those that have no node.
fn states_by_node(
    proof: &mut Proof,
    place: usize,
    node_of: &NodeOf,
) -> (Vec<Vec<StatedState>>, Vec<StatedState>) {
    let width = node_of.values().max().map_or(0, |last| last + 1);
    let (mut nodes, mut dead) = (vec![Vec::new(); width], Vec::new());
    for (label, (value, is_visited)) in ((place as i64) << 32..).zip(proof.values(state(proof, place))) {
        node_of.get(&(value as usize)).map_or(&mut dead, |&node| &mut nodes[node]).push((label, is_visited));
    }
    (nodes, dead)
}

/// Confines the prover to the transitions out of these states.
fn focus_on_transitions(proof: &mut Proof, place: usize, x: Int, states: &[StatedState]) {
    proof.confine();
    states.iter().for_each(|&(label, _)| proof.focus_on_labels(label..=label));
    proof.split_on(states.iter().map(|state| state.1));
    let terms = [proof.int(x), state(proof, place + 1)];
    proof.split_on(terms);
}

/// Derives that the states that have no node are not visited. Those of the next layer have been ruled out.
pub(super) fn exclude_dead_states(proof: &mut Proof, place: usize, x: Option<Int>, node_of: &NodeOf) {
    for dead in states_by_node(proof, place, node_of).1 {
        proof.focused(|proof| {
            x.into_iter().for_each(|x| focus_on_transitions(proof, place, x, &[dead]));
            proof.establish(!dead.1);
        });
    }
}

/// The clauses of one layer, as they would be if each edge had a literal of its own.
pub(super) struct LayerProof {
    /// What the nodes of the next layer mean.
    pub children: Vec<Literal>,
    /// For each edge, in order, that one of its symbols is read.
    pub reads: Vec<Row>,
    /// For each node that it has a way out, and for each child that it has a way in.
    pub ways_out: Vec<Row>,
    pub ways_in: Vec<Row>,
    /// That one of the edges is taken.
    pub some_edge: Row,
}

impl LayerProof {
    /// `node_of` is that of this layer and of the next.
    pub fn new(
        proof: &mut Proof,
        place: usize,
        x: Int,
        layer: &[LayerNode],
        node_of: [&NodeOf; 2],
    ) -> LayerProof {
        let [states, next_states] = [0, 1].map(|next| states_by_node(proof, place + next, node_of[next]).0);
        let [nodes, children] = [&states, &next_states].map(|layer| match &layer[..] {
            [_] => vec![Literal::TRUE],
            _ => layer.iter().map(|states| proof.or(states.iter().map(|state| state.1))).collect::<Vec<_>>(),
        });
        let (mut reads, mut ways_out, mut edges_into) =
            (Vec::new(), Vec::new(), vec![Vec::new(); children.len()]);
        for ((edges, states), node) in layer.iter().zip(&states).zip(nodes) {
            let focus = proof.saved_focus();
            focus_on_transitions(proof, place, x, states);
            let (x, mut way_out) = (proof.int(x), vec![!node]);
            for edge in edges.chunk_by(|one, other| one.0 == other.0) {
                let is_taken = proof.and([node, children[edge[0].0]]);
                let symbols = edge.iter().map(|&(_, symbol)| proof.equals(x, symbol));
                let read: Vec<Literal> = symbols.chain([!is_taken]).collect();
                reads.push(proof.clause(&read));
                way_out.push(is_taken);
                edges_into[edge[0].0].push(is_taken);
            }
            ways_out.push(proof.clause(&way_out));
            proof.restore_focus(focus);
        }
        let some_edge = from_rows(proof, &ways_out, |proof| proof.clause(&edges_into.concat()));
        let ways_in = match children[..] {
            [_] => vec![some_edge.clone()],
            _ => derive_ways_in(proof, &some_edge, &edges_into, &children, &next_states),
        };
        LayerProof { children, reads, ways_out, ways_in, some_edge }
    }
}

/// Confines the prover to these rows and the definitions.
pub(super) fn confine_to<'a>(proof: &mut Proof, rows: impl IntoIterator<Item = &'a Row>) {
    proof.confine();
    rows.into_iter().for_each(|row| proof.focus_on(row.clone()));
}

fn from_rows<'a>(
    proof: &mut Proof,
    rows: impl IntoIterator<Item = &'a Row>,
    derive: impl FnOnce(&mut Proof) -> Row,
) -> Row {
    proof.focused(|proof| {
        confine_to(proof, rows);
        derive(proof)
    })
}

/// At most one state is visited, some child is entered, and a child that is entered has a state that is visited. So no
/// child has a visited state without being entered.
fn derive_ways_in(
    proof: &mut Proof,
    some_edge: &Row,
    edges_into: &[Vec<Literal>],
    children: &[Literal],
    states: &[Vec<StatedState>],
) -> Vec<Row> {
    let entered: Vec<Literal> = edges_into.iter().map(|edges| proof.or(edges.iter().copied())).collect();
    let visited: Vec<Literal> = states.iter().flatten().map(|state| state.1).collect();
    let counts = [
        from_rows(proof, [some_edge], |proof| proof.at_least_one(&entered)),
        from_rows(proof, [], |proof| proof.at_most_one(&visited)),
    ];
    let surplus = |child: usize| {
        let clause: Vec<Literal> =
            states[child].iter().map(|state| state.1).chain([!entered[child]]).collect();
        from_rows(proof, [], |proof| proof.at_least_one(&clause))
    };
    let surpluses: Vec<Row> = (0..children.len()).map(surplus).collect();
    let (total, mut deficits) = (proof.add_up(counts), Vec::new());
    add_all_but_one(proof, total, &surpluses, &mut deficits);
    let way_in = |(child, deficit): (usize, &Row)| {
        from_rows(proof, [deficit], |proof| {
            proof.clause(&[&edges_into[child][..], &[!children[child]]].concat())
        })
    };
    deficits.iter().enumerate().map(way_in).collect()
}

/// For each of the rows, the sum of `base` and all the others. Halving makes that O(n log n).
fn add_all_but_one(proof: &mut Proof, base: Row, rows: &[Row], sums: &mut Vec<Row>) {
    if rows.len() == 1 {
        return sums.push(base);
    }
    let (left, right) = rows.split_at(rows.len() / 2);
    for (kept, added) in [(left, right), (right, left)] {
        let base = proof.add_up(added.iter().chain([&base]).cloned());
        add_all_but_one(proof, base, kept, sums);
    }
}
