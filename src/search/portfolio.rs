//! Choosing the workers for a job, and running them: each on a thread if there are enough, and
//! otherwise in turns that are measured in work, not time, so that a run repeats.

use super::complete::{Complete, Style};
use super::cover::Structure;
use super::local::Local;
use super::shared::Job;
use super::{Goal, Mode};
use crate::compile::Guidance;
use crate::rewrite::Constraint;
use crate::{Error, SatSolver};

/// The first and the longest turn, in the engine's ticks.
const FIRST_TURN: u64 = 20_000;
const LONGEST_TURN: u64 = 5_000_000;
/// Roughly, for each constraint and variable.
const TICKS_TO_COMPILE: u64 = 100;
const MOST_TICKS: u64 = 1 << 32;
pub(super) const STACK_BYTES: usize = 64 << 20;
pub(super) const MOST_THREADS: usize = 256;

pub(super) trait Worker {
    /// Works for about so many ticks. False if it has nothing more to give.
    fn work(&mut self, ticks: u64) -> Result<bool, Error>;
}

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
            Ok(vec![Member::new(lazy, 1), Member::new(Role::Local, 4)])
        }
        _ if propagator.is_some() || job.flat.propagators.iter().any(|user| !user.is_redundant) => {
            alone(lazy)
        }
        _ => {
            // A further member starts once the first has worked for longer than compiling it will take.
            let size = job.flat.constraints.len() as u64 + job.flat.variables.len() as u64;
            let later = |style, share, turns: u64| Member {
                role: Role::Complete(style),
                share,
                delay: turns * (LONGEST_TURN / 4 + TICKS_TO_COMPILE * size),
            };
            let has_sum = job.flat.cost.is_some_and(|cost| job.flat.summands(cost).0.len() > 2);
            let cores = has_sum.then(|| later(Style::Cores, 3, 1));
            Ok([Member::new(lazy, 4)]
                .into_iter()
                .chain(cores)
                .chain([later(Style::EagerIfSmall, 1, 24)])
                .collect())
        }
    }
}

pub(super) fn has_local_search(job: &Job) -> bool {
    members(job).is_ok_and(|members| members.iter().any(|member| matches!(member.role, Role::Local)))
}

/// The complete search that suits the job best if it is to run alone.
pub(super) fn leading_style(job: &Job) -> Result<Style, Error> {
    let style = |member: &Member| if let Role::Complete(style) = member.role { Some(style) } else { None };
    Ok(members(job)?.iter().find_map(style).expect("every portfolio can prove"))
}

pub(super) fn run(job: &Job) -> Result<(), Error> {
    let needed = members(job)?;
    let has_seeds = !matches!(job.options.sat, SatSolver::Varisat | SatSolver::Command(_));
    let threads =
        if job.goal == Goal::Solve && has_seeds { job.options.threads.min(MOST_THREADS) } else { 1 };
    let all = needed.iter().copied().cycle().take(threads.max(needed.len())).zip(0..);
    let team = |thread: usize| all.clone().skip(thread).step_by(threads).collect::<Vec<_>>();
    std::thread::scope(|scope| {
        for team in (1..threads).map(team) {
            let spawned = std::thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn_scoped(scope, || take_turns(job, team));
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
