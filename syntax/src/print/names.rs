//! Writing a name so that it reads back as itself.

use std::fmt::{self, Write};

use crate::parse::is_reserved;
use crate::{Name, Notation, greek};

pub(super) fn write_name(out: &mut impl Write, name: &Name, notation: Notation) -> fmt::Result {
    let name = name.as_str();
    match (notation, is_reserved(name)) {
        (Notation::Latex, true) => write!(out, r#"\texttt{{"{name}"}}"#),
        (Notation::Latex, false) => write_latex(out, name),
        (_, true) => write!(out, "\"{name}\""),
        (_, false) => out.write_str(name),
    }
}

fn write_latex(out: &mut impl Write, name: &str) -> fmt::Result {
    let stem = name.trim_end_matches('\'');
    let primes = &name[stem.len()..];
    let (head, index) = stem.split_once('_').map_or((stem, None), |(h, i)| (h, Some(i)));
    let plain_index =
        index.is_none_or(|i| !i.is_empty() && i.chars().all(|c| c.is_ascii_alphanumeric()));
    let mut letters = head.chars();
    let letter = letters.next().filter(|_| plain_index && letters.next().is_none());
    match (letter, letter.and_then(greek::command)) {
        (_, Some(command)) => write!(out, r"\{command}")?,
        (Some(letter), _) if letter.is_ascii() => out.write_char(letter)?,
        _ => {
            let font = if name.is_ascii() { "mathit" } else { "textit" };
            return write!(out, r"\{font}{{{}}}", name.replace('_', r"\_"));
        }
    }
    if let Some(index) = index {
        write!(out, "_{{{index}}}")?;
    }
    out.write_str(primes)
}
