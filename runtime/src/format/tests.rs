use std::fmt::Debug;
use std::net::{Ipv4Addr, Ipv6Addr};

use base64::Engine;
use chrono::{DateTime, FixedOffset, NaiveDate, Timelike};
use uuid::Uuid;

use super::{Format, Formatted};

/// Each format, with texts that it accepts and texts that it refuses.
const SAMPLES: [(Format, &[&str], &[&str]); 12] = [
    (Format::Byte, &["", "aGk=", "aA==", "+/+/aGV5"], &["aGk", "aGl=", "aB==", "a===", "aGk=aGk=", "-_-_", "aGk=\n"]),
    (
        Format::Date,
        &["2024-02-29", "0000-01-01", "9999-12-31"],
        &["1900-02-29", "2024-2-09", "2024-04-31", "+024-01-01"],
    ),
    (
        Format::DateTime,
        &["2031-07-04T09:15:00Z", "2031-07-04t09:15:00.1234567891z", "2017-01-01T05:29:60.5+05:30"],
        &["2031-07-04 09:15:00Z", "2031-07-04T09:15:00", "2031-07-04T09:15:00.Z", "2016-12-31T23:59:60+02:00"],
    ),
    (Format::Duration, &["P3Y1M", "PT90M", "P6W", "P1M3DT4H"], &["P", "P3DT", "P3Y4D", "PT1.5H", "P1W2D", "PD", "P12"]),
    (
        Format::Email,
        &["ada+x@mail.example", "a.b@c", r#""a \" b"@c.example"#, "a@[10.0.0.1]", "a@[ipv6:fe80::1]"],
        &["ada", "a..b@c", "a.@c", "a@c.", "a@-c", "a@b@c", "é@c", "a@[]", "a@[::1]", "\"a\\\"@c", "a@c\n"],
    ),
    (
        Format::Hostname,
        &["a", "3com.example", "xn--bcher-kva.example"],
        &["", ".", "a.", "a..b", "a-.b", "a.-b", "a_b"],
    ),
    (Format::Ipv4, &["10.0.0.255"], &["10.0.0", "10.0.0.256", "010.0.0.1"]),
    (Format::Ipv6, &["::", "fe80::1", "::ffff:10.0.0.1"], &["fe80::1%1", "1::2::3", "10.0.0.1"]),
    (Format::Time, &["07:00:00Z", "18:59:60.25-05:00"], &["07:00:00", "07:00:60Z", "07:00:00+24:00", "07:00:00+01:60"]),
    (
        Format::Uri,
        &["https://u:p@a.example:8443/b%20c?d=/e?#f", "x:", "s://[::1]", "s://[v1.a:b]:1", "file:///a"],
        &["/a", "1s:a", "s://a:b", "s://a/%2", "s://a/b c", "s:#a#b", "s://[::1", "s://a:1:2"],
    ),
    (Format::UriReference, &["", "../a:b", "//a:1", "?a:b", "s:a"], &[":a", "a b", "%:a", "/é", "//[a]"]),
    (
        Format::Uuid,
        &["0f8fad5b-D9CB-469f-a165-70867728950e"],
        &["0f8fad5bd9cb469fa16570867728950e", "{0f8fad5b-d9cb-469f-a165-70867728950e}"],
    ),
];

#[test]
fn samples_are_judged() {
    for (format, good, bad) in SAMPLES {
        assert_eq!(Format::named(format.name()), Some(format));
        good.iter().for_each(|text| assert!(format.accepts(text), "{format:?} refused {text:?}"));
        bad.iter().for_each(|text| assert!(!format.accepts(text), "{format:?} accepted {text:?}"));
    }
}

#[test]
fn names_have_length_limits() {
    let labels = |last: usize| format!("{0}.{0}.{0}.{1}", "a".repeat(63), "a".repeat(last));
    assert!(Format::Hostname.accepts(&labels(61)));
    assert!(!Format::Hostname.accepts(&labels(62)));
    assert!(!Format::Hostname.accepts(&"a".repeat(64)));
    assert!(Format::Email.accepts(&format!("{}@b", "a".repeat(64))));
    assert!(!Format::Email.accepts(&format!("{}@b", "a".repeat(65))));
    assert!(!Format::Email.accepts(&format!("a@{}", labels(61))));
}

fn spelled(value: &impl Formatted) -> Option<String> {
    value.write(str::to_owned)
}

#[test]
fn date_times_are_written_in_their_shortest_form() {
    for (read, written) in [
        ("2031-07-04t09:15:00.000-00:00", "2031-07-04T09:15:00Z"),
        ("2031-07-04T09:15:00.5-03:30", "2031-07-04T09:15:00.500-03:30"),
        ("2031-07-04T09:15:00.0001Z", "2031-07-04T09:15:00.000100Z"),
        ("0000-01-01T00:00:00.0000000019+23:59", "0000-01-01T00:00:00.000000001+23:59"),
        ("2017-01-01T05:29:60+05:30", "2017-01-01T05:29:60+05:30"),
    ] {
        assert_eq!(spelled(&<DateTime<FixedOffset>>::parse(read).unwrap()).unwrap(), written);
    }
}

#[test]
fn values_outside_the_format_are_not_written() {
    assert_eq!(spelled(&NaiveDate::from_ymd_opt(10_000, 1, 1).unwrap()), None);
    assert_eq!(spelled(&NaiveDate::from_ymd_opt(-1, 1, 1).unwrap()), None);
    let noon = <DateTime<FixedOffset>>::parse("2031-07-04T12:00:59Z").unwrap();
    let east = |seconds| FixedOffset::east_opt(seconds).unwrap();
    assert_eq!(spelled(&noon.with_timezone(&east(90))), None);
    assert_eq!(spelled(&noon.with_nanosecond(1_000_000_000).unwrap()), None);
    assert_eq!(spelled(&DateTime::<chrono::Utc>::MAX_UTC.with_timezone(&east(3600))), None);
}

fn survives_writing<T: Formatted + PartialEq + Debug>(text: &str) {
    let value = T::parse(text);
    assert_eq!(value.is_some(), T::FORMAT.accepts(text), "{text:?}");
    assert_eq!(value.as_ref().and_then(spelled).and_then(|written| T::parse(&written)), value, "{text:?}");
}

/// Every sample, with one character replaced, added or removed in every way.
#[test]
fn near_misses_agree_with_other_parsers() {
    for sample in SAMPLES.iter().flat_map(|(_, good, bad)| good.iter().chain(*bad)) {
        for (at, old) in sample.char_indices() {
            let news = "0123569AQZaf=+-:.@\"\\[]%/ é".chars().map(String::from);
            for new in news.flat_map(|new| [format!("{new}{old}"), new]).chain([String::new()]) {
                let text = format!("{}{new}{}", &sample[..at], &sample[at + old.len_utf8()..]);
                let decoded = base64::engine::general_purpose::STANDARD.decode(&text);
                assert_eq!(Format::Byte.accepts(&text), decoded.is_ok(), "{text:?}");
                if let Some(ours) = <DateTime<FixedOffset>>::parse(&text) {
                    assert_eq!(DateTime::parse_from_rfc3339(&text), Ok(ours), "{text:?}");
                }
                assert!(!Format::Uri.accepts(&text) || Format::UriReference.accepts(&text), "{text:?}");
                if Format::Email.accepts(&text) || Format::Hostname.accepts(&text) || Format::Duration.accepts(&text) {
                    assert!(text.is_ascii(), "{text:?}");
                }
                survives_writing::<NaiveDate>(&text);
                survives_writing::<DateTime<FixedOffset>>(&text);
                survives_writing::<Uuid>(&text);
                survives_writing::<Ipv4Addr>(&text);
                survives_writing::<Ipv6Addr>(&text);
            }
        }
    }
}

#[test]
fn each_format_accepts_its_samples_at_the_length_that_it_states() {
    for format in Format::ALL {
        let facts = format.facts();
        assert_eq!(Format::named(facts.name), Some(*format));
        assert_eq!(format.accepts(""), facts.length == super::TextLength::Any, "{format:?}");
        for text in [0, 1, 249, 250, 12_345].map(facts.sample) {
            assert!(format.accepts(&text), "{text}");
            assert!(!matches!(facts.length, super::TextLength::Exactly(length) if length != text.len() as u64));
        }
    }
}
