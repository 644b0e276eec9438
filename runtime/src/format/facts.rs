//! Every known string format, with all that the runtime and the generator need to know of it.
//!
//! To add a format whose values stay text, write its check and add a row under `texts`. That gives it an alias of
//! `Checked` with its traits, a sample, a column and a GraphQL type. The alias must also be named in `model::public`.
//! A row under `types` needs `Formatted` for its Rust type, and that type in the `parsed!` of `model/formatted.rs`.
//! The crate does not compile until those are there.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::{Formatted, calendar, encoded, host, uri};

/// What is known of one format.
#[derive(Debug, Clone, Copy)]
pub struct FormatFacts {
    /// The value of `format` in a spec.
    pub name: &'static str,
    /// The path of its Rust type in generated code.
    pub rust_type: &'static str,
    pub held: Held,
    pub length: TextLength,
    pub native: Native,
    /// A valid text, for the mock. Different numbers mostly give different texts.
    pub sample: fn(usize) -> String,
    accepts: fn(&str) -> bool,
}

/// How a format's Rust type holds a value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Held {
    /// As the text that was sent, in a `Checked<String>`.
    Text,
    /// As bytes, which are written back as the same text.
    Bytes,
    /// In another crate's type. That type's own serde impls take more than the format allows.
    Parsed {
        /// Whether a value has one text only. A UUID has two: in lower case and in upper.
        has_one_notation: bool,
    },
}

/// What the format implies of a text's length, which can make `minLength` and `maxLength` needless.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextLength {
    Any,
    NotEmpty,
    Exactly(u64),
}

/// The SQL column and the GraphQL scalar of a format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Native {
    /// `text` or `varchar`, and `String`.
    Text,
    /// `bytea`, and `String`.
    Bytes,
    /// `date`, and `Date`.
    Date,
    /// `timestamptz`, and `DateTime`.
    Timestamp,
    /// `uuid`, and `UUID`.
    Uuid,
}

macro_rules! formats {
    (
        texts { $($(#[$doc:meta])* $text:ident { $($text_facts:tt)* })* }
        types { $($typed:ident { $($typed_facts:tt)* })* }
    ) => {
        /// A known string format.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Format {
            $($text,)*
            $($typed,)*
        }

        impl Format {
            pub(super) const ALL: &[Self] = &[$(Self::$text,)* $(Self::$typed,)*];

            /// The name of the variant, for generated code.
            pub fn variant(self) -> &'static str {
                match self {
                    $(Self::$text => stringify!($text),)*
                    $(Self::$typed => stringify!($typed),)*
                }
            }

            #[inline(always)]
            pub const fn facts(self) -> FormatFacts {
                match self {
                    $(Self::$text => FormatFacts {
                        rust_type: concat!("::specbake::", stringify!($text)),
                        held: Held::Text,
                        native: Native::Text,
                        $($text_facts)*
                    },)*
                    $(Self::$typed => FormatFacts { $($typed_facts)* },)*
                }
            }
        }

        /// Calls the macro `$then` with the docs and name of each format that is held as text.
        macro_rules! with_text_formats {
            ($then:ident) => { $then! { $($(#[$doc])* $text),* } };
        }
        pub(crate) use with_text_formats;
    };
}

formats! {
    texts {
        /// `format: duration`, as in `P3DT4H`.
        Duration {
            name: "duration",
            accepts: |text| calendar::is_duration(text.as_bytes()),
            length: TextLength::NotEmpty,
            sample: |n| format!("P{}D", n + 1),
        }
        /// `format: email`.
        Email {
            name: "email",
            accepts: host::is_email,
            length: TextLength::NotEmpty,
            sample: |n| format!("user{}@example.com", small(n)),
        }
        /// `format: hostname`.
        Hostname {
            name: "hostname",
            accepts: |text| host::is_hostname(text.as_bytes()),
            length: TextLength::NotEmpty,
            sample: |n| format!("host{}.example.com", small(n)),
        }
        /// `format: time`, with an offset, as in `08:30:00Z`.
        Time {
            name: "time",
            accepts: |text| calendar::time(text.as_bytes()).is_some(),
            length: TextLength::NotEmpty,
            sample: |n| format!("00:{:02}:00Z", n % 60),
        }
        /// `format: uri`.
        Uri {
            name: "uri",
            accepts: uri::is_uri,
            length: TextLength::NotEmpty,
            sample: |n| format!("https://example.com/{}", small(n)),
        }
        /// `format: uri-reference`.
        UriReference {
            name: "uri-reference",
            accepts: uri::is_reference,
            length: TextLength::Any,
            sample: |n| format!("https://example.com/{}", small(n)),
        }
    }
    types {
        Byte {
            name: "byte",
            accepts: |text| encoded::is_base64(text.as_bytes()),
            length: TextLength::Any,
            sample: |n| format!("{:04}", n % 10_000),
            rust_type: "::specbake::Base64",
            held: Held::Bytes,
            native: Native::Bytes,
        }
        Date {
            name: "date",
            accepts: |text| calendar::date(text.as_bytes()).is_some(),
            length: TextLength::Exactly(10),
            sample: |n| format!("{}-01-01", year(n)),
            rust_type: "::specbake::Date",
            held: Held::Parsed { has_one_notation: true },
            native: Native::Date,
        }
        DateTime {
            name: "date-time",
            accepts: |text| calendar::date_time(text.as_bytes()).is_some(),
            length: TextLength::NotEmpty,
            sample: |n| format!("{}-01-01T00:00:00Z", year(n)),
            rust_type: "::specbake::DateTime",
            held: Held::Parsed { has_one_notation: false },
            native: Native::Timestamp,
        }
        Ipv4 {
            name: "ipv4",
            accepts: |text| Ipv4Addr::parse(text).is_some(),
            length: TextLength::NotEmpty,
            sample: |n| format!("192.0.2.{}", small(n)),
            rust_type: "::std::net::Ipv4Addr",
            held: Held::Parsed { has_one_notation: true },
            native: Native::Text,
        }
        Ipv6 {
            name: "ipv6",
            accepts: |text| Ipv6Addr::parse(text).is_some(),
            length: TextLength::NotEmpty,
            sample: |n| format!("2001:db8::{}", small(n)),
            rust_type: "::std::net::Ipv6Addr",
            held: Held::Parsed { has_one_notation: false },
            native: Native::Text,
        }
        Uuid {
            name: "uuid",
            accepts: |text| uuid::Uuid::parse(text).is_some(),
            length: TextLength::Exactly(36),
            sample: |n| format!("00000000-0000-4000-8000-{n:012}"),
            rust_type: "::specbake::Uuid",
            held: Held::Parsed { has_one_notation: false },
            native: Native::Uuid,
        }
    }
}

/// A number that fits the last byte of an IPv4 address.
fn small(n: usize) -> usize {
    1 + n % 250
}

/// A year of four digits.
fn year(n: usize) -> usize {
    2000 + n % 8000
}

impl Format {
    /// The value of `format` that means this one.
    pub fn name(self) -> &'static str {
        self.facts().name
    }

    /// The format that a value of `format` means, if it is known.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.name() == name)
    }

    /// Whether all of `text` is in this format. Where the format is a constant, this is a direct call of its check.
    #[inline(always)]
    pub fn accepts(self, text: &str) -> bool {
        (self.facts().accepts)(text)
    }
}
