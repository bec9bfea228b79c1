//! Rows of JSON Lines files.

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::lines::Line;
use super::rows::{Body, COLUMNS, Content, Dialect, Fields, too_long, warn_of_near_miss};
use crate::fault::Fault;

#[derive(Default)]
pub struct Objects {
    warned: bool,
}

impl Objects {
    pub fn row(&mut self, line: &Line) -> Content {
        let refuse = |cause: String| Err(Fault::input(format!("line {}{cause}", line.number)));
        if line.is_cut() {
            return (Fields::default(), Err(too_long(line)));
        }
        let members = match serde_json::from_str(&line.text) {
            Ok(Members(members)) => members,
            Err(error) => {
                let cause = error.to_string();
                let cause = cause.rsplit_once(" at line ").map_or(&cause[..], |(cause, _)| cause);
                return (
                    Fields::default(),
                    refuse(format!(", column {}: not a JSON object: {cause}", error.column())),
                );
            }
        };
        self.warned = self.warned || warn_of_near_miss(members.iter().map(|(key, _)| key.trim()));
        let values = COLUMNS.map(|column| values_of(&members, column));
        let [formula, id, logic, quantifier, variables] = values
            .each_ref()
            .map(|values| Some(to_text(values.first()?)).filter(|text| !text.is_empty()));
        let doubled = COLUMNS.iter().zip(&values).find(|(_, values)| values.len() > 1);
        let body = match (doubled, formula) {
            (Some((key, _)), _) => refuse(format!(": the object has \"{key}\" twice")),
            (None, Some(text)) => {
                let start = values[0][0].get().as_ptr().addr() - line.text.as_ptr().addr();
                let column = line.text[..start].chars().count() + 2;
                Ok(Body { text, dialect: Dialect::Plain, line: line.number, column })
            }
            (None, None) => refuse(": the object has no \"formula\"".into()),
        };
        (Fields { id, logic, quantifier, variables }, body)
    }
}

/// The values under exactly this key, or failing that under another spelling of it.
fn values_of<'a>(members: &[(String, &'a RawValue)], column: &str) -> Vec<&'a RawValue> {
    let exact = members.iter().any(|(key, _)| key == column);
    let matches =
        |key: &str| if exact { key == column } else { key.trim().eq_ignore_ascii_case(column) };
    members.iter().filter(|(key, _)| matches(key)).map(|(_, value)| *value).collect()
}

/// Variables may be a list, and an id may be a number, which keeps all its digits.
fn to_text(value: &RawValue) -> String {
    let scalar = |value: &RawValue| match serde_json::from_str::<Option<String>>(value.get()) {
        Ok(text) => text.unwrap_or_default(),
        Err(_) => value.get().to_owned(),
    };
    match value.get().starts_with('[').then(|| serde_json::from_str::<Vec<_>>(value.get())) {
        Some(Ok(items)) => items.into_iter().map(scalar).collect::<Vec<_>>().join(","),
        _ => scalar(value),
    }
}

/// An object as it is written. A map would silently drop one of two equal keys.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
