//! Serves the app on 127.0.0.1, until SIGINT or SIGTERM.

use std::error::Error;
use std::time::Duration;
use std::{env, io};

use example_app::App;
use tokio::net::TcpListener;

/// How long requests may still take, once a signal has come.
const GRACE: Duration = Duration::from_secs(10);

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    tracing_subscriber::fmt().with_writer(io::stderr).init();

    let port = env::var("PORT").unwrap_or_else(|_| "3000".into());
    let port: u16 = port.parse().map_err(|_| format!("PORT must be a number up to 65535, not `{port}`"))?;
    let url = env::var("DATABASE_URL").unwrap_or_else(|_| "sqlite://example.sqlite?mode=rwc".into());

    let app = App::open(&url).await.map_err(|error| format!("cannot open the database: {error}"))?;
    let listener = TcpListener::bind(("127.0.0.1", port)).await;
    let listener = listener.map_err(|error| format!("cannot listen on port {port}: {error}"))?;
    let signal = stop_signal()?;
    println!("Docs at http://{}/swagger", listener.local_addr()?);

    let server = axum::serve(listener, app.router()).with_graceful_shutdown(app.stopping());
    let deadline = async {
        signal.await;
        app.stop();
        tokio::time::sleep(GRACE).await;
    };
    tokio::select! {
        served = server => served?,
        () = deadline => return Err("some requests did not finish in time".into()),
    }
    Ok(app.close().await?)
}

/// It listens from the call on, so that a signal right after the start is not missed.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { interrupt.recv().await.unwrap_or_default() })
}
