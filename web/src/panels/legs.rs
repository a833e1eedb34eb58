//! A route as a table: each place, the leg to it, and the total so far.

use crate::widgets::{Same, note};
use domino_protocol::Legs;
use yew::prelude::*;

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
    let more = legs.rows.len().checked_sub(MOST_ROWS).filter(|&more| more > 0);
    html! {
        <>
            <table class="legs" aria-label="The route">
                <thead><tr>{ for ["Place".into(), format!("Leg{unit}"), format!("Total{unit}")].map(head) }</tr></thead>
                <tbody>{ for legs.rows.iter().take(MOST_ROWS).map(row) }</tbody>
            </table>
            { more.map(|more| note(&format!("The CSV file has these and the other {more}."))) }
        </>
    }
}
