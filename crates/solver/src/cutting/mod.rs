//! The cutting-plane loop: solve the LP, price all edges, find cuts, change the LP, and so on.
//!
//! A bound, a subproblem of the search and the work by hand all run this loop, each under its own [`Policy`]. Their
//! drivers call `advance` again and again, and act on the [`Event`] that it returns.

mod finder;
mod policy;
mod schedule;

pub(crate) use policy::Policy;

use crate::Activity;
use crate::cuts::{Books, CutSource, Found, Layout, Pool, Query, Subtours};
use crate::evidence::{Evidence, Pricing, with_grace};
use crate::incumbent::Incumbent;
use crate::lp::{Limits, Status};
use crate::relaxation::Relaxation;
use domino_model::{Edge, Point};
use domino_proof::{Branch, Inequality, Meter, Scope};
use domino_separator::Monitor;
use finder::CutFinder;
use policy::Aim;
use std::mem::take;
use std::sync::Arc;

/// While only subtour constraints are added the duals are wild, and would ask for edges that are of no use later.
const PASSES_BETWEEN_PRICINGS: usize = 8;
/// Removing columns rebuilds the matrix, and few grow old in one round.
const ROUNDS_BETWEEN_COLUMN_SWEEPS: usize = 10;
/// A solve takes about one pivot for each row and column. After so many it is going round in circles.
const MOST_PIVOTS_PER_LINE: usize = 200;
/// The work of finding a round's cuts, for each edge of the point, in the units of [`Relaxation::work_of`].
const ROUND_WORK_PER_EDGE: usize = 25;

/// What a driver lends the loop for one call.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'a> {
    pub scope: Scope<'a>,
    pub branches: &'a [Branch],
    /// `None` if no tour is to be reached.
    pub incumbent: Option<&'a Incumbent>,
    pub pool: &'a Pool,
    pub layout: &'a Layout,
    pub monitor: &'a dyn Monitor,
}

impl Surroundings<'_> {
    fn cutoff(&self) -> f64 {
        self.incumbent.map_or(f64::INFINITY, Incumbent::cutoff)
    }

    fn is_reached_by(&self, evidence: &Evidence) -> bool {
        self.incumbent.is_some_and(|incumbent| evidence.bound >= incumbent.target())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Event {
    /// Nothing has happened that the driver must know of; the monitor may have stopped the work.
    Continuing,
    /// A round's LP is solved and priced. The next call looks for cuts of its point.
    Solved,
    /// The evidence shows that no tour here beats the incumbent.
    Proved,
    /// No cut is worth adding, and no edge.
    OutOfCuts,
    /// The LP solver can get no further. The evidence stands.
    Failed,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// After so many passes that added only subtour constraints.
    Subtours(usize),
    Solving,
    Cutting,
}

pub(crate) struct CuttingLoop {
    pub relaxation: Relaxation,
    /// The best so far.
    pub evidence: Arc<Evidence>,
    /// Cuts that have left the LP, for the driver's pool.
    pub retired: Vec<Arc<Inequality>>,
    pub books: Books,
    policy: Policy,
    finder: CutFinder,
    seed: u64,
    stage: Stage,
    /// The LP's last optimum; `None` if it had no solution, or none below the incumbent.
    point: Option<Point>,
    /// The LP's newest rows.
    added: Vec<Found>,
    /// Since the last pricing.
    unpriced_rounds: usize,
    /// What the last pricing asks for.
    wanted_edges: Vec<Edge>,
    /// Until the bound has risen above this, wanted edges are added at once and the round's LP is solved again.
    awaited_bound: f64,
    /// The LP's value when the sources were last credited, and the work since then.
    credited_value: f64,
    uncredited_work: usize,
    /// Of which the driver has not heard.
    untold_work: usize,
    has_dropped_perturbation: bool,
    unfinished_pivots: usize,
}

impl CuttingLoop {
    /// `depth` is the number of branches in the relaxation.
    pub fn new(mut relaxation: Relaxation, evidence: Arc<Evidence>, policy: Policy, depth: usize, seed: u64) -> Self {
        if policy.first_perturbed_round == 0 {
            relaxation.set_perturbation(policy.perturbation);
        }
        Self {
            finder: CutFinder::new(policy.sources, relaxation.graph().nodes(), depth),
            relaxation,
            evidence,
            retired: Vec::new(),
            books: Books::default(),
            policy,
            seed,
            stage: if policy.begins_with_subtours { Stage::Subtours(0) } else { Stage::Solving },
            point: None,
            added: Vec::new(),
            unpriced_rounds: 0,
            wanted_edges: Vec::new(),
            awaited_bound: f64::NEG_INFINITY,
            credited_value: f64::INFINITY,
            uncredited_work: 0,
            untold_work: 0,
            has_dropped_perturbation: false,
            unfinished_pivots: 0,
        }
    }

    pub fn point(&self) -> Option<&Point> {
        self.point.as_ref()
    }

    /// How often it has returned [`Event::Solved`].
    pub fn rounds(&self) -> usize {
        self.finder.schedule.count()
    }

    /// The cuts that the last round added, which are the LP's last rows.
    pub fn added(&self) -> &[Found] {
        &self.added
    }

    /// Since the last call.
    pub fn take_work(&mut self) -> usize {
        self.collect_work();
        take(&mut self.untold_work)
    }

    fn collect_work(&mut self) {
        let work = take(&mut self.relaxation.work) + take(&mut self.books.work);
        self.untold_work = self.untold_work.saturating_add(work);
        self.uncredited_work = self.uncredited_work.saturating_add(work);
    }

    /// After [`Event::OutOfCuts`]. Whether it would sooner go on than have a split that gains so much of the gap.
    pub fn extend(&mut self, split_gain: f64, gap: f64) -> bool {
        self.finder.schedule.extend(split_gain, gap)
    }

    pub fn is_about_to_solve(&self) -> bool {
        self.stage == Stage::Solving
    }

    /// Has the next round choose from these cuts of the present point, in place of the separator's.
    pub fn choose_from(&mut self, cuts: Vec<Found>) {
        self.finder.given = cuts;
    }

    /// Has the next round add all these cuts and no others, and then edges until pricing wants none.
    pub fn impose(&mut self, cuts: Vec<Found>) {
        self.relaxation.add_cuts(cuts.iter().map(|found| found.cut.clone()));
        self.added = cuts;
        self.awaited_bound = f64::INFINITY;
        self.stage = Stage::Solving;
    }

    /// Has the next round add no cut, and get all that the present ones can prove: it solves with the true costs, and
    /// adds edges until pricing wants none.
    pub fn settle(&mut self) {
        self.drop_perturbation();
        self.awaited_bound = f64::INFINITY;
        self.added.clear();
        self.add_wanted_edges();
    }

    pub fn advance(&mut self, around: Surroundings) -> Event {
        if self.stage == Stage::Cutting { self.cut(around) } else { self.solve(around) }
    }

    /// For a driver that has no use for the point: the LP says that nothing here beats the incumbent. If pricing does
    /// not agree, edges are missing or the duals are inexact.
    pub fn try_to_close(&mut self, around: Surroundings) -> Event {
        self.catch_up_with_pricing(around);
        if around.is_reached_by(&self.evidence) {
            return Event::Proved;
        }
        if self.wanted_edges.is_empty() && !around.monitor.should_stop() && !self.relaxation.sharpen() {
            return Event::Failed;
        }
        self.add_wanted_edges();
        Event::Continuing
    }

    /// Before the loop ends or is stopped, the last solve's duals must have their say. Newer rows have none.
    pub fn catch_up_with_pricing(&mut self, around: Surroundings) {
        if self.unpriced_rounds > 0 {
            self.price(around);
        }
    }

    fn solve(&mut self, around: Surroundings) -> Event {
        let (rows, columns) = self.relaxation.size();
        let most_pivots = MOST_PIVOTS_PER_LINE * (rows + columns + self.relaxation.graph().nodes());
        let pivots = most_pivots.min(self.policy.most_work_per_solve / self.relaxation.work_of(1));
        // With the true costs, the duals must be those of the optimum: any that just pass the cutoff may fall short.
        let may_end_early = self.policy.aim == Aim::Close && self.relaxation.perturbation() > 0.0;
        let cutoff = if may_end_early { around.cutoff() } else { f64::INFINITY };
        let limits = Limits { pivots, cutoff, should_stop: &|| around.monitor.should_stop() };
        let status = self.books.ledger.timed(Activity::Lp, around.monitor, || self.relaxation.solve(limits));
        if status != Status::Unfinished {
            self.credit_sources(around.cutoff());
        }
        if status == Status::Unfinished {
            if around.monitor.should_stop() {
                self.price(around);
                return Event::Continuing;
            }
            self.unfinished_pivots += pivots;
            return if self.unfinished_pivots >= most_pivots { Event::Failed } else { Event::Continuing };
        }
        self.unfinished_pivots = 0;

        let Some(point) = self.relaxation.point().filter(|_| status == Status::Optimal) else {
            // Without a tour to reach, the LP holds one and cannot be infeasible.
            if around.incumbent.is_none() {
                return Event::Failed;
            }
            self.point = None;
            self.price(around);
            return self.try_to_close(around);
        };
        let subtours = match self.stage {
            Stage::Subtours(passes) => self.violated_subtours(&point, passes + 1, around),
            _ => Vec::new(),
        };
        self.point = Some(point);
        self.finder.given.clear();
        match self.stage {
            Stage::Subtours(passes) => self.end_subtour_pass(subtours, passes + 1, around),
            _ if self.can_wait_with_pricing(around) => {
                self.unpriced_rounds += 1;
                self.end_solving()
            }
            _ => {
                let is_priced = self.price(around);
                if is_priced { self.end_solving() } else { Event::Continuing }
            }
        }
    }

    fn can_wait_with_pricing(&self, around: Surroundings) -> bool {
        self.unpriced_rounds + 1 < self.policy.rounds_between_pricings && self.relaxation.length() < around.cutoff()
    }

    /// The LP's rise goes to the cuts that were added last, each by its dual value times its violation.
    fn credit_sources(&mut self, cutoff: f64) {
        let value = self.relaxation.value().min(cutoff);
        let rise = value - std::mem::replace(&mut self.credited_value, value);
        if matches!(self.stage, Stage::Subtours(_)) {
            return self.books.ledger.credit(Activity::Subtours, rise);
        }
        self.collect_work();
        let work = take(&mut self.uncredited_work);
        let duals = self.relaxation.cuts().rev().map(|(_, dual)| dual);
        let parts: Vec<_> = self
            .added
            .iter()
            .rev()
            .zip(duals)
            .map(|(found, dual)| (found.source, dual * found.violation * found.scale()))
            .collect();
        let total = parts.iter().map(|part| part.1).sum::<f64>().max(f64::MIN_POSITIVE);
        let share_of = |own| parts.iter().filter(|part| part.0 == Some(own)).map(|part| part.1 / total).sum();
        if let Some(allowance) = &mut self.books.allowance {
            allowance.earn(work, rise, share_of);
        }
        for (source, part) in parts {
            self.books.ledger.credit(source.unwrap_or(Activity::Dominoes), rise * part / total);
        }
    }

    fn violated_subtours(&mut self, point: &Point, pass: usize, around: Surroundings) -> Vec<Found> {
        self.relaxation.work += point.edges().len();
        let query = Query::new(point, around.layout, self.seed_for(pass), around.monitor);
        let cuts = self.books.ledger.timed(Activity::Subtours, around.monitor, || Subtours.find(query));
        self.books.ledger.of(Activity::Subtours).cuts += cuts.len();
        cuts
    }

    fn end_subtour_pass(&mut self, cuts: Vec<Found>, pass: usize, around: Surroundings) -> Event {
        let is_due = cuts.is_empty() || pass.is_multiple_of(PASSES_BETWEEN_PRICINGS) || around.monitor.should_stop();
        let is_priced = is_due && self.price(around);
        if around.is_reached_by(&self.evidence) {
            return Event::Proved;
        }
        if is_priced && cuts.is_empty() && self.wanted_edges.is_empty() {
            return self.end_solving();
        }
        self.relaxation.retire_rows(Subtours::row_age(pass));
        self.add_wanted_edges();
        self.relaxation.add_cuts(cuts.into_iter().map(|found| found.cut));
        self.stage = Stage::Subtours(pass);
        Event::Continuing
    }

    fn end_solving(&mut self) -> Event {
        if !self.wanted_edges.is_empty() && self.evidence.unrounded_bound <= self.awaited_bound {
            self.add_wanted_edges();
            return Event::Continuing;
        }
        self.finder.schedule.record(self.relaxation.value());
        self.stage = Stage::Cutting;
        Event::Solved
    }

    fn cut(&mut self, around: Surroundings) -> Event {
        let Some(point) = &self.point else { return Event::Failed };
        self.relaxation.work += ROUND_WORK_PER_EDGE * point.edges().len();
        let is_tour = around.incumbent.is_some() && point.is_tour();
        let shortfall = around.cutoff() - self.relaxation.length();
        let is_perturbed = self.relaxation.perturbation() > 0.0;
        let seems_closed =
            is_tour || (shortfall <= 0.0 && is_perturbed) || self.relaxation.is_too_coarse_for(shortfall);
        if self.policy.aim == Aim::Close && (seems_closed || around.is_reached_by(&self.evidence)) {
            return self.try_to_close(around);
        }

        let (recent, gap) = (self.relaxation.binding_cuts(), around.cutoff() - self.relaxation.value());
        let seed = self.seed_for(self.rounds());
        let query = Query { recent: &recent, ..Query::new(point, around.layout, seed, around.monitor) };
        let cuts = self.finder.find(query, around, gap, &mut self.books);
        if cuts.is_empty() {
            self.catch_up_with_pricing(around);
        }
        if around.monitor.should_stop() {
            return Event::Continuing;
        }
        if cuts.is_empty() && self.wanted_edges.is_empty() {
            match self.policy.aim {
                Aim::ShowPoint if is_tour || shortfall <= 0.0 => return self.try_to_close(around),
                Aim::HighestBound if is_perturbed => self.drop_perturbation(),
                _ => return Event::OutOfCuts,
            }
        }
        for source in cuts.iter().filter_map(|found| found.source) {
            self.books.ledger.of(source).cuts += 1;
        }
        let started = around.monitor.seconds();
        self.begin_round(cuts, gap);
        self.books.ledger.book(Activity::LpChanges, started, around.monitor);
        Event::Continuing
    }

    fn begin_round(&mut self, cuts: Vec<Found>, gap: f64) {
        let round = self.rounds();
        if round == self.policy.first_perturbed_round && !self.has_dropped_perturbation {
            self.relaxation.set_perturbation(self.policy.perturbation);
        }
        if let Some(retirement) = self.policy.retirement {
            if round.is_multiple_of(ROUNDS_BETWEEN_COLUMN_SWEEPS) {
                self.relaxation.retire_columns(retirement.column_age, gap);
            }
            self.retired.extend(self.relaxation.retire_rows(retirement.row_age));
        }
        self.add_wanted_edges();
        self.relaxation.add_cuts(cuts.iter().map(|found| found.cut.clone()));
        self.added = cuts;
        // New edges usually wait for the next round. Where rounds are reported, they must not hide all that one has
        // gained, nor any of it while the bounds are plain fractions.
        self.awaited_bound = match self.policy.aim {
            Aim::HighestBound if round < self.policy.first_perturbed_round => f64::INFINITY,
            Aim::HighestBound => self.evidence.unrounded_bound,
            Aim::Close | Aim::ShowPoint => f64::NEG_INFINITY,
        };
    }

    /// Keeps the duals if they prove more, and notes the edges that the LP lacks. False if it was stopped.
    fn price(&mut self, around: Surroundings) -> bool {
        self.unpriced_rounds = 0;
        let should_stop = || around.monitor.should_stop();
        let meter = with_grace(&should_stop);
        let mut duals = self.relaxation.duals();
        if self.policy.aim == Aim::HighestBound {
            // A certificate holds one float for each dual.
            duals = duals.map(|dual| dual.total().into());
        }
        let started = around.monitor.seconds();
        let priced = self.pricing(around, &meter).price(&duals);
        self.books.ledger.book(Activity::Pricing, started, around.monitor);
        let Some((evidence, negative)) = priced else {
            self.wanted_edges.clear();
            return !should_stop();
        };
        if evidence.unrounded_bound >= self.evidence.unrounded_bound {
            self.evidence = Arc::new(evidence);
        }
        self.wanted_edges = self.relaxation.wanted_edges(negative);
        true
    }

    pub fn pricing<'a>(&'a self, around: Surroundings<'a>, meter: Meter<'a>) -> Pricing<'a> {
        let (graph, typical_length) = (self.relaxation.graph(), self.relaxation.typical_length());
        Pricing { graph, scope: around.scope, branches: around.branches, typical_length, meter }
    }

    /// The LP has changed, so it must be solved next.
    fn add_wanted_edges(&mut self) {
        self.relaxation.add_edges(take(&mut self.wanted_edges), false);
        if self.stage == Stage::Cutting {
            self.stage = Stage::Solving;
        }
    }

    fn drop_perturbation(&mut self) {
        self.has_dropped_perturbation = true;
        self.relaxation.set_perturbation(0.0);
    }

    fn seed_for(&self, count: usize) -> u64 {
        self.seed.wrapping_add(count as u64)
    }
}
