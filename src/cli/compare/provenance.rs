//! What a result depends on besides the options: the machine, the programs and the files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rustc_hash::FxHashMap;
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, System};

use crate::cli::cubes::slurm::quoted;
use crate::cli::failure::Failure;
use crate::experiments::comparison::{Study, StudyFile, printable};
use crate::support::invocation;
use crate::support::tunables::OVERRIDE_VARIABLE;

pub(super) fn host() -> String {
    System::host_name().unwrap_or_default()
}

/// It leaves out the host's name, so that the like nodes of a cluster are one machine.
pub(super) fn machine() -> String {
    let mut parts = Vec::new();
    if let Ok(mut system) = System::new() {
        system.refresh_cpu_list(CpuRefreshKind::nothing());
        system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
        parts.extend(system.cpus().first().map(|cpu| cpu.brand().trim().to_owned()));
        parts.push(format!("{} cores", system.cpus().len()));
        parts.push(format!("{:.0} GiB", system.total_memory() as f64 / f64::from(1 << 30)));
    }
    parts.extend(System::long_os_version());
    parts.push(std::env::consts::ARCH.into());
    parts.retain(|part| !part.is_empty());
    parts.join(", ")
}

pub(super) fn command_line() -> String {
    let words = invocation::words().into_iter().skip(1).map(|word| quoted(word.as_ref()));
    printable(&["hallset".into()].into_iter().chain(words).collect::<Vec<_>>().join(" "))
}

pub(super) fn own_program() -> Result<PathBuf, Failure> {
    invocation::program().map_err(|error| Failure::new(format!("cannot tell where hallset is: {error}")))
}

/// The files of the programs that the study runs: hallset's, and for each outside solver those that its command names.
pub(super) fn programs(study: &Study) -> Result<BTreeMap<String, Vec<PathBuf>>, Failure> {
    let words = study.options.iter().chain(study.configurations.iter().flat_map(|it| &it.options));
    let own = [own_program()?].into_iter().chain(invocation::library()).collect();
    let mut programs = BTreeMap::from([("hallset".to_owned(), own)]);
    for command in words.filter_map(|word| word.strip_prefix("--sat-command=")) {
        let (words, start) = (shlex::split(command).unwrap_or_default(), Path::new(&study.directory));
        let program = words.first().and_then(|name| find_program(name, start)).ok_or_else(|| {
            Failure::usage(format!(
                "the solver `{command}` is neither embedded nor a program that can be found"
            ))
        })?;
        // A script is as much the solver as its interpreter is.
        let scripts = words[1..].iter().map(|word| start.join(word)).filter(|path| path.is_file());
        programs.insert(command.into(), [program].into_iter().chain(scripts).collect());
    }
    Ok(programs)
}

fn find_program(name: &str, start: &Path) -> Option<PathBuf> {
    let search_path =
        if name.contains(std::path::is_separator) { ".".into() } else { std::env::var_os("PATH")? };
    let names = [name.to_owned(), format!("{name}{}", std::env::consts::EXE_SUFFIX)];
    let folders = std::env::split_paths(&search_path).map(|folder| start.join(folder));
    folders.flat_map(|folder| names.clone().map(|name| folder.join(name))).find(|path| path.is_file())
}

/// A version number does not tell two builds apart, so each program goes by its checksum.
pub(super) fn versions(
    programs: &BTreeMap<String, Vec<PathBuf>>,
) -> Result<BTreeMap<String, String>, Failure> {
    let version = |(name, files): (&String, &Vec<PathBuf>)| {
        let checksums = files.iter().map(|file| checksum(file)).collect::<Result<Vec<_>, _>>()?;
        let mut parts = if name == "hallset" { own_version() } else { Vec::new() };
        parts.push(format!("checksum {}", checksums.join("+")));
        Ok((name.clone(), parts.join(", ")))
    };
    programs.iter().map(version).collect()
}

fn own_version() -> Vec<String> {
    let mut parts = vec![env!("CARGO_PKG_VERSION").to_owned()];
    parts.extend(cfg!(debug_assertions).then(|| "debug build".into()));
    #[cfg(feature = "cadical")]
    // SAFETY: CaDiCaL returns a static string that ends in a zero byte.
    parts.push(
        unsafe { std::ffi::CStr::from_ptr(pindakaas_cadical::ccadical_signature()) }.to_string_lossy().into(),
    );
    parts.extend(std::env::var(OVERRIDE_VARIABLE).map(|text| format!("{OVERRIDE_VARIABLE}={text}")));
    parts
}

pub(super) fn checksum(path: &Path) -> Result<String, Failure> {
    StudyFile::checksum_of(path).map_err(|error| Failure::in_file(path.display(), error))
}

/// When files were last written, to notice one that changes while the study runs.
pub(super) struct FileStamps(FxHashMap<PathBuf, Option<SystemTime>>);

fn stamp(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|it| it.modified()).ok()
}

impl FileStamps {
    pub fn new(paths: impl Iterator<Item = PathBuf>) -> FileStamps {
        FileStamps(paths.map(|path| (path.clone(), stamp(&path))).collect())
    }

    pub fn check(&self, path: &Path) -> Result<(), Failure> {
        if self.0.get(path) == Some(&stamp(path)) {
            return Ok(());
        }
        Err(Failure::in_file(path.display(), "it was changed while the study ran"))
    }
}
