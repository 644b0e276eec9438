//! The keywords of objects.

use std::collections::HashSet;

use super::{At, Checker, Seen, Step, mark};
use crate::schema::{Keyword, Kinds, Schema};
use crate::tape::{Node, Scalar, Tape};

impl At<'_> {
    fn has(self, name: &str) -> bool {
        self.node.get(name).is_some() && !self.leaves_out(name)
    }
}

impl Checker {
    pub(super) fn object(&mut self, keyword: &Keyword, at: At<'_>, mut seen: Seen<'_>) -> bool {
        match *keyword {
            Keyword::MinProperties(_) | Keyword::MaxProperties(_) => {
                let names: HashSet<&str> = at.node.members().map(|(name, _)| name).collect();
                keyword.admits_count(names.len()) || self.refuse(keyword, at, None)
            }
            Keyword::Required(names) => self.require(keyword, at, names),
            Keyword::DependentRequired(name, names) => !at.has(name) || self.require(keyword, at, names),
            Keyword::DependentSchema(name, schema) => !at.has(name) || self.check(schema, at, seen),
            Keyword::PropertyNames(schema) => self.each_member(at, |checker, _, name, _| {
                let tape = Tape::of(Scalar::Text(name));
                checker.quietly(|checker| checker.check(schema, At::root(tape.root()), None))
                    || checker.refuse(keyword, at, Some(name))
            }),
            Keyword::Properties(named, patterned, other) => self.each_member(at, |checker, position, name, value| {
                let by_name = named.iter().find(|(known, _)| *known == name).map(|(_, schema)| *schema);
                let by_pattern = patterned.iter().filter(|(pattern, _)| pattern.is_match(name));
                let mut verdict = None;
                for schema in by_name.into_iter().chain(by_pattern.map(|(_, schema)| *schema)) {
                    verdict = Some(checker.descend(schema, at, Step::Key(name), value) && verdict != Some(false));
                }
                let verdict = verdict.or_else(|| Some(checker.undeclared(keyword, other?, at, name, value)));
                verdict.inspect(|_| mark(&mut seen, position)).unwrap_or(true)
            }),
            _ => true,
        }
    }

    fn require(&mut self, keyword: &Keyword, at: At<'_>, names: &[&str]) -> bool {
        let mut valid = true;
        for name in names {
            let present = if at.leaves_out(name) { !at.testing } else { at.node.get(name).is_some() };
            valid &= present || self.refuse(keyword, at, Some(name));
            if self.is_settled(valid) {
                break;
            }
        }
        valid
    }

    /// Runs `check` on each member that this side has, with its position.
    pub(super) fn each_member(
        &mut self,
        at: At<'_>,
        mut check: impl FnMut(&mut Self, usize, &str, Node<'_>) -> bool,
    ) -> bool {
        let mut valid = true;
        for (position, (name, value)) in at.node.members().enumerate() {
            valid &= at.leaves_out(name) || check(self, position, name, value);
            if self.is_settled(valid) {
                break;
            }
        }
        valid
    }

    /// Checks a member that only `additionalProperties` or `unevaluatedProperties` speaks of.
    pub(super) fn undeclared(
        &mut self,
        keyword: &Keyword,
        schema: &Schema,
        at: At<'_>,
        name: &str,
        value: Node<'_>,
    ) -> bool {
        match schema.0 {
            [Keyword::Type(Kinds::NONE)] => self.tolerant || self.refuse(keyword, at, Some(name)),
            _ => self.descend(schema, at, Step::Key(name), value),
        }
    }
}
