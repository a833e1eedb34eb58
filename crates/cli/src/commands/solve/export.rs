//! The tour as a file, whose format follows from its name.

use super::report::Report;
use crate::commands::Outcome;
use crate::output::{note, write_file};
use anyhow::{Context, Result, bail, ensure};
use domino_formats::Problem;
use domino_scene::{Theme, route_picture};
use std::path::Path;

#[derive(Clone, Copy)]
enum Format {
    Tsplib,
    Csv,
    GeoJson,
    Gpx,
    Svg,
}

pub struct Export<'a> {
    path: &'a Path,
    format: Format,
}

impl<'a> Export<'a> {
    pub fn new(path: &'a Path, problem: &Problem) -> Result<Self> {
        let format = match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "tour" => Format::Tsplib,
            "csv" => Format::Csv,
            "geojson" => Format::GeoJson,
            "gpx" => Format::Gpx,
            "svg" => Format::Svg,
            _ => bail!("{} must end in .tour, .csv, .geojson, .gpx or .svg, which chooses its format", path.display()),
        };
        ensure!(
            problem.degrees().is_some() || !matches!(format, Format::GeoJson | Format::Gpx),
            "{} needs latitudes and longitudes, and the instance has none. If its coordinates are degrees, use --as lat-lon",
            path.display()
        );
        Ok(Self { path, format })
    }

    pub fn write(&self, report: &Report) -> Result<Outcome> {
        let Some(itinerary) = &report.itinerary else {
            note(&format!("warning: there is no tour, so {} was not written", self.path.display()));
            return Ok(Outcome::Done);
        };
        let text = match self.format {
            Format::Tsplib => Some(itinerary.tsplib()),
            Format::Csv => Some(itinerary.csv()),
            Format::GeoJson => itinerary.geojson(),
            Format::Gpx => itinerary.gpx(),
            Format::Svg => route_picture(itinerary, &report.caption(), &Theme::LIGHT),
        };
        write_file(self.path, &text.context("the cities have no latitudes and longitudes")?)
    }
}
