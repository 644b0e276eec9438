//! What the fuzz targets share: the routers of the HTTP tests, and a spec in a scratch folder.

use std::path::PathBuf;

use axum::Router;
use axum::body::Body;
use axum::http::Request;
use specbake_build::__private::{Goal, run};
use specbake_build::Builder;
use tests_http::{bodies, keys, legacy, parameters, paths, styles};
use tower::ServiceExt;

/// Each router under a prefix, with a way to empty its mock's record.
macro_rules! app {
    ($($spec:ident)*) => {{
        $(let $spec = $spec::Mock::default();)*
        let router = Router::new()$(.merge($spec::routes($spec.clone()).base_path(concat!("/", stringify!($spec))).into_router()))*;
        (router, Box::new(move || { $($spec.clear_calls();)* }))
    }};
}

thread_local! {
    static RUNTIME: tokio::runtime::Runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    static APP: (Router, Box<dyn Fn()>) = app!(bodies keys legacy parameters paths styles);
}

/// Sends `input`, which is a method and target, header lines, an empty line and a body. No request may give a 500.
pub fn send(input: &[u8]) {
    let end = input.windows(2).position(|pair| pair == b"\n\n").unwrap_or(input.len());
    let mut lines = input[..end].split(|byte| *byte == b'\n');
    let mut start = lines.next().unwrap_or_default().splitn(2, |byte| *byte == b' ');
    let mut request = Request::builder().method(start.next().unwrap_or_default()).uri(start.next().unwrap_or_default());
    for line in lines {
        let mut parts = line.splitn(2, |byte| *byte == b':');
        request = request.header(parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    }
    // Small chunks put a boundary in every place.
    let body = input.get(end + 2..).unwrap_or_default();
    let chunks: Vec<_> =
        body.chunks(1 + input.len() % 23).map(|chunk| Ok::<_, std::io::Error>(chunk.to_vec())).collect();
    let Ok(request) = request.body(Body::from_stream(futures_util::stream::iter(chunks))) else { return };
    APP.with(|(router, forget)| {
        let Ok(response) = RUNTIME.with(|runtime| runtime.block_on(router.clone().oneshot(request)));
        assert_ne!(response.status(), 500);
        forget();
    });
}

/// Writes a scratch file of this process.
pub fn file(name: &str, text: &str) -> PathBuf {
    let path = std::env::temp_dir().join(format!("specbake-fuzz-{}-{name}", std::process::id()));
    std::fs::write(&path, text).unwrap();
    path
}

/// Whatever is wrong with a spec, it must not be the generator.
pub fn generate(builder: &Builder, goal: Goal) {
    let outcome = run(&builder.clone().docs(false).mock(true), goal);
    assert!(outcome.diagnostics.iter().all(|diagnostic| !diagnostic.message.contains("not valid Rust")));
}
