use super::draw::Choice;
use crate::input::PointFiles;
use crate::output::{Outcome, note, print, print_cuts, write_file};
use anyhow::{Result, anyhow};
use domino_formats::{Content, FileKind, Share, remeasure};
use std::path::{Path, PathBuf};

/// Make a link that shows a point and its cuts on the page, or open one
#[derive(clap::Args)]
#[command(mut_arg("point", |point| point.required_unless_present("open")))]
#[command(
    after_help = "Examples:\n  domino link root.x --instance cities.tsp --base https://example.org/domino/\n  domino link --open 'https://example.org/domino/#d1.…'"
)]
pub struct Args {
    /// Print the cuts of a link, of a shared file, or of `-`, with their violations computed again
    #[arg(long, value_name = "URL", conflicts_with_all = ["point", "instance", "cuts", "cut", "output"])]
    open: Option<String>,
    /// The page's address
    #[arg(long, value_name = "URL", default_value = "http://localhost:8080/")]
    base: String,
    /// Write a file instead, which has no limit on its length and opens the same way
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    files: PointFiles,
}

pub fn run(args: &Args) -> Result<Outcome> {
    if let Some(link) = &args.open {
        let path = Path::new(link);
        let share = if link == "-" || path.is_file() {
            let file = args.files.reading.other(path)?;
            match file.document(Some(FileKind::Share))?.content {
                Content::Share(share) => *share,
                other => return Err(file.wrong_kind(&other, FileKind::Share)),
            }
        } else {
            Share::open(link)?
        };
        let (separation, selected) = remeasure(&share.point, share.cuts.clone(), share.selected)?;
        if let Some(index) = selected {
            note(&format!("{}: cut {} is selected", share.name, index + 1));
        }
        return print_cuts(&share, &separation, args.json);
    }
    let subject = args.choice.load(&args.files)?;
    let link = match args.output {
        Some(_) => subject.file()?,
        None => subject
            .link(&args.base)
            .map_err(|error| anyhow!("{error}; use --output FILE for a file that opens the same way"))?,
    };
    if link.cuts < subject.cuts.len() {
        note(&format!("there was room for {} of the {} cuts", link.cuts, subject.cuts.len()));
    }
    match &args.output {
        Some(path) => write_file(path, &(link.text + "\n")),
        None if args.json => print(&serde_json::json!({"url": link.text, "cuts": link.cuts}).to_string()),
        None => print(&link.text),
    }
}
