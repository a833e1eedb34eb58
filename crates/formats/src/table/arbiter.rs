//! The choice among a table's possible readings.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Found, Hint, Layout, Question};

/// Why a table should have a layout, from the weakest. Up to `Law` it is a guess.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    None,
    /// It has the right number of columns.
    Shape,
    /// Its values are typical: ids that count up, or a row for each pair.
    Pattern,
    /// Its values obey a rule that others hardly would: degrees of 2, or names that repeat in pairs.
    Law,
    Heading,
    /// It has a form that no other layout can have, such as a header that repeats the rows' labels.
    Structure,
    Flag,
}

pub(super) type Read<'a> = Box<dyn FnOnce(&mut Context) -> Result<Found> + 'a>;

/// What a layout would make of a table. Until it reads, it has changed nothing.
pub(super) struct Candidate<'a> {
    /// The flags that choose it.
    pub layouts: &'static [Layout],
    /// How many of those, from the first, are worth offering for this table.
    pub offered: usize,
    pub evidence: Evidence,
    /// Without evidence, it says what the table lacks.
    pub read: Read<'a>,
}

impl<'a> Candidate<'a> {
    pub fn new(
        layouts: &'static [Layout],
        evidence: Evidence,
        read: impl FnOnce(&mut Context) -> Result<Found> + 'a,
    ) -> Self {
        Self { layouts, offered: 1, evidence, read: Box::new(read) }
    }

    pub fn refusal(layouts: &'static [Layout], evidence: Evidence, error: Error) -> Self {
        Self::new(layouts, evidence, |_| Err(error))
    }

    fn offers(&self) -> impl Iterator<Item = Hint> {
        self.layouts[..self.offered].iter().copied().map(Hint::Layout)
    }
}

/// The best evidence wins. Two weak guesses of one rank are a question, and a strong rival is a warning. Of other
/// equals the first wins, and where none has evidence the last explains why.
pub(super) fn choose(mut candidates: Vec<Candidate>, context: &mut Context) -> Result<Found> {
    let by_columns = [None, Some(Layout::Edges), Some(Layout::Xy)][context.columns.len().min(2)];
    let forced = context.layout.or(by_columns);
    let rank = |candidate: &Candidate| match forced {
        Some(layout) if candidate.layouts.contains(&layout) => Evidence::Flag,
        _ => candidate.evidence,
    };
    let best = candidates.iter().map(rank).max().unwrap_or(Evidence::None);
    let first = candidates.iter().position(|candidate| rank(candidate) == best).filter(|_| best > Evidence::None);
    let winner = candidates.remove(first.unwrap_or(candidates.len() - 1));
    let Some(rival) =
        candidates.iter().filter(|rival| rival.evidence > Evidence::None).max_by_key(|rival| rival.evidence)
    else {
        return (winner.read)(context);
    };
    if rival.evidence == best && best < Evidence::Law {
        let cause =
            "the rows can be read in several ways. A header such as \"id x y\" or \"from to distance\" would tell";
        return Err(Error::at(1, cause).with_choices(rival.offers().chain(winner.offers())));
    }
    if rival.evidence >= Evidence::Law && winner.evidence < Evidence::Structure {
        let [own, other] = [&winner, rival].map(|candidate| Hint::Layout(candidate.layouts[0]));
        context.observed.rival = Some(other.to_string()).filter(|_| forced.is_none());
        let answers = [own, other].map(|hint| (hint.to_string(), vec![hint, Hint::Columns(Vec::new())]));
        context.questions.push(Question::new(Question::LAYOUT, answers, 0));
    }
    (winner.read)(context)
}
