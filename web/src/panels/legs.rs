//! A route as a table: each place, the leg to it, and the total so far.

use crate::widgets::{Same, note};
use domino_protocol::Legs;
use yew::prelude::*;

/// A longer table would hold up the page each time that the route improves.
const FIRST_ROWS: usize = 200;
const MOST_ROWS: usize = 2_500;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub legs: Same<Legs>,
}

#[component]
pub fn LegList(Props { legs: Same(legs) }: &Props) -> Html {
    let unit = legs.unit.as_ref().map(|unit| format!(" ({unit})")).unwrap_or_default();
    let head = |name: String| html! { <th scope="col">{name}</th> };
    let row = |cells: &[String; 3]| html! { <tr>{ for cells.iter().map(|cell| html! { <td>{cell}</td> }) }</tr> };
    let shown = use_state(|| FIRST_ROWS);
    let rest = match legs.rows.len().saturating_sub(*shown) {
        0 => Html::default(),
        more if *shown == MOST_ROWS => note(&format!("The CSV file has these and the other {more}.")),
        _ => {
            let shown = shown.clone();
            html! { <button type="button" onclick={move |_| shown.set(MOST_ROWS)}>{"Show the rest"}</button> }
        }
    };
    html! {
        <>
            <table class="legs" aria-label="The route">
                <thead><tr>{ for ["Place".into(), format!("Leg{unit}"), format!("Total{unit}")].map(head) }</tr></thead>
                <tbody>{ for legs.rows.iter().take(*shown).map(row) }</tbody>
            </table>
            {rest}
        </>
    }
}
