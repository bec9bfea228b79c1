//! Showing how far forgetting has come, once it has taken a while.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex, mpsc};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use uniterp_front::lock::lock;
use uniterp_solver::{Progress, Solver};

use crate::console::note;

const FIRST_REPORT: Duration = Duration::from_secs(1);
const ON_TERMINAL: Duration = Duration::from_millis(200);
const IN_A_LOG: Duration = Duration::from_secs(5);

/// Runs `work` with a `solver` whose progress is shown: as a bar on a terminal, and otherwise as lines.
pub fn watched<T>(solver: Solver, work: impl FnOnce(&Solver) -> T) -> T {
    let latest = Arc::new(Mutex::new(None));
    let told = latest.clone();
    let solver = solver.progress(move |progress| *lock(&told) = Some(progress));
    let (working, ended) = mpsc::channel::<()>();
    let show = move || {
        let (start, mut wait) = (Instant::now(), FIRST_REPORT);
        let bar = std::io::stderr().is_terminal().then(|| {
            let style =
                ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} names, {elapsed}");
            ProgressBar::no_length().with_style(style.expect("the template is well formed"))
        });
        while ended.recv_timeout(wait) == Err(mpsc::RecvTimeoutError::Timeout) {
            wait = if bar.is_some() { ON_TERMINAL } else { IN_A_LOG };
            let Some(Progress { removed, total, .. }) = *lock(&latest) else {
                continue;
            };
            match &bar {
                Some(bar) => {
                    bar.set_length(total as u64);
                    bar.set_position(removed as u64);
                }
                None => note(format_args!(
                    "progress: {removed} of {total} names removed after {} s",
                    start.elapsed().as_secs()
                )),
            }
        }
        bar.iter().for_each(ProgressBar::finish_and_clear);
    };
    std::thread::scope(|scope| {
        // Without a thread to spare, the work is done unwatched.
        let _ = std::thread::Builder::new().spawn_scoped(scope, show);
        let result = work(&solver);
        drop(working);
        result
    })
}
