//! Operators that are letters, and so become part of a name where no space parts them.

use crate::name::is_subscript;

/// Infix operators of one letter, and of several, with our spelling.
const LETTERS: [(&str, &str); 5] = [("v", "|"), ("V", "|"), ("Λ", "&"), ("ʌ", "&"), ("ᴧ", "&")];
#[rustfmt::skip]
const WORDS: [(&str, &str); 7] = [
    ("or", "|"), ("OR", "|"), ("and", "&"), ("AND", "&"), ("implies", "->"), ("imp", "->"), ("iff", "<->"),
];
#[rustfmt::skip]
const PREFIXES: [(&str, &str); 9] = [
    ("not", "~"), ("Not", "~"), ("neg", "~"), ("box", "[]"), ("Box", "[]"), ("diamond", "<>"),
    ("Diamond", "<>"), ("dia", "<>"), ("Diam", "<>"),
];
/// The letters of alethic, epistemic, deontic and temporal logic, and Polish negation.
#[rustfmt::skip]
const PREFIX_LETTERS: [(&str, &str); 9] = [
    ("L", "[]"), ("K", "[]"), ("B", "[]"), ("O", "[]"), ("G", "[]"), ("M", "<>"), ("P", "<>"),
    ("F", "<>"), ("N", "~"),
];
/// Words that only happen to look like an operator and a variable.
#[rustfmt::skip]
const ORDINARY: &[&str] = &[
    "ava", "ave", "avg", "cord", "dial", "diag", "dvd", "eva", "eve", "ivy", "lvl", "note", "ova",
    "sort", "svg", "uvw",
];

/// The formula that `name` may stand for. `occurs` tells whether a text is another variable.
pub(super) fn as_formula(name: &str, occurs: &dyn Fn(&str) -> bool) -> Option<String> {
    if ORDINARY.iter().any(|word| word.eq_ignore_ascii_case(name)) {
        return None;
    }
    [infix, prefix, indexed, juxtaposed].iter().find_map(|reading| reading(name, occurs))
}

/// The letter of a name such as `p`, `q_1` or `A'`.
fn letter(name: &str) -> Option<char> {
    let mut chars = name.chars();
    let first = chars.next().filter(|c| c.is_alphabetic())?;
    chars.all(|c| c.is_numeric() || c == '_' || c == '\'').then_some(first)
}

fn is_schematic(name: &str) -> bool {
    letter(name).is_some_and(|letter| "pqφϕψ".contains(letter))
}

/// Whether `text` starts with `word`. For words this short, a loop is quicker than the library's
/// search.
fn starts_with(text: &[u8], word: &str) -> bool {
    text.len() >= word.len() && word.bytes().zip(text).all(|(wanted, found)| wanted == *found)
}

fn infix(name: &str, occurs: &dyn Fn(&str) -> bool) -> Option<String> {
    let is_inside = |word| (1..name.len()).any(|at| starts_with(&name.as_bytes()[at..], word));
    LETTERS.iter().chain(&WORDS).filter(|entry| is_inside(entry.0)).find_map(|(word, symbol)| {
        let pieces: Vec<&str> = name.split(word).collect();
        let letters: Option<Vec<char>> = pieces.iter().map(|piece| letter(piece)).collect();
        let is_usual = letters.is_some_and(|letters| match *word {
            "V" => letters.iter().all(|c| c.is_lowercase()),
            _ if word.chars().count() == 1 => true,
            // `pandq` and `AorC`, but not `panda` or `port`.
            _ => {
                letters.iter().all(|c| c.is_uppercase() && word.starts_with(char::is_lowercase))
                    || letters.windows(2).all(|two| matches!(two[1] as i32 - two[0] as i32, 0 | 1))
            }
        });
        (is_usual || pieces.iter().all(|piece| occurs(piece)))
            .then(|| pieces.join(&format!(" {symbol} ")))
    })
}

fn prefix(name: &str, occurs: &dyn Fn(&str) -> bool) -> Option<String> {
    let after = |table: &[(&str, &str)], is_operand: &dyn Fn(&str) -> bool| {
        let (mut rest, mut operators) = (name, String::new());
        loop {
            let (word, symbol) =
                table.iter().find(|entry| starts_with(rest.as_bytes(), entry.0))?;
            rest = &rest[word.len()..];
            operators += symbol;
            if is_schematic(rest) || is_operand(rest) {
                return Some(operators + rest);
            }
        }
    };
    let is_capital = |rest: &str| letter(rest).is_some_and(char::is_uppercase);
    let is_small = |rest: &str| letter(rest).is_some_and(char::is_lowercase);
    after(&PREFIXES, &|rest| is_capital(rest) || occurs(rest))
        .or_else(|| after(&PREFIX_LETTERS, &|rest| is_small(rest) && occurs(rest)))
}

/// The formula that `name` may stand for if it has an indexed operator, as `K_ap`, `K1p`, `Kip` and
/// `Kₐp` do. So does `iφ`, which is left of `□ᵢφ` when that is copied from a PDF.
fn indexed(name: &str, occurs: &dyn Fn(&str) -> bool) -> Option<String> {
    let occurs = |rest: &str| letter(rest).is_some() && occurs(rest);
    let rest = match name.strip_prefix(['K', 'B']) {
        None => name
            .strip_prefix(['i', 'j'])
            .filter(|rest| is_schematic(rest) && (occurs(rest) || !rest.is_ascii()))?,
        Some(tail) if tail.starts_with(is_subscript) => tail.trim_start_matches(is_subscript),
        Some(tail) if tail.starts_with('_') => tail[1..].strip_prefix(char::is_alphanumeric)?,
        Some(tail) => tail
            .strip_prefix(|c: char| c.is_ascii_digit() || "abij".contains(c))
            .filter(|rest| is_schematic(rest))?,
    };
    (is_schematic(rest) || occurs(rest)).then(|| format!("[a]{rest}, with its agent for a"))
}

/// The formula that a name such as `pq` may stand for beside `p` and `q`: a conjunction, or two
/// variables after a quantifier.
fn juxtaposed(name: &str, occurs: &dyn Fn(&str) -> bool) -> Option<String> {
    let letters: Vec<&str> = name.matches(['p', 'q', 'r']).collect();
    let is_run = letters.len() == name.len() && letters.len() > 1;
    (is_run && letters.iter().all(|letter| occurs(letter)))
        .then(|| format!("{}, after a quantifier {}", letters.join(" & "), letters.join(" ")))
}
