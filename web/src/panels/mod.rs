//! One module for each tab, and the list of cuts below them.

mod bound;
mod build;
mod cut;
mod cut_list;
mod examples;
mod inequality;
mod statistics;
mod steps;

pub use cut_list::CutList;

use crate::action::Dispatch;
use crate::staging::Staging;
use crate::state::{State, Tab};
use crate::widgets::Same;
use yew::prelude::*;

pub fn of(state: &State, staging: Option<&Staging>, dispatch: &Dispatch) -> Html {
    let Some((document, staging)) = state.document.as_ref().zip(staging) else { return Html::default() };
    match state.tab {
        Tab::Cut => cut::panel(state, document, staging, dispatch),
        Tab::Steps => steps::panel(state, dispatch),
        Tab::Build => build::panel(state, document, staging, dispatch),
        Tab::Statistics => {
            html! { <statistics::Statistics document={Same(document.clone())} filter={state.filter} threads={state.threads} dispatch={dispatch.clone()} /> }
        }
        Tab::Bound => bound::panel(state, document, dispatch),
        Tab::Examples => html! { <examples::Examples placed={state.placed.clone()} dispatch={dispatch.clone()} /> },
    }
}
