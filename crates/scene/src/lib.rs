//! The picture of a point and a cut, the same on the page and from `domino draw`.
//!
//! Its interface is not covered by the compatibility promise.

mod figure;
mod layout;
mod picture;
mod route;
mod svg;
mod terms;
mod theme;
mod view;
mod walkthrough;

pub use figure::Figure;
pub use picture::{Ink, Mark, Picture, caption};
pub use route::route_picture;
pub use terms::{Term, TermKind, fraction, terms};
pub use theme::Theme;
pub use view::{Frame, View};
pub use walkthrough::{Step, walkthrough};

/// A place in a figure, whose nodes lie in the unit square, or on the screen. Both have y pointing down.
pub type Place = [f64; 2];

pub fn distance(p: Place, q: Place) -> f64 {
    ((p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2)).sqrt()
}

fn between(p: Place, q: Place, share: f64) -> Place {
    [0, 1].map(|axis| p[axis] + share * (q[axis] - p[axis]))
}

/// The lowest and the highest corner.
fn bounds(places: impl IntoIterator<Item = Place>) -> Option<[Place; 2]> {
    let widen = |[low, high]: [Place; 2], [other, _]: [Place; 2]| {
        [[0, 1].map(|a| low[a].min(other[a])), [0, 1].map(|a| high[a].max(other[a]))]
    };
    places.into_iter().map(|place| [place; 2]).reduce(widen)
}
