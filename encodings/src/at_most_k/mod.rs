//! Sums that count true literals, against a constant or an integer.
//!
//! Each encoding here says only that enough true literals force something. "At least k" is "at most n − k" of
//! the negations, and an equation is both. The totalizer is that of `linear`, which shares its nodes between the two.

mod limits;
mod modulo_totalizer;
mod network;
mod proof;
mod sequential;

use rustsat::types::Lit;

use self::limits::{CountLimits, CountShape};
use crate::error::Encoded;
use crate::linear::SumBound;
use crate::{AtMostKEncoding, AtMostOneEncoding, Encoder, Error, Int, LinearEncoding, Relation, Sink};

impl<S: Sink> Encoder<S> {
    /// If `condition` is true, at most `k` of the literals are. One that is listed twice counts twice.
    pub fn at_most_k(
        &mut self,
        condition: Lit,
        lits: &[Lit],
        k: usize,
        encoding: AtMostKEncoding,
    ) -> Result<(), Error> {
        let terms: Vec<_> = lits.iter().map(|&lit| (1, self.indicator(lit))).collect();
        let choices = self.choices;
        if encoding != AtMostKEncoding::Auto {
            (self.choices.at_most_k, self.choices.at_most_one) = (encoding, AtMostOneEncoding::Auto);
        }
        let encoded =
            self.linear(condition, &terms, Relation::AtMost, k.min(lits.len()) as i64, LinearEncoding::Auto);
        self.choices = choices;
        encoded
    }

    /// Whether an [`AtMostKEncoding`] applies to a sum of these terms.
    #[doc(hidden)]
    pub fn is_count(&self, terms: &[(i64, Int)]) -> bool {
        let open = terms.iter().filter(|term| term.1.variable != 0);
        self.count_shape(&open.map(|&(coefficient, x)| (coefficient.into(), x)).collect::<Vec<_>>()).is_some()
    }

    pub(crate) fn count_shape(&self, terms: &[(i128, Int)]) -> Option<CountShape> {
        let step = |&(coefficient, x): &(i128, Int)| {
            (self.domain_size(x) == 2).then(|| coefficient.abs() * i128::from(self.max(x) - self.min(x)))
        };
        // At most one term is not counted, so one of the first two is.
        terms.iter().take(2).filter_map(step).find_map(|unit| {
            let mut others = (0..terms.len()).filter(|&place| step(&terms[place]) != Some(unit));
            let bound = others.next();
            let is_plain = |(coefficient, x): (i128, Int)| (coefficient * i128::from(x.scale)).abs() == unit;
            let fits = bound.is_none_or(|place| terms.len() > 2 && is_plain(terms[place]));
            (fits && others.next().is_none()).then_some(CountShape { unit, bound })
        })
    }

    /// Encodes the sum if a chosen encoding of at-most-one or at-most-k applies to it, and says whether one did.
    pub(crate) fn count_as_chosen(
        &mut self,
        condition: Lit,
        terms: &[(i128, Int)],
        target: SumBound,
        shape: CountShape,
    ) -> Result<bool, Error> {
        let (at_most_one, at_most_k) = (self.choices.at_most_one, self.choices.at_most_k);
        let may_be_group = at_most_one != AtMostOneEncoding::Auto && shape.bound.is_none();
        if at_most_k == AtMostKEncoding::Auto && !may_be_group {
            return Ok(false);
        }
        let halves: Vec<CountLimits> = target
            .halves(terms)
            .map(|(terms, limit)| self.count_limits(condition, &terms, limit, shape))
            .collect();
        let is_group = may_be_group && halves.iter().any(|half| half.constant() == Some(1));
        let (name, write): (_, fn(&mut Self, &CountLimits) -> Encoded) = match at_most_k {
            _ if is_group => (None, |encoder, half| {
                encoder.at_most_one_if(half.condition, &half.lits, AtMostOneEncoding::Auto)
            }),
            AtMostKEncoding::Auto => return Ok(false),
            AtMostKEncoding::Totalizer => {
                self.note("at-most-k", "totalizer");
                let is_done = matches!(&halves[..], [only] if self.count_without_counter(only));
                return Ok(is_done || self.sum_by_totalizer(condition, terms, target, u64::MAX)?);
            }
            AtMostKEncoding::Sequential => (Some("sequential"), Self::sequential_counter),
            AtMostKEncoding::ModuloTotalizer => (Some("modulo-totalizer"), Self::modulo_totalizer),
            AtMostKEncoding::Network => (Some("network"), Self::cardinality_network),
        };
        name.into_iter().for_each(|name| self.note("at-most-k", name));
        for half in &halves {
            if !self.count_without_counter(half) {
                self.focused(|this| write(this, half))?;
            }
        }
        Ok(true)
    }
}
