//! From a file's bytes to its items.
//!
//! horned-owl's parsers are not used. They cannot be stopped at a limit, and misread some valid files.

mod entities;
mod functional;
mod graphs;
#[cfg(not(target_family = "wasm"))]
mod gzip;
mod intake;
mod manchester;
mod obo;
mod operands;
mod owl_xml;
mod rdf;
mod structure;
mod tokens;
mod xml;

use crate::limits::Meter;
use crate::model::{Component, Item, MAX_FILE_BYTES, Prefixes};
use crate::obo::layout::Layout;
use crate::{Error, Syntax, foreign};
pub use intake::Gathered;
use intake::Intake;
pub use manchester::is_heading as is_manchester_heading;

/// A file that has been read.
pub struct File {
    pub syntax: Syntax,
    pub content: Gathered,
    pub prefixes: Prefixes,
    /// The lines of an OBO file. The layout does not have the items yet.
    pub layout: Option<Layout>,
}

/// Reads a file. Some syntaxes tell sorts of properties by their declarations, which may be among
/// the `imported` items.
pub fn read(bytes: &[u8], imported: &[&Item], meter: &Meter) -> Result<File, Error> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Error::TooLarge);
    }
    #[cfg(not(target_family = "wasm"))]
    let bytes = &*gzip::unpacked(bytes, meter)?;
    foreign::refuse(bytes)?;
    let syntax = Syntax::detect(bytes).ok_or_else(|| {
        match bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).trim_ascii() {
            [] => Error::unreadable("the file is empty"),
            _ => Error::unreadable(format_args!("this is none of {}", foreign::KNOWN)),
        }
    })?;
    meter.keep(bytes.len())?;
    let (text, warning) = crate::encoding::decode(bytes);
    let intake = Intake::new(meter, text.len());
    warning.into_iter().for_each(|warning| intake.warn(warning));
    let mut layout = None;
    let prefixes = match syntax {
        Syntax::RdfXml => rdf::read(&xml::mend(&text, meter)?, syntax, imported, &intake),
        Syntax::Turtle => rdf::read(&text, syntax, imported, &intake)
            .map_err(|error| foreign::explained(error, &text)),
        Syntax::OwlXml => owl_xml::read(&xml::mend(&text, meter)?, &intake),
        Syntax::Obo => obo::read(&text, &intake).map(|it| layout.insert(it).context.prefixes()),
        Syntax::OboGraphs => graphs::read(&text, &intake),
        Syntax::Manchester => manchester::read(&text, imported, &intake),
        _ => functional::read(&text, &intake),
    }?;
    let gathered = intake.finish()?;
    meter.reach(0..100, 1, 1);
    let ids =
        gathered.items.iter().filter(|item| matches!(item.component, Component::OntologyID(_)));
    if ids.count() > 1 {
        return Err(Error::unreadable("it has several ontologies; give each a file of its own"));
    }
    Ok(File { syntax, content: gathered, prefixes, layout })
}
