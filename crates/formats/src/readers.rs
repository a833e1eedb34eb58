//! Telling a file's format by its content, and handing it to that format's reader.

use crate::context::Context;
use crate::convert::{self, Converted};
use crate::error::{Error, Result};
use crate::roster::Roster;
use crate::solution::{self, Dialect};
use crate::{Content, Document, FileKind, Found, Held, Hint, Problem, ProblemDocument, Share};
use crate::{json, literal, share, table, text, title, tour, trip, tsplib, waypoints, xml};

/// A set of readers. A program that names only [`Self::COMMON`] is linked without the others.
#[derive(Clone, Copy)]
pub struct Readers {
    read_table: fn(&str, &mut Context) -> Result<Found>,
    read_rare: fn(RareFormat, &str, &mut Context) -> Result<Found>,
}

enum RareFormat {
    RouteLink,
    Solution(Dialect),
    Xml,
    Json,
    Literal,
}

impl Readers {
    /// For every format.
    pub const ALL: Self = Self { read_table: table::read, read_rare };
    /// For lists of edges, tours, TSPLIB and links to cuts. Any other file gives [`Error::needs_all_readers`].
    pub const COMMON: Self =
        Self { read_table: table::read_edges, read_rare: |_, _, _| Err(Error::for_other_readers()) };

    /// As [`read`](crate::read).
    pub fn read(self, name: &str, bytes: &[u8], hints: &[Hint]) -> Result<Document> {
        let context = Context::new(hints);
        let expects_instance = context.expects_instance();
        self.read_in(name, bytes, context).or_else(|error| {
            // An expectation only breaks ties. A tour or a point that makes no instance is still a tour or a point.
            if !expects_instance || error.needs_all_readers() {
                return Err(error);
            }
            match self.read_in(name, bytes, Context { expect: None, ..Context::new(hints) }) {
                Ok(document) if document.content.kind() != FileKind::Instance => Ok(document),
                Err(other) if other.needs_all_readers() => Err(other),
                _ => Err(error),
            }
        })
    }

    /// As [`read_for`](crate::read_for).
    pub fn read_for(self, problem: &Problem, name: &str, bytes: &[u8], hints: &[Hint]) -> Result<Document> {
        self.read_in(name, bytes, Context { roster: Some(Roster::new(problem)), ..Context::new(hints) })
    }

    /// As [`read_problem`](crate::read_problem).
    pub fn read_problem(self, name: &str, bytes: &[u8], hints: &[Hint]) -> Result<ProblemDocument> {
        let mut context = Context { expect: Some(FileKind::Instance), ..Context::new(hints) };
        let found = self.read_named(name, bytes, &mut context);
        let outcome = context.caveats.not_solvable.take().map_or(found, Err).and_then(|found| match found.held {
            Held::Problem(problem) => Ok((problem, found.understood)),
            Held::Other(other) => {
                Err(Error::new(format!("it holds {}, but an instance is needed here", other.kind().noun())))
            }
        });
        let (problem, understood) = outcome.map_err(|error| context.located(name, error))?;
        Ok(ProblemDocument { problem, understood, warnings: context.warnings, questions: context.questions })
    }

    fn read_in(self, name: &str, bytes: &[u8], mut context: Context) -> Result<Document> {
        let outcome = self.read_named(name, bytes, &mut context).and_then(|found| {
            let Found { held, mut understood, is_concordes, awaits_names } = found;
            let (caveats, mut warnings) = (std::mem::take(&mut context.caveats), std::mem::take(&mut context.warnings));
            let content = match held {
                Held::Problem(problem) => Content::Instance(caveats.narrow(problem, &mut understood, &mut warnings)?),
                Held::Other(content) => content,
            };
            Ok(Document { content, understood, warnings, is_concordes, awaits_names })
        });
        outcome.map_err(|error| context.located(name, error))
    }

    /// A problem without a name of its own gets the file's.
    fn read_named(self, name: &str, bytes: &[u8], context: &mut Context) -> Result<Found> {
        let mut found = self.read_bytes(bytes, context)?;
        if let Held::Problem(problem) = &mut found.held
            && problem.name.is_empty()
        {
            problem.name = title(name);
        }
        Ok(found)
    }

    fn read_bytes(self, bytes: &[u8], context: &mut Context) -> Result<Found> {
        let unpacked = text::gunzip(bytes)?;
        if !convert::is_heavy(&unpacked) {
            return self.read_text(&text::decode_unpacked(&unpacked)?, context);
        }
        let Converted { text, origin, warnings } = convert::convert_unpacked(&unpacked, context.part.as_deref())?;
        context.warnings.extend(warnings);
        let found = self.read_text(&text::decode_unpacked(text.as_bytes())?, context)?;
        Ok(Found { understood: format!("{origin}: {}", found.understood), ..found })
    }

    fn read_text(self, text: &str, context: &mut Context) -> Result<Found> {
        let dialect = solution::dialect(text).filter(|_| context.layout.is_none());
        let rare = if trip::is_trip_link(text) {
            RareFormat::RouteLink
        } else if share::recognises(text) {
            let share = Share::open(text)?;
            let understood = format!("shared view: {} nodes, {} cuts", share.point.nodes(), share.cuts.len());
            return Ok(Found::new(Content::Share(Box::new(share)), understood));
        } else if let Some(dialect @ Dialect::GurobiObjects) = dialect {
            RareFormat::Solution(dialect)
        } else if text.trim_start().starts_with('<') {
            RareFormat::Xml
        } else if json::recognises(text) {
            RareFormat::Json
        } else if tsplib::recognises(text) {
            return tsplib::read(text, context);
        } else if literal::recognises(text) {
            RareFormat::Literal
        } else if let Some(dialect) = dialect {
            RareFormat::Solution(dialect)
        } else {
            return tour::find_written(text, context).unwrap_or_else(|| (self.read_table)(text, context));
        };
        (self.read_rare)(rare, text, context)
    }
}

fn read_rare(format: RareFormat, text: &str, context: &mut Context) -> Result<Found> {
    match format {
        RareFormat::RouteLink => trip::read(text),
        RareFormat::Solution(dialect) => solution::read_text(text, dialect, context),
        RareFormat::Json => json::read(text, context),
        RareFormat::Literal => literal::read(text, context),
        RareFormat::Xml => match xml::root(text, &["gpx", "kml", "CPLEXSolution", "CPLEXSolutions"])? {
            Some(0) => waypoints::read_gpx(text, context),
            Some(1) => waypoints::read_kml(text, context),
            Some(_) => solution::read_cplex_xml(text, context),
            None => {
                Err(Error::at(1, "this is XML or HTML, but not GPX, KML or a CPLEX solution. Save the table as CSV"))
            }
        },
    }
}
