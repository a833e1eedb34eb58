//! What every fuzz target does with its bytes: read them, and use whatever comes out.

use domino_formats::{Content, FileKind, Hint, Itinerary, Layout, Problem, Share};
use domino_separator::{Options, Point};
use std::sync::LazyLock;

static TOWNS: LazyLock<Problem> = LazyLock::new(|| {
    let text = "id,name,x,y\n10,Ash,0,0\n25,Old Birch,3,0\n30,Cedar,6,4\n47,Elm,3,8\n50,Fir,0,4";
    domino_formats::read_problem("", text.as_bytes(), &[]).unwrap().problem
});

/// The last byte chooses a hint, so that sample files serve as seeds unchanged.
pub fn read_and_use(bytes: &[u8]) {
    let hint = match usize::from(bytes.last().copied().unwrap_or(0)).checked_sub(128) {
        Some(index @ 0..9) => Some(Hint::Layout(Layout::ALL[index].0)),
        Some(index @ 9..12) => Some(Hint::Expect([FileKind::Point, FileKind::Instance, FileKind::Tour][index - 9])),
        Some(12) => Some(Hint::FirstNode(1)),
        Some(13) => Some(Hint::Variable("x".into())),
        Some(14) => Some(Hint::DecimalComma(true)),
        Some(index @ 15..17) => Some(Hint::Header(index == 15)),
        Some(index @ 17..19) => Some(Hint::RowLabels(index == 17)),
        Some(index @ 19..22) => {
            Some(Hint::Columns(["3", "1", "2"][..index - 18].iter().map(|&name| name.into()).collect()))
        }
        Some(22) => Some(Hint::Part("distances".into())),
        Some(23) => Some(Hint::SkipIncompleteRows),
        Some(index @ 24..26) => Some(Hint::OneWay(index == 24)),
        Some(index @ 26..28) => Some(Hint::Layout(Layout::ALL[index - 17].0)),
        Some(index @ 28..30) => Some(Hint::Names((index == 28).then(|| "1".into()))),
        Some(index @ 30..33) => Some(Hint::Missing([None, Some(0.0), Some(-1.0)][index - 30])),
        Some(index @ 33..37) => Some(Hint::Part(["2", "table 2", "visible rows", "line 1"][index - 33].into())),
        _ => None,
    };
    let bytes = &bytes[..bytes.len() - usize::from(hint.is_some())];
    if let Ok(document) = domino_formats::read_problem("fuzz", bytes, hint.as_slice()) {
        let cities: Vec<usize> = (0..document.problem.nodes()).collect();
        let itinerary = Itinerary::new(&document.problem, &cities, true).unwrap();
        assert!(!itinerary.length().is_nan() && itinerary.csv().lines().count() == cities.len() + 1);
    }
    let document = domino_formats::read("fuzz", bytes, hint.as_slice());
    let document = match document {
        Ok(document) if !document.awaits_names => Ok(document),
        _ => domino_formats::read_for(&TOWNS, "fuzz", bytes, hint.as_slice()),
    };
    match document.map(|document| document.content) {
        Ok(Content::Instance(instance)) => {
            let length = instance.tour_length(&(0..instance.nodes()).collect::<Vec<_>>());
            assert!(length.is_finite() && length >= 0.0);
            assert!(instance.positions().is_none_or(|positions| positions.len() == instance.nodes()));
        }
        Ok(Content::Point(point)) => separate(&point),
        Ok(Content::Tour(mut tour)) => {
            tour.sort_unstable();
            assert!(tour.iter().copied().eq(0..tour.len()));
        }
        Ok(Content::Cuts(file)) => {
            let ring = Point::new(6, (0..6).map(|u| (u, (u + 1) % 6, 1.0))).unwrap();
            assert!(
                file.cuts
                    .into_iter()
                    .filter_map(|claimed| claimed.cut.score(&ring).ok())
                    .all(|cut| cut.violation <= 0.0)
            );
        }
        Ok(Content::Share(share)) => {
            domino_separator::tighten(&share.point, &share.cuts, &share.options, &()).unwrap();
            assert_eq!(Share::open(&share.file().unwrap().text).map(|again| again.cuts.len()), Ok(share.cuts.len()));
        }
        Ok(_) => {}
        Err(error) => assert!(!error.cause.is_empty()),
    }
}

fn separate(point: &Point) {
    let mut options = Options::default();
    options.attempts = Some(1);
    for found in domino_separator::separate(point, &options, &()).cuts {
        assert!(found.cut.score(point).unwrap().violation > 0.0);
    }
}
