//! What the docs of a type add to the spec's description: its rules, and how a value is made.

use crate::plan::models::compiled::Keyword;
use crate::plan::models::rustdoc::code;
use crate::plan::models::shape::Naming;
use crate::plan::models::{Body, Check, Module, Planner, TypeId};

impl Planner<'_> {
    pub(super) fn document(&mut self, modules: &[Module]) {
        for id in super::declared(modules) {
            let name_of = |id: &TypeId| &self.drafts.types[id.0].name;
            let note = match (&self.drafts.types[id.0].body, &self.drafts.naming[id.0]) {
                (Body::Checked { check: Check::Foreign, .. }, _) => {
                    "The `x-rust-type`, checked against its schema.".to_owned()
                }
                (Body::Checked { .. }, _) => self.rules_in_words(id),
                (Body::Closed { open, .. } | Body::AnyOf { open }, _) => {
                    format!(
                        "It has rules across its fields: make one with `try_from` a [`{}`], to which it derefs.",
                        name_of(open)
                    )
                }
                // The part called `Value` is what the `Option` of a nullable component holds, and is fully checked.
                (Body::Struct(_) | Body::Sequence(_) | Body::Branches(_), Naming::Part(owner, suffix))
                    if *suffix != "Value" =>
                {
                    format!("The fields of a [`{}`], not yet checked against each other.", name_of(owner))
                }
                _ => continue,
            };
            let ty = &mut self.drafts.types[id.0];
            ty.docs = format!("{}\n\n{note}", ty.docs).trim().to_owned();
        }
    }

    /// One rule as a sentence, and several as a list.
    fn rules_in_words(&mut self, id: TypeId) -> String {
        use Keyword::{Bound, Contains, Count, Custom, Format, Pattern, UniqueItems};
        let compiled = self.drafts.types[id.0].compiled;
        let keywords = compiled.map(|compiled| self.compiled_schemas.keywords[compiled.0].clone()).unwrap_or_default();
        let rules = keywords.iter().filter_map(|keyword| match keyword {
            Pattern(pattern) => Some(format!("must match {}", code(&self.patterns.plans[pattern.0].source))),
            Bound(..) | Count(..) | Format(_) | Custom(..) | UniqueItems | Contains(..) => {
                Some(self.runtime_keyword(keyword)?.describe().1)
            }
            _ => None,
        });
        match &rules.collect::<Vec<String>>()[..] {
            [] => "It is made only by a check against its schema.".to_owned(),
            [rule] => format!("It {rule}."),
            rules => {
                let items = rules.iter().map(|rule| format!("\n- {}", rule.strip_prefix("must ").unwrap_or(rule)));
                format!("It must:{}", items.collect::<String>())
            }
        }
    }
}
