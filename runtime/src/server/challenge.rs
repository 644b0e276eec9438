//! `WWW-Authenticate`. Every 401 says how to authenticate, and RFC 6750 adds why a bearer token did not do.

use axum::response::Response;
use http::header::WWW_AUTHENTICATE;
use http::{HeaderValue, StatusCode};

use crate::grammar::percent::encode;
use crate::wire::descriptor::{Operation, Requirement};

/// The signs that RFC 6750 allows in a scope.
const SCOPE_SIGNS: &str = "!#$%&'()*+,-./:;<=>?@[]^_`{|}~";

/// What `Security` said of a bearer token for one requirement.
pub(super) struct BearerVerdict {
    pub needed: &'static Requirement,
    /// The status that it failed with, or `None` if it took the token.
    pub refused_with: Option<StatusCode>,
}

/// Adds the challenges to a 401 or 403, whoever made it, unless it has its own.
#[cold]
pub(super) fn add(response: &mut Response, operation: &Operation, bearers: &[BearerVerdict]) {
    if response.headers().contains_key(WWW_AUTHENTICATE) {
        return;
    }
    let challenges: Vec<_> = match response.status() {
        StatusCode::FORBIDDEN => bearers.iter().filter_map(insufficient_scope).collect(),
        _ => operation.security.iter().copied().flatten().map(|needed| how_to_authenticate(needed, bearers)).collect(),
    };
    for challenge in challenges.into_iter().filter_map(|text| HeaderValue::try_from(text).ok()) {
        if !response.headers().get_all(WWW_AUTHENTICATE).iter().any(|known| *known == challenge) {
            response.headers_mut().append(WWW_AUTHENTICATE, challenge);
        }
    }
}

fn how_to_authenticate(needed: &Requirement, bearers: &[BearerVerdict]) -> String {
    let is_wrong = |verdict: &BearerVerdict| {
        verdict.needed.scheme.index == needed.scheme.index && verdict.refused_with == Some(StatusCode::UNAUTHORIZED)
    };
    let error = if bearers.iter().any(is_wrong) { r#", error="invalid_token""# } else { "" };
    format!("{}{error}", needed.scheme.challenge)
}

fn insufficient_scope(&BearerVerdict { needed, refused_with }: &BearerVerdict) -> Option<String> {
    let challenge = format!(r#"{}, error="insufficient_scope""#, needed.scheme.challenge);
    match refused_with {
        Some(StatusCode::UNAUTHORIZED) => None,
        Some(_) if !needed.scopes.is_empty() => {
            let scopes: Vec<_> = needed.scopes.iter().map(|scope| encode(scope, SCOPE_SIGNS)).collect();
            Some(format!(r#"{challenge}, scope="{}""#, scopes.join(" ")))
        }
        // Where the handler refused, the token has the operation's scopes, and naming them would not help.
        _ => Some(challenge),
    }
}
