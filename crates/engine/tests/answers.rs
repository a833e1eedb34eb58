mod common;

use domino_engine::Engine;
use domino_protocol::{Example, Export, HeadStart, Reply, Request, Shown, Source};
use domino_scene::terms;
use domino_separator::{Kind, Options};

fn ask(request: Request) -> Option<Reply> {
    common::ask_of(&mut Engine::default(), &request)
}

fn show(request: Request) -> Shown {
    match ask(request) {
        Some(Reply::Shown(shown)) => *shown,
        Some(Reply::Failed(failure)) => panic!("{}", failure.message),
        _ => panic!("nothing was shown"),
    }
}

fn open(files: &[&str], current: Option<&Shown>) -> Request {
    let source = |name: &&str| {
        Source::new(name, std::fs::read(format!("{}/../../www/examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
    };
    Request::Open {
        files: files.iter().map(source).collect(),
        current: current.map(|shown| shown.document.subject.clone()),
        options: Options::default(),
    }
}

#[test]
fn each_example_shows_what_the_gallery_says() {
    let examples = [
        (Example::Subtour, Some(Kind::Subtour), true),
        (Example::Blossom, Some(Kind::Blossom), true),
        (Example::Comb, Some(Kind::Comb), true),
        (Example::DominoParity, Some(Kind::DominoParity), false),
        (Example::NonPlanar, Some(Kind::Comb), false),
        (Example::NoCut, None, true),
    ];
    for (example, kind, planar) in examples {
        let document = show(Request::Example(example, Options::default())).document;
        let cuts = &document.separation.cuts;
        assert_eq!(
            (
                cuts.iter().map(|found| found.kind).min(),
                cuts.first().map(|found| found.kind),
                document.separation.planar
            ),
            (kind, kind, planar)
        );
        for found in cuts {
            let (shrunk, cut) = document.figure.contracted(&document.groups, &found.cut);
            for terms in [terms(&document.subject.point, &found.cut), terms(&shrunk.point, &cut)] {
                assert_eq!(
                    terms.iter().map(|term| term.value).sum::<f64>() + found.violation,
                    cut.right_hand_side() as f64
                );
            }
        }
        let Some(Reply::Walkthrough(_, steps)) = ask(Request::Walkthrough(document.clone())) else { panic!() };
        assert_eq!(steps.last().unwrap().title == "Tightening", kind > Some(Kind::Subtour), "{example:?}");
    }
}

#[test]
fn files_add_to_what_is_on_show_if_they_fit() {
    let point = show(open(&["comb.x"], None));
    let with_instance = show(open(&["comb.tsp"], Some(&point)));
    assert!(
        with_instance.document.subject.positions.is_some()
            && with_instance.document.subject.point == point.document.subject.point
    );
    let other = show(open(&["blossom.x"], Some(&with_instance)));
    assert!(
        other.document.subject.problem.is_none()
            && other.notes.concat().contains("it has 9 cities, and this point has 6")
    );
    assert!(show(open(&["blossom.tsp"], Some(&with_instance))).bound.is_some(), "an instance alone gets a bound");
    let Some(Reply::Failed(failure)) = ask(open(&["comb.x", "blossom.tsp"], None)) else { panic!() };
    assert!(failure.message.contains("has 9 nodes") && failure.message.contains("has 6 cities"));
}

#[test]
fn the_frozen_saved_work_opens_whole_and_packs_again() {
    let record: serde_json::Value = serde_json::from_str(include_str!("saved-v1.json")).unwrap();
    let shown = show(Request::Unpack(record["work"].as_str().unwrap().into()));
    let (document, bound) = (&shown.document, shown.bound.as_ref().unwrap());
    assert_eq!(
        (document.subject.name.as_str(), document.subject.point.nodes(), bound.rounds.len(), bound.points.len()),
        ("towns", 150, 2, 2)
    );
    assert!(
        document.subject.problem.is_some()
            && !document.separation.cuts.is_empty()
            && !document.separation.stages.is_empty()
    );
    let Some(Reply::Text(packed)) = ask(Request::Pack(document.clone(), shown.bound.clone())) else { panic!() };
    let again = show(Request::Unpack(packed));
    assert_eq!((again.document, again.bound), (shown.document, shown.bound));
}

fn open_texts(files: &[(&str, &str)]) -> Request {
    let files = files.iter().map(|&(name, text)| Source::new(name, text)).collect();
    Request::Open { files, current: None, options: Options::default() }
}

fn text(request: Request) -> String {
    let Some(Reply::Text(text)) = ask(request) else { panic!("no text") };
    text
}

#[test]
fn a_certificate_gets_the_commands_checks() {
    let instance = include_str!("../../../www/examples/towns.tsp");
    let frozen: serde_json::Value = serde_json::from_str(include_str!("../../cli/tests/bound-v1.json")).unwrap();
    let notes = show(open_texts(&[("a", instance), ("b", &frozen.to_string())])).notes.concat();
    assert!(notes.contains("The certificate is valid") && notes.contains("Not checked: rounds"), "{notes}");
    for (field, value, cause) in [("tour_length", 1, "the tour's length"), ("nodes", 7, "for 7 cities")] {
        let mut changed = frozen.clone();
        changed[field] = value.into();
        let Some(Reply::Failed(failure)) = ask(open_texts(&[("a", instance), ("b", &changed.to_string())])) else {
            panic!()
        };
        assert!(failure.message.contains(cause), "{}", failure.message);
    }
}

#[test]
fn concordes_files_count_shuffled_cities_in_file_order() {
    let instance = ("a", "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n3 30 40\n1 0 0\n4 0 40\n2 30 0");
    assert!(show(open_texts(&[instance, ("b", "4\n1 3 0 2")])).notes.concat().contains("The tour is 140 long"));

    // The LP's point is the rectangle. Written out and opened again, it joins the same cities, also once saved.
    let solved = show(open_texts(&[instance]));
    let point = text(Request::Export(solved.document, solved.view_state, Export::Point));
    let opened = show(open_texts(&[instance, ("b", &point)]));
    let restored = show(Request::Unpack(text(Request::Pack(opened.document.clone(), None))));
    for subject in [&opened.document.subject, &restored.document.subject] {
        let positions = subject.positions.as_ref().unwrap();
        let length = |u: usize, v: usize| domino_scene::distance(positions[u], positions[v]);
        assert_eq!(subject.point.edges().iter().map(|edge| length(edge.u, edge.v)).sum::<f64>(), 140.0);
        assert_eq!((subject.numbering.of(0), positions[0]), (3, [30.0, 40.0]));
    }
}

#[test]
fn a_new_worker_goes_on_from_the_last_round() {
    let first = show(open(&["towns.tsp"], None));
    let bound = first.bound.unwrap();
    let head_start = HeadStart { cuts: Vec::new(), certificate: Some(bound.certificate) };
    let subject = first.document.subject.clone();
    let next = show(Request::Round { subject, options: Options::default(), lp: Some(7), head_start }).bound.unwrap();
    assert!(next.bound > bound.bound && next.rounds.len() == 2 && next.points.len() == 2);
}

#[test]
fn names_in_tours_and_points_meet_the_instance_in_any_order() {
    let towns = ("towns", "name,x,y\nAsh,0,0\nBirch,3,0\nCedar,3,4\nElm,0,4");
    let shown = show(open_texts(&[("tour", "Ash\nCedar\nBirch\nElm"), towns]));
    assert!(shown.notes.contains(&"The tour is 18 long.".into()), "{:?}", shown.notes);

    let point = ("point", "x[Elm,Birch] 1\nx[Birch,Cedar] 1\nx[Cedar,Ash] 1\nx[Ash,Elm] 1");
    let ends =
        |shown: &Shown| shown.document.subject.point.edges().iter().map(|edge| [edge.u, edge.v]).collect::<Vec<_>>();
    let after = |earlier: &Shown, (name, text): (&str, &str)| {
        let current = Some(earlier.document.subject.clone());
        show(Request::Open { files: vec![Source::new(name, text)], current, options: Options::default() })
    };
    for placed in [show(open_texts(&[point, towns])), after(&shown, point)] {
        assert_eq!(ends(&placed), [[0, 2], [0, 3], [1, 2], [1, 3]]);
    }
    assert!(after(&show(open_texts(&[point])), towns).warnings[0].contains("Open it again"));
}

#[test]
fn saved_work_outlives_a_reader_that_asks_or_knows_better() {
    let saved = |read_as: &str, kept: &str| {
        let shown = show(open_texts(&[("towns", read_as)]));
        let mut document = (*shown.document).clone();
        std::rc::Rc::make_mut(&mut document.subject).problem.as_mut().unwrap().source.bytes = kept.into();
        show(Request::Unpack(text(Request::Pack(document.into(), shown.bound))))
    };
    let asked = saved("x,y\n0,1\n4,4\n8,1\n4,0", "0,1\n4,4\n8,1\n4,0");
    assert!(asked.bound.is_some() && asked.document.subject.problem.is_some() && asked.warnings.is_empty());
    let misread = saved("x,y\n0,1\n4,4\n8,1\n4,0", "stop_lat,stop_lon\n0,1\n4,4\n8,1\n4,0");
    assert!(
        misread.bound.is_none()
            && misread.document.subject.point.nodes() == 4
            && misread.warnings[0].contains("misread")
    );
}
