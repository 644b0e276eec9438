//! The axum routes that any router of this process has made. It is the server's only global state.
//!
//! A router cannot see the routers that an app merges it with, and needs to know two things about them.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::template::axum_matches;
use crate::grammar::route::Step;

/// Each route, and how it was first written for axum.
fn routes() -> MutexGuard<'static, BTreeMap<Vec<Step>, String>> {
    static ROUTES: Mutex<BTreeMap<Vec<Step>, String>> = Mutex::new(BTreeMap::new());
    ROUTES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The path to give axum for `steps`: `own_path`, unless a router has had this route before.
///
/// axum panics when it merges routes that differ only in the names of their parameters. So every router
/// calls them what the first one did.
pub(super) fn register(steps: &[Step], own_path: impl FnOnce() -> String) -> String {
    routes().entry(steps.to_vec()).or_insert_with(own_path).clone()
}

/// Whether axum would prefer some route to `chosen` for the path `normal`, and missed it as the path was `written`.
pub(super) fn was_missed(chosen: &[Step], written: &str, normal: &str) -> bool {
    let routes = routes();
    let mut preferred = routes.keys().take_while(|steps| steps[..] < *chosen);
    preferred.any(|steps| axum_matches(steps, normal) && !axum_matches(steps, written))
}
