//! Files to text, in the encodings that editors save.

use std::io::Read;
use std::path::Path;

use specbake::__private::grammar::utf16;

const LARGEST: u64 = 64 << 20;

/// Why a file gave no text.
pub(super) struct Unreadable {
    pub message: String,
    pub help: &'static str,
    /// As much as could be decoded, and the offset of the fault in it.
    pub partial: Option<(String, usize)>,
}

fn unreadable(message: impl Into<String>, help: &'static str) -> Unreadable {
    Unreadable { message: message.into(), help, partial: None }
}

/// The text of a file, with no byte-order mark and with `\n` for each line break.
pub(super) fn read(path: &Path) -> Result<String, Unreadable> {
    let failed = |error: std::io::Error| unreadable(format!("cannot read the file: {error}"), "check the path");
    // Opening a named pipe would wait for ever, so this comes first.
    let metadata = path.metadata().map_err(failed)?;
    if !metadata.is_file() {
        return Err(unreadable("this is not a regular file", "name a YAML or JSON file"));
    }
    if metadata.len() > LARGEST {
        return Err(unreadable("the file is larger than 64 MiB", "split it into files that are joined by `$ref`"));
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path).and_then(|file| file.take(LARGEST).read_to_end(&mut bytes)).map_err(failed)?;
    let mut text = decode(bytes)?;
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    // DOS tools end a file with Ctrl-Z, and some writers pad it with zeros.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

/// Tells the encoding as YAML does: by a byte-order mark, or by the zeros of a first ASCII character.
fn decode(bytes: Vec<u8>) -> Result<String, Unreadable> {
    const SAVE: &str = "save it as UTF-8";
    let wide = match bytes[..] {
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(&bytes, u16::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => {
            return Err(unreadable("the file is a compressed archive, not text", "unpack it"));
        }
        _ => {
            return String::from_utf8(bytes).map_err(|error| {
                let (bytes, offset) = (error.as_bytes(), error.utf8_error().valid_up_to());
                let byte = bytes[offset];
                Unreadable {
                    message: format!("the file's encoding is not UTF-8 or UTF-16: it has the byte 0x{byte:02X} here"),
                    help: "it may be in a legacy code page such as Windows-1252; save it as UTF-8",
                    partial: Some((String::from_utf8_lossy(bytes).into_owned(), offset)),
                }
            });
        }
    };
    wide.ok_or_else(|| unreadable("the file starts as UTF-16 or UTF-32, but is damaged or cut short", SAVE))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}
