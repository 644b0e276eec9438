//! All that generated code and the generator reach for. Nothing here is stable.

pub mod client;
pub mod database;
pub mod graphql;
pub mod json_schema;
mod models;

pub use models::*;

pub use crate::{__allow_lints as allow_lints, __with_http as with_http, __with_server as with_server};

/// Without the feature `http` there are only the models, so `ops` is left empty.
#[cfg(not(feature = "http"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_http {
    ($($items:tt)*) => {};
}

#[cfg(feature = "http")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_http {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "server"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_server {
    ($($items:tt)*) => {
        ::core::compile_error!(
            "handler traits need specbake's feature `server`: turn it on, or call `Builder::server(false)`"
        );
    };
}

#[cfg(feature = "server")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_server {
    ($($items:tt)*) => { $($items)* };
}

/// What the generator needs to know of HTTP.
pub mod grammar {
    pub use crate::grammar::charset::utf16;
    pub use crate::grammar::media_type::{MediaType, is_token, preferred, quality};
    pub use crate::grammar::percent::{Escaping, encode, path_literal};
    pub use crate::grammar::route::{MAX_CAPTURES, Rank, Specificity, Step};
}

/// What generated operations call.
#[cfg(feature = "http")]
pub mod wire {
    pub use crate::schema::{Json, Kinds};
    pub use crate::wire::body::Outgoing;
    pub use crate::wire::descriptor::{
        Carrier, Codec, Field, Framing, Media, Parameter, Place, RefusalBody, Requirement, Response, Scheme, Shape,
        Style, Styling,
    };
    pub use crate::wire::message::{Decode, Encode, Payload, Reader, Writer};
    pub use crate::wire::path::{Glob, Piece, Segment};
    pub use crate::wire::rejection::{Cause, Rejection};
}

/// What generated routers and mocks call.
#[cfg(feature = "server")]
pub mod server {
    pub use axum::Router;

    pub use crate::server::mock::{Example, Journal, admit};
    pub use crate::server::routes::Binder;
    pub use crate::server::security::{Question, Verdict, deny, verdict};
}
