//! The nodes, with their numbers or names where there is room.

use super::Painter;
use crate::svg::label;
use crate::{Place, distance};
use std::fmt::Write;

const MOST_DOTS: usize = 4_000;
const MOST_BUBBLES: usize = 250;
const MOST_NAMES: usize = 200;
/// The numbers of a route's cities say less than names, and crowd it sooner.
const MOST_NUMBERS: usize = 60;
const NAME_SIZE: f64 = 13.0;
/// The width of an average letter, as a share of its height.
const LETTER_WIDTH: f64 = 0.56;

impl Painter<'_> {
    pub(super) fn nodes(&mut self) {
        let figure = self.picture.figure;
        let (has_names, has_edges) = (!figure.names.is_empty(), !figure.point.edges().is_empty());
        let has_bubbles = has_edges && !has_names && self.spacing >= 42.0 && self.visible_nodes <= MOST_BUBBLES;
        let mut dots = self.path();
        if self.visible_nodes < MOST_DOTS || !has_edges {
            for &place in &self.at {
                dots.add(&[place]);
            }
        }
        // Where a route's cities crowd, large dots would hide it.
        let share = if has_edges || self.visible_nodes <= MOST_NAMES { 6.0 } else { 9.0 };
        let size = if has_bubbles { 5.0 } else { (self.spacing / share).clamp(1.6, 7.0) };
        dots.stroke(&mut self.out, self.theme.ink, size, "");

        let visible: Vec<usize> = (0..self.at.len()).filter(|&node| self.is_visible(self.at[node])).collect();
        if has_bubbles {
            self.bubbles(&visible);
        } else if (has_names && visible.len() <= MOST_NAMES) || (!has_edges && visible.len() <= MOST_NUMBERS) {
            self.names(&visible);
        }
    }

    fn bubbles(&mut self, visible: &[usize]) {
        let (theme, radius) = (self.theme, (self.spacing / 7.0).clamp(10.0, 18.0));
        for &node in visible {
            let ([x, y], text) = (self.at[node], self.picture.figure.label(node));
            // A node that is too close to another stays a dot.
            if visible.iter().all(|&other| other == node || distance([x, y], self.at[other]) > 1.7 * radius) {
                let half = radius.max(radius * (0.3 + 0.29 * text.len() as f64));
                let _ = write!(
                    self.out,
                    r#"<rect x="{:.1}" y="{:.1}" width="{:.1}" height="{:.1}" rx="{radius:.1}" fill="{}" stroke="{}" stroke-width="1.2"/>"#,
                    x - half,
                    y - radius,
                    2.0 * half,
                    2.0 * radius,
                    theme.paper,
                    theme.ink,
                );
                label(&mut self.out, [x, y], &text, radius, theme.ink, None, "");
                self.taken.push(([x, y], half));
            }
        }
    }

    /// Each goes to the first free side of its node. One that would cover a name or a node on all sides is left out.
    fn names(&mut self, visible: &[usize]) {
        let mut written: Vec<(Place, f64)> = Vec::new();
        for &node in visible {
            let ([x, y], name) = (self.at[node], self.picture.figure.label(node));
            let half_width = LETTER_WIDTH * NAME_SIZE * name.chars().count() as f64 / 2.0;
            let is_free = |&[x, y]: &Place| {
                let covers = |[other_x, other_y]: Place, half_size: [f64; 2]| {
                    (x - other_x).abs() < half_width + half_size[0]
                        && (y - other_y).abs() < NAME_SIZE / 2.0 + half_size[1]
                };
                self.is_visible([x - half_width, y - NAME_SIZE / 2.0])
                    && self.is_visible([x + half_width, y + NAME_SIZE / 2.0])
                    && !written.iter().any(|&(place, other)| covers(place, [other, NAME_SIZE / 2.0]))
                    && !visible.iter().any(|&other| covers(self.at[other], [3.0; 2]))
            };
            let (aside, above) = (half_width + 0.9 * NAME_SIZE, 1.25 * NAME_SIZE);
            let inside = x.max(half_width + 1.0).min(self.picture.frame.size[0] - half_width - 1.0);
            let sides = [[inside, y - above], [inside, y + above], [x + aside, y], [x - aside, y]];
            if let Some(place) = sides.into_iter().find(is_free) {
                label(&mut self.out, place, &name, NAME_SIZE, self.theme.ink, Some(self.theme.paper), "");
                written.push((place, half_width));
            }
        }
        self.taken.extend(written);
    }
}
