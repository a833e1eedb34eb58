//! The one record that earlier releases stored, as the works that it holds.
//!
//! `tests/saved-v1.json` and `tests/saved-search-v1.json` are frozen samples.

use crate::opening::shared;
use crate::reading::{problem_or_instance, read_instance};
use crate::study::{Origin, Study, Subject};
use crate::unanswered::Unanswered;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use domino_formats::{Hint, Instance, Share};
use domino_model::Toolbox;
use domino_protocol::{Bound, FirstView, GivenRoute, Opened, Plan, Source, Start, Tab, pack};
use domino_scene::{Place, View};
use domino_separator::{Cut, Inexact, Point, StageReport};
use domino_tasks::Host;
use serde::Deserialize;

const FORMAT: &str = "domino-work/1";
/// How far two sums of the same legs can differ, relative to their size.
const LENGTH_NOISE: f64 = 1e-9;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Record {
    /// A [`Work`] as JSON.
    work: String,
    #[serde(rename = "sight")]
    view: ViewState,
    tab: Tab,
    round: Option<usize>,
    draft: Cut,
    placed: Option<Vec<Place>>,
    trip: Routes,
    lesson_step: usize,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct ViewState {
    selected: Option<usize>,
    view: Option<View>,
    shrunk: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Routes {
    plan: Plan,
    given: Vec<usize>,
    claim: Option<f64>,
    start: Option<SearchStart>,
    toolbox: Toolbox,
    own_tour: Vec<usize>,
}

#[derive(Deserialize)]
enum SearchStart {
    Tour(Vec<usize>),
    ByHand(Toolbox),
    Checkpoint(Vec<u8>),
    Proof(Vec<u8>),
}

#[derive(Deserialize)]
struct Work {
    format: String,
    /// The point, its coordinates, the settings and the cuts, as in a shared file.
    share: String,
    inexact: Option<Inexact>,
    stages: Vec<StageReport>,
    instance: Option<InstanceFile>,
    bound: Option<Rounds>,
    #[serde(default)]
    origin: Origin,
}

#[derive(Deserialize)]
struct InstanceFile {
    name: String,
    base64: String,
    hints: Vec<Hint>,
    tour: Option<Vec<usize>>,
}

#[derive(Deserialize)]
struct Rounds {
    #[serde(flatten)]
    bound: Bound,
    /// Of the last rounds.
    points: Vec<Point>,
    certificate: String,
}

/// Cities that were being placed by clicking are a work of their own.
pub(crate) fn open(text: &str, host: Host) -> Result<Vec<Opened>, Unanswered> {
    const UNREADABLE: &str = "The work that an earlier version saved cannot be read.";
    let record: Record = serde_json::from_str(text).map_err(|_| UNREADABLE)?;
    let work = serde_json::from_str(&record.work).ok().filter(|work: &Work| work.format == FORMAT).ok_or(UNREADABLE)?;
    let mut opened = unpack(work, record.round.is_some(), host)?;

    let Routes { plan, given, claim, start, toolbox, own_tour } = record.trip;
    let mut tour = if given.is_empty() && !plan.is_open { std::mem::take(&mut opened.route.tour) } else { given };
    let search = start.map(|start| match start {
        SearchStart::Tour(offered) => {
            tour = offered;
            Start::Fresh
        }
        SearchStart::ByHand(toolbox) => Start::ByHand(toolbox),
        SearchStart::Checkpoint(bytes) => Start::Checkpoint(bytes.into()),
        SearchStart::Proof(bytes) => Start::Proof(bytes.into()),
    });
    opened.route = GivenRoute { plan: Some(plan), tour, claim, search: search.as_ref().map(pack) };
    opened.own_tour = own_tour;
    opened.own_cut = record.draft;
    let ViewState { selected, view: zoom, shrunk } = record.view;
    // The other views never stored their zoom.
    let zoom = zoom.filter(|_| matches!(record.tab, Tab::Cut | Tab::Build | Tab::Statistics | Tab::Bound));
    let step = if record.tab == Tab::Lesson { record.lesson_step } else { 0 };
    opened.view = FirstView { tab: record.tab, selected, zoom, shrunk, round: record.round, step, toolbox };

    let view = FirstView { tab: Tab::Places, ..FirstView::default() };
    let placing = |placed| Opened { name: "Your cities".into(), placed: Some(placed), view, ..Opened::default() };
    Ok([opened].into_iter().chain(record.placed.map(placing)).collect())
}

fn unpack(work: Work, shows_earlier_round: bool, host: Host) -> Result<Opened, Unanswered> {
    let mut opened = Opened::default();
    let mut study = shared(Share::open(&work.share)?, &mut opened)?;
    study.subject.origin = work.origin;
    study.separation.inexact = work.inexact;
    study.separation.stages = work.stages;
    if let Some(InstanceFile { name, base64, hints, tour }) = work.instance {
        let source = Source { name, bytes: STANDARD.decode(base64)?, hints };
        opened.files.clone_from(&source.name);
        opened.route.tour = tour.unwrap_or_default();
        if work.origin == Origin::Solver {
            let source = with_an_answer(source);
            opened.nodes = problem_or_instance(&source)?.nodes();
            return Ok(Opened { instance: Some(pack(&source)), ..opened });
        }
        match as_it_was_read(&source, opened.nodes, work.bound.as_ref().map(|rounds| &rounds.bound)) {
            Some((source, instance)) => {
                opened.instance = Some(pack(&source));
                study.subject = Subject::on_instance(study.subject.point, work.origin, &instance);
                if let Some(rounds) = work.bound {
                    study = with_rounds(study, rounds, shows_earlier_round, &instance, &mut opened, host);
                }
            }
            None => {
                let advice = "so its bound was dropped. Open the file again";
                opened.warnings.push(format!("An earlier version misread {}, {advice}.", source.name));
            }
        }
    }
    Ok(Opened { document: Some(study.into_document()), ..opened })
}

/// The latest round's study. The record has the cuts of the round that was on show, and of the others only the points.
fn with_rounds(
    mut study: Study,
    Rounds { bound, mut points, certificate }: Rounds,
    shows_earlier_round: bool,
    instance: &Instance,
    opened: &mut Opened,
    host: Host,
) -> Study {
    points.retain(|point| point.nodes() == instance.nodes());
    let subject = |point| Subject::on_instance(point, Origin::Lp, instance);
    if let Some(latest) = points.pop().filter(|_| shows_earlier_round) {
        study = Study::separated(subject(latest), study.options, host);
    }
    let unseparated = |point| Study::pack_unseparated(subject(point), study.options.clone());
    opened.earlier_rounds = points.into_iter().map(unseparated).collect();
    let bound = Bound { unit: instance.problem().unit().map(String::from), ..bound };
    Study { bound: Some(bound), certificate, ..study }
}

/// Where a later reader asks about the work's file, its last choice is the reading that was once taken without asking.
fn with_an_answer(mut source: Source) -> Source {
    if let Err(error) = domino_formats::read_problem(&source.name, &source.bytes, &source.hints) {
        source.hints.extend(error.choices.last().cloned());
    }
    source
}

/// The work keeps the file, of which a later reader may ask a question, or make other cities or distances. This finds
/// the answer that gives the saved cities and the saved length of their tour.
fn as_it_was_read(source: &Source, nodes: usize, bound: Option<&Bound>) -> Option<(Source, Instance)> {
    let Source { name, bytes, hints } = source;
    let choices = domino_formats::read(name, bytes, hints).err().map(|error| error.choices).unwrap_or_default();
    let has_same_length = |instance: &Instance, bound: &Bound| {
        bound.tour.iter().all(|&city| city < nodes)
            && (instance.tour_length(&bound.tour) - bound.tour_length).abs() <= LENGTH_NOISE * bound.tour_length
    };
    std::iter::once(None).chain(choices.into_iter().map(Some)).find_map(|choice| {
        let mut source = source.clone();
        source.hints.extend(choice);
        let instance = read_instance(&source).ok()?;
        (instance.nodes() == nodes && bound.is_none_or(|bound| has_same_length(&instance, bound)))
            .then_some((source, instance))
    })
}
