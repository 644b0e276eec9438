//! URIs and references to them, as RFC 3986 has them.

use std::net::Ipv6Addr;

use crate::grammar::byte_set::ByteSet;

static SCHEME: ByteSet = ByteSet::alphanumeric_and(b"+-.");
static HOST: ByteSet = ByteSet::alphanumeric_and(b"-._~!$&'()*+,;=");
static USER: ByteSet = ByteSet::alphanumeric_and(b"-._~!$&'()*+,;=:");
/// The first `?` ends a path and starts a query, so one set serves for both, and for a fragment.
static TAIL: ByteSet = ByteSet::alphanumeric_and(b"-._~!$&'()*+,;=:@/?");

pub(super) fn is_uri(text: &str) -> bool {
    text.split_once(':').is_some_and(|(scheme, rest)| {
        scheme.starts_with(|first: char| first.is_ascii_alphabetic())
            && scheme.bytes().all(|byte| SCHEME.has(byte))
            && follows_scheme(rest)
    })
}

pub(super) fn is_reference(text: &str) -> bool {
    match text.bytes().find(|byte| b":/?#".contains(byte)) {
        Some(b':') => is_uri(text),
        _ => follows_scheme(text),
    }
}

fn follows_scheme(mut text: &str) -> bool {
    if let Some(rest) = text.strip_prefix("//") {
        let (authority, tail) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
        if !is_authority(authority) {
            return false;
        }
        text = tail;
    }
    let (tail, fragment) = text.split_once('#').unwrap_or((text, ""));
    is_encoded(tail, &TAIL) && is_encoded(fragment, &TAIL)
}

fn is_authority(text: &str) -> bool {
    let (user, rest) = text.split_once('@').unwrap_or(("", text));
    let host = rest.trim_end_matches(|last: char| last.is_ascii_digit()).strip_suffix(':').unwrap_or(rest);
    is_encoded(user, &USER)
        && match host.strip_prefix('[').and_then(|host| host.strip_suffix(']')) {
            Some(literal) => literal.parse::<Ipv6Addr>().is_ok() || is_future_address(literal),
            None => is_encoded(host, &HOST),
        }
}

fn is_future_address(literal: &str) -> bool {
    literal.strip_prefix(['v', 'V']).and_then(|rest| rest.split_once('.')).is_some_and(|(version, address)| {
        !version.is_empty()
            && !address.is_empty()
            && version.bytes().all(|byte| byte.is_ascii_hexdigit())
            && address.bytes().all(|byte| USER.has(byte))
    })
}

/// Whether `text` holds only `allowed` bytes and percent escapes.
fn is_encoded(text: &str, allowed: &ByteSet) -> bool {
    let mut rest = text.as_bytes();
    loop {
        rest = match rest {
            [] => return true,
            [byte, rest @ ..] if allowed.has(*byte) => rest,
            [b'%', high, low, rest @ ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => rest,
            _ => return false,
        };
    }
}
