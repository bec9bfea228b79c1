//! How a command ends, and what it says when it cannot go on.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;
use uniterp_syntax::{ParseError, ParseErrorKind};

use crate::record::Status;

/// The verdict of a command that ran to its end. Worse ones are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Positive,
    /// A limit kept the command from a verdict, and it has said so.
    Undecided,
    Negative,
}

impl Outcome {
    pub fn positive_if(condition: bool) -> Self {
        if condition { Outcome::Positive } else { Outcome::Negative }
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub enum Fault {
    /// Bad usage, or input that cannot be read.
    #[error("{0}")]
    Input(String),
    /// `before` and `after` are the text of its line around the error.
    #[error("{source_name}{error}")]
    Syntax { source_name: String, error: Box<ParseError>, before: String, after: String },
    #[error("the time limit was reached")]
    Timeout,
    #[error("{0}")]
    Limit(String),
    #[error("the output was closed")]
    ClosedPipe,
}

impl Fault {
    pub fn input(message: impl Display) -> Self {
        Fault::Input(message.to_string())
    }

    /// An error in reading or writing `file`.
    pub fn io(file: impl Display, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Fault::ClosedPipe
        } else {
            Fault::Input(format!("{file}: {error}"))
        }
    }

    /// An error in parsing `text`.
    pub fn syntax(text: &str, error: ParseError) -> Self {
        const CONTEXT: usize = 50;
        match error.kind {
            ParseErrorKind::Timeout => return Fault::Timeout,
            ParseErrorKind::TooLarge => return Fault::Limit(error.to_string()),
            _ => {}
        }
        let (before, after) = text.split_at_checked(error.span.start).unwrap_or_default();
        let on_line = |chars: &mut dyn Iterator<Item = char>| -> Vec<char> {
            chars
                .take_while(|&c| c != '\n')
                .take(CONTEXT)
                .map(|c| if c.is_control() { ' ' } else { c })
                .collect()
        };
        let before = on_line(&mut before.chars().rev()).into_iter().rev().collect();
        let after = on_line(&mut after.chars()).into_iter().collect();
        Fault::Syntax { source_name: String::new(), error: Box::new(error), before, after }
    }

    /// Says which of several texts a syntax error is in.
    pub fn within(mut self, name: impl Display) -> Self {
        if let Fault::Syntax { source_name, .. } = &mut self {
            *source_name = format!("{name}: ");
        }
        self
    }

    /// For a syntax error, two more lines that point at the place.
    pub fn excerpt(&self) -> String {
        match self {
            Fault::Syntax { before, after, .. } => {
                format!("\n  {before}{after}\n  {}^", " ".repeat(before.width()))
            }
            _ => String::new(),
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Fault::Timeout => Status::Timeout,
            Fault::Limit(_) => Status::Limit,
            _ => Status::Error,
        }
    }

    pub fn is_limit(&self) -> bool {
        self.status() != Status::Error
    }
}

impl From<uniterp_engine::Error> for Fault {
    fn from(error: uniterp_engine::Error) -> Self {
        match error {
            uniterp_engine::Error::Timeout => Fault::Timeout,
            uniterp_engine::Error::MemoryLimit { .. } => Fault::Limit(error.to_string()),
            _ => Fault::input(error),
        }
    }
}

impl From<uniterp_checker::Error> for Fault {
    fn from(error: uniterp_checker::Error) -> Self {
        match error {
            uniterp_checker::Error::Timeout => Fault::Timeout,
            uniterp_checker::Error::MemoryLimit { .. } => Fault::Limit(error.to_string()),
            _ => Fault::input(error),
        }
    }
}

/// The status that the program ends with. A fault is reported first.
pub fn exit_status(outcome: &Result<Outcome, Fault>) -> u8 {
    match outcome {
        Ok(Outcome::Positive) | Err(Fault::ClosedPipe) => 0,
        Ok(Outcome::Negative) => 1,
        Ok(Outcome::Undecided) => 3,
        Err(fault) => {
            note(format_args!("error: {fault}{}", fault.excerpt()));
            if fault.is_limit() { 3 } else { 2 }
        }
    }
}

/// Writes a line of the result to standard output.
pub fn print(text: impl Display) -> Result<(), Fault> {
    let line = format!("{text}\n");
    crate::watchdog::stand_down();
    io::stdout().write_all(line.as_bytes()).map_err(|error| Fault::io("standard output", &error))
}

/// Writes a line to standard error. If that is closed, there is nowhere left to complain.
pub fn note(text: impl Display) {
    if !QUIET.get() {
        let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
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
