//! Each sample is one of three things, spelt in another way: the point `prism`, the instance `kite`, or one tour.

use domino_formats::{Content, Document, Error, FileKind, Hint, Instance, Layout, export, read};
use domino_separator::Point;
use fastrand::Rng;
use std::io::Write;

fn samples() -> Vec<(String, String)> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples")).unwrap();
    let read = |entry: std::fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), std::fs::read_to_string(entry.path()).unwrap())
    };
    let mut samples: Vec<_> = folder.map(|entry| read(entry.unwrap())).collect();
    samples.sort();
    samples
}

fn parse(text: &str) -> Result<Document, Error> {
    read("file", text.as_bytes(), &[])
}

fn instance_with(text: &str, hints: &[Hint]) -> Instance {
    match read("file", text.as_bytes(), hints).unwrap().content {
        Content::Instance(instance) => instance,
        other => panic!("{other:?}"),
    }
}

fn instance(text: &str) -> Instance {
    instance_with(text, &[])
}

fn tsplib(rule: &str, cities: &str) -> String {
    format!("TYPE: TSP\nEDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n{cities}")
}

fn explicit(format: &str, weights: &str) -> String {
    format!("TYPE: TSP\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {format}\nEDGE_WEIGHT_SECTION\n{weights}")
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_format_gives_the_same_content() {
    let prism = parse(include_str!("samples/prism.x")).unwrap().content;
    assert!(matches!(&prism, Content::Point(point) if point.nodes() == 6 && point.edges().len() == 9));
    for (name, text) in samples() {
        let document = read(&name, text.as_bytes(), &[]).unwrap();
        assert_eq!(document.warnings, [""; 0], "{name}");
        match document.content {
            content if name.starts_with("prism") => assert_eq!(content, prism, "{name}"),
            content if name.starts_with("tour") => assert_eq!(content, Content::Tour(vec![0, 2, 1, 4, 3]), "{name}"),
            Content::Instance(kite) => {
                assert_eq!((kite.nodes(), kite.tour_length(&[0, 1, 2, 3, 4])), (5, 22.0), "{name}");
            }
            content => assert!(!name.starts_with("kite") && content.nodes().is_some(), "{name}"),
        }
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let mut rng = Rng::with_seed(1);
    for (name, text) in samples() {
        let clean = read(&name, text.as_bytes(), &[]).unwrap();
        for _ in 0..40 {
            let end = ["\n", "\r\n", "\r", " \n", "\n\n"][rng.usize(..5)];
            let text = text.replace('\n', end);
            let text = if rng.bool() { text.trim_end() } else { &text };
            let marked = format!("\u{feff}{text}");
            let bytes: Vec<u8> = match rng.usize(..5) {
                0 => marked.into_bytes(),
                1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                2 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                3 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                _ => text.into(),
            };
            assert_eq!(read(&name, &if rng.bool() { gzip(&bytes) } else { bytes }, &[]).as_ref(), Ok(&clean), "{name}");
        }
    }
    let Content::Instance(named) =
        read("", b"NAME: M\xfcnchen \x80\x9f\nNODE_COORD_SECTION\n1 0 0\n2 5 0\n3 0 5", &[]).unwrap().content
    else {
        panic!()
    };
    assert_eq!(named.name(), "München €Ÿ");
}

#[test]
fn random_points_survive_writing_and_every_spelling() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let nodes = rng.usize(7..40);
        let share = rng.f64();
        let edges = [share, 1.0 - share].into_iter().flat_map(|weight| {
            let mut tour: Vec<usize> = (0..nodes).collect();
            rng.shuffle(&mut tour);
            (0..nodes).map(move |i| (tour[i], tour[(i + 1) % nodes], weight))
        });
        let point = Point::new(nodes, edges).unwrap();
        let expected = Content::Point(point.clone());
        assert_eq!(parse(&export::point_text(&point)).unwrap().content, expected);

        let (first, separator, exponent, copies) =
            (rng.usize(..2), [" ", "\t", ",", ";", ", "][rng.usize(..5)], rng.bool(), rng.bool());
        let decimal = if !separator.contains(',') && rng.bool() { "," } else { "." };
        let mut text = ["", "# a comment\n", "Relaxation of 2 tours\n\n"][rng.usize(..3)].to_owned();
        if rng.bool() {
            text += &(["FROM", "To", "value\n"].join(separator));
        }
        for edge in point.edges() {
            let value = if exponent { format!("{:E}", edge.x) } else { edge.x.to_string() }.replace('.', decimal);
            for (u, v) in [(edge.u, edge.v), (edge.v, edge.u)].into_iter().take(1 + usize::from(copies)) {
                text += &format!("{}{separator}{}{separator}{value}\n", u + first, v + first);
            }
        }
        assert_eq!(parse(&text).map(|document| document.content).as_ref(), Ok(&expected), "{text}");
    }
}

#[test]
fn mutated_files_are_read_or_refused_with_a_cause() {
    let mut rng = Rng::with_seed(3);
    let pieces: [&[u8]; 12] =
        [b"\n", b" ", b",", b";", b"\"", b"-1", b"NaN", b"1e308", b"4294967295", b"0", b"\xff", b"["];
    let mut refused = 0;
    for (name, text) in samples() {
        for _ in 0..1500 {
            let mut bytes = text.clone().into_bytes();
            for _ in 0..rng.usize(1..4) {
                let start = rng.usize(..=bytes.len());
                let longest = [1, 4, 400][rng.usize(..3)];
                let end = (start + rng.usize(..longest)).min(bytes.len());
                bytes.splice(start..end, pieces[rng.usize(..pieces.len())].iter().copied());
            }
            let hints: Vec<Hint> =
                Layout::ALL.get(rng.usize(..30)).map(|layout| Hint::Layout(layout.0)).into_iter().collect();
            if let Ok(document) = domino_formats::read_problem(&name, &bytes, &hints) {
                assert!(!document.problem.distance(0, document.problem.nodes() - 1).is_nan());
            }
            match read(&name, &bytes, &hints) {
                Ok(Document { content: Content::Instance(instance), .. }) => assert!(instance.distance(0, 1) >= 0.0),
                Ok(document) => assert!(!document.understood.is_empty()),
                Err(error) => refused += usize::from(error.file == name && !error.cause.is_empty()),
            }
        }
    }
    assert!(refused > 10_000);
}

#[test]
fn distance_rules_follow_tsplib() {
    let plane = "1 0 0\n2 1.5 2\n3 30 40";
    let space = "1 0 0 0\n2 350 3 6\n3 1 1 1";
    let earth = "1 0 0\n2 0 90\n3 10 10";
    let cases = [
        ("EUC_2D", plane, 3.0),
        ("CEIL_2D", plane, 3.0),
        ("MAN_2D", plane, 4.0),
        ("MAX_2D", plane, 2.0),
        ("ATT", plane, 1.0),
        ("EUC_3D", space, 350.0),
        ("MAN_3D", space, 359.0),
        ("MAX_3D", space, 350.0),
        ("XRAY1", space, 1000.0),
        ("XRAY2", space, 800.0),
        ("GEO", earth, 10_020.0),
        ("GEOM", earth, 10_019_149.0),
        ("EUC_2D", "1 0 0\n2 3e9 4e9\n3 1 1", 5e9),
    ];
    for (rule, cities, distance) in cases {
        let instance = instance(&tsplib(rule, cities));
        assert_eq!(instance.distance(0, 1), distance, "{rule}");
        let (places, slack) = instance.embedding().unwrap();
        assert!((0..3).map(|axis| (places[0][axis] - places[1][axis]).powi(2)).sum::<f64>().sqrt() - slack <= distance);
    }
    assert_eq!(instance("0 0\n1.5 2\n9 9").distance(0, 1), 2.5);
    assert!((instance("lon,lat\n0,0\n90,0\n5,5").distance(0, 1) - 6371.0 * std::f64::consts::FRAC_PI_2).abs() < 1e-9);
}

#[test]
fn every_matrix_layout_keeps_fractions() {
    let layouts = [
        ("FULL_MATRIX", "0 .5 2 3\n.5 0 4 5\n2 4 0 6\n3 5 6 0"),
        ("UPPER_ROW", ".5 2 3 4 5 6"),
        ("LOWER_COL", ".5 2 3 4 5 6"),
        ("LOWER_ROW", ".5 2 4 3 5 6"),
        ("UPPER_COL", ".5 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 .5 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 .5 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 .5 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 .5 0 2 4 0 3 5 6 0"),
    ];
    let plain = [
        layouts[0].1,
        ",1,2,3,4\n1,,.5,2,3\n2,.5,,4,5\n3,2,4,,6\n4,3,5,6,",
        "d;c;b;a;\n3;2;.5;0;a\n5;4;0;.5;b\n6;0;4;2;c\n0;6;5;3;d",
        "\t1\t2\t3\t4\n1\t0\t.5\t2\t3\n2\t.5\t0\t4\t5\n3\t2\t4\t0\t6\n4\t3\t5\t6\t0",
        "- .5 2 3\n.5 - 4 5\n2 4 - 6\n3 5 6 -",
        "0 1 2 3\n0 .5 2 3\n.5 0 4 5\n2 4 0 6\n3 5 6 0",
    ];
    for text in layouts.map(|(format, weights)| explicit(format, weights)).iter().map(String::as_str).chain(plain) {
        let distances = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (3, 2)].map(|(u, v)| instance(text).distance(u, v));
        assert_eq!(distances, [0.5, 2.0, 3.0, 4.0, 5.0, 6.0], "{text}");
    }
}

#[test]
fn a_symmetric_type_with_a_triangle_of_zeros_gets_a_warning() {
    let warns = |kind: &str, weights: &str| {
        let head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION";
        let text = format!("TYPE: {kind}\n{head}\n{weights}\n");
        let warnings = domino_formats::read_problem("file", text.as_bytes(), &[]).unwrap().warnings;
        warnings.concat().contains("line 5: one triangle of the FULL_MATRIX holds only zeros")
    };
    let (upper, lower) = ("0 3 4\n0 0 5\n0 0 0", "0 0 0\n3 0 0\n4 5 0");
    assert!(warns("TSP", upper) && warns("TSP", lower));
    assert!(!warns("ATSP", upper) && !warns("TSP", "0 3 4\n0 0 5\n0 1 0") && !warns("TSP", "0 0 0\n0 0 0\n0 0 0"));
}

#[test]
fn doubtful_instances_get_warnings() {
    let warning = |text: &str| parse(text).unwrap().warnings.concat();
    assert!(warning(&tsplib("EUC_2D", "1 0.1 0.2\n2 0.3 0.1\n3 0.9 0.7")).contains("round to zero"));
    assert!(warning(&tsplib("GEO", "1 10 20\n2 565 575\n3 5 5")).contains("line 5: the latitude 565"));
    assert!(warning("lat,lon\n1,1\n2,9e14\n3,3").contains("line 3: the longitude"));
    let plain = tsplib("EUC_2D", "1 0 0\n2 50 0\n3 0 50\n");
    let changed = [
        (plain.replace("TYPE: TSP", "TYPE: OVRP"), "line 1: TYPE is OVRP"),
        (format!("SCALE: 100\n{plain}"), "line 1: SCALE is ignored"),
        (format!("salesmen = 2\n{plain}"), "line 1: salesmen is ignored"),
        (format!("{plain}TIME_WINDOW_SECTION\n1 0 9"), "line 7: TIME_WINDOW_SECTION is ignored"),
        (format!("{plain}EDGE_DATA_SECTION\n1 2"), "line 7: EDGE_DATA_SECTION is ignored"),
        (format!("{plain}EDGE_WEIGHT_SECTION\n1 2 3"), "line 7: EDGE_WEIGHT_SECTION is ignored"),
        (tsplib("EUC_2D", "2 0 0\n1 50 0\n3 0 50"), "out of order"),
    ];
    for (text, expected) in changed {
        assert!(warning(&text).contains(expected), "{text}");
    }
}

#[test]
fn bad_files_are_refused_with_place_and_cause() {
    let asymmetric = explicit("FULL_MATRIX", "0 1 2\n1 0 3\n2 4 0");
    let cases = [
        (" \n".into(), "the file is empty"),
        ("\0\u{1}\u{2}\u{3}\u{4}\u{5}x".into(), "line 1: this is binary"),
        ("3 3\n0 1 1\n1 2 NaN\n0 2 1".into(), "line 3: \"NaN\" is not a finite number"),
        ("4 4\n0 1 1\n1 2 -1\n2 3 1\n0 3 1".into(), "line 3: the value -1 is negative"),
        ("3 3\n0 1 1\n1 2 1\n0 7 1".into(), "line 4: node 7 does not exist"),
        ("4000000000 3\n0 1 1\n1 2 1\n0 2 1".into(), "3 edges cannot reach 4000000000 nodes"),
        ("3 4000000000\n0 1 1\n1 2 1\n0 2 1".into(), "line 1: the header promises 4000000000 edges, but 3 follow"),
        ("x,y\n1,oops\n2,3\n4,5\n6,7".into(), "line 2: \"oops\""),
        ("u,v,x\n#DIV/0!,1,1\n1,2,1\n2,0,1".into(), "line 2: \"#DIV/0!\""),
        ("0 1 about 1\n1 2 1\n2 3 1\n3 0 1".into(), "line 1"),
        ("1,\n2,3\n4,5\n6,7".into(), "line 1"),
        (
            asymmetric.clone(),
            "line 7: the distances are not symmetric: from city 3 to 2 it is 4, but from 2 to 3 it is 3",
        ),
        (asymmetric.replace("TYPE: TSP", "TYPE: ATSP"), "from city 3 to 2"),
        ("0 1 2 5\n1 0 3 5\n2 4 0 5\n5 5 5 0".into(), "from city 3 to 2"),
        (format!("DIMENSION: 4000000000\n{}", explicit("UPPER_ROW", "1 2 3")), "DIMENSION is 4000000000"),
        (
            format!("DIMENSION: 2\n{}", tsplib("EUC_2D", "1 0 0\n2 0 5\n3 5 0")),
            "line 1: DIMENSION is 2, but 3 cities follow",
        ),
        (tsplib("EUC_2D", "1 0 0\n2 0 5\n2 5 0"), "line 6: city 2 was already listed on line 5"),
        (tsplib("EUC_2D", "1 0 0\n2 0 5\n3 5"), "line 6: expected a city's number and 2 coordinates"),
        ("lat,lon\n1,1\n95,2\n3,3".into(), "line 3: the latitude 95"),
        ("from,to,distance\n1,2,5\n1,3,6\n2,3,7\n1,4,8".into(), "no distance between cities 2 and 4"),
        ("TOUR_SECTION\n1 2 2 4".into(), "line 2: the tour visits city 2 twice"),
        ("# Objective value = 3\nC0 1\nC1 1".into(), "line 2: variable names such as \"C0\" do not say which edge"),
        (include_str!("samples/prism-cplex.sol")[..400].into(), "cut off"),
        (include_str!("samples/cuts.json")[..100].into(), "the JSON is cut off"),
        (format!("{{\"cuts\": {}", "[".repeat(100_000)), "nests deeper than 64"),
    ];
    for (text, expected) in cases {
        let message = parse(&text).unwrap_err().to_string();
        assert!(message.starts_with("file") && message.contains(expected), "{message}");
    }
    let bomb = gzip(&vec![b' '; 1 << 20]).repeat(200);
    assert!(read("", &bomb, &[]).unwrap_err().cause.contains("more than the limit"));
    assert!(read("", &bomb[..100], &[]).unwrap_err().cause.contains("cut off"));
}

#[test]
fn each_choice_settles_an_ambiguous_file() {
    let two_families = "x[0,1] 1\nx[1,2] 1\nx[0,2] 1\ny[0,1] 1\ny[1,2] 1\ny[2,0] 1";
    for text in [
        "0.5 1 2\n3.5 4 5\n7.5 8 1\n2.5 2 2",
        "1,500 2,250\n3,125 4,000\n5,000 1,750",
        "5 3\n1 2 1\n2 3 1\n1 3 1",
        two_families,
    ] {
        let choices = parse(text).unwrap_err().choices;
        assert!(choices.len() >= 2, "{text}");
        for hint in choices {
            assert!(read("", text.as_bytes(), &[hint]).is_ok(), "{text}");
        }
    }
    let unit_triangle = "0 1 1\n1 0 1\n1 1 0";
    assert_eq!(instance_with(unit_triangle, &[Hint::Expect(FileKind::Instance)]).nodes(), 3);
    assert_eq!(
        read("", unit_triangle.as_bytes(), &[Hint::Expect(FileKind::Point)]).unwrap().content.kind(),
        FileKind::Point
    );
}
