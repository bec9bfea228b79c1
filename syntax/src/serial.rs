//! With serde, formulas, names, logics and quantifiers are strings.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Formula, Logic, Name, Quantifier};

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

as_string! {
    Formula: std::convert::identity, str::parse;
    Name: Name::as_str, str::parse;
    Logic: key, str::parse;
    Quantifier: std::convert::identity, str::parse;
}
