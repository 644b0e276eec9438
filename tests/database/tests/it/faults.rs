//! A snapshot of each diagnostic.

use specbake_build::__private::{Goal, Outcome, run};
use specbake_build::Builder;
use tests_support::{rendered, snapshot};

fn check(name: &str, tables: bool) -> Outcome {
    run(&Builder::new().spec(format!("faults/{name}.yaml")).docs(false).tables(tables), Goal::Code)
}

#[test]
fn faults_in_tables() {
    for (name, is_refused) in [("errors", true), ("warnings", false)] {
        let outcome = check(name, true);
        snapshot(name, &rendered(&outcome));
        assert_eq!(outcome.failed(), is_refused);
    }
}

#[test]
fn with_tables_off_they_stop_no_build() {
    let outcome = check("errors", false);
    assert!(!outcome.failed());
    assert_eq!(outcome.diagnostics.len(), check("errors", true).diagnostics.len());
    assert!(outcome.modules[0].files.iter().all(|(path, _)| path != "tables.rs"));
}
