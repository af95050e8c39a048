//! The solution checker: a plain reading of each definition, sharing no code with the solving side.

mod globals;
mod sequences;

use super::{Bound, Comparison, Conflict, Domains, Expr, IntVar, Model, Node, Rounding, Store};

impl Model {
    /// Says what is wrong with `values`, if they are no solution.
    pub(crate) fn check(&self, values: &[i64]) -> Result<(), String> {
        if let Some(var) = (0..self.domains.len()).find(|&var| !self.domains[var].contains(values[var])) {
            return Err(format!("variable {} is {}, outside {}", var + 1, values[var], self.domains[var]));
        }
        if let Some(place) = self.constraints.iter().position(|constraint| !holds(constraint, values)) {
            return Err(format!("constraint {} does not hold", place + 1));
        }
        if self.objective.as_ref().is_some_and(|objective| evaluate(&objective.expr, values).is_none()) {
            return Err("the objective is undefined".into());
        }
        let mut required = self.propagators.iter().filter(|propagator| !propagator.is_redundant);
        if required.any(|propagator| (propagator.make)().propagate(&mut Domains(&mut Fixed(values))).is_err())
        {
            return Err("a user's propagator fails on it".into());
        }
        Ok(())
    }
}

fn holds(expr: &Expr, values: &[i64]) -> bool {
    evaluate(expr, values).is_some_and(|value| value > 0)
}

/// `None` if the expression is undefined.
pub(crate) fn evaluate(expr: &Expr, values: &[i64]) -> Option<i128> {
    match expr {
        Expr::Const(value) => Some((*value).into()),
        Expr::Var(var) => values.get(*var as usize).map(|&value| value.into()),
        Expr::Node(_, extent) if extent.is_excessive() => None,
        Expr::Node(node, extent) => extent.descend(|| evaluate_node(node, values)),
    }
}

fn evaluate_node(node: &Node, values: &[i64]) -> Option<i128> {
    let int = |expr: &Expr| evaluate(expr, values);
    let ints = |exprs: &[Expr]| exprs.iter().map(int).collect::<Option<Vec<i128>>>();
    let truth = |verdict: Option<bool>| Some(verdict.unwrap_or(false).into());
    match node {
        Node::Sum(terms) => terms.iter().try_fold(0i128, |sum, (factor, term)| {
            sum.checked_add(int(term)?.checked_mul((*factor).into())?)
        }),
        Node::Product(left, right) => int(left)?.checked_mul(int(right)?),
        Node::Quotient(left, right, rounding) => divide(int(left)?, int(right)?, *rounding),
        Node::Remainder(left, right, rounding) => {
            let (left, right) = (int(left)?, int(right)?);
            Some(left - right * divide(left, right, *rounding)?)
        }
        Node::Power(base, exponent) => match (int(base)?, int(exponent)?) {
            (base @ -1..=1, exponent @ 1..) => Some(if exponent % 2 == 0 { base * base } else { base }),
            (base, exponent) => base.checked_pow(exponent.try_into().ok()?),
        },
        Node::Abs(inner) => int(inner)?.checked_abs(),
        Node::Min(parts) => ints(parts)?.into_iter().min(),
        Node::Max(parts) => ints(parts)?.into_iter().max(),
        Node::Element(array, index) => {
            array.iter().try_for_each(|entry| int(entry).map(drop))?;
            int(array.get(usize::try_from(int(index)?).ok()?)?)
        }
        Node::Provided(condition, value) => int(value).filter(|_| holds(condition, values)),
        Node::Not(inner) => truth(Some(!holds(inner, values))),
        Node::And(parts) => truth(Some(parts.iter().all(|part| holds(part, values)))),
        Node::Or(parts) => truth(Some(parts.iter().any(|part| holds(part, values)))),
        Node::Iff(left, right) => truth(Some(holds(left, values) == holds(right, values))),
        Node::Compare(left, comparison, right) => {
            truth(int(left).zip(int(right)).map(|(left, right)| match comparison {
                Comparison::Equal => left == right,
                Comparison::NotEqual => left != right,
                Comparison::Less => left < right,
                Comparison::AtMost => left <= right,
            }))
        }
        Node::In(inner, domain) => {
            truth(int(inner).and_then(|value| Some(domain.contains(value.try_into().ok()?))))
        }
        Node::Global(global, _) => {
            truth(global.try_map(&mut |term| int(term).ok_or(())).ok().map(|it| globals::holds(&it)))
        }
    }
}

fn divide(dividend: i128, divisor: i128, rounding: Rounding) -> Option<i128> {
    let truncated = dividend.checked_div(divisor)?;
    let was_rounded_up = truncated * divisor != dividend && (dividend < 0) != (divisor < 0);
    Some(truncated - i128::from(rounding == Rounding::Down && was_rounded_up))
}

/// A complete assignment, as a user's propagator sees it.
struct Fixed<'a>(&'a [i64]);

impl Store for Fixed<'_> {
    fn bounds(&self, var: IntVar) -> (i64, i64) {
        let value = self.0.get(var.0 as usize).copied().unwrap_or_default();
        (value, value)
    }

    fn infer(&mut self, inferred: Option<&[Bound]>, _because: &[Bound]) -> Result<(), Conflict> {
        let holds = |bound: &Bound| {
            let value = self.bounds(bound.var).0;
            if bound.is_upper { value <= bound.value } else { value >= bound.value }
        };
        if inferred.is_some_and(|bounds| bounds.iter().all(holds)) { Ok(()) } else { Err(Conflict(())) }
    }
}
