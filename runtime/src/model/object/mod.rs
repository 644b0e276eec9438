//! Reading and writing a struct.
//!
//! A large spec has a thousand structs, and rustc checks the code of each at every change to the spec. So the loop
//! that reads an object stands here once, generic over a tuple of slots, and `object!` only names the fields:
//!
//! ```text
//! match read::<Note, _, _>(deserializer) {
//!     Ok((id, title)) => Ok(Note { id: take::required(id), title: take::optional(title) }),
//!     Err(error) => Err(error),
//! }
//! ```
//!
//! rustc infers the tuple `(Required<i64>, Optional<String>)` from the fields. `Note`'s [`Shape`] has the names
//! `["id", "title"]`, and the position of a key among them is the position of its slot.

mod read;
mod slots;
pub mod write;

pub use read::read;
pub use slots::take;

use super::Model;
use super::mode::Mode;
use crate::pattern::{OutOfSteps, Pattern};
use crate::schema::Json;
use crate::tape::same;

/// A generated struct.
pub trait Object: Model {
    const SHAPE: &'static Shape;
}

/// The properties of a struct, and what it does with those that are not its fields.
#[derive(Debug)]
pub struct Shape {
    /// The property of each field.
    pub names: &'static [&'static str],
    /// The defaults of the fields that have one, in their order.
    pub defaults: &'static [Json],
    pub unknown: Unknown,
    /// Properties that only the other view has, such as `readOnly` ones in a request. They are dropped.
    pub left_out: &'static [&'static str],
    /// A discriminator with one value, which needs no field.
    pub tag: Option<(&'static str, Json)>,
}

/// What becomes of one member of an object.
enum Member {
    /// It goes into the slot at this index. Undeclared properties that are kept share the one after the fields.
    Slot(usize),
    /// It must equal [`Shape::tag`].
    Tag,
    Dropped,
}

/// What a struct does with an undeclared property.
#[derive(Debug)]
pub enum Unknown {
    Drop,
    Refuse,
    Keep,
    KeepMatching(&'static [&'static Pattern]),
}

impl Shape {
    pub const DROP: Self = Self { names: &[], defaults: &[], unknown: Unknown::Drop, left_out: &[], tag: None };
    pub const REFUSE: Self = Self { unknown: Unknown::Refuse, ..Self::DROP };
    pub const KEEP: Self = Self { unknown: Unknown::Keep, ..Self::DROP };

    /// What becomes of a member that is not a field, or else why it is refused.
    fn classify(&self, key: &str) -> Result<Member, &'static str> {
        let kept = match self.unknown {
            _ if self.tag.is_some_and(|(tag, _)| same(tag, key)) => return Ok(Member::Tag),
            _ if self.left_out.contains(&key) => false,
            Unknown::Refuse if !Mode::current().tolerant && !Mode::current().skips_rules() => {
                return Err("is not a declared property");
            }
            Unknown::Drop | Unknown::Refuse => false,
            Unknown::Keep => true,
            Unknown::KeepMatching(patterns) => patterns
                .iter()
                .try_fold(false, |found, pattern| Ok(found || pattern.try_match(key)?))
                .map_err(|OutOfSteps| "has a name that takes too many steps to check against a pattern")?,
        };
        Ok(if kept { Member::Slot(self.names.len()) } else { Member::Dropped })
    }

    pub(super) fn declares(&self, name: &str) -> bool {
        self.names.contains(&name) || self.left_out.contains(&name) || self.tag.is_some_and(|(tag, _)| tag == name)
    }
}
