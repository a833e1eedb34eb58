//! A whole search, from the user's wishes to its end.

use anyhow::{Result, bail};
use domino_formats::Problem;
use domino_model::{End, Graph, Route};
use domino_proof::{Fault, Solution, measure};
use domino_solver::{DEFAULT_WIDTH, Search, Settings};
use domino_solver::{Halt, Watch};
use std::sync::Arc;

/// Keeps a search for later. `()` keeps nothing.
pub trait CheckpointStore {
    fn resume(&mut self, _graph: &Arc<Graph>, _settings: Settings) -> Result<Option<Search>> {
        Ok(None)
    }

    /// A failure here ends the run, while nothing is lost yet.
    fn save_first(&mut self, _search: &Search) -> Result<()> {
        Ok(())
    }

    fn save_if_due(&mut self, _search: &Search) {}

    fn save(&mut self, _search: &Search) {}
}

impl CheckpointStore for () {}

pub struct SolveTask {
    graph: Arc<Graph>,
    settings: Settings,
    start: Option<usize>,
    given_tour: Option<Vec<usize>>,
    width: usize,
}

impl SolveTask {
    /// A round trip is listed from its start.
    pub fn new(
        problem: Arc<Problem>,
        is_path: bool,
        [start, end]: [Option<usize>; 2],
        settings: Settings,
    ) -> Result<Self> {
        let route = route_of(is_path, [start, end]);
        Ok(Self {
            graph: Arc::new(Graph::new(problem, route)?),
            settings,
            start,
            given_tour: None,
            width: DEFAULT_WIDTH,
        })
    }

    /// The tour may run backwards where the direction does not matter.
    pub fn start_from(&mut self, mut tour: Vec<usize>) -> Result<(), Fault> {
        if measure(&self.graph, &tour).is_err() && !self.graph.problem().is_directed() {
            tour.reverse();
        }
        measure(&self.graph, &tour)?;
        self.given_tour = Some(tour);
        Ok(())
    }

    /// As [`Search::set_width`].
    pub fn set_width(&mut self, width: usize) {
        self.width = width;
    }

    /// `report` sees the search before each step.
    pub fn run(
        &self,
        watch: &dyn Watch,
        checkpoints: &mut dyn CheckpointStore,
        report: &dyn Fn(&Search),
    ) -> Result<(Search, End)> {
        let mut search = match checkpoints.resume(&self.graph, self.settings)? {
            Some(search) => search,
            None => Search::new(self.graph.clone(), self.settings, watch)?,
        };
        search.set_width(self.width);
        if let Some(tour) = &self.given_tour {
            search.offer_tour(tour);
        }
        checkpoints.save_first(&search)?;
        let end = loop {
            report(&search);
            if let Some(end) = search.step(watch) {
                break end;
            }
            match watch.halt() {
                Some(Halt::Interrupted) => break End::Interrupted,
                Some(Halt::TimeLimit) => break End::TimeLimit,
                Some(Halt::OutOfMemory) => break End::SolverFailed,
                None => checkpoints.save_if_due(&search),
            }
        };
        checkpoints.save(&search);
        Ok((search, end))
    }

    /// Its tour begins at the chosen start.
    pub fn solution(&self, search: &Search, end: End) -> Solution {
        let mut solution = search.solution(end);
        if let (Some(tour), Some(start)) = (&mut solution.tour, self.start) {
            let first = tour.iter().position(|&city| city == start).unwrap_or(0);
            tour.rotate_left(first);
        }
        solution
    }
}

/// A round trip is the same whichever city it starts at.
pub fn route_of(is_path: bool, [start, end]: [Option<usize>; 2]) -> Route {
    if is_path { Route::Path { start, end } } else { Route::RoundTrip }
}

/// A name comes first, then a number, and then a name in another case.
pub fn find_city(problem: &Problem, text: &str) -> Result<usize> {
    let text = text.trim();
    let tests: [&dyn Fn(usize) -> bool; 3] = [
        &|city| problem.city_name(city) == Some(text),
        &|city| text.parse() == Ok(problem.numbering().of(city)),
        &|city| problem.city_name(city).is_some_and(|name| name.to_lowercase() == text.to_lowercase()),
    ];
    let shown = text.replace(char::is_control, " ");
    for test in tests {
        let numbers = |cities: [usize; 2]| cities.map(|city| problem.numbering().of(city));
        match (0..problem.nodes()).filter(|&city| test(city)).take(2).collect::<Vec<_>>()[..] {
            [city] => return Ok(city),
            [first, second] => {
                let [first, second] = numbers([first, second]);
                bail!("cities {first} and {second} are both called \"{shown}\"; give the number instead")
            }
            _ => {}
        }
    }
    let example = problem.city_name(0).map(|name| format!(", \"{name}\"")).unwrap_or_default();
    bail!("no city has the name or number \"{shown}\"; the first is {}{example}", problem.numbering().of(0))
}
