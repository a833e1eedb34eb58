//! Drawing one's own tour, and how far it is from the shortest.

use super::route::percent;
use crate::action::{Dispatch, Edit};
use crate::state::State;
use crate::viewpoint::Look;
use crate::widgets::{button, check, nodes_field, paragraph};
use domino_protocol::Places;
use yew::prelude::*;

pub fn panel(state: &State, places: &Places, dispatch: &Dispatch) -> Html {
    let (own, shows) = (state.own_tour(), state.view.shows_tour);
    let field = nodes_field(
        "Cities in your tour",
        &places.figure,
        own,
        dispatch,
        Box::new(|cities| Edit::OwnTour(cities).into()),
    );
    let (headline, text) = comparison(state, places.figure.places.len());
    html! {
        <>
            { paragraph("Can you find the shortest tour by eye? Click the cities in order, or type them. Click one again to take it out.") }
            <div class="row set">{field}</div>
            <div class="row">
                { button("Clear", !own.is_empty(), dispatch, Edit::OwnTour(Vec::new())) }
                if !state.route().is_empty() { { check("Show the best tour", shows, dispatch, Look::ShowTour(!shows).into()) } }
            </div>
            <div class="status" aria-live="polite"><b>{headline}</b>{ paragraph(&text) }</div>
        </>
    }
}

fn comparison(state: &State, cities: usize) -> (String, String) {
    let own = state.own_tour();
    let count = format!("{} of {}", own.len(), domino_scene::counted(cities, "city", "cities"));
    let Some(legs) = state.legs(true) else { return (count, "Start anywhere.".into()) };
    let length = match legs.length.as_ref().filter(|_| own.len() == cities) {
        None => return (count, format!("So far it is {} long.", legs.total)),
        Some(Err(fault)) => return (count, format!("This is not a route of the kind asked for: {fault}.")),
        Some(Ok(length)) => *length,
    };
    let best = state.standing().and_then(|standing| Some((standing.tour_length?, &standing.length)));
    let text = match best {
        None if state.is_searching => "The search for the shortest has begun.".into(),
        None => "Press Solve to compare it with the shortest.".into(),
        // Two sums of the same legs may differ in their last digits.
        Some((best, shown)) if length > best + 1e-9 * best.abs() => {
            let by = if best > 0.0 { percent(length / best - 1.0) + " " } else { String::new() };
            let other = if state.is_optimal() { "the shortest, which is" } else { "the best found so far, which is" };
            format!("That is {by}longer than {other} {shown}.")
        }
        Some(_) if state.is_optimal() => "You have found a shortest tour. That none is shorter has been proved.".into(),
        Some(_) => "The search has found none shorter so far.".into(),
    };
    (format!("Your tour is {} long", legs.total), text)
}
