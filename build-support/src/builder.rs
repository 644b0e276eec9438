//! The public way to set options.

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::driver::{self, Config, Goal, Outcome, Source};
use crate::error::Error;
use crate::options::{CustomFormat, Derive};

/// Which specs to compile, and how.
///
/// The options hold for all of a builder's specs. For specs that need different ones, use a builder
/// for each.
///
/// ```no_run
/// use specbake_build::{Builder, Error};
///
/// fn main() -> Result<(), Error> {
///     Builder::new().spec("specs").mock(true).compile()?;
///     Builder::new().spec_named("billing", "vendor/openapi.json").only_tag("invoices").server(false).compile()
/// }
/// ```
#[derive(Debug, Clone, Default)]
#[must_use = "nothing is generated until `compile` is called"]
pub struct Builder {
    config: Config,
}

/// Takes each spec of `builder` as far as `goal`. It writes and prints nothing.
pub fn run(builder: &Builder, goal: Goal) -> Outcome {
    driver::run(&builder.config, goal)
}

impl Builder {
    /// A builder with no specs and the default options.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // The same as `specbake_build::compile("specs")`.
    /// Builder::new().spec("specs").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, or each spec directly in a folder. The path is relative to the crate's root.
    ///
    /// A spec is named after its file: `specs/notes.yaml` is `include_spec!("notes")`. In a folder,
    /// a file with no `openapi` or `swagger` key is a part, which specs may refer to.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new().spec("specs").spec("vendor/billing.json").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn spec(mut self, path: impl AsRef<Path>) -> Self {
        self.config.sources.push(Source { name: None, path: path.as_ref().to_owned() });
        self
    }

    /// Adds one file, under `name`.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // The crate takes it in with `include_spec!("billing")`.
    /// Builder::new().spec_named("billing", "vendor/openapi.json").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn spec_named(mut self, name: impl Into<String>, path: impl AsRef<Path>) -> Self {
        self.config.sources.push(Source { name: Some(name.into()), path: path.as_ref().to_owned() });
        self
    }

    /// Applies an OpenAPI Overlay, to mend or describe a spec without editing it.
    ///
    /// Overlays apply in the order given. An overlay with `extends` applies only to the spec with that file
    /// name, and one without it applies to every spec.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new().spec("vendor/billing.json").overlay("vendor/our-fixes.yaml").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn overlay(mut self, path: impl AsRef<Path>) -> Self {
        self.config.overlays.push(path.as_ref().to_owned());
        self
    }

    /// Adds the schema of `T` to each spec under `name`, as if it were written there. It needs the `schemars` feature.
    ///
    /// A spec refers to it as `#/components/schemas/<name>`, or `#/definitions/<name>` in Swagger 2.0.
    /// The types that `T` is made of are added under their own names.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// #[derive(schemars::JsonSchema)]
    /// struct Money {
    ///     cents: u64,
    /// }
    ///
    /// Builder::new().spec("specs").schema::<Money>("Price").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    #[cfg(feature = "schemars")]
    pub fn schema<T: schemars::JsonSchema + ?Sized>(mut self, name: impl Into<String>) -> Self {
        self.config.rust_types.push(crate::load::RustType::of::<T>(name.into()));
        self
    }

    /// Generates the operations with this tag, and only the models that they reach.
    ///
    /// Each call of this or of [`only_operation`](Self::only_operation) adds to the choice.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new().spec("vendor/tracker.yaml").only_tag("Tasks").only_tag("Users").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn only_tag(mut self, tag: impl Into<String>) -> Self {
        self.config.options.filter.tags.push(tag.into());
        self
    }

    /// Generates this operation, and only the models that it reaches.
    ///
    /// `name` is the `operationId` as written, or a method and path such as `"GET /notes/{id}"`.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new()
    ///     .spec("vendor/tracker.yaml")
    ///     .only_operation("getUser")
    ///     .only_operation("GET /workspaces")
    ///     .compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn only_operation(mut self, name: impl Into<String>) -> Self {
        self.config.options.filter.operations.push(name.into());
        self
    }

    /// Writes the Swagger UI bundle that `include_docs!` embeds. On by default.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // Only a debug build gets the docs, and calls `include_docs!` under `cfg(debug_assertions)`.
    /// let is_debug = std::env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some();
    /// Builder::new().spec("specs").docs(is_debug).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn docs(mut self, on: bool) -> Self {
        self.config.options.docs = on;
        self
    }

    /// Generates handler traits and `router`. On by default.
    ///
    /// Turn it off for a client or for models alone. Swagger UI then leaves the spec out.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new().spec("vendor/billing.json").server(false).client(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn server(mut self, on: bool) -> Self {
        self.config.options.server = on;
        self
    }

    /// Generates `Mock`, which answers with the spec's examples. Off by default.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // `notes::router(notes::Mock::default())` then serves `specs/notes.yaml` with no handler written.
    /// Builder::new().spec("specs").mock(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn mock(mut self, on: bool) -> Self {
        self.config.options.mock = on;
        self
    }

    /// Generates `Client`, which needs the runtime's `client` feature. Off by default.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // `notes::Client::new("http://localhost:3000")?` then has a method for each operation.
    /// Builder::new().spec("specs").client(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn client(mut self, on: bool) -> Self {
        self.config.options.client = on;
        self
    }

    /// Generates a SeaORM entity for each schema marked `x-table`, which needs the runtime's `sea-orm` feature.
    /// Off by default.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // The schema `Note` of `specs/notes.yaml` gets the entity `notes::tables::note`.
    /// Builder::new().spec("specs").tables(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn tables(mut self, on: bool) -> Self {
        self.config.options.tables = on;
        self
    }

    /// Makes a schema a table, or changes its columns, without editing the spec. It turns [`tables`](Self::tables) on.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// use specbake_build::tables::Table;
    ///
    /// Builder::new().spec("specs").table(Table::new("Note").name("notes").primary_key(["id"])).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn table(mut self, table: crate::tables::Table) -> Self {
        self.config.options.table_settings.push(table);
        self.tables(true)
    }

    /// Gives each model, `Input` and table a builder, which takes plain values by name. Off by default.
    ///
    /// A required field that is not set is then a compile error that names it.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // Then `Note::builder().id(7).title("Milk").build()?` makes a note.
    /// Builder::new().spec("specs").builders(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn builders(mut self, on: bool) -> Self {
        self.config.options.builders = on;
        self
    }

    /// Makes the models async-graphql types, which needs the runtime's `graphql` feature. Off by default.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // A resolver can then return a `notes::models::Note`.
    /// Builder::new().spec("specs").graphql(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn graphql(mut self, on: bool) -> Self {
        self.config.options.graphql = on;
        self
    }

    /// Starts the name of each GraphQL type with `prefix`, so that two specs can share one GraphQL schema.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // The schema `Note` is `ArchiveNote` in GraphQL.
    /// Builder::new().spec("specs/archive.yaml").graphql(true).graphql_prefix("Archive").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn graphql_prefix(mut self, prefix: impl Into<String>) -> Self {
        self.config.options.graphql_prefix = prefix.into();
        self
    }

    /// Makes the models implement `JsonSchema`, which needs the runtime's `schemars` feature. Off by default.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // `schemars::schema_for!(notes::models::Note)` then has the rules of the spec.
    /// Builder::new().spec("specs").json_schema(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn json_schema(mut self, on: bool) -> Self {
        self.config.options.json_schema = on;
        self
    }

    /// Keeps undeclared properties where a schema has no `additionalProperties`. Off by default: they are dropped.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // A proxy passes on the properties that its copy of the spec does not know yet.
    /// Builder::new().spec("specs").keep_unknown_fields(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn keep_unknown_fields(mut self, on: bool) -> Self {
        self.config.options.keep_unknown_fields = on;
        self
    }

    /// Reads the keys of other tools, such as `x-enum-varnames` and `x-ms-enum`. Off by default, since they change
    /// generated names and types.
    ///
    /// When it is off and a spec has such keys, the build gives one note.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // `enum: [1, 2]` with `x-enum-varnames: [LOW, HIGH]` gets the variants `Low` and `High`, not `N1` and `N2`.
    /// Builder::new().spec("specs").vendor_extensions(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn vendor_extensions(mut self, on: bool) -> Self {
        self.config.options.vendor_extensions = on;
        self
    }

    /// Takes a vendor's responses and webhook payloads even where they depart from its spec. Off by default.
    ///
    /// Enums and tagged unions get a variant `Unrecognized`, lengths, ranges and patterns refuse nothing, and an optional
    /// value that cannot be read is absent. Each departure is reported in `specbake::Departures` and to `tracing`.
    /// Requests to your own server are still checked strictly.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new().spec("vendor/openapi.json").server(false).client(true).lenient(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn lenient(mut self, on: bool) -> Self {
        self.config.options.lenient = on;
        self
    }

    /// Reads a schema that has no `type` as an object if it has `properties`, and as an array if it has `items`.
    /// On by default.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // As JSON Schema says, a schema with only `properties` then accepts a string or a number too.
    /// Builder::new().spec("specs").infer_types(false).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn infer_types(mut self, on: bool) -> Self {
        self.config.options.infer_types = on;
        self
    }

    /// Checks known formats and gives them their Rust types. On by default.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // `format: date-time` then gives a `String`, which may hold any text.
    /// Builder::new().spec("specs").assert_formats(false).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn assert_formats(mut self, on: bool) -> Self {
        self.config.options.assert_formats = on;
        self
    }

    /// Checks strings with `format: <name>` by a `fn(&str) -> bool` of your own, such as `"crate::formats::is_phone"`.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new().spec("specs").format("phone", "crate::formats::is_phone").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn format(mut self, name: impl Into<String>, function: impl Into<String>) -> Self {
        let name = name.into();
        self.config.options.formats.retain(|format| format.name != name);
        self.config.options.formats.push(CustomFormat { name, function: function.into() });
        self
    }

    /// Gives strings and numbers with this `format` a type of your own, in place of the usual one.
    ///
    /// The type needs `Serialize`, `Deserialize`, `Debug`, `Clone` and `PartialEq`. The schema's rules are checked
    /// whenever a value is read or written, and a number keeps all its digits.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new()
    ///     .spec("specs")
    ///     .format_type("date-time", "jiff::Timestamp")
    ///     .format_type("decimal", "rust_decimal::Decimal")
    ///     .compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn format_type(mut self, format: impl Into<String>, path: impl Into<String>) -> Self {
        self.config.options.format_types.insert(format.into(), path.into());
        self
    }

    /// Adds a derive macro, given by its path, to every generated struct and enum of `models`.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new().spec("specs").derive("fake::Dummy").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn derive(mut self, path: impl Into<String>) -> Self {
        self.config.options.derives.push(Derive { only: None, path: path.into() });
        self
    }

    /// Adds a derive macro, given by its path, to the model with this Rust name.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new().spec("specs").derive_for("Level", "PartialOrd").derive_for("Level", "Ord").compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn derive_for(mut self, type_name: impl Into<String>, path: impl Into<String>) -> Self {
        self.config.options.derives.push(Derive { only: Some(type_name.into()), path: path.into() });
        self
    }

    /// Makes every warning an error. Off by default. A note, which is only advice, stays a note.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// // A defect in a spec fails the build in CI, and is only shown elsewhere.
    /// Builder::new().spec("specs").deny_warnings(std::env::var_os("CI").is_some()).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    pub fn deny_warnings(mut self, on: bool) -> Self {
        self.config.deny_warnings = on;
        self
    }

    /// Generates the code and docs into `OUT_DIR`, and tells cargo which files to watch and which warnings to show.
    ///
    /// It may be called many times in one build script. A call that fails leaves the others alone.
    ///
    /// ```no_run
    /// # use specbake_build::Builder;
    /// Builder::new().spec("specs").compile()?;
    /// Builder::new().spec("vendor/billing.json").server(false).client(true).compile()?;
    /// # Ok::<(), specbake_build::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a spec cannot be read, if no sound code can be made from it, or if this is not a build script.
    pub fn compile(&self) -> Result<(), Error> {
        let Some(out_dir) = std::env::var_os("OUT_DIR") else {
            let help = "call this from build.rs, or use `specbake generate`";
            return Err(Error::new(vec![Diagnostic::error("OUT_DIR is not set", help)]));
        };
        let outcome = run(self, Goal::Code);
        print!("{}", driver::cargo_lines(&outcome));
        driver::write_out_dir(Path::new(&out_dir), outcome)
    }
}
