//! From text to a problem.

pub(crate) mod cnf;
pub(crate) mod error;
pub(crate) mod essence;
pub(crate) mod flatzinc;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
mod itemize;
pub(crate) mod items;
pub(crate) mod latin;
pub(crate) mod source;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod unpack;

use std::path::Path;
use std::sync::OnceLock;

use error::InputError;
use latin::{Labels, ReadSquare, Reading};
use source::Source;

use crate::problems::latin::generate::RandomSquare;
use crate::problems::{self, Problem};
use crate::support::stop::Stop;

/// The extension that stands for a built-in problem, whose name says it all.
const BUILT_IN: &str = "builtin";

/// Everything that a problem is built from. A variable map carries a copy.
pub(crate) struct Input {
    pub problem: Source,
    pub parameters: Option<Source>,
    /// How to read the problem if it is a Latin square.
    pub reading: Reading,
    /// A doubtful grid is read once, as the choice may rest on a search with a time limit.
    square: OnceLock<Result<ReadSquare, InputError>>,
}

impl Input {
    pub fn new(problem: Source, parameters: Option<Source>) -> Input {
        Input { problem, parameters, reading: Reading::Fresh(Labels::Auto), square: OnceLock::new() }
    }

    /// For a problem that no text stands behind.
    pub fn built_in(name: &str) -> Input {
        Input::new(Source { name: name.into(), extension: BUILT_IN.into(), text: String::new() }, None)
    }

    /// Reads the files that the command line names.
    pub fn read(problem: &Path, parameters: Option<&Path>) -> Result<Input, InputError> {
        let looks_built_in = |spec: &&str| {
            problems::is_built_in(spec)
                || (spec.contains(':') || problems::nearest_built_in(spec).is_some())
                    && !spec.contains(['/', '\\', '.'])
                    && !problem.exists()
        };
        let problem = match problem.to_str().filter(looks_built_in) {
            Some(spec) if RandomSquare::is_named(spec) => {
                let square =
                    spec.parse().and_then(|it: RandomSquare| it.draw(0).map_err(|it| it.to_string()));
                let text = square.map_err(|cause| InputError::new(spec, cause))?.to_pls();
                Source { name: spec.into(), extension: "pls".into(), text }
            }
            Some(spec) => Input::built_in(spec).problem,
            None => text::read(problem)?,
        };
        Ok(Input::new(problem, parameters.map(text::read).transpose()?))
    }

    pub fn to_stored(&self) -> Vec<cnf_out::Source> {
        let square = (self.kind() == InputKind::Latin).then(|| self.square().ok()).flatten();
        let record = square.and_then(|square| self.reading.record(&self.problem, &square));
        let sources = std::iter::once(&self.problem).chain(&self.parameters).chain(&record);
        sources.map(|source| cnf_out::Source::new(&source.extension, &source.name, &source.text)).collect()
    }

    pub fn from_stored(stored: Vec<cnf_out::Source>) -> Option<Input> {
        let mut sources = stored.into_iter().map(|source| Source {
            name: source.name,
            extension: source.kind,
            text: source.text,
        });
        let problem = sources.next()?;
        let (mut records, parameters): (Vec<_>, Vec<_>) = sources.partition(Reading::is_record);
        Some(Input {
            reading: Reading::Stored(records.pop()),
            ..Input::new(problem, parameters.into_iter().next())
        })
    }

    fn square(&self) -> Result<ReadSquare, InputError> {
        self.square.get_or_init(|| latin::read(&self.problem, &self.reading)).clone()
    }

    /// The kind of problem, by the extension or else by the content.
    pub fn kind(&self) -> InputKind {
        match self.problem.extension.as_str() {
            BUILT_IN => InputKind::BuiltIn,
            "cnf" | "wcnf" | "dimacs" => InputKind::Cnf,
            "fzn" => InputKind::FlatZinc,
            "eprime" => InputKind::Essence,
            "pls" | "col" | "dzn" | "csv" => InputKind::Latin,
            _ if essence::recognises(&self.problem.text) => InputKind::Essence,
            _ if cnf::recognises(&self.problem.text) => InputKind::Cnf,
            _ if flatzinc::recognises(&self.problem) => InputKind::FlatZinc,
            _ => InputKind::Latin,
        }
    }

    pub fn build(&self, settings: problems::latin::LatinSettings) -> Result<Problem, InputError> {
        self.build_until(settings, &Stop::default()).map(|problem| problem.expect("nothing stops it"))
    }

    /// `None` if it was stopped while it unrolled an Essence Prime model.
    pub fn build_until(
        &self,
        settings: problems::latin::LatinSettings,
        stop: &Stop,
    ) -> Result<Option<Problem>, InputError> {
        let source = &self.problem;
        if source.extension == "mzn" {
            return Err(InputError::new(
                &source.name,
                "run a MiniZinc model with `minizinc --solver hallset`, after `hallset minizinc install`",
            ));
        } else if source.text.trim_start().is_empty() && self.kind() != InputKind::BuiltIn {
            return Err(InputError::new(&source.name, "the file is empty"));
        }
        if let Some(parameters) = self.parameters.as_ref().filter(|_| self.kind() != InputKind::Essence) {
            let cause = match parameters.extension.as_str() {
                "eprime" => "the model comes first, and then its parameter file".into(),
                _ => format!("{} takes no parameter file", source.name),
            };
            return Err(InputError::new(&parameters.name, cause));
        }
        let problem = match self.kind() {
            InputKind::Essence => return essence::read(source, self.parameters.as_ref(), stop),
            InputKind::BuiltIn => {
                problems::built_in(&source.name).map_err(|cause| InputError::new(&source.name, cause))
            }
            InputKind::Cnf => cnf::read(source),
            InputKind::FlatZinc => flatzinc::read(source),
            InputKind::Latin => self.square().and_then(|read| {
                settings
                    .symmetry
                    .check_size(&read.square)
                    .map_err(|cause| InputError::new(&source.name, cause))?;
                Ok(read.into_problem(settings))
            }),
        };
        problem.map(Some)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum InputKind {
    BuiltIn,
    Cnf,
    FlatZinc,
    Essence,
    Latin,
}
