//! The cuts that each toolbox of the lesson and of the search by hand allows.

use super::blossoms::Blossoms;
use super::{CutSource, Dominoes, Found, Query, Subtours, select};
use domino_model::{Kind, Toolbox};

impl CutSource for Toolbox {
    fn find(&self, query: Query) -> Vec<Found> {
        if *self == Self::Degrees {
            return Vec::new();
        }
        let mut cuts = Subtours.find(query);
        if cuts.is_empty() && *self > Self::Subtours {
            cuts = Dominoes::Thorough { planarisations: 1 }.find(query);
            cuts.extend(Blossoms.find(query));
            cuts.retain(|found| *self == Self::Dominoes || found.kind != Some(Kind::DominoParity));
        }
        select(query.point, query.hindsight, cuts)
    }
}
