//! The guided lesson. Every picture and number in it is computed, by the same search as any other.

use super::subproblems::{figure, set_marks};
use domino_model::{End, Graph, Toolbox};
use domino_protocol::{LessonStep, Source};
use domino_scene::{Ink, Mark, Slide, fraction};
use domino_separator::{Kind, Options, Point, ScoredCut, separate};
use domino_solver::{Examination, Search, Settings, Watch};
use std::rc::Rc;
use std::sync::Arc;

/// `None` if the request was cancelled.
pub(crate) fn lesson(source: &Source, watch: &dyn Watch) -> Option<Vec<LessonStep>> {
    let problem = domino_formats::read_problem(&source.name, &source.bytes, &[]).ok()?.problem;
    let graph = Arc::new(Graph::new(Arc::new(problem), Default::default()).ok()?);
    let search = Search::new(graph, Settings::default(), watch).ok()?;
    let tour_length = search.progress().tour_length?;
    let mut lesson = Lesson { search, watch, tour_length, steps: Vec::new() };
    lesson.problem()?;
    lesson.degrees()?;
    lesson.subtours()?;
    lesson.combs()?;
    lesson.branch()?;
    lesson.proof()?;
    Some(lesson.steps)
}

struct Lesson<'a> {
    search: Search,
    watch: &'a dyn Watch,
    tour_length: f64,
    steps: Vec<LessonStep>,
}

impl Lesson<'_> {
    /// Adds a step that shows the LP's point, or else the cities alone.
    fn add(&mut self, title: &str, text: String, lp: Option<&Examination>) -> Option<&mut LessonStep> {
        let figure = Rc::new(figure(self.search.graph(), lp.and_then(|lp| lp.point.as_ref()))?);
        let (cut, marks, focus) = Default::default();
        let step = Slide { title: title.into(), text, on_plane: false, cut, marks, focus };
        self.steps.push(LessonStep { figure, step, bound: lp.map(|lp| lp.bound), tour_length: self.tour_length });
        self.steps.last_mut()
    }

    fn route(&self) -> Option<Vec<Mark>> {
        let mut tour = self.search.tour()?;
        tour.push(*tour.first()?);
        Some(vec![Mark::Route(tour, Ink::Accent)])
    }

    /// Solves the root with these tools, and finds the plainest of the most violated cuts of one of these kinds.
    fn stage(&mut self, toolbox: Toolbox, kinds: &[Kind]) -> Option<(Examination, ScoredCut)> {
        let lp = self.search.cut_by_hand(0, toolbox, self.watch)?;
        let mut cuts = separate(lp.point.as_ref()?, &Options::default(), self.watch).cuts;
        cuts.retain(|found| kinds.contains(&found.kind));
        let most = cuts.first()?.violation;
        let best =
            cuts.into_iter().filter(|found| found.violation > most - 1e-6).min_by_key(|found| found.cut.size())?;
        Some((lp, best))
    }

    fn problem(&mut self) -> Option<()> {
        let text = format!(
            "This tour visits {} cities and is {} long. It looks good, but is it the shortest? There are far too many \
             tours to try them all.\nInstead we prove a bound: a length that no tour can go below. Each step raises it. \
             Once it reaches {1}, no shorter tour can exist.",
            self.search.graph().nodes(),
            self.tour_length
        );
        self.add("Is this the shortest tour?", text, None)?.step.marks = self.route()?;
        Some(())
    }

    fn degrees(&mut self) -> Option<()> {
        let (lp, found) = self.stage(Toolbox::Degrees, &[Kind::Subtour])?;
        let text = format!(
            "Give each edge a value: 1 if the tour uses it, and 0 if not. At every city the values add up to 2. These \
             are the degree equations.\nA linear programme finds the cheapest values between 0 and 1 that obey them. \
             Every tour obeys them too, so no tour is shorter than {}. But this point is no tour: it falls into pieces, \
             such as the shaded one.",
            lp.bound
        );
        self.add("Two edges at each city", text, Some(&lp))?.step.cut = found.cut;
        Some(())
    }

    fn subtours(&mut self) -> Option<()> {
        let lp = self.search.cut_by_hand(0, Toolbox::Subtours, self.watch)?;
        let text = format!(
            "A tour enters and leaves every set of cities, so the edges across a set's border add up to at least 2. This \
             is a subtour constraint. Adding one cuts the last point off, and so it is called a cut.\nAfter a few of \
             them the point hangs together, and the bound is {}. The price is the dashed edges, which are only partly used.",
            lp.bound
        );
        self.add("No separate loops", text, Some(&lp)).map(drop)
    }

    fn combs(&mut self) -> Option<()> {
        let (lp, found) = self.stage(Toolbox::Subtours, &[Kind::Blossom, Kind::Comb])?;
        let text = format!(
            "Take the blue set H as a handle, and {} teeth that each lie across its border. A tour crosses a border an \
             even number of times, but the number of teeth is odd. That mismatch forces extra crossings: the borders \
             of the handle and the teeth add up to at least {}.\nThis point has only {}. So the comb is a cut too.",
            found.cut.dominoes.len(),
            found.cut.right_hand_side(),
            left_side(&found)
        );
        self.add("Combs", text, Some(&lp))?.step.cut = found.cut;

        let (lp, found) = self.stage(Toolbox::Combs, &[Kind::DominoParity])?;
        let text = format!(
            "Combs raise the bound to {}, and then no more are found. A domino is a tooth with two halves, A and B, that \
             need not follow the handle and may overlap other dominoes.\nPassing through A, B and the rest takes 3 \
             edges. The handle makes a tour's count over all {} dominoes even, so it is at least {}. Here it is only {}.",
            lp.bound,
            found.cut.dominoes.len(),
            found.cut.right_hand_side(),
            left_side(&found)
        );
        self.add("Dominoes", text, Some(&lp))?.step.cut = found.cut;
        Some(())
    }

    fn branch(&mut self) -> Option<()> {
        let lp = self.search.cut_by_hand(0, Toolbox::Dominoes, self.watch)?;
        let edge = *lp.point.as_ref()?.edges().iter().min_by(|a, b| (a.x - 0.5).abs().total_cmp(&(b.x - 0.5).abs()))?;
        let ends = [edge.u, edge.v];
        let [u, v] = ends.map(|city| self.search.graph().problem().numbering().of(city));
        let mark = |added: &mut LessonStep, is_tight| added.step.marks = set_marks(&added.figure, &ends, is_tight);
        let text = format!(
            "With the dominoes the bound is {}, and the cuts have run out. A tour of that length might still exist.\nThe \
             point uses {} of the edge between {u} and {v}, but a tour uses all of it or none. So we split the problem \
             into these two cases, and bound each by itself. This is called branching.",
            lp.bound,
            fraction(edge.x)
        );
        mark(self.add("A branch", text, Some(&lp))?, None);

        let sides = self.search.branch_by_hand(0, ends.to_vec()).ok()?;
        let cases = [("With the edge", "use", true), ("Without the edge", "avoid", false)];
        for (side, (title, verb, is_tight)) in sides.into_iter().zip(cases) {
            let lp = self.search.cut_by_hand(side, Toolbox::Dominoes, self.watch)?;
            let outcome = if lp.point.as_ref().is_some_and(Point::is_tour) { "a tour" } else { "still fractional" };
            let text = format!(
                "Take the tours that {verb} the edge between {u} and {v}. With this rule and fresh cuts, the cheapest \
                 point is {outcome}, and the bound is {}.\nSo none of these tours is shorter than our {}, and the case \
                 is closed.",
                lp.bound, self.tour_length
            );
            mark(self.add(title, text, Some(&lp))?, Some(is_tight));
        }
        Some(())
    }

    fn proof(&mut self) -> Option<()> {
        if self.search.end() != Some(End::Optimal) || self.search.progress().tour_length != Some(self.tour_length) {
            return None;
        }
        let text = format!(
            "Every tour falls into one of the two cases, and neither has one below {}. So ours is the shortest.\nThe \
             proof is the branch and, for each case, a weight for each equation and cut. Adding them up gives the \
             bound, with no search and no trust in the solver. Your browser has just checked it in exact arithmetic.",
            self.tour_length
        );
        let (marks, bound) = (self.route()?, self.search.progress().bound);
        let added = self.add("The proof", text, None)?;
        added.step.marks = marks;
        added.bound = bound;
        Some(())
    }
}

fn left_side(found: &ScoredCut) -> String {
    format!("{}", (100.0 * (found.cut.right_hand_side() as f64 - found.violation)).round() / 100.0)
}
