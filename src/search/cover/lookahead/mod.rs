//! Depth-first search with lookahead for exact cover, after Li and Anbulagan's Satz. It learns nothing.
//!
//! At each node it tries every member of a few of the smallest groups. A member whose propagation fails is ruled out.
//! It then branches on the group whose members all shrink the other groups most. On covers with little structure,
//! such as random Latin squares, that finds a proof several times sooner than clause learning does.

mod candidates;

use candidates::{Candidates, ItemSpan, TrailMark};

use super::exact_cover::ExactCover;
use super::incidence::Incidence;
use crate::support::tunables::tunables;

/// The ticks charged for ruling out an item and restoring it. They are as long as the walk's.
const LOOKAHEAD_TICKS_PER_REMOVAL: u64 = 10;
/// Added to each reduction, so that a member that reduces nothing does not hide its fellows' reductions.
const MIN_REDUCTION: u64 = 6;

/// The second branch of a node, in which `item` is ruled out.
struct Alternative {
    item: ItemSpan,
    mark: TrailMark,
    /// Its estimated share of the whole tree.
    share: f64,
}

/// What the members of one group have shown.
enum Trial {
    /// One has failed, and so has ruling it out.
    Refuted,
    /// One has failed, and is now ruled out.
    Reduced,
    Passed(ScoredGroup),
}

#[derive(Clone, Copy)]
struct ScoredGroup {
    group: u32,
    /// The product of the members' reductions.
    score: f32,
    /// The member that reduces least, and so is the likeliest to be in a solution.
    first: ItemSpan,
    /// The estimated share of the node's subtree that lies under that member.
    first_share: f64,
}

pub(super) struct LookaheadSearch {
    incidence: Incidence,
    candidates: Candidates,
    alternatives: Vec<Alternative>,
    /// Each group's score when it was last tried. Those that did best then are tried again.
    scores: Vec<f32>,
    shortlist: Vec<u32>,
    /// The estimated shares of the tree that are under the current node, and that are done.
    share: f64,
    progress: f64,
    nodes: u64,
    /// Whether there is a solution, once that is known.
    verdict: Option<bool>,
}

impl LookaheadSearch {
    /// `None` if a group is too large.
    pub(super) fn new(cover: &ExactCover) -> Option<LookaheadSearch> {
        let incidence = Incidence::new(cover);
        let mut candidates = Candidates::new(&incidence)?;
        let is_refuted = incidence.has_empty_required_group() || !candidates.propagate();
        Some(LookaheadSearch {
            scores: vec![f32::MAX; incidence.groups()],
            incidence,
            candidates,
            alternatives: Vec::new(),
            shortlist: Vec::new(),
            share: 1.0,
            progress: 0.0,
            nodes: 0,
            verdict: is_refuted.then_some(false),
        })
    }

    /// Searches for about so many ticks. Says whether there is a solution, if it knows by then.
    pub(super) fn run(&mut self, ticks: u64) -> Option<bool> {
        let deadline = self.ticks().saturating_add(ticks);
        while self.verdict.is_none() && self.ticks() < deadline {
            self.nodes += 1;
            if !self.descend() && !self.backtrack() {
                self.verdict = Some(false);
            }
        }
        self.verdict
    }

    /// The items of the solution. One that is in several required groups comes as often.
    pub(super) fn chosen(&self) -> impl Iterator<Item = u32> {
        (0..self.incidence.required() as u32).flat_map(move |group| {
            self.candidates.live_places(group).map(move |place| self.incidence.members(group)[place as usize])
        })
    }

    pub(super) fn nodes(&self) -> u64 {
        self.nodes
    }

    /// An estimate of the ticks that the rest of the tree will take. It is infinite until a branch is closed.
    pub(super) fn remaining_ticks(&self) -> f64 {
        (self.ticks() + 1) as f64 * (1.0 / self.progress - 1.0).max(0.0)
    }

    fn ticks(&self) -> u64 {
        LOOKAHEAD_TICKS_PER_REMOVAL * self.candidates.removals + self.nodes * self.scores.len() as u64
    }

    /// Looks ahead, and takes the first branch. False if that meets a failure.
    fn descend(&mut self) -> bool {
        let Some(size) = self.draw_up_shortlist() else {
            self.verdict = Some(true);
            return true;
        };
        let mut best: Option<ScoredGroup> = None;
        for place in 0..self.shortlist.len() {
            let group = self.shortlist[place];
            if self.candidates.has_size(group, size) {
                match self.try_members(group) {
                    Trial::Refuted => return false,
                    Trial::Reduced => self.scores[group as usize] = f32::INFINITY,
                    Trial::Passed(branch) => {
                        self.scores[group as usize] = branch.score;
                        best = best.filter(|best| best.score >= branch.score).or(Some(branch));
                    }
                }
            }
        }
        // If a later failure has changed the best group, the node is looked at again.
        let Some(branch) = best.filter(|best| self.candidates.has_size(best.group, size)) else {
            return true;
        };
        let (mark, share) = (self.candidates.mark(), self.share * (1.0 - branch.first_share));
        self.alternatives.push(Alternative { item: branch.first, mark, share });
        self.share *= branch.first_share;
        self.candidates.choose(branch.first)
    }

    /// Lists the most promising of the smallest open groups, and returns their size. `None` if no group is open.
    fn draw_up_shortlist(&mut self) -> Option<u32> {
        let mut smallest = u32::MAX;
        for (group, size) in self.candidates.open_groups() {
            if size < smallest {
                smallest = size;
                self.shortlist.clear();
            }
            if size == smallest {
                self.shortlist.push(group);
            }
        }
        let (scores, length) = (&self.scores, tunables().lookahead_groups.max(1));
        let by_score = |&group: &u32| std::cmp::Reverse(scores[group as usize].to_bits());
        if self.shortlist.len() > length {
            self.shortlist.select_nth_unstable_by_key(length, by_score);
            self.shortlist.truncate(length);
        }
        self.shortlist.sort_unstable_by_key(by_score);
        (smallest < u32::MAX).then_some(smallest)
    }

    fn try_members(&mut self, group: u32) -> Trial {
        let (mut score, mut total_size, mut largest) = (1.0, 0.0, None);
        for place in self.candidates.live_places(group) {
            let item = self.candidates.member(group, place);
            let (mark, before) = (self.candidates.mark(), self.candidates.reduction);
            let holds = self.candidates.choose(item);
            self.candidates.undo(mark);
            if !holds {
                return if self.candidates.exclude(item) { Trial::Reduced } else { Trial::Refuted };
            }
            let reduction = (MIN_REDUCTION + self.candidates.reduction - before) as f32;
            // The more a member reduces, the smaller its subtree is taken to be.
            let size = 1.0 / f64::from(reduction);
            (score, total_size) = (score * reduction, total_size + size);
            largest = largest.filter(|&(most, _)| most >= size).or(Some((size, item)));
        }
        let (size, first) = largest.expect("an open group has members");
        Trial::Passed(ScoredGroup { group, score, first, first_share: size / total_size })
    }

    /// Closes the current subtree, and enters the next that propagation does not refute. False if there is none.
    fn backtrack(&mut self) -> bool {
        while let Some(Alternative { item, mark, share }) = self.alternatives.pop() {
            self.progress += std::mem::replace(&mut self.share, share);
            self.candidates.undo(mark);
            if self.candidates.exclude(item) {
                return true;
            }
        }
        false
    }
}
