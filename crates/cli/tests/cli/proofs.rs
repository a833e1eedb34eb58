//! Proofs that hold, and proofs that are damaged in each way that matters. Both checkers get the same ones.

use crate::common::{Scratch, domino, number};
use serde_json::{Value, json};

pub const BRANCHING: &str = include_str!("../branching.tsp");

pub struct Case {
    pub name: String,
    pub instance: String,
    pub proof: Value,
}

pub fn proof_of(instance: &str, flags: &str) -> Value {
    let file = Scratch::new("");
    let solution = domino(&format!("solve - --json --proof {file}{flags}"), instance).json();
    let proof: Value = serde_json::from_str(&file.text()).unwrap();
    assert!(["tour", "optimal"].iter().all(|field| proof[field] == solution[field]));
    assert_eq!(proof["bound"].as_f64(), solution["bound"].as_f64());
    proof
}

fn frozen() -> Value {
    serde_json::from_str(include_str!("../proof-v1.json")).unwrap()
}

/// Its certificate has local cuts.
fn frozen_bound() -> Value {
    serde_json::from_str(include_str!("../bound-v2.json")).unwrap()
}

/// The Petersen graph has no tour.
fn petersen() -> String {
    let edges = (0..5).flat_map(|i| [(i, (i + 1) % 5), (i, 5 + i), (5 + i, 5 + (i + 2) % 5)]);
    let edges: String = edges.map(|(u, v)| format!("{} {}\n", u + 1, v + 1)).collect();
    let cities: String = (1..=10).map(|city| format!("{city} {} {}\n", city * 37 % 100, city * city)).collect();
    format!(
        "EDGE_WEIGHT_TYPE: EUC_2D\nEDGE_DATA_FORMAT: EDGE_LIST\nNODE_COORD_SECTION\n{cities}EDGE_DATA_SECTION\n{edges}-1\n"
    )
}

/// The steps between the 70 nodes of a generalised Petersen graph. Only a local cut on all of them proves it soon.
fn steps_in_a_network() -> String {
    const RING: usize = 35;
    let neighbours = |node: usize| {
        let (ring, stride) = (node / RING * RING, 1 + node / RING);
        [ring + (node + stride) % RING, ring + (node + RING - stride) % RING, (node + RING) % (2 * RING)]
    };
    let row = |from: usize| {
        let mut steps: Vec<usize> = (0..2 * RING).map(|to| if to == from { 0 } else { RING }).collect();
        for node in (0..2 * RING).cycle().take(2 * RING * RING) {
            steps[node] = neighbours(node).into_iter().map(|other| steps[other] + 1).fold(steps[node], usize::min);
        }
        steps.iter().map(usize::to_string).collect::<Vec<_>>().join(",") + "\n"
    };
    (0..2 * RING).map(row).collect()
}

pub fn sound_cases() -> Vec<Case> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut table = |rows: usize, columns: usize, low: f64| -> String {
        let mut row = || (0..columns).map(|_| format!("{:.3}", low + 80.0 * rng.f64())).collect::<Vec<_>>().join(",");
        (0..rows).map(|_| row() + "\n").collect()
    };
    let solved = [
        ("branching", BRANCHING.to_owned(), ""),
        ("stopped at once", BRANCHING.to_owned(), " --time-limit 0"),
        ("within a gap", BRANCHING.to_owned(), " --gap 1%"),
        ("a path", BRANCHING.to_owned(), " --path --end 40"),
        ("fixed edges", BRANCHING.replace("EOF", "FIXED_EDGES_SECTION\n1 80\n5 50\n-1"), ""),
        ("fixed edges in a cycle", BRANCHING.replace("EOF", "FIXED_EDGES_SECTION\n1 2\n2 3\n1 3\n-1"), ""),
        ("no tour", petersen(), ""),
        ("a path where there is no tour", petersen(), " --path"),
        ("a large local cut", steps_in_a_network(), ""),
        ("fractions", format!("x,y\n{}", table(120, 2, 0.0)), ""),
        ("on Earth", format!("lat,lon\n{}", table(60, 2, -40.0)), ""),
        ("directed and negative", table(25, 25, -30.0), " --path --start 3"),
        ("one city", "x,y\n1,2\n".into(), ""),
        ("two cities", "x,y\n1,2\n4,6\n".into(), ""),
    ];
    let case = |(name, instance, flags): (&str, String, &str)| Case {
        name: name.into(),
        proof: proof_of(&instance, flags),
        instance,
    };
    let mut cases: Vec<Case> = solved.into_iter().map(case).collect();
    let proof = serde_json::from_str(include_str!("../proof-v2.json")).unwrap();
    cases.push(Case {
        name: "the frozen proof by subsets".into(),
        instance: include_str!("../rows.csv").into(),
        proof,
    });
    cases.push(Case { name: "the frozen proof".into(), instance: BRANCHING.into(), proof: frozen() });
    cases
}

pub fn sound_bounds() -> Vec<Case> {
    let mut rng = fastrand::Rng::with_seed(2);
    let places: String = (0..90).map(|_| format!("{:.3},{:.3}\n", 80.0 * rng.f64(), 80.0 * rng.f64())).collect();
    let bounded = [
        ("a bound on Earth", format!("lat,lon\n{places}"), "all"),
        ("a bound that ignores fixed edges", BRANCHING.replace("EOF", "FIXED_EDGES_SECTION\n1 80\n-1"), "no-domino"),
    ];
    let case = |(name, instance, cuts): (&str, String, &str)| Case {
        name: name.into(),
        proof: domino(&format!("bound - --json --cuts {cuts}"), &instance).json(),
        instance,
    };
    let frozen = Case { name: "the frozen bound".into(), instance: BRANCHING.into(), proof: frozen_bound() };
    bounded.into_iter().map(case).chain([frozen]).collect()
}

fn list<'a>(proof: &'a mut Value, place: &str) -> &'a mut Vec<Value> {
    proof.pointer_mut(place).unwrap().as_array_mut().unwrap()
}

fn last_leaf(proof: &mut Value) -> &mut Value {
    &mut list(proof, "/tree").last_mut().unwrap()["leaf"]
}

/// Adds a cut that no leaf uses, over single nodes and pairs of them.
fn add_cut(proof: &mut Value, cut: impl Fn([usize; 4]) -> Value) {
    let first = list(proof, "/sets").len();
    list(proof, "/sets").extend([json!([0, 1]), json!([1, 1]), json!([0, 2]), json!([1, 2])]);
    list(proof, "/cuts").push(cut([first, first + 1, first + 2, first + 3]));
}

fn leave_out_a_subtree(proof: &mut Value) {
    let tree = list(proof, "/tree");
    let last_branch = tree.iter().rposition(|node| node.get("branch").is_some()).unwrap();
    tree.drain(last_branch..last_branch + 2);
}

fn eliminate_an_edge_of_the_tour(proof: &mut Value) {
    let mut ends = [0, 1].map(|stop| proof["tour"][stop].as_u64());
    ends.sort_unstable();
    list(proof, "/elimination/edges").retain(|edge| *edge != json!(ends));
}

type Damage = (&'static str, fn(&mut Value));

const DAMAGES: [Damage; 29] = [
    ("a handle of all nodes", |proof| {
        let all = list(proof, "/sets").len();
        list(proof, "/sets").push(json!([0, 88]));
        add_cut(proof, |[a, b, ..]| json!({"parity": [all, a, b]}));
    }),
    ("a ray as the elimination", |proof| proof["elimination"]["duals"]["ray"] = json!(true)),
    ("kept edges out of order", |proof| list(proof, "/elimination/edges").swap(0, 1)),
    ("a leaf left out", |proof| drop(list(proof, "/tree").pop())),
    ("a branching left out", leave_out_a_subtree),
    ("a leaf too many", |proof| {
        let leaf = last_leaf(proof).clone();
        list(proof, "/tree").push(json!({"leaf": leaf}));
    }),
    ("no tree", |proof| proof["tree"] = json!([])),
    ("another branching set", |proof| {
        proof["tree"][0]["branch"] = json!(number(&proof["tree"][0]["branch"]) as usize + 1);
    }),
    ("an even number of dominoes", |proof| add_cut(proof, |[a, b, ..]| json!({"parity": [a, a, b, a, b]}))),
    ("halves that overlap", |proof| add_cut(proof, |[a, _, ab, _]| json!({"parity": [a, a, ab]}))),
    ("handles that are not nested", |proof| {
        add_cut(proof, |[a, b, ab, _]| json!({"star": {"handles": [a, b], "teeth": [ab]}}));
    }),
    ("teeth that overlap", |proof| {
        add_cut(proof, |[_, b, ab, bc]| json!({"star": {"handles": [b], "teeth": [ab, bc, ab]}}));
    }),
    ("atoms that overlap", |proof| {
        add_cut(proof, |[a, _, ab, _]| json!({"local": {"atoms": [a, ab], "links": [[0, 1, 1], [1, 2, 1]]}}));
    }),
    ("an atom without a link", |proof| {
        add_cut(proof, |[a, b, ..]| json!({"local": {"atoms": [a, b], "links": [[0, 1, 1]]}}));
    }),
    ("a link to no atom", |proof| {
        add_cut(proof, |[a, ..]| json!({"local": {"atoms": [a], "links": [[0, 1, 1], [1, 2, 1]]}}));
    }),
    ("a link that is a loop", |proof| {
        add_cut(proof, |[a, ..]| json!({"local": {"atoms": [a], "links": [[0, 1, 1], [1, 1, 1]]}}));
    }),
    ("an empty subtour", |proof| {
        let index = list(proof, "/sets").len();
        list(proof, "/sets").push(json!([]));
        list(proof, "/cuts").push(json!({"parity": [index]}));
    }),
    ("a wrongly eliminated edge", eliminate_an_edge_of_the_tour),
    ("changed duals of the elimination", |proof| proof["elimination"]["duals"]["cuts"] = json!([])),
    ("a changed dual", |proof| last_leaf(proof)["nodes"][3] = json!(-(1_i64 << 58))),
    ("a huge dual", |proof| last_leaf(proof)["nodes"][3] = json!(i64::MAX)),
    ("a negative dual", |proof| last_leaf(proof)["cuts"][0][1] = json!(-1)),
    ("a negative dual on a branch", |proof| last_leaf(proof)["branches"][0] = json!(-1)),
    ("duals called a ray", |proof| last_leaf(proof)["ray"] = json!(true)),
    ("a higher bound", |proof| proof["bound"] = json!(number(&proof["bound"]) + 1.0)),
    ("a lower bound, still called optimal", |proof| proof["bound"] = json!(number(&proof["bound"]) - 1.0)),
    ("a shorter length", |proof| proof["tour_length"] = json!(number(&proof["tour_length"]) - 1.0)),
    ("another tour", |proof| list(proof, "/tour").swap(1, 30)),
    ("no tour, and none claimed to exist", |proof| {
        for field in ["tour", "tour_length", "bound"] {
            proof[field] = Value::Null;
        }
        proof["optimal"] = json!(false);
    }),
];

fn local_cuts(bound: &mut Value) -> impl Iterator<Item = &mut Value> {
    list(bound, "/certificate/cuts").iter_mut().filter_map(|cut| cut.get_mut("local"))
}

const BOUND_DAMAGES: [Damage; 4] = [
    ("more than its certificate claims", |bound| bound["bound"] = json!(number(&bound["bound"]) + 1.0)),
    ("more than its duals prove", |bound| {
        bound["bound"] = json!(number(&bound["bound"]) + 2.0);
        bound["certificate"]["bound"] = bound["bound"].clone();
    }),
    ("a shortcut in each local cut", |bound| {
        for cut in local_cuts(bound) {
            let links = list(cut, "/links");
            let shortcut = json!([links[0][0], links[0][1], 0]);
            links.insert(0, shortcut);
        }
    }),
    ("atoms in another order", |bound| {
        for cut in local_cuts(bound) {
            list(cut, "/atoms").rotate_left(1);
        }
    }),
];

/// Its shortest tour is 140 long.
pub const OBLONG: &str = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 40 0\n3 40 30\n4 0 30\n";

/// Eliminates every edge of `OBLONG`, and so calls a tour along both diagonals optimal.
pub fn too_fine() -> Value {
    let duals = |exponent: i32, ray: bool| json!({"exponent": exponent, "ray": ray, "nodes": vec![i64::from(ray); 4], "cuts": [], "branches": []});
    json!({
        "format": "domino-proof/1", "cities": 4, "route": "round-trip", "tour": [0, 1, 3, 2], "tour_length": 180,
        "bound": 180, "optimal": true, "order": [0, 1, 2, 3], "sets": [], "cuts": [],
        "elimination": {"duals": duals(-300, false), "edges": []}, "tree": [{"leaf": duals(0, true)}],
    })
}

pub fn damaged_cases() -> Vec<Case> {
    let damaged = |(name, damage): Damage, mut proof: Value| {
        damage(&mut proof);
        Case { name: name.into(), instance: BRANCHING.into(), proof }
    };
    let mut cases: Vec<Case> = DAMAGES.into_iter().map(|damage| damaged(damage, frozen())).collect();
    cases.extend(BOUND_DAMAGES.map(|damage| damaged(damage, frozen_bound())));
    // The same tour with the same length, where a shortcut that it does not use makes another one shorter.
    let matrix = |shortcut: u32| {
        format!("0,5,{shortcut},9,5\n5,0,5,{shortcut},9\n{shortcut},5,0,5,9\n9,{shortcut},5,0,5\n5,9,9,5,0\n")
    };
    let others = [
        ("another instance with the same tour", matrix(1), proof_of(&matrix(9), "")),
        ("another instance", BRANCHING.replace("EUC_3D", "MAX_3D"), frozen()),
        ("another size", include_str!("../../../../www/examples/towns.tsp").into(), frozen()),
        ("an instance that has a tour", petersen().replace("-1\n", "1 7\n-1\n"), proof_of(&petersen(), "")),
        (
            "an instance without its fixed edge",
            BRANCHING.into(),
            proof_of(&BRANCHING.replace("EOF", "FIXED_EDGES_SECTION\n1 80\n-1"), ""),
        ),
    ];
    cases.extend(others.map(|(name, instance, proof)| Case { name: name.into(), instance, proof }));
    cases.push(Case { name: "a grid too fine for any length".into(), instance: OBLONG.into(), proof: too_fine() });
    cases
}

#[test]
fn verify_accepts_sound_proofs() {
    for Case { name, instance, proof } in sound_cases().into_iter().chain(sound_bounds()) {
        let instance = Scratch::new(&instance);
        let verdict = domino(&format!("verify {instance} - --json"), &proof.to_string()).json();
        assert!(
            verdict["valid"] == true && ["bound", "optimal"].iter().all(|field| verdict[field] == proof[field]),
            "{name}"
        );
    }
}

#[test]
fn verify_rejects_damaged_proofs() {
    for Case { name, instance, proof } in damaged_cases() {
        let instance = Scratch::new(&instance);
        let run = domino(&format!("verify {instance} - --json"), &proof.to_string());
        assert!(run.status == 1 && run.output.contains(r#""optimal":false"#), "{name}: {}{}", run.output, run.errors);
    }
    let (instance, text) = (Scratch::new(BRANCHING), frozen().to_string());
    for (text, cause) in [(&text[..text.len() / 2], "cut off"), (&text.replace("\"ray\"", "\"rays\""), "damaged")] {
        let run = domino(&format!("verify {instance} -"), text);
        assert!(run.status == 2 && run.errors.contains(cause), "{}", run.errors);
    }
}

#[test]
fn a_solution_without_its_proof_is_not_called_optimal() {
    let instance = Scratch::new(BRANCHING);
    let mut solution = domino(&format!("solve {instance} --json"), "").json();
    let verdict = domino(&format!("verify {instance} - --json"), &solution.to_string()).json();
    assert!(verdict["optimal"] == false && verdict["unchecked"].as_array().unwrap().contains(&json!("optimal")));
    solution["tour_length"] = json!(1);
    assert_eq!(domino(&format!("verify {instance} -"), &solution.to_string()).status, 1);
}
