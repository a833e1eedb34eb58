//! The command against the published data and the independent checker in `../shared`.

use crate::common::{ROOT, Scratch, domino, number, python};
use serde_json::Value;
use std::io::Write;
use std::path::Path;

const DATA: &str = "../shared/data";

fn text(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/{DATA}/{name}")).unwrap()
}

/// The entries of a file of answers; none, with a word of it, where the data is absent.
fn answers(name: &str) -> Vec<(String, Value)> {
    if !Path::new(ROOT).join(DATA).is_dir() {
        // Straight to the stream, since the test harness hides what passing tests print.
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        std::io::stderr().write_all(format!("skipped: {test}, since ../shared is absent\n").as_bytes()).unwrap();
        return Vec::new();
    }
    match serde_json::from_str(&text(name)).unwrap() {
        Value::Object(entries) => entries.into_iter().collect(),
        list => list.as_array().unwrap().iter().map(|entry| (String::new(), entry.clone())).collect(),
    }
}

fn points(folders: &[&str]) -> impl Iterator<Item = (String, Value)> {
    answers("points.json").into_iter().filter(move |(name, _)| folders.iter().any(|folder| name.starts_with(folder)))
}

fn check(what: &str, file: &str, result: &Value) -> Value {
    let result = Scratch::new(&result.to_string());
    python(&format!("../shared/check.py {what} {file} {result}")).json()
}

/// Cuts that the checker accepts, and finds distinct.
fn separate(name: &str) -> Value {
    let result = domino(&format!("separate {DATA}/{name} --json"), "").json();
    let checked = check("cuts", &format!("{DATA}/{name}"), &result);
    // To the checker, all components of a disconnected point have the same row.
    let components =
        cuts(&result).iter().filter(|cut| cut["kind"] == "subtour" && number(&cut["violation"]) == 2.0).count();
    assert_eq!(number(&checked["distinct"]) as usize + components.saturating_sub(1), cuts(&result).len(), "{name}");
    assert!(
        cuts(&result).len() <= 500
            && cuts(&result).is_sorted_by(|a, b| number(&a["violation"]) >= number(&b["violation"]))
    );
    result
}

fn cuts(result: &Value) -> &Vec<Value> {
    result["cuts"].as_array().unwrap()
}

fn best(result: &Value) -> f64 {
    cuts(result).first().map_or(0.0, |cut| number(&cut["violation"]))
}

fn with_dominoes(result: &Value) -> f64 {
    cuts(result).iter().filter(|cut| cut["kind"] != "subtour" && number(&cut["violation"]) > 0.01).count() as f64
}

fn renumbered(point: &str, rng: &mut fastrand::Rng) -> String {
    let mut rows: Vec<Vec<&str>> = point.lines().map(|line| line.split_whitespace().collect()).collect();
    let header = rows.remove(0);
    let mut label: Vec<usize> = (0..header[0].parse().unwrap()).collect();
    rng.shuffle(&mut label);
    rng.shuffle(&mut rows);
    let node = |word: &str| label[word.parse::<usize>().unwrap()];
    header.join(" ")
        + &rows.iter().map(|row| format!("\n{} {} {}", node(row[0]), node(row[1]), row[2])).collect::<String>()
}

#[test]
fn planar_points_are_exact_under_any_numbering() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (name, known) in points(&["planar/", "hard/"]) {
        let flags = ["", " --max-cuts 1", " --no-shrink"].into_iter().take(if number(&known["nodes"]) <= 700.0 {
            3
        } else {
            2
        });
        let others =
            flags.map(|flags| domino(&format!("separate - --json{flags}"), &renumbered(&text(&name), &mut rng)).json());
        for result in others.chain([separate(&name)]) {
            assert!((best(&result) - number(&known["max_violation"])).abs() < 1e-3, "{name}: {}", best(&result));
            assert_eq!(result["exact"], true, "{name}");
        }
    }
}

#[test]
fn all_vertices_are_exact() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (_, known) in answers("vertices.json") {
        let edges = known["edges"].as_array().unwrap();
        let rows: String = edges.iter().map(|edge| format!("{} {} {}\n", edge[0], edge[1], edge[2])).collect();
        for flags in ["", " --no-shrink --max-cuts 1"] {
            let result = domino(
                &format!("separate - --json{flags}"),
                &renumbered(&format!("{} {}\n{rows}", known["nodes"], edges.len()), &mut rng),
            )
            .json();
            assert!(
                (best(&result) - number(&known["max_violation"])).abs() < 1e-5 && result["exact"] == true,
                "{known}"
            );
        }
    }
}

#[test]
fn non_planar_points_reach_the_best_known_cut() {
    for (name, known) in points(&["nonplanar/"]) {
        let result = separate(&name);
        assert!(best(&result) > number(&known["best_known"]) - 1e-5, "{name}: {}", best(&result));
        assert!(with_dominoes(&result) >= number(&known["cuts_in_one_pass"]) && result["exact"] == false, "{name}");
    }
}

#[test]
fn points_far_from_planar_reach_the_best_known_cut() {
    for (name, known) in answers("far-from-planar.json") {
        let result = separate(&format!("far-from-planar/{name}"));
        assert!(best(&result) > number(&known["best_known"]) - 1e-5, "{name}: {}", best(&result));
    }
}

#[test]
fn subtour_cuts_and_domino_cuts_stand_side_by_side() {
    for (name, known) in points(&["subtours/", "large/"]) {
        let result = separate(&name);
        let subtour =
            cuts(&result).iter().find(|cut| cut["kind"] == "subtour").map_or(0.0, |cut| number(&cut["violation"]));
        assert!((2.0 - subtour - number(&known["minimum_cut"])).abs() < 1e-4, "{name}: {subtour}");
        let wanted = if name.starts_with("large/") { 200.0 } else { known["cuts_in_one_pass"].as_f64().unwrap_or(0.0) };
        assert!(with_dominoes(&result) >= wanted, "{name}");
    }
}

#[test]
fn tightening_restores_nine_in_ten_spoilt_cuts() {
    let mut rng = fastrand::Rng::with_seed(3);
    for (name, _) in points(&["planar/att532", "nonplanar/gr666", "nonplanar/pcb", "hard/pcb"]) {
        let result = domino(&format!("separate {DATA}/{name} --json --max-cuts 40"), "").json();
        let is_restored = |cut: &&Value| {
            let mut spoilt = (*cut).clone();
            let handle = spoilt["handle"].as_array_mut().unwrap();
            if handle.len() > 1 {
                handle.remove(rng.usize(..handle.len()));
            }
            best(&domino(&format!("tighten {DATA}/{name} - --json"), &format!("{{\"cuts\": [{spoilt}]}}")).json())
                > number(&cut["violation"]) - 1e-5
        };
        assert!(10 * cuts(&result).iter().filter(is_restored).count() >= 9 * cuts(&result).len(), "{name}");
    }
}

#[test]
fn tsplib_lengths_are_right() {
    for (name, known) in answers("instances.json") {
        let tour = format!("{DATA}/tsplib/{name}.opt.tour");
        let flag = if Path::new(ROOT).join(&tour).exists() { format!(" --tour {tour}") } else { String::new() };
        let info = domino(&format!("info {DATA}/tsplib/{name}.tsp --json{flag}"), "").json();
        assert_eq!(
            (&info["nodes"], &info["file_order_length"]),
            (&known["nodes"], &known["file_order_length"]),
            "{name}"
        );
        assert!(flag.is_empty() || info["tour_length"] == known["optimum"], "{name}");
    }
}

#[test]
fn published_files_are_read_or_refused() {
    for (name, known) in answers("users.json") {
        let run = domino(&format!("info {DATA}/users/{name} --json"), "");
        if known["kind"] == "refused" {
            assert!(run.status == 2 && run.errors.contains(&format!("{name}, line ")), "{name}");
            continue;
        }
        let info = run.json();
        assert_eq!((&info["kind"], &info["nodes"]), (&known["kind"], &known["nodes"]), "{name}");
        assert!(
            known["file_order_length"]
                .as_f64()
                .is_none_or(|length| (number(&info["file_order_length"]) - length).abs() < 1e-3),
            "{name}"
        );
    }
}

#[test]
fn bounds_match_the_references() {
    for (name, known) in answers("instances.json") {
        let (nodes, file) = (number(&known["nodes"]), format!("{DATA}/tsplib/{name}.tsp"));
        let Some(subtour) = known["subtour_bound"].as_f64().filter(|_| nodes <= 8000.0) else { continue };
        let prototype = known["prototype_bound"].as_f64().filter(|_| nodes <= 1400.0);
        let result =
            domino(&format!("bound {file} --json{}", if prototype.is_some() { "" } else { " --subtour-only" }), "")
                .json();
        let (bound, optimum) = (number(&result["bound"]), number(&known["optimum"]));
        assert!((number(&result["subtour_bound"]) - subtour).abs() < 0.01, "{name}: {}", result["subtour_bound"]);
        assert!(bound <= optimum && optimum <= number(&result["tour_length"]), "{name}");
        assert!(prototype.is_none_or(|prototype| bound - subtour >= 0.99 * (prototype - subtour)), "{name}: {bound}");
        // The checker reads coordinates only.
        if !text(&format!("tsplib/{name}.tsp")).contains("EXPLICIT") {
            check("bound", &file, &result);
        }
    }
}

#[test]
fn the_faults_of_earlier_releases_give_their_right_outcomes() {
    for (name, known) in answers("faults.json") {
        let file = format!("{DATA}/faults/{name}");
        let instance = known["instance"].as_str().map(|name| format!("{DATA}/faults/{name}")).unwrap_or_default();
        if known["verify"] == "fails" {
            assert_eq!(domino(&format!("verify {instance} {file}"), "").status, 1, "{name}");
        } else if let Some(length) = known["tour_length"].as_f64() {
            assert_eq!(
                number(&domino(&format!("info {instance} --json --tour {file}"), "").json()["tour_length"]),
                length
            );
        } else {
            check_fault_of_instance(&file, &known);
        }
    }
}

fn check_fault_of_instance(file: &str, known: &Value) {
    for command in ["bound", "solve"] {
        let run = domino(&format!("{command} {file} --json"), "");
        // The file's own name does not count as a message.
        let says =
            |field: &str| known[field].as_str().is_some_and(|words| run.errors.replace(file, "").contains(words));
        if known["message"].is_string() {
            assert!(says("message"), "{command} {file}: {}", run.errors);
            continue;
        }
        let [bound, tour] = ["bound", "tour_length"].map(|field| number(&run.json()[field]));
        assert!(bound <= tour, "{command} {file}");
        if let Some(optimum) = known["optimum"].as_f64() {
            assert!(
                (bound / optimum - 1.0).abs() < 1e-7 || (command == "bound" && says("or_message")),
                "{command} {file}"
            );
        }
    }
}

/// Returns the tour's length, once both checkers have accepted its proof. Python gets the smaller instances.
fn proved_optimum(file: &str, nodes: f64) -> f64 {
    let proof = Scratch::new("");
    let solution = domino(&format!("solve {file} --json --proof {proof}"), "").json();
    let verdict = domino(&format!("verify {file} {proof} --json"), "").json();
    assert!(solution["optimal"] == true && verdict["optimal"] == true, "{file}");
    assert!(
        nodes > 700.0 || python(&format!("checker/check_proof.py {file} {proof}")).json()["optimal"] == true,
        "{file}"
    );
    number(&solution["tour_length"])
}

#[test]
fn instances_up_to_1200_cities_are_solved_to_their_published_optima() {
    for (name, known) in answers("instances.json").into_iter().filter(|(_, known)| number(&known["nodes"]) <= 1200.0) {
        // TSPLIB gives linhp318's optimum without its fixed edge.
        let optimum = if name == "linhp318" { 41_345.0 + 3_869.0 } else { number(&known["optimum"]) };
        assert_eq!(proved_optimum(&format!("{DATA}/tsplib/{name}.tsp"), number(&known["nodes"])), optimum, "{name}");
    }
}

#[test]
fn asymmetric_instances_are_solved_to_their_published_optima() {
    for (name, known) in answers("asymmetric.json") {
        let length = proved_optimum(&format!("{DATA}/asymmetric/{name}.atsp"), number(&known["nodes"]));
        assert_eq!(length, number(&known["optimum"]), "{name}");
    }
}

#[test]
fn files_from_the_field_have_their_right_outcomes() {
    for (name, right) in answers("field.json") {
        let file = format!("{DATA}/field/{name}");
        let is_close = |found: &Value, wanted: &Value| (number(found) - number(wanted)).abs() < 1e-4;
        if let Some(message) = right["message"].as_str() {
            let run = domino(&format!("solve {file}"), "");
            assert!(run.status == 2 && run.errors.replace(&name, "").contains(message), "{name}: {}", run.errors);
        } else if let Some(instance) = right["instance"].as_str() {
            let facts = domino(&format!("info {DATA}/field/{instance} --tour {file} --json"), "").json();
            assert!(is_close(&facts["tour_length"], &right["tour_length"]), "{name}: {facts}");
        } else if right["optimum"].is_null() {
            let result = domino(&format!("separate {file} --json"), "").json();
            assert!(
                result["nodes"] == right["nodes"] && is_close(&cuts(&result)[0]["violation"], &right["max_violation"]),
                "{name}"
            );
        } else {
            let solution = domino(&format!("solve {file} --json"), "").json();
            assert!(solution["nodes"] == right["nodes"] && solution["optimal"] == true, "{name}: {solution}");
            assert!(is_close(&solution["tour_length"], &right["optimum"]), "{name}: {solution}");
        }
    }
}

#[test]
fn each_claim_has_its_right_outcome() {
    for (line, right) in answers("claims.json") {
        // A run writes to its checkpoint, so it gets a copy of each file.
        let folder = tempfile::tempdir().unwrap();
        let copied = |word: &str| match std::fs::read(format!("{ROOT}/{DATA}/claims/{word}")) {
            Ok(bytes) => {
                std::fs::write(folder.path().join(word), bytes).unwrap();
                folder.path().join(word).display().to_string()
            }
            Err(_) => word.to_owned(),
        };
        let words = line.split(' ').map(copied).collect::<Vec<_>>().join(" ");
        let run = if line.starts_with("check_proof.py") {
            python(&format!("checker/{words}"))
        } else {
            domino(&format!("{words} --json"), "")
        };
        assert!(
            right["status"].as_array().unwrap().contains(&run.status.into()),
            "{line}: {}{}",
            run.output,
            run.errors
        );
        if let (0, Some(optimum)) = (run.status, right["optimum"].as_f64()) {
            let found = run.json();
            let is_right = (number(&found["tour_length"]) - optimum).abs() <= 1e-15 * optimum;
            assert!(is_right && found["optimal"] == true, "{line}: {found}");
        }
    }
}

#[test]
fn no_table_is_proved_as_the_wrong_problem_without_a_word() {
    for (name, right) in answers("tables.json") {
        let file = format!("{DATA}/tables/{name}");
        let run = domino(&format!("solve {file} --json"), "");
        let says =
            |field: &str| right[field].as_str().is_some_and(|words| run.errors.replace(&file, "").contains(words));
        let is_solved = |found: Value| {
            found["nodes"] == right["nodes"]
                && found["optimal"] == true
                && (number(&found["tour_length"]) - number(&right["optimum"])).abs() < 1e-4
        };
        assert!(
            says("message") || says("or_message") || (run.status == 0 && is_solved(run.json())),
            "{name}: {}",
            run.errors
        );
        let prints = |place: &str| domino(&format!("solve {file}"), "").output.contains(place);
        assert!(right["prints"].as_str().is_none_or(prints), "{name}");
    }
}
