//! `hallset cubes`.

use std::process::ExitCode;

use clap::Subcommand;

use super::failure::Failure;

pub(super) const EXAMPLE: &str = "";

#[derive(Subcommand)]
pub(super) enum Cubes {}

pub(super) fn run(step: &Cubes) -> Result<ExitCode, Failure> {
    match *step {}
}
