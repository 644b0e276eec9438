//! A compiled schema's keywords, as JSON Schema 2020-12 writes them.

use serde_json::{Value, json};
use specbake::__private::{Format, Kinds};

use super::combine::{self, Keywords, keywords};
use super::{Context, Planner};
use crate::plan::models::compiled::{Bound, CompiledId, Count, Keyword, PatternId, TagMap};
use crate::plan::models::{Access, Body, Field, Presence, TypeId, View};

fn bound_name(bound: Bound) -> &'static str {
    match bound {
        Bound::Minimum => "minimum",
        Bound::Maximum => "maximum",
        Bound::ExclusiveMinimum => "exclusiveMinimum",
        Bound::ExclusiveMaximum => "exclusiveMaximum",
        Bound::MultipleOf => "multipleOf",
    }
}

fn count_name(count: Count) -> &'static str {
    match count {
        Count::MinLength => "minLength",
        Count::MaxLength => "maxLength",
        Count::MinItems => "minItems",
        Count::MaxItems => "maxItems",
        Count::MinProperties => "minProperties",
        Count::MaxProperties => "maxProperties",
    }
}

impl<'a> Planner<'a> {
    /// The keywords of `compiled` itself, and never a link to it.
    pub(super) fn written_out(&mut self, compiled: CompiledId, hint: Option<TypeId>, outer: &Context) -> Keywords {
        let mut context = outer.clone();
        let own = self.left_out(compiled, outer.view).iter().filter(|name| !outer.left_out.contains(name));
        context.left_out.extend(own.cloned());
        self.open.push(compiled);
        let schema = match self.keywords(compiled) {
            [Keyword::Nullable, Keyword::Also(inner)] => {
                let hint =
                    hint.map(|hint| if let Body::Optional(inner) = self.models[hint].body { inner } else { hint });
                combine::or_null(self.schema(*inner, hint, &context))
            }
            all => {
                let mut schema = Keywords::new();
                for keyword in all {
                    combine::add(&mut schema, self.keyword(keyword, hint, &context));
                }
                if all.iter().any(|keyword| matches!(keyword, Keyword::Nullable)) {
                    combine::or_null(schema)
                } else {
                    schema
                }
            }
        };
        self.open.pop();
        schema
    }

    /// One keyword. A member that is `null` here is dropped, which is how optional ones are written.
    fn keyword(&mut self, keyword: &Keyword, hint: Option<TypeId>, context: &Context) -> Keywords {
        // `context` is for subschemas of this same value, and `inside` for those of its items and properties.
        let inside = Context::new(context.view);
        let testing = Context { testing: true, ..context.clone() };
        let is_kept = |name: &&String| !context.left_out.contains(name);
        keywords(match keyword {
            Keyword::Nullable | Keyword::ReadOnly(_) | Keyword::WriteOnly(_) | Keyword::Xml(_) => json!({}),
            Keyword::Type(Kinds::ANY) => json!({}),
            Keyword::Type(kinds) => match &kinds.split().map(|(name, _)| name).collect::<Vec<_>>()[..] {
                [] => json!({ "not": {} }),
                [name] => json!({ "type": name }),
                names => json!({ "type": names }),
            },
            Keyword::Enum(values) if values.iter().all(|value| value.is_i64()) => {
                json!({ "type": "integer", "enum": values })
            }
            Keyword::Enum(values) => json!({ "enum": values }),
            Keyword::Texts(values) => json!({ "type": "string", "enum": values }),
            Keyword::Bound(bound, number) => json!({ bound_name(*bound): number }),
            Keyword::Count(count, number) => json!({ count_name(*count): number }),
            Keyword::Width(width) => json!({ "format": width.format, "minimum": width.min, "maximum": width.max }),
            Keyword::Pattern(pattern) => json!({ "pattern": self.pattern(*pattern) }),
            Keyword::Format(Format::Byte) => json!({ "format": "byte", "contentEncoding": "base64" }),
            Keyword::Format(format) => json!({ "format": format.name() }),
            Keyword::Custom(name, _) => json!({ "format": name }),
            Keyword::KeepsDigits => json!({}),
            Keyword::Binary => json!({ "format": "binary" }),
            Keyword::UniqueItems => json!({ "uniqueItems": true }),
            Keyword::Items(prefix, rest) => return self.items(prefix, *rest, hint, &inside),
            Keyword::Contains(compiled, min, max) => {
                let min = Some(min).filter(|min| **min != 1);
                json!({ "contains": self.schema(*compiled, None, &inside), "minContains": min, "maxContains": max })
            }
            // A property that is left out counts as absent here, so no object passes.
            Keyword::Required(names) if context.testing && !names.iter().all(|name| is_kept(&name)) => {
                json!({ "not": { "type": "object" } })
            }
            Keyword::Required(names) => {
                let names: Vec<_> = names.iter().filter(is_kept).collect();
                json!({ "required": Some(names).filter(|names| !names.is_empty()) })
            }
            Keyword::Properties(named, patterned, other) => {
                return self.properties(named, patterned, *other, hint, context);
            }
            Keyword::PropertyNames(compiled) => json!({ "propertyNames": self.schema(*compiled, None, &inside) }),
            Keyword::DependentRequired(name, _) | Keyword::DependentSchema(name, _) if !is_kept(&name) => json!({}),
            Keyword::DependentRequired(name, names) => {
                json!({ "dependentRequired": { name: names.iter().filter(is_kept).collect::<Vec<_>>() } })
            }
            Keyword::DependentSchema(name, compiled) => {
                json!({ "dependentSchemas": { name: self.schema(*compiled, None, context) } })
            }
            // Inherited properties, which the type holds as its own.
            Keyword::Also(compiled) => return self.written_out(self.bare(*compiled), hint, context),
            Keyword::OneOf(compiled_schemas) => json!({ "oneOf": self.branches(compiled_schemas, hint, context) }),
            Keyword::AnyOf(compiled_schemas) => json!({ "anyOf": self.branches(compiled_schemas, hint, context) }),
            Keyword::Tagged(tagged) => json!({ "type": "object", "oneOf": self.tagged(tagged, hint, context) }),
            Keyword::Not(compiled) => json!({ "not": self.schema(*compiled, None, &testing) }),
            Keyword::If(test, then, otherwise) => json!({
                "if": self.schema(*test, None, &testing),
                "then": then.map(|compiled| self.schema(compiled, None, context)),
                "else": otherwise.map(|compiled| self.schema(compiled, None, context)),
            }),
            Keyword::Unevaluated(scope, members, items) => json!({
                "allOf": [self.written_out(*scope, hint, context)],
                "properties": Some(read_only_properties(context)).filter(|ignored| members.is_some() && !ignored.is_empty()),
                "unevaluatedProperties": members.map(|compiled| self.subschema(compiled, None, &inside)),
                "unevaluatedItems": items.map(|compiled| self.subschema(compiled, None, &inside)),
            }),
        })
    }

    /// As `schema`, with `false` for the one that accepts nothing.
    fn subschema(&mut self, compiled: CompiledId, hint: Option<TypeId>, context: &Context) -> Value {
        match self.keywords(compiled) {
            [Keyword::Type(Kinds::NONE)] => Value::Bool(false),
            _ => Value::Object(self.schema(compiled, hint, context)),
        }
    }

    fn pattern(&self, pattern: PatternId) -> &'a str {
        self.models.patterns[pattern.0].as_ref().map_or("", |(_, plan)| &plan.source)
    }

    /// The list, struct or union behind the aliases and wrappers of `hint`. It has the hints for the subschemas.
    fn shape(&self, hint: Option<TypeId>) -> Option<&'a Body> {
        let mut id = hint?;
        loop {
            id = match &self.models[id].body {
                Body::Same(inner) | Body::Boxed(inner) | Body::Newtype(inner) | Body::Optional(inner) => *inner,
                Body::Checked { plain: inner, .. } | Body::Closed { open: inner, .. } | Body::AnyOf { open: inner } => {
                    *inner
                }
                body => return Some(body),
            };
        }
    }

    fn items(
        &mut self,
        prefix: &[CompiledId],
        rest: Option<CompiledId>,
        hint: Option<TypeId>,
        inside: &Context,
    ) -> Keywords {
        let (first, others) = match self.shape(hint) {
            Some(Body::List(item)) => (&[][..], Some(*item)),
            Some(Body::Tuple(items)) => (&items[..], None),
            Some(Body::Sequence(sequence)) => (&sequence.items[..], sequence.rest),
            _ => (&[][..], None),
        };
        let item = |(position, compiled): (usize, &CompiledId)| {
            self.subschema(*compiled, first.get(position).copied(), inside)
        };
        let prefix = Some(prefix.iter().enumerate().map(item).collect::<Vec<_>>()).filter(|items| !items.is_empty());
        keywords(
            json!({ "prefixItems": prefix, "items": rest.map(|compiled| self.subschema(compiled, others, inside)) }),
        )
    }

    /// `properties`, `patternProperties` and `additionalProperties`, from `named`, `patterned` and `other`.
    fn properties(
        &mut self,
        named: &[(String, CompiledId)],
        patterned: &[(PatternId, CompiledId)],
        other: Option<CompiledId>,
        hint: Option<TypeId>,
        context: &Context,
    ) -> Keywords {
        let inside = Context::new(context.view);
        let (fields, extra) = match self.shape(hint) {
            Some(Body::Struct(body)) => (&body.fields[..], body.extra.as_ref().map(|(_, ty)| *ty)),
            Some(Body::Map(value)) => (&[][..], Some(*value)),
            _ => (&[][..], None),
        };
        let fields: std::collections::HashMap<&str, &Field> = fields.iter().map(|it| (&*it.property, it)).collect();
        let mut properties = if other.is_some() { read_only_properties(context) } else { Keywords::new() };
        for (name, compiled) in named.iter().filter(|(name, _)| !context.left_out.contains(name)) {
            let field = fields.get(name.as_str());
            let mut schema = self.schema(*compiled, field.map(|field| field.via.unwrap_or(field.ty)), &inside);
            field.inspect(|field| self.annotate(&mut schema, field, context.view));
            properties.insert(name.clone(), schema.into());
        }
        let pattern = |(pattern, compiled): &(PatternId, CompiledId)| {
            (self.pattern(*pattern).to_owned(), self.subschema(*compiled, extra, &inside))
        };
        let [properties, patterned] =
            [properties, patterned.iter().map(pattern).collect()].map(|map| Some(map).filter(|map| !map.is_empty()));
        let other = other.map(|compiled| self.subschema(compiled, extra, &inside));
        keywords(json!({ "properties": properties, "patternProperties": patterned, "additionalProperties": other }))
    }

    /// Adds the description, default and access of `field` to its schema.
    fn annotate(&self, schema: &mut Keywords, field: &Field, view: View) {
        // What a link leads to has its own description.
        if !schema.contains_key("$ref") && !field.docs.is_empty() {
            schema.insert("description".to_owned(), field.docs.trim_end_matches("**Deprecated.**").trim().into());
        }
        field.schemas.iter().for_each(|id| combine::annotate(schema, &self.spec[*id].notes, false));
        if let Presence::Defaulted(default) = field.presence(view) {
            schema.insert("default".to_owned(), default.clone());
        }
        match field.access {
            Access::ReadOnly => schema.insert("readOnly".to_owned(), true.into()),
            Access::WriteOnly => schema.insert("writeOnly".to_owned(), true.into()),
            Access::Both => None,
        };
    }

    fn branches(&mut self, compiled_schemas: &[CompiledId], hint: Option<TypeId>, context: &Context) -> Vec<Keywords> {
        let variants = match self.shape(hint) {
            Some(Body::Union { variants, .. } | Body::Branches(variants))
                if variants.len() == compiled_schemas.len() =>
            {
                &variants[..]
            }
            _ => &[],
        };
        let branch = |(index, compiled): (usize, &CompiledId)| {
            self.schema(*compiled, variants.get(index).map(|it| it.ty), context)
        };
        compiled_schemas.iter().enumerate().map(branch).collect()
    }

    /// JSON Schema has no discriminator, so each branch says which tags pick it.
    fn tagged(&mut self, tagged: &TagMap, hint: Option<TypeId>, context: &Context) -> Vec<Value> {
        let has_tag = |of: &dyn Fn(usize) -> bool| {
            let tags: Vec<&Value> = tagged.tags.iter().filter(|(_, branch)| of(*branch)).map(|(tag, _)| tag).collect();
            json!({ "properties": { &tagged.property: { "enum": tags } }, "required": [tagged.property] })
        };
        let branch = |(index, schema): (usize, Keywords)| match tagged.fallback {
            Some(fallback) if fallback == index => json!({ "allOf": [schema], "not": has_tag(&|own| own != index) }),
            _ => json!({ "allOf": [has_tag(&|own| own == index), schema] }),
        };
        self.branches(&tagged.branches, hint, context).into_iter().enumerate().map(branch).collect()
    }
}

/// The `readOnly` properties of a request, as schemas that accept anything.
///
/// A server ignores them, so they must be listed wherever undeclared properties would be refused.
fn read_only_properties(context: &Context) -> Keywords {
    let names = context.left_out.iter().filter(|_| context.view != View::Response);
    names.map(|name| (name.clone(), json!({ "readOnly": true }))).collect()
}
