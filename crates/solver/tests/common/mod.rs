use domino_formats::Problem;
use domino_proof::Route;
use fastrand::Rng;

pub fn euclidean(cities: impl IntoIterator<Item = (f64, f64)>) -> String {
    let rows: String = (1..).zip(cities).map(|(id, (x, y))| format!("{id} {x} {y}\n")).collect();
    format!("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}")
}

pub fn random(nodes: usize, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    euclidean((0..nodes).map(|_| (1000.0 * rng.f64(), 1000.0 * rng.f64())))
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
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
