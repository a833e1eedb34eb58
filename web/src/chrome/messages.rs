//! Errors, warnings and notices above the drawing.

use crate::action::{Action, Dispatch, Download};
use crate::address;
use crate::state::{Change, Notice, State};
use crate::widgets::button;
use domino_protocol::{Export, RouteFile};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn messages(state: &State, dispatch: &Dispatch) -> Html {
    let close = || button("Close", true, dispatch, || Change::Dismiss.into());
    let failure = state.failure.as_ref().map(|(failure, _)| {
        let choices = failure.choices.iter().flat_map(|(index, hints)| hints.iter().map(|hint| (*index, hint.clone())));
        html! {
            <div class="message error" role="alert">
                <p>{ &failure.message }{ failure.choices.as_ref().map(|(_, hints)| if hints.len() > 1 { ". Which is meant?" } else { ". Or:" }) }</p>
                { for choices.map(|(index, hint)| button(&hint.to_string(), true, dispatch, move || Action::Clarify(index, hint.clone()))) }
                { close() }
            </div>
        }
    });
    let notice = state.notice.as_ref().map(|own| notice(own, state, dispatch));
    html! {
        <>
            {failure}
            <div role="status">
                if notice.is_some() || !state.warnings.is_empty() {
                    <div class="message">{ for state.warnings.iter().map(|warning| html! { <p><b>{"Warning. "}</b>{warning}</p> }) }{notice}{ close() }</div>
                }
            </div>
        </>
    }
}

fn notice(notice: &Notice, state: &State, dispatch: &Dispatch) -> Html {
    let to_copy = |name: &'static str, value: String| {
        let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
        html! { <label class="copy">{name}<input readonly=true {value} {onfocus} /></label> }
    };
    match notice {
        Notice::Text(text) => html! { <p>{text}</p> },
        Notice::Link { address, contents, copied } => {
            let place = if *copied {
                "The link is on the clipboard and in the address bar."
            } else {
                "Copy the link from here."
            };
            html! {
                <>
                    <p>{ format!("{place} {contents}") }</p>
                    { to_copy("Link", address.clone()) }
                    { to_copy("Code to embed", address::embed_code(address)) }
                </>
            }
        }
        Notice::TooLong { reason, is_route } => {
            let file = if *is_route {
                Download::Route(RouteFile::Whole { claims_optimal: state.shows_optimum() })
            } else {
                Download::FromEngine(Export::ShareFile)
            };
            html! {
                <>
                    <p>{ format!("Too long for a link: {reason}. Send a file instead; dropping it on this page opens the same view.") }</p>
                    { button("Save as a file", true, dispatch, move || Action::Download(file)) }
                </>
            }
        }
    }
}
