//! One spelling for all the names that look alike.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::Name;
use crate::name::{is_subscript, is_superscript};

/// Cyrillic and Greek letters with the very glyph of a Latin one, and two primes that count as
/// letters. Unicode's own list of confusables would also join α with a, which logicians keep apart.
const TWINS: [(&str, &str); 3] = [
    ("аеорсухіјѕАВЕКМНОРСТХІЈЅ", "aeopcyxijsABEKMHOPCTXIJS"),
    ("οΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "oABEZHIKMNOPTYX"),
    ("ʹʼ", "''"),
];

fn twin(c: char) -> char {
    let mut pairs = TWINS.iter().flat_map(|(others, latin)| others.chars().zip(latin.chars()));
    if c.is_ascii() { c } else { pairs.find(|pair| pair.0 == c).map_or(c, |pair| pair.1) }
}

/// The one spelling of all names that look like `name`: `p₁`, `p_1`, `𝑝1` and `p1` all give `p1`,
/// and `pᵢ` gives `p_i`.
pub(super) fn skeleton(name: &str) -> Cow<'_, str> {
    if !name.is_ascii() {
        return without_index_marks(&in_latin(name)).into_owned().into();
    }
    without_index_marks(name)
}

/// `name` in plain Latin letters, with `_` and `^` before lowered and raised characters.
fn in_latin(name: &str) -> String {
    let (mut marked, mut level) = (String::new(), None);
    for c in name.chars() {
        let mark = is_subscript(c).then_some('_').or(is_superscript(c).then_some('^'));
        marked.extend(mark.filter(|_| mark != level));
        marked.push(c);
        level = mark;
    }
    marked.nfkd().map(twin).collect()
}

/// `name` without each `_` between a letter and a digit.
fn without_index_marks(name: &str) -> Cow<'_, str> {
    let (mut plain, mut copied) = (String::new(), 0);
    for (at, _) in name.bytes().enumerate().filter(|(_, byte)| *byte == b'_') {
        let (stem, index) = (&name[..at], &name[at + 1..]);
        if stem.ends_with(char::is_alphabetic) && index.starts_with(|c: char| c.is_ascii_digit()) {
            plain.reserve(name.len() - copied);
            plain += &stem[std::mem::replace(&mut copied, at + 1)..];
        }
    }
    if copied == 0 { name.into() } else { (plain + &name[copied..]).into() }
}

impl Name {
    /// Whether somebody who writes `other` may mean this name: they look alike, or differ in case,
    /// or `other` is one of its words.
    ///
    /// ```
    /// let name = |text: &str| uniterp_syntax::Name::verbatim(text).unwrap();
    /// assert!(name("p₁").resembles(&name("P_1")) && name("it rains").resembles(&name("rains")));
    /// assert!(!name("p").resembles(&name("q")));
    /// ```
    pub fn resembles(&self, other: &Name) -> bool {
        let other = skeleton(other.as_str());
        let mut words = self.as_str().split(' ').chain([self.as_str()]);
        words.any(|word| skeleton(word).eq_ignore_ascii_case(&other))
    }
}
