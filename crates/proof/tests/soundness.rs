//! Pricing and inequalities against their definitions.

use domino_model::{Cut, Domino, Graph, Route};
use domino_proof::{Branch, Duals, Grid, Inequality, Local, Memberships, Pricer, Scope, Skeleton, Star};
use fastrand::Rng;
use std::sync::Arc;

const RULES: [&str; 13] = [
    "EUC_2D", "EUC_3D", "CEIL_2D", "MAN_3D", "MAX_2D", "MAX_3D", "ATT", "GEO", "GEOM", "XRAY1", "XRAY2", "x,y",
    "lat,lon",
];

/// Cities in a few tight clusters, at any size that the readers accept. On Earth, far longitudes can be near places.
fn extreme_cities(rule: &str, nodes: usize, rng: &mut Rng) -> String {
    let sizes = [1e-300, 1e-170, 1e-130, 1e-9, 1.0, 60.0, 1e6, 1e12, 9e14];
    let spread = sizes[rng.usize(..sizes.len() - 2)];
    let far = sizes[rng.usize(..sizes.len())];
    let is_on_earth = rule.starts_with("GEO") || rule == "lat,lon";
    let axes = if rule.ends_with("3D") || rule.starts_with("XRAY") { 3 } else { 2 };
    let mut text = if rule.contains(',') {
        format!("{rule}\n")
    } else {
        format!("EDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n")
    };
    for city in 1..=nodes {
        let mut coordinate = |axis: usize| {
            let centre = if is_on_earth { 360.0 * (far * rng.f64() / 360.0).round() } else { far };
            let value = f64::from(rng.i32(-1..=1)) * centre + spread * (rng.f64() - 0.5);
            format!("{:e}", if rule == "lat,lon" && axis == 0 { value % 90.0 } else { value })
        };
        let row: Vec<String> = (0..axes).map(&mut coordinate).collect();
        text += &if rule.contains(',') { row.join(",") + "\n" } else { format!("{city} {}\n", row.join(" ")) };
    }
    text
}

fn random_set(nodes: usize, sizes: std::ops::Range<usize>, rng: &mut Rng) -> Vec<usize> {
    let mut all: Vec<usize> = (0..nodes).collect();
    rng.shuffle(&mut all);
    all[..rng.usize(sizes)].to_vec()
}

fn random_parity(nodes: usize, dominoes: usize, rng: &mut Rng) -> Inequality {
    let mut domino = |_| {
        let mut a = random_set(nodes, 2..nodes, rng);
        Domino { b: a.split_off(rng.usize(1..a.len())), a }
    };
    let dominoes = (0..dominoes).map(&mut domino).collect();
    Inequality::parity(Cut { handle: random_set(nodes, 1..nodes, rng), dominoes }, nodes).unwrap()
}

/// Most of these are refused.
fn random_star(nodes: usize, rng: &mut Rng) -> Option<Inequality> {
    let (handle_count, tooth_count) = (rng.usize(1..4), rng.usize(1..5));
    let places: Vec<(usize, usize)> =
        (0..nodes).map(|_| (rng.usize(..=handle_count), rng.usize(..=tooth_count))).collect();
    let those =
        |test: &dyn Fn((usize, usize)) -> bool| (0..nodes).filter(|&node| test(places[node])).collect::<Vec<_>>();
    let mut handles: Vec<_> = (0..handle_count).map(|handle| those(&|place| place.0 <= handle)).collect();
    let mut teeth: Vec<_> = (0..tooth_count).map(|tooth| those(&|place| place.1 == tooth)).collect();
    match rng.u32(..6) {
        0 => handles[0].push(rng.usize(..nodes)),
        1 => teeth[0].push(rng.usize(..nodes)),
        _ => {}
    }
    Star::new(handles, teeth, nodes).ok().map(Inequality::Star)
}

/// Most of these are refused too.
fn random_local(nodes: usize, rng: &mut Rng) -> Option<Inequality> {
    let atoms = rng.usize(2..=nodes.min(9));
    let mut sets = vec![Vec::new(); atoms];
    for (place, node) in random_set(nodes, nodes..nodes + 1, rng).into_iter().enumerate() {
        sets[if place < atoms { place } else { rng.usize(..atoms) }].push(node);
    }
    if rng.u32(..8) == 0 {
        sets[1].push(rng.usize(..nodes));
    }
    let mut links: Vec<_> =
        (0..rng.usize(..3 * atoms)).map(|_| [atoms, atoms, 6].map(|end| rng.usize(..end))).collect();
    links.retain(|link| link[0] != link[1]);
    let skeleton = Arc::new(Skeleton::new(atoms, links).ok()?);
    Local::new(sets.split_off(1), skeleton, nodes).ok().map(Inequality::Local)
}

fn coefficient(inequality: &Inequality, u: usize, v: usize) -> i128 {
    if let Inequality::Parity(cut) = inequality {
        return cut.coefficients([(u, v)])[0] as i128;
    }
    if let Inequality::Local(local) = inequality {
        let atom_of = |node| local.atoms().find(|(_, nodes)| nodes.contains(&node)).map_or(0, |(atom, _)| atom);
        return local.skeleton().distance(atom_of(u), atom_of(v)) as i128;
    }
    let mut sum = 0;
    inequality.for_each_set(|set, weight| sum += weight * usize::from(set.contains(&u) != set.contains(&v)));
    sum as i128
}

/// Every pair with its reduced cost, and the total, without skipping anything.
fn plain_scan(graph: &Graph, grid: Grid, duals: &Duals<i64>, branch: &Branch) -> (Vec<([usize; 2], i128)>, i128) {
    let mut rows: Vec<_> = duals.cuts.iter().map(|(cut, dual)| (cut, cut.right_hand_side(), *dual)).collect();
    rows.push((&branch.set, if branch.is_tight { 2 } else { 4 }, duals.branches[0]));
    let mut total: i128 = duals.nodes.iter().map(|&dual| 2 * i128::from(dual)).sum();
    total += rows.iter().map(|&(_, right, dual)| right as i128 * i128::from(dual)).sum::<i128>();
    let mut costs = Vec::new();
    for u in 0..graph.nodes() {
        for v in u + 1..graph.nodes() {
            let taken: i128 = rows.iter().map(|&(cut, _, dual)| coefficient(cut, u, v) * i128::from(dual)).sum();
            let cost = (graph.length(u, v) / grid.unit()).floor().min(2_f64.powi(96)) as i128;
            let reduced = cost - taken - i128::from(duals.nodes[u]) - i128::from(duals.nodes[v]);
            total += reduced.min(0);
            costs.push(([u, v], reduced));
        }
    }
    (costs, total)
}

#[test]
fn skipping_pairs_proves_exactly_what_a_plain_scan_does() {
    let mut rng = Rng::with_seed(1);
    for round in 0..4000 {
        let text =
            extreme_cities(RULES[round % RULES.len()], rng.usize(8..if round % 8 == 0 { 70 } else { 20 }), &mut rng);
        let problem = domino_formats::read_problem("", text.as_bytes(), &[]).unwrap().problem;
        let route = if rng.u32(..4) == 0 { Route::Path { start: None, end: None } } else { Route::RoundTrip };
        let graph = Graph::new(Arc::new(problem), route).unwrap();
        let nodes = graph.nodes();

        // Duals near half an edge put many pairs on the brink.
        let mut lengths: Vec<f64> = (1..8).map(|v| graph.length(0, v)).collect();
        lengths.sort_by(f64::total_cmp);
        let unit = lengths[rng.usize(..3)];
        let mut duals =
            Duals { nodes: (0..nodes).map(|_| unit * (1.2 * rng.f64() - 0.3)).collect(), ..Duals::default() };
        let cuts = [0, 3, 1].map(|dominoes| random_parity(nodes, dominoes, &mut rng));
        let star = std::iter::repeat_with(|| random_star(nodes, &mut rng)).flatten().next();
        let local = std::iter::repeat_with(|| random_local(nodes, &mut rng)).flatten().next();
        duals.cuts =
            cuts.into_iter().chain(star).chain(local).map(|cut| (Arc::new(cut), unit * rng.f64() / 20.0)).collect();
        let branches = [Branch { set: Arc::new(random_parity(nodes, 0, &mut rng)), is_tight: rng.bool() }];
        duals.branches = vec![unit * if branches[0].is_tight { -0.2 } else { 0.2 }];

        let grid = Grid::for_size(duals.size(&branches).unwrap());
        let duals = duals.rounded(grid);
        let (costs, total) = plain_scan(&graph, grid, &duals, &branches[0]);
        let pricer = Pricer::new(&graph, grid, &duals, &branches).unwrap();
        let order = random_set(nodes, nodes..nodes + 1, &mut rng);
        let scope = Scope::All { order: &order };
        let priced = pricer.price(scope, &|_| false).unwrap();
        assert_eq!(priced.total, total, "{text}");

        let target = priced.bound + unit;
        let rounded_up = |bound: f64| if graph.problem().is_integral() { bound.ceil() } else { bound };
        let is_left = |cost: i128| rounded_up(grid.length(total + cost.max(0))) < target;
        let left: Vec<_> = costs.iter().filter(|entry| is_left(entry.1)).map(|entry| entry.0).collect();
        let keep = |edges: &mut Vec<_>, _, u, v| edges.push(domino_model::edge(u, v));
        let mut found = pricer.scan_edges_left(scope, &priced, target, &|_| false, keep).unwrap().concat();
        found.sort_unstable();
        assert_eq!(found, left, "{text}");
    }
}

/// The least left side over all tours, by dynamic programming over subsets.
fn least_left_side(inequality: &Inequality, nodes: usize) -> i32 {
    let memberships = Memberships::new(nodes, [inequality]);
    let mut weights = vec![vec![0; nodes]; nodes];
    for (u, row) in weights.iter_mut().enumerate() {
        for (v, weight) in row.iter_mut().enumerate() {
            memberships.for_each_coefficient(u, v, |_, coefficient| *weight = coefficient);
            assert_eq!(i128::from(*weight), coefficient(inequality, u, v));
        }
    }
    let mut best = vec![vec![i32::MAX / 2; nodes]; 1 << nodes];
    best[1][0] = 0;
    for set in (3..1_usize << nodes).step_by(2) {
        for end in (1..nodes).filter(|end| set >> end & 1 == 1) {
            best[set][end] =
                (0..nodes).map(|before| best[set ^ 1 << end][before] + weights[before][end]).min().unwrap();
        }
    }
    (1..nodes).map(|end| best[(1 << nodes) - 1][end] + weights[end][0]).min().unwrap()
}

#[test]
fn whatever_is_accepted_holds_for_all_tours() {
    let mut rng = Rng::with_seed(2);
    let mut tight_stars = 0;
    for _ in 0..30_000 {
        let nodes = rng.usize(3..11);
        let dominoes = [0, 1, 3, 5][rng.usize(..4)];
        let parity = (rng.u32(..30) == 0).then(|| random_parity(nodes, dominoes, &mut rng));
        let Some(inequality) = parity.or_else(|| random_star(nodes, &mut rng)) else { continue };
        let slack = least_left_side(&inequality, nodes) - inequality.right_hand_side() as i32;
        assert!(slack >= 0, "{inequality:?}");
        let has_several_handles =
            matches!(&inequality, Inequality::Star(star) if star.handles().len() > 1 && star.teeth().len() > 2);
        tight_stars += usize::from(slack == 0 && has_several_handles);
    }
    assert!(tight_stars > 20, "{tight_stars}");
}

#[test]
fn a_local_cut_holds_for_all_tours_and_is_tight_for_one() {
    let mut rng = Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..5_000 {
        let nodes = rng.usize(3..11);
        let Some(inequality) = random_local(nodes, &mut rng) else { continue };
        assert_eq!(least_left_side(&inequality, nodes), inequality.right_hand_side() as i32, "{inequality:?}");
        accepted += 1;
    }
    assert!(accepted > 1_000, "{accepted}");
}

#[test]
fn a_skeleton_that_would_take_too_long_is_refused() {
    let complete = |atoms: usize| (0..atoms).flat_map(|a| (0..a).map(move |b| [a, b, 1])).collect::<Vec<_>>();
    assert_eq!(Skeleton::new(7, complete(7)).unwrap().right_hand_side(), 7);
    assert!(Skeleton::new(14, complete(14)).unwrap_err().0.contains("states"));
    assert!(Skeleton::new(20, complete(20)).unwrap_err().0.contains("open at once"));
}
