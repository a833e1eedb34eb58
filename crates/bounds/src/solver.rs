//! The cutting-plane loop, one step at a time, so that a command or a page can drive it.

use crate::model::Model;
use crate::pool::Pool;
use crate::pricing::price;
use crate::selection::select;
use crate::{Lp, LpError, Report, Round, Stop, neighbours, proves_optimal, tour};
use domino_formats::{Certificate, Instance};
use domino_separator::{
    Cut, Kind, Monitor, Options, Point, ScoredCut, Separation, separate, separate_subtours, tighten,
};
use std::sync::Arc;

/// Pricing looks at strips of pairs, which takes too long far beyond this.
pub const MOST_CITIES: usize = 200_000;

const NEIGHBOURS: usize = 8;
const FIRST_NEIGHBOURS: usize = 4;
/// Small instances are done before this round, and show their bounds without the discounts that break ties.
const FIRST_ROUND_WITH_DISCOUNTS: usize = 5;
/// Small batches waste fewer pivots on cuts that the rest of their batch makes slack.
const CITIES_PER_NEW_ROW: usize = 50;
/// Solves after which an unused row or column may leave the LP.
const ROW_AGE: usize = 3;
const COLUMN_AGE: usize = 20;
/// Each round tightens one of so many parts of the pool.
const POOL_PARTS: usize = 4;
/// The loop has stalled when so many rounds close less than `STALL_SHARE` of the remaining gap.
const STALL_ROUNDS: usize = 100;
const STALL_SHARE: f64 = 1e-3;

pub struct Solver {
    instance: Arc<Instance>,
    seed: u64,
    neighbours: Vec<Vec<usize>>,
    model: Option<Model>,
    pool: Pool,
    /// The LP's last optimum.
    point: Option<Point>,
    /// Edges that the last pricing asks for.
    wanted_edges: Vec<[usize; 2]>,
    bound: f64,
    certificate: Certificate,
    tour: Vec<usize>,
    tour_is_given: bool,
    has_dropped_discounts: bool,
    rounds: Vec<Round>,
    /// Dual times violation, by kind, of the cuts added since the bound last rose.
    credit: [f64; 4],
}

impl Solver {
    /// Starts with a quick tour, or the given one, and the bound from nearest neighbours.
    pub fn new(instance: Arc<Instance>, seed: u64, given_tour: Option<Vec<usize>>, monitor: &dyn Monitor) -> Self {
        let neighbours = neighbours::nearest(&instance, NEIGHBOURS);
        let tour_is_given = given_tour.is_some();
        let tour = given_tour
            .unwrap_or_else(|| tour::search(&instance, &neighbours, None, 0, seed, &|| monitor.should_stop()));
        let nodes = instance.nodes();
        let node_duals = (0..nodes).map(|u| instance.distance(u, neighbours[u][0]) / 2.0).collect();
        let mut solver = Self {
            instance,
            seed,
            neighbours,
            model: None,
            pool: Pool::default(),
            point: None,
            wanted_edges: Vec::new(),
            bound: 0.0,
            certificate: Certificate { node_duals: vec![0.0; nodes], cuts: Vec::new() },
            tour,
            tour_is_given,
            has_dropped_discounts: false,
            rounds: Vec::new(),
            credit: [0.0; 4],
        };
        solver.price(Certificate { node_duals, cuts: Vec::new() });
        solver
    }

    /// The best certified bound so far.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    pub fn tour(&self) -> &[usize] {
        &self.tour
    }

    pub fn tour_length(&self) -> f64 {
        self.instance.tour_length(&self.tour)
    }

    pub fn is_optimal(&self) -> bool {
        proves_optimal(&self.instance, self.bound, self.tour_length())
    }

    pub fn point(&self) -> Option<&Point> {
        self.point.as_ref()
    }

    /// Empty until the subtour bound is reached.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }

    /// Whether `add_cuts` can work: the subtour bound was reached, and the LP solver has not failed since.
    pub fn can_continue(&self) -> bool {
        self.model.is_some() && !self.rounds.is_empty()
    }

    pub fn report(&self, stopped: Stop) -> Report<'_> {
        Report {
            format: "domino-bound/1",
            nodes: self.instance.nodes(),
            subtour_bound: self.rounds.first().map_or(self.bound, |round| round.bound),
            subtour_bound_reached: !self.rounds.is_empty(),
            bound: self.bound,
            stopped,
            rounds: self.rounds.len().saturating_sub(1),
            tour_length: self.tour_length(),
            optimal: self.is_optimal(),
            integral: self.instance.is_integral(),
            fixed_edges_ignored: self.instance.fixed_edges(),
            tour: &self.tour,
            certificate: &self.certificate,
        }
    }

    /// Builds the LP and solves it to the subtour bound, or until stopped. `on_bound` hears of each certified bound.
    pub fn solve_subtours(
        &mut self,
        lp: Box<dyn Lp>,
        monitor: &dyn Monitor,
        on_bound: &dyn Fn(f64),
    ) -> Result<(), LpError> {
        let mut model = self.first_model(lp)?;
        let mut options = Options::default();
        (options.max_cuts, options.min_violation) = (self.instance.nodes(), 0.0);
        for pass in 0.. {
            let optimal = model.solve(&|| monitor.should_stop())?;
            let point = model.point()?;
            options.seed = self.seed.wrapping_add(pass);
            let cuts = if optimal { separate_subtours(&point, &options) } else { Vec::new() };
            if optimal {
                self.point = Some(point);
            }
            // Early duals are wild, and would ask for edges that are of no use later.
            let stopped = !optimal || monitor.should_stop();
            if stopped || cuts.is_empty() || pass % 8 == 7 {
                self.price_model(&model);
                on_bound(self.bound);
            }
            if optimal && cuts.is_empty() && self.wanted_edges.is_empty() {
                self.rounds.push(Round {
                    bound: self.bound,
                    added: [0; 4],
                    gain: [0.0; 4],
                    rows: model.rows.len(),
                    columns: model.columns(),
                });
                self.improve_tour(2, monitor);
            }
            if stopped || !self.rounds.is_empty() {
                break;
            }
            // Rows stay for good once passes get many, so that the loop must end.
            model.retire_rows(5 + pass as usize / 20)?;
            self.add_wanted_edges(&mut model)?;
            model.add_cuts(cuts)?;
        }
        self.model = Some(model);
        Ok(())
    }

    fn first_model(&self, lp: Box<dyn Lp>) -> Result<Model, LpError> {
        let with_length = |ends: [usize; 2]| (ends, self.instance.distance(ends[0], ends[1]));
        let tour_edges = self.tour.iter().zip(self.tour.iter().cycle().skip(1)).map(|(&u, &v)| with_length([u, v]));
        let mut lengths: Vec<f64> = tour_edges.clone().map(|edge| edge.1).filter(|&length| length > 0.0).collect();
        lengths.sort_by(f64::total_cmp);
        // A typical edge costs some hundreds, unless that would make the longest one huge.
        let scale =
            lengths.last().map_or(1.0, |longest| (512.0 / lengths[lengths.len() / 2]).min(1e9 / longest).min(1e300));
        let mut model = Model::new(lp, self.instance.nodes(), f64::from_bits(scale.to_bits() >> 52 << 52))?;
        model.add_edges(tour_edges, true)?;
        let near = self
            .neighbours
            .iter()
            .enumerate()
            .flat_map(|(u, list)| list.iter().take(FIRST_NEIGHBOURS).map(move |&v| with_length([u, v])));
        let tour_length = self.tour_length();
        model.add_edges(near.filter(|edge| edge.1 <= tour_length), false)?;
        Ok(model)
    }

    /// Separates the current point: quickly while that finds plenty, and thoroughly when it does not.
    pub fn find_cuts(&self, monitor: &dyn Monitor) -> Option<Separation> {
        let point = self.point.as_ref()?;
        let mut options = self.options();
        options.attempts = Some(2);
        let quick = separate(point, &options, monitor);
        if quick.inexact.is_none() || quick.cuts.len() >= 10 {
            return Some(quick);
        }
        options.attempts = None;
        Some(separate(point, &options, monitor))
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        options.seed = self.seed.wrapping_add((self.rounds.len() as u64) << 32);
        options.max_cuts = (self.instance.nodes() / 6).clamp(100, 2_000);
        options
    }

    /// One round: adds the cuts and what tightening makes of older ones, solves again, and prices.
    /// Returns why the loop is over, if it is. After an error the bound, its certificate and the point still stand.
    pub fn add_cuts(&mut self, found: &[ScoredCut], monitor: &dyn Monitor) -> Result<Option<Stop>, LpError> {
        let (Some(mut model), Some(last)) = (self.model.take(), self.rounds.last().cloned()) else {
            return Err(LpError("there is no solved LP to add cuts to".into()));
        };
        let mut cuts = self.tightened_cuts(&model, monitor);
        cuts.extend_from_slice(found);
        let cuts = self
            .point
            .as_ref()
            .map(|point| select(point, cuts, (self.instance.nodes() / CITIES_PER_NEW_ROW).max(60)))
            .unwrap_or_default();
        let is_dry = cuts.is_empty() && self.wanted_edges.is_empty();
        if (is_dry && !model.breaks_ties()) || self.bound >= self.tour_length() * (1.0 - 1e-12) {
            self.model = Some(model);
            return Ok(self.finish(Stop::Converged, monitor));
        }
        if is_dry || (self.rounds.len() == FIRST_ROUND_WITH_DISCOUNTS && !self.has_dropped_discounts) {
            self.has_dropped_discounts = is_dry;
            model.set_breaks_ties(!is_dry)?;
        }
        let added = Kind::ALL.map(|kind| cuts.iter().filter(|found| found.kind == kind).count());
        let nodes = self.instance.nodes();
        if self.rounds.len().is_multiple_of(10) {
            model.retire_columns(COLUMN_AGE, 12 * nodes / 5 + 200)?;
        }
        self.pool.extend(model.retire_rows(ROW_AGE)?);
        self.add_wanted_edges(&mut model)?;
        let first_new = model.rows.len();
        model.add_cuts(cuts)?;

        // The LP solver uses one thread, so another can look for a better tour meanwhile.
        let (mut solved, mut tour) = (Ok(false), None);
        let looks_for_tour = self.rounds.len().is_multiple_of(8);
        let search = self.tour_search(2, monitor);
        rayon::in_place_scope(|scope| {
            if looks_for_tour {
                scope.spawn(|_| tour = search());
            }
            solved = model.solve(&|| monitor.should_stop());
        });
        drop(search);
        self.offer_tour(tour);
        if solved? {
            self.point = Some(model.point()?);
        }
        self.price_model(&model);
        // New edges usually wait for the next round, but not if that would hide all that this one has gained.
        let is_early = self.rounds.len() < FIRST_ROUND_WITH_DISCOUNTS;
        while !self.wanted_edges.is_empty() && (is_early || self.bound <= last.bound) && !monitor.should_stop() {
            self.solve_with_wanted_edges(&mut model, monitor)?;
        }
        model.rows[first_new..].iter().for_each(|row| self.credit[row.kind as usize] += row.dual * row.violation);
        let gain = self.share_gain(&last);
        self.rounds.push(Round { bound: self.bound, added, gain, rows: model.rows.len(), columns: model.columns() });
        self.model = Some(model);

        let earlier = self.rounds.iter().rev().nth(STALL_ROUNDS);
        let stalled = earlier
            .is_some_and(|earlier| self.bound - earlier.bound <= STALL_SHARE * (self.tour_length() - earlier.bound));
        if !stalled {
            return Ok(None);
        }
        self.settle(monitor)?;
        Ok(self.finish(Stop::Stalled, monitor))
    }

    /// Gets all that the present cuts can prove: solves with the true costs, and adds edges until pricing wants none.
    /// It takes about as long as two rounds, and is worth calling before a time limit.
    pub fn settle(&mut self, monitor: &dyn Monitor) -> Result<(), LpError> {
        let Some(mut model) = self.model.take() else { return Ok(()) };
        self.has_dropped_discounts = true;
        model.set_breaks_ties(false)?;
        self.solve_with_wanted_edges(&mut model, monitor)?;
        while !self.wanted_edges.is_empty() && !monitor.should_stop() {
            self.solve_with_wanted_edges(&mut model, monitor)?;
        }
        self.model = Some(model);
        Ok(())
    }

    fn solve_with_wanted_edges(&mut self, model: &mut Model, monitor: &dyn Monitor) -> Result<(), LpError> {
        self.add_wanted_edges(model)?;
        if model.solve(&|| monitor.should_stop())? {
            self.point = Some(model.point()?);
        }
        self.price_model(model);
        Ok(())
    }

    fn finish(&mut self, stop: Stop, monitor: &dyn Monitor) -> Option<Stop> {
        // A search that was cut short proves nothing about the cuts that are left.
        let stop = Some(stop).filter(|_| !monitor.should_stop());
        self.improve_tour(10, monitor);
        stop
    }

    fn tightened_cuts(&self, model: &Model, monitor: &dyn Monitor) -> Vec<ScoredCut> {
        let in_lp = model.rows.iter().filter(|row| row.dual > 0.0).map(|row| &row.cut);
        let old: Vec<Cut> = in_lp.chain(self.pool.part(self.rounds.len(), POOL_PARTS)).cloned().collect();
        self.point.as_ref().and_then(|point| tighten(point, &old, &self.options(), monitor).ok()).unwrap_or_default()
    }

    fn share_gain(&mut self, last: &Round) -> [f64; 4] {
        let (rise, total) = (self.bound - last.bound, self.credit.iter().sum::<f64>());
        if rise <= 0.0 {
            return last.gain;
        }
        // A rise that only new edges brought was held back from earlier cuts, and goes to them.
        let earlier: f64 = last.gain.iter().sum();
        let shares = if total > 0.0 {
            self.credit.map(|own| own / total)
        } else {
            last.gain.map(|own| own / earlier.max(f64::MIN_POSITIVE))
        };
        self.credit = [0.0; 4];
        std::array::from_fn(|kind| last.gain[kind] + rise * shares[kind])
    }

    /// Keeps the certificate if it proves more than the best so far, and returns the negative reduced costs.
    fn price(&mut self, certificate: Certificate) -> Vec<(f64, [usize; 2])> {
        let Ok(priced) = price(&self.instance, &certificate, &self.tour) else { return Vec::new() };
        if priced.bound > self.bound {
            (self.bound, self.certificate) = (priced.bound, certificate);
        }
        priced.negative
    }

    fn price_model(&mut self, model: &Model) {
        let mut negative = self.price(model.certificate());
        negative.retain(|(reduced_cost, ends)| model.wants(*reduced_cost, ends));
        negative.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        // Edges between the same two clusters are all negative at once, and a few of them will do.
        let mut uses = vec![0; self.instance.nodes()];
        let is_fresh = |ends: &[usize; 2]| {
            ends.iter().all(|&end| uses[end] < 3).then(|| ends.iter().for_each(|&end| uses[end] += 1)).is_some()
        };
        self.wanted_edges =
            negative.into_iter().map(|edge| edge.1).filter(is_fresh).take(200 + self.instance.nodes() / 4).collect();
    }

    fn add_wanted_edges(&mut self, model: &mut Model) -> Result<(), LpError> {
        model.add_edges(self.wanted_edges.drain(..).map(|[u, v]| ([u, v], self.instance.distance(u, v))), false)
    }

    /// A search guided by the current point, which can run on any thread. `effort` is in kicks for each city.
    fn tour_search<'a>(
        &'a self,
        effort: usize,
        monitor: &'a dyn Monitor,
    ) -> impl Fn() -> Option<Vec<usize>> + Sync + 'a {
        let Self { instance, neighbours, point, .. } = self;
        let kicks = effort * (instance.nodes() + 200).min(2_000);
        let (seed, is_needed) = (self.options().seed, !self.tour_is_given && !self.is_optimal());
        let best = &self.tour;
        move || {
            is_needed.then(|| {
                tour::search(instance, neighbours, point.as_ref().map(|point| (point, &best[..])), kicks, seed, &|| {
                    monitor.should_stop()
                })
            })
        }
    }

    fn improve_tour(&mut self, effort: usize, monitor: &dyn Monitor) {
        let tour = self.tour_search(effort, monitor)();
        self.offer_tour(tour);
    }

    fn offer_tour(&mut self, tour: Option<Vec<usize>>) {
        if let Some(tour) = tour.filter(|tour| self.instance.tour_length(tour) < self.tour_length()) {
            self.tour = tour;
        }
    }
}
