//! Rows of JSON Lines files.

use serde_json::value::RawValue;

use super::caveat::Caveat;
use super::line::Line;
use super::row::{Content, Use, too_long};
use crate::fault::Fault;
use crate::form::{Cell, Field, Form};
use crate::members::Members;

pub fn row(line: &Line, caveats: &mut Vec<Caveat>, purpose: Use) -> Content {
    let refuse = |cause: String| Some(Fault::input(format!("line {}{cause}", line.number)));
    if line.is_cut() {
        return (Form::default(), Some(too_long(line.number, None)));
    }
    let members = match serde_json::from_str(&line.text) {
        Ok(Members(members)) => members,
        Err(error) => {
            let cause = error.to_string();
            let cause = cause.rsplit_once(" at line ").map_or(&cause[..], |(cause, _)| cause);
            return (
                Form::default(),
                refuse(format!(", column {}: not a JSON object: {cause}", error.column())),
            );
        }
    };
    let (mut form, mut doubled) = (Form::default(), None);
    let keys: Vec<&str> = members.iter().map(|(key, _)| key.trim()).collect();
    caveats.extend(Caveat::of_columns(keys.iter().copied()));
    let is_given = |name: &str| keys.iter().any(|key| key.eq_ignore_ascii_case(name));
    for (field, name) in Field::ALL.into_iter().filter(|(_, name)| is_given(name)) {
        let mut values = values_of(&members, name);
        if values.len() > 1 && field.is_basic() {
            values.truncate(1);
            doubled = doubled.or(Some(name));
        }
        for value in values {
            let items = to_items(value);
            let text = items.as_ref().map_or_else(|| to_text(value), |items| items.join(","));
            if !text.is_empty() || field.may_be_empty() && items.is_some() {
                let start = value.get().as_ptr().addr() - line.text.as_ptr().addr();
                let column = line.text[..start].chars().count() + 2;
                form.cells.push((field, Cell { text, line: line.number, column, items }));
            }
        }
    }
    let fault = match doubled {
        Some(key) => refuse(format!(": the object has \"{key}\" twice")),
        None if !purpose.has_subject(&form) => refuse(": the object has no \"formula\"".into()),
        None => None,
    };
    (form, fault)
}

/// The values under exactly this key, or failing that under another spelling of it.
fn values_of<'a>(members: &[(String, &'a RawValue)], column: &str) -> Vec<&'a RawValue> {
    let exact = members.iter().any(|(key, _)| key == column);
    let matches =
        |key: &str| if exact { key == column } else { key.trim().eq_ignore_ascii_case(column) };
    members.iter().filter(|(key, _)| matches(key)).map(|(_, value)| *value).collect()
}

fn to_items(value: &RawValue) -> Option<Vec<String>> {
    let items =
        value.get().starts_with('[').then(|| serde_json::from_str::<Vec<_>>(value.get()))?;
    Some(items.ok()?.into_iter().map(to_text).collect())
}

/// A value as text. A number, as an id may be, keeps all its digits.
fn to_text(value: &RawValue) -> String {
    match serde_json::from_str::<Option<String>>(value.get()) {
        Ok(text) => text.unwrap_or_default(),
        Err(_) => value.get().to_owned(),
    }
}
