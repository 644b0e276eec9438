//! The stored format, and the call that creates it.

use serde_json::json;
use specbake::database::sea_orm::{ConnectionTrait, DbBackend, EntityTrait, PaginatorTrait};
use tests_database::library::tables::{self, member, reminder};
use tests_database::{Scratch, on_both, pets, types};

use crate::crud::{join, open};

on_both!(replicas_can_start_together, only_what_is_missing_is_made, a_missing_column_is_told_at_the_start);

/// Databases out there have this layout. A change to a snapshot needs a way to migrate them.
#[test]
fn the_layout_is_pinned() {
    for (name, backend) in [("sqlite.sql", DbBackend::Sqlite), ("postgres.sql", DbBackend::Postgres)] {
        let all =
            [types::tables::statements, tables::statements, pets::tables::statements].map(|of| of(backend).unwrap());
        tests_support::snapshot_file(format!("snapshots/{name}"), &(all.concat().join(";\n") + ";\n"));
    }
    assert!(tables::statements(DbBackend::MySql).is_err());
}

async fn replicas_can_start_together(scratch: &Scratch) {
    let mut pools = Vec::new();
    for _ in 0..6 {
        pools.push(scratch.connect().await);
    }
    let starts = pools.iter().cloned().map(|db| async move { tables::create_missing(&db).await });
    for result in tokio::task::JoinSet::from_iter(starts).join_all().await {
        result.unwrap();
    }
    assert_eq!(join(&pools[0], json!({})).await.id, 1);
}

async fn only_what_is_missing_is_made(scratch: &Scratch) {
    let db = open(scratch).await;
    join(&db, json!({"email": "ada@example.com"})).await;
    let statements = tables::statements(db.get_database_backend()).unwrap();
    let index = statements.iter().find_map(|sql| sql.strip_prefix("CREATE UNIQUE INDEX ")?.split(' ').next()).unwrap();
    let changes = format!("DROP TABLE reminders; DROP INDEX {index}; ALTER TABLE members ADD COLUMN own text");
    db.execute_unprepared(&changes).await.unwrap();

    tables::create_missing(&db).await.unwrap();
    assert_eq!(member::Entity::find().count(&db).await.unwrap(), 1);
    assert_eq!(reminder::Entity::find().count(&db).await.unwrap(), 0);
    db.execute_unprepared("INSERT INTO members (email, own) VALUES ('bob@example.com', '')").await.unwrap();
    assert!(db.execute_unprepared("INSERT INTO members (email) VALUES ('ada@example.com')").await.is_err());
}

async fn a_missing_column_is_told_at_the_start(scratch: &Scratch) {
    let db = scratch.connect().await;
    db.execute_unprepared("CREATE TABLE pets (id bigint, called text)").await.unwrap();
    let error = pets::tables::create_missing(&db).await.unwrap_err().to_string();
    assert!(error.contains("the table `pets` has no column `keeper`"), "{error}");
    assert!(pets::tables::owner::Entity::find().count(&db).await.is_err(), "nothing is half made");
}
