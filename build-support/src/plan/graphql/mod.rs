//! GraphQL types, for async-graphql.

use super::models::Models;
use crate::diagnostic::Report;
use crate::options::Options;
use crate::spec::Spec;

#[derive(Debug)]
pub(crate) struct Graphql {}

pub(super) fn plan(_spec: &Spec, _options: &Options, _models: &Models, _report: &mut Report) -> Option<Graphql> {
    None
}
