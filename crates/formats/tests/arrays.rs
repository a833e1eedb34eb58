//! NumPy's arrays, Google's route matrix, and matrices that are too large to hold as text.

use domino_formats::{Hint, Problem, limits, load, read_problem};
use std::io::Read;

fn npy(kind: &str, is_by_columns: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_by_columns { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

fn problem(bytes: &[u8], hints: &[Hint]) -> Problem {
    read_problem("file", bytes, hints).unwrap().problem
}

#[test]
fn arrays_of_any_plain_type_and_order_are_read() {
    const ONE_WAY: [i16; 9] = [0, 3, -7, 4, 0, 5, 8, 300, 0];
    let samples = [
        ("<f8", ONE_WAY.map(|own| f64::from(own).to_le_bytes()).concat()),
        (">f4", ONE_WAY.map(|own| f32::from(own).to_be_bytes()).concat()),
        ("<i8", ONE_WAY.map(|own| i64::from(own).to_le_bytes()).concat()),
        (">i2", ONE_WAY.map(i16::to_be_bytes).concat()),
    ];
    for (kind, data) in samples {
        let [by_rows, by_columns] = [false, true].map(|order| problem(&npy(kind, order, "(3, 3)", &data), &[]));
        assert_eq!([by_rows.distance(0, 2), by_rows.distance(2, 1), by_columns.distance(0, 2)], [-7.0, 300.0, 8.0]);
    }
    let places = [0, 1, 3, 5, 9, 9, 20, 20, 26, 28, 50, 50];
    assert_eq!(problem(&npy("|u1", false, "(6, 2)", &places), &[]).distance(0, 1), 5.0);
    let batch = npy("|u1", false, "(2, 3, 2)", &places);
    assert_eq!(problem(&batch, &read_problem("", &batch, &[]).unwrap_err().choices[1..]).distance(0, 1), 10.0);
    assert_eq!(problem(&npy("|u1", false, "(6,)", &[30, 70, 90, 50, 80, 60]), &[]).distance(3, 0), 90.0);

    let faults = [
        (npy("<f8", false, "(3, 3)", &[0; 71]), "cut off"),
        (npy("<f8", false, "(4000000000, 4000000000)", &[]), "more numbers than the limit"),
        (npy("|O", false, "(3, 3)", &[]), "not plain numbers"),
        (npy("<f8", false, "(0, 2)", &[]), "empty"),
    ];
    for (bytes, cause) in faults {
        assert!(read_problem("", &bytes, &[]).unwrap_err().cause.contains(cause), "{cause}");
    }
}

#[test]
fn a_route_matrix_leaves_out_what_is_zero() {
    let element = |(from, to): (u32, u32)| {
        let fields =
            [("originIndex", from), ("destinationIndex", to), ("distanceMeters", from.abs_diff(to) * (100 + to))];
        let fields = fields.iter().filter(|field| field.1 > 0).map(|(name, value)| format!("\"{name}\": {value}, "));
        let condition = if (from, to) == (2, 0) { "ROUTE_NOT_FOUND" } else { "ROUTE_EXISTS" };
        format!(
            "{{{}\"duration\": \"{}s\", \"condition\": \"{condition}\"}}",
            fields.collect::<String>(),
            from.abs_diff(to)
        )
    };
    let elements: Vec<String> = (0..9).rev().map(|index| element((index % 3, index / 3))).collect();
    let reply = format!("[{}]", elements.join(",\n"));
    let choices = read_problem("", reply.as_bytes(), &[]).unwrap_err().choices;
    let [metres, seconds] = [0, 1].map(|index| problem(reply.as_bytes(), &choices[index..=index]));
    assert_eq!([metres.distance(0, 2), metres.distance(2, 0), seconds.distance(0, 2)], [204.0, f64::INFINITY, 2.0]);
    assert_eq!([metres.unit(), seconds.unit()], [Some("m"), Some("s")]);
    let short = format!("[{}]", elements[1..].join(","));
    assert!(read_problem("", short.as_bytes(), &choices[..1]).unwrap_err().cause.contains("each pair of places once"));
}

#[test]
fn a_large_matrix_is_read_as_a_stream_and_nothing_else_is() {
    const CITIES: usize = 200;
    // Long numbers make a large file of few cells, which keeps the test quick.
    let zeros = "0".repeat(limits::BYTES / CITIES / CITIES);
    let row =
        |u: usize| format!("T{u}{}\n", (0..CITIES).map(|v| format!(",{}.{zeros}", u.abs_diff(v))).collect::<String>());
    let text =
        (0..CITIES).map(|v| format!(",T{v}")).collect::<String>() + "\n" + &(0..CITIES).map(row).collect::<String>();
    let cells = load("file", text.as_bytes(), &[]).unwrap();
    assert!(text.len() > limits::BYTES && cells.len() < 10 * CITIES * CITIES);
    let streamed = problem(&cells, &[]);
    assert_eq!((streamed.nodes(), streamed.distance(3, 150), streamed.city_name(199)), (CITIES, 147.0, Some("T199")));
    assert_eq!(problem(text.as_bytes(), &[]), streamed);

    let damaged = load("file", text.replacen("T190,190.", "T190,oops", 1).as_bytes(), &[]).unwrap();
    assert_eq!(read_problem("", &damaged, &[]).unwrap_err().line, Some(192));
    assert!(read_problem("", &cells[..cells.len() - 3], &[]).is_err());
    for endless in [b'\n', b'1', 0] {
        let error = load("file", b"1 2".chain(std::io::repeat(endless)), &[]).unwrap_err();
        assert!(error.cause.contains("larger than the limit"));
    }
}
