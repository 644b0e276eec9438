//! The keywords that apply other schemas to the same value.

use super::{At, Checker, Seen, Step, mark};
use crate::schema::binary::suited_branches;
use crate::schema::{Keyword, Kinds, Schema};

impl Keyword {
    pub(super) fn applies_subschemas(&self) -> bool {
        use Keyword::{Also, AnyOf, If, Later, Not, OneOf, Tagged, Unevaluated};
        matches!(self, Also(_) | Later(_) | OneOf(_) | AnyOf(_) | Tagged(_) | Not(_) | If(..) | Unevaluated(..))
    }
}

impl Checker {
    pub(super) fn combine(&mut self, keyword: &Keyword, at: At<'_>, mut seen: Seen<'_>) -> bool {
        let admitted = match *keyword {
            Keyword::Also(schema) => return self.check(schema, at, seen),
            Keyword::Later(cell) => return cell.get().is_none_or(|schema| self.check(schema, at, seen)),
            Keyword::OneOf(branches) => match self.strictly(|checker| checker.matches(branches, at, &mut seen, 2)) {
                // A client takes a branch with undeclared properties only if none matches exactly.
                0 if self.tolerant => self.matches(branches, at, &mut seen, 1) == 1,
                2 => {
                    let suited = suited_branches(branches, at.node).into_iter().map(|position| branches[position]);
                    self.strictly(|checker| checker.matches(&suited.collect::<Vec<_>>(), at, &mut seen, 2)) == 1
                }
                matches => matches == 1,
            },
            Keyword::AnyOf(branches) => {
                // Every branch that matches evaluates its members, so `unevaluated*` needs all of them tried.
                let enough = if seen.is_some() { branches.len() } else { 1 };
                self.matches(branches, at, &mut seen, enough) > 0
            }
            Keyword::Tagged(_) if at.node.kind() != Kinds::OBJECT => {
                return self.refuse(&Keyword::Type(Kinds::OBJECT), at, None);
            }
            Keyword::Tagged(tagged) => {
                return match tagged.pick(at.node) {
                    Some(branch) => self.check(tagged.branches[branch], at, seen),
                    None if at.node.get(tagged.property).is_some() => self.refuse(keyword, at, Some(tagged.property)),
                    None => self.refuse(&Keyword::Required(&[]), at, Some(tagged.property)),
                };
            }
            Keyword::Not(schema) => !self.test(schema, at, &mut None),
            Keyword::If(test, then, otherwise) => {
                let branch = if self.test(test, at, &mut seen) { then } else { otherwise };
                return branch.is_none_or(|schema| self.check(schema, at, seen));
            }
            Keyword::Unevaluated(scope, members, items) => {
                let rest = if at.node.kind() == Kinds::OBJECT { members } else { items };
                return match rest {
                    Some(rest) => self.unevaluated(keyword, scope, rest, at, seen),
                    None => self.check(scope, at, seen),
                };
            }
            _ => true,
        };
        admitted || self.refuse_combination(keyword, at)
    }

    /// Reports a failed union or `not`. For `anyOf: [X, null]`, "must match one of the alternatives" would tell little,
    /// so the violations of X are reported. The union's own is added only if none of them is about the value itself.
    fn refuse_combination(&mut self, keyword: &Keyword, at: At<'_>) -> bool {
        let is_null = |branch: &Schema| matches!(branch.0, [Keyword::Type(Kinds::NULL)]);
        let only = match *keyword {
            Keyword::OneOf(&[first, second]) | Keyword::AnyOf(&[first, second]) if self.gathering => {
                (is_null(first) != is_null(second)).then_some(if is_null(first) { second } else { first })
            }
            _ => None,
        };
        let Some(only) = only else { return self.refuse(keyword, at, None) };
        let (known, depth) = (self.violations.len(), std::iter::successors(at.path, |path| path.parent).count());
        let is_explained = !self.check(only, at, None)
            && self.violations[known..].iter().any(|found| found.pointer.matches('/').count() == depth);
        !is_explained && self.refuse(keyword, at, None)
    }

    /// How many of `branches` match, counted up to `enough`.
    fn matches(&mut self, branches: &[&Schema], at: At<'_>, seen: &mut Seen<'_>, enough: usize) -> usize {
        branches.iter().filter(|branch| self.attempt(branch, at, seen)).take(enough).count()
    }

    /// Whether the subschema of a `not` or an `if` matches.
    fn test(&mut self, schema: &Schema, at: At<'_>, seen: &mut Seen<'_>) -> bool {
        self.strictly(|checker| checker.attempt(schema, At { testing: true, ..at }, seen))
    }

    /// Runs without tolerance. Under `not` and `oneOf`, one more match could make a valid value invalid.
    fn strictly<R>(&mut self, run: impl FnOnce(&mut Self) -> R) -> R {
        let tolerant = std::mem::take(&mut self.tolerant);
        let result = run(self);
        self.tolerant = tolerant;
        result
    }

    /// Checks a schema that may fail. Its items and members count as evaluated only if it holds.
    fn attempt(&mut self, schema: &Schema, at: At<'_>, seen: &mut Seen<'_>) -> bool {
        let mut own = Vec::new();
        let valid = self.quietly(|checker| checker.check(schema, at, seen.is_some().then_some(&mut own)));
        if valid {
            own.iter().enumerate().filter(|(_, looked)| **looked).for_each(|(position, _)| mark(seen, position));
        }
        valid
    }

    /// Checks `scope`, and then holds to `rest` each member or item that `scope` did not evaluate.
    fn unevaluated(
        &mut self,
        keyword: &Keyword,
        scope: &Schema,
        rest: &Schema,
        at: At<'_>,
        mut seen: Seen<'_>,
    ) -> bool {
        let mut own = Vec::new();
        let mut valid = self.check(scope, at, Some(&mut own));
        if self.is_settled(valid) {
            return false;
        }
        let mut was_seen = |position: usize| {
            mark(&mut seen, position);
            own.get(position) == Some(&true)
        };
        valid &= self.each_member(at, |checker, position, name, value| {
            was_seen(position) || checker.undeclared(keyword, rest, at, name, value)
        });
        for (position, item) in at.node.items().enumerate() {
            valid &= was_seen(position) || self.descend(rest, at, Step::Index(position), item);
            if self.is_settled(valid) {
                break;
            }
        }
        valid
    }
}
