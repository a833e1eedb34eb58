//! The table reader's invariant: every row and every numeric column is used, or named in what the user is told.

use domino_formats::{ProblemDocument, read_problem};
use fastrand::Rng;

const COORDINATES: [[&str; 2]; 5] =
    [["x", "y"], ["stop_lat", "stop_lon"], ["Longitude", "Latitude"], ["a", "b"], ["V1", "V2"]];
const EXTRAS: [&str; 4] = ["demand", "priority", "rank", "opens"];
const STRAYS: [&str; 7] = ["Lost Town", "Total", "Average", "My stops", "Source: survey", "# a remark", "17"];

/// Each cell of numbers is different from every other, so its use shows.
struct Sheet {
    header: Option<Vec<String>>,
    rows: Vec<Vec<String>>,
    separator: &'static str,
}

impl Sheet {
    fn random(rng: &mut Rng) -> Self {
        let mut headings: Vec<&str> = COORDINATES[rng.usize(..COORDINATES.len())].into();
        for extra in EXTRAS.into_iter().take(rng.usize(..3)) {
            headings.insert(rng.usize(..=headings.len()), extra);
        }
        let (has_names, has_index) = (rng.bool(), rng.usize(..3) == 0);
        let value = |rng: &mut Rng| format!("{:.4}", 2.0 + 80.0 * rng.f64());
        let mut rows: Vec<Vec<String>> = Vec::new();
        for city in 0..rng.usize(7..12) {
            let name = format!("{}{}", ["Upper ", ""][rng.usize(..4).min(1)], (b'F' + city as u8) as char);
            let labels = has_index.then(|| city.to_string()).into_iter().chain(has_names.then_some(name));
            rows.push(labels.chain(headings.iter().map(|_| value(rng))).collect());
        }
        for _ in 0..rng.usize(..3) {
            let mut stray = vec![STRAYS[rng.usize(..STRAYS.len())].to_owned()];
            let filling = rng.usize(..3);
            stray.extend((1..rows[0].len()).map(|_| [String::new(), "NA".into(), value(rng)][filling].clone()));
            let at = [0, rows.len(), rng.usize(..rows.len())][rng.usize(..3)];
            rows.insert(at, stray);
        }
        let corner = (has_index && rng.bool()).then_some("id");
        let header = corner.into_iter().chain(has_names.then_some("name")).chain(headings).map(String::from).collect();
        Self { header: (rng.usize(..4) > 0).then_some(header), rows, separator: [",", ";", "\t", " "][rng.usize(..4)] }
    }

    fn text(&self) -> String {
        self.header.iter().chain(&self.rows).map(|row| row.join(self.separator) + "\n").collect()
    }

    fn read(&self) -> Option<ProblemDocument> {
        read_problem("", self.text().as_bytes(), &[]).ok()
    }

    /// Whether the problem, or whether it is one, depends on this cell.
    fn is_used(&mut self, row: usize, column: usize, document: &ProblemDocument) -> bool {
        let changed = (self.rows[row][column].parse::<f64>().unwrap() + 1.0).to_string();
        let original = std::mem::replace(&mut self.rows[row][column], changed);
        let is_used = self.read().is_none_or(|other| other.problem != document.problem);
        self.rows[row][column] = original;
        is_used
    }
}

/// The numbers after "line" or "lines", with their ranges spelt out.
fn lines_in(told: &str) -> Vec<usize> {
    let mut lines = Vec::new();
    for after in told.split("line").skip(1) {
        let list =
            after.trim_start_matches('s').split(|c: char| !c.is_ascii_digit() && !", -".contains(c)).next().unwrap();
        for range in list.split(',').map(str::trim).filter(|range| !range.is_empty()) {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            lines.extend(first.parse::<usize>().unwrap()..=last.parse().unwrap());
        }
    }
    lines
}

#[test]
fn every_row_and_every_number_is_used_or_named() {
    let mut rng = Rng::with_seed(1);
    let (mut read, mut named) = (0, 0);
    for _ in 0..2000 {
        let mut sheet = Sheet::random(&mut rng);
        let Some(document) = sheet.read() else { continue };
        read += 1;
        let told = format!("{}\n{}", document.understood, document.warnings.join("\n"));
        let (lines, first_line) = (lines_in(&told), 1 + usize::from(sheet.header.is_some()));
        for row in (0..sheet.rows.len()).filter(|row| !lines.contains(&(row + first_line))).collect::<Vec<_>>() {
            let width = sheet.rows[row].len();
            let numbers: Vec<usize> = (0..width).filter(|&column| sheet.rows[row][column].contains('.')).collect();
            let unused: Vec<usize> =
                numbers.iter().copied().filter(|&column| !sheet.is_used(row, column, &document)).collect();
            assert!(unused.len() < numbers.len(), "line {} is lost:\n{}\n{told}", row + first_line, sheet.text());
            for column in unused {
                let heading =
                    sheet.header.as_ref().and_then(|header| header.get((column + header.len()).checked_sub(width)?));
                let is_named = |warning: &String| {
                    warning.contains("not used")
                        && (heading.is_some_and(|heading| warning.contains(&format!("\"{heading}\"")))
                            || warning.contains(&format!(" {}", column + 1)))
                };
                assert!(
                    document.warnings.iter().any(is_named),
                    "column {} is lost:\n{}\n{told}",
                    column + 1,
                    sheet.text()
                );
                named += 1;
            }
        }
    }
    assert!(read > 500 && named > 1000, "{read} tables were read, and {named} cells named");
}
