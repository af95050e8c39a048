//! Choosing the workers for a job, and running them: each on a thread if there are enough, and
//! otherwise in turns that are measured in work, not time, so that a run repeats.

use std::sync::atomic::Ordering;

use super::complete::{Complete, Focus, Style};
use super::cover::Structure;
use super::local::Local;
use super::shared::Job;
use super::worker::Worker;
use super::{Goal, Mode};
use crate::compile::Guidance;
use crate::rewrite::Constraint;
use crate::{Error, SatSolver, threads};

/// The first and the longest turn, in the engine's ticks.
const FIRST_TURN: u64 = 20_000;
const LONGEST_TURN: u64 = 5_000_000;
/// An eager worker waits for many times what compiling it will take: this, and more for each constraint
/// and variable.
const EAGER_DELAY: u64 = 30_000_000;
const EAGER_DELAY_PER_PART: u64 = 2_400;
/// A problem with fewer open integers is soon exhausted, and local search has little to add.
const FEWEST_FOR_WALKING: usize = 100;
const MOST_TICKS: u64 = 1 << 32;
pub(super) const MOST_THREADS: usize = 256;

#[derive(Clone, Copy)]
enum Role {
    Complete(Style),
    Local,
}

#[derive(Clone, Copy)]
struct Member {
    role: Role,
    /// Its weight against the others on its thread.
    share: u64,
    /// The ticks that its thread spends on the others before it starts.
    delay: u64,
}

impl Member {
    fn new(role: Role, share: u64) -> Member {
        Member { role, share, delay: 0 }
    }
}

/// The first members are needed; the rest of the threads repeat them with other seeds.
fn members(job: &Job) -> Result<Vec<Member>, Error> {
    let options = job.options;
    let propagator = options.encodings.iter().find(|encoding| encoding.is_propagator());
    let is_clausal = job.flat.propagators.is_empty()
        && job.flat.variables.iter().all(|variable| variable.domain.size() <= 2)
        && job.flat.constraints.iter().all(|constraint| matches!(constraint, Constraint::Clause(_)));
    let (lazy, eager) = (Role::Complete(Style::Lazy(options.guidance)), Role::Complete(Style::Eager));
    let alone = |role| Ok(vec![Member::new(role, 4)]);
    match (options.mode, options.sat != SatSolver::Auto, propagator) {
        (Mode::Lazy, true, _) => {
            Err(Error::InvalidOptions("lazy mode has its own engine, and takes no SAT solver".into()))
        }
        (Mode::Eager, _, Some(choice)) | (Mode::Auto, true, Some(choice)) => {
            Err(Error::InvalidOptions(format!("{choice} is a propagator, which eager mode cannot use")))
        }
        (Mode::Eager, ..) | (Mode::Auto, true, _) => alone(eager),
        (Mode::Lazy, ..) if options.is_core_guided && job.is_optimization() => {
            alone(Role::Complete(Style::Cores))
        }
        (Mode::Lazy, ..) => alone(lazy),
        _ if job.goal != Goal::Solve || !options.learns || options.guidance == Guidance::Always => {
            alone(lazy)
        }
        _ if is_clausal => alone(eager),
        _ if !job.is_optimization() && Structure::may_exist(job.flat) => {
            let open = job.flat.variables.iter().filter(|variable| variable.domain.size() > 2).count();
            let (complete, local) = if open < FEWEST_FOR_WALKING { (8, 1) } else { (1, 4) };
            Ok(vec![Member::new(lazy, complete), Member::new(Role::Local, local)])
        }
        _ if propagator.is_some() || job.flat.propagators.iter().any(|user| !user.is_redundant) => {
            alone(lazy)
        }
        _ => Ok(general_members(job)),
    }
}

/// Lazy workers that trade what they learn, and an eager one that starts late.
fn general_members(job: &Job) -> Vec<Member> {
    let lazy = |focus| Member::new(Role::Complete(Style::Mixed(focus)), 7);
    let size = job.flat.constraints.len() as u64 + job.flat.variables.len() as u64;
    let delay = EAGER_DELAY + EAGER_DELAY_PER_PART * size;
    let eager = Member { role: Role::Complete(Style::EagerIfSmall), share: 1, delay };
    match job.options.threads.min(MOST_THREADS) {
        1 => vec![lazy(Focus::Alone), eager],
        threads => {
            let mut members: Vec<Member> = [Focus::Solutions, Focus::Bounds]
                .into_iter()
                .cycle()
                .map(lazy)
                .take(2.max(threads - 1))
                .collect();
            members.push(eager);
            members
        }
    }
}

/// The complete search that suits the job best if it is to run alone.
pub(super) fn leading_style(job: &Job) -> Result<Style, Error> {
    let style = |member: &Member| match member.role {
        Role::Complete(Style::Mixed(_)) => Some(Style::Mixed(Focus::Alone)),
        Role::Complete(style) => Some(style),
        Role::Local => None,
    };
    Ok(members(job)?.iter().find_map(style).expect("every portfolio can prove"))
}

pub(super) fn run(job: &Job) -> Result<(), Error> {
    let needed = members(job)?;
    let has_local_search = needed.iter().any(|member| matches!(member.role, Role::Local));
    job.wants_structure.store(has_local_search, Ordering::Relaxed);
    let has_seeds = !matches!(job.options.sat, SatSolver::Varisat | SatSolver::Command(_));
    let threads =
        if job.goal == Goal::Solve && has_seeds { job.options.threads.min(MOST_THREADS) } else { 1 };
    let all = needed.iter().copied().cycle().take(threads.max(needed.len())).zip(0..);
    let team = |thread: usize| all.clone().skip(thread).step_by(threads).collect::<Vec<_>>();
    std::thread::scope(|scope| {
        for team in (1..threads).map(team) {
            let spawned = threads::builder().spawn_scoped(scope, || take_turns(job, team));
            if let Err(error) = spawned {
                job.stop.abort(Error::InvalidOptions(format!("cannot start {threads} threads: {error}")));
            }
        }
        take_turns(job, team(0));
    });
    Ok(())
}

fn take_turns(job: &Job, team: Vec<(Member, u64)>) {
    let hire = |(member, number): (Member, u64)| -> (Member, Box<dyn Worker>) {
        let seed = job.options.seed.wrapping_add(number.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        match member.role {
            Role::Complete(style) => (member, Box::new(Complete::new(job, style, seed))),
            Role::Local => (member, Box::new(Local::new(job, seed))),
        }
    };
    let mut workers: Vec<_> = team.into_iter().map(hire).collect();
    let (mut turn, mut spent) = (FIRST_TURN, 0);
    while !workers.is_empty() && !job.stop.is_due() {
        let is_alone = workers.len() == 1;
        workers.retain_mut(|(member, worker)| {
            if job.stop.is_due() || spent < member.delay && !is_alone {
                return true;
            }
            // A pause resets a SAT solver's schedules, so one that is alone pauses ever less.
            let is_undisturbed = is_alone && matches!(member.role, Role::Complete(Style::Eager));
            let ticks = (turn * member.share).max(if is_undisturbed { spent.min(MOST_TICKS) } else { 0 });
            spent += ticks;
            worker.work(ticks).unwrap_or_else(|error| {
                job.stop.abort(error);
                false
            })
        });
        turn = LONGEST_TURN.min(turn + turn / 2);
    }
}
