//! Running the members of a portfolio. Those on one thread take turns by stride scheduling, with weights that
//! follow what each has lately gained. Turns are measured in work, not time, so that a run repeats.

use super::complete::Complete;
use super::hope::logistic;
use super::members::{Member, Role, teams};
use super::style::Style;
use crate::Error;
use crate::search::cover::{LookaheadWorker, SharedCover, WalkWorker};
use crate::search::hitting_set::HittingSetWorker;
use crate::search::job::Job;
use crate::search::lns::LnsWorker;
use crate::search::local::ViolationWorker;
use crate::search::worker::{TEST_SPEEDUP, Worker};
use crate::support::threads;
use crate::support::tunables::tunables;

pub(in crate::search) fn run(job: &Job) -> Result<(), Error> {
    let teams = teams(job)?;
    let has_cover_search = teams.iter().flatten().any(|member| matches!(member.role, Role::Walk));
    let cover = has_cover_search.then(SharedCover::new);
    let (cover, count) = (cover.as_ref(), teams.len());
    std::thread::scope(|scope| {
        for (thread, team) in teams.iter().enumerate().skip(1) {
            let spawned =
                threads::builder().spawn_scoped(scope, move || take_turns(job, cover, team, thread, count));
            if let Err(error) = spawned {
                job.stop.abort(Error::InvalidOptions(format!("cannot start {count} threads: {error}")));
            }
        }
        take_turns(job, cover, &teams[0], 0, count);
    });
    Ok(())
}

/// A member, with what the scheduling needs to know of it.
struct Running<'w> {
    member: Member,
    seed: u64,
    /// Made for its first turn.
    worker: Option<Box<dyn Worker + 'w>>,
    /// The share of its recent turns in which it gained.
    success: f64,
    /// How fast it has lately lowered the cost, for each tick.
    rate: f64,
    /// Its thread's work when it last gained.
    last_gain: u64,
    /// Its work so far, each turn divided by its weight then. The one with the least goes next.
    load: f64,
}

fn take_turns(job: &Job, cover: Option<&SharedCover>, team: &[Member], thread: usize, threads: usize) {
    let head_start = team.iter().map(|member| member.head_start).max().unwrap_or(0);
    let start = |(place, &member): (usize, &Member)| {
        let seed = job
            .options
            .seed
            .wrapping_add(((thread + place * threads) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        // Where compiling will take long, the others may work meanwhile for as long as they gain.
        let load = if let Role::Complete(_) = member.role { head_start as f64 } else { 0.0 };
        Running { member, seed, worker: None, success: 0.5, rate: 0.0, last_gain: 0, load }
    };
    let mut team: Vec<Running> = team.iter().enumerate().map(start).collect();
    let (mut spent, mut now) = (0, 0.0f64);
    while !job.stop.is_due() {
        let is_solved = job.bounds().incumbent.is_some();
        let best_rate = team.iter().map(|it| it.rate).fold(0.0, f64::max);
        // A head start is for finding a first solution.
        let with_head_start = team.iter().position(|it| it.member.head_start > 0 && !is_solved);
        let ready = (0..team.len()).filter(|&place| {
            team[place].member.delay <= spent && team[place].weight(is_solved, spent, best_rate) > 0.0
        });
        let next = ready.min_by(|&one, &other| team[one].load.total_cmp(&team[other].load));
        let Some(place) = with_head_start.or(next).or(team.len().checked_sub(1)) else { return };
        let ticks = turn_length(&team, spent);
        let running = &mut team[place];
        let weight = running.weight(is_solved, spent, best_rate).max(0.01);
        let (goes_on, ticks) = running.take_turn(job, cover, ticks, spent);
        if with_head_start.is_some() {
            running.member.head_start = running.member.head_start.saturating_sub(ticks);
        } else {
            // A member that has had to wait does not get that time back.
            now = now.max(running.load);
            running.load = now + ticks as f64 / weight;
            spent += ticks;
        }
        if !goes_on && !running.retry_later(spent) {
            team.remove(place);
        }
    }
}

fn turn_length(team: &[Running], spent: u64) -> u64 {
    let (shortest, longest) = (tunables().first_member_turn, tunables().max_member_turn);
    match team {
        // A pause resets a SAT solver's schedules, so one that is alone pauses ever less.
        [only] if matches!(only.member.role, Role::Complete(Style::Eager)) => {
            spent.clamp(shortest, tunables().max_solitary_turn)
        }
        [_] => (shortest + spent / 2).min(longest),
        _ => (spent / tunables().member_turn_share).clamp(shortest / TEST_SPEEDUP, longest),
    }
}

impl<'w> Running<'w> {
    /// Its thread has `spent` so much, and `best_rate` is the highest rate there.
    fn weight(&self, is_solved: bool, spent: u64, best_rate: f64) -> f64 {
        let weights = self.member.weights;
        // These work towards a proof even when they show nothing. The others are worth only what they gain.
        let proves = matches!(self.member.role, Role::Complete(Style::Mixed(_)) | Role::HittingSet);
        let idle = if proves || self.last_gain > spent / 8 { weights.idle } else { weights.idle / 2.0 };
        let hope = self.worker.as_ref().and_then(|worker| worker.hope());
        let idle = idle * hope.map_or(1.0, |hope| tunables().hopeless_factor + tunables().hope_factor * hope);
        let pace = if proves || best_rate == 0.0 { 1.0 } else { (self.rate / best_rate).sqrt().max(0.2) };
        if is_solved {
            idle + (weights.gaining - idle).max(0.0) * self.success * pace
        } else {
            let remaining = self.worker.as_ref().and_then(|worker| worker.remaining_ticks());
            let patience = tunables().lookahead_patience * (spent + 1) as f64;
            let hope = remaining.map(|remaining| logistic(2.0 * (patience / remaining).log2())).or(hope);
            weights.hopeless + (weights.unsolved - weights.hopeless) * hope.unwrap_or(1.0)
        }
    }

    /// Says whether the member has more to give, and how much it has worked. Its thread has `spent` so much.
    fn take_turn(
        &mut self,
        job: &'w Job,
        cover: Option<&'w SharedCover>,
        ticks: u64,
        spent: u64,
    ) -> (bool, u64) {
        if let (Role::Complete(Style::EagerIfSmall(clauses)), None) = (&mut self.member.role, &self.worker) {
            *clauses = (spent / tunables().ticks_per_eager_clause).min(tunables().max_portfolio_clauses);
        }
        let (role, seed) = (self.member.role, self.seed);
        let shared = || cover.expect("it is made for the members that need it");
        let worker = self.worker.get_or_insert_with(|| match role {
            Role::Complete(style) => Box::new(Complete::new(job, style, seed).sharing(cover)),
            Role::Walk => Box::new(WalkWorker::new(job, shared(), seed)),
            Role::Lookahead => Box::new(LookaheadWorker::new(job, shared())),
            Role::Violation => Box::new(ViolationWorker::new(job, seed)),
            Role::HittingSet => Box::new(HittingSetWorker::new(job)),
            Role::Lns(cost) => Box::new(LnsWorker::new(job, cost, seed)),
        });
        let (before, clock) = (worker.record(), std::time::Instant::now());
        let incumbent = job.bounds().incumbent;
        let goes_on = worker.work(ticks).unwrap_or_else(|error| {
            job.stop.abort(error);
            false
        });
        let after = worker.record();
        if !matches!(role, Role::Complete(Style::Mixed(_))) {
            job.options.progress.add_time(worker.name(), clock.elapsed());
        }
        let (has_gained, ticks) = (after.gains > before.gains, ticks.max(after.ticks - before.ticks));
        let costs = incumbent.zip(job.bounds().incumbent).filter(|_| has_gained);
        self.rate += (costs.map_or(0.0, |(old, new)| (old - new) as f64) / ticks as f64 - self.rate) / 2.0;
        self.success += (f64::from(has_gained) - self.success) / 3.0;
        self.last_gain = if has_gained { spent + ticks } else { self.last_gain };
        (goes_on, ticks)
    }

    /// An eager worker whose formula was too large tries again when the run is long enough for a larger one.
    fn retry_later(&mut self, spent: u64) -> bool {
        (self.worker, self.member.delay) = (None, 4 * spent);
        matches!(self.member.role, Role::Complete(Style::EagerIfSmall(clauses)) if clauses < tunables().max_portfolio_clauses)
    }
}
