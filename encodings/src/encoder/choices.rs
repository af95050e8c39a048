//! The encodings of the parts that other encodings are built of, and a record of the encodings that were used.

use crate::{AtMostKEncoding, AtMostOneEncoding, Encoder, IntegerEncoding, LinearEncoding, Sink};

/// What `Auto` stands for. These choices reach into the encodings of other constraints.
#[derive(Clone, Copy, Default)]
pub(crate) struct Choices {
    pub at_most_one: AtMostOneEncoding,
    pub at_most_k: AtMostKEncoding,
    pub linear: LinearEncoding,
    pub integer: IntegerEncoding,
}

/// An encoding that an [`Encoder`] has used, under the names of hallset's `--encoding KIND=NAME`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct EncodingUse {
    /// What was encoded, such as `at-most-one`.
    pub kind: &'static str,
    /// The encoding, such as `product`. It is `lazy` if the sink took the constraint whole.
    pub name: &'static str,
    /// How often it was used.
    pub count: usize,
}

impl<S: Sink> Encoder<S> {
    /// Sets the encoding of every at-most-one from now on, also in domains, sums and other encodings.
    #[must_use]
    pub fn with_at_most_one(mut self, encoding: AtMostOneEncoding) -> Encoder<S> {
        self.choices.at_most_one = encoding;
        self
    }

    /// Sets the encoding of every sum that counts literals from now on, also in other encodings. For those
    /// sums it prevails over a [`LinearEncoding`].
    #[must_use]
    pub fn with_at_most_k(mut self, encoding: AtMostKEncoding) -> Encoder<S> {
        self.choices.at_most_k = encoding;
        self
    }

    /// Sets what [`LinearEncoding::Auto`] means for sums of three or more terms, also in other encodings.
    #[must_use]
    pub fn with_linear(mut self, encoding: LinearEncoding) -> Encoder<S> {
        self.choices.linear = encoding;
        self
    }

    /// Sets the literals that stand for each integer that is made from now on.
    #[must_use]
    pub fn with_integers(mut self, encoding: IntegerEncoding) -> Encoder<S> {
        self.choices.integer = encoding;
        self
    }

    /// What was used so far wherever there was a choice, in the order of first use.
    #[doc(hidden)]
    pub fn encodings_used(&self) -> &[EncodingUse] {
        &self.used
    }

    pub(crate) fn note(&mut self, kind: &'static str, name: &'static str) {
        match self.used.iter_mut().find(|used| used.name == name && used.kind == kind) {
            Some(used) => used.count += 1,
            None => self.used.push(EncodingUse { kind, name, count: 1 }),
        }
    }
}
