//! Doubts that depend on how the rest of the formula is written.

use std::ops::Range;

use super::doubt::DoubtKind;
use super::error::excerpt;
use super::infix::{Infix, Weight};
use super::lexer::Markup;
use super::notes::Notes;

/// The first place in a formula of each sign that may be LaTeX's rather than a connective, or
/// otherwise doubtful.
#[derive(Default)]
pub(super) struct Signs {
    tilde: Option<Range<usize>>,
    ampersand: Option<Range<usize>>,
    /// A brace after a prefix operator, with a binary connective inside.
    brace: Option<Range<usize>>,
    /// A double arrow directly in the scope of a quantifier.
    quantified_arrow: Option<Range<usize>>,
    has_lighter_arrow: bool,
    pub has_double_arrow: bool,
}

impl Signs {
    pub fn negation(&mut self, span: &Range<usize>, text: &str) {
        if self.tilde.is_none() && text[span.clone()].contains('~') {
            self.tilde = Some(span.clone());
        }
    }

    pub fn infix(&mut self, infix: &Infix, text: &str) {
        match &text[infix.span.clone()] {
            "&" => _ = self.ampersand.get_or_insert(infix.span.clone()),
            _ if !infix.is_arrow() => {}
            arrow if Weight::of(arrow) == Weight::Double => self.has_double_arrow = true,
            _ => self.has_lighter_arrow = true,
        }
    }

    pub fn under_quantifier(&mut self, infix: &Infix, text: &str) {
        if infix.is_arrow() && Weight::of(&text[infix.span.clone()]) == Weight::Double {
            self.quantified_arrow.get_or_insert(infix.span.clone());
        }
    }

    pub fn operand_in_brackets(&mut self, bracket: &Range<usize>, text: &str) {
        if &text[bracket.clone()] == "{" {
            self.brace.get_or_insert(bracket.clone());
        }
    }

    pub fn conclude(self, text: &str, markup: Markup, notes: &mut Notes) {
        let in_latex = [
            (
                self.tilde,
                r"'~' is read as negation, though in LaTeX it is a space; for a space leave it out, and for negation write \neg",
            ),
            (
                self.ampersand.filter(|_| markup.has_rows),
                r"'&' is read as conjunction, though in LaTeX it aligns rows; give each formula on its own, and for conjunction write \land",
            ),
            (
                self.brace,
                "these braces are read as brackets, though LaTeX does not print them; for brackets write ( ), and otherwise leave them out",
            ),
        ];
        for (span, message) in in_latex.into_iter().filter(|_| markup.is_latex) {
            span.into_iter()
                .for_each(|span| notes.doubt(DoubtKind::Latex, span, || message.into()));
        }
        if let Some(span) = self.quantified_arrow {
            let arrow = excerpt(&text[span.clone()]);
            if self.has_lighter_arrow || arrow == "≡" || arrow.contains("equiv") {
                notes.once(DoubtKind::Scope, span, || {
                    format!("the quantifier is read as reaching past '{arrow}'; for '(exists p. A) {arrow} B', add these brackets")
                });
            }
        }
    }
}
