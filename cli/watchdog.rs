//! Ending a single command on time, even in a step that does not look at the clock.
//!
//! On a formula of megabytes, merely printing or freeing it can take longer than the limit.

use std::io::Write;
use std::sync::{Condvar, Mutex};

use crate::fault::{Fault, Outcome, exit_status};
use crate::lock::lock;
use crate::options::{Limits, Style};
use crate::record::Record;

/// What the program says if its time runs out.
pub struct Ending {
    /// A line for standard output.
    pub record: Option<String>,
    /// A line for standard error.
    pub remark: Option<&'static str>,
    pub outcome: Result<Outcome, Fault>,
}

/// `None` while the command must not be interrupted.
static ENDING: Mutex<Option<Ending>> = Mutex::new(None);
static CHANGED: Condvar = Condvar::new();

impl Ending {
    pub fn timeout(style: &Style) -> Self {
        let record = style.json.then(|| Record::of_fault(&Fault::Timeout).to_json(()));
        Self { record, remark: None, outcome: Err(Fault::Timeout) }
    }
}

/// Starts the clock. If no thread can be had, the command's own looks at the clock must do.
pub fn start(limits: &Limits, style: &Style) {
    expect(Ending::timeout(style));
    let patience = limits.patience();
    let _ = std::thread::Builder::new().spawn(move || {
        std::thread::sleep(patience);
        let ending = lock(&ENDING);
        // The lock is kept to the end, so the command cannot add output of its own.
        if let Ok(ending) = CHANGED.wait_while(ending, |ending| ending.is_none())
            && let Some(Ending { record, remark, outcome }) = &*ending
        {
            record.iter().for_each(|line| drop(writeln!(std::io::stdout(), "{line}")));
            remark.iter().for_each(crate::fault::note);
            std::process::exit(exit_status(outcome).into());
        }
    });
}

/// From now on, running out of time ends the program in this way.
pub fn expect(ending: Ending) {
    *lock(&ENDING) = Some(ending);
    CHANGED.notify_one();
}

/// Output is about to be written, and must not be cut off, however slowly it is read.
pub fn stand_down() {
    *lock(&ENDING) = None;
}
