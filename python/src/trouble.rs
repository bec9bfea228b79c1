//! Faults and warnings, as the classes of `uniterp._errors`.

use pyo3::prelude::*;
use serde_json::{Value, json};
use uniterp::Warning;
use uniterp_front::fault::Fault;

fn tell<'py>(py: Python<'py>, function: &str, about: &Value) -> PyResult<Bound<'py, PyAny>> {
    py.import("uniterp._errors")?.call_method1(function, (about.to_string(),))
}

/// The exception for `fault`, once the warnings that came before it have been given.
pub fn exception(py: Python<'_>, fault: &Fault) -> PyErr {
    let about = match fault {
        Fault::Question(error) => json!(error),
        _ => {
            json!({ "kind": if fault.is_limit() { "limit" } else { "input" }, "message": fault.to_string() })
        }
    };
    let made = warn(py, &[], fault.warnings()).and_then(|()| tell(py, "error_of", &about));
    made.map_or_else(|error| error, PyErr::from_value)
}

pub fn internal(py: Python<'_>, what: &str) -> PyErr {
    let about = json!({ "kind": "internal", "message": format!("internal error: {what}") });
    tell(py, "error_of", &about).map_or_else(|error| error, PyErr::from_value)
}

/// Gives the `sentences`, and then the library's `warnings`. A filter may make one an exception.
pub fn warn(py: Python<'_>, sentences: &[String], warnings: &[Warning]) -> PyResult<()> {
    let placed = warnings.iter().map(|warning| match warning {
        Warning::Ambiguous { message, place, .. } => json!({ "message": message, "place": place }),
        _ => json!({ "message": warning.to_string() }),
    });
    let mut all = sentences.iter().map(|message| json!({ "message": message })).chain(placed);
    all.try_for_each(|about| tell(py, "warn_of", &about).map(drop))
}
