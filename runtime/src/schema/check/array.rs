//! The keywords of arrays.

use super::{At, Checker, Seen, Step, mark};
use crate::schema::Keyword;

impl Checker {
    pub(super) fn array(&mut self, keyword: &Keyword, at: At<'_>, mut seen: Seen<'_>) -> bool {
        let admitted = match *keyword {
            Keyword::MinItems(_) | Keyword::MaxItems(_) => keyword.admits_count(at.node.items().count()),
            Keyword::UniqueItems => !at.node.has_equal_items(),
            Keyword::Items(prefix, rest) => {
                let mut valid = true;
                for (position, item) in at.node.items().enumerate() {
                    let Some(schema) = prefix.get(position).copied().or(rest) else { break };
                    mark(&mut seen, position);
                    valid &= self.descend(schema, at, Step::Index(position), item);
                    if self.is_settled(valid) {
                        break;
                    }
                }
                return valid;
            }
            Keyword::Contains(schema, min, max) => {
                let mut found = 0;
                for (position, item) in at.node.items().enumerate() {
                    if self.quietly(|checker| checker.descend(schema, at, Step::Index(position), item)) {
                        mark(&mut seen, position);
                        found += 1;
                    }
                    if self.stopped {
                        return false;
                    }
                }
                found >= min && max.is_none_or(|max| found <= max)
            }
            _ => true,
        };
        admitted || self.refuse(keyword, at, None)
    }
}
