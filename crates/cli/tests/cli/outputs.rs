//! A result is not lost to a signal, a full disk, a slip in the flags or a second run.
#![cfg(target_os = "linux")]

use crate::common::{Scratch, domino, program, spawn_with_cities};
use crate::proofs::BRANCHING;
use serde_json::Value;
use std::process::Command;

/// It holds `cities.tsp`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        std::fs::write(folder.0.path().join("cities.tsp"), BRANCHING).unwrap();
        folder
    }

    /// Runs a shell script in it, and returns the status and the errors.
    fn run(&self, script: &str) -> (Option<i32>, String) {
        let mut shell = Command::new("sh");
        let done = shell.args(["-c", script]).env("D", program()).current_dir(&self.0).output().unwrap();
        (done.status.code(), String::from_utf8(done.stderr).unwrap())
    }

    fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

#[test]
fn every_signal_to_stop_gives_the_result_and_its_proof() {
    for signal in ["TERM", "HUP"] {
        let proof = Scratch::new("");
        let running = spawn_with_cities(&format!("solve --json --proof {proof}"), 5_000, "open subproblems");
        let instance = Scratch::new(&running.instance.text());
        let solution: Value = serde_json::from_str(&running.signal(signal)).unwrap();
        let verdict = domino(&format!("verify {instance} {proof} --json"), "").json();
        assert!(solution["stopped"] == "interrupted" && verdict["bound"] == solution["bound"], "{signal}");
    }
}

#[test]
fn a_run_under_nohup_goes_on_after_a_hang_up() {
    let folder = Folder::new();
    let script = "nohup $D solve cities.tsp --json --checkpoint saved > result 2> log & \
        until grep -q subproblems log; do sleep 0.01; done; kill -HUP $!; wait $!";
    assert_eq!(folder.run(script).0, Some(0));
    assert!(folder.text("result").contains("\"stopped\":\"optimal\""));
}

#[test]
fn a_failed_write_costs_neither_the_old_file_nor_the_other_outputs() {
    let folder = Folder::new();
    // Files may have 2 KB, which suits the tour and not the proof.
    let script = "echo earlier > proof; ulimit -f 4; $D solve cities.tsp --json --proof proof -o a.tour > result";
    let (status, errors) = folder.run(script);
    assert!(status == Some(2) && errors.contains("cannot write proof"), "{errors}");
    assert_eq!(folder.text("proof"), "earlier\n");
    assert!(folder.text("a.tour").contains("TOUR_SECTION") && folder.text("result").contains("optimal"));
    assert_eq!(folder.names(), ["a.tour", "cities.tsp", "proof", "result"]);

    assert_eq!(folder.run("$D solve cities.tsp --proof proof -o b.tour > /dev/full").0, Some(2));
    assert_eq!(folder.run("$D verify cities.tsp proof --optimal && cmp a.tour b.tour").0, Some(0));
}

#[test]
fn a_link_stays_a_link_and_a_pipe_gets_its_file() {
    let folder = Folder::new();
    let script = "ln -s real link && mkfifo pipe.tour && { cat pipe.tour > copy & } && \
        $D solve cities.tsp --proof link -o pipe.tour && wait && test -L link && $D verify cities.tsp real";
    let (status, errors) = folder.run(script);
    assert!(status == Some(0) && folder.text("copy").contains("TOUR_SECTION"), "{errors}");
}

#[test]
fn two_names_of_one_file_are_refused() {
    let folder = Folder::new();
    folder.run("mkdir inner; ln -s y.csv link");
    for flags in ["--proof y.csv -o ./y.csv", "--proof inner/../y.csv --checkpoint y.csv", "--proof link -o y.csv"] {
        let (status, errors) = folder.run(&format!("$D solve cities.tsp {flags}"));
        assert!(status == Some(2) && errors.contains("two outputs"), "{flags}: {errors}");
    }
    assert_eq!(folder.run("$D bound cities.tsp --write-point ./cities.tsp").0, Some(2));
    assert!(folder.text("cities.tsp") == BRANCHING && folder.names() == ["cities.tsp", "inner", "link"]);
}

#[test]
fn two_runs_cannot_share_a_checkpoint() {
    let folder = Folder::new();
    let words = format!("solve --json --checkpoint {}/saved", folder.0.path().display());
    let first = spawn_with_cities(&words, 5_000, "open subproblems");
    let instance = Scratch::new(&first.instance.text());
    let second = format!("$D solve {instance} --checkpoint saved --time-limit 0");
    let (status, errors) = folder.run(&second);
    first.signal("INT");
    assert!(status == Some(2) && errors.contains("another run is using"), "{errors}");
    assert_eq!(folder.run(&second).0, Some(0));
    assert_eq!(folder.names(), ["cities.tsp", "saved"]);
}
