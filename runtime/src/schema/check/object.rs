//! The keywords of objects.

use std::collections::HashSet;

use super::{At, Checker, Path, Seen, Step, mark};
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
            Keyword::MinProperties(bound) | Keyword::MaxProperties(bound) => {
                // A repeated name counts once. One name past the bound settles either keyword.
                let mut names = HashSet::new();
                let distinct = at.node.members().filter(|(name, _)| names.insert(*name));
                let count = distinct.take(usize::try_from(bound).unwrap_or(usize::MAX).saturating_add(1)).count();
                keyword.admits_count(count) || self.refuse(keyword, at, None)
            }
            Keyword::Required(names) => self.require(keyword, at, names),
            Keyword::DependentRequired(name, names) => !at.has(name) || self.require(keyword, at, names),
            Keyword::DependentSchema(name, schema) => !at.has(name) || self.check(schema, at, seen),
            Keyword::PropertyNames(schema) => self.each_member(at, |checker, _, name, _| {
                let tape = Tape::of(Scalar::Text(name));
                let path = Path { parent: at.path, step: Step::Key(name) };
                checker
                    .quietly(|checker| checker.check(schema, At { path: Some(&path), ..At::root(tape.root()) }, None))
                    || checker.refuse(keyword, at, Some(name))
            }),
            Keyword::Properties(named, patterned, other) => self.each_member(at, |checker, position, name, value| {
                let by_name = named.iter().find(|(known, _)| *known == name);
                // `None` until some schema applies to the member.
                let mut verdict = by_name.map(|(_, schema)| checker.descend(schema, at, Step::Key(name), value));
                for (pattern, schema) in patterned {
                    if checker.is_match(pattern, name, at, Some(name)) {
                        verdict = Some(checker.descend(schema, at, Step::Key(name), value) && verdict != Some(false));
                    }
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
            // A property that this side leaves out is not missed. But it must not make a `not` or an `if` hold.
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

    /// Checks a member to which only `additionalProperties` or `unevaluatedProperties` applies.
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
