//! Which items are in which groups, in both directions and in flat arrays.

use std::ops::Range;

use super::exact_cover::ExactCover;

/// As a `DEGREE` parameter: the items are in differing numbers of groups. Any other value promises that
/// every item is in just that many, which lets the compiler unroll the loops over them.
pub(super) const ANY_DEGREE: usize = 0;

/// A cover's groups, numbered with the required (exactly-one) groups first.
pub(super) struct Incidence {
    members: FlatLists,
    groups: FlatLists,
    required: usize,
    uniform_degree: Option<usize>,
    has_empty_required_group: bool,
}

impl Incidence {
    pub(super) fn new(cover: &ExactCover) -> Incidence {
        let members = FlatLists::of_distinct(cover.exactly_one.iter().chain(&cover.at_most_one));
        let groups = members.transposed(cover.items);
        let mut degrees = groups.iter().map(<[u32]>::len);
        let uniform_degree = degrees.next().filter(|&first| degrees.all(|degree| degree == first));
        drop(degrees);
        Incidence {
            members,
            groups,
            required: cover.exactly_one.len(),
            uniform_degree,
            has_empty_required_group: cover.exactly_one.iter().any(Vec::is_empty),
        }
    }

    pub(super) fn items(&self) -> usize {
        self.groups.len()
    }

    pub(super) fn groups(&self) -> usize {
        self.members.len()
    }

    /// How many groups must be covered.
    pub(super) fn required(&self) -> usize {
        self.required
    }

    pub(super) fn is_required(&self, group: u32) -> bool {
        (group as usize) < self.required
    }

    /// How many required groups the item is in.
    pub(super) fn coverage(&self, item: u32) -> usize {
        self.groups_of::<ANY_DEGREE>(item).iter().filter(|&&group| self.is_required(group)).count()
    }

    /// The mean coverage of the items that cover anything, or one if none does.
    pub(super) fn mean_coverage(&self) -> f32 {
        let useful = (0..self.items() as u32).filter(|&item| self.coverage(item) > 0).count();
        self.members.starts[self.required].max(1) as f32 / useful.max(1) as f32
    }

    /// The mean number of members of a required group, or one if there is none.
    pub(super) fn mean_required_size(&self) -> f32 {
        self.members.starts[self.required].max(1) as f32 / self.required.max(1) as f32
    }

    pub(super) fn has_empty_required_group(&self) -> bool {
        self.has_empty_required_group
    }

    /// The number of groups that each item is in, if they all agree.
    pub(super) fn uniform_degree(&self) -> Option<usize> {
        self.uniform_degree
    }

    /// The number of pairs of a group and a member.
    pub(super) fn memberships(&self) -> usize {
        self.members.entries.len()
    }

    pub(super) fn members(&self, group: u32) -> &[u32] {
        &self.members.entries[self.members.span(group as usize)]
    }

    pub(super) fn groups_of<const DEGREE: usize>(&self, item: u32) -> &[u32] {
        let item = item as usize;
        let span = match DEGREE {
            ANY_DEGREE => self.groups.span(item),
            _ => item * DEGREE..item * DEGREE + DEGREE,
        };
        &self.groups.entries[span]
    }
}

/// Lists stored end to end: list `i` runs from `starts[i]` to `starts[i + 1]`.
struct FlatLists {
    starts: Vec<usize>,
    entries: Vec<u32>,
}

impl FlatLists {
    fn of_distinct<'a>(lists: impl Iterator<Item = &'a Vec<u32>> + Clone) -> FlatLists {
        let mut starts = vec![0];
        let mut entries = Vec::with_capacity(lists.clone().map(Vec::len).sum());
        for mut list in lists.cloned() {
            list.sort_unstable();
            list.dedup();
            entries.append(&mut list);
            starts.push(entries.len());
        }
        FlatLists { starts, entries }
    }

    /// For each number below `count`, the lists that hold it.
    fn transposed(&self, count: usize) -> FlatLists {
        let mut starts = vec![0; count + 1];
        for &entry in &self.entries {
            starts[entry as usize] += 1;
        }
        for index in 0..count {
            starts[index + 1] += starts[index];
        }
        // Each start now marks its list's end, and moves into place as the list fills backwards.
        let mut entries = vec![0; self.entries.len()];
        for index in (0..self.len()).rev() {
            for &entry in &self.entries[self.span(index)] {
                starts[entry as usize] -= 1;
                entries[starts[entry as usize]] = index as u32;
            }
        }
        FlatLists { starts, entries }
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn span(&self, index: usize) -> Range<usize> {
        self.starts[index]..self.starts[index + 1]
    }

    fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.len()).map(|index| &self.entries[self.span(index)])
    }
}
