//! What cannot be served is said at build time.

use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_specs::{rendered, snapshot};

#[test]
fn what_is_not_served_or_not_checked_is_warned_about() {
    let outcome = run(&Builder::new().spec("faults/operations.yaml").docs(false).mock(true), Goal::Code);
    assert!(!outcome.failed());
    snapshot("operations", &rendered(&outcome));
}
