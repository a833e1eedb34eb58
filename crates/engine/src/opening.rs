//! What a batch of files means, together with what is already on show.

use crate::{Engine, Halt, Host, separated, shown};
use domino_formats::{BoundFile, Content, Document, FileKind, Instance, Share};
use domino_protocol::{Failure, Problem, Shown, Sight, Source, Subject};
use domino_scene::View;
use domino_separator::{Cut, Options};
use std::rc::Rc;

#[derive(Default)]
struct Batch {
    contents: Vec<(Source, Content)>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Batch {
    fn read(files: Vec<Source>) -> Result<Self, Failure> {
        let mut batch = Self::default();
        for (index, source) in files.into_iter().enumerate() {
            let Document { content, understood, warnings, .. } =
                domino_formats::read(&source.name, &source.bytes, &source.hints).map_err(|error| Failure {
                    message: error.to_string(),
                    choices: (!error.choices.is_empty()).then_some((index, error.choices)),
                })?;
            let is_point = |kind| matches!(kind, FileKind::Point | FileKind::Share);
            let rival = |(_, other): &&(Source, Content)| {
                other.kind() == content.kind() || (is_point(other.kind()) && is_point(content.kind()))
            };
            if let Some((other, _)) = batch.contents.iter().find(rival) {
                return Err(format!(
                    "{} and {} each hold {}. Open one at a time.",
                    other.name,
                    source.name,
                    content.kind().noun()
                )
                .into());
            }
            batch.notes.push(format!("{}: {understood}", source.name));
            batch.warnings.extend(warnings.iter().map(|warning| format!("{}: {warning}", source.name)));
            batch.contents.push((source, content));
        }
        Ok(batch)
    }
}

impl Engine {
    pub(crate) fn open(
        &mut self,
        files: Vec<Source>,
        current: Option<Rc<Subject>>,
        options: Options,
        host: &dyn Host,
    ) -> Result<Shown, Halt> {
        host.say("reading");
        let Batch { contents, mut notes, mut warnings } = Batch::read(files)?;
        let (mut instance, mut share, mut is_shared, mut tour, mut cuts, mut certificate) =
            (None, None, false, None, None, None);
        for (source, content) in contents {
            match content {
                Content::Instance(own) => instance = Some((Problem { source, tour: None }, own)),
                Content::Point(point) => share = Some(Share::new(&domino_formats::title(&source.name), point)),
                Content::Share(own) => (share, is_shared) = (Some(*own), true),
                Content::Tour(own) => tour = Some(own),
                Content::Cuts(file) => cuts = Some(file),
                Content::Bound(file) => certificate = Some(file),
                _ => return Err(format!("{} cannot be shown here.", source.name).into()),
            }
        }

        // What is on show stays if it fits the new files.
        let mut subject = share.as_ref().map(subject_of);
        if let Some(current) = current.filter(|_| !is_shared) {
            let nodes = current.point.nodes();
            let waits_for_instance = current.problem.is_none() && current.positions.is_none();
            match (&subject, &instance, &current.problem) {
                (None, Some((_, own)), _) if waits_for_instance && own.nodes() == nodes => {
                    subject = Some((*current).clone())
                }
                (Some(own), None, Some(_)) if own.point.nodes() != nodes => {
                    notes.push(format!(
                        "The instance “{}” was closed: it has {nodes} cities, and this point has {} nodes.",
                        current.name,
                        own.point.nodes()
                    ));
                }
                (_, None, problem) => {
                    instance = problem
                        .as_ref()
                        .map(|problem| read_instance(problem).map(|own| (problem.clone(), own)))
                        .transpose()?;
                    subject = subject.or_else(|| Some((*current).clone()));
                }
                _ => {}
            }
        }
        if let Some(tour) = tour {
            let (problem, instance) =
                instance.as_mut().ok_or("A tour needs its instance. Open both files together.")?;
            if tour.len() != instance.nodes() {
                return Err(
                    format!("The tour has {} cities, but the instance has {}.", tour.len(), instance.nodes()).into()
                );
            }
            notes.push(format!("The tour is {} long.", instance.tour_length(&tour)));
            problem.tour = Some(tour);
        }
        if let Some(file) = certificate {
            let (_, instance) =
                instance.as_ref().ok_or("A certificate needs its instance. Open both files together.")?;
            notes.push(checked(instance, &file)?);
        }

        let mut result = match (subject, instance) {
            (None, Some((problem, instance))) if cuts.is_none() => {
                self.first_round(problem, instance, options, host)?
            }
            (None, _) => return Err("Cuts need their point. Open both files together.".into()),
            (Some(mut subject), instance) => {
                if let Some((problem, instance)) = instance {
                    if instance.nodes() != subject.point.nodes() {
                        let (name, nodes, cities) = (&problem.source.name, subject.point.nodes(), instance.nodes());
                        return Err(format!(
                            "The point {} has {nodes} nodes, but the instance {name} has {cities} cities.",
                            subject.name
                        )
                        .into());
                    }
                    subject = on_instance(subject.point, problem, &instance);
                }
                match (cuts, share.filter(|_| is_shared)) {
                    (Some(file), _) => {
                        if let Some(nodes) = file.nodes.filter(|&nodes| nodes != subject.point.nodes()) {
                            return Err(format!(
                                "The cuts are for {nodes} nodes, but the point has {}.",
                                subject.point.nodes()
                            )
                            .into());
                        }
                        with_given_cuts(
                            subject,
                            options,
                            file.cuts.into_iter().map(|claimed| claimed.cut).collect(),
                            None,
                        )?
                    }
                    (None, Some(share)) => shared(subject, share)?,
                    (None, None) => separated(Rc::new(subject), options, host),
                }
            }
        };
        warnings.append(&mut result.warnings);
        Ok(Shown { notes, warnings, ..result })
    }
}

pub(crate) fn subject_of(share: &Share) -> Subject {
    Subject {
        name: share.name.clone(),
        point: share.point.clone(),
        positions: share.positions.clone(),
        numbering: share.numbering.clone(),
        problem: None,
    }
}

pub(crate) fn on_instance(point: domino_separator::Point, problem: Problem, instance: &Instance) -> Subject {
    Subject {
        name: instance.name().into(),
        point,
        positions: instance.positions(),
        numbering: instance.numbering().clone(),
        problem: Some(problem),
    }
}

pub(crate) fn read_instance(Problem { source, .. }: &Problem) -> Result<Instance, Failure> {
    match domino_formats::read(&source.name, &source.bytes, &source.hints)?.content {
        Content::Instance(instance) => Ok(instance),
        _ => Err(format!("{} is not an instance.", source.name).into()),
    }
}

pub(crate) fn shared(subject: Subject, share: Share) -> Result<Shown, Failure> {
    let result = with_given_cuts(subject, share.options, share.cuts, share.selected)?;
    let selected = result.sight.selected.filter(|_| share.selected.is_some());
    Ok(Shown { sight: Sight { selected, view: share.view.map(View::from_share), shrunk: share.shrunk }, ..result })
}

fn with_given_cuts(
    subject: Subject,
    options: Options,
    cuts: Vec<Cut>,
    selected: Option<usize>,
) -> Result<Shown, Failure> {
    let (separation, selected) = domino_formats::remeasure(&subject.point, cuts, selected)?;
    let selected = selected.or((!separation.cuts.is_empty()).then_some(0));
    Ok(Shown { sight: Sight { selected, ..Sight::default() }, ..shown(Rc::new(subject), options, separation) })
}

fn checked(instance: &Instance, file: &BoundFile) -> Result<String, Failure> {
    match domino_bounds::proved_bound(instance, &file.certificate)? {
        proved if proved >= file.bound => {
            Ok(format!("The certificate is valid: every tour is at least {} long.", file.bound))
        }
        proved => Err(format!("The certificate proves {proved}, less than its stated bound {}.", file.bound).into()),
    }
}
