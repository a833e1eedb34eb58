//! Files that were opened together, by what they hold.

use domino_formats::{BoundFile, Content, CutsFile, Document, FileKind, Instance, Share};
use domino_protocol::{Failure, Origin, Problem, Source, Subject};

/// There is at most one of each.
#[derive(Default)]
pub(crate) struct Batch {
    pub instance: Option<(Problem, Instance)>,
    pub subject: Option<Subject>,
    /// The view that came with the subject.
    pub share: Option<Share>,
    /// With whether it is in Concorde's numbering.
    pub tour: Option<(Vec<usize>, bool)>,
    pub cuts: Option<CutsFile>,
    pub certificate: Option<BoundFile>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Batch {
    pub fn read(files: Vec<Source>) -> Result<Self, Failure> {
        let mut batch = Self::default();
        let mut seen: Vec<(FileKind, String)> = Vec::new();
        for (index, source) in files.into_iter().enumerate() {
            let name = source.name.clone();
            let document = domino_formats::read(&name, &source.bytes, &source.hints).map_err(|error| Failure {
                message: error.to_string(),
                choices: (!error.choices.is_empty()).then_some((index, error.choices)),
            })?;
            let kind = document.content.kind();
            let place = if kind == FileKind::Share { FileKind::Point } else { kind };
            if let Some((_, other)) = seen.iter().find(|(taken, _)| *taken == place) {
                return Err(format!("{other} and {name} each hold {}. Open one at a time.", kind.noun()).into());
            }
            seen.push((place, name));
            batch.add(source, document)?;
        }
        Ok(batch)
    }

    fn add(&mut self, source: Source, document: Document) -> Result<(), Failure> {
        self.notes.push(format!("{}: {}", source.name, document.understood));
        self.warnings.extend(document.warnings.iter().map(|warning| format!("{}: {warning}", source.name)));
        match document.content {
            Content::Instance(instance) => self.instance = Some((Problem { source, tour: None }, instance)),
            Content::Point(point) => {
                let origin = if document.is_concordes { Origin::Concorde } else { Origin::Other };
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
