//! Sends a request, and follows its redirects as long as they stay within the origin.
//!
//! Following one elsewhere without the known credentials would not be safe. A secret can also be in a default
//! header of the user's reqwest client, in the body, or repeated in `Location`.

use http::header::{CONTENT_LENGTH, CONTENT_TYPE, LOCATION};
use http::{Method, StatusCode};

use super::credential::Keyring;
use super::error::{Error, ErrorKind};
use super::request::Request;
use super::response;
use super::transport::{Response, Transport};
use crate::wire::body::Outgoing;
use crate::wire::descriptor::Operation;
use crate::wire::limits::Limits;

const MAX_REDIRECTS: usize = 10;

/// The first response that is not a redirect, or that the spec declares as one.
pub(super) async fn send(
    operation: &Operation,
    mut request: Request,
    keyring: &Keyring,
    transport: &Transport,
    limits: Limits,
) -> Result<Response, Error> {
    let secrets = keyring.secrets(operation).await?;
    let mut followed = 0;
    loop {
        // The copy is made before signing, since a redirect replaces the query and the key must be added again.
        let (spare, has_body) = request.duplicate();
        secrets.sign(&mut request).map_err(|problem| Error::new(ErrorKind::Request, problem))?;
        let response = transport.send(request).await?;
        if !is_undeclared_redirect(operation, response.status()) {
            return Ok(response);
        }
        let next = if followed < MAX_REDIRECTS { next(spare, has_body, &response) } else { Err("there are too many") };
        request = match next {
            Ok(next) => next,
            Err(why) => {
                let error = Error::new(ErrorKind::UndeclaredStatus, format!("the redirect is not followed: {why}"));
                return Err(response::attach(error, response, limits).await);
            }
        };
        followed += 1;
    }
}

/// A `default` response does not count as declaring a redirect, since specs use it for errors.
fn is_undeclared_redirect(operation: &Operation, status: StatusCode) -> bool {
    let declared = operation.response_for(status.as_u16()).map(|position| &operation.responses[position]);
    matches!(status.as_u16(), 301..=303 | 307 | 308) && declared.is_none_or(|response| response.first < 300)
}

/// The request that follows the redirect `response`, or why none does. `has_body` is false if the body was a stream.
fn next(mut request: Request, has_body: bool, response: &Response) -> Result<Request, &'static str> {
    let location = response.headers().get(LOCATION).and_then(|location| str::from_utf8(location.as_bytes()).ok());
    let mut url = location.and_then(|location| request.url.join(location).ok()).ok_or("it has no usable Location")?;
    if url.origin() != request.url.origin() || url.scheme() != request.url.scheme() || url.authority().contains('@') {
        return Err("it leads to another origin");
    }
    url.set_fragment(None);
    request.url = url;
    match (response.status().as_u16(), &request.head.method) {
        (303, &Method::HEAD) => {}
        (303, _) => {
            (request.head.method, request.body) = (Method::GET, Outgoing::Empty);
            request.head.headers.remove(CONTENT_TYPE);
            request.head.headers.remove(CONTENT_LENGTH);
        }
        _ if !has_body => return Err("a streamed body cannot be sent twice"),
        (307 | 308, _) | (_, &Method::GET | &Method::HEAD) => {}
        // A browser would go on with GET, and a write that never happened would look like a success.
        _ => return Err("its status leaves open whether to repeat the method"),
    }
    Ok(request)
}
