//! Stage 3: Rust types, names and operations, as plain data. Every decision is made here.

pub(crate) mod api;
pub(crate) mod builders;
pub(crate) mod database;
pub(crate) mod graphql;
pub(crate) mod json_schema;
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
    pub database: Option<database::Database>,
    pub builders: Option<builders::Builders>,
    pub graphql: Option<graphql::Graphql>,
    pub json_schemas: Option<json_schema::JsonSchemas>,
}

/// Decides what `spec` becomes. The plan is sound only if no error was reported.
pub(crate) fn plan(spec: &Spec, options: &Options, report: &mut Report) -> Plan {
    let mut planner = models::Planner::new(spec, options, report);
    let api = api::plan(spec, options, &mut planner);
    let models = planner.finish();
    let database = database::plan(spec, options, &models, report);
    let builders = builders::plan(options, &models, &api, database.as_ref());
    let graphql = graphql::plan(spec, options, &models, report);
    let json_schemas = json_schema::plan(spec, options, &models, report);
    Plan { models, api, database, builders, graphql, json_schemas }
}
