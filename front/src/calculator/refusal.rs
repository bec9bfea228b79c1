//! A reply other than an answer.

use serde_json::{Value, json};
use uniterp_solver::ErrorKind;

use crate::fault::{Fault, Status};
use crate::form::{Field, Mistake};
use crate::record::sentences;

pub struct Refusal {
    pub status: Status,
    /// Whether the refusal is due to a bug, and not to the request.
    pub is_internal: bool,
    pub body: Value,
}

impl Refusal {
    pub fn new(status: Status, message: impl ToString) -> Self {
        let body = json!({ "status": status, "error": message.to_string() });
        Self { status, is_internal: false, body }
    }

    /// Bad input in this field of the request.
    pub fn at(field: &str, message: impl ToString) -> Self {
        let mut refusal = Self::new(Status::Error, message);
        (refusal.body["field"], refusal.body["span"]) = (json!(field), Value::Null);
        refusal
    }

    pub fn with_warnings(mut self, warnings: &[String]) -> Self {
        add_warnings(&mut self.body, warnings);
        self
    }
}

/// Puts `warnings` before those that `reply` has. The list is absent if it is empty.
pub fn add_warnings(reply: &mut Value, warnings: &[String]) {
    if !warnings.is_empty() {
        let later = reply["warnings"].as_array().cloned().unwrap_or_default();
        reply["warnings"] = warnings.iter().map(|warning| json!(warning)).chain(later).collect();
    }
}

impl From<Mistake> for Refusal {
    fn from(mistake: Mistake) -> Self {
        Self::at(mistake.field.name(), mistake)
    }
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        let mut refusal =
            Self::new(fault.status(), &fault).with_warnings(&sentences(fault.warnings()));
        if let Fault::Question(error) = fault {
            refusal.is_internal = error.kind == ErrorKind::Internal;
            if let Some(place) = error.place {
                refusal.body["field"] = json!(Field::of(place.role).name());
                refusal.body["span"] = json!([place.span.start, place.span.end]);
            }
        }
        refusal
    }
}

impl From<uniterp_solver::Error> for Refusal {
    fn from(error: uniterp_solver::Error) -> Self {
        Fault::from(error).into()
    }
}
