mod common;

use common::{euclidean, on_threads, optimum, random};
use domino_formats::{Content, Instance};
use domino_model::{Graph, Route, Stop};
use domino_proof::certificate_as_proof;
use domino_solver::{BoundEvidence, BoundReport, Bounding, Cuts, Refusal};
use fastrand::Rng;

fn instance(text: &str) -> Instance {
    let Content::Instance(instance) = domino_formats::read("", text.as_bytes(), &[]).unwrap().content else { panic!() };
    instance
}

const ALL_CUTS: [Cuts; 3] = [Cuts::Domino, Cuts::All, Cuts::NoDomino];

fn converge(instance: &Instance, cuts: Cuts) -> (Bounding, BoundReport) {
    let mut bounding = Bounding::new(instance, cuts, 1, None, &()).unwrap();
    let stop = std::iter::repeat_with(|| bounding.step(&())).flatten().next().unwrap();
    assert_eq!(stop, Stop::Converged);
    let report = bounding.report(stop);
    let graph = Graph::of_instance(instance);
    match &report.certificate {
        BoundEvidence::Certificate(certificate) => {
            let proved = certificate_as_proof(&graph, certificate).unwrap().bound.unwrap();
            // The checker may use a finer grid than the solver did.
            assert!((report.bound..=report.bound * (1.0 + 1e-15)).contains(&proved), "{proved}, {}", report.bound);
        }
        BoundEvidence::Proof(proof) => assert_eq!(
            (proof.check(&graph, domino_proof::Origin::Outside).map(|checked| checked.leaves), proof.bound),
            (Ok(1), Some(report.bound))
        ),
    }
    let mut visited = report.tour.clone();
    visited.sort_unstable();
    assert!(visited.into_iter().eq(0..instance.nodes()));
    (bounding, report)
}

#[test]
fn no_bound_exceeds_the_optimum() {
    let mut rng = Rng::with_seed(1);
    let mut raised = 0;
    for cuts in ALL_CUTS.repeat(200) {
        let nodes = rng.usize(4..13);
        let weights: Vec<String> =
            (0..nodes * (nodes - 1) / 2).map(|_| (f64::from(rng.u32(1..400)) / 8.0).to_string()).collect();
        let header = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION";
        let instance = instance(&format!("{header}\n{}", weights.join(" ")));
        let (report, optimum) = (converge(&instance, cuts).1, optimum(instance.problem(), Route::RoundTrip));
        assert!(report.bound <= optimum && optimum <= report.tour_length && report.bound > 0.97 * optimum);
        assert!(!report.optimal || report.tour_length == optimum);
        raised += usize::from(report.bound > report.subtour_bound + 0.01);
    }
    assert!(raised > 5);
}

fn square(side: f64) -> [(f64, f64); 5] {
    [(0.0, 0.0), (side, 0.0), (side, side), (0.0, side), (side / 2.0, 0.0)]
}

fn unrounded_square(side: f64) -> String {
    square(side).map(|(x, y)| format!("{x:e} {y:e}\n")).concat()
}

#[test]
fn odd_geometry_and_odd_units_get_the_right_bound() {
    let cases = [
        (euclidean([(0.0, 0.0), (3.0, 0.0), (3.0, 4.0)]), 12.0),
        (euclidean([(7.0, 7.0); 300]), 0.0),
        (euclidean((0..90).map(|city| (f64::from(city % 3) * 10.0, 0.0))), 40.0),
        (euclidean((0..200).map(|city| (f64::from(city * 37 % 200), 5.0))), 398.0),
        (euclidean(square(6e9)), 24e9),
        (unrounded_square(1e-6), 4e-6),
        (unrounded_square(1e-130), 4e-130),
        (unrounded_square(1e-250), 4e-250),
    ];
    for (text, length) in cases {
        for cuts in ALL_CUTS {
            let report = converge(&instance(&text), cuts).1;
            assert!(report.optimal && (report.bound - length).abs() <= 1e-9 * length, "{} for {length}", report.bound);
        }
    }
    assert!(matches!(
        Bounding::new(&instance(&unrounded_square(1e-300)), Cuts::Domino, 1, None, &()),
        Err(Refusal::TooSmall(_))
    ));
}

#[test]
fn cuts_close_most_of_the_gap_alike_on_any_threads() {
    let instance = instance(&random(250, 2));
    let run = |cuts| {
        let (bounding, report) = converge(&instance, cuts);
        let (first, last) = (report.subtour_bound, bounding.rounds().last().unwrap());
        assert!(report.bound - first > 0.9 * (report.tour_length - first));
        assert!(bounding.rounds()[1].bound > first);
        assert!((last.gain.iter().sum::<f64>() - (last.bound - first)).abs() < 1e-6);
        report.to_json()
    };
    for cuts in ALL_CUTS {
        assert_eq!(on_threads(1, || run(cuts)), on_threads(3, || run(cuts)));
    }
}
