//! The page's files as what a task needs. Their questions were settled when they were opened.

use domino_formats::{Content, Instance, Problem};
use domino_protocol::{Failure, Source};
use domino_separator::Point;
use domino_tasks::Subject;

pub(crate) fn read_instance(source: &Source) -> Result<Instance, Failure> {
    match domino_formats::read(&source.name, &source.bytes, &source.hints)?.content {
        Content::Instance(instance) => Ok(instance),
        _ => Err(format!("{} is not an instance.", source.name).into()),
    }
}

pub(crate) fn read_problem(source: &Source) -> Result<Problem, Failure> {
    Ok(domino_formats::read_problem(&source.name, &source.bytes, &source.hints)?.problem)
}

/// Some files can be bounded and not solved, and others the reverse.
pub(crate) fn problem_or_instance(source: &Source) -> Result<Problem, Failure> {
    read_instance(source).map(|instance| instance.problem().clone()).or_else(|_| read_problem(source))
}

/// An instance's file, which results are checked against.
pub(crate) struct InstanceFile<'a>(pub &'a Source);

impl Subject for InstanceFile<'_> {
    fn as_problem(&self) -> anyhow::Result<Problem> {
        read_problem(self.0).map_err(|failure| anyhow::Error::msg(failure.message))
    }

    fn as_instance(&self) -> anyhow::Result<Instance> {
        read_instance(self.0).map_err(|failure| anyhow::Error::msg(failure.message))
    }

    fn as_point(&self) -> anyhow::Result<Point> {
        anyhow::bail!("Cuts need their point. Open both files together.")
    }
}
