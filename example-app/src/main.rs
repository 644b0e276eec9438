//! Serves the app on 127.0.0.1, until SIGINT or SIGTERM. With `--plan`, it only prints the migration that is due.

mod serve;

use std::env::{self, VarError};
use std::error::Error;
use std::io;
use std::process::ExitCode;
use std::time::Duration;

use example_app::App;
use tokio::net::TcpListener;
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

/// How long requests may still take, once a signal has come.
const GRACE: Duration = Duration::from_secs(10);

#[tokio::main]
async fn main() -> ExitCode {
    // sqlx warns of an unknown URL parameter with its value, which may be a password under a mistyped name.
    let filter = Targets::new().with_default(LevelFilter::INFO).with_target("sqlx_postgres::options", LevelFilter::OFF);
    tracing_subscriber::fmt().with_writer(io::stderr).finish().with(filter).init();
    match run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn run() -> Result<(), Box<dyn Error>> {
    let port = setting("PORT", "3000")?;
    let port: u16 = port.parse().map_err(|_| format!("PORT must be a number up to 65535, not `{port}`"))?;
    let url = setting("DATABASE_URL", "sqlite://example.sqlite?mode=rwc")?;

    let unopened = |error| format!("cannot open the database at DATABASE_URL: {error}");
    match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => {}
        [flag] if flag == "--plan" => {
            print!("{}", App::migration_plan(&url).await.map_err(unopened)?);
            return Ok(());
        }
        _ => return Err("usage: example-app [--plan]".into()),
    }

    let app = App::open(&url).await.map_err(unopened)?;
    let listener = TcpListener::bind(("127.0.0.1", port)).await;
    let listener = listener.map_err(|error| format!("cannot listen on port {port}: {error}"))?;
    let signal = stop_signal()?;
    println!("Docs at http://{}/swagger", listener.local_addr()?);

    let server = serve::serve(listener, app.router(), app.stopping());
    let deadline = async {
        signal.await;
        app.stop();
        tokio::time::sleep(GRACE).await;
    };
    tokio::select! {
        () = server => {}
        () = deadline => return Err("some requests did not finish in time".into()),
    }
    Ok(app.close().await?)
}

/// An environment variable. Its value is never put in an error, since it may hold a password.
fn setting(name: &str, default: &str) -> Result<String, String> {
    match env::var(name) {
        Ok(value) => Ok(value),
        Err(VarError::NotPresent) => Ok(default.to_owned()),
        Err(VarError::NotUnicode(_)) => Err(format!("{name} must be UTF-8")),
    }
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
