//! The items that can still be chosen, with unit propagation and a trail.

use crate::search::cover::incidence::{ANY_DEGREE, Incidence};

/// A group's members are the bits of one word.
const MAX_GROUP_SIZE: usize = u64::BITS as usize;
/// Added to the size of a group that needs no member, because it is optional or has one chosen.
const SATISFIED: u32 = 128;
/// By a group's new size, how much it counts that the group has shrunk. The smaller it is, the nearer a failure.
const REDUCTION_WEIGHTS: [u8; 256] = {
    let mut weights = [0; 256];
    (weights[1], weights[2], weights[3], weights[4], weights[5]) = (32, 64, 16, 4, 1);
    weights
};

#[derive(Clone, Copy)]
struct GroupState {
    /// A bit for each member that is not ruled out.
    live: u64,
    /// The number of those bits, plus `SATISFIED` if that applies.
    size: u32,
    /// Where its members start in `Candidates::members`.
    first: u32,
}

#[derive(Clone, Copy)]
struct GroupPlace {
    group: u32,
    bit: u32,
}

/// An item, as the span of its memberships.
#[derive(Clone, Copy)]
pub(super) struct ItemSpan {
    start: u32,
    end: u32,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub(super) struct TrailMark {
    removed: usize,
    satisfied: usize,
}

pub(super) struct Candidates {
    groups: Vec<GroupState>,
    members: Vec<ItemSpan>,
    memberships: Vec<GroupPlace>,
    /// The trail: the items ruled out, and the required groups that have had a member chosen.
    removed: Vec<ItemSpan>,
    satisfied: Vec<u32>,
    /// The first `unit_count` are groups that have come down to one member. It has room for all.
    units: Vec<u32>,
    unit_count: usize,
    /// The sum of the weights of all reductions so far.
    pub(super) reduction: u64,
    /// How many items have been ruled out so far.
    pub(super) removals: u64,
}

impl Candidates {
    /// `None` if a group is too large. Groups of one member wait for `propagate`, and none may be empty.
    pub(super) fn new(incidence: &Incidence) -> Option<Candidates> {
        let all_groups = 0..incidence.groups() as u32;
        if all_groups.clone().any(|group| incidence.members(group).len() > MAX_GROUP_SIZE) {
            return None;
        }
        let (mut memberships, mut spans) = (Vec::new(), Vec::new());
        for item in 0..incidence.items() as u32 {
            let start = memberships.len() as u32;
            memberships.extend(incidence.groups_of::<ANY_DEGREE>(item).iter().map(|&group| GroupPlace {
                group,
                bit: incidence.members(group).partition_point(|&other| other < item) as u32,
            }));
            spans.push(ItemSpan { start, end: memberships.len() as u32 });
        }
        let (mut groups, mut members, mut units) = (Vec::new(), Vec::new(), Vec::new());
        for group in all_groups {
            let count = incidence.members(group).len() as u32;
            let size = if incidence.is_required(group) { count } else { count + SATISFIED };
            let live = u64::MAX.checked_shr(u64::BITS - count).unwrap_or(0);
            groups.push(GroupState { live, size, first: members.len() as u32 });
            members.extend(incidence.members(group).iter().map(|&item| spans[item as usize]));
            units.extend((size == 1).then_some(group));
        }
        let unit_count = units.len();
        units.resize(groups.len() + 1, 0);
        let (removed, satisfied, reduction, removals) = Default::default();
        Some(Candidates {
            groups,
            members,
            memberships,
            removed,
            satisfied,
            units,
            unit_count,
            reduction,
            removals,
        })
    }

    /// The groups that still need a member, and how many each has to choose from.
    pub(super) fn open_groups(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..)
            .zip(&self.groups)
            .map(|(group, state)| (group, state.size))
            .filter(|&(_, size)| size < SATISFIED)
    }

    pub(super) fn has_size(&self, group: u32, size: u32) -> bool {
        self.groups[group as usize].size == size
    }

    /// The places, among all the group's members, of those that are not ruled out now.
    pub(super) fn live_places(&self, group: u32) -> impl Iterator<Item = u32> + use<> {
        set_bits(self.groups[group as usize].live)
    }

    pub(super) fn member(&self, group: u32, place: u32) -> ItemSpan {
        self.members[(self.groups[group as usize].first + place) as usize]
    }

    /// Chooses the item and propagates. False if that leaves a required group empty.
    pub(super) fn choose(&mut self, item: ItemSpan) -> bool {
        self.remove_rivals(item) && self.propagate()
    }

    /// Rules the item out and propagates. False if that leaves a required group empty.
    pub(super) fn exclude(&mut self, item: ItemSpan) -> bool {
        self.remove(item) && self.propagate()
    }

    /// Chooses the last member of each required group that has only one.
    pub(super) fn propagate(&mut self) -> bool {
        let mut next = 0;
        while next < self.unit_count {
            let (group, state) = (self.units[next], self.groups[self.units[next] as usize]);
            next += 1;
            if state.size == 1 && !self.remove_rivals(self.member(group, state.live.trailing_zeros())) {
                return false;
            }
        }
        self.unit_count = 0;
        true
    }

    pub(super) fn mark(&self) -> TrailMark {
        TrailMark { removed: self.removed.len(), satisfied: self.satisfied.len() }
    }

    pub(super) fn undo(&mut self, mark: TrailMark) {
        self.unit_count = 0;
        for item in self.removed.drain(mark.removed..) {
            for membership in &self.memberships[item.start as usize..item.end as usize] {
                let state = &mut self.groups[membership.group as usize];
                state.live |= 1 << membership.bit;
                state.size += 1;
            }
        }
        self.satisfied
            .drain(mark.satisfied..)
            .for_each(|group| self.groups[group as usize].size -= SATISFIED);
    }

    fn remove_rivals(&mut self, item: ItemSpan) -> bool {
        for place in item.start..item.end {
            let GroupPlace { group, bit } = self.memberships[place as usize];
            let state = &mut self.groups[group as usize];
            if state.size < SATISFIED {
                state.size += SATISFIED;
                self.satisfied.push(group);
            }
            if !set_bits(state.live & !(1 << bit)).all(|rival| self.remove(self.member(group, rival))) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn remove(&mut self, item: ItemSpan) -> bool {
        self.removed.push(item);
        self.removals += 1;
        let mut is_consistent = true;
        for membership in &self.memberships[item.start as usize..item.end as usize] {
            let state = &mut self.groups[membership.group as usize];
            state.live &= !(1 << membership.bit);
            state.size -= 1;
            self.reduction += u64::from(REDUCTION_WEIGHTS[state.size as u8 as usize]);
            // The group is written down in any case, as a branch here could not be predicted.
            self.units[self.unit_count] = membership.group;
            self.unit_count += usize::from(state.size == 1);
            is_consistent &= state.size > 0;
        }
        is_consistent
    }
}

fn set_bits(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(bit)
    })
}
