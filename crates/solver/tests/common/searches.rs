use domino_model::{End, Graph, Route};
use domino_solver::{Cuts, Search, Settings};
use std::sync::Arc;

pub const SETTINGS: Settings = Settings { seed: 1, gap: 0.0, cuts: Cuts::All };

pub fn graph(text: &str, route: Route) -> Arc<Graph> {
    let document =
        domino_formats::read_problem("", text.as_bytes(), &[]).unwrap_or_else(|error| panic!("{error}\n{text}"));
    Arc::new(Graph::new(Arc::new(document.problem), route).unwrap())
}

pub fn finish(mut search: Search) -> (Search, End) {
    let end = std::iter::repeat_with(|| search.step(&())).flatten().next().unwrap();
    (search, end)
}

pub fn solve(graph: &Arc<Graph>) -> (Search, End) {
    finish(Search::new(graph.clone(), SETTINGS, &()).unwrap())
}
