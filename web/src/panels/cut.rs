//! The selected cut, explained.

use super::inequality;
use crate::action::{Command, Dispatch};
use crate::staging::Staging;
use crate::state::State;
use crate::widgets::{button, check, decimal, field, paragraph};
use domino_protocol::Document;
use domino_scene::{counted, explanation};
use domino_separator::{Cut, Inexact, Kind, Options};
use yew::prelude::*;

pub fn panel(state: &State, document: &Document, staging: &Staging, dispatch: &Dispatch) -> Html {
    let body = match state.selected().map(|index| &document.separation.cuts[index]) {
        Some(found) => html! {
            <>
                if state.edition().notes.is_empty() && found.violation > 0.0 {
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
        None if document.figure.point.is_tour() => {
            paragraph("This point is already a tour, so no valid inequality cuts it off.")
        }
        None if !document.separation.cuts.is_empty() => paragraph("No cut passes the filter."),
        None if document.separation.inexact == Some(Inexact::NotSearched) => {
            paragraph("This point came without cuts, and none has been looked for.")
        }
        None => paragraph(&format!(
            "This point is not a tour, yet no subtour or domino-parity inequality was found that is violated by {} or more.",
            document.options.min_violation
        )),
    };
    let is_from_elsewhere =
        document.separation.inexact == Some(Inexact::NotSearched) && state.earlier_round().is_none();
    html! {
        <>
            { title(state, document) }
            <div>{body}</div>
            if is_from_elsewhere { { button("Look for cuts", true, dispatch, Command::Separate(document.options.clone())) } }
            <details open={document.options != Options::default()}>
                <summary>{"Settings"}</summary>{ settings(&document.options, dispatch) }
            </details>
        </>
    }
}

pub fn title(state: &State, document: &Document) -> Html {
    let point = &document.figure.point;
    super::heading(state, counted(point.nodes(), "node, ", "nodes, ") + &counted(point.edges().len(), "edge", "edges"))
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
    let setting =
        |name: &'static str, value: String, wanted: &'static str, set: fn(&mut Options, &str) -> Option<()>| {
            let options = options.clone();
            let parse = move |text: &str| {
                let mut changed = options.clone();
                set(&mut changed, text).map(|()| Command::Separate(changed)).ok_or(format!("Enter {wanted}."))
            };
            html! { <label>{name}{ field(name, value, dispatch, Box::new(parse)) }</label> }
        };
    let mut other = options.clone();
    other.shrink ^= true;
    html! {
        <div class="fields">
            { setting("Most cuts", options.max_cuts.to_string(), "a whole number from 1 to 5000", |options, text| {
                text.parse().ok().filter(|count| (1..=5000).contains(count)).map(|count| options.max_cuts = count)
            }) }
            { setting("Least violation", options.min_violation.to_string(), "a number from 0 to 2", |options, text| {
                decimal(text).filter(|least| (0.0..=2.0).contains(least)).map(|least| options.min_violation = least)
            }) }
            { setting("Seed", options.seed.to_string(), "a whole number", |options, text| text.parse().ok().map(|seed| options.seed = seed)) }
            { check("Shrink first", options.shrink, dispatch, Command::Separate(other)) }
        </div>
    }
}
