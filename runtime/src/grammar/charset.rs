//! Text in encodings other than UTF-8.

/// The text of UTF-16 `bytes`, unless they are damaged or cut short. `unit` gives the byte order.
pub fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
}
