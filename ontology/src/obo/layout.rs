//! The lines of an OBO file, each with the items that it states. With these, whatever stays of the file is
//! written as it stood.

use std::ops::Range;
use std::sync::Arc;

use super::ids::Context;
use crate::model::{Iri, Item, Sort};

#[derive(Default)]
pub struct Layout {
    pub text: String,
    pub context: Context,
    /// The IRIs that were not well formed, each with its text in the file.
    pub mended: Vec<(Iri, String)>,
    /// The items as they were read.
    pub items: Arc<Vec<Item>>,
    /// The header, and then the other stanzas. Frames with one id are one stanza.
    pub stanzas: Vec<Stanza>,
    pub lines: Vec<Line>,
    /// Positions among the `items`, of which each line has some.
    pub positions: Vec<usize>,
}

pub struct Stanza {
    /// What the stanza is about; nothing for the header.
    pub subject: Option<(Sort, Iri)>,
    pub lines: Range<usize>,
}

/// A clause, with any lines of comment just before it.
pub struct Line {
    pub bytes: Range<usize>,
    /// Where the [`Layout::positions`] have the items that the clause states.
    pub stated: Range<u32>,
    /// How many positions after those are of items that it only implies, as an `alt_id` does a
    /// deprecated class.
    pub implied: u32,
}

impl Layout {
    /// The positions of the items that `line` states.
    pub fn stated(&self, line: &Line) -> &[usize] {
        &self.positions[line.stated.start as usize..line.stated.end as usize]
    }

    /// The positions of the items that `line` states or implies.
    pub fn covered(&self, line: &Line) -> &[usize] {
        &self.positions[line.stated.start as usize..(line.stated.end + line.implied) as usize]
    }

    /// The estimated bytes that this takes beside the items.
    pub fn weight(&self) -> usize {
        self.text.len() + size_of_val(&*self.lines) + size_of_val(&*self.positions)
    }
}
