//! Regular, on the automaton unrolled into layers (Pesant), trimmed and with equal nodes merged.
//!
//! Every node, edge and value needs a support (Quimper and Walsh). Domain consistent on distinct
//! variables, in O(n·t) clauses for t transitions.

use std::collections::{BTreeMap, BTreeSet};

use certificate::Row;
use rustsat::types::Lit;

use super::proof::{LayerNode, LayerProof, NodeOf, confine_to, exclude_dead_states};
use crate::Meanings;
use crate::{Domain, Encoder, Error, FALSE, Int, Sink, TRUE};

/// A finite automaton over integers. It need not be deterministic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Automaton {
    start: usize,
    transitions: Vec<(usize, i64, usize)>,
    accepting: Vec<usize>,
}

impl Automaton {
    /// Each transition is `(from, symbol, to)`. The states are any numbers.
    pub fn new(
        start: usize,
        transitions: impl IntoIterator<Item = (usize, i64, usize)>,
        accepting: impl IntoIterator<Item = usize>,
    ) -> Automaton {
        let transitions = transitions.into_iter().collect::<BTreeSet<_>>().into_iter().collect();
        Automaton {
            start,
            transitions,
            accepting: accepting.into_iter().collect::<BTreeSet<_>>().into_iter().collect(),
        }
    }

    /// The state that it starts in.
    pub fn start(&self) -> usize {
        self.start
    }

    /// Whether a word may end in this state.
    pub fn is_accepting(&self, state: usize) -> bool {
        self.accepting.binary_search(&state).is_ok()
    }

    /// The symbols that lead out of a state, in ascending order, with where they lead.
    pub fn moves(&self, state: usize) -> impl Iterator<Item = (i64, usize)> + '_ {
        let first = self.transitions.partition_point(|it| it.0 < state);
        self.transitions[first..].iter().take_while(move |it| it.0 == state).map(|it| (it.1, it.2))
    }
}

impl<S: Sink> Encoder<S> {
    /// The automaton accepts `xs`.
    pub fn regular(&mut self, xs: &[Int], automaton: &Automaton) -> Result<(), Error> {
        let mut states = Vec::new();
        let Some(layers) = self.unroll(xs, automaton, &mut states)? else {
            self.clause([]);
            return Ok(());
        };
        if self.accepts_every_word(xs, &layers) {
            return Ok(());
        }
        let mut nodes = vec![TRUE];
        for (place, (&x, layer)) in xs.iter().zip(&layers).enumerate() {
            let width = layers.get(place + 1).map_or(1, Vec::len);
            self.afford([layer.iter().map(Vec::len).sum::<usize>() as u64])?;
            let derived = self.certify(|proof| {
                let node_of = [0, 1].map(|next| &states[xs.len() - place - next]);
                LayerProof::new(proof, place, x, layer, node_of)
            });
            let meaning = |node: usize| derived.as_ref().expect("it is certified").children[node];
            let children = match width {
                1 => vec![TRUE],
                _ => (0..width).map(|node| self.new_lit_for(|_| meaning(node))).collect(),
            };
            self.connect(x, layer, [&nodes, &children], derived.as_ref())?;
            nodes = children;
        }
        Ok(())
    }

    /// The nodes on a path from the start to the end. `None` if there is no such path. For a certificate,
    /// `states` gets the states of each layer's nodes, from the last layer back.
    fn unroll(
        &self,
        xs: &[Int],
        automaton: &Automaton,
        states: &mut Vec<NodeOf>,
    ) -> Result<Option<Vec<Vec<LayerNode>>>, Error> {
        let moves = |x: Int, state: usize| automaton.moves(state).filter(move |it| self.contains(x, it.0));
        let (mut reached, mut edges) = (vec![vec![automaton.start]], 0);
        for (place, &x) in xs.iter().enumerate() {
            let mut next: Vec<usize> =
                reached[place].iter().flat_map(|&it| moves(x, it)).map(|it| it.1).collect();
            next.sort_unstable();
            next.dedup();
            edges += next.len() as u64;
            self.afford([edges, 2])?;
            reached.push(next);
        }
        let accepted = reached[xs.len()].iter().filter(|&&state| automaton.is_accepting(state));
        let mut node_of: BTreeMap<usize, usize> = accepted.map(|&state| (state, 0)).collect();
        let mut layers = vec![Vec::new(); xs.len()];
        let mut note = |place: usize, node_of: &NodeOf| {
            self.certify(|proof| {
                exclude_dead_states(proof, place, xs.get(place).copied(), node_of);
                states.push(node_of.clone())
            })
        };
        note(xs.len(), &node_of);
        for (place, &x) in xs.iter().enumerate().rev() {
            let (mut numbers, child_of) = (BTreeMap::new(), std::mem::take(&mut node_of));
            for &state in &reached[place] {
                let mut node: LayerNode =
                    moves(x, state).filter_map(|it| Some((*child_of.get(&it.1)?, it.0))).collect();
                node.sort_unstable();
                node.dedup();
                if !node.is_empty() {
                    let next = numbers.len();
                    node_of.insert(state, *numbers.entry(node).or_insert(next));
                }
            }
            note(place, &node_of);
            layers[place].resize(numbers.len(), Vec::new());
            numbers.into_iter().for_each(|(node, number)| layers[place][number] = node);
        }
        Ok((!node_of.is_empty()).then_some(layers))
    }

    /// A node accepts whatever follows if every value leads to a child that does.
    fn accepts_every_word(&self, xs: &[Int], layers: &[Vec<LayerNode>]) -> bool {
        let accepts_all = xs.iter().zip(layers).rev().fold(vec![true], |children, (&x, layer)| {
            let symbols =
                |node: &LayerNode| node.iter().filter(|it| children[it.0]).map(|it| it.1).collect::<Domain>();
            layer.iter().map(|node| symbols(node).size() == self.domain_size(x)).collect()
        });
        accepts_all[0]
    }

    /// An edge that is the only way out of its node, or into its child, shares the literal of that node or
    /// child.
    fn connect(
        &mut self,
        x: Int,
        layer: &[LayerNode],
        [nodes, children]: [&[Lit]; 2],
        derived: Option<&LayerProof>,
    ) -> Result<(), Error> {
        let values = self.value_literals(x)?;
        let same_child = |one: &(usize, i64), other: &(usize, i64)| one.0 == other.0;
        let mut parents = vec![0; children.len()];
        layer.iter().flat_map(|node| node.chunk_by(same_child)).for_each(|edge| parents[edge[0].0] += 1);
        let mut ways_in: Vec<Vec<Lit>> = children.iter().map(|&child| vec![!child]).collect();
        let mut supports: Vec<Vec<Lit>> = values.iter().map(|value| vec![!value.1]).collect();
        let mut edges = 0..;
        for (parent, (node, &is_visited)) in layer.iter().zip(nodes).enumerate() {
            let mut ways_out = vec![!is_visited];
            for (edge, number) in node.chunk_by(same_child).zip(&mut edges) {
                let child = edge[0].0;
                let is_taken = match (edge.len() == node.len(), parents[child] == 1) {
                    (true, _) => is_visited,
                    (_, true) => children[child],
                    _ => self.new_lit_for(|proof| {
                        let ends = proof.lits(&[is_visited, children[child]]);
                        proof.and(ends)
                    }),
                };
                let ends = [is_visited, children[child]].into_iter().filter(|&end| end != is_taken);
                let places = edge.iter().map(|&(_, symbol)| values.partition_point(|value| value.0 < symbol));
                let is_wild = if edge.len() == values.len() { TRUE } else { FALSE };
                let rows = derived.into_iter().flat_map(|it| {
                    let shared =
                        if edge.len() == node.len() { &it.ways_out[parent] } else { &it.ways_in[child] };
                    [&it.reads[number]]
                        .into_iter()
                        .chain((edge.len() == node.len() || parents[child] == 1).then_some(shared))
                });
                self.by_rows(rows, |this| {
                    ends.for_each(|end| this.clause([!is_taken, end]));
                    this.clause(places.clone().map(|place| values[place].1).chain([!is_taken, is_wild]));
                });
                places.for_each(|place| supports[place].push(is_taken));
                ways_in[child].push(is_taken);
                ways_out.push(is_taken);
            }
            self.by_rows(derived.map(|it| &it.ways_out[parent]), |this| this.require_support(ways_out));
        }
        for (child, clause) in ways_in.into_iter().enumerate() {
            self.by_rows(derived.map(|it| &it.ways_in[child]), |this| this.require_support(clause));
        }
        let rows = derived.into_iter().flat_map(|it| it.reads.iter().chain([&it.some_edge]));
        self.by_rows(rows, |this| supports.into_iter().for_each(|clause| this.require_support(clause)));
        Ok(())
    }

    /// For clauses that follow from these rows and the meanings of their literals.
    fn by_rows<'a>(&mut self, rows: impl IntoIterator<Item = &'a Row>, encode: impl FnOnce(&mut Self)) {
        self.focused(|this| {
            this.certify(|proof| confine_to(proof, rows));
            encode(this)
        })
    }

    /// A literal that is its own only support needs no clause.
    fn require_support(&mut self, clause: Vec<Lit>) {
        if clause.get(1) != Some(&!clause[0]) {
            self.clause(clause);
        }
    }
}
