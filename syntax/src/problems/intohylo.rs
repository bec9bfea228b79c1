//! InToHyLo, the input of the provers for hybrid logic, without what is hybrid.

use rustc_hash::FxHashMap;

use super::lines::uncommented;
use crate::parse::{Dialect, Lexer, Token, require_short};
use crate::{Agent, Formula, Kind, Name, ParseError, Parser, Reading};

impl Parser {
    /// Reads an InToHyLo file: formulas between `begin` and `end`, joined by `;` as a conjunction.
    /// The relations `[r1]`, `[r2]` become the agents `r1`, `r2`.
    pub fn intohylo(&self, text: &str) -> Result<Formula, ParseError> {
        self.undoubting().intohylo(text)
    }
}

impl Reading {
    /// Like [`Parser::intohylo`].
    pub fn intohylo(&mut self, text: &str) -> Result<Formula, ParseError> {
        let formula = self.conjunction(text, |reading| {
            require_short(text)?;
            let (start, end) = body(text)?;
            let mut reader = reading.reader(Lexer::new(&text[..end], Dialect::InToHyLo, start))?;
            let mut conjuncts = vec![reader.formula()?];
            while reader.token == Token::Semicolon {
                while reader.accept(&Token::Semicolon)? {}
                if reader.token != Token::End {
                    conjuncts.push(reader.formula()?);
                }
            }
            reader.finish().map(|()| conjuncts)
        });
        formula.map(|formula| with_one_spelling(&formula))
    }
}

/// Where the text after `begin` starts, and where that before `end` stops.
fn body(text: &str) -> Result<(usize, usize), ParseError> {
    let missing = |at: usize, word: &str| {
        ParseError::new(text, at..at, format!("expected '{word}' in an InToHyLo file"))
    };
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    fn content(text: &str) -> impl DoubleEndedIterator<Item = &str> {
        text.split('\n').map(|line| uncommented(line).trim()).filter(|line| !line.is_empty())
    }
    let first = content(text).next().and_then(|line| line.strip_prefix("begin"));
    let start = offset(first.ok_or_else(|| missing(0, "begin"))?);
    let last = content(&text[start..]).next_back().and_then(|line| line.strip_suffix("end"));
    let last = last.ok_or_else(|| missing(text.len(), "end"))?;
    Ok((start, start + text[start..offset(last) + last.len()].trim_end().len()))
}

/// `formula` with one spelling for each name. In this format `P1` is `p1`, `[R1]` is `[r1]`, and so
/// is `[]`. The first spelling stands for all.
fn with_one_spelling(formula: &Formula) -> Formula {
    let number = |name: &Name, letters: [char; 2]| {
        let digits = name.as_str().strip_prefix(letters)?;
        digits.parse::<u64>().ok().filter(|number| number.to_string() == digits)
    };
    let mut variables: FxHashMap<u64, Formula> = FxHashMap::default();
    let mut agents: FxHashMap<u64, Agent> = FxHashMap::default();
    formula.fold(|part, operands: &[Formula]| match part.kind() {
        Kind::Var(name) => number(name, ['p', 'P'])
            .map_or(part, |number| variables.entry(number).or_insert_with(|| part.clone()))
            .clone(),
        Kind::Modal(modality, agent, _) => {
            let number = agent.as_ref().map_or(Some(1), |name| number(name, ['r', 'R']));
            let first = number.map_or(agent, |n| agents.entry(n).or_insert_with(|| agent.clone()));
            if first == agent {
                part.with_operands(operands)
            } else {
                operands[0].clone().modal(*modality, first.clone())
            }
        }
        _ => part.with_operands(operands),
    })
}
