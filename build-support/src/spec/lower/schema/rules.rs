//! The keywords that apply to one type each.

use serde_json::Number;
use specbake::__private::Kinds;

use super::Holder;
use crate::load::{At, Data};
use crate::spec::lower::Lowerer;
use crate::spec::lower::object::Object;
use crate::spec::{ArrayRules, Contains, NumberRules, ObjectRules, Schema, SchemaId, StringRules};

/// The type that `key` is a rule for.
fn applies_to(key: &str) -> Option<Kinds> {
    Some(match key {
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf" => Kinds::NUMBER,
        "minLength" | "maxLength" | "pattern" => Kinds::STRING,
        "items" | "prefixItems" | "additionalItems" | "minItems" | "maxItems" | "uniqueItems" | "contains"
        | "minContains" | "maxContains" | "unevaluatedItems" => Kinds::ARRAY,
        "properties"
        | "patternProperties"
        | "additionalProperties"
        | "required"
        | "propertyNames"
        | "minProperties"
        | "maxProperties"
        | "dependentRequired"
        | "dependentSchemas"
        | "dependencies"
        | "unevaluatedProperties" => Kinds::OBJECT,
        _ => return None,
    })
}

/// The keyword that was probably meant: `maxItems`, for `maxLength` on an array.
fn counterpart(key: &str, kinds: Kinds) -> Option<String> {
    let bound = key.get(..3).filter(|start| matches!(*start, "min" | "max"))?;
    let endings =
        [(Kinds::STRING, "Length"), (Kinds::ARRAY, "Items"), (Kinds::OBJECT, "Properties"), (Kinds::NUMBER, "imum")];
    endings.into_iter().find(|(kind, _)| kinds.overlaps(*kind)).map(|(_, ending)| format!("{bound}{ending}"))
}

impl<'a> Lowerer<'a> {
    pub(super) fn rules(&mut self, object: &Object<'a>, holder: Holder, schema: &mut Schema) {
        // The JSON types for which the schema has a rule that can apply.
        let mut present = Kinds::NONE;
        for (key, node) in object.target().node.entries() {
            let Some(kinds) = applies_to(key) else { continue };
            let is_flag = matches!(node.data, Data::Bool(_));
            if key == "required" && (is_flag || holder != Holder::Schema) {
                continue;
            }
            match schema.kinds.filter(|own| !own.overlaps(kinds)) {
                None => present = present.or(kinds),
                Some(own) => self.warn_of_wrong_type(object, key, own, kinds),
            }
        }
        if present.overlaps(Kinds::NUMBER) {
            schema.number = self.number_rules(object);
        }
        if present.overlaps(Kinds::STRING) {
            let (min_length, max_length) = self.range(object, "minLength", "maxLength");
            schema.string = StringRules { min_length, max_length, pattern: self.text(object, "pattern") };
        }
        if present.overlaps(Kinds::ARRAY) {
            schema.array = self.array_rules(object, holder);
        }
        if present.overlaps(Kinds::OBJECT) {
            schema.object = self.object_rules(object);
        }
    }

    fn warn_of_wrong_type(&mut self, object: &Object<'a>, key: &str, own: Kinds, wanted: Kinds) {
        let name = |kinds: Kinds| kinds.split().next().map_or("", |(name, _)| name);
        let help = match counterpart(key, own) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None if own.overlaps(Kinds::ARRAY) => "if it is a rule for the items, move it under `items`".to_owned(),
            None => "remove it, or change `type`".to_owned(),
        };
        let message = format!("`{key}` is a rule for type `{}`, so it has no effect on `{}`", name(wanted), name(own));
        self.report.warn(&object.location.child(key), message, help);
    }

    fn range(&mut self, object: &Object<'a>, min: &str, max: &str) -> (Option<u64>, Option<u64>) {
        let range = (self.count(object, min), self.count(object, max));
        if matches!(range, (Some(low), Some(high)) if low > high) {
            self.empty_range(object, min, max);
        }
        range
    }

    fn empty_range(&mut self, object: &Object<'a>, min: &str, max: &str) {
        let message = format!("`{min}` is above `{max}`, so no value can meet both");
        self.report.warn(&object.location.child(min), message, "swap them, or mend one");
    }

    fn number_rules(&mut self, object: &Object<'a>) -> NumberRules {
        let (minimum, exclusive_minimum) = self.bound(object, "minimum", "exclusiveMinimum");
        let (maximum, exclusive_maximum) = self.bound(object, "maximum", "exclusiveMaximum");
        if matches!((&minimum, &maximum), (Some(low), Some(high)) if low.as_f64() > high.as_f64()) {
            self.empty_range(object, "minimum", "maximum");
        }
        let mut multiple_of = self.number(object, "multipleOf");
        if let Some(step) = multiple_of.take_if(|step| step.as_f64() <= Some(0.0)) {
            let message = format!("`multipleOf` cannot be {step}, so it is ignored");
            self.report.warn(&object.location.child("multipleOf"), message, "write a number above zero");
        }
        NumberRules { minimum, maximum, exclusive_minimum, exclusive_maximum, multiple_of }
    }

    /// The inclusive and the exclusive bound. Before 3.1, the second keyword is a flag on the first.
    fn bound(&mut self, object: &Object<'a>, inclusive: &str, exclusive: &str) -> (Option<Number>, Option<Number>) {
        let bound = self.number(object, inclusive);
        match object.get(exclusive).map(|at| &at.node.data) {
            Some(Data::Bool(true)) => {
                self.needs(object, inclusive, &[exclusive]);
                (None, bound)
            }
            Some(Data::Bool(false)) => (bound, None),
            _ => (bound, self.number(object, exclusive)),
        }
    }

    fn array_rules(&mut self, object: &Object<'a>, holder: Holder) -> ArrayRules {
        let (prefix_items, items) = match object.get("items") {
            Some(at) if matches!(at.node.data, Data::List(_)) => {
                if at.node.items().len() == 1 && object.get("additionalItems").is_none() {
                    let message = "`items` is a list, so its schema applies to the first item alone";
                    self.report.warn(&at.location, message, "for every item, remove the `- ` or the brackets");
                }
                (self.subschemas(object, "items"), self.subschema(object, "additionalItems"))
            }
            items => {
                let holder = if holder == Holder::Schema { holder } else { Holder::Parameter };
                (self.subschemas(object, "prefixItems"), items.map(|at| self.schema_in(at, holder)))
            }
        };
        let (min_items, max_items) = self.range(object, "minItems", "maxItems");
        self.needs(object, "contains", &["minContains", "maxContains"]);
        let contains = self.subschema(object, "contains").map(|schema| {
            let (min, max) = self.range(object, "minContains", "maxContains");
            Contains { schema, min: min.unwrap_or(1), max }
        });
        let unique_items = self.is_set(object, "uniqueItems");
        let unevaluated_items = self.subschema(object, "unevaluatedItems");
        ArrayRules { prefix_items, items, min_items, max_items, unique_items, contains, unevaluated_items }
    }

    fn object_rules(&mut self, object: &Object<'a>) -> ObjectRules {
        let properties = self.entries(object, "properties");
        let (min_properties, max_properties) = self.range(object, "minProperties", "maxProperties");
        let mut rules = ObjectRules {
            required: self.required(object, &properties),
            properties: self.named_schemas(properties),
            additional_properties: self.subschema(object, "additionalProperties"),
            property_names: self.subschema(object, "propertyNames"),
            unevaluated_properties: self.subschema(object, "unevaluatedProperties"),
            min_properties,
            max_properties,
            ..ObjectRules::default()
        };
        let patterns = self.entries(object, "patternProperties");
        rules.pattern_properties = self.named_schemas(patterns);
        for key in ["dependentRequired", "dependentSchemas", "dependencies"] {
            for (name, at) in self.entries(object, key) {
                if key == "dependentRequired" || key == "dependencies" && matches!(at.node.data, Data::List(_)) {
                    rules.dependent_required.push((name.to_owned(), self.names(at, name)));
                } else {
                    rules.dependent_schemas.push((name.to_owned(), self.schema(at)));
                }
            }
        }
        rules
    }

    fn named_schemas(&mut self, entries: Vec<(&'a str, At<'a>)>) -> Vec<(String, SchemaId)> {
        entries.into_iter().map(|(name, at)| (name.to_owned(), self.schema(at))).collect()
    }

    /// The `required` list, and the properties that say `required: true` themselves.
    fn required(&mut self, object: &Object<'a>, properties: &[(&'a str, At<'a>)]) -> Vec<String> {
        let list = object.get("required").filter(|at| !matches!(at.node.data, Data::Bool(_)));
        let mut required = list.map_or_else(Vec::new, |at| self.names(at, "required"));
        for (name, at) in properties {
            if at.node.get("required").is_some_and(|node| node.data == Data::Bool(true))
                && !required.iter().any(|it| it == name)
            {
                let message = "`required` must be a list on the object; the property is taken as required all the same";
                self.report.warn(
                    &at.location.child("required"),
                    message,
                    format!("write `required: [{name}]` beside `properties`"),
                );
                required.push((*name).to_owned());
            }
        }
        required
    }
}
