//! From any type onto a tape, and from a tape into any serializer.

use serde::ser::{self, Error, Serialize, Serializer};

use super::digits::{self, NUMBER_TOKEN, is_error};
use super::file::FILE_TOKEN;
use super::{Cell, Content, File, Node, Num, Open, Scalar, Tape, ValueError};

/// The newtype name by which the recorder knows raw JSON.
const RAW_TOKEN: &str = "$specbake::Raw";

/// Writes raw JSON, so that a tape remembers the notation of its floats.
#[inline]
pub(crate) fn serialize_raw<T: Serialize, S: Serializer>(raw: &T, serializer: S) -> Result<S::Ok, S::Error> {
    if is_error::<S::Error, ValueError>() {
        serializer.serialize_newtype_struct(RAW_TOKEN, raw)
    } else {
        raw.serialize(serializer)
    }
}

impl Tape {
    pub(crate) fn record<T: Serialize + ?Sized>(value: &T) -> Result<Self, ValueError> {
        let mut tape = Self::new();
        value.serialize(Recorder(&mut tape))?;
        Ok(tape)
    }

    /// As [`Tape::record`], in the notation that the type has for formats that are not human-readable.
    pub(crate) fn record_compact<T: Serialize>(value: &T) -> Result<Self, ValueError> {
        let mut tape = Self { is_compact: true, ..Self::default() };
        value.serialize(Recorder(&mut tape))?;
        Ok(tape)
    }
}

impl Serialize for Scalar<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(flag) => serializer.serialize_bool(flag),
            Self::Number(Num::Int(integer)) => match (i64::try_from(integer), u64::try_from(integer)) {
                (Ok(signed), _) => serializer.serialize_i64(signed),
                (_, Ok(unsigned)) => serializer.serialize_u64(unsigned),
                _ => serializer.serialize_i128(integer),
            },
            Self::Number(Num::Float(float)) => serializer.serialize_f64(float),
            Self::Decimal(text) => digits::serialize(text, serializer),
            Self::Text(text) => serializer.serialize_str(text),
        }
    }
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.content() {
            Content::Scalar(scalar) if matches!(self.cell(), Cell::RawFloat(_)) => serialize_raw(&scalar, serializer),
            Content::Scalar(scalar) => scalar.serialize(serializer),
            Content::File(file) => file.serialize(serializer),
            Content::Array => serializer.collect_seq(self.items()),
            Content::Object => serializer.collect_map(self.members()),
        }
    }
}

struct Recorder<'a>(&'a mut Tape);

impl<'a> Recorder<'a> {
    fn scalar(self, scalar: Scalar<'_>) -> Result<(), ValueError> {
        self.0.push(scalar);
        Ok(())
    }

    fn number(self, text: &str) -> Result<(), ValueError> {
        self.scalar(Scalar::number(text).ok_or_else(|| ValueError::custom("is out of range"))?)
    }

    /// Opens an array or object, inside `{variant: ...}` if there is a variant.
    fn open(self, variant: Option<&str>, open: fn(&mut Tape) -> Open) -> Result<Parts<'a>, ValueError> {
        let outer = variant.map(|variant| {
            let outer = self.0.open_object();
            self.0.push_text(variant);
            outer
        });
        Ok(Parts { inner: open(self.0), outer, is_number: false, tape: self.0 })
    }
}

macro_rules! integers {
    ($($method:ident $integer:ty)*) => {$(
        fn $method(self, integer: $integer) -> Result<(), ValueError> {
            self.scalar(Scalar::Number(Num::Int(integer.into())))
        }
    )*};
}

impl<'a> Serializer for Recorder<'a> {
    type Ok = ();
    type Error = ValueError;
    type SerializeSeq = Parts<'a>;
    type SerializeTuple = Parts<'a>;
    type SerializeTupleStruct = Parts<'a>;
    type SerializeTupleVariant = Parts<'a>;
    type SerializeMap = Parts<'a>;
    type SerializeStruct = Parts<'a>;
    type SerializeStructVariant = Parts<'a>;

    integers! {
        serialize_i8 i8 serialize_i16 i16 serialize_i32 i32 serialize_i64 i64
        serialize_u8 u8 serialize_u16 u16 serialize_u32 u32 serialize_u64 u64
    }

    fn is_human_readable(&self) -> bool {
        !self.0.is_compact
    }

    fn serialize_i128(self, integer: i128) -> Result<(), ValueError> {
        self.number(&integer.to_string())
    }

    fn serialize_u128(self, integer: u128) -> Result<(), ValueError> {
        self.number(&integer.to_string())
    }

    fn serialize_bool(self, flag: bool) -> Result<(), ValueError> {
        self.scalar(Scalar::Bool(flag))
    }

    fn serialize_f32(self, float: f32) -> Result<(), ValueError> {
        self.serialize_f64(Num::widen(float))
    }

    fn serialize_f64(self, float: f64) -> Result<(), ValueError> {
        self.scalar(Scalar::Number(Num::finite(float).map_err(ValueError::custom)?))
    }

    fn serialize_char(self, c: char) -> Result<(), ValueError> {
        self.serialize_str(c.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, text: &str) -> Result<(), ValueError> {
        self.scalar(Scalar::Text(text))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<(), ValueError> {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Result<(), ValueError> {
        self.scalar(Scalar::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), ValueError> {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Result<(), ValueError> {
        self.scalar(Scalar::Null)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<(), ValueError> {
        self.scalar(Scalar::Null)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<(), ValueError> {
        self.scalar(Scalar::Text(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: &str, value: &T) -> Result<(), ValueError> {
        if let Some(file) = (name == FILE_TOKEN).then(File::take_offered).flatten() {
            self.0.push_file(file);
            return Ok(());
        }
        let start = self.0.cells.len();
        value.serialize(Recorder(self.0))?;
        if name == RAW_TOKEN {
            for cell in &mut self.0.cells[start..] {
                if let Cell::Float(float) = *cell {
                    *cell = Cell::RawFloat(float);
                }
            }
        }
        Ok(())
    }

    fn serialize_newtype_variant<T>(self, _: &str, _: u32, variant: &str, value: &T) -> Result<(), ValueError>
    where
        T: Serialize + ?Sized,
    {
        self.collect_map([(variant, value)])
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Parts<'a>, ValueError> {
        self.open(None, Tape::open_array)
    }

    fn serialize_tuple(self, _: usize) -> Result<Parts<'a>, ValueError> {
        self.open(None, Tape::open_array)
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Parts<'a>, ValueError> {
        self.open(None, Tape::open_array)
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, variant: &str, _: usize) -> Result<Parts<'a>, ValueError> {
        self.open(Some(variant), Tape::open_array)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Parts<'a>, ValueError> {
        self.open(None, Tape::open_object)
    }

    fn serialize_struct(self, name: &str, _: usize) -> Result<Parts<'a>, ValueError> {
        Ok(Parts { is_number: name == NUMBER_TOKEN, ..self.open(None, Tape::open_object)? })
    }

    fn serialize_struct_variant(self, _: &str, _: u32, variant: &str, _: usize) -> Result<Parts<'a>, ValueError> {
        self.open(Some(variant), Tape::open_object)
    }
}

struct Parts<'a> {
    tape: &'a mut Tape,
    inner: Open,
    /// The object around a variant.
    outer: Option<Open>,
    /// It is no object, but the struct whose one field is the digits of a number.
    is_number: bool,
}

impl Parts<'_> {
    fn finish(self) -> Result<(), ValueError> {
        if self.is_number {
            let digits =
                Node { tape: self.tape, index: self.tape.cells.len() - 1 }.as_text().unwrap_or_default().to_owned();
            self.tape.cells.truncate(self.inner.0);
            return Recorder(self.tape).number(&digits);
        }
        self.tape.close(self.inner);
        self.outer.into_iter().for_each(|outer| self.tape.close(outer));
        Ok(())
    }
}

macro_rules! parts {
    ($($kind:ident::$method:ident($($key:ident)?))*) => {$(
        impl ser::$kind for Parts<'_> {
            type Ok = ();
            type Error = ValueError;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &str,)? value: &T) -> Result<(), ValueError> {
                $(self.tape.push_text($key);)?
                value.serialize(Recorder(self.tape))
            }

            fn end(self) -> Result<(), ValueError> {
                self.finish()
            }
        }
    )*};
}

parts! {
    SerializeSeq::serialize_element()
    SerializeTuple::serialize_element()
    SerializeTupleStruct::serialize_field()
    SerializeTupleVariant::serialize_field()
    SerializeStruct::serialize_field(key)
    SerializeStructVariant::serialize_field(key)
}

impl ser::SerializeMap for Parts<'_> {
    type Ok = ();
    type Error = ValueError;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), ValueError> {
        let start = self.tape.cells.len();
        key.serialize(Recorder(self.tape))?;
        let text = match self.tape.cells[start..] {
            [Cell::Text { .. }] => return Ok(()),
            [Cell::Signed(integer)] => integer.to_string(),
            [Cell::Unsigned(integer)] => integer.to_string(),
            _ => return Err(ValueError::custom("a property name must be a string")),
        };
        self.tape.cells.truncate(start);
        self.tape.push_text(&text);
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), ValueError> {
        value.serialize(Recorder(self.tape))
    }

    fn end(self) -> Result<(), ValueError> {
        self.finish()
    }
}
