//! The builder, future and error of a generated `Client`. It needs the feature `client`.
//!
//! `Builder::client(true)` in `build.rs` gives each spec a `Client` with a method for each operation.
//! `Client::new(url)` makes one, and `Client::builder()` gives a [`Builder`].

#[allow(missing_docs, reason = "reached only through `__private`")]
pub(crate) mod address;
mod builder;
pub(crate) mod call;
mod credential;
mod error;
mod problem;
mod redirect;
mod request;
mod response;
#[allow(missing_docs, reason = "reached only through `__private`")]
pub(crate) mod rival;
mod transport;

pub use builder::Builder;
pub use call::Call;
pub use credential::Credential;
pub use error::{Error, ErrorKind};
pub use problem::{Problem, ProblemFault};
/// The version that [`Builder::reqwest`] takes. It has no TLS until your own dependency on it turns that on.
pub use reqwest;

use crate::wire::descriptor::Operation;

/// The setting for `operation`. If it was set several times, the last one counts.
fn setting_of<'a, T>(settings: &'a [(&'static Operation, T)], operation: &Operation) -> Option<&'a T> {
    settings.iter().rfind(|(known, _)| std::ptr::eq(*known, operation)).map(|(_, setting)| setting)
}
