//! Each answer is checked by its own certificate: complementary duals, or a ray.

use super::*;
use fastrand::Rng;

const NO_LIMITS: Limits = Limits { pivots: 100_000, cutoff: f64::INFINITY, should_stop: &|| false };

/// The same LP, densely.
#[derive(Default)]
struct Dense {
    costs: Vec<f64>,
    rows: Vec<(Vec<f64>, [f64; 2])>,
}

impl Dense {
    fn add_column(&mut self, lp: &mut Lp, rng: &mut Rng) {
        let mut line = Vec::new();
        for (index, (row, _)) in self.rows.iter_mut().enumerate() {
            row.push(coefficient(rng));
            line.extend(row.last().filter(|&&value| value != 0.0).map(|&value| (index as u32, value as f32)));
        }
        // Few different costs, so that ties are common.
        self.costs.push(f64::from(rng.i32(-2..6)) * 100.0);
        let mut lines = Lines::default();
        lines.push(line);
        lp.add_columns(self.costs.last().map(|&cost| (cost, [0.0, 1.0])).into_iter(), &lines);
    }

    fn add_row(&mut self, lp: &mut Lp, rng: &mut Rng) {
        let row: Vec<f64> = self.costs.iter().map(|_| coefficient(rng)).collect();
        let side = (row.iter().sum::<f64>() / 2.0).round();
        let bounds = [[side, side], [side, f64::INFINITY], [f64::NEG_INFINITY, side]][rng.usize(..3)];
        let mut lines = Lines::default();
        lines.push((0..).zip(&row).filter(|entry| *entry.1 != 0.0).map(|(column, &value)| (column, value as f32)));
        lp.add_rows([bounds].into_iter(), &lines);
        self.rows.push((row, bounds));
    }

    /// The bound that the LP's row duals give, with the costs times `weight`.
    fn dual_bound(&self, lp: &Lp, weight: f64) -> f64 {
        let mut reduced: Vec<f64> = self.costs.iter().map(|cost| weight * cost).collect();
        let mut bound = 0.0;
        for (index, (row, [lower, upper])) in self.rows.iter().enumerate() {
            let dual = lp.row_dual(index);
            let side = if dual > 0.0 { *lower } else { *upper };
            if side.is_finite() {
                bound += dual * side;
                for (cost, value) in reduced.iter_mut().zip(row) {
                    *cost -= dual * value;
                }
            }
        }
        bound + reduced.iter().map(|cost| cost.min(0.0)).sum::<f64>()
    }

    fn check(&self, lp: &mut Lp) -> Status {
        let (status, _) = lp.solve(NO_LIMITS);
        if status == Status::Infeasible {
            assert!(self.dual_bound(lp, 0.0) > 1e-9);
            return status;
        }
        assert_eq!(status, Status::Optimal);
        assert!(lp.columns().iter().all(|column| (-1e-7..=1.0 + 1e-7).contains(&column.value)));
        for (row, [lower, upper]) in &self.rows {
            let activity: f64 = row.iter().zip(lp.columns()).map(|(value, column)| value * column.value).sum();
            assert!(lower - 1e-6 <= activity && activity <= upper + 1e-6);
        }
        assert!((lp.objective() - self.dual_bound(lp, 1.0)).abs() < 1e-4);
        status
    }
}

fn coefficient(rng: &mut Rng) -> f64 {
    if rng.u32(..4) == 0 { f64::from(rng.i32(-1..4)) } else { 0.0 }
}

#[test]
fn every_answer_has_its_certificate_after_any_change() {
    let mut rng = Rng::with_seed(1);
    let mut counts = [0; 2];
    for _ in 0..60 {
        let (mut lp, mut dense) = (Lp::new(), Dense::default());
        for _ in 0..rng.usize(..250) {
            match rng.u32(..20) {
                0..10 => dense.add_column(&mut lp, &mut rng),
                10..17 => dense.add_row(&mut lp, &mut rng),
                17 => {
                    let is_basic: Vec<bool> = (0..lp.columns().len() + dense.rows.len()).map(|_| rng.bool()).collect();
                    let wrong_weights: Vec<f32> = (0..rng.usize(..20)).map(|_| 1.0 + 100.0 * rng.f32()).collect();
                    lp.set_basis(&is_basic, &wrong_weights);
                }
                18 => {
                    let keep: Vec<bool> = dense.rows.iter().map(|_| rng.u32(..8) > 0).collect();
                    lp.keep_rows(&keep);
                    let mut keep = keep.into_iter();
                    dense.rows.retain(|_| keep.next().unwrap());
                }
                _ if dense.rows.is_empty() => {}
                _ => {
                    let row = rng.usize(..dense.rows.len());
                    dense.rows[row].1 = [f64::from(rng.i32(0..3)), f64::INFINITY];
                    lp.set_row_bounds(row, dense.rows[row].1);
                }
            }
            counts[usize::from(dense.check(&mut lp) == Status::Optimal)] += 1;
        }
    }
    assert!(counts[0] > 100 && counts[1] > 1000, "{counts:?}");
}

#[test]
fn a_solve_that_is_cut_short_has_a_bound_and_can_go_on() {
    let mut rng = Rng::with_seed(2);
    let (mut lp, mut dense) = (Lp::new(), Dense::default());
    for _ in 0..300 {
        dense.add_column(&mut lp, &mut rng);
    }
    for _ in 0..100 {
        dense.add_row(&mut lp, &mut rng);
    }
    let mut whole = lp.clone();
    assert_eq!(dense.check(&mut whole), Status::Optimal);
    assert_eq!(lp.solve(Limits { should_stop: &|| true, ..NO_LIMITS }), (Status::Unfinished, 0));
    assert_eq!(lp.solve(Limits { pivots: 5, ..NO_LIMITS }), (Status::Unfinished, 5));
    let cutoff = lp.objective().midpoint(whole.objective());
    assert_eq!(lp.solve(Limits { cutoff, ..NO_LIMITS }).0, Status::CutOff);
    assert!(dense.dual_bound(&lp, 1.0) > cutoff);
    dense.check(&mut lp);
    assert!((lp.objective() - whole.objective()).abs() < 1e-4);
}
