//! Joining the parts of one value that several `anyOf` branches hold.
//!
//! Each branch holds the properties that it declares. `{"a": 1, "b": 2}` and `{"b": 2, "c": 3}` merge into
//! `{"a": 1, "b": 2, "c": 3}`, and they agree because both have the same `b`.

use std::collections::HashMap;

use super::{Cell, Kinds, Node, Tape};

impl Tape {
    /// Adds the union of `parts`, and tells whether they agree. Where they do not, the first wins.
    pub(crate) fn push_merged(&mut self, parts: &[Node<'_>]) -> bool {
        let [first, others @ ..] = parts else { return false };
        let all_are = |kind: Kinds| !others.is_empty() && parts.iter().all(|part| part.kind() == kind);
        let mut agree = true;
        if all_are(Kinds::OBJECT) {
            let mut positions: HashMap<&str, usize> = HashMap::new();
            let mut members: Vec<(&str, Vec<Node<'_>>)> = Vec::new();
            for (key, value) in parts.iter().flat_map(|part| part.members()) {
                let position = *positions.entry(key).or_insert(members.len());
                match members.get_mut(position) {
                    Some((_, values)) => values.push(value),
                    None => members.push((key, vec![value])),
                }
            }
            let object = self.open_object();
            for (key, values) in members {
                self.push_text(key);
                agree &= self.push_merged(&values);
            }
            self.close(object);
        } else if all_are(Kinds::ARRAY) {
            let mut lists: Vec<_> = parts.iter().map(|part| part.items()).collect();
            let array = self.open_array();
            loop {
                let items: Vec<_> = lists.iter_mut().filter_map(Iterator::next).collect();
                if items.is_empty() {
                    break;
                }
                agree &= self.push_merged(&items) && items.len() == parts.len();
            }
            self.close(array);
        } else {
            // Raw JSON and decimals have a number as it was sent. Failing that, an integer is exact where a float may be rounded.
            let raw = parts.iter().find(|part| matches!(part.cell(), Cell::RawFloat(_) | Cell::Decimal { .. }));
            let integer = || parts.iter().find(|part| matches!(part.cell(), Cell::Signed(_) | Cell::Unsigned(_)));
            self.push_node(*raw.or_else(integer).unwrap_or(first));
            agree = others.iter().all(|other| other.equals(*first));
        }
        agree
    }
}
