//! Every form of security.

use axum::Router;
use specbake::{Basic, Error, Result, Token};
use tests_http::keys::ops::{both, either, optional};
use tests_http::keys::{DefaultApi, Security, router};

use crate::client::{chunked, get, post, send};

struct App;

fn app() -> Router {
    router(App)
}

fn check(token: &Token, name: &str) -> Result<String> {
    assert!(!format!("{token:?} {:?}", token.head()).contains("right"));
    match token.as_str() {
        "broken" => Err("the key store is down".into()),
        _ if token.matches("right") => Ok(name.to_owned()),
        _ => Err(Error::unauthorized()),
    }
}

impl Security for App {
    type Principal = String;

    async fn login(&self, credential: &Basic, _: &[&str]) -> Result<String> {
        check(credential.password(), credential.username())
    }

    async fn door(&self, credential: &Token, _: &[&str]) -> Result<String> {
        check(credential, credential.head().uri().path())
    }

    async fn site(&self, credential: &Token, _: &[&str]) -> Result<String> {
        check(credential, "site")
    }

    async fn session(&self, credential: &Token, _: &[&str]) -> Result<String> {
        check(credential, "session")
    }

    async fn identity(&self, credential: &Token, _: &[&str]) -> Result<String> {
        if credential.matches("identity") { Ok("identity".to_owned()) } else { Err(Error::unauthorized()) }
    }

    async fn oauth(&self, credential: &Token, scopes: &[&str]) -> Result<String> {
        match credential.matches("reader") {
            true if scopes.contains(&"write") => Err(Error::forbidden()),
            true => Ok("reader".to_owned()),
            false => check(credential, "oauth"),
        }
    }
}

impl DefaultApi for App {
    async fn either(&self, principal: String, _: either::Input) -> Result<either::Output> {
        Ok(either::Output::Ok(principal))
    }

    async fn both(
        &self,
        door: String,
        site: Option<String>,
        session: Option<String>,
        input: both::Input,
    ) -> Result<both::Output> {
        assert!(input.header.x_door.is_some() && !format!("{input:?}").contains("right"));
        Ok(both::Output::Ok(format!("{door} {site:?} {session:?}")))
    }

    async fn optional(&self, principal: Option<String>, _: optional::Input) -> Result<optional::Output> {
        Ok(optional::Output::Ok(format!("{principal:?}")))
    }
}

#[tokio::test]
async fn any_alternative_will_do() {
    for (name, value, principal) in [
        ("authorization", "basic YWRhOnJpZ2h0", "ada"),
        ("authorization", "BEARER  right", "oauth"),
        ("authorization", "Bearer identity", "identity"),
        ("cookie", "a=b; session=right", "session"),
    ] {
        assert_eq!(send("POST", "/either").header(name, value).to(&app()).await.expect(200).text(), principal);
    }
    let one_wrong = send("POST", "/either").header("authorization", "Bearer reader").header("cookie", "session=right");
    assert_eq!(one_wrong.to(&app()).await.text(), "session");
}

#[tokio::test]
async fn a_wrong_credential_is_challenged() {
    for value in
        ["", "Bearer", "Bearer righ", "Bearer rightright", "Bearerright", "Basic !", "Basic cmlnaHQ=", "Token right"]
    {
        let answer = send("POST", "/either").header("authorization", value).to(&app()).await.expect(401);
        let challenges = answer.header("www-authenticate");
        assert_eq!(challenges.contains("invalid_token"), value.starts_with("Bearer righ"), "{value}");
        let challenges = challenges.replace(r#", error="invalid_token""#, "");
        assert!(
            challenges.starts_with(r#"Basic realm="login", charset="UTF-8" | Bearer realm="oauth" | ApiKey"#),
            "{challenges}"
        );
        assert!(answer.faults().is_empty() && !answer.text().contains("righ"));
    }
    let twice = send("POST", "/either").header("authorization", "Bearer right").header("authorization", "Bearer other");
    twice.to(&app()).await.expect(401);
}

#[tokio::test]
async fn too_few_rights_and_a_failed_check_have_their_own_status() {
    send("POST", "/either").header("authorization", "Bearer reader").to(&app()).await.expect(403);
    let failed = send("POST", "/either").header("authorization", "Bearer broken").to(&app()).await.expect(500);
    assert!(!failed.text().contains("key store"));
}

#[tokio::test]
async fn schemes_that_are_needed_together_each_give_a_principal() {
    let text =
        async |request: crate::client::Send| request.header("x-door", "right").to(&app()).await.text().to_owned();
    assert_eq!(text(get("/both?site=r%69ght")).await, r#"/both Some("site") None"#);
    assert_eq!(text(get("/both?site=wrong").header("cookie", "session=right")).await, r#"/both None Some("session")"#);
    get("/both?site=right").to(&app()).await.expect(401);
    get("/both?site=wrong").header("x-door", "right").to(&app()).await.expect(401);
}

#[tokio::test]
async fn optional_security_still_refuses_a_wrong_credential() {
    assert_eq!(get("/optional").to(&app()).await.text(), "None");
    assert_eq!(get("/optional").header("authorization", "Bearer reader").to(&app()).await.text(), r#"Some("reader")"#);
    get("/optional").header("authorization", "Bearer wrong").to(&app()).await.expect(401);
    get("/optional").header("authorization", "Bearer").to(&app()).await.expect(401);
}

#[tokio::test]
async fn security_comes_before_the_body() {
    let untouched = chunked(std::iter::from_fn(|| panic!("the body was read")));
    post("/either", "text/undeclared", untouched).header("accept", "text/undeclared").to(&app()).await.expect(401);
}

#[tokio::test]
async fn a_refused_bearer_token_is_told_why() {
    let wrong = get("/optional").header("authorization", "Bearer wrong").to(&app()).await;
    assert_eq!(wrong.header("www-authenticate"), r#"Bearer realm="oauth", error="invalid_token""#);
    let reader = send("POST", "/either").header("authorization", "Bearer reader").to(&app()).await.expect(403);
    assert_eq!(reader.header("www-authenticate"), r#"Bearer realm="oauth", error="insufficient_scope", scope="write""#);
}

#[tokio::test]
async fn an_empty_or_doubled_credential_is_not_asked_about() {
    // The mock takes whatever it is asked about.
    let router = router(tests_http::keys::Mock::default());
    let either = |name, value| send("POST", "/either").header(name, value);
    either("authorization", "Basic Og==").to(&router).await.expect(401);
    either("cookie", "session=a; session=b").to(&router).await.expect(401);
    either("cookie", "session=a").header("cookie", "session=b").to(&router).await.expect(401);
    for one_half in ["Basic YTo=", "Basic OmE="] {
        either("authorization", one_half).to(&router).await.expect(200);
    }
}

#[tokio::test]
async fn a_credential_with_a_nul_is_not_asked_about() {
    let router = router(tests_http::keys::Mock::default());
    // `a`, U+0000, `:` and `b`
    send("POST", "/either").header("authorization", "Basic YQA6Yg==").to(&router).await.expect(401);
    get("/both?site=a%00").header("x-door", "b").to(&router).await.expect(401);
    get("/both?site=a%2500").header("x-door", "b").to(&router).await.expect(200);
}
