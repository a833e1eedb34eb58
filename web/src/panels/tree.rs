//! The search tree, one subproblem of it, and branching by hand.

use super::route;
use super::tree_chart::{MOST_DRAWN, TreeChart, class};
use crate::action::{Action, Dispatch};
use crate::trip::{Trip, TripChange};
use crate::widgets::{Choice, Same, button, counted, nodes_field, note, paragraph, row, toggle};
use domino_model::{Fate, Toolbox};
use domino_protocol::{Standing, Subproblem};
use domino_scene::fraction;
use yew::prelude::*;

const TOOLBOXES: [(Toolbox, &str); 4] = [
    (Toolbox::Degrees, "none"),
    (Toolbox::Subtours, "subtours"),
    (Toolbox::Combs, "subtours and combs"),
    (Toolbox::Dominoes, "those and dominoes"),
];
const SUGGESTED_EDGES: usize = 3;

pub fn panel(trip: &Trip, dispatch: &Dispatch) -> Html {
    let introduction = "When cuts no longer raise the bound, the search splits the problem in two. A subproblem is closed \
        once its bound reaches the best tour. Press Solve to watch the tree grow, or grow it yourself.";
    let body = match &trip.standing {
        None => paragraph(introduction),
        Some(standing) => html! {
            <>
                <TreeChart fates={Same(standing.fates.clone())} chosen={trip.chosen} dispatch={dispatch.clone()} />
                { census(&standing.fates) }
                { moves(trip, standing, dispatch) }
                { trip.subproblem().map(|subproblem| details(trip, subproblem, dispatch)) }
                { route::status(trip) }
            </>
        },
    };
    html! { <>{body}{ by_hand(trip, dispatch) }</> }
}

fn census(fates: &[Fate]) -> Html {
    let entry = |(class_name, name): (&'static str, &str)| {
        let count = fates.iter().filter(|&&fate| class(fate) == class_name).count();
        (count > 0).then(|| html! { <li><span class={class_name} />{ format!("{count} {name}") }</li> })
    };
    let kinds = [("split", "split"), ("open", "open"), ("closed", "closed"), ("abandoned", "given up")];
    let drawn =
        if fates.len() > MOST_DRAWN { format!(", of which the first {MOST_DRAWN} are drawn") } else { String::new() };
    html! {
        <ul class="shares fates">
            <li>{ counted(fates.len(), "subproblem", "subproblems") + &drawn + ":" }</li>
            { for kinds.into_iter().filter_map(entry) }
        </ul>
    }
}

fn moves(trip: &Trip, standing: &Standing, dispatch: &Dispatch) -> Html {
    let (fates, now) = (&standing.fates, trip.chosen);
    let go = |name, index: Option<usize>| {
        button(name, index.is_some(), dispatch, move || TripChange::Choose(index.unwrap_or(0)).into())
    };
    let is_parent = |fate: &Fate| matches!(fate, Fate::Split(sides) if now.is_some_and(|now| sides.contains(&now)));
    let side = |which: usize| match fates.get(now?)? {
        Fate::Split(sides) => Some(sides[which]),
        _ => None,
    };
    let first = now.map_or(0, |now| now + 1);
    let next_open =
        (first..fates.len()).chain(0..first - usize::from(now.is_some())).find(|&index| fates[index] == Fate::Open);
    row([
        go("Root", Some(0)),
        go("Up", fates.iter().position(is_parent)),
        go("Left", side(0)),
        go("Right", side(1)),
        go("Next open", next_open),
    ])
}

fn details(trip: &Trip, subproblem: &Subproblem, dispatch: &Dispatch) -> Html {
    let title =
        if subproblem.index == 0 { "The whole problem".into() } else { format!("Subproblem {}", subproblem.index + 1) };
    let names = (1..).zip(&subproblem.cuts).map(|(number, step)| format!("{number}: {}", step.title));
    let options: Vec<String> = ["none".into()].into_iter().chain(names).collect();
    let onchange = dispatch.reform(|index: usize| TripChange::ChooseCut(index.checked_sub(1)).into());
    let cut = trip.chosen_cut.and_then(|index| subproblem.cuts.get(index));
    html! {
        <div aria-live="polite">
            <h2>{title}</h2>
            <ol class="decisions">{ for subproblem.decisions.iter().map(|text| html! { <li>{text}</li> }) }</ol>
            { paragraph(&subproblem.verdict) }
            { trip.can_branch().then(|| branching(trip, subproblem, dispatch)) }
            { note(&subproblem.census) }
            if options.len() > 1 {
                <Choice label="Draw a cut" {options} chosen={trip.chosen_cut.map_or(0, |index| index + 1)} {onchange} />
            }
            { cut.map(|step| paragraph(&step.text)) }
        </div>
    }
}

fn branching(trip: &Trip, subproblem: &Subproblem, dispatch: &Dispatch) -> Html {
    let (figure, picked) = (&subproblem.figure, &trip.picked);
    let mut edges: Vec<_> = figure.point.edges().iter().filter(|edge| (edge.x - 0.5).abs() < 0.499).collect();
    let mut suggestions = Vec::new();
    while suggestions.len() < SUGGESTED_EDGES
        && let Some(best) = (0..edges.len()).min_by_key(|&index| (1e4 * (edges[index].x - 0.5).abs()) as u32)
    {
        let edge = edges.swap_remove(best);
        let ends = vec![edge.u, edge.v];
        let name = format!("{}–{} at {}", figure.label(edge.u), figure.label(edge.v), fraction(edge.x));
        suggestions.push(toggle(&name, *picked == ends, dispatch, move || TripChange::Picked(ends.clone()).into()));
    }
    let field =
        nodes_field("Cities to branch on", figure, picked, dispatch, |cities| TripChange::Picked(cities).into());
    let name = if picked.len() > 2 { "Branch on this set" } else { "Branch on this edge" };
    html! {
        <>
            { paragraph("To split it, click the two ends of an edge, or a larger set of cities.") }
            { row(suggestions) }
            <div class="row set">{field}{ button(name, picked.len() >= 2, dispatch, || Action::Branch) }</div>
        </>
    }
}

fn by_hand(trip: &Trip, dispatch: &Dispatch) -> Html {
    if !trip.allows_work_by_hand() {
        return note("Branching by hand needs a round trip with the same distances both ways.");
    }
    let options: Vec<String> = TOOLBOXES.iter().map(|(_, name)| (*name).into()).collect();
    let chosen = TOOLBOXES.iter().position(|(toolbox, _)| *toolbox == trip.kept.toolbox).unwrap_or(0);
    let onchange = dispatch.reform(|index: usize| TripChange::Toolbox(TOOLBOXES[index].0).into());
    let name = if trip.standing.is_some() { "Start again by hand" } else { "Start by hand" };
    html! {
        <>
            <h2>{"By hand"}</h2>
            { note("Each subproblem gets only the cuts that you allow. With fewer cuts it takes more branches.") }
            { row([html! { <Choice label="Cuts allowed" {options} {chosen} {onchange} /> }, button(name, true, dispatch, || Action::StartByHand)]) }
        </>
    }
}
