//! What an author may have meant by two formulas with no operator between them.

use super::tokens::Token;

/// The words that other tools have for connectives, with ours.
const OPERATOR_WORDS: [(&str, &str); 7] = [
    ("not", "~"),
    ("and", "&"),
    ("or", "|"),
    ("implies", "->"),
    ("imp", "->"),
    ("then", "->"),
    ("iff", "<->"),
];

/// A hint at the operator that may be meant between two tokens. `before` and `found` are their
/// texts, and `token` is the second.
pub(super) fn missing_operator(before: &str, found: &str, token: &Token) -> Option<String> {
    let glued = [(before, before.ends_with('v')), (found, found.starts_with('v'))];
    if let Some((word, _)) = glued.iter().find(|(word, is_glued)| *is_glued && word.len() > 1) {
        return Some(format!("'{word}' is read as one variable: put spaces around v, or write |"));
    }
    let is_given =
        |word: &str| [before, found].iter().any(|given| given.eq_ignore_ascii_case(word));
    let is_foreign = |word: &str| is_given(word) && before != word;
    if let Some((word, symbol)) = OPERATOR_WORDS.iter().find(|entry| is_foreign(entry.0)) {
        return Some(format!("for '{word}' write {symbol}"));
    }
    let hint = match (before, token) {
        ("#", _) => "# is read as F; for gbuSL's box write [], and a comment starts with % or //",
        (_, Token::Semicolon) => "a formula needs no mark at its end, and a list takes commas",
        (_, Token::Equals) => "write <-> for equivalence",
        (_, Token::Comma | Token::Turnstile) => "a single formula is needed here",
        (_, Token::Dot) => return None,
        ("L", _) => "for necessity write []",
        ("M", _) => "for possibility write <>",
        _ if is_epistemic(before) => {
            "write an agent's box as [a], in the logic K, which does not assume that what is known is true"
        }
        (_, Token::Open(_)) => "variables take no arguments",
        _ => return None,
    };
    Some(hint.into())
}

/// Whether `spelling` looks like an epistemic operator: `K`, `K_a`, `Bᵢ`, `\mathsf{K}_{a}` and
/// their like.
fn is_epistemic(spelling: &str) -> bool {
    let letter = spelling.strip_prefix('\\').and_then(|font| font.split_once('{'));
    let index = letter.map_or(spelling, |(_, rest)| rest).strip_prefix(['K', 'B']);
    index.is_some_and(|index| !index.starts_with(|c: char| c.is_ascii_alphabetic()))
}
