//! A whole search, from the user's wishes to its end.

use crate::{Halt, Supervisor};
use anyhow::{Result, bail};
use domino_formats::Problem;
use domino_proof::proof::Solution;
use domino_proof::{Fault, Graph, Route, measure};
use domino_solver::{DEFAULT_WIDTH, End, Search, Settings};
use std::sync::Arc;

/// Keeps a search for later. `()` keeps nothing.
pub trait Keeper {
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

impl Keeper for () {}

pub struct Task {
    graph: Arc<Graph>,
    settings: Settings,
    start: Option<usize>,
    given_tour: Option<Vec<usize>>,
    width: usize,
}

impl Task {
    /// Only a path has a last city.
    pub fn new(
        problem: Arc<Problem>,
        is_path: bool,
        [start, end]: [Option<usize>; 2],
        settings: Settings,
    ) -> Result<Self> {
        let route = if is_path { Route::Path { start, end } } else { Route::RoundTrip };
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
        supervisor: &dyn Supervisor,
        keeper: &mut dyn Keeper,
        report: &dyn Fn(&Search),
    ) -> Result<(Search, End)> {
        let mut search = match keeper.resume(&self.graph, self.settings)? {
            Some(search) => search,
            None => Search::new(self.graph.clone(), self.settings, supervisor)?,
        };
        search.set_width(self.width);
        if let Some(tour) = &self.given_tour {
            search.offer_tour(tour);
        }
        keeper.save_first(&search)?;
        let end = loop {
            report(&search);
            if let Some(end) = search.step(supervisor) {
                break end;
            }
            match supervisor.halt() {
                Some(Halt::Interrupted) => break End::Interrupted,
                Some(Halt::TimeLimit) => break End::TimeLimit,
                Some(Halt::OutOfMemory) => break End::SolverFailed,
                None => keeper.save_if_due(&search),
            }
        };
        keeper.save(&search);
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
