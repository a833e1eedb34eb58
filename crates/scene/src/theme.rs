/// Colours, written into the SVG so that a saved picture needs no style sheet.
#[derive(Debug, PartialEq)]
pub struct Theme {
    pub paper: &'static str,
    pub ink: &'static str,
    pub quiet: &'static str,
    pub accent: &'static str,
    pub f_edges: &'static str,
    pub highlight: &'static str,
    pub(crate) sea: &'static str,
    pub(crate) land: &'static str,
    pub(crate) borders: &'static str,
    hues: [&'static str; 7],
}

impl Theme {
    pub const LIGHT: Self = Self {
        paper: "#fdfcf9",
        ink: "#1f2430",
        quiet: "#8e949f",
        accent: "#2456c9",
        f_edges: "#c8102e",
        highlight: "#ffd23f",
        sea: "#e8eef3",
        land: "#fdfcf9",
        borders: "#c3c7cc",
        hues: ["#b85c00", "#00795f", "#9b3fb5", "#6e7000", "#0b7899", "#b83280", "#7a5230"],
    };

    pub const DARK: Self = Self {
        paper: "#14171e",
        ink: "#e9ebf0",
        quiet: "#737c8c",
        accent: "#86aaff",
        f_edges: "#ff6b7d",
        highlight: "#8a6d00",
        sea: "#0d1626",
        land: "#232934",
        borders: "#414a5a",
        hues: ["#ffab4a", "#3fd6ac", "#d996f0", "#cdd14a", "#56ccf0", "#ff8fca", "#d2ab88"],
    };

    pub fn hue(&self, domino: usize) -> &'static str {
        self.hues[domino % self.hues.len()]
    }
}
