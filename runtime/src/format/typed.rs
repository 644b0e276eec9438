//! The formats that have a Rust type.

use std::fmt::Display;
use std::io::Write;
use std::net::{Ipv4Addr, Ipv6Addr};

use chrono::{DateTime, FixedOffset, NaiveDate};
use uuid::Uuid;

use super::{Format, calendar};

/// A type whose values are strings of one format on the wire.
pub(crate) trait Formatted: Sized {
    const FORMAT: Format;

    /// `Some` exactly when the format accepts `text`.
    fn parse(text: &str) -> Option<Self>;

    /// Lends the value's text to `out`. `None` if the format has no text for the value.
    fn write<R>(&self, out: impl FnOnce(&str) -> R) -> Option<R>;
}

impl Formatted for NaiveDate {
    const FORMAT: Format = Format::Date;

    #[inline]
    fn parse(text: &str) -> Option<Self> {
        calendar::date(text.as_bytes())
    }

    fn write<R>(&self, out: impl FnOnce(&str) -> R) -> Option<R> {
        str::from_utf8(&calendar::format_date(*self)?).ok().map(out)
    }
}

impl Formatted for DateTime<FixedOffset> {
    const FORMAT: Format = Format::DateTime;

    #[inline]
    fn parse(text: &str) -> Option<Self> {
        calendar::date_time(text.as_bytes())
    }

    fn write<R>(&self, out: impl FnOnce(&str) -> R) -> Option<R> {
        str::from_utf8(calendar::format_date_time(self, &mut [0; calendar::LONGEST])?).ok().map(out)
    }
}

impl Formatted for Uuid {
    const FORMAT: Format = Format::Uuid;

    #[inline]
    fn parse(text: &str) -> Option<Self> {
        // The crate also parses notations without hyphens or with braces. They all have other lengths.
        if text.len() == uuid::fmt::Hyphenated::LENGTH { Uuid::try_parse(text).ok() } else { None }
    }

    fn write<R>(&self, out: impl FnOnce(&str) -> R) -> Option<R> {
        Some(out(self.as_hyphenated().encode_lower(&mut [0; uuid::fmt::Hyphenated::LENGTH])))
    }
}

impl Formatted for Ipv4Addr {
    const FORMAT: Format = Format::Ipv4;

    fn parse(text: &str) -> Option<Self> {
        text.parse().ok()
    }

    fn write<R>(&self, out: impl FnOnce(&str) -> R) -> Option<R> {
        format_address(self, &mut [0; LONGEST_ADDRESS]).map(out)
    }
}

impl Formatted for Ipv6Addr {
    const FORMAT: Format = Format::Ipv6;

    fn parse(text: &str) -> Option<Self> {
        text.parse().ok()
    }

    fn write<R>(&self, out: impl FnOnce(&str) -> R) -> Option<R> {
        format_address(self, &mut [0; LONGEST_ADDRESS]).map(out)
    }
}

const LONGEST_ADDRESS: usize = "ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255".len();

fn format_address<'a>(address: &dyn Display, buffer: &'a mut [u8; LONGEST_ADDRESS]) -> Option<&'a str> {
    let mut free = &mut buffer[..];
    write!(free, "{address}").ok()?;
    let used = LONGEST_ADDRESS - free.len();
    str::from_utf8(&buffer[..used]).ok()
}
