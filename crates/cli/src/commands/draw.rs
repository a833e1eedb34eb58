use super::separate::Search;
use crate::input::PointFiles;
use crate::output::{Outcome, write_file};
use anyhow::{Result, ensure};
use domino_formats::Share;
use domino_scene::Theme;
use domino_tasks::cut_picture;
use std::path::PathBuf;

/// Draw a point and one of its cuts as SVG, as the page does
#[derive(clap::Args)]
#[command(mut_arg("point", |point| point.required(true)))]
#[command(after_help = "Example:\n  domino draw root.x --instance cities.tsp --cut 2 -o cut.svg")]
pub struct Args {
    /// Where to write the picture; `-` is standard output
    #[arg(short, long, value_name = "OUT.svg")]
    output: PathBuf,
    #[command(flatten)]
    choice: Choice,
    /// Show all nodes instead of zooming to the cut
    #[arg(long)]
    whole: bool,
    /// Light lines on a dark ground
    #[arg(long)]
    dark: bool,
    #[command(flatten)]
    files: PointFiles,
}

#[derive(clap::Args)]
pub struct Choice {
    /// The cut to show, numbered from 1 as in the table; 0 shows none [default: the first]
    #[arg(long, value_name = "K")]
    cut: Option<usize>,
    /// Take the cuts from this file instead of searching
    #[arg(long, value_name = "CUTS.json")]
    cuts: Option<PathBuf>,
    #[command(flatten)]
    search: Search,
}

impl Choice {
    /// The point with its cuts, one of them selected.
    pub fn load(&self, files: &PointFiles) -> Result<Share> {
        let mut subject = files.load()?;
        self.search.provide_cuts(&mut subject, self.cuts.as_deref(), &files.reading)?;
        if let Some(number) = self.cut {
            ensure!(number <= subject.cuts.len(), "there is no cut {number}: the list has {}", subject.cuts.len());
            subject.selected = number.checked_sub(1);
            subject.view = None;
            subject.panel = Default::default();
        }
        Ok(subject)
    }
}

pub fn run(args: &Args) -> Result<Outcome> {
    let subject = args.choice.load(&args.files)?;
    let theme = if args.dark { &Theme::DARK } else { &Theme::LIGHT };
    write_file(&args.output, &cut_picture(subject, args.whole, theme)?)
}
