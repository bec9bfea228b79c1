//! With serde, formulas, names, logics and quantifiers are strings.

use std::borrow::Cow;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Formula, Logic, Name, NameError, Quantifier};

macro_rules! as_string {
    ($($type:ty: $write:path, $read:path;)*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(&$write(self))
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $read(&String::deserialize(deserializer)?).map_err(D::Error::custom)
            }
        }
    )*};
}

fn key(logic: &Logic) -> &'static str {
    logic.key()
}

/// The text that a name is stored as: the name itself, or in quotes if that would be read as a
/// spelling of another name.
fn name_text(name: &Name) -> Cow<'_, str> {
    let is_itself = name.is_plain() || name_from(name.as_str()).as_ref() == Ok(name);
    if is_itself { name.as_str().into() } else { name.to_string().into() }
}

fn name_from(text: &str) -> Result<Name, NameError> {
    text.parse().or_else(|_| Name::verbatim(text))
}

as_string! {
    Formula: std::convert::identity, str::parse;
    Name: name_text, name_from;
    Logic: key, str::parse;
    Quantifier: std::convert::identity, str::parse;
}
