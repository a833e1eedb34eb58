//! Tours as people and scripts write them: as names, or with arrows.

use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::{Content, FileKind, Found, Layout, limits, number, text};

const ARROWS: [&str; 7] = ["-->", "->", "=>", "→", "⟶", "➔", "⇒"];
const MOST_RANGES: usize = 20;
/// Of so many of the first labels, most must be cities.
const SAMPLE: usize = 200;
const SAMPLE_BYTES: usize = 20_000;

/// Lines and labels.
type Stops<'a> = Vec<(usize, &'a str)>;

/// `None` if the text is something else.
pub(crate) fn find(text: &str, context: &mut Context) -> Option<Result<Found>> {
    if context.expects_instance() || context.layout.is_some_and(|layout| layout != Layout::Tour) {
        return None;
    }
    let start = text::start_of(text, SAMPLE_BYTES);
    let expects_tour = context.expect == Some(FileKind::Tour) || context.layout.is_some();
    let arrow = ARROWS.into_iter().find(|arrow| start.contains(arrow)).filter(|arrow| {
        let others = text::lines(start).filter(|(_, line)| !line.contains(arrow) && line.contains(char::is_numeric));
        let is_route = start.lines().any(|line| line.matches(arrow).nth(1).is_some() && !text::is_comment(line.trim()));
        (is_route || expects_tour) && others.count() <= start.matches(arrow).count().min(8)
    });
    let stops = match arrow.or_else(|| dash_between_numbers(start)) {
        Some(arrow) => along_arrows(text, arrow),
        None => by_names(text, context)?,
    };
    let is_used = |at: &usize| stops.binary_search_by_key(at, |stop| stop.0).is_ok();
    let others: Vec<usize> = text::lines(text).map(|(at, _)| at).filter(|at| !is_used(at)).collect();
    let remark = if others.is_empty() {
        String::new()
    } else {
        format!("; titles or comments: {}", context.places(&others, MOST_RANGES))
    };
    Some(of_labels(&stops, context).map(|found| Found { understood: found.understood.clone() + &remark, ..found }))
}

/// As in `1-5-3-4-2-1`, in a text that has little else. A date has fewer dashes, and a negative number a space before it.
fn dash_between_numbers(text: &str) -> Option<&'static str> {
    const FEWEST_STOPS: usize = 4;
    let is_route = |line: &str, dash: &str| {
        let mut stops = line.rsplit(':').next().unwrap_or(line).trim().trim_end_matches(dash).split(dash);
        stops.clone().nth(FEWEST_STOPS - 1).is_some() && stops.all(|stop| bare(stop).parse::<u32>().is_ok())
    };
    let is_tour = |dash: &&str| {
        let (routes, others): (Stops, Stops) = text::lines(text).partition(|(_, line)| is_route(line, dash));
        !routes.is_empty() && others.len() <= 3 && others.iter().all(|(_, line)| !line.contains(dash))
    };
    [" - ", "-", "–", ">"].into_iter().find(|dash| is_tour(dash) && !(*dash == "-" && text.contains(" -")))
}

fn along_arrows<'a>(text: &'a str, arrow: &str) -> Stops<'a> {
    let mut stops: Stops = Vec::new();
    let mut is_open = false;
    for (at, line) in text::lines(text).filter(|(_, line)| !text::is_comment(line)) {
        if !line.contains(arrow) && !is_open {
            continue;
        }
        is_open = line.ends_with(arrow);
        let caption = line.split(arrow).next().and_then(|first| first.rfind(':')).map_or(0, |colon| colon + 1);
        // OR-Tools prints "3 Load(5)" or "3 Time(2,4)".
        let without_remark = |stop: &'a str| {
            stop.split_once(' ')
                .filter(|(city, rest)| number::is_number(city) && rest.contains('('))
                .map_or(stop, |(city, _)| city)
        };
        let own = line[caption..].split(arrow).map(|stop| without_remark(bare(stop))).filter(|stop| !stop.is_empty());
        for (index, stop) in own.take(limits::NODES + 2 - stops.len().min(limits::NODES + 2)).enumerate() {
            // A line may begin where the one before ended.
            if index > 0 || stops.last().is_none_or(|last| last.1 != stop) {
                stops.push((at, stop));
            }
        }
    }
    stops
}

fn bare(label: &str) -> &str {
    label.trim_matches(|c: char| c.is_whitespace() || "\"',;[]".contains(c))
}

/// Without a bullet or a number before it.
fn without_numbering(line: &str) -> &str {
    let Some((first, rest)) = line.split_once([' ', '\t', ',', ';']) else { return line };
    if first.trim_end_matches(['.', ')', ':']).parse::<u32>().is_ok() || ["-", "*", "•"].contains(&first) {
        rest
    } else {
        line
    }
}

/// The way of splitting the text that finds the most of the instance's names.
fn by_names<'a>(text: &'a str, context: &Context) -> Option<Stops<'a>> {
    let roster = context.roster.as_ref().filter(|roster| roster.has_names())?;
    let is_name = |label: &str| !number::is_number(label) && roster.knows(label);
    let lines = || text::lines(text).filter(|(_, line)| !text::is_comment(line) || is_name(line));
    let ways: [&dyn Fn(&'a str) -> Box<dyn Iterator<Item = &'a str> + 'a>; 5] = [
        &|line| Box::new(std::iter::once(line)),
        &|line| Box::new(std::iter::once(without_numbering(line))),
        &|line| Box::new(after_caption(line).split([',', ';', '\t'])),
        &|line| Box::new(after_caption(line).split(" - ").flat_map(|part| part.split(" > "))),
        &|line| Box::new(after_caption(line).split_whitespace()),
    ];
    let stops = |way: usize| {
        let labels = lines().flat_map(move |(at, line)| ways[way](line).map(move |label| (at, bare(label))));
        labels.filter(|stop| !stop.1.is_empty())
    };
    // A table of edges or places has names too, but numbers beside them.
    let score = |way: usize| {
        let (names, others): (Stops, Stops) = stops(way).take(SAMPLE).partition(|stop| is_name(stop.1));
        let has_values = others.iter().filter(|stop| number::is_number(stop.1)).count() >= 2;
        if names.len() > others.len() && names.len() >= 2 && !has_values { names.len() } else { 0 }
    };
    let way = (0..ways.len()).rev().max_by_key(|&way| score(way)).filter(|&way| score(way) > 0)?;
    let mut stops: Stops = stops(way).take(limits::NODES + 2).collect();
    // Above the first name may stand a title or a heading, if the tour is whole without it.
    let first = stops.iter().position(|stop| is_name(stop.1))?;
    if stops.len() - first >= roster.problem.nodes() {
        stops.drain(..first);
    }
    Some(stops)
}

fn after_caption(line: &str) -> &str {
    line.split_once(": ").map_or(line, |(_, rest)| rest)
}

pub(crate) fn of_labels(stops: &[(usize, &str)], context: &Context) -> Result<Found> {
    let numbers: Option<Vec<(usize, f64)>> =
        stops.iter().map(|&(line, label)| Some((line, number::parse(label, false)?))).collect();
    if let Some(numbers) = numbers {
        return super::tour(numbers, None, "tour", context);
    }
    let Some(roster) = &context.roster else {
        let (line, name) = stops.iter().copied().find(|stop| !number::is_number(stop.1)).unwrap_or((1, ""));
        return Err(Error::at(
            line,
            format!("a tour by names such as \"{}\" needs its instance. Give both files together", excerpt(name)),
        ));
    };
    let order = super::on_roster(stops, roster)?;
    let understood = format!("tour: {} cities by their names", order.len());
    Ok(Found::new(Content::Tour(order), understood))
}
