//! Host names (RFC 1123) and mailboxes (RFC 5321).

use std::net::{Ipv4Addr, Ipv6Addr};

use crate::grammar::byte_set::ByteSet;

static LETTER_OR_DIGIT: ByteSet = ByteSet::alphanumeric_and(b"");
static ATOM: ByteSet = ByteSet::alphanumeric_and(b"!#$%&'*+-/=?^_`{|}~");

const LONGEST_LABEL: usize = 63;
const LONGEST_HOSTNAME: usize = 253;
const LONGEST_LOCAL_PART: usize = 64;
const LONGEST_MAILBOX: usize = 254;

pub(super) fn is_hostname(text: &[u8]) -> bool {
    if text.len() > LONGEST_HOSTNAME {
        return false;
    }
    let mut start = 0;
    let ends_label = |start: usize, end: usize| end > start && end - start <= LONGEST_LABEL && text[end - 1] != b'-';
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            _ if LETTER_OR_DIGIT.has(byte) => {}
            b'-' if at > start => {}
            b'.' if ends_label(start, at) => start = at + 1,
            _ => return false,
        }
    }
    ends_label(start, text.len())
}

pub(super) fn is_email(text: &str) -> bool {
    let bytes = text.as_bytes();
    if bytes.len() > LONGEST_MAILBOX {
        return false;
    }
    let local = if bytes.first() == Some(&b'"') { quoted_length(bytes) } else { atoms_length(bytes) };
    let Some(local @ ..=LONGEST_LOCAL_PART) = local else { return false };
    match &bytes[local..] {
        [b'@', b'[', .., b']'] => is_address(&text[local + 2..text.len() - 1]),
        [b'@', domain @ ..] => is_hostname(domain),
        _ => false,
    }
}

/// The length of the atoms, joined by single dots, that `text` starts with.
fn atoms_length(text: &[u8]) -> Option<usize> {
    let mut start = 0;
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            _ if ATOM.has(byte) => {}
            _ if at == start => return None,
            b'.' => start = at + 1,
            _ => return Some(at),
        }
    }
    None
}

/// The length of the quoted string that `text` starts with.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.get(at..)? {
            [b'"', ..] => return Some(at + 1),
            [b'\\', b' '..=b'~', ..] => at += 2,
            [b' '..=b'[' | b']'..=b'~', ..] => at += 1,
            _ => return None,
        }
    }
}

fn is_address(literal: &str) -> bool {
    match literal.split_once(':') {
        Some((tag, address)) => tag.eq_ignore_ascii_case("IPv6") && address.parse::<Ipv6Addr>().is_ok(),
        None => literal.parse::<Ipv4Addr>().is_ok(),
    }
}
