//! Small parts that the panels and the page's frame share.

use crate::action::{Action, Dispatch, maybe};
use domino_scene::Figure;
use std::rc::Rc;
use wasm_bindgen::JsValue;
use web_sys::{HtmlInputElement, HtmlSelectElement};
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

pub fn paragraph(text: &str) -> Html {
    html! { <p>{text.to_owned()}</p> }
}

pub fn note(text: &str) -> Html {
    html! { <p class="soft note">{text.to_owned()}</p> }
}

pub fn row(parts: impl Into<Vec<Html>>) -> Html {
    html! { <div class="row">{ for parts.into() }</div> }
}

pub fn button(name: &str, enabled: bool, dispatch: &Dispatch, action: impl Fn() -> Action + 'static) -> Html {
    any_button(name, enabled, None, on_event(dispatch, Box::new(action)))
}

pub fn toggle(name: &str, pressed: bool, dispatch: &Dispatch, action: impl Fn() -> Action + 'static) -> Html {
    any_button(name, true, Some(pressed), on_event(dispatch, Box::new(action)))
}

pub fn check(name: &'static str, checked: bool, dispatch: &Dispatch, action: impl Fn() -> Action + 'static) -> Html {
    checkbox(name, checked, on_event(dispatch, Box::new(action)))
}

// These three are not generic in the action, so that the download holds one copy of each.
fn on_event<E: 'static>(dispatch: &Dispatch, action: Box<dyn Fn() -> Action>) -> Callback<E> {
    dispatch.reform(move |_| action())
}

fn any_button(name: &str, enabled: bool, pressed: Option<bool>, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" disabled={!enabled} aria-pressed={pressed.map(|pressed| pressed.to_string())} {onclick}>{name.to_owned()}</button> }
}

fn checkbox(name: &'static str, checked: bool, onchange: Callback<Event>) -> Html {
    html! { <label class="check"><input type="checkbox" {checked} {onchange} />{name}</label> }
}

/// The browser reads it, since Rust's own parser would add 12 KB to the download.
pub fn decimal(text: &str) -> Option<f64> {
    (!text.is_empty()).then(|| JsValue::from(text.replace(',', ".")).unchecked_into_f64())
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

#[derive(Properties, PartialEq)]
pub struct ChoiceProps {
    pub label: &'static str,
    pub options: Vec<String>,
    pub chosen: usize,
    pub onchange: Callback<usize>,
}

/// A list to choose from. The browser ignores `selected` attributes once the user has chosen, so the index is set.
#[component]
pub fn Choice(ChoiceProps { label, options, chosen, onchange }: &ChoiceProps) -> Html {
    let select = use_node_ref();
    let (own, chosen) = (select.clone(), *chosen);
    use_effect(move || {
        if let Some(select) = own.cast::<HtmlSelectElement>() {
            select.set_selected_index(chosen as i32);
        }
    });
    let index = |event: Event| event.target_unchecked_into::<HtmlSelectElement>().selected_index().max(0) as usize;
    html! {
        <label class="choice">
            {*label}
            <select ref={select} aria-label={*label} onchange={onchange.reform(index)}>{ for options.iter().map(|name| html! { <option>{name}</option> }) }</select>
        </label>
    }
}

/// A field for some of a figure's nodes, by name or number.
pub fn nodes_field(
    label: &str,
    figure: &Rc<Figure>,
    nodes: &[usize],
    dispatch: &Dispatch,
    action: impl Fn(Vec<usize>) -> Action + 'static,
) -> Html {
    let own = figure.clone();
    let onchange = maybe(dispatch, move |event| {
        let mut nodes = checked(&event, |text| own.parse_nodes(text))?;
        let mut is_seen = vec![false; own.places.len()];
        nodes.retain(|&node| !std::mem::replace(&mut is_seen[node], true));
        Some(action(nodes))
    });
    html! { <Field value={figure.spell_nodes(nodes)} label={label.to_owned()} {onchange} /> }
}

/// How far a bound has come towards a tour's length, from 0 to 1.
pub fn gauge(share: f64) -> Html {
    html! { <progress class="gauge" aria-label="How much of the gap is closed" value={format!("{:.3}", share.clamp(0.0, 1.0))} /> }
}
