//! `hallset cubes`: one problem, many processes, and a folder between them.

mod collect;
mod script;
mod split;
mod stored;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Subcommand;
use stored::Setup;

use super::failure::Failure;
use crate::search::cubes::{CubeError, Folder, solve_part};

pub(super) const EXAMPLE: &str = "Example:
  hallset cubes split square.csv --count --parts 8 -o run
  seq 0 7 | xargs -P 4 -n 1 hallset cubes solve run --part    # or: sbatch run/job.sbatch
  hallset cubes collect run";

#[derive(Subcommand)]
pub(super) enum Cubes {
    /// Cut a problem into cubes, deal them to parts, and write a folder with a script for sbatch
    #[command(after_help = EXAMPLE)]
    Split(Box<split::Split>),
    /// Solve one part, or what is left of it
    #[command(after_help = EXAMPLE)]
    Solve {
        /// The folder that `split` wrote
        dir: PathBuf,
        /// Which part, counted from 0
        #[arg(long, value_name = "I")]
        part: usize,
    },
    /// Check and merge the parts' results, and name the parts that are missing
    #[command(after_help = EXAMPLE)]
    Collect(collect::Collect),
}

pub(super) fn run(step: &Cubes) -> Result<ExitCode, Failure> {
    match step {
        Cubes::Split(arguments) => split::run(arguments),
        Cubes::Solve { dir, part } => solve(dir, *part),
        Cubes::Collect(arguments) => collect::run(arguments),
    }
}

fn solve(dir: &Path, part: usize) -> Result<ExitCode, Failure> {
    let signal = super::stop_on_signal();
    let folder = Folder::open(dir)?;
    if part >= folder.manifest.parts {
        let last = folder.manifest.parts - 1;
        return Err(Failure::usage(format!(
            "{} has the parts 0 to {last}, and no part {part}",
            dir.display()
        )));
    }
    let mut setup = Setup::restore(&folder)?;
    setup.options.stop_handle = signal;
    let standing = solve_part(&setup.records(&folder)?, part).map_err(|error| setup.failure(error))?;
    let remark = match standing.finished < standing.cubes {
        _ if standing.has_enough => "; the folder has the answer",
        true => "; run it again to go on",
        false => "",
    };
    super::print(&format!(
        "part {part}: {} of {} cubes finished{remark}\n",
        standing.finished, standing.cubes
    ))?;
    Ok(ExitCode::SUCCESS)
}

impl From<CubeError> for Failure {
    fn from(error: CubeError) -> Failure {
        Failure::new(error)
    }
}
