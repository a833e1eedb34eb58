//! Kills, signals, limits and waiting. Ranks are found through /proc.
#![cfg(target_os = "linux")]

use crate::common::{Folder, Run};
use rustix::process::{Pid, Signal, kill_process};
use std::process::{Child, Stdio};
use std::time::Duration;

/// With these cuts and cities the search outlasts many checkpoints. With all cuts it ends soon.
const SOLVE: &str = "solve cities.tsp --json --cuts no-domino --checkpoint checkpoint";
const CITIES: usize = 1200;

fn wait_until<T>(mut look: impl FnMut() -> Option<T>) -> T {
    for _ in 0..6000 {
        match look() {
            Some(found) => return found,
            None => std::thread::sleep(Duration::from_millis(50)),
        }
    }
    panic!("it never happened");
}

fn process_of(mpirun: &Child, rank: usize) -> Pid {
    let is_it = |pid: &String| {
        let read = |name: &str| std::fs::read_to_string(format!("/proc/{pid}/{name}")).unwrap_or_default();
        read("status").contains(&format!("PPid:\t{}\n", mpirun.id()))
            && read("environ").split('\0').any(|variable| variable == format!("OMPI_COMM_WORLD_RANK={rank}"))
    };
    wait_until(|| {
        let mut pids =
            std::fs::read_dir("/proc").ok()?.flatten().filter_map(|entry| entry.file_name().into_string().ok());
        Pid::from_raw(pids.find(is_it)?.parse().ok()?)
    })
}

/// Sends the signal once the job has saved some work of its own, to a rank or else to mpirun.
fn signalled(folder: &Folder, ranks: usize, rank: Option<usize>, signal: Signal) -> Run {
    let saved = || std::fs::read(folder.path("checkpoint")).ok();
    let mut mpirun = folder.mpirun(ranks, &format!("{SOLVE} --threads 1")).spawn().unwrap();
    let target = rank.map_or(Pid::from_child(&mpirun), |rank| process_of(&mpirun, rank));
    let first = wait_until(saved);
    wait_until(|| {
        assert!(mpirun.try_wait().unwrap().is_none(), "the search was over too soon");
        saved().filter(|now| *now != first)
    });
    kill_process(target, signal).unwrap();
    mpirun.wait_with_output().unwrap().into()
}

#[test]
fn a_search_survives_the_death_of_any_rank() {
    let folder = Folder::new();
    folder.scatter(CITIES, false);
    let mut bound = 0.0;
    for (ranks, victim, signal) in [(3, Some(2), Signal::KILL), (2, Some(0), Signal::KILL), (4, None, Signal::TERM)] {
        assert_ne!(signalled(&folder, ranks, victim, signal).status, Some(0));
        let saved = folder.domino("solve cities.tsp --json --checkpoint checkpoint --time-limit 0").json();
        assert!(saved["bound"].as_f64().unwrap() > bound && saved["optimal"] == false);
        bound = saved["bound"].as_f64().unwrap();
    }

    std::fs::copy(folder.path("checkpoint"), folder.path("copy")).unwrap();
    let resumed = folder.on_ranks(3, "solve cities.tsp --json --checkpoint checkpoint --proof proof");
    assert!(resumed.errors.contains("resumed with"), "{}", resumed.errors);
    let resumed = resumed.json();
    assert_eq!(resumed, folder.domino("solve cities.tsp --json --checkpoint copy").json());
    let verdict = folder.domino("verify cities.tsp proof --json").json();
    assert!(verdict["optimal"] == true && verdict["tour_length"].as_f64() == resumed["tour_length"].as_f64());
}

#[test]
fn a_signal_to_any_rank_saves_the_search_and_gives_its_result() {
    for (rank, signal) in [(Some(0), Signal::TERM), (Some(2), Signal::TERM), (None, Signal::USR1)] {
        let folder = Folder::new();
        folder.scatter(CITIES, false);
        let result = signalled(&folder, 3, rank, signal).json();
        assert_eq!(result["stopped"], "interrupted");
        let saved = folder.domino(&format!("{SOLVE} --time-limit 0")).json();
        assert_eq!([&saved["bound"], &saved["tour_length"]], [&result["bound"], &result["tour_length"]]);
    }
}

#[test]
fn a_time_limit_gives_a_proved_bound_or_valid_cuts() {
    let folder = Folder::new();
    folder.scatter(CITIES, true);
    let result = folder.on_ranks(3, &format!("{SOLVE} --time-limit 2 --proof proof")).json();
    assert_eq!(result["stopped"], "time-limit");
    assert_eq!(folder.domino("verify cities.tsp proof --json").json()["bound"].as_f64(), result["bound"].as_f64());

    folder.write("cuts", &folder.on_ranks(3, "separate cities.x --json --time-limit 0").text());
    assert_eq!(folder.domino("verify cities.x cuts --json").json()["valid"], true);
}

#[test]
fn waiting_ranks_sleep() {
    let folder = Folder::new();
    let mut mpirun = folder.mpirun(2, "solve - --json").stdin(Stdio::piped()).spawn().unwrap();
    for rank in [0, 1] {
        // A rank that spins is never asleep, however busy the machine is.
        let status = format!("/proc/{}/status", process_of(&mpirun, rank).as_raw_pid());
        let is_asleep = || std::fs::read_to_string(&status).unwrap().contains("State:\tS");
        wait_until(|| {
            let looks = (0..100).inspect(|_| std::thread::sleep(Duration::from_millis(10)));
            (looks.filter(|_| is_asleep()).count() > 80).then_some(())
        });
    }
    std::io::Write::write_all(&mut mpirun.stdin.take().unwrap(), b"x,y\n0,0\n3,0\n3,4\n").unwrap();
    assert_eq!(Run::from(mpirun.wait_with_output().unwrap()).json()["tour_length"], 12.0);
}
