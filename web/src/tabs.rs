//! The page's views, grouped by what a visitor came to do.

use serde::{Deserialize, Serialize};

/// Browsers store these names, so none may change.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Tab {
    #[default]
    Cut,
    Steps,
    Build,
    Statistics,
    Bound,
    Examples,
    Route,
    Lesson,
    Tree,
    OwnTour,
}

pub const GOALS: [(&str, &[Tab]); 3] = [
    ("Plan a route", &[Tab::Route]),
    ("Learn the method", &[Tab::Lesson, Tab::Tree, Tab::OwnTour, Tab::Build]),
    ("Explore cuts", &[Tab::Cut, Tab::Steps, Tab::Bound, Tab::Statistics]),
];

impl Tab {
    pub fn name(self) -> &'static str {
        match self {
            Self::Cut => "Cut",
            Self::Steps => "Steps",
            Self::Build => "Your cut",
            Self::Statistics => "Statistics",
            Self::Bound => "Bound",
            Self::Examples => "Examples",
            Self::Route => "Route",
            Self::Lesson => "Lesson",
            Self::Tree => "Search tree",
            Self::OwnTour => "Your tour",
        }
    }

    /// These show the instance's cities and tours, and not the point.
    pub fn is_about_tours(self) -> bool {
        matches!(self, Self::Route | Self::Tree | Self::OwnTour)
    }

    pub fn is_about_cuts(self) -> bool {
        matches!(self, Self::Cut | Self::Steps | Self::Build | Self::Statistics | Self::Bound)
    }
}
