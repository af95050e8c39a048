//! What the encoder keeps of an integer variable: its domain, and the literals made for it so far.

use crate::{Domain, Lit};

/// Larger domains are encoded in binary.
pub(crate) const WIDEST_UNARY: u64 = 1 << 13;

pub(crate) struct Variable {
    pub domain: Domain,
    pub size: u64,
    /// With two values: whether it takes the greater.
    pub greater: Option<Lit>,
    /// Whether the sink keeps its bounds.
    pub is_native: bool,
    /// Each value with `x = value`, or nothing.
    pub direct: Box<[(i64, Lit)]>,
    /// Each value with `x ≥ value`, or nothing.
    pub order: Box<[(i64, Lit)]>,
    /// `x − min` in binary, least significant first, or nothing.
    pub bits: Box<[Lit]>,
}

impl Variable {
    pub fn new(domain: Domain) -> Variable {
        let (direct, order, bits) = Default::default();
        Variable { size: domain.size(), domain, greater: None, is_native: false, direct, order, bits }
    }

    pub fn is_wide(&self) -> bool {
        self.size > WIDEST_UNARY
    }

    pub fn has_bounds(&self) -> bool {
        self.is_native || !self.order.is_empty()
    }
}
