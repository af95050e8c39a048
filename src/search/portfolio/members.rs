//! Choosing the members of the portfolio for a job, and dealing them to the threads.

use encodings::Relation;

use super::style::{Focus, Style};
use crate::compile::Guidance;
use crate::model::{Branching, Global};
use crate::rewrite::{Constraint, Flat, Term};
use crate::search::cover::CoverModel;
use crate::search::hitting_set::counted_by_cost;
use crate::search::job::Job;
use crate::search::options::{Goal, Mode};
use crate::search::worker::TEST_SPEEDUP;
use crate::support::tunables::tunables;
use crate::{Error, SatSolver};

pub(in crate::search) const MAX_THREADS: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Role {
    Complete(Style),
    /// These two search an exact cover.
    Walk,
    Lookahead,
    Violation,
    Lns(Term),
    HittingSet,
}

/// A member's share of its thread, against the other members there.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    /// Until there is a solution: while it seems near a proof or cannot tell, and while it seems far from one.
    pub unsolved: f64,
    pub hopeless: f64,
    /// Afterwards, while it gains nothing, and while it gains in every turn.
    pub idle: f64,
    pub gaining: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub role: Role,
    pub weights: Weights,
    /// The ticks that its thread spends on the others before it starts.
    pub delay: u64,
    /// The ticks that it gets before any other member starts.
    pub head_start: u64,
}

impl Member {
    fn new(role: Role, [unsolved, idle, gaining]: [f64; 3]) -> Member {
        Member {
            role,
            weights: Weights { unsolved, hopeless: unsolved, idle, gaining },
            delay: 0,
            head_start: 0,
        }
    }

    fn steady(role: Role, weight: f64) -> Member {
        Member::new(role, [weight; 3])
    }

    fn by_hope(role: Role, hopeless: f64, hopeful: f64) -> Member {
        let member = Member::steady(role, hopeful);
        Member { weights: Weights { hopeless, ..member.weights }, ..member }
    }

    fn lazy(focus: Focus) -> Member {
        Member::new(Role::Complete(Style::Mixed(focus)), [4.0, 4.0, 8.0])
    }

    fn lns(cost: Term) -> Member {
        let delay = tunables().lns_delay / TEST_SPEEDUP;
        Member { delay, ..Member::new(Role::Lns(cost), [0.0, tunables().idle_lns_weight, 16.0]) }
    }

    fn violation(flat: &Flat) -> Member {
        // A model with an objective nearly always has solutions, so a search for a proof can wait.
        let unsolved = if flat.cost.is_some() { 1.5 } else { 0.6 };
        let member = Member::new(Role::Violation, [unsolved, tunables().idle_violation_weight, 12.0]);
        let head_start = head_start(flat);
        Member {
            delay: if head_start > 0 { 0 } else { tunables().violation_delay / TEST_SPEEDUP },
            head_start,
            ..member
        }
    }

    fn eager(flat: &Flat) -> Member {
        let size = flat.constraints.len() as u64 + flat.variables.len() as u64;
        let delay = tunables().eager_delay + tunables().eager_delay_per_part * size;
        Member {
            delay,
            ..Member::new(Role::Complete(Style::EagerIfSmall(0)), [0.6, tunables().idle_eager_weight, 4.0])
        }
    }
}

/// About as long as making the literals for the values will take, if that is long.
fn head_start(flat: &Flat) -> u64 {
    let mut values = 0u64;
    for constraint in &flat.constraints {
        match constraint {
            // A Latin square is better served by the search on its exact cover.
            Constraint::Global(Global::AllDifferentMatrix(_), _) => {}
            // These have no literals for values, and a serial schedule starts them better.
            Constraint::Global(Global::Cumulative { .. } | Global::Disjunctive { .. }, _) => {}
            Constraint::Linear(_, linear) if linear.relation == Relation::NotEqual => {
                values += flat.domain(linear.terms[0].1).size().min(tunables().max_equality_values)
            }
            Constraint::Global(..) => {
                constraint.for_each_var(|var| values += flat.domain(var).size().min(1 << 16))
            }
            Constraint::Element { array, .. } => values += array.len() as u64,
            _ => values += 1,
        }
    }
    if values < tunables().min_values_for_head_start {
        0
    } else {
        (tunables().head_start_ticks_per_value * values).min(tunables().max_head_start)
    }
}

/// The members for each thread. No thread has none.
pub(super) fn teams(job: &Job) -> Result<Vec<Vec<Member>>, Error> {
    let (options, flat) = (job.options, job.flat);
    let has_seeds = !matches!(options.sat, SatSolver::Varisat | SatSolver::Command(_));
    // Only the engine can share a listing among threads.
    let is_lazy = options.mode != Mode::Eager && options.sat == SatSolver::Auto && options.learns;
    let threads =
        if (job.goal == Goal::Solve || is_lazy) && has_seeds { options.threads.min(MAX_THREADS) } else { 1 };
    let propagator = options.encodings.iter().find(|encoding| encoding.is_propagator());
    let is_clausal = flat.propagators.is_empty()
        && flat.variables.iter().all(|variable| variable.domain.size() <= 2)
        && flat.constraints.iter().all(|constraint| matches!(constraint, Constraint::Clause(_)));
    let lazy = Style::Lazy(options.guidance);
    // Further threads repeat the member with other seeds.
    let only = |style| Ok(vec![vec![Member::steady(Role::Complete(style), 4.0)]; threads]);
    match (options.mode, options.sat != SatSolver::Auto, propagator) {
        (Mode::Lazy, true, _) => {
            Err(Error::InvalidOptions("lazy mode has its own engine, and takes no SAT solver".into()))
        }
        (Mode::Eager, _, Some(choice)) | (Mode::Auto, true, Some(choice)) => {
            Err(Error::InvalidOptions(format!("{choice} is a propagator, which eager mode cannot use")))
        }
        (Mode::Eager, ..) | (Mode::Auto, true, _) => only(Style::Eager),
        (Mode::Lazy, ..) if options.is_core_guided && job.is_optimization() => only(Style::Cores),
        (Mode::Lazy, ..) => only(lazy),
        _ if job.goal != Goal::Solve || !options.learns => only(lazy),
        _ if options.guidance == Guidance::Always => Ok(annotated_teams(flat, threads)),
        _ if is_clausal => only(Style::Eager),
        _ if !job.is_optimization() && CoverModel::may_exist(flat) => Ok(cover_teams(job, lazy, threads)),
        _ if propagator.is_some() || flat.propagators.iter().any(|user| !user.is_redundant) => only(lazy),
        // One complete search writes the whole proof.
        _ if job.statement.is_some() => Ok(vec![
            [Member::lazy(Focus::Alone), Member::violation(flat)]
                .into_iter()
                .chain(flat.cost.map(Member::lns))
                .collect(),
        ]),
        _ => {
            let mut teams = general_teams(flat, threads);
            let hitting_set = counted_by_cost(flat).map(|_| Member::new(Role::HittingSet, [4.0, 6.0, 16.0]));
            teams[threads - 1].extend(hitting_set);
            Ok(teams)
        }
    }
}

/// The model's branching is followed, so no other member may find solutions unless the model asks for LNS.
fn annotated_teams(flat: &Flat, threads: usize) -> Vec<Vec<Member>> {
    let asks_for_lns =
        flat.branchings.iter().any(|branching| matches!(branching, Branching::Neighbourhood(..)));
    let lns = flat.cost.filter(|_| asks_for_lns).map(Member::lns);
    vec![[Member::lazy(Focus::Annotation)].into_iter().chain(lns).collect(); threads]
}

/// Lazy search and lookahead each share a thread with a walk, which gets the time while no proof is in sight.
fn cover_teams(job: &Job, lazy: Style, threads: usize) -> Vec<Vec<Member>> {
    let open = job.flat.variables.iter().filter(|variable| variable.domain.size() > 2).count();
    let is_small = open < tunables().min_variables_for_walk;
    let walk = Member::steady(Role::Walk, 4.0);
    let lazy = |hopeful| match is_small {
        true => Member::steady(Role::Complete(lazy), 32.0),
        false => Member::by_hope(Role::Complete(lazy), tunables().hopeless_cover_weight, hopeful),
    };
    let late_walk = Member { delay: tunables().second_walk_delay / TEST_SPEEDUP, ..walk };
    let team = |thread| match thread % 2 {
        _ if threads == 1 => vec![lazy(1.0), walk],
        0 => vec![lazy(16.0), late_walk],
        _ => vec![walk],
    };
    let mut teams: Vec<Vec<Member>> = (0..threads).map(team).collect();
    // It writes no certificate.
    let lookahead = job.statement.is_none().then(|| Member::by_hope(Role::Lookahead, 0.15, 24.0));
    teams[1.min(threads - 1)].extend(lookahead);
    let head_start = head_start(job.flat);
    teams[0]
        .extend((head_start > 0).then_some(Member { head_start, ..Member::steady(Role::Violation, 0.1) }));
    teams
}

/// Lazy workers that share what they learn, LNS, the violation search, and an eager worker that starts late.
fn general_teams(flat: &Flat, threads: usize) -> Vec<Vec<Member>> {
    let (violation, eager, lns) = (Member::violation(flat), Member::eager(flat), flat.cost.map(Member::lns));
    let team = |focus, others: &[Option<Member>]| -> Vec<Member> {
        [Member::lazy(focus)].into_iter().chain(others.iter().flatten().copied()).collect()
    };
    // A thread that is meant for LNS has other work only until there is a solution.
    let heuristics = |focus| match lns {
        Some(lns) => {
            let first = Member::new(Role::Complete(Style::Mixed(focus)), [4.0, 0.0, 0.0]);
            vec![first, Member { delay: 0, ..lns }, Member { delay: 0, ..violation }]
        }
        None => team(focus, &[Some(Member { delay: 0, ..Member::steady(Role::Violation, 4.0) })]),
    };
    let first = match threads {
        1 => return vec![team(Focus::Alone, &[lns, Some(violation), Some(eager)])],
        2 => {
            return vec![
                team(Focus::Solutions, &[Some(violation), Some(eager)]),
                team(Focus::Bounds, &[lns]),
            ];
        }
        _ => [team(Focus::Solutions, &[]), team(Focus::Bounds, &[Some(eager)]), heuristics(Focus::Plain)],
    };
    let focuses = [
        Focus::Lp,
        Focus::Plain,
        Focus::Annotation,
        Focus::Cores,
        Focus::Guided,
        Focus::Stable,
        Focus::Focused,
    ];
    // Every third thread of the rest runs the heuristics, whose bandits and pools soon differ.
    let rest = (0..).map(|place: usize| match place % 3 {
        1 => heuristics(focuses[place % focuses.len()]),
        _ => team(focuses[(place - (place + 1) / 3) % focuses.len()], &[]),
    });
    first.into_iter().chain(rest).take(threads).collect()
}

/// The complete search that suits the job best if it is to run alone.
pub(in crate::search) fn leading_style(job: &Job) -> Result<Style, Error> {
    Ok(match teams(job)?[0][0].role {
        Role::Complete(Style::Mixed(focus)) if focus != Focus::Annotation => Style::Mixed(Focus::Alone),
        Role::Complete(style) => style,
        _ => unreachable!("a complete search leads every portfolio"),
    })
}
