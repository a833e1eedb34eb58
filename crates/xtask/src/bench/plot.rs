//! Our solve times against Concorde's, on logarithmic axes.

use std::fmt::Write;

const SIDE: f64 = 440.0;
const MARGIN: f64 = 60.0;
/// The powers of ten, in seconds, at the ends of both axes.
const DECADES: std::ops::RangeInclusive<i32> = -2..=2;

/// Each instance has its name, Concorde's seconds, and how many times faster we are on one thread and on two.
pub(super) fn against_peer(instances: &[(String, f64, [f64; 2])]) -> String {
    let (first, last) = (f64::from(*DECADES.start()), f64::from(*DECADES.end()));
    let along = |seconds: f64| SIDE * (seconds.log10().clamp(first, last) - first) / (last - first);
    let (x, y) = (|seconds: f64| MARGIN + along(seconds), |seconds: f64| MARGIN / 2.0 + SIDE - along(seconds));
    let (least, most) = (10_f64.powf(first), 10_f64.powf(last));
    let (left, right, bottom, top) = (x(least), x(most), y(least), y(most));
    let (width, height) = (right + MARGIN / 2.0, bottom + MARGIN);

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" font-family=\"sans-serif\" \
         font-size=\"13\" text-anchor=\"middle\"><rect width=\"100%\" height=\"100%\" fill=\"#fdfcf9\"/>\n"
    );
    let mut label = |x: f64, y: f64, more: &str, text: &str| {
        let _ = writeln!(svg, "<text transform=\"translate({x:.0} {y:.0}){more}\">{text}</text>");
    };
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
