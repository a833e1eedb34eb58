//! One module for each view, and the list of cuts below them.

mod bound;
mod build;
mod cut;
mod cut_list;
mod examples;
mod inequality;
mod legs;
mod lesson;
mod own_tour;
mod route;
mod statistics;
mod steps;
mod tree;
mod tree_chart;

pub use cut_list::CutList;
pub use route::files as route_files;

use crate::action::Dispatch;
use crate::staging::Staging;
use crate::state::State;
use crate::tabs::Tab;
use crate::widgets::{Same, note, paragraph};
use yew::prelude::*;

pub fn of(state: &State, staging: Option<&Staging>, dispatch: &Dispatch) -> Html {
    let Some(document) = &state.document else { return Html::default() };
    match (state.tab, staging, &state.trip.places) {
        (Tab::Examples, ..) => {
            html! { <examples::Examples placed={state.placed.clone()} dispatch={dispatch.clone()} /> }
        }
        (Tab::Lesson, ..) => lesson::panel(state, staging, dispatch),
        (Tab::Route, _, Some(places)) => route::panel(state, places, dispatch),
        (Tab::Tree, _, Some(_)) => tree::panel(&state.trip, dispatch),
        (Tab::OwnTour, _, Some(places)) => own_tour::panel(&state.trip, places, dispatch),
        (Tab::Route | Tab::Tree | Tab::OwnTour, ..) if state.solvable().is_none() => {
            let text = "A tour needs distances, and this point came without them. Open its instance, or other places.";
            html! { <>{ paragraph(text) }{ route::invitation(dispatch) }</> }
        }
        (Tab::Route | Tab::Tree | Tab::OwnTour, ..) | (_, None, _) => Html::default(),
        _ if !state.has_point() => paragraph(
            "This problem can be solved, but has no cuts to show. They need three cities or more, with one distance of 0 \
             or more between each pair.",
        ),
        (Tab::Cut, Some(staging), _) => cut::panel(state, document, staging, dispatch),
        (Tab::Steps, ..) => steps::panel(state, dispatch),
        (Tab::Build, Some(staging), _) => build::panel(state, document, staging, dispatch),
        (Tab::Statistics, ..) => {
            html! { <statistics::Statistics document={Same(document.clone())} filter={state.filter} threads={state.threads} dispatch={dispatch.clone()} /> }
        }
        (Tab::Bound, ..) => bound::panel(state, document, dispatch),
    }
}

/// The name of what is open, and what was understood from its files.
fn heading(state: &State, name: &str, size: String) -> Html {
    let slow =
        "This browser or site does not allow threads, so Domino works without threads: the same results, more slowly.";
    html! {
        <>
            <div class="row"><h2>{name.to_owned()}</h2><span class="soft last">{size}</span></div>
            { for state.notes.iter().map(|text| note(text)) }
            { (state.threads == Some(0)).then(|| note(slow)) }
        </>
    }
}
