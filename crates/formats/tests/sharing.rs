//! Share links and exports.

use domino_formats::{Content, Numbering, Share, export, read};
use domino_separator::{Options, Point, separate};
use fastrand::Rng;

/// A ring of prisms with arbitrary values and coordinates, which compresses badly.
fn share(nodes: usize, rng: &mut Rng) -> Share {
    let rungs = nodes / 2;
    let mut label: Vec<usize> = (0..nodes).collect();
    rng.shuffle(&mut label);
    let edges = (0..rungs).flat_map(|i| {
        let (next, x) = ((i + 1) % rungs, 0.5 + rng.f64() * 1e-3);
        [(i, next, x), (rungs + i, rungs + next, x), (i, rungs + i, 1.0)].map(|(u, v, x)| (label[u], label[v], x))
    });
    let mut share = Share::new("<b>ring</b>", Point::new(nodes, edges).unwrap());
    share.positions = Some((0..nodes).map(|_| [rng.f64(), rng.f64()]).collect());
    let tooth = |i: usize| domino_separator::Domino { a: vec![label[i]], b: vec![label[rungs + i]] };
    let cut = |i: usize| domino_separator::Cut {
        handle: vec![label[i]],
        dominoes: (i..i + 3).map(|j| tooth(j % rungs)).collect(),
    };
    share.cuts = (0..400).map(|_| cut(rng.usize(..rungs))).collect();
    share.selected = Some(399);
    share.view = Some([0.25, 0.5, 0.125]);
    share.numbering = Numbering::From(1);
    share
}

#[test]
fn links_are_short_and_keep_the_selected_and_the_leading_cuts() {
    for (nodes, limit) in [(100, 2_000), (1_000, 16_000)] {
        let sent = share(nodes, &mut Rng::with_seed(1));
        let link = sent.link("https://example.org/domino/#old").unwrap();
        assert!(link.text.len() <= limit && link.text.starts_with("https://example.org/domino/#d1."));
        let got = Share::open(&link.text).unwrap();
        let leading = got.cuts.len() - 1;
        assert!(leading > 10 && got.cuts[..leading] == sent.cuts[..leading]);
        assert_eq!(got.cuts[got.selected.unwrap()], sent.cuts[399]);
        assert_eq!(
            (&got.name, got.view, &got.numbering, &got.options),
            (&sent.name, sent.view, &sent.numbering, &sent.options)
        );
        for (a, b) in got.point.edges().iter().zip(sent.point.edges()) {
            assert!((a.u, a.v) == (b.u, b.v) && (a.x - b.x).abs() < 1e-10);
        }
    }
}

#[test]
fn a_point_too_large_for_a_link_travels_as_a_file() {
    let sent = share(10_000, &mut Rng::with_seed(2));
    assert_eq!(sent.link("").unwrap_err().limit, 32_000);
    let Content::Share(got) = read("view", sent.file().unwrap().text.as_bytes(), &[]).unwrap().content else {
        panic!()
    };
    assert_eq!((got.cuts, got.selected), (sent.cuts, sent.selected));
}

#[test]
fn damaged_links_are_refused() {
    let mut rng = Rng::with_seed(3);
    let link = share(20, &mut rng).link("").unwrap().text;
    for length in 5..link.len() {
        assert!(Share::open(&link[..length]).unwrap_err().cause.contains("cut off or damaged"), "{length}");
        let mut changed = link.clone();
        changed.replace_range(length..=length, if &link[length..=length] == "A" { "B" } else { "A" });
        assert!(Share::open(&changed).is_err() || Share::open(&changed) == Share::open(&link));
    }
    assert!(Share::open("#d2.AAAA").unwrap_err().cause.contains("later Domino"));
}

#[test]
fn the_frozen_link_of_version_1_opens_whole() {
    let share = Share::open(include_str!("samples/link-v1.txt")).unwrap();
    assert_eq!((share.name.as_str(), &share.numbering, share.selected), ("prism", &Numbering::From(1), Some(0)));
    assert_eq!((share.options.max_cuts, share.options.seed, share.view), (20, 7, Some([0.5, 0.25, 2.0])));
    assert_eq!(Content::Point(share.point.clone()), read("", include_bytes!("samples/prism.x"), &[]).unwrap().content);
    assert_eq!(
        share.positions.unwrap(),
        [[0.0, 0.0], [10.0, 5.0], [0.0, 10.0], [40.0, 0.0], [30.0, 5.0], [40.0, 10.0]]
    );
    assert_eq!(share.cuts[0].clone().score(&share.point).unwrap().violation, 1.0);
}

#[test]
fn exports_state_the_cut_and_keep_names_as_text() {
    let Content::Point(point) = read("", include_bytes!("samples/prism.x"), &[]).unwrap().content else { panic!() };
    let found = separate(&point, &Options::default(), &());
    let (name, numbering) = ("=a_b\n\\input{x}\"", Numbering::From(1));
    let rows = export::lp_rows(name, &found.cuts, &numbering);
    assert!(rows.starts_with("\\ Cuts for =a_b \\input"));
    assert!(rows.contains("blossom_1: x_1_2 + x_1_3 + x_1_4 + x_2_3 + x_2_5 + x_3_6 <= 4\n"), "{rows}");
    let latex = export::latex(name, &found.cuts[0], &numbering);
    assert!(
        latex.contains("=a\\_b \\textbackslash{}input\\{x\\}")
            && latex.contains("\\ge 10")
            && latex.contains("$9.000000$")
    );
    assert!(export::statistics_csv(name, &found).contains("\n\"'=a_b \\input{x}\"\"\",cut,blossom,1,3,3,9,"));
}

/// The slack of each cut's row at these values of the edges, with each set's variable worked out from its equation.
fn slacks(rows: &str, value: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let (mut sets, mut slacks) = (vec![0.0], Vec::new());
    let mut words = rows.split("Subject To").nth(1).unwrap().split_whitespace();
    let (mut sum, mut factor) = (0.0, 1.0);
    while let Some(word) = words.next() {
        let indices: Vec<usize> = word.split('_').skip(1).filter_map(|index| index.parse().ok()).collect();
        match (word, &indices[..]) {
            ("<=", _) => slacks.push(words.next().unwrap().parse::<f64>().unwrap() - std::mem::take(&mut sum)),
            ("=", _) => sets.extend(words.next().map(|_| std::mem::take(&mut sum))),
            ("-", _) => factor = -1.0,
            (_, &[u, v]) => sum += std::mem::replace(&mut factor, 1.0) * value(u, v),
            (_, &[set]) => sum += std::mem::replace(&mut factor, 1.0) * sets.get(set).unwrap_or(&0.0),
            _ => factor *= word.parse().unwrap_or(1.0),
        }
    }
    slacks
}

#[test]
fn rows_are_their_cuts_with_and_without_variables_for_sets() {
    let mut random = fastrand::Rng::with_seed(3);
    for (nodes, count) in [(14, 60), (260, 40), (900, 6)] {
        let mut shuffled = || {
            let mut order: Vec<usize> = (0..nodes).collect();
            random.shuffle(&mut order);
            order
        };
        // The mean of three tours obeys the degree equations.
        let tours = [shuffled(), shuffled(), shuffled()];
        let edges =
            tours.iter().flat_map(|tour| (0..nodes).map(|stop| (tour[stop], tour[(stop + 1) % nodes], 1.0 / 3.0)));
        let point = domino_separator::Point::new(nodes, edges).unwrap();
        let mut cut = |index: usize| {
            let mut stretch = || {
                let mut own = tours[0].clone();
                own.rotate_left(random.usize(..nodes));
                own.truncate(random.usize(2..nodes - 1));
                (random.usize(1..own.len()), own)
            };
            let handle = stretch().1;
            let domino = |(half, own): (usize, Vec<usize>)| domino_separator::Domino {
                a: own[..half].into(),
                b: own[half..].into(),
            };
            let dominoes = (0..[0, 3, 5][index % 3]).map(|_| domino(stretch())).collect();
            domino_separator::Cut { handle, dominoes }.score(&point).unwrap()
        };
        let cuts: Vec<_> = (0..count).map(&mut cut).collect();
        let values: std::collections::HashMap<_, _> =
            point.edges().iter().map(|edge| ((edge.u, edge.v), edge.x)).collect();
        for known in [None, Some(nodes)] {
            let (rows, left_out) =
                export::numbered_lp_rows("", &(1..).zip(&cuts).collect::<Vec<_>>(), &Numbering::From(0), known);
            let slacks = slacks(&rows, |u, v| values.get(&(u, v)).copied().unwrap_or(0.0));
            assert_eq!((slacks.len(), left_out, rows.contains("set_1:")), (count, 0, nodes > 100));
            assert!(slacks.iter().zip(&cuts).all(|(slack, found)| (slack + found.violation / 2.0).abs() < 1e-7));
        }
    }
}
