//! Reading the texts of one question, with the doubts about them.

use std::ops::Range;

use super::doubt::{Doubt, DoubtKind};
use super::error::{ParseError, excerpt};
use super::infix::Weight;
use super::lexer::{Dialect, Lexer};
use super::notes::{Mark, Notes};
use super::reader::{Options, Reader};
use super::tokens::Token;
use crate::{Connective, Formula, Kind, Sequent};

/// What authors put before a turnstile to say where a formula is proved.
#[rustfmt::skip]
const LOGIC_NAMES: &[&str] = &[
    "K", "GL", "IL", "IPC", "iSL", "ISL", "iGL", "KM", "CPC", "KD", "KT", "K4", "K45", "KD45", "S4", "S5",
];

/// Reads texts that belong together, and collects the places that have another usual reading.
///
/// ```
/// use uniterp_syntax::{DoubtKind, Parser, Shape};
///
/// let mut reading = Parser::new().reading();
/// let formula = reading.plain("∃p (p ∧ q) → r", Shape::Formula)?;
/// assert_eq!(formula.to_string(), "exists p. (p & q) -> r");
/// assert_eq!(reading.take_doubts()[0].kind, DoubtKind::Scope);
/// # Ok::<(), uniterp_syntax::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reading {
    pub(crate) options: Options,
    pub(crate) notes: Notes,
}

/// What a text may be beside a lone formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Only a formula.
    Formula,
    /// A sequent, taken as an implication.
    Sequent,
    /// A context `a, b`, taken as a conjunction.
    Context,
    /// A sequent or a context. `a, b ⇒ c` is a sequent, as in papers, and `a, b => c` a context.
    SequentOrContext,
    /// A context or a sequent. Both `a, b ⇒ c` and `a, b => c` are contexts.
    ContextOrSequent,
}

/// A list of formulas, and a second list if there is a turnstile.
struct Sides {
    left: Vec<Formula>,
    right: Option<Vec<Formula>>,
    turnstile: Range<usize>,
    has_double_arrow: bool,
}

impl Sides {
    /// The double arrow by which this list, read from `text`, may be a sequent.
    fn possible_turnstile(&self, text: &str) -> Option<Range<usize>> {
        (self.left.len() > 1 && self.has_double_arrow).then(|| lone_double_arrow(text))?
    }
}

impl Reading {
    /// Reads a text of this `shape` as one formula.
    pub fn plain(&mut self, text: &str, shape: Shape) -> Result<Formula, ParseError> {
        self.conjunction(text, |reading| Ok(vec![reading.piece(text, shape)?]))
    }

    /// The doubts that have come up since the last call, in the order of the text. All the texts
    /// together give at most five of a kind.
    pub fn take_doubts(&mut self) -> Vec<Doubt> {
        self.notes.take_doubts()
    }

    /// The conjunction of the formulas that `read` finds in `text`. This concludes the text.
    pub(crate) fn conjunction(
        &mut self,
        text: &str,
        read: impl FnOnce(&mut Self) -> Result<Vec<Formula>, ParseError>,
    ) -> Result<Formula, ParseError> {
        let formulas = read(self).inspect_err(|_| self.notes.abandon())?;
        self.notes.conclude(text, &formulas);
        Ok(Formula::all(formulas))
    }

    pub(crate) fn reader<'a>(&'a mut self, lexer: Lexer<'a>) -> Result<Reader<'a>, ParseError> {
        Reader::new(&self.options, &mut self.notes, lexer)
    }

    pub(crate) fn piece(&mut self, text: &str, shape: Shape) -> Result<Formula, ParseError> {
        match shape {
            Shape::Formula => {
                let mut reader = self.reader(Lexer::new(text, Dialect::Plain, 0))?;
                let formula = reader.formula()?;
                reader.finish().map(|()| formula)
            }
            Shape::Sequent => Ok(self.sequent(text)?.to_formula()),
            Shape::Context => {
                let sides = self.sides(text, None)?;
                if sides.right.as_ref().is_some_and(|right| !right.is_empty()) {
                    let message = "exists takes a context such as 'a, b', with no conclusion";
                    return Err(ParseError::new(text, sides.turnstile, message));
                }
                let arrow = sides.possible_turnstile(text);
                Ok(self.context(text, sides.left, arrow))
            }
            Shape::SequentOrContext | Shape::ContextOrSequent => {
                let mark = self.notes.mark();
                let is_papers = |arrow: Range<usize>| {
                    shape == Shape::SequentOrContext
                        && !["=>", "implies"].iter().any(|it| text[arrow.clone()].contains(it))
                };
                let sides = self.sides(text, None);
                let list = sides.as_ref().ok().filter(|sides| sides.right.is_none());
                match list.map(|list| list.possible_turnstile(text)) {
                    Some(arrow) if !arrow.clone().is_some_and(is_papers) => {
                        Ok(self.context(text, sides?.left, arrow))
                    }
                    _ => Ok(self.sequent_from(text, sides, mark)?.to_formula()),
                }
            }
        }
    }

    /// Reads a sequent. A lone formula `c` is `|- c`, and a double arrow is the turnstile where
    /// nothing else makes sense.
    pub(crate) fn sequent(&mut self, text: &str) -> Result<Sequent, ParseError> {
        let mark = self.notes.mark();
        let sides = self.sides(text, None);
        self.sequent_from(text, sides, mark)
    }

    /// Like [`sequent`](Self::sequent), given the `sides` that were read from `text` since `mark`.
    fn sequent_from(
        &mut self,
        text: &str,
        sides: Result<Sides, ParseError>,
        mark: Mark,
    ) -> Result<Sequent, ParseError> {
        let error = match sides {
            Ok(Sides { left, right: Some(right), turnstile, .. }) => {
                let sequent = Sequent { left, right };
                self.doubt_logic_name(&sequent, &text[..turnstile.start], turnstile);
                return Ok(sequent);
            }
            Ok(Sides { left, .. }) if left.len() == 1 => {
                return Ok(Sequent { left: Vec::new(), right: left });
            }
            Ok(_) => {
                let message = "expected '|-' and a conclusion after a list of formulas";
                ParseError::new(text, text.len()..text.len(), message)
            }
            Err(error) => error,
        };
        let Some(arrow) = error.is_syntax().then(|| lone_double_arrow(text)).flatten() else {
            return Err(error);
        };
        self.notes.undo(mark);
        match self.sides(text, Some(arrow.start)) {
            // `a =>` is more likely cut short.
            Ok(Sides { left, right: Some(right), .. }) if left.len() != 1 || !right.is_empty() => {
                Ok(Sequent { left, right })
            }
            Err(later) if later.span.start > error.span.start => Err(later),
            _ => Err(error),
        }
    }

    fn context(&mut self, text: &str, list: Vec<Formula>, arrow: Option<Range<usize>>) -> Formula {
        if let Some(span) = arrow {
            let arrow = excerpt(&text[span.clone()]);
            self.notes.doubt(DoubtKind::Sequent, span, || {
                format!("'A, B {arrow} C' is read as the context 'A, (B {arrow} C)', though prove, forall and eval take it as a sequent; for that, write '(A & B) -> C'")
            });
        }
        Formula::all(list)
    }

    fn sides(&mut self, text: &str, sequent_arrow: Option<usize>) -> Result<Sides, ParseError> {
        let mut lexer = Lexer::new(text, Dialect::Plain, 0);
        lexer.sequent_arrow = sequent_arrow;
        let mut reader = self.reader(lexer)?;
        let left = if reader.token == Token::Turnstile { Vec::new() } else { reader.list()? };
        let (turnstile, mut right) = (reader.span.clone(), None);
        if reader.accept(&Token::Turnstile)? {
            right = Some(if reader.token == Token::End { Vec::new() } else { reader.list()? });
        }
        let has_double_arrow = reader.has_double_arrow();
        reader.finish().map(|()| Sides { left, right, turnstile, has_double_arrow })
    }

    fn doubt_logic_name(&mut self, sequent: &Sequent, before: &str, turnstile: Range<usize>) {
        if let [only] = &sequent.left[..]
            && let Kind::Var(name) = only.kind()
            && LOGIC_NAMES.contains(&name.as_str())
            && !before.contains('"')
            && !sequent.right.iter().any(|formula| formula.variables().contains(name))
        {
            self.notes.doubt(DoubtKind::Sequent, turnstile, || {
                format!("'{name}' is read as a variable that is assumed; if it names the logic leave it out, and for the variable write \"{name}\"")
            });
        }
    }
}

/// The one double arrow outside all brackets, if there is just one, and no turnstile.
fn lone_double_arrow(text: &str) -> Option<Range<usize>> {
    let (mut lexer, mut depth, mut arrow) = (Lexer::new(text, Dialect::Plain, 0), 0_isize, None);
    loop {
        let (token, span) = lexer.next().ok()?;
        match token {
            Token::End => return arrow,
            Token::Turnstile => return None,
            Token::Open(_) => depth += 1,
            Token::Close(_) => depth -= 1,
            Token::Binary(Connective::Implies)
                if depth == 0 && Weight::of(&text[span.clone()]) == Weight::Double =>
            {
                arrow.replace(span).is_none().then_some(())?
            }
            _ => {}
        }
    }
}
