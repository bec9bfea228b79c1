//! The tokens and comments that only InToHyLo has.

use super::cursor::{Cursor, quoted_name};
use super::scripts::ends_operand;
use crate::Connective;
use crate::name::continues_name;
use crate::parse::error::excerpt;
use crate::parse::tokens::{self, Token};

const HYBRID: &str = "only basic modal logic can be read, not hybrid logic";
/// A word of more bytes than this is not searched for keywords that lack their spaces.
const GLUED_BYTES: usize = 256;

pub(super) fn skip_space(cursor: &mut Cursor) {
    cursor.skip_blanks();
    while cursor.eat("%") || cursor.eat("//") {
        cursor.take_while(|c| c != '\n');
        cursor.skip_blanks();
    }
}

/// The length of the InToHyLo keyword that `text` starts with, if it starts with one.
fn own_word(text: &str) -> Option<usize> {
    let keyword = ["true", "false", "box", "dia", "v"].iter().find(|word| text.starts_with(**word));
    keyword.map(|word| word.len()).or_else(|| {
        let number = text.strip_prefix(['p', 'P', 'n', 'N'])?;
        let digits = number.bytes().take_while(u8::is_ascii_digit).count();
        (digits > 0).then_some(digits + 1)
    })
}

pub(super) fn token(cursor: &mut Cursor, first: char) -> Result<Option<Token>, String> {
    let mut ahead = *cursor;
    let word = ahead.take_while(continues_name);
    // The format needs no spaces, so `p1vp2` is three tokens. Files also have names such as `v1`.
    let mut rest = word;
    while let Some(length) = own_word(rest).filter(|_| word.len() <= GLUED_BYTES) {
        rest = &rest[length..];
    }
    if let Some(own) = own_word(word).filter(|_| rest.is_empty()).map(|length| &word[..length]) {
        cursor.at += own.len();
        if own.starts_with(['n', 'N']) {
            return Err(format!("'{}' is a nominal; {HYBRID}", excerpt(own)));
        }
        return tokens::word(own).map_or_else(|| quoted_name(own).map(Token::Name), Ok).map(Some);
    }
    let is_operator =
        || !ends_operand(ahead) && !ahead.rest().trim_start().starts_with(['%', 'v', '^']);
    let token = match first {
        'A' | 'E' | 'D' | 'B' if word.len() == 1 && is_operator() => {
            return Err(format!("'{word}' is a global modality; {HYBRID}"));
        }
        'd' if word == "down" && is_operator() => {
            return Err(format!("'down' is a binder; {HYBRID}"));
        }
        '@' => return Err(format!("'@' is a satisfaction operator; {HYBRID}")),
        '-' if tokens::symbol(cursor.rest()).is_none() => Token::Not,
        '^' => Token::Binary(Connective::And),
        _ => return Ok(None),
    };
    cursor.at += 1;
    Ok(Some(token))
}
