//! The text of IRIs: making it well formed, and finding its last part.

use std::fmt::Write;

use crate::model::BASE;

/// How the IRI of every helper class starts.
pub const HELPERS: &str = "urn:uniterp:helper#";

/// `text` with each character that no IRI may have written as its bytes.
pub fn escaped(text: &str) -> String {
    let (mut iri, fragment) = (String::with_capacity(text.len()), text.find('#'));
    for (at, c) in text.char_indices() {
        let is_escape = || {
            text.get(at + 1..at + 3)
                .is_some_and(|hex| hex.bytes().all(|byte| byte.is_ascii_hexdigit()))
        };
        let is_stray = c == '%' && !is_escape() || c == '#' && fragment != Some(at);
        let is_no_character = matches!(c, '\u{fdd0}'..='\u{fdef}' | '\u{fff0}'..='\u{ffff}');
        if is_stray
            || is_no_character
            || "<>\"{}|\\^`[]".contains(c)
            || c.is_control()
            || c.is_whitespace()
        {
            push_as_bytes(&mut iri, c);
        } else {
            iri.push(c);
        }
    }
    iri
}

pub fn push_as_bytes(iri: &mut String, c: char) {
    c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| _ = write!(iri, "%{byte:02X}"));
}

pub fn has_scheme(iri: &str) -> bool {
    iri.split_once(':').is_some_and(|(scheme, _)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

/// `text` as an absolute IRI that every syntax can hold, unless it is one already.
pub fn mended(text: &str) -> Option<String> {
    if oxiri::Iri::parse(text).is_ok() {
        return None;
    }
    // Brackets may stand around the address of a host.
    let host_end =
        text.find(']').map(|at| at + 1).filter(|&end| oxiri::Iri::parse(&text[..end]).is_ok());
    let (start, rest) = text.split_at(host_end.unwrap_or(0));
    let base = if has_scheme(text) { "" } else { BASE };
    Some([base, start, &escaped(rest)].concat()).filter(|iri| iri != text)
}

/// What follows the `#` of `iri`, or else its last `/` or `:`.
pub fn last_part(iri: &str) -> &str {
    let iri = iri.strip_prefix(HELPERS).unwrap_or(iri).trim_end_matches(['/', '#']);
    let start = iri.rfind('#').or_else(|| iri.rfind('/')).or_else(|| iri.rfind(':'));
    &iri[start.map_or(0, |at| at + 1)..]
}
