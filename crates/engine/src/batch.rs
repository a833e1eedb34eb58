//! Files that were opened together, by what they hold.

use crate::reading::{READERS, problem_or_instance, refusal};
use crate::study::Origin;
use crate::unanswered::{Module, Unanswered, require_solver};
use domino_formats::{
    BoundFile, Content, Converted, CutsFile, Document, FileKind, Instance, Problem, ProblemDocument, SavedRoute, Share,
    Trip,
};
use domino_protocol::{Failure, Source};
use domino_tasks::Host;

/// There is at most one of each. Results come with the names of their files.
#[derive(Default)]
pub(crate) struct Batch {
    pub instance: Option<(Source, Instance)>,
    /// In place of an instance, a problem that has no cuts to show: one with one-way, negative or missing edges.
    pub variant: Option<(Source, Problem)>,
    pub point: Option<GivenPoint>,
    pub tour: Option<GivenTour>,
    pub cuts: Option<CutsFile>,
    pub certificate: Option<(String, BoundFile)>,
    /// A proof, a solution or a bound with a proof, which is yet to be read.
    pub result: Option<Source>,
    /// What a link or a saved route says about its instance, and the tour that its sender was drawing.
    pub trip: Option<(Trip, Vec<usize>)>,
    /// Whether the instance is a list of places, rather than a file for research.
    pub is_list: bool,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// The kinds so far, with the names of their files.
    seen: Vec<(FileKind, String)>,
}

pub(crate) struct GivenPoint {
    pub share: Share,
    pub origin: Origin,
    /// Whether it came with cuts and a view.
    pub is_shared: bool,
}

pub(crate) struct GivenTour {
    pub file: String,
    pub cities: Vec<usize>,
    pub is_concordes: bool,
    pub is_open: bool,
}

/// A file that is text by now.
struct File {
    /// Its place in the request.
    index: usize,
    source: Source,
    origin: Option<String>,
    warnings: Vec<String>,
    saved_route: Option<SavedRoute>,
}

impl File {
    fn new(index: usize, source: Source, host: Host) -> Result<Self, Unanswered> {
        let saved_route = std::str::from_utf8(&source.bytes).ok().filter(|text| SavedRoute::may_be_in(text));
        let saved_route =
            saved_route.map(|text| require_solver().map(|()| SavedRoute::find(text))).transpose()?.flatten();
        if !domino_formats::needs_converting(&source.bytes) {
            return Ok(Self { index, source, origin: None, warnings: Vec::new(), saved_route });
        }
        let converted =
            (host.convert)(&source.name, &source.bytes, &source.hints).ok_or(Unanswered::Needs(Module::Converter))?;
        let Converted { text, origin, warnings } = converted.map_err(|error| refusal(index, error))?;
        Ok(Self { index, source: Source { bytes: text.into(), ..source }, origin: Some(origin), warnings, saved_route })
    }
}

impl Batch {
    /// `current` is the instance on show, whose names a tour or a point may use.
    pub fn read(files: Vec<Source>, current: Option<&Source>, host: Host) -> Result<Self, Unanswered> {
        let mut batch = Self::default();
        let (mut waiting, mut saved_routes) = (Vec::new(), Vec::new());
        for (index, source) in files.into_iter().enumerate() {
            let mut file = File::new(index, source, host)?;
            if let Some(route) = file.saved_route.take() {
                saved_routes.push((file, route));
                continue;
            }
            let Source { name, bytes, hints } = &file.source;
            match READERS.read(name, bytes, hints) {
                Err(error) if error.needs_all_readers() => return Err(refusal(index, error)),
                Err(error) if error.is_result() => batch.add_result(file)?,
                Ok(document) if !document.awaits_names => batch.add(file, document)?,
                first @ Ok(_) => waiting.push((file, first)),
                Err(error) => match READERS.read_problem(name, bytes, hints) {
                    Ok(document) if error.choices.is_empty() => batch.add_variant(file, document)?,
                    Err(other) if other.needs_all_readers() => return Err(refusal(index, other)),
                    Err(other) if error.choices.is_empty() && !other.choices.is_empty() => {
                        waiting.push((file, Err(other)));
                    }
                    _ => waiting.push((file, Err(error))),
                },
            }
        }
        let needs_current = batch.source().is_none() && waiting.len() + saved_routes.len() > 0;
        let on_show = current.filter(|_| needs_current).map(problem_or_instance).transpose()?;
        for (file, route) in saved_routes {
            require_solver()?;
            batch.add_saved_route(file, &route, on_show.as_ref())?;
        }
        for (file, first) in waiting {
            let Source { name, bytes, hints } = &file.source;
            let again = batch.problem().or(on_show.as_ref()).map(|own| READERS.read_for(own, name, bytes, hints));
            let document = match (first, again) {
                // A question about a new instance must not give way to the complaint that it is no tour.
                (Err(error), Some(Err(other))) if !error.choices.is_empty() && !other.needs_all_readers() => Err(error),
                (first, again) => again.unwrap_or(first),
            };
            let document = document.map_err(|error| refusal(file.index, error))?;
            batch.add(file, document)?;
        }
        Ok(batch)
    }

    pub fn source(&self) -> Option<&Source> {
        let variant = self.variant.as_ref().map(|(source, _)| source);
        self.instance.as_ref().map(|(source, _)| source).or(variant)
    }

    pub fn problem(&self) -> Option<&Problem> {
        let variant = self.variant.as_ref().map(|(_, problem)| problem);
        self.instance.as_ref().map(|(_, instance)| instance.problem()).or(variant)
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

    /// It is a route of the instance at hand, unless its own places give its legs or no such instance does.
    fn add_saved_route(&mut self, file: File, route: &SavedRoute, on_show: Option<&Problem>) -> Result<(), Unanswered> {
        let Source { name, bytes, hints } = &file.source;
        let own = route.has_places.then(|| READERS.read_problem(name, bytes, hints)).transpose();
        let own = own.map_err(|error| refusal(file.index, error))?;
        let own = own.and_then(|read| Some((route.on(&read.problem)?, read.problem)));
        let at_hand = self.problem().or(on_show).and_then(|problem| {
            let (trip, has_same_legs) = route.on(problem)?;
            let is_in_place = own.as_ref().is_none_or(|((own_trip, _), own)| {
                SavedRoute::has_same_places([(own, &own_trip.tour), (problem, &trip.tour)])
            });
            (has_same_legs && is_in_place).then_some(trip)
        });
        let stands_alone = own.as_ref().is_some_and(|((_, fits), _)| *fits) && self.source().is_none();
        if let Some(trip) = at_hand.filter(|_| route.has_ids() && !stands_alone) {
            self.trip = Some((trip, Vec::new()));
            return Ok(());
        }
        let lacks_places = || format!("{name} holds a route without its places. Open it together with their file.");
        let ((trip, has_same_legs), mut problem) = own.ok_or_else(lacks_places)?;
        if !has_same_legs {
            let advice = "its legs are not the distances between its coordinates. Open it together with its instance to use those";
            self.warnings.push(format!("{name}: {advice}"));
        }
        // What is kept has no columns that could be mistaken.
        problem.file_order.clear();
        let text = trip.link(&problem, None).map_err(|_| format!("{name} is too large."))?;
        let file = File { source: Source::new(name, text), warnings: Vec::new(), ..file };
        let Source { name, bytes, hints } = &file.source;
        match READERS.read(name, bytes, hints) {
            Ok(document) => self.add(file, document),
            Err(_) => {
                let document = READERS.read_problem(name, bytes, hints)?;
                self.add_variant(file, document)
            }
        }
    }

    fn announce(
        &mut self,
        file: &File,
        kind: FileKind,
        understood: &str,
        warnings: &[String],
    ) -> Result<(), Unanswered> {
        let name = &file.source.name;
        let place = if kind == FileKind::Share { FileKind::Point } else { kind };
        if let Some((_, other)) = self.seen.iter().find(|(taken, _)| *taken == place) {
            return Err(format!("{other} and {name} each hold {}. Open one at a time.", kind.noun()).into());
        }
        self.seen.push((place, name.clone()));
        if kind == FileKind::Instance {
            self.is_list = !understood.starts_with("TSPLIB");
            if understood.starts_with("shared route") {
                require_solver()?;
                self.trip = Some(Trip::open_with_own_tour(&domino_formats::decode(&file.source.bytes)?)?);
            }
        }
        let origin = file.origin.as_ref().map(|origin| format!("{origin}: ")).unwrap_or_default();
        if !matches!(kind, FileKind::Tour | FileKind::Bound) {
            self.notes.push(format!("{name}: {origin}{understood}"));
        }
        self.warnings.extend(file.warnings.iter().chain(warnings).map(|warning| format!("{name}: {warning}")));
        Ok(())
    }

    fn add_variant(&mut self, file: File, document: ProblemDocument) -> Result<(), Unanswered> {
        self.announce(&file, FileKind::Instance, &document.understood, &document.warnings)?;
        self.variant = Some((file.source, document.problem));
        Ok(())
    }

    fn add(&mut self, file: File, document: Document) -> Result<(), Unanswered> {
        self.announce(&file, document.content.kind(), &document.understood, &document.warnings)?;
        let source = file.source;
        match document.content {
            Content::Instance(instance) => self.instance = Some((source, instance)),
            Content::Point(point) => {
                let origin = match (document.awaits_names, document.is_concordes) {
                    (true, _) => Origin::Named,
                    (_, true) => Origin::Concorde,
                    _ => Origin::Other,
                };
                let share = Share::new(&domino_formats::title(&source.name), point);
                self.point = Some(GivenPoint { share, origin, is_shared: false });
            }
            Content::Share(share) => {
                self.point = Some(GivenPoint { share: *share, origin: Origin::Other, is_shared: true });
            }
            Content::Tour(cities) => {
                let is_open = SavedRoute::is_open_tsplib(&source.bytes);
                self.tour = Some(GivenTour { file: source.name, cities, is_concordes: document.is_concordes, is_open });
            }
            Content::Cuts(file) => self.cuts = Some(file),
            Content::Bound(file) => self.certificate = Some((source.name, file)),
            _ => return Err(format!("{} cannot be shown here.", source.name).into()),
        }
        Ok(())
    }
}
