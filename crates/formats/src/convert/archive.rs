//! Zip archives: a workbook, a KMZ file, or a plain file that was zipped.

use super::{Converted, is_heavy, ods, sheet, styles, xlsx};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::{Hint, limits, text};
use std::io::{Cursor, Read, Write};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

const MOST_CHOICES: usize = 12;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

fn damaged(error: impl std::fmt::Display) -> Error {
    let cause = excerpt(&error.to_string());
    Error::new(format!("the workbook or archive is cut off, damaged or locked ({cause}). Save it again, or as CSV"))
}

pub(super) fn convert(bytes: &[u8], context: &Context) -> Result<Converted> {
    // The library searches on from each mark of a directory that turns out false, and lists every entry that it finds.
    let count = |mark: &[u8]| bytes.windows(mark.len()).filter(|window| *window == mark).count();
    if count(b"PK\x01\x02") > limits::ARCHIVED_FILES || count(b"PK\x05\x06") + count(b"PK\x06\x06") > 20 {
        return Err(Error::new(format!("the archive has more files than the limit of {}", limits::ARCHIVED_FILES)));
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let files = measure(&mut archive)?;
    let position = |wanted: &str| files.iter().position(|(name, _)| name.eq_ignore_ascii_case(wanted));
    if position("[Content_Types].xml").or(position("xl/workbook.xml")).is_some() {
        let largest = files.iter().map(|(_, size)| *size).max().unwrap_or(0);
        let plainer = without_costly_styles(&mut archive, &files)?;
        let mut file = |name: &str| text_of(&mut archive, position(name)?).ok();
        return xlsx::convert(plainer.as_deref().unwrap_or(bytes), largest, &mut file, context);
    }
    if let Some(content) = position("content.xml").filter(|_| position("mimetype").is_some()) {
        return sheet::choose(ods::sheets(&text_of(&mut archive, content)?)?, context);
    }
    let is_data =
        |name: &str| !name.ends_with('/') && !name.starts_with("__MACOSX") && !crate::title(name).starts_with('.');
    let mut candidates: Vec<usize> = (0..files.len()).filter(|&index| is_data(&files[index].0)).collect();
    if candidates.iter().any(|&index| files[index].0.ends_with(".kml")) {
        candidates.retain(|&index| files[index].0.ends_with(".kml"));
    }
    let name = |index: usize| excerpt(&files[index].0);
    if candidates.iter().any(|&index| files[index].0.ends_with(".npy")) {
        return Err(Error::new("this is an archive of NumPy arrays. Save the one array with numpy.save"));
    }
    let names: Vec<String> = candidates.iter().map(|&index| name(index)).collect();
    let chosen = match (context.chosen_part(&names).map(|index| &candidates[index]), &candidates[..]) {
        (Some(&chosen), _) | (None, &[chosen]) => chosen,
        (None, []) => return Err(Error::new("the archive is empty")),
        _ => {
            let choices = candidates.iter().take(MOST_CHOICES).map(|&index| Hint::Part(name(index)));
            return Err(Error::new("the archive holds several files").with_choices(choices));
        }
    };
    let text = text_of(&mut archive, chosen)?;
    if is_heavy(text.as_bytes()) {
        return super::features::convert(&text, context);
    }
    Ok(Converted { text, origin: format!("\"{}\" in an archive", name(chosen)), warnings: Vec::new() })
}

/// Each file's name and true size. Sizes in the directory can lie, so all are unpacked once, up to the limit in all.
fn measure(archive: &mut Archive) -> Result<Vec<(String, u64)>> {
    let mut left = limits::BYTES as u64;
    let mut files = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(damaged)?;
        let name = file.name().map_err(damaged)?.to_string();
        let size = std::io::copy(&mut file.take(left + 1), &mut std::io::sink()).map_err(damaged)?;
        left = left.checked_sub(size).ok_or_else(|| {
            Error::new(format!(
                "the file unpacks to more than the limit of {} MiB. Save the one table as CSV",
                limits::BYTES >> 20
            ))
        })?;
        files.push((name, size));
    }
    Ok(files)
}

/// calamine copies a font and a number format for each style, so a small file can take gigabytes. Styles only tell us
/// which numbers are dates or times, so costly ones are cut down to that.
fn without_costly_styles(archive: &mut Archive, files: &[(String, u64)]) -> Result<Option<Vec<u8>>> {
    const MOST_COPIED_BYTES: u64 = 256 << 20;
    let mut plainer = vec![None; files.len()];
    for (index, (_, size)) in files.iter().enumerate().filter(|(_, file)| file.0.to_lowercase().ends_with("styles.xml"))
    {
        let mut bytes = Vec::new();
        archive.by_index(index).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.iter().filter(|&&byte| byte == b'<').count() as u64 * size > MOST_COPIED_BYTES {
            plainer[index] = Some(styles::number_formats_alone(&text::characters(&bytes))?);
        }
    }
    if plainer.iter().all(Option::is_none) {
        return Ok(None);
    }
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (index, styles) in plainer.into_iter().enumerate() {
        if let Some(styles) = styles {
            let stored = SimpleFileOptions::DEFAULT.compression_method(zip::CompressionMethod::Stored);
            writer.start_file(&files[index].0, stored).map_err(damaged)?;
            writer.write_all(styles.as_bytes()).map_err(damaged)?;
        } else {
            writer.raw_copy_file(archive.by_index_raw(index).map_err(damaged)?).map_err(damaged)?;
        }
    }
    Ok(Some(writer.finish().map_err(damaged)?.into_inner()))
}

fn text_of(archive: &mut Archive, index: usize) -> Result<String> {
    text::decode_unpacked(&text::inflate(archive.by_index(index).map_err(damaged)?, limits::BYTES, "the archive")?)
}
