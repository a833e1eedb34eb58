//! Small instances of every variant, and their optima. The command's tests use them too.

use domino_formats::Problem;
use domino_model::Route;
use fastrand::Rng;

pub fn euclidean(cities: impl IntoIterator<Item = (f64, f64)>) -> String {
    let rows: String = (1..).zip(cities).map(|(id, (x, y))| format!("{id} {x} {y}\n")).collect();
    format!("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}")
}

/// Ties, near-ties, negative lengths, and sizes far apart.
fn random_length(style: u32, rng: &mut Rng) -> f64 {
    let mut below = |limit: i32| f64::from(rng.i32(0..limit));
    match style {
        0 => below(1000),
        1 => below(3),
        2 => below(200) - 100.0,
        3 => 1e12 + below(20),
        4 => below(4) * 1e10 + below(10),
        5 => below(1_000_000) / 997.0,
        6 => 1.0 + below(3) + below(30) * 1e-7,
        7 => (below(2000) - 1000.0) * 1.1e-50,
        8 => below(3) * 2e14 + below(100),
        9 => (below(4) / 3.0).floor() * 1e9 + below(1000) / 10.0,
        10 => 10_f64.powi(below(23) as i32 - 9) * (1.0 + below(1000) / 1000.0),
        _ => 10_f64.powi(below(13) as i32 - 6) * (1.0 + below(100) / 100.0),
    }
}

pub fn random_variant(cities: usize, rng: &mut Rng) -> (String, Route) {
    let (style, is_directed) = (rng.u32(..12), rng.u32(..3) == 0);
    let missing_share = [0.0, 0.0, 0.3, 0.6][rng.usize(..4)];
    let mut text = if rng.u32(..4) == 0 && !is_directed {
        // A small grid has twins and rows of cities.
        euclidean((0..cities).map(|_| (f64::from(rng.u32(..4) * 10), f64::from(rng.u32(..4) * 10))))
    } else {
        let (kind, format) = if is_directed { ("ATSP", "FULL_MATRIX") } else { ("TSP", "UPPER_DIAG_ROW") };
        let count = if is_directed { cities * cities } else { cities * (cities + 1) / 2 };
        let mut length = |_| if rng.f64() < missing_share { f64::INFINITY } else { random_length(style, rng) };
        let mut weights: Vec<f64> = (0..count).map(&mut length).collect();
        if rng.u32(..6) == 0 {
            // The first city is a dummy depot.
            let far = 10_f64.powi(rng.i32(6..15));
            for other in 1..cities {
                weights[other] = far;
                if is_directed {
                    weights[other * cities] = far;
                }
            }
        }
        let weights: Vec<String> = weights.iter().map(|weight| format!("{weight:e}")).collect();
        format!(
            "TYPE: {kind}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {format}\nEDGE_WEIGHT_SECTION\n{}\n",
            weights.join(" ")
        )
    };
    let pairs = |count: usize, rng: &mut Rng| {
        let all = (0..count).map(|_| (rng.usize(1..=cities), rng.usize(1..=cities)));
        all.filter(|(u, v)| u != v).map(|(u, v)| format!("{u} {v}\n")).collect::<String>()
    };
    if rng.u32(..3) == 0 {
        text += &format!("FIXED_EDGES_SECTION\n{}-1\n", pairs(rng.usize(1..5), rng));
    }
    if rng.u32(..5) == 0 {
        text += &format!("EDGE_DATA_FORMAT: EDGE_LIST\nEDGE_DATA_SECTION\n{}-1\n", pairs(cities * cities / 2, rng));
    }
    let [start, end] = [(); 2].map(|()| rng.bool().then(|| rng.usize(..cities)));
    let end = end.filter(|&end| Some(end) != start);
    (text, if rng.u32(..3) == 0 { Route::Path { start, end } } else { Route::RoundTrip })
}

/// By dynamic programming over subsets of the cities, and so without the solver's graph. Infinite if there is no tour.
pub fn optimum(problem: &Problem, route: Route) -> f64 {
    let cities = problem.nodes();
    let required = problem.required_edges();
    let is_required = |from: usize, to: usize| {
        required.contains(&[from, to]) || (!problem.is_directed() && required.contains(&[to, from]))
    };
    // A way is better if it uses more required edges, and then if it is shorter.
    let go = |(missing, length): (isize, f64), from: usize, to: usize| match problem.distance(from, to) {
        leg if leg.is_finite() => (missing - isize::from(is_required(from, to)), length + leg),
        _ => (isize::MAX / 2, f64::INFINITY),
    };
    let better = |a: (isize, f64), b: (isize, f64)| if b < a { b } else { a };
    let none = (isize::MAX / 2, f64::INFINITY);
    let (start, end) = if let Route::Path { start, end } = route { (start, end) } else { (Some(0), None) };

    let mut best = vec![vec![none; cities]; 1 << cities];
    for set in 1..1_usize << cities {
        for last in (0..cities).filter(|last| set >> last & 1 == 1) {
            let ways = (0..cities)
                .filter(|&before| before != last)
                .map(|before| go(best[set ^ 1 << last][before], before, last));
            let is_start = set == 1 << last && start.is_none_or(|start| start == last);
            best[set][last] = if is_start { (required.len() as isize, 0.0) } else { ways.fold(none, better) };
        }
    }
    let ends = (0..cities).filter(|&last| end.is_none_or(|end| end == last)).map(|last| {
        let way = best[(1 << cities) - 1][last];
        if route == Route::RoundTrip { go(way, last, 0) } else { way }
    });
    let (missing, length) = ends.fold(none, better);
    if missing <= 0 { length } else { f64::INFINITY }
}
