//! A snapshot of each diagnostic.

use specbake_build::__private::{Goal, Outcome, run};
use specbake_build::Builder;
use tests_support::{Folder, HEAD, rendered, snapshot};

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

#[test]
fn two_specs_with_one_table_get_a_note() {
    let spec = |table| {
        format!(
            "{HEAD}components: {{schemas: {{Item: {{x-table: {table}, properties: {{id: {{type: integer, x-primary-key: true}}}}}}}}}}"
        )
    };
    let folder = Folder::with(&[("a.yaml", &spec("items")), ("b.yaml", &spec("Items")), ("c.yaml", &spec("other"))]);
    let outcome = run(&folder.builder("").docs(false).tables(true).deny_warnings(true), Goal::Code);
    let text = rendered(&outcome);
    assert!(!outcome.failed() && outcome.diagnostics.len() == 1, "{text}");
    assert!(text.starts_with("note: the spec `a` also has a table `Items`") && text.contains("b.yaml"), "{text}");
}
