//! Gaussian elimination of a sparse matrix: singletons first, then Markowitz's rule with threshold pivoting.

use super::sparse::Lines;
use super::tolerance::{DROPPED, LEAST_FACTOR_PIVOT, PIVOT_THRESHOLD};

/// Rows and columns that are looked at for each pivot, once one is acceptable.
const SEARCHED_LINES: usize = 3;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub row: u32,
    pub column: u32,
    pub value: f64,
}

/// Rows and columns without a pivot are dependent on the others.
#[derive(Default)]
pub(super) struct Elimination {
    pub pivots: Vec<Pivot>,
    /// For each pivot, the multiples of its row that were taken from later rows.
    pub lower: Lines<f64>,
    /// The column, row and value of each entry above the diagonal.
    pub upper: Vec<(u32, u32, f64)>,
}

pub(super) fn eliminate(columns: &Lines<f64>, row_count: usize) -> Elimination {
    let mut done = Elimination::default();
    let (row_is_open, column_is_open) = take_singletons(columns, row_count, &mut done);
    let mut kernel = Kernel::new(columns, &row_is_open, &column_is_open);
    while let Some(pivot) = kernel.choose_pivot() {
        kernel.eliminate(pivot, &mut done);
    }
    done
}

/// Pivots that cause no fill. Returns which rows and columns are left.
fn take_singletons(columns: &Lines<f64>, row_count: usize, done: &mut Elimination) -> (Vec<bool>, Vec<bool>) {
    let rows = columns.transposed(row_count);
    let mut row_is_open = vec![true; row_count];
    let mut column_is_open = vec![true; columns.len()];

    let mut sizes: Vec<usize> = (0..columns.len()).map(|column| columns.line(column).len()).collect();
    let mut singles: Vec<u32> = (0..columns.len() as u32).filter(|&column| sizes[column as usize] == 1).collect();
    let mut next = 0;
    while let Some(&column) = singles.get(next) {
        next += 1;
        let open_entry = columns.line(column as usize).iter().find(|entry| row_is_open[entry.0 as usize]);
        let Some(&(row, value)) = open_entry else { continue };
        row_is_open[row as usize] = false;
        column_is_open[column as usize] = false;
        done.pivots.push(Pivot { row, column, value });
        done.lower.push([]);
        for &(other, value) in rows.line(row as usize).iter().filter(|entry| column_is_open[entry.0 as usize]) {
            done.upper.push((other, row, value));
            sizes[other as usize] -= 1;
            if sizes[other as usize] == 1 {
                singles.push(other);
            }
        }
    }

    // A column that is gone had no entry in a row that is left.
    let mut sizes: Vec<usize> = (0..row_count).map(|row| rows.line(row).len()).collect();
    let is_single = |&row: &u32| row_is_open[row as usize] && sizes[row as usize] == 1;
    let mut singles: Vec<u32> = (0..row_count as u32).filter(is_single).collect();
    while let Some(row) = singles.pop() {
        let open_entry = rows.line(row as usize).iter().find(|entry| column_is_open[entry.0 as usize]);
        let Some(&(column, value)) = open_entry else { continue };
        row_is_open[row as usize] = false;
        column_is_open[column as usize] = false;
        done.pivots.push(Pivot { row, column, value });
        let below = columns.line(column as usize).iter().filter(|entry| row_is_open[entry.0 as usize]);
        done.lower.push(below.clone().map(|&(other, entry)| (other, entry / value)));
        for &(other, _) in below {
            sizes[other as usize] -= 1;
            if sizes[other as usize] == 1 {
                singles.push(other);
            }
        }
    }
    (row_is_open, column_is_open)
}

/// Rows or columns in linked lists, by their numbers of entries.
struct Buckets {
    first: Vec<u32>,
    next: Vec<u32>,
    previous: Vec<u32>,
    size_of: Vec<u32>,
}

impl Buckets {
    fn new(lines: usize, largest_size: usize) -> Self {
        let none = vec![NONE; lines];
        Self { first: vec![NONE; largest_size + 1], next: none.clone(), previous: none.clone(), size_of: none }
    }

    /// A line without entries is in no list.
    fn file(&mut self, line: u32, size: usize) {
        let index = line as usize;
        let old_size = std::mem::replace(&mut self.size_of[index], NONE);
        if old_size != NONE {
            let (previous, next) = (self.previous[index], self.next[index]);
            if previous == NONE {
                self.first[old_size as usize] = next;
            } else {
                self.next[previous as usize] = next;
            }
            if next != NONE {
                self.previous[next as usize] = previous;
            }
        }
        if size > 0 {
            let next = std::mem::replace(&mut self.first[size], line);
            self.size_of[index] = size as u32;
            self.previous[index] = NONE;
            self.next[index] = next;
            if next != NONE {
                self.previous[next as usize] = line;
            }
        }
    }

    fn of_size(&self, size: usize) -> impl Iterator<Item = u32> {
        let some = |line: u32| (line != NONE).then_some(line);
        std::iter::successors(some(self.first[size]), move |&line| some(self.next[line as usize]))
    }
}

/// What is left to eliminate: values by column, and the pattern by row.
struct Kernel {
    columns: Vec<Vec<(u32, f64)>>,
    rows: Vec<Vec<u32>>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    open_columns: usize,
    /// By row, for the present pivot: its multiplier, and the last column that was seen to have an entry there.
    multipliers: Vec<(f64, u32)>,
}

impl Kernel {
    fn new(all: &Lines<f64>, row_is_open: &[bool], column_is_open: &[bool]) -> Self {
        const ROOM_FOR_FILL: usize = 4;
        let largest_size = row_is_open.len().max(all.len());
        let mut kernel = Self {
            columns: vec![Vec::new(); all.len()],
            rows: Vec::new(),
            column_buckets: Buckets::new(all.len(), largest_size),
            row_buckets: Buckets::new(row_is_open.len(), largest_size),
            open_columns: 0,
            multipliers: vec![(0.0, NONE); row_is_open.len()],
        };
        let mut room = vec![0; row_is_open.len()];
        for column in (0..all.len()).filter(|&column| column_is_open[column]) {
            let entries = &mut kernel.columns[column];
            entries.reserve(all.line(column).len() + ROOM_FOR_FILL);
            entries.extend(all.line(column).iter().filter(|entry| row_is_open[entry.0 as usize]));
            for &(row, _) in entries.iter() {
                room[row as usize] += 2;
            }
            kernel.column_buckets.file(column as u32, entries.len());
            kernel.open_columns += 1;
        }
        kernel.rows = room.into_iter().map(Vec::with_capacity).collect();
        for (column, entries) in kernel.columns.iter().enumerate() {
            for &(row, _) in entries {
                kernel.rows[row as usize].push(column as u32);
            }
        }
        for (row, pattern) in kernel.rows.iter().enumerate() {
            kernel.row_buckets.file(row as u32, pattern.len());
        }
        kernel
    }

    fn least_pivot_in(&self, column: u32) -> f64 {
        let largest = self.columns[column as usize].iter().map(|entry| entry.1.abs()).fold(0.0, f64::max);
        (PIVOT_THRESHOLD * largest).max(LEAST_FACTOR_PIVOT)
    }

    /// A large enough entry whose row and column are short, so that it causes little fill.
    fn choose_pivot(&self) -> Option<Pivot> {
        let (mut best, mut least_fill, mut searched) = (None, usize::MAX, 0);
        for size in (1..self.row_buckets.first.len()).take_while(|_| self.open_columns > 0) {
            for column in self.column_buckets.of_size(size) {
                let least = self.least_pivot_in(column);
                for &(row, value) in &self.columns[column as usize] {
                    let fill = (size - 1) * (self.rows[row as usize].len() - 1);
                    if fill < least_fill && value.abs() >= least {
                        best = Some(Pivot { row, column, value });
                        least_fill = fill;
                    }
                }
                searched += 1;
                if best.is_some() && (searched >= SEARCHED_LINES || least_fill <= (size - 1) * (size - 1)) {
                    return best;
                }
            }
            for row in self.row_buckets.of_size(size) {
                for &column in &self.rows[row as usize] {
                    let entries = &self.columns[column as usize];
                    let fill = (size - 1) * (entries.len() - 1);
                    if fill < least_fill
                        && let Some(&(_, value)) = entries.iter().find(|entry| entry.0 == row)
                        && value.abs() >= self.least_pivot_in(column)
                    {
                        best = Some(Pivot { row, column, value });
                        least_fill = fill;
                    }
                }
                searched += 1;
                if best.is_some() && (searched >= SEARCHED_LINES || least_fill <= size * (size - 1)) {
                    return best;
                }
            }
        }
        best
    }

    fn eliminate(&mut self, pivot: Pivot, done: &mut Elimination) {
        let mut below = std::mem::take(&mut self.columns[pivot.column as usize]);
        below.retain(|entry| entry.0 != pivot.row);
        for (row, value) in &mut below {
            *value /= pivot.value;
            self.multipliers[*row as usize] = (*value, NONE);
            remove(&mut self.rows[*row as usize], pivot.column);
        }
        self.column_buckets.file(pivot.column, 0);
        self.row_buckets.file(pivot.row, 0);
        self.open_columns -= 1;

        for column in std::mem::take(&mut self.rows[pivot.row as usize]) {
            let entries = &mut self.columns[column as usize];
            let Some(place) = entries.iter().position(|entry| entry.0 == pivot.row) else { continue };
            let (_, value) = entries.swap_remove(place);
            done.upper.push((column, pivot.row, value));
            if !below.is_empty() {
                self.subtract(column, value, &below);
            }
            self.column_buckets.file(column, self.columns[column as usize].len());
        }
        for &(row, _) in &below {
            self.multipliers[row as usize].0 = 0.0;
            self.row_buckets.file(row, self.rows[row as usize].len());
        }
        done.pivots.push(pivot);
        done.lower.push(below);
    }

    /// Takes `times` the multipliers from a column. Whole coefficients often cancel, which keeps the factors sparse.
    fn subtract(&mut self, column: u32, times: f64, below: &[(u32, f64)]) {
        let entries = &mut self.columns[column as usize];
        let mut place = 0;
        while let Some((row, value)) = entries.get_mut(place) {
            let (multiplier, seen_in) = &mut self.multipliers[*row as usize];
            *value -= times * *multiplier;
            *seen_in = column;
            if value.abs() < DROPPED {
                remove(&mut self.rows[*row as usize], column);
                if *multiplier == 0.0 {
                    self.row_buckets.file(*row, self.rows[*row as usize].len());
                }
                entries.swap_remove(place);
            } else {
                place += 1;
            }
        }
        for &(row, multiplier) in below {
            if self.multipliers[row as usize].1 != column {
                entries.push((row, -times * multiplier));
                self.rows[row as usize].push(column);
            }
        }
    }
}

fn remove(pattern: &mut Vec<u32>, column: u32) {
    if let Some(place) = pattern.iter().position(|&other| other == column) {
        pattern.swap_remove(place);
    }
}
