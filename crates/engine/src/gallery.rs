//! The examples, as the files that a user could have given.

use domino_protocol::{Example, Source};

/// Chosen so that each family of cuts raises the bound, and a branch is still needed.
pub(crate) const LESSON_INSTANCE: &str = include_str!("../../../www/examples/lesson.tsp");

pub(crate) fn files(example: Example) -> Vec<Source> {
    macro_rules! with_cities {
        ($name:literal) => {
            vec![
                Source::new(concat!($name, ".x"), include_str!(concat!("../../../www/examples/", $name, ".x"))),
                Source::new(concat!($name, ".tsp"), include_str!(concat!("../../../www/examples/", $name, ".tsp"))),
            ]
        };
    }
    match example {
        Example::Blossom => with_cities!("blossom"),
        Example::Subtour => with_cities!("subtour"),
        Example::Comb => with_cities!("comb"),
        Example::DominoParity => with_cities!("domino-parity"),
        Example::NonPlanar => with_cities!("non-planar"),
        Example::NoCut => with_cities!("no-cut"),
        Example::Lesson => vec![Source::new("lesson.tsp", LESSON_INSTANCE)],
        Example::Capitals => vec![Source::new("European capitals", include_str!("../../../www/examples/capitals.csv"))],
        Example::Random { cities, seed } => {
            let mut rng = fastrand::Rng::with_seed(seed);
            let rows: String =
                (1..=cities).map(|city| format!("{city} {} {}\n", rng.u32(..14_000), rng.u32(..10_000))).collect();
            let header = format!(
                "NAME: {cities} random cities, seed {seed}\nTYPE: TSP\nDIMENSION: {cities}\nEDGE_WEIGHT_TYPE: EUC_2D"
            );
            vec![Source::new("random.tsp", format!("{header}\nNODE_COORD_SECTION\n{rows}EOF\n"))]
        }
    }
}
