//! The text of IRIs: making it well formed, and finding its last part.

use std::fmt::Write;

use crate::model::BASE;

/// The start of every helper class's IRI.
pub const HELPERS: &str = "urn:uniterp:helper#";
/// The start of the IRI of a class that stands for an individual, until it is forgotten.
pub const FORMER_INDIVIDUALS: &str = "urn:uniterp:individual#";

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
    let iri = [base, start, &escaped(rest)].concat();
    Some(if oxiri::Iri::parse(&*iri).is_ok() { iri } else { escaped_in_place(&iri) })
}

/// `iri` with the characters escaped that only some parts of an IRI may have: those for private use, and
/// the `:` and `@` of an authority that is not a host with a port.
fn escaped_in_place(iri: &str) -> String {
    let (scheme, rest) = iri.split_at(iri.find(':').map_or(0, |colon| colon + 1));
    let authority_end = rest
        .strip_prefix("//")
        .map_or(0, |after| 2 + after.find(['/', '?', '#']).unwrap_or(after.len()));
    let is_authority_sound = oxiri::Iri::parse(&iri[..scheme.len() + authority_end]).is_ok();
    let mut mended = String::from(scheme);
    for (at, c) in rest.char_indices() {
        let is_astray = at < authority_end && !is_authority_sound && ":@[]".contains(c);
        if is_astray || !c.is_ascii() && oxiri::IriRef::parse(&*c.encode_utf8(&mut [0; 4])).is_err()
        {
            push_as_bytes(&mut mended, c);
        } else {
            mended.push(c);
        }
    }
    mended
}

/// What follows the `#` of `iri`, or else its last `/` or `:`.
pub fn last_part(iri: &str) -> &str {
    let iri = iri.strip_prefix(HELPERS).unwrap_or(iri).trim_end_matches(['/', '#']);
    let start = iri.rfind('#').or_else(|| iri.rfind('/')).or_else(|| iri.rfind(':'));
    &iri[start.map_or(0, |at| at + 1)..]
}

#[cfg(test)]
mod tests {
    use super::mended;

    #[test]
    fn any_short_text_is_mended_into_an_iri() {
        let pieces =
            ["a", "1", ":", "//", "@", "[::1]", "]", "?", "#", "%", "é", "\u{e000}", "\u{1fffe}"];
        let mut texts = vec![String::new(), "x:".into(), "x://".into()];
        for _ in 0..4 {
            texts = texts.iter().flat_map(|text| pieces.map(|it| text.clone() + it)).collect();
            for text in &texts {
                let iri = mended(text).unwrap_or_else(|| text.clone());
                assert!(oxiri::Iri::parse(&*iri).is_ok(), "{text} becomes {iri}");
            }
        }
        assert_eq!(mended("http://h:port/a:b").unwrap(), "http://h%3Aport/a:b");
    }
}
