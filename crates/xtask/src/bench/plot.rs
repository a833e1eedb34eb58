//! Our solve times beside Concorde's, on logarithmic axes.

use std::fmt::Write;

const SIDE: f64 = 440.0;
const MARGIN: f64 = 60.0;
/// The powers of ten, in seconds, at the ends of both axes.
const DECADES: std::ops::RangeInclusive<i32> = -2..=2;

fn blank(width: f64, height: f64) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" font-family=\"sans-serif\" \
         font-size=\"13\" text-anchor=\"middle\"><rect width=\"100%\" height=\"100%\" fill=\"#fdfcf9\"/>\n"
    )
}

/// `more` continues the transform.
fn write_label(svg: &mut String, [x, y]: [f64; 2], more: &str, text: &str) {
    let _ = writeln!(svg, "<text transform=\"translate({x:.0} {y:.0}){more}\">{text}</text>");
}

/// From a time to its distance along an axis.
fn along(seconds: f64) -> f64 {
    let (first, last) = (f64::from(*DECADES.start()), f64::from(*DECADES.end()));
    SIDE * (seconds.log10().clamp(first, last) - first) / (last - first)
}

/// A staircase for each solver, from the seconds of the instances that it has proved.
pub(super) fn proved_by_time(own: Vec<f64>, peer: Vec<f64>) -> String {
    const HEIGHT: f64 = 280.0;
    let most = (own.len().max(peer.len()) + 5).next_multiple_of(10);
    let y = |count: usize| MARGIN / 2.0 + HEIGHT * (1.0 - count as f64 / most as f64);
    let (left, right, bottom, top) = (MARGIN, MARGIN + SIDE, y(0), y(most));
    let (mut svg, mut grid) = (blank(right + MARGIN / 2.0, bottom + MARGIN), String::new());
    write_label(&mut svg, [left.midpoint(right), bottom + 42.0], "", "seconds on one thread");
    write_label(&mut svg, [16.0, top.midpoint(bottom)], " rotate(-90)", "instances proved");
    for seconds in DECADES.map(|decade| 10_f64.powi(decade)) {
        write_label(&mut svg, [left + along(seconds), bottom + 20.0], "", &seconds.to_string());
        let _ = write!(grid, "M{} {top}V{bottom}", left + along(seconds));
    }
    for count in (0..=most).step_by(10) {
        write_label(&mut svg, [left - 20.0, y(count) + 4.0], "", &count.to_string());
        let _ = write!(grid, "M{left} {:.1}H{right}", y(count));
    }
    let _ = writeln!(svg, "<path d=\"{grid}\" stroke=\"#e2e0da\"/>");
    for (name, colour, mut times) in [("Domino", "#2456c9", own), ("Concorde", "#8e949f", peer)] {
        times.sort_by(f64::total_cmp);
        let stairs = (1..).zip(&times).map(|(count, &time)| format!("H{:.1}V{:.1}", left + along(time), y(count)));
        let path = format!("M{left} {bottom}{}H{right}", stairs.collect::<String>());
        let _ = writeln!(svg, "<path d=\"{path}\" stroke=\"{colour}\" stroke-width=\"2\" fill=\"none\"/>");
        write_label(&mut svg, [right - 32.0, y(times.len()) - 7.0], "", name);
    }
    svg + "</svg>\n"
}

/// Each instance has its name, Concorde's seconds, and how many times faster we are on one thread and on two.
pub(super) fn against_peer(instances: &[(String, f64, [f64; 2])]) -> String {
    let (first, last) = (f64::from(*DECADES.start()), f64::from(*DECADES.end()));
    let (x, y) = (|seconds: f64| MARGIN + along(seconds), |seconds: f64| MARGIN / 2.0 + SIDE - along(seconds));
    let (least, most) = (10_f64.powf(first), 10_f64.powf(last));
    let (left, right, bottom, top) = (x(least), x(most), y(least), y(most));
    let (width, height) = (right + MARGIN / 2.0, bottom + MARGIN);

    let mut svg = blank(width, height);
    let mut label = |x, y, more: &str, text: &str| write_label(&mut svg, [x, y], more, text);
    label(left.midpoint(right), bottom + 42.0, "", "Concorde, seconds");
    label(16.0, top.midpoint(bottom), " rotate(-90)", "Domino, seconds");
    label(left + 110.0, top + 22.0, "", "○ one thread   ● two threads");
    label(left + 135.0, top + 44.0, "", "dashed: as fast, and 10 times faster");
    let mut grid = String::new();
    for seconds in DECADES.map(|decade| 10_f64.powi(decade)) {
        label(x(seconds), bottom + 20.0, "", &seconds.to_string());
        label(left - 20.0, y(seconds) + 4.0, "", &seconds.to_string());
        let _ = write!(grid, "M{} {top}V{bottom}M{left} {}H{right}", x(seconds), y(seconds));
    }
    let _ = writeln!(svg, "<path d=\"{grid}\" stroke=\"#e2e0da\"/>");
    let diagonals = format!("M{left} {bottom}L{right} {top}M{} {bottom}L{right} {}", x(10.0 * least), y(most / 10.0));
    let _ = writeln!(svg, "<path d=\"{diagonals}\" stroke=\"#8e949f\" stroke-dasharray=\"5 4\"/>");
    for (name, peer, ratios) in instances {
        for (ratio, fill) in ratios.iter().zip(["none", "#2456c9"]) {
            let (x, y) = (x(*peer), y(peer / ratio));
            let circle = format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3\" stroke=\"#2456c9\" fill=\"{fill}\">");
            let _ = writeln!(svg, "{circle}<title>{name}</title></circle>");
        }
    }
    svg + "</svg>\n"
}
