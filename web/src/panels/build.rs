//! Building one's own cut.

use super::inequality;
use crate::action::{Command, Dispatch, Edit};
use crate::own_cut::{self, CutEdit, Target};
use crate::staging::Staging;
use crate::state::State;
use crate::viewpoint::Look;
use crate::widgets::{button, nodes_field, sign, toggle};
use domino_protocol::Document;
use domino_scene::fraction;
use domino_separator::Cut;
use yew::prelude::*;

pub fn panel(state: &State, document: &Document, staging: &Staging, dispatch: &Dispatch) -> Html {
    let cut = &staging.cut;
    let edit = |name: &str, enabled, edit: CutEdit| button(name, enabled, dispatch, Edit::OwnCut(edit));
    let set = |name: String, target: Target| {
        let fill = Box::new(move |nodes| Edit::OwnCut(CutEdit::Fill(target, nodes)).into());
        html! {
            <>
                { toggle(&name, state.view.target == target, dispatch, Look::Aim(target)) }
                { nodes_field(&format!("Nodes in {name}"), &document.figure, own_cut::set(cut, target), dispatch, fill) }
            </>
        }
    };
    let domino = |index: usize| {
        html! {
            <div key={index} class={classes!("row", "set", format!("hue{}", index % 7))}>
                { set(format!("A{}", index + 1), 2 * index + 1) }{ set(format!("B{}", index + 1), 2 * index + 2) }
                { sign("×", &format!("Remove domino {}", index + 1), true, dispatch, Edit::OwnCut(CutEdit::RemoveDomino(index))) }
            </div>
        }
    };
    let fault = own_cut::fault(cut, document.figure.places.len());
    let selected = state.selected().map(|index| document.separation.cuts[index].cut.clone());
    let comparison = match document.separation.cuts.first().map(|best| (best.violation, inequality::violation(staging)))
    {
        None => "The list has no cut to compare it with.".into(),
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
            <div>{ for (0..cut.dominoes.len()).map(domino) }</div>
            <div class="row">
                { edit("Add a domino", true, CutEdit::AddDomino) }
                { button("Tighten", fault.is_none(), dispatch, Command::Tighten) }
                { edit("Clear", *cut != Cut::default(), CutEdit::Replace(Cut::default())) }
                if let Some(selected) = selected { { edit("Copy the selected cut", true, CutEdit::Replace(selected)) } }
            </div>
            <div aria-live="polite">
                if let Some(fault) = &fault { <p class="fault"><b>{"Not yet a valid inequality. "}</b>{fault}</p> }
                <p>{comparison}</p>
            </div>
            if cut.size() > 0 { { inequality::table(staging, state.lit, fault.is_none(), dispatch) } }
        </>
    }
}
