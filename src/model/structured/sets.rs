//! Set and multiset variables, and the constraints on them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use encodings::Domain;

use crate::model::{BoolExpr, Expr, Global, IntExpr, IntVar, Model, Row, Solution};
use crate::{all, any, lex_at_most, lex_less, sum};

/// A set or a multiset of integers, made by [`Model::set_var`] or [`Model::multiset_var`].
///
/// The lexicographic order compares the numbers of occurrences, from the greatest element down: for
/// sets, {1, 0} < {2} < {2, 0}.
#[derive(Clone, Debug)]
pub struct SetVar {
    /// The elements in descending order, each with its number of occurrences.
    pub(crate) occurrences: Vec<(i64, IntVar)>,
    cardinality: IntVar,
    bounds: Option<[Vec<i64>; 2]>,
}

impl Model {
    /// A set that has every `required` element, and others only from `allowed`.
    pub fn set_var(
        &mut self,
        required: impl IntoIterator<Item = i64>,
        allowed: impl IntoIterator<Item = i64>,
    ) -> SetVar {
        let required: Domain = required.into_iter().collect();
        let elements = required.union(&allowed.into_iter().collect());
        self.multiset_var(elements.values().map(|element| (element, required.contains(element).into()..=1)))
    }

    /// A multiset, from the number of times that each element may occur. Of an element's entries the last counts.
    pub fn multiset_var(&mut self, elements: impl IntoIterator<Item = (i64, RangeInclusive<i64>)>) -> SetVar {
        let ranges: BTreeMap<_, _> = elements.into_iter().collect();
        let most = ranges.values().fold(0i64, |most, range| most.saturating_add((*range.end()).max(0)));
        let occurrences: Vec<_> = ranges
            .iter()
            .rev()
            .map(|(&it, range)| (it, self.int_var((*range.start()).max(0)..=*range.end())))
            .collect();
        let cardinality = self.int_var(0..=most);
        self.post(sum(occurrences.iter().map(|entry| entry.1)).equals(cardinality));
        SetVar { occurrences, cardinality, bounds: None }
    }
}

fn occurrences_in(elements: &[i64], universe: &[i64]) -> Vec<i64> {
    universe.iter().map(|element| elements.iter().filter(|&other| other == element).count() as i64).collect()
}

/// The elements that any of the sets, or of the lists, has, in descending order.
fn universe<'a>(
    sets: impl IntoIterator<Item = &'a SetVar>,
    lists: impl IntoIterator<Item = &'a Vec<i64>>,
) -> Vec<i64> {
    let of_set = |set: &'a SetVar| {
        set.occurrences.iter().map(|entry| entry.0).chain(set.bounds.iter().flatten().flatten().copied())
    };
    let elements: Domain =
        sets.into_iter().flat_map(of_set).chain(lists.into_iter().flatten().copied()).collect();
    elements.values().rev().collect()
}

impl SetVar {
    /// Keeps the set between two lexicographic bounds, which are lists of elements. AllDifferent and
    /// global cardinality on the returned variable make use of them.
    #[must_use]
    pub fn between(self, model: &mut Model, least: &[i64], greatest: &[i64]) -> SetVar {
        let set = SetVar { bounds: Some([least.to_vec(), greatest.to_vec()]), ..self };
        let universe = universe([&set], []);
        let parts = || universe.iter().map(|&element| set.occurrences(element));
        model.post(
            lex_at_most(occurrences_in(least, &universe), parts())
                & lex_at_most(parts(), occurrences_in(greatest, &universe)),
        );
        set
    }

    /// The number of elements, with their repeats.
    pub fn cardinality(&self) -> IntVar {
        self.cardinality
    }

    /// How often `element` occurs.
    pub fn occurrences(&self, element: i64) -> IntExpr {
        self.occurrences
            .binary_search_by(|entry| element.cmp(&entry.0))
            .map_or(0.into(), |place| self.occurrences[place].1.into())
    }

    /// `element ∈ self`
    pub fn contains(&self, element: impl Into<IntExpr>) -> BoolExpr {
        let element = element.into();
        if let Expr::Const(element) = element.0 {
            return self.occurrences(element).at_least(1);
        }
        any(self
            .occurrences
            .iter()
            .map(|&(member, count)| element.clone().equals(member) & count.at_least(1)))
    }

    /// `self = other`
    pub fn equals(&self, other: &SetVar) -> BoolExpr {
        all(self.paired_with(other).map(|(a, b)| a.equals(b)))
    }

    /// `self ⊆ other`
    pub fn is_subset_of(&self, other: &SetVar) -> BoolExpr {
        all(self.paired_with(other).map(|(a, b)| a.at_most(b)))
    }

    /// `self ∩ other = ∅`
    pub fn is_disjoint_from(&self, other: &SetVar) -> BoolExpr {
        all(self.paired_with(other).map(|(a, b)| a.equals(0) | b.equals(0)))
    }

    /// `self = one ∪ other`; an element occurs as often as in the one that has it more.
    pub fn is_union_of(&self, one: &SetVar, other: &SetVar) -> BoolExpr {
        self.is_made_of(one, other, |a, b| crate::max([a, b]))
    }

    /// `self = one ∩ other`
    pub fn is_intersection_of(&self, one: &SetVar, other: &SetVar) -> BoolExpr {
        self.is_made_of(one, other, |a, b| crate::min([a, b]))
    }

    /// `self = one ∖ other`
    pub fn is_difference_of(&self, one: &SetVar, other: &SetVar) -> BoolExpr {
        self.is_made_of(one, other, |a, b| crate::max([a - b, 0.into()]))
    }

    /// `self` comes strictly before `other` in the lexicographic order.
    pub fn lex_less(&self, other: &SetVar) -> BoolExpr {
        let (left, right): (Vec<_>, Vec<_>) = self.paired_with(other).unzip();
        lex_less(left, right)
    }

    /// `self` comes before `other` in the lexicographic order, or equals it.
    pub fn lex_at_most(&self, other: &SetVar) -> BoolExpr {
        let (left, right): (Vec<_>, Vec<_>) = self.paired_with(other).unzip();
        lex_at_most(left, right)
    }

    /// Its elements in a solution, in ascending order and with their repeats.
    pub fn elements(&self, solution: &Solution) -> Vec<i64> {
        let repeated =
            |&(element, count): &(i64, IntVar)| std::iter::repeat_n(element, solution.value(count) as usize);
        self.occurrences.iter().rev().flat_map(repeated).collect()
    }

    fn paired_with(&self, other: &SetVar) -> impl Iterator<Item = (IntExpr, IntExpr)> {
        universe([self, other], []).into_iter().map(move |it| (self.occurrences(it), other.occurrences(it)))
    }

    fn is_made_of(&self, one: &SetVar, other: &SetVar, combine: fn(IntExpr, IntExpr) -> IntExpr) -> BoolExpr {
        all(universe([self, one, other], []).into_iter().map(|element| {
            let combined = combine(one.occurrences(element), other.occurrences(element));
            self.occurrences(element).equals(combined)
        }))
    }

    fn row(&self, universe: &[i64]) -> Row<Expr> {
        let [least, greatest] =
            [0, 1].map(|end| self.bounds.as_ref().map(|bounds| occurrences_in(&bounds[end], universe)));
        let parts = universe.iter().map(|&element| self.occurrences(element).0).collect();
        Row { parts, total: Some(Expr::Var(self.cardinality.0)), least, greatest }
    }
}

/// No two of the sets or multisets are equal.
pub fn all_different_sets<'a>(sets: impl IntoIterator<Item = &'a SetVar>) -> BoolExpr {
    let sets: Vec<&SetVar> = sets.into_iter().collect();
    let universe = universe(sets.iter().copied(), []);
    BoolExpr(Global::AllDifferentTuples(sets.iter().map(|set| set.row(&universe)).collect()).into())
}

/// For each `(elements, count)`, exactly `count` of the sets or multisets have just those elements.
pub fn global_cardinality_sets<'a>(
    sets: impl IntoIterator<Item = &'a SetVar>,
    counts: impl IntoIterator<Item = (Vec<i64>, impl Into<IntExpr>)>,
) -> BoolExpr {
    let (sets, counts): (Vec<&SetVar>, Vec<_>) = (sets.into_iter().collect(), counts.into_iter().collect());
    let universe = universe(sets.iter().copied(), counts.iter().map(|count| &count.0));
    let counts = counts
        .into_iter()
        .map(|(elements, count)| (occurrences_in(&elements, &universe), count.into().0))
        .collect();
    BoolExpr(Global::RowCardinality(sets.iter().map(|set| set.row(&universe)).collect(), counts).into())
}
