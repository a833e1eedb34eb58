//! Adding, renaming, moving and removing places.

use super::route;
use crate::action::{Command, Dispatch};
use crate::state::State;
use crate::viewpoint::Look;
use crate::widgets::{TextBox, button, decimal, field, note, on, paragraph, row, sign};
use domino_protocol::{PlaceEdit, Places};
use domino_scene::{Place, counted};
use yew::prelude::*;

/// A longer list of fields would hold up the page at each edit.
const MOST_ROWS: usize = 300;

pub fn panel(state: &State, places: &Places, dispatch: &Dispatch) -> Html {
    let count = places.figure.places.len();
    let (help, hint) = match (&places.coordinates, &places.figure.earth) {
        (None, _) => {
            ("These distances come from a table, so places can be renamed and removed, but not added or moved.", "")
        }
        (_, earth) => (
            "Click the map to add a place. Drag a place to move it, or click it to rename or remove it.",
            if earth.is_some() {
                "Name, latitude, longitude\nPorto, 41.15, -8.61"
            } else {
                "Name, x, y\nDepot, 12, 30.5"
            },
        ),
    };
    let buttons = vec![("Add", dispatch.reform(|text| Command::EditPlaces(PlaceEdit::AddRows(text)).into()))];
    let entry = |city: usize| {
        let class = classes!("row", "place", (state.view.place == Some(city)).then_some("chosen"));
        html! {
            <li key={city} {class} onfocusin={on(dispatch, Some(Look::Place(Some(city)).into()))}>
                <span class="soft">{places.figure.numbering.of(city)}</span>
                { fields(places, city, &format!("place {}", places.figure.numbering.of(city)), dispatch) }
            </li>
        }
    };
    html! {
        <>
            <div class="row"><h2>{&state.edition().name}</h2><span class="soft last">{counted(count, "place", "places")}</span></div>
            { route::status(state) }
            { paragraph(help) }
            if places.coordinates.is_some() {
                <div class="row adding"><TextBox label="Places to add" {hint} {buttons} edition={count} /></div>
            }
            <ul aria-label="Places">{ for (0..count.min(MOST_ROWS)).map(entry) }</ul>
            if count > MOST_ROWS { { note(&format!("Click any of the other {} on the map.", count - MOST_ROWS)) } }
        </>
    }
}

/// The bar over the map.
pub fn chosen_place(state: &State, city: usize, dispatch: &Dispatch) -> Option<Html> {
    let places = state.places().filter(|places| city < places.figure.places.len())?;
    Some(html! { <div class="row place floating">{ fields(places, city, "the chosen place", dispatch) }</div> })
}

fn fields(places: &Places, city: usize, called: &str, dispatch: &Dispatch) -> Html {
    let name = places.figure.names.get(city).cloned().unwrap_or_default();
    let rename = Box::new(move |name: &str| Ok(Command::EditPlaces(PlaceEdit::Rename(city, name.into()))));
    let is_on_earth = places.figure.earth.is_some();
    let coordinate = |(axis, both): (usize, [f64; 2])| {
        let parse = move |text: &str| {
            let mut moved = both;
            moved[axis] = decimal(text).filter(|value| value.is_finite()).ok_or("Enter a number.")?;
            if is_on_earth && moved[axis].abs() > [90.0, 360.0][axis] {
                return Err(
                    ["A latitude lies between -90 and 90.", "A longitude lies between -180 and 180."][axis].into()
                );
            }
            Ok(Command::EditPlaces(PlaceEdit::Move(city, moved)))
        };
        let label = if is_on_earth { ["Latitude", "Longitude"] } else { ["x", "y"] }[axis];
        field(&format!("{label} of {called}"), shown(both[axis]), dispatch, Box::new(parse))
    };
    let coordinates = places.coordinates.iter().flat_map(|all| [(0, all[city]), (1, all[city])]);
    html! {
        <>
            { field(&format!("Name of {called}"), name, dispatch, rename) }
            { for coordinates.map(coordinate) }
            { sign("×", &format!("Remove {called}"), places.figure.places.len() > 1, dispatch, Command::EditPlaces(PlaceEdit::Remove(city))) }
        </>
    }
}

/// Degrees that were worked out from minutes end in noise.
fn shown(coordinate: f64) -> String {
    let rounded = (coordinate * 1e10).round() / 1e10;
    if (rounded - coordinate).abs() < 1e-14 * coordinate.abs() { rounded } else { coordinate }.to_string()
}

/// For cities that are not yet an instance.
pub fn placing(placed: &[Place], dispatch: &Dispatch) -> Html {
    html! {
        <>
            <h2 aria-live="polite">{ counted(placed.len(), "city", "cities") }</h2>
            { paragraph("Click the drawing to place a city, and click a city to remove it. Three long rows of cities, close together, often give a fractional point.") }
            { row([button("Use these cities", placed.len() >= 3, dispatch, Command::UsePlaced)]) }
        </>
    }
}
