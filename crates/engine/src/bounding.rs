//! The cutting-plane loop, one round for each request.

use crate::opening::{on_instance, read_instance};
use crate::{Engine, Halt, Host, shown};
use domino_bounds::{MOST_CITIES, Solver, Stop};
use domino_formats::{Content, DualCut, Instance};
use domino_protocol::{Bound, Problem, Shown, Subject};
use domino_separator::{Cut, Options, Point, Separation, separate, tighten};
use std::rc::Rc;
use std::sync::Arc;

pub(crate) struct WarmLp {
    number: u64,
    solver: Solver,
    instance: Arc<Instance>,
    problem: Problem,
    /// The cuts of the solver's current point.
    found: Rc<Separation>,
}

/// The cuts that were on show, and those of an earlier certificate.
pub(crate) fn head_start(mut cuts: Vec<Cut>, certificate: Option<&str>) -> Vec<Cut> {
    if let Some(Content::Bound(file)) = certificate
        .and_then(|text| domino_formats::read("", text.as_bytes(), &[]).ok())
        .map(|document| document.content)
    {
        cuts.extend(file.certificate.cuts.iter().map(DualCut::cut));
    }
    cuts
}

impl Engine {
    /// Solves the subtour LP, and separates its point.
    pub(crate) fn first_round(
        &mut self,
        problem: Problem,
        instance: Instance,
        options: Options,
        host: &dyn Host,
    ) -> Result<Shown, Halt> {
        if instance.nodes() > MOST_CITIES {
            return Err(
                format!("{} cities are more than the limit of {MOST_CITIES} for bounds.", instance.nodes()).into()
            );
        }
        let lp = host.lp().ok_or(Halt::NeedsLp)??;
        host.say("solving the subtour LP");
        let instance = Arc::new(instance);
        let mut solver = Solver::new(instance.clone(), options.seed, problem.tour.clone(), host);
        let solved =
            solver.solve_subtours(lp, host, &|bound| host.say(&format!("solving the subtour LP: bound {bound:.1}")));
        let Some(point) = solver.point() else {
            return Err(solved
                .map_or_else(|error| error.to_string(), |()| "Cancelled before the first LP was solved.".into())
                .into());
        };
        let found = Rc::new(separate(point, &options, host));
        let warm = self.warm.insert(WarmLp { number: host.unique_number(), solver, instance, problem, found });
        let mut result = warm.shown(options, solved.as_ref().err().map(|_| Stop::SolverFailed))?;
        result.warnings.extend(solved.err().map(|error| format!("{error}. The last certified bound stands.")));
        if warm.instance.fixed_edges() > 0 {
            result.warnings.push(
                "The file's fixed edges are ignored: the bound and the tour are those of the instance without them."
                    .into(),
            );
        }
        Ok(result)
    }

    pub(crate) fn round(
        &mut self,
        subject: &Subject,
        options: Options,
        number: Option<u64>,
        old_cuts: Vec<Cut>,
        host: &dyn Host,
    ) -> Result<Shown, Halt> {
        let mut points: Vec<Rc<Point>> = Vec::new();
        if !self.warm.as_ref().is_some_and(|warm| Some(warm.number) == number && warm.solver.can_continue()) {
            let problem = subject.problem.clone().ok_or("A bound needs an instance.")?;
            let instance = read_instance(&problem)?;
            let first = self.first_round(problem, instance, options.clone(), host)?;
            if host.should_stop() || first.bound.as_ref().is_some_and(|bound| bound.stop.is_some()) {
                return Ok(first);
            }
            points.push(Rc::new(first.document.subject.point.clone()));
        }
        let warm = self.warm.as_mut().ok_or("There is no LP.")?;
        let mut cuts = warm.found.cuts.clone();
        if let Some(point) = points.first() {
            cuts.extend(tighten(point, &old_cuts, &options, host)?);
        }
        host.say(&format!("round {}: solving the LP", warm.solver.rounds().len()));
        let outcome = warm.solver.add_cuts(&cuts, host);
        if outcome.is_ok() {
            warm.found = warm.solver.find_cuts(host).map_or(warm.found.clone(), Rc::new);
        }
        let mut result = warm.shown(options, outcome.clone().unwrap_or(Some(Stop::SolverFailed)))?;
        result
            .warnings
            .extend(outcome.err().map(|error| format!("{error}. The last certified bound and its cuts stand.")));
        if let Some(bound) = result.bound.as_mut().filter(|bound| bound.rounds.len() > 1) {
            bound.points.splice(..0, points);
        }
        Ok(result)
    }
}

impl WarmLp {
    fn shown(&self, options: Options, stop: Option<Stop>) -> Result<Shown, Halt> {
        let point = self.solver.point().ok_or("There is no LP solution.")?;
        let report = self.solver.report(stop.unwrap_or(Stop::Interrupted));
        let bound = Bound {
            lp: self.number,
            rounds: self.solver.rounds().to_vec(),
            points: vec![Rc::new(point.clone())],
            bound: report.bound,
            tour: report.tour.to_vec(),
            tour_length: report.tour_length,
            optimal: report.optimal,
            integral: report.integral,
            stop: stop.or((point.is_tour() && report.optimal).then_some(Stop::Converged)),
            certificate: report.to_json().into(),
        };
        let subject = Rc::new(on_instance(point.clone(), self.problem.clone(), &self.instance));
        Ok(Shown { bound: Some(bound), ..shown(subject, options, (*self.found).clone()) })
    }
}
