//! `Builder::lenient` together with `Builder::format_type`, against a server that misbehaves.

use axum::Router;
use rust_decimal::Decimal;
use serde_json::{Value, json};
use specbake::Departures;

macro_rules! suite {
    ($suite:ident, $spec:ident) => {
        mod $suite {
            use tests_rust_types::$spec::Client;
            use tests_rust_types::$spec::models::Entry;
            use tests_rust_types::$spec::ops::parts;

            use super::*;

            fn entry() -> Entry {
                serde_json::from_value(json!({"id": 1, "amount": 2.5, "bookedAt": "2024-05-06T07:08:09Z"})).unwrap()
            }

            /// Receives the entry with one property changed. It gives the pointers of the departures too.
            async fn receive(property: &str, value: Value) -> Result<(Entry, Vec<String>), String> {
                let mut sent = json!(entry());
                sent[property] = value;
                let answer = async move || ([("content-type", "application/json")], sent.to_string());
                let client = Client::builder().service(Router::new().fallback(answer)).build().unwrap();
                let call = client.parts(parts::Input::new(entry()));
                let response = call.response().await.map_err(|error| format!("{error:?}"))?;
                let departures = response.extensions().get::<Departures>().map(Departures::take).unwrap_or_default();
                let parts::Output::Ok(entry) = response.into_body();
                Ok((entry, departures.iter().map(|departure| departure.pointer.clone()).collect()))
            }

            #[tokio::test]
            async fn a_date_time_may_have_another_notation() {
                for text in ["2024-05-06 07:08:09Z", "2024-05-06T09:08:09+0200", "Mon, 06 May 2024 07:08:09 GMT"] {
                    let received = receive("bookedAt", json!(text)).await;
                    assert_eq!(received, Ok((entry(), vec!["/bookedAt".to_owned()])), "{text}");
                }
                let without_offset = receive("bookedAt", json!("2024-05-06T07:08:09")).await;
                assert!(without_offset.unwrap_err().contains("/bookedAt"));
            }

            #[tokio::test]
            async fn an_optional_value_that_the_type_cannot_hold_is_absent() {
                for (property, value) in [("due", json!("2024-02-30")), ("due", json!(null)), ("rate", json!("much"))] {
                    assert_eq!(receive(property, value).await, Ok((entry(), vec![format!("/{property}")])));
                }
            }

            #[tokio::test]
            async fn a_decimal_outside_its_range_is_kept() {
                let (entry, departures) = receive("amount", json!(-0.25)).await.unwrap();
                assert_eq!((entry.amount, departures), (Decimal::new(-25, 2), vec!["/amount".to_owned()]));
            }
        }
    };
}

suite!(with_jiff, lenient_jiff);
suite!(with_time, lenient_time);
