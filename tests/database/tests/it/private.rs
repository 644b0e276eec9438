//! Tables that are no part of the API.

use specbake_build::__private::{Goal, run};
use specbake_build::tables::Table;
use tests_support::{Folder, HEAD, documents, rendered};

const SCHEMAS: &str = "components:
  schemas:
    User: {x-table: true, properties: {id: {type: integer, x-primary-key: true}}}
    Session:
      x-table: {private: true}
      properties:
        tokenHash: {type: string, x-primary-key: true}
        userId: {type: integer, x-column: {references: User}}
";

#[test]
fn a_private_table_is_only_in_the_rust_code() {
    let folder = Folder::with(&[("api.yaml", &format!("{HEAD}{SCHEMAS}"))]);
    let builder = folder.builder("api.yaml").graphql(true).deny_warnings(true);
    for builder in [builder.clone(), builder.clone().tables(true)] {
        let (json, yaml) = documents(&builder, Goal::Code);
        assert!(
            [json, yaml]
                .iter()
                .all(|text| text.contains("User") && !text.contains("Session") && !text.contains("tokenHash"))
        );
    }
    assert!(documents(&builder, Goal::Document).0.contains("tokenHash"), "a bundle can be built from");

    let files = run(&builder.clone().tables(true), Goal::Code).modules.remove(0).files;
    let text = |name: &str| String::from_utf8(files.iter().find(|(path, _)| path == name).unwrap().1.clone()).unwrap();
    assert!(text("tables.rs").contains("pub mod session"));
    assert!(text("graphql.rs").contains("User") && !text("graphql.rs").contains("Session"));

    let swapped = builder.table(Table::new("Session").private(false)).table(Table::new("User").private(true));
    let served: serde_json::Value = serde_json::from_str(&documents(&swapped, Goal::Code).0).unwrap();
    assert_eq!(Vec::from_iter(served["components"]["schemas"].as_object().unwrap().keys()), ["Session"]);
}

#[test]
fn the_api_cannot_refer_to_one() {
    let spec =
        format!("{HEAD}{SCHEMAS}    Sessions: {{type: array, items: {{$ref: '#/components/schemas/Session'}}}}\n");
    let folder = Folder::with(&[("api.yaml", &spec)]);
    for goal in [Goal::Check, Goal::Code] {
        let text = rendered(&run(&folder.builder("api.yaml").tables(true), goal));
        assert!(
            text.starts_with("error: the table of `Session` is private, but the API refers to its schema"),
            "{text}"
        );
    }
}
