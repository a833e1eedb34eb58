//! Where the distances of a square or a triangle stand in a table.

use super::cells::Row;

pub(super) struct Matrix<'a> {
    pub rows: &'a [Row<'a>],
    pub place: Place,
    /// For each city, the row and the column of its label.
    pub labels: Vec<Option<(Row<'a>, usize)>>,
    /// With the column that its first cell stands above.
    pub header: Option<(Row<'a>, usize)>,
    /// Whether the header repeats the rows' labels.
    pub is_labelled: bool,
}

pub(super) enum Place {
    /// The column that belongs to each row's city.
    Square(Vec<usize>),
    Triangle(Triangle),
}

/// Where each row's distances stand.
pub(super) struct Triangle {
    pub is_lower: bool,
    pub has_diagonal: bool,
    /// For each row, the column of its first distance.
    pub starts: Vec<usize>,
}

pub(super) fn is_title(row: &Row) -> bool {
    row.numbers() < 2 || 2 * row.numbers() < row.width()
}

impl Matrix<'_> {
    pub fn nodes(&self) -> usize {
        match &self.place {
            Place::Square(columns) => columns.len(),
            Place::Triangle(triangle) => triangle.starts.len() + usize::from(!triangle.has_diagonal),
        }
    }

    /// The row and the column that hold the distance from one city to another.
    pub fn cell(&self, u: usize, v: usize) -> (&Row<'_>, usize) {
        match &self.place {
            Place::Square(columns) => (&self.rows[u], columns[v]),
            Place::Triangle(Triangle { is_lower, has_diagonal, starts }) => {
                let (low, high, skipped) = (u.min(v), u.max(v), usize::from(!has_diagonal));
                let (row, offset) = if *is_lower { (high - skipped, low) } else { (low, high - low - skipped) };
                (&self.rows[row], starts[row] + offset)
            }
        }
    }

    /// NaN where there is none.
    pub fn value(&self, u: usize, v: usize) -> f64 {
        let (row, column) = self.cell(u, v);
        row.values.get(column).copied().unwrap_or(f64::NAN)
    }

    pub fn line(&self, u: usize, v: usize) -> usize {
        self.cell(u, v).0.line
    }

    /// Each pair of different cities, in both directions.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> + Clone + use<> {
        let nodes = self.nodes();
        (0..nodes).flat_map(move |u| (0..nodes).filter(move |&v| v != u).map(move |v| (u, v)))
    }

    pub fn diagonal_cells(&self) -> impl Iterator<Item = (&Row<'_>, usize)> {
        let has_diagonal = !matches!(self.place, Place::Triangle(Triangle { has_diagonal: false, .. }));
        (0..self.nodes()).filter(move |_| has_diagonal).map(|u| self.cell(u, u))
    }

    /// Each number on the diagonal, with its line.
    pub fn diagonal(&self) -> Vec<(usize, f64)> {
        self.diagonal_cells().filter_map(|(row, column)| Some((row.line, row.number(column).ok()?))).collect()
    }

    /// Whether a number and a name stand before each row.
    pub fn has_two_labels(&self) -> bool {
        let Place::Square(columns) = &self.place else { return false };
        self.rows[0].is_number(0) != self.rows[0].is_number(1) && columns.iter().min() == Some(&2)
    }

    pub fn name(&self, city: usize) -> Option<String> {
        let (row, column) = self.labels[city]?;
        Some(row.name(if self.has_two_labels() { usize::from(row.is_number(0)) } else { column }))
    }
}
