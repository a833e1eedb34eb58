//! Reading the files that a command names.

use crate::output::note;
use anyhow::{Context, Result, anyhow, bail};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use domino_formats::{Content, CutsFile, Document, FileKind, Hint, Instance, Layout, Share, limits};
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
}

impl Reading {
    /// Reads the command's first file.
    pub fn read(&self, path: &Path, expect: Option<FileKind>) -> Result<Document> {
        let hints = [
            self.layout.map(Hint::Layout),
            self.first_node.map(|first| Hint::FirstNode(first as usize)),
            self.variable.clone().map(Hint::Variable),
        ];
        self.read_with(path, expect, hints.into_iter().flatten().collect(), "--as")
    }

    fn read_with(
        &self,
        path: &Path,
        expect: Option<FileKind>,
        mut hints: Vec<Hint>,
        layout_flag: &str,
    ) -> Result<Document> {
        hints.extend(expect.map(Hint::Expect));
        hints.extend(self.decimal.as_ref().map(|mark| Hint::DecimalComma(mark == "comma")));
        let name = name(path);
        let document =
            domino_formats::read(&name, &bytes(path).with_context(|| format!("cannot read {name}"))?, &hints);
        let document = document.map_err(|error| {
            let ways: String =
                error.choices.iter().map(|hint| format!("\n  use {} for: {hint}", flag(hint, layout_flag))).collect();
            anyhow!("{error}{ways}")
        })?;
        if expect.is_some() {
            note(&format!("{name}: {}", document.understood));
        }
        document.warnings.iter().for_each(|warning| note(&format!("warning: {name}: {warning}")));
        Ok(document)
    }

    /// Reads a further file, to which the flags about the first do not apply.
    pub fn read_other(&self, path: &Path, expect: FileKind) -> Result<Content> {
        let layout = (expect == FileKind::Tour).then_some(Hint::Layout(Layout::Tour));
        let plain = self.read_with(path, Some(expect), Vec::new(), "--as");
        // A damaged tour is best described as one.
        Ok(plain
            .or_else(|error| layout.map_or(Err(error), |hint| self.read_with(path, Some(expect), vec![hint], "--as")))?
            .content)
    }

    pub fn instance(&self, path: &Path) -> Result<Instance> {
        as_instance(path, self.read(path, Some(FileKind::Instance))?.content)
    }

    pub fn tour(&self, path: &Path, instance: &Instance) -> Result<Vec<usize>> {
        match self.read_other(path, FileKind::Tour)? {
            Content::Tour(tour) if tour.len() == instance.nodes() => Ok(tour),
            Content::Tour(tour) => {
                bail!("the tour in {} has {} cities, but the instance has {}", name(path), tour.len(), instance.nodes())
            }
            other => Err(wrong_kind(path, &other, FileKind::Tour)),
        }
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
    /// The point with the instance's name, numbers and coordinates.
    pub fn load(&self) -> Result<Share> {
        let path = self.point.as_ref().context("no point was given")?;
        let mut share = match self.reading.read(path, Some(FileKind::Point))?.content {
            Content::Point(point) => Share::new(&domino_formats::title(&name(path)), point),
            Content::Share(share) => *share,
            other => return Err(wrong_kind(path, &other, FileKind::Point)),
        };
        if let Some(other) = &self.instance {
            let hints = self.instance_as.map(Hint::Layout).into_iter().collect();
            let instance = as_instance(
                other,
                self.reading.read_with(other, Some(FileKind::Instance), hints, "--instance-as")?.content,
            )?;
            if instance.nodes() != share.point.nodes() {
                bail!(
                    "the point in {} has {} nodes, but the instance in {} has {} cities",
                    name(path),
                    share.point.nodes(),
                    name(other),
                    instance.nodes()
                );
            }
            (share.name, share.positions, share.numbering) =
                (instance.name().into(), instance.positions(), instance.numbering().clone());
        }
        Ok(share)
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

/// One byte more than the limit at most, so that an endless stream is refused too.
fn bytes(path: &Path) -> std::io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(limits::BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn flag(hint: &Hint, layout_flag: &str) -> String {
    match hint {
        Hint::Layout(layout) => format!("{layout_flag} {}", Layout::ALL[*layout as usize].1),
        Hint::FirstNode(first) => format!("--first-node {first}"),
        Hint::Variable(name) => format!("--variable {name}"),
        Hint::DecimalComma(comma) => format!("--decimal {}", if *comma { "comma" } else { "point" }),
        _ => "another file".into(),
    }
}
