//! JSON values, and a buffer that holds one in two flat allocations.
//!
//! Unions and the keywords with no Rust shape look at a value before it is decoded, a refusal
//! looks at it again, and forms, parameters and XML are read into this form and written from it.
//! Unlike `serde_json::Value`, a tape keeps order, repeated keys and uploaded files.
//!
//! A tape is a list of cells in document order. An array or object records where its contents end, so that a reader
//! can step over it. `{"a": [1, 2], "b": null}` is:
//!
//! | 0 | 1 | 2 | 3 | 4 | 5 | 6 |
//! |---|---|---|---|---|---|---|
//! | object, ends at 7 | `"a"` | array, ends at 5 | `1` | `2` | `"b"` | `null` |
//!
//! `capture` fills a tape from a deserializer and `replay` reads it into a type. `record` does the same for writing.

mod capture;
mod compare;
mod decimal;
mod depth;
mod digits;
mod file;
mod json;
mod kinds;
mod memo;
mod merge;
mod number;
mod pointer;
mod record;
mod replay;
mod skip;

use std::cell::RefCell;

pub use capture::Buffer;
pub(crate) use capture::{CountCheck, LONG_LIST};
pub(crate) use compare::same;
pub(crate) use decimal::Decimal;
pub(crate) use depth::{DepthLimit, Level, MAX_DEPTH};
pub(crate) use digits::{is_number_key, parse_json};
pub use file::File;
pub use json::Json;
pub use kinds::Kinds;
pub use number::Num;
pub use pointer::push_key;
pub(crate) use pointer::{Step, pointer};
pub(crate) use record::serialize_raw;
pub use replay::ValueError;
pub(crate) use skip::Skip;

/// One value, written front to back. An object's members are a key and a value in turn.
#[derive(Debug, Default)]
pub struct Tape {
    cells: Vec<Cell>,
    text: String,
    files: Vec<File>,
    /// Types that are recorded onto it are asked for their notation for machines.
    is_compact: bool,
    pub(crate) memo: RefCell<memo::Memo>,
}

#[derive(Debug, Clone, Copy)]
enum Cell {
    Null,
    Bool(bool),
    Signed(i64),
    Unsigned(u64),
    Float(f64),
    /// A float that a `serde_json::Value` holds. There `2.0` differs from `2`, so merging must keep the notation.
    RawFloat(f64),
    Text {
        start: usize,
        end: usize,
    },
    Decimal {
        start: usize,
        end: usize,
    },
    File(usize),
    /// `end` is the index of the first cell after the contents.
    Array {
        end: usize,
    },
    Object {
        end: usize,
    },
}

/// An array or object that [`Tape::close`] has yet to end.
#[must_use]
#[derive(Debug)]
pub struct Open(usize);

/// A value without parts.
#[derive(Debug, Clone, Copy)]
pub enum Scalar<'a> {
    Null,
    Bool(bool),
    Number(Num),
    /// A number with the digits that it was written with. It is within the range of a float.
    Decimal(&'a str),
    Text(&'a str),
}

/// What a [`Node`] holds.
#[derive(Debug, Clone, Copy)]
pub enum Content<'a> {
    Scalar(Scalar<'a>),
    /// Counts as a string whose length is its size in bytes.
    File(&'a File),
    Array,
    Object,
}

impl Tape {
    /// Room for a small object, so that most values never reallocate.
    pub fn new() -> Self {
        Self { cells: Vec::with_capacity(32), text: String::with_capacity(256), ..Self::default() }
    }

    /// A tape of one scalar.
    pub fn of(scalar: Scalar<'_>) -> Self {
        let mut tape = Self::default();
        tape.push(scalar);
        tape
    }

    /// The outermost value. An empty tape reads as `null`.
    pub fn root(&self) -> Node<'_> {
        Node { tape: self, index: 0 }
    }

    #[inline]
    pub fn push(&mut self, scalar: Scalar<'_>) {
        self.cells.push(match scalar {
            Scalar::Null => Cell::Null,
            Scalar::Bool(flag) => Cell::Bool(flag),
            Scalar::Number(Num::Int(integer)) => match (i64::try_from(integer), u64::try_from(integer)) {
                (Ok(signed), _) => Cell::Signed(signed),
                (_, Ok(unsigned)) => Cell::Unsigned(unsigned),
                _ => Cell::Float(integer as f64),
            },
            Scalar::Number(Num::Float(float)) => Cell::Float(float),
            Scalar::Decimal(digits) => {
                let start = self.text.len();
                self.text.push_str(digits);
                Cell::Decimal { start, end: self.text.len() }
            }
            Scalar::Text(text) => {
                let start = self.text.len();
                self.text.push_str(text);
                Cell::Text { start, end: self.text.len() }
            }
        });
    }

    /// Adds a string, or the key of the next member.
    #[inline]
    pub fn push_text(&mut self, text: &str) {
        self.push(Scalar::Text(text));
    }

    pub fn has_files(&self) -> bool {
        !self.files.is_empty()
    }

    pub fn push_file(&mut self, file: File) {
        self.cells.push(Cell::File(self.files.len()));
        self.files.push(file);
    }

    /// Copies a value from another tape.
    pub fn push_node(&mut self, node: Node<'_>) {
        let mut open: Vec<(Open, usize)> = Vec::new();
        for index in node.index..node.end() {
            let part = Node { index, ..node };
            match part.content() {
                Content::Scalar(Scalar::Number(_)) => self.cells.push(part.cell()),
                Content::Scalar(scalar) => self.push(scalar),
                Content::File(file) => self.push_file(file.clone()),
                Content::Array => open.push((self.open_array(), part.end())),
                Content::Object => open.push((self.open_object(), part.end())),
            }
            while let Some((ended, _)) = open.pop_if(|(_, end)| *end == index + 1) {
                self.close(ended);
            }
        }
    }

    pub fn push_json(&mut self, json: &Json) {
        match json {
            Json::Array(items) => {
                let array = self.open_array();
                items.iter().for_each(|item| self.push_json(item));
                self.close(array);
            }
            Json::Object(members) => {
                let object = self.open_object();
                for (key, value) in *members {
                    self.push_text(key);
                    self.push_json(value);
                }
                self.close(object);
            }
            _ => self.push(json.as_scalar().unwrap_or(Scalar::Null)),
        }
    }

    #[inline]
    pub fn open_array(&mut self) -> Open {
        self.cells.push(Cell::Array { end: self.cells.len() + 1 });
        Open(self.cells.len() - 1)
    }

    #[inline]
    pub fn open_object(&mut self) -> Open {
        self.cells.push(Cell::Object { end: self.cells.len() + 1 });
        Open(self.cells.len() - 1)
    }

    #[inline]
    pub fn close(&mut self, open: Open) {
        let length = self.cells.len();
        if let Some(Cell::Array { end } | Cell::Object { end }) = self.cells.get_mut(open.0) {
            *end = length;
        }
    }
}

/// A value on a tape.
#[derive(Debug, Clone, Copy)]
pub struct Node<'a> {
    pub(crate) tape: &'a Tape,
    pub(crate) index: usize,
}

impl<'a> Node<'a> {
    #[inline]
    fn cell(self) -> Cell {
        self.tape.cells.get(self.index).copied().unwrap_or(Cell::Null)
    }

    #[inline]
    fn end(self) -> usize {
        match self.cell() {
            Cell::Array { end } | Cell::Object { end } => end,
            _ => self.index + 1,
        }
    }

    /// How many values and keys it is made of.
    pub fn size(self) -> usize {
        self.end() - self.index
    }

    #[inline]
    pub fn content(self) -> Content<'a> {
        Content::Scalar(match self.cell() {
            Cell::Null => Scalar::Null,
            Cell::Bool(flag) => Scalar::Bool(flag),
            Cell::Signed(integer) => Scalar::Number(Num::Int(integer.into())),
            Cell::Unsigned(integer) => Scalar::Number(Num::Int(integer.into())),
            Cell::Float(float) | Cell::RawFloat(float) => Scalar::Number(Num::Float(float)),
            Cell::Text { start, end } => Scalar::Text(&self.tape.text[start..end]),
            Cell::Decimal { start, end } => Scalar::Decimal(&self.tape.text[start..end]),
            Cell::File(index) => return Content::File(&self.tape.files[index]),
            Cell::Array { .. } => return Content::Array,
            Cell::Object { .. } => return Content::Object,
        })
    }

    #[inline]
    pub fn as_text(self) -> Option<&'a str> {
        match self.cell() {
            Cell::Text { start, end } => Some(&self.tape.text[start..end]),
            _ => None,
        }
    }

    #[inline]
    fn parts(self, wanted: bool) -> Items<'a> {
        let next = Node { index: self.index + 1, ..self };
        Items { next, end: if wanted { self.end() } else { next.index } }
    }

    /// The items of an array, and nothing for any other value.
    #[inline]
    pub fn items(self) -> Items<'a> {
        self.parts(matches!(self.cell(), Cell::Array { .. }))
    }

    /// The members of an object, and nothing for any other value.
    #[inline]
    pub fn members(self) -> Members<'a> {
        Members(self.parts(matches!(self.cell(), Cell::Object { .. })))
    }

    /// The first member called `key`.
    pub fn get(self, key: &str) -> Option<Self> {
        self.members().find(|(name, _)| same(name, key)).map(|(_, value)| value)
    }

    /// The JSON pointer from this value to the one at `index`.
    pub(crate) fn pointer_to(mut self, index: usize) -> String {
        let mut pointer = String::new();
        loop {
            let holds = |node: &Node<'_>| (node.index..node.end()).contains(&index);
            if let Some((key, value)) = self.members().find(|(_, value)| holds(value)) {
                push_key(&mut pointer, key);
                self = value;
            } else if let Some((position, item)) = self.items().enumerate().find(|(_, item)| holds(item)) {
                push_key(&mut pointer, &position.to_string());
                self = item;
            } else {
                return pointer;
            }
        }
    }
}

/// See [`Node::items`].
#[derive(Debug, Clone)]
pub struct Items<'a> {
    next: Node<'a>,
    end: usize,
}

impl<'a> Iterator for Items<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let item = Some(self.next).filter(|item| item.index < self.end)?;
        self.next.index = item.end();
        Some(item)
    }
}

/// See [`Node::members`].
#[derive(Debug, Clone)]
pub struct Members<'a>(Items<'a>);

impl<'a> Iterator for Members<'a> {
    type Item = (&'a str, Node<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?.as_text().unwrap_or_default(), self.0.next()?))
    }
}
