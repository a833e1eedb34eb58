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

use crate::Same;
use crate::app::{Action, Dispatch};
use crate::staging::Staging;
use crate::state::{State, Tab};
use web_sys::HtmlInputElement;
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

pub fn button(name: &str, enabled: bool, dispatch: &Dispatch, action: impl Fn() -> Action + 'static) -> Html {
    html! { <button type="button" disabled={!enabled} onclick={dispatch.reform(move |_| action())}>{name.to_owned()}</button> }
}

pub fn toggle(name: &str, pressed: bool, dispatch: &Dispatch, action: impl Fn() -> Action + 'static) -> Html {
    html! { <button type="button" aria-pressed={pressed.to_string()} onclick={dispatch.reform(move |_| action())}>{name.to_owned()}</button> }
}

/// The value of the field that changed. If it does not parse, the browser shows the complaint at the field.
fn checked<T>(event: &Event, parse: impl Fn(&str) -> Result<T, String>) -> Option<T> {
    let input: HtmlInputElement = event.target_dyn_into()?;
    let parsed = parse(input.value().trim());
    input.set_custom_validity(parsed.as_ref().err().map_or("", String::as_str));
    input.report_validity();
    parsed.ok()
}

#[derive(Properties, PartialEq)]
struct FieldProps {
    value: String,
    onchange: Callback<Event>,
    #[prop_or_default]
    label: Option<String>,
}

/// A text field that follows `value` only when that changes, so that drawing the page again does not undo typing.
#[component]
fn Field(FieldProps { value, onchange, label }: &FieldProps) -> Html {
    let input = use_node_ref();
    use_effect_with((input.clone(), value.clone()), |(input, value)| {
        input.cast::<HtmlInputElement>().iter().for_each(|input| input.set_value(value))
    });
    html! { <input type="text" ref={input} aria-label={label.clone()} {onchange} /> }
}
