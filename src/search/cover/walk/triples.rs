//! A packing for three-dimensional matching, in which every group is required and every item is in three, as in a
//! Latin square.
//!
//! It moves as the general one does, in less time. All that a move needs of a group's members is in one cache line, and
//! they are scored side by side in vector lanes. Numbers have 16 bits, so that tables need no bounds checks.

use std::array::from_fn;
use std::hint::select_unpredictable;

use fastrand::Rng;

use super::noise::gumbel_quantile;
use super::packing::{Heat, Packing, TABU_TENURE};
use super::worth::Score;
use crate::search::cover::incidence::Incidence;

/// The members of a group that are scored at once.
const LANES: usize = 8;
/// No item, group or block.
const NONE: u16 = u16::MAX;
/// The bound on a worth and on a penalty, by which no sum of them leaves 16 bits.
const MAX_LANE_SCORE: Score = 5000;
/// The gain of a lane that has no member, which is below that of any other.
const EMPTY_LANE: i16 = -30_000;
/// The number of places at which a block's noise may start.
const NOISE_STARTS: usize = 2048;
/// The ticks charged for scoring one block, and for making a move.
const TRIPLE_TICKS: u64 = 15;

/// An array that any 16-bit number can index.
struct WordTable<T>(Box<[T; 1 << 16]>);

impl<T: Clone> WordTable<T> {
    fn new(value: T) -> Self {
        WordTable(vec![value; 1 << 16].try_into().ok().expect("the lengths agree"))
    }
}

impl<T> std::ops::Index<u16> for WordTable<T> {
    type Output = T;

    fn index(&self, index: u16) -> &T {
        &self.0[usize::from(index)]
    }
}

impl<T> std::ops::IndexMut<u16> for WordTable<T> {
    fn index_mut(&mut self, index: u16) -> &mut T {
        &mut self.0[usize::from(index)]
    }
}

/// Some members of a group.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct MemberBlock {
    items: [u16; LANES],
    /// Each member's two other groups.
    others: [[u16; LANES]; 2],
    worths: [i16; LANES],
}

#[derive(Clone, Copy)]
struct Ownership {
    /// The group's chosen member, or `NONE`.
    item: u16,
    /// That member's other groups.
    others: [u16; 2],
    /// If there is none, the group's place in `uncovered`.
    place: u16,
}

pub(super) struct TriplePacking {
    /// A group's first block has the group's number, and `next_block` leads to any further ones.
    blocks: Vec<MemberBlock>,
    next_block: WordTable<u16>,
    owners: WordTable<Ownership>,
    /// For each group, its owner's worth or zero.
    owner_worths: WordTable<i16>,
    /// The first `uncovered_count` are the groups that have no owner, in no order.
    uncovered: WordTable<u16>,
    uncovered_count: u16,
    /// The latest evicted items.
    tabu: [u16; TABU_TENURE],
    /// Gumbel's quantiles, shuffled.
    noise: Box<[i16; NOISE_STARTS + LANES]>,
}

impl TriplePacking {
    pub(super) fn suits(incidence: &Incidence) -> bool {
        incidence.uniform_degree() == Some(3)
            && incidence.required() == incidence.groups()
            && incidence.items().max(incidence.groups() + incidence.memberships() / LANES) < usize::from(NONE)
    }

    pub(super) fn new(incidence: &Incidence, rng: &mut Rng) -> TriplePacking {
        let empty =
            MemberBlock { items: [NONE; LANES], others: [[NONE; LANES]; 2], worths: [EMPTY_LANE; LANES] };
        let mut packing = TriplePacking {
            blocks: vec![empty; incidence.groups()],
            next_block: WordTable::new(NONE),
            owners: WordTable::new(Ownership { item: NONE, others: [NONE; 2], place: 0 }),
            owner_worths: WordTable::new(0),
            uncovered: WordTable::new(0),
            uncovered_count: 0,
            tabu: [NONE - 1; TABU_TENURE],
            noise: Box::new(from_fn(|index| lane_score(gumbel_quantile(index, NOISE_STARTS + LANES)))),
        };
        rng.shuffle(&mut packing.noise[..]);
        for group in 0..incidence.groups() as u32 {
            let mut block = group as u16;
            packing.add_uncovered(block);
            for (place, &item) in incidence.members(group).iter().enumerate() {
                if place > 0 && place % LANES == 0 {
                    packing.next_block[block] = packing.blocks.len() as u16;
                    block = packing.next_block[block];
                    packing.blocks.push(empty);
                }
                let members = &mut packing.blocks[usize::from(block)];
                members.items[place % LANES] = item as u16;
                let others = incidence.groups_of::<3>(item).iter().filter(|&&other| other != group);
                members
                    .others
                    .iter_mut()
                    .zip(others)
                    .for_each(|(lanes, &other)| lanes[place % LANES] = other as u16);
            }
        }
        packing
    }

    /// The greatest gain of a member, with noise. Its lowest bits are the member's lane.
    #[inline(always)]
    fn best_gain(&self, block: u16, tabu_penalty: i16, random: usize) -> i16 {
        let (members, noise) =
            (&self.blocks[usize::from(block)], &self.noise[random % NOISE_STARTS..][..LANES]);
        let losses = members.others.map(|groups| groups.map(|group| self.owner_worths[group]));
        let gains: [i16; LANES] = from_fn(|lane| {
            let item = members.items[lane];
            let is_tabu = self.tabu.iter().fold(false, |found, &tabu| found | (tabu == item));
            let loss = losses[0][lane] + losses[1][lane] + (-i16::from(is_tabu) & tabu_penalty);
            members.worths[lane] - loss + noise[lane] + lane as i16
        });
        gains.into_iter().fold(i16::MIN, i16::max)
    }

    /// Chooses a member of the uncovered `group`, and evicts its rivals.
    #[inline(always)]
    fn choose(&mut self, group: u16, block: u16, lane: usize) {
        let members = &self.blocks[usize::from(block)];
        let (item, worth) = (members.items[lane], members.worths[lane]);
        let (one, other) = (members.others[0][lane], members.others[1][lane]);
        let is_one_owned = self.owners[one].item != NONE;
        if is_one_owned != (self.owners[other].item != NONE) {
            // Most moves evict one item, whose two freed groups take the places of the two that are covered.
            let (owned, free) = select_unpredictable(is_one_owned, (one, other), (other, one));
            let rival = self.owners[owned];
            self.vacate(rival.others[0], self.owners[group].place);
            self.vacate(rival.others[1], self.owners[free].place);
            self.make_tabu(rival.item);
        } else {
            self.remove_uncovered(group);
            for wanted in [one, other] {
                let rival = self.owners[wanted];
                if rival.item == NONE {
                    self.remove_uncovered(wanted);
                } else {
                    rival.others.into_iter().for_each(|freed| self.add_uncovered(freed));
                    self.make_tabu(rival.item);
                }
            }
        }
        for (covered, others) in [(group, [one, other]), (one, [group, other]), (other, [group, one])] {
            self.owners[covered] = Ownership { item, others, place: 0 };
            self.owner_worths[covered] = worth;
        }
    }

    fn vacate(&mut self, group: u16, place: u16) {
        self.uncovered[place] = group;
        (self.owners[group].item, self.owners[group].place) = (NONE, place);
        self.owner_worths[group] = 0;
    }

    fn add_uncovered(&mut self, group: u16) {
        self.vacate(group, self.uncovered_count);
        self.uncovered_count += 1;
    }

    fn remove_uncovered(&mut self, group: u16) {
        self.uncovered_count -= 1;
        let (place, last) = (self.owners[group].place, self.uncovered[self.uncovered_count]);
        self.uncovered[place] = last;
        self.owners[last].place = place;
    }

    fn make_tabu(&mut self, item: u16) {
        self.tabu = from_fn(|place| self.tabu.get(place + 1).copied().unwrap_or(item));
    }
}

impl Packing for TriplePacking {
    fn uncovered(&self) -> usize {
        self.uncovered_count.into()
    }

    fn owner(&self, group: u32) -> Option<u32> {
        Some(self.owners[group as u16].item).filter(|&item| item != NONE).map(u32::from)
    }

    fn set_worths(&mut self, worths: Vec<Score>) {
        let worth =
            |item: u16, default| worths.get(usize::from(item)).map_or(default, |&worth| lane_score(worth));
        for (group, members) in (0..).zip(&mut self.blocks) {
            members.worths = members.items.map(|item| worth(item, EMPTY_LANE));
            self.owner_worths[group] = worth(self.owners[group].item, 0);
        }
    }

    #[inline(always)]
    fn step(&mut self, _: &Incidence, heat: Heat, rng: &mut Rng) -> u64 {
        // The gain, the block and the group share a word, so that taking the better of two needs no branch.
        let (mut best, mut threshold, mut ticks) = (i64::MIN, 0, TRIPLE_TICKS);
        while best >> 32 < threshold {
            let random = rng.u64(..);
            let group = self.uncovered[(((random >> 32) * u64::from(self.uncovered_count)) >> 32) as u16];
            let mut block = group;
            while block != NONE {
                let noise = (random as usize).wrapping_add(usize::from(block) * LANES);
                let gain = self.best_gain(block, lane_score(heat.tabu_penalty), noise);
                best = best.max(i64::from(gain) << 32 | i64::from(block) << 16 | i64::from(group));
                ticks += TRIPLE_TICKS;
                block = self.next_block[block];
            }
            threshold -= i64::from(heat.threshold_drop);
        }
        self.choose(best as u16, (best >> 16) as u16, (best >> 32) as usize % LANES);
        ticks
    }
}

/// The score within its bounds, and with its lowest bits free for a lane's number.
fn lane_score(score: Score) -> i16 {
    score.clamp(-MAX_LANE_SCORE, MAX_LANE_SCORE) as i16 & !(LANES as i16 - 1)
}
