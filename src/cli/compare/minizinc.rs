//! Flattens MiniZinc models with hallset's library. That is done once, so it is no part of a run's time.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::cli::failure::Failure;
use crate::cli::install::install;
use crate::support::invocation;

pub(super) struct MiniZincCompiler {
    scratch: TempDir,
    configuration: PathBuf,
}

impl MiniZincCompiler {
    pub fn new() -> Result<MiniZincCompiler, Failure> {
        let prepared = tempfile::tempdir().and_then(|scratch| {
            // MiniZinc asks for the solver's program, and does not run it.
            let configuration = install(scratch.path(), &invocation::program()?)?;
            Ok(MiniZincCompiler { scratch, configuration })
        });
        prepared.map_err(|error| Failure::new(format!("cannot write the library for MiniZinc: {error}")))
    }

    /// The FlatZinc without its comments, which name scratch files. `files` are a model and its data.
    pub fn flatten(&self, files: &[&Path]) -> Result<String, Failure> {
        let (flat, fault) =
            (self.scratch.path().join("flat.fzn"), |cause| Failure::in_file(files[0].display(), cause));
        let mut command = Command::new("minizinc");
        command
            .arg("--solver")
            .arg(&self.configuration)
            .args(["--compile", "--no-output-ozn", "-o"])
            .arg(&flat);
        // A name that begins with a hyphen must not look like a flag.
        let output =
            command.args(files.iter().map(|file| Path::new(".").join(file))).stdin(Stdio::null()).output();
        let output =
            output.map_err(|error| fault(format!("cannot start `minizinc` to flatten it: {error}")))?;
        if !output.status.success() {
            return Err(fault(format!(
                "MiniZinc cannot flatten it:\n{}",
                String::from_utf8_lossy(&output.stderr).trim()
            )));
        }
        let text = std::fs::read_to_string(&flat)
            .map_err(|error| fault(format!("MiniZinc wrote no FlatZinc: {error}")))?;
        Ok(text.split_inclusive('\n').filter(|line| !line.starts_with('%')).collect())
    }
}
