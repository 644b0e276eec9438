//! What generated GraphQL types call.

#[cfg(feature = "graphql")]
pub use {
    crate::graphql::internal::*,
    crate::{__graphql_input as input, __graphql_output as output},
    async_graphql,
};

pub use crate::__with_graphql as with_feature;

/// Keeps the generated items, whose feature is on.
#[cfg(feature = "graphql")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_graphql {
    ($($item:item)*) => { $($item)* };
}

/// One error in place of one for each generated item.
#[cfg(not(feature = "graphql"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_graphql {
    ($($item:item)*) => {
        ::core::compile_error!(
            "build.rs asks for `graphql(true)`: add `features = [\"graphql\"]` to `specbake` in Cargo.toml"
        );
    };
}
