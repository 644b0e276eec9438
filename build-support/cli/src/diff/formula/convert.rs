//! From the compiled schemas that the checker runs to formulas that hold for the same values.
//!
//! The generator has already resolved `$ref`, `allOf`, `nullable` and discriminators, so none of that is repeated here.

use std::collections::HashMap;
use std::rc::Rc;

use serde_json::Value;
use specbake::__private::{Json, Keyword, Kinds, Num, Schema, Side, Tagged};

use super::merge::merge;
use super::{Bound, Formula, Formulas, Id, Label, Matcher, NEVER, Name, Number, value_of};

/// What the checker knows when it comes to a schema, and what changes the meaning of its keywords.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Context {
    is_request: bool,
    /// The `readOnly` or `writeOnly` properties of this object that this side does not have.
    pub left_out: Vec<Name>,
    /// Inside `not` or `if`, where a left-out property counts as absent. Elsewhere `required` lets it pass.
    is_testing: bool,
}

impl Context {
    /// The context of an item, a member or a name.
    pub fn inner(&self) -> Self {
        Self { is_request: self.is_request, left_out: Vec::new(), is_testing: false }
    }

    pub fn testing(&self) -> Self {
        Self { is_testing: true, ..self.clone() }
    }

    /// Takes in the properties that `keyword` leaves out on this side, and gives them.
    pub fn leave_out(&mut self, keyword: &Keyword) -> &'static [Name] {
        let names = match *keyword {
            Keyword::ReadOnly(names) if self.is_request => names,
            Keyword::WriteOnly(names) if !self.is_request => names,
            _ => &[],
        };
        self.left_out.extend(names);
        self.left_out.sort_unstable();
        self.left_out.dedup();
        names
    }
}

/// A schema by its address, in one context.
type Key = (*const Schema, Context);

pub struct Converter {
    pub(super) formulas: Formulas,
    /// `None` while a schema is being converted, until something in it refers back to it and so needs its id.
    converted: HashMap<Key, Option<Id>>,
    rules: HashMap<Key, Rc<[Id]>>,
}

impl Converter {
    pub fn new() -> Self {
        Self { formulas: Formulas::new(), converted: HashMap::new(), rules: HashMap::new() }
    }

    /// The formula for `schema` in a request or a response. Its id is provisional until [`Self::finish`].
    pub fn convert(&mut self, schema: &'static Schema, side: Side) -> Id {
        self.schema(schema, &Context { is_request: side == Side::Request, left_out: Vec::new(), is_testing: false })
    }

    /// The formulas, and the final id for each provisional one.
    pub fn finish(self) -> (Formulas, impl Fn(Id) -> Id) {
        merge(&self.formulas.formulas)
    }

    pub(super) fn schema(&mut self, schema: &'static Schema, context: &Context) -> Id {
        let key = (std::ptr::from_ref(schema), context.clone());
        if let Some(known) = self.converted.get_mut(&key) {
            let formulas = &mut self.formulas.formulas;
            return *known.get_or_insert_with(|| {
                formulas.push(Rc::new(Formula::Opaque(Vec::new())));
                Id(formulas.len() - 1)
            });
        }
        self.converted.insert(key.clone(), None);
        let rules = self.rules(schema, context);
        let formula = self.conjunction(&rules);
        let id = match self.converted[&key] {
            Some(reserved) => {
                self.formulas.formulas[reserved.0] = Rc::new(formula.normalized());
                reserved
            }
            None => self.formulas.add(formula),
        };
        self.converted.insert(key, Some(id));
        id
    }

    /// `All` of `rules`, with their `Kinds` joined into one, so that the way `allOf` is split leaves no trace.
    fn conjunction(&mut self, rules: &[Id]) -> Formula {
        let (mut kinds, mut others) = (Kinds::ANY, Vec::new());
        for rule in rules {
            match *self.formulas.get(*rule) {
                Formula::Kinds(own) => kinds = kinds.and(own),
                _ => others.push(*rule),
            }
        }
        others.extend((kinds != Kinds::ANY).then(|| self.formulas.add(Formula::Kinds(kinds))));
        Formula::All(others)
    }

    /// The formulas that must all hold for `schema` to accept a value.
    fn rules(&mut self, schema: &'static Schema, context: &Context) -> Rc<[Id]> {
        let key = (std::ptr::from_ref(schema), context.clone());
        if let Some(known) = self.rules.get(&key) {
            return known.clone();
        }
        let rules: Rc<[Id]> = self.keywords(schema.0, context.clone()).into();
        self.rules.insert(key, rules.clone());
        rules
    }

    fn keywords(&mut self, keywords: &'static [Keyword], mut context: Context) -> Vec<Id> {
        let mut rules = Vec::new();
        for (position, keyword) in keywords.iter().enumerate() {
            for name in context.leave_out(keyword) {
                rules.push(self.formulas.add(Formula::Omits(name)));
            }
            if let Keyword::Nullable = keyword {
                let rest = self.keywords(&keywords[position + 1..], context);
                let options = [Formula::Kinds(Kinds::NULL), self.conjunction(&rest)];
                let options = options.map(|option| self.formulas.add(option));
                rules.push(self.formulas.any(options));
                break;
            }
            self.keyword(keyword, &context, &mut rules);
        }
        rules
    }

    /// Adds the rules for one keyword.
    fn keyword(&mut self, keyword: &'static Keyword, context: &Context, rules: &mut Vec<Id>) {
        let bound = |bound: Bound, number: Num| Formula::Bound(bound, Number(number));
        let formula = match *keyword {
            Keyword::Nullable
            | Keyword::ReadOnly(_)
            | Keyword::WriteOnly(_)
            | Keyword::Binary
            | Keyword::Xml(_)
            | Keyword::KeepsDigits => {
                return;
            }
            Keyword::Also(schema) => return rules.extend(self.rules(schema, context).iter()),
            Keyword::Later(cell) => {
                return cell.get().into_iter().for_each(|schema| rules.extend(self.rules(schema, context).iter()));
            }
            Keyword::Type(kinds) => Formula::Kinds(kinds),
            Keyword::Texts(texts) => return rules.push(self.formulas.texts(texts.iter().copied())),
            Keyword::Enum(values) => {
                let constants = self.formulas.constants(&values.iter().map(json).collect::<Vec<_>>());
                match *self.formulas.get(constants) {
                    Formula::Enum(_) => return rules.push(constants),
                    _ => labelled("enum", "", constants),
                }
            }

            Keyword::Minimum(number) => bound(Bound::Minimum, number),
            Keyword::Maximum(number) => bound(Bound::Maximum, number),
            Keyword::ExclusiveMinimum(number) => bound(Bound::ExclusiveMinimum, number),
            Keyword::ExclusiveMaximum(number) => bound(Bound::ExclusiveMaximum, number),
            Keyword::MultipleOf(number) => Formula::MultipleOf(Number(number)),
            Keyword::Width(format, min, max) => {
                let bounds = [bound(Bound::Minimum, min), bound(Bound::Maximum, max)].map(|it| self.formulas.add(it));
                labelled("format", format, self.formulas.all(bounds))
            }

            Keyword::MinLength(count) => Formula::AtLeast(Kinds::STRING, count),
            Keyword::MaxLength(count) => Formula::AtMost(Kinds::STRING, count),
            Keyword::Pattern(pattern) => Formula::Pattern(Matcher(pattern)),
            Keyword::Format(format) => Formula::Format(format),
            Keyword::Custom(name, _) => Formula::Custom(name),

            Keyword::MinItems(count) => Formula::AtLeast(Kinds::ARRAY, count),
            Keyword::MaxItems(count) => Formula::AtMost(Kinds::ARRAY, count),
            Keyword::UniqueItems => Formula::Unique,
            Keyword::Items(prefix, rest) => {
                for (position, schema) in prefix.iter().enumerate() {
                    let item = self.schema(schema, &context.inner());
                    rules.push(self.formulas.add(Formula::Item(position, item)));
                }
                let Some(rest) = rest else { return };
                Formula::Items(prefix.len(), self.schema(rest, &context.inner()))
            }
            Keyword::Contains(schema, min, max) => labelled("contains", "", self.contains(schema, min, max, context)),

            Keyword::MinProperties(count) => Formula::AtLeast(Kinds::OBJECT, count),
            Keyword::MaxProperties(count) => Formula::AtMost(Kinds::OBJECT, count),
            Keyword::Required(names) => return rules.extend(self.required(names, context)),
            Keyword::Properties(..) => return self.properties(keyword, context, rules),
            Keyword::PropertyNames(schema) => {
                let allowed = [self.schema(schema, &context.inner()), self.left_out(context)];
                labelled("propertyNames", "", self.members_other_than(allowed, NEVER))
            }
            Keyword::DependentRequired(name, _) | Keyword::DependentSchema(name, _)
                if context.left_out.contains(&name) =>
            {
                return;
            }
            Keyword::DependentRequired(name, names) => {
                let then = self.required(names, context);
                labelled("dependentRequired", "", self.dependent(name, then))
            }
            Keyword::DependentSchema(name, schema) => {
                let then = vec![self.schema(schema, context)];
                labelled("dependentSchemas", "", self.dependent(name, then))
            }

            Keyword::OneOf(branches) => Formula::One(branches.iter().map(|it| self.schema(it, context)).collect()),
            Keyword::AnyOf(branches) => Formula::Any(branches.iter().map(|it| self.schema(it, context)).collect()),
            Keyword::Tagged(tagged) => {
                let variants = tagged.branches.iter().enumerate().map(|(index, branch)| {
                    let parts = [self.picks(tagged, index), self.schema(branch, context)];
                    self.formulas.all(parts)
                });
                let variants = Formula::Any(variants.collect());
                labelled("discriminator", tagged.property, self.formulas.add(variants))
            }
            Keyword::Not(schema) => Formula::Not(self.schema(schema, &context.testing())),
            Keyword::If(test, then, otherwise) => {
                let test = self.schema(test, &context.testing());
                let cases = [(test, then), (self.formulas.not(test), otherwise)].map(|(condition, schema)| {
                    let schema = schema.map(|schema| self.schema(schema, context));
                    self.formulas.all([condition].into_iter().chain(schema))
                });
                labelled("if", "", self.formulas.any(cases))
            }
            Keyword::Unevaluated(scope, members, items) => {
                rules.extend(self.rules(scope, context).iter());
                rules.extend(members.map(|rest| self.unevaluated(Kinds::OBJECT, scope, rest, context)));
                return rules.extend(items.map(|rest| self.unevaluated(Kinds::ARRAY, scope, rest, context)));
            }
        };
        rules.push(self.formulas.add(formula));
    }

    fn contains(&mut self, schema: &'static Schema, min: u64, max: Option<u64>, context: &Context) -> Id {
        let item = self.schema(schema, &context.inner());
        let enough = self.formulas.add(Formula::Contains(min, item));
        let Some(excess) = max.and_then(|max| max.checked_add(1)) else { return enough };
        let too_many = [Formula::Kinds(Kinds::ARRAY), Formula::Contains(excess, item)].map(|it| self.formulas.add(it));
        let too_many = self.formulas.all(too_many);
        let few_enough = self.formulas.not(too_many);
        self.formulas.all([enough, few_enough])
    }

    fn required(&mut self, names: &[Name], context: &Context) -> Vec<Id> {
        let rule = |name: &Name| match context.left_out.contains(name) {
            false => Some(Formula::Has(name)),
            true => context.is_testing.then_some(Formula::Kinds(Kinds::ANY.without(Kinds::OBJECT))),
        };
        names.iter().filter_map(rule).map(|rule| self.formulas.add(rule)).collect()
    }

    /// If an object has the property `name`, all of `then` hold.
    fn dependent(&mut self, name: Name, then: Vec<Id>) -> Id {
        let present = self.object_with(name);
        let cases = [self.formulas.not(present), self.formulas.all(then.into_iter().chain([present]))];
        self.formulas.any(cases)
    }

    /// The value is an object, and has the property `name`.
    pub(super) fn object_with(&mut self, name: Name) -> Id {
        let parts = [Formula::Kinds(Kinds::OBJECT), Formula::Has(name)].map(|part| self.formulas.add(part));
        self.formulas.all(parts)
    }

    fn properties(&mut self, keyword: &Keyword, context: &Context, rules: &mut Vec<Id>) {
        let Keyword::Properties(named, patterned, other) = *keyword else { return };
        for (name, schema) in named.iter().filter(|(name, _)| !context.left_out.contains(name)) {
            let value = self.schema(schema, &context.inner());
            rules.push(self.formulas.add(Formula::Property(name, value)));
        }
        let mut patterns = Vec::new();
        for (pattern, schema) in patterned {
            patterns.push(self.formulas.add(Formula::Pattern(Matcher(pattern))));
            let others = [self.formulas.not(patterns[patterns.len() - 1]), self.left_out(context)];
            let values = self.schema(schema, &context.inner());
            let members = self.members_other_than(others, values);
            rules.push(self.formulas.add(labelled("patternProperties", pattern.source(), members)));
        }
        if let Some(other) = other {
            let listed = self.formulas.texts(named.iter().map(|(name, _)| *name).chain(context.left_out.clone()));
            let values = self.schema(other, &context.inner());
            let members = self.members_other_than(patterns.into_iter().chain([listed]), values);
            rules.push(self.formulas.add(labelled("additionalProperties", "", members)));
        }
    }

    /// Holds for the names that this side leaves out.
    pub(super) fn left_out(&mut self, context: &Context) -> Id {
        self.formulas.texts(context.left_out.iter().copied())
    }

    /// Each member whose name satisfies none of `exempt` satisfies `values`.
    pub(super) fn members_other_than(&mut self, exempt: impl IntoIterator<Item = Id>, values: Id) -> Id {
        let exempt = self.formulas.any(exempt);
        let names = self.formulas.not(exempt);
        self.formulas.add(Formula::Members { names, values })
    }

    /// The value is an object whose tag picks the branch at `index`.
    pub(super) fn picks(&mut self, tagged: &Tagged, index: usize) -> Id {
        // The fallback is picked by whatever picks no other branch.
        let is_fallback = tagged.fallback == Some(index);
        let tags = tagged.tags.iter().filter(|(_, branch)| (*branch == index) != is_fallback);
        let tags = self.formulas.constants(&tags.map(|(tag, _)| json(tag)).collect::<Vec<_>>());
        let parts = [self.object_with(tagged.property), self.formulas.add(Formula::Property(tagged.property, tags))];
        let has_tag = self.formulas.all(parts);
        if !is_fallback {
            return has_tag;
        }
        let parts = [self.formulas.add(Formula::Kinds(Kinds::OBJECT)), self.formulas.not(has_tag)];
        self.formulas.all(parts)
    }
}

pub(super) fn labelled(keyword: &'static str, value: &'static str, id: Id) -> Formula {
    Formula::Labelled(Label { keyword, value }, id)
}

fn json(value: &Json) -> Value {
    match *value {
        Json::Null => Value::Null,
        Json::Bool(flag) => flag.into(),
        Json::Int(integer) => value_of(Num::Int(integer)),
        Json::Float(float) => value_of(Num::Float(float)),
        Json::Text(text) => text.into(),
        Json::Array(items) => items.iter().map(json).collect(),
        Json::Object(members) => members.iter().map(|(name, member)| (*name, json(member))).collect(),
    }
}
