//! From points, instances and cuts to what the page shows.

use domino_formats::{Instance, Share};
use domino_protocol::{Document, Failure, Origin, Problem, Shown, Subject, ViewState};
use domino_scene::{Cities, Figure, Place, View, distance};
use domino_separator::{Cut, Options, Point, Separation, internals, separate};
use domino_tasks::Host;
use std::rc::Rc;

pub(crate) fn subject_of(share: &Share) -> Subject {
    Subject {
        name: share.name.clone(),
        point: share.point.clone(),
        positions: share.positions.clone(),
        numbering: share.numbering.clone(),
        cities: Cities::default(),
        unit: None,
        problem: None,
        origin: Origin::Other,
    }
}

pub(crate) fn on_instance(point: Point, origin: Origin, problem: Problem, instance: &Instance) -> Subject {
    let (numbering, positions) = instance.labels(origin == Origin::Concorde);
    let cities = Cities::of(instance.problem(), origin == Origin::Concorde);
    let unit = instance.problem().unit().map(String::from);
    Subject { name: instance.name().into(), point, positions, numbering, cities, unit, problem: Some(problem), origin }
}

/// A problem without a point, and so without cuts.
pub(crate) fn cities_alone(
    problem: Problem,
    read: &domino_formats::Problem,
    options: Options,
) -> Result<Shown, Failure> {
    let subject = Subject {
        name: read.name().into(),
        point: Point::new(read.nodes(), [])?,
        positions: read.positions(),
        numbering: read.numbering().clone(),
        cities: Cities::of(read, false),
        unit: read.unit().map(String::from),
        problem: Some(problem),
        origin: Origin::Solver,
    };
    with_given_cuts(subject, options, Vec::new(), None)
}

pub(crate) fn separated(subject: Rc<Subject>, options: Options, host: Host) -> Shown {
    let separation = separate(&subject.point, &options, host.watch);
    (host.report)("drawing");
    shown(subject, options, separation)
}

pub(crate) fn shared(subject: Subject, share: Share) -> Result<Shown, Failure> {
    let result = with_given_cuts(subject, share.options, share.cuts, share.selected)?;
    let selected = share.selected.and(result.view_state.selected);
    let cut = selected.and_then(|index| result.document.separation.cuts.get(index));
    let view = share
        .view
        .map(View::from_share)
        .filter(|view| cut.is_none_or(|found| still_fits(*view, &found.cut, &result.document)));
    Ok(Shown { view_state: ViewState { selected, view, shrunk: share.shrunk }, ..result })
}

/// A link without coordinates holds no layout, and an earlier release laid large graphs out differently. Its close-up
/// of the cut would now show another spot, and so gives way to the usual one.
fn still_fits(view: View, cut: &Cut, document: &Document) -> bool {
    const FEWEST_MOVED_NODES: usize = 100;
    let places = &document.figure.places;
    let is_in_sight = |&place: &Place| distance(place, view.centre) < view.span / 2.0;
    document.subject.positions.is_some()
        || places.len() < FEWEST_MOVED_NODES
        || document.figure.focus(cut).iter().any(is_in_sight)
}

pub(crate) fn with_given_cuts(
    subject: Subject,
    options: Options,
    cuts: Vec<Cut>,
    selected: Option<usize>,
) -> Result<Shown, Failure> {
    let (separation, selected) = domino_formats::remeasure(&subject.point, cuts, selected)?;
    let mut result = shown(Rc::new(subject), options, separation);
    result.view_state.selected = selected.or(result.view_state.selected);
    Ok(result)
}

pub(crate) fn shown(subject: Rc<Subject>, options: Options, separation: Separation) -> Shown {
    let Subject { point, positions, numbering, cities, .. } = &*subject;
    let figure = Rc::new(Figure::new(point.clone(), positions.as_deref(), numbering.clone(), cities));
    let view_state = ViewState { selected: (!separation.cuts.is_empty()).then_some(0), ..ViewState::default() };
    let groups = internals::shrunk_groups(&subject.point);
    let document = Document { groups, subject, options, separation: Rc::new(separation), figure };
    Shown {
        document: Rc::new(document),
        view_state,
        bound: None,
        opening: None,
        notes: Vec::new(),
        warnings: Vec::new(),
    }
}
