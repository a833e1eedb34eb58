//! A point and its selected cut as a picture of their own.

use anyhow::Result;
use domino_formats::Share;
use domino_scene::{FILE_SIZE, Figure, Frame, Picture, Theme, View, caption, terms};

/// A whole SVG file, which zooms to the cut unless it `shows_all`.
pub fn cut_picture(subject: Share, shows_all: bool, theme: &Theme) -> Result<String> {
    let found = subject.selected.map(|index| subject.cuts[index].clone().score(&subject.point)).transpose()?;
    let cut = found.as_ref().map(|found| found.cut.clone()).unwrap_or_default();
    let figure = Figure::new(subject.point, subject.positions.as_deref(), subject.numbering, &subject.cities);
    let view = match subject.view {
        _ if shows_all => View::around(figure.places.iter().copied(), FILE_SIZE),
        Some(view) => View::from_share(view),
        None => View::around(figure.focus(&cut), FILE_SIZE),
    };
    let picture = Picture {
        figure: &figure,
        cut: &cut,
        terms: &terms(&figure.point, &cut),
        lit: &[],
        marks: &[],
        land: &[],
        theme,
        frame: Frame { view, size: FILE_SIZE },
    };
    Ok(picture.document(&caption(&subject.name, found.as_ref())))
}
