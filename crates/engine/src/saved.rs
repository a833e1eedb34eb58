//! The user's work as the text that the browser stores: `domino-work/1`.
//!
//! `tests/saved-v1.json` is a frozen sample. Fields may be added with defaults; none may change.

use crate::reading::{problem_or_instance, read_instance};
use crate::showing::{cities_alone, on_instance, shared, subject_of};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use domino_formats::{Hint, Instance, Share};
use domino_protocol::{Bound, Document, Failure, Origin, Problem, Shown, Source, Subject, ViewState};
use domino_separator::{Inexact, StageReport};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const FORMAT: &str = "domino-work/1";
/// Of the earlier rounds' points, the latest are kept up to so many edges in all.
const MOST_ROUND_EDGES: usize = 500_000;
/// How far two sums of the same legs can differ, relative to their size.
const LENGTH_NOISE: f64 = 1e-9;

#[derive(Serialize, Deserialize)]
struct Work {
    format: String,
    /// The point, its coordinates, the settings and the cuts, as in a shared file.
    share: String,
    inexact: Option<Inexact>,
    stages: Vec<StageReport>,
    instance: Option<InstanceFile>,
    bound: Option<Bound>,
    #[serde(default)]
    origin: Origin,
}

#[derive(Serialize, Deserialize)]
struct InstanceFile {
    name: String,
    base64: String,
    hints: Vec<Hint>,
    tour: Option<Vec<usize>>,
}

pub(crate) fn pack(document: &Document, mut bound: Option<Bound>) -> Result<String, Failure> {
    if let Some(Bound { points, .. }) = &mut bound {
        points.drain(..points.len().saturating_sub(1 + MOST_ROUND_EDGES / document.subject.point.edges().len().max(1)));
    }
    let instance = document.subject.problem.clone().map(|Problem { source: Source { name, bytes, hints }, tour }| {
        InstanceFile { name, base64: STANDARD.encode(bytes), hints, tour }
    });
    let (share, found) = (crate::exporting::share(document, ViewState::default()).file()?.text, &document.separation);
    Ok(serde_json::to_string(&Work {
        format: FORMAT.into(),
        share,
        inexact: found.inexact,
        stages: found.stages.clone(),
        instance,
        bound,
        origin: document.subject.origin,
    })?)
}

pub(crate) fn unpack(text: &str) -> Result<Shown, Failure> {
    let mut work: Work = serde_json::from_str(text)
        .ok()
        .filter(|work: &Work| work.format == FORMAT)
        .ok_or("The saved work cannot be read.")?;
    let share = Share::open(&work.share)?;
    let mut subject = Subject { origin: work.origin, ..subject_of(&share) };
    let mut warnings = Vec::new();
    if let Some(InstanceFile { name, base64, hints, tour }) = work.instance {
        let problem = Problem { source: Source { name: name.clone(), bytes: STANDARD.decode(base64)?, hints }, tour };
        if work.origin == Origin::Solver {
            return cities_alone(problem.clone(), &problem_or_instance(&problem.source)?, share.options);
        }
        match as_it_was_read(problem, subject.point.nodes(), work.bound.as_ref()) {
            Some((problem, instance)) => subject = on_instance(subject.point, work.origin, problem, &instance),
            None => {
                work.bound = None;
                warnings
                    .push(format!("An earlier version misread {name}, so its bound was dropped. Open the file again."));
            }
        }
    }
    let mut shown = shared(subject, share)?;
    let separation = Rc::make_mut(&mut Rc::make_mut(&mut shown.document).separation);
    separation.inexact = work.inexact;
    separation.stages = work.stages;
    Ok(Shown { bound: work.bound, warnings, ..shown })
}

/// The work keeps the file, of which a later reader may ask a question, or make other cities or distances. This finds
/// the answer that gives the saved cities and the saved length of their tour.
fn as_it_was_read(problem: Problem, nodes: usize, bound: Option<&Bound>) -> Option<(Problem, Instance)> {
    let Source { name, bytes, hints } = &problem.source;
    let choices = domino_formats::read(name, bytes, hints).err().map(|error| error.choices).unwrap_or_default();
    let has_same_length = |instance: &Instance, bound: &Bound| {
        bound.tour.iter().all(|&city| city < nodes)
            && (instance.tour_length(&bound.tour) - bound.tour_length).abs() <= LENGTH_NOISE * bound.tour_length
    };
    std::iter::once(None).chain(choices.into_iter().map(Some)).find_map(|choice| {
        let mut problem = problem.clone();
        problem.source.hints.extend(choice);
        let instance = read_instance(&problem.source).ok()?;
        (instance.nodes() == nodes && bound.is_none_or(|bound| has_same_length(&instance, bound)))
            .then_some((problem, instance))
    })
}
