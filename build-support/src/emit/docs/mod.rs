//! The Swagger UI bundle: a flat folder of gzip files, each named as it is served, plus `.gz`.
//!
//! It holds Swagger UI's own files, our page with its scripts from `templates/docs`, and each spec as JSON and YAML.
//! `include_docs!` embeds the folder, and the runtime's `docs` module serves it.

mod gzip;
mod page;
mod zip;

use super::File;

/// What is taken from the release of Swagger UI: its path there, and its name here.
const VENDORED: [(&str, &str); 7] = [
    ("dist/swagger-ui-bundle.js", "swagger-ui-bundle.js"),
    ("dist/swagger-ui.css", "swagger-ui.css"),
    ("dist/favicon-32x32.png", "favicon-32x32.png"),
    ("dist/oauth2-redirect.html", "oauth2-redirect.html"),
    ("dist/oauth2-redirect.js", "oauth2-redirect.js"),
    ("LICENSE", "LICENSE.txt"),
    ("NOTICE", "NOTICE.txt"),
];

/// A spec as it is served: one self-contained document.
#[derive(Debug)]
pub(crate) struct Served {
    /// The name that `include_spec!` takes. It may need percent-encoding, but holds none of `/?#%`.
    pub name: String,
    pub title: String,
    pub document: Compressed,
}

/// A document as JSON and as YAML, each in gzip.
#[derive(Debug, Clone, Default)]
pub(crate) struct Compressed {
    json: Vec<u8>,
    yaml: Vec<u8>,
}

impl Compressed {
    pub fn new(json: &str, yaml: &str) -> Self {
        Self { json: gzip::compress(json.as_bytes()), yaml: gzip::compress(yaml.as_bytes()) }
    }
}

/// Every file of the folder that `include_docs!` embeds. `specs` is sorted by name.
pub(crate) fn bundle(specs: &[Served]) -> Result<Vec<File>, String> {
    let file = |name: &str, bytes| File { path: format!("{name}.gz"), bytes };
    let own = |name: &str, text: &str| file(name, gzip::compress(text.as_bytes()));
    let mut files = vec![
        own("index.html", &page::html(specs)),
        own("page.css", include_str!("../../../templates/docs/page.css")),
        own("page.js", include_str!("../../../templates/docs/page.js")),
        own("document.js", include_str!("../../../templates/docs/document.js")),
        own("calls.js", include_str!("../../../templates/docs/calls.js")),
    ];
    for (path, name) in VENDORED {
        let bytes = zip::extract_as_gzip(utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED, path)
            .ok_or_else(|| format!("the archive in utoipa-swagger-ui-vendored has no readable `{path}`"))?;
        files.push(file(name, bytes));
    }
    for spec in specs {
        files.push(file(&format!("{}.json", spec.name), spec.document.json.clone()));
        files.push(file(&format!("{}.yaml", spec.name), spec.document.yaml.clone()));
    }
    Ok(files)
}
