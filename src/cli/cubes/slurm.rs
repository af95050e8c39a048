//! What `cubes` and `compare` share of Slurm: the script of a job array over a folder, and requeueing a task.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::cli::failure::Failure;
use crate::cli::print::print;

pub(in crate::cli) const SCRIPT_NAME: &str = "job.sbatch";
/// Slurm's default `MaxArraySize`. Every index of a job array must be below it.
pub(in crate::cli) const MAX_ARRAY_SIZE: usize = 1001;
/// Begins the script's line with the number of tasks.
pub(super) const TASKS: &str = "tasks=";

pub(in crate::cli) struct JobArray<'a> {
    pub folder: &'a Path,
    pub tasks: usize,
    pub cores: usize,
    /// A sentence that says what task I does.
    pub share: &'a str,
    /// A shell command that tests whether `$1` is a folder of this kind.
    pub is_folder: &'a str,
    /// A shell command that tests whether the current folder is this very one, or a copy of it.
    pub is_here: &'a str,
    /// hallset's arguments, which may use `$task`, `$tasks` and `$folder`.
    pub arguments: &'a str,
}

impl JobArray<'_> {
    pub fn script(&self) -> String {
        let JobArray { folder, tasks, cores, share, is_folder, is_here, arguments } = *self;
        let (last, dir) = (tasks - 1, quoted(&std::path::absolute(folder).unwrap_or_else(|_| folder.into())));
        let program = quoted(&invocation::program().unwrap_or_else(|_| "hallset".into()));
        format!(
            r#"#!/bin/sh
#SBATCH --job-name=hallset
#SBATCH --array=0-{last}
#SBATCH --cpus-per-task={cores}
#SBATCH --requeue
#SBATCH --signal=B:USR1@20
#SBATCH --output=/dev/null
#SBATCH --open-mode=append

# Give sbatch what your cluster needs, such as --time, --mem or --partition. HALLSET names the program.
# {share} Near its time limit it stops, and is requeued.

{TASKS}{tasks}
task=${{SLURM_ARRAY_TASK_ID:?}}
job=${{SLURM_ARRAY_JOB_ID:+${{SLURM_ARRAY_JOB_ID}}_$task}}

# The folder is the one named after the script, else the script's own, else the current one, else the original.
# Slurm runs a copy of the script, so it has to be asked which one was submitted.
is_folder() {{ {is_folder}; }}
script=$0
if [ $# = 0 ] && [ -n "$job" ]; then
    submitted=$(scontrol show job "$job" 2>/dev/null | sed -n 's/^ *Command=\(.*\/\)/\1/p')
    script=${{submitted:-$0}}
fi
if [ $# -gt 0 ]; then
    folder=$1
elif is_folder "${{script%/*}}"; then
    folder=${{script%/*}}
elif {is_here}; then
    folder=.
else
    folder={dir}
fi

# The log goes into that folder, unless sbatch was given an --output.
if [ /dev/stdout -ef /dev/null ]; then
    log=hallset-${{job:-$task}}.log
    if is_folder "$folder" && mkdir -p -- "$folder/logs"; then log=$folder/logs/$task.log; fi
    exec >>"$log" 2>&1
fi
echo "$(date): job ${{job:-$task}} on $(uname -n)"

program={program}
if [ ! -x "$program" ]; then program=hallset; fi
exec "${{HALLSET:-$program}}" {arguments}
"#
        )
    }
}
use crate::support::invocation;

/// The Slurm id of this task. One task of an array has the array's own job id, so that id alone would name
/// them all.
pub(in crate::cli) fn slurm_job() -> Option<String> {
    let [job, array, task] =
        ["SLURM_JOB_ID", "SLURM_ARRAY_JOB_ID", "SLURM_ARRAY_TASK_ID"].map(|name| std::env::var(name).ok());
    array.zip(task).map(|(array, task)| format!("{array}_{task}")).or(job)
}

/// Requeues a task that ran out of time, unless it got nothing done. `advice` ends the message if Slurm refuses.
pub(in crate::cli) fn requeue(job: &str, has_advanced: bool, advice: &str) -> Result<(), Failure> {
    if !has_advanced {
        return Err(Failure::new(format!("job {job} is not requeued, as it would get no further")));
    }
    print(&format!("out of time: requeueing job {job}\n"))?;
    let cause = match Command::new("scontrol").args(["requeue", job]).stdin(Stdio::null()).status() {
        // Slurm ends a requeued job's processes, and `scontrol` may still be one of them.
        Ok(status) if status.code().is_none_or(|code| code == 0) => return Ok(()),
        Ok(status) => status.to_string(),
        Err(error) => error.to_string(),
    };
    Err(Failure::new(format!("`scontrol requeue {job}` failed ({cause}); {advice}")))
}

/// The path, quoted as one word for the shell.
pub(in crate::cli) fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain =
        !text.is_empty() && text.chars().all(|it| it.is_ascii_alphanumeric() || "/._-:=,".contains(it));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
