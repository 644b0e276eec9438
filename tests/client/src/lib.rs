//! Generated clients and servers, for the tests and for the examples in the manual.

pub mod bodies {
    specbake::include_spec!("bodies");
}

pub mod filtered {
    specbake::include_spec!("filtered");
}

pub mod legacy {
    specbake::include_spec!("legacy");
}

pub mod lossy {
    specbake::include_spec!("lossy");
}

pub mod names {
    specbake::include_spec!("names");
}

pub mod reported {
    specbake::include_spec!("reported");
}

pub mod refusals {
    specbake::include_spec!("refusals");
}

pub mod samples {
    specbake::include_spec!("samples");
}

pub mod shop {
    specbake::include_spec!("shop");
}

pub mod spans {
    specbake::include_spec!("spans");
}

pub mod styles {
    specbake::include_spec!("styles");
}

pub mod tracker {
    specbake::include_spec!("tracker");
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/client.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/lenient.md")]
struct Lenient;
