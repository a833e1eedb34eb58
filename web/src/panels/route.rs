//! The shortest route through the user's places, in plain words.

use super::legs::LegList;
use crate::action::{Action, Dispatch, Download};
use crate::state::{Change, Drawer, State};
use crate::trip::Trip;
use crate::widgets::{Choice, Same, button, counted, gauge, nodes_field, note, paragraph, row, toggle};
use domino_model::End;
use domino_protocol::{Example, Places, Plan, RouteFile, Standing};
use domino_scene::Figure;
use std::rc::Rc;
use yew::prelude::*;

/// With more places, the start is typed.
const MOST_OPTIONS: usize = 2_000;
/// The gauge is logarithmic. It is empty at a gap of 10%, and full so many powers of ten below.
const GAUGE_DECADES: f64 = 4.0;

pub struct File {
    pub name: &'static str,
    pub title: &'static str,
    pub download: Download,
    pub is_possible: bool,
}

pub fn files(state: &State) -> [File; 5] {
    let has_route = !state.shown_route().is_empty();
    let is_on_earth = state.trip.places.as_ref().is_some_and(|places| places.figure.earth.is_some());
    let file = |name, title, download, is_possible| File { name, title, download, is_possible };
    [
        file("CSV", "Route as CSV", Download::Route(RouteFile::Csv), has_route),
        file("GeoJSON", "Route as GeoJSON", Download::Route(RouteFile::GeoJson), has_route && is_on_earth),
        file("GPX", "Route as GPX", Download::Route(RouteFile::Gpx), has_route && is_on_earth),
        file("TSPLIB tour", "Route as a TSPLIB tour", Download::Route(RouteFile::Tsplib), has_route),
        file("Proof", "Proof as JSON", Download::Proof, state.trip.standing.is_some()),
    ]
}

pub fn panel(state: &State, places: &Places, dispatch: &Dispatch) -> Html {
    let trip = &state.trip;
    let has_route = !trip.route().is_empty();
    let save = |name, download| button(name, true, dispatch, move || Action::Download(download));
    let files = files(state).into_iter().filter(|file| file.is_possible).map(|file| save(file.name, file.download));
    let legs = trip.route_legs.as_ref().filter(|_| has_route);
    html! {
        <>
            { super::heading(state, &places.name, counted(places.figure.places.len(), "place", "places")) }
            { status(trip) }
            { plan(trip.kept.plan, &places.figure, dispatch) }
            { (!places.are_placed).then(|| note("These places have no coordinates, so they stand on a circle in the order of travel.")) }
            if let Some(measured) = legs {
                <div class="row saves"><span class="soft">{"Save"}</span>{ for files }{ save("Picture", Download::Svg) }</div>
                <LegList legs={Same(measured.legs.clone())} />
            } else if !trip.is_searching {
                { invitation(dispatch) }
            }
        </>
    }
}

pub fn invitation(dispatch: &Dispatch) -> Html {
    let text = "Paste or drop a list of your own, with a name, a latitude and a longitude for each place. Plain x and y, \
        a table of distances, GPX and TSPLIB files work too. Nothing leaves your browser.";
    let paste = button("Paste a list", true, dispatch, || Change::Drawer(Some(Drawer::Paste)).into());
    let example = button("Try the capitals of Europe", true, dispatch, || Action::Example(Example::Capitals));
    html! { <><h2>{"Your own places"}</h2>{ paragraph(text) }{ row([paste, example]) }</> }
}

pub fn status(trip: &Trip) -> Html {
    let (headline, text) = match (&trip.standing, &trip.route_legs) {
        (Some(standing), _) => about_search(trip, standing),
        (None, _) if trip.kept.start.is_some() => ("Working…".into(), "The first route comes in a moment.".into()),
        (None, Some(measured)) => match (&measured.legs.length, trip.kept.claim) {
            (Some(Err(fault)), _) => {
                ("This route does not fit".into(), format!("{fault}. Press Solve for one that does."))
            }
            (_, Some(_)) => (
                format!("{}, claimed to be shortest", measured.legs.total),
                "That is only the sender's claim. Press Solve to prove it here, or to find a shorter route.".into(),
            ),
            _ => (
                measured.legs.total.clone(),
                "This route came with the places. Press Solve to find the shortest.".into(),
            ),
        },
        (None, None) => {
            ("No route yet".into(), "Press Solve to find the shortest route, with a proof that none is shorter.".into())
        }
    };
    let excess = trip.standing.as_ref().filter(|_| !trip.is_settled()).and_then(|standing| standing.excess);
    html! {
        <div class={classes!("status", trip.is_optimal().then_some("proved"))} aria-live={if trip.is_searching { "off" } else { "polite" }}>
            <b>{headline}</b>
            { excess.map(|excess| gauge(-(10.0 * excess).log10() / GAUGE_DECADES)) }
            { paragraph(&text) }
        </div>
    }
}

fn about_search(trip: &Trip, standing: &Standing) -> (String, String) {
    // Two sums of the same legs may differ in their last digits.
    let beats_claim =
        trip.kept.claim.zip(standing.tour_length).is_some_and(|(claim, own)| own < claim - 1e-9 * claim.abs());
    let about_claim = if beats_claim { " The route that was sent as the shortest is longer." } else { "" };
    let about_gap = match standing.excess {
        Some(excess) => format!(
            "No route is shorter than {}, so this one is within {} of the best.",
            standing.bound,
            percent(excess)
        ),
        None if standing.bound.is_empty() => "Nothing is proved yet.".into(),
        None => format!("No route is shorter than {}.", standing.bound),
    };
    let so_far = if standing.tour.is_empty() {
        "No route so far".into()
    } else {
        format!("{}, the best so far", standing.length)
    };
    match standing.end {
        Some(End::Optimal) => (
            format!("{}, proved shortest", standing.length),
            format!(
                "No other route through these places is shorter{}. Your browser has checked the proof.{about_claim}",
                standing.tolerance
            ),
        ),
        Some(End::Infeasible) => {
            ("There is no such route".into(), "The connections in the file allow none, and that is proved.".into())
        }
        _ if trip.is_searching => (so_far, format!("{about_gap}{about_claim}")),
        Some(End::SolverFailed) => {
            (so_far, format!("{about_gap} Rounding errors keep the proof from going further.{about_claim}"))
        }
        _ => (so_far, format!("{about_gap}{about_claim} Press Solve to go on.")),
    }
}

/// Rounded up to two digits or so, so that "within" stays true.
pub fn percent(share: f64) -> String {
    let decimals = (1.0 - (100.0 * share).log10().floor()).clamp(0.0, 6.0);
    let scale = 10_f64.powi(decimals as i32);
    format!("{:.*}%", decimals as usize, (100.0 * share * scale).ceil() / scale)
}

fn plan(plan: Plan, figure: &Rc<Figure>, dispatch: &Dispatch) -> Html {
    let shape =
        |name, is_open| toggle(name, plan.is_open == is_open, dispatch, move || Action::Plan(Plan { is_open, ..plan }));
    // One place cannot be both ends, so the other end gives way.
    let with_start = move |start| Plan { start, end: plan.end.filter(|&end| Some(end) != start), ..plan };
    let with_end = move |end| Plan { end, start: plan.start.filter(|&start| Some(start) != end), ..plan };
    html! {
        <div class="row plan">
            <div class="switch" role="group" aria-label="Shape of the route">{ shape("Round trip", false) }{ shape("Open path", true) }</div>
            <div class="ends">
                { place("Start", plan.start, figure, dispatch, Rc::new(with_start)) }
                // Yew pairs children from the last. Without a node in its place, the end would take over the start's list.
                if plan.is_open { { place("End", plan.end, figure, dispatch, Rc::new(with_end)) } }
            </div>
        </div>
    }
}

fn place(
    label: &'static str,
    chosen: Option<usize>,
    figure: &Rc<Figure>,
    dispatch: &Dispatch,
    plan: Rc<dyn Fn(Option<usize>) -> Plan>,
) -> Html {
    let count = figure.places.len();
    if count > MOST_OPTIONS {
        let field = nodes_field(label, figure, chosen.as_slice(), dispatch, move |nodes| {
            Action::Plan(plan(nodes.first().copied()))
        });
        return html! { <label class="choice">{label}{field}</label> };
    }
    let options: Vec<String> =
        ["anywhere".into()].into_iter().chain((0..count).map(|city| figure.label(city))).collect();
    let onchange = dispatch.reform(move |index: usize| Action::Plan(plan(index.checked_sub(1))));
    html! { <Choice {label} {options} chosen={chosen.map_or(0, |city| city + 1)} {onchange} /> }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_gap_is_never_shown_smaller_than_it_is() {
        assert_eq!([0.1234, 0.00311, 1e-12].map(super::percent), ["13%", "0.32%", "0.000001%"]);
    }
}
