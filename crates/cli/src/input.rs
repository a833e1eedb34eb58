//! Reading the files that a command names.

use crate::output::note;
use anyhow::{Context, Result, anyhow, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use domino_formats::{
    Content, CutsFile, Document, FileKind, Hint, Instance, Layout, Problem, ProblemDocument, Share, limits,
};
use domino_scene::Cities;
use std::io::Read;
use std::path::{Path, PathBuf};

fn layouts() -> impl TypedValueParser<Value = Layout> {
    let values = Layout::ALL.iter().map(|(_, name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).try_map(|chosen| {
        Layout::ALL.iter().find(|(_, name, _)| *name == chosen).map(|entry| entry.0).ok_or("unknown layout")
    })
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "If a file is ambiguous")]
pub struct Reading {
    /// What the numbers in the first file mean, if it is a plain table
    #[arg(long = "as", value_name = "LAYOUT", value_parser = layouts())]
    layout: Option<Layout>,
    /// The number of the first node in a list of edges
    #[arg(long, value_name = "N")]
    first_node: Option<u32>,
    /// The name of the edge variables in a solver's solution, without indices
    #[arg(long, value_name = "NAME")]
    variable: Option<String>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// Whether each row of an edge list leads one way or both
    #[arg(long, value_name = "WAYS", value_parser = ["one-way", "two-way"])]
    edges: Option<String>,
    /// Whether a table's first row of numbers is its header
    #[arg(long, value_name = "ANSWER", value_parser = ["yes", "no"])]
    header: Option<String>,
    /// Whether a table's first column labels the rows and has no heading
    #[arg(long, value_name = "ANSWER", value_parser = ["yes", "no"])]
    row_labels: Option<String>,
    /// The columns of the coordinates, or of the edges' lengths, by heading or by number
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    /// The sheet of a workbook, the file in an archive, or the list in a JSON file
    #[arg(long, visible_alias = "sheet", value_name = "NAME")]
    part: Option<String>,
    /// Leave out rows that lack their coordinates or their length
    #[arg(long)]
    skip_incomplete: bool,
}

impl Reading {
    /// Reads the command's first file.
    pub fn read(&self, path: &Path, expect: Option<FileKind>) -> Result<Document> {
        self.parse(path, &bytes(path)?, expect, self.first_hints(), "--as")
    }

    /// Likewise, as any variant of the problem.
    pub fn problem(&self, path: &Path) -> Result<Problem> {
        let document = self.parse_problem(path, &bytes(path)?)?;
        note(&format!("{}: {}", name(path), document.understood));
        Ok(document.problem)
    }

    pub fn parse_problem(&self, path: &Path, bytes: &[u8]) -> Result<ProblemDocument> {
        let mut hints = self.first_hints();
        hints.extend(self.decimal_hint());
        let document =
            domino_formats::read_problem(&name(path), bytes, &hints).map_err(|error| with_flags(error, "--as"))?;
        warn(path, &document.warnings);
        Ok(document)
    }

    pub fn first_hints(&self) -> Vec<Hint> {
        [self.layout_hints(), self.table_hints()].concat()
    }

    /// They are about the instance if a command has one, and else about its first file.
    fn table_hints(&self) -> Vec<Hint> {
        let hints = [
            self.header.as_ref().map(|answer| Hint::Header(answer == "yes")),
            self.row_labels.as_ref().map(|answer| Hint::RowLabels(answer == "yes")),
            (!self.columns.is_empty()).then(|| Hint::Columns(self.columns.clone())),
            self.part.clone().map(Hint::Part),
            self.skip_incomplete.then_some(Hint::SkipIncompleteRows),
        ];
        hints.into_iter().flatten().collect()
    }

    fn layout_hints(&self) -> Vec<Hint> {
        let hints = [
            self.layout.map(Hint::Layout),
            self.first_node.map(|first| Hint::FirstNode(first as usize)),
            self.variable.clone().map(Hint::Variable),
            self.edges.as_ref().map(|ways| Hint::OneWay(ways == "one-way")),
        ];
        hints.into_iter().flatten().collect()
    }

    fn decimal_hint(&self) -> Option<Hint> {
        self.decimal.as_ref().map(|mark| Hint::DecimalComma(mark == "comma"))
    }

    /// `layout_flag` is the flag that would settle this file's layout.
    pub fn parse(
        &self,
        path: &Path,
        bytes: &[u8],
        expect: Option<FileKind>,
        hints: Vec<Hint>,
        layout_flag: &str,
    ) -> Result<Document> {
        self.parse_with(path, expect, hints, layout_flag, |name, hints| domino_formats::read(name, bytes, hints))
    }

    /// A tour or a point, which may use the names of these cities.
    fn parse_for(
        &self,
        cities: &Problem,
        path: &Path,
        bytes: &[u8],
        expect: FileKind,
        hints: Vec<Hint>,
    ) -> Result<Document> {
        self.parse_with(path, Some(expect), hints, "--as", |name, hints| {
            domino_formats::read_for(cities, name, bytes, hints)
        })
    }

    fn parse_with(
        &self,
        path: &Path,
        expect: Option<FileKind>,
        mut hints: Vec<Hint>,
        layout_flag: &str,
        read: impl Fn(&str, &[Hint]) -> Result<Document, domino_formats::Error>,
    ) -> Result<Document> {
        hints.extend(expect.map(Hint::Expect));
        hints.extend(self.decimal_hint());
        let document = read(&name(path), &hints).map_err(|error| with_flags(error, layout_flag))?;
        if expect.is_some() {
            note(&format!("{}: {}", name(path), document.understood));
        }
        warn(path, &document.warnings);
        Ok(document)
    }

    /// Reads a further file, to which the flags about the first do not apply.
    pub fn read_other(&self, path: &Path, expect: FileKind) -> Result<Content> {
        Ok(self.parse(path, &bytes(path)?, Some(expect), Vec::new(), "--as")?.content)
    }

    pub fn instance(&self, path: &Path) -> Result<Instance> {
        as_instance(path, self.read(path, Some(FileKind::Instance))?.content)
    }

    pub fn tour(&self, path: &Path, problem: &Problem) -> Result<Vec<usize>> {
        let bytes = bytes(path)?;
        let parse = |hints: Vec<Hint>| self.parse_for(problem, path, &bytes, FileKind::Tour, hints);
        // A damaged tour is best described as one.
        let document = parse(Vec::new()).or_else(|_| parse(vec![Hint::Layout(Layout::Tour)]))?;
        let tour = match document.content {
            Content::Tour(tour) => tour,
            other => return Err(wrong_kind(path, &other, FileKind::Tour)),
        };
        if tour.len() != problem.nodes() {
            bail!("the tour in {} has {} cities, but the instance has {}", name(path), tour.len(), problem.nodes())
        }
        Ok(match problem.file_order() {
            Some(order) if document.is_concordes => order.cities_of(&tour),
            _ => tour,
        })
    }

    /// Cuts that are all valid on so many nodes.
    pub fn cuts(&self, path: &Path, nodes: usize) -> Result<CutsFile> {
        let file = match self.read_other(path, FileKind::Cuts)? {
            Content::Cuts(file) => file,
            other => return Err(wrong_kind(path, &other, FileKind::Cuts)),
        };
        if let Some(own) = file.nodes.filter(|&own| own != nodes) {
            bail!("the cuts in {} are for {own} nodes, but the point has {nodes}", name(path));
        }
        for (number, claimed) in (1..).zip(&file.cuts) {
            claimed.cut.validate(nodes).with_context(|| format!("{}, cut {number}", name(path)))?;
        }
        Ok(file)
    }
}

#[derive(clap::Args)]
pub struct PointFiles {
    /// The point x*: Concorde's format, a solver's solution, a table, or a shared file
    #[arg(value_name = "POINT")]
    pub point: Option<PathBuf>,
    /// The instance, for its city numbers and coordinates
    #[arg(long, value_name = "FILE")]
    instance: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    /// Like --as, for the instance
    #[arg(long, value_name = "LAYOUT", value_parser = layouts(), hide_possible_values = true, requires = "instance")]
    instance_as: Option<Layout>,
}

impl PointFiles {
    fn read_instance(&self, path: &Path) -> Result<Instance> {
        let mut hints = self.reading.table_hints();
        hints.extend(self.instance_as.map(Hint::Layout));
        as_instance(
            path,
            self.reading.parse(path, &bytes(path)?, Some(FileKind::Instance), hints, "--instance-as")?.content,
        )
    }

    /// The point with the instance's name, numbers and coordinates.
    pub fn load(&self) -> Result<Share> {
        Ok(self.load_with_cities()?.0)
    }

    pub fn load_with_cities(&self) -> Result<(Share, Cities)> {
        let path = self.point.as_ref().context("no point was given")?;
        let instance = self
            .instance
            .as_deref()
            .map(|other| Ok::<_, anyhow::Error>((other, self.read_instance(other)?)))
            .transpose()?;
        let document = match &instance {
            Some((_, instance)) => self.reading.parse_for(
                instance.problem(),
                path,
                &bytes(path)?,
                FileKind::Point,
                self.reading.layout_hints(),
            )?,
            None => self.reading.read(path, Some(FileKind::Point))?,
        };
        let mut share = match document.content {
            Content::Point(point) => Share::new(&domino_formats::title(&name(path)), point),
            Content::Share(share) => *share,
            other => return Err(wrong_kind(path, &other, FileKind::Point)),
        };
        let Some((other, instance)) = instance else { return Ok((share, Cities::default())) };
        let (nodes, cities) = (share.point.nodes(), instance.nodes());
        if nodes != cities {
            bail!(
                "the point in {} has {nodes} nodes, but the instance in {} has {cities} cities",
                name(path),
                name(other)
            );
        }
        let in_file_order = document.is_concordes || instance.is_file_order(&share.numbering);
        let (numbering, positions) = instance.labels(in_file_order);
        share.name = instance.name().into();
        share.numbering = numbering;
        share.positions = positions;
        Ok((share, Cities::of(instance.problem(), in_file_order)))
    }
}

fn with_flags(error: domino_formats::Error, layout_flag: &str) -> anyhow::Error {
    let way = |hint: &Hint| format!("\n  use {} for: {hint}", flag(hint, layout_flag));
    anyhow!("{error}{}", error.choices.iter().map(way).collect::<String>())
}

fn warn(path: &Path, warnings: &[String]) {
    for warning in warnings {
        note(&format!("warning: {}: {warning}", name(path)));
    }
}

fn as_instance(path: &Path, content: Content) -> Result<Instance> {
    match content {
        Content::Instance(instance) => Ok(instance),
        other => Err(wrong_kind(path, &other, FileKind::Instance)),
    }
}

pub fn wrong_kind(path: &Path, found: &Content, wanted: FileKind) -> anyhow::Error {
    let advice = match (found.kind(), wanted) {
        (FileKind::Instance, FileKind::Point) => {
            "; `domino bound --subtour-only --write-point FILE` makes a point from an instance"
        }
        _ => "",
    };
    anyhow!("{} holds {}, but {} is needed here{advice}", name(path), found.kind().noun(), wanted.noun())
}

pub fn name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string().replace(char::is_control, " ")
    }
}

pub fn bytes(path: &Path) -> Result<Vec<u8>> {
    bytes_up_to(path, limits::BYTES)
}

/// One byte more than the limit at most, so that an endless stream is refused too.
pub fn bytes_up_to(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let read = || {
        let source: Box<dyn Read> =
            if path == Path::new("-") { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
        let mut bytes = Vec::new();
        source.take(limit as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    read().with_context(|| format!("cannot read {}", name(path)))
}

fn flag(hint: &Hint, layout_flag: &str) -> String {
    match hint {
        Hint::Layout(layout) => format!("{layout_flag} {}", Layout::ALL[*layout as usize].1),
        Hint::FirstNode(first) => format!("--first-node {first}"),
        Hint::Variable(name) => format!("--variable {name}"),
        Hint::DecimalComma(comma) => format!("--decimal {}", if *comma { "comma" } else { "point" }),
        Hint::OneWay(one_way) => format!("--edges {}", if *one_way { "one-way" } else { "two-way" }),
        Hint::Header(is_header) => format!("--header {}", if *is_header { "yes" } else { "no" }),
        Hint::RowLabels(has_labels) => format!("--row-labels {}", if *has_labels { "yes" } else { "no" }),
        Hint::Columns(names) => format!("--columns {}", for_a_shell(&names.join(","))),
        Hint::Part(name) => format!("--part {}", for_a_shell(name)),
        Hint::SkipIncompleteRows => "--skip-incomplete".into(),
        _ => "another file".into(),
    }
}

fn for_a_shell(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "_,./".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', "'\\''")) }
}
