//! Reading a result of any kind. Its `format` field says which.

use crate::file::File;
use anyhow::{Result, anyhow};
use domino_formats::{BoundFile, Content, CutsFile, FileKind, limits};
use domino_proof::{PROOF_FORMAT, Proof, SOLUTION_FORMAT, Solution, WIDER_BOUND_FORMAT, WIDER_PROOF_FORMAT};
use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use std::borrow::Cow;

pub enum ResultFile {
    Cuts(CutsFile),
    Certificate(Box<BoundFile>),
    ProvedBound(Box<BoundFile<Proof>>),
    Proof(Box<Proof>),
    Solution(Solution),
}

impl ResultFile {
    pub fn read(file: &File) -> Result<Self> {
        if let Some(result) = Self::of_solver(&file.name, &file.bytes)? {
            return Ok(result);
        }
        match file.document(Some(FileKind::Cuts))?.content {
            Content::Cuts(cuts) => Ok(Self::Cuts(cuts)),
            Content::Bound(bound) => Ok(Self::Certificate(Box::new(bound))),
            other => Err(file.wrong_kind(&other, FileKind::Cuts)),
        }
    }

    /// A proof, a solution or a bound with a proof, which are strict JSON and may be huge. `None` for any other file.
    pub fn of_solver(name: &str, bytes: &[u8]) -> Result<Option<Self>> {
        anyhow::ensure!(bytes.len() <= limits::RESULT_BYTES, "{name} is larger than the limit of 2 GiB");
        let packed_bytes = bytes.starts_with(&[0x1f, 0x8b]).then_some(bytes.len());
        let bytes = match packed_bytes {
            Some(_) => domino_formats::unpack_result(bytes).map_err(|error| anyhow!("{name}: {}", error.cause))?.into(),
            None => Cow::Borrowed(bytes),
        };
        let text: Cow<str> = match std::str::from_utf8(&bytes) {
            Ok(text) if !text.contains('\0') => text.trim_start_matches('\u{feff}').into(),
            // It is in another encoding, or else the readers of other files say what is wrong.
            _ => domino_formats::decode(&bytes).unwrap_or_default().into(),
        };
        let file = match format_of(&text).as_deref() {
            Some(PROOF_FORMAT | WIDER_PROOF_FORMAT) => {
                serde_json::from_str(&text).map(|proof| Self::Proof(Box::new(Proof { packed_bytes, ..proof })))
            }
            Some(SOLUTION_FORMAT) => serde_json::from_str(&text).map(with_printable_names).map(Self::Solution),
            Some(WIDER_BOUND_FORMAT) => {
                let mut file: BoundFile<Proof> =
                    domino_formats::bound_file(&text).map_err(|error| anyhow!("{name}: {}", error.cause))?;
                file.certificate.packed_bytes = packed_bytes;
                Ok(Self::ProvedBound(Box::new(file)))
            }
            _ => return Ok(None),
        };
        file.map(Some).map_err(|error| {
            let state = if error.is_eof() { "cut off" } else { "damaged" };
            let cause: String = error.to_string().chars().filter(|c| !c.is_control()).take(300).collect();
            anyhow!("{name} is {state}: {cause}")
        })
    }
}

/// A verdict names the fields that it has not checked.
fn with_printable_names(mut solution: Solution) -> Solution {
    let fields = std::mem::take(&mut solution.other_fields);
    solution.other_fields = fields.into_iter().map(|(name, value)| (domino_formats::title(&name), value)).collect();
    solution
}

/// The `format` of a JSON object. It reads no further, so that a file which is cut off is still known for what it is.
fn format_of(text: &str) -> Option<String> {
    struct FormatFinder<'a>(&'a mut Option<String>);

    impl<'de> Visitor<'de> for FormatFinder<'_> {
        type Value = ();

        fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
            formatter.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
            while fields.next_key::<String>()?.ok_or_else(|| A::Error::missing_field("format"))? != "format" {
                fields.next_value::<IgnoredAny>()?;
            }
            *self.0 = Some(fields.next_value()?);
            Ok(())
        }
    }

    let mut format = None;
    // Leaving the object early counts as an error, so only what was found matters.
    let _ = serde_json::Deserializer::from_str(text).deserialize_map(FormatFinder(&mut format));
    format
}
