//! Links that hold a problem and a tour.

use domino_formats::{Hint, Norm, Problem, Trip, read_problem};

const FROZEN: &str = include_str!("trip-v1.txt");

fn problem(text: &str) -> Problem {
    read_problem("places", text.as_bytes(), &[]).unwrap_or_else(|error| panic!("{error}")).problem
}

fn facts(problem: &Problem) -> impl PartialEq + std::fmt::Debug {
    let cities = 0..problem.nodes();
    let pairs = cities.clone().flat_map(|u| (0..problem.nodes()).filter(move |&v| u != v).map(move |v| (u, v)));
    let distances: Vec<f64> = pairs.map(|(u, v)| problem.distance(u, v)).collect();
    let labels: Vec<_> = cities.map(|city| (problem.numbering().of(city), problem.city_name(city))).collect();
    (
        distances,
        labels,
        problem.name(),
        problem.unit(),
        problem.positions(),
        problem.required_edges(),
        problem.is_directed(),
    )
}

#[test]
fn every_kind_of_problem_comes_back_exactly() {
    let tsplib = |rule: &str, rows: &str| format!("EDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n{rows}\n");
    let plane = "3 10.45 -20.3\n1 0.1 170.59\n7 -33.52 18.25";
    let mut texts =
        ["EUC_2D", "CEIL_2D", "ATT", "MAN_2D", "MAX_2D", "GEO", "GEOM"].map(|rule| tsplib(rule, plane)).to_vec();
    texts.extend(["EUC_3D", "XRAY1", "XRAY2"].map(|rule| tsplib(rule, "1 1 2 3\n2 200 5 1\n3 9 9 70")));
    texts.push(tsplib("EUC_2D", "1 0 0\n2 5 0\n3 0 9\nFIXED_EDGES_SECTION\n1 3\n-1"));
    texts.extend(
        [
            "name,lat,lon\nÅ,67.88,12.98\n\"Bath, UK\",51.38,-2.36\nCuzco,-13.53,-71.97",
            "name,x,y\nAsh,0.1,1e-7\nBirch,3,0\nCedar,6,4.25",
            ",a,b,c\na,0,1.5,9\nb,9,0,2\nc,3,9,0",
            "from,to,km\na,b,1\nb,c,2.5\nc,d,3\nd,a,4",
        ]
        .map(String::from),
    );
    for text in texts {
        let sent = problem(&text);
        let tour = (0..sent.nodes()).rev().collect();
        let trip = Trip { is_open: true, start: Some(2), end: None, tour, claims_optimal: true };
        let link = trip.clone().link(&sent, Some("https://example.org/#old")).unwrap();
        assert_eq!((facts(&problem(&link)), Trip::open(&link).unwrap()), (facts(&sent), trip), "{text}");
    }
}

#[test]
fn the_frozen_link_opens_and_no_part_of_it_does() {
    let (places, trip) = (problem(FROZEN), Trip::open(FROZEN).unwrap());
    assert_eq!((places.nodes(), places.city_name(1), places.unit()), (34, Some("Athens"), Some("km")));
    assert_eq!((trip.is_open, trip.start, trip.tour.len(), trip.claims_optimal), (true, Some(1), 34, true));
    for length in FROZEN.find("#t1.").unwrap() + 4..FROZEN.trim().len() {
        let error = read_problem("", &FROZEN.as_bytes()[..length], &[]).err().unwrap();
        assert!(error.cause.contains("cut off or damaged"), "{length}: {error}");
    }
}

#[test]
fn frozen_links_keep_forbidden_legs_strokes_and_norms() {
    let with_norm =
        |norm| read_problem("places", b"x,y\n0,0\n3,0.5\n3,4\n-1,2", &[Hint::Metric(norm)]).unwrap().problem;
    let mut forbidding = with_norm(Norm::Euclidean);
    forbidding.remove_edges(&[[0, 2]]);
    let strokes = problem("x1,y1,x2,y2\n0,0,4,0\n4,3,0,3.5");
    let sent = [forbidding, strokes, with_norm(Norm::Manhattan), with_norm(Norm::Chebyshev)];
    let opened: Vec<Problem> = include_str!("trip-v1-rules.txt").lines().map(problem).collect();
    assert_eq!(opened.iter().map(facts).collect::<Vec<_>>(), sent.each_ref().map(facts));
}

#[test]
fn a_tour_must_visit_each_city_once() {
    let places = problem("x,y\n0,0\n3,0\n3,4");
    for tour in [vec![0, 1], vec![0, 1, 1], vec![0, 1, 3]] {
        let link = Trip { tour, ..Trip::default() }.link(&places, None).unwrap();
        assert!(Trip::open(&link).is_err() && read_problem("", link.as_bytes(), &[]).is_err());
    }
}

#[test]
fn saved_routes_read_back_as_the_same_route_and_names() {
    use domino_formats::{Content, FileKind, Itinerary, SavedRoute, read_for};
    let text = "name,lat,lon\n=1+1,-18,178\n\"Home, \"\"sweet\"\"\",-14,-172\n007,-21,184.75\nNouméa,-22,166";
    let problem = read_problem("", text.as_bytes(), &[]).unwrap().problem;
    let order = [3, 0, 2, 1];
    for is_round_trip in [true, false] {
        let route = Itinerary::new(&problem, &order, is_round_trip).unwrap();
        for saved in [route.csv(), route.gpx().unwrap(), route.geojson().unwrap()] {
            let tour = read_for(&problem, "", saved.as_bytes(), &[Hint::Expect(FileKind::Tour)]).unwrap().content;
            assert_eq!(tour, Content::Tour(order.into()), "{saved}");
            let again = read_problem("", saved.as_bytes(), &[]).unwrap().problem;
            let (trip, _) = SavedRoute::find(&saved).unwrap().on(&again).unwrap();
            let names: Vec<_> = trip.tour.iter().map(|&city| again.city_name(city)).collect();
            assert_eq!((names, trip.is_open), (order.map(|city| problem.city_name(city)).into(), !is_round_trip));
        }
    }
    let route = Itinerary::new(&problem, &[0, 1], true).unwrap();
    let line =
        &serde_json::from_str::<serde_json::Value>(&route.geojson().unwrap()).unwrap()["features"][0]["geometry"];
    let parts =
        "[[[178.0,-18.0],[180.0,-17.2]],[[-180.0,-17.2],[-172.0,-14.0],[-180.0,-17.2]],[[180.0,-17.2],[178.0,-18.0]]]";
    assert_eq!((line["type"].as_str(), line["coordinates"].to_string()), (Some("MultiLineString"), parts.into()));
    assert!(route.csv().starts_with("\u{feff}stop,") && problem.city_name(1) == Some("Home, \"sweet\""));
}
