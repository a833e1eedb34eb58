//! The walk through the algorithm.

use crate::action::Dispatch;
use crate::state::{Change, State};
use crate::widgets::{button, paragraph};
use domino_scene::Slide;
use yew::prelude::*;

pub fn panel(state: &State, dispatch: &Dispatch) -> Html {
    let Some((_, steps)) = &state.walkthrough else {
        return paragraph("Following the separator through this point…");
    };
    pager(&steps.iter().collect::<Vec<_>>(), state.step, Change::Step, Html::default(), dispatch)
}

/// One step with its `extras`, and the ways to the others.
pub fn pager(steps: &[&Slide], now: usize, go: fn(usize) -> Change, extras: Html, dispatch: &Dispatch) -> Html {
    let Some(step) = steps.get(now) else { return Html::default() };
    let entry = |(index, step): (usize, &&Slide)| {
        html! { <li><button aria-current={(index == now).then_some("step")} onclick={dispatch.reform(move |_| go(index).into())}>{&step.title}</button></li> }
    };
    html! {
        <>
            <div class="row">
                { button("Back", now > 0, dispatch, move || go(now.saturating_sub(1)).into()) }
                { button("Next", now + 1 < steps.len(), dispatch, move || go(now + 1).into()) }
                <span class="soft last">{ format!("Slide {} of {}", now + 1, steps.len()) }</span>
            </div>
            <div aria-live="polite"><h2>{&step.title}</h2>{ for step.text.lines().map(paragraph) }</div>
            {extras}
            <ol class="steps">{ for steps.iter().enumerate().map(entry) }</ol>
        </>
    }
}
