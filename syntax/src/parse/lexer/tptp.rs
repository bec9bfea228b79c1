//! The tokens and comments that only TPTP has, with the modalities of QMLTP and of NXF.

use super::cursor::{Cursor, quoted_name};
use crate::name::continues_name;
use crate::parse::error::{ParseError, excerpt};
use crate::parse::tokens::{self, Token};
use crate::{Agent, Modality, Name, Quantifier};

pub(crate) const FIRST_ORDER: &str =
    "this is a first-order problem; only propositional TPTP can be read";

/// Skips white space and comments. It stops at a comment that is never closed.
fn skip_closed(cursor: &mut Cursor) {
    loop {
        cursor.skip_blanks();
        let rest = cursor.rest();
        cursor.at += match rest.strip_prefix("/*").and_then(|comment| comment.find("*/")) {
            Some(length) => length + 4,
            None if rest.starts_with('%') => rest.find('\n').unwrap_or(rest.len()),
            None => return,
        };
    }
}

pub(crate) fn skip_space(cursor: &mut Cursor) -> Result<(), ParseError> {
    skip_closed(cursor);
    if cursor.rest().starts_with("/*") {
        let span = cursor.at..cursor.at + 2;
        return Err(ParseError::new(
            cursor.text,
            span,
            "this comment is never closed: expected '*/'",
        ));
    }
    Ok(())
}

fn accept(cursor: &mut Cursor, symbol: &str) -> bool {
    let eaten = cursor.attempt(|ahead| {
        skip_closed(ahead);
        ahead.eat(symbol).then_some(())
    });
    eaten.is_some()
}

fn expect(cursor: &mut Cursor, symbol: &str) -> Result<(), String> {
    accept(cursor, symbol)
        .then_some(())
        .ok_or_else(|| format!("expected '{symbol}' in this modality"))
}

/// A word, a number, or text in single quotes.
pub(crate) fn word(cursor: &mut Cursor) -> Result<String, String> {
    skip_closed(cursor);
    if cursor.first() == Some('\'') {
        return cursor.quoted();
    }
    Ok(cursor.take_while(|c| c == '$' || c != '\'' && continues_name(c)).into())
}

/// Reads the TPTP token that starts with the character `first`, if there is one. `has_variables`
/// tells whether a quantifier has come before in this formula.
pub(super) fn token(
    cursor: &mut Cursor,
    first: char,
    has_variables: bool,
) -> Result<Option<Token>, String> {
    if let Some(token) = modality(cursor)? {
        return Ok(Some(token));
    }
    if let Some((token, length)) = tokens::tptp_symbol(cursor.rest()) {
        cursor.at += length;
        return Ok(Some(token));
    }
    let rest = cursor.rest();
    let name = match first {
        '=' | '!' if rest.starts_with("!=") || first == '=' && !rest.starts_with("=>") => {
            return Err(format!("{FIRST_ORDER}, where equality is written <=>"));
        }
        '!' | '?' => return quantifier(cursor).map(Some).ok_or_else(|| FIRST_ORDER.into()),
        'A'..='Z' if !has_variables => return Err(FIRST_ORDER.into()),
        '\'' => quoted_name(&cursor.quoted()?)?,
        'a'..='z' | 'A'..='Z' => quoted_name(cursor.take_while(continues_name))?,
        '$' if rest[1..].starts_with(|c: char| c == '$' || c.is_ascii_alphabetic()) => {
            return match word(cursor)?.as_str() {
                word @ ("$true" | "$false") => Ok(Some(Token::Constant(word == "$true"))),
                word => Err(format!(
                    "'{}' cannot be read; the constants are $true and $false",
                    excerpt(word)
                )),
            };
        }
        _ => return Ok(None),
    };
    if first == '\'' && has_variables && name.as_str().starts_with(char::is_uppercase) {
        return Err("beside a quantifier, an atom cannot start with a capital".into());
    }
    let has_arguments = cursor.rest().trim_start().starts_with(['(', '@']);
    if has_arguments { Err(FIRST_ORDER.into()) } else { Ok(Some(Token::Name(name))) }
}

/// Reads a quantifier with its variables, such as `! [P: $o, Q: $o] :`.
fn quantifier(cursor: &mut Cursor) -> Option<Token> {
    cursor.attempt(|ahead| {
        let quantifier =
            if ahead.take_one()? == '!' { Quantifier::Forall } else { Quantifier::Exists };
        let mut names = Vec::new();
        while accept(ahead, if names.is_empty() { "[" } else { "," }) {
            let name = word(ahead).ok().filter(|name| name.starts_with(char::is_uppercase))?;
            names.push(Name::new(&name).ok()?);
            (accept(ahead, ":") && matches!(word(ahead).as_deref(), Ok("$o" | "$oType")))
                .then_some(())?;
        }
        (accept(ahead, "]") && accept(ahead, ":")).then_some(Token::Binder(quantifier, names))
    })
}

/// QMLTP's `#box(a) :`, or NXF's `{$box(#a)} @`, `[.]` or `[#a]`; likewise for diamonds.
fn modality(cursor: &mut Cursor) -> Result<Option<Token>, String> {
    let (modality, agent) = match cursor.rest().as_bytes() {
        [b'#', b'a'..=b'z', ..] => {
            cursor.at += 1;
            let operator = (named(&word(cursor)?)?, parameter(cursor)?);
            expect(cursor, ":").map(|()| operator)?
        }
        [b'{', ..] if cursor.rest()[1..].trim_start().starts_with('$') => {
            cursor.at += 1;
            let operator = (named(&word(cursor)?)?, parameter(cursor)?);
            expect(cursor, "}").map(|()| operator)?
        }
        &[open @ (b'[' | b'<'), b'.' | b'#', ..] => {
            cursor.at += 1;
            let agent = if cursor.eat(".") { None } else { index(cursor)? };
            let (modality, close) =
                if open == b'[' { (Modality::Box, "]") } else { (Modality::Diamond, ">") };
            expect(cursor, close).map(|()| (modality, agent))?
        }
        _ => return Ok(None),
    };
    accept(cursor, "@");
    Ok(Some(Token::Modal(modality, agent, 1)))
}

fn named(connective: &str) -> Result<Modality, String> {
    match connective.trim_start_matches('$') {
        "box" | "necessary" => Ok(Modality::Box),
        "dia" | "possible" => Ok(Modality::Diamond),
        _ => Err(format!(
            "the connective '{}' cannot be read; the modalities are $box, $dia, $necessary and $possible",
            excerpt(connective)
        )),
    }
}

fn parameter(cursor: &mut Cursor) -> Result<Agent, String> {
    if !accept(cursor, "(") {
        return Ok(None);
    }
    index(cursor).and_then(|agent| expect(cursor, ")").map(|()| agent))
}

fn index(cursor: &mut Cursor) -> Result<Agent, String> {
    accept(cursor, "#");
    Name::verbatim(&word(cursor)?)
        .map(Some)
        .map_err(|_| "expected an agent in this modality".into())
}
