//! Errors, warnings and notices above the drawing.

use crate::action::{Command, Dispatch, Download};
use crate::address;
use crate::state::{Notice, State};
use crate::widgets::{button, paragraph};
use domino_formats::{Hint, Question};
use domino_protocol::{Export, PlaceEdit};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn messages(state: &State, dispatch: &Dispatch) -> Html {
    let close = || button("Close", true, dispatch, Command::Dismiss);
    let pasted = state.pasted.as_ref().filter(|_| state.progress.is_none());
    let add =
        || pasted.map(|pasted| button(&format!("Add to “{}”", pasted.list_name), true, dispatch, Command::AddPasted));
    let failure = state.failure.as_ref().map(|(failure, _)| {
        let choices = failure.choices.iter().flat_map(|(index, hints)| hints.iter().map(|hint| (*index, hint)));
        html! {
            <div class="message error" role="alert">
                <p>{ &failure.message }{ failure.choices.as_ref().map(|(_, hints)| if hints.len() > 1 { ". Which is meant?" } else { ". Or:" }) }</p>
                { for choices.map(|(index, hint)| button(&hint.to_string(), true, dispatch, Command::Clarify(index, hint.clone()))) }
                { add() }
                { close() }
            </div>
        }
    });
    let mut parts: Vec<Html> = state.warnings.iter().map(|text| warning(text, state, dispatch)).collect();
    parts.extend(state.notice.as_ref().map(|own| notice(own, dispatch)));
    if let Some(add) = add().filter(|_| failure.is_none()) {
        parts.extend([paragraph("What you pasted is a new list. The one before is in Your work."), add]);
    }
    html! {
        <>
            if let Some(failure) = failure { {failure} }
            <div role="status">if !parts.is_empty() { <div class="message">{ for parts }{ close() }</div> }</div>
        </>
    }
}

/// A warning about how a file was read comes with the other ways to read it.
fn warning(text: &str, state: &State, dispatch: &Dispatch) -> Html {
    let questions = state.places().map_or(&[][..], |places| &places.questions);
    let question = questions.iter().find(|question| question.doubt.as_ref().is_some_and(|doubt| text.ends_with(doubt)));
    let reread = |(name, hints): &(String, Vec<Hint>)| {
        button(name, true, dispatch, Command::EditPlaces(PlaceEdit::Reread(hints.clone())))
    };
    html! {
        <>
            <p><b>{"Warning. "}</b>{text}{ question.map(|_| ". Or read it as:") }</p>
            { for question.into_iter().flat_map(Question::rivals).map(reread) }
        </>
    }
}

fn notice(notice: &Notice, dispatch: &Dispatch) -> Html {
    let to_copy = |name: &'static str, value: String| {
        let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
        html! { <label class="copy">{name}<input readonly=true {value} {onfocus} /></label> }
    };
    let parts = match notice {
        Notice::Text(text) => vec![paragraph(text)],
        Notice::Link { address, contents, copied } => {
            let place = if *copied {
                "The link is on the clipboard and in the address bar."
            } else {
                "Copy the link from here."
            };
            let fields = [to_copy("Link", address.clone()), to_copy("Code to embed", address::embed_code(address))];
            [paragraph(&format!("{place} {contents}"))].into_iter().chain(fields).collect()
        }
        Notice::TooLong(reason) => vec![
            paragraph(&format!(
                "Too long for a link: {reason}. Send a file instead; dropping it on this page opens the same view."
            )),
            button("Save as a file", true, dispatch, Command::Download(Download::FromEngine(Export::Whole))),
        ],
    };
    parts.into_iter().collect()
}
