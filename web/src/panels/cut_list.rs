use crate::action::{Dispatch, maybe};
use crate::facets::Filter;
use crate::state::Change;
use crate::widgets::{Same, button, counted};
use domino_protocol::Document;
use domino_separator::ScoredCut;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub document: Same<Document>,
    pub selected: Option<usize>,
    pub filter: Filter,
    pub hidden: bool,
    pub dispatch: Dispatch,
}

#[component]
pub fn CutList(Props { document: Same(document), selected, filter, hidden, dispatch }: &Props) -> Html {
    let separation = &document.separation;
    let listed: Vec<(usize, &ScoredCut)> =
        separation.cuts.iter().enumerate().filter(|(_, found)| filter.admits(found, &document.figure)).collect();
    let is_filtered = *filter != Filter::default();
    let heading = match counted(separation.cuts.len(), "cut", "cuts") {
        all if is_filtered => format!("{} of {all}", listed.len()),
        all => all,
    };
    let exactness = match separation.inexact {
        Some(reason) => format!("Not exact: {reason}."),
        None if separation.cuts.is_empty() => "Exact: the point violates no domino-parity inequality.".into(),
        None => "Exact: no domino-parity cut beats the first.".into(),
    };

    // The list is one stop for the Tab key; the arrow keys move within it.
    let position = listed.iter().position(|(index, _)| Some(*index) == *selected);
    let indices: Vec<usize> = listed.iter().map(|(index, _)| *index).collect();
    let onkeydown = maybe(dispatch, move |event: KeyboardEvent| {
        let next = match event.key().as_str() {
            "ArrowDown" => position.map_or(0, |position| position + 1),
            "ArrowUp" => position?.checked_sub(1)?,
            "Home" => 0,
            "End" => indices.len().checked_sub(1)?,
            _ => return None,
        };
        event.prevent_default();
        Some(Change::Select(*indices.get(next)?).into())
    });
    let list = use_node_ref();
    use_effect_with((list.clone(), position), |(list, position)| scroll_to(list, position.unwrap_or(0)).unwrap_or(()));
    let row = |&(index, found): &(usize, &ScoredCut)| {
        let size = match found.cut.dominoes.len() {
            0 => counted(found.cut.size(), "node", "nodes"),
            count => counted(count, "domino", "dominoes"),
        };
        html! {
            <li id={format!("cut-{index}")} role="option" aria-selected={(Some(index) == *selected).to_string()}
                data-violation={found.violation.to_string()} onclick={dispatch.reform(move |_| Change::Select(index).into())}>
                <span>{index + 1}</span><span>{found.kind.name()}</span><span>{size}</span><span>{format!("{:.3}", found.violation)}</span>
            </li>
        }
    };
    html! {
        <section class="cuts" aria-label="Cuts" hidden={*hidden}>
            <div class="row">
                <h2>{heading}</h2>
                if is_filtered { { button("Clear filter", true, dispatch, || Change::Filter(Filter::default()).into()) } }
                if !listed.is_empty() { <span class="soft last">{"violation"}</span> }
            </div>
            <p class="soft">{exactness}</p>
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
