//! What generated clients call.

#[cfg(feature = "client")]
pub use crate::client::{address::Servers, call::Caller, rival::Rival};

pub use crate::__with_client as with_feature;

/// Keeps the generated items, whose feature is on.
#[cfg(feature = "client")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_client {
    ($($item:item)*) => { $($item)* };
}

/// One error in place of one for each generated method.
#[cfg(not(feature = "client"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_client {
    ($($item:item)*) => {
        ::core::compile_error!(
            "build.rs asks for `client(true)`: add `features = [\"client\"]` to `specbake` in Cargo.toml"
        );
    };
}
