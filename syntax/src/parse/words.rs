//! Doubts about the names and constants of a text. Whether one is doubtful depends on all the
//! others.

use std::ops::Range;

use super::doubt::DoubtKind;
use super::error::excerpt;
use crate::vocabulary::{Style, Suspicion, Vocabulary, letters_like_constants};
use crate::{Formula, Name};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort {
    Variable,
    Agent,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Words {
    /// The variables and the agents of all texts so far, indexed by `Sort`.
    vocabularies: [Vocabulary; 2],
    text: Sightings,
}

/// What has been seen for the first time in the text that is being read.
#[derive(Clone, Debug, Default)]
struct Sightings {
    names: Vec<(Sort, Name, Range<usize>)>,
    second_fonts: Vec<(Name, Range<usize>)>,
    /// The first place of the constant written `F`, and of that written `T`.
    letters: [Option<Range<usize>>; 2],
    /// Whether a constant has been written as `⊥` or `⊤`.
    has_symbol: bool,
}

impl Words {
    pub fn name(&mut self, sort: Sort, name: &Name, style: Style, span: Range<usize>) {
        match self.vocabularies[sort as usize].add(name, style) {
            None => self.text.names.push((sort, name.clone(), span)),
            Some(earlier) if earlier != style && ![earlier, style].contains(&Style::Quoted) => {
                self.text.second_fonts.push((name.clone(), span))
            }
            Some(_) => {}
        }
    }

    pub fn constant(&mut self, value: bool, spelling: &str, span: Range<usize>) {
        // A letter in a font is as likely to be a variable.
        let in_font = spelling.strip_suffix('}').and_then(|rest| rest.split_once('{'));
        match in_font.map_or(spelling, |(_, letter)| letter) {
            "T" | "F" => _ = self.text.letters[usize::from(value)].get_or_insert(span),
            "⊤" | "⊥" | r"\top" | r"\bot" => self.text.has_symbol = true,
            _ => {}
        }
    }

    pub fn abandon(&mut self) {
        self.text = Sightings::default();
    }

    /// Ends a text that was read as these `formulas`.
    pub fn conclude(
        &mut self,
        formulas: &[Formula],
        mut doubt: impl FnMut(DoubtKind, Range<usize>, String),
    ) {
        let Sightings { names, second_fonts, letters, has_symbol } = std::mem::take(&mut self.text);
        for (sort, name, span) in names {
            let vocabulary = &self.vocabularies[sort as usize];
            let suspicion = if sort == Sort::Variable { vocabulary.suspicion(&name) } else { None };
            if let Some((kind, message)) = suspicion.map(|found| described(&name, found)) {
                doubt(kind, span, message);
            } else if let Some(other) = vocabulary.earlier_look_alike(&name) {
                doubt(DoubtKind::LookAlike, span, look_alike(other, name.as_str()));
            }
        }
        for (name, span) in second_fonts {
            let name = excerpt(name.as_str());
            let message =
                format!("'{name}' is read as one name in all its fonts; for two, use two letters");
            doubt(DoubtKind::LookAlike, span, message);
        }
        if letters == [None, None] {
            return;
        }
        let constants = [("F", "false"), ("T", "true")].into_iter().zip(letters);
        for (((letter, word), span), like) in constants.zip(letters_like_constants(formulas)) {
            let reason = like.map(|name| format!("{name} is a variable"));
            let reason =
                reason.or(has_symbol.then(|| "constants are also written as symbols here".into()));
            if let Some((span, reason)) = span.zip(reason) {
                let message = format!(
                    "'{letter}' is read as the constant {word}, though {reason}; for a variable write \"{letter}\", and for the constant {word}"
                );
                doubt(DoubtKind::Constant, span, message);
            }
        }
    }
}

fn described(name: &Name, suspicion: Suspicion) -> (DoubtKind, String) {
    let (kind, other) = match suspicion {
        // Only TPTP takes these two words as names.
        Suspicion::Constant(value) if name.as_str() == value.to_string() => {
            (DoubtKind::Constant, format!("the constant write ${value}"))
        }
        Suspicion::Constant(value) => (DoubtKind::Constant, format!("the constant write {value}")),
        Suspicion::Formula(formula) => {
            (DoubtKind::Operator, format!("the operator write {formula}"))
        }
        Suspicion::Script => {
            (DoubtKind::Operator, "an agent's box write [a], for a power []^2".into())
        }
    };
    let name = excerpt(name.as_str());
    (
        kind,
        format!("'{name}' is read as one variable; for {other}, and for the variable \"{name}\""),
    )
}

fn look_alike(first: &str, second: &str) -> String {
    // The two may look the very same, so the odd character is named.
    let odd = [(first, second), (second, first)]
        .into_iter()
        .find_map(|(own, other)| own.chars().find(|&c| !c.is_ascii() && !other.contains(c)));
    let odd = odd.map_or(String::new(), |c| format!(" (one has U+{:04X})", u32::from(c)));
    format!(
        "'{}' and '{}' are read as two names{odd}; for one name keep to one spelling, and for two put one in double quotes",
        excerpt(first),
        excerpt(second)
    )
}
