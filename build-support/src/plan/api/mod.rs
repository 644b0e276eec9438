//! Operations, traits and routes.

use super::models::Planner;
use crate::options::Options;
use crate::spec::Spec;

/// The HTTP side of a spec.
#[derive(Debug)]
pub(crate) struct Api {}

pub(super) fn plan(_spec: &Spec, _options: &Options, _models: &mut Planner<'_>) -> Api {
    Api {}
}
