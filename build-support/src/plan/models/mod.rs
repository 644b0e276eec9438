//! Schemas as Rust types, and as the compiled schemas that check them.
//!
//! # From a schema to Rust
//!
//! ```yaml
//! Pet:
//!   type: object
//!   required: [kind]
//!   properties: {kind: {type: string}, name: {type: string}}
//!   discriminator: {propertyName: kind}
//! Cat:
//!   allOf:
//!     - $ref: "#/components/schemas/Pet"
//!     - properties: {lives: {type: integer}}    # `Extra` below
//! ```
//!
//! 1. **Tags** ([`tags`], from [`Planner::new`]). `Cat` includes `Pet`, which has a discriminator, so `Cat` is a child of
//!    `Pet`. There is no `mapping`, so each one's name is its tag: `"Cat"` picks `Cat`, and `"Pet"` picks `Pet` itself.
//!
//! 2. **Sets** ([`sets`]). `$ref` and `allOf` only say "all of these hold", so each schema is flattened into a *set* of
//!    *atoms*, the conditions that are left. `Local(X)` stands for the plain keywords of `X`, and `Subtypes(X)` for "the
//!    value is the child of `X` that its tag names". A child does not inherit that atom: it is one of the choices.
//!
//!    ```text
//!    Pet = {Local(Pet), Subtypes(Pet)}
//!    Cat = {Local(Pet), Local(Extra)}
//!    ```
//!
//! 3. **Shape** ([`shape`]). Each distinct set gets one type. `Cat` has only `Local` atoms, so [`object`] makes one struct
//!    of the properties of both. `Pet` has a union atom, so [`union`] makes an enum with a variant for each tag.
//!
//! 4. **Variants** ([`union`]). The variant for `"Cat"` cannot hold a `Cat`, whose `kind` is any string: the value would
//!    be read back as another variant. So its set gets one more atom, which fixes the tag. That is a new set, and so
//!    step 3 gives it a new type, named after the union and the variant. A tag with one possible value needs no field.
//!
//!    ```text
//!    PetCat  = {Local(Pet), Local(Extra), Tag(kind is "Cat")}
//!    PetBase = {Local(Pet), Tag(kind is "Pet")}
//!    ```
//!
//! 5. **Compiled schemas** ([`compile`]). Each distinct set also gets the list of keywords that the runtime's checker
//!    runs. A valid value is mostly checked by its type as it is decoded; the compiled schema explains a refusal.
//!
//! 6. **Finish** ([`finish`]). Passes over all the types add boxes, choose traits, and settle the names.
//!
//! `emit::models` then prints the result, with a macro call after each item that implements serde's traits:
//!
//! ```text
//! pub struct Cat { pub kind: String, pub name: Option<String>, pub lives: Option<i64> }
//! pub enum Pet { Cat(PetCat), Pet(PetBase) }
//! pub struct PetCat { pub name: Option<String>, pub lives: Option<i64> }    // reads and writes "kind": "Cat"
//! pub struct PetBase { pub name: Option<String> }                           // reads and writes "kind": "Pet"
//! ```
//!
//! # Where things are
//!
//! The steps call each other and share caches, so all of them are methods of [`Planner`], a file for each subject.
//!
//! | Files | Subject |
//! |---|---|
//! | [`types`], [`constructor`], [`derives`], [`rustdoc`], [`compiled`] | The result, which later stages read |
//! | [`sets`], [`properties`], [`tags`], [`inherited_tags`], [`overlap`] | What a schema means |
//! | [`shape`], [`object`], [`array`](mod@array), [`scalar`], [`constants`], [`union`] | Its type |
//! | [`unrecognized`], [`lenient`] | What open enums and `Builder::lenient` add to a type |
//! | [`compile`], [`patterns`] | Its compiled schema |
//! | [`inline_names`], [`labels`] | Candidates for the names of types and variants |
//! | [`validator`], [`values`], [`sample`] | Defaults, examples and the mock's values, checked at build time |

mod array;
mod compile;
pub(crate) mod compiled;
mod constants;
mod constructor;
mod derives;
mod finish;
mod graph;
mod inherited_tags;
mod inline_names;
mod labels;
mod lenient;
mod object;
mod overlap;
mod patterns;
mod properties;
mod rustdoc;
mod sample;
mod scalar;
mod sets;
mod shape;
mod tags;
mod types;
mod union;
mod unrecognized;
mod validator;
mod values;

use std::collections::HashMap;

use specbake::__private::Kinds;

pub(crate) use constructor::{Argument, Conversion, DefaultImpl, Parameter, UseArgument};
pub(crate) use types::*;

use crate::diagnostic::Report;
use crate::options::Options;
use crate::spec::{SchemaId, Spec};

/// Plans the components at once, and other schemas as operations ask for them.
pub(crate) struct Planner<'a> {
    pub report: &'a mut Report,
    spec: &'a Spec,
    options: &'a Options,
    component_names: HashMap<SchemaId, &'a str>,
    inline_names: inline_names::InlineNames,
    sets: sets::Sets,
    tags: tags::Discriminators,
    patterns: patterns::Patterns,
    compiled_schemas: compile::CompiledSchemas,
    validator: validator::Validator,
    samples: sample::Samples,
    drafts: shape::Drafts,
    /// The type of each component.
    components: Vec<(SchemaId, TypeId)>,
    /// The types that operations use. With the components, they are the roots of what gets declared.
    uses: Vec<TypeUse>,
    fallbacks: Vec<Fallback>,
}

impl<'a> Planner<'a> {
    pub fn new(spec: &'a Spec, options: &'a Options, report: &'a mut Report) -> Self {
        let mut planner = Self {
            report,
            spec,
            options,
            component_names: spec.components.iter().rev().map(|(name, id)| (*id, name.as_str())).collect(),
            inline_names: inline_names::InlineNames::default(),
            sets: sets::Sets::new(spec.schemas.len()),
            tags: tags::Discriminators::default(),
            patterns: patterns::Patterns::default(),
            compiled_schemas: compile::CompiledSchemas::default(),
            validator: validator::Validator::default(),
            samples: sample::Samples::default(),
            drafts: shape::Drafts::default(),
            components: Vec::new(),
            uses: Vec::new(),
            fallbacks: Vec::new(),
        };
        planner.assign_inline_names();
        planner.resolve_discriminators();
        planner.resolve_inherited_tags();
        planner.draft_components();
        planner
    }

    /// The type of `schema`. If it needs a name and has none, it is named after `place`.
    pub fn type_of(&mut self, schema: SchemaId, place: &str, view: View) -> TypeUse {
        self.name_after_place(schema, place);
        let used = TypeUse { id: self.type_of_all(&[schema], place), view };
        self.uses.push(used.clone());
        used
    }

    /// The kinds of JSON value that `schema` may accept.
    pub fn kinds(&mut self, schema: SchemaId) -> Kinds {
        let set = self.set_of(&[schema]);
        self.kinds_of(&set)
    }

    /// Whether `schema` is a string of raw bytes.
    pub fn is_binary(&mut self, schema: SchemaId) -> bool {
        let set = self.set_of(&[schema]);
        set.kinds.overlaps(Kinds::STRING) && self.locals(&set).any(|local| local.format.as_deref() == Some("binary"))
    }

    /// The schema of the items, if `schema` is a list.
    pub fn items(&mut self, schema: SchemaId) -> Option<SchemaId> {
        let set = self.set_of(&[schema]);
        self.locals(&set).filter_map(|local| local.array.items).last().filter(|_| set.kinds.overlaps(Kinds::ARRAY))
    }

    /// The name of an XML root element for `schema`: `xml.name`, or else the component's key.
    pub fn xml_root(&mut self, schema: SchemaId) -> Option<String> {
        let named = self.annotation(&[schema], |notes| notes.xml.as_ref()?.name.clone());
        named.or_else(|| {
            self.closure(schema).iter().rev().find_map(|id| self.component_names.get(id)).map(|name| (*name).to_owned())
        })
    }
}
