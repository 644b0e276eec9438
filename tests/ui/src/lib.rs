//! A small API for the programs that must not compile.

specbake::include_spec!("shop");
