//! What the page knows about the instance's routes: the plan, the search for the shortest, and the user's own.

use domino_model::{End, Fate, Toolbox};
use domino_protocol::{Legs, Opening, Places, Plan, Standing, Start, Subproblem};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// The part of a trip that the browser stores. Fields may be added, and none may change.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Kept {
    pub plan: Plan,
    /// A tour from a link or a file, which is on show until there is a search.
    pub given: Vec<usize>,
    /// The length that a link or a file says is the least.
    pub claim: Option<f64>,
    /// What brings the search back into a new worker.
    pub start: Option<Rc<Start>>,
    pub toolbox: Toolbox,
    pub own_tour: Vec<usize>,
}

/// The engine's table for these cities.
pub struct Measured {
    pub cities: Vec<usize>,
    pub legs: Rc<Legs>,
}

#[derive(Default)]
pub struct Trip {
    pub kept: Kept,
    pub places: Option<Rc<Places>>,
    pub standing: Option<Standing>,
    /// Whether the search goes on after its present moment.
    pub is_searching: bool,
    pub route_legs: Option<Measured>,
    pub own_legs: Option<Measured>,
    pub shows_shortest: bool,
    pub chosen: Option<usize>,
    /// With its state when the engine looked at it.
    pub examined: Option<(Stage, Rc<Subproblem>)>,
    pub chosen_cut: Option<usize>,
    /// The cities to branch on.
    pub picked: Vec<usize>,
}

/// A subproblem is looked at again when any of this changes.
#[derive(Clone, Copy, PartialEq)]
pub struct Stage {
    pub index: usize,
    fate: Fate,
    is_being_cut: bool,
}

#[derive(Clone)]
pub enum TripChange {
    OwnTour(Vec<usize>),
    /// Adds a city to the user's tour, or takes it out.
    Visit(usize),
    ShowShortest(bool),
    Choose(usize),
    ChooseCut(Option<usize>),
    Picked(Vec<usize>),
    Pick(usize),
    Toolbox(Toolbox),
}

impl Trip {
    pub fn apply(&mut self, change: TripChange) {
        match change {
            TripChange::OwnTour(cities) => self.kept.own_tour = cities,
            TripChange::Visit(city) => toggle(&mut self.kept.own_tour, city),
            TripChange::ShowShortest(shows) => self.shows_shortest = shows,
            TripChange::Choose(index) => {
                self.chosen = Some(index);
                self.chosen_cut = None;
                self.picked.clear();
            }
            TripChange::ChooseCut(index) => self.chosen_cut = index,
            TripChange::Picked(cities) => self.picked = cities,
            TripChange::Pick(city) => toggle(&mut self.picked, city),
            TripChange::Toolbox(toolbox) => self.kept.toolbox = toolbox,
        }
    }

    pub fn forget_search(&mut self) {
        self.kept.start = None;
        self.standing = None;
        self.is_searching = false;
        self.chosen = None;
        self.examined = None;
        self.chosen_cut = None;
        self.picked.clear();
    }

    /// Returns whether the new plan asks another question, for which nothing found so far holds.
    pub fn replan(&mut self, plan: Plan) -> bool {
        let is_new = plan.route() != self.kept.plan.route();
        self.kept.plan = plan;
        if is_new {
            self.forget_search();
            self.kept.given.clear();
            self.kept.claim = None;
            self.route_legs = None;
            self.own_legs = None;
        }
        is_new
    }

    /// Takes what a link, a solution or a proof brings.
    pub fn adopt(&mut self, Opening { plan, start, claim }: Opening) {
        if let Some(plan) = plan {
            self.replan(plan);
        }
        let Some(start) = start else { return };
        self.forget_search();
        self.kept.claim = claim;
        match start {
            Start::Tour(tour) => self.kept.given = tour,
            start => self.kept.start = Some(Rc::new(start)),
        }
    }

    /// The best route so far, from the chosen start. Empty if there is none.
    pub fn route(&self) -> Vec<usize> {
        let mut cities = self.standing.as_ref().map_or(&self.kept.given, |standing| &standing.tour).clone();
        let Plan { is_open, start, .. } = self.kept.plan;
        if !is_open && let Some(first) = cities.iter().position(|&city| Some(city) == start) {
            cities.rotate_left(first);
        }
        cities
    }

    pub fn tour_length(&self) -> Option<f64> {
        match &self.standing {
            Some(standing) => standing.tour_length,
            None => self.route_legs.as_ref()?.legs.length.clone()?.ok(),
        }
    }

    pub fn is_optimal(&self) -> bool {
        self.standing.as_ref().is_some_and(Standing::is_optimal)
    }

    pub fn is_settled(&self) -> bool {
        self.standing.as_ref().is_some_and(|standing| matches!(standing.end, Some(End::Optimal | End::Infeasible)))
    }

    pub fn stage(&self) -> Option<Stage> {
        let index = self.chosen?;
        let fate = *self.standing.as_ref()?.fates.get(index)?;
        Some(Stage { index, fate, is_being_cut: self.is_searching && fate == Fate::Open })
    }

    /// The chosen one, once the engine has looked at it.
    pub fn subproblem(&self) -> Option<&Subproblem> {
        self.examined.as_ref().map(|(_, subproblem)| &**subproblem).filter(|own| Some(own.index) == self.chosen)
    }

    /// Paths and one-way distances are solved on a larger graph, whose sets are not sets of cities.
    pub fn allows_work_by_hand(&self) -> bool {
        !self.kept.plan.is_open && self.places.as_ref().is_some_and(|places| !places.is_directed)
    }

    pub fn can_branch(&self) -> bool {
        let is_open = self.stage().is_some_and(|stage| stage.fate == Fate::Open);
        is_open && !self.is_searching && self.allows_work_by_hand()
    }
}

impl Kept {
    /// Stored work is checked like any other input.
    pub fn fits(&self, cities: usize) -> bool {
        let ends = self.plan.start.iter().chain(&self.plan.end);
        ends.chain(&self.given).chain(&self.own_tour).all(|&city| city < cities)
    }
}

fn toggle(cities: &mut Vec<usize>, city: usize) {
    if cities.contains(&city) {
        cities.retain(|&other| other != city);
    } else {
        cities.push(city);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_start_turns_a_round_trip_and_an_open_path_drops_it() {
        let mut trip = Trip::default();
        trip.adopt(Opening { plan: None, start: Some(Start::Tour(vec![0, 2, 1, 3])), claim: Some(9.0) });
        assert!(!trip.replan(Plan { start: Some(1), ..Plan::default() }));
        assert_eq!((trip.route(), trip.kept.claim, trip.is_optimal()), (vec![1, 3, 0, 2], Some(9.0), false));
        assert!(trip.replan(Plan { is_open: true, ..trip.kept.plan }));
        assert_eq!((trip.route(), trip.kept.claim), (Vec::new(), None));
    }
}
