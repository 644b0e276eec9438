//! What generated `JsonSchema` impls call.

#[cfg(feature = "schemars")]
pub use {crate::__json_schema as describe, crate::json_schema::*, schemars};

pub use crate::__with_schemars as with_feature;

/// Keeps the generated items, whose feature is on.
#[cfg(feature = "schemars")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_schemars {
    ($($item:item)*) => { $($item)* };
}

/// One error in place of one for each generated item.
#[cfg(not(feature = "schemars"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_schemars {
    ($($item:item)*) => {
        ::core::compile_error!(
            "build.rs asks for `json_schema(true)`: add `features = [\"schemars\"]` to `specbake` in Cargo.toml"
        );
    };
}
