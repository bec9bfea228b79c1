//! The text of one formula or theory, from an argument, a file or standard input.

use std::path::Path;

use uniterp::{Dialect, Input};

use super::line::Line;
use super::lines::{Lines, is_stdin};
use crate::fault::Fault;

/// The argument itself, or for `-` all of standard input, as one formula.
pub fn argument(argument: &str) -> Result<Input, Fault> {
    let path = Path::new(argument);
    Ok(if is_stdin(path) {
        Lines::open(path)?.rest(Line::uncommented)?.into()
    } else {
        argument.into()
    })
}

/// A file with one formula a line.
pub fn theory(path: &Path) -> Result<Input, Fault> {
    let mut lines = Lines::open(path)?;
    Ok(Input::new(lines.join()?, Dialect::Theory).named(lines.name))
}
