//! What a reader saw beside the problem, and cannot judge alone. `signs` does that.

/// So many parts of a file are named in a message.
pub(crate) const MOST_PARTS: usize = 12;
/// Words in the headings of columns that sort places into separate routes.
pub(crate) const GROUP_WORDS: &str = "vehicle van truck driver route tour trip day group cluster team instance";
/// From here on, a number on a diagonal may be there to keep a tour from staying.
pub(crate) const LEAST_BARRIER: f64 = 999.0;

/// Why coordinates were taken to lie in the plane.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Plane {
    Guessed,
    Headed,
    Tsplib,
}

/// Whatever the user has settled by a hint is left out.
#[derive(Clone, Default)]
pub(crate) struct Observed {
    /// Lines and values.
    pub diagonal: Vec<(usize, f64)>,
    /// Whether the format has a cell for every pair, so that 0 or -1 may stand for no way.
    pub may_mark_gaps: bool,
    /// Whether the lengths are said to be distances or times.
    pub is_road: bool,
    /// Whether each edge is listed once, in directions that could make a round trip.
    pub may_be_one_way: bool,
    /// A number such as `1.200`, in a table whose numbers with a point are all like it.
    pub may_be_thousands: Option<String>,
    /// A column that says of each edge what its unit is, or whether it is one-way.
    pub qualifier: Option<String>,
    pub plane: Option<Plane>,
    /// The columns that were taken for x and y, though they are called something else.
    pub unknown_headings: Option<String>,
    /// Another layout with strong evidence, such as names that repeat in pairs.
    pub rival: Option<String>,
    /// These two say in words how the file falls apart.
    pub several_tables: Option<String>,
    pub groups: Option<String>,
    pub hidden_rows: Vec<usize>,
}
