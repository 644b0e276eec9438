//! The impls of generated types. As macros they keep generated files short and quick to print.

/// `Model` and the serde traits, from two expressions. `Model` goes through the serde traits, so a type has only two
/// generic functions, which are what rustc takes longest to check.
#[doc(hidden)]
#[macro_export]
macro_rules! __model {
    ($name:ident, $schema:path, [$($side:ident)?], |$from:ident| $decode:expr, |$this:ident, $to:ident| $encode:expr $(, $item:item)?) => {
        impl $crate::Model for $name {
            type Codec = $crate::__private::codec::Serde;
            const SCHEMA: &'static $crate::__private::Schema = &$schema;
            $(const SIDE: $crate::__private::Side = $crate::__private::Side::$side;)?
            $($item)?
        }

        impl<'de> $crate::__private::Deserialize<'de> for $name {
            #[inline]
            fn deserialize<__D: $crate::__private::Deserializer<'de>>($from: __D) -> ::core::result::Result<Self, __D::Error> {
                $decode
            }
        }

        impl $crate::__private::Serialize for $name {
            #[inline]
            fn serialize<__S: $crate::__private::Serializer>(&$this, $to: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                $encode
            }
        }
    };
}

/// A struct. Each field is its name, its property, and its kind: a function of `object::take` and of `object::write`.
///
/// The shape is a constant of `Shape`, and then in braces the fields of it that differ.
/// With more than 12 fields, the call ends with their names in nested tuples of at most 12.
#[doc(hidden)]
#[macro_export]
macro_rules! __object {
    (
        $name:ident $(in $side:ident)?, $schema:path, $shape:path $({ $($key:ident: $value:expr),* })?,
        [$($field:ident $property:literal $kind:ident $(($default:expr))? $(via $via:ty)?),*]
        $(, $extra:ident)? $(; $slots:pat)?
    ) => {
        impl $crate::__private::Object for $name {
            const SHAPE: &'static $crate::__private::Shape = &$crate::__private::Shape {
                names: &[$($property),*],
                defaults: &[$($($default,)?)*],
                $($($key: $value,)*)?
                ..$shape
            };
        }

        $crate::__model!(
            $name, $schema, [$($side)?],
            |deserializer| match $crate::__private::object::read::<Self, _, __D>(deserializer) {
                ::core::result::Result::Ok($crate::__first!($($slots,)? ($($field,)* $($extra,)?))) => {
                    ::core::result::Result::Ok(Self {
                        $($field: $(<$via as $crate::__private::Via>::into_field)?($crate::__private::object::take::$kind($field)),)*
                        $($extra,)?
                    })
                }
                ::core::result::Result::Err(error) => ::core::result::Result::Err(error),
            },
            |self, serializer| {
                #[allow(unused_mut)]
                let mut writer = $crate::__private::object::write::start::<Self, __S>(serializer);
                $($crate::__private::object::write::$kind(
                    &mut writer, $property, $(&<$via as $crate::__private::Via>::from_field)?(&self.$field) $(, &$default)?
                );)*
                $($crate::__private::object::write::extra(&mut writer, &self.$extra);)?
                $crate::__private::object::write::finish(writer)
            }
        );
    };
}

/// The first of two patterns, or the only one.
#[doc(hidden)]
#[macro_export]
macro_rules! __first {
    ($first:pat $(, $second:pat)?) => {
        $first
    };
}

/// A struct of positions. Each field is its name, and a method of `ItemReader` and `ItemWriter`.
#[doc(hidden)]
#[macro_export]
macro_rules! __sequence {
    ($name:ident $(in $side:ident)?, $schema:path, [$($field:ident $kind:ident),*]) => {
        impl $crate::__private::Sequence for $name {
            fn read<'de, __A: $crate::__private::serde::de::SeqAccess<'de>>(
                reader: &mut $crate::__private::ItemReader<__A>,
            ) -> ::core::result::Result<Self, __A::Error> {
                ::core::result::Result::Ok(Self { $($field: reader.$kind()?),* })
            }
        }

        $crate::__model!(
            $name, $schema, [$($side)?],
            |deserializer| {
                let _budget = $crate::__private::codec::share_budget();
                $crate::__private::codec::decode_sequence(deserializer)
            },
            |self, serializer| {
                let mut writer = $crate::__private::ItemWriter::new(serializer)?;
                $(writer.$kind(&self.$field)?;)*
                writer.finish()
            }
        );
    };
}

/// The rule behind an alias of `Checked`.
#[doc(hidden)]
#[macro_export]
macro_rules! __rule {
    ($name:ident $(in $side:ident)?, $schema:path, $check:ident, $plain:ty $(, secret = $secret:literal)? $(, default = $default:expr)?) => {
        $(impl $crate::__private::RuleDefault for rules::$name {
            const DEFAULT: $crate::__private::Json = $default;
        })?

        impl $crate::Rule for rules::$name {
            type Plain = $plain;
            type Check = $crate::__private::$check;
            const SCHEMA: &'static $crate::__private::Schema = &$schema;
            $(const SIDE: $crate::__private::Side = $crate::__private::Side::$side;)?
            $(const SECRET: bool = $secret;)?
        }
    };
}

/// The ways out of a struct with one unnamed field.
#[doc(hidden)]
#[macro_export]
macro_rules! __wraps {
    ($name:ident, $inner:ty) => {
        impl ::core::ops::Deref for $name {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl ::core::convert::From<$name> for $inner {
            fn from(value: $name) -> Self {
                value.0
            }
        }
    };
}

/// A named type without rules, around a plain one.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype {
    ($name:ident $(in $side:ident)?, $schema:path, $inner:ty) => {
        $crate::__model!(
            $name, $schema, [$($side)?],
            |deserializer| {
                let _budget = $crate::__private::codec::share_budget();
                <$inner as $crate::Model>::decode(deserializer).map(Self)
            },
            |self, serializer| $crate::Model::encode(&self.0, serializer)
        );
        $crate::__wraps!($name, $inner);

        impl ::core::convert::From<$inner> for $name {
            fn from(plain: $inner) -> Self {
                Self(plain)
            }
        }
    };
    ($name:ident $(in $side:ident)?, $schema:path, $inner:ty, scalar) => {
        $crate::__newtype!($name $(in $side)?, $schema, $inner);

        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match $crate::__private::record(self) {
                    $crate::Value::String(text) => f.pad(&text),
                    _ => ::core::fmt::Display::fmt(&self.0, f),
                }
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::Invalid;

            fn from_str(text: &str) -> ::core::result::Result<Self, $crate::Invalid> {
                <$crate::__private::Reading as ::core::default::Default>::default().text(text)
            }
        }

        impl ::core::cmp::PartialEq<$inner> for $name {
            fn eq(&self, other: &$inner) -> bool {
                self.0 == *other
            }
        }
    };
}

/// The ways into a struct that only a check can make.
#[doc(hidden)]
#[macro_export]
macro_rules! __guarded {
    ($name:ident, $open:ident, |$value:ident| $verify:expr) => {
        $crate::__wraps!($name, $open);

        impl ::core::convert::TryFrom<$open> for $name {
            type Error = $crate::Invalid;

            fn try_from(open: $open) -> ::core::result::Result<Self, $crate::Invalid> {
                let $value = Self(open);
                $verify.map(|()| $value)
            }
        }

        impl $name {
            /// The fields, to change and check again with `try_from`.
            pub fn into_inner(self) -> $open {
                self.0
            }

            /// Changes the fields in place.
            ///
            /// # Errors
            ///
            /// If they would break a rule. `self` is then as it was, for `change` works on a clone.
            pub fn update(
                &mut self,
                change: impl ::core::ops::FnOnce(&mut $open),
            ) -> ::core::result::Result<(), $crate::Invalid> {
                let mut open = ::core::clone::Clone::clone(&self.0);
                change(&mut open);
                <Self as ::core::convert::TryFrom<$open>>::try_from(open).map(|changed| *self = changed)
            }
        }
    };
}

/// A struct with a rule across its fields.
#[doc(hidden)]
#[macro_export]
macro_rules! __closed {
    ($name:ident $(in $side:ident)?, $schema:path, $check:ident, $open:ident) => {
        $crate::__model!(
            $name, $schema, [$($side)?],
            |deserializer| {
                let _budget = $crate::__private::codec::share_budget();
                <$crate::__private::$check as $crate::__private::Check<$open>>::decode::<Self, _>(deserializer).map(Self)
            },
            |self, serializer| {
                <$crate::__private::$check as $crate::__private::Check<$open>>::encode::<Self, _>(&self.0, serializer)
            }
        );
        $crate::__guarded!($name, $open, |value| {
            <$crate::__private::$check as $crate::__private::Check<$open>>::verify::<Self>(&value.0)
        });
    };
}

/// A struct of `anyOf` branches.
#[doc(hidden)]
#[macro_export]
macro_rules! __branches {
    ($name:ident $(in $side:ident)?, $schema:path, $open:ident, [$($field:ident $branch:path),*]) => {
        impl $crate::__private::AnyOf for $name {
            const BRANCHES: &'static [&'static $crate::__private::Schema] = &[$(&$branch),*];

            fn read(reader: &mut $crate::__private::BranchReader<'_>) -> ::core::result::Result<Self, $crate::__private::ValueError> {
                ::core::result::Result::Ok(Self($open { $($field: reader.branch()?),* }))
            }

            fn write(&self, writer: &mut $crate::__private::BranchWriter) {
                $(writer.branch(&self.0.$field);)*
            }
        }

        $crate::__model!(
            $name, $schema, [$($side)?],
            |deserializer| {
                let _budget = $crate::__private::codec::share_budget();
                $crate::__private::codec::decode_branches(deserializer)
            },
            |self, serializer| $crate::__private::codec::encode_branches(self, serializer)
        );
        $crate::__guarded!($name, $open, |value| $crate::__private::codec::verify_branches(&value));
    };
}

/// An enum whose variants hold data.
#[doc(hidden)]
#[macro_export]
macro_rules! __union {
    (
        $name:ident $(in $side:ident)?, $schema:path, $pick:expr, [$($index:pat => $variant:ident $(from $held:ty)?),*]
        $(, lenient = $lenient:literal $(, unrecognized = $other:ident)?)?
    ) => {
        $($(impl ::core::convert::From<$held> for $name {
            fn from(value: $held) -> Self {
                Self::$variant(value)
            }
        })?)*

        impl $crate::__private::Union for $name {
            const PICK: &'static $crate::__private::Pick = &$pick;
            $(
                const IS_LENIENT: bool = $lenient;
                $(const UNRECOGNIZED: ::core::option::Option<fn($crate::Value) -> Self> = ::core::option::Option::Some(Self::$other);)?
            )?

            fn read(variant: usize, value: &$crate::__private::Buffer) -> ::core::result::Result<Self, $crate::__private::ValueError> {
                match variant {
                    $($index => value.decode().map(Self::$variant),)*
                }
            }

            fn write<__S: $crate::__private::Serializer>(&self, serializer: __S) -> ::core::result::Result<__S::Ok, __S::Error> {
                match self {
                    $(Self::$variant(value) => $crate::Model::encode(value, serializer),)*
                    $($(Self::$other(value) => $crate::Model::encode(value, serializer),)?)?
                }
            }
        }

        $crate::__model!(
            $name, $schema, [$($side)?],
            |deserializer| {
                let _budget = $crate::__private::codec::share_budget();
                $crate::__private::codec::decode_union(deserializer)
            },
            |self, serializer| $crate::__private::codec::encode_union(self, serializer)
        );
    };
}

/// An enum of constants, with the conversions of `text` or `integer` ones.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($name:ident, $schema:path, [$($variant:ident),*] $(, $conversions:ident)?) => {
        impl $name {
            /// Every variant, in the order of the spec.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];
            $($crate::__enumeration!(@$conversions);)?
        }

        $crate::__model!(
            $name, $schema, [],
            |deserializer| $crate::__private::enumeration::decode(Self::ALL, deserializer),
            |self, serializer| $crate::__private::enumeration::encode::<Self, __S>(*self as usize, serializer)
        );
        $($crate::__enumeration!(@$conversions $name);)?
    };
    (@text) => {
        /// The value, as it is sent.
        pub fn as_str(self) -> &'static str {
            $crate::__private::enumeration::text::<Self>(self as usize)
        }
    };
    (@text $name:ident) => {
        $crate::__enumeration!(@text_traits $name, |text| $crate::__private::enumeration::parse_text(Self::ALL, text));
    };
    (@text_traits $name:ident, |$text:ident| $parse:expr) => {
        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl ::core::convert::AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::Invalid;

            fn from_str($text: &str) -> ::core::result::Result<Self, $crate::Invalid> {
                $parse
            }
        }
    };
    (@integer) => {
        /// The value, as it is sent. A cast with `as` gives the variant's position instead.
        pub fn as_i64(self) -> i64 {
            $crate::__private::enumeration::integer::<Self>(self as usize)
        }
    };
    (@integer $name:ident) => {
        $crate::__enumeration!(@integer_traits $name, |integer| $crate::__private::enumeration::parse_integer(Self::ALL, integer));
    };
    (@integer_traits $name:ident, |$integer:ident| $parse:expr) => {
        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.as_i64(), f)
            }
        }

        impl ::core::convert::TryFrom<i64> for $name {
            type Error = $crate::Invalid;

            fn try_from($integer: i64) -> ::core::result::Result<Self, $crate::Invalid> {
                $parse
            }
        }
    };
}
