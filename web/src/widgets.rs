//! Small parts that the panels and the page's frame share.

use crate::action::{Action, Dispatch};
use std::rc::Rc;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// A property that is compared by identity, since comparing a large value costs as much as drawing it.
pub struct Same<T>(pub Rc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// `3 cuts`, or `1 cut`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

pub fn button(name: &str, enabled: bool, dispatch: &Dispatch, action: impl Fn() -> Action + 'static) -> Html {
    html! { <button type="button" disabled={!enabled} onclick={dispatch.reform(move |_| action())}>{name.to_owned()}</button> }
}

pub fn toggle(name: &str, pressed: bool, dispatch: &Dispatch, action: impl Fn() -> Action + 'static) -> Html {
    html! { <button type="button" aria-pressed={pressed.to_string()} onclick={dispatch.reform(move |_| action())}>{name.to_owned()}</button> }
}

/// The value of the field that changed. If it does not parse, the browser shows the complaint at the field.
pub fn checked<T>(event: &Event, parse: impl Fn(&str) -> Result<T, String>) -> Option<T> {
    let input: HtmlInputElement = event.target_dyn_into()?;
    let parsed = parse(input.value().trim());
    input.set_custom_validity(parsed.as_ref().err().map_or("", String::as_str));
    input.report_validity();
    parsed.ok()
}

#[derive(Properties, PartialEq)]
pub struct FieldProps {
    pub value: String,
    pub onchange: Callback<Event>,
    #[prop_or_default]
    pub label: Option<String>,
}

/// A text field that follows `value` only when that changes, so that drawing the page again does not undo typing.
#[component]
pub fn Field(FieldProps { value, onchange, label }: &FieldProps) -> Html {
    let input = use_node_ref();
    use_effect_with((input.clone(), value.clone()), |(input, value)| {
        if let Some(input) = input.cast::<HtmlInputElement>() {
            input.set_value(value);
        }
    });
    html! { <input type="text" ref={input} aria-label={label.clone()} {onchange} /> }
}
