//! The shortest route through the user's places, in plain words.

use super::legs::LegList;
use super::{files, reading};
use crate::action::{Command, Dispatch};
use crate::staging::Staging;
use crate::state::{Drawer, State};
use crate::widgets::{Same, button, choice, gauge, nodes_field, note, paragraph, row, toggle};
use domino_model::End;
use domino_protocol::{Example, Legs, Places, Plan, Standing};
use domino_scene::{Figure, counted};
use std::rc::Rc;
use yew::prelude::*;

/// With more places, the start is typed.
const MOST_OPTIONS: usize = 2_000;
/// The gauge is logarithmic. It is empty at a gap of 10%, and full so many powers of ten below.
const GAUGE_DECADES: f64 = 4.0;

pub fn panel(state: &State, places: &Places, staging: Option<&Staging>, dispatch: &Dispatch) -> Html {
    html! {
        <>
            { super::heading(state, counted(places.figure.places.len(), "place", "places")) }
            { status(state) }
            { reading::choices(places, dispatch) }
            { plan(state.edition().plan, &places.figure, dispatch) }
            if !places.are_placed { { note("These places have no coordinates, so they stand on a circle in the order of travel.") } }
            if let Some(legs) = state.legs(false) {
                { files::saves(state, staging, dispatch) }
                if !legs.map_links.is_empty() { { map_links(legs) } }
                <LegList legs={Same(legs.clone())} />
            } else if state.open.work.search().is_none() {
                { invitation(dispatch) }
            }
        </>
    }
}

fn map_links(legs: &Legs) -> Html {
    let link =
        |[name, address]: &[String; 2]| html! { <a href={address.clone()} target="_blank" rel="noreferrer">{name}</a> };
    let title =
        "A link sends its stops to Google, and only when you click it. Roads are longer than these straight legs.";
    html! { <div class="row saves" {title}><span class="soft">{"Open in Google Maps"}</span>{ for legs.map_links.iter().map(link) }</div> }
}

pub fn invitation(dispatch: &Dispatch) -> Html {
    let text = "Paste or drop a list of your own, with a name, a latitude and a longitude for each place. Plain x and y, \
        a table of distances, GPX and TSPLIB files work too. Nothing leaves your browser.";
    let paste = button("Paste a list", true, dispatch, Command::Drawer(Some(Drawer::Paste)));
    let example = button("Try the capitals of Europe", true, dispatch, Command::Example(Example::Capitals));
    html! { <><h2>{"Your own places"}</h2>{ paragraph(text) }{ row([paste, example]) }</> }
}

pub fn status(state: &State) -> Html {
    let claim = state.edition().attempt().and_then(|attempt| attempt.claim);
    let (headline, text) = match (state.standing(), state.legs(false)) {
        (Some(standing), _) => about_search(state, standing, claim),
        (None, _) if state.loaded().is_some() || state.is_searching => {
            ("Working…".into(), "The route comes in a moment.".into())
        }
        (None, Some(legs)) => match (&legs.length, claim) {
            (Some(Err(fault)), _) => {
                ("This route does not fit".into(), format!("{fault}. Press Solve for one that does."))
            }
            (_, Some(_)) => (
                format!("{}, claimed to be shortest", legs.total),
                "That is only the sender's claim. Press Solve to prove it here, or to find a shorter route.".into(),
            ),
            _ => (legs.total.clone(), "Nothing is proved about this route. Press Solve to find the shortest.".into()),
        },
        (None, None) => {
            ("No route yet".into(), "Press Solve to find the shortest route, with a proof that none is shorter.".into())
        }
    };
    let excess = state.standing().filter(|_| !state.is_settled()).and_then(|standing| standing.excess);
    html! {
        <div class={classes!("status", state.is_optimal().then_some("proved"))} aria-live={if state.is_searching { "off" } else { "polite" }}>
            <b>{headline}</b>
            if let Some(excess) = excess { { gauge(-(10.0 * excess).log10() / GAUGE_DECADES) } }
            { paragraph(&text) }
        </div>
    }
}

fn about_search(state: &State, standing: &Standing, claim: Option<f64>) -> (String, String) {
    // Two sums of the same legs may differ in their last digits.
    let beats_claim = claim.zip(standing.tour_length).is_some_and(|(claim, own)| own < claim - 1e-9 * claim.abs());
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
            let obstacle =
                state.places().and_then(|places| places.obstacles[usize::from(state.edition().plan.is_open)].as_ref());
            let cause = obstacle.map(|cause| format!(": {cause}")).unwrap_or_default();
            (
                "There is no such route".into(),
                format!("It is proved that the connections in the file allow none{cause}."),
            )
        }
        _ if state.is_searching => (so_far, format!("{about_gap}{about_claim}")),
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
        |name, is_open| toggle(name, plan.is_open == is_open, dispatch, Command::Plan(Plan { is_open, ..plan }));
    // One place cannot be both ends, so the other end gives way.
    let with_start = move |start| Plan { start, end: plan.end.filter(|&end| Some(end) != start), ..plan };
    let with_end = move |end| Plan { end, start: plan.start.filter(|&start| Some(start) != end), ..plan };
    html! {
        <div class="row plan">
            <div class="switch" role="group" aria-label="Shape of the route">{ shape("Round trip", false) }{ shape("Open path", true) }</div>
            <div class="ends">
                { place("Start", plan.start, figure, dispatch, Box::new(with_start)) }
                // Yew pairs children from the last. Without a node in its place, the end would take over the start's list.
                if plan.is_open { { place("End", plan.end, figure, dispatch, Box::new(with_end)) } }
            </div>
        </div>
    }
}

fn place(
    label: &'static str,
    chosen: Option<usize>,
    figure: &Rc<Figure>,
    dispatch: &Dispatch,
    plan: Box<dyn Fn(Option<usize>) -> Plan>,
) -> Html {
    let count = figure.places.len();
    if count > MOST_OPTIONS {
        let command = Box::new(move |nodes: Vec<usize>| Command::Plan(plan(nodes.first().copied())));
        let field = nodes_field(label, figure, chosen.as_slice(), dispatch, command);
        return html! { <label class="choice">{label}{field}</label> };
    }
    let options: Vec<String> =
        ["anywhere".into()].into_iter().chain((0..count).map(|city| figure.label(city))).collect();
    let command = Box::new(move |index: usize| Command::Plan(plan(index.checked_sub(1))));
    choice(label, options, chosen.map_or(0, |city| city + 1), dispatch, command)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_gap_is_never_shown_smaller_than_it_is() {
        assert_eq!([0.1234, 0.00311, 1e-12].map(super::percent), ["13%", "0.32%", "0.000001%"]);
    }
}
