mod common;

use common::*;
use domino_separator::{Cut, Domino, Error, Inexact, Kind, Method, Monitor, Options, Point, separate, tighten};
use fastrand::Rng;
use std::sync::atomic::{AtomicUsize, Ordering};

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

fn for_each_tour(tour: &mut [usize], fixed: usize, visit: &mut impl FnMut(&[usize])) {
    if fixed == tour.len() {
        return visit(tour);
    }
    for next in fixed..tour.len() {
        tour.swap(fixed, next);
        for_each_tour(tour, fixed + 1, visit);
        tour.swap(fixed, next);
    }
}

/// Prisms side by side, each joined to the next by exchanging an edge; large, with many cuts and crossings.
fn chain(count: usize, rng: &mut Rng) -> Point {
    let mut edges = Vec::new();
    for part in 0..count {
        let shifted = |node: usize| 12 * part + node;
        edges.extend(blended_prism(12, rng).edges().iter().map(|e| (shifted(e.u), shifted(e.v), e.x)));
        edges.push((shifted(0), shifted(13) % (12 * count), 1.0));
    }
    Point::new(12 * count, edges).unwrap()
}

#[test]
fn tiny_and_empty_points_are_ordinary() {
    for nodes in 0..5 {
        let found = separate(&Point::new(nodes, []).unwrap(), &Options::default(), &());
        assert_eq!(found.cuts.len(), [0, 0, 1, 3, 4][nodes]);
        let ring = Point::new(nodes, (0..nodes).map(|u| (u, (u + 1) % nodes, 1.0))).unwrap();
        let found = separate(&ring, &Options::default(), &());
        assert!(found.cuts.is_empty() && found.inexact.is_none());
    }
}

#[test]
fn bad_points_and_cuts_are_refused() {
    assert_eq!(Point::new(2, [(0, 2, 1.0)]), Err(Error::UnknownNode { node: 2, nodes: 2 }));
    assert!(Point::new(2, [(0, 1, f64::NAN)]).is_err() && Point::new(2, [(0, 1, -0.5)]).is_err());
    let cut = |halves: &[(&[usize], &[usize])]| Cut {
        handle: vec![0],
        dominoes: halves.iter().map(|(a, b)| Domino { a: a.to_vec(), b: b.to_vec() }).collect(),
    };
    assert_eq!(cut(&[(&[0], &[1]), (&[1], &[2])]).validate(4), Err(Error::EvenDominoes { count: 2 }));
    assert_eq!(cut(&[(&[0], &[])]).validate(4), Err(Error::EmptyHalf { index: 0 }));
    assert_eq!(cut(&[(&[0], &[0])]).validate(4), Err(Error::RepeatedNode { node: 0 }));
    assert_eq!(cut(&[(&[0, 1], &[2, 3])]).validate(4), Err(Error::FullDomino { index: 0 }));
}

#[test]
fn every_cut_holds_on_all_tours_and_is_as_violated_as_stated() {
    let mut rng = Rng::with_seed(1);
    let mut checked = 0;
    for round in 0..120 {
        let nodes = rng.usize(6..9);
        let point = if round % 2 == 0 { blended_prism(nodes, &mut rng) } else { mixed_cycles(nodes, &mut rng) };
        for found in separate(&point, &Options::default(), &()).cuts {
            assert!(found.violation >= 0.001 && (found.violation - violation(&found.cut, &point)).abs() < 1e-9);
            let pairs = || (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes));
            let table = found.cut.coefficients(pairs());
            assert!(pairs().zip(&table).all(|((u, v), &own)| own == coefficient(&found.cut, u, v)));
            for_each_tour(&mut (0..nodes).collect::<Vec<_>>(), 1, &mut |tour| {
                assert!(
                    (0..nodes).map(|i| table[tour[i] * nodes + tour[(i + 1) % nodes]]).sum::<usize>()
                        >= found.cut.right_hand_side()
                );
            });
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn the_best_cut_agrees_with_enumeration() {
    let mut rng = Rng::with_seed(2);
    let mut violated = [0, 0];
    for round in 0..300 {
        let nodes = rng.usize(6..11);
        let point = if round % 4 > 0 { blended_prism(nodes, &mut rng) } else { mixed_cycles(nodes, &mut rng) };
        if minimum_cut(&point) < 2.0 - 1e-9 {
            continue;
        }
        let best = largest_violation(&point);
        let expected = if best >= 0.001 { best } else { 0.0 };
        for (shrink, max_cuts) in [(true, 500), (false, 1)] {
            let found = separate(&point, &options(|o| (o.shrink, o.max_cuts) = (shrink, max_cuts)), &());
            assert_eq!(found.inexact, None);
            assert!((found.cuts.first().map_or(0.0, |best| best.violation) - expected).abs() < 1e-5, "{point:?}");
            violated[usize::from(found.planar)] += usize::from(expected > 0.0);
        }
    }
    assert!(violated[0] > 20 && violated[1] > 20, "{violated:?}");
}

#[test]
fn non_planar_points_of_13_to_16_nodes_agree_with_enumeration() {
    let mut rng = Rng::with_seed(7);
    let (mut violated, mut missed_by_heuristics) = (0, 0);
    for round in 0..120 {
        // A tangled one takes the enumeration about a second.
        let make = if round < 4 { tangled_prism } else { blended_prism };
        let point = make(13 + round % 4, &mut rng);
        let found = separate(&point, &options(|o| o.shrink = round % 8 < 4), &());
        let best = largest_violation(&point);
        let expected = if best >= 0.001 { best } else { 0.0 };
        assert_eq!(found.inexact, None);
        assert!((found.cuts.first().map_or(0.0, |best| best.violation) - expected).abs() < 1e-5, "{point:?}");
        violated += usize::from(!found.planar && expected > 0.0);
        missed_by_heuristics += usize::from(found.methods.first() == Some(&Method::Enumeration));
    }
    assert!(violated > 20 && missed_by_heuristics <= 1, "{violated}, {missed_by_heuristics}");
}

/// Triangles of half edges, joined by whole ones, with a share of a random tour. Each is a violated blossom's handle.
fn tangled_triangles(count: usize, rng: &mut Rng) -> Point {
    const SHARE: f64 = 0.05;
    let mut edges = Vec::new();
    for first in (0..count).map(|part| 6 * part) {
        // Two of the three whole edges lead on to the next pair of triangles.
        let (next, left) = ((first + 6) % (6 * count), 1.0 - SHARE);
        edges.extend((0..6).map(|i| (first + i, first + i / 3 * 3 + (i + 1) % 3, 0.5 * left)));
        edges.extend([(first, first + 3, left), (first + 1, next + 4, left), (first + 2, next + 5, left)]);
    }
    let mut tour: Vec<usize> = (0..6 * count).collect();
    rng.shuffle(&mut tour);
    edges.extend((0..tour.len()).map(|i| (tour[i], tour[(i + 1) % tour.len()], SHARE)));
    Point::new(6 * count, edges).unwrap()
}

#[test]
fn a_large_point_far_from_planar_is_eliminated_in_regions_on_any_threads() {
    let point = tangled_triangles(200, &mut Rng::with_seed(8));
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| separate(&point, &Options::default(), &()))
    };
    let found = on(1);
    assert!(found.cuts.len() > 200 && found.cuts[0].violation > 0.5, "{}", found.cuts.len());
    assert!(found.methods.iter().all(|&method| method == Method::Elimination));
    assert!(found.cuts.iter().all(|cut| (cut.violation - violation(&cut.cut, &point)).abs() < 1e-9));
    assert_eq!(on(3), found);
}

#[test]
fn a_dense_point_on_twelve_nodes_is_exact() {
    let mut rng = Rng::with_seed(3);
    for noise in [0.001, 0.1, 1.0] {
        let everywhere = (0..12).flat_map(|v| (0..v).map(move |u| (u, v, noise * 2.0 / 11.0)));
        let prism = blended_prism(12, &mut rng);
        let point =
            Point::new(12, prism.edges().iter().map(|e| (e.u, e.v, e.x * (1.0 - noise))).chain(everywhere)).unwrap();
        let found = separate(&point, &Options::default(), &());
        assert!(!found.planar && found.inexact.is_none());
    }
}

#[test]
fn the_most_violated_subtour_constraint_is_always_listed() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..400 {
        let point = mixed_cycles(rng.usize(6..14), &mut rng);
        let found = separate(&point, &options(|o| (o.max_cuts, o.shrink) = (rng.usize(1..4), rng.bool())), &());
        let best = found.cuts.iter().find(|cut| cut.kind == Kind::Subtour).map_or(0.0, |cut| cut.violation);
        assert!((2.0 - minimum_cut(&point) - best).abs() < 1e-9);
        assert_eq!(found.inexact == Some(Inexact::SubtourViolated), best > 0.0);
    }
}

#[test]
fn combs_are_recognised_in_disguise() {
    let point = Point::new(7, []).unwrap();
    let kind = |handle: &[usize], halves: [(&[usize], &[usize]); 3]| {
        let dominoes = halves.iter().map(|(a, b)| Domino { a: a.to_vec(), b: b.to_vec() }).collect();
        Cut { handle: handle.to_vec(), dominoes }.score(&point).unwrap().kind
    };
    assert_eq!(kind(&[0, 1, 2], [(&[0], &[3]), (&[1], &[4]), (&[2], &[5])]), Kind::Blossom);
    assert_eq!(kind(&[1, 2], [(&[0], &[1, 2, 4, 5, 6]), (&[1], &[4]), (&[2], &[5])]), Kind::Blossom);
    assert_eq!(kind(&[0, 1, 2], [(&[0], &[3, 6]), (&[1], &[4]), (&[2], &[5])]), Kind::Comb);
    assert_eq!(kind(&[0, 1, 2], [(&[0], &[3, 6]), (&[1], &[4, 6]), (&[2], &[5])]), Kind::DominoParity);
}

#[test]
fn threads_do_not_change_the_cuts() {
    let point = chain(40, &mut Rng::with_seed(5));
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| separate(&point, &Options::default(), &()))
    };
    let alone = on(1);
    assert!(!alone.planar && alone.cuts.len() > 5);
    assert_eq!((on(2), on(5)), (alone.clone(), alone));
}

#[test]
fn stopping_at_any_moment_returns_valid_cuts() {
    struct StopAfter(AtomicUsize);
    impl Monitor for StopAfter {
        fn should_stop(&self) -> bool {
            self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).is_err()
        }
    }
    let point = chain(40, &mut Rng::with_seed(5));
    let mut with_cuts = 0;
    let unlimited = StopAfter(usize::MAX.into());
    separate(&point, &Options::default(), &unlimited);
    let all = usize::MAX - unlimited.0.into_inner();
    for polls in [0, 1, 5, all / 50, all / 20, all / 8, all / 4] {
        let found = separate(&point, &Options::default(), &StopAfter(polls.into()));
        assert_eq!(found.inexact, Some(Inexact::Stopped));
        assert!(
            found.cuts.iter().all(|cut| cut.cut.validate(point.nodes()).is_ok() && violation(&cut.cut, &point) > 0.0)
        );
        with_cuts += usize::from(!found.cuts.is_empty());
    }
    assert!(with_cuts > 0);
}

#[test]
fn tightening_repairs_a_spoilt_cut_and_never_loses() {
    let mut rng = Rng::with_seed(6);
    let mut repaired = 0;
    for _ in 0..300 {
        let point = blended_prism(rng.usize(6..30), &mut rng);
        let Some(best) = separate(&point, &Options::default(), &()).cuts.into_iter().next() else { continue };
        let mut spoilt = best.cut.clone();
        spoilt.handle.pop();
        let again = tighten(&point, &[spoilt], &Options::default(), &()).unwrap();
        assert!(
            again[0].violation > best.violation - 1e-5
                && (again[0].violation - violation(&again[0].cut, &point)).abs() < 1e-9
        );
        repaired += 1;
    }
    assert!(repaired > 100);
}

#[test]
fn a_cut_with_hundreds_of_dominoes_is_found_and_tightened() {
    let ring = 151;
    let edges =
        (0..ring).flat_map(|i| [(i, (i + 1) % ring, 0.5), (ring + i, ring + (i + 1) % ring, 0.5), (i, ring + i, 1.0)]);
    let point = Point::new(2 * ring, edges).unwrap();
    let mut best = separate(&point, &Options::default(), &()).cuts.remove(0);
    assert_eq!((best.kind, best.violation, best.cut.dominoes.len()), (Kind::Blossom, 1.0, ring));
    best.cut.dominoes[140].b.push(0);
    assert_eq!(tighten(&point, &[best.cut], &Options::default(), &()).unwrap()[0].violation, 1.0);
}

/// Moves that each lose next to nothing, and one that wins it back, could go round for ever.
#[test]
fn tightening_ends_on_values_that_differ_by_rounding() {
    let mut rng = Rng::with_seed(11);
    let mut tightened = 0;
    for _ in 0..20_000 {
        let pairs = (0..6).flat_map(|u| (0..u).map(move |v| (u, v)));
        let values = pairs.map(|(u, v)| (u, v, [0.0, 0.5][rng.usize(..2)] + 5e-6 * rng.f64()));
        let point = Point::new(6, values).unwrap();
        let handle = (0..5).filter(|&node| node == 0 || rng.bool()).collect();
        let dominoes = (0..3).map(|node| Domino { a: vec![node], b: vec![rng.usize(3..6)] }).collect();
        let cut = Cut { handle, dominoes };
        for found in tighten(&point, std::slice::from_ref(&cut), &Options::default(), &()).unwrap() {
            assert!(found.violation >= violation(&cut, &point) - 1e-5);
            tightened += 1;
        }
    }
    assert!(tightened > 100, "{tightened}");
}
