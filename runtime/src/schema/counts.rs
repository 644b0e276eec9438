//! Finding the `maxItems` or `maxProperties` that holds at a place in a value, while that value is still being read.
//!
//! Given `lines: {type: array, maxItems: 10}` and 1,024 items read at `/lines`, the rest of the body cannot make it
//! valid, so the reading stops. The answer errs on the side of reading on: a limit under `if`, `not` or
//! `patternProperties` is not seen, and a union has the largest limit of its branches.

use super::{Keyword, Kinds, Schema, Violation};
use crate::tape::{Step, pointer};

/// How many schemas one search may visit. Recursive unions would otherwise double the work at each step of the way.
const MAX_VISITS: usize = 2048;

/// What a schema allows at one place. Less is stricter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Room {
    /// The value has the wrong type, here or on the way here.
    Mismatch,
    AtMost(u64),
    Unlimited,
}

impl Schema {
    /// The violation, if the array or object (`kind`) at `steps` cannot have as many as `count` entries.
    pub(crate) fn check_count(&self, steps: &[Step<'_>], kind: Kinds, count: usize) -> Result<(), Violation> {
        match (Search { kind, visits: 0 }).room(self, steps) {
            Room::AtMost(max) if count as u64 > max => {
                let broken = if kind == Kinds::ARRAY { Keyword::MaxItems(max) } else { Keyword::MaxProperties(max) };
                let (keyword, detail) = broken.describe();
                Err(Violation { pointer: pointer(steps.iter().copied()), keyword, detail })
            }
            _ => Ok(()),
        }
    }
}

struct Search {
    /// The kind of the value at the end of the way.
    kind: Kinds,
    visits: usize,
}

impl Search {
    fn room(&mut self, schema: &Schema, steps: &[Step<'_>]) -> Room {
        self.visits += 1;
        if self.visits > MAX_VISITS {
            return Room::Unlimited;
        }
        let kind = match steps.first() {
            Some(Step::Key(_)) => Kinds::OBJECT,
            Some(Step::Index(_)) => Kinds::ARRAY,
            None => self.kind,
        };
        let mut room = Room::Unlimited;
        for keyword in schema.0 {
            room = room.min(match (*keyword, steps) {
                // A client may drop what `additionalProperties: false` refuses, so that is no mismatch.
                (Keyword::Type(kinds), _) if kinds != Kinds::NONE && !kinds.overlaps(kind) => Room::Mismatch,
                (Keyword::MaxItems(max), []) if kind == Kinds::ARRAY => Room::AtMost(max),
                (Keyword::MaxProperties(max), []) if kind == Kinds::OBJECT => Room::AtMost(max),
                // One side ignores this property, whatever it holds.
                (Keyword::ReadOnly(names) | Keyword::WriteOnly(names), [Step::Key(key), ..]) if names.contains(key) => {
                    return room;
                }
                (Keyword::Items(prefix, rest), [Step::Index(position), further @ ..]) => {
                    prefix.get(*position).copied().or(rest).map_or(Room::Unlimited, |item| self.room(item, further))
                }
                (Keyword::Properties(named, patterned, other), [Step::Key(key), further @ ..]) => {
                    let declared = named.iter().find(|(name, _)| name == key).map(|(_, member)| *member);
                    let member = declared.or(other.filter(|_| patterned.is_empty()));
                    member.map_or(Room::Unlimited, |member| self.room(member, further))
                }
                (Keyword::Also(also) | Keyword::Unevaluated(also, ..), _) => self.room(also, steps),
                (Keyword::OneOf(branches) | Keyword::AnyOf(branches), _) => self.largest(branches, steps),
                (Keyword::Tagged(tagged), _) => self.largest(tagged.branches, steps),
                _ => Room::Unlimited,
            });
        }
        room
    }

    fn largest(&mut self, branches: &[&Schema], steps: &[Step<'_>]) -> Room {
        branches.iter().map(|branch| self.room(branch, steps)).max().unwrap_or(Room::Unlimited)
    }
}
