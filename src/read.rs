//! From an input to its formula, or to an error with its place.

use uniterp_syntax::problems::uncommented;
use uniterp_syntax::{Formula, ParseError, ParseErrorKind, Parser, Quantifier};

use crate::input::{Content, Text};
use crate::{Dialect, Error, ErrorKind, Input, Place, Role, Warning};

/// How many characters on each side of an error are kept to show it.
const CONTEXT: usize = 50;

/// What a question takes beside a lone formula.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Formula,
    Sequent,
    /// What this quantifier applies to.
    Scope(Quantifier),
    /// A sequent, or a context.
    Any,
    /// The same, as something that is to hold. So are the axioms of a TPTP file.
    Assumption,
}

impl Shape {
    fn parse(self, parser: &Parser, text: &str) -> Result<Formula, ParseError> {
        match self {
            Shape::Formula => parser.formula(text),
            Shape::Sequent => Ok(parser.sequent(text)?.to_formula()),
            Shape::Scope(quantifier) => parser.scope(quantifier, text),
            Shape::Any | Shape::Assumption => Shape::Sequent
                .parse(parser, text)
                .or_else(|error| parser.scope(Quantifier::Exists, text).or(Err(error))),
        }
    }
}

pub fn read(
    input: &Input,
    role: Role,
    shape: Shape,
    parser: &Parser,
    warn: impl FnOnce(Warning),
) -> Result<Formula, Error> {
    let source = match &input.0 {
        Content::Formula(formula) => return Ok(formula.clone()),
        Content::Text(source) => source,
    };
    let text = &source.text;
    let formula = match source.dialect {
        Dialect::Plain => shape.parse(parser, text),
        Dialect::Theory => theory(text, |line| shape.parse(parser, line)),
        Dialect::InToHyLo => parser.intohylo(text),
        Dialect::Tptp if shape != Shape::Assumption => parser.tptp(text),
        Dialect::Tptp => parser.tptp_sequent(text).map(|problem| {
            if problem.right.is_empty() {
                return problem.context();
            }
            warn(Warning::Conjecture);
            problem.to_formula()
        }),
    };
    formula.map_err(|error| located(error, source, role))
}

fn theory(
    text: &str,
    parse: impl Fn(&str) -> Result<Formula, ParseError>,
) -> Result<Formula, ParseError> {
    let (mut formulas, mut start) = (Vec::new(), 0);
    for (index, whole) in text.split('\n').enumerate() {
        let line = uncommented(whole);
        if !line.trim().is_empty() {
            formulas.push(parse(line).map_err(|mut error| {
                error.span = start + error.span.start..start + error.span.end;
                error.in_file_at(index + 1, 1)
            })?);
        }
        start += whole.len() + 1;
    }
    Ok(Formula::all(formulas))
}

fn located(error: ParseError, source: &Text, role: Role) -> Error {
    let error = error.in_file_at(source.line, source.column);
    let name = source.name.as_ref().map_or(String::new(), |name| format!("{name}: "));
    let message = format!("{name}{error}");
    match error.kind {
        ParseErrorKind::Timeout => return Error::timeout(),
        ParseErrorKind::TooLarge => return Error::new(ErrorKind::Limit, message),
        _ => {}
    }
    let text = &source.text;
    let characters = |bytes: usize| text.get(..bytes).map_or(0, |before| before.chars().count());
    let (before, after) = text.split_at_checked(error.span.start).unwrap_or_default();
    let place = Place {
        role,
        line: error.line,
        column: error.column,
        span: characters(error.span.start)..characters(error.span.end),
        before: on_line(before.chars().rev()).chars().rev().collect(),
        after: on_line(after.chars()),
    };
    Error { place: Some(Box::new(place)), ..Error::new(ErrorKind::Syntax, message) }
}

fn on_line(characters: impl Iterator<Item = char>) -> String {
    let shown = characters.take_while(|&c| c != '\n').take(CONTEXT);
    shown.map(|c| if c.is_control() { ' ' } else { c }).collect()
}
