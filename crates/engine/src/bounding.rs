//! The cutting-plane loop, one round for each request.

use crate::reading::read_instance;
use crate::showing::{cities_alone, on_instance, shown};
use crate::unanswered::{Unanswered, require_solver};
use domino_formats::{Content, DualCut, Instance};
use domino_model::Stop;
use domino_protocol::{Bound, HeadStart, Origin, Problem, Shown, Subject};
use domino_separator::{Options, Separation};
use domino_solver::{Bounding, Cuts};
use domino_tasks::Host;
use std::rc::Rc;

/// The LP of the last round, which the next one goes on from.
#[derive(Default)]
pub(crate) struct BoundState {
    warm: Option<WarmLp>,
    lps_made: u64,
}

struct WarmLp {
    /// No other LP, in this worker or an earlier one, has had it.
    number: u64,
    bounding: Bounding,
    instance: Instance,
    problem: Problem,
    has_failed: bool,
}

impl BoundState {
    /// Solves the subtour LP, and separates its point as the options say.
    pub(crate) fn first_round(
        &mut self,
        problem: Problem,
        instance: Instance,
        options: Options,
        host: Host,
    ) -> Result<Shown, Unanswered> {
        require_solver()?;
        let warm = self.start(problem, instance, &options, host)?;
        let Some(point) = warm.bounding.point() else {
            return Ok(cities_alone(warm.problem.clone(), warm.instance.problem(), options)?);
        };
        let separation = domino_separator::separate(point, &options, host.watch);
        warm.bounding.offer(separation.cuts.iter().map(|found| found.cut.clone()));
        let mut result = warm.shown(options, separation, None)?;
        if warm.instance.fixed_edges() > 0 {
            let warning = "The bound and its cuts ignore the file's fixed edges. Solve keeps to them.";
            result.warnings.push(warning.into());
        }
        Ok(result)
    }

    /// Starts a new LP unless it still has the one of this number.
    pub(crate) fn round(
        &mut self,
        subject: &Subject,
        options: Options,
        number: Option<u64>,
        head_start: HeadStart,
        host: Host,
    ) -> Result<Shown, Unanswered> {
        require_solver()?;
        let mut earlier_point = None;
        let warm = match self.warm.take().filter(|warm| Some(warm.number) == number && warm.can_continue()) {
            Some(warm) => self.warm.insert(warm),
            None => {
                let problem = subject.problem.clone().ok_or("A bound needs an instance.")?;
                let instance = read_instance(&problem.source)?;
                let warm = self.start(problem, instance, &options, host)?;
                warm.take_head_start(head_start);
                earlier_point = warm.bounding.point().cloned().map(Rc::new);
                warm
            }
        };
        if let Some(problem) = subject.problem.as_ref().filter(|problem| problem.tour != warm.problem.tour) {
            warm.problem = problem.clone();
            warm.bounding.compare_with(problem.tour.clone().ok_or("The tour is lost. Open the instance again.")?);
        }
        let mut stop = None;
        if warm.can_continue() && !host.watch.should_stop() {
            (host.report)(&format!("round {}: solving the LP", warm.bounding.rounds().len()));
            stop = warm.step(host);
        }
        let separation =
            warm.bounding.separation(host.watch).ok_or("Cancelled before the first LP was solved.")?.clone();
        let mut result = warm.shown(options, separation, stop)?;
        if let Some(bound) = &mut result.bound
            && bound.rounds.len() > 1
        {
            bound.points.splice(..0, earlier_point);
        }
        Ok(result)
    }

    fn start(
        &mut self,
        problem: Problem,
        instance: Instance,
        options: &Options,
        host: Host,
    ) -> Result<&mut WarmLp, Unanswered> {
        (host.report)("finding a first bound");
        let bounding = Bounding::new(&instance, Cuts::Domino, options.seed, problem.tour.clone(), host.watch)?;
        self.lps_made += 1;
        let number = (host.watch.seconds() * 1e3) as u64 * 1000 + self.lps_made % 1000;
        let warm = self.warm.insert(WarmLp { number, bounding, instance, problem, has_failed: false });
        warm.step(host);
        Ok(warm)
    }
}

impl WarmLp {
    fn can_continue(&self) -> bool {
        !self.has_failed && !self.bounding.rounds().is_empty()
    }

    fn step(&mut self, host: Host) -> Option<Stop> {
        let stop = self.bounding.step(host.watch);
        self.has_failed = stop == Some(Stop::SolverFailed);
        stop
    }

    fn take_head_start(&mut self, HeadStart { cuts, certificate }: HeadStart) {
        self.bounding.offer(cuts);
        let document = certificate.and_then(|text| domino_formats::read("", text.as_bytes(), &[]).ok());
        if let Some(Content::Bound(file)) = document.map(|document| document.content) {
            self.bounding.offer(file.certificate.cuts.iter().map(DualCut::cut));
        }
    }

    fn shown(&self, options: Options, separation: Separation, stop: Option<Stop>) -> Result<Shown, Unanswered> {
        let point = self.bounding.point().ok_or("There is no LP solution.")?;
        let stop = if self.has_failed { Some(Stop::SolverFailed) } else { stop };
        let report = self.bounding.report(stop.unwrap_or(Stop::Interrupted));
        let bound = Bound {
            lp: self.number,
            rounds: self.bounding.rounds().to_vec(),
            points: vec![Rc::new(point.clone())],
            bound: report.bound,
            tour_length: report.tour_length,
            optimal: report.optimal,
            integral: report.integral,
            stop: stop.or((point.is_tour() && report.optimal).then_some(Stop::Converged)),
            certificate: report.to_json().into(),
            tour: report.tour,
        };
        let subject = Rc::new(on_instance(point.clone(), Origin::Lp, self.problem.clone(), &self.instance));
        let mut result = Shown { bound: Some(bound), ..shown(subject, options, separation) };
        if self.has_failed {
            result.warnings.push("The LP solver failed. The last certified bound and its cuts stand.".into());
        }
        Ok(result)
    }
}
