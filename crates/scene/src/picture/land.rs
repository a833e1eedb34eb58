//! The sea and the countries behind a figure.

use super::Painter;
use crate::{Place, distance};

/// The outlines are off by a few kilometres, so in a closer view they would put towns into the sea.
const NARROWEST_VIEW_KM: f64 = 80.0;
const SHORTEST_PIECE_PIXELS: f64 = 1.5;

impl Painter<'_> {
    pub(super) fn land(&mut self) {
        let (frame, theme) = (self.picture.frame, self.theme);
        let Some(earth) = &self.picture.figure.earth else { return };
        if frame.view.span * earth.unit_km() < NARROWEST_VIEW_KM {
            return;
        }
        let mut sea = self.path();
        let [width, height] = frame.size;
        match earth.rim() {
            Some(rim) => sea.add_polygon(&self.on_screen(&rim)),
            None if self.picture.land.is_empty() => return,
            None => sea.add_polygon(&[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]]),
        }
        sea.stroke(&mut self.out, theme.sea, 1.0, &format!(r#"fill="{}""#, theme.sea));

        let mut land = self.path();
        for polygon in self.picture.land {
            let corners = self.thinned(polygon);
            if corners.len() > 2 {
                land.add_polygon(&corners);
            }
        }
        let paint = format!(r#"fill="{}" fill-rule="evenodd" data-land="""#, theme.land);
        land.stroke(&mut self.out, theme.borders, 0.7, &paint);
    }

    /// On the screen, without the corners that are too close together or too far off to be seen.
    fn thinned(&self, polygon: &[Place]) -> Vec<Place> {
        let path = self.path();
        let mut kept: Vec<Place> = Vec::new();
        for corner in polygon.iter().map(|&place| self.picture.frame.to_screen(place)) {
            match &mut kept[..] {
                [.., last] if distance(*last, corner) < SHORTEST_PIECE_PIXELS => {}
                [.., before, last] if path.is_off(&[*before, *last, corner]) => *last = corner,
                _ => kept.push(corner),
            }
        }
        kept
    }
}
