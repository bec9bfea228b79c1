//! One row of a batch's input, and what the readers of its formats share.

use uniterp_solver::syntax::MAX_LENGTH;

use super::caveat::Caveat;
use crate::fault::Fault;
use crate::form::{Field, Form};

#[derive(Clone, Debug)]
pub struct Row {
    pub id: String,
    /// The line of the file on which the row starts.
    pub line: usize,
    /// The row's fields, or why they could not be read.
    pub form: Result<Form, Fault>,
    pub caveats: Vec<Caveat>,
}

/// What a format's reader makes of one row: its fields, and why they are no question, if it can tell.
pub type Content = (Form, Option<Fault>);

/// What a file is read for.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    /// The rows of a batch.
    Rows,
    /// The rows of a batch about global axioms, which need have no formula.
    GlobalRows,
    /// The rows of a batch that was begun when DIMACS and foreign files were still taken for lines.
    EarlierRows,
    /// One theory. Lines of formulas are then the likelier reading wherever there are two.
    Theory,
    /// In place of an argument: one formula, unless it is plainly a problem file.
    Argument,
}

impl Use {
    /// Whether `form` has something for a question to be about.
    pub(super) fn has_subject(self, form: &Form) -> bool {
        form.has(Field::Formula)
            || form.has(Field::Derivation)
            || self == Use::Rows && form.has(Field::Theory)
            || self == Use::GlobalRows
    }

    /// Whether a line is a table's header, if it `has` cells with the names of some fields.
    pub(super) fn is_header(self, has: impl Fn(Field) -> bool) -> bool {
        has(Field::Formula)
            || self == Use::Rows
                && has(Field::Theory)
                && (has(Field::Question) || has(Field::Remove) || has(Field::Keep))
            || self == Use::GlobalRows
                && [
                    Field::Theory,
                    Field::Keep,
                    Field::Remove,
                    Field::New,
                    Field::KeepSubset,
                    Field::KeepBranch,
                ]
                .into_iter()
                .any(has)
    }
}

/// The fault of a row on the line `first`, or on those from it to `last`.
pub fn too_long(first: usize, last: Option<usize>) -> Fault {
    let row =
        last.map_or(format!("line {first}"), |last| format!("the row on lines {first} to {last}"));
    Fault::Limit(format!("{row} is longer than the limit of {MAX_LENGTH} bytes"))
}
