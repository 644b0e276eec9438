//! Each distinct pattern of a spec, planned once.

use std::collections::HashMap;

use specbake::__private::{Format, Pattern};

use super::Planner;
use super::compiled::PatternId;
use crate::diagnostic::Location;
use crate::plan::pattern::{self, PatternFault, PatternPlan};
use crate::spec::{Schema, SchemaId};

#[derive(Debug, Default)]
pub(super) struct Patterns {
    by_source: HashMap<String, Result<PatternId, PatternFault>>,
    pub plans: Vec<PatternPlan>,
    matchers: HashMap<PatternId, &'static Pattern>,
}

impl<'a> Planner<'a> {
    /// `None` for a pattern that cannot be read, which is warned about.
    fn pattern(&mut self, source: &str, at: impl Fn() -> Location) -> Option<PatternId> {
        let Patterns { by_source, plans, .. } = &mut self.patterns;
        if !by_source.contains_key(source) {
            let planned = pattern::plan(source).map(|plan| {
                plans.push(plan);
                PatternId(plans.len() - 1)
            });
            by_source.insert(source.to_owned(), planned);
        }
        match &by_source[source] {
            Ok(id) => {
                if let Some(warning) = &plans[id.0].warning {
                    self.report.warn(
                        &at(),
                        warning.clone(),
                        "write the pattern in ECMA-262, the dialect of JavaScript",
                    );
                }
                Some(*id)
            }
            Err(fault) => {
                self.report.warn(&at(), format!("{}; the pattern is not checked", fault.message), fault.help.clone());
                None
            }
        }
    }

    /// The `pattern` of `local`.
    pub(super) fn pattern_of(&mut self, local: &Schema) -> Option<PatternId> {
        let source = local.string.pattern.as_deref()?;
        let at = || local.location.child("pattern");
        let format = Format::named(source).map(Format::name).or((source == "url").then_some("uri"));
        if let Some(format) = format {
            let message = format!("this pattern accepts any text with the letters `{source}` in it, and no other");
            self.report.warn(&at(), message, format!("to ask for the format, write `format: {format}`"));
        }
        self.pattern(source, at)
    }

    /// `patternProperties` and `additionalProperties` of `local`. If a pattern cannot be read,
    /// nothing can be known to be additional.
    pub(super) fn undeclared_rules(&mut self, local: &'a Schema) -> (Vec<(PatternId, SchemaId)>, Option<SchemaId>) {
        let written = &local.object.pattern_properties;
        let read = written.iter().filter_map(|(source, schema)| {
            Some((self.pattern(source, || local.location.child("patternProperties").child(source))?, *schema))
        });
        let patterned: Vec<_> = read.collect();
        let other = local.object.additional_properties.filter(|_| patterned.len() == written.len());
        (patterned, other)
    }

    pub(super) fn matcher(&mut self, id: PatternId) -> &'static Pattern {
        let Patterns { plans, matchers, .. } = &mut self.patterns;
        matchers.entry(id).or_insert_with(|| Box::leak(Box::new(plans[id.0].matcher())))
    }
}
