//! Building one's own cut.

use super::inequality;
use crate::action::{Action, Dispatch};
use crate::draft::{Edit, Target};
use crate::staging::Staging;
use crate::state::{Change, State};
use crate::widgets::{button, nodes_field, toggle};
use domino_protocol::Document;
use domino_scene::fraction;
use domino_separator::Cut;
use yew::prelude::*;

pub fn panel(state: &State, document: &Document, staging: &Staging, dispatch: &Dispatch) -> Html {
    let draft = &state.draft;
    let edit =
        |name: &str, enabled, edit: Edit| button(name, enabled, dispatch, move || Change::Edit(edit.clone()).into());
    let set = |name: String, target: Target| {
        let fill = move |nodes| Change::Edit(Edit::Fill(target, nodes)).into();
        html! {
            <>
                { toggle(&name, draft.target == target, dispatch, move || Change::Edit(Edit::Aim(target)).into()) }
                { nodes_field(&format!("Nodes in {name}"), &document.figure, draft.set(target), dispatch, fill) }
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
            <p>{"Choose a set, then click nodes to put them in or take them out, or type them."}</p>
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
