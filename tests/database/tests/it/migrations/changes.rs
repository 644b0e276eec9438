//! What `migrate`, `plan` and `apply` do with each kind of change.

use serde_json::json;
use specbake::__private::database::{create_missing, plan};
use specbake::database::sea_orm::{ActiveModelTrait, EntityTrait};
use tests_database::notation::spec;
use tests_database::{Scratch, library, on_both, pets, shop_v1, shop_v2, types};

use super::{Db, assert_fails};
use crate::{active, sent};

on_both!(
    generated_tables_follow_their_spec,
    every_layout_of_the_first_release_is_up_to_date,
    migrate_leaves_what_drops_or_narrows,
    migrate_refuses_if_the_service_could_not_run,
    rows_that_do_not_allow_a_step_are_counted,
    values_are_converted_where_they_have_one_meaning,
    a_primary_key_can_change,
    a_plan_is_only_for_the_database_as_it_was,
    a_plan_is_sql_that_another_tool_can_run,
    changes_by_hand_are_noticed,
    long_names_are_renamed_too,
    a_rename_that_is_declared_too_late_drops_nothing,
    dates_become_text_that_reads_as_the_same_value,
);

async fn generated_tables_follow_their_spec(scratch: &Scratch) {
    let db = scratch.connect().await;
    shop_v1::tables::migrate(&db).await.unwrap();
    let old = json!({"shortName": "mug", "state": "used", "cost": 3});
    active::<shop_v1::models::request::StockItem, shop_v1::tables::stock_item::ActiveModel>(old)
        .insert(&db)
        .await
        .unwrap();

    use shop_v2::tables::{self, product};
    assert_fails(tables::create_missing(&db).await, "the table `products` is still called `stock_item`");
    let plan: tables::Plan = tables::plan(&db).await.unwrap();
    assert!(!plan.is_empty() && !plan.loses_data() && plan.steps().iter().all(|step| step.is_automatic()), "{plan}");
    for _ in 0..2 {
        // It can be spawned, and `renamedFrom` does no harm the second time.
        let db = db.clone();
        tokio::spawn(async move { tables::migrate(&db).await }).await.unwrap().unwrap();
    }
    assert!(tables::plan(&db).await.unwrap().is_empty());
    let row = product::Entity::find().one(&db).await.unwrap().unwrap();
    let expected = json!({"id": 1, "title": "mug", "state": "used", "price": 3, "origin": "unknown", "tags": []});
    assert_eq!(sent::<shop_v2::models::Product>(row), expected);
    let new = json!({"title": "a long title", "state": "broken", "price": 1_u64 << 40, "origin": "here"});
    assert_eq!(active::<shop_v2::models::request::Product, product::ActiveModel>(new).insert(&db).await.unwrap().id, 2);
    assert_fails(shop_v1::tables::migrate(&db).await, "a later version of the spec has migrated the database");
}

async fn every_layout_of_the_first_release_is_up_to_date(scratch: &Scratch) {
    let db = Db::open(scratch).await;
    db.run(
        &std::fs::read_to_string(if db.is_sqlite() { "snapshots/sqlite.sql" } else { "snapshots/postgres.sql" })
            .unwrap(),
    )
    .await;
    // Before there is a record, and then with three specs in it.
    for _ in 0..2 {
        for plan in
            [types::tables::plan(&db.0).await, library::tables::plan(&db.0).await, pets::tables::plan(&db.0).await]
        {
            assert!(plan.as_ref().unwrap().is_empty(), "{}", plan.unwrap());
        }
        types::tables::migrate(&db.0).await.unwrap();
        library::tables::migrate(&db.0).await.unwrap();
        pets::tables::migrate(&db.0).await.unwrap();
    }
}

async fn migrate_leaves_what_drops_or_narrows(scratch: &Scratch) {
    let old = r#"posts: id bigint numbered; title varchar(9) index; note text null; kind text in=["a","b"]; rank bigint null
        drafts: id bigint numbered"#;
    let new = r#"posts: id bigint numbered; name varchar(3) was=title; kind text in=["b","c"]; rank bigint; views bigint default=0"#;
    let db =
        Db::with(scratch, old, "INSERT INTO posts VALUES (1, 'long', 'kept', 'a', 1); INSERT INTO drafts VALUES (1)")
            .await;
    db.migrate(new).await.unwrap();
    db.run("INSERT INTO posts (id, name, kind, rank) VALUES (2, 'x', 'c', 2)").await;
    assert_eq!(db.rows("posts", "name, note, kind, views").await, ["long kept a 0", "x NULL c 0"]);
    assert_eq!(db.rows("drafts", "id").await, ["1"]);

    let left = plan(spec(new), &db.0).await.unwrap();
    assert!(left.loses_data() && left.steps().iter().all(|step| !step.is_automatic()), "{left}");
    db.run("DELETE FROM posts WHERE id = 1").await;
    left.apply(&db.0).await.unwrap();
    db.assert_is_like_new(spec(new), "").await;
}

async fn migrate_refuses_if_the_service_could_not_run(scratch: &Scratch) {
    let db = Db::with(
        scratch,
        "posts: id bigint numbered; title text; rank bigint null",
        "INSERT INTO posts VALUES (1, 'a', NULL)",
    )
    .await;
    let before = db.schema().await;
    // A rename is never guessed.
    let renamed = "posts: id bigint numbered; heading text null; rank bigint null";
    assert_fails(db.migrate(renamed).await, "cannot run without this: drop the column `posts`.`title`");
    assert_fails(db.migrate(renamed).await, "ALTER TABLE \"posts\" DROP COLUMN \"title\";");
    let with_default = "posts: id bigint numbered; title text; rank bigint default=5";
    assert_fails(db.migrate(with_default).await, "cannot run without this: make `posts`.`rank` NOT NULL");
    assert_eq!(db.schema().await, before);
    db.apply(with_default).await.unwrap();
    assert_eq!(db.rows("posts", "title, rank").await, ["a 5"]);
}

async fn rows_that_do_not_allow_a_step_are_counted(scratch: &Scratch) {
    let tables =
        |columns: &str| format!("posts: id bigint numbered; {columns}; added text null\nusers: id bigint numbered");
    let (title, kind, rank) = ("title text", r#"kind text in=["a","b"]"#, "rank bigint null");
    let rows = "INSERT INTO posts VALUES (1, 'same', 'a', NULL), (2, 'same', 'b', 7), (3, 'ab  ', 'b', 70000), (4, 'é😀', 'b', 1);
        INSERT INTO users VALUES (1)";
    let db = Db::with(scratch, &tables(&[title, kind, rank].join("; ")).replace("; added text null", ""), rows).await;
    let before = db.schema().await;
    for (columns, message) in [
        (["title text unique", kind, rank], "cannot make `posts`.`title` unique: 2 rows have the same value"),
        (
            ["title varchar(2)", kind, rank],
            "`posts`.`title` from text to varchar(2): 3 rows have more than 2 characters",
        ),
        (["title uuid", kind, rank], "4 rows have a value that is no UUID"),
        (["title bigint unique", kind, rank], "4 rows have a value that is no such integer"),
        (["title json", kind, rank], "4 rows have a value, which only SQL of your own can convert"),
        ([title, r#"kind text in=["b"]"#, rank], "in `posts`.`kind`: 1 row has another value"),
        ([title, kind, "rank bigint"], "cannot make `posts`.`rank` NOT NULL: 1 row has no value"),
        ([title, kind, "rank smallint null"], "`posts`.`rank` from bigint to smallint: 1 row has a value out of range"),
        (
            [title, kind, "rank bigint null to=users"],
            "`posts`.`rank` refer to `users`: 2 rows have a value that is no key",
        ),
        ([title, kind, "rank bigint null; new text"], "add the column `posts`.`new`: 4 rows have no value"),
        (
            [title, kind, "rank bigint null; new bigint default=1 unique"],
            "`posts`.`new` unique: 4 rows have the same value",
        ),
    ] {
        let new = tables(&columns.join("; "));
        assert!(
            plan(spec(&new), &db.0).await.unwrap().to_string().contains(message),
            "the plan says so too: {message}"
        );
        assert_fails(db.apply(&new).await, message);
        assert_eq!(db.schema().await, before);
    }
    assert_fails(
        db.migrate(&tables(&["title text unique", kind, rank].join("; "))).await,
        "2 rows have the same value",
    );
    assert_eq!(db.schema().await, before);
}

async fn values_are_converted_where_they_have_one_meaning(scratch: &Scratch) {
    const ID: &str = "123e4567-e89b-12d3-a456-426614174000";
    let tables = |key: &str, number: &str| {
        format!(
            "users: id {key} key\nposts: id bigint numbered; author {key} null to=users cascade; size {number} null"
        )
    };
    let rows =
        format!("INSERT INTO users VALUES ('{ID}'); INSERT INTO posts VALUES (1, '{ID}', '-42'), (2, NULL, NULL)");
    let db = Db::with(scratch, &tables("text", "text"), &rows).await;
    for (key, number) in [("uuid", "integer"), ("uuid", "double"), ("text", "smallint"), ("text", "varchar(3)")] {
        db.apply(&tables(key, number)).await.unwrap();
        db.assert_is_like_new(spec(&tables(key, number)), number).await;
    }
    assert_eq!(db.rows("posts", "author, size").await, [format!("{ID} -42"), "NULL NULL".to_owned()]);
}

async fn a_primary_key_can_change(scratch: &Scratch) {
    let db =
        Db::with(scratch, "seats: hall text key; place bigint", "INSERT INTO seats VALUES ('a', 7), ('b', 7)").await;
    assert_fails(db.apply("seats: hall text; place bigint key").await, "2 rows have the same value");
    assert_fails(db.migrate("seats: hall text key; place bigint key").await, "cannot run without this");
    for tables in [
        "seats: hall text key; place bigint key",
        "seats: hall text; place bigint; id bigint numbered",
        "seats: hall text; place bigint; id integer key",
        "seats: hall text; place bigint; id bigint numbered",
    ] {
        db.apply(tables).await.unwrap();
        db.assert_is_like_new(spec(tables), tables).await;
    }
    db.run("INSERT INTO seats (hall, place) VALUES ('c', 1)").await;
    assert_eq!(db.rows("seats", "id, hall, place").await, ["1 a 7", "2 b 7", "3 c 1"]);
    db.apply("seats: hall text key; place bigint").await.unwrap();
    db.assert_is_like_new(spec("seats: hall text key; place bigint"), "").await;
}

async fn a_plan_is_only_for_the_database_as_it_was(scratch: &Scratch) {
    let db = Db::open(scratch).await;
    assert_eq!(db.steps("posts: id bigint numbered").await, ["create the table `posts`"]);
    assert!(db.schema().await.is_empty(), "planning changes nothing");

    create_missing(spec("posts: id bigint numbered; note text null"), &db.0).await.unwrap();
    let new = spec("posts: id bigint numbered");
    let stale = plan(new, &db.0).await.unwrap();
    db.run("ALTER TABLE posts ADD COLUMN own text").await;
    assert_fails(stale.apply(&db.0).await, "the database has changed after the plan was made");

    let fresh = plan(new, &db.0).await.unwrap();
    db.run("INSERT INTO posts (own) VALUES ('rows may change'); CREATE TABLE unrelated (a text)").await;
    fresh.apply(&db.0).await.unwrap();
    assert_fails(fresh.apply(&db.0).await, "the database has changed");
}

async fn a_plan_is_sql_that_another_tool_can_run(scratch: &Scratch) {
    let old = "users: id bigint numbered; name varchar(3) unique; note text null\nposts: id bigint numbered; author bigint to=users cascade";
    let new = r#"people was=users: id bigint numbered; title text unique was=name; kind text in=["a","b\n--"] backfill="a"
        posts: id bigint numbered; author bigint to=people cascade"#;
    let db = Db::with(scratch, old, "INSERT INTO users VALUES (1, 'ada', ''); INSERT INTO posts VALUES (1, 1)").await;
    let script = plan(spec(new), &db.0).await.unwrap().to_string();
    let (steps, _) = script.split_once("-- record").unwrap();
    tests_support::snapshot(if db.is_sqlite() { "plan_sqlite" } else { "plan_postgres" }, steps);
    if db.is_sqlite() {
        assert!(
            db.refuses(&format!("BEGIN; {script}")).await,
            "with foreign keys on, the rebuild would delete the posts"
        );
        db.run("ROLLBACK").await;
    }
    db.run(&script).await;
    db.assert_is_like_new(spec(new), &script).await;
    assert_eq!(db.rows("people, posts", "title, kind, author").await, ["ada a 1"]);
    assert!(db.migrate(old).await.is_err(), "the script keeps the record too");
}

async fn changes_by_hand_are_noticed(scratch: &Scratch) {
    let tables = "posts: id bigint numbered; title text unique; views bigint default=0";
    let db = Db::with(
        scratch,
        tables,
        "ALTER TABLE posts DROP COLUMN views; ALTER TABLE posts ADD COLUMN VIEWS BIGINT NOT NULL DEFAULT 5",
    )
    .await;
    let index = db
        .schema()
        .await
        .iter()
        .find_map(|line| Some(line.split(['"', ' ']).find(|word| word.starts_with("posts_title_key"))?.to_owned()))
        .unwrap();
    db.run(&format!("DROP INDEX {index}; CREATE INDEX {index} ON posts (title)")).await;
    db.migrate(tables).await.unwrap();
    assert_eq!(db.steps(tables).await, [""; 0]);
    db.run("INSERT INTO posts (title) VALUES ('a')").await;
    assert!(db.refuses("INSERT INTO posts (title) VALUES ('a')").await);
    assert_eq!(db.rows("posts", "views").await, ["0"]);
}

async fn long_names_are_renamed_too(scratch: &Scratch) {
    let tables = |table: &str, column: &str| {
        format!(
            r#"{table}: id bigint numbered; {column} bigint null in=[1] unique to={}"#,
            table.split(' ').next().unwrap()
        )
    };
    let (table, column) = ("é".repeat(30), format!("a{}", "ß".repeat(20)));
    let db = Db::with(scratch, &tables(&table, &column), "SELECT 1").await;
    let new = tables(&format!("{} was={table}", "t".repeat(60)), &"c".repeat(50)) + &format!(" was={column}");
    db.migrate(&new).await.unwrap();
    db.assert_is_like_new(spec(&new), "").await;
}

async fn a_rename_that_is_declared_too_late_drops_nothing(scratch: &Scratch) {
    let db = Db::with(scratch, "posts: id bigint numbered; title text null", "INSERT INTO posts VALUES (1, 'a')").await;
    db.migrate("posts: id bigint numbered; heading text null").await.unwrap();
    assert_fails(
        db.apply("posts: id bigint numbered; heading text null was=title").await,
        "`heading` is renamed from it, but exists already",
    );
    db.migrate("articles: id bigint numbered").await.unwrap();
    assert_fails(db.apply("articles was=posts: id bigint numbered").await, "`articles` is renamed from it");
    assert_eq!(db.rows("posts", "title").await, ["a"]);
}

async fn dates_become_text_that_reads_as_the_same_value(scratch: &Scratch) {
    let row = "INSERT INTO days VALUES ('2024-02-29', '2024-02-29T23:04:05.000006+00:00')";
    let db = Db::with(scratch, "days: day date key; at timestamp", row).await;
    assert_fails(db.apply("days: day varchar(9) key; at text").await, "1 row has a value that is too long");
    db.apply("days: day varchar(10) key; at text").await.unwrap();
    assert_eq!(db.rows("days", "day, at").await, ["2024-02-29 2024-02-29T23:04:05.000006+00:00"]);
}
