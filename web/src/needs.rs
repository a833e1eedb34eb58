//! What the present view still lacks. It is asked of the engine only when it is about to be seen.

use crate::state::State;
use crate::tabs::Tab;
use crate::trip::{Measured, Stage};

#[derive(Clone, PartialEq)]
pub enum Need {
    Places,
    RouteLegs(Vec<usize>),
    OwnLegs(Vec<usize>),
    Subproblem(Stage),
    Lesson,
}

impl Need {
    pub fn of(state: &State) -> Option<Self> {
        let trip = &state.trip;
        let lacks = |measured: &Option<Measured>, cities: &[usize]| {
            !cities.is_empty() && measured.as_ref().is_none_or(|measured| measured.cities != cities)
        };
        match state.tab {
            Tab::Lesson => state.lesson.is_empty().then_some(Self::Lesson),
            tab if !tab.is_about_tours() || state.solvable().is_none() => None,
            _ if trip.places.is_none() => Some(Self::Places),
            Tab::Route => Some(trip.route()).filter(|route| lacks(&trip.route_legs, route)).map(Self::RouteLegs),
            Tab::OwnTour => {
                Some(trip.kept.own_tour.clone()).filter(|own| lacks(&trip.own_legs, own)).map(Self::OwnLegs)
            }
            _ => {
                let known = trip.examined.as_ref().map(|(stage, _)| *stage);
                trip.stage().filter(|&stage| Some(stage) != known).map(Self::Subproblem)
            }
        }
    }

    /// For those that can take a while.
    pub fn activity(&self) -> Option<&'static str> {
        match self {
            Self::Lesson => Some("working out the lesson"),
            Self::Subproblem(_) => Some("looking into the subproblem"),
            _ => None,
        }
    }
}
