//! The gzip wrapper (RFC 1952) around flate2's deflate.
//!
//! flate2 has its own, but its checksum's tables would add 16 KB to the page's first download.

use crc::{CRC_32_ISO_HDLC, Crc};
use flate2::bufread::DeflateDecoder;
use std::io::Read;

static CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

const HAS_HEADER_CHECKSUM: u8 = 2;
const HAS_EXTRA_FIELD: u8 = 4;
const HAS_NAME: u8 = 8;
const HAS_COMMENT: u8 = 16;
const RESERVED: u8 = 0xe0;

/// All members, one after the other. It stops once it has more than `limit` bytes. `None` if they are damaged.
pub(crate) fn unpack(mut rest: &[u8], limit: usize) -> Option<Vec<u8>> {
    let (mut bytes, mut decoder) = (Vec::new(), DeflateDecoder::new(&[][..]));
    while !rest.is_empty() {
        let start = bytes.len();
        decoder.reset(after_header(rest)?);
        decoder.by_ref().take((limit + 1 - start) as u64).read_to_end(&mut bytes).ok()?;
        if bytes.len() > limit {
            break;
        }
        let member = &bytes[start..];
        rest = decoder.get_ref().strip_prefix(&CHECKSUM.checksum(member).to_le_bytes())?;
        rest = rest.strip_prefix(&(member.len() as u32).to_le_bytes())?;
    }
    Some(bytes)
}

fn after_header(member: &[u8]) -> Option<&[u8]> {
    let (&[0x1f, 0x8b, 8, flags, ..], mut rest) = member.split_first_chunk::<10>()? else { return None };
    if flags & HAS_EXTRA_FIELD != 0 {
        let (&length, field) = rest.split_first_chunk()?;
        rest = field.get(usize::from(u16::from_le_bytes(length))..)?;
    }
    for text in [HAS_NAME, HAS_COMMENT] {
        if flags & text != 0 {
            rest = &rest[rest.iter().position(|&byte| byte == 0)? + 1..];
        }
    }
    if flags & HAS_HEADER_CHECKSUM != 0 {
        let header = &member[..member.len() - rest.len()];
        rest = rest.strip_prefix(&(CHECKSUM.checksum(header) as u16).to_le_bytes())?;
    }
    (flags & RESERVED == 0).then_some(rest)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    #[test]
    fn it_agrees_with_flate2_on_whole_cut_and_changed_files() {
        let mut file = Vec::new();
        for builder in [flate2::GzBuilder::new().filename("a").comment("b").extra([1, 0, 2]), flate2::GzBuilder::new()]
        {
            let mut encoder = builder.write(&mut file, flate2::Compression::default());
            encoder.write_all(b"1 2 0.5\n1 3 0.5\n").unwrap();
        }
        let cut = (1..=file.len()).map(|length| file[..length].to_vec());
        let changed = (0..8 * file.len()).map(|bit| {
            let mut own = file.clone();
            own[bit / 8] ^= 1 << (bit % 8);
            own
        });
        for own in cut.chain(changed) {
            let mut wanted = Vec::new();
            let is_whole = flate2::read::MultiGzDecoder::new(&own[..]).read_to_end(&mut wanted).is_ok();
            assert_eq!(unpack(&own, 1000), is_whole.then_some(wanted), "{own:?}");
        }
        assert_eq!([32, 20].map(|limit| unpack(&file, limit).unwrap().len()), [32, 21]);
    }
}
