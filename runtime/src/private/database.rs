//! What generated tables call.

pub use crate::__tables as tables;
#[cfg(feature = "sea-orm")]
pub use crate::database::internal::*;

/// The `tables` module, if the runtime can serve it.
#[cfg(feature = "sea-orm")]
#[doc(hidden)]
#[macro_export]
macro_rules! __tables {
    ($module:item) => {
        $module
    };
}

/// The `tables` module, if the runtime can serve it.
#[cfg(not(feature = "sea-orm"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __tables {
    ($module:item) => {
        ::core::compile_error!(
            "build.rs asks for tables, which need a cargo feature: add `features = [\"sea-orm\"]` to specbake in Cargo.toml"
        );
    };
}
