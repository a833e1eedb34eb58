//! A bar that shows how far it is, on a picture of places.

use super::Painter;
use crate::svg::label;

const LONGEST_PIXELS: f64 = 130.0;
const TEXT_SIZE: f64 = 12.0;
/// Across a wider map, no one scale holds.
const WIDEST_VIEW_KM: f64 = 9_000.0;

impl Painter<'_> {
    pub(super) fn scale(&mut self) {
        let Some((pixels, text)) = self.round_length() else { return };
        let [right, bottom] = self.picture.frame.size.map(|side| side - 10.0);
        let (left, mut bar) = (right - pixels, self.path());
        bar.add(&[[left, bottom - 5.0], [left, bottom], [right, bottom], [right, bottom - 5.0]]);
        bar.stroke(&mut self.out, self.theme.ink, 1.3, r#"data-scale="""#);
        let middle = [left.midpoint(right), bottom - 0.8 * TEXT_SIZE];
        label(&mut self.out, middle, &text, TEXT_SIZE, self.theme.ink, Some(self.theme.paper), "");
        self.boxes.push((middle, [pixels / 2.0, TEXT_SIZE]));
    }

    /// The longest of 1, 2 or 5 times a power of ten that fits: in pixels, and in words.
    fn round_length(&self) -> Option<(f64, String)> {
        let (figure, frame) = (self.picture.figure, self.picture.frame);
        let (side, is_on_earth) = (figure.unit_length()?, figure.earth.is_some());
        if !figure.point.edges().is_empty() || (is_on_earth && side * frame.view.span > WIDEST_VIEW_KM) {
            return None;
        }
        let most = side * LONGEST_PIXELS / frame.scale();
        let (most, unit) = match is_on_earth {
            true if most < 1.0 => (1000.0 * most, "m"),
            true => (most, "km"),
            false => (most, figure.unit.as_deref()?),
        };
        let power = (-6..15).rev().find(|&power| 10_f64.powi(power) <= most)?;
        let length = [5.0, 2.0, 1.0].map(|digit| digit * 10_f64.powi(power)).into_iter().find(|&own| own <= most)?;
        Some((LONGEST_PIXELS * length / most, format!("{length:.*} {unit}", (-power).max(0) as usize)))
    }
}
