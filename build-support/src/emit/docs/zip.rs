//! Enough of the zip format for the Swagger UI release.
//!
//! Zip and gzip hold the same deflate stream and checksum, so a file goes from one to the other by copying.

use super::gzip;

const STORED: usize = 0;
const DEFLATED: usize = 8;

/// The file at `path` under the archive's one top folder.
pub(super) fn extract_as_gzip(archive: &[u8], path: &str) -> Option<Vec<u8>> {
    let end = archive.windows(4).rposition(|mark| mark == b"PK\x05\x06")?;
    let mut entry = archive.get(number(archive, end + 16, 4)?..)?;
    while entry.starts_with(b"PK\x01\x02") {
        let name = entry.get(46..46 + number(entry, 28, 2)?)?;
        if name.splitn(2, |byte| *byte == b'/').nth(1) == Some(path.as_bytes()) {
            let local = archive.get(number(entry, 42, 4)?..)?;
            let data = local.get(30 + number(local, 26, 2)? + number(local, 28, 2)?..)?.get(..number(entry, 20, 4)?)?;
            return match number(entry, 10, 2)? {
                STORED => Some(gzip::compress(data)),
                DEFLATED => Some(gzip::wrap(data, number(entry, 16, 4)? as u32, number(entry, 24, 4)? as u32)),
                _ => None,
            };
        }
        entry = entry.get(46 + name.len() + number(entry, 30, 2)? + number(entry, 32, 2)?..)?;
    }
    None
}

/// A little-endian field.
fn number(record: &[u8], at: usize, width: usize) -> Option<usize> {
    Some(record.get(at..at + width)?.iter().rev().fold(0, |number, byte| number << 8 | usize::from(*byte)))
}
