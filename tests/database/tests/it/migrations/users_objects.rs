//! What specbake did not make is left as it is, and so are the rows that refer to a rebuilt table.

use tests_database::{Scratch, on_both};

use super::{Db, assert_fails};

on_both!(
    they_survive_a_migration,
    they_stop_a_drop_that_would_break_them,
    a_released_database_keeps_what_may_be_the_users
);

const OLD: &str = r#"users: id bigint numbered; name varchar(5); role text in=["a"]; age bigint null
    posts: id bigint numbered; author bigint to=users cascade"#;

async fn they_survive_a_migration(scratch: &Scratch) {
    let rows =
        "INSERT INTO users (name, role) VALUES ('ada', 'a'), ('bob', 'a'); INSERT INTO posts (author) VALUES (1);
        DELETE FROM users WHERE id = 2";
    let db = Db::with(scratch, OLD, rows).await;
    db.run(
        "CREATE TABLE log (user_id bigint REFERENCES users ON DELETE CASCADE, name text); INSERT INTO log VALUES (1, 'old');
        ALTER TABLE users ADD COLUMN own text /* a, (comment */ DEFAULT 'it''s, (own' CONSTRAINT short CHECK (length(own) < 12);
        CREATE UNIQUE INDEX own_index ON users (lower(name)) WHERE age IS NULL;
        CREATE VIEW names (id, name) AS SELECT id, name FROM users; CREATE VIEW loud AS SELECT upper(name) AS name FROM names",
    )
    .await;
    db.run(if db.is_sqlite() {
        "ALTER TABLE users ADD COLUMN twice bigint AS (id * 2);
        CREATE TRIGGER own_trigger AFTER INSERT ON users BEGIN INSERT INTO log VALUES (new.id, new.name); END"
    } else {
        "ALTER TABLE users ADD COLUMN twice bigint GENERATED ALWAYS AS (id * 2) STORED;
        CREATE FUNCTION own() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN INSERT INTO log VALUES (new.id, ''eve''); RETURN new; END';
        CREATE TRIGGER own_trigger AFTER INSERT OR UPDATE OF name ON users FOR EACH ROW EXECUTE FUNCTION own();
        ALTER VIEW names SET (security_barrier); GRANT SELECT ON names TO PUBLIC; GRANT SELECT (name) ON loud TO pg_monitor;
        COMMENT ON VIEW names IS 'Own'; ALTER VIEW loud OWNER TO pg_read_all_data; ALTER DEFAULT PRIVILEGES GRANT DELETE ON TABLES TO PUBLIC"
    })
    .await;
    let views = "SELECT concat_ws(' ', relname, relowner::regrole, reloptions, obj_description(oid), has_table_privilege('public', oid, 'SELECT'),
        has_table_privilege('public', oid, 'DELETE'), has_column_privilege('pg_monitor', oid, 'name', 'SELECT')) FROM pg_class
        WHERE relname IN ('names', 'loud') ORDER BY 1";
    let views_before = if db.is_sqlite() { Vec::new() } else { db.texts(views).await };

    let new = r#"people was=users: id bigint numbered; title varchar(50) was=name; role text in=["a","b"]; age bigint null
        posts: id bigint numbered; author bigint to=people cascade"#;
    db.migrate(new).await.unwrap();
    assert_eq!(db.steps(new).await, [""; 0]);
    assert_eq!(db.rows("posts", "id, author").await, ["1 1"]);

    db.run("INSERT INTO people (title, role) VALUES ('eve', 'b')").await;
    assert_eq!(
        db.rows("people", "id, own, twice").await,
        ["1 it's, (own 2", "3 it's, (own 6"],
        "the counter is kept too"
    );
    assert_eq!(db.rows("log", "user_id, name").await, ["1 old", "3 eve"], "the trigger fires, but not for the copy");
    assert_eq!(db.rows("loud", "name").await, ["ADA", "EVE"]);
    assert!(db.refuses("INSERT INTO people (title, role) VALUES ('ADA', 'a')").await, "the index");
    assert!(db.refuses("UPDATE people SET own = 'much too long'").await, "the check");
    if !db.is_sqlite() {
        assert_eq!(db.texts(views).await, views_before);
    }
    db.run("DELETE FROM people WHERE id = 1").await;
    assert_eq!(
        (db.rows("posts", "id").await.len(), db.rows("log", "name").await.len()),
        (0, 1),
        "foreign keys are on again"
    );
}

async fn they_stop_a_drop_that_would_break_them(scratch: &Scratch) {
    let db = Db::with(scratch, OLD, "SELECT 1").await;
    let (without_age, without_posts) = (OLD.replace("; age bigint null", ""), OLD.lines().next().unwrap());
    for (create, drop, tables) in [
        ("CREATE INDEX own ON users (name, age)", "DROP INDEX own", &*without_age),
        ("CREATE VIEW own AS SELECT age FROM users", "DROP VIEW own", &without_age),
        ("CREATE VIEW own AS SELECT id FROM posts", "DROP VIEW own", without_posts),
        ("CREATE TABLE own (post bigint REFERENCES posts ON DELETE CASCADE)", "DROP TABLE own", without_posts),
    ] {
        db.run(create).await;
        let before = db.schema().await;
        assert_fails(db.apply(tables).await, "nothing was changed: cannot drop the");
        assert_eq!(db.schema().await, before);
        db.run(drop).await;
    }
}

async fn a_released_database_keeps_what_may_be_the_users(scratch: &Scratch) {
    let sql =
        "ALTER TABLE posts ADD COLUMN own bigint REFERENCES users; CREATE INDEX posts_own_idx_00000000 ON posts (own);
        INSERT INTO users VALUES (1, 'ada', 'a', 36); INSERT INTO posts VALUES (1, 1, 1)";
    let db = Db::released(scratch, &OLD.replace("varchar(5)", "varchar(5) index"), sql).await;
    // Nothing shows who made `age`. But the index has specbake's name, and nobody else could have added `role`.
    let new = "users: id bigint numbered; name text\nposts: id bigint numbered; author bigint to=users";
    assert_fails(db.migrate(new).await, "cannot run without this: drop the column `users`.`role`");
    db.apply(new).await.unwrap();
    assert_eq!(db.steps(new).await, [""; 0]);
    assert_eq!(db.rows("users, posts", "name, age, own").await, ["ada 36 1"]);
    let indexes = db.schema().await.into_iter().filter(|line| line.starts_with("CREATE INDEX")).collect::<Vec<_>>();
    assert!(matches!(&indexes[..], [own] if own.contains("posts_own_idx")), "{indexes:?}");
    assert!(db.refuses("UPDATE posts SET own = 9").await && db.refuses("DELETE FROM users").await);
}

#[tokio::test]
async fn a_rebuild_ends_with_a_check_of_the_foreign_keys() {
    let scratch = Scratch::sqlite().await;
    let db =
        Db::with(&scratch, OLD, "PRAGMA foreign_keys = OFF; INSERT INTO posts VALUES (1, 9); PRAGMA foreign_keys = ON")
            .await;
    let before = db.schema().await;
    assert_fails(
        db.migrate(&OLD.replace("varchar(5)", "text")).await,
        "rows of `posts` refer to no row of `users`: 1 of them",
    );
    assert_eq!(db.schema().await, before);
    assert!(db.refuses("INSERT INTO posts VALUES (2, 9)").await, "foreign keys are on after a failure too");
}

#[tokio::test]
async fn a_rebuild_keeps_rowids_and_clauses_written_by_hand() {
    let scratch = Scratch::sqlite().await;
    let db = Db::open(&scratch).await;
    db.run(
        "CREATE TABLE Tags (name TEXT CONSTRAINT own NOT NULL PRIMARY KEY COLLATE NOCASE, -- by hand, (
            [size] smallint DEFAULT (1 + 1), parent text REFERENCES tags ON DELETE SET NULL NOT DEFERRABLE, UNIQUE (size));
        INSERT INTO tags (rowid, name) VALUES (7, 'a')",
    )
    .await;
    let tables = "tags: name text key; size bigint null; parent text null to=tags cascade";
    db.migrate(tables).await.unwrap();
    assert_eq!(db.steps(tables).await, [""; 0]);
    assert_eq!(db.rows("tags", "rowid, size").await, ["7 2"]);
    assert!(
        db.refuses("INSERT INTO tags VALUES ('A', 1, NULL)").await
            && db.refuses("INSERT INTO tags (name) VALUES ('b')").await
    );
}
