//! The walk through the algorithm.

use crate::action::Dispatch;
use crate::state::{Change, State};
use crate::widgets::button;
use yew::prelude::*;

pub fn panel(state: &State, dispatch: &Dispatch) -> Html {
    let now = state.step;
    let Some((steps, step)) = state.walkthrough.as_ref().and_then(|(_, steps)| Some((steps, steps.get(now)?))) else {
        return html! { <p>{"Following the separator through this point…"}</p> };
    };
    let entry = |(index, step): (usize, &domino_scene::Step)| {
        html! { <li><button aria-current={(index == now).then_some("step")} onclick={dispatch.reform(move |_| Change::Step(index).into())}>{&step.title}</button></li> }
    };
    html! {
        <>
            <div class="row">
                { button("Back", now > 0, dispatch, move || Change::Step(now.saturating_sub(1)).into()) }
                { button("Next", now + 1 < steps.len(), dispatch, move || Change::Step(now + 1).into()) }
                <span class="soft last">{ format!("Step {} of {}", now + 1, steps.len()) }</span>
            </div>
            <div aria-live="polite"><h2>{&step.title}</h2><p>{&step.text}</p></div>
            <ol class="steps">{ for steps.iter().enumerate().map(entry) }</ol>
        </>
    }
}
