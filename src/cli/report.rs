//! Printing solutions as they come, and the verdict at the end.

use std::io::IsTerminal;
use std::process::ExitCode;

use serde_json::{Value, json};

use super::failure::Failure;
use super::print::{print, print_soon};
use super::progress::bound_and_gap;
use super::remark::remark;
use crate::compile::UsedEncodings;
use crate::problems::{Dialect, Problem};
use crate::{Outcome, Solution, Statistics, Status};

/// Which solutions are shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Listing {
    One,
    Each,
    Improving,
    Count,
}

pub(super) struct AnswerPrinter<'a> {
    problem: &'a Problem,
    listing: Listing,
    is_json: bool,
    is_terminal: bool,
    has_printed: bool,
    pub encodings: UsedEncodings,
    /// Further keys for the last line of JSON.
    pub extras: Vec<(&'static str, Value)>,
    /// Lines to follow the verdict, if it is not JSON.
    pub notes: Vec<String>,
}

impl<'a> AnswerPrinter<'a> {
    pub fn new(problem: &'a Problem, listing: Listing, is_json: bool) -> AnswerPrinter<'a> {
        let is_terminal = std::io::stdout().is_terminal();
        AnswerPrinter {
            problem,
            listing,
            is_json,
            is_terminal,
            has_printed: false,
            encodings: UsedEncodings::new(),
            extras: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn solution(&mut self, solution: &Solution) -> Result<(), Failure> {
        let layout = &self.problem.layout;
        let text = match (self.listing, layout.dialect(), solution.objective()) {
            (Listing::Count, ..) => return Ok(()),
            (Listing::One, ..) if self.is_json => return Ok(()),
            _ if self.is_json => format!(
                "{}\n",
                json!({ "objective": solution.objective(), "solution": layout.json(solution) })
            ),
            (_, Dialect::Competition, Some(cost)) => format!("o {cost}\n"),
            (_, Dialect::Competition, None) if !self.has_printed => {
                format!("s SATISFIABLE\n{}", layout.text(solution))
            }
            (_, Dialect::Competition, None) => layout.text(solution),
            (_, Dialect::Plain | Dialect::Essence, _) => layout.text(solution) + "\n",
        };
        self.has_printed = true;
        // On a terminal, the progress line is hidden only while this runs.
        if self.listing == Listing::Each && !self.is_terminal { print_soon(&text) } else { print(&text) }
    }

    pub fn finish(self, outcome: &Outcome, with_statistics: bool) -> Result<ExitCode, Failure> {
        let dialect = self.problem.layout.dialect();
        print(&match dialect {
            _ if self.is_json => format!("{}\n", self.summary(outcome)),
            Dialect::Competition => {
                distance(outcome).map_or(String::new(), |it| format!("c {it}\n"))
                    + &self.competition_verdict(outcome)
            }
            Dialect::Essence if self.listing != Listing::Count => {
                format!("$ {}\n", self.plain_verdict(outcome))
            }
            Dialect::Plain | Dialect::Essence => self.plain_verdict(outcome) + "\n",
        })?;
        let mark = match dialect {
            Dialect::Plain => "",
            Dialect::Competition => "c ",
            Dialect::Essence => "$ ",
        };
        self.notes.iter().filter(|_| !self.is_json).try_for_each(|line| print(&format!("{mark}{line}\n")))?;
        if let Some(obstacle) =
            self.problem.obstacle.as_ref().filter(|_| self.is_json || self.listing == Listing::Count)
        {
            remark(obstacle);
        }
        if let (true, Value::Object(figures)) = (with_statistics, statistics(outcome.statistics())) {
            figures.iter().for_each(|(name, value)| remark(format!("{name:>12}:{}", readable(value, true))));
        }
        Ok(ExitCode::from(match (dialect, outcome.status()) {
            (Dialect::Competition, Status::Satisfiable) => 10,
            (Dialect::Competition, Status::Unsatisfiable) => 20,
            (Dialect::Competition, Status::Optimal) => 30,
            _ => 0,
        }))
    }

    fn plain_verdict(&self, outcome: &Outcome) -> String {
        let (count, status) = (outcome.solution_count(), status_name(outcome.status()));
        let solutions = format!("{count} solution{}", if count == 1 { "" } else { "s" });
        match (self.listing, outcome.objective(), &self.problem.obstacle) {
            (Listing::Count, ..) if outcome.is_complete() => count.to_string(),
            (Listing::Count, ..) => format!("at least {count}"),
            (_, _, Some(obstacle)) => format!("{status}: {obstacle}"),
            (Listing::Each, ..) if count > 0 && outcome.is_complete() => format!("{status}: {solutions}"),
            (Listing::Each, ..) if count > 0 => format!("{status}: at least {solutions}"),
            (_, Some(objective), _) if outcome.is_complete() => format!("{status}: {objective}"),
            (_, Some(objective), _) => {
                let distance = distance(outcome).map_or(String::new(), |it| it + ", ");
                format!("{status}: {objective}, {distance}not proven optimal")
            }
            _ if let Some(distance) = distance(outcome) => format!("{status}: {distance}"),
            _ => status.to_owned(),
        }
    }

    fn competition_verdict(&self, outcome: &Outcome) -> String {
        let verdict = match outcome.status() {
            Status::Satisfiable => "s SATISFIABLE\n",
            Status::Optimal => "s OPTIMUM FOUND\n",
            Status::Unsatisfiable => "s UNSATISFIABLE\n",
            Status::Unknown => "s UNKNOWN\n",
        };
        let count = format!(
            "c solutions: {}{}\n",
            if outcome.is_complete() { "" } else { "at least " },
            outcome.solution_count()
        );
        match (self.listing, outcome.solution()) {
            (Listing::Improving, Some(best)) => verdict.to_owned() + &self.problem.layout.text(best),
            (Listing::Count, _) => verdict.to_owned() + &count,
            (Listing::Each, Some(_)) => count,
            (Listing::One, Some(_)) => String::new(),
            (_, None) => verdict.to_owned(),
        }
    }

    fn summary(&self, outcome: &Outcome) -> Value {
        let shown = outcome.solution().filter(|_| self.listing != Listing::Count);
        let mut summary =
            summary(outcome, shown.map(|solution| self.problem.layout.json(solution)), &self.encodings);
        if let Some(obstacle) = &self.problem.obstacle {
            summary["reason"] = json!(obstacle);
        }
        self.extras.iter().for_each(|(key, value)| summary[key] = value.clone());
        summary
    }
}

/// The keys that the last line of JSON always has.
pub(super) fn summary(outcome: &Outcome, solution: Option<Value>, used: &UsedEncodings) -> Value {
    json!({
        "status": status_name(outcome.status()),
        "complete": outcome.is_complete(),
        "objective": outcome.objective(),
        "bound": outcome.bound(),
        "solutions": outcome.solution_count(),
        "solution": solution,
        "statistics": statistics(outcome.statistics()),
        "encodings": encodings(used),
    })
}

/// How far from optimal an unfinished search may be.
fn distance(outcome: &Outcome) -> Option<String> {
    let bound = outcome.bound().filter(|_| !outcome.is_complete())?;
    Some(bound_and_gap(outcome.objective(), Some(bound)).join(", "))
}

fn status_name(status: Status) -> &'static str {
    match status {
        Status::Satisfiable => "satisfiable",
        Status::Optimal => "optimal",
        Status::Unsatisfiable => "unsatisfiable",
        Status::Unknown => "unknown",
    }
}

/// A figure, or a group of them: the outer group has a line for each member, and an inner one stays on its line.
fn readable(figure: &Value, is_outer: bool) -> String {
    let member = |(name, value): (&String, &Value)| match is_outer {
        true => format!("\n{name:>24}:{}", readable(value, false)),
        false => format!(" {name}={value}"),
    };
    match figure {
        Value::Object(members) => members.iter().map(member).collect(),
        Value::String(text) => format!(" {text}"),
        _ => format!(" {figure}"),
    }
}

/// For each kind, what was chosen. Where `auto` chose several, their names are joined by `+`.
fn encodings(used: &UsedEncodings) -> Value {
    let names = |kind: &[&(&str, &str)]| Vec::from_iter(kind.iter().map(|it| it.1)).join("+");
    Vec::from_iter(used)
        .chunk_by(|one, other| one.0 == other.0)
        .map(|kind| (kind[0].0, names(kind)))
        .collect()
}

fn statistics(statistics: &Statistics) -> Value {
    let mut figures = json!({
        "conflicts": statistics.conflicts,
        "decisions": statistics.decisions,
        "propagations": statistics.propagations,
        "restarts": statistics.restarts,
        "moves": statistics.moves,
        "variables": statistics.variables,
        "clauses": statistics.clauses,
        "seconds": statistics.time.as_millis() as f64 / 1000.0,
        "solved_by": statistics.solved_by,
    });
    if let Some(tabulation) = statistics.tabulation.to_json() {
        figures["tabulation"] = tabulation;
    }
    figures
}
