//! Local search for small hitting sets by row weighting (Gao, Yao, Weise and Li).
//!
//! It keeps one value fewer than the smallest hitting set so far, and swaps one at a time. A set gains weight for each
//! step in which it is missed, so the search turns to the sets that are hard to hit.

use fastrand::Rng;

pub(super) struct RowWeighting {
    sets: Vec<Vec<usize>>,
    /// For each value, the sets that have it.
    holders: Vec<Vec<usize>>,
    /// Oldest first.
    chosen: Vec<usize>,
    /// For each set, how many of its values are chosen.
    hits: Vec<u32>,
    weights: Vec<u64>,
    rng: Rng,
    ticks: u64,
    /// Until there is a hitting set, values are only added.
    has_found: bool,
}

impl RowWeighting {
    /// The values are numbered from 0, and no set is empty.
    pub(super) fn new(sets: Vec<Vec<usize>>, values: usize, seed: u64) -> RowWeighting {
        let mut holders = vec![Vec::new(); values];
        for (number, set) in sets.iter().enumerate() {
            set.iter().for_each(|&value| holders[value].push(number));
        }
        let (hits, weights) = (vec![0; sets.len()], vec![1; sets.len()]);
        RowWeighting {
            sets,
            holders,
            chosen: Vec::new(),
            hits,
            weights,
            rng: Rng::with_seed(seed),
            ticks: 0,
            has_found: false,
        }
    }

    /// Works for about so many ticks. Returns the smallest hitting set that it has met, which is smaller than any before.
    pub(super) fn run(&mut self, ticks: u64) -> Option<Vec<usize>> {
        let (end, mut best) = (self.ticks + ticks, None);
        while self.ticks < end && !(self.has_found && self.chosen.is_empty()) {
            let dropped = self.has_found.then(|| self.drop_least_needed()).flatten();
            self.ticks += 1 + self.sets.len() as u64 / 8;
            let missed: Vec<usize> = (0..self.sets.len()).filter(|&set| self.hits[set] == 0).collect();
            if let Some(&set) = self.rng.choice(&missed) {
                self.hit(set, dropped);
                missed.iter().for_each(|&set| self.weights[set] += u64::from(self.hits[set] == 0));
            }
            if !self.hits.contains(&0) {
                (best, self.has_found) = (Some(self.chosen.clone()), true);
                self.drop_least_needed();
            }
        }
        best
    }

    /// The weight of the sets of this value that are hit just so often.
    fn weight_with(&mut self, value: usize, hits: u32) -> u64 {
        self.ticks += self.holders[value].len() as u64 / 8;
        self.holders[value].iter().map(|&set| u64::from(self.hits[set] == hits) * self.weights[set]).sum()
    }

    /// The newest value is spared, unless it is the only one.
    fn drop_least_needed(&mut self) -> Option<usize> {
        let candidates = self.chosen.len().checked_sub(1)?.max(1);
        let place = (0..candidates).min_by_key(|&place| self.weight_with(self.chosen[place], 1))?;
        let value = self.chosen.remove(place);
        self.holders[value].iter().for_each(|&set| self.hits[set] -= 1);
        Some(value)
    }

    /// Chooses the value of the set that gains most: the `tabu` one only if there is no other.
    fn hit(&mut self, set: usize, tabu: Option<usize>) {
        let best = (0..self.sets[set].len()).max_by_key(|&place| {
            let value = self.sets[set][place];
            (Some(value) != tabu, self.weight_with(value, 0), self.rng.u16(..))
        });
        let value = self.sets[set][best.expect("no set is empty")];
        self.holders[value].iter().for_each(|&set| self.hits[set] += 1);
        self.chosen.push(value);
    }
}

#[test]
fn finds_ever_smaller_hitting_sets_down_to_the_smallest() {
    let mut rng = Rng::with_seed(1);
    for seed in 0..50 {
        let draw_set = |_| rng.choose_multiple(0..10, 1 + seed as usize % 4);
        let sets: Vec<Vec<usize>> = (0..12).map(draw_set).collect();
        let is_hit = |has: &dyn Fn(usize) -> bool| sets.iter().all(|set| set.iter().any(|&value| has(value)));
        let smallest =
            (0..1u32 << 10).filter(|all| is_hit(&|it| all >> it & 1 == 1)).map(u32::count_ones).min();
        let mut search = RowWeighting::new(sets.clone(), 10, seed);
        let found: Vec<Vec<usize>> = (0..200).filter_map(|_| search.run(10)).collect();
        assert!(found.iter().all(|values| is_hit(&|it| values.contains(&it))));
        assert!(found.is_sorted_by(|earlier, later| earlier.len() > later.len()));
        assert_eq!(found.last().map(|values| values.len() as u32), smallest);
    }
}
