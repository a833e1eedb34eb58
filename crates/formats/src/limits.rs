//! The largest input that the readers accept. Within these limits, reading takes linear time and memory.

/// Bytes in a file, after decompression.
pub const BYTES: usize = 64 << 20;
/// Bytes in a matrix that is not compressed, at eight for each number. Only such a file may be larger than [`BYTES`].
pub const MATRIX_BYTES: usize = 1 << 30;
/// Bytes in the text of that matrix, which is read as a stream.
pub const MATRIX_TEXT_BYTES: u64 = 4 << 30;
/// Lines in a file.
pub const LINES: usize = 2_500_000;
/// Cities in an instance or a tour, and nodes in a point.
pub const NODES: usize = 1_000_000;
/// Values in one row of a table.
pub const COLUMNS: usize = NODES + 2;
/// Levels of nesting in JSON and XML.
pub const NESTING: usize = 64;
/// Bytes in a share link or file, after decompression.
pub const SHARE_BYTES: usize = 16 << 20;
/// The size of a coordinate or a distance. Whole distances up to this are exact in floating point.
pub const MAGNITUDE: f64 = 1e15;
/// Files in an archive, and sheets in a workbook. Unpacked, they count as one file.
pub const ARCHIVED_FILES: usize = 1000;
/// Bytes in a proof or a checkpoint, after decompression.
pub const RESULT_BYTES: usize = 2047 << 20;
