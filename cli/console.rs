//! Standard output and standard error.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::fault::Fault;

/// Writes a line of the result to standard output.
pub fn print(text: impl Display) -> Result<(), Fault> {
    let line = format!("{text}\n");
    io::stdout().write_all(line.as_bytes()).map_err(|error| Fault::io("standard output", &error))
}

/// Writes a line to standard error. If that is closed, there is nowhere left to complain.
pub fn note(text: impl Display) {
    if !QUIET.get() {
        let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
    }
}

/// Says why the program ends; for a syntax error, with two more lines that point at the place.
pub fn report(fault: &Fault) {
    note(format_args!("error: {fault}"));
    if let Fault::Question(uniterp::Error { place: Some(place), .. }) = fault {
        let indent = " ".repeat(place.before.width());
        note(format_args!("  {}{}\n  {indent}^", place.before, place.after));
    }
}

thread_local! {
    static QUIET: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, such as a second pass over the input, without repeating its notes.
pub fn without_notes<T>(work: impl FnOnce() -> T) -> T {
    QUIET.set(true);
    let result = work();
    QUIET.set(false);
    result
}
