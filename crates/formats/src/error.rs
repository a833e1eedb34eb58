use crate::{Hint, Layout};
use serde::{Deserialize, Serialize};

/// Why a file was refused, and where.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
#[non_exhaustive]
pub struct Error {
    /// The name that the caller gave the file.
    pub file: String,
    /// Counted from 1, if the fault has one place.
    pub line: Option<usize>,
    /// A sentence for people.
    pub cause: String,
    /// If the file is ambiguous, hints that would each settle the question.
    pub choices: Vec<Hint>,
    #[serde(skip)]
    pub(crate) referral: Option<Referral>,
}

/// Who can read a file that was refused.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Referral {
    Checker,
    OtherReaders,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { file: String::new(), line: None, cause: cause.into(), choices: Vec::new(), referral: None }
    }

    pub(crate) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub(crate) fn for_the_checker(what: &str) -> Self {
        Self {
            referral: Some(Referral::Checker),
            ..Self::new(format!("{what}; check it with `domino verify INSTANCE RESULT`"))
        }
    }

    /// Whether the file is a result that only the proof checker reads.
    #[doc(hidden)]
    pub fn is_result(&self) -> bool {
        self.referral == Some(Referral::Checker)
    }

    pub(crate) fn for_other_readers() -> Self {
        Self { referral: Some(Referral::OtherReaders), ..Self::new("this build has no reader for it") }
    }

    /// Whether the file has a format that [`Readers::COMMON`](crate::Readers::COMMON) lacks.
    #[doc(hidden)]
    pub fn needs_all_readers(&self) -> bool {
        self.referral == Some(Referral::OtherReaders)
    }

    pub(crate) fn with_layouts(self, layouts: &[Layout]) -> Self {
        self.with_choices(layouts.iter().copied().map(Hint::Layout))
    }

    pub(crate) fn with_choices(self, choices: impl IntoIterator<Item = Hint>) -> Self {
        Self { choices: choices.into_iter().collect(), ..self }
    }
}

/// Text from a file, made short and safe for one line of a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 80;
    let is_direction_mark = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    let mut chars = text.trim().chars().map(|c| if is_unprintable(c) || is_direction_mark(c) { ' ' } else { c });
    let mut short: String = chars.by_ref().take(LONGEST).collect();
    short.extend(chars.next().map(|_| '…'));
    short
}
