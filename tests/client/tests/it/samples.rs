//! Values that the mock makes from rules, which the client checks as it reads them.

use tests_client::samples::ops::hard;
use tests_client::samples::{Client, Mock, router};

#[tokio::test]
async fn rules_that_meet_in_one_value_are_all_kept() {
    let client = Client::builder().service(router(Mock::default())).build().unwrap();
    let hard::Output::Ok(made) = client.hard(hard::Input::new()).await.unwrap();
    assert_eq!((*made.multiple, made.link.as_str()), (30, "https://example.com/1"));
}
