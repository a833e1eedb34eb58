use serde::{Deserialize, Serialize};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum FileKind {
    Instance,
    Point,
    Tour,
    Cuts,
    Bound,
    Share,
}

impl FileKind {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        ["instance", "point", "tour", "cuts", "bound", "share"][self as usize]
    }

    /// The name in a sentence, with its article.
    pub fn noun(self) -> &'static str {
        ["an instance", "a point", "a tour", "a list of cuts", "a bound's certificate", "a shared view"][self as usize]
    }
}

/// What the numbers in a plain table mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Layout {
    Point,
    PointMatrix,
    Xy,
    Xyz,
    LatLon,
    LonLat,
    Matrix,
    Edges,
    Tour,
}

impl Layout {
    /// Every layout, with its name on the command line and what it means.
    pub const ALL: &[(Self, &str, &str)] = &[
        (Self::Point, "point", "a point, with two nodes and a value in each row"),
        (Self::PointMatrix, "point-matrix", "a point, as a square matrix"),
        (Self::Xy, "xy", "cities in the plane: x and y, after an id if there are more columns"),
        (Self::Xyz, "xyz", "cities in space: x, y and z, after an id if there are more columns"),
        (Self::LatLon, "lat-lon", "cities on Earth: latitude, then longitude"),
        (Self::LonLat, "lon-lat", "cities on Earth: longitude, then latitude"),
        (Self::Matrix, "matrix", "distances, as a square matrix"),
        (Self::Edges, "edges", "distances, with two cities and a length in each row"),
        (Self::Tour, "tour", "a tour: the cities in order"),
    ];
}

/// Help for the reader, where the content alone leaves a question open.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Hint {
    /// The caller needs this kind of content. It breaks ties, and never overrides what the file shows.
    Expect(FileKind),
    /// Read a plain table this way.
    Layout(Layout),
    /// A point's nodes are counted from this number.
    FirstNode(usize),
    /// The name, without indices, of the edge variables in a solver's solution.
    Variable(String),
    /// Whether a comma, rather than a point, is the decimal mark.
    DecimalComma(bool),
    /// Whether each row of a problem's edge list leads one way only.
    OneWay(bool),
}

impl std::fmt::Display for Hint {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Expect(kind) => f.write_str(kind.noun()),
            Self::Layout(layout) => f.write_str(Layout::ALL[*layout as usize].2),
            Self::FirstNode(first) => write!(f, "nodes are counted from {first}"),
            Self::Variable(name) => write!(f, "the variables named {name} are the edges"),
            Self::DecimalComma(true) => f.write_str("commas are decimal marks"),
            Self::DecimalComma(false) => f.write_str("commas separate thousands"),
            Self::OneWay(true) => f.write_str("each row leads from its first city to its second only"),
            Self::OneWay(false) => f.write_str("each row holds in both directions"),
        }
    }
}

/// The hints for one file, and the warnings that reading it has raised.
#[derive(Default)]
pub(crate) struct Context {
    pub expect: Option<FileKind>,
    pub layout: Option<Layout>,
    pub first_node: Option<usize>,
    pub variable: Option<String>,
    pub decimal_comma: Option<bool>,
    pub one_way: Option<bool>,
    /// Whether a [`Problem`](crate::Problem) is being read, rather than an [`Instance`](crate::Instance).
    pub takes_any_problem: bool,
    pub warnings: Vec<String>,
}

impl Context {
    pub fn new(hints: &[Hint]) -> Self {
        let mut context = Self::default();
        for hint in hints {
            match hint {
                Hint::Expect(kind) => context.expect = Some(*kind),
                Hint::Layout(layout) => context.layout = Some(*layout),
                Hint::FirstNode(first) => context.first_node = Some(*first),
                Hint::Variable(name) => context.variable = Some(name.clone()),
                Hint::DecimalComma(comma) => context.decimal_comma = Some(*comma),
                Hint::OneWay(one_way) => context.one_way = Some(*one_way),
            }
        }
        context
    }

    /// Only a problem can hold an infinite number, as the length of a missing edge.
    pub fn number(&self, text: &str) -> Option<f64> {
        let is_infinite = || ["inf", "+inf", "infinity", "∞"].iter().any(|word| text.eq_ignore_ascii_case(word));
        match crate::number::parse(text, self.decimal_comma == Some(true)) {
            None if self.takes_any_problem && is_infinite() => Some(f64::INFINITY),
            value => value,
        }
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }
}
