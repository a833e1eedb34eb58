//! Archives, and the sheets within them. Checksums would stop nearly every change, so sheets are zipped here.
#![no_main]

use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

const MAIN: &str = r#"<Relationships><Relationship Id="w" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#;
const SHEETS: &str = r#"<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>"#;
const LINKS: &str = r#"<Relationships><Relationship Id="a" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/a.xml"/></Relationships>"#;
const TEXTS: &str = "<sst><si><t>x</t></si><si><t>y</t></si></sst>";

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        writer
            .start_file(*name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
            .unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"PK") {
        return domino_fuzz::read_and_use(bytes);
    }
    domino_fuzz::read_and_use(&zipped(&[("mimetype", b""), ("content.xml", bytes)]));
    // The input stands in for the part whose outermost element it has, or else for the sheet.
    let part =
        |root: &str, usual: &'static str| if bytes.starts_with(root.as_bytes()) { bytes } else { usual.as_bytes() };
    domino_fuzz::read_and_use(&zipped(&[
        ("_rels/.rels", MAIN.as_bytes()),
        ("xl/workbook.xml", part("<workbook", SHEETS)),
        ("xl/_rels/workbook.xml.rels", part("<Relationships", LINKS)),
        ("xl/sharedStrings.xml", part("<sst", TEXTS)),
        ("xl/styles.xml", part("<styleSheet", "<styleSheet/>")),
        ("xl/worksheets/a.xml", bytes),
    ]));
});
