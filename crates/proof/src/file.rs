//! The files of `domino solve`: a proof, and a solution without one. `docs/proofs.md` specifies them.

use domino_model::{Edge, Graph, Route};
use serde::de::{self, Deserializer};
use serde::{Deserialize, Serialize};
use std::marker::PhantomData;

pub const PROOF_FORMAT: &str = "domino-proof/1";
/// A proof that may rest on the search over subsets, or have large local cuts.
pub const WIDER_PROOF_FORMAT: &str = "domino-proof/2";
pub const SOLUTION_FORMAT: &str = "domino-solution/1";
/// A bound whose certificate is a proof, and so may have every kind of cut.
pub const WIDER_BOUND_FORMAT: &str = "domino-bound/2";

/// Nothing in it has been checked. Every field is a claim or its evidence, so an unknown one is refused.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Proof {
    pub format: String,
    pub cities: usize,
    #[serde(deserialize_with = "route")]
    pub route: Route,
    pub tour: Option<Vec<usize>>,
    pub tour_length: Option<f64>,
    /// `None` claims that there is no tour.
    pub bound: Option<f64>,
    pub optimal: bool,
    /// The graph's nodes, in an order that makes the sets short.
    pub order: Vec<usize>,
    /// Each is runs of `order`: a number of nodes to skip, a number to take, and so on.
    pub sets: Vec<Vec<usize>>,
    pub cuts: Vec<CutSets>,
    pub elimination: Option<Elimination>,
    /// In preorder, with the tight side of each branching first.
    pub tree: Vec<TreeNode>,
    /// In place of all the evidence above.
    #[serde(default, deserialize_with = "not_null", skip_serializing_if = "Option::is_none")]
    pub subsets: Option<Subsets>,
    /// The size of its file, if that was gzipped. The budget of its check follows that.
    #[serde(skip)]
    pub packed_bytes: Option<usize>,
}

/// Asks the checker to find the shortest tour itself, with lengths rounded down to multiples of 2^exponent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Subsets {
    pub exponent: i32,
}

impl Subsets {
    /// Twenty cities and the extra stop of a path. They take 170 MB, and each one more would double that.
    pub const MOST_STOPS: usize = 21;
}

fn not_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Subsets>, D::Error> {
    Deserialize::deserialize(deserializer).map(Some)
}

/// An inequality, as indices of sets.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum CutSets {
    /// The handle, and then the two halves of each domino.
    Parity(Vec<usize>),
    Star(StarSets),
    Local(LocalSets),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct StarSets {
    pub handles: Vec<usize>,
    pub teeth: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct LocalSets {
    /// Atoms 1, 2 and so on. Atom 0 is the rest.
    pub atoms: Vec<usize>,
    /// Each is two atoms and a length.
    pub links: Vec<[usize; 3]>,
}

impl CutSets {
    /// How many sets it names.
    pub fn set_count(&self) -> usize {
        match self {
            Self::Parity(sets) => sets.len(),
            Self::Star(star) => star.handles.len() + star.teeth.len(),
            Self::Local(local) => local.atoms.len(),
        }
    }
}

/// Duals which show that a tour below the bound uses only these edges, and required ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Elimination {
    pub duals: StoredDuals,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum TreeNode {
    /// The index of a set.
    Branch(usize),
    Leaf(StoredDuals),
}

/// Whole multiples of 2^exponent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct StoredDuals {
    pub exponent: i32,
    pub ray: bool,
    pub nodes: Vec<i64>,
    /// The index of a cut, and its dual.
    pub cuts: Vec<(usize, i64)>,
    pub branches: Vec<i64>,
}

impl Proof {
    /// Without claims or evidence.
    pub fn empty(graph: &Graph) -> Self {
        Self {
            format: PROOF_FORMAT.into(),
            cities: graph.problem().nodes(),
            route: graph.route(),
            tour: None,
            tour_length: None,
            bound: None,
            optimal: false,
            order: Vec::new(),
            sets: Vec::new(),
            cuts: Vec::new(),
            elimination: None,
            tree: Vec::new(),
            subsets: None,
            packed_bytes: None,
        }
    }

    /// Whether it has any of the evidence that the search over subsets stands in for.
    pub(crate) fn has_tables(&self) -> bool {
        self.order.len() + self.sets.len() + self.cuts.len() + self.tree.len() > 0 || self.elimination.is_some()
    }

    /// In preorder.
    pub fn leaves(&self) -> impl Iterator<Item = &StoredDuals> {
        self.tree.iter().filter_map(|node| if let TreeNode::Leaf(duals) = node { Some(duals) } else { None })
    }
}

/// What each part of the evidence must reach. In a proof that is its one bound; a resumed search relies on more.
pub struct Bounds {
    /// For the tours that no leaf answers for: those that use an eliminated edge, or all if there is no tree.
    pub eliminated: f64,
    /// In preorder.
    pub leaves: Vec<f64>,
}

impl Bounds {
    pub fn claimed_by(proof: &Proof) -> Self {
        let bound = proof.bound.unwrap_or(f64::INFINITY);
        Self { eliminated: bound, leaves: proof.leaves().map(|_| bound).collect() }
    }
}

/// An entry of `sets`, from the distinct places of its members in the order.
pub fn runs_of(mut places: Vec<usize>) -> Vec<usize> {
    places.sort_unstable();
    let (mut runs, mut next) = (Vec::new(), 0);
    for run in places.chunk_by(|a, b| a + 1 == *b) {
        runs.extend([run[0] - next, run.len()]);
        next = run[0] + run.len();
    }
    runs
}

/// What `domino solve --json` prints.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    pub format: String,
    pub nodes: usize,
    #[serde(default)]
    pub route: Route,
    pub tour: Option<Vec<usize>>,
    #[serde(serialize_with = "plain_number")]
    pub tour_length: Option<f64>,
    /// `None` if there is no tour.
    #[serde(serialize_with = "plain_number")]
    pub bound: Option<f64>,
    pub optimal: bool,
    #[serde(flatten)]
    pub other_fields: serde_json::Map<String, serde_json::Value>,
}

/// Whole lengths without a decimal point.
fn plain_number<S: serde::Serializer>(value: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    match *value {
        Some(value) if value == (value as i64) as f64 => serializer.serialize_i64(value as i64),
        other => other.serialize(serializer),
    }
}

/// Serde would take a list of a struct's values for its object, which the format does not allow.
macro_rules! only_as_objects {
    ($($name:ident),+) => {$(
        impl Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Self::serialize(self, serializer)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_map(Object::<Self>(PhantomData))
            }
        }

        impl<'de> de::Visitor<'de> for Object<$name> {
            type Value = $name;

            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("an object")
            }

            fn visit_map<A: de::MapAccess<'de>>(self, fields: A) -> Result<$name, A::Error> {
                $name::deserialize(de::value::MapAccessDeserializer::new(fields))
            }
        }
    )+};
}

struct Object<T>(PhantomData<T>);

only_as_objects!(Proof, Subsets, StarSets, LocalSets, Elimination, StoredDuals, Path, Ends);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
struct Path {
    path: Ends,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
struct Ends {
    start: Option<usize>,
    end: Option<usize>,
}

fn route<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Route, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "the route is neither \"round-trip\" nor a path with its start and end")]
    enum Written {
        Word(String),
        Path(Path),
    }
    match Written::deserialize(deserializer)? {
        Written::Word(word) if word == "round-trip" => Ok(Route::RoundTrip),
        Written::Word(word) => Err(de::Error::unknown_variant(&word, &["round-trip"])),
        Written::Path(Path { path: Ends { start, end } }) => Ok(Route::Path { start, end }),
    }
}
