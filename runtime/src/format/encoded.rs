//! Base64, as RFC 4648 section 4 has it.

use crate::grammar::byte_set::ByteSet;

static ALPHABET: ByteSet = ByteSet::alphanumeric_and(b"+/");

/// Padded, and with no stray bits in the last symbol: just what the decoder takes.
pub(super) fn is_base64(text: &[u8]) -> bool {
    let symbols = match text {
        [symbols @ .., last, b'=', b'='] if b"AQgw".contains(last) => symbols,
        [symbols @ .., last, b'='] if b"AEIMQUYcgkosw048".contains(last) => symbols,
        symbols => symbols,
    };
    text.len().is_multiple_of(4) && symbols.iter().all(|&byte| ALPHABET.has(byte))
}
