//! Foreign keys, composite keys, and the relations that they give.

use serde_json::json;
use specbake::database::sea_orm::{
    ActiveModelTrait, ColumnTrait, EntityTrait, JoinType, LoaderTrait, ModelTrait, PaginatorTrait, QueryFilter,
    QuerySelect, RelationTrait,
};
use tests_database::library::models::request;
use tests_database::library::tables::{book, loan, member, reminder};
use tests_database::{Cents, Scratch, on_both};

use crate::active;
use crate::crud::{join, open};

on_both!(relations_lead_both_ways, a_table_can_refer_to_itself);

async fn relations_lead_both_ways(scratch: &Scratch) {
    let db = open(scratch).await;
    let ada = join(&db, json!({})).await;
    let emma =
        active::<request::Book, book::ActiveModel>(json!({"isbn": "1", "title": "Emma"})).insert(&db).await.unwrap();
    let key = json!({"memberId": ada.id, "isbn": "1", "title": "ignored"});
    let lent = active::<request::Loan, loan::ActiveModel>(key.clone()).insert(&db).await.unwrap();
    let reminded = active::<request::Reminder, reminder::ActiveModel>(key).insert(&db).await.unwrap();

    let found =
        loan::Entity::find_by_id((ada.id, "1".to_owned())).find_also_related(book::Entity).one(&db).await.unwrap();
    assert_eq!(found, Some((lent.clone(), Some(emma.clone()))));
    assert_eq!(vec![ada.clone()].load_many(loan::Entity, &db).await.unwrap(), [[lent.clone()]]);
    assert_eq!(lent.find_related(reminder::Entity).one(&db).await.unwrap(), Some(reminded));

    let whole = lent.to_model(emma.title.clone(), Some(Cents(50))).unwrap();
    assert_eq!(json!(whole), json!({"isbn": "1", "memberId": 1, "title": "Emma", "fee": 50}));

    assert!(emma.delete(&db).await.is_err(), "a book on loan stays");
    ada.delete(&db).await.unwrap();
    assert_eq!(reminder::Entity::find().count(&db).await.unwrap(), 0);
}

async fn a_table_can_refer_to_itself(scratch: &Scratch) {
    let db = open(scratch).await;
    let ada = join(&db, json!({})).await;
    let bob = join(&db, json!({"sponsorId": ada.id})).await;
    let donated = json!({"isbn": "1", "title": "Emma", "donorId": bob.id});
    active::<request::Book, book::ActiveModel>(donated).insert(&db).await.unwrap();
    let donors = member::Entity::find().join(JoinType::InnerJoin, member::Relation::BookDonor.def());
    assert_eq!(donors.all(&db).await.unwrap(), std::slice::from_ref(&bob));

    let sponsors =
        member::Entity::find().join_as(JoinType::InnerJoin, member::Relation::MemberSponsor.def(), "sponsored");
    assert_eq!(sponsors.all(&db).await.unwrap(), std::slice::from_ref(&ada));

    assert_eq!(bob.find_related(member::Entity).all(&db).await.unwrap(), std::slice::from_ref(&ada));
    assert_eq!(ada.find_related(member::Entity).one(&db).await.unwrap(), None);
    let unsponsored = bob.find_related(member::Entity).filter(member::Column::SponsorId.is_null());
    assert_eq!(unsponsored.count(&db).await.unwrap(), 1, "a filter applies to the row that is found");
    assert_eq!(vec![bob.clone()].load_one(member::Entity, &db).await.unwrap(), [Some(ada.clone())]);
    assert_eq!(ada.find_linked(member::MemberSponsorLink).all(&db).await.unwrap(), std::slice::from_ref(&bob));
    let pair = member::Entity::find_by_id(bob.id).find_also_linked(member::SponsorLink).one(&db).await.unwrap();
    assert_eq!(pair, Some((bob.clone(), Some(ada.clone()))));

    ada.delete(&db).await.unwrap();
    assert_eq!(member::Entity::find_by_id(bob.id).one(&db).await.unwrap().unwrap().sponsor_id, None);
}
