//! Finding the next token.

use std::ops::Range;

use super::cursor::{Cursor, quoted_name};
use super::latex::{self, InFont, Markup};
use super::{intohylo, scripts, tptp};
use crate::parse::error::ParseError;
use crate::parse::tokens::{self, Token};
use crate::vocabulary::Style;
use crate::{Connective, Modality, Name, greek};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Plain,
    /// TPTP: no word is reserved, `%` starts a comment, and there are four more connectives.
    Tptp,
    /// InToHyLo: `<->` binds tighter than `->`, and words need no spaces between them.
    InToHyLo,
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    cursor: Cursor<'a>,
    pub dialect: Dialect,
    pub markup: Markup,
    /// How the name in the last token was written: plainly, in quotes or in a font.
    pub style: Style,
    /// Whether a `~` at this place is LaTeX's space rather than a negation. It is after a
    /// quantifier, and after an operator that had a `~` before it.
    expects_tie: bool,
    /// The end of a run of `~` that has been found to be negations, so that the run is examined
    /// only once.
    negations_end: usize,
    /// Whether a TPTP quantifier has been seen, so that TPTP's variables may occur.
    has_variables: bool,
    /// The start of an arrow that is to be taken as a turnstile.
    pub sequent_arrow: Option<usize>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect, at: usize) -> Self {
        let whole = Cursor { text, at };
        let inside = (dialect == Dialect::Plain).then(|| latex::unwrapped(whole)).flatten();
        let (cursor, markup) = (inside.unwrap_or(whole), Markup::default());
        Self {
            cursor,
            dialect,
            markup,
            style: Style::Bare,
            expects_tie: false,
            negations_end: 0,
            has_variables: false,
            sequent_arrow: None,
        }
    }

    pub fn text(&self) -> &'a str {
        self.cursor.text
    }

    pub fn next(&mut self) -> Result<(Token, Range<usize>), ParseError> {
        if let Some(found) = self.common_token() {
            return Ok(found);
        }
        self.any_token()
    }

    /// A shortcut for plain ASCII, where the next bytes leave no doubt. It must agree with
    /// [`any_token`](Self::any_token).
    fn common_token(&mut self) -> Option<(Token, Range<usize>)> {
        let is_plain = self.dialect == Dialect::Plain && self.sequent_arrow.is_none();
        if !is_plain || self.markup.is_latex || self.markup.has_rows {
            return None;
        }
        let (text, bytes) = (self.text(), self.text().as_bytes());
        let start = self.cursor.at + usize::from(bytes.get(self.cursor.at) == Some(&b' '));
        let starts_operand = |byte: &u8| byte.is_ascii_alphabetic() || b"([<".contains(byte);
        let (token, length) = match &bytes[start..] {
            [b'(', ..] => (Token::Open(')'), 1),
            [b')', ..] => (Token::Close(')'), 1),
            [b'-', b'>', ..] => (Token::Binary(Connective::Implies), 2),
            [b'|', b' ', ..] => (Token::Binary(Connective::Or), 1),
            [b'&', b' ', next, ..] if starts_operand(next) => (Token::Binary(Connective::And), 1),
            [b'~', next, ..] if starts_operand(next) => (Token::Not, 1),
            [b'[', b']', next, ..] if starts_operand(next) => (tokens::BOX, 2),
            [b'<', b'>', next, ..] if starts_operand(next) => (tokens::DIAMOND, 2),
            [b'a'..=b'z', rest @ ..] => {
                let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
                matches!(rest.get(digits), None | Some(b' ' | b')')).then_some(())?;
                (Token::Name(Name::new(&text[start..=start + digits]).ok()?), digits + 1)
            }
            _ => return None,
        };
        (self.cursor.at, self.style, self.expects_tie) = (start + length, Style::Bare, false);
        Some((token, start..start + length))
    }

    fn any_token(&mut self) -> Result<(Token, Range<usize>), ParseError> {
        let after_tie = self.skip_space()?;
        let start = self.cursor;
        self.style = Style::Bare;
        match self.token() {
            Ok(token) => {
                let token =
                    if self.sequent_arrow == Some(start.at) { Token::Turnstile } else { token };
                self.has_variables |= matches!(token, Token::Binder(..));
                self.expects_tie = matches!(token, Token::Quantifier(_))
                    || after_tie && matches!(token, Token::Binary(_) | Token::Turnstile);
                Ok((token, start.at..self.cursor.at))
            }
            Err(message) => {
                let end = self.cursor.at.max(start.at + start.first().map_or(0, char::len_utf8));
                Err(ParseError::new(self.text(), start.at..end, message))
            }
        }
    }

    pub fn peek(&self) -> Option<Token> {
        self.clone().next().ok().map(|(token, _)| token)
    }

    /// Whether the token just read is the punctuation of a sentence that ends with the formula. A
    /// bare comma may as well be a line's break in a list, so that needs LaTeX around it.
    pub fn is_closing_mark(&self) -> bool {
        let mark = self.text()[..self.cursor.at].chars().next_back();
        let is_set_off = || self.markup.is_latex || !self.cursor.rest().trim().is_empty();
        self.dialect == Dialect::Plain
            && (mark == Some('.') || matches!(mark, Some(',' | ';')) && is_set_off())
            && latex::is_at_end(self.cursor)
    }

    /// Skips white space and layout, and tells whether LaTeX's space `~` was among it.
    fn skip_space(&mut self) -> Result<bool, ParseError> {
        match self.dialect {
            Dialect::Plain => {}
            Dialect::Tptp => return tptp::skip_space(&mut self.cursor).map(|()| false),
            Dialect::InToHyLo => {
                intohylo::skip_space(&mut self.cursor);
                return Ok(false);
            }
        }
        let mut tied = false;
        loop {
            latex::skip_layout(&mut self.cursor, &mut self.markup);
            let mark = self.cursor.rest().bytes().next();
            if !matches!(mark, Some(b'~' | b'&')) || !self.skip_filler() {
                return Ok(tied);
            }
            tied |= mark == Some(b'~');
        }
    }

    /// Skips LaTeX's space `~` or its alignment `&`, where that cannot be a connective.
    fn skip_filler(&mut self) -> bool {
        let mut ahead = self.cursor;
        if ahead.at < self.negations_end {
            return false;
        }
        let is_tie = !ahead.eat("&");
        if is_tie && self.markup.is_latex && std::mem::take(&mut self.expects_tie) {
            return self.cursor.eat("~");
        }
        ahead.take_while(|c| is_tie && c == '~' || c.is_whitespace());
        let before_command = latex::command(&mut ahead.clone()).is_some_and(|c| !c.is_empty());
        let is_latex = before_command || is_tie && self.markup.is_latex || self.markup.has_rows;
        let is_filler = is_latex && scripts::ends_operand(ahead);
        if is_filler {
            self.cursor = ahead;
        } else {
            self.negations_end = ahead.at;
        }
        is_filler
    }

    fn token(&mut self) -> Result<Token, String> {
        let start = self.cursor.rest();
        match self.bare_token()? {
            Token::Modal(modality, agent, 1) if self.dialect == Dialect::Plain => {
                let takes_lowered = !start.starts_with(['[', '<']);
                scripts::modal(&mut self.cursor, modality, agent, takes_lowered)
            }
            token => Ok(token),
        }
    }

    fn bare_token(&mut self) -> Result<Token, String> {
        let rest = self.cursor.rest();
        let Some(first) = rest.chars().next() else { return Ok(Token::End) };
        let own = match self.dialect {
            Dialect::Plain => None,
            Dialect::Tptp => tptp::token(&mut self.cursor, first, self.has_variables)?,
            Dialect::InToHyLo => intohylo::token(&mut self.cursor, first)?,
        };
        if let Some(token) = own {
            // The format's grammar leaves no doubt that it is a name, except where a `$` is missing.
            let is_constant =
                matches!(&token, Token::Name(name) if matches!(name.as_str(), "true" | "false"));
            self.style = if is_constant && first != '\'' { Style::Bare } else { Style::Quoted };
            return Ok(token);
        }
        if first.is_alphabetic() {
            return word_token(&latex::word(&mut self.cursor)?);
        }
        let enclosed = match first {
            '{' => self.attempt(Self::braced_operator),
            '[' | '<' | '⟨' | '〈' | '\\' => self.attempt(Self::bracketed_modality),
            _ => None,
        };
        if let Some(token) = enclosed {
            return Ok(token);
        }
        if let Some((token, length)) = tokens::symbol(rest) {
            self.cursor.at += length;
            return Ok(token);
        }
        if self.cursor.eat("$true") || self.cursor.eat("$false") {
            return Ok(Token::Constant(rest.starts_with("$true")));
        }
        if self.cursor.eat("$") || self.cursor.eat(r"\$") {
            let label = self.cursor.take_while(|c| c.is_ascii_digit()).parse();
            return label.map(Token::Label).map_err(|_| "expected a label such as $1".into());
        }
        match latex::command(&mut self.cursor) {
            Some(command) => self.command(command),
            None if first == '"' => self.cursor.quoted().and_then(|text| self.quoted(&text)),
            None => Err(unexpected(first)),
        }
    }

    /// Runs `read`, and leaves the lexer where it was unless that finds a token.
    fn attempt(&mut self, read: fn(&mut Self) -> Option<Token>) -> Option<Token> {
        let mut ahead = self.clone();
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    /// Skips layout, then reads `symbol` if it is there.
    fn accept(&mut self, symbol: &str) -> bool {
        latex::skip_layout(&mut self.cursor, &mut self.markup);
        self.cursor.eat(symbol)
    }

    /// An operator alone in braces, as in `{\sim}p`.
    fn braced_operator(&mut self) -> Option<Token> {
        self.cursor.eat("{");
        // Looking at the first character keeps `{{{…` from recursing.
        let token = if self.accept("{") { None } else { self.token().ok() };
        token.filter(|token| token.is_operator() && self.accept("}"))
    }

    /// `[]`, `<>`, `[a]` or `<a>`, in any notation.
    fn bracketed_modality(&mut self) -> Option<Token> {
        const BRACKETS: [(&str, &str, Modality); 5] = [
            ("[", "]", Modality::Box),
            ("<", ">", Modality::Diamond),
            ("⟨", "⟩", Modality::Diamond),
            ("〈", "〉", Modality::Diamond),
            (r"\langle", r"\rangle", Modality::Diamond),
        ];
        let &(_, close, modality) = BRACKETS.iter().find(|bracket| self.cursor.eat(bracket.0))?;
        if self.accept(close) {
            return Some(Token::Modal(modality, None, 1));
        }
        let agent = match self.cursor.first()? {
            '0'..='9' => Name::verbatim(self.cursor.take_while(|c| c.is_ascii_digit())).ok()?,
            // Likewise, this keeps `[[[…` from recursing.
            c if c.is_alphabetic() || "\"\\".contains(c) && !self.cursor.eat(r"\langle") => {
                let Ok(Token::Name(name)) = self.bare_token() else { return None };
                name
            }
            _ => return None,
        };
        self.accept(close).then_some(Token::Modal(modality, Some(agent), 1))
    }

    fn quoted(&mut self, text: &str) -> Result<Token, String> {
        self.style = Style::Quoted;
        quoted_name(text).map(Token::Name)
    }

    fn command(&mut self, command: &str) -> Result<Token, String> {
        self.markup.is_latex = true;
        if let Some(letter) = greek::letter(command) {
            return name_token(&format!("{letter}{}", latex::suffix(&mut self.cursor)?));
        }
        if let Some(font) = latex::font(command) {
            self.style = font.map_or(Style::Bare, Style::Font);
            return match latex::in_font(&mut self.cursor, command)? {
                InFont::Quoted(text) => self.quoted(&text),
                InFont::Word(word) => word_token(&word),
            };
        }
        tokens::latex_command(command).ok_or_else(|| format!(r"unknown LaTeX command \{command}"))
    }
}

fn name_token(text: &str) -> Result<Token, String> {
    Name::new(text).map(Token::Name).map_err(|error| error.to_string())
}

fn word_token(word: &str) -> Result<Token, String> {
    tokens::word(word).map_or_else(|| name_token(word), Ok)
}

fn unexpected(c: char) -> String {
    let hint = match c {
        '-' | '−' | '–' | '—' => "; write -> for implication and ~ for negation",
        '<' | '>' | '←' => "; the arrows are -> and <->, and a diamond is <>",
        '^' | '*' | '·' => "; write & for conjunction",
        '_' => "; only a variable, a box or a diamond takes a subscript, and -l names the logic",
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
            (r"! not \neg ¬ {\sim}", Token::Not),
            (r"∧ && /\ \land", Token::Binary(And)),
            (r"| \/ ∨ \vee", Token::Binary(Or)),
            (r"-> --> => \to", Token::Binary(Implies)),
            (r"<-> <=> ↔ \iff", Token::Binary(Iff)),
            (r"[] box □ \Box", Token::Modal(Modality::Box, None, 1)),
            (r"<a> ⟨a⟩ \langle\,a\rangle", Token::Modal(Modality::Diamond, Some(name("a")), 1)),
            (r"( \left(", Token::Open(')')),
            (r"|- ⊢ \vdash", Token::Turnstile),
            (r"$12 \$12", Token::Label(12)),
        ];
        let each = |(texts, token): (&'static str, Token)| {
            texts.split(' ').map(move |text| (text, token.clone()))
        };
        table.into_iter().flat_map(each).collect()
    }

    fn is_read_back(choices: &[(u8, u8)], spellings: &[(&str, Token)], spaces: &[&str]) -> bool {
        let words = choices.iter().map(|&(word, _)| pick(spellings, word));
        let spaces = choices.iter().map(|&(_, space)| pick(spaces, space));
        let text: String = words.clone().zip(spaces).flat_map(|(w, s)| [w.0, s]).collect();
        let mut lexer = Lexer::new(&text, Dialect::Plain, 0);
        words.map(|word| word.1).chain([Token::End]).all(|token| lexer.next().unwrap().0 == token)
    }

    #[test]
    fn tokens_are_read_back_whatever_their_spelling_and_spacing() {
        fn property(choices: Vec<(u8, u8)>) -> bool {
            const SPACES: [&str; 6] = [" ", "\n", "\u{a0}", " \u{200b}", r" \, ", r" \quad $ "];
            is_read_back(&choices, &spellings(), &SPACES)
        }
        holds(property as fn(_) -> _);
    }

    /// The property test of the shortcut leaves out `~` and `&`, as in LaTeX they may be a space
    /// and an alignment.
    #[test]
    fn outside_latex_a_tilde_and_an_ampersand_are_always_connectives() {
        fn property(choices: Vec<(u8, u8)>) -> bool {
            const SPACES: [&str; 4] = [" ", "\n", "\u{a0}", " \u{200b}"];
            let mut spellings = spellings();
            spellings.retain(|(text, _)| !text.contains('\\'));
            spellings.extend([("~", Token::Not), ("&", Token::Binary(And))]);
            is_read_back(&choices, &spellings, &SPACES)
        }
        holds(property as fn(_) -> _);
    }

    #[test]
    fn the_shortcut_reads_what_the_general_rules_read() {
        fn property(pieces: Vec<u8>) -> bool {
            let fragments = r"( ) -> | & ~ [] <> [ < p q1 v or _ ^2 ' 	o \ - = { exists $ ₁";
            let fragments = Vec::from_iter(fragments.split(' ').chain([" "; 12]));
            let text: String = pieces.into_iter().map(|number| pick(&fragments, number)).collect();
            let [mut quick, mut general] = [(); 2].map(|()| Lexer::new(&text, Dialect::Plain, 0));
            loop {
                match (quick.next(), general.any_token()) {
                    (one, other) if one != other => return false,
                    (Ok((Token::End, _)) | Err(_), _) => return true,
                    _ => {}
                }
            }
        }
        holds(property as fn(_) -> _);
    }

    #[test]
    fn any_text_is_cut_into_spans_that_move_on_and_lie_within_it() {
        fn property(pieces: Vec<Result<u8, char>>, dialect: u8) -> bool {
            let mut fragments: Vec<&str> = spellings().iter().map(|word| word.0).collect();
            fragments.extend(
                r#"\ [ < ⟨ " ' $ _{ } \mathit{ \langle % /* */ é { ^ ᵢ #box {$dia ![P:$o]: n1"#
                    .split(' '),
            );
            let piece = |piece: Result<u8, char>| {
                piece.map_or_else(String::from, |number| pick(&fragments, number).into())
            };
            let text: String = pieces.into_iter().map(piece).collect();
            let dialect = pick(&[Dialect::Plain, Dialect::Tptp, Dialect::InToHyLo], dialect);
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
                (lexer.cursor.at, end) = (span.end, span.end);
            }
        }
        holds(property as fn(_, _) -> _);
    }
}
