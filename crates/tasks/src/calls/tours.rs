//! The calls `solve`, `bound` and `verify`.

use super::call::{Call, Reply};
use super::fields::Fields;
use crate::{
    CheckpointStore, Export, ResultFile, SolveTask, Subject, drive_bounding, find_city, point_text, route_of,
    verdict_json, verify_optimal,
};
use anyhow::{Context, Result, anyhow, ensure};
use domino_formats::Problem;
use domino_solver::{Bounding, Cuts, Search, Settings};
use serde_json::{Value, json};
use std::sync::Arc;

const CUTS: [(&str, Cuts); 3] = [("domino", Cuts::Domino), ("all", Cuts::All), ("no-domino", Cuts::NoDomino)];

/// Replies with the command's `solution`, the `proof` as text, and the `gap`.
pub fn solve(call: &Call, checkpoints: &mut dyn CheckpointStore) -> Result<Reply> {
    let (fields, problem) = (&call.fields, Arc::new(call.source("instance")?.as_problem()?));
    let (is_path, ends) = wanted_route(fields, &problem)?;
    let percent = |value: &Value| Some(value.as_str()?.strip_suffix('%')?.trim().parse::<f64>().ok()? / 100.0);
    let share = |value: &Value| value.as_f64().or(percent(value)).filter(|gap| (0.0..f64::INFINITY).contains(gap));
    let settings = Settings {
        seed: fields.seed()?,
        gap: fields.get("gap", "a share such as 0.01 or \"1%\"", share)?.unwrap_or(0.0),
        cuts: fields.choice("cuts", &CUTS)?.unwrap_or(Cuts::All),
    };
    let mut task = SolveTask::new(problem.clone(), is_path, ends, settings)?;
    if let Some(tour) = given_tour(call, &problem)? {
        task.start_from(tour)?;
    }
    // Better to hear of a wrong name now than after the run.
    if let Some(name) = fields.text("export_to")? {
        Export::of(name.as_ref(), &problem, fields.language.speller())?;
    }

    let report = |search: &Search| {
        let mut progress = json!(search.progress());
        progress["tour"] = json!(task.solution(search, domino_model::End::Interrupted).tour);
        progress["seconds"] = json!(call.host.watch.seconds());
        (call.host.report)(&progress.to_string());
    };
    let (search, end) = task.run(&call.watch()?, checkpoints, &report)?;
    report(&search);
    let solution = task.solution(&search, end);
    let names = solution.tour.as_deref().map(|tour| names_of(&problem, tour));
    let proof = serde_json::to_string(&search.proof())?;
    Ok(call.reply(json!({"solution": solution, "names": names, "gap": search.progress().gap, "proof": proof})))
}

/// Replies with the command's JSON as `text`, and with the last point as `point` text and as numbers.
pub fn bound(call: &Call) -> Result<Reply> {
    let (fields, instance) = (&call.fields, call.source("instance")?.as_instance()?);
    let subtour_only = fields.switch("subtour_only")?.unwrap_or(false);
    let cuts = fields.choice("cuts", &CUTS)?.unwrap_or(Cuts::Domino);
    let (seed, tour) = (fields.seed()?, given_tour(call, instance.problem())?);
    if let Some(tour) = &tour {
        domino_proof::measure(&domino_model::Graph::of_instance(&instance), tour)?;
    }
    if instance.fixed_edges() > 0 {
        crate::Diagnostics::warn(call, "the file's fixed edges are ignored: the bound and the tour are without them");
    }

    let watch = call.watch()?;
    let report = |bounding: &Bounding| {
        let (bound, length) = (bounding.certified_bound(), bounding.tour_length());
        let gap = (length - bound) / length.max(f64::MIN_POSITIVE);
        let progress = json!({"seconds": call.host.watch.seconds(), "bound": bound, "tour_length": length, "gap": gap});
        (call.host.report)(&progress.to_string());
    };
    let mut bounding = Bounding::new(&instance, cuts, seed, tour, &watch)?;
    let stop = drive_bounding(&mut bounding, subtour_only, &watch, &report);
    report(&bounding);
    let point = bounding.point().map(|point| point_text(point, &instance));
    let mut reply = call.reply(json!({"text": bounding.report(stop).to_json(), "point": point}));
    reply.numbers = bounding.point().map(super::cuts::edge_numbers).unwrap_or_default();
    Ok(reply)
}

/// Replies with the command's JSON, and a `summary`.
pub fn verify(call: &Call) -> Result<Reply> {
    let (subject, result) = (call.source("subject")?, call.file("result")?);
    let wants_optimal = call.fields.switch("optimal")?.unwrap_or(false);
    for option in ["path", "start", "end"] {
        let is_given = call.fields.value(option).is_some_and(|value| *value != false);
        ensure!(wants_optimal || !is_given, "{option} says which problem must be proved, so it needs optimal too");
    }
    call.fields.check_all_read()?;
    let result = ResultFile::read(&result)?;
    let route = |problem: &Problem| wanted_route(&call.fields, problem).map(|(is_path, ends)| route_of(is_path, ends));
    let verdict =
        if wants_optimal { verify_optimal(&subject, &result, &route)? } else { crate::verify(&subject, &result)? };
    let mut json = verdict_json(&verdict);
    json["summary"] = json!(verdict.faults.first().map_or_else(|| verdict.sentences(), ToString::to_string));
    Ok(call.reply(json))
}

/// Replies whether the result is about a point, and not about an instance.
pub fn holds_cuts(call: &Call) -> Result<Reply> {
    let result = ResultFile::read(&call.file("result")?)?;
    Ok(call.reply(json!({"holds_cuts": matches!(result, ResultFile::Cuts(_))})))
}

/// Each city's name, or else its own number.
pub(super) fn names_of(problem: &Problem, cities: &[usize]) -> Vec<Value> {
    let name = |&city: &usize| problem.city_name(city).map_or(json!(problem.numbering().of(city)), Value::from);
    cities.iter().map(name).collect()
}

/// Whether it is a path, and its first and last city.
fn wanted_route(fields: &Fields, problem: &Problem) -> Result<(bool, [Option<usize>; 2])> {
    let is_path = fields.switch("path")?.unwrap_or(false);
    let ends = [city(fields, "start", problem)?, city(fields, "end", problem)?];
    ensure!(is_path || ends[1].is_none(), "a round trip has no end; ask for a path");
    Ok((is_path, ends))
}

/// A number counts from 0, as in a tour. Text is a name or a file's own number, as on the command line.
fn city(fields: &Fields, option: &str, problem: &Problem) -> Result<Option<usize>> {
    if let Some(Value::String(name)) = fields.value(option) {
        return find_city(problem, name).map(Some).with_context(|| option.to_owned());
    }
    let wanted = format!("a city's name, or its index from 0 to {}", problem.nodes() - 1);
    fields
        .get(option, &wanted, |value| value.as_u64().filter(|&city| city < problem.nodes() as u64).map(|c| c as usize))
}

/// A list of cities, or a file.
fn given_tour(call: &Call, problem: &Problem) -> Result<Option<Vec<usize>>> {
    match call.fields.value("tour") {
        None => Ok(None),
        Some(Value::Object(_)) => call.file("tour")?.tour(problem).map(Some),
        Some(_) => call.fields.needed("tour").map_err(|_| anyhow!("tour must be a list of cities, counted from 0")),
    }
}
