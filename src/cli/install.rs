//! `hallset minizinc install`.

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::json;

use super::failure::Failure;
use super::print::print;
use crate::formats::flatzinc::library;
use crate::support::invocation;

const LIBRARY_FOLDER: &str = "hallset-library";
/// Marks the files that a later version may remove.
const HEADER: &str = "% Written by `hallset minizinc install`.\n";

pub(super) fn run(folder: Option<&Path>) -> Result<ExitCode, Failure> {
    let folder = folder.map(Path::to_owned).or_else(user_folder);
    let folder = folder.ok_or_else(|| Failure::usage("there is no home folder; name one with --dir"))?;
    let solver = invocation::program()
        .and_then(|path| path.canonicalize())
        .map_err(|error| Failure::new(format!("cannot tell where hallset is: {error}")))?
        .with_file_name(format!("fzn-hallset{}", std::env::consts::EXE_SUFFIX));
    if !solver.is_file() {
        return Err(Failure::in_file(
            solver.display(),
            "it is missing, and must be installed beside hallset",
        ));
    }
    let path = install(&folder, &solver)
        .map_err(|error| Failure::in_file(folder.display(), format!("cannot install: {error}")))?;
    print(&format!("wrote {} and its library\n", path.display())).map(|()| ExitCode::SUCCESS)
}

fn user_folder() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".minizinc").join("solvers"))
}

/// The configuration comes last, so that MiniZinc never finds it without its library.
pub(super) fn install(folder: &Path, solver: &Path) -> io::Result<PathBuf> {
    let library = std::path::absolute(folder.join(LIBRARY_FOLDER))?;
    std::fs::create_dir_all(&library)?;
    let files = library::files();
    files.iter().try_for_each(|(name, text)| write(&library.join(name), &format!("{HEADER}{text}")))?;
    for entry in std::fs::read_dir(&library)? {
        let path = entry?.path();
        let is_current = files.iter().any(|(name, _)| path.ends_with(name));
        if !is_current && std::fs::read_to_string(&path).is_ok_and(|text| text.starts_with(HEADER)) {
            std::fs::remove_file(path)?;
        }
    }
    let path = folder.join("hallset.msc");
    write(&path, &format!("{:#}\n", configuration(as_text(solver)?, as_text(&library)?)))?;
    Ok(path)
}

fn as_text(path: &Path) -> io::Result<&str> {
    path.to_str().ok_or_else(|| io::Error::other(format!("MiniZinc needs {} to be Unicode", path.display())))
}

fn write(path: &Path, text: &str) -> io::Result<()> {
    cnf_out::write_atomically(path, |file| file.write_all(text.as_bytes()))
}

fn configuration(solver: &str, library: &str) -> serde_json::Value {
    json!({
        "id": "org.hallset.hallset",
        "name": "hallset",
        "description": env!("CARGO_PKG_DESCRIPTION"),
        "version": env!("CARGO_PKG_VERSION"),
        "executable": solver,
        "mznlib": library,
        "tags": ["cp", "lcg", "int", "set", "restart"],
        "stdFlags": ["-a", "-n", "-i", "-f", "-p", "-r", "-s", "-t", "-v"],
        "extraFlags": [
            ["--mode", "When constraints become clauses", "opt:auto:eager:lazy", "auto"],
            ["--sat", "Who solves the CNF", "opt:auto:native:cadical:varisat", "auto"],
            ["--encoding", "CONSTRAINT=NAME, or several with commas between them", "string", ""],
            ["--tabulate", "Which constraints are replaced by tables", "opt:auto:paper:off", "auto"],
            ["--core-guided", "Optimise by raising the bound with unsatisfiable cores", "bool", "false"],
        ],
        "supportsMzn": false,
        "supportsFzn": true,
        "needsSolns2Out": true,
    })
}
