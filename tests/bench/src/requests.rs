//! Whole requests: in process, among many routes, and over loopback.

use std::hint::black_box;
use std::process::Command;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::http::Request;
use tokio::runtime::{Builder, Runtime};
use tower_service::Service;

use crate::generated::{App, few, many, orders};
use crate::timing::{medians, report, side_by_side};
use crate::{Result, by_hand, samples, scratch};

/// As `axum::serve` leaves it, with every handler made into a service once.
fn ready(router: Router) -> Router {
    router.with_state(())
}

fn call(runtime: &Runtime, router: &mut Router, request: Request<Body>) -> Bytes {
    runtime.block_on(async {
        let Ok(response) = router.call(request).await;
        assert!(response.status().is_success(), "{}", response.status());
        axum::body::to_bytes(response.into_body(), usize::MAX).await.expect("a body in memory")
    })
}

pub fn in_process() -> Result<()> {
    let runtime = Builder::new_current_thread().enable_all().build()?;
    let (mut ours, mut theirs) = (ready(orders::router(App)), ready(by_hand::router()));
    for (name, lines) in [("1 line", 1), ("20 lines", 20)] {
        let body = Bytes::from(samples::order(lines));
        let put = |router: &mut Router| {
            let request = Request::put(samples::TARGET).header("content-type", "application/json");
            call(&runtime, router, request.body(Body::from(body.clone())).expect("a valid request"))
        };
        assert_eq!((put(&mut ours), put(&mut theirs)), (body.clone(), body.clone()), "both sides must echo the order");
        let times = side_by_side(|| drop(black_box(put(&mut ours))), || drop(black_box(put(&mut theirs))));
        report(&format!("request: {name}"), times, 1e6, "µs");
    }
    Ok(())
}

pub fn routing() -> Result<()> {
    let runtime = Builder::new_current_thread().enable_all().build()?;
    // Ten routes of each, spread over all that it has.
    let visit = |mut router: Router, step: usize| {
        let targets: Vec<String> = (0..10).map(|index| format!("/shelf{}/items/7", index * step)).collect();
        let runtime = &runtime;
        move || {
            for target in &targets {
                black_box(call(
                    runtime,
                    &mut router,
                    Request::get(target).body(Body::empty()).expect("a valid request"),
                ));
            }
        }
    };
    let times = side_by_side(visit(ready(many::router(App)), 111), visit(ready(few::router(App)), 1));
    report("routing: 1,000 against 10", times, 1e5, "µs");
    Ok(())
}

/// Needs `wrk`. One thread serves and one sends.
pub fn over_loopback() -> Result<()> {
    let runtime = Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
    let serve = |router: Router| -> Result<String> {
        let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0"))?;
        let url = format!("http://{}{}", listener.local_addr()?, samples::TARGET);
        runtime.spawn(axum::serve(listener, router).into_future());
        Ok(url)
    };
    let (ours, theirs) = (serve(orders::router(App))?, serve(by_hand::router())?);
    for (name, lines) in [("1 line", 1), ("20 lines", 20)] {
        let script = scratch::folder("load")?.join("put.lua");
        let lua = format!(
            "wrk.method = 'PUT'\nwrk.headers['Content-Type'] = 'application/json'\nwrk.body = '{}'\n",
            samples::order(lines)
        );
        std::fs::write(&script, lua)?;
        let rate = |url: &str| -> Result<f64> {
            let output =
                scratch::output(Command::new("wrk").args(["-t1", "-c32", "-d1s", "-s"]).arg(&script).arg(url))?;
            let rate = output
                .lines()
                .find_map(|line| line.strip_prefix("Requests/sec:"))
                .filter(|_| !output.contains("Non-2xx"));
            Ok(rate.ok_or(format!("wrk said: {output}"))?.trim().parse()?)
        };
        report(&format!("load: {name}"), medians(9, || rate(&ours), || rate(&theirs))?, 1e-3, "k/s");
    }
    Ok(())
}
