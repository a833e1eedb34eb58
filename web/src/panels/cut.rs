//! The selected cut, explained.

use super::inequality;
use crate::action::{Action, Dispatch, maybe};
use crate::staging::Staging;
use crate::state::State;
use crate::widgets::{Field, check, checked, decimal};
use domino_protocol::Document;
use domino_scene::explanation;
use domino_separator::{Cut, Kind, Options};
use yew::prelude::*;

pub fn panel(state: &State, document: &Document, staging: &Staging, dispatch: &Dispatch) -> Html {
    let body = match state.selected() {
        Some(found) => html! {
            <>
                if state.notes.is_empty() {
                    <p>
                    {"This "}<dfn title="The solution x* of a linear programme: a value between 0 and 1 for each edge.">{"point"}</dfn>
                    {" tries to be a tour, but it breaks a rule that every real tour obeys. Such a rule is a "}<b>{"cut"}</b>
                    {": adding it removes the point, and brings the bound closer to the shortest tour."}
                </p>
                }
                <p>{ explanation(found) }</p>
                { inequality::table(staging, state.lit, true, dispatch) }
                <details>
                    <summary>{"Why every tour obeys it"}</summary>
                    <p>{ if found.kind == Kind::Subtour { SUBTOUR_PROOF } else { PROOF } }</p>
                </details>
                <details><summary>{"The nodes in each set"}</summary>{ sets(&found.cut, document) }</details>
            </>
        },
        None if document.subject.point.is_tour() => {
            html! { <p>{"This point is already a tour, so no valid inequality cuts it off."}</p> }
        }
        None if document.separation.cuts.is_empty() => html! {
            <p>{"This point is not a tour, yet no violated subtour or domino-parity inequality was found. Going further takes other cuts, or branching."}</p>
        },
        None => html! { <p>{"Choose a cut from the list."}</p> },
    };
    html! {
        <>
            { title(state, document) }
            {body}
            <details><summary>{"Settings"}</summary>{ settings(&document.options, dispatch) }</details>
        </>
    }
}

pub fn title(state: &State, document: &Document) -> Html {
    let point = &document.subject.point;
    super::heading(state, &document.subject.name, format!("{} nodes, {} edges", point.nodes(), point.edges().len()))
}

const SUBTOUR_PROOF: &str =
    "A tour visits the nodes inside the set and those outside, so it leaves the set and comes back at least once.";
const PROOF: &str = "A domino splits the nodes into A, B and the rest, and a tour needs at least 3 edges to pass through three parts. So p dominoes \
    give at least 3p. F is chosen so that, with the edges between halves, it counts each edge as often as the handle's border does, apart from \
    even numbers. A tour crosses every border an even number of times, so its whole left side is even. But 3p is odd, so the left side is at \
    least 3p + 1.";

fn sets(cut: &Cut, document: &Document) -> Html {
    const MOST_SHOWN: usize = 200;
    let line = |name: String, set: &[usize]| {
        let numbers: Vec<String> = set.iter().take(MOST_SHOWN).map(|&node| document.figure.label(node)).collect();
        let more = (set.len() > MOST_SHOWN).then(|| format!(" and {} more", set.len() - MOST_SHOWN));
        html! { <p><b>{name}{": "}</b>{numbers.join(", ")}{more}</p> }
    };
    let halves = (1..)
        .zip(&cut.dominoes)
        .flat_map(|(j, domino)| [line(format!("A{j}"), &domino.a), line(format!("B{j}"), &domino.b)]);
    html! { <>{ line(if cut.dominoes.is_empty() { "S" } else { "H" }.into(), &cut.handle) }{ for halves }</> }
}

fn settings(options: &Options, dispatch: &Dispatch) -> Html {
    let field = |name: &'static str, value: String, wanted: &'static str, set: fn(&mut Options, &str) -> Option<()>| {
        let options = options.clone();
        let parse = move |text: &str| {
            let mut changed = options.clone();
            set(&mut changed, text).map(|()| Action::Separate(changed)).ok_or(format!("Enter {wanted}."))
        };
        html! { <label>{name}<Field {value} onchange={maybe(dispatch, move |event| checked(&event, &parse))} /></label> }
    };
    let mut other = options.clone();
    other.shrink ^= true;
    html! {
        <div class="fields">
            { field("Most cuts", options.max_cuts.to_string(), "a whole number from 1 to 5000", |options, text| {
                text.parse().ok().filter(|count| (1..=5000).contains(count)).map(|count| options.max_cuts = count)
            }) }
            { field("Least violation", options.min_violation.to_string(), "a number from 0 to 2", |options, text| {
                decimal(text).filter(|least| (0.0..=2.0).contains(least)).map(|least| options.min_violation = least)
            }) }
            { field("Seed", options.seed.to_string(), "a whole number", |options, text| text.parse().ok().map(|seed| options.seed = seed)) }
            { check("Shrink first", options.shrink, dispatch, move || Action::Separate(other.clone())) }
        </div>
    }
}
