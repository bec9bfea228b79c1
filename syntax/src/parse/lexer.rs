//! Cutting text into tokens.

use std::borrow::Cow;
use std::ops::Range;

use super::ParseError;
use super::tokens::{self, Token};
use crate::name::continues_name;
use crate::{Modality, Name, greek};

const FIRST_ORDER: &str = "this is a first-order problem; only propositional TPTP can be read";

/// LaTeX commands that only affect layout.
#[rustfmt::skip]
const LAYOUT: [&str; 15] = [
    "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl", "biggr",
    "quad", "qquad", "displaystyle",
];
const FONTS: [&str; 7] = ["mathit", "mathrm", "mathsf", "mathbf", "text", "textit", "texttt"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Plain,
    /// No word is reserved, `%` starts a comment, and there are four more connectives.
    Tptp,
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect, at: usize) -> Self {
        Self { text, dialect, at }
    }

    pub fn next(&mut self) -> Result<(Token, Range<usize>), ParseError> {
        self.skip_space();
        let start = self.at;
        match self.token() {
            Ok(token) => Ok((token, start..self.at)),
            Err(message) => {
                let first = self.text[start..].chars().next().map_or(0, char::len_utf8);
                Err(ParseError::new(self.text, start..self.at.max(start + first), message))
            }
        }
    }

    pub fn peek(&self) -> Option<Token> {
        self.clone().next().ok().map(|(token, _)| token)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn skip_space(&mut self) {
        loop {
            if self.dialect == Dialect::Tptp {
                self.at = skip_tptp_space(self.text, self.at);
                return;
            }
            // Word processors leave zero-width spaces and variation selectors behind.
            let invisible = |c| matches!(c, '\u{200b}' | '\u{feff}' | '\u{fe0e}' | '\u{fe0f}');
            self.take_while(|c| c.is_whitespace() || invisible(c));
            self.at += match self.rest().as_bytes() {
                [b'$', after @ ..] if !continues_dollar(after) => 1,
                [b'\\', b',' | b';' | b':' | b'!' | b' ' | b'\\', ..] => 2,
                [b'\\', b'(' | b')' | b'[' | b']', ..] => 2,
                [b'\\', ..] => match latex_command_at(self.rest()) {
                    command if LAYOUT.contains(&command) => command.len() + 1,
                    _ => return,
                },
                _ => return,
            };
        }
    }

    fn token(&mut self) -> Result<Token, String> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else { return Ok(Token::End) };
        if self.dialect == Dialect::Tptp
            && let Some(token) = self.tptp_token(first)?
        {
            return Ok(token);
        }
        if first.is_alphabetic() {
            let word = self.word()?;
            return word_token(&word);
        }
        if let Some(modal) = self.bracketed_modality() {
            return Ok(modal);
        }
        if let Some((token, length)) = tokens::symbol(rest) {
            self.at += length;
            return Ok(token);
        }
        if self.eat("$true") || self.eat("$false") {
            return Ok(Token::Constant(rest.starts_with("$true")));
        }
        if self.eat("$") || self.eat(r"\$") {
            let label = self.take_while(|c| c.is_ascii_digit()).parse();
            return label.map(Token::Label).map_err(|_| "expected a label such as $1".into());
        }
        match first {
            '\\' => self.latex(),
            '"' => self.quoted('"'),
            _ => Err(unexpected(first)),
        }
    }

    fn tptp_token(&mut self, first: char) -> Result<Option<Token>, String> {
        if let Some((token, length)) = tokens::tptp_symbol(self.rest()) {
            self.at += length;
            return Ok(Some(token));
        }
        let name = match first {
            '!' | '?' | 'A'..='Z' => return Err(FIRST_ORDER.into()),
            '=' if !self.rest().starts_with("=>") => return Err(FIRST_ORDER.into()),
            '\'' => self.quoted('\'')?,
            'a'..='z' => name_token(self.take_while(continues_name))?,
            _ => return Ok(None),
        };
        let has_arguments = self.rest().trim_start().starts_with('(');
        if has_arguments { Err(FIRST_ORDER.into()) } else { Ok(Some(name)) }
    }

    fn quoted(&mut self, quote: char) -> Result<Token, String> {
        self.at += 1;
        let name = self.take_while(|c| c != quote && c != '\n');
        if !self.eat(quote.encode_utf8(&mut [0; 4])) {
            return Err("this quotation mark is never closed".into());
        }
        name_token(name)
    }

    /// The rest of a name, with LaTeX's `_{12}` read as `_12`.
    fn word(&mut self) -> Result<Cow<'a, str>, String> {
        let mut word = Cow::Borrowed(self.take_while(continues_name));
        loop {
            if word.ends_with('_') && self.eat("{") {
                word.to_mut().push_str(self.take_while(continues_name));
                if !self.eat("}") {
                    return Err("a subscript may hold only letters and digits".into());
                }
            } else if self.eat(r"\_") {
                word.to_mut().push('_');
            } else if self.eat("′") || self.eat("’") {
                word.to_mut().push('\'');
            } else {
                return Ok(word);
            }
            word.to_mut().push_str(self.take_while(continues_name));
        }
    }

    /// `[]`, `<>`, `[a]` or `<a>`, in any notation.
    fn bracketed_modality(&mut self) -> Option<Token> {
        const BRACKETS: [(&str, &str, Modality); 4] = [
            ("[", "]", Modality::Box),
            ("<", ">", Modality::Diamond),
            ("⟨", "⟩", Modality::Diamond),
            (r"\langle", r"\rangle", Modality::Diamond),
        ];
        let (open, close, modality) = BRACKETS.iter().find(|b| self.rest().starts_with(b.0))?;
        let mut ahead = self.clone();
        ahead.at += open.len();
        ahead.skip_space();
        let mut agent = None;
        if !ahead.eat(close) {
            // Looking at the first character keeps `[[[…` from recursing.
            let starts_name = |c: char| c.is_alphabetic() || c == '"' || c == '\\';
            if !ahead.rest().starts_with(starts_name) || ahead.rest().starts_with(r"\langle") {
                return None;
            }
            let Ok(Token::Name(name)) = ahead.token() else { return None };
            ahead.skip_space();
            agent = Some(ahead.eat(close).then_some(name)?);
        }
        self.at = ahead.at;
        Some(Token::Modal(*modality, agent))
    }

    fn latex(&mut self) -> Result<Token, String> {
        let command = latex_command_at(self.rest());
        self.at += command.len() + 1;
        if let Some(letter) = greek::letter(command) {
            // A letter cannot follow the command, so what follows is an index or a prime.
            return name_token(&format!("{letter}{}", self.word()?));
        }
        if FONTS.contains(&command) && self.eat("{") {
            self.take_while(char::is_whitespace);
            let quoted = self.rest().starts_with('"').then(|| self.quoted('"')).transpose()?;
            let inside = self.word()?;
            self.take_while(char::is_whitespace);
            if !self.eat("}") {
                return Err(format!(r"\{command}{{…}} may hold only one word"));
            }
            return quoted.map_or_else(|| word_token(&format!("{inside}{}", self.word()?)), Ok);
        }
        tokens::latex_command(command).ok_or_else(|| format!(r"unknown LaTeX command \{command}"))
    }
}

/// The first position from `at` that is neither white space nor in a comment.
pub(crate) fn skip_tptp_space(text: &str, at: usize) -> usize {
    let mut rest = &text[at..];
    loop {
        rest = rest.trim_start();
        let end = match rest.as_bytes() {
            [b'%', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text.len() - rest.len(),
        };
        rest = rest.split_once(end).map_or("", |(_, after)| after);
    }
}

fn name_token(text: &str) -> Result<Token, String> {
    Name::new(text).map(Token::Name).map_err(|error| error.to_string())
}

fn word_token(word: &str) -> Result<Token, String> {
    tokens::word(word).map_or_else(|| name_token(word), Ok)
}

/// The letters after the backslash that `text` starts with.
fn latex_command_at(text: &str) -> &str {
    let letters = &text[1..];
    &letters[..letters.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(letters.len())]
}

/// Whether a `$` before these bytes is part of a token, rather than LaTeX's math delimiter.
fn continues_dollar(after: &[u8]) -> bool {
    let is_word = |word: &[u8]| {
        let rest = after.strip_prefix(word);
        rest.is_some_and(|rest| !rest.first().is_some_and(|&b| continues_name(b.into())))
    };
    after.first().is_some_and(u8::is_ascii_digit) || is_word(b"true") || is_word(b"false")
}

fn unexpected(c: char) -> String {
    let hint = match c {
        '-' | '−' | '–' | '—' => "; write -> for implication and ~ for negation",
        '<' | '>' | '←' => "; the arrows are -> and <->, and a diamond is <>",
        '^' | '*' | '·' => "; write & for conjunction",
        '+' => "; write | for disjunction",
        '“' | '”' | '„' | '‘' => {
            "; this quotation mark is from a word processor: remove it, or write \""
        }
        '0'..='9' => "; a variable starts with a letter, and the constants are T and F",
        '\u{fffd}' => "; the text was damaged by a wrong encoding",
        _ => "",
    };
    format!("unexpected character '{}'{hint}", c.escape_debug())
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck, Testable};

    use super::*;
    use crate::Connective::{And, Iff, Implies, Or};

    fn holds(property: impl Testable) {
        QuickCheck::new().rng(Gen::from_size_and_seed(30, 1)).tests(3000).quickcheck(property);
    }

    fn pick<T: Clone>(choices: &[T], number: u8) -> T {
        choices[usize::from(number) % choices.len()].clone()
    }

    fn spellings() -> Vec<(&'static str, Token)> {
        let name = |text| Name::new(text).unwrap();
        let table = [
            (r#"p_1 p_{1} "p_1" \mathit{p\_1}"#, Token::Name(name("p_1"))),
            (r"φ' \varphi' φ′", Token::Name(name("φ'"))),
            (r"T $true \top ⊤", Token::Constant(true)),
            (r"~ not \neg ¬", Token::Not),
            (r"& && /\ \land", Token::Binary(And)),
            (r"| \/ ∨ \vee", Token::Binary(Or)),
            (r"-> --> => \to", Token::Binary(Implies)),
            (r"<-> <=> ↔ \iff", Token::Binary(Iff)),
            (r"[] box □ \Box", Token::Modal(Modality::Box, None)),
            (r"<a> ⟨a⟩ \langle\,a\rangle", Token::Modal(Modality::Diamond, Some(name("a")))),
            (r"( \left(", Token::Open(')')),
            (r"|- ⊢ \vdash", Token::Turnstile),
            (r"$12 \$12", Token::Label(12)),
        ];
        let each = |(texts, token): (&'static str, Token)| {
            texts.split(' ').map(move |text| (text, token.clone()))
        };
        table.into_iter().flat_map(each).collect()
    }

    #[test]
    fn tokens_are_read_back_whatever_their_spelling_and_spacing() {
        fn property(choices: Vec<(u8, u8)>) -> bool {
            const SPACES: [&str; 6] = [" ", "\n", "\u{a0}", " \u{200b}", r" \, ", r" \quad $ "];
            let spellings = spellings();
            let words = choices.iter().map(|&(word, _)| pick(&spellings, word));
            let spaces = choices.iter().map(|&(_, space)| pick(&SPACES, space));
            let text: String = words.clone().zip(spaces).flat_map(|(w, s)| [w.0, s]).collect();
            let mut lexer = Lexer::new(&text, Dialect::Plain, 0);
            words
                .map(|word| word.1)
                .chain([Token::End])
                .all(|token| lexer.next().unwrap().0 == token)
        }
        holds(property as fn(_) -> _);
    }

    #[test]
    fn any_text_is_cut_into_spans_that_move_on_and_lie_within_it() {
        fn property(pieces: Vec<Result<u8, char>>, tptp: bool) -> bool {
            let mut fragments: Vec<&str> = spellings().iter().map(|word| word.0).collect();
            fragments.extend(r#"\ [ < ⟨ " ' $ _{ } \mathit{ \langle % /* */ é"#.split(' '));
            let piece = |piece: Result<u8, char>| {
                piece.map_or_else(String::from, |number| pick(&fragments, number).into())
            };
            let text: String = pieces.into_iter().map(piece).collect();
            let dialect = if tptp { Dialect::Tptp } else { Dialect::Plain };
            let (mut lexer, mut end) = (Lexer::new(&text, dialect, 0), 0);
            loop {
                let (token, span) = match lexer.next() {
                    Ok((token, span)) => (Some(token), span),
                    Err(error) => (None, error.span),
                };
                if token == Some(Token::End) {
                    return span == (text.len()..text.len());
                }
                if span.start < end || text.get(span.clone()).is_none_or(str::is_empty) {
                    return false;
                }
                // Going on after an error reaches the rest of the text too.
                (lexer.at, end) = (span.end, span.end);
            }
        }
        holds(property as fn(_, _) -> _);
    }
}
