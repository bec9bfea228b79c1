//! Operator-precedence parsing with an explicit stack.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::binder::{Binder, Stop};
use super::doubt::DoubtKind;
use super::error::{ParseError, ParseErrorKind, excerpt};
use super::hints;
use super::infix::Infix;
use super::lexer::Lexer;
use super::notes::Notes;
use super::signs::Signs;
use super::tokens::Token;
use crate::{Agent, Deadline, Formula, Logic, Modality, Name, Quantifier};

/// The longest text, in bytes, that is read as one formula.
pub const MAX_LENGTH: usize = 8 << 20;

/// How many brackets and operators may be open at one place in a formula.
pub const MAX_NESTING: usize = 1_000_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// The logic whose modalities are admitted; `None` admits all.
    pub logic: Option<Logic>,
    pub deadline: Option<Deadline>,
    /// Whether [`MAX_LENGTH`] is left to the caller.
    pub any_length: bool,
}

impl Options {
    /// Counts a token, and now and then looks at the clock.
    pub fn step(&self, notes: &mut Notes, text: &str, at: &Range<usize>) -> Result<(), ParseError> {
        notes.tokens += 1;
        match self
            .deadline
            .as_ref()
            .filter(|_| notes.tokens.is_multiple_of(4096))
            .map(Deadline::check)
        {
            Some(Err(expired)) => Err(ParseError::new(text, at.clone(), expired.to_string())
                .of_kind(ParseErrorKind::Timeout)),
            _ => Ok(()),
        }
    }
}

pub(crate) fn require_short(text: &str) -> Result<(), ParseError> {
    if text.len() > MAX_LENGTH {
        let message = format!("the formula is longer than the limit of {MAX_LENGTH} bytes");
        return Err(ParseError::new("", 0..0, message).of_kind(ParseErrorKind::TooLarge));
    }
    Ok(())
}

/// An operator that waits for its last operand.
enum Pending {
    Not,
    DotBox,
    Modal(Modality, Agent, usize),
    Quantifier(Quantifier, Vec<Name>, Scope),
    Infix(Formula, Infix),
    Bracket { closer: char, at: Range<usize> },
}

/// How far a quantifier reaches.
#[derive(PartialEq)]
enum Scope {
    /// The scope reaches as far right as it can, as the binder's dot says.
    Wide,
    /// The scope reaches as far right as it can, though the binder at this span has no dot to say
    /// so.
    Unmarked(Range<usize>),
    /// The scope ends at the next binary connective.
    Tight,
}

pub(crate) struct Reader<'a> {
    options: &'a Options,
    notes: &'a mut Notes,
    lexer: Lexer<'a>,
    pub token: Token,
    pub span: Range<usize>,
    previous: Range<usize>,
    labels: FxHashMap<u64, Formula>,
    signs: Signs,
}

impl<'a> Reader<'a> {
    pub fn new(
        options: &'a Options,
        notes: &'a mut Notes,
        mut lexer: Lexer<'a>,
    ) -> Result<Self, ParseError> {
        if !options.any_length {
            require_short(lexer.text())?;
        }
        let (token, span) = lexer.next()?;
        let (previous, labels, signs) = Default::default();
        Ok(Self { options, notes, lexer, token, span, previous, labels, signs })
    }

    pub fn has_double_arrow(&self) -> bool {
        self.signs.has_double_arrow
    }

    fn advance(&mut self) -> Result<(), ParseError> {
        self.options.step(self.notes, self.lexer.text(), &self.span)?;
        let (mut token, mut span) = self.lexer.next()?;
        if matches!(token, Token::Dot | Token::Comma | Token::Semicolon)
            && self.lexer.is_closing_mark()
        {
            (token, span) = self.lexer.next()?;
        }
        self.token = token;
        self.previous = std::mem::replace(&mut self.span, span);
        Ok(())
    }

    pub fn accept(&mut self, token: &Token) -> Result<bool, ParseError> {
        let found = self.token == *token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn is_word(&self, word: &str) -> bool {
        matches!(&self.token, Token::Name(name) if name.as_str() == word)
    }

    fn error(&self, message: impl Into<String>) -> ParseError {
        ParseError::new(self.lexer.text(), self.span.clone(), message)
    }

    fn spelling(&self, span: &Range<usize>) -> String {
        excerpt(&self.lexer.text()[span.clone()])
    }

    /// Checks that the text ends here.
    pub fn finish(self) -> Result<(), ParseError> {
        match self.token {
            Token::End => {
                self.signs.conclude(self.lexer.text(), self.lexer.markup, self.notes);
                Ok(())
            }
            Token::Close(bracket) => Err(self.error(format!("'{bracket}' closes no bracket"))),
            _ => Err(self.missing_operator()),
        }
    }

    /// Reads formulas separated by commas.
    pub fn list(&mut self) -> Result<Vec<Formula>, ParseError> {
        let mut formulas = vec![self.formula()?];
        while self.accept(&Token::Comma)? {
            formulas.push(self.formula()?);
        }
        Ok(formulas)
    }

    /// Reads a formula, with its `let` definitions if it has any.
    pub fn formula(&mut self) -> Result<Formula, ParseError> {
        if self.is_word("let") && matches!(self.lexer.peek(), Some(Token::Label(_))) {
            self.advance()?;
            while let Token::Label(label) = self.token {
                self.advance()?;
                if !self.accept(&Token::Equals)? {
                    return Err(self.error(format!("expected '=' after ${label}")));
                }
                let part = self.expression()?;
                self.labels.insert(label, part);
                if !self.accept(&Token::Semicolon)? {
                    break;
                }
            }
            if !self.is_word("in") {
                return Err(self.error("expected ';' and another definition, or 'in'"));
            }
            self.advance()?;
        }
        self.expression()
    }

    fn expression(&mut self) -> Result<Formula, ParseError> {
        let mut stack = Vec::with_capacity(16);
        loop {
            let mut formula = self.operand(&mut stack)?;
            let infix = loop {
                let infix = Infix::of(&self.token, &self.span, self.lexer.dialect);
                infix.iter().for_each(|infix| self.note_rivals(&stack, infix));
                formula = reduce(&mut stack, formula, infix.as_ref());
                if let Some(infix) = infix {
                    break infix;
                }
                match stack.pop() {
                    Some(Pending::Bracket { closer, at }) => self.close(closer, at)?,
                    _ => return Ok(formula),
                }
            };
            stack.push(Pending::Infix(formula, infix));
            self.advance()?;
        }
    }

    /// Notes a doubt if `next` and an operator on the `stack` might be meant to group the other
    /// way.
    fn note_rivals(&mut self, stack: &[Pending], next: &Infix) {
        let text = self.lexer.text();
        self.signs.infix(next, text);
        for (depth, pending) in stack.iter().enumerate().rev() {
            match pending {
                Pending::Not | Pending::DotBox | Pending::Modal(..) => continue,
                Pending::Quantifier(.., Scope::Tight) => continue,
                Pending::Infix(_, left) => {
                    if let Some(dispute) = left.dispute(next, text, self.lexer.dialect) {
                        let message = || dispute.message(left, next, text);
                        self.notes.once(dispute.kind(), next.span.clone(), message);
                    }
                    if left.goes_before(next) {
                        continue;
                    }
                }
                Pending::Quantifier(.., Scope::Wide) => self.signs.under_quantifier(next, text),
                Pending::Quantifier(.., Scope::Unmarked(binder)) => {
                    self.notes.once(DoubtKind::Scope, binder.clone(), || {
                        let [head, infix] = [binder, &next.span].map(|at| excerpt(&text[at.clone()]));
                        format!("'{head} A {infix} B' is read as '{head}. (A {infix} B)'; for '({head} A) {infix} B' add these brackets, and otherwise the dot")
                    })
                }
                Pending::Bracket { at, .. } => {
                    if let [.., Pending::Not | Pending::DotBox | Pending::Modal(..)] = stack[..depth] {
                        self.signs.operand_in_brackets(at, text);
                    }
                }
            }
            return;
        }
    }

    fn close(&mut self, closer: char, opened: Range<usize>) -> Result<(), ParseError> {
        match self.token {
            Token::Close(found) if found == closer => self.advance(),
            Token::Close(found) => Err(self.error(format!("expected '{closer}', found '{found}'"))),
            Token::End | Token::Turnstile | Token::Dot => {
                let message = format!("this bracket is never closed: expected '{closer}'");
                Err(ParseError::new(self.lexer.text(), opened, message))
            }
            _ => Err(self.missing_operator()),
        }
    }

    /// Reads prefix operators and opening brackets onto the stack, then the atom after them.
    fn operand(&mut self, stack: &mut Vec<Pending>) -> Result<Formula, ParseError> {
        let atom = loop {
            if stack.len() > MAX_NESTING {
                let message =
                    format!("the formula is nested deeper than the limit of {MAX_NESTING}");
                return Err(self.error(message).of_kind(ParseErrorKind::TooLarge));
            }
            let pending = match &self.token {
                Token::Name(name) => {
                    self.notes.variable(name, self.lexer.style, &self.span);
                    break Formula::var(name.clone());
                }
                &Token::Constant(value) => {
                    self.notes.constant(value, &self.lexer.text()[self.span.clone()], &self.span);
                    break Formula::constant(value);
                }
                Token::Label(label) => match self.labels.get(label) {
                    Some(part) => break part.clone(),
                    None => return Err(self.error(format!("${label} is not defined by a 'let'"))),
                },
                Token::Not => {
                    self.signs.negation(&self.span, self.lexer.text());
                    Pending::Not
                }
                Token::DotBox => self.admit(&None).map(|()| Pending::DotBox)?,
                Token::Modal(modality, agent, times) => {
                    self.admit(agent)?;
                    agent
                        .iter()
                        .for_each(|name| self.notes.agent(name, self.lexer.style, &self.span));
                    let added = &mut self.notes.repetitions;
                    *added = added.saturating_add(times.saturating_sub(1));
                    if *added > MAX_NESTING {
                        let message = format!("the powers pass the limit of {MAX_NESTING} boxes");
                        return Err(self.error(message).of_kind(ParseErrorKind::TooLarge));
                    }
                    Pending::Modal(*modality, agent.clone(), *times)
                }
                &Token::Open(closer) => Pending::Bracket { closer, at: self.span.clone() },
                &Token::Quantifier(quantifier) => self.binder(quantifier)?,
                Token::Binder(quantifier, names) => {
                    Pending::Quantifier(*quantifier, names.clone(), Scope::Tight)
                }
                _ => return Err(self.missing_operand()),
            };
            stack.push(pending);
            self.advance()?;
        };
        self.advance()?;
        Ok(atom)
    }

    fn admit(&self, agent: &Agent) -> Result<(), ParseError> {
        let verdict = self.options.logic.map_or(Ok(()), |logic| logic.admits_box(agent));
        verdict.map_err(|error| self.error(error.to_string()))
    }

    /// Reads the variables after a quantifier, and stops at the last token that belongs to them.
    fn binder(&mut self, quantifier: Quantifier) -> Result<Pending, ParseError> {
        let start = Stop { lexer: self.lexer.clone(), span: self.span.clone() };
        let Some(binder) = Binder::after(start)? else {
            self.advance()?;
            let before = self.spelling(&self.previous);
            return Err(self.error(format!("expected a variable after '{before}'")));
        };
        if let Some(span) = binder.possible_type {
            let name = self.spelling(&span);
            self.notes.once(DoubtKind::Scope, span, || {
                format!("'{name}' is read as a variable in the quantifier's scope; the only type is ': Prop,', and a scope is best opened by a dot")
            });
        }
        let head = self.span.start..binder.end.span.end;
        (self.lexer, self.span) = (binder.end.lexer, binder.end.span);
        for (name, stop) in &binder.names {
            self.notes.variable(name, stop.lexer.style, &stop.span);
        }
        let names = binder.names.into_iter().map(|(name, _)| name).collect();
        let scope = if binder.is_closed { Scope::Wide } else { Scope::Unmarked(head) };
        Ok(Pending::Quantifier(quantifier, names, scope))
    }

    fn missing_operand(&self) -> ParseError {
        let mut message = String::from("expected a formula");
        if !self.previous.is_empty() {
            message += &format!(" after '{}'", self.spelling(&self.previous));
        }
        if self.token != Token::End {
            message += &format!(", found '{}'", self.spelling(&self.span));
        }
        self.error(message)
    }

    fn missing_operator(&self) -> ParseError {
        let (before, found) = (self.spelling(&self.previous), self.spelling(&self.span));
        let hint = hints::missing_operator(&before, &found, &self.token);
        let hint = hint.map_or(String::new(), |hint| format!("; {hint}"));
        self.error(format!("expected an operator between '{before}' and '{found}'{hint}"))
    }
}

/// Applies the waiting operators that bind tighter than `next`; all up to a bracket if it is `None`.
fn reduce(stack: &mut Vec<Pending>, mut formula: Formula, next: Option<&Infix>) -> Formula {
    while let Some(pending) = stack.pop() {
        formula = match pending {
            Pending::Not => !formula,
            Pending::DotBox => formula.clone().and(formula.boxed()),
            Pending::Modal(modality, agent, times) => {
                (0..times).fold(formula, |body, _| body.modal(modality, agent.clone()))
            }
            Pending::Quantifier(quantifier, names, scope)
                if next.is_none() || scope == Scope::Tight =>
            {
                formula.quantified(quantifier, &names)
            }
            Pending::Infix(left, infix) if next.is_none_or(|next| infix.goes_before(next)) => {
                infix.join(left, formula)
            }
            waiting => {
                stack.push(waiting);
                break;
            }
        };
    }
    formula
}
