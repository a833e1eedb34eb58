mod common;

use domino_engine::Engine;
use domino_model::{Fate, Toolbox};
use domino_proof::check_proof;
use domino_protocol::{
    Example, Journey, LESSON, Plan, Reply, Request, RouteFile, SearchRequest, Shown, Source, Standing, Start,
    Subproblem,
};
use domino_scene::terms;
use domino_separator::Options;
use std::rc::Rc;

const ROADS: &str = ",a,b,c\na,0,1,9\nb,9,0,2\nc,3,9,0";
const LESSON_CITIES: &str = include_str!("../../../www/examples/lesson.tsp");

#[derive(Default)]
struct Page(Engine);

impl Page {
    fn ask(&mut self, request: Request) -> Reply {
        common::ask_of(&mut self.0, &request).unwrap()
    }

    fn standing(&mut self, request: Request) -> Standing {
        match self.ask(request) {
            Reply::Standing(standing) => standing,
            Reply::Failed(failure) => panic!("{}", failure.message),
            _ => panic!("no standing"),
        }
    }

    fn text(&mut self, request: Request) -> String {
        let Reply::Text(text) = self.ask(request) else { panic!("no text") };
        text
    }

    fn shown(&mut self, request: Request) -> Shown {
        let Reply::Shown(shown) = self.ask(request) else { panic!("nothing was shown") };
        *shown
    }

    fn solve(&mut self, source: &Source, plan: Plan) -> Standing {
        self.standing(Request::Begin(source.clone(), plan, Start::Tour(Vec::new())));
        std::iter::repeat_with(|| self.standing(Request::Search(SearchRequest::Advance)))
            .find(|own| own.end.is_some())
            .unwrap()
    }

    fn examine(&mut self, index: usize) -> Rc<Subproblem> {
        let Reply::Subproblem(Some(subproblem)) = self.ask(Request::Search(SearchRequest::Examine(index))) else {
            panic!()
        };
        subproblem
    }
}

fn source_of(shown: &Shown) -> Source {
    shown.document.subject.problem.clone().unwrap().source
}

#[test]
fn a_proof_is_valid_and_brings_its_tree_back_unless_it_was_changed() {
    let (mut page, source) = (Page::default(), Source::new("roads", ROADS));
    let solved = page.solve(&source, Plan::default());
    assert_eq!((&solved.tour[..], solved.tour_length, solved.is_optimal()), (&[0, 1, 2][..], Some(6.0), true));
    let proof = page.text(Request::Search(SearchRequest::Proof));
    let problem = domino_formats::read_problem("", &source.bytes, &[]).unwrap().problem;
    assert!(check_proof(problem.into(), &serde_json::from_str(&proof).unwrap()).is_valid());

    let open = |roads: &str| {
        let files = vec![Source::new("proof", proof.clone()), Source::new("roads", roads)];
        Request::Open { files, current: None, options: Options::default() }
    };
    let start = page.shown(open(ROADS)).opening.unwrap().start.unwrap();
    assert_eq!(page.standing(Request::Begin(source, Plan::default(), start.clone())), solved);
    let other = ROADS.replace('9', "1");
    assert!(matches!(page.ask(open(&other)), Reply::Failed(failure) if failure.message.contains("not valid")));
    let wrong = page.ask(Request::Begin(Source::new("roads", other), Plan::default(), start));
    assert!(!matches!(wrong, Reply::Standing(standing) if standing.is_optimal()));
}

#[test]
fn a_path_keeps_its_ends_and_its_link_only_claims_that_it_is_shortest() {
    let mut page = Page::default();
    let source = source_of(&page.shown(Request::Example(Example::Capitals, Options::default())));
    let plan = Plan { is_open: true, start: Some(1), end: Some(0) };
    let solved = page.solve(&source, plan);
    let journey = Journey { source, plan, cities: solved.tour.to_vec() };
    let Reply::Legs(legs) = page.ask(Request::Legs(journey.clone())) else { panic!() };
    assert_eq!([&legs.rows[0][0], &legs.rows[33][0], &legs.total], ["Athens", "Amsterdam", &solved.length]);
    assert!(solved.length.ends_with("km") && legs.rows.len() == 34);
    assert_eq!(page.text(Request::RouteFile(journey.clone(), RouteFile::Gpx)).matches("<rtept").count(), 34);

    let request = Request::RouteLink { journey, claims_optimal: true, base: "https://example.org/".into() };
    let Reply::RouteLink(Ok(link)) = page.ask(request) else { panic!() };
    let shown = Page::default().shown(Request::OpenLink(link));
    assert_eq!(page.solve(&source_of(&shown), plan).tour_length, solved.tour_length);
    let opening = shown.opening.unwrap();
    assert_eq!((opening.plan, opening.start), (Some(plan), Some(Start::Tour(solved.tour.to_vec()))));
    assert!((opening.claim.unwrap() - solved.tour_length.unwrap()).abs() < 1e-6);
}

#[test]
fn branching_by_hand_ends_in_the_searchs_optimum_and_explains_each_subproblem() {
    let (mut page, source) = (Page::default(), Source::new("lesson", LESSON_CITIES));
    let optimum = page.solve(&source, Plan::default()).tour_length;
    let mut standing = page.standing(Request::Begin(source, Plan::default(), Start::ByHand(Toolbox::Combs)));
    while let Some(index) = standing.fates.iter().position(|&fate| fate == Fate::Open) {
        let subproblem = page.examine(index);
        assert!(subproblem.verdict.starts_with("Open") && !subproblem.cuts.is_empty() && !standing.is_optimal());
        let edge = subproblem.figure.point.edges().iter().find(|edge| (0.1..0.9).contains(&edge.x)).unwrap();
        standing = page.standing(Request::Search(SearchRequest::Branch(index, vec![edge.u, edge.v], Toolbox::Combs)));
    }
    assert!(standing.is_optimal() && standing.tour_length == optimum);
    assert!(page.examine(0).verdict.starts_with("Split"));
    assert!(page.examine(1).decisions[0].starts_with("Use the edge"));
    assert!(page.examine(standing.fates.len() - 1).verdict.starts_with("Closed"));
}

#[test]
fn each_step_of_the_lesson_shows_what_it_says() {
    let Reply::Lesson(Some(steps)) = Page::default().ask(Request::Lesson) else { panic!() };
    assert_eq!(steps.len(), LESSON.len());
    let named = |name| &steps[LESSON.iter().position(|&own| own == name).unwrap()];
    let bounds = ["degrees", "subtours", "dominoes", "branch", "proof"].map(|name| named(name).bound.unwrap());
    assert!(bounds.is_sorted_by(|a, b| a < b) && bounds[4] == steps[0].tour_length, "{bounds:?}");
    for step in ["degrees", "combs", "dominoes"].map(named) {
        let left: f64 = terms(&step.figure.point, &step.step.cut).iter().map(|term| term.value).sum();
        assert!(left < step.step.cut.right_hand_side() as f64 - 0.1, "{}", step.step.title);
    }
    assert!(["with-edge", "without-edge"].iter().all(|name| named(name).bound >= Some(steps[0].tour_length)));
}
