//! Errors as the command line reports them.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use super::remark::remark;
use crate::Error;
use crate::formats::error::InputError;

const BAD_INPUT: u8 = 1;
const BAD_USAGE: u8 = 2;

pub(super) struct Failure {
    message: Option<String>,
    status: u8,
}

impl Failure {
    pub fn new(message: impl Display) -> Failure {
        Failure { message: Some(message.to_string()), status: BAD_INPUT }
    }

    pub fn usage(message: impl Display) -> Failure {
        Failure { status: BAD_USAGE, ..Failure::new(message) }
    }

    pub fn in_file(name: impl Display, cause: impl Display) -> Failure {
        Failure::new(format!("{name}: {cause}"))
    }

    /// A reader that has closed the pipe has seen all that it wants, and is told nothing.
    pub fn output(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure { message: None, status: BAD_INPUT },
            _ => Failure::new(format!("cannot write to standard output: {error}")),
        }
    }

    pub fn solving(name: &str, error: Error) -> Failure {
        match error {
            Error::InvalidOptions(message) => Failure::usage(message),
            Error::SatSolver(message) | Error::TableCache(message) | Error::Certificate(message) => {
                Failure::new(message)
            }
            error => Failure::in_file(name, error),
        }
    }

    /// For a caller in the same process: the message, and whether the fault lies in the flags.
    pub fn into_parts(self) -> (String, bool) {
        (self.message.unwrap_or_default(), self.status == BAD_USAGE)
    }

    pub fn report(self) -> ExitCode {
        if let Some(message) = self.message {
            remark(format!("error: {message}"));
        }
        self.status.into()
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Failure {
        Failure::new(error)
    }
}
