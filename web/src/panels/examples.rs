//! The gallery, random instances, and cities placed by clicking.

use crate::action::{Action, Dispatch};
use crate::platform;
use crate::state::{Change, Notice};
use crate::widgets::{Field, button, checked, counted};
use domino_protocol::{Example, Source};
use domino_scene::Place;
use yew::prelude::*;

const GALLERY: [(Example, &str, &str); 10] = [
    (Example::Capitals, "Capitals of Europe", "A list of named places on the map. Find the shortest round trip."),
    (Example::Lesson, "The lesson's cities", "Few enough to draw a tour yourself, or to branch by hand."),
    (
        Example::Subtour,
        "A subtour",
        "Two loops, held together by too little: only 1 leaves the set, where a tour needs 2.",
    ),
    (
        Example::Blossom,
        "A blossom",
        "Two triangles of half edges. Three 1-edges leave one of them, but a tour crosses an even number of times.",
    ),
    (Example::Comb, "A comb", "One tooth holds four nodes. No blossom is violated here."),
    (
        Example::DominoParity,
        "A domino-parity cut",
        "Its dominoes overlap, which no comb allows. This point violates no comb at all.",
    ),
    (
        Example::NonPlanar,
        "A non-planar point",
        "No drawing of it avoids a crossing. See in Steps which edge is set aside.",
    ),
    (Example::NoCut, "No violated cut", "Fractional, but a mixture of two tours, so every valid inequality holds."),
    (
        Example::Random { cities: 100, seed: 7 },
        "100 cities",
        "A few rounds of cuts close the gap between the bound and the tour.",
    ),
    (
        Example::Random { cities: 1000, seed: 1 },
        "1,000 cities",
        "Blossoms bring the first gains; later rounds need combs and general cuts.",
    ),
];
const MOST_RANDOM_CITIES: usize = 20_000;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub placed: Option<Vec<Place>>,
    pub dispatch: Dispatch,
}

#[component]
pub fn Examples(Props { placed, dispatch }: &Props) -> Html {
    let (cities, seed) = (use_state(|| 200_usize), use_state(|| 1_u64));
    if let Some(places) = placed {
        return placing(places, dispatch);
    }
    let card = |(example, title, text): (Example, &'static str, &'static str)| {
        html! { <li><button onclick={dispatch.reform(move |_| Action::Example(example))}><b>{title}</b><span class="soft">{text}</span></button></li> }
    };
    let (set_cities, set_seed) = (cities.setter(), seed.setter());
    let count = |text: &str| {
        text.parse()
            .ok()
            .filter(|count| (3..=MOST_RANDOM_CITIES).contains(count))
            .ok_or(format!("Enter a whole number from 3 to {MOST_RANDOM_CITIES}."))
    };
    let on_cities = move |event| {
        if let Some(count) = checked(&event, count) {
            set_cities.set(count);
        }
    };
    let on_seed = move |event| {
        if let Some(seed) = checked(&event, |text| text.parse().map_err(|_| "Enter a whole number.".into())) {
            set_seed.set(seed);
        }
    };
    let random = Example::Random { cities: *cities, seed: *seed };
    let keep = || {
        let text = if platform::keep_offline(true) {
            "The solver, the readers and the map are being saved for use offline."
        } else {
            "This site or browser cannot keep the page for use offline."
        };
        Action::Notice(Notice::Text(text.into()))
    };
    html! {
        <>
            <ul class="gallery">{ for GALLERY.map(card) }</ul>
            <h2>{"Your own cities"}</h2>
            <div class="fields">
                <label>{"Cities"}<Field value={cities.to_string()} onchange={on_cities} /></label>
                <label>{"Seed"}<Field value={seed.to_string()} onchange={on_seed} /></label>
                { button("Scatter at random", true, dispatch, move || Action::Example(random)) }
                { button("Place by clicking", true, dispatch, || Change::Placed(Some(Vec::new())).into()) }
            </div>
            <p class="soft">
                {"Everything is computed in this browser. The method is Letchford's (2000), after Cook, Espinoza and Goycoolea (2005). Maps are made with Natural Earth. "}
                <a href="NOTICES.txt">{"Licences"}</a>
            </p>
            { button("Keep everything for use offline", true, dispatch, keep) }
        </>
    }
}

fn placing(places: &[Place], dispatch: &Dispatch) -> Html {
    let rows: String = (1..)
        .zip(places)
        .map(|(city, [x, y])| format!("{city} {:.0} {:.0}\n", 1000.0 * x, 1000.0 * (1.0 - y)))
        .collect();
    let text = format!(
        "NAME: Your {} cities\nTYPE: TSP\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}EOF\n",
        places.len()
    );
    let fewer = places[..places.len().saturating_sub(1)].to_vec();
    html! {
        <>
            <h2 aria-live="polite">{ counted(places.len(), "city", "cities") }</h2>
            <p>{"Click the drawing to place a city, and click a city to remove it. Three long rows of cities, close together, often give a fractional point."}</p>
            <div class="row">
                { button("Use these cities", places.len() >= 3, dispatch, move || Action::Open(Ok(vec![Source::new("your cities", text.clone())]))) }
                { button("Undo", !places.is_empty(), dispatch, move || Change::Placed(Some(fewer.clone())).into()) }
                { button("Back to the examples", true, dispatch, || Change::Placed(None).into()) }
            </div>
        </>
    }
}
