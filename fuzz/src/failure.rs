//! A failed case, and the file in which it is saved.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::{Case, Problem, Property};

const HEADER: &str = "uniterp-fuzz-failure 1";

/// A case on which a property fails. Its text form is the versioned file that a replay reads.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// The property that fails.
    pub property: Property,
    /// The case, shrunk.
    pub case: Case,
    /// What went wrong.
    pub detail: String,
}

/// A saved failure cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not a saved failure: {0}")]
pub struct FormatError(String);

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Case { problem, other, text } = &self.case;
        let variables: Vec<&str> = problem.variables.iter().map(|name| name.as_str()).collect();
        writeln!(f, "{HEADER}")?;
        writeln!(f, "property: {}", self.property.name())?;
        writeln!(f, "logic: {}", problem.logic.key())?;
        writeln!(f, "quantifier: {}", problem.quantifier)?;
        writeln!(f, "variables: {}", variables.join(","))?;
        writeln!(f, "formula: {}", problem.formula)?;
        writeln!(f, "other: {other}")?;
        writeln!(f, "text: {}", serde_json::Value::from(text.as_str()))?;
        self.detail.lines().try_for_each(|line| writeln!(f, "% {line}"))
    }
}

impl FromStr for Failure {
    type Err = FormatError;

    fn from_str(text: &str) -> Result<Self, FormatError> {
        let mut lines = text.lines().filter(|line| !line.trim().is_empty());
        if lines.next().map(str::trim) != Some(HEADER) {
            return Err(FormatError(format!("the first line is not '{HEADER}'")));
        }
        let (notes, fields): (Vec<&str>, Vec<&str>) = lines.partition(|line| line.starts_with('%'));
        let fields = Fields(fields.into_iter().filter_map(|line| line.split_once(':')).collect());
        let problem = Problem {
            logic: fields.read("logic", str::parse)?,
            quantifier: fields.read("quantifier", str::parse)?,
            variables: fields
                .read("variables", |names| names.split(',').map(str::parse).collect())?,
            formula: fields.read("formula", str::parse)?,
        };
        let case = Case {
            problem,
            other: fields.read("other", str::parse)?,
            text: fields.read("text", serde_json::from_str)?,
        };
        let notes: Vec<&str> =
            notes.iter().map(|note| note.strip_prefix("% ").unwrap_or("")).collect();
        Ok(Failure {
            property: fields.read("property", str::parse)?,
            case,
            detail: notes.join("\n"),
        })
    }
}

struct Fields<'a>(HashMap<&'a str, &'a str>);

impl<'a> Fields<'a> {
    fn read<T, E: fmt::Display>(
        &self,
        key: &str,
        parse: impl Fn(&'a str) -> Result<T, E>,
    ) -> Result<T, FormatError> {
        let value =
            self.0.get(key).ok_or_else(|| FormatError(format!("there is no line '{key}:'")))?;
        parse(value.trim()).map_err(|error| FormatError(format!("in '{key}:', {error}")))
    }
}
