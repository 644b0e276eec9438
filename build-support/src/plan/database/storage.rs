//! Chooses a property's column type, and says which other types the settings may choose in its place.

use serde_json::Value;
use specbake::__private::{Kinds, Native};

use super::Form;
use crate::plan::models::compiled::{Count, Keyword};
use crate::plan::models::{Body, ConstantKind, Enumeration, Field, Models, Plain, TypeId};
use crate::tables::ColumnType;

/// The longest `varchar` of PostgreSQL.
pub(super) const MAX_VARCHAR: u32 = 10_485_760;

/// The facts about a property that decide its column.
#[derive(Debug)]
pub(super) struct Holding {
    pub ty: ColumnType,
    pub form: Form,
    pub accepts_null: bool,
    /// The enum, and its values.
    pub choices: Option<(TypeId, Vec<Value>)>,
}

impl Holding {
    /// Unwraps aliases, options and checked types down to the plain value. Whatever is not a scalar is stored as JSON.
    pub fn of(models: &Models, field: &Field) -> Self {
        let mut holding = Self { ty: ColumnType::Json, form: Form::Other, accepts_null: false, choices: None };
        let (mut id, mut rules): (_, &[Keyword]) = (field.via.unwrap_or(field.ty), &[]);
        loop {
            id = match &models[id].body {
                Body::Same(inner) | Body::Boxed(inner) | Body::Newtype(inner) => *inner,
                Body::Optional(inner) => {
                    holding.accepts_null = true;
                    *inner
                }
                Body::Checked { plain, .. } => {
                    let compiled = models[id].compiled.and_then(|id| models.compiled_schemas.get(id.0)?.as_ref());
                    rules = compiled.map_or(&[], |schema| &schema.keywords);
                    *plain
                }
                Body::Plain(plain) => break holding.plain(plain, rules),
                Body::Enumeration(enumeration) => break holding.enumeration(id, enumeration),
                _ => break,
            };
        }
        // `double` would round a decimal, and so would the drivers' way of reading `json`. JSON as text does not.
        if models.holds_decimal(field.via.unwrap_or(field.ty)) {
            holding.ty = ColumnType::Text;
        }
        holding
    }

    /// Chooses the column for a plain Rust type, whose schema has the keywords `rules`.
    fn plain(&mut self, plain: &Plain, rules: &[Keyword]) {
        let max_length = rules.iter().filter_map(|rule| match rule {
            Keyword::Count(Count::MaxLength, max) => {
                u32::try_from(*max).ok().filter(|max| (1..=MAX_VARCHAR).contains(max))
            }
            _ => None,
        });
        let text = (max_length.min().map_or(ColumnType::Text, ColumnType::Varchar), Form::Text);
        let kinds = rules.iter().fold(Kinds::ANY, |kinds, rule| match rule {
            Keyword::Type(own) => kinds.and(*own),
            _ => kinds,
        });
        (self.ty, self.form) = match plain {
            Plain::Bool => (ColumnType::Boolean, Form::Other),
            Plain::Integer("i8" | "u8" | "i16") => (ColumnType::SmallInt, Form::Other),
            Plain::Integer("u16" | "i32") => (ColumnType::Integer, Form::Other),
            Plain::Integer(_) => (ColumnType::BigInt, Form::Other),
            Plain::Float("f32") => (ColumnType::Real, Form::Other),
            Plain::Float(_) => (ColumnType::Double, Form::Other),
            Plain::Formatted(format) => match format.facts().native {
                Native::Text => text,
                Native::Bytes => (ColumnType::Bytes, Form::Base64),
                Native::Date => (ColumnType::Date, Form::Text),
                Native::Timestamp => (ColumnType::Timestamp, Form::Text),
                Native::Uuid => (ColumnType::Uuid, Form::Text),
            },
            Plain::File => (ColumnType::Bytes, Form::File),
            Plain::String | Plain::Password => text,
            // A type of the user's own is stored as its schema has it, so that the layout does not depend on it.
            Plain::Foreign(_) if kinds != Kinds::ANY => return self.foreign(kinds.without(Kinds::NULL), rules),
            Plain::Foreign(_) | Plain::Raw | Plain::Null | Plain::Never => {
                self.accepts_null |= kinds.overlaps(Kinds::NULL) || rules.contains(&Keyword::Nullable);
                return;
            }
        };
    }

    /// Chooses the column for an `x-rust-type` whose values are of `kinds`.
    fn foreign(&mut self, kinds: Kinds, rules: &[Keyword]) {
        let named = rules.iter().find_map(|rule| match rule {
            Keyword::Format(format) if kinds == Kinds::STRING => Some(Plain::Formatted(*format)),
            Keyword::Width(width) if kinds == Kinds::INTEGER => Some(Plain::Integer(width.rust)),
            _ => None,
        });
        let plain = match kinds {
            Kinds::STRING => Plain::String,
            Kinds::INTEGER => Plain::Integer("i64"),
            Kinds::NUMBER => Plain::Float("f64"),
            Kinds::BOOLEAN => Plain::Bool,
            _ => return,
        };
        self.plain(&named.unwrap_or(plain), rules);
    }

    fn enumeration(&mut self, id: TypeId, enumeration: &Enumeration) {
        let values: Vec<Value> = enumeration.constants.iter().map(|constant| constant.value.clone()).collect();
        self.accepts_null |= values.contains(&Value::Null);
        // `lenient` changes no layout.
        self.accepts_null &= !enumeration.null_is_departure;
        (self.ty, self.form) = match enumeration.of {
            ConstantKind::Text => (ColumnType::Text, Form::Text),
            ConstantKind::Integer => (ColumnType::BigInt, Form::Other),
            ConstantKind::Mixed => return,
        };
        // An open enum gets no `CHECK`.
        self.choices = Some((id, if enumeration.is_open { Vec::new() } else { values }));
    }

    /// Whether a column of type `other` can hold such values. Each is still checked as it is stored.
    pub fn fits(&self, other: ColumnType) -> bool {
        use ColumnType::{
            BigInt, Boolean, Bytes, Date, Double, Integer, Json, Real, SmallInt, Text, Timestamp, Uuid, Varchar,
        };
        match other {
            Bytes => self.form != Form::Other,
            _ if self.form == Form::File => false,
            Json | Text | Varchar(_) => true,
            Uuid | Date | Timestamp => self.ty == other || matches!(self.ty, Text | Varchar(_)),
            SmallInt | Integer | BigInt => matches!(self.ty, SmallInt | Integer | BigInt),
            Double => matches!(self.ty, SmallInt | Integer | Real | Double),
            Real | Boolean => self.ty == other,
        }
    }
}
