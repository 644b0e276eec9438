//! Running the generator without a build script.

use serde_json::Value;
use specbake_build::__private::{Goal, Outcome, run};
use specbake_build::Builder;

/// The start of a spec, for the tests that care only for what follows.
pub const HEAD: &str = "openapi: 3.1.0\ninfo: {title: T, version: '1'}\n";

/// Every diagnostic of `outcome`.
pub fn rendered(outcome: &Outcome) -> String {
    outcome.diagnostics.iter().map(|diagnostic| format!("{diagnostic}\n\n")).collect()
}

/// The JSON and YAML of the builder's one spec, which must have no error.
pub fn documents(builder: &Builder, goal: Goal) -> (String, String) {
    let mut outcome = run(builder, goal);
    assert!(!outcome.failed(), "{}", rendered(&outcome));
    outcome.modules.remove(0).document.unwrap()
}

/// What `specbake bundle` makes of the builder's one spec.
pub fn bundled(builder: &Builder) -> Value {
    serde_json::from_str(&documents(builder, Goal::Document).0).unwrap()
}
