//! What can go wrong with a file, with a solver's output, and with the solver itself.

use std::{io, process::ExitStatus};

use thiserror::Error;

/// A fault in a DIMACS or WCNF file, or in its variable map.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct ParseError {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl ParseError {
    pub(crate) fn new(line: usize, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into() }
    }
}

/// Why a solver's output is not an answer to a formula.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputError {
    /// A line cannot be read.
    #[error(transparent)]
    Malformed(#[from] ParseError),
    /// There is no verdict.
    #[error("no line such as `s SATISFIABLE` or `UNSAT`: the output is cut short, or is not a solver's")]
    NoVerdict,
    /// The verdict promises an assignment, and there is none.
    #[error("no values follow the verdict: the output is cut short, or the solver did not print its model")]
    NoValues,
    /// The values lack their closing 0.
    #[error("the output is cut short: the values do not end with 0")]
    CutShort,
    /// The output is longer than so many bytes, which no answer needs.
    #[error("the output is past the limit of {} MiB", .0 >> 20)]
    TooLong(u64),
    /// The output says two things that cannot both hold.
    #[error("the output contradicts itself: {0}")]
    Contradiction(String),
    /// The output does not fit the formula.
    #[error("the output is wrong or belongs to another file: {0}")]
    Mismatch(String),
}

/// Why an outside solver gave no answer.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum SolverError {
    /// The command cannot be split into words.
    #[error("the solver command {0:?} is empty or has an unclosed quote")]
    BadCommand(String),
    /// The program is missing, or cannot be run.
    #[error("cannot start the solver `{program}`: {cause}")]
    #[non_exhaustive]
    CannotStart {
        /// The command's first word.
        program: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The program was killed, or ended with a status that is no verdict.
    #[error("the solver `{program}` crashed ({status}){}{last_words}", if last_words.is_empty() { "" } else { ": " })]
    #[non_exhaustive]
    Crashed {
        /// The command's first word.
        program: String,
        /// How it ended.
        status: ExitStatus,
        /// The last line of its standard error, if any.
        last_words: String,
    },
    /// The program printed rubbish, or a false model.
    #[error("the solver `{program}` gave no valid answer: {cause}")]
    #[non_exhaustive]
    BadOutput {
        /// The command's first word.
        program: String,
        /// What is wrong with the output.
        cause: OutputError,
    },
    /// The scratch files cannot be written or read.
    #[error("cannot exchange files with the solver: {0}")]
    Io(#[from] io::Error),
}
