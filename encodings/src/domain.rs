//! Finite sets of integers, as sorted ranges.

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// The values that an integer may take. Cloning is cheap.
///
/// ```
/// # use hallset_encodings::Domain;
/// let domain = Domain::from(1..=5).without(3);
/// assert_eq!(domain, Domain::from([1, 2, 4, 5]));
/// assert_eq!(domain.to_string(), "{1..2, 4..5}");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Domain {
    /// The least and the greatest value; `(1, 0)` if there is none.
    hull: (i64, i64),
    /// The maximal ranges, if there is more than one.
    pieces: Option<Arc<[(i64, i64)]>>,
}

impl Domain {
    /// The greatest magnitude of a variable's value, 2⁶² − 1: any two values have a sum and a difference.
    pub const LIMIT: i64 = (1 << 62) - 1;

    /// The union of any ranges.
    pub fn from_ranges(ranges: impl IntoIterator<Item = RangeInclusive<i64>>) -> Domain {
        let mut pieces: Vec<_> =
            ranges.into_iter().filter(|it| !it.is_empty()).map(|it| it.into_inner()).collect();
        pieces.sort_unstable();
        pieces.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        match pieces[..] {
            [] => Domain { hull: (1, 0), pieces: None },
            [hull] => Domain { hull, pieces: None },
            [first, .., last] => Domain { hull: (first.0, last.1), pieces: Some(pieces.into()) },
        }
    }

    fn pieces(&self) -> &[(i64, i64)] {
        match &self.pieces {
            Some(pieces) => pieces,
            None if self.is_empty() => &[],
            None => std::slice::from_ref(&self.hull),
        }
    }

    /// Whether it has no value.
    pub fn is_empty(&self) -> bool {
        self.hull.0 > self.hull.1
    }

    /// The least value. In an empty domain it is above [`Domain::max`].
    pub fn min(&self) -> i64 {
        self.hull.0
    }

    /// The greatest value.
    pub fn max(&self) -> i64 {
        self.hull.1
    }

    /// The number of values, or `u64::MAX` if there are more.
    pub fn size(&self) -> u64 {
        self.pieces()
            .iter()
            .fold(0, |size, &(min, max)| size.saturating_add(max.abs_diff(min)).saturating_add(1))
    }

    /// Whether it has this value.
    pub fn contains(&self, value: i64) -> bool {
        self.first_from(value) == Some(value)
    }

    /// The least value that is at least `bound`.
    pub fn first_from(&self, bound: i64) -> Option<i64> {
        let pieces = self.pieces();
        pieces.get(pieces.partition_point(|&(_, max)| max < bound)).map(|&(min, _)| min.max(bound))
    }

    /// The maximal ranges, in ascending order.
    pub fn ranges(&self) -> impl DoubleEndedIterator<Item = RangeInclusive<i64>> + Clone + '_ {
        self.pieces().iter().map(|&(min, max)| min..=max)
    }

    /// The values, in ascending order.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = i64> + Clone + '_ {
        self.ranges().flatten()
    }

    /// The values of either domain.
    pub fn union(&self, other: &Domain) -> Domain {
        Domain::from_ranges(self.ranges().chain(other.ranges()))
    }

    /// The values of both domains.
    pub fn intersection(&self, other: &Domain) -> Domain {
        Domain::from_ranges(self.pieces().iter().flat_map(|&(min, max)| {
            let reaching = &other.pieces()[other.pieces().partition_point(|piece| piece.1 < min)..];
            reaching
                .iter()
                .take_while(move |piece| piece.0 <= max)
                .map(move |piece| piece.0.max(min)..=piece.1.min(max))
        }))
    }

    /// The values that `other` lacks.
    pub fn difference(&self, other: &Domain) -> Domain {
        let starts =
            std::iter::once(Some(i64::MIN)).chain(other.pieces().iter().map(|piece| piece.1.checked_add(1)));
        let ends = other.pieces().iter().map(|piece| piece.0.checked_sub(1)).chain([Some(i64::MAX)]);
        self.intersection(&Domain::from_ranges(
            starts.zip(ends).filter_map(|(start, end)| Some(start?..=end?)),
        ))
    }

    /// All its values but one.
    pub fn without(&self, value: i64) -> Domain {
        self.difference(&Domain::from(value..=value))
    }
}

impl From<RangeInclusive<i64>> for Domain {
    fn from(range: RangeInclusive<i64>) -> Domain {
        Domain { hull: if range.is_empty() { (1, 0) } else { range.into_inner() }, pieces: None }
    }
}

impl From<Range<i64>> for Domain {
    fn from(range: Range<i64>) -> Domain {
        Domain::from_ranges(range.end.checked_sub(1).map(|last| range.start..=last))
    }
}

impl<const N: usize> From<[i64; N]> for Domain {
    fn from(values: [i64; N]) -> Domain {
        values.into_iter().collect()
    }
}

impl From<&[i64]> for Domain {
    fn from(values: &[i64]) -> Domain {
        values.iter().copied().collect()
    }
}

impl From<Vec<i64>> for Domain {
    fn from(values: Vec<i64>) -> Domain {
        values.into_iter().collect()
    }
}

impl FromIterator<i64> for Domain {
    fn from_iter<I: IntoIterator<Item = i64>>(values: I) -> Domain {
        Domain::from_ranges(values.into_iter().map(|value| value..=value))
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let show =
            |&(min, max): &(i64, i64)| if min == max { min.to_string() } else { format!("{min}..{max}") };
        write!(formatter, "{{{}}}", self.pieces().iter().map(show).collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

#[test]
fn set_operations_agree_with_bit_masks() {
    let domain = |mask: u32| (0..6).filter(|bit| mask >> bit & 1 == 1).map(|bit| bit - 3).collect::<Domain>();
    for (a, b) in (0..64).flat_map(|a| (0..64).map(move |b| (a, b))) {
        assert_eq!(domain(a).union(&domain(b)), domain(a | b));
        assert_eq!(domain(a).intersection(&domain(b)), domain(a & b));
        assert_eq!(domain(a).difference(&domain(b)), domain(a & !b));
        assert_eq!(domain(a).size(), u64::from(a.count_ones()));
    }
    assert!(Domain::from(0..=1).difference(&Domain::from(i64::MIN..=i64::MAX)).is_empty());
}
