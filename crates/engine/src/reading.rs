//! A work's instance as what a task needs. Its questions were settled when it was opened.

use crate::unanswered::{Module, Unanswered};
use domino_formats::{Content, Error, Instance, Problem, Readers};
use domino_protocol::{Failure, Packed, Source, decode};
use domino_separator::Point;
use domino_tasks::Subject;

/// The rarer formats come with the solver, which keeps the first view small.
pub(crate) const READERS: Readers = if cfg!(feature = "solver") { Readers::ALL } else { Readers::COMMON };

/// `index` is the file's place in its request.
pub(crate) fn refusal(index: usize, error: Error) -> Unanswered {
    if error.needs_all_readers() {
        return Unanswered::Needs(Module::Solver);
    }
    let message = error.to_string();
    Unanswered::Failed(Failure { message, choices: (!error.choices.is_empty()).then_some((index, error.choices)) })
}

fn settled(mut error: Error) -> Unanswered {
    error.choices.clear();
    refusal(0, error)
}

pub(crate) fn source_of(instance: &Packed) -> Result<Source, Failure> {
    Ok(decode(instance).ok_or("The stored instance is damaged.")?)
}

pub(crate) fn read_instance(source: &Source) -> Result<Instance, Unanswered> {
    match READERS.read(&source.name, &source.bytes, &source.hints).map_err(settled)?.content {
        Content::Instance(instance) => Ok(instance),
        _ => Err(format!("{} is not an instance.", source.name).into()),
    }
}

pub(crate) fn read_problem(source: &Source) -> Result<Problem, Unanswered> {
    Ok(READERS.read_problem(&source.name, &source.bytes, &source.hints).map_err(settled)?.problem)
}

/// Some files can be bounded and not solved, and others the reverse.
pub(crate) fn problem_or_instance(source: &Source) -> Result<Problem, Unanswered> {
    read_instance(source).map(|instance| instance.problem().clone()).or_else(|_| read_problem(source))
}

/// An instance's file, which results are checked against.
pub(crate) struct InstanceFile<'a>(pub &'a Source);

fn for_a_task(unanswered: Unanswered) -> anyhow::Error {
    match unanswered {
        Unanswered::Failed(failure) => anyhow::Error::msg(failure.message),
        Unanswered::Needs(_) => anyhow::Error::msg("This build cannot read the instance."),
    }
}

impl Subject for InstanceFile<'_> {
    fn as_problem(&self) -> anyhow::Result<Problem> {
        read_problem(self.0).map_err(for_a_task)
    }

    fn as_instance(&self) -> anyhow::Result<Instance> {
        read_instance(self.0).map_err(for_a_task)
    }

    fn as_point(&self) -> anyhow::Result<Point> {
        anyhow::bail!("Cuts need their point. Open both files together.")
    }
}
