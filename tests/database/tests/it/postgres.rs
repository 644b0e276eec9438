//! What only PostgreSQL has: invalid indexes, schemas and roles.

use specbake::database::sea_orm::{
    ConnectOptions, ConnectionTrait, Database, DatabaseConnection, EntityTrait, PaginatorTrait,
};
use tests_database::Scratch;
use tests_database::library::tables::{self, member};

use crate::crud::open;

/// A pool of one connection, on which `sql` has run.
async fn after(scratch: &Scratch, sql: &str) -> DatabaseConnection {
    let db = Database::connect(ConnectOptions::new(&scratch.url).max_connections(1).to_owned()).await.unwrap();
    db.execute_unprepared(sql).await.unwrap();
    db
}

#[tokio::test]
#[ignore = "needs PostgreSQL: .ci/steps/postgres.sh"]
async fn an_invalid_index_is_made_again() {
    let db = open(&Scratch::postgres().await).await;
    let insert = "INSERT INTO members (email) VALUES ('a'), ('a')";
    for is_migration in [false, true] {
        let start = async || if is_migration { tables::migrate(&db).await } else { tables::create_missing(&db).await };
        db.execute_unprepared(&format!("DROP INDEX members_email_key_3e209ed8; {insert}")).await.unwrap();
        let concurrently = "CREATE UNIQUE INDEX CONCURRENTLY members_email_key_3e209ed8 ON members (email)";
        db.execute_unprepared(concurrently).await.unwrap_err();
        assert!(start().await.is_err(), "the duplicates are still there");
        db.execute_unprepared("DELETE FROM members").await.unwrap();
        start().await.unwrap();
        assert!(db.execute_unprepared(insert).await.is_err());
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL: .ci/steps/postgres.sh"]
async fn a_table_later_in_the_search_path_is_not_shared() {
    let scratch = Scratch::postgres().await;
    open(&scratch).await.execute_unprepared("INSERT INTO members (email) VALUES ('a')").await.unwrap();
    let one = after(&scratch, "CREATE SCHEMA one; SET search_path = one, public").await;
    tables::create_missing(&one).await.unwrap();
    let two = after(&scratch, "CREATE SCHEMA two; SET search_path = two, public").await;
    tables::migrate(&two).await.unwrap();
    for db in [one, two] {
        assert_eq!(member::Entity::find().count(&db).await.unwrap(), 0);
        assert!(tables::plan(&db).await.unwrap().is_empty());
    }
    // Nobody chose this schema: the default path starts with `"$user"`.
    let db = after(&scratch, "CREATE SCHEMA AUTHORIZATION CURRENT_USER").await;
    for outcome in [tables::create_missing(&db).await, tables::migrate(&db).await] {
        assert!(outcome.unwrap_err().to_string().contains("hides the one in `public`"));
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL: .ci/steps/postgres.sh"]
async fn a_role_with_no_right_to_the_record_can_start() {
    let scratch = Scratch::postgres().await;
    open(&scratch).await;
    tables::create_missing(&after(&scratch, "SET ROLE pg_monitor").await).await.unwrap();
}
