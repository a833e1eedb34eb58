//! The frame of the page: the stage with the drawing, and the panels beside it.

mod header;
mod key;
mod messages;

use crate::action::{Action, Dispatch, maybe};
use crate::canvas::Canvas;
use crate::staging::Staging;
use crate::state::{Change, State};
use crate::tabs::{GOALS, Tab};
use crate::widgets::{Same, button, toggle};
use crate::{address, panels, platform};
use std::rc::Rc;
use yew::prelude::*;

/// What is under way beside the foreground job.
#[derive(Clone, Copy)]
pub struct Work {
    pub activity: Option<&'static str>,
    /// A view's details are being fetched, or a reload would not yet keep the work.
    pub is_finishing: bool,
}

pub fn page(state: &State, staging: Option<&Rc<Staging>>, work: Work, dispatch: &Dispatch) -> Html {
    let condition = match state.failure {
        _ if state.progress.is_some() => "working",
        Some(_) => "error",
        None if work.activity.is_some() || work.is_finishing => "working",
        None => "done",
    };
    let ondrop = maybe(dispatch, |event: DragEvent| {
        event.prevent_default();
        let files = platform::files(event.data_transfer()?.files());
        if files.is_empty() { None } else { Some(Action::Files(files)) }
    });
    let nodes = state.document.as_ref().map(|document| document.subject.point.nodes().to_string());
    let (trip, is_whole) = (&state.trip, !state.is_embedded);
    let has_answer = trip.standing.is_some() || trip.tour_length().is_some();
    html! {
        <div class={classes!("page", if state.dark { "dark" } else { "light" }, state.is_embedded.then_some("embedded"))}
            {ondrop} ondragover={|event: DragEvent| event.prevent_default()}>
            { is_whole.then(|| header::header(state, dispatch)) }
            <main data-state={condition} data-threads={state.threads.map(|threads| threads.max(1).to_string())} data-nodes={nodes}
                data-tour-length={trip.tour_length().map(|length| length.to_string())}
                data-optimal={has_answer.then(|| trip.is_optimal().to_string())}>
                { stage(state, staging, work, dispatch) }
                { is_whole.then(|| side(state, staging.map(Rc::as_ref), dispatch)) }
            </main>
        </div>
    }
}

fn stage(state: &State, staging: Option<&Rc<Staging>>, work: Work, dispatch: &Dispatch) -> Html {
    let view = if state.uses_side_view() { state.side_view } else { state.view_state.view };
    html! {
        <section class="stage" aria-label="Drawing">
            { messages::messages(state, dispatch) }
            <div class="picture">
                if let Some(staging) = staging {
                    <Canvas staging={Same(staging.clone())} {view} lit={state.lit} dark={state.dark} dispatch={dispatch.clone()} />
                }
                { progress(state, work, dispatch) }
            </div>
            { key::key(state, staging.map(Rc::as_ref), dispatch) }
            if state.is_embedded {
                <p class="caption">
                    <span>{ staging.map(|staging| staging.caption.clone()) }</span>
                    <a href={address::unembedded()} target="_blank">{"Open in Domino"}</a>
                </p>
            }
        </section>
    }
}

fn side(state: &State, staging: Option<&Staging>, dispatch: &Dispatch) -> Html {
    let goal = |(name, tabs): (&str, &'static [Tab])| {
        let is_chosen = tabs.contains(&state.tab);
        let tab = if is_chosen { state.tab } else { tabs[0] };
        toggle(name, is_chosen, dispatch, move || Change::Tab(tab).into())
    };
    let view = |&tab: &Tab| toggle(tab.name(), state.tab == tab, dispatch, move || Change::Tab(tab).into());
    let views = GOALS.iter().map(|(_, tabs)| *tabs).find(|tabs| tabs.len() > 1 && tabs.contains(&state.tab));
    html! {
        <div class="side">
            <nav class="goals" aria-label="Goals">{ for GOALS.map(goal) }</nav>
            { views.map(|tabs| html! { <nav class="views" aria-label="Views">{ for tabs.iter().map(view) }</nav> }) }
            <section class="panel" tabindex="0" aria-label={state.tab.name()}>{ panels::of(state, staging, dispatch) }</section>
            if let Some(document) = state.document.as_ref().filter(|_| state.has_point()) {
                <panels::CutList document={Same(document.clone())} selected={state.view_state.selected} filter={state.filter}
                    hidden={!state.tab.is_about_cuts()} dispatch={dispatch.clone()} />
            }
        </div>
    }
}

fn progress(state: &State, work: Work, dispatch: &Dispatch) -> Option<Html> {
    let foreground = state.progress.as_ref().map(|(text, done)| (text.as_str(), *done));
    let (text, done) = foreground.or(work.activity.map(|text| (text, f64::NAN)))?;
    let name = if foreground.is_none() && state.trip.is_searching { "Stop" } else { "Cancel" };
    Some(html! {
        <div class="progress">
            <progress aria-label="Progress" value={done.is_finite().then(|| done.to_string())} />
            <span>{text.to_owned()}</span>
            if state.document.is_some() && !state.is_running { { button(name, true, dispatch, || Action::Cancel) } }
        </div>
    })
}
