//! The user's work as the text that the browser stores: `domino-work/1`.
//!
//! `tests/saved-v1.json` is a frozen sample. Fields may be added with defaults; none may change.

use crate::showing::{on_instance, read_instance, shared, subject_of};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use domino_formats::{Hint, Share};
use domino_protocol::{Bound, Document, Failure, Origin, Problem, Shown, Sight, Source, Subject};
use domino_separator::{Inexact, StageReport};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const FORMAT: &str = "domino-work/1";
/// Of the earlier rounds' points, the latest are kept up to so many edges in all.
const MOST_ROUND_EDGES: usize = 500_000;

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
    let (share, found) = (crate::exporting::share(document, Sight::default()).file()?.text, &document.separation);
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
    let work: Work = serde_json::from_str(text)
        .ok()
        .filter(|work: &Work| work.format == FORMAT)
        .ok_or("The saved work cannot be read.")?;
    let share = Share::open(&work.share)?;
    let mut subject = Subject { origin: work.origin, ..subject_of(&share) };
    if let Some(InstanceFile { name, base64, hints, tour }) = work.instance {
        let problem = Problem { source: Source { name, bytes: STANDARD.decode(base64)?, hints }, tour };
        let instance = read_instance(&problem)?;
        subject = on_instance(subject.point, work.origin, problem, &instance);
    }
    let mut shown = shared(subject, share)?;
    let separation = Rc::make_mut(&mut Rc::make_mut(&mut shown.document).separation);
    separation.inexact = work.inexact;
    separation.stages = work.stages;
    Ok(Shown { bound: work.bound, ..shown })
}
