//! Drawing one's own tour, and how far it is from the shortest.

use super::route::percent;
use crate::action::Dispatch;
use crate::trip::{Trip, TripChange};
use crate::widgets::{button, check, nodes_field, paragraph, row};
use domino_protocol::Places;
use yew::prelude::*;

pub fn panel(trip: &Trip, places: &Places, dispatch: &Dispatch) -> Html {
    let (own, shows) = (&trip.kept.own_tour, trip.shows_shortest);
    let shorten = |name, count: usize| {
        let cities = own[..count].to_vec();
        button(name, !own.is_empty(), dispatch, move || TripChange::OwnTour(cities.clone()).into())
    };
    let field =
        nodes_field("Cities in your tour", &places.figure, own, dispatch, |cities| TripChange::OwnTour(cities).into());
    let reveal = check("Show the best tour", shows, dispatch, move || TripChange::ShowShortest(!shows).into());
    let (headline, text) = comparison(trip, places.figure.places.len());
    html! {
        <>
            { paragraph("Can you find the shortest tour by eye? Click the cities in order, or type them. Click one again to take it out.") }
            <div class="row set">{field}</div>
            { row([shorten("Undo", own.len().saturating_sub(1)), shorten("Clear", 0), if trip.standing.is_some() { reveal } else { Html::default() }]) }
            <div class="status" aria-live="polite"><b>{headline}</b>{ paragraph(&text) }</div>
        </>
    }
}

fn comparison(trip: &Trip, cities: usize) -> (String, String) {
    let own = &trip.kept.own_tour;
    let count = format!("{} of {cities} cities", own.len());
    let Some(legs) = trip.own_legs.as_ref().filter(|_| !own.is_empty()).map(|measured| &measured.legs) else {
        return (count, "Start anywhere.".into());
    };
    let length = match legs.length.as_ref().filter(|_| own.len() == cities) {
        None => return (count, format!("So far it is {} long.", legs.total)),
        Some(Err(fault)) => return (count, format!("This is not a route of the kind asked for: {fault}.")),
        Some(Ok(length)) => *length,
    };
    let best = trip.standing.as_ref().and_then(|standing| Some((standing.tour_length?, &standing.length)));
    let text = match best {
        None if trip.is_searching => "The search for the shortest has begun.".into(),
        None => "Press Solve to compare it with the shortest.".into(),
        // Two sums of the same legs may differ in their last digits.
        Some((best, shown)) if length > best + 1e-9 * best.abs() => {
            let by = if best > 0.0 { percent(length / best - 1.0) + " " } else { String::new() };
            let other = if trip.is_optimal() { "the shortest, which is" } else { "the best found so far, which is" };
            format!("That is {by}longer than {other} {shown}.")
        }
        Some(_) if trip.is_optimal() => "You have found a shortest tour. That none is shorter has been proved.".into(),
        Some(_) => "The search has found none shorter so far.".into(),
    };
    (format!("Your tour is {} long", legs.total), text)
}
