use crate::common::{Scratch, domino, number, spawn_with_cities};
use serde_json::{Value, json};

const BLOSSOM: &str = "www/examples/blossom.x";

#[test]
fn separate_prints_the_frozen_json_and_a_table() {
    let frozen: Value = serde_json::from_str(include_str!("../../../formats/tests/samples/cuts.json")).unwrap();
    assert_eq!(domino("separate - --json", include_str!("../../../../www/examples/blossom.x")).json(), frozen);
    let table = domino(&format!("separate {BLOSSOM} --instance www/examples/blossom.tsp"), "").output;
    assert!(
        table.contains("blossom") && table.contains("1.000000") && table.contains("1 2 3") && table.contains("Exact"),
        "{table}"
    );
}

#[test]
fn bad_input_ends_with_status_2_and_says_why() {
    let cases = [
        ("separate -".into(), "3 3\n0 1 1\n1 2 x\n0 2 1", "standard input, line 3: \"x\" is not a finite number"),
        ("separate missing.x".into(), "", "cannot read missing.x"),
        (
            format!("separate {BLOSSOM} --instance www/examples/comb.tsp"),
            "",
            "has 6 nodes, but the instance in www/examples/comb.tsp has 9",
        ),
        ("separate www/examples/comb.tsp".into(), "", "holds an instance, but a point is needed"),
        (format!("separate {BLOSSOM} --time-limit nan"), "", "0 or more"),
        (format!("separate {BLOSSOM} --threads 0"), "", "--threads"),
        (format!("draw {BLOSSOM} --cut 2 -o -"), "", "there is no cut 2"),
        (format!("tighten {BLOSSOM} -"), r#"{"cuts": [{"handle": [9]}]}"#, "cut 1: node 9 does not exist"),
        ("info -".into(), "0.5 1 2\n3.5 4 5\n7.5 8 1\n2.5 2 2", "use --as xyz"),
        ("info www/examples/blossom.tsp --tour -".into(), "1 2 3 4", "has 4 cities, but the instance has 6"),
        ("link --open #d1.AAAA".into(), "", "cut off or damaged"),
    ];
    for (words, input, message) in cases {
        let run = domino(&words, input);
        assert!(run.status == 2 && run.output.is_empty() && run.errors.contains(message), "{words}: {}", run.errors);
    }
}

#[test]
fn verify_rejects_changed_cuts_and_tighten_mends_them() {
    let cuts = domino(&format!("separate {BLOSSOM} --json"), "").json();
    let verify = |cuts: &Value| domino(&format!("verify {BLOSSOM} -"), &cuts.to_string()).status;
    assert_eq!(verify(&cuts), 0);
    let changes = [
        ("violation", json!(1.01)),
        ("kind", json!("subtour")),
        ("dominoes", json!([{"a": [0], "b": [3]}, {"a": [1], "b": [4]}])),
        ("handle", json!([0, 1])),
    ];
    let mut changed = cuts.clone();
    for (field, value) in changes {
        changed = cuts.clone();
        changed["cuts"][0][field] = value;
        assert_eq!(verify(&changed), 1, "{field}");
    }
    assert_eq!(domino(&format!("tighten {BLOSSOM} - --json"), &changed.to_string()).json()["cuts"], cuts["cuts"]);
}

#[test]
fn a_link_and_a_shared_file_give_back_their_cuts() {
    let point = "www/examples/domino-parity.x";
    let cuts = domino(&format!("separate {point} --json"), "").json();
    let link =
        domino(&format!("link {point} --instance www/examples/domino-parity.tsp --base https://example.org/a/"), "")
            .output;
    assert!(link.starts_with("https://example.org/a/#d1."));
    assert_eq!(domino(&format!("link --json --open {}", link.trim()), "").json()["cuts"], cuts["cuts"]);
    let file = domino(&format!("link {point} --cuts - -o -"), &cuts.to_string()).output;
    assert_eq!(domino("link --json --open -", &file).json()["cuts"], cuts["cuts"]);
}

#[test]
fn a_name_stays_text_in_the_picture() {
    let instance = include_str!("../../../../www/examples/blossom.tsp").replace("A blossom", "</text><script>&");
    let svg = domino(&format!("draw {BLOSSOM} --instance - -o -"), &instance).output;
    assert!(svg.starts_with("<svg") && svg.contains("&lt;/text&gt;&lt;script&gt;&amp;") && !svg.contains("<script"));
    assert!(svg.contains(">1/2<") && svg.contains(">A3<"));
}

#[test]
fn info_measures_a_tour_and_the_basics_answer() {
    let info = domino("info crates/formats/tests/samples/kite.tsp --json --tour -", "1 2 3 4 5").json();
    assert_eq!((&info["kind"], &info["nodes"], number(&info["tour_length"])), (&json!("instance"), &json!(5), 22.0));
    assert!(domino("--version", "").output.contains(env!("CARGO_PKG_VERSION")));
    assert!(domino("completions zsh", "").output.contains("min-violation"));
}

#[test]
fn the_frozen_certificate_verifies_and_tampered_ones_do_not() {
    let frozen: Value = serde_json::from_str(include_str!("../bound-v1.json")).unwrap();
    let instance = Scratch::new(include_str!("../../../../www/examples/towns.tsp"));
    let verify = |result: &Value| domino(&format!("verify {instance} -"), &result.to_string()).status;
    let verdict = domino(&format!("verify {instance} - --json"), &frozen.to_string()).json();
    assert_eq!(verdict["unchecked"], json!(["rounds", "stopped", "subtour_bound_reached"]));
    let changes = [
        ("/bound", json!(number(&frozen["bound"]) + 1e-6)),
        ("/certificate/node_duals/3", json!(1e6)),
        ("/certificate/node_duals/3", json!(1e308)),
        ("/certificate/node_duals", json!([1.0, 2.0])),
        ("/certificate/cuts/0/dual", json!(-1.0)),
        ("/certificate/cuts/0/dual", json!(1e18)),
        ("/certificate/cuts/0/handle", json!([0, 0])),
        ("/certificate/cuts/0/dominoes", json!([{"a": [0], "b": [1]}, {"a": [2], "b": [3]}])),
        ("/certificate/cuts", json!([])),
        ("/tour/0", frozen["tour"][1].clone()),
        ("/tour_length", json!(1.0)),
        ("/tour", Value::Null),
        ("/nodes", json!(151)),
        ("/integral", json!(false)),
        ("/fixed_edges_ignored", json!(1)),
        ("/subtour_bound", json!(number(&frozen["bound"]) + 1.0)),
    ];
    for (place, value) in changes {
        let mut changed = frozen.clone();
        changed["integral"] = json!(true);
        *changed.pointer_mut(place).unwrap() = value;
        assert_eq!(verify(&changed), 1, "{place}");
    }
}

#[test]
fn bound_gives_a_certificate_whenever_it_stops() {
    let instance = "www/examples/towns.tsp";
    let point = Scratch::new("");
    let bounds =
        ["--time-limit 0".into(), format!("--subtour-only --write-point {point}"), "--threads 2".into()].map(|flags| {
            let run = domino(&format!("bound {instance} --json {flags}"), "");
            assert_eq!(domino(&format!("verify {instance} -"), &run.output).status, 0);
            run.json()
        });
    assert_eq!(
        bounds.each_ref().map(|bound| bound["stopped"].as_str().unwrap()),
        ["time-limit", "converged", "converged"]
    );
    assert!(bounds.is_sorted_by(|a, b| number(&a["bound"]) < number(&b["bound"])));
    assert_eq!(bounds[1]["bound"], bounds[2]["subtour_bound"]);
    assert_ne!(domino(&format!("separate {point} --json"), "").json()["cuts"][0]["kind"], "subtour");

    let fixed = include_str!("../../../../www/examples/blossom.tsp").replace("EOF", "FIXED_EDGES_SECTION\n1 5\n-1");
    let run = domino("bound -", &fixed);
    assert!(run.errors.contains("fixed edges (1) are ignored") && run.output.contains("the tour is optimal"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_with_a_certified_bound() {
    // The handler is in place before the instance is reported.
    let running = spawn_with_cities("bound --json", 20_000, "20000 cities");
    let instance = Scratch::new(&running.instance.text());
    let output = running.signal("INT");
    assert!(output.contains(r#""stopped":"interrupted""#));
    assert_eq!(domino(&format!("verify {instance} -"), &output).status, 0);
}

#[test]
fn concordes_files_count_shuffled_cities_in_file_order() {
    let instance = Scratch::new("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n3 30 40\n1 0 0\n4 0 40\n2 30 0");
    for tour in ["4\n1 3 0 2", "4 4\n1 3 30\n3 0 40\n0 2 30\n2 1 40", "TOUR_SECTION\n1 2 3 4 -1"] {
        assert_eq!(domino(&format!("info {instance} --json --tour -"), tour).json()["tour_length"], 140, "{tour}");
    }
    let point = Scratch::new("");
    assert_eq!(domino(&format!("bound {instance} --write-point {point}"), "").status, 0);
    assert_eq!(point.text(), "4 4\n0 2 1\n0 3 1\n1 2 1\n1 3 1\n");
    // Lines 0 and 1 are cities 3 and 1, in the point and in a shared file that is made from it.
    let two_pairs = "4 4\n0 1 1.75\n2 3 1.75\n0 2 0.25\n1 3 0.25";
    let shared = domino(&format!("link - --instance {instance} -o -"), two_pairs).output;
    for text in [two_pairs, &shared] {
        let table = domino(&format!("separate - --instance {instance}"), text).output;
        assert!(table.contains("  3 1\n") || table.contains("  4 2\n"), "{table}");
    }
}
