//! Enough of the zip format for the Swagger UI release.
//!
//! Zip and gzip hold the same deflate stream and checksum, so a file goes from one to the other by copying. A zip
//! crate would inflate 1.5 MB for us to deflate again, in an unoptimised build script.
//!
//! An archive ends with a record that points at its directory. The directory has an entry for each file, which points
//! at the file's local header, and the data follows that header.

use std::ops::Range;

use super::gzip;

/// The bytes of a little-endian number within its record.
type Field = Range<usize>;

const END_MARK: &[u8] = b"PK\x05\x06";
const END_DIRECTORY_START: Field = 16..20;

const ENTRY_MARK: &[u8] = b"PK\x01\x02";
const ENTRY_METHOD: Field = 10..12;
const ENTRY_CRC: Field = 16..20;
const ENTRY_STORED_LENGTH: Field = 20..24;
const ENTRY_PLAIN_LENGTH: Field = 24..28;
const ENTRY_NAME_LENGTH: Field = 28..30;
const ENTRY_EXTRA_LENGTH: Field = 30..32;
const ENTRY_COMMENT_LENGTH: Field = 32..34;
/// The last field. The name, the extra data and the comment follow it.
const ENTRY_HEADER_START: Field = 42..46;

const HEADER_NAME_LENGTH: Field = 26..28;
/// The last field. The name and the extra data follow it.
const HEADER_EXTRA_LENGTH: Field = 28..30;

const METHOD_STORED: usize = 0;
const METHOD_DEFLATED: usize = 8;

/// The file at `path` under the archive's one top folder.
pub(super) fn extract_as_gzip(archive: &[u8], path: &str) -> Option<Vec<u8>> {
    let entry = find_entry(archive, path)?;
    let header = archive.get(number(entry, ENTRY_HEADER_START)?..)?;
    let start = HEADER_EXTRA_LENGTH.end + number(header, HEADER_NAME_LENGTH)? + number(header, HEADER_EXTRA_LENGTH)?;
    let data = header.get(start..start + number(entry, ENTRY_STORED_LENGTH)?)?;
    let (crc, length) = (number(entry, ENTRY_CRC)? as u32, number(entry, ENTRY_PLAIN_LENGTH)? as u32);
    match number(entry, ENTRY_METHOD)? {
        METHOD_STORED => Some(gzip::compress(data)),
        METHOD_DEFLATED => Some(gzip::wrap(data, crc, length)),
        _ => None,
    }
}

fn find_entry<'a>(archive: &'a [u8], path: &str) -> Option<&'a [u8]> {
    let end = &archive[archive.windows(END_MARK.len()).rposition(|mark| mark == END_MARK)?..];
    let mut entry = archive.get(number(end, END_DIRECTORY_START)?..)?;
    while entry.starts_with(ENTRY_MARK) {
        let (name, rest) = entry.get(ENTRY_HEADER_START.end..)?.split_at_checked(number(entry, ENTRY_NAME_LENGTH)?)?;
        if name.splitn(2, |byte| *byte == b'/').nth(1) == Some(path.as_bytes()) {
            return Some(entry);
        }
        entry = rest.get(number(entry, ENTRY_EXTRA_LENGTH)? + number(entry, ENTRY_COMMENT_LENGTH)?..)?;
    }
    None
}

fn number(record: &[u8], field: Field) -> Option<usize> {
    Some(record.get(field)?.iter().rev().fold(0, |number, byte| number << 8 | usize::from(*byte)))
}
