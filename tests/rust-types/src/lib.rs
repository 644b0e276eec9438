//! Models that implement `JsonSchema`, or that come from Rust types, compiled for the tests beside them.

macro_rules! modules {
    ($($module:ident = $name:literal;)*) => {
        $(pub mod $module { specbake::include_spec!($name); })*
    };
}

modules! {
    accounts = "accounts";
    imported = "imported";
    ledger_jiff = "ledger_jiff";
    ledger_time = "ledger_time";
    lenient_jiff = "lenient_jiff";
    lenient_time = "lenient_time";
    names = "names";
    random = "random";
    unions = "unions";
    v20 = "v20";
    v30 = "v30";
    v31 = "v31";
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust-types.md")]
struct Manual;
