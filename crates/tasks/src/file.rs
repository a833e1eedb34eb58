//! Reading a file as what a task needs, and telling the user how it was understood.

use anyhow::{Context, Result, anyhow, bail};
use domino_formats::{
    Cities, Content, CutsFile, Document, Error, FileKind, Hint, Instance, Layout, Problem, ProblemDocument, Question,
    Share,
};

/// Where remarks go.
pub trait Diagnostics {
    fn note(&self, text: &str);
    fn warn(&self, text: &str);
}

pub struct File<'a> {
    pub name: String,
    pub bytes: Vec<u8>,
    pub hints: Vec<Hint>,
    /// How the user would give a hint about this file.
    pub spell: fn(&Hint) -> String,
    pub diagnostics: &'a dyn Diagnostics,
}

impl File<'_> {
    /// Whatever it holds. What it is expected to hold breaks ties.
    pub fn document(&self, expect: Option<FileKind>) -> Result<Document> {
        self.document_for(None, expect, None)
    }

    /// A tour or a point may use the names of the cities.
    fn document_for(
        &self,
        cities: Option<&Problem>,
        expect: Option<FileKind>,
        layout: Option<Layout>,
    ) -> Result<Document> {
        let mut hints = self.hints.clone();
        hints.extend(expect.map(Hint::Expect));
        hints.extend(layout.map(Hint::Layout));
        let document = match cities {
            Some(cities) => domino_formats::read_for(cities, &self.name, &self.bytes, &hints),
            None => domino_formats::read(&self.name, &self.bytes, &hints),
        };
        let document = document.map_err(|error| self.with_choices(&error))?;
        if expect.is_some() {
            self.diagnostics.note(&format!("{}: {}", self.name, document.understood));
        }
        self.warn(&document.warnings, &document.questions);
        Ok(document)
    }

    pub fn problem_document(&self) -> Result<ProblemDocument> {
        let document = domino_formats::read_problem(&self.name, &self.bytes, &self.hints);
        let document = document.map_err(|error| self.with_choices(&error))?;
        self.warn(&document.warnings, &document.questions);
        Ok(document)
    }

    /// Any variant of the problem.
    pub fn problem(&self) -> Result<Problem> {
        let document = self.problem_document()?;
        self.diagnostics.note(&format!("{}: {}", self.name, document.understood));
        Ok(document.problem)
    }

    pub fn instance(&self) -> Result<Instance> {
        match self.document(Some(FileKind::Instance))?.content {
            Content::Instance(instance) => Ok(instance),
            other => Err(self.wrong_kind(&other, FileKind::Instance)),
        }
    }

    pub fn tour(&self, problem: &Problem) -> Result<Vec<usize>> {
        let parse = |layout| self.document_for(Some(problem), Some(FileKind::Tour), layout);
        // A damaged tour is best described as one.
        let document = parse(None).or_else(|_| parse(Some(Layout::Tour)))?;
        let tour = match document.content {
            Content::Tour(tour) => tour,
            other => return Err(self.wrong_kind(&other, FileKind::Tour)),
        };
        if tour.len() != problem.nodes() {
            bail!("the tour in {} has {} cities, but the instance has {}", self.name, tour.len(), problem.nodes())
        }
        Ok(match problem.file_order() {
            Some(order) if document.is_concordes => order.cities_of(&tour),
            _ => tour,
        })
    }

    /// Cuts that are all valid on so many nodes.
    pub fn cuts(&self, nodes: usize) -> Result<CutsFile> {
        let file = match self.document(Some(FileKind::Cuts))?.content {
            Content::Cuts(file) => file,
            other => return Err(self.wrong_kind(&other, FileKind::Cuts)),
        };
        if let Some(own) = file.nodes.filter(|&own| own != nodes) {
            bail!("the cuts in {} are for {own} nodes, but the point has {nodes}", self.name);
        }
        for (number, claimed) in (1..).zip(&file.cuts) {
            claimed.cut.validate(nodes).with_context(|| format!("{}, cut {number}", self.name))?;
        }
        Ok(file)
    }

    /// The point, with the instance's name, numbers and coordinates. Each instance comes with the name of its file.
    pub fn point(&self, instance: Option<(&str, &Instance)>) -> Result<Share> {
        let cities = instance.map(|(_, instance)| instance.problem());
        let document = self.document_for(cities, Some(FileKind::Point), None)?;
        let share = match document.content {
            Content::Point(point) => Share::new(&domino_formats::title(&self.name), point),
            Content::Share(share) => *share,
            other => return Err(self.wrong_kind(&other, FileKind::Point)),
        };
        let Some((other, instance)) = instance else { return Ok(share) };
        let (name, nodes, cities) = (&self.name, share.point.nodes(), instance.nodes());
        if nodes != cities {
            bail!("the point in {name} has {nodes} nodes, but the instance in {other} has {cities} cities");
        }
        let in_file_order = document.is_concordes || instance.is_file_order(&share.numbering);
        Ok(placed(share, instance, in_file_order))
    }

    pub fn wrong_kind(&self, found: &Content, wanted: FileKind) -> anyhow::Error {
        let advice = match (found.kind(), wanted) {
            (FileKind::Instance, FileKind::Point) => {
                "; `domino bound --subtour-only --write-point FILE` makes a point from an instance"
            }
            _ => "",
        };
        anyhow!("{} holds {}, but {} is needed here{advice}", self.name, found.kind().noun(), wanted.noun())
    }

    pub fn with_choices(&self, error: &Error) -> anyhow::Error {
        let way = |hint: &Hint| self.way(std::slice::from_ref(hint), &hint.to_string());
        anyhow!("{error}{}", error.choices.iter().map(way).collect::<String>())
    }

    /// A warning about a guess comes with the ways to have it otherwise, and the way to confirm it.
    pub fn warn(&self, warnings: &[String], questions: &[Question]) {
        for warning in warnings {
            let mut text = format!("{}: {warning}", self.name);
            if let Some(question) = questions.iter().find(|question| question.doubt.as_ref() == Some(warning)) {
                text.extend(question.rivals().map(|(meaning, hints)| self.way(hints, meaning)));
                text += &self.way(&question.answers[question.chosen].1, "this reading, without the warning");
            }
            self.diagnostics.warn(&text);
        }
    }

    /// One line of advice.
    fn way(&self, hints: &[Hint], meaning: &str) -> String {
        // An empty list of columns only takes back an earlier choice on the page.
        let spelt: Vec<String> =
            hints.iter().filter(|hint| **hint != Hint::Columns(Vec::new())).map(self.spell).collect();
        let separator = if spelt.iter().all(|flag| flag.starts_with("--")) { " " } else { " and " };
        format!("\n  use {} for: {meaning}", spelt.join(separator))
    }
}

/// Puts a point on the cities of an instance of its size.
pub fn placed(mut share: Share, instance: &Instance, in_file_order: bool) -> Share {
    (share.numbering, share.positions) = instance.labels(in_file_order);
    share.name = instance.name().into();
    share.cities = Cities::of(instance.problem(), in_file_order);
    share
}
