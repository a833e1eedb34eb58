//! Printing results.

use crate::files::replace_file;
use anyhow::{Context, Result};
use domino_formats::{Numbering, Share};
use domino_separator::{Kind, Separation};
use domino_tasks::Diagnostics;
use std::io::{ErrorKind, Write};
use std::path::Path;

pub enum Outcome {
    Done,
    CheckFailed,
}

/// Writes a result. A reader that leaves early, such as `head`, is no error.
pub fn print(text: &str) -> Result<Outcome> {
    match writeln!(std::io::stdout().lock(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error).context("cannot write the result"),
        _ => Ok(Outcome::Done),
    }
}

pub fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub struct Terminal;

impl Diagnostics for Terminal {
    fn note(&self, text: &str) {
        note(text);
    }

    fn warn(&self, text: &str) {
        note(&format!("warning: {text}"));
    }
}

pub fn write_file(path: &Path, text: &str) -> Result<Outcome> {
    if path == Path::new("-") {
        return print(text.trim_end());
    }
    replace_file(path, text.as_bytes())?;
    Ok(Outcome::Done)
}

/// For outputs that were all tried, since one that fails must not cost the others. It shows every error.
pub fn all_written(outcomes: impl IntoIterator<Item = Result<Outcome>>) -> Result<Outcome> {
    let mut errors: Vec<_> = outcomes.into_iter().filter_map(Result::err).collect();
    let last = errors.pop();
    for error in errors {
        note(&format!("error: {error:#}"));
    }
    last.map_or(Ok(Outcome::Done), Err)
}

pub fn print_cuts(subject: &Share, separation: &Separation, json: bool) -> Result<Outcome> {
    if json {
        return print(&domino_formats::cuts_json(subject.point.nodes(), separation));
    }
    let mut lines = Vec::new();
    if !separation.cuts.is_empty() {
        lines.push(format!(
            "{:>4}  {:<13}  {:>9}  {:>8}  {:>6}  handle",
            "cut", "kind", "violation", "dominoes", "nodes"
        ));
    }
    for (number, found) in (1..).zip(&separation.cuts) {
        let (cut, kind) = (&found.cut, found.kind.name());
        let handle = some_members(&cut.handle, &subject.numbering);
        lines.push(format!(
            "{number:>4}  {kind:<13}  {:>9.6}  {:>8}  {:>6}  {handle}",
            found.violation,
            cut.dominoes.len(),
            cut.size()
        ));
    }
    let counts = Kind::ALL.map(|kind| (separation.cuts.iter().filter(|found| found.kind == kind).count(), kind.name()));
    let counts: Vec<String> =
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, kind)| format!("{count} {kind}")).collect();
    lines.push(match separation.cuts.len() {
        0 => "No violated cut was found.".into(),
        count => format!("\n{count} cut{}: {}.", if count == 1 { "" } else { "s" }, counts.join(", ")),
    });
    lines.push(match separation.inexact {
        Some(reason) => format!("Not exact: {reason}."),
        None if separation.cuts.is_empty() => {
            "Exact: no domino-parity inequality is violated by the minimum or more.".into()
        }
        None => "Exact: no domino-parity inequality is more violated than the first cut.".into(),
    });
    print(&lines.join("\n"))
}

fn some_members(set: &[usize], numbering: &Numbering) -> String {
    const SHOWN: usize = 6;
    let numbers: Vec<String> = set.iter().take(SHOWN).map(|&node| numbering.of(node).to_string()).collect();
    let more = if set.len() > SHOWN { format!(" and {} more", set.len() - SHOWN) } else { String::new() };
    if set.is_empty() { "(empty)".into() } else { numbers.join(" ") + &more }
}
