//! Adding the items of an OBO file, while noting which of its lines each comes from.

use std::ops::Range;

use super::frames::Clause;
use super::ids::Ids;
use crate::Error;
use crate::model::{Iri, Item, Sort};
use crate::obo::layout::{Layout, Line, Stanza};
use crate::obo::tags::Merger;

pub struct Reader<'a> {
    pub ids: Ids<'a>,
    pub merger: Merger,
    pub layout: Layout,
}

/// Where the layout has the positions of some items.
pub type Added = Range<u32>;

impl<'a> Reader<'a> {
    pub fn new(ids: Ids<'a>) -> Self {
        Self { ids, merger: Merger::new(), layout: Layout::default() }
    }

    pub fn add(&mut self, items: impl IntoIterator<Item = Item>) -> Result<Added, Error> {
        let start = self.layout.positions.len() as u32;
        for item in items {
            self.layout.positions.extend(self.ids.intake.place(item)?);
        }
        Ok(start..self.layout.positions.len() as u32)
    }

    /// Notes that `clause` states these items. Any that it implies must have been added just after them.
    pub fn note(&mut self, clause: &Clause, stated: Added, implied: Added) {
        let (bytes, implied) = (clause.bytes.clone(), implied.len() as u32);
        self.layout.lines.push(Line { bytes, stated, implied });
    }

    /// Notes that the lines since the last stanza are those of the stanza about `subject`.
    pub fn end_stanza(&mut self, subject: Option<(Sort, Iri)>) {
        let Layout { stanzas, lines, .. } = &mut self.layout;
        let start = stanzas.last().map_or(0, |last| last.lines.end);
        stanzas.push(Stanza { subject, lines: start..lines.len() });
    }

    pub fn warn_unapplied(&self, tag: &str) {
        self.ids.intake.warn(format!(
            "'{tag}' is kept as an annotation, and its logical meaning is not applied"
        ));
    }
}
