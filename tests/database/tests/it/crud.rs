//! Create, read, update and delete, through the conversions.

use serde_json::{Value, json};
use specbake::database::sea_orm::{
    ActiveModelTrait, ColumnTrait, ConnectionTrait, DatabaseConnection, EntityTrait, NotSet, QueryFilter, Set, SqlErr,
};
use specbake::instantiate;
use tests_database::library::models::{self, patch, request};
use tests_database::library::tables::{self, book, member};
use tests_database::{Scratch, on_both, pets};

use crate::{active, sent};

on_both!(
    a_row_lives_and_dies,
    a_patch_changes_only_what_it_names,
    a_write_only_value_is_stored_and_never_sent,
    constraints_hold_in_the_database,
    a_bad_row_is_an_error,
    build_rs_shapes_a_table,
);

pub async fn open(scratch: &Scratch) -> DatabaseConnection {
    let db = scratch.connect().await;
    tables::create_missing(&db).await.unwrap();
    db
}

pub async fn join(db: &DatabaseConnection, member: Value) -> member::Model {
    active::<request::Member, member::ActiveModel>(member).insert(db).await.unwrap()
}

async fn a_row_lives_and_dies(scratch: &Scratch) {
    let db = open(scratch).await;
    let ada = join(&db, json!({"id": 99, "email": "ada@example.com"})).await;
    assert_eq!(sent::<models::Member>(ada.clone()), json!({"id": 1, "email": "ada@example.com", "role": "reader"}));

    let mut changed = models::Member::try_from(ada).unwrap();
    changed.role = models::Role::Staff;
    member::ActiveModel::try_from(changed.clone()).unwrap().update(&db).await.unwrap();
    let staff = member::Entity::find()
        .filter(member::Column::Role.eq(models::Role::Staff))
        .filter(member::Column::Email.eq(changed.email.clone().unwrap()));
    assert_eq!(models::Member::try_from(staff.one(&db).await.unwrap().unwrap()).unwrap(), changed);

    member::Entity::delete_by_id(1).exec(&db).await.unwrap();
    assert_eq!(member::Entity::find_by_id(1).one(&db).await.unwrap(), None);
    assert_eq!(join(&db, json!({})).await.id, 2, "the key of a deleted row is not given again");
}

async fn a_patch_changes_only_what_it_names(scratch: &Scratch) {
    let db = open(scratch).await;
    let new = json!({"isbn": "1", "title": "Emma", "pages": 400, "blurb": "Matches"});
    active::<request::NewBook, book::ActiveModel>(new.clone()).insert(&db).await.unwrap();
    let change = async |json| {
        let row = book::ActiveModel { isbn: Set("1".into()), ..active::<patch::BookPatch, _>(json) };
        sent::<models::Book>(row.update(&db).await.unwrap())
    };
    assert_eq!(change(json!({"reason": "none"})).await, new);
    assert_eq!(
        change(json!({"title": "Persuasion", "blurb": null})).await,
        json!({"isbn": "1", "title": "Persuasion", "pages": 400})
    );

    let id = Set(join(&db, json!({"role": "staff", "likesTea": true})).await.id);
    let row = member::ActiveModel { id, ..active::<patch::Member, _>(json!({"email": "a@example.com"})) };
    let expected = json!({"id": 1, "email": "a@example.com", "role": "staff", "likesTea": true});
    assert_eq!(sent::<models::Member>(row.update(&db).await.unwrap()), expected);
}

#[test]
fn a_looser_schema_cannot_write_a_bad_row() {
    let refusal =
        |json| book::ActiveModel::try_from(instantiate::<patch::BookPatch>(json).unwrap()).unwrap_err().to_string();
    assert_eq!(
        refusal(json!({"title": "", "pages": 0})),
        "/title must have at least 1 character; /pages must be at least 1"
    );
    assert_eq!(refusal(json!({"title": null})), "/title must not be null, since its column is NOT NULL");
}

#[test]
fn a_request_cannot_fill_an_added_column() {
    let row = active::<request::Member, member::ActiveModel>(json!({"isAdmin": true, "is_admin": true}));
    assert_eq!((row.id, row.is_admin), (NotSet, NotSet));
}

async fn a_write_only_value_is_stored_and_never_sent(scratch: &Scratch) {
    let row = join(&open(scratch).await, json!({"pin": "1234", "card": {"brand": "Visa", "number": "4111"}})).await;
    assert_eq!((row.pin.as_deref(), &row.card.as_ref().unwrap()["number"]), (Some("1234"), &json!("4111")));
    let row = member::Model { additional_properties: json!({"pin": true}), ..row };
    assert_eq!(sent::<models::Member>(row), json!({"id": 1, "card": {"brand": "Visa"}, "role": "reader"}));
}

async fn constraints_hold_in_the_database(scratch: &Scratch) {
    let db = open(scratch).await;
    join(&db, json!({"email": "ada@example.com"})).await;
    let refusal =
        async |json| active::<request::Member, member::ActiveModel>(json).insert(&db).await.unwrap_err().sql_err();
    assert!(matches!(refusal(json!({"email": "ada@example.com"})).await, Some(SqlErr::UniqueConstraintViolation(_))));
    assert!(matches!(refusal(json!({"sponsorId": 77})).await, Some(SqlErr::ForeignKeyConstraintViolation(_))));
    assert!(db.execute_unprepared("UPDATE members SET role = 'king'").await.is_err());
    assert!(db.execute_unprepared("UPDATE members SET role = NULL").await.is_err());
}

async fn a_bad_row_is_an_error(scratch: &Scratch) {
    let db = open(scratch).await;
    join(&db, json!({})).await;
    db.execute_unprepared(r#"UPDATE members SET email = 'secret', card = '{"brand": 1}'"#).await.unwrap();
    let bad = models::Member::try_from(member::Entity::find().one(&db).await.unwrap().unwrap()).unwrap_err();
    let message = "a row of the table `members` breaks its schema: /email must be in the format email; /card/brand must be a string";
    assert_eq!(bad.to_string(), message);
}

async fn build_rs_shapes_a_table(scratch: &Scratch) {
    use pets::tables::{owner, pet};
    let db = scratch.connect().await;
    pets::tables::create_missing(&db).await.unwrap();
    let given = json!({"email": "ada@example.com", "password": "secret"});
    let row = active::<pets::models::Owner, owner::ActiveModel>(given).insert(&db).await.unwrap();
    assert_eq!(row, owner::Model { id: 1, email: "ada@example.com".into(), visits: 0 });

    let long = pet::ActiveModel::try_from(pets::models::Pet::new("Rex   ").unwrap()).unwrap_err();
    assert_eq!(long.to_string(), "/name must have at most 5 characters, to fit its column");
}
