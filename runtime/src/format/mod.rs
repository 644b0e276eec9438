//! The string formats that are checked.

mod calendar;
mod encoded;
mod host;
#[cfg(test)]
mod tests;
mod typed;
mod uri;

use std::net::{Ipv4Addr, Ipv6Addr};

pub(crate) use typed::Formatted;

/// A known string format.
#[doc(hidden)]
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Format {
    Byte,
    Date,
    DateTime,
    Duration,
    Email,
    Hostname,
    Ipv4,
    Ipv6,
    Time,
    Uri,
    UriReference,
    Uuid,
}

impl Format {
    const ALL: [Self; 12] = [
        Self::Byte,
        Self::Date,
        Self::DateTime,
        Self::Duration,
        Self::Email,
        Self::Hostname,
        Self::Ipv4,
        Self::Ipv6,
        Self::Time,
        Self::Uri,
        Self::UriReference,
        Self::Uuid,
    ];

    /// The value of `format` that means this one.
    pub fn name(self) -> &'static str {
        match self {
            Self::Byte => "byte",
            Self::Date => "date",
            Self::DateTime => "date-time",
            Self::Duration => "duration",
            Self::Email => "email",
            Self::Hostname => "hostname",
            Self::Ipv4 => "ipv4",
            Self::Ipv6 => "ipv6",
            Self::Time => "time",
            Self::Uri => "uri",
            Self::UriReference => "uri-reference",
            Self::Uuid => "uuid",
        }
    }

    /// The format that a value of `format` means, if it is known.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.name() == name)
    }

    /// Whether the whole of `text` is in this format.
    #[inline]
    pub fn accepts(self, text: &str) -> bool {
        match self {
            Self::Byte => encoded::is_base64(text.as_bytes()),
            Self::Date => calendar::date(text.as_bytes()).is_some(),
            Self::DateTime => calendar::date_time(text.as_bytes()).is_some(),
            Self::Duration => calendar::is_duration(text.as_bytes()),
            Self::Email => host::is_email(text),
            Self::Hostname => host::is_hostname(text.as_bytes()),
            Self::Ipv4 => Ipv4Addr::parse(text).is_some(),
            Self::Ipv6 => Ipv6Addr::parse(text).is_some(),
            Self::Time => calendar::time(text.as_bytes()).is_some(),
            Self::Uri => uri::is_uri(text),
            Self::UriReference => uri::is_reference(text),
            Self::Uuid => uuid::Uuid::parse(text).is_some(),
        }
    }
}

/// A set of bytes, with one load for each test.
struct Bytes([bool; 256]);

impl Bytes {
    /// ASCII letters and digits, and `others`.
    const fn alphanumeric_and(mut others: &[u8]) -> Self {
        let mut members = [false; 256];
        let mut byte = 0u8;
        while byte < 128 {
            members[byte as usize] = byte.is_ascii_alphanumeric();
            byte += 1;
        }
        while let [first, rest @ ..] = others {
            members[*first as usize] = true;
            others = rest;
        }
        Self(members)
    }

    #[inline]
    fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}
