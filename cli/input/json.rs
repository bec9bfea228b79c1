//! Rows of JSON Lines files.

use serde_json::{Map, Value};

use super::lines::Line;
use super::rows::{Body, COLUMNS, Content, Dialect, Fields, too_long};
use crate::fault::Fault;

pub fn row(line: &Line) -> Content {
    let refuse = |cause: String| Err(Fault::input(format!("line {}{cause}", line.number)));
    if line.is_cut() {
        return (Fields::default(), Err(too_long(line)));
    }
    let object: Map<String, Value> = match serde_json::from_str(&line.text) {
        Ok(object) => object,
        Err(error) => {
            let cause = error.to_string();
            let cause = cause.rsplit_once(" at line ").map_or(cause.as_str(), |(cause, _)| cause);
            return (
                Fields::default(),
                refuse(format!(", column {}: not a JSON object: {cause}", error.column())),
            );
        }
    };
    let [formula, id, logic, quantifier, variables] = COLUMNS.map(|column| {
        let value = object.get(column).or_else(|| {
            object
                .iter()
                .find(|(key, _)| key.trim().eq_ignore_ascii_case(column))
                .map(|(_, value)| value)
        });
        value.map(to_text).filter(|text| !text.is_empty())
    });
    let body = match formula {
        Some(text) => {
            let start = line.text.rfind(&format!("\"{text}\""));
            let column = start.map_or(1, |start| line.text[..start].chars().count() + 2);
            Ok(Body { text, dialect: Dialect::Plain, line: line.number, column })
        }
        None => refuse(": the object has no \"formula\"".into()),
    };
    (Fields { id, logic, quantifier, variables }, body)
}

/// Ids may be numbers, and variables may be a list.
fn to_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(to_text).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}
