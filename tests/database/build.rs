use specbake_build::tables::{Column, ColumnType, OnDelete, Table};
use specbake_build::{Builder, Error};

fn main() -> Result<(), Error> {
    let builder = || Builder::new().docs(false).deny_warnings(true).tables(true);
    builder().spec("specs/types.yaml").spec("specs/library.yaml").compile()?;

    // The manual's examples run against the manual's own spec.
    let manual = std::fs::read_to_string("../../docs/database.md").unwrap();
    let schemas = manual.split("```yaml\n").nth(1).and_then(|rest| rest.split("```").next()).unwrap();
    let path = format!("{}/blog.yaml", std::env::var("OUT_DIR").unwrap());
    let spec = format!("openapi: 3.1.0\ninfo: {{title: Blog, version: '1'}}\n{schemas}");
    if std::fs::read_to_string(&path).ok().as_ref() != Some(&spec) {
        std::fs::write(&path, spec).unwrap();
    }
    println!("cargo::rerun-if-changed=../../docs/database.md");
    builder().spec(path).compile()?;

    builder().spec("specs/shop_v1.yaml").compile()?;
    let products = Table::new("Product").column("price", Column::new().renamed_from("cost"));
    builder().spec("specs/shop_v2.yaml").table(products).compile()?;

    let owners = Table::new("Owner")
        .name("owners")
        .primary_key(["id"])
        .column("email", Column::new().name("mail").unique(true))
        .leave_out("password")
        .add_column("visits", Column::new().column_type(ColumnType::Integer).default_value(0));
    let pets = Table::new("Pet")
        .column("name", Column::new().column_type(ColumnType::Varchar(5)).unique(false))
        .column("ownerId", Column::new().references("Owner", OnDelete::SetNull))
        .index(["ownerId", "name"]);
    builder().spec("specs/pets.yaml").table(owners).table(pets).compile()
}
