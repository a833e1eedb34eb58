//! What a batch of files means, together with what is already on show.

use crate::batch::Batch;
use crate::bounding::BoundState;
use crate::reading::read_instance;
use crate::results::{Findings, check_results};
use crate::showing::{cities_alone, on_instance, separated, shared, with_given_cuts};
use crate::unanswered::Unanswered;
use domino_formats::Instance;
use domino_protocol::{Added, Failure, Opening, Origin, Problem, Reply, Shown, Source, Subject};
use domino_separator::Options;
use domino_tasks::Host;
use std::rc::Rc;

pub(crate) fn open(
    bounds: &mut BoundState,
    files: Vec<Source>,
    current: Option<Rc<Subject>>,
    options: Options,
    host: Host,
) -> Result<Reply, Unanswered> {
    (host.report)("reading");
    let on_show = current.as_ref().and_then(|current| current.problem.as_ref());
    let mut batch = Batch::read(files, on_show, host)?;
    if batch.source().is_none() && batch.subject.is_none() && batch.cuts.is_none() {
        let Findings { tour, opening } = check_results(&mut batch, on_show.map(|problem| &problem.source))?;
        return Ok(Reply::Added(Added { tour, opening, notes: batch.notes, warnings: batch.warnings }));
    }
    if let Some(current) = current.filter(|current| current.origin != Origin::Solver && batch.variant.is_none()) {
        keep_what_fits(&mut batch, &current)?;
    }
    let source = batch.source().cloned();
    let Findings { tour, opening } = check_results(&mut batch, source.as_ref())?;
    let is_about_route = (batch.is_list && batch.subject.is_none()) || batch.variant.is_some();
    let opening = opening.or(is_about_route.then(Opening::default));

    let (notes, mut warnings) = (std::mem::take(&mut batch.notes), std::mem::take(&mut batch.warnings));
    let mut shown = match batch.variant.take() {
        Some((source, _)) if batch.subject.is_some() || batch.cuts.is_some() => {
            let cause = "Points and cuts need three cities or more, with one distance of 0 or more between each pair.";
            return Err(format!("{} can only be solved. {cause}", source.name).into());
        }
        Some((source, read)) => cities_alone(Problem { source, tour }, &read, options)?,
        None => {
            if let (Some((problem, _)), Some(_)) = (&mut batch.instance, &tour) {
                problem.tour = tour;
            }
            show(bounds, batch, options, host)?
        }
    };
    warnings.append(&mut shown.warnings);
    Ok(Reply::Shown(Box::new(Shown { opening, notes, warnings, ..shown })))
}

fn show(bounds: &mut BoundState, batch: Batch, options: Options, host: Host) -> Result<Shown, Unanswered> {
    let subject = match (batch.subject, batch.instance) {
        (Some(subject), Some((problem, instance))) => place_on(subject, problem, &instance)?,
        (Some(subject), None) => subject,
        (None, Some((problem, instance))) if batch.cuts.is_none() => {
            return bounds.first_round(problem, instance, options, host);
        }
        (None, _) => return Err("Cuts need their point. Open both files together.".into()),
    };
    if let Some(file) = batch.cuts {
        let nodes = subject.point.nodes();
        if let Some(own) = file.nodes.filter(|&own| own != nodes) {
            return Err(format!("The cuts are for {own} nodes, but the point has {nodes}.").into());
        }
        let cuts = file.cuts.into_iter().map(|claimed| claimed.cut).collect();
        return Ok(with_given_cuts(subject, options, cuts, None)?);
    }
    match batch.share {
        Some(share) => Ok(shared(subject, share)?),
        None => Ok(separated(Rc::new(subject), options, host)),
    }
}

/// What is on show stays if it fits the new files. A shared view replaces everything.
fn keep_what_fits(batch: &mut Batch, current: &Subject) -> Result<(), Failure> {
    let nodes = current.point.nodes();
    let waits_for_instance = current.problem.is_none() && current.positions.is_none();
    match (&batch.subject, &batch.instance) {
        _ if batch.share.is_some() || batch.trip.is_some() => {}
        (None, Some((_, instance))) if waits_for_instance && instance.nodes() == nodes => {
            if current.origin == Origin::Named && instance.problem().city_name(0).is_some() {
                let note = format!(
                    "The point “{}” was closed. Open it again, so that its names are matched to these cities.",
                    current.name
                );
                batch.warnings.push(note);
                return Ok(());
            }
            batch.subject = Some(current.clone());
        }
        (Some(new), None) if current.problem.is_some() && new.point.nodes() != nodes => {
            let (name, new_nodes) = (&current.name, new.point.nodes());
            let note = format!(
                "The instance “{name}” was closed: it has {nodes} cities, and this point has {new_nodes} nodes."
            );
            batch.notes.push(note);
        }
        (_, None) => {
            if let Some(problem) = &current.problem {
                batch.instance = Some((problem.clone(), read_instance(&problem.source)?));
            }
            batch.subject.get_or_insert_with(|| current.clone());
        }
        _ => {}
    }
    Ok(())
}

fn place_on(subject: Subject, problem: Problem, instance: &Instance) -> Result<Subject, Failure> {
    let (nodes, cities) = (subject.point.nodes(), instance.nodes());
    if nodes != cities {
        let (point, instance) = (&subject.name, &problem.source.name);
        return Err(
            format!("The point {point} has {nodes} nodes, but the instance {instance} has {cities} cities.").into()
        );
    }
    let origin = if instance.is_file_order(&subject.numbering) { Origin::Concorde } else { subject.origin };
    Ok(on_instance(subject.point, origin, problem, instance))
}
