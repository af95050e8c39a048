//! The traits that `Expr` would derive, were it not for the stack that a deep expression needs.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Expr, Node};

impl Drop for Expr {
    #[inline]
    fn drop(&mut self) {
        if let Expr::Node(node, extent) = self
            && !extent.is_shallow()
            && let Some(node) = Arc::get_mut(node)
        {
            extent.descend(|| *node = Node::EMPTY);
        }
    }
}

impl PartialEq for Expr {
    #[inline]
    fn eq(&self, other: &Expr) -> bool {
        match (self, other) {
            (Expr::Const(one), Expr::Const(other)) => one == other,
            (Expr::Var(one), Expr::Var(other)) => one == other,
            (Expr::Node(one, extent), Expr::Node(other, its)) => {
                extent == its && extent.descend(|| one == other)
            }
            _ => false,
        }
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::mem::discriminant(self).hash(state);
        match self {
            Expr::Const(value) => value.hash(state),
            Expr::Var(var) => var.hash(state),
            Expr::Node(node, extent) => extent.descend(|| node.hash(state)),
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Expr::Const(value) => write!(out, "{value}"),
            Expr::Var(var) => write!(out, "x{var}"),
            Expr::Node(_, extent) if extent.is_excessive() => out.write_str("PastTheLimits"),
            Expr::Node(node, extent) => extent.descend(|| node.fmt(out)),
        }
    }
}
