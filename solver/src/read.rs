//! From an input to its formula and its warnings, or to an error with its place.

use std::ops::Range;

use uniterp_syntax::problems::Problem;
use uniterp_syntax::{Formula, ParseError, ParseErrorKind, Quantifier, Reading, Shape};

use crate::input::{Content, Text};
use crate::{Dialect, Error, ErrorKind, Input, Place, Role, Warning};

/// How many characters on each side of a place are kept to show it.
const CONTEXT: usize = 50;

/// What a question wants an input for. That settles whether it may also be a sequent or a context.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// The input is an operand of the question, and must be one formula.
    Formula,
    /// The input is to be put under this quantifier.
    Scope(Quantifier),
    Evaluate,
    Prove,
    Satisfy,
    Show,
}

impl Purpose {
    fn shape(self) -> Shape {
        match self {
            Purpose::Formula => Shape::Formula,
            Purpose::Scope(Quantifier::Exists) => Shape::Context,
            Purpose::Scope(Quantifier::Forall) | Purpose::Evaluate | Purpose::Prove => {
                Shape::Sequent
            }
            Purpose::Satisfy => Shape::ContextOrSequent,
            Purpose::Show => Shape::SequentOrContext,
        }
    }

    /// The formula of a TPTP `problem`, with a warning if that may not be what was meant. Without a
    /// conjecture the file is a theory, and to prove it is to refute that.
    fn formula_of(self, problem: &Problem) -> (Formula, Option<Warning>) {
        let sequent = &problem.sequent;
        match (self, sequent.right.is_empty()) {
            (Purpose::Prove, true) => (
                sequent.to_formula(),
                (!problem.has_negated_conjecture).then_some(Warning::NoConjecture),
            ),
            (_, true) => (sequent.context(), None),
            (_, false) => {
                (sequent.to_formula(), (self == Purpose::Satisfy).then_some(Warning::Conjecture))
            }
        }
    }
}

pub fn read(
    input: &Input,
    role: Role,
    purpose: Purpose,
    reading: &mut Reading,
    warn: &dyn Fn(Warning) -> Result<(), Error>,
) -> Result<Formula, Error> {
    let source = match &input.0 {
        Content::Formula(formula) => return Ok(formula.clone()),
        Content::Text(source) => source,
        Content::All(parts) => {
            let formulas = parts.iter().map(|part| read(part, role, purpose, reading, warn));
            return formulas.collect::<Result<Vec<_>, _>>().map(Formula::all);
        }
    };
    let (text, alone) = (&source.text, |formula| (formula, None));
    let read = match source.dialect {
        Dialect::Plain => reading.plain(text, purpose.shape()).map(alone),
        Dialect::Theory => reading.theory(text, purpose.shape()).map(alone),
        Dialect::InToHyLo => reading.intohylo(text).map(alone),
        Dialect::Tptp => reading.tptp(text).map(|problem| purpose.formula_of(&problem)),
        Dialect::Dimacs => reading.dimacs_with_names(text).map(|formula| {
            let is_open = purpose == Purpose::Prove && !formula.free_variables().is_empty();
            (formula, is_open.then_some(Warning::Clauses))
        }),
    };
    let (formula, warning) = read.map_err(|error| refusal(error, source, role))?;
    for doubt in reading.take_doubts() {
        let place = place(source, role, doubt.span, doubt.line, doubt.column);
        let message = sentence(source, &place, &doubt.message);
        warn(Warning::Ambiguous { doubt: doubt.kind, message, place })?;
    }
    warning.map_or(Ok(()), warn).map(|()| formula)
}

fn refusal(error: ParseError, source: &Text, role: Role) -> Error {
    let place = place(source, role, error.span, error.line, error.column);
    let message = sentence(source, &place, &error.message);
    match error.kind {
        ParseErrorKind::Timeout => Error::timeout(),
        ParseErrorKind::TooLarge => Error::new(ErrorKind::Limit, message),
        _ => Error { place: Some(place), ..Error::new(ErrorKind::Syntax, message) },
    }
}

fn sentence(source: &Text, place: &Place, cause: &str) -> String {
    let name = source.name.as_ref().map_or(String::new(), |name| format!("{name}: "));
    format!("{name}line {}, column {}: {cause}", place.line, place.column)
}

/// The place in its file of these `bytes`, which are at this `line` and `column` of the text.
fn place(source: &Text, role: Role, bytes: Range<usize>, line: usize, column: usize) -> Box<Place> {
    let text = &source.text;
    let characters = |bytes: usize| text.get(..bytes).map_or(0, |before| before.chars().count());
    let (before, after) = text.split_at_checked(bytes.start).unwrap_or_default();
    let indent = if line == 1 { source.column.saturating_sub(1) } else { 0 };
    Box::new(Place {
        role,
        line: line.saturating_add(source.line.saturating_sub(1)),
        column: column.saturating_add(indent),
        span: characters(bytes.start)..characters(bytes.end),
        before: on_line(before.chars().rev()).chars().rev().collect(),
        after: on_line(after.chars()),
    })
}

fn on_line(characters: impl Iterator<Item = char>) -> String {
    let shown = characters.take_while(|&c| c != '\n').take(CONTEXT);
    shown.map(|c| if c.is_control() { ' ' } else { c }).collect()
}
