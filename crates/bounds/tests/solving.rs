use domino_bounds::{Highs, Lp, LpError, Solution, Solver, Sparse, Status, Stop, proved_bound};
use domino_formats::{Content, Instance};
use fastrand::Rng;
use std::sync::Arc;

fn instance(text: &str) -> Arc<Instance> {
    let Content::Instance(instance) = domino_formats::read("", text.as_bytes(), &[]).unwrap().content else { panic!() };
    Arc::new(instance)
}

fn euclidean(cities: impl IntoIterator<Item = (f64, f64)>) -> Arc<Instance> {
    let rows: String = (1..).zip(cities).map(|(id, (x, y))| format!("{id} {x} {y}\n")).collect();
    instance(&format!("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}"))
}

fn random(nodes: usize, seed: u64) -> Arc<Instance> {
    let mut rng = Rng::with_seed(seed);
    euclidean((0..nodes).map(|_| (1000.0 * rng.f64(), 1000.0 * rng.f64())))
}

fn run(instance: &Arc<Instance>, lp: impl Lp + 'static) -> (Solver, Result<Stop, LpError>) {
    let mut solver = Solver::new(instance.clone(), 1, None, &());
    let stop = solver.solve_subtours(Box::new(lp), &(), &|_| ()).and_then(|()| {
        loop {
            if let Some(stop) = solver.add_cuts(&solver.find_cuts(&()).unwrap().cuts, &())? {
                return Ok(stop);
            }
        }
    });
    assert_eq!(proved_bound(instance, solver.report(Stop::Converged).certificate), Ok(solver.bound()));
    let mut visited = solver.tour().to_vec();
    visited.sort_unstable();
    assert!(visited.into_iter().eq(0..instance.nodes()));
    (solver, stop)
}

fn solve(instance: &Arc<Instance>) -> Solver {
    let (solver, stop) = run(instance, Highs::new().unwrap());
    assert_eq!(stop.unwrap(), Stop::Converged);
    solver
}

/// By dynamic programming over subsets.
fn optimum(instance: &Instance) -> f64 {
    let last = instance.nodes() - 1;
    let mut best = vec![vec![f64::INFINITY; last]; 1 << last];
    for (set, end) in
        (1..1_usize << last).flat_map(|set| (0..last).filter(move |end| set >> end & 1 == 1).map(move |end| (set, end)))
    {
        let through = (0..last).map(|before| best[set ^ 1 << end][before] + instance.distance(before, end));
        best[set][end] =
            if set == 1 << end { instance.distance(last, end) } else { through.fold(f64::INFINITY, f64::min) };
    }
    (0..last).map(|end| best[(1 << last) - 1][end] + instance.distance(end, last)).fold(f64::INFINITY, f64::min)
}

#[test]
fn no_bound_exceeds_the_optimum() {
    let mut rng = Rng::with_seed(1);
    let mut raised = 0;
    for _ in 0..200 {
        let nodes = rng.usize(4..13);
        let weights: Vec<String> =
            (0..nodes * (nodes - 1) / 2).map(|_| (f64::from(rng.u32(1..400)) / 8.0).to_string()).collect();
        let instance = instance(&format!(
            "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n{}",
            weights.join(" ")
        ));
        let (solver, optimum) = (solve(&instance), optimum(&instance));
        assert!(solver.bound() <= optimum && optimum <= solver.tour_length() && solver.bound() > 0.97 * optimum);
        assert!(!solver.is_optimal() || solver.tour_length() == optimum);
        raised += usize::from(solver.bound() > solver.rounds()[0].bound + 0.01);
    }
    assert!(raised > 5);
}

#[test]
fn odd_geometry_and_odd_units_get_the_right_bound() {
    let square = |side: f64| [(0.0, 0.0), (side, 0.0), (side, side), (0.0, side), (side / 2.0, 0.0)];
    let cases = [
        (euclidean([(0.0, 0.0), (3.0, 0.0), (3.0, 4.0)]), 12.0),
        (euclidean([(7.0, 7.0); 300]), 0.0),
        (euclidean((0..90).map(|city| (f64::from(city % 3) * 10.0, 0.0))), 40.0),
        (euclidean((0..200).map(|city| (f64::from(city * 37 % 200), 5.0))), 398.0),
        (euclidean(square(6e9)), 24e9),
        (instance(&square(1e-6).map(|(x, y)| format!("{x} {y}\n")).concat()), 4e-6),
    ];
    for (instance, length) in cases {
        let solver = solve(&instance);
        assert!(
            solver.is_optimal() && (solver.bound() - length).abs() <= 1e-9 * length,
            "{} for {length}",
            solver.bound()
        );
    }
}

#[test]
fn cuts_close_most_of_the_gap_alike_on_any_threads() {
    let instance = random(250, 2);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let solver = solve(&instance);
            let (first, last) = (solver.rounds()[0].bound, solver.rounds().last().unwrap());
            assert!(solver.bound() - first > 0.9 * (solver.tour_length() - first));
            assert!(solver.rounds()[1].bound > first);
            assert!((last.gain.iter().sum::<f64>() - (last.bound - first)).abs() < 1e-6);
            solver.report(Stop::Converged).to_json()
        })
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn a_failing_solver_leaves_the_last_good_bound() {
    struct FailsAfter(usize, Highs);
    impl Lp for FailsAfter {
        fn add_columns(&mut self, costs: &[f64], columns: &Sparse) -> Result<(), LpError> {
            self.1.add_columns(costs, columns)
        }
        fn add_rows(&mut self, lower: &[f64], upper: &[f64], rows: &Sparse) -> Result<(), LpError> {
            self.1.add_rows(lower, upper, rows)
        }
        fn delete_columns(&mut self, indices: &[i32]) -> Result<(), LpError> {
            self.1.delete_columns(indices)
        }
        fn delete_rows(&mut self, indices: &[i32]) -> Result<(), LpError> {
            self.1.delete_rows(indices)
        }
        fn set_costs(&mut self, costs: &[f64]) -> Result<(), LpError> {
            self.1.set_costs(costs)
        }
        fn run(&mut self, should_stop: &dyn Fn() -> bool) -> Result<Status, LpError> {
            self.0 = self.0.checked_sub(1).ok_or(LpError("out of memory".into()))?;
            self.1.run(should_stop)
        }
        fn solution(&mut self) -> Result<Solution, LpError> {
            self.1.solution()
        }
    }
    let instance = random(250, 2);
    let bounds = [0, 12].map(|runs| {
        let (solver, stop) = run(&instance, FailsAfter(runs, Highs::new().unwrap()));
        assert!(stop.unwrap_err().to_string().contains("out of memory"));
        solver.bound()
    });
    assert!(0.0 < bounds[0] && bounds[0] < bounds[1]);
}
