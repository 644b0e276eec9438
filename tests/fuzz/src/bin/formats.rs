//! String formats and numbers. A parsed type accepts what its format does, and reads back what it writes.
#![no_main]

use specbake::__private::{Format, Num, record};
use specbake::{Base64, Date, DateTime, Model, Uuid, instantiate};

fn agrees<T: Model + PartialEq>(format: Format, text: &str) {
    let parsed = instantiate::<T>(text.into()).ok();
    assert_eq!(parsed.is_some(), format.accepts(text), "{format:?}");
    assert!(
        parsed.is_none() || parsed.as_ref().and_then(|value| instantiate(record(value)).ok()) == parsed,
        "{format:?}"
    );
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    agrees::<Base64>(Format::Byte, text);
    agrees::<Date>(Format::Date, text);
    agrees::<DateTime>(Format::DateTime, text);
    agrees::<Uuid>(Format::Uuid, text);
    agrees::<std::net::Ipv4Addr>(Format::Ipv4, text);
    agrees::<std::net::Ipv6Addr>(Format::Ipv6, text);
    for format in [Format::Duration, Format::Email, Format::Hostname, Format::Time] {
        format.accepts(text);
    }
    assert!(!Format::Uri.accepts(text) || Format::UriReference.accepts(text));
    if let Some((Some(number), Some(step))) =
        text.split_once(' ').map(|(left, right)| (Num::parse(left), Num::parse(right)))
    {
        assert!(number.is_multiple_of(number) && (number.is_multiple_of(step) || number != step));
    }
});
