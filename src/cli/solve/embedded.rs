//! `hallset solve` for a caller in the same process: the same flags with the same meaning, and nothing printed.

use std::ffi::OsString;
use std::path::Path;
use std::time::{Duration, Instant};

use clap::{Args, Command, FromArgMatches};
use serde_json::Value;

use super::explanation::Explained;
use super::proof::ProofFiles;
use crate::cli::arguments::Solve;
use crate::cli::encode::spare_sources;
use crate::cli::failure::Failure;
use crate::cli::{progress, report};
use crate::compile::UsedEncodings;
use crate::formats::Input;
use crate::formats::error::InputError;
use crate::formats::items::Items;
use crate::problems::Problem;
use crate::problems::latin::LatinSettings;
use crate::search::assumed::Assumed;
use crate::search::{Goal, ProgressEvent, UnsatSubset};
use crate::support::stop::Stop;
use crate::{Error, Options, Outcome};

/// Why a call has no result.
#[derive(Debug)]
pub enum CallError {
    /// What the library reports.
    Library(Error),
    /// A file is missing or malformed.
    Input(String),
    /// Anything else, such as a proof that could not be written.
    Other(String),
}

impl From<Error> for CallError {
    fn from(error: Error) -> CallError {
        CallError::Library(error)
    }
}

impl From<InputError> for CallError {
    fn from(error: InputError) -> CallError {
        CallError::Input(error.to_string())
    }
}

/// `otherwise` makes the error if the flags are not at fault.
fn convert(otherwise: fn(String) -> CallError) -> impl Fn(Failure) -> CallError {
    move |failure| match failure.into_parts() {
        (message, true) => Error::InvalidOptions(message).into(),
        (message, false) => otherwise(message),
    }
}

pub(crate) struct SolveFlags(Solve);

impl SolveFlags {
    /// `words` are what follows `hallset solve`.
    pub fn parse(words: Vec<OsString>) -> Result<SolveFlags, CallError> {
        let matches =
            Solve::augment_args(Command::new("solve").no_binary_name(true)).try_get_matches_from(words);
        let flags = matches.and_then(|matches| Solve::from_arg_matches(&matches)).map_err(|error| {
            // The usage and the advice that follow the first paragraph are for a terminal.
            let text = error.to_string();
            let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            Error::InvalidOptions(cause.split_whitespace().collect::<Vec<_>>().join(" "))
        })?;
        super::check_evidence(&flags).map_err(convert(CallError::Other))?;
        flags
            .certificate
            .iter()
            .try_for_each(|stem| spare_sources(stem, &flags.problem))
            .map_err(convert(CallError::Other))?;
        Ok(SolveFlags(flags))
    }

    pub fn input(&self) -> Result<Input, CallError> {
        self.0.problem.input().map_err(convert(CallError::Input))
    }

    pub fn time_limit(&self) -> Option<Duration> {
        self.0.time_limit
    }

    pub fn limit(&self) -> Option<u128> {
        self.0.limit.map(|limit| limit.get().into())
    }

    pub fn certificate(&self) -> Option<&Path> {
        self.0.certificate.as_deref()
    }

    pub fn has_proof(&self) -> bool {
        self.0.proof.is_some()
    }

    pub fn has_objective_bound(&self) -> bool {
        self.0.objective_bound.is_some()
    }

    /// Unlike the command, `--all` lists every solution even if there is an objective.
    pub fn goal(&self) -> Goal {
        match (self.0.count, self.0.all) {
            (true, _) if self.0.limit.is_none() => Goal::Count,
            (false, false) => Goal::Solve,
            _ => Goal::List,
        }
    }

    /// `None` unless the flags ask for a Latin square to be built in another way.
    pub fn latin_settings(&self, input: &Input) -> Result<Option<LatinSettings>, CallError> {
        let settings = super::settings(&self.0, input).map_err(convert(CallError::Other))?;
        Ok((self.0.branching.is_some() || self.0.break_symmetry).then_some(settings))
    }

    pub fn bound_objective(&self, problem: &mut Problem, input: &Input) -> Result<(), CallError> {
        super::bound_objective(problem, input, self.0.objective_bound).map_err(convert(CallError::Other))
    }

    pub fn options(&self, problem: &Problem) -> Result<Options, CallError> {
        let options = super::options(&self.0, problem).map_err(convert(CallError::Other))?;
        let is_single = self.0.threads.is_none() && self.goal() != Goal::Solve;
        Ok(if is_single { options.threads(1) } else { options })
    }

    /// Solves with `--proof`, and returns the JSON for its files if they were written. With an objective or with
    /// assumed bounds, `search` finds the answer and the proof is a second solve. Otherwise `found` is told it.
    pub fn prove(
        &self,
        (input, problem): (&Input, &Problem),
        options: &Options,
        stop: &Stop,
        search: impl FnOnce() -> Result<(Outcome, Option<Assumed>), CallError>,
        found: impl FnOnce(Outcome),
    ) -> Result<Option<Value>, CallError> {
        let (flags, failed) = (&self.0, convert(CallError::Other));
        let stem = flags.proof.as_ref().expect("the caller has asked `has_proof`");
        let sources: Vec<&Path> = [flags.problem.problem.as_path()]
            .into_iter()
            .chain(flags.problem.parameters.as_deref())
            .collect();
        let mut files = ProofFiles::new(stem, input, &sources).map_err(&failed)?;
        files.objective_bound = flags.objective_bound;
        let is_refuted = if problem.model.objective.is_some() || problem.assumed.is_some() {
            let outcome;
            (outcome, files.assumed) = search()?;
            outcome.is_complete()
                && files.confirm(input, problem, outcome.objective(), options, stop).map_err(&failed)?
        } else {
            let outcome = files.attempt(input, problem, None, options, stop).map_err(&failed)?;
            let is_refuted = outcome.is_complete();
            found(outcome);
            is_refuted
        };
        is_refuted.then(|| files.publish()).transpose().map_err(failed)
    }
}

/// The last line of `--json`, without the solution.
pub(crate) fn summary(outcome: &Outcome, used: &UsedEncodings) -> Value {
    report::summary(outcome, None, used)
}

/// The `explanation` of `--json`.
pub(crate) fn explanation(items: &Items, clash: &UnsatSubset) -> Value {
    Explained::new(items, clash).map_or(Value::Null, |explained| explained.json())
}

/// A line of `--log`.
pub(crate) fn log_line(start: Instant, event: &ProgressEvent) -> String {
    progress::timed(start, &progress::describe(event))
}
