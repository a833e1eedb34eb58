//! The families of cuts as a class meets them, each with all those before it.

use super::blossoms::Blossoms;
use super::{CutSource, Dominoes, Found, Query, Subtours, select};
use domino_separator::Kind;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Toolbox {
    /// No cuts at all.
    Degrees,
    #[default]
    Subtours,
    Combs,
    Dominoes,
}

impl Toolbox {
    pub(crate) fn find(self, query: Query) -> Vec<Found> {
        if self == Self::Degrees {
            return Vec::new();
        }
        let mut cuts = Subtours.find(query);
        if cuts.is_empty() && self > Self::Subtours {
            cuts = Dominoes { planarisations: 1, is_thorough: true }.find(query);
            cuts.extend(Blossoms.find(query));
            cuts.retain(|found| self == Self::Dominoes || found.kind != Some(Kind::DominoParity));
        }
        select(query.point, cuts)
    }
}
