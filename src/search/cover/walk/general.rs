//! A packing for any cover.

use fastrand::Rng;

use super::noise::Gumbel;
use super::packing::{Heat, Packing, TABU_TENURE};
use super::worth::Score;
use crate::search::cover::incidence::Incidence;

/// The ticks charged for looking at one of an item's groups.
const WALK_TICKS_PER_LOOKUP: u64 = 1;
/// The ticks charged for making a move, apart from finding it.
const WALK_TICKS_PER_MOVE: u64 = 40;
/// Marks a group that has no chosen member.
const NO_OWNER: u32 = u32::MAX;

pub(super) struct GeneralPacking<const DEGREE: usize> {
    worths: Vec<Score>,
    /// The latest evicted items.
    tabu: [u32; TABU_TENURE],
    gumbel: Gumbel,
    /// For each group, its chosen member or `NO_OWNER`.
    owners: Vec<u32>,
    /// For each group, its owner's worth or zero.
    owner_worths: Vec<Score>,
    /// The required groups that have no owner, in no order.
    uncovered: Vec<u32>,
    /// For each required group, its place in `uncovered` while it is there.
    places: Vec<u32>,
}

impl<const DEGREE: usize> GeneralPacking<DEGREE> {
    pub(super) fn new(incidence: &Incidence) -> Self {
        let required = 0..incidence.required() as u32;
        GeneralPacking {
            worths: Vec::new(),
            tabu: [NO_OWNER; TABU_TENURE],
            gumbel: Gumbel::new(),
            owners: vec![NO_OWNER; incidence.groups()],
            owner_worths: vec![0; incidence.groups()],
            uncovered: required.clone().collect(),
            places: required.collect(),
        }
    }

    /// The worth that is lost by evicting the owners of `groups`.
    ///
    /// At degree 3, an item that owns two of the groups counts twice. That is faster, and only makes such a move less
    /// likely.
    #[inline(always)]
    fn loss(&self, groups: &[u32]) -> Score {
        let mut loss: Score = 0;
        for (index, &group) in groups.iter().enumerate() {
            let is_same_owner = |&earlier: &u32| self.owners[earlier as usize] == self.owners[group as usize];
            let is_counted =
                DEGREE != 3 && groups[..index].iter().fold(false, |found, it| found | is_same_owner(it));
            loss += Score::from(!is_counted) * self.owner_worths[group as usize];
        }
        loss
    }

    /// Chooses `item`, and evicts its rivals.
    fn choose(&mut self, incidence: &Incidence, item: u32) {
        for &group in incidence.groups_of::<DEGREE>(item) {
            if let Some(rival) = self.owner(group) {
                incidence.groups_of::<DEGREE>(rival).iter().for_each(|&held| self.release(held));
                self.tabu.copy_within(1.., 0);
                self.tabu[TABU_TENURE - 1] = rival;
            }
            self.claim(group, item, self.worths[item as usize]);
        }
    }

    fn release(&mut self, group: u32) {
        self.owners[group as usize] = NO_OWNER;
        self.owner_worths[group as usize] = 0;
        if let Some(place) = self.places.get_mut(group as usize) {
            *place = self.uncovered.len() as u32;
            self.uncovered.push(group);
        }
    }

    fn claim(&mut self, group: u32, item: u32, worth: Score) {
        self.owners[group as usize] = item;
        self.owner_worths[group as usize] = worth;
        if let Some(&place) = self.places.get(group as usize) {
            let last = self.uncovered[self.uncovered.len() - 1];
            self.places[last as usize] = place;
            self.uncovered.swap_remove(place as usize);
        }
    }
}

impl<const DEGREE: usize> Packing for GeneralPacking<DEGREE> {
    fn uncovered(&self) -> usize {
        self.uncovered.len()
    }

    fn owner(&self, group: u32) -> Option<u32> {
        Some(self.owners[group as usize]).filter(|&owner| owner != NO_OWNER)
    }

    fn set_worths(&mut self, worths: Vec<Score>) {
        for (owner_worth, &owner) in self.owner_worths.iter_mut().zip(&self.owners) {
            *owner_worth = if owner == NO_OWNER { 0 } else { worths[owner as usize] };
        }
        self.worths = worths;
    }

    #[inline(always)]
    fn step(&mut self, incidence: &Incidence, heat: Heat, rng: &mut Rng) -> u64 {
        let (mut best, mut threshold, mut ticks) = (Move::WORST, 0, WALK_TICKS_PER_MOVE);
        while best.gain() < threshold {
            let group = self.uncovered[rng.u32(..self.uncovered.len() as u32) as usize];
            let mut noise = self.gumbel.samples(rng.u64(..));
            for &item in incidence.members(group) {
                let groups = incidence.groups_of::<DEGREE>(item);
                let penalty = Score::from(self.tabu.contains(&item)) * heat.tabu_penalty;
                best = best
                    .max(Move::new(self.worths[item as usize] - penalty - self.loss(groups) + noise(), item));
                ticks += WALK_TICKS_PER_LOOKUP * groups.len() as u64;
            }
            threshold -= heat.threshold_drop;
        }
        self.choose(incidence, best.item());
        ticks
    }
}

/// An item and the gain of choosing it, in one word so that taking the better of two needs no branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move(i64);

impl Move {
    /// Compares below every real move.
    const WORST: Move = Move(i64::MIN);

    fn new(gain: Score, item: u32) -> Move {
        Move(i64::from(gain) << 32 | i64::from(item))
    }

    fn gain(self) -> Score {
        (self.0 >> 32) as Score
    }

    fn item(self) -> u32 {
        self.0 as u32
    }
}
