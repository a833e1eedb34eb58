//! A picture as an SVG file of its own, with a caption, a key and the list of a route's stops.

use super::{Mark, Painter, Picture};
use crate::Theme;
use crate::svg::escape;
use std::fmt::Write;

/// A file is drawn for paper and large screens, whatever it was saved from.
pub const FILE_SIZE: [f64; 2] = [1000.0, 750.0];
const MARGIN: f64 = 16.0;
const CAPTION_SIZE: f64 = 16.0;
const SMALL_SIZE: f64 = 13.0;
const LINE_HEIGHT: f64 = 1.4;
/// As a share of its height. It is on the wide side, so that no line runs over.
const LETTER_WIDTH: f64 = 0.6;

impl Picture<'_> {
    /// A whole SVG file, with a caption below the picture.
    pub fn document(&self, caption: &str) -> String {
        let ([width, height], Theme { paper, ink, .. }) = (self.frame.size, self.theme);
        let stops = Painter::new(self).numbered_stops();
        let mut foot = Foot { out: String::new(), width: width - 2.0 * MARGIN, bottom: height };
        foot.paragraph(caption, CAPTION_SIZE);
        foot.paragraph(self.key(!stops.is_empty()), SMALL_SIZE);
        let entries = stops.iter().map(|&(number, node)| format!("{number}. {}", self.figure.label(node)));
        foot.columns(&entries.collect::<Vec<_>>());
        let (full, title, elements, foot) = ((foot.bottom + MARGIN).ceil(), escape(caption), self.elements(), foot.out);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{full}\" viewBox=\"0 0 {width} {full}\" role=\"img\">\
             <title>{title}</title><rect width=\"100%\" height=\"100%\" fill=\"{paper}\"/>\
             <svg width=\"{width}\" height=\"{height}\">{elements}</svg>\
             <g font-family=\"system-ui, Helvetica, Arial, sans-serif\" fill=\"{ink}\">{foot}</g></svg>\n"
        )
    }

    fn key(&self, has_numbers: bool) -> &'static str {
        let has_route = self.marks.iter().any(|mark| matches!(mark, Mark::Route(..)));
        match self.cut.dominoes.len() {
            _ if has_numbers => "The stops are numbered in the order of travel:",
            _ if has_route => "The ring marks the start.",
            0 if self.figure.point.edges().is_empty() => "",
            0 => "Thin edges have value 1, and dashed edges are fractional.",
            _ => "Blue: handle H. Each domino has a hue: A plain, B striped. Red double lines: F. Dashed: fractional.",
        }
    }
}

/// The text below the picture.
struct Foot {
    out: String,
    width: f64,
    bottom: f64,
}

impl Foot {
    fn text(&mut self, [x, y]: [f64; 2], size: f64, text: &str) {
        let _ = write!(self.out, r#"<text x="{x:.0}" y="{y:.0}" font-size="{size}">{}</text>"#, escape(text));
    }

    fn paragraph(&mut self, text: &str, size: f64) {
        let most_letters = (self.width / (LETTER_WIDTH * size)) as usize;
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ').filter(|word| !word.is_empty()) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + word.chars().count() < most_letters => {
                    *line += &format!(" {word}");
                }
                _ => lines.push(word.into()),
            }
        }
        for line in lines {
            self.bottom += LINE_HEIGHT * size;
            self.text([MARGIN, self.bottom], size, &line);
        }
    }

    fn columns(&mut self, entries: &[String]) {
        let longest = entries.iter().map(|entry| entry.chars().count()).max().unwrap_or(0);
        let count = ((self.width / (LETTER_WIDTH * SMALL_SIZE * (longest + 3) as f64)) as usize).max(1);
        let (rows, step) = (entries.len().div_ceil(count), LINE_HEIGHT * SMALL_SIZE);
        for (index, entry) in entries.iter().enumerate() {
            let x = MARGIN + self.width * (index / rows) as f64 / count as f64;
            self.text([x, self.bottom + step * (1 + index % rows) as f64], SMALL_SIZE, entry);
        }
        self.bottom += step * rows as f64;
    }
}
