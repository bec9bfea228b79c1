//! An ontology for serde: an object with its text, in the functional syntax, as `ontology`.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use uniterp_ontology::{Ontology, Syntax};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    ontology: String,
}

pub fn serialize<S: Serializer>(ontology: &Ontology, serializer: S) -> Result<S::Ok, S::Error> {
    if let Some(part) = ontology.unread().first() {
        return Err(ser::Error::custom(format_args!(
            "the ontology cannot be stored without {part}"
        )));
    }
    Stored { ontology: ontology.write(Syntax::Functional).map_err(ser::Error::custom)? }
        .serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Ontology, D::Error> {
    let Stored { ontology } = Stored::deserialize(deserializer)?;
    Ontology::read(ontology.as_bytes()).map_err(de::Error::custom)
}
