//! One row of a batch's input, and what the readers of its formats share.

use uniterp_solver::syntax::MAX_LENGTH;

use super::caveat::Caveat;
use crate::fault::Fault;
use crate::form::{Field, Form};

#[derive(Clone, Debug)]
pub struct Row {
    pub id: String,
    /// The line of its file on which it starts.
    pub line: usize,
    /// Its question, or why it has none.
    pub form: Result<Form, Fault>,
    pub caveats: Vec<Caveat>,
}

/// What a format's reader makes of one row: its fields, and why they are no question, if it can tell.
pub type Content = (Form, Option<Fault>);

/// Whether `form` has something for a question to be about.
pub fn has_subject(form: &Form) -> bool {
    form.has(Field::Formula) || form.has(Field::Derivation)
}

/// The fault of a row on the line `first`, or on those from it to `last`.
pub fn too_long(first: usize, last: Option<usize>) -> Fault {
    let row =
        last.map_or(format!("line {first}"), |last| format!("the row on lines {first} to {last}"));
    Fault::Limit(format!("{row} is longer than the limit of {MAX_LENGTH} bytes"))
}
