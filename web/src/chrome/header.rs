//! The bar of buttons, and the drawers below it.

use crate::action::{Action, Dispatch, Download, maybe};
use crate::panels;
use crate::platform;
use crate::state::{Change, Drawer, State};
use crate::tabs::Tab;
use crate::widgets::{button, toggle};
use domino_protocol::{Export, Source};
use web_sys::{HtmlInputElement, HtmlTextAreaElement};
use yew::prelude::*;

const PASTE_HINT: &str = "Cells from a spreadsheet, an instance, a point, a link, or a list such as\nname, latitude, longitude\nLisbon, 38.72, -9.14";

pub fn header(state: &State, dispatch: &Dispatch) -> Html {
    let onchange = maybe(dispatch, |event: Event| {
        let input: HtmlInputElement = event.target_dyn_into()?;
        let files = platform::files(input.files());
        // So that choosing the same file again is a change.
        input.set_value("");
        (!files.is_empty()).then_some(Action::Files(files))
    });
    let (open, dark) = (state.drawer, state.dark);
    let drawer = |name, drawer| {
        toggle(name, open == Some(drawer), dispatch, move || {
            Change::Drawer(if open == Some(drawer) { None } else { Some(drawer) }).into()
        })
    };
    html! {
        <header>
            <div class="bar">
                <h1>{"Domino"}</h1>
                <p class="tagline">{"The shortest route, and the proof"}</p>
                <label class="button file" title="Places, an instance, a point, a tour, a proof or cuts. You can also drop files anywhere.">
                    {"Open files"}<input type="file" multiple=true {onchange} />
                </label>
                { drawer("Paste", Drawer::Paste) }
                { toggle("Examples", state.tab == Tab::Examples, dispatch, || Change::Tab(Tab::Examples).into()) }
                if state.solvable().is_some() {
                    <button class="primary" disabled={state.progress.is_some() || state.trip.is_searching} onclick={dispatch.reform(|_| Action::Solve)}>{"Solve"}</button>
                }
                { button("Share", state.document.is_some(), dispatch, || Action::Share) }
                { drawer("Export", Drawer::Export) }
                { button(if dark { "Light" } else { "Dark" }, true, dispatch, move || Change::Dark(!dark).into()) }
            </div>
            if open == Some(Drawer::Paste) { <PasteBox dispatch={dispatch.clone()} /> }
            if open == Some(Drawer::Export) { { exports(state, dispatch) } }
        </header>
    }
}

#[derive(Properties, PartialEq)]
struct PasteProps {
    dispatch: Dispatch,
}

#[component]
fn PasteBox(props: &PasteProps) -> Html {
    let area = use_node_ref();
    let typed = area.clone();
    use_effect_with(area.clone(), |area| {
        area.cast::<HtmlTextAreaElement>().map(|area| area.focus());
    });
    let open = move || {
        Action::Open(Ok(vec![Source::new(
            "pasted text",
            typed.cast::<HtmlTextAreaElement>().map(|area| area.value()).unwrap_or_default(),
        )]))
    };
    html! {
        <div class="drawer">
            <textarea ref={area} rows="5" aria-label="Text to open" placeholder={PASTE_HINT} />
            { button("Open this text", true, &props.dispatch, open) }
        </div>
    }
}

fn exports(state: &State, dispatch: &Dispatch) -> Html {
    let mut choices = vec![("Picture as SVG", Download::Svg, true), ("Picture as PNG", Download::Png, true)];
    if state.is_about_tours() {
        choices.extend(panels::route_files(state).map(|file| (file.title, file.download, file.is_possible)));
    } else if state.tab != Tab::Lesson {
        choices.extend([
            ("Inequality as LaTeX", Download::FromEngine(Export::Latex), state.selected().is_some()),
            ("Cuts as JSON", Download::FromEngine(Export::CutsJson), true),
            ("Cuts as LP rows", Download::FromEngine(Export::LpRows), true),
            ("Statistics as CSV", Download::FromEngine(Export::StatisticsCsv), true),
            ("Point as x*", Download::FromEngine(Export::Point), true),
            ("Certificate as JSON", Download::Certificate, state.bound.is_some()),
            ("Whole view as a file", Download::FromEngine(Export::ShareFile), true),
        ]);
    }
    let choice = |(name, what, possible)| button(name, possible, dispatch, move || Action::Download(what));
    html! { <div class="drawer">{ for choices.into_iter().map(choice) }</div> }
}
