//! Events from outside the page's own elements.

use crate::action::{Action, Command, Dispatch};
use crate::platform;
use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element, Event, EventTarget, HtmlInputElement, KeyboardEvent};
use yew::TargetCast;

/// An embedded figure takes no text, and has nothing to undo.
pub fn listeners(dispatch: &Dispatch, is_embedded: bool) -> Vec<EventListener> {
    let listen = |target: &EventTarget, name: &'static str, action: fn(&Event) -> Option<Action>| {
        let dispatch = dispatch.clone();
        EventListener::new_with_options(target, name, EventListenerOptions::enable_prevent_default(), move |event| {
            if let Some(action) = action(event) {
                dispatch.emit(action);
            }
        })
    };
    let window = platform::window();
    let mut listeners = vec![listen(&window, "popstate", |_| Some(Action::Navigated))];
    listeners.extend(platform::dark_scheme().map(|query| listen(&query, "change", |_| Some(Action::SchemeChanged))));
    if !is_embedded {
        listeners.push(listen(&window, "focus", |_| Some(Action::WindowFocused)));
        listeners.push(listen(&window, "paste", paste));
        listeners.push(listen(&window, "keydown", undo_or_redo));
        listeners.push(listen(&window, "keydown", close_drawer));
    }
    listeners
}

fn field_of(event: &Event) -> Option<Element> {
    event
        .target_dyn_into::<Element>()
        .filter(|target| target.matches("input[type=text], input[readonly], textarea") == Ok(true))
}

fn paste(event: &Event) -> Option<Action> {
    let data = event.dyn_ref::<ClipboardEvent>()?.clipboard_data().filter(|_| field_of(event).is_none())?;
    // A spreadsheet puts a picture of its cells beside their text.
    match (data.get_data("text/plain").unwrap_or_default(), platform::files(data.files())) {
        (text, files) if !files.is_empty() && !text.contains('\t') => Some(Action::Files(files)),
        (text, _) => (!text.is_empty()).then_some(Action::Paste(text)),
    }
}

fn close_drawer(event: &Event) -> Option<Action> {
    (event.dyn_ref::<KeyboardEvent>()?.key() == "Escape").then(|| Command::Drawer(None).into())
}

fn undo_or_redo(event: &Event) -> Option<Action> {
    let key = event.dyn_ref::<KeyboardEvent>().filter(|key| (key.ctrl_key() || key.meta_key()) && !key.alt_key())?;
    // What is being typed is the field's to undo, until it has been entered.
    let is_entered = |field: Element| {
        field.get_attribute("data-entered") == Some(field.unchecked_into::<HtmlInputElement>().value())
    };
    let command = match key.key().as_str() {
        _ if field_of(event).is_some_and(|field| !is_entered(field)) => return None,
        "z" | "Z" if !key.shift_key() => Command::Undo,
        "z" | "Z" | "y" | "Y" => Command::Redo,
        _ => return None,
    };
    event.prevent_default();
    Some(command.into())
}
