//! The tokens of the functional and the Manchester syntax, and the names and literals made of them.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::intake::Intake;
use crate::Error;
use crate::error::quoted;
use crate::model::{Anonymous, Iri, Literal, Prefixes, STANDARD_PREFIXES};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    /// A keyword, a number, a prefixed name or the label of an anonymous individual.
    Word(&'a str),
    /// What stands between `<` and `>`.
    Iri(&'a str),
    /// What stands between double quotes, with its escapes.
    Text(&'a str),
    Sign(&'a str),
    End,
}

/// A place in a text, with the prefixes that have been declared by then.
pub struct Cursor<'a> {
    pub text: &'a str,
    pub intake: &'a Intake<'a>,
    pub token: Token<'a>,
    /// The byte at which the present token starts.
    pub at: usize,
    end: usize,
    is_manchester: bool,
    prefixes: FxHashMap<String, String>,
    /// The IRIs of the prefixed names that have been read since the last prefix was declared.
    known: RefCell<FxHashMap<&'a str, Iri>>,
}

/// For each byte, whether it is a space or one of the `signs`, which end a word.
const fn word_ends(signs: &[u8]) -> [bool; 256] {
    let (mut table, mut byte, mut sign) = ([false; 256], 0, 0);
    while byte < 128 {
        table[byte] = (byte as u8).is_ascii_whitespace();
        byte += 1;
    }
    while sign < signs.len() {
        table[signs[sign] as usize] = true;
        sign += 1;
    }
    table
}

static IN_FUNCTIONAL: [bool; 256] = word_ends(b"()<>\"^@#=");
static IN_MANCHESTER: [bool; 256] = word_ends(b"()<>\"^@#,{}[]?");

impl<'a> Cursor<'a> {
    pub fn functional(text: &'a str, intake: &'a Intake) -> Result<Self, Error> {
        Self::new(text, intake, false)
    }

    pub fn manchester(text: &'a str, intake: &'a Intake) -> Result<Self, Error> {
        Self::new(text, intake, true)
    }

    fn new(text: &'a str, intake: &'a Intake, is_manchester: bool) -> Result<Self, Error> {
        // Both syntaxes have these without a declaration.
        let standard = STANDARD_PREFIXES.map(|(name, iri)| (name.into(), iri.into()));
        let (token, prefixes, known) =
            (Token::End, standard.into_iter().collect(), RefCell::default());
        let mut cursor =
            Self { text, intake, token, at: 0, end: 0, is_manchester, prefixes, known };
        cursor.advance().map(|()| cursor)
    }

    /// Goes to the token that starts at or after the byte `at`.
    pub fn go_to(&mut self, at: usize) -> Result<(), Error> {
        self.end = at;
        self.advance()
    }

    pub fn advance(&mut self) -> Result<(), Error> {
        (self.at, self.end, self.token) = self.scan(self.end)?;
        self.intake.meter.step()
    }

    /// The token after the present one.
    pub fn following(&self) -> Result<Token<'a>, Error> {
        self.scan(self.end).map(|(.., token)| token)
    }

    /// The start, the end and the kind of the first token from the byte `from` on.
    fn scan(&self, from: usize) -> Result<(usize, usize, Token<'a>), Error> {
        let mut rest = self.text[from..].trim_start();
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start();
        }
        let (at, bytes) = (self.text.len() - rest.len(), rest.as_bytes());
        let unclosed = |by| Error::at(self.text, at, format_args!("this is not closed by {by}"));
        let ends_word = if self.is_manchester { &IN_MANCHESTER } else { &IN_FUNCTIONAL };
        let (length, token) = match bytes {
            [] => (0, Token::End),
            [b'^', b'^', ..] | [b'-', b'>', ..] => (2, Token::Sign(&rest[..2])),
            [b'<' | b'>', b'=', ..] if self.is_manchester => (2, Token::Sign(&rest[..2])),
            // In a facet such as [< 5] the sign compares.
            [b'<', next, ..] if self.is_manchester && b" \t\r\n\"+-0123456789".contains(next) => {
                (1, Token::Sign("<"))
            }
            [b'<', ..] => {
                let end = memchr::memchr3(b'>', b'<', b'\n', &bytes[1..])
                    .filter(|&end| bytes[end + 1] == b'>');
                let end = end.ok_or_else(|| unclosed("'>'"))? + 1;
                (end + 1, Token::Iri(&rest[1..end]))
            }
            [b'"', ..] => {
                let end = closing(bytes).ok_or_else(|| unclosed("'\"'"))?;
                (end + 1, Token::Text(&rest[1..end]))
            }
            [b'\'', ..] if self.is_manchester => {
                let end = closing(bytes).ok_or_else(|| unclosed("\"'\""))?;
                (end + 1, Token::Word(&rest[..=end]))
            }
            [first, ..] if ends_word[usize::from(*first)] => (1, Token::Sign(&rest[..1])),
            _ => {
                let mut end = 0;
                while bytes.get(end).is_some_and(|&byte| {
                    !ends_word[usize::from(byte)]
                        && (byte != b'-' || bytes.get(end + 1) != Some(&b'>'))
                }) {
                    end += 1 + usize::from(
                        bytes[end] == b'\\' && bytes.get(end + 1).is_some_and(u8::is_ascii),
                    );
                }
                (end, Token::Word(&rest[..end]))
            }
        };
        Ok((at, at + length, token))
    }

    /// Goes past `token` if it is the present one, and tells whether it was.
    pub fn takes(&mut self, token: Token) -> Result<bool, Error> {
        let is_there = self.token == token;
        if is_there { self.advance() } else { Ok(()) }.map(|()| is_there)
    }

    pub fn expect(&mut self, token: Token, wanted: &str) -> Result<(), Error> {
        if self.takes(token)? { Ok(()) } else { Err(self.found(wanted)) }
    }

    /// The error that the present token is not what is `wanted`.
    pub fn found(&self, wanted: &str) -> Error {
        self.found_at(self.at, &self.text[self.at..self.end], wanted)
    }

    pub fn found_at(&self, at: usize, token: &str, wanted: &str) -> Error {
        let found = match token {
            "" => "the end of the file".into(),
            _ => format!("'{}'", quoted(token, 80)),
        };
        Error::at(self.text, at, format_args!("found {found} where {wanted} belongs"))
    }

    /// Takes the `ex:` of a prefix's declaration, and gives it without the colon.
    pub fn prefix_name(&mut self) -> Result<&'a str, Error> {
        let name = if let Token::Word(word) = self.token { word.strip_suffix(':') } else { None };
        let name = name.ok_or_else(|| self.found("a prefix such as 'ex:'"))?;
        self.advance().map(|()| name)
    }

    /// Takes the IRI that the prefix `name` is declared to stand for.
    pub fn namespace(&mut self, name: &str) -> Result<(), Error> {
        let Token::Iri(namespace) = self.token else { return Err(self.found("an IRI in < >")) };
        self.intake.meter.keep(100 + name.len() + namespace.len())?;
        self.declare(name, namespace);
        self.advance()
    }

    pub fn declare(&mut self, name: &str, namespace: &str) {
        self.prefixes.insert(name.into(), namespace.into());
        self.known.take();
    }

    pub fn has_prefix(&self, name: &str) -> bool {
        self.prefixes.contains_key(name)
    }

    pub fn into_prefixes(self) -> Prefixes {
        let mut prefixes = Prefixes::from_iter(self.prefixes);
        prefixes.sort();
        prefixes
    }

    /// The IRI that the present token stands for.
    pub fn present_iri(&self) -> Result<Iri, Error> {
        let written = &self.text[self.at..self.end];
        if let Some(known) = self.known.borrow().get(written) {
            return Ok(known.clone());
        }
        let (prefix, local) = match self.token {
            Token::Iri(iri) => return self.intake.iri(iri),
            Token::Word(word) if self.is_manchester && word.starts_with('\'') => {
                ("", &word[1..word.len() - 1])
            }
            Token::Word(word) if self.is_manchester || word.contains(':') => {
                word.split_once(':').unwrap_or(("", word))
            }
            _ => return Err(self.found("an IRI")),
        };
        let namespace = self.prefixes.get(prefix).ok_or_else(|| {
            Error::at(self.text, self.at, format_args!("undefined prefix '{prefix}:'"))
        })?;
        let iri = self.intake.iri(&[namespace, &*local.replace('\\', "")].concat())?;
        self.known.borrow_mut().insert(written, iri.clone());
        Ok(iri)
    }

    pub fn iri(&mut self) -> Result<Iri, Error> {
        let iri = self.present_iri()?;
        self.advance().map(|()| iri)
    }

    pub fn anonymous(&mut self) -> Result<Anonymous, Error> {
        let individual = self.intake.anonymous(&self.text[self.at..self.end])?;
        self.advance().map(|()| individual)
    }

    pub fn number(&mut self) -> Result<u32, Error> {
        let number = self.text[self.at..self.end].parse();
        let number = number.map_err(|_| self.found("a number from 0 to 4294967295"))?;
        self.advance().map(|()| number)
    }

    /// Takes a string in quotes, with its language or datatype.
    pub fn literal(&mut self) -> Result<Literal, Error> {
        let Token::Text(written) = self.token else { return Err(self.found("a literal")) };
        self.intake.meter.borrow(2 * written.len())?;
        self.advance()?;
        let (mut language, mut datatype) = ("", None);
        if self.takes(Token::Sign("^^"))? {
            datatype = Some(self.iri()?);
        } else if self.takes(Token::Sign("@"))? {
            let Token::Word(tag) = self.token else { return Err(self.found("a language tag")) };
            language = tag;
            self.advance()?;
        }
        Ok(self.intake.literal(unescaped(written), language, datatype))
    }
}

/// Where the quotation mark that `bytes` start with comes again, without a backslash before it.
fn closing(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(bytes[0], b'\\', bytes.get(at..)?)?;
        if bytes[at] == bytes[0] {
            return Some(at);
        }
        at += 2;
    }
}

/// The string that is `written` between quotes. Only a quotation mark and a backslash have escapes;
/// any other backslash stands for itself.
fn unescaped(written: &str) -> String {
    let (mut text, mut rest) = (String::with_capacity(written.len()), written);
    while let Some((before, after)) = rest.split_once('\\') {
        let length = usize::from(after.starts_with(['"', '\\']));
        text.extend([before, if length == 1 { &after[..1] } else { "\\" }]);
        rest = &after[length..];
    }
    text + rest
}
