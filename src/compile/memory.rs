//! How much memory this process may use.

use std::fs::read_to_string;
use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

use sysinfo::{MemoryRefreshKind, System};

/// The memory that a clause takes: with its share of the variables, in CaDiCaL or the engine, and with the slack of growing vectors.
const BYTES_PER_CLAUSE: u64 = 160;

/// The most clauses that a solver in this process has room for.
pub(crate) fn clauses_that_fit() -> u64 {
    available_memory().map_or(u64::MAX, |bytes| bytes / BYTES_PER_CLAUSE)
}

/// In bytes: the least of the machine's memory, the limits of the process's cgroups and what is left of its
/// address space, as far as the system tells.
pub(crate) fn available_memory() -> Option<u64> {
    static FIXED: OnceLock<[Option<u64>; 3]> = OnceLock::new();
    let [machine, cgroup, space] = *FIXED.get_or_init(|| {
        let [cgroups, mounts] =
            ["/proc/self/cgroup", "/proc/self/mountinfo"].map(|file| std::fs::read(file).unwrap_or_default());
        let cgroup = cgroup_limit(&String::from_utf8_lossy(&cgroups), &String::from_utf8_lossy(&mounts));
        [machine_memory(), cgroup, number("/proc/self/limits", "Max address space")]
    });
    let left = space.map(|all| all.saturating_sub(number("/proc/self/status", "VmSize:").unwrap_or(0) << 10));
    [machine, cgroup, left].into_iter().flatten().min()
}

fn machine_memory() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    Some(system.total_memory()).filter(|&bytes| bytes > 0)
}

/// The number after `label`, on the first line that begins with it.
fn number(file: impl AsRef<Path>, label: &str) -> Option<u64> {
    let text = read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

/// The least limit from the process's cgroup up to the top, given the texts of `/proc/self/cgroup` and
/// `/proc/self/mountinfo`. Slurm, for one, sets a job's limit some levels above its tasks.
fn cgroup_limit(cgroups: &str, mounts: &str) -> Option<u64> {
    let mut limits = Vec::new();
    for mount in mounts.lines().filter_map(Mount::parse) {
        let Some(own) = mount.folder_of(cgroups) else { continue };
        let file = if mount.is_unified { "memory.max" } else { "memory.limit_in_bytes" };
        let folders = own.ancestors().take_while(|folder| folder.starts_with(&mount.point));
        limits.extend(folders.filter_map(|folder| number(folder.join(file), "")));
        // Version 1 also tells the limit of ancestors that a container cannot see.
        limits.extend(number(own.join("memory.stat"), "hierarchical_memory_limit "));
    }
    limits.into_iter().min()
}

/// A mounted hierarchy of cgroups that may limit memory.
struct Mount {
    /// Whether it is of version 2.
    is_unified: bool,
    /// The cgroup that appears at `point`. In a container it need not be the top one.
    root: PathBuf,
    point: PathBuf,
}

impl Mount {
    fn parse(line: &str) -> Option<Mount> {
        let (place, system) = line.split_once(" - ")?;
        let is_unified = match system.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => true,
            ["cgroup", _, options] if has_memory(options) => false,
            _ => return None,
        };
        let unescaped = |word: &str| PathBuf::from(word.replace(r"\040", " ").replace(r"\134", r"\"));
        let mut paths = place.split(' ').skip(3).map(unescaped);
        Some(Mount { is_unified, root: paths.next()?, point: paths.next()? })
    }

    /// The folder of the process's cgroup, if this mount shows it.
    fn folder_of(&self, cgroups: &str) -> Option<PathBuf> {
        let path = cgroups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            if self.is_unified { controllers.is_empty() } else { has_memory(controllers) }.then_some(path)
        })?;
        let below = Path::new(path).strip_prefix(&self.root).ok()?;
        below.components().all(|step| step != Component::ParentDir).then(|| self.point.join(below))
    }
}

fn has_memory(controllers: &str) -> bool {
    controllers.split(',').any(|name| name == "memory")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `TOP` in the mounts stands for a scratch folder with these files.
    fn limit(cgroups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let top = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = top.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        cgroup_limit(cgroups, &mounts.replace("TOP", top.path().to_str().unwrap()))
    }

    #[test]
    fn the_least_limit_along_the_path_holds_in_version_2() {
        let mounts = r"30 23 0:26 / TOP/c\040g rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate";
        let files = [
            ("memory.max", "1\n"),
            ("c g/slurm/memory.max", "9000\n"),
            ("c g/slurm/job:7/memory.max", "4000\n"),
            ("c g/slurm/job:7/step/memory.max", "5000\n"),
            ("c g/slurm/job:7/step/task/memory.max", "max\n"),
            ("c g/slurm/job:8/memory.max", "2000\n"),
        ];
        assert_eq!(limit("0::/slurm/job:7/step/task\n", mounts, &files), Some(4000));
        assert_eq!(limit("0::/\n", mounts, &files), None);
        assert_eq!(limit("0::/../elsewhere\n", mounts, &files), None);
    }

    #[test]
    fn version_1_is_read_beside_an_idle_version_2() {
        let mounts = "33 32 0:30 / TOP/cpu rw - cgroup cgroup rw,cpu,cpuacct\n\
                      36 32 0:33 / TOP/memory rw - cgroup cgroup rw,memory\n\
                      42 32 0:39 / TOP/unified rw - cgroup2 cgroup2 rw\n";
        let files = [
            ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("memory/job/memory.limit_in_bytes", "4000\n"),
            ("memory/job/task/memory.limit_in_bytes", "9223372036854771712\n"),
            ("memory/other/memory.limit_in_bytes", "2000\n"),
        ];
        assert_eq!(limit("5:cpu,cpuacct:/other\n4:memory:/job/task\n0::/\n", mounts, &files), Some(4000));
    }

    #[test]
    fn a_container_sees_its_own_cgroup_at_the_top() {
        let (cgroups, mounts) =
            ("4:memory:/pod/box\n", "36 32 0:33 /pod/box TOP ro - cgroup cgroup rw,memory");
        let own = ("memory.limit_in_bytes", "4000\n");
        assert_eq!(limit(cgroups, mounts, &[own]), Some(4000));
        let inherited = ("memory.stat", "cache 0\nhierarchical_memory_limit 3000\n");
        assert_eq!(limit(cgroups, mounts, &[own, inherited]), Some(3000));
        let mounts = "30 23 0:26 / TOP rw - cgroup2 cgroup2 rw";
        assert_eq!(limit("0::/\n", mounts, &[("memory.max", "4000\n")]), Some(4000));
    }

    #[test]
    fn the_machine_tells_its_memory() {
        assert!(machine_memory().is_some_and(|bytes| bytes > 1 << 26));
    }
}
