//! How many threads each worker gets: all the cores that it may use, shared evenly with others that may use the same.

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
/// If the user has not asked for a binding, the rank takes the cores that its launcher has.
pub fn leave_default_binding() {
    const WISHES: [&str; 6] = [
        "hwloc_base_binding_policy",
        "hwloc_base_cpu_list",
        "hwloc_base_cpu_set",
        "orte_rankfile",
        "rmaps_base_cpus_per_rank",
        "rmaps_rank_file_path",
    ];
    let setting = |name: &str| std::env::var(format!("OMPI_MCA_{name}")).ok();
    let has_cores_for_each = setting("rmaps_base_mapping_policy").is_some_and(|map| map.to_lowercase().contains("pe="));
    let is_wished = has_cores_for_each || WISHES.into_iter().any(|name| setting(name).is_some());
    if setting("orte_bound_at_launch").is_some() && !is_wished {
        affinity::take_parents();
    }
}

#[cfg(target_os = "linux")]
mod affinity {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

    pub fn allowed() -> Vec<usize> {
        let members = |set: CpuSet| (0..CpuSet::MAX_CPU).filter(|&core| set.is_set(core)).collect();
        sched_getaffinity(None).map(members).unwrap_or_default()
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
}
