//! The lines of the two files. The statement is gathered in memory, and the proof is streamed.

use std::borrow::Cow;

use crate::proof::{Fault, Proof};
use crate::sum::{Id, Literal, Row, Sum, Var};

const BUFFER_BYTES: usize = 1 << 16;

/// The magnitude below which a sum may still be multiplied and added without an overflow.
const MAX_MAGNITUDE: f64 = (1u128 << 112) as f64;

impl Proof {
    pub(crate) fn word(&mut self, word: &str) {
        self.text.extend_from_slice(word.as_bytes());
    }

    /// Writes a number and a space.
    pub(crate) fn number(&mut self, number: impl Into<i128>) {
        let (number, mut digits) = (number.into(), itoa::Buffer::new());
        self.word(match i64::try_from(number) {
            Ok(small) => digits.format(small),
            Err(_) => digits.format(number),
        });
        self.text.push(b' ');
    }

    /// The statement's variables are `x1`, `x2` and so on, and the proof's own begin with `y`.
    pub(crate) fn variable(&mut self, var: Var) {
        let name = self.variables[var as usize].name;
        self.text.push(if self.stated.is_some_and(|stated| name > stated.1) { b'y' } else { b'x' });
        self.number(name);
    }

    pub(crate) fn literal(&mut self, literal: Literal) {
        self.text.extend(literal.is_negated().then_some(b'~'));
        self.variable(literal.var());
    }

    /// After the contradiction, whatever a derivation still writes is dropped.
    pub(crate) fn end_line(&mut self) {
        self.word(";\n");
        if self.contradiction.is_some() {
            self.text.truncate(self.line_start);
        } else if self.text.len() >= BUFFER_BYTES && self.stated.is_some() {
            self.flush();
        }
        self.line_start = self.text.len();
    }

    pub(crate) fn flush(&mut self) {
        let out = self.out.as_mut().filter(|_| self.fault.is_none());
        if let Some(Err(error)) = out.map(|out| out.write_all(&self.text)) {
            self.fail(Fault::Write(error));
        }
        self.text.clear();
    }

    /// Ends a line that gives the checker a new constraint.
    pub(crate) fn end_step(&mut self) -> Id {
        self.end_line();
        self.last_id += Id::from(self.contradiction.is_none());
        self.last_id
    }

    /// The sum in Booleans alone, normalised.
    pub(crate) fn expanded(&self, sum: &Sum) -> Sum {
        let length = |term: &(i128, Var)| self.integer(term.1).map_or(1, |integer| integer.bits.terms.len());
        let terms = Vec::with_capacity(sum.terms.iter().map(length).sum());
        let mut bits = Sum { terms, constant: sum.constant };
        for &(coefficient, var) in &sum.terms {
            match self.integer(var) {
                Some(integer) => bits.add_multiple(coefficient, &integer.bits),
                None => bits.terms.push((coefficient, var)),
            }
        }
        bits.normalized()
    }

    /// The least value that the bits can give to a sum. 0 after an overflow.
    pub(crate) fn floor(&mut self, sum: &Sum) -> i128 {
        let span = |var| self.integer(var).map_or((0, 1), |integer| integer.span);
        let size = |&(a, var): &(i128, Var)| a.abs() as f64 * span(var).0.abs().max(span(var).1) as f64;
        if sum.terms.iter().map(size).sum::<f64>() > MAX_MAGNITUDE {
            self.fail(Fault::Overflow);
            return 0;
        }
        let least = |&(a, var): &(i128, Var)| a * if a > 0 { span(var).0 } else { span(var).1 };
        sum.constant + sum.terms.iter().map(least).sum::<i128>()
    }

    /// Writes a sum of Booleans without its constant.
    pub(crate) fn terms(&mut self, bits: &Sum) {
        for &(coefficient, var) in &bits.terms {
            self.text.extend((coefficient >= 0).then_some(b'+'));
            self.number(coefficient);
            self.variable(var);
        }
    }

    pub(crate) fn inequality(&mut self, sum: &Sum) {
        let is_flat = sum.terms.iter().all(|term| self.integer(term.1).is_none())
            && sum.terms.is_sorted_by(|one, next| one.1 < next.1);
        let bits = if is_flat { Cow::Borrowed(sum) } else { Cow::Owned(self.expanded(sum)) };
        self.terms(&bits);
        if bits.terms.is_empty() && self.stated.is_none() {
            // Most readers of OPB want a term in every constraint.
            self.names = self.names.max(1);
            self.word("+0 x1 ");
        }
        self.word(">= ");
        self.number(-bits.constant);
    }

    /// A row that a new literal satisfies by being false: a line of the statement, or else a redundant one.
    pub(crate) fn write_definition(&mut self, literal: Literal, sum: &Sum) -> Id {
        if self.stated.is_none() {
            self.inequality(sum);
        } else {
            self.word("red ");
            self.inequality(sum);
            self.word(": ");
            self.variable(literal.var());
            self.word(if literal.is_negated() { "1" } else { "0" });
        }
        self.end_step()
    }

    /// A clause that follows by unit propagation on the hints, in their order. It has no variable twice.
    pub(crate) fn write_clause(&mut self, clause: &[Literal], hints: &[Id]) -> Id {
        self.word("rup ");
        for &literal in clause {
            self.word("1 ");
            self.literal(literal);
        }
        self.end_with_hints(hints)
    }

    pub(crate) fn end_with_hints(&mut self, hints: &[Id]) -> Id {
        self.word(">= 1 : ~ ");
        hints.iter().filter(|&&hint| hint != 0).for_each(|&hint| self.number(hint));
        self.end_step()
    }

    /// Adds up multiples of constraints, and divides the result.
    pub(crate) fn write_sum(&mut self, parts: &[(i128, Id)], divisor: i128) -> Id {
        let mut parts = parts.iter().filter(|part| part.0 != 0 && part.1 != 0).peekable();
        let Some(&(factor, first)) = parts.next() else { return 0 };
        if (factor, divisor) == (1, 1) && parts.peek().is_none() {
            return first;
        }
        self.word("pol ");
        self.multiple(factor, first);
        for &(factor, id) in parts {
            self.multiple(factor, id);
            self.word("+ ");
        }
        if divisor > 1 {
            self.number(divisor);
            self.word("d");
        }
        self.end_step()
    }

    fn multiple(&mut self, factor: i128, id: Id) {
        self.number(id);
        if factor > 1 {
            self.number(factor);
            self.word("* ");
        }
    }

    /// A row that every assignment satisfies.
    pub(crate) fn write_trivial(&mut self, sum: Sum) -> Row {
        self.word("rup ");
        self.inequality(&sum);
        self.word(": ~");
        Row::new(self.end_step(), sum)
    }
}
