use crate::common::{Scratch, domino, number, spawn_with_cities};
use crate::proofs::BRANCHING;
use serde_json::{Value, json};

const PLACES: &str = "place,lat,lon\nHarbour,54.0,10.0\n=Mill <&>,54.1,10.0\nFarm,54.0,10.2\nChurch,54.1,10.2\n";

#[test]
fn the_result_is_in_the_users_own_terms() {
    let run = domino("solve - --start church", PLACES);
    let lines: Vec<Vec<&str>> = run.output.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!((&lines[1][..2], &lines[5][..2]), (&["1", "Church"][..], &["back", "Church"][..]));
    assert!(
        ["leg (km)", "11.119493", "tour     48.351", "km\nresult   optimal"]
            .iter()
            .all(|part| run.output.contains(part)),
        "{}",
        run.output
    );
    assert!(run.errors.contains("open subproblems"));
    let path = domino("solve - --json --path --start Farm --end 1", PLACES).json();
    assert_eq!(
        (&path["format"], &path["tour"], &path["stopped"]),
        (&json!("domino-solution/1"), &json!([2, 3, 1, 0]), &json!("optimal"))
    );
}

#[test]
fn every_export_holds_the_tour_and_names_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let export = |extension: &str| {
        let path = folder.path().join(format!("route.{extension}"));
        assert_eq!(domino(&format!("solve - -o {}", path.display()), PLACES).status, 0);
        std::fs::read_to_string(path).unwrap()
    };
    let length = domino("solve - --json", PLACES).json()["tour_length"].clone();
    let tour = Scratch::new(&export("tour"));
    assert_eq!(domino(&format!("info - --json --tour {tour}"), PLACES).json()["tour_length"], length);
    let csv = export("csv");
    assert!(csv.contains("2,2,\"'=Mill <&>\",54.1,10,") && csv.lines().count() == 5, "{csv}");
    assert!((number(&domino("info - --json", &csv).json()["file_order_length"]) - number(&length)).abs() < 1e-9);
    let map: Value = serde_json::from_str(&export("geojson")).unwrap();
    assert_eq!(
        map["features"][0]["geometry"]["coordinates"],
        json!([[10.0, 54.0], [10.0, 54.1], [10.2, 54.1], [10.2, 54.0], [10.0, 54.0]])
    );
    assert!(export("gpx").contains("<rtept lat=\"54.1\" lon=\"10\"><name>=Mill &lt;&amp;&gt;</name>"));
    assert!(export("SVG").contains(">=Mill &lt;&amp;&gt;<"));
}

#[test]
fn each_variant_is_read_and_solved() {
    let cases = [
        ("x,y\n5,5\n", "", json!(0)),
        ("0 1\n3 5\n", "", json!(10)),
        ("x,y\n0,0\n3,4\n", " --path", json!(5)),
        (",a,b\na,0,5\nb,7,0\n", "", json!(12)),
        ("0 -1 4 2\n-1 0 -3 9\n4 -3 0 1\n2 9 1 0\n", "", json!(-1)),
        ("0,1,inf,9\n1,0,2,Inf\ninf,2,0,3\n9,inf,3,0\n", "", json!(15)),
        ("0 1 inf inf\n1 0 2 inf\ninf 2 0 3\ninf inf 3 0\n", "", Value::Null),
        ("from,to,km\na,b,1\nb,c,2\nc,d,3\nd,a,4\na,c,1\n", "", json!(10)),
        ("from,to,km\na,b,1\nb,a,7\nb,c,2\nc,a,3\n", "", json!(6)),
        ("from,to,km\na,b,1\nb,a,1\nb,c,2\na,c,3\n", " --edges one-way", Value::Null),
        ("from,to,km\na,b,1\nb,a,1\nb,c,2\na,c,3\n", " --edges two-way", json!(6)),
        ("km,to,from\n1,a,b\n2,b,c\n3,c,d\n4,d,a\n1,a,c\n", "", json!(10)),
        ("from,to,km\n1,2,1\n2,4,2\n4,1,3\n", "", json!(6)),
        ("0,1\n0,0\n3,4\n3,0\n", " --header yes", json!(12)),
        ("x,y\n17,0,0\n3,3,4\n9,3,0\n", " --row-labels yes", json!(12)),
        ("n,a,b,c\nA,7,0,0\nB,,,\nC,1,3,4\nD,5,3,0\n", " --columns b,4 --skip-incomplete", json!(12)),
        ("4 4\n0 1 5\n1 2 6\n2 3 7\n3 0 8\n", "", json!(26)),
        (
            "EDGE_DATA_FORMAT: ADJ_LIST\nNODE_COORD_SECTION\n1 0 0\n2 30 0\n3 30 40\n4 0 40\nEDGE_DATA_SECTION\n1 2 3 -1\n4 2 3 -1\n-1",
            "",
            json!(160),
        ),
    ];
    for (text, flags, length) in cases {
        let solution = domino(&format!("solve - --json{flags}"), text).json();
        let stopped = if length.is_null() { "infeasible" } else { "optimal" };
        assert!(solution["tour_length"] == length && solution["stopped"] == stopped, "{text}{solution}");
        assert_eq!(solution["tour"].is_null(), length.is_null());
    }
}

#[test]
fn what_cannot_be_solved_is_refused_with_its_cause() {
    let own = Scratch::new(PLACES);
    let fixed = BRANCHING.replace("EOF", "FIXED_EDGES_SECTION\n1 80\n-1");
    let in_order = Scratch::new(&(1..=88).map(|city| format!("{city}\n")).collect::<String>());
    let cases = [
        ("--start Atlantis".into(), PLACES, "no city has the name or number \"Atlantis\""),
        ("--start A".into(), "name,x,y\nA,0,0\nA,1,1\nB,2,0\n", "cities 1 and 2 are both called"),
        ("--path --start 1 --end Harbour".into(), PLACES, "the same city"),
        ("--end 1".into(), PLACES, "--path"),
        ("--gap -1".into(), PLACES, "0 or more"),
        ("-o route.pdf".into(), PLACES, "must end in .tour"),
        ("-o route.gpx".into(), BRANCHING, "needs latitudes and longitudes"),
        ("--proof missing/folder".into(), PLACES, "cannot write missing/folder"),
        (format!("--proof {own} --checkpoint {own}"), PLACES, "two outputs"),
        (format!("--tour {in_order}"), &fixed, "leaves out a required edge"),
        ("--json".into(), "from,to,km\na,b,n/a\nb,c,2\na,c,3\nc,d,1\n", "line 2: this edge's length is missing"),
        ("--json".into(), "from,to,km\nb,c,2\na,c,3\nc,d,1\na,b,\n", "line 5: this edge's length is missing"),
        ("--json".into(), "0 5\n5 0\n", "--as matrix"),
        ("--json".into(), "from,to,km\na,b,1\nb,a,1\nb,c,2\na,c,3\n", "--edges one-way"),
        ("--first-node 1".into(), "from,to,km\n1,2,1\n2,4,2\n4,1,3\n", "no edge names city 3"),
        ("--json".into(), "name,x,y\nA,,\nB,1,2\nC,3,4\nD,5,7\n", "--skip-incomplete"),
        ("--json".into(), "a lat,a lon,b lat,b lon\n1,2,3,4\n5,6,7,8\n9,8,7,6\n", "--columns 'b lat,b lon'"),
        ("--json".into(), &BRANCHING.replace("TYPE: TSP", "TYPE: HPP"), "--path"),
        (
            "--json".into(),
            &BRANCHING.replace("EOF", "FIXED_EDGES_SECTION\n1 800\n-1"),
            "line 95: an edge names city 800",
        ),
    ];
    for (flags, text, message) in cases {
        let run = domino(&format!("solve - {flags}"), text);
        assert!(run.status == 2 && run.output.is_empty() && run.errors.contains(message), "{flags}: {}", run.errors);
    }
    assert!(
        domino(&format!("solve {own} --proof {own}"), "").errors.contains("would be overwritten")
            && own.text() == PLACES
    );
}

#[test]
fn a_given_tour_stands_when_there_is_no_time() {
    let best = domino("solve - --json", BRANCHING).json();
    let tour =
        Scratch::new(&best["tour"].as_array().unwrap().iter().map(|city| format!("{city}\n")).collect::<String>());
    let solution = domino(&format!("solve - --json --time-limit 0 --tour {tour}"), BRANCHING).json();
    assert!(
        solution["tour_length"] == best["tour_length"]
            && solution["stopped"] == "time-limit"
            && solution["optimal"] == false
    );
}

#[test]
fn the_frozen_checkpoint_resumes_and_a_bad_one_is_left_alone() {
    let frozen: &[u8] = include_bytes!("../checkpoint-v1.gz");
    let (best, file) = (domino("solve - --json", BRANCHING).json(), Scratch::new(""));
    let resume = |bytes: &[u8], instance: &str| {
        std::fs::write(file.to_string(), bytes).unwrap();
        domino(&format!("solve - --json --checkpoint {file}"), instance)
    };
    let run = resume(frozen, BRANCHING);
    assert!(run.errors.contains("resumed with 2 of 3 subproblems open"), "{}", run.errors);
    assert!(run.json()["optimal"] == true && run.json()["tour_length"] == best["tour_length"]);
    for (bytes, instance, cause) in
        [(&frozen[..500], BRANCHING, "damaged"), (b"notes", BRANCHING, "damaged"), (frozen, PLACES, "another instance")]
    {
        let run = resume(bytes, instance);
        assert!(run.status == 2 && run.errors.contains(cause), "{}", run.errors);
        assert_eq!(std::fs::read(file.to_string()).unwrap(), bytes);
    }
}

#[cfg(unix)]
#[test]
fn a_killed_search_resumes_and_an_interrupted_one_has_a_proof() {
    let folder = tempfile::tempdir().unwrap();
    let [checkpoint, proof] = ["checkpoint", "proof"].map(|name| folder.path().join(name).display().to_string());
    let words = format!("solve --json --checkpoint {checkpoint} --proof {proof}");
    spawn_with_cities(&words, 5_000, "open subproblems").signal("KILL");

    let second = spawn_with_cities(&words, 5_000, "resumed with 1 of 1");
    let instance = Scratch::new(&second.instance.text());
    let solution: Value = serde_json::from_str(&second.signal("INT")).unwrap();
    let verdict = domino(&format!("verify {instance} {proof} --json"), "").json();
    assert!(
        solution["stopped"] == "interrupted" && verdict["bound"] == solution["bound"] && verdict["optimal"] == false
    );
    assert!(number(&solution["bound"]) > 0.5 * number(&solution["tour_length"]));
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_keeps_what_was_proved() {
    let instance = Scratch::new(&crate::common::scattered(60_000));
    for command in ["bound", "solve"] {
        let script =
            format!("ulimit -v 170000; exec {} {command} {instance} --json --threads 1", crate::common::program());
        let done = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
        assert!(String::from_utf8_lossy(&done.stderr).contains("out of memory"), "{done:?}");
        let result: Value = serde_json::from_slice(&done.stdout).unwrap();
        assert!(result["stopped"] == "solver-failed" && number(&result["bound"]) > 0.0);
        assert_eq!(domino(&format!("verify {instance} -"), &result.to_string()).status, 0);
    }
}

#[test]
fn stats_say_where_the_work_went_and_change_nothing() {
    let plain = domino("solve - --json --seed 4", BRANCHING).json();
    let mut counted = domino("solve - --json --seed 4 --stats", BRANCHING).json();
    let stats = counted.as_object_mut().unwrap().remove("stats").unwrap();
    assert_eq!((counted, &stats["seed"]), (plain.clone(), &4.into()));
    assert!(number(&stats["root_bound"]) < number(&plain["bound"]) && number(&stats["edges_left"]) >= 88.0, "{stats}");
    let work = &stats["work"];
    assert_eq!(2.0 * number(&work["branching"]["calls"]) + 1.0, number(&plain["subproblems"]));
    assert!(
        ["calls", "seconds", "cuts", "gain"].iter().all(|figure| number(&work["dominoes"][figure]) > 0.0),
        "{work}"
    );
    assert!(domino("solve - --stats", BRANCHING).output.lines().any(|line| line.starts_with("dominoes ")));
}

#[test]
fn stats_give_the_root_of_a_longest_tour_an_upper_bound() {
    let found = domino("solve - --json --stats --maximise", BRANCHING).json();
    assert!(number(&found["stats"]["root_bound"]) >= number(&found["tour_length"]), "{found}");
    assert!(!domino("solve - --stats --maximise", BRANCHING).output.contains("a bound of -"));
}
