//! Which part of a figure is on the screen.

use crate::{Place, between, bounds};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub centre: Place,
    /// How much of the figure the shorter side of the screen shows.
    pub span: f64,
}

impl View {
    pub const UNIT: Self = Self { centre: [0.5; 2], span: 1.15 };

    /// Shows all the places on a screen of this size.
    pub fn around(places: impl IntoIterator<Item = Place>, size: [f64; 2]) -> Self {
        let mut count = 0;
        let Some([low, high]) = bounds(places.into_iter().inspect(|_| count += 1)) else { return Self::UNIT };
        let shorter = size[0].min(size[1]);
        // Few nodes are drawn large, with halos and labels around them.
        let margin = (0.26 * shorter).min(190.0) * (4.0 / f64::from(count).sqrt()).clamp(0.4, 1.0);
        let span = (0..2).map(|axis| (high[axis] - low[axis]) * shorter / (size[axis] - margin)).fold(0.0, f64::max);
        Self { centre: between(low, high, 0.5), span: if span > 0.0 { span } else { 0.05 } }.limited()
    }

    pub fn from_share([x, y, span]: [f32; 3]) -> Self {
        Self { centre: [x.into(), y.into()], span: span.into() }.limited()
    }

    pub fn to_share(self) -> [f32; 3] {
        [self.centre[0], self.centre[1], self.span].map(|value| value as f32)
    }

    /// It may go far out, so that a place can be put well away from the others.
    fn limited(self) -> Self {
        Self { centre: self.centre.map(|c| c.clamp(-20.0, 21.0)), span: self.span.clamp(1e-6, 40.0) }
    }
}

/// A view on a screen of a size in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub view: View,
    pub size: [f64; 2],
}

impl Frame {
    /// A frame of another size that shows all that this one does.
    pub fn resized(self, size: [f64; 2]) -> Self {
        let shorter = size[0].min(size[1]);
        let span = (0..2).map(|axis| self.size[axis] / self.scale() * shorter / size[axis]).fold(0.0, f64::max);
        Self { view: View { span, ..self.view }, size }
    }

    /// Pixels for each unit of the figure.
    pub fn scale(&self) -> f64 {
        self.size[0].min(self.size[1]) / self.view.span
    }

    pub fn to_screen(&self, place: Place) -> Place {
        [0, 1].map(|axis| (place[axis] - self.view.centre[axis]) * self.scale() + self.size[axis] / 2.0)
    }

    pub fn to_figure(&self, pixel: Place) -> Place {
        [0, 1].map(|axis| (pixel[axis] - self.size[axis] / 2.0) / self.scale() + self.view.centre[axis])
    }

    /// The view in which what was under the pixel `from` is under `to`, magnified by `zoom`.
    pub fn moved(&self, from: Place, to: Place, zoom: f64) -> View {
        let zoomed = Self { view: View { span: self.view.span / zoom, ..self.view }.limited(), ..*self };
        let (held, under) = (self.to_figure(from), zoomed.to_figure(to));
        View { centre: [0, 1].map(|axis| self.view.centre[axis] + held[axis] - under[axis]), ..zoomed.view }.limited()
    }
}
