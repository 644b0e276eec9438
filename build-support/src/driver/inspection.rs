//! What `specbake diff` and `specbake reference` read of a spec. Their own code is in the command, so that no build
//! script compiles it.

use specbake::__private::Schema;

use crate::diagnostic::{Diagnostic, Fault, Location, Report, Site};
use crate::load::Documents;
use crate::options::Options;
use crate::plan::models::Planner;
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
        self.documents.has(at)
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
