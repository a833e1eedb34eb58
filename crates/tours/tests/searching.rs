use domino_proof::{Graph, Route, measure};
use domino_tours::{Candidates, Guide, Population, Terrain, greedy_tour, improve, merged};
use fastrand::Rng;
use std::sync::Arc;

fn terrain(text: &str, route: Route) -> Terrain {
    let problem = domino_formats::read_problem("", text.as_bytes(), &[]).unwrap().problem;
    Terrain::new(Arc::new(Graph::new(Arc::new(problem), route).unwrap()))
}

/// Fails unless it is a tour with all required edges, in one direction.
fn length(terrain: &Terrain, tour: &[usize]) -> f64 {
    let length = measure(terrain.graph(), &terrain.graph().cities_of(tour)).unwrap().length;
    assert_eq!(terrain.tour_length(tour), length);
    length
}

#[test]
fn every_stage_keeps_a_tour_and_never_lengthens_it() {
    let mut rng = Rng::with_seed(1);
    for round in 0..300 {
        let cities = 3 + round % 40;
        let (format, count) =
            if rng.bool() { ("FULL_MATRIX", cities * cities) } else { ("UPPER_ROW", cities * (cities - 1) / 2) };
        let weights: Vec<String> = (0..count).map(|_| rng.i32(-20..100).to_string()).collect();
        let header = format!("DIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {format}");
        let text = format!("{header}\nEDGE_WEIGHT_SECTION\n{}\nFIXED_EDGES_SECTION\n1 2\n-1", weights.join(" "));
        let terrain =
            terrain(&text, if rng.bool() { Route::RoundTrip } else { Route::Path { start: Some(2), end: None } });
        let candidates = Candidates::nearest(&terrain);

        let mut population = Population::new(terrain.nodes(), 1);
        let mut tours = Vec::new();
        for seed in 0..6 {
            let start = greedy_tour(&terrain, &Guide::default(), 1.0, seed);
            let tour = improve(&terrain, &candidates, &start, seed as usize, seed, &|| false);
            assert!(length(&terrain, &tour) <= length(&terrain, &start));
            population.add(&terrain, &tour);
            tours.push(tour);
        }
        let lengths: Vec<f64> = tours.iter().map(|tour| length(&terrain, tour)).collect();
        assert!(
            length(&terrain, &merged(&terrain, &candidates, [&tours[0], &tours[1]], &|| false))
                <= lengths[0].min(lengths[1])
        );
        while !population.is_spent() {
            population.breed(&terrain, &candidates, &());
        }
        assert!(lengths.iter().all(|&before| length(&terrain, &population.best().unwrap()) <= before));
    }
}

#[test]
fn kicks_find_the_shortest_tour_of_a_grid() {
    let mut cities: Vec<String> = (0..400).map(|city| format!("{},{}\n", city / 20, city % 20)).collect();
    Rng::with_seed(2).shuffle(&mut cities);
    let terrain = terrain(&format!("x,y\n{}", cities.concat()), Route::RoundTrip);
    let start: Vec<usize> = (0..400).collect();
    assert_eq!(length(&terrain, &improve(&terrain, &Candidates::nearest(&terrain), &start, 3000, 1, &|| false)), 400.0);
}
