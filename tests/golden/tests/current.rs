//! `generated/` is what the generator makes of `notes.yaml` with every option on, so a review shows each change to it.
//!
//! `SNAPSHOTS=overwrite cargo test -p tests-golden --test current` renews it. That works even when the old files no
//! longer compile, since only the test `runs` includes them.

use std::collections::BTreeSet;
use std::fs;

use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_support::{rendered, snapshot_file};

#[test]
fn the_committed_code_is_what_the_generator_writes() {
    let outputs = Builder::new().mock(true).client(true).tables(true).graphql(true).json_schema(true).builders(true);
    let builder = outputs.vendor_extensions(true).lenient(true).keep_unknown_fields(true).spec("notes.yaml");
    let outcome = run(&builder, Goal::Code);
    assert_eq!(rendered(&outcome), "");

    let files = &outcome.modules[0].files;
    for (path, bytes) in files {
        snapshot_file(format!("generated/{path}"), str::from_utf8(bytes).unwrap());
    }
    let written: BTreeSet<String> = files.iter().map(|(path, _)| path.clone()).collect();
    let committed = fs::read_dir("generated").unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert_eq!(committed.collect::<BTreeSet<_>>(), written, "delete the files that are no longer generated");
}
