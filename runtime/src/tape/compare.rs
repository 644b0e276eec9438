//! Equality as JSON Schema has it: 1 is 1.0, and the order of members does not count.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash, Hasher, RandomState};

use super::{Content, Json, Kinds, Node, Num, Scalar};

/// `left == right`. Keys and tags are short, and a call to `memcmp` costs more than comparing them.
#[inline(always)]
pub(crate) fn same(left: &str, right: &str) -> bool {
    #[inline(always)]
    fn ends_agree<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        left.first_chunk::<N>() == right.first_chunk() && left.last_chunk::<N>() == right.last_chunk()
    }
    let (left, right) = (left.as_bytes(), right.as_bytes());
    left.len() == right.len()
        && match left.len() {
            2..4 => ends_agree::<2>(left, right),
            4..8 => ends_agree::<4>(left, right),
            8..=16 => ends_agree::<8>(left, right),
            _ => left == right,
        }
}

impl PartialEq for Scalar<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(left), Self::Bool(right)) => left == right,
            (Self::Text(left), Self::Text(right)) => same(left, right),
            _ => self.as_number().is_some_and(|number| other.as_number() == Some(number)),
        }
    }
}

impl Scalar<'_> {
    #[inline]
    pub fn kind(self) -> Kinds {
        match self {
            Self::Null => Kinds::NULL,
            Self::Bool(_) => Kinds::BOOLEAN,
            Self::Number(number) if number.is_whole() => Kinds::INTEGER,
            Self::Number(_) => Kinds::FRACTION,
            Self::Decimal(digits) => Self::Number(Num::nearest(digits)).kind(),
            Self::Text(_) => Kinds::STRING,
        }
    }
}

impl<'a> Node<'a> {
    #[inline]
    pub fn kind(self) -> Kinds {
        match self.content() {
            Content::Scalar(scalar) => scalar.kind(),
            Content::File(_) => Kinds::STRING,
            Content::Array => Kinds::ARRAY,
            Content::Object => Kinds::OBJECT,
        }
    }

    pub(crate) fn is(self, json: &Json) -> bool {
        match (self.content(), json) {
            (Content::Scalar(scalar), _) => json.as_scalar() == Some(scalar),
            (Content::Array, Json::Array(items)) => {
                let mut own = self.items();
                items.iter().all(|item| own.next().is_some_and(|node| node.is(item))) && own.next().is_none()
            }
            (Content::Object, Json::Object(members)) => {
                self.members().take(members.len() + 1).count() == members.len()
                    && members.iter().all(|(key, value)| self.get(key).is_some_and(|node| node.is(value)))
            }
            _ => false,
        }
    }

    pub(crate) fn equals(self, other: Node<'_>) -> bool {
        self.size() == other.size()
            && match (self.content(), other.content()) {
                (Content::Scalar(left), Content::Scalar(right)) => left == right,
                (Content::File(left), Content::File(right)) => left == right,
                (Content::Array, Content::Array) => self.items().zip(other.items()).all(|(a, b)| a.equals(b)),
                (Content::Object, Content::Object) => {
                    let mut pairs = self.sorted_members().into_iter().zip(other.sorted_members());
                    pairs.all(|((a_key, a), (b_key, b))| a_key == b_key && a.equals(b))
                }
                _ => false,
            }
    }

    fn sorted_members(self) -> Vec<(&'a str, Self)> {
        let mut members: Vec<_> = self.members().collect();
        members.sort_by_key(|(key, _)| *key);
        members
    }

    /// Whether two items of this array are equal.
    pub(crate) fn has_equal_items(self) -> bool {
        let keys = RandomState::new();
        let mut seen: HashMap<u64, Vec<Self>> = HashMap::new();
        self.items().any(|item| {
            let alike = seen.entry(item.fingerprint(&keys)).or_default();
            let repeated = alike.iter().any(|other| other.equals(item));
            alike.push(item);
            repeated
        })
    }

    /// A hash that equal values share. Members are added up, so that their order does not count.
    fn fingerprint(self, keys: &RandomState) -> u64 {
        let mut hasher = keys.build_hasher();
        self.kind().hash(&mut hasher);
        match self.content() {
            Content::Scalar(Scalar::Null) => {}
            Content::Scalar(Scalar::Bool(flag)) => flag.hash(&mut hasher),
            Content::Scalar(Scalar::Number(number)) => number.hash(&mut hasher),
            Content::Scalar(Scalar::Decimal(digits)) => Num::nearest(digits).hash(&mut hasher),
            Content::Scalar(Scalar::Text(text)) => text.hash(&mut hasher),
            Content::File(file) => (file.name(), file.len()).hash(&mut hasher),
            Content::Array => self.items().for_each(|item| hasher.write_u64(item.fingerprint(keys))),
            Content::Object => {
                let members = self.members().map(|(key, value)| keys.hash_one((key, value.fingerprint(keys))));
                hasher.write_u64(members.fold(0, u64::wrapping_add));
            }
        }
        hasher.finish()
    }
}
