//! The undeclared properties that a struct keeps.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Deref;

use super::object::Object;
use crate::schema::Invalid;

/// The properties of the struct `O` that its schema does not name, as a map to `T`.
///
/// It derefs to a `BTreeMap`, and refuses a name that would shadow a declared property.
pub struct Extra<O, T> {
    pub(super) entries: BTreeMap<String, T>,
    owner: PhantomData<fn() -> O>,
}

impl<O: Object, T> Extra<O, T> {
    /// Sets a property, and returns the value that it had.
    ///
    /// # Errors
    ///
    /// If `O` declares `name`.
    pub fn insert(&mut self, name: impl Into<String>, value: T) -> Result<Option<T>, Invalid> {
        let name = name.into();
        if O::SHAPE.declares(&name) {
            return Err(Invalid::whole("additionalProperties", "is a declared property").under(&name));
        }
        Ok(self.entries.insert(name, value))
    }
}

impl<O, T> Extra<O, T> {
    /// No properties.
    pub const fn new() -> Self {
        Self { entries: BTreeMap::new(), owner: PhantomData }
    }

    /// The value of a property, to change.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut T> {
        self.entries.get_mut(name)
    }

    /// Takes a property out.
    pub fn remove(&mut self, name: &str) -> Option<T> {
        self.entries.remove(name)
    }

    /// The plain map.
    pub fn into_inner(self) -> BTreeMap<String, T> {
        self.entries
    }
}

impl<O, T> Deref for Extra<O, T> {
    type Target = BTreeMap<String, T>;

    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}

impl<O: Object, T> TryFrom<BTreeMap<String, T>> for Extra<O, T> {
    type Error = Invalid;

    fn try_from(entries: BTreeMap<String, T>) -> Result<Self, Invalid> {
        let mut extra = Self::new();
        entries.into_iter().try_for_each(|(name, value)| extra.insert(name, value).map(drop))?;
        Ok(extra)
    }
}

impl<'a, O, T> IntoIterator for &'a Extra<O, T> {
    type Item = (&'a String, &'a T);
    type IntoIter = std::collections::btree_map::Iter<'a, String, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.iter()
    }
}

// Derives would ask the same of `O`, which holds this.
impl<O, T> Default for Extra<O, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<O, T: Clone> Clone for Extra<O, T> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), owner: PhantomData }
    }
}

impl<O, T: fmt::Debug> fmt::Debug for Extra<O, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entries.fmt(f)
    }
}

impl<O, T: PartialEq> PartialEq for Extra<O, T> {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries
    }
}

impl<O, T: Eq> Eq for Extra<O, T> {}

impl<O, T: PartialOrd> PartialOrd for Extra<O, T> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        self.entries.partial_cmp(&other.entries)
    }
}

impl<O, T: Ord> Ord for Extra<O, T> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.entries.cmp(&other.entries)
    }
}

impl<O, T: Hash> Hash for Extra<O, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.entries.hash(state);
    }
}
