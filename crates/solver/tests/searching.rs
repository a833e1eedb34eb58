mod common;

use common::searches::{SETTINGS, finish, graph, petersen, solve};
use common::variants::random_variant;
use common::{on_threads, optimum, random};
use domino_model::{End, Fate, Graph, Route, Toolbox};
use domino_proof::{Origin, Proof, Subsets};
use domino_separator::Monitor;
use domino_solver::{CheckpointError, Cuts, Search, Settings, Watch};
use fastrand::Rng;
use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, Ordering};

/// With all cuts, small instances hardly branch.
const FEWER_CUTS: Settings = Settings { cuts: Cuts::Domino, ..SETTINGS };

#[test]
fn every_variant_agrees_with_dynamic_programming() {
    let rounds = std::env::var("DOMINO_ROUNDS").map_or(6000, |rounds| rounds.parse().unwrap());
    let mut infeasible = 0;
    on_threads(1, || {
        for seed in 0..rounds {
            let mut rng = Rng::with_seed(seed);
            let (text, route) = random_variant(rng.usize(1..13), &mut rng);
            let graph = graph(&text, route);
            // With all cuts, dynamic programming would step in where the others have a fault.
            let cuts = [Cuts::All, Cuts::Domino, Cuts::NoDomino][seed as usize % 3];
            let search = Search::new(graph.clone(), Settings { cuts, ..SETTINGS }, &()).unwrap();
            let (best, (search, end)) = (optimum(graph.problem(), route), finish(search));
            let (progress, case) = (search.progress(), format!("seed {seed}, {route:?}, optimum {best}\n{text}"));
            assert_eq!(end, if best.is_finite() { End::Optimal } else { End::Infeasible }, "{progress:?}, {case}");
            assert!(search.proof().check(&graph, Origin::Outside).is_ok(), "{case}");
            let Some(tour) = search.tour() else {
                infeasible += 1;
                continue;
            };
            let measure = domino_proof::measure(&graph, &tour).unwrap();
            let allowed = if graph.problem().is_integral() { 0.0 } else { measure.tolerance };
            assert!(allowed <= 1e-7 * measure.size, "{case}");
            assert!(
                (measure.length - best).abs() <= allowed && progress.bound.unwrap() <= best,
                "{progress:?}, {case}"
            );
        }
    });
    assert!(infeasible > rounds / 20 && infeasible < rounds / 2, "{infeasible}");
}

#[test]
fn any_work_by_hand_leaves_the_optimum_and_a_valid_proof() {
    let toolboxes = [Toolbox::Degrees, Toolbox::Subtours, Toolbox::Combs, Toolbox::Dominoes];
    let mut branches = 0;
    on_threads(1, || {
        for seed in 0..1500 {
            let mut rng = Rng::with_seed(seed);
            let (text, route) = random_variant(rng.usize(1..13), &mut rng);
            let graph = graph(&text, route);
            let (best, mut search) =
                (optimum(graph.problem(), route), Search::new(graph.clone(), SETTINGS, &()).unwrap());
            for _ in 0..8 {
                let index = rng.usize(..search.fates().count());
                let set = (0..rng.usize(..6)).map(|_| rng.usize(..graph.nodes())).collect();
                match rng.u32(..8) {
                    0..3 => drop(search.cut_by_hand(index, toolboxes[rng.usize(..4)], &())),
                    3..6 => branches += usize::from(search.branch_by_hand(index, set).is_ok()),
                    6 => drop(search.examine(index, &())),
                    _ => search = Search::resume(graph.clone(), SETTINGS, &search.checkpoint()).unwrap(),
                }
                assert!(search.progress().bound.is_none_or(|bound| bound <= best), "seed {seed}");
                assert!(search.proof().check(&graph, Origin::Outside).is_ok(), "seed {seed}");
            }
            let (search, end) = finish(search);
            assert_eq!(end, if best.is_finite() { End::Optimal } else { End::Infeasible }, "seed {seed}");
            assert!(
                search.proof().check(&graph, Origin::Outside).is_ok() && search.fates().all(|fate| fate != Fate::Open),
                "seed {seed}"
            );
            let measure = search.tour().map(|tour| domino_proof::measure(&graph, &tour).unwrap());
            assert!(measure.is_none_or(|own| (own.length - best).abs() <= 1e-7 * own.size), "seed {seed}");
        }
    });
    assert!(branches > 300, "{branches}");
}

#[test]
fn branching_proves_that_there_is_no_tour() {
    for n in [5, 11, 12, 17] {
        let graph = graph(&petersen(n, |u, v| 1 + (u * v) % 7), Route::RoundTrip);
        let (search, end) = finish(Search::new(graph.clone(), FEWER_CUTS, &()).unwrap());
        assert_eq!(end, if n % 6 == 5 { End::Infeasible } else { End::Optimal });
        assert_eq!(solve(&graph).1, end);
        assert!(search.proof().check(&graph, Origin::Outside).unwrap().leaves > 1 || n == 12);
    }
}

/// Three rows of cities with cheap steps along and dear ones between, in fractions: the LP's gap is wide.
fn hard_matrix(cities: usize, rng: &mut Rng) -> String {
    let mut entry = |from: usize, to: usize| match (from.abs_diff(to), from % 3 == to % 3) {
        (0, _) => 0.0,
        (steps, true) => steps as f64 / 3.0 + 0.001 * rng.f64(),
        (steps, false) => 3.0 + steps as f64 / 3.0 + 0.001 * rng.f64(),
    };
    let mut row = |from| (0..cities).map(|to| entry(from, to).to_string()).collect::<Vec<_>>().join(",") + "\n";
    (0..cities).map(&mut row).collect()
}

#[test]
fn a_hard_small_instance_is_settled_by_subsets_and_stays_so() {
    let graph = graph(&hard_matrix(14, &mut Rng::with_seed(1)), Route::RoundTrip);
    let (search, end) = solve(&graph);
    let proof = search.proof();
    assert!(end == End::Optimal && proof.subsets.is_some() && proof.format == "domino-proof/2");
    assert!((proof.tour_length.unwrap() - optimum(graph.problem(), Route::RoundTrip)).abs() < 1e-9);
    assert!(proof.check(&graph, Origin::Outside).unwrap().by_reference);
    assert!(search.fates().any(|fate| fate == Fate::Superseded) && search.fates().all(|fate| fate != Fate::Open));
    assert_eq!(on_threads(3, || solve(&graph).0.proof()), proof);

    let resumed = Search::resume(graph.clone(), SETTINGS, &search.checkpoint()).unwrap();
    for again in [resumed, Search::of_proof(graph.clone(), SETTINGS, proof.clone()).unwrap()] {
        assert_eq!((again.end(), again.proof()), (Some(End::Optimal), proof.clone()));
    }
    let as_version_1 = Proof { format: "domino-proof/1".into(), ..proof.clone() };
    let too_high = Proof { bound: proof.tour_length.map(|length| length + 1e-6), ..proof };
    for forged in [as_version_1, too_high] {
        assert!(
            forged.check(&graph, Origin::Outside).is_err()
                && Search::of_proof(graph.clone(), SETTINGS, forged).is_err()
        );
    }
}

#[test]
fn the_search_over_subsets_finds_the_optimum_of_every_variant() {
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let (text, route) = random_variant(rng.usize(1..10), &mut rng);
        let graph = graph(&text, route);
        let best = optimum(graph.problem(), route);
        // Opening a proof by subsets runs that search again, whatever the proof claims.
        let (format, subsets) = ("domino-proof/2".into(), Some(Subsets { exponent: 400 }));
        let modest = Proof { format, subsets, bound: Some(f64::MIN), ..Proof::empty(&graph) };
        let search = Search::of_proof(graph.clone(), SETTINGS, modest).unwrap();
        let (proof, case) = (search.proof(), format!("seed {seed}, {route:?}, optimum {best}\n{text}"));
        assert_eq!(search.end(), Some(if best.is_finite() { End::Optimal } else { End::Infeasible }), "{case}");
        assert!(proof.subsets.is_some() && proof.check(&graph, Origin::Outside).unwrap().by_reference, "{case}");
        let tour = search.tour().map(|tour| domino_proof::measure(&graph, &tour).unwrap());
        assert!(tour.is_none_or(|tour| (tour.length - best).abs() <= 1e-12 * tour.size), "{case}");
    }
}

/// Cities in space, whose tree is large for its size.
fn swarm() -> Arc<Graph> {
    graph(include_str!("../../cli/tests/branching.tsp"), Route::RoundTrip)
}

#[test]
fn tour_and_proof_are_the_same_on_any_threads() {
    let graph = swarm();
    // The seed is one whose tree is wide enough for the threads to share.
    for settings in [Settings { seed: 2, ..SETTINGS }, FEWER_CUTS] {
        let run = || {
            let (search, end) = finish(Search::new(graph.clone(), settings, &()).unwrap());
            assert!(end == End::Optimal && search.progress().subproblems > 5);
            search.proof()
        };
        assert_eq!(on_threads(1, run), on_threads(3, run));
    }
}

struct StopsAfter(AtomicIsize);

impl Monitor for StopsAfter {
    fn should_stop(&self) -> bool {
        self.0.fetch_sub(1, Ordering::Relaxed) <= 0
    }
}

impl Watch for StopsAfter {}

#[test]
fn a_search_stopped_at_any_moment_has_a_proof_and_resumes() {
    stop_and_resume_to_the_end(SETTINGS);
    assert!(stop_and_resume_to_the_end(FEWER_CUTS) > 1);
}

#[test]
fn a_stop_prices_the_rounds_that_were_waiting_for_it() {
    let graph = graph(&random(400, 1), Route::RoundTrip);
    let mut search = Search::new(graph.clone(), SETTINGS, &()).unwrap();
    let mut rises = 0;
    while search.step(&()).is_none() && search.progress().subproblems == 1 {
        let before = search.progress().bound;
        // The step begins, and is stopped before any pivot.
        search.step(&StopsAfter(1.into()));
        rises += usize::from(search.progress().bound > before);
        assert!(search.proof().check(&graph, Origin::Outside).is_ok());
    }
    assert!(rises > 0);
}

/// Returns the most subproblems that were open at a stop.
fn stop_and_resume_to_the_end(settings: Settings) -> usize {
    let graph = swarm();
    let best = solve(&graph).0.progress().tour_length.unwrap();
    let mut search = Search::new(graph.clone(), settings, &StopsAfter(0.into())).unwrap();
    let (mut polls, mut last_bound, mut most_open) = (1, 0.0, 0);
    loop {
        let watch = StopsAfter(polls.into());
        let mut end = None;
        while end.is_none() && watch.0.load(Ordering::Relaxed) > 0 {
            end = search.step(&watch);
        }
        let progress = search.progress();
        assert!(search.proof().check(&graph, Origin::Outside).is_ok());
        assert!((last_bound..=best).contains(&progress.bound.unwrap()));
        if end.is_some() {
            assert!(end == Some(End::Optimal) && progress.tour_length == Some(best));
            return most_open;
        }
        search = Search::resume(graph.clone(), settings, &search.checkpoint()).unwrap();
        assert!(search.progress().bound >= progress.bound && search.progress().subproblems == progress.subproblems);
        last_bound = progress.bound.unwrap();
        most_open = most_open.max(progress.open);
        polls += 1 + polls / 2;
    }
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused() {
    let text = random(40, 1);
    let own = graph(&text, Route::RoundTrip);
    let bytes = solve(&own).0.checkpoint();
    let resume = |graph: &Arc<Graph>, bytes: &[u8]| Search::resume(graph.clone(), SETTINGS, bytes).err();
    assert_eq!(finish(Search::resume(own.clone(), SETTINGS, &bytes).unwrap()).1, End::Optimal);
    // The gzip header's first ten bytes include some that mean nothing.
    for index in (10..bytes.len()).step_by(7) {
        let mut changed = bytes.clone();
        changed[index] ^= 0xff;
        assert!(matches!(resume(&own, &changed), Some(CheckpointError::Damaged(_))));
        assert!(matches!(resume(&own, &bytes[..index]), Some(CheckpointError::Damaged(_))));
    }
    let path = Route::Path { start: None, end: None };
    for other in [
        graph(&random(40, 2), Route::RoundTrip),
        graph(&text.replace("EUC", "CEIL"), Route::RoundTrip),
        graph(&text, path),
    ] {
        assert_eq!(resume(&other, &bytes), Some(CheckpointError::OtherInstance));
    }
}

#[test]
fn a_gap_ends_the_search_early() {
    let graph = graph(&random(300, 3), Route::RoundTrip);
    let (search, end) = finish(Search::new(graph.clone(), Settings { gap: 0.03, ..SETTINGS }, &()).unwrap());
    let progress = search.progress();
    assert!(end == End::Gap && progress.bound.unwrap() >= 0.97 * progress.tour_length.unwrap());
    assert!(!search.proof().optimal && search.proof().check(&graph, Origin::Outside).is_ok());
}
