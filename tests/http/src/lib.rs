//! Generated servers, for the tests and for the examples in the manual.

macro_rules! specs {
    ($($module:ident $name:tt),*) => {$(
        pub mod $module {
            specbake::include_spec!($name);
        }
    )*};
}

specs!(costs "costs");
specs!(bodies "bodies", forms "forms", keys "keys", legacy "legacy", notes "notes", parameters "parameters", paths "paths", styles "styles");
// These need only compile: without a server, without a mock, and with names that generated code uses itself.
specs!(bodies_alone "bodies_alone", notes_plain "notes_plain", names "names");

#[cfg(doctest)]
#[doc = include_str!("../../../docs/handlers.md")]
struct Handlers;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/bodies.md")]
struct Bodies;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/security.md")]
struct Security;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/mock.md")]
struct Mock;
