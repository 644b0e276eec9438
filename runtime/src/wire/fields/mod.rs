//! Values as names and text: parameters in every style, forms, and the fields of a multipart body.

pub(super) mod ambiguity;
pub(super) mod entry;
pub(super) mod form;
pub(crate) mod parameter;
pub(super) mod slot;
pub(crate) mod text;
pub(super) mod tree;
pub(super) mod write;
