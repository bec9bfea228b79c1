//! Standard output and standard error.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use unicode_width::UnicodeWidthStr;
use uniterp_front::fault::Fault;
use uniterp_front::input;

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

pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
}

pub fn remark(notes: &[String]) {
    notes.iter().for_each(|text| note(format_args!("note: {text}")));
}

/// The whole text of a file of at most `most_bytes`. Its warnings are shown.
pub fn read_text(path: &Path, most_bytes: u64) -> Result<String, Fault> {
    input::read_text(path, most_bytes).map(|(text, warnings)| {
        warn(&warnings);
        text
    })
}

/// Says why the program ends; for a syntax error, with two more lines that point at the place.
pub fn report(fault: &Fault) {
    note(format_args!("error: {fault}"));
    if let Fault::Question(uniterp_solver::Error { place: Some(place), .. }) = fault
        && !(place.before.is_empty() && place.after.is_empty())
    {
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
