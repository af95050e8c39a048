//! The tree of tests whose leaves are the cubes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equals,
    AtLeast,
}

/// A comparison of a variable with a constant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Test {
    pub var: usize,
    pub relation: Relation,
    pub value: i64,
}

impl Test {
    pub fn holds(self, values: &[i64]) -> bool {
        match self.relation {
            Relation::Equals => values[self.var] == self.value,
            Relation::AtLeast => values[self.var] >= self.value,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    /// The subtree in which the test holds comes next, and then the one in which it fails.
    Fork(Test),
    Leaf {
        part: usize,
    },
}

/// A fork, and whether its test holds on the way down.
type Turn = (usize, bool);

/// Cubes are numbered by their leaves' order.
pub(crate) struct Tree {
    nodes: Vec<Node>,
    /// For each node, the turn that leads to it.
    turns: Vec<Option<Turn>>,
    /// For each cube, its node and its part.
    leaves: Vec<(usize, usize)>,
}

impl Tree {
    /// `None` unless the nodes are exactly one tree, in preorder.
    pub(super) fn new(nodes: Vec<Node>) -> Option<Tree> {
        let (mut open, mut turns, mut leaves) = (vec![None], Vec::new(), Vec::new());
        for (place, node) in nodes.iter().enumerate() {
            turns.push(open.pop()?);
            match *node {
                Node::Fork(_) => open.extend([Some((place, false)), Some((place, true))]),
                Node::Leaf { part } => leaves.push((place, part)),
            }
        }
        open.is_empty().then_some(Tree { nodes, turns, leaves })
    }

    pub(super) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn cube_count(&self) -> usize {
        self.leaves.len()
    }

    pub(super) fn part_of(&self, cube: usize) -> usize {
        self.leaves[cube].1
    }

    /// A cube's tests from the root down, each with whether it holds. `x ≠ 1` is left out beside `x = 2`.
    pub(super) fn conditions(&self, cube: usize) -> Vec<(Test, bool)> {
        let mut conditions: Vec<(Test, bool)> = Vec::new();
        let mut node = self.leaves[cube].0;
        while let Some((fork, holds)) = self.turns[node] {
            let Node::Fork(test) = self.nodes[fork] else { unreachable!("a leaf has no children") };
            let is_implied = conditions.last().is_some_and(|&(below, below_holds)| {
                (below.var, below.relation, below_holds) == (test.var, Relation::Equals, true)
                    && (test.relation, holds) == (Relation::Equals, false)
                    && below.value != test.value
            });
            conditions.extend((!is_implied).then_some((test, holds)));
            node = fork;
        }
        conditions.reverse();
        conditions
    }
}

#[test]
fn only_a_whole_tree_is_taken() {
    let (fork, leaf) =
        (Node::Fork(Test { var: 0, relation: Relation::Equals, value: 1 }), Node::Leaf { part: 0 });
    assert_eq!(Tree::new(vec![fork, fork, leaf, leaf, leaf]).map(|tree| tree.cube_count()), Some(3));
    for nodes in [vec![], vec![fork, leaf], vec![leaf, leaf], vec![fork, leaf, leaf, fork]] {
        assert!(Tree::new(nodes).is_none());
    }
}
