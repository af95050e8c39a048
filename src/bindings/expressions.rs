//! Looking into an expression: whether it is well formed, its value, and how Python would write it.

use std::fmt::{self, Write};

use crate::model::{Comparison, Expr, Node, Rounding, evaluate};
use crate::{BoolExpr, IntExpr, Solution};

/// Past this many bytes a text is cut short. Each level adds some, so this bounds the recursion too.
const MAX_TEXT_BYTES: usize = 200;

/// False for a global constraint whose lists do not match in length. Such a one cannot be evaluated.
pub fn is_well_formed(constraint: &BoolExpr) -> bool {
    !matches!(constraint.0.node(), Some(Node::Global(global, _)) if !global.is_well_formed())
}

/// Like [`Solution::evaluate`], within 128 bits.
pub fn value(expr: &IntExpr, solution: &Solution) -> Option<i128> {
    evaluate(&expr.0, &solution.values)
}

/// The variables are called `v0`, `v1` and so on, in the order in which they were made.
pub fn to_text(expr: &IntExpr) -> String {
    let mut text = ShortText(String::new());
    if text.bare(&expr.0).is_err() {
        text.0.push('…');
    }
    text.0
}

/// It refuses more once it is full.
struct ShortText(String);

impl Write for ShortText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = MAX_TEXT_BYTES.saturating_sub(self.0.len());
        self.0 += &text[..text.floor_char_boundary(room)];
        if text.len() > room { Err(fmt::Error) } else { Ok(()) }
    }
}

impl ShortText {
    fn bare(&mut self, expr: &Expr) -> fmt::Result {
        let node = match expr {
            Expr::Const(value) => return write!(self, "{value}"),
            Expr::Var(var) => return write!(self, "v{var}"),
            Expr::Node(node, _) => node,
        };
        match &**node {
            Node::Sum(terms) if terms.is_empty() => self.write_str("0"),
            Node::Sum(terms) => terms.iter().enumerate().try_for_each(|(place, (factor, term))| {
                self.write_str(match (place, *factor < 0) {
                    (0, false) => "",
                    (0, true) => "-",
                    (_, false) => " + ",
                    (_, true) => " - ",
                })?;
                if factor.unsigned_abs() != 1 {
                    write!(self, "{} * ", factor.unsigned_abs())?;
                }
                self.operand(term)
            }),
            Node::Product(left, right) => self.infix([left, right], " * "),
            Node::Quotient(left, right, Rounding::Down) => self.infix([left, right], " // "),
            Node::Remainder(left, right, Rounding::Down) => self.infix([left, right], " % "),
            Node::Power(left, right) => self.infix([left, right], " ** "),
            Node::Iff(left, right) => self.infix([left, right], " == "),
            Node::And(parts) if parts.len() > 1 => self.infix(parts, " & "),
            Node::Or(parts) if parts.len() > 1 => self.infix(parts, " | "),
            Node::Not(inner) => self.write_str("~").and_then(|()| self.operand(inner)),
            Node::In(inner, values) => self.operand(inner).and_then(|()| write!(self, " in {values}")),
            Node::Compare(left, comparison, right) => self.infix(
                [left, right],
                match comparison {
                    Comparison::Equal => " == ",
                    Comparison::NotEqual => " != ",
                    Comparison::Less => " < ",
                    Comparison::AtMost => " <= ",
                },
            ),
            Node::Quotient(..) => self.function("div_trunc", node),
            Node::Remainder(..) => self.function("mod_trunc", node),
            Node::And(_) => self.function("all", node),
            Node::Or(_) => self.function("any", node),
            Node::Abs(_) => self.function("abs", node),
            Node::Min(_) => self.function("min", node),
            Node::Max(_) => self.function("max", node),
            Node::Element(..) => self.function("element", node),
            Node::Provided(..) => self.function("provided", node),
            Node::Global(global, _) => self.function(global.name(), node),
        }
    }

    fn operand(&mut self, expr: &Expr) -> fmt::Result {
        if expr.node().is_none() {
            return self.bare(expr);
        }
        self.write_str("(")?;
        self.bare(expr)?;
        self.write_str(")")
    }

    fn infix<'a>(&mut self, parts: impl IntoIterator<Item = &'a Expr>, operator: &str) -> fmt::Result {
        parts.into_iter().enumerate().try_for_each(|(place, part)| {
            self.write_str(if place == 0 { "" } else { operator })?;
            self.operand(part)
        })
    }

    fn function(&mut self, name: &str, node: &Node) -> fmt::Result {
        let (mut written, mut separator) = (write!(self, "{name}("), "");
        node.for_each_child(|child| {
            written = written
                .and_then(|()| self.write_str(std::mem::replace(&mut separator, ", ")))
                .and_then(|()| self.bare(child));
        });
        written.and_then(|()| self.write_str(")"))
    }
}
