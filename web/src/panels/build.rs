//! Building one's own cut.

use super::inequality;
use crate::action::{Action, Dispatch, maybe};
use crate::draft::{Edit, Target};
use crate::staging::Staging;
use crate::state::{Change, State};
use crate::widgets::{Field, button, checked, toggle};
use domino_protocol::Document;
use domino_scene::fraction;
use domino_separator::Cut;
use std::rc::Rc;
use yew::prelude::*;

pub fn panel(state: &State, document: &Rc<Document>, staging: &Staging, dispatch: &Dispatch) -> Html {
    let draft = &state.draft;
    let edit =
        |name: &str, enabled, edit: Edit| button(name, enabled, dispatch, move || Change::Edit(edit.clone()).into());
    let set = |name: String, target: Target| {
        let numbers: Vec<String> = draft.set(target).iter().map(|&node| document.figure.label(node)).collect();
        let own = document.clone();
        let onchange = maybe(dispatch, move |event| {
            Some(Change::Edit(Edit::Fill(target, checked(&event, |text| nodes(text, &own))?)).into())
        });
        html! {
            <>
                { toggle(&name, draft.target == target, dispatch, move || Change::Edit(Edit::Aim(target)).into()) }
                <Field value={numbers.join(" ")} label={format!("Nodes in {name}")} {onchange} />
            </>
        }
    };
    let domino = |index: usize| {
        html! {
            <div class={classes!("row", "set", format!("hue{}", index % 7))}>
                { set(format!("A{}", index + 1), 2 * index + 1) }{ set(format!("B{}", index + 1), 2 * index + 2) }
                <button aria-label={format!("Remove domino {}", index + 1)} onclick={dispatch.reform(move |_| Change::Edit(Edit::RemoveDomino(index)).into())}>{"×"}</button>
            </div>
        }
    };
    let fault = draft.fault(document.subject.point.nodes());
    let comparison = match document.separation.cuts.first().map(|best| (best.violation, inequality::violation(staging)))
    {
        None => "The separator found no violated cut here.".into(),
        Some((best, own)) if fault.is_none() && own > best + 1e-5 => {
            format!("Yours beats the best cut in the list, at {}.", fraction(best))
        }
        Some((best, own)) if fault.is_none() && own > best - 1e-5 => {
            "Yours is as violated as the best cut in the list.".into()
        }
        Some((best, _)) => format!("The best cut in the list is violated by {}.", fraction(best)),
    };
    html! {
        <>
            <p>{"Choose a set, then click nodes to put them in or take them out, or type their numbers."}</p>
            <div class="row set">{ set("Handle".into(), 0) }</div>
            { for (0..draft.cut.dominoes.len()).map(domino) }
            <div class="row">
                { edit("Add a domino", true, Edit::AddDomino) }
                { button("Tighten", fault.is_none(), dispatch, || Action::Tighten) }
                { edit("Undo", draft.can_undo(), Edit::Undo) }
                { edit("Redo", draft.can_redo(), Edit::Redo) }
                { edit("Clear", draft.cut != Cut::default(), Edit::Replace(Cut::default())) }
                { state.selected().map(|found| edit("Copy the selected cut", true, Edit::Replace(found.cut.clone()))) }
            </div>
            <div aria-live="polite">
                if let Some(fault) = &fault { <p class="fault"><b>{"Not yet a valid inequality. "}</b>{fault}</p> }
                <p>{comparison}</p>
            </div>
            if draft.cut.size() > 0 { { inequality::table(staging, state.lit, fault.is_none(), dispatch) } }
        </>
    }
}

fn nodes(text: &str, document: &Document) -> Result<Vec<usize>, String> {
    let numbers = (0..document.subject.point.nodes()).map(|node| document.subject.numbering.of(node));
    let mut numbered: Vec<(usize, usize)> = numbers.zip(0..).collect();
    numbered.sort_unstable();
    let node = |word: &str| {
        let found =
            word.parse().ok().and_then(|number: usize| numbered.binary_search_by_key(&number, |pair| pair.0).ok());
        found.map(|index| numbered[index].1).ok_or(format!("There is no node {word}."))
    };
    text.split([' ', ',', ';']).filter(|word| !word.is_empty()).map(node).collect()
}
