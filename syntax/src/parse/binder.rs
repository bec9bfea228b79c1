//! The variables after a quantifier, as papers, Coq and Lean write them.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::error::ParseError;
use super::lexer::Lexer;
use super::tokens::Token;
use crate::Name;

/// Types that show a binder to be one of a proof assistant, though not over propositions.
const OTHER_TYPES: [&str; 7] = ["Prop", "Type", "Set", "nat", "Nat", "bool", "Bool"];

/// A place at which a binder may end: a token's span, and the lexer just after that token.
#[derive(Clone)]
pub(super) struct Stop<'a> {
    pub lexer: Lexer<'a>,
    pub span: Range<usize>,
}

impl Stop<'_> {
    fn next(&self) -> Result<(Token, Self), ParseError> {
        let mut lexer = self.lexer.clone();
        let (token, span) = lexer.next()?;
        Ok((token, Self { lexer, span }))
    }

    fn is_colon(&self) -> bool {
        &self.lexer.text()[self.span.clone()] == ":"
    }
}

pub(super) struct Binder<'a> {
    pub names: Vec<(Name, Stop<'a>)>,
    /// The binder's last token.
    pub end: Stop<'a>,
    /// Whether the last token is a dot, a colon or a comma, which shows that the scope is meant to
    /// be wide.
    pub is_closed: bool,
    /// The span of a word that is read as the start of the scope, but may be meant as a type.
    pub possible_type: Option<Range<usize>>,
}

impl<'a> Binder<'a> {
    fn new(names: Vec<(Name, Stop<'a>)>, end: Stop<'a>, is_closed: bool) -> Self {
        Self { names, end, is_closed, possible_type: None }
    }

    /// Reads the binder that starts at the token `quantifier`; `None` if no variable follows.
    pub fn after(quantifier: Stop<'a>) -> Result<Option<Self>, ParseError> {
        let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
        // A name that comes again is in the scope, and so is a word that is an operator.
        let (mut repeats, mut has_operator) = (false, false);
        let (mut last, mut last_comma) = (quantifier, None);
        let (token, stop) = loop {
            let (token, stop) = last.next()?;
            match token {
                Token::Name(name) => {
                    has_operator |= !names.is_empty() && matches!(name.as_str(), "v" | "in");
                    repeats |= !seen.insert(name.clone());
                    names.push((name, stop.clone()));
                }
                Token::Open(_) if names.is_empty() => return Self::bracketed(last),
                _ if names.is_empty() => return Ok(None),
                Token::Comma if repeats => {}
                Token::Comma => last_comma = Some((names.len(), stop.clone())),
                token => break (token, stop),
            }
            last = stop;
        };
        let ends_in_name = last_comma.as_ref().is_none_or(|(count, _)| *count < names.len());
        let starts_scope = token.is_prefix() || matches!(token, Token::Open(_));
        let (count, end, is_closed) = match last_comma {
            _ if token == Token::Dot && !(repeats && stop.lexer.is_closing_mark()) => {
                return Self::typed(Self::new(names, stop, true), &seen).map(Some);
            }
            _ if starts_scope && ends_in_name && !repeats && !has_operator => {
                (names.len(), last, false)
            }
            Some((count, comma)) => (count, comma, true),
            None => (1, names[0].1.clone(), false),
        };
        names.truncate(count);
        Ok(Some(Self::new(names, end, is_closed)))
    }

    /// Takes in the `Prop,` after a colon.
    fn typed(mut self, bound: &FxHashSet<Name>) -> Result<Self, ParseError> {
        if self.end.is_colon()
            && let (Token::Name(name), stop) = self.end.next()?
            && !bound.contains(&name)
        {
            let (token, mark) = stop.next()?;
            if name.as_str() == "Prop" && matches!(token, Token::Comma | Token::Dot) {
                self.end = mark;
            } else if token == Token::Comma || OTHER_TYPES.contains(&name.as_str()) {
                self.possible_type = Some(stop.span);
            }
        }
        Ok(self)
    }

    /// Reads binders in brackets, as in `(A B : Prop) {C : Prop},`.
    fn bracketed(mut last: Stop<'a>) -> Result<Option<Self>, ParseError> {
        let (mut names, mut closer) = (Vec::new(), None);
        loop {
            let (token, mut stop) = last.next()?;
            match (token, closer) {
                (Token::Open(bracket), None) => closer = Some(bracket),
                (Token::Close(found), Some(bracket)) if found == bracket => closer = None,
                (Token::Name(name), Some(_)) => names.push((name, stop.clone())),
                (Token::Dot, Some(_)) if stop.is_colon() => match stop.next()? {
                    (Token::Name(name), after) if name.as_str() == "Prop" => stop = after,
                    (_, Stop { lexer, span }) => {
                        let message = "only variables of the type Prop can be bound";
                        return Err(ParseError::new(lexer.text(), span, message));
                    }
                },
                (Token::Comma | Token::Dot, None) if !names.is_empty() => {
                    return Ok(Some(Self::new(names, stop, true)));
                }
                _ => return Ok(None),
            }
            last = stop;
        }
    }
}
