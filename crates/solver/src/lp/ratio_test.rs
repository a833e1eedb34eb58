//! Which variable enters: the bound-flipping ratio test, with Harris's tolerance.
//!
//! As the dual step grows, the objective rises at the rate of the leaving variable's infeasibility. At each breakpoint
//! a reduced cost changes sign; its variable can go to its other bound, which lowers the rate. The step ends where the
//! rate would turn negative. Breakpoints within the tolerance of each other form a group, whose largest pivot is best.

use super::tolerance::PRIMAL;

/// An earlier group is taken instead of one whose pivots are all below this share of the largest seen, or of 1.
const STABLE_SHARE: f64 = 0.05;

#[derive(Clone, Copy, Default)]
pub(super) struct Breakpoint {
    pub variable: u32,
    /// The size of its entry in the pivot row.
    pub pivot: f64,
    /// Its reduced cost, positive if it has the right sign.
    pub room: f64,
    /// The distance between its bounds.
    pub range: f64,
}

/// Moves the breakpoints to be flipped to the front, and returns their number and the entering one. `None` if the
/// objective rises for ever, so that the LP is infeasible.
pub(super) fn choose(breakpoints: &mut [Breakpoint], mut rate: f64, tolerance: f64) -> Option<(usize, Breakpoint)> {
    let mut choice: Option<(usize, Breakpoint)> = None;
    let mut largest_pivot = 0.0_f64;
    let mut passed = 0;
    let mut reachable = breakpoints.len();
    while passed < reachable {
        let (step, longest_step) = step_limits(&breakpoints[passed..reachable], rate, tolerance);
        if passed == 0 {
            reachable = move_to_front(breakpoints, |point| point.room <= longest_step * point.pivot);
        }
        let size = move_to_front(&mut breakpoints[passed..reachable], |point| point.room <= step * point.pivot);
        let group = &breakpoints[passed..passed + size];
        let best = *group.iter().max_by(|a, b| a.pivot.total_cmp(&b.pivot))?;
        if best.pivot >= STABLE_SHARE * largest_pivot.min(1.0) {
            choice = Some((passed, best));
        }
        largest_pivot = largest_pivot.max(best.pivot);
        rate -= group.iter().map(|point| point.pivot * point.range).sum::<f64>();
        if rate <= PRIMAL / 2.0 {
            return choice;
        }
        passed += size;
    }
    None
}

/// The longest step that leaves all reduced costs within the tolerance, and one beyond which the rate is negative.
fn step_limits(breakpoints: &[Breakpoint], rate: f64, tolerance: f64) -> (f64, f64) {
    /// Keeps the breakpoint that sets a limit within it, whatever the rounding.
    const MARGIN: f64 = 1.0 + 4.0 * f64::EPSILON;
    let (mut step, mut longest_step) = (f64::INFINITY, f64::INFINITY);
    for point in breakpoints {
        let room = (point.room + tolerance).max(0.0);
        if room < longest_step * point.pivot {
            let own_step = MARGIN * room / point.pivot;
            step = step.min(own_step);
            if point.pivot * point.range >= rate {
                longest_step = own_step;
            }
        }
    }
    (step, longest_step)
}

fn move_to_front(breakpoints: &mut [Breakpoint], is_wanted: impl Fn(&Breakpoint) -> bool) -> usize {
    let mut count = 0;
    for index in 0..breakpoints.len() {
        if is_wanted(&breakpoints[index]) {
            breakpoints.swap(count, index);
            count += 1;
        }
    }
    count
}
