//! Strings in a known format.

use std::net::{Ipv4Addr, Ipv6Addr};

use serde::{Deserializer, Serializer};

use super::checked::{Checked, Rule};
use super::direct::Direct;
use super::primitive::read_text;
use super::{Model, Own};
use crate::format::{Format, Formatted, with_text_formats};
use crate::schema::{Keyword, Kinds, Schema};

/// `format: date`.
pub type Date = chrono::NaiveDate;

/// `format: date-time`. It keeps the offset that was sent; `Utc::now().into()` makes one.
pub type DateTime = chrono::DateTime<chrono::FixedOffset>;

#[cold]
fn expected(format: Format) -> String {
    Keyword::Format(format).describe().1
}

macro_rules! parsed {
    ($($parsed:ty),*) => {$(
        impl Model for $parsed {
            type Codec = Own;
            const SCHEMA: &'static Schema = &Schema(&[Keyword::Type(Kinds::STRING), Keyword::Format(Self::FORMAT)]);

            #[inline]
            fn decode<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let parse = |text: &str| match <Self as Formatted>::parse(text) {
                    None if Self::FORMAT == Format::DateTime => Formatted::parse(&super::lenient::as_rfc_3339(text)?),
                    parsed => parsed,
                };
                read_text(deserializer, parse, || expected(Self::FORMAT))
            }

            #[inline]
            fn encode<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Formatted::write(self, |text| serializer.serialize_str(text))
                    .unwrap_or_else(|| Err(serde::ser::Error::custom(expected(Self::FORMAT))))
            }
        }
    )*

        macro_rules! parsed_formats {
            () => { $(<$parsed as Formatted>::FORMAT)|* };
        }
    };
}

parsed!(Date, DateTime, uuid::Uuid, Ipv4Addr, Ipv6Addr);

macro_rules! texts {
    ($($(#[$doc:meta])* $name:ident),*) => {
        /// The rules of the checked strings that all specs share.
        pub mod rules {
            $(
                #[doc = concat!("The rule of [`", stringify!($name), "`](crate::", stringify!($name), ").")]
                #[derive(Debug)]
                pub enum $name {}
            )*

            /// The rule of [`Password`](crate::Password).
            #[derive(Debug)]
            pub enum Password {}
        }

        $(
            $(#[$doc])*
            pub type $name = Checked<rules::$name>;

            // Generated code names it at the crate's root.
            const _: Option<crate::$name> = None;

            impl Rule for rules::$name {
                type Plain = String;
                type Check = Direct;
                const SCHEMA: &'static Schema = &Schema(&[Keyword::Type(Kinds::STRING), Keyword::Format(Format::$name)]);
            }
        )*

        // This match compiles only if every format has a model.
        const _: fn(Format) = |format| match format {
            $(Format::$name)|* | Format::Byte => {}
            parsed_formats!() => {}
        };
    };
}

with_text_formats!(texts);

/// `format: password`: any string. `Debug` hides it, but `Display` and `Serialize` write it as it is.
pub type Password = Checked<rules::Password>;

impl Rule for rules::Password {
    type Plain = String;
    type Check = Direct;
    const SCHEMA: &'static Schema = String::SCHEMA;
    const SECRET: bool = true;
}
