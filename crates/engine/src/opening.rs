//! What a batch of files means, together with what is already on show.

use crate::batch::Batch;
use crate::showing::{on_instance, read_instance, separated, shared, with_given_cuts};
use crate::solving::show_variant;
use crate::{Engine, Halt, Host};
use domino_formats::Instance;
use domino_protocol::{Failure, Origin, Problem, Shown, Source, Subject};
use domino_separator::Options;
use std::rc::Rc;

impl Engine {
    pub(crate) fn open(
        &mut self,
        files: Vec<Source>,
        current: Option<Rc<Subject>>,
        options: Options,
        host: &dyn Host,
    ) -> Result<Shown, Halt> {
        host.say("reading");
        let mut batch = Batch::read(files, current.as_ref().and_then(|current| current.problem.as_ref()), host)?;
        if let Some((source, problem)) = batch.variant.take() {
            return show_variant(source, &problem, batch, options, host);
        }
        if let Some(current) = current {
            keep_what_fits(&mut batch, &current)?;
        }
        measure_tour(&mut batch)?;
        check_certificate(&mut batch)?;

        let (notes, mut warnings) = (std::mem::take(&mut batch.notes), std::mem::take(&mut batch.warnings));
        let mut result = self.show(batch, options, host)?;
        warnings.append(&mut result.warnings);
        Ok(Shown { notes, warnings, ..result })
    }

    fn show(&mut self, batch: Batch, options: Options, host: &dyn Host) -> Result<Shown, Halt> {
        let subject = match (batch.subject, batch.instance) {
            (Some(subject), Some((problem, instance))) => place_on(subject, problem, &instance)?,
            (Some(subject), None) => subject,
            (None, Some((problem, instance))) if batch.cuts.is_none() => {
                return self.first_round(problem, instance, options, host);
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
}

/// What is on show stays if it fits the new files. A shared view replaces everything.
fn keep_what_fits(batch: &mut Batch, current: &Subject) -> Result<(), Failure> {
    let nodes = current.point.nodes();
    let waits_for_instance =
        current.problem.is_none() && current.positions.is_none() && current.origin != Origin::Solver;
    match (&batch.subject, &batch.instance) {
        _ if batch.share.is_some() => {}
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
                batch.instance = Some((problem.clone(), read_instance(problem)?));
            }
            batch.subject.get_or_insert_with(|| current.clone());
        }
        _ => {}
    }
    Ok(())
}

fn measure_tour(batch: &mut Batch) -> Result<(), Failure> {
    let Some((tour, is_concordes)) = batch.tour.take() else { return Ok(()) };
    let (problem, instance) = batch.instance.as_mut().ok_or("A tour needs its instance. Open both files together.")?;
    if tour.len() != instance.nodes() {
        return Err(format!("The tour has {} cities, but the instance has {}.", tour.len(), instance.nodes()).into());
    }
    let tour = match instance.problem().file_order() {
        Some(order) if is_concordes => order.cities_of(&tour),
        _ => tour,
    };
    batch.notes.push(format!("The tour is {} long.", instance.tour_length(&tour)));
    problem.tour = Some(tour);
    Ok(())
}

fn check_certificate(batch: &mut Batch) -> Result<(), Failure> {
    let Some(file) = &batch.certificate else { return Ok(()) };
    let (_, instance) = batch.instance.as_ref().ok_or("A certificate needs its instance. Open both files together.")?;
    let verdict = domino_proof::check_certificate(instance, file);
    if let Some(fault) = verdict.faults.first() {
        return Err(format!("The certificate is not valid: {fault}.").into());
    }
    batch.notes.push(format!("The certificate is valid: {}", verdict.sentences()));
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
