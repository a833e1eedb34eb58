use super::Outcome;
use crate::input::{Reading, wrong_kind};
use crate::output::print;
use anyhow::Result;
use domino_formats::{Content, FileKind};
use serde_json::json;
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

pub fn run(args: &Args) -> Result<Outcome> {
    let document = args.reading.read(&args.file, args.tour.as_ref().map(|_| FileKind::Instance))?;
    let content = &document.content;
    let mut facts = vec![
        ("kind", json!(content.kind().name())),
        ("nodes", json!(content.nodes())),
        ("understood", json!(document.understood)),
    ];
    match (content, &args.tour) {
        (Content::Instance(instance), tour) => {
            let file_order: Vec<usize> = (0..instance.nodes()).collect();
            facts.insert(0, ("name", json!(instance.name())));
            facts.push(("file_order_length", number(instance.tour_length(&file_order))));
            facts.extend((instance.fixed_edges() > 0).then(|| ("fixed_edges", json!(instance.fixed_edges()))));
            if let Some(path) = tour {
                facts.push(("tour_length", number(instance.tour_length(&args.reading.tour(path, instance)?))));
            }
        }
        (other, Some(_)) => return Err(wrong_kind(&args.file, other, FileKind::Instance)),
        (Content::Point(point), None) => {
            let fractional = point.edges().iter().filter(|edge| (edge.x - edge.x.round()).abs() > 1e-6).count();
            facts.extend([
                ("edges", json!(point.edges().len())),
                ("fractional_edges", json!(fractional)),
                ("is_tour", json!(point.is_tour())),
            ]);
        }
        _ => {}
    }
    if args.json {
        facts.push(("warnings", json!(document.warnings)));
        return print(&serde_json::Value::from_iter(facts).to_string());
    }
    let line = |(key, value): &(&str, serde_json::Value)| {
        format!("{:<19}{}", key.replace('_', " "), value.as_str().map_or_else(|| value.to_string(), str::to_owned))
    };
    print(&facts.iter().map(line).collect::<Vec<_>>().join("\n"))
}

/// Whole lengths without a decimal point.
fn number(value: f64) -> serde_json::Value {
    if value.fract() == 0.0 && value < 9e15 { json!(value as u64) } else { json!(value) }
}
