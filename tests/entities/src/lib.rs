//! Generated models, compiled for the tests beside them.

macro_rules! specs {
    ($($module:ident $name:literal),*) => {$(
        pub mod $module {
            specbake::include_spec!($name);
        }
    )*};
}

specs!(shop "shop", unions "unions", names "names", v30 "v30", v20 "v20", manual "manual", random "random");
specs!(merging "merging", vendor "vendor", wide "wide");

/// What the specs ask their user for.
pub mod own {
    /// `x-rust-type`.
    #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
    pub struct Cents(pub u32);

    /// `format: phone`.
    pub fn is_phone(text: &str) -> bool {
        text.strip_prefix('+').is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/entities.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/vendor-extensions.md")]
struct VendorExtensions;
