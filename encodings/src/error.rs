//! What can go wrong in an encoding.

/// Why a constraint was not encoded. The sink may hold a part of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The encoding would take the formula past the encoder's limit.
    #[error("it would take about {predicted} more clauses, and the limit is {limit} in all")]
    #[non_exhaustive]
    TooLarge {
        /// The size that was predicted.
        predicted: u128,
        /// The limit on the whole formula.
        limit: u64,
    },
    /// A value would be beyond [`Domain::LIMIT`](crate::Domain::LIMIT), or a sum beyond 126 bits.
    #[error("its numbers are too large")]
    Overflow,
    /// Lists that must have the same length do not.
    #[error("its lists do not match in length")]
    Shape,
    /// See [`Encoder::interrupt_when`](crate::Encoder::interrupt_when).
    #[error("the encoding was interrupted")]
    Interrupted,
}

pub(crate) type Encoded = Result<(), Error>;
