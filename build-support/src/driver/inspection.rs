//! What `specbake diff` and `specbake reference` read of a spec. Their own code is in the command, so that no build
//! script compiles it.

use serde_json::Value;
use specbake::__private::Schema;

use super::alongside;
use crate::diagnostic::{Diagnostic, Fault, Location, Report, Site};
use crate::load::{At, Documents};
use crate::options::Options;
use crate::plan::models::{Planner, View};
use crate::spec::{SchemaId, Spec};

/// A spec with no error: its model, which is the same for every OpenAPI version, and the files behind it.
#[derive(Debug)]
pub struct Inspection {
    /// The model.
    pub spec: Spec,
    pub(super) documents: Documents,
    pub(super) options: Options,
}

impl Inspection {
    /// An error with the file, line and column of `at`, or of the nearest node above it that exists.
    pub fn diagnose(&self, at: &Location, message: &str, help: &str) -> Diagnostic {
        self.documents.diagnose(Fault::error(Site::Node(at.clone()), message, help))
    }

    /// Whether the file has a node at `at`.
    pub fn has(&self, at: &Location) -> bool {
        self.documents.node_at(at).is_some()
    }

    /// What is written at `at`, for the keys that the model leaves out. It is null if there is nothing.
    pub fn written(&self, at: &Location) -> Value {
        let node = self.documents.node_at(at);
        let inlined = node.map(|node| self.documents.with_files_inlined(&At { node, location: at.clone() }));
        inlined.map(|node| node.to_value()).unwrap_or_default()
    }

    /// What is written under a top-level key, such as `info`.
    pub fn top(&self, key: &str) -> Value {
        self.written(&self.spec.location.child(key))
    }

    /// `info.version` as it is written, where YAML would read `1.10` as a number.
    pub fn version(&self) -> Option<String> {
        self.documents.scalar_text(self.documents.root().node.get("info")?.get("version")?)
    }

    /// Runs `job` with a [`Sampler`], on a stack that is deep enough for it.
    pub fn with_sampler<T: Send>(&self, job: impl Fn(&mut Sampler<'_>) -> T + Sync) -> T {
        alongside(|| job(&mut Sampler(Planner::new(&self.spec, &self.options, &mut Report::default()))), || ())
    }

    /// Whether formats refuse values.
    pub fn asserts_formats(&self) -> bool {
        self.options.assert_formats
    }

    /// Each of `spec.schemas`, as the checker runs it. They are leaked. Planning recurses, so it needs a deep stack.
    pub fn compiled_schemas(&self) -> Vec<&'static Schema> {
        let mut report = Report::default();
        let mut planner = Planner::new(&self.spec, &self.options, &mut report);
        (0..self.spec.schemas.len()).map(|index| planner.runtime_schema_of(SchemaId(index))).collect()
    }
}

/// Makes values that a schema accepts, from its examples and its rules, as the mock does.
pub struct Sampler<'a>(Planner<'a>);

impl Sampler<'_> {
    /// A value without `readOnly` properties, if one can be made.
    pub fn request(&mut self, schema: SchemaId) -> Option<Value> {
        self.0.sample(schema, View::Request)
    }

    /// A value without `writeOnly` properties, if one can be made.
    pub fn response(&mut self, schema: SchemaId) -> Option<Value> {
        self.0.sample(schema, View::Response)
    }
}
