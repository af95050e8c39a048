//! A sum as steps that literals climb, which is how the decision diagram and the watchdog read it.

use certificate::Term;
use rustsat::types::Lit;

use crate::{Encoder, Error, Int, Meanings, Sink, TRUE};

/// A term that starts at zero: its values in ascending order, each with the literal for "at least this".
pub(super) type Steps = Vec<(i128, Lit)>;

impl<S: Sink> Encoder<S> {
    /// `Σ terms ≤ limit` with every term made to start at zero. An integer in binary, or one with more than
    /// `max_values`, gives a term for each bit. Each comes with what it means in a certificate.
    pub(super) fn as_steps(
        &mut self,
        terms: &[(i128, Int)],
        mut limit: i128,
        max_values: u64,
    ) -> Result<(Vec<(Steps, Term)>, i128), Error> {
        let mut all = Vec::new();
        for &(coefficient, x) in terms {
            if self.is_binary(x) || self.domain_size(x) > max_values {
                let form = self.binary_form(x);
                limit -= coefficient * form.constant;
                for (weight, bit) in form.terms.into_iter().map(|(weight, bit)| (coefficient * weight, bit)) {
                    limit -= weight.min(0);
                    let bit = if weight > 0 { bit } else { !bit };
                    let meaning = self.certify(|proof| Term::from(proof.lit(bit)).affine(weight.abs(), 0));
                    all.push((vec![(0, TRUE), (weight.abs(), bit)], meaning.unwrap_or_default()));
                }
                continue;
            }
            self.afford([self.domain_size(x)])?;
            let (weight, x) = (coefficient.abs(), if coefficient > 0 { x } else { -x });
            let (least, values) = (self.min(x), self.domain_values(x));
            limit -= weight * i128::from(least);
            let meaning = self.certify(|proof| proof.int(x).affine(weight, -weight * i128::from(least)));
            let step = |value: i64| (weight * i128::from(value - least), self.at_least(x, value));
            all.push((values.into_iter().map(step).collect(), meaning.unwrap_or_default()));
        }
        Ok((all, limit))
    }
}
