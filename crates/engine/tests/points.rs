mod common;

use common::*;
use domino_formats::Panel;
use domino_protocol::{CutsOnShow, Document, Example, Export, Kinship, OnShow, Opened, Reply, Request, Tab};
use domino_scene::{distance, terms};
use domino_separator::{Cut, Kind};
use serde_json::{Value, json};
use std::rc::Rc;

const COMB: [(&str, &str); 2] = [
    ("comb.x", include_str!("../../../www/examples/comb.x")),
    ("comb.tsp", include_str!("../../../www/examples/comb.tsp")),
];
const BLOSSOM: [(&str, &str); 2] = [
    ("blossom.x", include_str!("../../../www/examples/blossom.x")),
    ("blossom.tsp", include_str!("../../../www/examples/blossom.tsp")),
];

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
        let document = opened(Request::Example(example)).document.unwrap();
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
            for terms in [terms(&document.figure.point, &found.cut), terms(&shrunk.point, &cut)] {
                assert_eq!(
                    terms.iter().map(|term| term.value).sum::<f64>() + found.violation,
                    cut.right_hand_side() as f64
                );
            }
        }
        let Reply::Walkthrough(Some(walk)) = ask(Request::Walkthrough(document.packed.clone())) else { panic!() };
        let tightening = walk.steps.iter().position(|step| step.title == "Tightening");
        // Without planarity, the steps of elimination follow.
        let is_last = tightening.map(|index| index + 1 == walk.steps.len());
        assert_eq!(is_last, (kind > Some(Kind::Subtour)).then_some(planar), "{example:?}");
    }
}

#[test]
fn files_join_what_is_on_show_if_they_fit() {
    let point = opened(open(&COMB[..1], None));
    let with_instance = opened(open(&COMB[1..], Some(&point)));
    assert_eq!(
        (with_instance.kinship, &document(&with_instance).figure.point),
        (Kinship::Point, &document(&point).figure.point)
    );
    assert_eq!(opened(open(&COMB[..1], Some(&with_instance))).kinship, Kinship::Instance);
    assert!(opened(open(&BLOSSOM[..1], Some(&with_instance))).instance.is_none());
    assert_eq!(
        opened(open(&BLOSSOM[1..], Some(&with_instance))).view.tab,
        Tab::Bound,
        "an instance alone gets a bound"
    );
    let message = refusal(open(&[COMB[0], BLOSSOM[1]], None));
    assert!(message.contains("has 9 nodes") && message.contains("has 6 cities"));
}

#[test]
fn a_links_point_takes_its_own_instance_and_no_other_of_that_size() {
    let linked = through_link(OnShow::Cuts(cuts_on_show(&opened(open(&COMB, None)))));
    let joined = opened(open(&COMB[1..], Some(&linked)));
    assert!(joined.instance.is_some() && document(&joined).separation.cuts == document(&linked).separation.cuts);
    let rows: String = (0..9).map(|city| format!("{city},{}\n", city * city % 7)).collect();
    assert_eq!(opened(open(&[("other", &format!("x,y\n{rows}"))], Some(&linked))).kinship, Kinship::None);
}

#[test]
fn a_link_keeps_names_the_map_the_numbers_of_its_cuts_and_its_panel() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut row = |city| {
        format!("Isle {city},{},{}\n", 40.0 * random.f64() - 20.0, (330.0 + 60.0 * random.f64()) % 360.0 - 180.0)
    };
    let work =
        opened(open(&[("isles", &format!("name,lat,lon\n{}", (0..90).map(&mut row).collect::<String>()))], None));
    let (own, cuts) = (document(&work), &document(&work).separation.cuts);
    let last = cuts.len() - 1;
    let shown = CutsOnShow { listed: vec![1, last], selected: Some(last), ..cuts_on_show(&work) };
    let linked = through_link(OnShow::Cuts(shown.clone()));
    let Document { figure, numbers, separation, .. } = &**document(&linked);
    assert_eq!(
        (&numbers[..], &separation.cuts[linked.view.selected.unwrap()].cut),
        (&[2, last + 1][..], &cuts[last].cut)
    );
    assert!(figure.names == own.figure.names && figure.earth.is_some());
    assert!(figure.places.iter().zip(&own.figure.places).all(|(&p, &q)| distance(p, q) < 0.01));

    let unfinished = Cut { handle: vec![4], dominoes: vec![Default::default()] };
    let linked = through_link(OnShow::Cuts(CutsOnShow { panel: Panel::OwnCut(unfinished.clone()), ..shown }));
    assert_eq!((linked.view.tab, linked.own_cut), (Tab::Build, unfinished));
}

#[test]
fn a_certificate_gets_the_commands_checks() {
    let frozen: Value = serde_json::from_str(include_str!("../../cli/tests/bound-v1.json")).unwrap();
    let verdict = opened(open(&[("a", TOWNS), ("b", &frozen.to_string())], None)).verdicts.concat();
    assert!(verdict.starts_with("b on a: The certificate is valid") && verdict.ends_with("not checked."), "{verdict}");
    for (field, value, cause) in [("tour_length", 1, "the tour's length"), ("nodes", 7, "for 7 cities")] {
        let mut changed = frozen.clone();
        changed[field] = value.into();
        let message = refusal(open(&[("a", TOWNS), ("b", &changed.to_string())], None));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn concordes_files_count_shuffled_cities_in_file_order() {
    let instance = ("a", "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n3 30 40\n1 0 0\n4 0 40\n2 30 0");
    assert!(opened(open(&[instance, ("b", "4\n1 3 0 2")], None)).verdicts[0].contains("The tour is 140 long"));

    // The LP's point is the rectangle. Written out and opened again, it joins the same cities.
    let point = exported(OnShow::Cuts(cuts_on_show(&opened(open(&[instance], None)))), Export::Point);
    let figure = document(&opened(open(&[instance, ("b", &point)], None))).figure.clone();
    let position = |node: usize| figure.coordinates_at(figure.places[node]).unwrap();
    assert_eq!(
        figure.point.edges().iter().map(|edge| distance(position(edge.u), position(edge.v))).sum::<f64>(),
        140.0
    );
    assert_eq!((figure.numbering.of(0), position(0)), (3, [30.0, 40.0]));
}

#[test]
fn names_in_tours_and_points_meet_the_instance_in_any_order() {
    let towns = ("towns", "name,x,y\nAsh,0,0\nBirch,3,0\nCedar,3,4\nElm,0,4");
    let work = opened(open(&[("tour", "Ash\nCedar\nBirch\nElm"), towns], None));
    assert!(work.verdicts[0].contains("The tour is 18"), "{:?}", work.verdicts);

    let point = ("point", "x[Elm,Birch] 1\nx[Birch,Cedar] 1\nx[Cedar,Ash] 1\nx[Ash,Elm] 1");
    for placed in [opened(open(&[point, towns], None)), opened(open(&[point], Some(&work)))] {
        let ends: Vec<_> = document(&placed).figure.point.edges().iter().map(|edge| [edge.u, edge.v]).collect();
        assert_eq!(ends, [[0, 2], [0, 3], [1, 2], [1, 3]]);
    }
    assert!(opened(open(&[towns], Some(&opened(open(&[point], None))))).warnings[0].contains("Open it again"));
}

/// The next point, and what the one before has become.
fn round(page: &mut Page, work: &Opened, from: &Document, listed: Vec<usize>) -> [Rc<Document>; 2] {
    let request = Request::Round {
        instance: work.instance.clone().unwrap(),
        point: from.packed.clone(),
        listed,
        tour: Vec::new(),
    };
    let Reply::Round(Some(next)) = page.ask(request) else { panic!("no round") };
    let Reply::Document(Some(earlier)) = page.ask(Request::Show(next.earlier.unwrap())) else { panic!() };
    [next.document, earlier]
}

#[test]
fn rounds_go_on_in_a_new_worker_and_keep_the_cuts_that_they_were_given() {
    let work = opened(open(&[("towns", TOWNS)], None));
    let (mut page, mut latest) = (Page::default(), document(&work).clone());
    for count in 2..6 {
        if count == 4 {
            page = Page::default();
        }
        let listed = (0..latest.separation.cuts.len()).step_by(2).collect::<Vec<_>>();
        let [next, earlier] = round(&mut page, &work, &latest, listed.clone());
        let [before, after] = [&latest, &next].map(|document| document.bound.clone().unwrap());
        assert!(after.rounds.len() == count && after.bound >= before.bound && after.tour_length <= before.tour_length);
        assert_eq!(earlier.numbers, listed.iter().map(|index| index + 1).collect::<Vec<_>>());
        assert_eq!(earlier.figure.point, latest.figure.point);
        latest = next;
    }
    assert!(latest.bound.as_ref().unwrap().bound > document(&work).bound.as_ref().unwrap().bound);
}

#[test]
fn the_cuts_of_an_opened_point_go_into_the_subtour_lp() {
    let point = exported(OnShow::Cuts(cuts_on_show(&opened(open(&[("towns", TOWNS)], None)))), Export::Point);
    let work = opened(open(&[("towns", TOWNS), ("point", &point)], None));
    let [next, _] = round(&mut Page::default(), &work, document(&work), vec![0]);
    let rounds = &next.bound.as_ref().unwrap().rounds;
    assert_eq!((rounds.len(), rounds[1].added.iter().sum::<usize>()), (2, 1));
    let Reply::Document(Some(again)) = ask(Request::Show(next.packed.clone())) else { panic!() };
    assert_eq!(again, next);
}

#[test]
fn the_frozen_work_of_version_1_opens_whole() {
    let work = opened(Request::OpenEarlierWork(include_str!("saved-v1.json").into()));
    let Document { bound, separation, .. } = &**document(&work);
    assert_eq!((work.name.as_str(), work.nodes, bound.as_ref().unwrap().rounds.len()), ("towns", 150, 2));
    assert_eq!((work.view.tab, work.view.selected, &work.own_cut.handle[..]), (Tab::Build, Some(1), &[0, 1, 2][..]));
    assert!(!separation.cuts.is_empty() && !separation.stages.is_empty());
    let Reply::Document(Some(first)) = ask(Request::Show(work.earlier_rounds[0].clone())) else { panic!() };
    assert!(!first.separation.cuts.is_empty() && first.figure.point != document(&work).figure.point);
    let [next, _] = round(&mut Page::default(), &work, document(&work), (0..separation.cuts.len()).collect());
    assert!(next.bound.as_ref().unwrap().bound > bound.as_ref().unwrap().bound);
}

#[test]
fn earlier_work_outlives_a_reader_that_asks_or_knows_better() {
    use base64::Engine;
    let read = opened(open(&[("towns", "x,y\n0,1\n4,4\n8,1\n4,0")], None));
    let share = exported(OnShow::Cuts(cuts_on_show(&read)), Export::Whole);
    let mut bound = serde_json::to_value(&document(&read).bound).unwrap();
    bound["points"] = json!([]);
    bound["certificate"] = json!("");
    let restored = |kept: &str| {
        let instance =
            json!({"name": "towns", "base64": base64::engine::general_purpose::STANDARD.encode(kept), "hints": []});
        let work =
            json!({"format": "domino-work/1", "share": share, "stages": [], "instance": instance, "bound": bound});
        let Reply::Opened(works) =
            ask(Request::OpenEarlierWork(json!({"work": work.to_string(), "placed": [[0.5, 0.5]]}).to_string()))
        else {
            panic!()
        };
        assert_eq!(works[1].placed, Some(vec![[0.5, 0.5]]));
        works.into_iter().next().unwrap()
    };
    let asked = restored("0,1\n4,4\n8,1\n4,0");
    assert!(document(&asked).bound.is_some() && asked.instance.is_some() && asked.warnings.is_empty());
    let misread = restored("stop_lat,stop_lon\n0,1\n4,4\n8,1\n4,0");
    assert!(document(&misread).bound.is_none() && misread.nodes == 4 && misread.warnings[0].contains("misread"));
}
