//! What a script can rely on: no false claim passes, an exit status says what was proved, and no file is too dear.

use crate::common::{Run, Scratch, domino, number};
use crate::proofs::{BRANCHING, OBLONG, proof_of, too_fine};
use serde_json::{Value, json};
use std::io::{Read, Write};

fn verify(instance: &str, result: impl ToString, flags: &str) -> Run {
    let instance = Scratch::new(instance);
    domino(&format!("verify {instance} -{flags}"), &result.to_string())
}

fn with(mut result: Value, fields: Value) -> Value {
    result.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    result
}

fn zero_leaf(nodes: usize) -> Value {
    json!({"leaf": {"exponent": 0, "ray": false, "nodes": vec![0; nodes], "cuts": [], "branches": []}})
}

/// It shows only that no tour is shorter than 0.
fn empty_proof(nodes: usize) -> Value {
    json!({
        "format": "domino-proof/1", "cities": nodes, "route": "round-trip", "tour": null, "tour_length": null, "bound": 0,
        "optimal": false, "order": (0..nodes).collect::<Vec<_>>(), "sets": [], "cuts": [], "elimination": null,
        "tree": [zero_leaf(nodes)],
    })
}

#[test]
fn optimal_passes_only_for_the_problem_that_solve_would_solve() {
    let fixed = format!("{OBLONG}FIXED_EDGES_SECTION\n1 3\n-1\n");
    let sparse = format!("EDGE_DATA_FORMAT: EDGE_LIST\n{OBLONG}EDGE_DATA_SECTION\n1 2\n2 4\n4 3\n3 1\n-1\n");
    let printed = |words: &str, instance: &str| domino(&format!("{words} - --json"), instance).json();
    let (path, from_two) = (proof_of(OBLONG, " --path"), proof_of(OBLONG, " --path --start 2"));
    let cases = [
        (OBLONG, proof_of(OBLONG, ""), "", 0),
        (OBLONG, proof_of(OBLONG, ""), " --start 3", 0),
        (OBLONG, proof_of(OBLONG, ""), " --path", 1),
        (OBLONG, path.clone(), "", 1),
        (OBLONG, path.clone(), " --path", 0),
        (OBLONG, path, " --path --end 2", 1),
        (OBLONG, from_two.clone(), " --path --start 2", 0),
        (OBLONG, from_two, " --path", 1),
        (OBLONG, with(empty_proof(4), json!({"tour": [0, 1, 2, 3], "tour_length": 140})), "", 1),
        (OBLONG, empty_proof(4), "", 1),
        (OBLONG, printed("solve", OBLONG), "", 1),
        (OBLONG, printed("bound", OBLONG), "", 0),
        (OBLONG, printed("bound", OBLONG), " --path", 1),
        (OBLONG, printed("bound --cuts all", OBLONG), "", 0),
        (&fixed, proof_of(&fixed, ""), "", 0),
        (&fixed, printed("bound", &fixed), "", 1),
        (&fixed, printed("bound --cuts all", &fixed), "", 1),
        (&sparse, printed("bound", &sparse), "", 1),
    ];
    for (instance, result, flags, status) in cases {
        assert_eq!(verify(instance, &result, "").status, 0, "{result}");
        let run = verify(instance, &result, &format!(" --json --optimal{flags}"));
        let verdict: Value = serde_json::from_str(&run.output).unwrap();
        assert_eq!((run.status, verdict["optimal"] == true), (status, status == 0), "{flags} {result}");
    }
    assert_eq!(verify(OBLONG, json!({"format": "domino-cuts/1", "cuts": []}), " --optimal").status, 1);
    assert_eq!(verify(OBLONG, proof_of(OBLONG, ""), " --path").status, 2);
}

#[test]
fn a_file_is_what_its_format_field_says() {
    let disguised = with(too_fine(), json!({"nodes": 4, "note": "domino-solution/1"}));
    assert_eq!(verify(OBLONG, disguised.to_string().replace("proof/1", "proof\\/1"), "").status, 2);
    let solution = with(domino("solve - --json", OBLONG).json(), json!({"a_note": "domino-proof/1"}));
    assert_eq!(verify(OBLONG, solution, "").status, 0);
    assert_eq!(verify(OBLONG, proof_of(OBLONG, "").to_string().replace("proof/1", "proof\\u002f1"), "").status, 0);
}

/// Of `OBLONG`. Each would be true, if it were well formed.
pub fn malformed_proofs() -> Vec<(&'static str, String)> {
    let changed = |fields: Value| with(empty_proof(4), fields).to_string();
    let text = empty_proof(4).to_string();
    let as_list =
        json!(["domino-proof/1", 4, "round-trip", null, null, 0, false, [0, 1, 2, 3], [], [], null, [zero_leaf(4)]]);
    vec![
        ("a key twice", text.replacen('{', "{\"bound\":999,", 1)),
        ("a key twice in a leaf", text.replace("\"ray\":false", "\"ray\":true,\"ray\":false")),
        ("a list for the proof", as_list.to_string()),
        (
            "a list for the certificate",
            json!({"format": "domino-bound/2", "bound": 0, "certificate": as_list}).to_string(),
        ),
        ("a list for a leaf", changed(json!({"tree": [{"leaf": [0, false, [0, 0, 0, 0], [], []]}]}))),
        ("a list for a star", changed(json!({"sets": [[0, 1], [0, 2]], "cuts": [{"star": [[0], [1]]}]}))),
        ("an object for a round trip", changed(json!({"route": {"round-trip": null}}))),
        ("a list for a path", changed(json!({"route": {"path": [null, null]}}))),
        ("an unknown field", changed(json!({"note": 1}))),
        ("a number for a truth value", changed(json!({"optimal": 0}))),
        ("a fraction for a count", changed(json!({"cities": 4.0}))),
        ("a dual beyond 64 bits", text.replace("[0,0,0,0]", "[0,0,0,-9223372036854775809]")),
        ("a bound that is no number", text.replace("\"bound\":0", "\"bound\":NaN")),
    ]
}

#[test]
fn a_malformed_proof_is_bad_input() {
    assert_eq!(verify(OBLONG, empty_proof(4), "").status, 0);
    for (name, text) in malformed_proofs() {
        assert_eq!(verify(OBLONG, text, "").status, 2, "{name}");
    }
}

#[test]
fn small_files_go_through_the_reference_checker() {
    for result in [proof_of(BRANCHING, ""), domino("bound - --json", BRANCHING).json()] {
        assert_eq!(verify(BRANCHING, result, " --json").json()["reference_checked"], true);
    }
    let many = crate::common::scattered(20_000);
    assert_eq!(verify(&many, empty_proof(20_000), " --json").json()["reference_checked"], false);
}

#[test]
fn a_cut_that_only_rounding_violates_is_not_violated() {
    // Seven times 2/7 comes to a little less than 2.
    let spokes: String = (1..=7).map(|node| format!("0 {node} {}\n", 2.0 / 7.0)).collect();
    let rim: String = (1..=7).map(|node| format!("{node} {} {}\n", node % 7 + 1, 6.0 / 7.0)).collect();
    let cuts = json!({"format": "domino-cuts/1", "cuts": [{"handle": [0]}]});
    let run = verify(&format!("8 14\n{spokes}{rim}"), cuts, "");
    assert!(run.status == 1 && run.output.contains("rounding"), "{}", run.output);
}

/// Five stops on a line, out of order, and a depot that is equally far from all. The best way through the stops is 9.75.
fn with_dummy_depot(far: f64) -> String {
    let places = [0.0, 7.25, 2.5, 9.75, 4.0_f64];
    let row = |from: &f64| places.iter().map(|to| format!(",{}", (from - to).abs())).collect::<String>();
    format!("0{}\n", format!(",{far}").repeat(5))
        + &places.iter().map(|from| format!("{far}{}\n", row(from))).collect::<String>()
}

#[test]
fn one_huge_distance_does_not_widen_the_tolerance() {
    for far in [1e6, 1e9, 1e12] {
        let solution = domino("solve - --json", &with_dummy_depot(far)).json();
        assert!(solution["optimal"] == true && number(&solution["tour_length"]) == 2.0 * far + 9.75, "{solution}");
        assert!(number(&solution["tolerance"]) < 0.02, "{solution}");
    }
    assert!(domino("solve -", &with_dummy_depot(1e9)).output.contains("no tour is shorter by more than"));
    assert_eq!(domino("solve - --json", OBLONG).json()["tolerance"], 0.0);
}

#[test]
fn a_proof_with_the_wide_tolerance_stays_valid_but_does_not_pass_as_optimal() {
    let mut proof = empty_proof(6);
    proof["tree"][0]["leaf"]["nodes"][0] = json!(1_000_000_000);
    let claims = json!({"tour": [0, 1, 2, 3, 4, 5], "tour_length": 2_000_000_025.0, "bound": 2e9, "optimal": true});
    let (instance, proof) = (with_dummy_depot(1e9), with(proof, claims));
    let verdict = verify(&instance, &proof, " --json").json();
    assert!(verdict["optimal"] == true && verdict["tolerance"] == 25.0, "{verdict}");
    assert_eq!(verify(&instance, &proof, " --optimal").status, 1);
}

#[test]
fn the_stated_length_and_tolerance_are_those_of_the_exact_sum() {
    let matrix = "0,1e15,1e15,1e15\n1e15,0,1,1.1\n1e15,1,0,1\n1e15,1.1,1,0\n";
    let leaf = json!({"exponent": -1, "ray": false, "nodes": [1_999_999_999_999_999_u64, 1, 1, 1], "cuts": [], "branches": []});
    let claims = json!({
        "tour": [0, 1, 3, 2], "tour_length": 2e15 - 7.0, "bound": 2e15 + 2.0, "optimal": true, "tree": [{"leaf": leaf}],
    });
    let verdict: Value = serde_json::from_str(&verify(matrix, with(empty_proof(4), claims), " --json").output).unwrap();
    assert_eq!(number(&verdict["tour_length"]), 2e15 + 2.0);
    assert!((0.1..0.12).contains(&number(&verdict["tolerance"])), "{verdict}");
}

/// Resumes from a true checkpoint of the instance in which these fields are replaced.
fn resume_forged(instance: &str, flags: &str, fields: Value) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("checkpoint");
    let solve = || domino(&format!("solve - --checkpoint {}{flags}", path.display()), instance);
    assert_eq!(solve().status, 0);
    let mut text = String::new();
    flate2::read::GzDecoder::new(std::fs::File::open(&path).unwrap()).read_to_string(&mut text).unwrap();
    let mut forged = flate2::write::GzEncoder::new(std::fs::File::create(&path).unwrap(), Default::default());
    forged.write_all(with(serde_json::from_str(&text).unwrap(), fields).to_string().as_bytes()).unwrap();
    forged.finish().unwrap();
    solve()
}

#[test]
fn a_forged_checkpoint_costs_only_time() {
    let solution = resume_forged(OBLONG, " --json", json!({"proof": too_fine()})).json();
    assert!(solution["optimal"] == true && solution["tour_length"] == 140, "{solution}");

    // A ray that proves nothing leaves no bound to show.
    let mut proof = empty_proof(6);
    proof["tree"][0]["leaf"]["ray"] = json!(true);
    let run = resume_forged(&with_dummy_depot(1e3), "", json!({"proof": proof}));
    assert!(run.output.contains("2009.75") && run.output.contains("optimal"), "{}", run.errors);

    let (mut rng, cities) = (fastrand::Rng::with_seed(1), 7);
    let row = |from| {
        (0..cities).map(|to| if from == to { 0 } else { rng.u32(1..100) }.to_string()).collect::<Vec<_>>().join(",")
    };
    let one_way = (0..cities).map(row).collect::<Vec<_>>().join("\n");
    let best = domino("solve - --json", &one_way).json();
    for _ in 0..10 {
        let edges: Vec<[usize; 2]> = (0..rng.usize(..40)).map(|_| [rng.usize(..7), rng.usize(6..15)]).collect();
        let basis: String = (0..rng.usize(..80)).map(|_| rng.digit(2)).collect();
        let starts = json!([{"edges": edges, "cuts": [], "basis": basis}]);
        let proof = with(empty_proof(2 * cities), json!({"cities": cities}));
        let solution =
            resume_forged(&one_way, " --json", json!({"proof": proof, "starts": starts, "start_of_leaf": [0]})).json();
        assert!(solution["optimal"] == true && solution["tour_length"] == best["tour_length"], "{solution}");
    }
}

/// Of `BRANCHING`. Each cut joins all pairs of nine atoms, which takes its walk several hundred thousand states.
pub fn heavy_local_cuts(count: usize) -> Value {
    let links: Vec<_> = (0..9).flat_map(|a| (0..a).map(move |b| [a, b, 1])).collect();
    let cut = json!({"local": {"atoms": (0..8).collect::<Vec<_>>(), "links": links}});
    with(empty_proof(88), json!({"sets": (0..9).map(|node| [node, 1]).collect::<Vec<_>>(), "cuts": vec![cut; count]}))
}

#[test]
fn a_small_proof_cannot_take_much_time_or_memory() {
    let many = crate::common::scattered(2000);
    let wide = with(empty_proof(2000), json!({"sets": [[0, 1999]], "cuts": vec![json!({"parity": [0]}); 30_000]}));
    let tree = [vec![json!({"branch": 0}); 9_000], vec![zero_leaf(4); 9_001]].concat();
    let deep = with(empty_proof(4), json!({"sets": [[0, 2]], "tree": tree}));
    // Each pair must be looked at, and thousands of sets tell the ends of half the pairs apart.
    let mut slow = with(empty_proof(2000), json!({"sets": [[0, 1000]], "cuts": vec![json!({"parity": [0]}); 5_000]}));
    slow["tree"][0]["leaf"]["cuts"] = (0..5_000).map(|cut| json!([cut, 0])).collect();
    slow["tree"][0]["leaf"]["nodes"] = json!(vec![1; 2000]);
    let cases = [
        (&*many, wide, "nodes in sets"),
        (OBLONG, deep, "nodes in sets"),
        (BRANCHING, heavy_local_cuts(1000), "states in local cuts"),
        (&many, slow, "steps of pricing"),
    ];
    for (instance, proof, spent) in cases {
        let run = verify(instance, proof, "");
        assert!(
            run.status == 1 && run.output.contains("budget") && run.output.contains(spent),
            "{spent}: {}",
            run.output
        );
    }
}
