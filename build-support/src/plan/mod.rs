//! Stage 3: Rust types, names and operations, as plain data. Every decision is made here.

pub(crate) mod api;
pub(crate) mod models;
pub(crate) mod names;
pub(crate) mod pattern;

use crate::diagnostic::Report;
use crate::options::Options;
use crate::spec::Spec;

/// All that is generated for one spec.
#[derive(Debug)]
pub(crate) struct Plan {
    pub models: models::Models,
    pub api: api::Api,
}

/// Decides what `spec` becomes. The plan is sound only if no error was reported.
pub(crate) fn plan(spec: &Spec, options: &Options, report: &mut Report) -> Plan {
    let mut planner = models::Planner::new(spec, options, report);
    let api = api::plan(spec, options, &mut planner);
    Plan { models: planner.finish(), api }
}
