//! The cutting-plane loop, one round for each request.

use crate::reading::{READERS, read_instance, source_of};
use crate::study::{Origin, Study, Subject};
use crate::unanswered::{Unanswered, require_solver};
use domino_formats::{Content, Instance};
use domino_model::Stop;
use domino_protocol::{Bound, NextRound, Packed};
use domino_separator::{Options, ScoredCut};
use domino_solver::{Bounding, Cuts};
use domino_tasks::Host;

pub(crate) const FIXED_EDGES_WARNING: &str =
    "The bound and its cuts ignore the file's fixed edges. Solve keeps to them.";

/// The LP of the last round, which the next one goes on from. Any other is rebuilt from its certificate.
#[derive(Default)]
pub(crate) struct BoundState {
    warm: Option<WarmLp>,
}

struct WarmLp {
    bounding: Bounding,
    instance: Instance,
    /// The instance and the certificate of its last round, by which a request is known to follow that round.
    packed: Packed,
    certificate: String,
}

impl BoundState {
    /// Solves the subtour LP, and separates its point. `None` if it was cancelled.
    pub(crate) fn first_round(
        &mut self,
        packed: Packed,
        instance: Instance,
        tour: Option<Vec<usize>>,
        host: Host,
    ) -> Result<Option<Study>, Unanswered> {
        require_solver()?;
        let mut lp = WarmLp::new(packed, instance, tour, &Options::default(), host)?;
        let stop = lp.bounding.step(host.watch).filter(|&stop| stop == Stop::SolverFailed);
        if lp.bounding.rounds().is_empty() && stop.is_some() {
            return Err("The LP solver failed before it had a first bound.".into());
        }
        Ok(self.finish(lp, stop, Options::default(), host))
    }

    /// Adds the cuts of `before` to the LP whose point it is, or else to the subtour LP. `None` if it was cancelled.
    pub(crate) fn round(
        &mut self,
        packed: Packed,
        mut before: Study,
        tour: &[usize],
        host: Host,
    ) -> Result<Option<NextRound>, Unanswered> {
        require_solver()?;
        let follows = |lp: &WarmLp| lp.packed == packed && lp.certificate == before.certificate;
        let mut lp = match self.warm.take().filter(follows) {
            Some(mut lp) => {
                lp.bounding.choose_from(before.separation.cuts.clone());
                lp
            }
            None => match WarmLp::rebuilt(packed, &mut before, host)? {
                Some(lp) => lp,
                None => return Ok(None),
            },
        };
        lp.bounding.offer_tour(tour);
        let rounds = lp.bounding.rounds().len();
        (host.report)(&format!("round {rounds}: solving the LP"));
        let stop = lp.bounding.step(host.watch);
        let has_advanced = lp.bounding.rounds().len() > rounds;
        if !has_advanced && stop.is_none() {
            return Ok(None);
        }
        let study = self.finish(lp, stop, before.options.clone(), host).ok_or("The LP solver failed.")?;
        let earlier = has_advanced.then(|| Study { bound: None, certificate: String::new(), ..before }.pack());
        Ok(Some(NextRound { document: study.into_document(), earlier }))
    }

    /// The LP's point with its cuts, unless it has none yet.
    fn finish(&mut self, mut lp: WarmLp, stop: Option<Stop>, options: Options, host: Host) -> Option<Study> {
        let point = lp.bounding.point().filter(|_| !lp.bounding.rounds().is_empty())?;
        let report = lp.bounding.report(stop.unwrap_or(Stop::Interrupted));
        lp.certificate = report.to_json();
        let bound = Bound {
            rounds: lp.bounding.rounds().to_vec(),
            bound: report.bound,
            tour_length: report.tour_length,
            optimal: report.optimal,
            integral: report.integral,
            stop: stop.or((point.is_tour() && report.optimal).then_some(Stop::Converged)),
            tour: report.tour,
            unit: lp.instance.problem().unit().map(String::from),
        };
        let study = Study::separated(Subject::on_instance(point.clone(), Origin::Lp, &lp.instance), options, host);
        let certificate = lp.certificate.clone();
        self.warm = (stop != Some(Stop::SolverFailed)).then_some(lp);
        Some(Study { bound: Some(bound), certificate, ..study })
    }
}

impl WarmLp {
    fn new(
        packed: Packed,
        instance: Instance,
        tour: Option<Vec<usize>>,
        options: &Options,
        host: Host,
    ) -> Result<Self, Unanswered> {
        (host.report)("finding a first bound");
        let bounding = Bounding::new(&instance, Cuts::Domino, options.seed, tour, host.watch)?;
        Ok(Self { bounding, instance, packed, certificate: String::new() })
    }

    /// One whose next round adds the cuts of `before`. A point from elsewhere gives way to the subtour LP's, which is
    /// then what came before. `None` if it was cancelled.
    fn rebuilt(packed: Packed, before: &mut Study, host: Host) -> Result<Option<Self>, Unanswered> {
        let instance = read_instance(&source_of(&packed)?)?;
        let mut lp = Self::new(packed, instance, None, &before.options, host)?;
        let mut cuts = before.separation.cuts.clone();
        if let Some(bound) = &before.bound {
            let Content::Bound(file) = READERS.read("the certificate", before.certificate.as_bytes(), &[])?.content
            else {
                return Err("The stored certificate is damaged.".into());
            };
            lp.bounding.offer_tour(&bound.tour);
            lp.bounding.resume(&file.certificate, bound.rounds.clone());
        } else {
            lp.bounding.step(host.watch);
            let Some(point) = lp.bounding.point().filter(|_| !lp.bounding.rounds().is_empty()) else { return Ok(None) };
            if let Some(order) =
                lp.instance.problem().file_order().filter(|_| before.subject.origin == Origin::Concorde)
            {
                for ScoredCut { cut, .. } in &mut cuts {
                    *cut = cut.map_sets(|set| order.cities_of(set));
                }
            }
            let subject = Subject::on_instance(point.clone(), Origin::Lp, &lp.instance);
            let sets = cuts.iter().map(|found| found.cut.clone()).collect();
            *before = Study::with_cuts(subject, before.options.clone(), sets, None)?.0;
        }
        lp.bounding.impose(cuts);
        Ok(Some(lp))
    }
}
