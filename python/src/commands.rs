//! The two programs, for the scripts that the wheel installs.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use hallset::{bindings, cli};
use pyo3::prelude::*;

/// The status of a Rust program that has panicked.
const PANICKED: u8 = 101;

/// Runs `fzn-hallset` or `hallset`, and ends the process as that program would.
#[pyfunction]
pub fn run_command(is_flatzinc: bool, script: PathBuf, library: PathBuf, arguments: Vec<OsString>) {
    crate::memory::act_as_command();
    bindings::stand_for_script(script, library, arguments);
    let code = std::panic::catch_unwind(if is_flatzinc { cli::flatzinc_main } else { cli::main }).ok();
    // An `ExitCode` does not tell its number.
    let status = (0..=u8::MAX).find(|&status| Some(ExitCode::from(status)) == code);
    std::process::exit(status.unwrap_or(PANICKED).into())
}
