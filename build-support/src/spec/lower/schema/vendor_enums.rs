//! What other tools' keys say about an enum, with `Builder::vendor_extensions`.
//!
//! | Key | Says |
//! |---|---|
//! | `x-enum-varnames`, `x-enumNames` | A name for each value, in the order of `enum` |
//! | `x-enum-descriptions` | A description for each, in that order or as a mapping from values |
//! | `x-ms-enum` | Names and descriptions under `values`. `modelAsString: true` makes the enum open. |
//! | `x-extensible-enum` | The values of an open enum, in place of `enum`; or `true` beside `enum` |
//!
//! An *open* enum accepts values that it does not list. Its list is no rule then, so it moves from `Schema::values` to
//! `Schema::known_values`, and all that checks or compares schemas sees a plain string or integer.

use serde_json::Value;
use specbake::__private::Kinds;

use super::values::kind_of;
use crate::load::{At, Data};
use crate::spec::lower::Lowerer;
use crate::spec::lower::object::Object;
use crate::spec::{ConstantNotes, Schema};

impl<'a> Lowerer<'a> {
    /// It runs after `enum` has been read.
    pub(super) fn vendor_enum(&mut self, object: &Object<'a>, schema: &mut Schema) {
        if !self.options.vendor_extensions {
            // The `items` of a Swagger parameter are not seen by `check_keys`.
            return object.keys().into_iter().for_each(|(key, holder)| self.unread.meet_key(key, &holder.location));
        }
        let mut is_open = self.extensible_enum(object, schema);
        let Some(values) = schema.values.clone() else { return };

        // Of several names for a value, the first in `constants` wins.
        let constants = &mut schema.notes.constants;
        for key in ["x-enum-varnames", "x-enumNames"] {
            let names = self.text_for_each(object, key, &values).into_iter();
            constants.extend(names.map(|(value, name)| ConstantNotes { value, name: Some(name), description: None }));
        }
        let descriptions = self.text_for_each(object, "x-enum-descriptions", &values).into_iter();
        constants.extend(descriptions.map(|(value, text)| ConstantNotes {
            value,
            name: None,
            description: Some(text),
        }));
        if let Some(settings) = self.section(object, "x-ms-enum") {
            is_open |= self.is_set(&settings, "modelAsString");
            for entry in self.list(&settings, "values") {
                constants.extend(self.described_value(entry, &values));
            }
        }

        if is_open {
            // Without a `type`, it is the values that say which type the others have.
            let kinds = values.iter().map(kind_of).fold(Kinds::NONE, Kinds::or);
            schema.kinds.get_or_insert(if kinds.overlaps(Kinds::FRACTION) { kinds.or(Kinds::NUMBER) } else { kinds });
            schema.known_values = schema.values.take();
        }
    }

    /// Adds the values of `x-extensible-enum` to those of `enum`, and tells whether the key makes the enum open.
    fn extensible_enum(&mut self, object: &Object<'a>, schema: &mut Schema) -> bool {
        let Some(at) = object.get("x-extensible-enum") else { return false };
        if let Data::Bool(is_open) = at.node.data {
            return is_open;
        }
        // An entry is a value, or a mapping with `value` and `description`.
        let entries = self.items(at.clone(), "x-extensible-enum");
        let written: Vec<At<'a>> = entries.iter().map(|entry| entry.get("value").unwrap_or(entry.clone())).collect();
        let Some(values) = self.values_of_type(&at, &written, schema.kinds.unwrap_or(Kinds::ANY)) else { return false };
        for entry in entries.into_iter().filter(|entry| entry.get("value").is_some()) {
            schema.notes.constants.extend(self.described_value(entry, &values));
        }
        if !values.is_empty() {
            schema.values.get_or_insert_default().extend(values);
        }
        true
    }

    /// An entry with `value`, `name` and `description`, which is about one of `values`.
    fn described_value(&mut self, entry: At<'a>, values: &[Value]) -> Option<ConstantNotes> {
        let entry = self.merged(entry, "an entry of `values`")?;
        let written = entry.get("value")?;
        let value = self.listed_value(&self.documents.scalar_text(written.node)?, &written, values)?;
        Some(ConstantNotes { value, name: self.text(&entry, "name"), description: self.text(&entry, "description") })
    }

    /// The one of `values` that is written as `text`, with or without quotes.
    fn listed_value(&mut self, text: &str, at: &At<'a>, values: &[Value]) -> Option<Value> {
        let unquoted = text.parse::<Value>().ok();
        let found = values.iter().find(|value| value.as_str() == Some(text) || Some(*value) == unquoted.as_ref());
        if found.is_none() {
            let message = format!("`{text}` is not a value of the enum, so this entry is ignored");
            self.report.warn(&at.location, message, "add the value to `enum`, or remove the entry");
        }
        found.cloned()
    }

    /// The text that `key` gives each of `values`: by position in a list, or by the value in a mapping.
    fn text_for_each(&mut self, object: &Object<'a>, key: &str, values: &[Value]) -> Vec<(Value, String)> {
        let Some(at) = object.get(key) else { return Vec::new() };
        let entries: Vec<(Value, At<'a>)> = if at.node.as_map().is_some() {
            let entries = self.entries(object, key).into_iter();
            entries.filter_map(|(text, at)| Some((self.listed_value(text, &at, values)?, at))).collect()
        } else {
            // `null` gets no variant, so a list may leave it out.
            let items = self.items(at.clone(), key);
            let values: Vec<&Value> = values.iter().filter(|it| items.len() == values.len() || !it.is_null()).collect();
            if items.len() != values.len() {
                let (entries, values) = (items.len(), values.len());
                let message = format!("`{key}` lists {entries} and `enum` lists {values}, so it is ignored");
                self.report.warn(&at.location, message, "give one entry for each value, in the same order");
                return Vec::new();
            }
            values.into_iter().cloned().zip(items).collect()
        };
        let text = |at: &At<'a>| self.documents.scalar_text(at.node).filter(|text| !text.trim().is_empty());
        entries.into_iter().filter_map(|(value, at)| Some((value, text(&at)?))).collect()
    }
}
