//! An Excel workbook's styles, with nothing but their number formats.

use crate::error::{Error, Result};
use crate::text;
use crate::xml::{self, Node};
use quick_xml::escape::escape;

/// Excel itself allows 65,490 styles, and 255 characters in a format.
const MOST_STYLES: usize = 200_000;
const LONGEST_FORMAT: usize = 255;

pub(super) fn number_formats_alone(styles: &str) -> Result<String> {
    let (mut formats, mut cell_styles) = (String::new(), String::new());
    let (mut section, mut count) = ("", 0);
    xml::walk(styles, |_, node| {
        let Node::Open(tag) = node else { return Ok(true) };
        let id = || tag.attribute("numFmtId").map(|id| id.and_then(|id| id.parse::<u32>().ok()).unwrap_or(0));
        if let Some(name) = ["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].into_iter().find(|name| tag.is(name)) {
            section = name;
        } else if section == "numFmts" && tag.is("numFmt") {
            let code = tag.attribute("formatCode")?.unwrap_or_default();
            formats += &format!(
                r#"<numFmt numFmtId="{}" formatCode="{}"/>"#,
                id()?,
                escape(text::start_of(&code, LONGEST_FORMAT))
            );
            count += 1;
        } else if section == "cellXfs" && tag.is("xf") {
            cell_styles += &format!(r#"<xf numFmtId="{}"/>"#, id()?);
            count += 1;
        }
        if count > MOST_STYLES {
            return Err(Error::new(format!(
                "the workbook has more styles than the limit of {MOST_STYLES}. Save the sheet as CSV"
            )));
        }
        Ok(true)
    })
    .map_err(|error| Error { line: None, ..error })?;
    Ok(format!("<styleSheet><numFmts>{formats}</numFmts><cellXfs>{cell_styles}</cellXfs></styleSheet>"))
}
