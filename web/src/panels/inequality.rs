//! The inequality on the canvas, term by term. Pointing at a term lights its edges, and the reverse.

use crate::action::{Command, Dispatch};
use crate::staging::Staging;
use crate::widgets::on;
use domino_scene::{Term, TermKind, fraction, is_rounded};
use yew::prelude::*;

/// Longer sums are cut short.
const MOST_SUMMANDS: usize = 8;

pub fn violation(staging: &Staging) -> f64 {
    staging.cut.right_hand_side() as f64 - staging.terms.iter().map(|term| term.value).sum::<f64>()
}

pub fn table(staging: &Staging, lit: Option<TermKind>, is_valid: bool, dispatch: &Dispatch) -> Html {
    let row = |term: &Term| {
        let half = |name: &'static str, index: usize| html! { <><i>{name}</i><sub>{index + 1}</sub></> };
        let (symbol, meaning, hue) = match term.kind {
            TermKind::Leaving => (html! { <>{"δ("}<i>{"S"}</i>{")"}</> }, "leaving", "f".into()),
            TermKind::F => (html! { <i>{"F"}</i> }, "red edges", "f".into()),
            TermKind::Between(j) => {
                (html! { <>{half("A", j)}{" : "}{half("B", j)}</> }, "between", format!("hue{}", j % 7))
            }
            TermKind::Around(j) => {
                (html! { <>{"δ("}{half("A", j)}{" ∪ "}{half("B", j)}{")"}</> }, "leaving", format!("hue{}", j % 7))
            }
        };
        let values = || term.edges.iter().map(|&edge| staging.figure.point.edges()[edge].x);
        let mut summands: Vec<String> = values().take(MOST_SUMMANDS).map(fraction).collect();
        summands.extend((term.edges.len() > MOST_SUMMANDS).then(|| "…".into()));
        let sign = if values().chain([term.value]).any(is_rounded) { "≈" } else { "=" };
        let sum = if summands.len() > 1 {
            format!("{}\u{a0}{sign}\u{a0}", summands.join("\u{2009}+\u{2009}"))
        } else {
            String::new()
        };
        let (light, unlight) = (Some(Command::Light(Some(term.kind))), Some(Command::Light(None)));
        html! {
            <li>
                <button class={classes!("term", hue, (lit == Some(term.kind)).then_some("lit"))}
                    onmouseenter={on(dispatch, light.clone())} onmouseleave={on(dispatch, unlight.clone())}
                    onfocus={on(dispatch, light.clone())} onblur={on(dispatch, unlight)} onclick={on(dispatch, light)}>
                    <span class="math"><i>{"x"}</i>{"("}{symbol}{")"}</span>
                    <span class="soft">{meaning}</span><span class="sum">{sum}<b>{fraction(term.value)}</b></span>
                </button>
            </li>
        }
    };
    let (right, violation, count) = (staging.cut.right_hand_side(), violation(staging), staging.cut.dominoes.len());
    let left = fraction(right as f64 - violation);
    let bound = if count == 0 { "2".into() } else { format!("3p + 1 = {right}") };
    html! {
        <>
            <ul class="terms" aria-label="Terms of the left side">{ for staging.terms.iter().map(row) }</ul>
            <p class="verdict" aria-live="polite">
                <span class="math">{ format!("left side = {left}") }{ is_valid.then(|| format!(" {} {bound}", if violation > 1e-6 { "<" } else { "≥" })) }</span>
                if is_valid { <b>{ if violation > 1e-6 { format!("violated by {}", fraction(violation)) } else { "not violated".into() } }</b> }
            </p>
        </>
    }
}
