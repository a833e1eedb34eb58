//! Files that may hold another problem than they seem to: each gets a warning, and flags can have it either way.

use domino_formats::{Hint, Layout, ProblemDocument, obstacle, read_problem};

fn read(text: &str, hints: &[Hint]) -> ProblemDocument {
    read_problem("file", text.as_bytes(), hints).unwrap_or_else(|error| panic!("{text}: {error}"))
}

const TWO_DAYS: &str = "day,x,y\nMon,0,0\nMon,30,0\nMon,0,40\nTue,500,500\nTue,530,500\nTue,500,540";
const LEGS: &str = "from,to,km\nA,B,1\nB,C,1\nC,D,1\nD,A,1\nC,A,5";

#[test]
fn a_doubt_has_a_rival_that_is_another_problem_and_either_answer_ends_it() {
    let doubts = [
        ("Kiel 54.32 10.14\nUlm 48.40 9.99\nHof 50.31 11.92", "look like degrees"),
        ("X,Y\n10.14,54.32\n9.99,48.40\n11.92,50.31", "look like degrees"),
        ("from,to,distance,duration\nA,B,1,5\nA,C,2,6\nB,C,2,7", "\"duration\" were not used"),
        ("name,X,Y\nLagos,3.4,6.5\nKano,8.5,12.1\nBama,13.7,11.5\nUyo,7.9,5.1", "look like degrees"),
        ("A,48.1,11.5\nB,52.5,13.4\nC,53,10", "look like degrees"),
        ("0;850;1.200\n850;0;640\n1.200;640;0", "1.200 was read as a decimal mark"),
        ("vehicle,x,y\nRed,0,0\nRed,30,0\nBlue,500,500\nBlue,530,500", "splits the rows into 2 groups"),
        (LEGS, "could lead one way"),
        (TWO_DAYS, "column \"day\" splits the rows into 2 groups"),
        ("0,0\n30,0\n0,40\n\n500,500\n530,500\n500,540", "several tables, which begin on lines 1, 5"),
        ("0 3 0 9\n3 0 5 8\n0 5 0 6\n9 8 6 0", "is 0, and counts as that"),
        ("0 3 -1 9\n3 0 5 8\n-1 5 0 6\n9 8 6 0", "is -1, and counts as that"),
        ("-1 3 -1 9\n3 -1 5 8\n-1 5 -1 6\n9 8 6 -1", "read as no way"),
        ("a,b,x,y\nA,B,10,1\nA,C,20,2\nA,D,20,7\nB,C,30,4\nB,D,7,7\nC,D,9,9", "could also be distances"),
        (
            "<gpx><rte><rtept lat='1' lon='1'/><rtept lat='2' lon='1'/></rte><rte><rtept lat='5' lon='1'/></rte></gpx>",
            "2 separate",
        ),
    ];
    for (text, words) in doubts {
        let document = read(text, &[]);
        let is_it = |doubt: &String| doubt.contains(words);
        let question = document.questions.iter().find(|question| question.doubt.as_ref().is_some_and(is_it));
        let question = question.unwrap_or_else(|| panic!("{text}: {:?}", document.warnings));
        let (confirmed, rival) = (&question.answers[question.chosen].1, &question.rivals().next().unwrap().1);
        let [confirmed, rival] = [confirmed, rival].map(|hints| read(text, hints));
        assert!(document.warnings.iter().any(is_it) && !confirmed.warnings.iter().any(is_it), "{text}");
        assert_eq!(confirmed.problem, document.problem, "{text}");
        assert!(rival.problem != document.problem && !rival.warnings.iter().any(is_it), "{text}");
    }
    assert_eq!(read(TWO_DAYS, &[Hint::Part("Tue".into())]).problem.distance(1, 2), 50.0);
}

#[test]
fn what_no_flag_can_mend_is_named() {
    let explicit = "TYPE: TSP\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n";
    let signs = [
        ("Ash-Elm,10,12\nAsh-Oak,14,20\nElm-Oak,9,11", "join places in pairs"),
        ("from,to,length,unit\nA,B,1,km\nB,C,900,m\nA,C,2,km", "\"unit\" was not used"),
        (",A,B,C\nA,1,.5,.2\nB,.5,1,.3\nC,.2,.3,1", "line 2: the diagonal has 1"),
        (&format!("{explicit}40 50 60\n50 70 20\n60 20 10"), "line 5: the diagonal has 40"),
        (r#"{"code":"Ok","durations":[[0,-7,2],[1,0,3],[2,3,0]]}"#, "no road has a negative length"),
        ("from,to,distance\nA,B,-4\nA,C,2\nB,C,2", "no road has a negative length"),
        ("NODE_COORD_SECTION\n1 54.32 10.14\n2 48.4 9.99\n3 50.31 11.92", "look like degrees"),
        ("0 3 1e30 9\n3 0 5 8\n1e30 5 0 6\n9 8 6 0", "line 1: 1e30 is too large"),
    ];
    for (text, words) in signs {
        assert!(read(text, &[]).warnings.concat().contains(words), "{text}");
    }
}

#[test]
fn ordinary_files_draw_no_warning() {
    for text in [
        "0.25 0.71\n0.93 0.11\n0.52 0.48",
        "x,y\n3.27,41.9\n48.1,2.33\n22.6,19.7\n45.2,47.3",
        "name,lat,lon\nA,48.10,11.50\nB,48.12,11.54\nC,48.14,11.50\nD,48.12,11.46\nMarket,48.121,11.502",
        "9999 3 7\n3 9999 5\n7 5 9999",
        "from,to,km\nA,B,1\nA,C,2\nA,D,2\nB,C,2\nB,D,4\nC,D,3",
        "city,country,lat,lon\nMonaco,Monaco,43.7,7.4\nNice,France,43.7,7.3\nTurin,Italy,45.1,7.7\nLyon,France,45.8,4.8",
    ] {
        assert_eq!(read(text, &[]).warnings, [""; 0], "{text}");
    }
}

#[test]
fn several_tables_are_a_question() {
    let text = "times\n0 1 2\n1 0 3\n2 3 0\n\nroad distances\n0 40 50\n40 0 60\n50 60 0";
    let choices = read_problem("", text.as_bytes(), &[]).unwrap_err().choices;
    assert_eq!(choices, ["times", "road distances"].map(|name| Hint::Part(name.into())));
    assert_eq!([0, 1].map(|index| read(text, &choices[index..=index]).problem.distance(0, 1)), [1.0, 40.0]);
    assert_eq!(read("1 3 3 1 2 2", &[Hint::Layout(Layout::LowerTriangle)]).problem.distance(0, 3), 1.0);
}

#[test]
fn the_dead_end_or_the_bridge_is_named() {
    let roads = |list: &str, one_way: bool| {
        let rows: String = list.split(' ').map(|road| format!("{},{},1\n", &road[..1], &road[1..])).collect();
        read(&format!("from,to,km\n{rows}"), &[Hint::OneWay(one_way)]).problem
    };
    let cases = [
        ("AB BC CA CD", false, "\"D\" is a dead end, whose only road leads to \"C\""),
        ("AB BC CA CD DE EF FD", false, "the road between \"C\" and \"D\" is the only bridge"),
        ("AB BC CA CD DE EC", false, "leads through \"C\""),
        ("CA AB BC CD DE EC", false, "leads through \"C\""),
        ("AB BC CA DE EF FD", false, "no roads join \"A\" and \"D\""),
        ("AB BC CD AD", true, "no roads lead from \"B\" to \"A\""),
    ];
    for (list, one_way, cause) in cases {
        assert!(obstacle(&roads(list, one_way), false).is_some_and(|own| own.contains(cause)), "{list}");
    }
    assert_eq!(obstacle(&roads("AB BC CA CD", false), true), None);
    assert!(obstacle(&roads("AB AC AD", false), true).is_some_and(|cause| cause.contains("a path has only two")));

    // Whatever else it has, a network with a ring through all places is never blamed.
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut ring: Vec<char> = ('A'..='K').take(rng.usize(3..11)).collect();
        rng.shuffle(&mut ring);
        let leg = |at: usize, step: usize| format!("{}{}", ring[at], ring[(at + step) % ring.len()]);
        let mut legs: Vec<String> = (0..ring.len()).map(|at| leg(at, 1)).collect();
        legs.extend((0..rng.usize(..4)).map(|_| leg(rng.usize(..ring.len()), rng.usize(1..ring.len()))));
        rng.shuffle(&mut legs);
        let problem = roads(&legs.join(" "), rng.bool());
        assert_eq!([false, true].map(|is_path| obstacle(&problem, is_path)), [None, None], "{legs:?}");
    }
}

#[test]
fn no_two_modules_of_the_table_reader_depend_on_each_other() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/table")).unwrap();
    let module = |path: std::path::PathBuf| {
        let text = std::fs::read_to_string(&path).unwrap();
        let imports = text.split("super::").skip(1).map(|rest| rest.split(';').next().unwrap()).collect::<Vec<_>>();
        let heads = imports.iter().flat_map(|import| match import.strip_prefix('{') {
            Some(list) => list.split(',').collect(),
            None => vec![*import],
        });
        let head =
            |path: &str| path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap().to_owned();
        (path.file_stem().unwrap().to_str().unwrap().to_owned(), heads.map(head).collect::<Vec<_>>())
    };
    let mut left: Vec<(String, Vec<String>)> = folder.map(|entry| module(entry.unwrap().path())).collect();
    let mut settled: Vec<String> = Vec::new();
    while let Some(index) = left.iter().position(|(_, uses)| uses.iter().all(|name| settled.contains(name))) {
        settled.push(left.remove(index).0);
    }
    assert!(left.is_empty() && settled.len() > 20, "{left:?}");
}

#[test]
fn a_flag_for_coordinates_takes_no_fraction_for_an_id() {
    let document = read(
        "Kiel,54.32,10.14,7\nUlm,48.40,9.99,3\nHof,50.31,11.92,5\nAue,50.59,12.7,9",
        &[Hint::Layout(Layout::LatLon)],
    );
    assert_eq!(document.problem.degrees().unwrap()[1], [48.4, 9.99]);
}

#[test]
fn a_small_square_with_a_full_diagonal_may_be_distances() {
    let text = "5 3 7 9\n3 5 4 8\n7 4 5 6\n9 8 6 5";
    let error = read_problem("file", text.as_bytes(), &[]).map(drop).unwrap_err();
    assert!(error.to_string().contains("their diagonal is not 0"), "{error}");
    assert_eq!(read(text, &error.choices[..1]).problem.distance(0, 3), 9.0);
}
