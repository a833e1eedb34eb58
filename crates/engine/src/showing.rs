//! From points, instances and cuts to what the page shows.

use crate::Host;
use domino_formats::{Content, Instance, Share};
use domino_protocol::{Document, Failure, Origin, Problem, Shown, Sight, Subject};
use domino_scene::{Figure, View};
use domino_separator::{Cut, Options, Point, Separation, internals, separate};
use std::rc::Rc;

pub(crate) fn subject_of(share: &Share) -> Subject {
    Subject {
        name: share.name.clone(),
        point: share.point.clone(),
        positions: share.positions.clone(),
        numbering: share.numbering.clone(),
        problem: None,
        origin: Origin::Other,
    }
}

pub(crate) fn on_instance(point: Point, origin: Origin, problem: Problem, instance: &Instance) -> Subject {
    let (numbering, positions) = instance.labels(origin == Origin::Concorde);
    Subject { name: instance.name().into(), point, positions, numbering, problem: Some(problem), origin }
}

pub(crate) fn read_instance(Problem { source, .. }: &Problem) -> Result<Instance, Failure> {
    match domino_formats::read(&source.name, &source.bytes, &source.hints)?.content {
        Content::Instance(instance) => Ok(instance),
        _ => Err(format!("{} is not an instance.", source.name).into()),
    }
}

pub(crate) fn separated(subject: Rc<Subject>, options: Options, host: &dyn Host) -> Shown {
    let separation = separate(&subject.point, &options, host);
    host.say("drawing");
    shown(subject, options, separation)
}

pub(crate) fn shared(subject: Subject, share: Share) -> Result<Shown, Failure> {
    let result = with_given_cuts(subject, share.options, share.cuts, share.selected)?;
    let selected = share.selected.and(result.sight.selected);
    Ok(Shown { sight: Sight { selected, view: share.view.map(View::from_share), shrunk: share.shrunk }, ..result })
}

pub(crate) fn with_given_cuts(
    subject: Subject,
    options: Options,
    cuts: Vec<Cut>,
    selected: Option<usize>,
) -> Result<Shown, Failure> {
    let (separation, selected) = domino_formats::remeasure(&subject.point, cuts, selected)?;
    let mut result = shown(Rc::new(subject), options, separation);
    result.sight.selected = selected.or(result.sight.selected);
    Ok(result)
}

pub(crate) fn shown(subject: Rc<Subject>, options: Options, separation: Separation) -> Shown {
    let figure = Rc::new(Figure::new(subject.point.clone(), subject.positions.as_deref(), subject.numbering.clone()));
    let sight = Sight { selected: (!separation.cuts.is_empty()).then_some(0), ..Sight::default() };
    let groups = internals::shrunk_groups(&subject.point);
    let document = Document { groups, subject, options, separation: Rc::new(separation), figure };
    Shown { document: Rc::new(document), sight, bound: None, variant: None, notes: Vec::new(), warnings: Vec::new() }
}
