//! A whole search, from the user's wishes to its end.

use crate::report::Report;
use crate::variant::{Leg, Posed, Variant};
use anyhow::{Result, anyhow, bail};
use domino_formats::{Itinerary, Problem};
use domino_model::{End, Graph};
use domino_proof::{Fault, Solution, measure};
use domino_solver::{DEFAULT_WIDTH, Progress, Search, Settings};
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
    pub posed: Posed,
    graph: Arc<Graph>,
    settings: Settings,
    given_tour: Option<Vec<usize>>,
    width: usize,
}

/// The result of a search, in the user's cities and lengths.
pub struct Answer {
    /// With a field `walk` if cities may be passed again.
    pub solution: Solution,
    /// Every city on the way, without the return to the first.
    pub cities: Option<Vec<usize>>,
    pub progress: Progress,
    pub end: End,
}

impl SolveTask {
    pub fn new(posed: Posed, settings: Settings) -> Result<Self> {
        Ok(Self { graph: Arc::new(posed.graph()?), posed, settings, given_tour: None, width: DEFAULT_WIDTH })
    }

    /// The tour may run backwards where the direction does not matter.
    pub fn start_from(&mut self, mut tour: Vec<usize>) -> Result<(), Fault> {
        if let Some(walks) = &self.posed.walks {
            tour = walks.with_further_stops(tour);
        }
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

    /// The solver's tour, from the chosen start.
    fn stops(&self, search: &Search) -> Option<Vec<usize>> {
        let mut stops = search.tour()?;
        let first = stops.iter().position(|&stop| Some(stop) == self.posed.variant.ends[0]).unwrap_or(0);
        stops.rotate_left(first);
        Some(stops)
    }

    /// The best so far, with each city once.
    pub fn tour(&self, search: &Search) -> Option<Vec<usize>> {
        Some(self.stops(search)?.into_iter().filter(|&stop| stop < self.posed.given.nodes()).collect())
    }

    pub fn progress(&self, search: &Search) -> Progress {
        let (progress, signed) = (search.progress(), |length| self.posed.variant.aim.signed(length));
        Progress { tour_length: progress.tour_length.map(signed), bound: progress.bound.map(signed), ..progress }
    }

    pub fn answer(&self, search: &Search, end: End) -> Answer {
        let (Posed { variant, given, walks, .. }, progress) = (&self.posed, self.progress(search));
        let (nodes, tour, Progress { tour_length, bound, .. }) = (given.nodes(), self.tour(search), progress);
        let mut cities = tour.clone();
        let mut solution = Solution { nodes, tour, tour_length, bound, ..search.solution(end) };
        if let Some(walks) = walks {
            cities = self.stops(search).map(|stops| walks.walk(&stops, variant.is_path));
            solution.other_fields.insert("walk".into(), cities.clone().into());
            if let Some(walk) = cities.as_mut().filter(|walk| !variant.is_path && walk.len() > 1) {
                walk.pop();
            }
        }
        Answer { solution, cities, progress, end }
    }

    pub fn report<'a>(&'a self, answer: &'a Answer) -> Report<'a> {
        let (problem, Variant { is_path, aim, .. }) = (&*self.posed.given, &self.posed.variant);
        let itinerary = answer.cities.as_deref().and_then(|cities| Itinerary::new(problem, cities, !is_path));
        Report { problem, itinerary, progress: answer.progress, end: answer.end, is_path: *is_path, aim: *aim }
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

/// From `A,B`, where the names may have commas of their own.
pub fn find_leg(problem: &Problem, text: &str) -> Result<Leg> {
    let split_at = |(at, _)| Ok([find_city(problem, &text[..at])?, find_city(problem, &text[at + 1..])?]);
    let (legs, errors): (Vec<Result<Leg>>, Vec<_>) = text.match_indices(',').map(split_at).partition(Result::is_ok);
    let shown = text.replace(char::is_control, " ");
    if legs.len() > 1 {
        bail!("\"{shown}\" can be split into two cities in several ways; give their numbers instead");
    }
    let no_comma = || Err(anyhow!("a leg is two cities with a comma between them, not \"{shown}\""));
    legs.into_iter().chain(errors).next().unwrap_or_else(no_comma)
}
