//! The embedded Swagger UI. Only [`include_docs!`](crate::include_docs) is stable.
//!
//! The generator writes a flat folder of gzip files, the bundle. The macro embeds it, and [`router`] gives each file a
//! route (`asset`). Only `index.html` is edited for each request, to make its links fit the address (`page`).

mod asset;
mod page;

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::Router;
use axum::extract::OriginalUri;
use axum::http::HeaderMap;
use axum::routing::get;
use bytes::Bytes;
pub use include_dir;

use asset::Asset;
use page::Page;

/// An `axum::Router` that serves Swagger UI and every spec of this crate, from inside the binary.
///
/// | Route | Answer |
/// |---|---|
/// | `/swagger` | The page. |
/// | `/swagger/<name>.json`, `/swagger/<name>.yaml` | A spec, by its name. |
/// | `/swagger/api.json`, `/swagger/api.yaml` | The spec named `api`, or else the first by name. |
///
/// `include_docs!("/internal/docs")` serves the same under another path.
///
/// The router has no fallback and fits any state, so it merges with any other:
/// `notes::router(app).merge(specbake::include_docs!())`. To put both under a prefix, merge first and then nest.
///
/// It embeds what `specbake_build::compile` wrote, and does not compile if the build script turned `docs` off.
/// It needs the cargo feature `server`.
#[macro_export]
macro_rules! include_docs {
    () => {
        $crate::include_docs!("/swagger")
    };
    ($place:expr $(,)?) => {
        $crate::docs::embedded(
            {
                // The expansion below names this crate, on which the caller need not depend.
                use $crate::docs::include_dir;
                static BUNDLE: include_dir::Dir<'static> = include_dir::include_dir!("$OUT_DIR/specbake/docs");
                &BUNDLE
            },
            $place,
        )
    };
}

/// Serves an embedded bundle under `place`.
pub fn embedded<S: Clone + Send + Sync + 'static>(bundle: &include_dir::Dir<'static>, place: &str) -> Router<S> {
    let files =
        bundle.files().map(|file| (file.path().to_string_lossy().into_owned(), Bytes::from_static(file.contents())));
    router(files, place)
}

/// Serves a bundle's files, given by name, under `place`.
pub fn router<S: Clone + Send + Sync + 'static>(
    files: impl IntoIterator<Item = (String, Bytes)>,
    place: &str,
) -> Router<S> {
    routes(files.into_iter().collect(), place).with_state(())
}

// Not generic, so that it is compiled once, here.
fn routes(files: Vec<(String, Bytes)>, place: &str) -> Router {
    let segments: Vec<_> = place.split('/').filter(|segment| !segment.is_empty()).collect();
    let place: String = segments.iter().flat_map(|segment| ["/", segment]).collect();
    let mut assets: BTreeMap<_, _> = files.into_iter().map(|(file, bytes)| Asset::named(&file, bytes)).collect();

    // `api.json` and `api.yaml` are the first spec by name, unless a spec is itself called `api`.
    for extension in [".json", ".yaml"] {
        let specs = assets.iter().filter_map(|(name, asset)| Some((name.strip_suffix(extension)?, asset)));
        if let Some(first) = specs.min_by_key(|(name, _)| *name).map(|(_, asset)| Arc::clone(asset)) {
            assets.entry(format!("api{extension}")).or_insert(first);
        }
    }

    let mut router = Router::new();
    if let Some(template) = assets.remove("index.html") {
        let page = Arc::new(Page { template, depth: segments.len(), preview: assets.contains_key("preview.js") });
        let answer =
            get(async move |OriginalUri(uri): OriginalUri, request: HeaderMap| page.answer(uri.path(), &request));
        for path in [format!("{place}/"), format!("{place}/index.html"), place.clone()] {
            if !path.is_empty() {
                router = router.route(&path, answer.clone());
            }
        }
    }
    for (name, asset) in assets {
        let path = format!("{place}/{}", page::encoded(&name));
        router = router.route(&path, get(async move |request: HeaderMap| asset.answer(&request)));
    }
    router
}
