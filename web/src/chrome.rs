//! The frame of the page: header, messages, the stage with its key, and the tabs.

use crate::action::{Action, Dispatch, Download, maybe};
use crate::canvas::Canvas;
use crate::panels;
use crate::platform;
use crate::staging::Staging;
use crate::state::{Change, Drawer, Notice, State, Tab};
use crate::widgets::{Same, button, counted, toggle};
use domino_protocol::{Answer, Export, Source};
use std::rc::Rc;
use web_sys::{HtmlInputElement, HtmlTextAreaElement};
use yew::prelude::*;

const TABS: [(Tab, &str); 6] = [
    (Tab::Cut, "Cut"),
    (Tab::Steps, "Steps"),
    (Tab::Build, "Build"),
    (Tab::Statistics, "Statistics"),
    (Tab::Bound, "Bound"),
    (Tab::Examples, "Examples"),
];

pub fn page(state: &State, staging: Option<&Rc<Staging>>, is_saving: bool, dispatch: &Dispatch) -> Html {
    let condition = match state.failure {
        _ if state.progress.is_some() => "working",
        Some(_) => "error",
        // Small work is done once a reload would keep it.
        None if is_saving => "working",
        None => "done",
    };
    let ondrop = maybe(dispatch, |event: DragEvent| {
        event.prevent_default();
        let files = platform::files(event.data_transfer()?.files());
        if files.is_empty() { None } else { Some(Action::Files(files)) }
    });
    let view = if state.uses_side_view() { state.side_view } else { state.sight.view };
    let nodes = state.document.as_ref().map(|document| document.subject.point.nodes().to_string());
    let answer = state.answer.as_ref();
    html! {
        <div class={classes!("page", if state.dark { "dark" } else { "light" })} {ondrop} ondragover={|event: DragEvent| event.prevent_default()}>
            { header(state, dispatch) }
            <main data-state={condition} data-threads={state.threads.map(|threads| threads.max(1).to_string())} data-nodes={nodes}
                data-tour-length={answer.and_then(|answer| answer.tour_length).map(|length| length.to_string())}
                data-optimal={answer.map(|answer| answer.optimal.to_string())}>
                <section class="stage" aria-label="Drawing">
                    { messages(state, dispatch) }
                    <div class="picture">
                        if let Some(staging) = staging {
                            <Canvas staging={Same(staging.clone())} {view} lit={state.lit} dark={state.dark} dispatch={dispatch.clone()} />
                        }
                        { progress(state, dispatch) }
                    </div>
                    { key(state, dispatch) }
                </section>
                <div class="side">
                    <nav aria-label="Views">{ for TABS.map(|(tab, name)| toggle(name, state.tab == tab, dispatch, move || Change::Tab(tab).into())) }</nav>
                    <section class="panel" tabindex="0" aria-label={TABS[state.tab as usize].1}>{ panels::of(state, staging.map(Rc::as_ref), dispatch) }</section>
                    if let Some(document) = &state.document {
                        <panels::CutList document={Same(document.clone())} selected={state.sight.selected} filter={state.filter} dispatch={dispatch.clone()} />
                    }
                </div>
            </main>
        </div>
    }
}

fn header(state: &State, dispatch: &Dispatch) -> Html {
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
                <p class="tagline">{"Cutting planes for the travelling salesman"}</p>
                <label class="button primary" title="A point, an instance, a tour or cuts. You can also drop files anywhere.">
                    {"Open files"}<input type="file" multiple=true {onchange} />
                </label>
                { drawer("Paste", Drawer::Paste) }
                if state.solvable().is_some() { { button("Solve", state.progress.is_none(), dispatch, || Action::Solve) } }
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
    let open = move || {
        Action::Open(Ok(vec![Source::new(
            "pasted text",
            typed.cast::<HtmlTextAreaElement>().map(|area| area.value()).unwrap_or_default(),
        )]))
    };
    html! {
        <div class="drawer">
            <textarea ref={area} rows="5" aria-label="Text to open" placeholder="A point, an instance, cells from a spreadsheet, or a link" />
            { button("Open this text", true, &props.dispatch, open) }
        </div>
    }
}

fn exports(state: &State, dispatch: &Dispatch) -> Html {
    let choices = [
        ("Picture as SVG", Download::Svg, true),
        ("Picture as PNG", Download::Png, true),
        ("Inequality as LaTeX", Download::FromEngine(Export::Latex), state.selected().is_some()),
        ("Cuts as JSON", Download::FromEngine(Export::CutsJson), true),
        ("Cuts as LP rows", Download::FromEngine(Export::LpRows), true),
        ("Statistics as CSV", Download::FromEngine(Export::StatisticsCsv), true),
        ("Point as x*", Download::FromEngine(Export::Point), true),
        ("Certificate as JSON", Download::Certificate, state.bound.is_some()),
        ("Whole view as a file", Download::FromEngine(Export::ShareFile), true),
    ];
    html! { <div class="drawer">{ for choices.map(|(name, what, possible)| button(name, possible, dispatch, move || Action::Download(what))) }</div> }
}

fn route(answer: &Answer) -> Html {
    html! {
        <div class="message">
            <p><b>{&answer.verdict}</b></p>
            if !answer.stops.is_empty() {
                <details class="route"><summary>{"The route"}</summary><p tabindex="0">{answer.stops.join(" → ")}{" → "}{&answer.stops[0]}</p></details>
            }
        </div>
    }
}

fn messages(state: &State, dispatch: &Dispatch) -> Html {
    let close = || button("Close", true, dispatch, || Change::Dismiss.into());
    let failure = state.failure.as_ref().map(|(failure, _)| {
        let choices = failure.choices.iter().flat_map(|(index, hints)| hints.iter().map(|hint| (*index, hint.clone())));
        html! {
            <div class="message error" role="alert">
                <p>{ &failure.message }{ failure.choices.as_ref().map(|(_, hints)| if hints.len() > 1 { ". Which is meant?" } else { ". Or:" }) }</p>
                { for choices.map(|(index, hint)| button(&hint.to_string(), true, dispatch, move || Action::Clarify(index, hint.clone()))) }
                { close() }
            </div>
        }
    });
    let notice = state.notice.as_ref().map(|notice| match notice {
        Notice::Text(text) => html! { <p>{text}</p> },
        Notice::Link { address, cuts, copied } => html! {
            <>
                <p>{ format!(
                    "{} It holds the point, this view and {}, and nothing has left your browser.",
                    if *copied { "The link is on the clipboard and in the address bar." } else { "Copy the link from here." },
                    counted(*cuts, "cut", "cuts"),
                ) }</p>
                <input readonly=true aria-label="Link" value={address.clone()} onfocus={|event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select()} />
            </>
        },
        Notice::TooLong(reason) => html! {
            <>
                <p>{ format!("Too long for a link: {reason}. Send a file instead; dropping it on this page opens the same view.") }</p>
                { button("Save as a file", true, dispatch, || Action::Download(Download::FromEngine(Export::ShareFile))) }
            </>
        },
    });
    html! {
        <>
            {failure}
            <div role="status">
                if notice.is_some() || !state.warnings.is_empty() {
                    <div class="message">{ for state.warnings.iter().map(|warning| html! { <p><b>{"Warning. "}</b>{warning}</p> }) }{notice}{ close() }</div>
                }
                { state.answer.as_ref().filter(|_| state.failure.is_none()).map(route) }
            </div>
        </>
    }
}

fn progress(state: &State, dispatch: &Dispatch) -> Option<Html> {
    let (text, done) = state.progress.as_ref()?;
    Some(html! {
        <div class="progress">
            <progress aria-label="Progress" value={done.is_finite().then(|| done.to_string())} />
            <span>{text}</span>
            if state.document.is_some() && !state.is_running { { button("Cancel", true, dispatch, || Action::Cancel) } }
        </div>
    })
}

fn key(state: &State, dispatch: &Dispatch) -> Html {
    let entries = [
        ("whole", "1-edge", "The point uses this edge fully."),
        ("fractional", "fractional edge", "The point uses part of this edge."),
        ("handle", "handle H", "A set of nodes. In a subtour constraint it is called S."),
        ("half-a", "half A", "Each domino has a colour, and two halves: A is plain."),
        ("half-b", "half B", "Each domino has a colour, and two halves: B is striped."),
        ("f-edge", "F", "Edges that leave the handle, or join the halves of a domino, an odd number of times in all."),
    ];
    let shrunk = state.sight.shrunk;
    html! {
        <div class="key">
            <ul aria-label="Key">{ for entries.map(|(class, name, title)| html! { <li {title}><span {class} />{name}</li> }) }</ul>
            if !state.uses_side_view() && state.tab != Tab::Build {
                <label title="Merges nodes that some most violated cut does not tell apart. 7+2 stands for node 7 and two more.">
                    <input type="checkbox" checked={shrunk} onchange={dispatch.reform(move |_| Change::Shrunk(!shrunk).into())} />{"Shrunk graph"}
                </label>
            }
        </div>
    }
}
