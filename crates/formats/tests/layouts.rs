//! Random instances in every layout come back as the same problem, or as a question that has it among its answers.

use domino_formats::{Hint, Problem, ProblemDocument, read_problem};
use fastrand::Rng;

const TOWNS: [&str; 14] = [
    "Ash",
    "Old Birch",
    "Cedar",
    "Somme",
    "Elm",
    "Max",
    "Fir",
    "Long Lane",
    "Total",
    "X",
    "Y",
    "Oak",
    "Pier 39",
    "Yew",
];
const SEPARATORS: [&str; 4] = [",", ";", "\t", " "];

/// Each column has a heading and a cell for each row.
type Column = (String, Vec<String>);

struct Written {
    text: String,
    /// From each city to each, in the order of the rows or of their first mention.
    distances: Vec<Vec<f64>>,
}

fn pick<T: Clone>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())].clone()
}

fn column<T: ToString>(heading: &str, cells: impl Iterator<Item = T>) -> Column {
    (heading.into(), cells.map(|cell| cell.to_string()).collect())
}

fn names(rng: &mut Rng, cities: usize) -> Vec<String> {
    let mut names = TOWNS.map(String::from).to_vec();
    rng.shuffle(&mut names);
    names.truncate(cities);
    names
}

fn as_text(rng: &mut Rng, rows: Vec<Vec<String>>) -> String {
    let separator = pick(rng, &SEPARATORS);
    let cell = |cell: String| if separator == " " { cell.replace(' ', "_") } else { cell };
    rows.into_iter().map(|row| row.into_iter().map(cell).collect::<Vec<_>>().join(separator) + "\n").collect()
}

fn table(rng: &mut Rng, columns: &[Column], has_header: bool) -> String {
    let header = columns.iter().map(|column| column.0.clone()).collect();
    let rows = (0..columns[0].1.len()).map(|row| columns.iter().map(|column| column.1[row].clone()).collect());
    as_text(rng, has_header.then_some(header).into_iter().chain(rows).collect())
}

/// Columns that say nothing of the problem, at the end.
fn add_extras(rng: &mut Rng, columns: &mut Vec<Column>, heading: &str) {
    let rows = 0..columns[0].1.len();
    if rng.usize(..3) == 0 {
        columns.push(column(heading, rows.clone().map(|_| rng.u32(1..90))));
    }
    if rng.usize(..3) == 0 {
        columns.push(column("notes", rows.map(|row| format!("ring{}", "x".repeat(row % 40)))));
    }
}

fn places(rng: &mut Rng, cities: usize) -> Written {
    let is_on_earth = rng.bool();
    let (corner, scale) = if is_on_earth {
        ([rng.f64() * 120.0 - 65.0, rng.f64() * 340.0 - 175.0], 1e4)
    } else {
        ([0.0; 2], pick(rng, &[1.0, 100.0]))
    };
    let side = if is_on_earth { pick(rng, &[0.1, 8.0]) } else { pick(rng, &[50.0, 1000.0]) };
    let spots: Vec<[f64; 2]> =
        (0..cities).map(|_| corner.map(|from| ((from + side * rng.f64()) * scale).round() / scale)).collect();
    let headings =
        if is_on_earth { pick(rng, &[["lat", "lon"], ["Latitude", "Longitude"], ["Y", "X"]]) } else { ["x", "y"] };
    let mut columns: Vec<Column> =
        (0..2).map(|axis| column(headings[axis], spots.iter().map(|spot| spot[axis]))).collect();
    if rng.bool() {
        columns.swap(0, 1);
    }
    if rng.bool() {
        columns.insert(pick(rng, &[0, 2]), column("name", names(rng, cities).into_iter()));
    }
    if rng.bool() {
        columns.insert(0, column("id", (0..cities).map(|city| city + 1)));
    }
    let has_header = rng.bool();
    // Without a header or ids, no flag but the columns' numbers could tell coordinates from other numbers.
    if has_header || columns[0].0 == "id" {
        add_extras(rng, &mut columns, "demand");
    }
    let distance = |[a, b]: [f64; 2], [c, d]: [f64; 2]| {
        let haversine = |angle: f64| (angle.to_radians() / 2.0).sin().powi(2);
        let chord = haversine(a - c) + a.to_radians().cos() * c.to_radians().cos() * haversine(b - d);
        if is_on_earth { 2.0 * 6371.0 * chord.sqrt().asin() } else { (a - c).hypot(b - d) }
    };
    let distances = spots.iter().map(|&from| spots.iter().map(|&to| distance(from, to)).collect()).collect();
    Written { text: table(rng, &columns, has_header), distances }
}

fn lengths(rng: &mut Rng, cities: usize, is_symmetric: bool) -> Vec<Vec<f64>> {
    let spots: Vec<[f64; 2]> = (0..cities).map(|_| [rng.f64() * 500.0, rng.f64() * 500.0]).collect();
    let fraction = pick(rng, &[0.0, 0.25]);
    let mut length = |u: usize, v: usize| {
        let detour = if is_symmetric { 0 } else { rng.u32(..40) };
        (spots[u][0] - spots[v][0]).hypot(spots[u][1] - spots[v][1]).ceil() + fraction + f64::from(detour)
    };
    (0..cities).map(|u| (0..cities).map(|v| if u == v { 0.0 } else { length(u, v) }).collect()).collect()
}

fn matrix(rng: &mut Rng, cities: usize) -> Written {
    let shape = pick(rng, &["square", "square", "one way", "lower", "upper", "lower half"]);
    let distances = lengths(rng, cities, shape != "one way");
    let (names, diagonal) = (names(rng, cities), pick(rng, &["0", "0", "9999", "inf", "-1"]));
    let (has_numbers, has_names, has_header) = (rng.usize(..3) == 0, rng.bool(), rng.bool());
    let row = |u: usize| {
        let labels = has_numbers.then(|| (u + 1).to_string()).into_iter().chain(has_names.then(|| names[u].clone()));
        let cell = |v: usize| match shape {
            "lower" => (v <= u).then(|| distances[u][v].to_string()),
            "upper" => (v >= u).then(|| distances[u][v].to_string()),
            "lower half" => Some(if v <= u { distances[u][v].to_string() } else { "0".into() }),
            _ => Some(if u == v { diagonal.into() } else { distances[u][v].to_string() }),
        };
        labels.chain((0..cities).filter_map(cell)).collect::<Vec<_>>()
    };
    let corner = has_numbers.then_some("no").into_iter().chain(has_names.then_some("town")).map(String::from);
    let header = has_header.then(|| corner.chain(names.iter().cloned()).collect());
    Written { text: as_text(rng, header.into_iter().chain((0..cities).map(row)).collect()), distances }
}

fn edges(rng: &mut Rng, cities: usize) -> Written {
    let (is_symmetric, has_loops) = (rng.bool(), rng.usize(..4) == 0);
    let lists_both_ways = !is_symmetric || rng.bool();
    let distances = lengths(rng, cities, is_symmetric);
    let labels = if rng.bool() { names(rng, cities) } else { (0..cities).map(|city| (city + 1).to_string()).collect() };
    let is_listed = |&(u, v): &(usize, usize)| u < v || (u == v && has_loops) || (u > v && lists_both_ways);
    let pairs: Vec<_> = (0..cities).flat_map(|u| (0..cities).map(move |v| (u, v))).filter(is_listed).collect();
    let [from, to] = pick(rng, &[["from", "to"], ["origin_id", "destination_id"], ["stop1", "stop2"], ["A", "B"]]);
    let mut columns = vec![
        column(from, pairs.iter().map(|pair| &labels[pair.0])),
        column(to, pairs.iter().map(|pair| &labels[pair.1])),
        column(pick(rng, &["distance", "dist_km", "minutes", "w"]), pairs.iter().map(|&(u, v)| distances[u][v])),
    ];
    let extra = pick(rng, &["duration", "rank"]);
    add_extras(rng, &mut columns, extra);
    if columns.len() > 3 && rng.bool() {
        columns.swap(2, 3);
    }
    if rng.usize(..3) == 0 {
        columns.insert(0, column("row", 0..pairs.len()));
    }
    let has_header = rng.bool();
    Written { text: table(rng, &columns, has_header), distances }
}

fn condensed(rng: &mut Rng, cities: usize) -> Written {
    let (distances, is_upper) = (lengths(rng, cities, true), rng.bool());
    let row = |u: usize| if is_upper { &distances[u][u + 1..] } else { &distances[u][..u] };
    let cells: Vec<String> = (0..cities).flat_map(row).map(f64::to_string).collect();
    let text = pick(rng, &[cells.join("\n"), cells.join(" "), format!("[{}]", cells.join(", "))]);
    Written { text, distances }
}

fn is_same(problem: &Problem, distances: &[Vec<f64>]) -> bool {
    let is_right = |u: usize, v: usize| (problem.distance(u, v) - distances[u][v]).abs() <= 1e-6 * distances[u][v];
    problem.nodes() == distances.len() && (0..distances.len()).all(|u| (0..distances.len()).all(|v| is_right(u, v)))
}

/// How many answers it takes to the questions that are put to the user. `None` if none lead to the problem.
fn answers_needed(written: &Written, hints: &[Hint], answers_left: usize) -> Option<usize> {
    let answers: Vec<Vec<Hint>> = match read_problem("", written.text.as_bytes(), hints) {
        Ok(ProblemDocument { problem, .. }) if is_same(&problem, &written.distances) => return Some(0),
        Ok(ProblemDocument { questions, .. }) => {
            // Whoever had to choose a layout has seen its other questions beside it.
            let asked = questions.iter().filter(|question| question.doubt.is_some() || !hints.is_empty());
            asked.flat_map(|question| question.rivals()).map(|(_, hints)| hints.clone()).collect()
        }
        Err(error) => error.choices.into_iter().map(|hint| vec![hint]).collect(),
    };
    let after = |answer: &Vec<Hint>| answers_needed(written, &[hints, answer].concat(), answers_left - 1);
    answers.iter().filter(|_| answers_left > 0).find_map(after).map(|count| count + 1)
}

#[test]
fn a_table_is_never_read_as_another_problem() {
    let mut rng = Rng::with_seed(1);
    let mut faults = Vec::new();
    for (write, least_read_at_once) in
        [(places as fn(&mut Rng, usize) -> Written, 500), (matrix, 900), (edges, 600), (condensed, 400)]
    {
        let mut read_at_once = 0;
        for _ in 0..1000 {
            let cities = rng.usize(4..=TOWNS.len());
            let written = write(&mut rng, cities);
            match answers_needed(&written, &[], 2) {
                Some(count) => read_at_once += usize::from(count == 0),
                None => {
                    let outcome =
                        read_problem("", written.text.as_bytes(), &[]).map(|read| (read.understood, read.warnings));
                    faults.push(format!("{}\n{outcome:?}", written.text));
                }
            }
        }
        assert!(!faults.is_empty() || read_at_once >= least_read_at_once, "only {read_at_once} needed no answer");
    }
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} tables, such as:\n{}", faults.len(), faults[..faults.len().min(14)].join("\n\n"));
}
