//! Charts of the cuts, which filter the list, and the cost of each stage.

use crate::action::Dispatch;
use crate::facets::{Facet, Filter, MAP_CELLS};
use crate::viewpoint::Look;
use crate::widgets::{Same, on};
use domino_protocol::Document;
use domino_separator::{Stage, StageReport};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub document: Same<Document>,
    pub filter: Filter,
    pub threads: Option<usize>,
    pub dispatch: Dispatch,
}

#[component]
pub fn Statistics(props: &Props) -> Html {
    let separation = &props.document.0.separation;
    let threads = match props.threads {
        Some(threads @ 1..) => format!("on {threads} threads"),
        _ => "without threads".into(),
    };
    // Cuts from a link or a file do not say what found them.
    let is_known = |facet: &Facet| *facet != Facet::Method || !separation.methods.is_empty();
    html! {
        <>
            if !separation.cuts.is_empty() {
                <p class="soft">{"Choose a bar, or a place on the map, to filter the list. The picture, the link and the exports follow it."}</p>
                { for Facet::ALL.into_iter().filter(is_known).map(|facet| chart(props, facet)) }
            }
            if !separation.methods.is_empty() {
                <p class="soft">{"A cut that several methods found counts for the first in that chart. Enumeration is the exact search of small graphs."}</p>
            }
            <h2>{"Size and time at each stage"}</h2>
            if separation.stages.is_empty() {
                <p class="soft">{"These cuts came with a link or a file, so no stage has run."}</p>
            } else {
                { stages(&separation.stages) }
                <p class="soft">{ format!("{:.0} ms in all, {threads}.", 1000.0 * separation.stages.iter().map(|report| report.seconds).sum::<f64>()) }</p>
            }
        </>
    }
}

fn chart(Props { document: Same(document), filter, dispatch, .. }: &Props, facet: Facet) -> Html {
    let labels = facet.labels();
    let mut counts = vec![0; labels.len()];
    let others = filter.without(facet);
    for index in (0..document.separation.cuts.len()).filter(|&index| others.admits(index, document)) {
        counts[facet.bin(index, document)] += 1;
    }
    let most = counts.iter().copied().max().unwrap_or(0).max(1) as f64;
    let bin = |(bin, (label, &count)): (usize, (&String, &usize))| {
        let (chosen, toggled, share) =
            (filter.0[facet as usize] == Some(bin), filter.toggled(facet, bin), count as f64 / most);
        let (height, radius) = (format!("{:.1}", 40.0 * share), format!("{:.1}", 5.5 + 4.0 * share.sqrt()));
        html! {
            <button disabled={count == 0 && !chosen} aria-pressed={chosen.to_string()} onclick={on(dispatch, Some(Look::Filter(toggled).into()))}>
                <span class="unseen">{facet.title()}</span>
                <span class={classes!((facet == Facet::Place).then_some("unseen"))}>{label}</span>
                <b class={classes!((facet == Facet::Place || count == 0).then_some("unseen"))}>{count}</b>
                if facet != Facet::Place {
                    <svg viewBox="0 0 10 40" preserveAspectRatio="none" aria-hidden="true"><rect width="10" transform="matrix(1 0 0 -1 0 40)" {height} /></svg>
                } else if count > 0 {
                    <svg viewBox="-10 -10 20 20" aria-hidden="true"><circle r={radius} /><text y="2.3">{count}</text></svg>
                }
            </button>
        }
    };
    let bins: Html = labels.iter().zip(&counts).enumerate().map(bin).collect();
    html! {
        <>
            <h2>{facet.title()}</h2>
            if facet == Facet::Place { <div class="map">{ nodes(document) }{bins}</div> } else { <div class="bars">{bins}</div> }
        </>
    }
}

/// A sample of the nodes, as the map's background.
fn nodes(document: &Document) -> Html {
    let (places, side) = (&document.figure.places, 100 * MAP_CELLS);
    let dot = |[x, y]: &[f64; 2]| format!("M{} {}h1", (x * side as f64) as i32, (y * side as f64) as i32);
    let dots: String = places.iter().step_by(1 + places.len() / 4_000).map(dot).collect();
    html! { <svg viewBox={format!("0 0 {side} {side}")} aria-hidden="true"><path d={dots} stroke-width={if places.len() > 300 { "5" } else { "12" }} /></svg> }
}

fn amount(count: usize, units: &str) -> String {
    domino_scene::counted(count, if units == "dominoes" { "domino" } else { units.trim_end_matches('s') }, units)
}

fn stages(reports: &[StageReport]) -> Html {
    let longest = reports.iter().map(|report| report.seconds).fold(1e-3, f64::max);
    let row = |report: &StageReport| {
        let [nodes, edges] = report.stage.units();
        let size = match (report.stage, report.nodes) {
            (Stage::Planarise, 0) => "given up: too far from planar".into(),
            _ => format!("{}, {}", amount(report.nodes, nodes), amount(report.edges, edges)),
        };
        html! {
            <tr>
                <th scope="row">{report.stage.name()}</th>
                <td>{size}</td>
                <td><svg viewBox="0 0 100 10" preserveAspectRatio="none" aria-hidden="true"><rect height="10" width={format!("{:.1}", 100.0 * report.seconds / longest)} /></svg></td>
                <td>{ format!("{:.0} ms", 1000.0 * report.seconds) }</td>
            </tr>
        }
    };
    html! { <table class="stages"><tbody>{ for reports.iter().map(row) }</tbody></table> }
}
