//! Finding credentials, and asking the user's `Security` about them.

use std::any::Any;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use http::StatusCode;
use http::header::AUTHORIZATION;

use super::challenge::BearerVerdict;
use super::endpoint::Service;
use crate::grammar::percent::Escaping;
use crate::wire::credential::{Basic, Token};
use crate::wire::descriptor::{Carrier, Operation, Place};
use crate::wire::error::{Error, Result};
use crate::wire::fields::text::query_values;
use crate::wire::head::Head;

/// A `Security::Principal`.
pub(super) type Principal = Box<dyn Any + Send>;

/// A principal, and the position of the handler's argument that gets it.
pub(super) struct Admitted {
    pub argument: usize,
    pub principal: Principal,
}

/// The answer of a method of `Security`.
pub type Verdict<'a> = BoxFuture<'a, Result<Principal>>;

/// Calls the method of `Security` that a question is for.
pub type Guard<A> = for<'a> fn(&'a A, &'a Question) -> Verdict<'a>;

/// A credential, and what is asked of it.
#[derive(Debug)]
pub struct Question {
    /// The scheme's position among the spec's, which picks the method.
    pub scheme: usize,
    pub scopes: &'static [&'static str],
    /// A token is held as the password.
    pub basic: Basic,
}

impl Question {
    pub fn token(&self) -> &Token {
        self.basic.password()
    }
}

/// Erases the type of a method's principal.
pub fn verdict<'a, P: Send + 'static>(answer: impl Future<Output = Result<P>> + Send + 'a) -> Verdict<'a> {
    answer.map(|principal| Ok(Box::new(principal?) as Principal)).boxed()
}

/// The guard of a spec with no security.
pub fn deny<'a, A>(_: &'a A, _: &'a Question) -> Verdict<'a> {
    std::future::ready(Err(Error::unauthorized())).boxed()
}

/// What a request has for one scheme.
enum Found {
    Nothing,
    /// Empty, garbled, or given twice.
    Unusable,
    /// A token is held as the secret, with an empty user name.
    Credential {
        user: String,
        secret: String,
    },
}

fn find(carrier: Carrier, head: &Head) -> Found {
    let lines = |name: &str| head.headers().get_all(name).into_iter().map(|line| str::from_utf8(line.as_bytes()).ok());
    let authorization = |word: &'static str| {
        lines(AUTHORIZATION.as_str()).filter_map(move |line| {
            let Some(line) = line else { return Some(None) };
            let (scheme, rest) = line.split_once(' ').unwrap_or((line, ""));
            scheme.eq_ignore_ascii_case(word).then(|| Some(rest.trim_ascii().to_owned()))
        })
    };
    // Two values are enough to know that there are several. `None` is one that cannot be decoded.
    let mut values: Vec<Option<String>> = match carrier {
        Carrier::Key(Place::Header, name) => lines(name).map(|line| line.map(str::to_owned)).collect(),
        Carrier::Key(Place::Cookie, name) => {
            head.cookies().filter(|(key, _)| *key == name).take(2).map(|(_, value)| Some(value.to_owned())).collect()
        }
        Carrier::Key(_, name) => query_values(head.query(), name)
            .take(2)
            .map(|raw| Escaping::Form.decode(raw).ok().map(Into::into))
            .collect(),
        Carrier::Basic => authorization("basic").collect(),
        Carrier::Authorization(word) => authorization(word).collect(),
        Carrier::Nowhere => Vec::new(),
    };
    let (last, is_only_one) = (values.pop(), values.is_empty());
    // No real credential holds U+0000, and PostgreSQL would fail the query that looks it up.
    let is_text = |text: &String| !text.contains('\0');
    match (last.map(|value| value.filter(is_text)), is_only_one, carrier) {
        (None, ..) => Found::Nothing,
        (Some(Some(encoded)), true, Carrier::Basic) => {
            let text = STANDARD_PAD_INDIFFERENT.decode(encoded).ok().and_then(|bytes| String::from_utf8(bytes).ok());
            let text = text.filter(is_text);
            let halves = text.as_deref().and_then(|text| text.split_once(':'));
            // Some APIs put a key in one half and leave the other empty, so only both together count as empty.
            let halves = halves.filter(|halves| *halves != ("", ""));
            halves.map_or(Found::Unusable, |(user, password)| Found::Credential {
                user: user.to_owned(),
                secret: password.to_owned(),
            })
        }
        (Some(Some(token)), true, _) if !token.is_empty() => Found::Credential { user: String::new(), secret: token },
        _ => Found::Unusable,
    }
}

/// The principals of the first alternative that holds.
///
/// The verdicts on bearer tokens are added to `bearers`.
pub(super) async fn authorize(
    operation: &Operation,
    service: &dyn Service,
    head: &mut Head,
    bearers: &mut Vec<BearerVerdict>,
) -> Result<Vec<Admitted>> {
    let (mut has_credential, mut refusal) = (false, Error::unauthorized());
    'alternatives: for alternative in operation.security.iter().filter(|alternative| !alternative.is_empty()) {
        let found: Vec<_> = alternative.iter().map(|needed| find(needed.scheme.carrier, head)).collect();
        has_credential |= found.iter().any(|found| !matches!(found, Found::Nothing));
        if !found.iter().all(|found| matches!(found, Found::Credential { .. })) {
            continue;
        }
        let mut principals = Vec::new();
        for (needed, found) in alternative.iter().zip(found) {
            let Found::Credential { user, secret } = found else { continue 'alternatives };
            let mut question =
                Question { scheme: needed.scheme.index, scopes: needed.scopes, basic: Basic::new(user, secret) };
            // The credential borrows the request's head while it is checked.
            std::mem::swap(head, &mut question.basic.password.head);
            let verdict = service.ask(&question).await;
            std::mem::swap(head, &mut question.basic.password.head);
            if matches!(needed.scheme.carrier, Carrier::Authorization("Bearer")) {
                bearers.push(BearerVerdict { needed, refused_with: verdict.as_ref().err().map(Error::status) });
            }
            match verdict {
                Ok(principal) => principals.push(Admitted { argument: needed.argument, principal }),
                Err(error) if error.status == StatusCode::UNAUTHORIZED => {
                    // A 403 from an earlier alternative says more.
                    if refusal.status == StatusCode::UNAUTHORIZED {
                        refusal = error;
                    }
                    continue 'alternatives;
                }
                Err(error) if error.status == StatusCode::FORBIDDEN => {
                    refusal = error;
                    continue 'alternatives;
                }
                Err(error) => return Err(error),
            }
        }
        return Ok(principals);
    }
    let optional = operation.security.iter().any(|alternative| alternative.is_empty());
    if optional && !has_credential { Ok(Vec::new()) } else { Err(refusal) }
}
