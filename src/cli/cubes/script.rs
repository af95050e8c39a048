//! The script for `sbatch`.

use std::path::{Path, PathBuf};

use crate::cli::failure::Failure;
use crate::search::cubes::{Folder, MANIFEST};

pub(super) const NAME: &str = "job.sbatch";

/// Slurm runs a copy of the script, which so cannot tell from its own path where the folder is.
pub(super) fn write(folder: &Folder, threads: usize) -> Result<PathBuf, Failure> {
    let (last, identity) = (folder.manifest.parts - 1, &folder.identity);
    let dir = quoted(&std::path::absolute(&folder.path).unwrap_or_else(|_| folder.path.clone()));
    let program = quoted(&std::env::current_exe().unwrap_or_else(|_| "hallset".into()));
    let text = format!(
        r#"#!/bin/sh
#SBATCH --job-name=hallset
#SBATCH --array=0-{last}
#SBATCH --cpus-per-task={threads}
#SBATCH --requeue
#SBATCH --open-mode=append

# Each task solves one part. Give sbatch what your cluster needs, such as --time, --mem or --partition.
# If the folder has moved, submit from inside it, or name it after this script. HALLSET names the program.

folder={dir}
if grep -qsx 'crc32 {identity}' {MANIFEST}; then folder=.; fi
program={program}
if [ ! -x "$program" ]; then program=hallset; fi

exec "${{HALLSET:-$program}}" cubes solve --part "${{SLURM_ARRAY_TASK_ID:?}}" -- "${{1:-$folder}}"
"#
    );
    let path = folder.path.join(NAME);
    cnf_out::write_atomically(&path, |out| out.write_all(text.as_bytes()))
        .map_err(|cause| Failure::in_file(path.display(), format!("cannot write: {cause}")))?;
    Ok(path)
}

/// As one word for the shell.
pub(super) fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = text.chars().all(|it| it.is_ascii_alphanumeric() || "/._-".contains(it));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
