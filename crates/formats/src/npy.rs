//! The arrays that `numpy.save` writes: a header that is a Python dictionary, and then the numbers.

use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::table::{self, Cells, Form, Value};
use crate::{Found, condensed, learning_set, limits, literal};

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

struct Array<'a> {
    /// `f`, `i`, `u` or `b`, and the bytes of each number.
    kind: (u8, usize),
    is_big_endian: bool,
    is_by_columns: bool,
    shape: Vec<usize>,
    data: &'a [u8],
}

fn damaged() -> Error {
    Error::new("the NumPy array is cut off or damaged. Save it again")
}

pub(crate) fn read(bytes: &[u8], context: &mut Context) -> Result<Found> {
    let array = Array::parse(bytes)?;
    let (layers, rows, columns) = match array.shape[..] {
        [length] => (1, length, 1),
        [rows, columns] => (1, rows, columns),
        [layers, rows, columns] => (layers, rows, columns),
        _ => return Err(Error::new(format!("the array has {} dimensions, but a table has 2", array.shape.len()))),
    };
    let count = array.shape.iter().try_fold(1_usize, |count, &side| count.checked_mul(side));
    let count = count.filter(|&count| count <= limits::MATRIX_BYTES / 8).ok_or_else(crate::large::too_many_numbers)?;
    match array.data.len().checked_sub(count * array.kind.1).ok_or_else(damaged)? {
        _ if count == 0 => return Err(Error::new("the array is empty")),
        0 => {}
        _ => context.warn("more follows the first array, and was not read"),
    }
    let layer = learning_set::choose_instance(layers, context)?;
    let value = |row: usize, column: usize| {
        let by_rows = (layer * rows + row) * columns + column;
        array.number(if array.is_by_columns { (column * rows + row) * layers + layer } else { by_rows })
    };
    context.counts_entries = true;
    let list: Vec<f64> = (0..rows).filter(|_| columns == 1).map(|row| value(row, 0)).collect();
    // Condensed distances may be more than a table has rows.
    let found = if rows > limits::NODES && columns == 1 {
        condensed::read(&list, context)?
    } else {
        let mut cells = Cells::with_room(Form::Structured, rows * columns);
        let cell = |number: f64| match number {
            _ if number.is_finite() || (number > 0.0 && context.expects_instance()) => Value(number, ""),
            _ => Value(
                f64::NAN,
                if number.is_nan() {
                    ""
                } else if number > 0.0 {
                    "inf"
                } else {
                    "-inf"
                },
            ),
        };
        for row in 0..rows {
            let is_empty = (0..columns).all(|column| value(row, column).is_nan());
            let own = |column| if is_empty { Value(f64::NAN, "nan") } else { cell(value(row, column)) };
            cells.push_values(row + 1, (0..columns).map(own))?;
        }
        context.header.get_or_insert(false);
        table::read_cells(cells, context)?
    };
    Ok(Found { understood: format!("NumPy array: {}", found.understood), ..found })
}

impl<'a> Array<'a> {
    fn parse(bytes: &'a [u8]) -> Result<Self> {
        const LONGEST_HEADER: usize = 1 << 16;
        let (length, rest) = match *bytes.get(MAGIC.len()..).unwrap_or_default() {
            [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
            [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
            _ => return Err(damaged()),
        };
        let (header, data) =
            rest.split_at_checked(length as usize).filter(|own| own.0.len() <= LONGEST_HEADER).ok_or_else(damaged)?;
        let header = String::from_utf8_lossy(header);
        let header = literal::parse(&header).map_err(|_| damaged())?;
        let field = |name: &str| header.get(name).ok_or_else(damaged);
        let shape = field("shape")?.items().iter().map(|side| side.atom()?.trim_end_matches('L').parse().ok());
        let name = field("descr")?.atom().unwrap_or("a structure".into());
        let (order, kind) = match *name.as_bytes() {
            [order, kind @ b'f', size @ (b'4' | b'8')]
            | [order, kind @ (b'i' | b'u' | b'b'), size @ (b'1' | b'2' | b'4' | b'8')] => {
                (order, (kind, usize::from(size - b'0')))
            }
            _ => {
                let cause =
                    format!("the array's type is \"{}\", not plain numbers. Save array.astype(float)", excerpt(&name));
                return Err(Error::new(cause));
            }
        };
        let is_by_columns = field("fortran_order")?.atom().is_some_and(|answer| answer == "True");
        let shape = shape.collect::<Option<_>>().ok_or_else(damaged)?;
        Ok(Self { kind, is_big_endian: order == b'>', is_by_columns, shape, data })
    }

    fn number(&self, index: usize) -> f64 {
        let (kind, size) = self.kind;
        let own = self.data[index * size..][..size].iter();
        let add = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.is_big_endian { own.fold(0, add) } else { own.rev().fold(0, add) };
        let spare = 64 - 8 * size;
        match (kind, size) {
            (b'f', 4) => f32::from_bits(bits as u32).into(),
            (b'f', _) => f64::from_bits(bits),
            (b'i', _) => ((bits << spare) as i64 >> spare) as f64,
            _ => bits as f64,
        }
    }
}
