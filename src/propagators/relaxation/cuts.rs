//! Mixed-integer rounding cuts (Marchand and Wolsey) at the root, from tight rows and from rows of the
//! tableau, where they are Gomory's. The solution only guides; the rounding is in exact integers.

use super::program::Program;
use super::rows::{Row, add_up, whole_multipliers};
use crate::engine::Past;

const MOST_SOURCES: usize = 60;
const MOST_DIVISORS: usize = 5;
const MOST_CUTS: usize = 15;
const MOST_TERMS: usize = 150;
const LARGEST_COEFFICIENT: i64 = 1 << 22;
/// A rounded coefficient is a multiple of one part in so many.
const RESOLUTION: i128 = 120;
/// The least distance between a cut and the solution.
const LEAST_EFFICACY: f64 = 1e-3;

/// `coefficient · distance`, where the distance is a whole number from 0 to `range`.
struct Part<'a> {
    coefficient: i128,
    range: i128,
    /// In the solution.
    distance: f64,
    /// The distance is what the solution leaves of this row's limit.
    from: std::borrow::Cow<'a, Row>,
}

impl Program {
    /// Says whether it found any.
    pub fn add_cuts(&mut self, root: Past, sums: &mut [i64]) -> bool {
        let fraction = |column: usize| (self.values[column] - self.values[column].round()).abs();
        let mut fractional: Vec<usize> = (0..self.columns.len()).filter(|&it| fraction(it) > 0.01).collect();
        fractional.sort_by(|&one, &other| fraction(other).total_cmp(&fraction(one)));
        let basic = fractional.iter().filter_map(|&column| self.simplex.variables[column].position);
        let positions: Vec<u32> = basic.take(MOST_SOURCES).collect();
        let mut sources: Vec<_> = positions.iter().map(|&it| self.tableau_row(it as usize, 1.0)).collect();
        let tight = self.active.iter().enumerate().filter(|row| self.simplex.slack(row.0).position.is_none());
        sources.extend(
            tight.filter(|row| self.rows[*row.1].largest_coefficient() > 1).map(|row| vec![(1.0, *row.1)]),
        );
        let (mut cuts, mut work) = (Vec::new(), 0);
        for source in sources {
            let multiples: Vec<_> = source.iter().map(|&(factor, row)| (factor, &self.rows[row])).collect();
            work += 20 * multiples.iter().map(|multiple| multiple.1.terms.len()).sum::<usize>();
            let whole =
                if let [(_, row)] = multiples[..] { vec![(1, row)] } else { whole_multipliers(&multiples) };
            cuts.extend(self.best_rounding(&whole, root, sums));
        }
        self.simplex.count(work);
        cuts.sort_by(|one, other| other.0.total_cmp(&one.0));
        cuts.dedup_by(|one, other| (one.0 - other.0).abs() < 1e-9 && one.1.most == other.1.most);
        cuts.truncate(MOST_CUTS);
        let is_any = !cuts.is_empty();
        cuts.into_iter().for_each(|cut| self.add(cut.1));
        is_any
    }

    /// The cut from a sum of rows, with its efficacy.
    fn best_rounding(&self, multiples: &[(i64, &Row)], root: Past, sums: &mut [i64]) -> Option<(f64, Row)> {
        let (parts, total) = self.as_distances(multiples, root, sums);
        let mut inside: Vec<&Part> = parts.iter().filter(|part| part.distance > 0.01).collect();
        inside.sort_by(|one, other| {
            (other.coefficient.abs() as f64 * other.distance)
                .total_cmp(&(one.coefficient.abs() as f64 * one.distance))
        });
        let mut divisors: Vec<i128> = inside.iter().map(|part| part.coefficient.abs()).collect();
        divisors.dedup();
        divisors.retain(|&divisor| divisor > 1 && divisor >= inside[0].coefficient.abs() >> 10);
        let cuts = divisors.into_iter().take(MOST_DIVISORS).filter_map(|divisor| {
            let cut = rounded(&parts, total, divisor, sums)?;
            let length = cut.terms.iter().map(|term| (term.0 as f64).powi(2)).sum::<f64>().sqrt();
            Some((self.excess(&cut) / length, cut))
        });
        cuts.filter(|cut| cut.0 > LEAST_EFFICACY).max_by(|one, other| one.0.total_cmp(&other.0))
    }

    /// The sum of the rows as an equation over the distances of columns from their nearer bounds, and
    /// of rows from their limits.
    fn as_distances<'a>(
        &self,
        multiples: &[(i64, &'a Row)],
        root: Past,
        sums: &mut [i64],
    ) -> (Vec<Part<'a>>, i128) {
        let Row { terms, most: mut total, .. } = add_up(multiples.iter().copied(), sums);
        let mut parts = Vec::new();
        for (a, column) in terms {
            let ((min, max), value) = (self.columns[column].bounds(root), self.values[column]);
            let (sign, bound) = if value - min as f64 > max as f64 - value { (1, max) } else { (-1, min) };
            total -= i128::from(a) * i128::from(bound);
            let from = Row { terms: vec![(sign, column)], most: (sign * bound).into(), is_equation: false };
            parts.extend((min < max).then(|| Part {
                coefficient: (-sign * a).into(),
                range: (max - min).into(),
                distance: (value - bound as f64).abs(),
                from: std::borrow::Cow::Owned(from),
            }));
        }
        parts.extend(multiples.iter().filter(|multiple| !multiple.1.is_equation).map(|&(factor, row)| {
            Part {
                coefficient: factor.into(),
                range: (row.most - row.least_sum(&self.columns, root)).max(0),
                distance: 0.0,
                from: std::borrow::Cow::Borrowed(row),
            }
        }));
        (parts, total)
    }
}

/// Divides `Σ parts ≤ total` by the divisor and rounds.
fn rounded(parts: &[Part], mut total: i128, divisor: i128, sums: &mut [i64]) -> Option<Row> {
    // A coefficient that rounding errors have left just short of a multiple is raised to it.
    let mut raise = |part: &Part| {
        let gap = (-part.coefficient).rem_euclid(divisor);
        let gap = if gap.saturating_mul(part.range) <= divisor >> 20 { gap } else { 0 };
        total += gap * part.range;
        part.coefficient + gap
    };
    let coefficients: Vec<i128> = parts.iter().map(&mut raise).collect();
    let remainder = total.rem_euclid(divisor);
    if remainder < divisor / 50 || divisor - remainder <= divisor / 1000 {
        return None;
    }
    let round = |a: i128| {
        RESOLUTION * a.div_euclid(divisor)
            + RESOLUTION * (a.rem_euclid(divisor) - remainder).max(0) / (divisor - remainder)
    };
    let mut multiples = Vec::new();
    let mut size = 0;
    for (part, a) in parts.iter().zip(coefficients.into_iter().map(round)).filter(|part| part.1 != 0) {
        size += a.abs() * i128::from(part.from.largest_coefficient());
        multiples.push((i64::try_from(-a).ok().filter(|_| size < 1 << 50)?, part.from.as_ref()));
    }
    let mut cut = add_up(multiples, sums);
    let common = cut.terms.iter().fold(0, |common, term| num_integer::gcd(i128::from(term.0), common)).max(1);
    cut.most = cut.most.checked_add(RESOLUTION.checked_mul(total.div_euclid(divisor))?)?.div_euclid(common);
    cut.terms.iter_mut().for_each(|term| term.0 /= common as i64);
    let is_tame =
        cut.largest_coefficient() <= LARGEST_COEFFICIENT && cut.most.abs() < Row::LARGEST_BOUND.into();
    (is_tame && (1..=MOST_TERMS).contains(&cut.terms.len())).then_some(cut)
}
