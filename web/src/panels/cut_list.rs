//! The cuts of the point on show that pass the filter.

use crate::action::{Dispatch, maybe};
use crate::viewpoint::Look;
use crate::widgets::{Same, button, on};
use domino_protocol::Document;
use domino_scene::counted;
use domino_separator::Options;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub document: Same<Document>,
    pub listed: Vec<usize>,
    pub selected: Option<usize>,
    pub is_filtered: bool,
    pub hidden: bool,
    pub dispatch: Dispatch,
}

/// What the search has shown, and the settings that it had unless they are the usual ones.
fn exactness(Document { separation, options, .. }: &Document) -> String {
    let Options { max_cuts, min_violation, shrink, seed, .. } = *options;
    let mut text = match separation.inexact {
        Some(reason) => format!("Not exact: {reason}."),
        None if separation.cuts.is_empty() => {
            format!("Exact: no domino-parity cut is violated by {} or more.", min_violation.max(1e-6))
        }
        None => "Exact: no domino-parity cut beats number 1.".into(),
    };
    if *options != Options::default() {
        let (most, shrinking) = (counted(max_cuts, "cut", "cuts"), if shrink { "" } else { ", no shrinking" });
        text += &format!(" Settings: at most {most}, least violation {min_violation}, seed {seed}{shrinking}.");
    }
    text
}

#[component]
pub fn CutList(Props { document: Same(document), listed, selected, is_filtered, hidden, dispatch }: &Props) -> Html {
    let heading = match counted(document.separation.cuts.len(), "cut", "cuts") {
        all if *is_filtered => format!("{} of {all}", listed.len()),
        all => all,
    };

    // The list is one stop for the Tab key; the arrow keys move within it.
    let position = listed.iter().position(|&index| Some(index) == *selected);
    let indices = listed.clone();
    let onkeydown = maybe(dispatch, move |event: KeyboardEvent| {
        let next = match event.key().as_str() {
            "ArrowDown" => position.map_or(0, |position| position + 1),
            "ArrowUp" => position?.checked_sub(1)?,
            "Home" => 0,
            "End" => indices.len().checked_sub(1)?,
            _ => return None,
        };
        event.prevent_default();
        Some(Look::Select(*indices.get(next)?).into())
    });
    let list = use_node_ref();
    use_effect_with((list.clone(), position), |(list, position)| scroll_to(list, position.unwrap_or(0)).unwrap_or(()));
    let row = |&index: &usize| {
        let found = &document.separation.cuts[index];
        let size = match found.cut.dominoes.len() {
            0 => counted(found.cut.size(), "node", "nodes"),
            count => counted(count, "domino", "dominoes"),
        };
        html! {
            <li id={format!("cut-{index}")} role="option" aria-selected={(Some(index) == *selected).to_string()}
                data-violation={found.violation.to_string()} onclick={on(dispatch, Some(Look::Select(index).into()))}>
                <span>{document.numbers[index]}</span><span>{found.kind.name()}</span><span>{size}</span><span>{format!("{:.3}", found.violation)}</span>
            </li>
        }
    };
    html! {
        <section class="cuts" aria-label="Cuts" hidden={*hidden}>
            <div class="row">
                <h2>{heading}</h2>
                if *is_filtered { { button("Clear filter", true, dispatch, Look::Filter(Default::default())) } }
                if !listed.is_empty() { <span class="soft last">{"violation"}</span> }
            </div>
            <p class="soft">{exactness(document)}</p>
            if !listed.is_empty() {
                <ul ref={list} role="listbox" tabindex="0" aria-label="Cuts, most violated first" {onkeydown}
                    aria-activedescendant={position.and(*selected).map(|index| format!("cut-{index}"))}>
                    { for listed.iter().map(row) }
                </ul>
            }
        </section>
    }
}

/// Scrolls the list alone; `scrollIntoView` would move the whole page on a phone.
fn scroll_to(list: &NodeRef, position: usize) -> Option<()> {
    let list = list.cast::<web_sys::Element>()?;
    let height = list.first_element_child()?.get_bounding_client_rect().height();
    let top = (height * position as f64) as i32;
    list.set_scroll_top(list.scroll_top().max(top + height as i32 - list.client_height()).min(top));
    Some(())
}
