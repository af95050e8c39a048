//! Choosing where to cut, by trying every case of the likeliest variables.
//!
//! A case's gain is how much it shrinks `Σ importance · ln(values left)`. The best variable has the
//! least `t` with `Σ exp(−t · gain) = 1` (Kullmann's τ), and those terms are its cases' shares of the work.

use super::dimension::Dimension;
use super::tree::Test;
use crate::engine::{Engine, Lit};

/// A trial counts as one more for each so many ticks that it takes.
const TICKS_IN_A_TRIAL: u64 = 2000;
/// While cases keep failing, the trials go on for up to so many times their number.
const PATIENCE: u64 = 4;
/// One cut is given no more than its share of the ticks that are left for so many.
const FEWEST_CUTS_LEFT: u64 = 16;
/// For the choice of what to try, all larger domains are alike.
const LARGE_DOMAIN: u64 = 16;

pub(super) struct Case {
    pub test: Test,
    pub lit: Lit,
    pub share: f64,
}

pub(super) struct Lookahead<'a> {
    engine: &'a mut Engine,
    dimensions: &'a [Dimension],
    /// The dimensions that are not fixed at the node, with their sizes there.
    open: Vec<(&'a Dimension, u64)>,
    trials: u64,
    /// The engine's ticks at which cuts are made without trials.
    deadline: u64,
}

/// The node has no solution.
struct Refuted;

impl<'a> Lookahead<'a> {
    pub fn new(engine: &'a mut Engine, dimensions: &'a [Dimension], ticks: u64) -> Lookahead<'a> {
        let deadline = engine.counters().ticks.saturating_add(ticks);
        Lookahead { engine, dimensions, open: Vec::new(), trials: 0, deadline }
    }

    /// Two or more cases for the node at `path`, or `None` if the trials have settled it. What they
    /// show to hold there is added to the path.
    pub fn cut(&mut self, path: &mut Vec<Lit>, trials: u64) -> Option<Vec<Case>> {
        self.engine.probe(path).then_some(())?;
        self.measure();
        let trials = trials.min(self.ticks_left() / TICKS_IN_A_TRIAL / FEWEST_CUTS_LEFT);
        let (end, last_end) = (self.spent() + trials, self.spent() + PATIENCE * trials);
        while !self.open.is_empty() {
            let promise = |it: &(&Dimension, u64)| it.0.importance / it.1.min(LARGE_DOMAIN) as f64;
            let mut candidates: Vec<_> = self.open.iter().map(|it| (promise(it), it.0)).collect();
            candidates.sort_by(|one, other| other.0.total_cmp(&one.0));
            let mut rated = Vec::new();
            for (_, dimension) in candidates {
                if self.spent() >= last_end && dimension.size(self.engine.state()) > 1 {
                    return Some(self.cut_evenly(dimension));
                }
                let rating = self.rate(dimension, path).ok()?;
                rated.extend(rating.map(|(t, cases)| (t, cases, dimension, path.len())));
                if self.spent() >= end && !rated.is_empty() {
                    break;
                }
            }
            rated.sort_by(|one, other| one.0.total_cmp(&other.0));
            for (_, cases, dimension, known) in rated {
                if known == path.len() {
                    return Some(cases);
                } else if let Some((_, cases)) = self.rate(dimension, path).ok()? {
                    return Some(cases);
                }
            }
        }
        None
    }

    fn cut_evenly(&mut self, dimension: &Dimension) -> Vec<Case> {
        let cases = dimension.cases(self.engine);
        cases.iter().map(|&(test, lit)| Case { test, lit, share: 1.0 / cases.len() as f64 }).collect()
    }

    pub fn ticks_left(&self) -> u64 {
        self.deadline.saturating_sub(self.engine.counters().ticks)
    }

    fn spent(&self) -> u64 {
        self.trials + self.engine.counters().ticks / TICKS_IN_A_TRIAL
    }

    fn measure(&mut self) {
        let sized = self.dimensions.iter().map(|dimension| (dimension, dimension.size(self.engine.state())));
        self.open.clear();
        self.open.extend(sized.filter(|&(_, size)| size > 1));
    }

    /// The dimension's `t` and the cases that do not fail; `None` if only one is left.
    fn rate(
        &mut self,
        dimension: &Dimension,
        path: &mut Vec<Lit>,
    ) -> Result<Option<(f64, Vec<Case>)>, Refuted> {
        if dimension.size(self.engine.state()) <= 1 {
            return Ok(None);
        }
        let (mut alive, mut gains, known) = (Vec::new(), Vec::new(), path.len());
        for (test, lit) in dimension.cases(self.engine) {
            match self.gain(lit) {
                Some(gain) => {
                    alive.push((test, lit));
                    gains.push(gain);
                }
                None => path.push(!lit),
            }
        }
        if path.len() > known {
            path[known..].iter().all(|&lit| self.engine.probe_further(lit)).then_some(()).ok_or(Refuted)?;
            self.measure();
        }
        if alive.len() < 2 {
            return Ok(None);
        }
        let t = balance(&gains);
        let case = |((test, lit), gain): (_, f64)| Case { test, lit, share: (-t * gain).exp() };
        Ok(Some((t, alive.into_iter().zip(gains).map(case).collect())))
    }

    /// `None` if the literal fails.
    fn gain(&mut self, lit: Lit) -> Option<f64> {
        self.trials += 1;
        let level = self.engine.state().level();
        let gain = self.engine.probe_further(lit).then(|| {
            let shrinkage = |&(dimension, before): &(&Dimension, u64)| {
                let after = dimension.size(self.engine.state()).max(1);
                if after == before { 0.0 } else { dimension.importance * (before as f64 / after as f64).ln() }
            };
            self.open.iter().map(shrinkage).sum()
        });
        self.engine.backtrack(level);
        gain
    }
}

/// The `t` with `Σ exp(−t · gain) = 1`. Newton's method rises to it, as the sum is convex.
fn balance(gains: &[f64]) -> f64 {
    const MOST_STEPS: usize = 40;
    const TOLERANCE: f64 = 1e-3;
    let mut t = 0.0f64;
    for _ in 0..MOST_STEPS {
        let terms = gains.iter().map(|&gain| (gain, (-t * gain).exp()));
        let (sum, slope) =
            terms.fold((0.0, 0.0), |(sum, slope), (gain, term)| (sum + term, slope + gain * term));
        if sum < 1.0 + TOLERANCE || slope <= 0.0 {
            break;
        }
        t += sum * sum.ln() / slope;
    }
    t
}

#[test]
fn the_branching_one_two_has_the_golden_ratio() {
    assert!((balance(&[1.0, 2.0]).exp() - 1.618).abs() < 0.005);
}
