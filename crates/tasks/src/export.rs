//! The tour as a file, whose format follows from its name.

use crate::report::Report;
use anyhow::{Result, bail, ensure};
use domino_formats::{Hint, Itinerary, Layout, Problem};
use domino_scene::{Theme, route_picture};
use std::path::Path;

#[derive(Clone, Copy)]
pub enum Export {
    Tsplib,
    Csv,
    GeoJson,
    Gpx,
    Svg,
}

impl Export {
    /// `spell` says how the user would give a hint about the instance.
    pub fn of(path: &Path, problem: &Problem, spell: fn(&Hint) -> String) -> Result<Self> {
        let format = match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "tour" => Self::Tsplib,
            "csv" => Self::Csv,
            "geojson" => Self::GeoJson,
            "gpx" => Self::Gpx,
            "svg" => Self::Svg,
            _ => bail!("{} must end in .tour, .csv, .geojson, .gpx or .svg, which chooses its format", path.display()),
        };
        ensure!(
            problem.degrees().is_some() || !matches!(format, Self::GeoJson | Self::Gpx),
            "{} needs latitudes and longitudes, and the instance has none. If its coordinates are degrees, use {}",
            path.display(),
            spell(&Hint::Layout(Layout::LatLon))
        );
        Ok(format)
    }

    /// `None` if there is no tour.
    pub fn text(self, report: &Report) -> Option<String> {
        self.text_of(report.itinerary.as_ref()?, &report.caption())
    }

    /// `None` if a map's cities are not on Earth. Only a picture has the caption.
    pub fn text_of(self, itinerary: &Itinerary, caption: &str) -> Option<String> {
        match self {
            Self::Tsplib => Some(itinerary.tsplib()),
            Self::Csv => Some(itinerary.csv()),
            Self::GeoJson => itinerary.geojson(),
            Self::Gpx => itinerary.gpx(),
            Self::Svg => route_picture(itinerary, caption, &Theme::LIGHT),
        }
    }
}
