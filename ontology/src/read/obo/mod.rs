//! OBO as OWL, by the mapping in the specification of OBO 1.4. Where that is silent, or OWLAPI has
//! long done otherwise, it is read as OWLAPI reads it. A tag without a logical meaning becomes an annotation.

mod frames;
mod header;
mod ids;
mod logic;
mod notes;
mod reader;
mod stanzas;

use super::intake::Intake;
use crate::Error;
use crate::model::{assertion, missing_declarations};
use crate::obo::layout::Layout;
use frames::SPLITTING;
use ids::Ids;
use reader::Reader;

/// Reads a document, and gives its layout, which still lacks the items.
pub fn read(text: &str, intake: &Intake) -> Result<Layout, Error> {
    let mut frames = frames::frames(text, intake)?;
    let (others, header) = (frames.split_off(1), &frames[0]);
    let mut reader = Reader::new(Ids::new(header, &others, intake)?);
    reader.header(header)?;
    let (count, namespace) = (others.len(), header.first("default-namespace"));
    for (number, frame) in others.into_iter().enumerate() {
        intake.meter.reach(SPLITTING..100, number, count);
        reader.frame(&frame, namespace.as_deref())?;
    }
    let Reader { ids, layout, .. } = reader;
    for (property, label) in ids.labels.take() {
        intake.add(assertion(&property, ids.text("name", label)?))?;
    }
    intake.with_items(missing_declarations).into_iter().try_for_each(|item| intake.add(item))?;
    intake.meter.keep(text.len())?;
    Ok(Layout { text: text.into(), context: ids.context, mended: intake.mended(), ..layout })
}
