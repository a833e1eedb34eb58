//! Events from outside the page's own elements.

use crate::action::{Action, Dispatch};
use crate::platform;
use crate::state::Change;
use domino_protocol::Source;
use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use yew::TargetCast;

/// Pasting anywhere, links that change without a reload, and the system's colour scheme.
pub fn listeners(dispatch: &Dispatch) -> Vec<EventListener> {
    let (on_link, on_paste, on_scheme) = (dispatch.clone(), dispatch.clone(), dispatch.clone());
    let paste = move |event: &web_sys::Event| {
        let is_typing = event
            .target_dyn_into::<web_sys::Element>()
            .is_some_and(|target| matches!(target.tag_name().as_str(), "INPUT" | "TEXTAREA"));
        let data = event.dyn_ref::<web_sys::ClipboardEvent>().and_then(|event| event.clipboard_data());
        let (Some(data), false) = (data, is_typing) else { return };
        // A spreadsheet puts a picture of its cells beside their text.
        match (data.get_data("text/plain").unwrap_or_default(), platform::files(data.files())) {
            (text, files) if !files.is_empty() && !text.contains('\t') => on_paste.emit(Action::Files(files)),
            (text, _) if !text.is_empty() => on_paste.emit(Action::Open(Ok(vec![Source::new("pasted text", text)]))),
            _ => {}
        }
    };
    let window = platform::window();
    let scheme = platform::dark_scheme().map(|query| {
        EventListener::new(&query.clone(), "change", move |_| on_scheme.emit(Change::Dark(query.matches()).into()))
    });
    [
        EventListener::new(&window, "hashchange", move |_| on_link.emit(Action::LinkChanged)),
        EventListener::new(&window, "paste", paste),
    ]
    .into_iter()
    .chain(scheme)
    .collect()
}
