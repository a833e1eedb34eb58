//! Files that were opened together, by what they hold.

use crate::reading::problem_or_instance;
use crate::unanswered::{Module, Unanswered};
use domino_formats::{
    BoundFile, Content, Converted, CutsFile, Document, Error, FileKind, Instance, ProblemDocument, Share, Trip,
};
use domino_protocol::{Failure, Origin, Problem, Source, Subject};
use domino_tasks::Host;

/// There is at most one of each.
#[derive(Default)]
pub(crate) struct Batch {
    pub instance: Option<(Problem, Instance)>,
    /// In place of an instance, a problem that has no cuts to show: one with one-way, negative or missing edges.
    pub variant: Option<(Source, domino_formats::Problem)>,
    pub subject: Option<Subject>,
    /// The view that came with the subject.
    pub share: Option<Share>,
    /// With whether it is in Concorde's numbering.
    pub tour: Option<(Vec<usize>, bool)>,
    pub cuts: Option<CutsFile>,
    pub certificate: Option<BoundFile>,
    /// A proof, a solution or a bound with a proof, which is yet to be read.
    pub result: Option<Source>,
    /// What a link says about the instance that came in it.
    pub trip: Option<Trip>,
    /// Whether the instance is a list of places, rather than a file for research.
    pub is_list: bool,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// The kinds so far, with the names of their files.
    seen: Vec<(FileKind, String)>,
}

/// A file that is text by now.
struct File {
    /// Its place in the request.
    index: usize,
    source: Source,
    origin: Option<String>,
    warnings: Vec<String>,
}

fn failure(index: usize, error: Error) -> Failure {
    Failure { message: error.to_string(), choices: (!error.choices.is_empty()).then_some((index, error.choices)) }
}

impl File {
    fn new(index: usize, source: Source, host: Host) -> Result<Self, Unanswered> {
        if !domino_formats::needs_converting(&source.bytes) {
            return Ok(Self { index, source, origin: None, warnings: Vec::new() });
        }
        let converted =
            (host.convert)(&source.name, &source.bytes, &source.hints).ok_or(Unanswered::Needs(Module::Converter))?;
        let Converted { text, origin, warnings } =
            converted.map_err(|error| Unanswered::Failed(failure(index, error)))?;
        Ok(Self { index, source: Source { bytes: text.into(), ..source }, origin: Some(origin), warnings })
    }
}

impl Batch {
    /// `current` gives the instance on show, whose names a tour or a point may use.
    pub fn read(files: Vec<Source>, current: Option<&Problem>, host: Host) -> Result<Self, Unanswered> {
        let mut batch = Self::default();
        let mut waiting = Vec::new();
        for (index, source) in files.into_iter().enumerate() {
            let file = File::new(index, source, host)?;
            let Source { name, bytes, hints } = &file.source;
            match domino_formats::read(name, bytes, hints) {
                Err(error) if error.is_result() => batch.add_result(file)?,
                Ok(document) if !document.awaits_names => batch.add(file, document)?,
                first @ Ok(_) => waiting.push((file, first)),
                Err(error) => match domino_formats::read_problem(name, bytes, hints) {
                    Ok(document) if error.choices.is_empty() => batch.add_variant(file, document)?,
                    Err(other) if error.choices.is_empty() && !other.choices.is_empty() => {
                        waiting.push((file, Err(other)));
                    }
                    _ => waiting.push((file, Err(error))),
                },
            }
        }
        let has_own = batch.instance.is_some() || batch.variant.is_some();
        let on_show =
            current.filter(|_| !has_own && !waiting.is_empty()).map(|current| problem_or_instance(&current.source));
        let on_show = on_show.transpose()?;
        for (file, first) in waiting {
            let own = batch.instance.as_ref().map(|(_, instance)| instance.problem()).or(on_show.as_ref());
            let Source { name, bytes, hints } = &file.source;
            let again = own
                .or(batch.variant.as_ref().map(|(_, problem)| problem))
                .map(|problem| domino_formats::read_for(problem, name, bytes, hints));
            let document = match (first, again) {
                // A question about a new instance must not give way to the complaint that it is no tour.
                (Err(error), Some(Err(_))) if !error.choices.is_empty() => Err(error),
                (first, again) => again.unwrap_or(first),
            };
            let document = document.map_err(|error| Unanswered::Failed(failure(file.index, error)))?;
            batch.add(file, document)?;
        }
        Ok(batch)
    }

    pub fn source(&self) -> Option<&Source> {
        let variant = self.variant.as_ref().map(|(source, _)| source);
        self.instance.as_ref().map(|(problem, _)| &problem.source).or(variant)
    }

    pub fn has_results(&self) -> bool {
        self.tour.is_some() || self.certificate.is_some() || self.result.is_some() || self.trip.is_some()
    }

    fn add_result(&mut self, file: File) -> Result<(), Failure> {
        if let Some(other) = &self.result {
            return Err(
                format!("{} and {} each hold a result. Open one at a time.", other.name, file.source.name).into()
            );
        }
        self.result = Some(file.source);
        Ok(())
    }

    fn announce(&mut self, file: &File, kind: FileKind, understood: &str, warnings: &[String]) -> Result<(), Failure> {
        let name = &file.source.name;
        let place = if kind == FileKind::Share { FileKind::Point } else { kind };
        if let Some((_, other)) = self.seen.iter().find(|(taken, _)| *taken == place) {
            return Err(format!("{other} and {name} each hold {}. Open one at a time.", kind.noun()).into());
        }
        self.seen.push((place, name.clone()));
        if kind == FileKind::Instance {
            self.is_list = !understood.starts_with("TSPLIB");
            if understood.starts_with("shared route") {
                self.trip = Some(Trip::open(&domino_formats::decode(&file.source.bytes)?)?);
            }
        }
        let origin = file.origin.as_ref().map(|origin| format!("{origin}: ")).unwrap_or_default();
        self.notes.push(format!("{name}: {origin}{understood}"));
        self.warnings.extend(file.warnings.iter().chain(warnings).map(|warning| format!("{name}: {warning}")));
        Ok(())
    }

    fn add_variant(&mut self, file: File, document: ProblemDocument) -> Result<(), Failure> {
        self.announce(&file, FileKind::Instance, &document.understood, &document.warnings)?;
        self.variant = Some((file.source, document.problem));
        Ok(())
    }

    fn add(&mut self, file: File, document: Document) -> Result<(), Failure> {
        self.announce(&file, document.content.kind(), &document.understood, &document.warnings)?;
        let source = file.source;
        match document.content {
            Content::Instance(instance) => self.instance = Some((Problem { source, tour: None }, instance)),
            Content::Point(point) => {
                let origin = match (document.awaits_names, document.is_concordes) {
                    (true, _) => Origin::Named,
                    (_, true) => Origin::Concorde,
                    _ => Origin::Other,
                };
                let share = Share::new(&domino_formats::title(&source.name), point);
                self.subject = Some(Subject { origin, ..crate::showing::subject_of(&share) });
            }
            Content::Share(share) => {
                self.subject = Some(crate::showing::subject_of(&share));
                self.share = Some(*share);
            }
            Content::Tour(tour) => self.tour = Some((tour, document.is_concordes)),
            Content::Cuts(file) => self.cuts = Some(file),
            Content::Bound(file) => self.certificate = Some(file),
            _ => return Err(format!("{} cannot be shown here.", source.name).into()),
        }
        Ok(())
    }
}
