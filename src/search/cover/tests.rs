use fastrand::Rng;

use super::exact_cover::ExactCover;
use super::lookahead::LookaheadSearch;
use super::walk::Walk;

/// More ticks than any solvable test needs.
const AMPLE_TICKS: u64 = 500_000_000;

/// Checks that the chosen items never clash, and returns how many required groups they miss.
fn uncovered(cover: &ExactCover, chosen: impl Iterator<Item = u32>) -> usize {
    let chosen: std::collections::BTreeSet<u32> = chosen.collect();
    let count = |group: &Vec<u32>| chosen.iter().filter(|item| group.contains(item)).count();
    assert!(cover.exactly_one.iter().chain(&cover.at_most_one).all(|group| count(group) <= 1));
    cover.exactly_one.iter().filter(|group| count(group) == 0).count()
}

fn assert_solved(cover: &ExactCover, seed: u64) {
    let mut walk = Walk::new(cover, seed);
    assert!(walk.run(AMPLE_TICKS), "unsolved with seed {seed}");
    assert_eq!(uncovered(cover, walk.chosen()), 0);
}

/// The items `0..items`, grouped by `key`.
fn grouped(items: usize, key: impl Fn(usize) -> usize) -> Vec<Vec<u32>> {
    let mut groups = vec![Vec::new(); (0..items).map(&key).max().map_or(0, |last| last + 1)];
    (0..items).for_each(|item| groups[key(item)].push(item as u32));
    groups
}

/// An item is a row, a column and a symbol, as digits in base `n`.
fn latin_rectangle(rows: usize, n: usize) -> ExactCover {
    let items = rows * n * n;
    let cells = grouped(items, |item| item / n);
    let row_symbols = grouped(items, |item| item / (n * n) * n + item % n);
    let column_symbols = grouped(items, |item| item % (n * n));
    ExactCover { items, exactly_one: [cells, row_symbols].concat(), at_most_one: column_symbols }
}

fn queens(n: usize) -> ExactCover {
    let items = n * n;
    let lines = [grouped(items, |item| item / n), grouped(items, |item| item % n)];
    let diagonals =
        [grouped(items, |item| item / n + item % n), grouped(items, |item| item / n + n - item % n)];
    ExactCover { items, exactly_one: lines.concat(), at_most_one: diagonals.concat() }
}

/// A partition of the groups into items of uneven sizes, hidden among random items.
fn planted(groups: usize, decoys: usize, rng: &mut Rng) -> ExactCover {
    let mut exactly_one = vec![Vec::new(); groups];
    let mut item = 0;
    for group in &mut exactly_one {
        item += u32::from(rng.u8(..3) == 0);
        group.push(item);
    }
    for _ in 0..decoys {
        item += 1;
        (0..rng.usize(2..6)).for_each(|_| exactly_one[rng.usize(..groups)].push(item));
    }
    ExactCover { items: item as usize + 1, exactly_one, at_most_one: Vec::new() }
}

#[test]
fn finds_planted_covers() {
    for seed in 0..50 {
        assert_solved(&planted(60, 80, &mut Rng::with_seed(seed)), seed);
    }
}

#[test]
fn fills_latin_squares_and_rectangles() {
    for (rows, n) in [(1, 1), (2, 2), (7, 12), (15, 15), (40, 40)] {
        assert_solved(&latin_rectangle(rows, n), 1);
    }
}

#[test]
fn fills_a_sudoku() {
    let mut cover = latin_rectangle(9, 9);
    cover.exactly_one.append(&mut cover.at_most_one);
    cover.exactly_one.extend(grouped(729, |item| (item / 243 * 3 + item / 27 % 3) * 9 + item % 9));
    assert_solved(&cover, 1);
}

#[test]
fn places_queens() {
    for n in [1, 4, 6, 8, 50] {
        assert_solved(&queens(n), 1);
    }
}

#[test]
fn solves_degenerate_covers() {
    assert_solved(&ExactCover::default(), 1);
    let exactly_one = vec![vec![1, 1], vec![0, 2], vec![1]];
    assert_solved(&ExactCover { items: 5, exactly_one, at_most_one: vec![vec![], vec![0, 1, 3]] }, 1);
}

#[test]
fn gives_up_on_infeasible_covers() {
    let empty_group = ExactCover { items: 1, exactly_one: vec![vec![0], vec![]], at_most_one: vec![] };
    let clash = ExactCover { items: 2, exactly_one: vec![vec![0], vec![1]], at_most_one: vec![vec![0, 1]] };
    for cover in [empty_group, clash, queens(3), latin_rectangle(5, 4)] {
        let mut walk = Walk::new(&cover, 1);
        assert!(!walk.run(1_000_000));
        assert!(uncovered(&cover, walk.chosen()) > 0);
    }
}

#[test]
fn the_path_depends_on_the_seed_but_not_on_the_slices() {
    let cover = latin_rectangle(12, 12);
    let solve = |seed, slice| {
        let mut walk = Walk::new(&cover, seed);
        while !walk.run(slice) {}
        (walk.chosen().collect::<Vec<_>>(), walk.moves())
    };
    assert_eq!(solve(1, u64::MAX), solve(1, 100));
    assert_ne!(solve(1, u64::MAX), solve(2, u64::MAX));
}

/// Each item is in one group of each of three kinds, and two items may share two groups.
fn random_triples(side: usize, items: usize, rng: &mut Rng) -> ExactCover {
    let mut exactly_one = vec![Vec::new(); 3 * side];
    for item in 0..items as u32 {
        (0..3).for_each(|kind| exactly_one[kind * side + rng.usize(..side)].push(item));
    }
    ExactCover { items, exactly_one, at_most_one: Vec::new() }
}

fn has_solution(cover: &ExactCover) -> bool {
    let count = |set: u32, group: &Vec<u32>| group.iter().filter(|&&item| set >> item & 1 == 1).count();
    (0..1 << cover.items).any(|set| {
        cover.exactly_one.iter().all(|group| count(set, group) == 1)
            && cover.at_most_one.iter().all(|group| count(set, group) <= 1)
    })
}

fn assert_decided(cover: &ExactCover, has_solution: bool, slice: u64) {
    let mut search = LookaheadSearch::new(cover).unwrap();
    assert_eq!(
        std::iter::repeat_with(|| search.run(slice)).flatten().next(),
        Some(has_solution),
        "{cover:?}"
    );
    if has_solution {
        assert_eq!(uncovered(cover, search.chosen()), 0);
    }
}

#[test]
fn both_searches_agree_with_brute_force() {
    let (mut rng, mut solvable) = (Rng::with_seed(1), 0);
    for case in 0..400 {
        let mut cover = random_triples(rng.usize(1..=4), rng.usize(6..=11), &mut rng);
        if case % 2 == 0 {
            cover.at_most_one = cover.exactly_one.split_off(rng.usize(1..=cover.exactly_one.len()));
        }
        let expected = has_solution(&cover);
        assert_decided(&cover, expected, 1);
        if expected {
            assert_solved(&cover, case);
            solvable += 1;
        }
    }
    assert!((100..350).contains(&solvable), "{solvable}");
}

#[test]
fn lookahead_decides_covers_that_need_search() {
    for (cover, expected) in [(queens(3), false), (queens(20), true), (latin_rectangle(4, 3), false)] {
        assert_decided(&cover, expected, 1000);
    }
    (0..30).for_each(|seed| assert_decided(&planted(60, 200, &mut Rng::with_seed(seed)), true, 1000));
}

#[test]
fn lookahead_takes_groups_of_up_to_64() {
    let group = |size: u32| ExactCover {
        items: size as usize,
        exactly_one: vec![(0..size).collect()],
        at_most_one: vec![vec![]],
    };
    assert_decided(&group(64), true, 1000);
    assert!(LookaheadSearch::new(&group(65)).is_none());
}

#[test]
fn the_walk_fills_a_square_whose_groups_are_all_required() {
    for n in [1, 8, 9, 20, 41] {
        let mut cover = latin_rectangle(n, n);
        cover.exactly_one.append(&mut cover.at_most_one);
        assert_solved(&cover, 1);
    }
}
