//! The tokens of the formula language, and all their spellings.

use crate::Connective::{And, Iff, Implies, Or};
use crate::{Agent, Connective, Modality, Name, Quantifier};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    Name(Name),
    /// `$3`, the label of a shared part.
    Label(u64),
    Constant(bool),
    Not,
    /// A box or diamond, and how often it is repeated.
    Modal(Modality, Agent, usize),
    /// `⊡a`, short for `a ∧ □a`.
    DotBox,
    Binary(Connective),
    /// TPTP's `<~>`, `~|` and `~&`.
    Negated(Connective),
    /// TPTP's `<=`.
    ImpliedBy,
    Quantifier(Quantifier),
    /// TPTP's `! [P: $o] :`, which reaches no further than `~` does.
    Binder(Quantifier, Vec<Name>),
    /// An opening bracket, with the bracket that must close it.
    Open(char),
    Close(char),
    Comma,
    Dot,
    Semicolon,
    Equals,
    Turnstile,
    End,
}

impl Token {
    /// Whether it stands before its one operand.
    pub fn is_prefix(&self) -> bool {
        matches!(self, Token::Not | Token::Modal(..) | Token::DotBox | Token::Quantifier(_))
    }

    pub fn is_operator(&self) -> bool {
        self.is_prefix() || matches!(self, Token::Binary(_) | Token::Turnstile)
    }

    /// Whether a formula must end before it.
    pub fn follows_operand(&self) -> bool {
        use Token::{Binary, Close, Comma, Dot, End, Semicolon, Turnstile};
        matches!(self, Binary(_) | Close(_) | Comma | Dot | Semicolon | Turnstile | End)
    }
}

pub(super) const BOX: Token = Token::Modal(Modality::Box, None, 1);
pub(super) const DIAMOND: Token = Token::Modal(Modality::Diamond, None, 1);

/// Whether a variable of this name must be written in quotes.
pub(crate) fn is_reserved(name: &str) -> bool {
    word(name).is_some()
}

pub(super) fn word(word: &str) -> Option<Token> {
    Some(match word {
        "T" | "true" | "True" => Token::Constant(true),
        "F" | "false" | "False" => Token::Constant(false),
        "not" | "Not" => Token::Not,
        "and" => Token::Binary(And),
        "or" => Token::Binary(Or),
        "box" | "Box" => BOX,
        "dia" | "Diam" => DIAMOND,
        "Dotbox" => Token::DotBox,
        "forall" => Token::Quantifier(Quantifier::Forall),
        "exists" => Token::Quantifier(Quantifier::Exists),
        _ => return None,
    })
}

pub(super) fn latex_command(command: &str) -> Option<Token> {
    Some(match command {
        "top" => Token::Constant(true),
        "bot" | "perp" => Token::Constant(false),
        "neg" | "lnot" | "sim" => Token::Not,
        "land" | "wedge" | "And" => Token::Binary(And),
        "lor" | "vee" => Token::Binary(Or),
        "to" | "rightarrow" | "longrightarrow" | "supset" => Token::Binary(Implies),
        // The last two are the paper's own macros.
        "Rightarrow" | "Longrightarrow" | "implies" | "Ra" | "To" => Token::Binary(Implies),
        "leftrightarrow" | "longleftrightarrow" => Token::Binary(Iff),
        "Leftrightarrow" | "Longleftrightarrow" | "iff" | "equiv" => Token::Binary(Iff),
        "Box" | "square" | "Square" | "medsquare" | "boxempty" => BOX,
        "Diamond" | "diamond" | "lozenge" | "medlozenge" | "meddiamond" => DIAMOND,
        "lparen" => Token::Open(')'),
        "rparen" => Token::Close(')'),
        "lbrack" => Token::Open(']'),
        "rbrack" => Token::Close(']'),
        "lbrace" => Token::Open('}'),
        "rbrace" => Token::Close('}'),
        "colon" => Token::Dot,
        "boxdot" => Token::DotBox,
        "forall" => Token::Quantifier(Quantifier::Forall),
        "exists" => Token::Quantifier(Quantifier::Exists),
        "vdash" | "models" | "vDash" => Token::Turnstile,
        _ => return None,
    })
}

/// The symbol that `text` starts with, and its length in bytes. The longest spelling wins.
pub(super) fn symbol(text: &str) -> Option<(Token, usize)> {
    Some(match text.as_bytes() {
        [b'<', b'-', b'-', b'>', ..] | [b'<', b'=', b'=', b'>', ..] => (Token::Binary(Iff), 4),
        [b'<', b'-' | b'=', b'>', ..] => (Token::Binary(Iff), 3),
        [b'-', b'-', b'>', ..] | [b'=', b'=', b'>', ..] => (Token::Binary(Implies), 3),
        [b'-' | b'=', b'>', ..] => (Token::Binary(Implies), 2),
        [b'&', b'&', ..] | [b'/', b'\\', ..] | [b'\\', b'&', ..] => (Token::Binary(And), 2),
        [b'|', b'|', ..] | [b'\\', b'/', ..] => (Token::Binary(Or), 2),
        [b'|', b'-' | b'=', ..] => (Token::Turnstile, 2),
        [b'\\', b'{', ..] => (Token::Open('}'), 2),
        [b'\\', b'}', ..] => (Token::Close('}'), 2),
        _ => {
            let first = text.chars().next()?;
            (single_character(first)?, first.len_utf8())
        }
    })
}

fn single_character(c: char) -> Option<Token> {
    Some(match c {
        '(' => Token::Open(')'),
        '[' => Token::Open(']'),
        '{' => Token::Open('}'),
        ')' | ']' | '}' => Token::Close(c),
        '⊤' => Token::Constant(true),
        '⊥' | '⟂' | '#' => Token::Constant(false),
        '~' | '¬' | '∼' | '!' => Token::Not,
        '&' | '∧' => Token::Binary(And),
        '|' | '∨' => Token::Binary(Or),
        '→' | '⇒' | '⊃' | '⟶' | '⟹' => Token::Binary(Implies),
        '↔' | '⇔' | '≡' | '⟷' | '⟺' => Token::Binary(Iff),
        '□' | '◻' | '☐' | '⬜' | '▢' => BOX,
        '◇' | '◊' | '⋄' | '♢' | '⬦' => DIAMOND,
        '⊡' => Token::DotBox,
        '∀' => Token::Quantifier(Quantifier::Forall),
        '∃' => Token::Quantifier(Quantifier::Exists),
        '⊢' | '⊨' | '⊧' | '⊦' => Token::Turnstile,
        ',' => Token::Comma,
        '.' | ':' => Token::Dot,
        ';' => Token::Semicolon,
        '=' => Token::Equals,
        _ => return None,
    })
}

/// The symbols that only TPTP has.
pub(super) fn tptp_symbol(text: &str) -> Option<(Token, usize)> {
    Some(match text.as_bytes() {
        [b'<', b'~', b'>', ..] => (Token::Negated(Iff), 3),
        [b'<', b'=', b'>', ..] => return None,
        [b'<', b'=', ..] => (Token::ImpliedBy, 2),
        [b'~', b'|', ..] => (Token::Negated(Or), 2),
        [b'~', b'&', ..] => (Token::Negated(And), 2),
        _ => return None,
    })
}
