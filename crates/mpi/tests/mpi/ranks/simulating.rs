use crate::common::{Folder, PROGRAM, Run, in_checkout};

fn simulate(folder: &Folder, words: &str) -> Run {
    Run::of(&mut folder.command(PROGRAM, &format!("simulate {words}")))
}

#[test]
fn a_recording_changes_no_result_and_can_be_replayed() {
    let folder = Folder::new();
    let recorded = folder.on_ranks(3, "solve branching.tsp --json --record recording").json();
    assert_eq!(recorded, folder.domino("solve branching.tsp --json").json());
    let predictions = simulate(&folder, "recording --workers 1,16 --latency 0 --json").json();
    assert_eq!(predictions[0]["speed_up"], 1.0);
    assert!((1.0..16.0).contains(&predictions[1]["speed_up"].as_f64().unwrap()));

    assert_eq!(folder.on_ranks(1, "solve branching.tsp --record recording").status, Some(2));
    assert_eq!(folder.on_ranks(2, "solve branching.tsp --record branching.tsp").status, Some(2));
}

/// The master takes 1 s in all. The first step is 1 s alone and 4 s in four parts; the second has four tasks of 2 s.
#[test]
fn the_frozen_sample_gives_what_can_be_worked_out_by_hand() {
    let folder = Folder::new();
    std::fs::copy(in_checkout("crates/mpi/tests/recording-v1.json"), folder.path("sample")).unwrap();
    let predictions = simulate(&folder, "sample --workers 1,2,3,64 --latency 0 --json").json();
    for (index, seconds) in [14.0, 8.0, 8.0, 5.0].into_iter().enumerate() {
        assert!((predictions[index]["seconds"].as_f64().unwrap() - seconds).abs() < 0.01, "{predictions}");
    }
    assert!(simulate(&folder, "sample --workers 3").text().ends_with("the slowest task of each step\n"));
    assert!(simulate(&folder, "sample --workers 64").text().ends_with("too few subproblems\n"));
    assert!(simulate(&folder, "sample --workers 2 --latency 5000").text().ends_with("messages\n"));
}

#[test]
fn other_files_are_refused() {
    let folder = Folder::new();
    folder.write("later", r#"{"format": "domino-recording/2"}"#);
    folder.write("empty", r#"{"format": "domino-recording/1", "steps": [], "closing": 0}"#);
    for (name, cause) in [("branching.tsp", "line 1"), ("later", "format"), ("empty", "no work"), ("absent", "No such")]
    {
        let run = simulate(&folder, name);
        assert!(run.status == Some(2) && run.errors.contains(name) && run.errors.contains(cause), "{}", run.errors);
    }
}
