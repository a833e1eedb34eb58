//! Choosing among more cuts than are wanted.

/// Picks `count` of the items, which come best first, and keeps their order. The first is always picked.
///
/// The best cuts are mostly variations of one another. An item waits while its features (indices below `universe`)
/// are on average used more often than an allowance, which doubles with each pass.
pub(crate) fn pick_varied<T>(items: Vec<T>, count: usize, universe: usize, features: impl Fn(&T) -> &[u32]) -> Vec<T> {
    if items.len() <= count {
        return items;
    }
    let mut uses = vec![0_u32; universe];
    let mut picked = vec![false; items.len()];
    let (mut left, mut allowance) = (count, 0.5);
    while left > 0 {
        for (item, picked) in items.iter().zip(&mut picked).filter(|(_, picked)| !**picked) {
            let features = features(item);
            let used: f64 = features.iter().map(|&feature| f64::from(uses[feature as usize])).sum();
            if left > 0 && used <= allowance * features.len() as f64 {
                for &feature in features {
                    uses[feature as usize] += 1;
                }
                *picked = true;
                left -= 1;
            }
        }
        allowance *= 2.0;
    }
    items.into_iter().zip(picked).filter_map(|(item, picked)| picked.then_some(item)).collect()
}
