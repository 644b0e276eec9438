//! `Builder::format_type`. One spec is generated twice: with jiff's types, and with time's.

use async_graphql::{EmptyMutation, EmptySubscription, Object, Schema};
use axum::body::{Body, to_bytes};
use axum::http::Request;
use rust_decimal::Decimal;
use specbake::database::sea_orm::{ActiveModelTrait, Database, EntityTrait};
use tests_rust_types::{ledger_jiff, ledger_time};
use tower::ServiceExt;

/// More digits than a float holds.
const LONG: &str = "12345678901234567.89";
const ENTRY: &str = r#"{"id":1,"amount":12345678901234567.89,"bookedAt":"2024-02-29T06:30:00.250Z","due":"2024-03-01","rate":"0.1234567890123456789012345670","shares":[1.10,7,98765432109876543.21]}"#;

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

/// jiff writes no trailing zeros in a fraction of a second.
fn normal(text: impl AsRef<str>) -> String {
    text.as_ref().replace(".25Z", ".250Z")
}

macro_rules! suite {
    ($suite:ident, $spec:ident, $instant:ty, $date:ty) => {
        mod $suite {
            use $spec::models::{Entry, Others};
            use $spec::ops::{book, form, parts};
            use $spec::{Client, DefaultApi, Mock, router, tables};

            use super::*;

            fn entry() -> Entry {
                serde_json::from_str(ENTRY).unwrap()
            }

            /// Answers with the body, and with the sum of the parameters.
            struct Books;

            impl DefaultApi for Books {
                async fn book(&self, input: book::Input) -> specbake::Result<book::Output> {
                    let (day, since): ($date, Option<$instant>) = (input.path.day, input.query.since);
                    assert_eq!((Some(day), since.unwrap_or(entry().booked_at)), (entry().due, entry().booked_at));
                    let balance = input.query.fee + input.query.parts.iter().flatten().sum::<Decimal>();
                    Ok(book::Output::Ok(input.body, book::OkHeaders { balance }))
                }

                async fn form(&self, input: form::Input) -> specbake::Result<form::Output> {
                    Ok(form::Output::Ok(input.body))
                }

                async fn parts(&self, input: parts::Input) -> specbake::Result<parts::Output> {
                    Ok(parts::Output::Ok(input.body))
                }
            }

            async fn post(query: &str, body: &str) -> (u16, String) {
                let request = Request::post(format!("/entries/2024-03-01?{query}")).header("content-type", "application/json");
                let response = router(Books).oneshot(request.body(Body::from(body.to_owned())).unwrap()).await.unwrap();
                let status = response.status().as_u16();
                (status, normal(str::from_utf8(&to_bytes(response.into_body(), 4096).await.unwrap()).unwrap()))
            }

            #[test]
            fn fields_have_the_types_and_keep_every_digit() {
                let read = entry();
                let _: ($instant, Option<$date>, Option<Decimal>) = (read.booked_at, read.due, read.rate);
                assert_eq!(read.amount, decimal(LONG));
                assert_eq!(normal(serde_json::to_string(&read).unwrap()), ENTRY);
                assert_eq!(serde_json::from_reader::<_, Entry>(ENTRY.as_bytes()).unwrap(), read);

                let large = u128::MAX;
                let others = format!(r#"{{"either":{ENTRY},"byName":{{"a\"-1":{LONG}}},"seconds":5,"serial":{large},"reference":"{large}"}}"#);
                let read: Others = serde_json::from_str(&others).unwrap();
                assert_eq!((read.seconds, read.serial, read.reference), (Some(5i64), Some(large), Some(large)));
                assert_eq!(normal(serde_json::to_string(&read).unwrap()), others);
            }

            #[tokio::test]
            async fn the_rules_hold_for_the_exact_number() {
                assert_eq!(post("fee=100.00", ENTRY).await, (200, ENTRY.to_owned()));
                // Both sides share the type of `note`. In a request it does not need its `readOnly` property.
                assert_eq!(post("note=%7B%7D", ENTRY).await.0, 200);
                for (query, from, to, fault) in [
                    ("fee=100.0000000000000000001", "", "", "must be at most 100"),
                    ("parts=1&parts=12345678901234567.891", "", "", "must be a multiple of 0.01"),
                    ("note=%7B%22pin%22:true%7D", "", "", "must be an integer"),
                    ("since=2024-02-29", "", "", "must be in the format date-time"),
                    ("", LONG, "12345678901234567.891", "must be a multiple of 0.01"),
                    ("", LONG, "-0.01", "must be at least 0"),
                    ("", LONG, r#""1.50""#, "must be a number"),
                    ("", LONG, "1e40", "is not a value of its type"),
                    ("", LONG, "1234567890123456789012345678.91", "has more digits than its type holds"),
                    ("", "5670", "56701234", "has more digits than its type holds"),
                    ("", "T06", " 06", "must be in the format date-time"),
                ] {
                    let (status, problem) = post(query, &ENTRY.replace(from, to)).await;
                    assert!(status == 400 && problem.contains(fault), "{query} {to}: {problem}");
                }
                let negative = Entry { amount: decimal("-1.50"), ..entry() };
                assert!(serde_json::to_string(&negative).unwrap_err().to_string().contains("must be at least 0"));
                assert!(serde_json::from_str::<Others>(r#"{"utc":"2024-02-29T06:30:00+02:00"}"#).is_err());
                assert!(serde_json::from_str::<Others>(r#"{"serial":12345678901234567.5}"#).is_err());
            }

            #[tokio::test]
            async fn the_client_sends_them_in_every_media_type() {
                let client = Client::builder().service(router(Books)).build().unwrap();
                let mut input = book::Input::new(entry().due.unwrap(), entry());
                input.query.since = Some(entry().booked_at);
                input.query.parts = Some(vec![decimal(LONG), decimal("1.10")]);
                let book::Output::Ok(body, headers) = client.book(input).await.unwrap();
                assert_eq!((body, headers.balance), (entry(), decimal("12345678901234569.49")));
                assert_eq!(client.form(form::Input::new(entry())).await.unwrap(), form::Output::Ok(entry()));
                assert_eq!(client.parts(parts::Input::new(entry())).await.unwrap(), parts::Output::Ok(entry()));
            }

            #[tokio::test]
            async fn the_mock_takes_and_makes_them() {
                let mock = Mock::default();
                let client = Client::builder().service(router(mock.clone())).build().unwrap();
                let input = book::Input::builder().day(entry().due.unwrap()).fee(decimal("2.25"));
                let answer = client.book(input.body(entry()).build().unwrap()).await;
                let book::Output::Ok(body, _) = answer.unwrap();
                assert!(body.amount >= Decimal::ZERO);
                let seen = &mock.calls()[0].input;
                assert!(seen["path"]["day"] == "2024-03-01" && seen["query"]["fee"] == 2.25, "{seen}");
            }

            #[tokio::test]
            async fn a_table_gives_them_back() {
                let db = Database::connect("sqlite::memory:").await.unwrap();
                tables::create_missing(&db).await.unwrap();
                let sent: $spec::models::request::Entry = serde_json::from_str(ENTRY).unwrap();
                tables::entry::ActiveModel::try_from(sent).unwrap().insert(&db).await.unwrap();
                let row = tables::entry::Entity::find().one(&db).await.unwrap().unwrap();
                assert_eq!(row.amount, LONG);
                assert_eq!(normal(serde_json::to_string(&Entry::try_from(row).unwrap()).unwrap()), ENTRY);
            }

            struct Query;

            #[Object]
            impl Query {
                async fn echo(&self, entry: Entry) -> Entry {
                    entry
                }

                async fn others(&self, others: Others) -> Others {
                    others
                }
            }

            #[tokio::test]
            async fn graphql_has_decimals_as_strings() {
                let schema = Schema::new(Query, EmptyMutation, EmptySubscription);
                assert!(schema.sdl().contains("amount: String!") && schema.sdl().contains("bookedAt: DateTime!"));
                let query = |amount: &str| {
                    let entry = format!(r#"{{id: 1, amount: "{amount}", bookedAt: "2024-02-29T06:30:00Z"}}"#);
                    let others = format!(r#"{{byName: {{a: "{amount}", b: 1.5}}}}"#);
                    format!("{{ echo(entry: {entry}) {{ amount bookedAt }} others(others: {others}) {{ byName }} }}")
                };
                let data = schema.execute(query(LONG)).await.into_result().unwrap().data.into_json().unwrap();
                assert_eq!(data["echo"], serde_json::json!({"amount": LONG, "bookedAt": "2024-02-29T06:30:00Z"}));
                assert_eq!(data["others"]["byName"], serde_json::json!({"a": LONG, "b": 1.5}));
                assert!(schema.execute(query("0.001")).await.errors[0].message.contains("multiple of 0.01"));
            }
        }
    };
}

suite!(with_jiff, ledger_jiff, jiff::Timestamp, jiff::civil::Date);
suite!(with_time, ledger_time, time::OffsetDateTime, time::Date);

#[test]
fn time_keeps_the_offset() {
    let sent = ENTRY.replace("250Z", "250-03:30");
    let entry: ledger_time::models::Entry = serde_json::from_str(&sent).unwrap();
    assert_eq!((entry.booked_at.hour(), entry.booked_at.offset().whole_minutes()), (6, -210));
    assert_eq!(serde_json::to_string(&entry).unwrap(), sent);
}
