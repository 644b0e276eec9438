//! Timing two things side by side, and printing the result.

use std::time::{Duration, Instant};

/// How often a build is timed.
pub const RUNS: usize = 3;
const ROUNDS: usize = 600;
/// A round is short enough that most are never interrupted.
const ROUND: Duration = Duration::from_micros(1500);

/// The seconds that one call of each takes: the lower quartile of many rounds, taken in turn.
pub fn side_by_side(mut ours: impl FnMut(), mut theirs: impl FnMut()) -> (f64, f64) {
    let (start, mut calls) = (Instant::now(), 0u32);
    while start.elapsed() < ROUND * 20 {
        theirs();
        calls += 1;
    }
    let calls = calls.div_ceil(20);
    let round = |run: &mut dyn FnMut()| {
        let start = Instant::now();
        (0..calls).for_each(|_| run());
        start.elapsed().as_secs_f64() / f64::from(calls)
    };
    let (our_times, their_times): (Vec<f64>, Vec<f64>) =
        (0..ROUNDS).map(|_| (round(&mut ours), round(&mut theirs))).unzip();
    (nth_lowest(our_times, ROUNDS / 4), nth_lowest(their_times, ROUNDS / 4))
}

/// The medians of `runs` measurements of each, taken in turn.
pub fn medians(
    runs: usize,
    mut ours: impl FnMut() -> crate::Result<f64>,
    mut theirs: impl FnMut() -> crate::Result<f64>,
) -> crate::Result<(f64, f64)> {
    let (our_values, their_values): (Vec<f64>, Vec<f64>) =
        (0..runs).map(|_| Ok((ours()?, theirs()?))).collect::<crate::Result<_>>()?;
    Ok((median(our_values), median(their_values)))
}

pub fn median(values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    nth_lowest(values, middle)
}

fn nth_lowest(mut values: Vec<f64>, position: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values[position]
}

/// One line of the results. `scale` turns a measurement into `unit`.
pub fn report(what: &str, (ours, theirs): (f64, f64), scale: f64, unit: &str) {
    println!(
        "{what:<41} {:>10.2} against {:>10.2} {unit:<6} ratio {:>5.2}",
        ours * scale,
        theirs * scale,
        ours / theirs
    );
}
