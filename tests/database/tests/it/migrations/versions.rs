//! Older and newer binaries, and other specs, in one database.

use specbake::__private::database::{create_missing, migrate, plan};
use tests_database::notation::{spec, spec_of};
use tests_database::{Scratch, on_both};

use super::{Db, assert_fails};

on_both!(
    an_older_binary_undoes_nothing,
    nor_does_one_that_the_database_has_never_seen,
    a_spec_keeps_to_its_own_tables,
    a_table_can_move_to_another_spec,
);

async fn an_older_binary_undoes_nothing(scratch: &Scratch) {
    let old =
        r#"posts: id bigint numbered; title varchar(9) index; kind text in=["a","b"] default="a"; note text null"#;
    let new = r#"posts: id bigint numbered; title varchar(3) unique; kind text in=["b"] default="b"; note text null; views bigint default=0
        tags: name text key"#;
    let db = Db::with(scratch, old, "SELECT 1").await;
    db.apply(new).await.unwrap();
    db.migrate(old).await.unwrap();
    db.assert_is_like_new(spec(new), "").await;

    let newest = new.replace("; note text null", "");
    db.apply(&newest).await.unwrap();
    assert_fails(db.migrate(old).await, "a later version of the spec has migrated the database");
    db.assert_is_like_new(spec(&newest), "").await;

    // Going back takes `apply`, or a higher `info.version`.
    assert!(plan(spec(old), &db.0).await.unwrap().to_string().contains("These steps go back"));
    db.apply(old).await.unwrap();
    db.run("ALTER TABLE posts DROP COLUMN note").await;
    db.migrate(old).await.unwrap();
    db.assert_is_like_new(spec(old), "").await;
    migrate(spec_of("tests::shop", "Shop", "2", new), &db.0).await.unwrap();
    assert_eq!(db.rows("tags", "name").await, [""; 0]);
}

async fn nor_does_one_that_the_database_has_never_seen(scratch: &Scratch) {
    let new = "posts was=notes: id bigint numbered; title text null was=name; views bigint default=2";
    let db = Db::with(scratch, new, "SELECT 1").await;
    assert_fails(db.migrate("notes: id bigint numbered").await, "a later version");
    assert_fails(db.migrate("posts: id bigint numbered; name text null").await, "a later version");
    let lower = spec_of("tests::shop", "Shop", "0.10", "posts: id bigint numbered; views bigint default=1");
    migrate(lower, &db.0).await.unwrap();
    db.assert_is_like_new(spec(new), "").await;
}

async fn a_spec_keeps_to_its_own_tables(scratch: &Scratch) {
    let db = Db::with(scratch, "items: id bigint numbered", "SELECT 1").await;
    for (module, title, tables) in
        [("tests::shop", "Blog", "posts: id bigint numbered"), ("tests::users", "Shop", "users: id bigint numbered")]
    {
        migrate(spec_of(module, title, "1", tables), &db.0).await.unwrap();
        assert!(plan(spec_of(module, title, "1", tables), &db.0).await.unwrap().is_empty());
    }
    assert_eq!(db.steps("goods: id bigint numbered").await, ["drop the table `items`", "create the table `goods`"]);

    let other = spec_of("tests::stock", "Stock", "1", "items: id bigint numbered");
    assert_fails(migrate(other, &db.0).await, "the table `items` belongs to the spec \"Shop\"");
    create_missing(other, &db.0).await.unwrap();
    db.run("DELETE FROM specbake_tables WHERE name = 'items'").await;
    migrate(other, &db.0).await.unwrap();
}

async fn a_table_can_move_to_another_spec(scratch: &Scratch) {
    let (items, users) = ("items: id bigint numbered", "users: id bigint numbered");
    let db = Db::with(scratch, &format!("{items}\n{users}"), "INSERT INTO users VALUES (1)").await;
    db.migrate(items).await.unwrap();
    let accounts = spec_of("tests::accounts", "Accounts", "1", users);
    migrate(accounts, &db.0).await.unwrap();
    assert!(plan(accounts, &db.0).await.unwrap().is_empty() && db.steps(items).await.is_empty());
    assert_eq!(db.rows("users", "id").await, ["1"]);
}
