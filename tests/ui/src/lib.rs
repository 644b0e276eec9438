//! Small APIs for the programs that must not compile, and for the tests of builders.

specbake::include_spec!("shop");

pub mod parcels {
    specbake::include_spec!("parcels");
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/builders.md")]
struct Manual;
