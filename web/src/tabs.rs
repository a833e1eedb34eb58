//! The page's views, grouped by what a visitor came to do.

use domino_protocol::Tab;

pub const GOALS: [(&str, &[Tab]); 3] = [
    ("Plan a route", &[Tab::Route, Tab::Places]),
    ("Learn the method", &[Tab::Lesson, Tab::Tree, Tab::OwnTour, Tab::Build]),
    ("Explore cuts", &[Tab::Cut, Tab::Steps, Tab::Bound, Tab::Statistics]),
];

pub fn name(tab: Tab) -> &'static str {
    match tab {
        Tab::Cut => "Cut",
        Tab::Steps => "Steps",
        Tab::Build => "Your cut",
        Tab::Statistics => "Statistics",
        Tab::Bound => "Bound",
        Tab::Examples => "Examples",
        Tab::Route => "Route",
        Tab::Places => "Edit places",
        Tab::Lesson => "Lesson",
        Tab::Tree => "Search tree",
        Tab::OwnTour => "Your tour",
        Tab::Works => "Your work",
    }
}

/// These show the instance's cities and tours, and not the point.
pub fn is_about_tours(tab: Tab) -> bool {
    matches!(tab, Tab::Route | Tab::Places | Tab::Tree | Tab::OwnTour)
}

pub fn is_about_cuts(tab: Tab) -> bool {
    matches!(tab, Tab::Cut | Tab::Steps | Tab::Build | Tab::Statistics | Tab::Bound)
}
