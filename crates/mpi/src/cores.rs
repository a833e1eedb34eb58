//! How many threads each worker gets: all the cores that it may use, shared evenly with others that may use the same.

use mpi::collective::SystemOperation;
use mpi::topology::SimpleCommunicator;
use mpi::traits::CommunicatorCollectives;
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Cores {
    host: String,
    /// Empty where the system does not tell.
    allowed: Vec<usize>,
    /// A container's quota can make them fewer.
    usable: usize,
}

impl Cores {
    pub fn own() -> Self {
        Self {
            host: mpi::environment::processor_name().unwrap_or_default(),
            allowed: affinity::allowed(),
            usable: std::thread::available_parallelism().map_or(1, usize::from),
        }
    }
}

pub fn threads_of(all_cores: &[Cores]) -> Vec<usize> {
    let threads = |(index, cores): (usize, &Cores)| {
        let sharing = |all_cores: &[Cores]| all_cores.iter().filter(|other| *other == cores).count();
        let (all, earlier) = (sharing(all_cores), sharing(&all_cores[..index]));
        (cores.usable / all + usize::from(earlier < cores.usable % all)).max(1)
    };
    all_cores.iter().enumerate().map(threads).collect()
}

/// Open MPI binds each rank to one core or socket unless it is told otherwise, as suits programs without threads.
/// If the user has not asked for a binding, the rank takes the cores that its launcher has. All ranks must call this.
pub fn leave_default_binding(world: &SimpleCommunicator) {
    let variables = std::env::vars_os().map(|(name, value)| format!("{}={}", name.display(), value.display()));
    // Open MPI 4 passes the user's flags on as variables. Version 5 does not, and only the ranks on the machine of
    // `mpirun` can see its command line.
    let sees_request = variables.chain(affinity::parents_arguments()).any(|setting| asks_for_binding(&setting));
    let mut is_requested = false;
    world.all_reduce_into(&sees_request, &mut is_requested, SystemOperation::logical_or());
    let is_launched_by_open_mpi =
        ["OMPI_MCA_orte_bound_at_launch", "PRTE_LAUNCHED"].iter().any(|name| std::env::var_os(name).is_some());
    if is_launched_by_open_mpi && !is_requested {
        affinity::take_parents();
    }
}

/// A setting is a word of the launcher's command line, or a variable as `NAME=value`.
fn asks_for_binding(setting: &str) -> bool {
    const FLAGS: [&str; 7] = ["bind-to", "cpu-list", "cpu-set", "cpus-per-proc", "cpus-per-rank", "rankfile", "rf"];
    const PARAMETERS: [&str; 9] = [
        "hwloc_base_binding_policy",
        "hwloc_base_cpu_list",
        "hwloc_base_cpu_set",
        "hwloc_default_binding_policy",
        "hwloc_default_cpu_list",
        "orte_rankfile",
        "rmaps_base_cpus_per_rank",
        "rmaps_rank_file_path",
        "prte_rankfile",
    ];
    /// Parts of a mapping policy, such as `slot:PE=4`.
    const MAPPINGS: [&str; 3] = [":pe=", "pe-list=", "rankfile:"];
    let setting = setting.to_lowercase();
    let name = setting.split('=').next().unwrap_or_default();
    let parameter = name.trim_start_matches("ompi_mca_").trim_start_matches("prte_mca_");
    (name.starts_with('-') && FLAGS.contains(&name.trim_start_matches('-')))
        || PARAMETERS.contains(&parameter)
        || MAPPINGS.iter().any(|part| setting.contains(part))
}

#[cfg(target_os = "linux")]
mod affinity {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

    pub fn allowed() -> Vec<usize> {
        let members = |set: CpuSet| (0..CpuSet::MAX_CPU).filter(|&core| set.is_set(core)).collect();
        sched_getaffinity(None).map(members).unwrap_or_default()
    }

    pub fn parents_arguments() -> Vec<String> {
        let bytes = std::fs::read(format!("/proc/{}/cmdline", std::os::unix::process::parent_id())).unwrap_or_default();
        String::from_utf8_lossy(&bytes).split('\0').map(String::from).collect()
    }

    pub fn take_parents() {
        // A rank that stays bound is slower, but works.
        let _ = sched_getaffinity(rustix::process::getppid()).and_then(|set| sched_setaffinity(None, &set));
    }
}

#[cfg(not(target_os = "linux"))]
mod affinity {
    pub fn allowed() -> Vec<usize> {
        Vec::new()
    }

    pub fn parents_arguments() -> Vec<String> {
        Vec::new()
    }

    pub fn take_parents() {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn workers_share_only_the_cores_that_they_have_in_common() {
        let cores = |host: &str, own: std::ops::Range<usize>| Cores {
            host: host.into(),
            usable: own.len(),
            allowed: own.collect(),
        };
        assert_eq!(threads_of(&[cores("a", 0..8), cores("b", 0..8)]), [8, 8]);
        assert_eq!(threads_of(&[cores("a", 0..4), cores("a", 4..8)]), [4, 4]);
        assert_eq!(threads_of(&[cores("a", 0..8), cores("a", 0..8), cores("a", 0..8)]), [3, 3, 2]);
        assert_eq!(threads_of(&[cores("a", 0..1), cores("a", 0..1)]), [1, 1]);
    }

    #[test]
    fn a_request_for_binding_is_seen_in_flags_and_in_variables() {
        let requests = [
            "--bind-to",
            "-bind-to=core",
            "slot:PE=4",
            "OMPI_MCA_hwloc_base_binding_policy=core",
            "OMPI_MCA_rmaps_base_mapping_policy=socket:pe=2",
            "PRTE_MCA_hwloc_default_binding_policy=numa",
        ];
        assert!(requests.into_iter().all(asks_for_binding));
        let others = ["--map-by", "node", "rankfile", "OMPI_MCA_cpu_type=x86_64", "HOSTTYPE=x86_64", ""];
        assert!(!others.into_iter().any(asks_for_binding));
    }
}
