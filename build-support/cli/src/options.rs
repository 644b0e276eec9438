//! The `Builder`'s options, as flags.

use std::path::{Path, PathBuf};

use clap::Args;
use specbake_build::__private::{Goal, Outcome, Severity};
use specbake_build::Builder;

use crate::failure::Failure;

/// What to read.
#[derive(Args)]
pub struct Input {
    /// A spec, or a folder of specs
    pub path: PathBuf,
    #[command(flatten)]
    selection: Selection,
}

/// What to take from it.
#[derive(Args)]
pub struct Selection {
    /// Apply an OpenAPI Overlay (repeatable)
    #[arg(long, value_name = "FILE")]
    pub overlay: Vec<PathBuf>,
    /// Keep only the operations with this tag (repeatable)
    #[arg(long, value_name = "TAG")]
    pub only_tag: Vec<String>,
    /// Keep only this operation, by operationId or as "GET /path" (repeatable)
    #[arg(long, value_name = "NAME")]
    pub only_operation: Vec<String>,
    /// Make every warning an error
    #[arg(long)]
    deny_warnings: bool,
}

/// What to generate.
#[derive(Args)]
#[command(next_help_heading = "Generated code")]
pub struct Output {
    /// Name the spec, in place of its file's name
    #[arg(long)]
    pub name: Option<String>,
    /// Leave out the handler traits and the router
    #[arg(long)]
    no_server: bool,
    /// Generate `Mock`
    #[arg(long)]
    mock: bool,
    /// Generate `Client`
    #[arg(long)]
    client: bool,
    /// Give each model, input and table a builder
    #[arg(long)]
    builders: bool,
    /// Generate SeaORM entities for the schemas marked `x-table`
    #[arg(long)]
    tables: bool,
    /// Make the models async-graphql types
    #[arg(long)]
    graphql: bool,
    /// Start the name of each GraphQL type with this
    #[arg(long, value_name = "PREFIX", requires = "graphql")]
    graphql_prefix: Option<String>,
    /// Make the models implement schemars' `JsonSchema`
    #[arg(long)]
    json_schema: bool,
    /// Keep undeclared properties where a schema has no `additionalProperties`
    #[arg(long)]
    keep_unknown_fields: bool,
    /// Read the keys of other tools, such as `x-enum-varnames` and `x-ms-enum`
    #[arg(long)]
    vendor_extensions: bool,
    /// Take responses and webhook payloads even where they depart from the spec
    #[arg(long)]
    lenient: bool,
    /// Do not take `properties` to mean an object, or `items` an array
    #[arg(long)]
    no_infer_types: bool,
    /// Do not check formats or give them Rust types
    #[arg(long)]
    no_assert_formats: bool,
    /// Check a string format with a function of your own (repeatable)
    #[arg(long, value_name = "NAME=FUNCTION", value_parser = pair)]
    string_format: Vec<(String, String)>,
    /// Give a format a Rust type of your own, as in date-time=jiff::Timestamp (repeatable)
    #[arg(long, value_name = "FORMAT=TYPE", value_parser = pair)]
    format_type: Vec<(String, String)>,
    /// Add a derive macro to every model (repeatable)
    #[arg(long, value_name = "MACRO")]
    derive: Vec<String>,
    /// Add a derive macro to one model (repeatable)
    #[arg(long, value_name = "TYPE=MACRO", value_parser = pair)]
    derive_for: Vec<(String, String)>,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(left, right)| (left.to_owned(), right.to_owned())).ok_or("it has no `=`")
}

fn must_exist(path: &Path) -> Result<(), Failure> {
    path.metadata()
        .map(drop)
        .map_err(|error| Failure::call(format!("cannot read {}: {error}", path.display()), "check the path"))
}

impl Input {
    pub fn builder(&self, name: Option<&str>) -> Result<Builder, Failure> {
        self.selection.builder(&self.path, name)
    }
}

impl Selection {
    pub fn builder(&self, path: &Path, name: Option<&str>) -> Result<Builder, Failure> {
        self.overlay.iter().map(PathBuf::as_path).chain([path]).try_for_each(must_exist)?;
        let builder = match name {
            Some(_) if path.is_dir() => {
                return Err(Failure::call("`--name` cannot name a folder", "give one file"));
            }
            Some(name) => Builder::new().spec_named(name, path),
            None => Builder::new().spec(path),
        };
        let builder = self.overlay.iter().fold(builder, Builder::overlay);
        let builder = self.only_tag.iter().fold(builder, Builder::only_tag);
        Ok(self.only_operation.iter().fold(builder, Builder::only_operation).deny_warnings(self.deny_warnings))
    }
}

impl Output {
    pub fn builder(&self, input: &Input) -> Result<Builder, Failure> {
        Ok(self.configure(input.builder(self.name.as_deref())?))
    }

    /// Gives `builder` every option but the name.
    pub fn configure(&self, builder: Builder) -> Builder {
        let builder = builder
            .docs(false)
            .server(!self.no_server)
            .mock(self.mock)
            .client(self.client)
            .builders(self.builders)
            .tables(self.tables)
            .graphql(self.graphql)
            .graphql_prefix(self.graphql_prefix.clone().unwrap_or_default())
            .json_schema(self.json_schema)
            .keep_unknown_fields(self.keep_unknown_fields)
            .vendor_extensions(self.vendor_extensions)
            .lenient(self.lenient)
            .infer_types(!self.no_infer_types)
            .assert_formats(!self.no_assert_formats);
        let builder =
            self.string_format.iter().fold(builder, |builder, (name, function)| builder.format(name, function));
        let builder =
            self.format_type.iter().fold(builder, |builder, (format, path)| builder.format_type(format, path));
        let builder = self.derive_for.iter().fold(builder, |builder, (name, path)| builder.derive_for(name, path));
        self.derive.iter().fold(builder, Builder::derive)
    }
}

/// Runs the generator. An error that is in no file is in the arguments.
pub fn run(builder: &Builder, goal: Goal) -> Result<Outcome, Failure> {
    let outcome = specbake_build::__private::run(builder, goal);
    match outcome.diagnostics.iter().find(|it| it.severity == Severity::Error && it.file.is_none()) {
        Some(diagnostic) => Err(Failure::Call(Box::new(diagnostic.clone()))),
        None => Ok(outcome),
    }
}
