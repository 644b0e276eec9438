//! Dates, times and durations, as RFC 3339 has them.

use chrono::{DateTime, Datelike, FixedOffset, NaiveDate, NaiveTime, Timelike};

const SECOND: u32 = 1_000_000_000;
const MINUTES_IN_DAY: i32 = 24 * 60;

/// The length of the longest `date-time` that is written.
pub(super) const LONGEST: usize = "0000-00-00T00:00:00.000000000+00:00".len();

#[inline]
fn two_digits(tens: u8, ones: u8) -> Option<u32> {
    let (tens, ones) = (tens.wrapping_sub(b'0'), ones.wrapping_sub(b'0'));
    (tens < 10 && ones < 10).then(|| u32::from(tens) * 10 + u32::from(ones))
}

#[inline]
pub(super) fn date(text: &[u8]) -> Option<NaiveDate> {
    let &[c1, c2, y1, y2, b'-', m1, m2, b'-', d1, d2] = text else { return None };
    let year = two_digits(c1, c2)? * 100 + two_digits(y1, y2)?;
    NaiveDate::from_ymd_opt(year.cast_signed(), two_digits(m1, m2)?, two_digits(d1, d2)?)
}

/// Digits finer than a nanosecond are dropped.
#[inline]
pub(super) fn time(text: &[u8]) -> Option<(NaiveTime, FixedOffset)> {
    let &[h1, h2, b':', m1, m2, b':', s1, s2, ref rest @ ..] = text else { return None };
    let (hour, minute, second) = (two_digits(h1, h2)?, two_digits(m1, m2)?, two_digits(s1, s2)?);
    let (fraction, east) = match *rest {
        [ref fraction @ .., b'Z' | b'z'] => (fraction, 0),
        [ref fraction @ .., sign @ (b'+' | b'-'), h1, h2, b':', m1 @ b'0'..=b'5', m2] => {
            let minutes = (two_digits(h1, h2)? * 60 + two_digits(m1, m2)?).cast_signed();
            (fraction, if sign == b'+' { minutes } else { -minutes })
        }
        _ => return None,
    };
    let nanos = match fraction {
        [] => 0,
        [b'.', digits @ ..] if !digits.is_empty() => nanoseconds(digits)?,
        _ => return None,
    };
    let time = if second == 60 && ends_utc_day(hour, minute, east) {
        NaiveTime::from_hms_nano_opt(hour, minute, 59, SECOND + nanos)
    } else {
        NaiveTime::from_hms_nano_opt(hour, minute, second, nanos)
    };
    Some((time?, FixedOffset::east_opt(east * 60)?))
}

fn nanoseconds(digits: &[u8]) -> Option<u32> {
    let (mut nanos, mut unit) = (0, SECOND);
    for digit in digits {
        unit /= 10;
        nanos += char::from(*digit).to_digit(10)? * unit;
    }
    Some(nanos)
}

/// Whether a local time, `east` minutes ahead of UTC, is 23:59 in UTC. Only that minute can have a leap second.
fn ends_utc_day(hour: u32, minute: u32, east: i32) -> bool {
    ((hour * 60 + minute).cast_signed() - east).rem_euclid(MINUTES_IN_DAY) == MINUTES_IN_DAY - 1
}

pub(super) fn date_time(text: &[u8]) -> Option<DateTime<FixedOffset>> {
    let (day, [b'T' | b't', rest @ ..]) = text.split_at_checked(10)? else { return None };
    let (time, offset) = time(rest)?;
    let local = date(day)?.and_time(time);
    let utc = if offset.local_minus_utc() == 0 { local } else { local.checked_sub_offset(offset)? };
    Some(DateTime::from_naive_utc_and_offset(utc, offset))
}

/// Fills `place` with the last digits of `number`.
#[inline]
fn put(place: &mut [u8], mut number: u32) {
    for digit in place.iter_mut().rev() {
        *digit = b'0' + (number % 10) as u8;
        number /= 10;
    }
}

pub(super) fn format_date(date: NaiveDate) -> Option<[u8; 10]> {
    let mut text = *b"0000-00-00";
    put(&mut text[..4], u32::try_from(date.year()).ok().filter(|year| *year < 10_000)?);
    put(&mut text[5..7], date.month());
    put(&mut text[8..], date.day());
    Some(text)
}

pub(super) fn format_date_time<'a>(value: &DateTime<FixedOffset>, text: &'a mut [u8; LONGEST]) -> Option<&'a [u8]> {
    let offset = value.offset().local_minus_utc();
    let local = if offset == 0 { value.naive_utc() } else { value.naive_utc().checked_add_offset(*value.offset())? };
    let (east, leap, nanos) = (offset / 60, local.nanosecond() / SECOND, local.nanosecond() % SECOND);
    if offset % 60 != 0 || (leap == 1 && !(local.second() == 59 && ends_utc_day(local.hour(), local.minute(), east))) {
        return None;
    }
    text[..10].copy_from_slice(&format_date(local.date())?);
    text[10..20].copy_from_slice(b"T00:00:00.");
    put(&mut text[11..13], local.hour());
    put(&mut text[14..16], local.minute());
    put(&mut text[17..19], local.second() + leap);
    let mut end = 19;
    if nanos != 0 {
        put(&mut text[20..29], nanos);
        // Three, six or nine digits, as chrono writes them.
        end = match (nanos % 1_000_000, nanos % 1_000) {
            (0, _) => 23,
            (_, 0) => 26,
            _ => 29,
        };
    }
    if east == 0 {
        text[end] = b'Z';
        return Some(&text[..=end]);
    }
    let zone = &mut text[end..end + 6];
    zone.copy_from_slice(if east < 0 { b"-00:00" } else { b"+00:00" });
    put(&mut zone[1..3], east.unsigned_abs() / 60);
    put(&mut zone[4..], east.unsigned_abs() % 60);
    Some(&text[..end + 6])
}

/// The grammar of appendix A: integers, no unit skipped between two others, and weeks alone.
pub(super) fn is_duration(text: &[u8]) -> bool {
    let [b'P', rest @ ..] = text else { return false };
    match rest.iter().position(|&byte| byte == b'T') {
        Some(at) => (at == 0 || has_units(&rest[..at], b"YMD")) && has_units(&rest[at + 1..], b"HMS"),
        None => has_units(rest, b"YMD") || has_units(rest, b"W"),
    }
}

/// Whether `text` is one or more numbers, whose units are neighbours in `units`.
fn has_units(text: &[u8], units: &[u8]) -> bool {
    let mut expected = None;
    for part in text.split_inclusive(|byte| !byte.is_ascii_digit()) {
        let [_, .., unit] = part else { return false };
        match units.iter().position(|known| known == unit) {
            Some(at) if expected.is_none_or(|expected| expected == at) => expected = Some(at + 1),
            _ => return false,
        }
    }
    expected.is_some()
}
