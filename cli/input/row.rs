//! One row of a batch's input, and what the readers of its formats share.

use uniterp::syntax::MAX_LENGTH;

use crate::console::note;
use crate::fault::Fault;
use crate::form::{Field, Form};

#[derive(Clone, Debug)]
pub struct Row {
    pub id: String,
    /// The line of its file on which it starts.
    pub line: usize,
    /// Its question, or why it has none.
    pub form: Result<Form, Fault>,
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

/// Warns of a name that is nearly that of a field, and tells whether there was one.
/// Ignoring it silently would answer another question than the user's.
pub fn warn_of_near_miss<'a>(mut names: impl Iterator<Item = &'a str>) -> bool {
    const NEAR_MISSES: [&str; 5] = ["variable", "vars", "var", "quantifiers", "logics"];
    let found = names.find(|name| NEAR_MISSES.iter().any(|miss| miss.eq_ignore_ascii_case(name)));
    if let Some(name) = found {
        note(format_args!(
            "warning: the column '{name}' is ignored; those read are {}",
            Field::ALL.map(|field| field.1).join(", ")
        ));
    }
    found.is_some()
}
