//! Rebuilding the children of a node.

use crate::model::{Expr, Node};

pub(super) fn map_children(node: &Node, mut map: impl FnMut(&Expr) -> Expr) -> Node {
    use Node::*;
    match node {
        Sum(terms) => Sum(terms.iter().map(|(factor, term)| (*factor, map(term))).collect()),
        Product(a, b) => Product(map(a), map(b)),
        Quotient(a, b, rounding) => Quotient(map(a), map(b), *rounding),
        Remainder(a, b, rounding) => Remainder(map(a), map(b), *rounding),
        Power(a, b) => Power(map(a), map(b)),
        Abs(inner) => Abs(map(inner)),
        Min(parts) => Min(parts.iter().map(map).collect()),
        Max(parts) => Max(parts.iter().map(map).collect()),
        Element(array, index) if array.iter().all(|entry| entry.node().is_none()) => {
            Element(array.clone(), map(index))
        }
        Element(array, index) => Element(array.iter().map(&mut map).collect(), map(index)),
        Provided(a, b) => Provided(map(a), map(b)),
        Not(inner) => Not(map(inner)),
        And(parts) => And(parts.iter().map(map).collect()),
        Or(parts) => Or(parts.iter().map(map).collect()),
        Iff(a, b) => Iff(map(a), map(b)),
        Compare(a, comparison, b) => Compare(map(a), *comparison, map(b)),
        In(inner, set) => In(map(inner), set.clone()),
        Global(global, encoding) => Global(Box::new(global.map(map)), *encoding),
    }
}
