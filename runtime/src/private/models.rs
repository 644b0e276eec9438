//! What generated models call.

pub use serde;

pub use crate::format::{Format, FormatFacts, Held, Native, TextLength};
pub use crate::model::builder;
pub use crate::model::internal::*;
pub use crate::pattern::*;
pub use crate::schema::{Checker, Json, Keyword, Kinds, Num, Schema, Side, Tagged, TypeHints, Xml, XmlNode, push_key};
pub use crate::tape::{Buffer, Content, Items, Members, Node, Open, Scalar, Tape, ValueError};
pub use crate::{
    __branches as branches, __builder as builder, __closed as closed, __enumeration as enumeration,
    __newtype as newtype, __object as object, __open_enumeration as open_enumeration, __rule as rule,
    __sequence as sequence, __union as union,
};
