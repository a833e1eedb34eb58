use crate::input::Reading;
use crate::output::{Outcome, print};
use anyhow::Result;
use domino_formats::{Content, Document, FileKind, Itinerary, Problem};
use domino_tasks::File;
use serde_json::{Value, json};
use std::path::PathBuf;

/// Say what a file holds; with a tour, its length
#[derive(clap::Args)]
#[command(after_help = "Example:\n  domino info cities.tsp --tour best.tour")]
pub struct Args {
    /// An instance, a point, a tour or a result
    file: PathBuf,
    /// A tour to measure on the instance
    #[arg(long, value_name = "FILE")]
    tour: Option<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

type Facts = Vec<(&'static str, Value)>;

pub fn run(args: &Args) -> Result<Outcome> {
    let file = args.reading.first(&args.file)?;
    let expect = args.tour.as_ref().map(|_| FileKind::Instance);
    let (mut facts, warnings) = match file.document(expect) {
        Ok(document) => (args.document_facts(&file, &document)?, document.warnings),
        // It may be a variant that only `solve` takes.
        Err(error) => {
            let document = file.problem_document().map_err(|_| error)?;
            let fixed_edges = document.problem.required_edges().len();
            (args.problem_facts(&document.problem, &document.understood, fixed_edges)?, document.warnings)
        }
    };
    if args.json {
        facts.push(("warnings", json!(warnings)));
        return print(&Value::from_iter(facts).to_string());
    }
    let line = |(key, value): &(&str, Value)| {
        format!("{:<19}{}", key.replace('_', " "), value.as_str().map_or_else(|| value.to_string(), str::to_owned))
    };
    print(&facts.iter().map(line).collect::<Vec<_>>().join("\n"))
}

impl Args {
    fn document_facts(&self, file: &File, Document { content, understood, .. }: &Document) -> Result<Facts> {
        let mut facts = first_facts(content.kind(), content.nodes(), understood);
        match content {
            Content::Instance(instance) => {
                return self.problem_facts(instance.problem(), understood, instance.fixed_edges());
            }
            other if self.tour.is_some() => return Err(file.wrong_kind(other, FileKind::Instance)),
            Content::Point(point) => {
                let fractional = point.edges().iter().filter(|edge| (edge.x - edge.x.round()).abs() > 1e-6).count();
                facts.push(("edges", json!(point.edges().len())));
                facts.push(("fractional_edges", json!(fractional)));
                facts.push(("is_tour", json!(point.is_tour())));
            }
            _ => {}
        }
        Ok(facts)
    }

    fn problem_facts(&self, problem: &Problem, understood: &str, fixed_edges: usize) -> Result<Facts> {
        let mut facts = vec![("name", json!(problem.name()))];
        facts.extend(first_facts(FileKind::Instance, Some(problem.nodes()), understood));
        let file_order =
            problem.file_order().map_or_else(|| (0..problem.nodes()).collect(), |order| order.cities().to_vec());
        facts.push(("file_order_length", length(problem, &file_order)));
        if fixed_edges > 0 {
            facts.push(("fixed_edges", json!(fixed_edges)));
        }
        if let Some(path) = &self.tour {
            facts.push(("tour_length", length(problem, &self.reading.other(path)?.tour(problem)?)));
        }
        Ok(facts)
    }
}

fn first_facts(kind: FileKind, nodes: Option<usize>, understood: &str) -> Facts {
    vec![("kind", json!(kind.name())), ("nodes", json!(nodes)), ("understood", json!(understood))]
}

/// Whole lengths without a decimal point, and null for a tour that uses a missing edge.
fn length(problem: &Problem, tour: &[usize]) -> Value {
    match Itinerary::new(problem, tour, true).map(|itinerary| itinerary.length()) {
        Some(length) if length == (length as i64) as f64 => json!(length as i64),
        other => json!(other),
    }
}
