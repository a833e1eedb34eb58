use domino_bounds::{Lp, LpError};
use domino_engine::{Engine, Host};
use domino_protocol::{Example, Reply, Request, Shown, Source, decode, encode};
use domino_scene::terms;
use domino_separator::{Kind, Monitor, Options};

struct WithoutLp;

impl Monitor for WithoutLp {}

impl Host for WithoutLp {
    fn lp(&self) -> Option<Result<Box<dyn Lp>, LpError>> {
        None
    }
    fn say(&self, _: &str) {}
    fn unique_number(&self) -> u64 {
        1
    }
}

/// Through the same encoding as in the browser.
fn ask(request: Request) -> Option<Reply> {
    decode(&encode(&Engine::default().answer(decode(&encode(&request)).unwrap(), &WithoutLp)?))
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
    assert!(ask(open(&["blossom.tsp"], Some(&with_instance))).is_none(), "an instance alone needs the LP solver");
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
