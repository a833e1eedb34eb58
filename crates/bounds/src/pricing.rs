//! What a dual solution proves, by reduced costs over all pairs of cities. No LP solver takes part.
//!
//! The duals are first rounded to a fixed-point grid. The rounded ones are a dual solution in their own right, and
//! everything after that is exact integer arithmetic, with distances rounded down. So no rounding can make a bound
//! larger than what is true.
//!
//! A cut's coefficient on an edge is at most the number of its sets (handle and halves) that hold just one end. With
//! reach(v) = the dual of v plus the duals of all sets that hold v, the duals take at most
//! reach(u) + reach(v) − 2·(the duals of the sets that hold both) off an edge. Nearly all pairs cost more than that.

use crate::memberships::Memberships;
use domino_formats::{Certificate, Instance};
use rayon::prelude::*;

const NODES_PER_TASK: usize = 512;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum CertificateError {
    #[error("the certificate has {duals} node duals, but the instance has {cities} cities")]
    WrongSize { duals: usize, cities: usize },
    #[error("cut {} is not a valid inequality: {cause}", .index + 1)]
    InvalidCut { index: usize, cause: domino_separator::Error },
    #[error("cut {} has a negative dual", .index + 1)]
    NegativeDual { index: usize },
    #[error("a dual is not a number of reasonable size")]
    HugeDual,
}

/// The lower bound on all tours that a certificate proves.
pub fn proved_bound(instance: &Instance, certificate: &Certificate) -> Result<f64, CertificateError> {
    let (duals, cities) = (certificate.node_duals.len(), instance.nodes());
    if duals != cities {
        return Err(CertificateError::WrongSize { duals, cities });
    }
    for (index, cut) in certificate.cuts.iter().enumerate() {
        cut.cut().validate(cities).map_err(|cause| CertificateError::InvalidCut { index, cause })?;
        if cut.dual < 0.0 {
            return Err(CertificateError::NegativeDual { index });
        }
    }
    Ok(price(instance, certificate, &(0..cities).collect::<Vec<_>>())?.bound)
}

pub(crate) struct Priced {
    pub bound: f64,
    /// For each city, its few most negative reduced costs and their edges.
    pub negative: Vec<(f64, [usize; 2])>,
}

/// The cuts must be valid, with duals that are not negative. `order` lists all cities; it changes nothing but the speed,
/// which is best if neighbours in it share most of their sets.
pub(crate) fn price(
    instance: &Instance,
    certificate: &Certificate,
    order: &[usize],
) -> Result<Priced, CertificateError> {
    let pricer = Pricer::new(instance, certificate)?;
    let parts: Vec<_> = order.par_chunks(NODES_PER_TASK).map(|nodes| pricer.scan(nodes)).collect();
    let right_sides =
        certificate.cuts.iter().map(|cut| if cut.dominoes.is_empty() { 2 } else { 3 * cut.dominoes.len() as i128 + 1 });
    let total = pricer.node_duals.iter().map(|&dual| 2 * i128::from(dual)).sum::<i128>()
        + right_sides.zip(&pricer.cut_duals).map(|(right, &dual)| right * i128::from(dual)).sum::<i128>()
        + parts.iter().map(|part| part.0).sum::<i128>();
    let nearest = total as f64;
    let bound = if nearest as i128 > total { nearest.next_down() } else { nearest } / pricer.scale;
    Ok(Priced { bound, negative: parts.into_iter().flat_map(|part| part.1).collect() })
}

struct Pricer<'a> {
    instance: &'a Instance,
    memberships: Memberships<'a>,
    /// Fixed-point units in one unit of length: a power of two, so that scaling is exact.
    scale: f64,
    node_duals: Vec<i64>,
    cut_duals: Vec<i64>,
    /// The cities by their first coordinate, and each city's rank in that order.
    sorted: Vec<Site>,
    rank: Vec<usize>,
    /// How much shorter than the straight line a distance can be.
    slack: f64,
}

struct Site {
    place: [f64; 3],
    reach: i64,
    node: usize,
}

impl<'a> Pricer<'a> {
    fn new(instance: &'a Instance, certificate: &'a Certificate) -> Result<Self, CertificateError> {
        let nodes = instance.nodes();
        let memberships =
            Memberships::new(nodes, certificate.cuts.iter().map(|cut| (&cut.handle[..], &cut.dominoes[..])));
        let cuts_at = |node: usize| memberships.of(node).iter().map(|&set| memberships.sets[set as usize].0);
        let size = |node: usize| {
            certificate.node_duals[node].abs() + cuts_at(node).map(|cut| certificate.cuts[cut].dual).sum::<f64>()
        };
        if !(0..nodes).all(|node| size(node) < 1e100) {
            return Err(CertificateError::HugeDual);
        }
        // Every sum over the two ends of an edge then stays below 2^61.
        let largest = (0..nodes).map(size).fold(1e-100, f64::max);
        let scale = 2_f64.powi(58) / f64::from_bits(largest.to_bits() >> 52 << 52);
        let fixed = |dual: f64| (dual * scale).round() as i64;
        let node_duals: Vec<i64> = certificate.node_duals.iter().map(|&dual| fixed(dual)).collect();
        let cut_duals: Vec<i64> = certificate.cuts.iter().map(|cut| fixed(cut.dual)).collect();

        let (places, slack) = instance.embedding().unwrap_or_else(|| (vec![[0.0; 3]; nodes], 0.0));
        let site = |(node, place)| Site {
            place,
            node,
            reach: node_duals[node] + cuts_at(node).map(|cut| cut_duals[cut]).sum::<i64>(),
        };
        let mut sorted: Vec<Site> = places.into_iter().enumerate().map(site).collect();
        sorted.sort_by(|a, b| a.place[0].total_cmp(&b.place[0]));
        let mut rank = vec![0; nodes];
        sorted.iter().enumerate().for_each(|(index, site)| rank[site.node] = index);
        Ok(Self { instance, memberships, scale, node_duals, cut_duals, sorted, rank, slack })
    }

    /// How far apart in space two cities can be if the duals take `taken` off their edge and it turns negative.
    fn radius(&self, taken: i64) -> f64 {
        taken as f64 * ((1.0 + 1e-9) / self.scale) + self.slack
    }

    /// Prices each edge from the end with the larger reach, and returns the sum of the negative reduced costs.
    fn scan(&self, nodes: &[usize]) -> (i128, Vec<(f64, [usize; 2])>) {
        const KEPT_PER_NODE: usize = 6;
        let (mut total, mut negative, mut own) = (0, Vec::new(), Vec::new());
        // By rank, the duals of the sets that a city shares with the current one.
        let mut shared = vec![0_i64; self.sorted.len()];
        let mut held: &[u32] = &[];
        for &u in nodes {
            let sets = self.memberships.of(u);
            for (these, others, sign) in [(held, sets, -1), (sets, held, 1)] {
                let mut others = others.iter().peekable();
                for set in these {
                    while others.next_if(|&other| other < set).is_some() {}
                    if others.peek() != Some(&set) {
                        let (cut, members) = self.memberships.sets[*set as usize];
                        members.iter().for_each(|&node| shared[self.rank[node]] += sign * self.cut_duals[cut]);
                    }
                }
            }
            held = sets;

            let here = &self.sorted[self.rank[u]];
            let widest = self.radius(2 * here.reach);
            let first = self.sorted.partition_point(|site| here.place[0] - site.place[0] > widest);
            let last = self.sorted.partition_point(|site| site.place[0] - here.place[0] <= widest).max(first);
            for (there, &shared) in self.sorted[first..last].iter().zip(&shared[first..last]) {
                let most_taken = here.reach + there.reach - 2 * shared;
                let [dx, dy, dz] = [0, 1, 2].map(|axis| here.place[axis] - there.place[axis]);
                let radius = self.radius(most_taken);
                if dx * dx + dy * dy + dz * dz > radius * radius.abs() || (there.reach, there.node) >= (here.reach, u) {
                    continue;
                }
                // The cast rounds down, and saturates.
                let cost = (self.instance.distance(u, there.node) * self.scale) as i64;
                if cost < most_taken {
                    let mut reduced = cost - self.node_duals[u] - self.node_duals[there.node];
                    self.memberships.for_each_coefficient(u, there.node, |cut, times| {
                        reduced -= i64::from(times) * self.cut_duals[cut]
                    });
                    if reduced < 0 {
                        total += i128::from(reduced);
                        own.push((reduced, there.node));
                    }
                }
            }
            own.sort_unstable();
            negative.extend(
                own.drain(..)
                    .take(KEPT_PER_NODE)
                    .map(|(reduced, v)| (reduced as f64 / self.scale, [u.min(v), u.max(v)])),
            );
        }
        (total, negative)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use domino_formats::{Content, DualCut};
    use domino_separator::Domino;

    #[test]
    fn skipping_pairs_proves_the_same_as_the_definition() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let nodes = rng.usize(8..40);
            let rule = ["EUC_2D", "ATT", "GEO", "MAX_2D", "CEIL_2D"][round % 5];
            let cities: String =
                (1..=nodes).map(|city| format!("{city} {} {}\n", rng.f64() * 60.0, rng.f64() * 60.0)).collect();
            let text = format!("EDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n{cities}");
            let Content::Instance(instance) = domino_formats::read("", text.as_bytes(), &[]).unwrap().content else {
                panic!()
            };
            let unit = instance.distance(0, 1) / 8.0;
            let mut certificate = Certificate {
                node_duals: (0..nodes).map(|_| unit * (2.0 * rng.f64() - 1.0)).collect(),
                cuts: Vec::new(),
            };
            for dominoes in [0, 3, 5, 1] {
                let mut order: Vec<usize> = (0..nodes).collect();
                let mut domino = || {
                    rng.shuffle(&mut order);
                    Domino { a: order[..rng.usize(1..4)].to_vec(), b: order[4..rng.usize(5..nodes)].to_vec() }
                };
                certificate.cuts.push(DualCut {
                    dual: unit / 3.0,
                    handle: domino().b,
                    dominoes: (0..dominoes).map(|_| domino()).collect(),
                });
            }
            let pairs = || (0..nodes).flat_map(|v| (0..v).map(move |u| (u, v)));
            let duals = &certificate.node_duals;
            let mut reduced: Vec<f64> = pairs().map(|(u, v)| instance.distance(u, v) - duals[u] - duals[v]).collect();
            let mut expected = 2.0 * duals.iter().sum::<f64>();
            for cut in &certificate.cuts {
                expected += cut.dual * cut.cut().right_hand_side() as f64;
                reduced
                    .iter_mut()
                    .zip(cut.cut().coefficients(pairs()))
                    .for_each(|(cost, times)| *cost -= cut.dual * times as f64);
            }
            expected += reduced.iter().map(|cost| cost.min(0.0)).sum::<f64>();
            assert!((proved_bound(&instance, &certificate).unwrap() - expected).abs() < 1e-6);
        }
    }
}
