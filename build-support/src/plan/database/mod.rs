//! Database tables, for SeaORM.

#[allow(dead_code)]
pub(crate) mod settings;

use super::models::Models;
use crate::diagnostic::Report;
use crate::options::Options;
use crate::spec::Spec;

#[derive(Debug)]
pub(crate) struct Database {}

pub(super) fn plan(_spec: &Spec, _options: &Options, _models: &Models, _report: &mut Report) -> Option<Database> {
    None
}
