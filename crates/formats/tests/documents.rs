//! Workbooks and archives, made here from their XML.
#![cfg(feature = "documents")]

use domino_formats::{Error, Hint, ProblemDocument, read_problem};
use std::io::{Cursor, Write};

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// Each sheet is a name and the XML of its rows.
fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    styled_xlsx(sheets, "")
}

fn styled_xlsx(sheets: &[(&str, &str)], styles: &str) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (number, (name, rows)) in (1..).zip(sheets) {
        listed += &format!(r#"<sheet name="{name}" sheetId="{number}" r:id="s{number}"/>"#);
        links +=
            &format!(r#"<Relationship Id="s{number}" Type="{OFFICE}/worksheet" Target="worksheets/{number}.xml"/>"#);
        parts.push((
            format!("xl/worksheets/{number}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let main = format!(r#"<Relationship Id="w" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>"#);
    parts.push(("xl/styles.xml".into(), format!("<styleSheet>{styles}</styleSheet>")));
    parts.push(("_rels/.rels".into(), format!("<Relationships>{main}</Relationships>")));
    parts.push((
        "xl/workbook.xml".into(),
        format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{listed}</sheets></workbook>"#),
    ));
    parts.push(("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")));
    zip(&parts.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect::<Vec<_>>())
}

/// A table that begins at B3.
fn xlsx_rows(table: &str) -> String {
    let row = |(number, line): (usize, &str)| {
        let cell = |(column, text): (char, &str)| match text.parse::<f64>() {
            Ok(_) => format!(r#"<c r="{column}{number}"><v>{text}</v></c>"#),
            Err(_) => format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
        format!(r#"<row r="{number}">{}</row>"#, ('B'..).zip(line.split('|')).map(cell).collect::<String>())
    };
    (3..).zip(table.lines()).map(row).collect()
}

fn ods(rows: &str) -> Vec<u8> {
    zip(&[
        ("mimetype", "spreadsheet"),
        ("content.xml", &format!(r#"<body><table:table table:name="Stops">{rows}</table:table></body>"#)),
    ])
}

fn open(bytes: &[u8]) -> Result<ProblemDocument, Error> {
    read_problem("file", bytes, &[])
}

const TRIANGLE: &str = "town|x|y\nAsh; \"old\", 2|0|0\nBirch|1.5|0\nCedar|1.5|2";

#[test]
fn the_sheet_with_numbers_is_read_and_the_others_are_named() {
    let (stops, notes) = (xlsx_rows(TRIANGLE), xlsx_rows("Made by us"));
    let document = open(&xlsx(&[("Notes", &notes), ("Stops", &stops), ("Empty", "")])).unwrap();
    assert_eq!((document.problem.distance(0, 2), document.problem.city_name(0)), (2.5, Some("Ash; \"old\", 2")));
    assert_eq!(document.warnings, ["the sheet \"Notes\" was not read"]);

    let two = xlsx(&[("Monday", &stops), ("Tuesday", &xlsx_rows(&format!("{TRIANGLE}\nDale|7|7")))]);
    let choices = open(&two).unwrap_err().choices;
    assert_eq!(choices, ["Monday", "Tuesday"].map(|name| Hint::Part(name.into())));
    assert_eq!(read_problem("", &two, &choices[1..]).unwrap().problem.nodes(), 4);
    assert_eq!(open(&xlsx(&[("Stops", &xlsx_rows(&format!("{TRIANGLE}\nDale")))])).unwrap_err().line, Some(7));
}

#[test]
fn an_open_document_repeats_its_cells() {
    let text = |text: &str| {
        format!(
            "<table:table-cell><office:annotation><text:p>?</text:p></office:annotation><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let twice = |value: f64| {
        format!(
            r#"<table:table-cell office:value="{value}" table:number-columns-repeated="2"><text:p>0</text:p></table:table-cell>"#
        )
    };
    let row = |cells: String| {
        format!(
            r#"<table:table-row>{cells}<table:table-cell table:number-columns-repeated="16000"/></table:table-row>"#
        )
    };
    let rows = [text("A") + &twice(2.0), text("B<text:s/>b") + &twice(2.5), text("C") + &twice(5.0)].map(row).concat();
    let problem = open(&ods(
        &(rows + r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>"#)
    ))
    .unwrap()
    .problem;
    assert_eq!((problem.nodes(), problem.distance(0, 2), problem.city_name(1)), (3, 18_f64.sqrt(), Some("B b")));
}

#[test]
fn archives_and_geojson_hold_places() {
    let kml = "<kml><Placemark><LineString><coordinates>1,2 3,4 5,7 1,2</coordinates></LineString></Placemark></kml>";
    assert_eq!(
        open(&zip(&[("files/pin.png", "\0"), ("doc.kml", kml)])).unwrap().problem.degrees().unwrap(),
        [[2.0, 1.0], [4.0, 3.0], [7.0, 5.0]]
    );
    assert_eq!(open(&zip(&[("a.csv", "1,2\n3,4\n5,7"), ("b.csv", "1,2")])).unwrap_err().choices.len(), 2);

    let feature = |name: &str, geometry: &str| {
        format!(r#"{{"type":"Feature","properties":{{"NAME":"{name}"}},"geometry":{geometry}}}"#)
    };
    let point = |x: u32| feature("A", &format!(r#"{{"type":"Point","coordinates":[{x},0]}}"#));
    let collection = |more: &str, features: &[String]| {
        format!(r#"{{"type":"FeatureCollection",{more}"features":[{}]}}"#, features.join(","))
    };
    let projected = collection(r#""crs":{"properties":{"name":"EPSG:25832"}},"#, &[point(500), point(800), point(900)]);
    assert_eq!(open(projected.as_bytes()).unwrap().problem.distance(0, 1), 300.0);
    let error = open(collection("", &[point(1), point(2), feature("Lost", "null"), point(3)]).as_bytes()).unwrap_err();
    assert!(error.cause.starts_with("entry 3: the coordinates of \"Lost"), "{error}");
}

#[test]
fn bombs_are_refused() {
    let repeated = r#"<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value="1" table:number-columns-repeated="16000"/></table:table-row>"#;
    let far_corner = xlsx_rows(&"1|2\n".repeat(5000)) + r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    let entities =
        "<!DOCTYPE gpx [<!ENTITY a \"aaaa\"><!ENTITY b \"&a;&a;&a;\">]><gpx><wpt lat=\"&b;\" lon=\"1\"/></gpx>";
    let many: Vec<String> = (0..1001).map(|number| number.to_string()).collect();
    let bombs = [
        (zip(&[("a.csv", &" ".repeat(65 << 20))]), "unpacks to more than the limit"),
        (zip(&many.iter().map(|name| (name.as_str(), "")).collect::<Vec<_>>()), "more files than the limit"),
        (ods(repeated), "more than the limit"),
        (xlsx(&[("Far", &far_corner)]), "more than the limit"),
        (entities.into(), "damaged"),
        (format!("<kml>{}", "<Folder>".repeat(100)).into(), "nests deeper"),
        ("[".repeat(100_000).into(), "nests deeper"),
    ];
    for (bytes, cause) in bombs {
        let error = open(&bytes).unwrap_err();
        assert!(error.cause.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn styles_tell_dates_from_numbers_however_many_there_are() {
    let rows = xlsx_rows(TRIANGLE).replace(r#"r="C5""#, r#"r="C5" s="1""#);
    let with_more = |more: usize| {
        styled_xlsx(&[("A", &rows)], &format!(r#"<cellXfs><xf/><xf numFmtId="14"/>{}</cellXfs>"#, "<xf/>".repeat(more)))
    };
    for more in [0, 60_000] {
        assert!(open(&with_more(more)).unwrap_err().to_string().contains("line 5: \"a date\""));
    }
    assert!(open(&with_more(300_000)).unwrap_err().cause.contains("more styles than the limit"));
}

#[test]
fn hidden_rows_are_named_and_can_be_left_out() {
    let rows = xlsx_rows(&format!("{TRIANGLE}\nDale|70|70")).replace(r#"<row r="7""#, r#"<row r="7" hidden="1""#);
    let cell = |value: u32| format!(r#"<table:table-cell office:value="{value}"/>"#);
    let row = |(x, more): (u32, &str)| format!("<table:table-row {more}>{}{}</table:table-row>", cell(x), cell(x * x));
    let open_rows = [(2, ""), (3, ""), (9, r#"table:visibility="filter""#), (5, "")].map(row).concat();
    for (book, line) in [(xlsx(&[("Stops", &rows)]), 7), (ods(&open_rows), 3)] {
        let document = open(&book).unwrap();
        assert!(document.warnings.concat().contains(&format!("line {line}: hidden")), "{:?}", document.warnings);
        let parts = ["Stops", "visible rows"].map(|part| Hint::Part(part.into()));
        let visible = read_problem("", &book, &parts).unwrap();
        assert_eq!((document.problem.nodes(), visible.problem.nodes(), visible.warnings.len()), (4, 3, 0));
    }
}

#[test]
fn time_cells_are_minutes_and_formulas_need_their_values() {
    let minutes = [[0, 26, 81], [26, 0, 70], [81, 70, 0]];
    let shares = minutes.map(|row| row.map(|own| (f64::from(own) / 1440.0).to_string()).join("|")).join("\n");
    let rows = xlsx_rows(&shares).replace("<c ", r#"<c s="1" "#);
    let excel = styled_xlsx(&[("A", &rows)], r#"<cellXfs><xf/><xf numFmtId="20"/></cellXfs>"#);
    let cell = |own: u32| format!(r#"<table:table-cell office:time-value="PT{}H{}M00S"/>"#, own / 60, own % 60);
    let open_rows = minutes.map(|row| format!("<table:table-row>{}</table:table-row>", row.map(cell).concat()));
    for book in [excel, ods(&open_rows.concat())] {
        let problem = open(&book).unwrap().problem;
        assert_eq!((problem.distance(0, 2), problem.unit(), problem.is_integral()), (81.0, Some("min"), true));
    }
    let uncalculated = xlsx_rows(TRIANGLE).replace("<v>2</v>", "<f>1+1</f><v></v>");
    assert!(open(&xlsx(&[("A", &uncalculated)])).unwrap_err().to_string().contains("line 6: a formula has no saved"));
    let zeroed = xlsx_rows(TRIANGLE).replace("<v>2</v>", "<f>1+1</f><v>0</v>");
    assert!(open(&xlsx(&[("A", &zeroed)])).unwrap().warnings.concat().contains("never to have been calculated"));
}

#[test]
fn geojson_may_have_any_datum_or_web_mercator() {
    let first = |system: &str, [east, north]: [f64; 2]| {
        let crs = format!(r#""crs":{{"type":"name","properties":{{"name":"{system}"}}}}"#);
        let text = format!(r#"{{"type":"MultiPoint",{crs},"coordinates":[[{east},{north}],[1,2],[3,1]]}}"#);
        open(text.as_bytes()).unwrap().problem.degrees().map(|all| all[0].map(|own| (own * 1e6).round() / 1e6))
    };
    assert_eq!(first("urn:ogc:def:crs:EPSG::7844", [151.25, -33.5]), Some([-33.5, 151.25]));
    assert_eq!(first("EPSG:3857", [10_018_754.171, 5_621_521.486]), Some([45.0, 90.0]));
    assert_eq!(first("EPSG:4807", [0.0, 50.0]), Some([45.0, 2.337229]));
    assert_eq!(first("EPSG:27700", [530_000.0, 180_000.0]), None);
}
