//! What is kept while texts are read, above all the doubts about them.

use std::ops::Range;

use super::doubt::{Doubt, DoubtKind};
use super::error::line_and_column;
use super::words::{Sort, Words};
use crate::vocabulary::Style;
use crate::{Formula, Name};

/// At most this many doubts of one kind are reported.
const MOST_OF_A_KIND: usize = 5;

#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// The offset, in the whole text, of the piece that is being read, such as a line of a theory.
    pub offset: usize,
    /// How many boxes and diamonds have been added by powers such as `□³`.
    pub repetitions: usize,
    /// How many tokens have been read.
    pub tokens: usize,
    /// The names that have been read; `None` if no doubts are wanted, which saves that table.
    words: Option<Words>,
    doubts: Vec<Doubt>,
    /// How many of the doubts are about texts that have been read to their end, and so have their
    /// line and column.
    placed: usize,
    handed_out: usize,
}

/// A state to go back to, if a piece is to be read another way.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    doubts: usize,
    repetitions: usize,
}

impl Notes {
    pub fn with_words() -> Self {
        Self { words: Some(Words::default()), ..Self::default() }
    }

    fn in_text(&self, span: &Range<usize>) -> Range<usize> {
        self.offset + span.start..self.offset + span.end
    }

    pub fn variable(&mut self, name: &Name, style: Style, span: &Range<usize>) {
        let span = self.in_text(span);
        self.words
            .iter_mut()
            .for_each(|words| words.name(Sort::Variable, name, style, span.clone()));
    }

    pub fn agent(&mut self, name: &Name, style: Style, span: &Range<usize>) {
        let span = self.in_text(span);
        self.words.iter_mut().for_each(|words| words.name(Sort::Agent, name, style, span.clone()));
    }

    pub fn constant(&mut self, value: bool, spelling: &str, span: &Range<usize>) {
        let span = self.in_text(span);
        self.words.iter_mut().for_each(|words| words.constant(value, spelling, span.clone()));
    }

    pub fn doubt(&mut self, kind: DoubtKind, span: Range<usize>, message: impl FnOnce() -> String) {
        let span = self.in_text(&span);
        add(&mut self.doubts, kind, span, message);
    }

    /// Like [`doubt`](Self::doubt), unless the piece that is being read already has a doubt of this
    /// `kind`.
    pub fn once(&mut self, kind: DoubtKind, span: Range<usize>, message: impl FnOnce() -> String) {
        let is_same = |doubt: &Doubt| doubt.kind == kind && doubt.span.start >= self.offset;
        if !self.doubts[self.placed..].iter().any(is_same) {
            self.doubt(kind, span, message);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { doubts: self.doubts.len(), repetitions: self.repetitions }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.doubts.truncate(mark.doubts);
        self.repetitions = mark.repetitions;
    }

    /// Ends `text`, which has been read as these `formulas`.
    pub fn conclude(&mut self, text: &str, formulas: &[Formula]) {
        self.offset = 0;
        if let Some(words) = &mut self.words {
            words.conclude(formulas, |kind, span, message| {
                add(&mut self.doubts, kind, span, || message)
            });
        }
        let new = &mut self.doubts[self.placed..];
        new.sort_by_key(|doubt| doubt.span.start);
        for doubt in new {
            (doubt.line, doubt.column) = line_and_column(text, doubt.span.start);
        }
        self.placed = self.doubts.len();
    }

    /// Ends a text that could not be read.
    pub fn abandon(&mut self) {
        self.offset = 0;
        self.words.iter_mut().for_each(Words::abandon);
        self.doubts.truncate(self.placed);
    }

    pub fn take_doubts(&mut self) -> Vec<Doubt> {
        self.doubts[std::mem::replace(&mut self.handed_out, self.placed)..self.placed].to_vec()
    }
}

fn add(
    doubts: &mut Vec<Doubt>,
    kind: DoubtKind,
    span: Range<usize>,
    message: impl FnOnce() -> String,
) {
    if doubts.iter().filter(|doubt| doubt.kind == kind).count() < MOST_OF_A_KIND {
        doubts.push(Doubt { kind, message: message(), span, line: 0, column: 0 });
    }
}
