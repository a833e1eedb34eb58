//! An instance's routes: the search, its subproblems, the lesson, and a route as a table, a file or a link.

mod journeys;
mod lesson;
mod searching;
mod subproblems;
mod wording;

pub(crate) use journeys::{legs, route_file, shared_trip};
pub(crate) use lesson::lesson;
pub(crate) use searching::{RouteState, unless_cancelled};
