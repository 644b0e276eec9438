//! `specbake preview`: Swagger UI for a spec that is being edited.
//!
//! One thread waits for a save (`watch`), checks the spec again and builds a new router (`site`). The server hands each
//! request to the newest router. In the browser, `preview.js` polls for what changed.

mod site;
mod watch;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex, PoisonError};

use axum::Router;
use axum::extract::Request;
use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use clap::Args;
use specbake_build::__private::Goal;
use tower::ServiceExt;

use crate::failure::Failure;
use crate::options::{self, Input};
use crate::terminal;
use site::Site;
use watch::Watch;

const DEFAULT_PORT: u16 = 8080;

#[derive(Args)]
pub struct Preview {
    #[command(flatten)]
    input: Input,
    /// The port on 127.0.0.1 [default: 8080, or any free one if that is taken]
    #[arg(long)]
    port: Option<u16>,
}

impl Preview {
    pub fn run(self) -> Result<(), Failure> {
        let builder = self.input.builder(None)?;
        let mut watch = Watch::default();
        let outcome = options::run(&builder, Goal::Check)?;
        watch.follow(&outcome.inputs);
        let mut site = Site::default();
        let current = Arc::new(Mutex::new(site.show(outcome)));

        let unserved =
            |error| Failure::call(format!("cannot serve on that port: {error}"), "choose another with `--port`");
        let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = self.port.map_or_else(|| bind(DEFAULT_PORT).or_else(|_| bind(0)), bind).map_err(unserved)?;
        terminal::print(&format!("http://{}/\n", listener.local_addr().map_err(unserved)?))?;

        let shown = Arc::clone(&current);
        std::thread::spawn(move || {
            // The planner never frees its compiled schemas, so each save costs a little memory until the preview ends.
            loop {
                watch.wait();
                let outcome = specbake_build::__private::run(&builder, Goal::Check);
                watch.follow(&outcome.inputs);
                let router = site.show(outcome);
                *shown.lock().unwrap_or_else(PoisonError::into_inner) = router;
            }
        });
        serve(listener, current).map_err(unserved)
    }
}

fn serve(listener: TcpListener, current: Arc<Mutex<Router>>) -> std::io::Result<()> {
    let app = Router::new().fallback(async move |request: Request| {
        if !is_for_loopback(&request) {
            return (StatusCode::FORBIDDEN, "open the preview at 127.0.0.1 or localhost\n").into_response();
        }
        let router = current.lock().unwrap_or_else(PoisonError::into_inner).clone();
        router.oneshot(request).await.into_response()
    });
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime.block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, app).await })
}

/// Any web page could otherwise read the spec, by pointing a name of its own at 127.0.0.1.
fn is_for_loopback(request: &Request) -> bool {
    let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok()).unwrap_or_default();
    matches!(host.split(':').next(), Some("127.0.0.1" | "localhost"))
}
