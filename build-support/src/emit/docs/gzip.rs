//! The gzip format (RFC 1952). The runtime takes a file's ETag from the checksum and length at its end.

/// Deflate, with no name, time or system, so that the bytes are the same everywhere.
const HEADER: [u8; 10] = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];

/// Build scripts are not optimised, and the higher levels take several times as long.
const FASTEST: u8 = 1;

pub(super) fn compress(plain: &[u8]) -> Vec<u8> {
    wrap(&miniz_oxide::deflate::compress_to_vec(plain, FASTEST), crc32(plain), plain.len() as u32)
}

/// `crc` and `length` are those of the plain bytes.
pub(super) fn wrap(deflated: &[u8], crc: u32, length: u32) -> Vec<u8> {
    [&HEADER, deflated, &crc.to_le_bytes(), &length.to_le_bytes()].concat()
}

/// The CRC-32 of RFC 1952, section 8, a byte at a time. miniz_oxide has none.
fn crc32(mut bytes: &[u8]) -> u32 {
    let lookup: [u32; 256] =
        std::array::from_fn(|byte| (0..8).fold(byte as u32, |crc, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320)));
    let mut crc = u32::MAX;
    // Without optimisation, a slice pattern is much faster than an iterator.
    while let [byte, rest @ ..] = bytes {
        crc = lookup[(crc as u8 ^ *byte) as usize] ^ (crc >> 8);
        bytes = rest;
    }
    !crc
}

#[test]
fn the_checksum_has_its_standard_check_value() {
    assert_eq!(crc32(b"123456789"), 0xCBF4_3926);
}
