//! OWL/XML with its IRIs as horned-owl can take them. It would put a relative IRI that does not
//! start with `#` after the default prefix, and take an undeclared prefix for a scheme.

use quick_xml::events::Event;

use crate::Error;
use crate::model::{BASE, STANDARD_PREFIXES, made_up_base};

/// `text` with each relative IRI after the base, as the tools that write them mean it, and with the
/// standard prefixes declared.
pub fn mend(text: &str, warnings: &mut Vec<String>) -> Result<String, Error> {
    let (mut reader, mut base, mut after_root) = (quick_xml::Reader::from_str(text), None, None);
    let (mut iris, mut abbreviated, mut declared) = (Vec::new(), Vec::new(), Vec::new());
    // The reader's slices are parts of the text.
    let span = |part: &[u8]| {
        let start = part.trim_ascii().as_ptr().addr() - text.as_ptr().addr();
        (start, &text[start..start + part.trim_ascii().len()])
    };
    let mut within = Vec::new();
    loop {
        match reader.read_event() {
            Ok(ref event @ (Event::Start(ref tag) | Event::Empty(ref tag))) => {
                let value = |key: &str| Some(span(&tag.try_get_attribute(key).ok()??.value));
                within = tag.local_name().as_ref().to_vec();
                match &within[..] {
                    b"Ontology" => {
                        base = value("xml:base").or(value("ontologyIRI")).map(|(_, iri)| iri);
                        after_root = matches!(event, Event::Start(_))
                            .then(|| reader.buffer_position() as usize);
                    }
                    b"Prefix" => declared.extend(value("name").map(|(_, name)| name)),
                    _ => {
                        iris.extend(value("IRI"));
                        abbreviated.extend(value("abbreviatedIRI"));
                    }
                }
            }
            Ok(Event::Text(iri)) if within == b"IRI" => iris.push(span(&iri)),
            Ok(Event::Text(iri)) if within == b"AbbreviatedIRI" => abbreviated.push(span(&iri)),
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => within.clear(),
        }
    }
    let missing =
        Vec::from_iter(STANDARD_PREFIXES.iter().filter(|(name, _)| !declared.contains(name)));
    for (place, name) in abbreviated {
        let prefix = name.split_once(':').map_or("", |(prefix, _)| prefix);
        if !declared.contains(&prefix) && missing.iter().all(|(name, _)| *name != prefix) {
            return Err(Error::at(
                text,
                place,
                format_args!("the prefix '{prefix}:' is not declared"),
            ));
        }
    }
    iris.retain(|(_, iri)| {
        let scheme = iri.split_once(':').map_or("", |(scheme, _)| scheme);
        scheme.is_empty() || !scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    });
    warnings.extend((base.is_none() && !iris.is_empty()).then(made_up_base));
    let base = base.unwrap_or(BASE);
    let prefixes = String::from_iter(
        missing.iter().map(|(name, iri)| format!(r#"<Prefix name="{name}" IRI="{iri}"/>"#)),
    );
    let bases = iris.iter().map(|&(place, iri)| {
        (place, if iri.starts_with('#') { base.trim_end_matches('#') } else { base })
    });
    let mut insertions =
        Vec::from_iter(after_root.map(|place| (place, &*prefixes)).into_iter().chain(bases));
    insertions.sort_by_key(|&(place, _)| place);
    let (mut mended, mut copied) = (String::with_capacity(2 * text.len()), 0);
    for (place, insertion) in insertions {
        mended.extend([&text[std::mem::replace(&mut copied, place)..place], insertion]);
    }
    Ok(mended + &text[copied..])
}
