//! From the statements of a file to its axioms and its conjecture.

use std::ops::Range;

use super::semantics::Semantics;
use super::statement::{Head, Role, Scanner};
use crate::parse::{Dialect, Lexer, Token, excerpt, require_short, tptp};
use crate::{Formula, Kind, ParseError, Parser, Reading, Sequent};

/// What a TPTP file says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The assumptions and, on the right, the conjunction of any conjectures.
    pub sequent: Sequent,
    /// Whether an assumption is a `negated_conjecture`, so that a refutation is sought.
    pub has_negated_conjecture: bool,
}

impl Parser {
    /// Reads a TPTP problem as the formula `axioms → conjecture`. Several conjectures are a
    /// conjunction; with none, the conclusion is ⊥.
    ///
    /// ```
    /// let text = "fof(a, axiom, p & q).  % a comment\nfof(c, conjecture, p).";
    /// assert_eq!(uniterp_syntax::Parser::new().tptp(text)?.to_string(), "(p & q) -> p");
    /// # Ok::<(), uniterp_syntax::ParseError>(())
    /// ```
    pub fn tptp(&self, text: &str) -> Result<Formula, ParseError> {
        Ok(self.tptp_sequent(text)?.to_formula())
    }

    /// Reads a TPTP problem as its axioms and, on the right, the conjunction of any conjectures.
    pub fn tptp_sequent(&self, text: &str) -> Result<Sequent, ParseError> {
        Ok(self.undoubting().tptp(text)?.sequent)
    }
}

impl Reading {
    /// Reads a TPTP file. Another logic than the parser's is refused, as is a global assumption
    /// where there are modalities.
    pub fn tptp(&mut self, text: &str) -> Result<Problem, ParseError> {
        let statements = self.statements(text).inspect_err(|_| self.notes.abandon())?;
        self.notes.conclude(text, &[]);
        let has_negated_conjecture =
            statements.iter().any(|(head, _)| head.role == Role::NegatedConjecture);
        let (mut left, mut conjectures) = (Vec::new(), Vec::new());
        for (head, formula) in statements {
            if head.role == Role::Conjecture { &mut conjectures } else { &mut left }.push(formula);
        }
        let right = conjectures.into_iter().reduce(Formula::and).into_iter().collect();
        Ok(Problem { sequent: Sequent { left, right }, has_negated_conjecture })
    }

    fn statements(&mut self, text: &str) -> Result<Vec<(Head, Formula)>, ParseError> {
        require_short(text)?;
        let (mut scanner, mut statements, mut semantics) = (Scanner::new(text)?, Vec::new(), None);
        loop {
            let head = scanner.head()?;
            match head.role {
                Role::Type => scanner.tail(|_, _| {})?,
                Role::Logic => {
                    semantics = Some(self.honoured(Semantics::read(&head, &mut scanner)?, text)?)
                }
                _ => statements.push((head, self.formula_in(&mut scanner)?)),
            }
            if scanner.is_at_end() {
                break;
            }
        }
        if statements.is_empty() {
            return Err(ParseError::new(
                text,
                text.len()..text.len(),
                "expected an axiom or a conjecture",
            ));
        }
        match self.unsupported(&statements, semantics.as_ref()) {
            Some((span, message)) => Err(ParseError::new(text, span, message)),
            None => Ok(statements),
        }
    }

    fn formula_in(&mut self, scanner: &mut Scanner) -> Result<Formula, ParseError> {
        let (text, start) = (scanner.0.text, scanner.0.at);
        let mut reader = self.reader(Lexer::new(text, Dialect::Tptp, start))?;
        let formula = reader.formula()?;
        scanner.0.at = reader.span.start;
        if !matches!(reader.token, Token::Close(')') | Token::Comma | Token::End) {
            reader.finish()?;
        }
        let is_variable = |name: &crate::Name| name.as_str().starts_with(char::is_uppercase);
        if formula.has_quantifier() && formula.free_variables().iter().any(is_variable) {
            return Err(ParseError::new(text, start..scanner.0.at, tptp::FIRST_ORDER));
        }
        scanner.tail(|_, _| {}).map(|()| formula)
    }

    fn honoured(&self, semantics: Semantics, text: &str) -> Result<Semantics, ParseError> {
        match self.options.logic.filter(|logic| *logic != semantics.logic) {
            None => Ok(semantics),
            Some(other) => {
                let message = format!("the file's logic is {}, not {other}", semantics.logic);
                Err(ParseError::new(text, semantics.span, message))
            }
        }
    }

    /// The place of a statement that would mean something else as part of one formula of ours, and
    /// why.
    fn unsupported(
        &self,
        statements: &[(Head, Formula)],
        semantics: Option<&Semantics>,
    ) -> Option<(Range<usize>, String)> {
        let has_modality = |formula: &Formula| {
            formula.fold(|part, below: &[bool]| {
                below.contains(&true) || matches!(part.kind(), Kind::Modal(..))
            })
        };
        let is_modal = statements.iter().any(|(_, formula)| has_modality(formula));
        // Otherwise its quantifiers range over sets of worlds, and ours do not.
        let is_classical = !is_modal && self.options.logic.is_none_or(|logic| logic.is_classical());
        let is_global = |head: &Head| {
            let usual = match semantics.and_then(|semantics| semantics.is_global) {
                Some(is_global) => is_global && head.role != Role::Conjecture,
                None => head.role == Role::Axiom && (head.is_typed || semantics.is_some()),
            };
            // A conjecture that stands alone holds at every world just if it holds at any given one.
            head.is_global.unwrap_or(usual)
                && (head.role != Role::Conjecture || statements.len() > 1)
        };
        statements.iter().find_map(|(head, formula)| {
            let cause = if is_modal && is_global(head) {
                "is global, and consequence here is local; for one world, add -local to its role"
            } else if !is_classical && formula.has_quantifier() {
                "has a quantifier, which is read only in classical logic without modalities"
            } else {
                return None;
            };
            Some((
                head.role_span.clone(),
                format!("the statement '{}' {cause}", excerpt(&head.name)),
            ))
        })
    }
}
