//! Required and forbidden legs, norms, the longest tour, walks, strokes and places, against enumeration.

use crate::common::{Scratch, domino, number, scattered};
use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::HashMap;

const NONE: f64 = f64::INFINITY;
const STAR: &str = "from,to,km\nHub,Ash,1\nHub,Birch,2\nHub,Cedar,4\n";

#[derive(Default)]
struct Case {
    file: String,
    /// For `solve` and `verify`, each after a space.
    flags: String,
    distances: Vec<Vec<f64>>,
    is_directed: bool,
    required: Vec<[usize; 2]>,
    /// The ends of a path.
    path: Option<[Option<usize>; 2]>,
    maximises: bool,
    revisits: bool,
}

fn norm(name: &str, p: &[f64], q: &[f64]) -> f64 {
    let differences = p.iter().zip(q).map(|(a, b)| (a - b).abs());
    match name {
        "manhattan" => differences.sum(),
        "chebyshev" => differences.fold(0.0, f64::max),
        _ => differences.map(|own| own * own).sum::<f64>().sqrt(),
    }
}

fn csv(rows: &[Vec<f64>]) -> String {
    rows.iter().map(|row| row.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n").collect()
}

impl Case {
    fn of_points(cities: usize, rng: &mut Rng) -> Self {
        let (axes, step) = (rng.usize(2..7), rng.choice([1.0, 0.37]).unwrap());
        let name = rng.choice(["manhattan", "chebyshev", "euclidean"]).unwrap();
        let points: Vec<Vec<f64>> =
            (0..cities).map(|_| (0..axes).map(|_| step * f64::from(rng.u8(..40))).collect()).collect();
        let header = ["u", "v", "w", "p", "q", "r"][..axes].join(",");
        let distances = points.iter().map(|p| points.iter().map(|q| norm(name, p, q)).collect()).collect();
        let flags = format!(" --metric {name} --columns {header}");
        Self { file: format!("{header}\n{}", csv(&points)), flags, distances, ..Self::default() }
    }

    fn of_edges(cities: usize, rng: &mut Rng) -> Self {
        let (is_directed, share) = (rng.bool(), rng.choice([0.3, 0.6, 1.0]).unwrap());
        let (mut distances, mut file) = (vec![vec![NONE; cities]; cities], String::from("from,to,length\n"));
        for (from, to) in (0..cities).flat_map(|from| (0..cities).map(move |to| (from, to))) {
            // A chain of edges mentions every city.
            if (from < to || (is_directed && from != to)) && (to == from + 1 || rng.f64() < share) {
                distances[from][to] = f64::from(rng.u8(1..60));
                distances[to][from] = if is_directed { distances[to][from] } else { distances[from][to] };
                file += &format!("{},{},{}\n", from + 1, to + 1, distances[from][to]);
            }
        }
        let flags = format!(" --edges {}", if is_directed { "one-way" } else { "two-way" });
        Self { file, flags, distances, is_directed, ..Self::default() }
    }

    fn of_strokes(strokes: usize, rng: &mut Rng) -> Self {
        let name = rng.choice(["manhattan", "chebyshev", "euclidean"]).unwrap();
        let rows: Vec<Vec<f64>> = (0..strokes).map(|_| (0..4).map(|_| f64::from(rng.u8(..50))).collect()).collect();
        let ends: Vec<&[f64]> = rows.iter().flat_map(|row| row.chunks(2)).collect();
        let travel = |u: usize, v: usize| if u / 2 == v / 2 { 0.0 } else { norm(name, ends[u], ends[v]) };
        Self {
            file: format!("x1,y1,x2,y2\n{}", csv(&rows)),
            flags: format!(" --metric {name}"),
            distances: (0..ends.len()).map(|u| (0..ends.len()).map(|v| travel(u, v)).collect()).collect(),
            required: (0..strokes).map(|stroke| [2 * stroke, 2 * stroke + 1]).collect(),
            ..Self::default()
        }
    }

    fn random(rng: &mut Rng) -> Self {
        let (kind, cities) = (rng.u8(..5), rng.usize(3..8));
        let mut case = match kind {
            0 => Self::of_strokes(rng.usize(2..5), rng),
            1 | 2 => Self::of_points(cities, rng),
            _ => Self::of_edges(cities, rng),
        };
        let (cities, mut used) = (case.distances.len(), case.required.clone());
        for is_required in (0..rng.u8(..4)).map(|_| rng.bool()).collect::<Vec<_>>() {
            let [from, to] = [(); 2].map(|()| rng.usize(..cities));
            if from == to || used.contains(&[from, to]) || used.contains(&[to, from]) {
                continue;
            }
            used.push([from, to]);
            case.flags += &format!(" --{} {},{}", if is_required { "require" } else { "forbid" }, from + 1, to + 1);
            if is_required {
                case.required.push([from, to]);
            } else {
                case.distances[from][to] = NONE;
                case.distances[to][from] = if case.is_directed { case.distances[to][from] } else { NONE };
            }
        }
        let aim = rng.u8(..if kind == 0 { 2 } else { 4 });
        (case.maximises, case.revisits) = (aim == 1, aim > 1);
        case.flags += ["", " --maximise", " --revisit", " --revisit"][usize::from(aim)];
        if rng.u8(..3) == 0 {
            let ends = [rng.bool().then_some(0), rng.bool().then(|| rng.usize(1..cities))];
            let flag = |(name, end): (&str, Option<usize>)| Some(format!(" --{name} {}", end? + 1));
            case.flags += " --path";
            case.flags.extend(["start", "end"].into_iter().zip(ends).filter_map(flag));
            case.path = Some(ends);
        }
        case
    }

    /// Relaxes every state (first city, present city, cities passed, required legs used) until none improves.
    fn optimum(&self) -> Option<f64> {
        let (cities, sign) = (self.distances.len(), if self.maximises { -1.0 } else { 1.0 });
        let (all, [start, end]) = ((1 << cities) - 1, self.path.unwrap_or([Some(0), Some(0)]));
        let mut best: HashMap<[usize; 4], f64> = HashMap::new();
        let firsts = (0..cities).filter(|&city| start.is_none_or(|start| start == city));
        let mut open: Vec<([usize; 4], f64)> = firsts.map(|city| ([city, city, 1 << city, 0], 0.0)).collect();
        while !open.is_empty() {
            for (state @ [first, from, passed, used], length) in std::mem::take(&mut open) {
                if best.get(&state).is_some_and(|&known| known <= length) {
                    continue;
                }
                best.insert(state, length);
                let is_home = |to| self.path.is_none() && passed == all && to == first;
                let is_allowed = |&to: &usize| to != from && (self.revisits || passed & (1 << to) == 0 || is_home(to));
                for to in (0..cities).filter(is_allowed).filter(|&to| self.distances[from][to] != NONE) {
                    let is_leg = |leg: &[usize; 2]| *leg == [from, to] || (!self.is_directed && *leg == [to, from]);
                    let used = self.required.iter().position(is_leg).map_or(used, |index| used | 1 << index);
                    open.push(([first, to, passed | 1 << to, used], length + sign * self.distances[from][to]));
                }
            }
        }
        let is_done = |&[_, last, passed, used]: &[usize; 4]| {
            passed == all && used + 1 == 1 << self.required.len() && end.is_none_or(|end| end == last)
        };
        best.iter()
            .filter(|(state, _)| is_done(state))
            .map(|(_, length)| *length)
            .reduce(f64::min)
            .map(|own| sign * own)
    }

    fn length_of(&self, found: &Value) -> f64 {
        let name = if self.revisits { "walk" } else { "tour" };
        let mut cities: Vec<usize> = serde_json::from_value(found[name].clone()).unwrap();
        cities.extend((!self.revisits && self.path.is_none()).then_some(cities[0]));
        cities.windows(2).map(|leg| self.distances[leg[0]][leg[1]]).sum()
    }
}

#[test]
fn every_combination_agrees_with_enumeration_and_is_verified() {
    let (mut rng, mut without_tour) = (Rng::with_seed(28), 0);
    for _ in 0..250 {
        let case = Case::random(&mut rng);
        let (file, proof, flags) = (Scratch::new(&case.file), Scratch::new(""), &case.flags);
        let about = format!("{flags}\n{}", case.file);
        let found = domino(&format!("solve {file} --json --threads 1 --proof {proof}{flags}"), "").json();
        let verdict = domino(&format!("verify {file} {proof} --json --optimal{flags}"), "");
        let Some(optimum) = case.optimum() else {
            assert!(found["stopped"] == "infeasible" && verdict.status == 1, "{found} {about}");
            without_tour += 1;
            continue;
        };
        let verdict = verdict.json();
        for length in [&found["tour_length"], &found["bound"], &verdict["bound"], &json!(case.length_of(&found))] {
            assert!((number(length) - optimum).abs() < 1e-4, "{length} is not {optimum}: {found} {about}");
        }
        let [bound, length] = ["bound", "tour_length"].map(|name| number(&found[name]));
        assert!(found["optimal"] == true && if case.maximises { bound >= length } else { bound <= length });

        let plain_flags = flags.split(" --path").next().unwrap();
        let status = |found: &Value| domino(&format!("verify {file} -{plain_flags}"), &found.to_string()).status;
        let mut longer = found.clone();
        longer["tour_length"] = json!(length + if case.maximises { -1.0 } else { 1.0 });
        assert_eq!([status(&found), status(&longer)], [0, 1], "{found} {about}");
    }
    assert!((10..125).contains(&without_tour), "{without_tour}");
}

/// Beyond a few cities the solver skips pairs by their places, which must not lose the amended ones.
#[test]
fn strokes_and_forbidden_legs_give_the_optimum_of_their_matrix() {
    let mut rng = Rng::with_seed(5);
    let points = scattered(70);
    let first: Vec<usize> = serde_json::from_value(domino("solve - --json", &points).json()["tour"].clone()).unwrap();
    let forbidden = first.chunks(2).map(|leg| format!(" --forbid {},{}", leg[0] + 1, leg[1] + 1)).collect();
    let strokes = Case::of_strokes(30, &mut rng);
    for (file, flags) in [(points, forbidden), (strokes.file, strokes.flags)] {
        let matrix = domino(&format!("convert - -o -{flags}"), &file).output;
        assert!(matrix.contains("EXPLICIT"));
        let proof = Scratch::new("");
        let found = domino(&format!("solve - --json --proof {proof}{flags}"), &file).json();
        let of_matrix = domino("solve - --json", &matrix).json();
        assert!((number(&found["tour_length"]) / number(&of_matrix["tour_length"]) - 1.0).abs() < 2e-7);
        assert_eq!(domino(&format!("verify - {proof} --optimal"), &matrix).status, 0);
    }
}

#[test]
fn a_proof_counts_only_for_the_problem_that_it_was_made_for() {
    let (file, proof) = (Scratch::new(&scattered(9)), Scratch::new(""));
    let flags = ["", " --maximise", " --metric manhattan", " --require 1,2 --require 1,3", " --revisit --require 4,5"];
    for own in flags {
        domino(&format!("solve {file} --json --proof {proof}{own}"), "").json();
        for other in flags {
            let status = domino(&format!("verify {file} {proof} --optimal{other}"), "").status;
            assert_eq!(status, i32::from(own != other), "made with{own}, checked with{other}");
        }
    }
}

#[test]
fn a_single_stroke_has_its_way_back() {
    let length =
        |flags: &str| domino(&format!("solve - --json{flags}"), "x1,y1,x2,y2\n0,0,3,4\n").json()["tour_length"].clone();
    assert_eq!([length(""), length(" --path"), length(" --metric manhattan")], [5, 0, 7]);
}

#[test]
fn a_column_that_counts_up_is_a_coordinate_unless_it_is_called_ids_or_names() {
    let solved = |heading: &str, flags: &str| {
        let file = format!("{heading},a,b,c\n1,5,0,0\n2,0,0,0\n3,7,0,0\n");
        let run = domino(&format!("solve - --json --path --metric manhattan{flags}"), &file);
        (number(&run.json()["tour_length"]), run.errors.contains("warning"))
    };
    let found = [solved("rank", ""), solved("id", ""), solved("rank", " --names rank")];
    assert_eq!(found, [(10.0, true), (7.0, false), (7.0, false)]);
}

#[test]
fn a_walk_is_shown_and_saved_whole_on_its_places() {
    let places = Scratch::new("name,lat,lon\ncedar,50.3,8\nHub,50,8\nElm,51,9\nAsh,50.1,8.1\nBirch,50,8.2\n");
    let folder = tempfile::tempdir().unwrap();
    let route = folder.path().join("route.gpx");
    let run = domino(&format!("solve - --revisit --start Ash --places {places} -o {}", route.display()), STAR);
    assert!(run.output.contains("walk     14") && run.output.contains("no walk is shorter"), "{}", run.output);
    assert!(!run.errors.contains("warning"), "{}", run.errors);
    let gpx = std::fs::read_to_string(route).unwrap();
    assert_eq!([gpx.matches("<rtept").count(), gpx.matches(">Hub<").count()], [7, 3]);
    assert!(gpx.contains(r#"lat="50.3" lon="8"><name>Cedar"#));
}

#[test]
fn wishes_that_cannot_hold_are_refused_or_explained() {
    let (square, unplaced) = ("x,y\n0,0\n0,1\n1,0\n1,1\n2,2\n", Scratch::new("name,x,y\nHub,0,0\nAsh,1,1\nElm,2,0\n"));
    let mistyped = Scratch::new("id,x,y\n30,0,0\n20,1,1\n11,2,0\n");
    for (flags, file, status, words) in [
        ("--require 1,2 --forbid 2,1", square, 2, "both required and forbidden"),
        ("--require 1,1", square, 2, "at both ends"),
        (&format!("--places {mistyped}"), "from,to,km\n10,20,1\n20,30,1\n10,30,1\n", 2, "no place has the id 10"),
        ("--forbid 1", square, 2, "two cities with a comma"),
        ("--forbid 1,9", square, 2, "no city has the name or number \"9\""),
        ("--maximise --revisit", square, 2, "no longest walk"),
        ("--require 1,2 --require 1,3 --require 1,4", square, 0, "three required legs meet at city 1"),
        ("--require 1,2 --require 2,3 --require 3,1", square, 0, "close a loop"),
        ("--metric manhattan", "lat,lon\n50,8\n51,9\n52,8\n", 2, "for plain coordinates"),
        ("--metric manhattan", "0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0\n", 2, "seem to be distances"),
        ("--revisit", "from,to,cost\nA,B,-2\nB,C,3\nA,C,4\n", 2, "from \"A\" to \"B\""),
        (&format!("--places {unplaced}"), STAR, 2, "no place is called \"Birch\""),
    ] {
        let run = domino(&format!("solve - {flags}"), file);
        let printed = run.output + &run.errors;
        assert!(run.status == status && printed.contains(words), "{flags}: {printed}");
    }
}
