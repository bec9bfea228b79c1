//! Showing how far reading or forgetting has come, once it has taken a while.

use std::io::IsTerminal;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use uniterp_front::progress::Watch;

use crate::console::note;

const FIRST_REPORT: Duration = Duration::from_secs(1);
const ON_TERMINAL: Duration = Duration::from_millis(200);
const IN_A_LOG: Duration = Duration::from_secs(5);

/// Runs `work`, and shows what `watch` tells of it: as a bar on a terminal, and otherwise as lines.
pub fn shown<T>(watch: Watch, work: impl FnOnce() -> T) -> T {
    let (working, ended) = mpsc::channel::<()>();
    let show = move || {
        let (start, mut wait) = (Instant::now(), FIRST_REPORT);
        let bar = std::io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{wide_bar} {msg}, {elapsed}");
            ProgressBar::no_length().with_style(style.expect("the template is well formed"))
        });
        while ended.recv_timeout(wait) == Err(mpsc::RecvTimeoutError::Timeout) {
            wait = if bar.is_some() { ON_TERMINAL } else { IN_A_LOG };
            let Some(stage) = watch.stage() else {
                continue;
            };
            match &bar {
                Some(bar) => {
                    let [done, total] = stage.parts();
                    bar.set_length(total as u64);
                    bar.set_position(done as u64);
                    bar.set_message(stage.to_string());
                }
                None => {
                    note(format_args!("progress: {stage} after {} s", start.elapsed().as_secs()))
                }
            }
        }
        bar.iter().for_each(ProgressBar::finish_and_clear);
    };
    std::thread::scope(|scope| {
        // Without a thread to spare, the work is done unwatched.
        let _ = std::thread::Builder::new().spawn_scoped(scope, show);
        let result = work();
        drop(working);
        result
    })
}
