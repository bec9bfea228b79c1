//! The escapes, quotes and comments of OBO's lines.

use std::borrow::Cow;

/// The characters that are neither escaped nor within quotes, with their positions. A closing quote is one.
pub fn bare(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (bytes, mut next) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        loop {
            let (at, c) = (next, text[next..].chars().next()?);
            next += c.len_utf8();
            match c {
                '\\' => next += text[next..].chars().next().map_or(0, char::len_utf8),
                // A lone quote, as in 5", opens nothing.
                '"' if memchr::memchr(b'"', &bytes[next..]).is_some() => loop {
                    next += memchr::memchr2(b'"', b'\\', bytes.get(next..)?)? + 1;
                    if bytes[next - 1] == b'"' {
                        return Some((next - 1, '"'));
                    }
                    next += 1;
                },
                _ => return Some((at, c)),
            }
        }
    })
    .fuse()
}

/// Where the comment of a clause starts, with its `!`.
pub fn comment_start(clause: &str) -> Option<usize> {
    let first = memchr::memchr(b'!', clause.as_bytes())?;
    match memchr::memchr2(b'"', b'\\', &clause.as_bytes()[..first]) {
        None => Some(first),
        Some(_) => bare(clause).find(|&(_, c)| c == '!').map(|(at, _)| at),
    }
}

pub fn unescaped(text: &str) -> Cow<'_, str> {
    if memchr::memchr(b'\\', text.as_bytes()).is_none() {
        return text.into();
    }
    let mut chars = text.chars();
    let next = || match chars.next()? {
        '\\' => Some(match chars.next().unwrap_or('\\') {
            'n' => '\n',
            't' => '\t',
            'W' => ' ',
            other => other,
        }),
        other => Some(other),
    };
    std::iter::from_fn(next).collect()
}

/// `text` with a backslash before each of the `special` characters, and on one line.
fn escaped<'a>(text: &'a str, special: &[u8]) -> Cow<'a, str> {
    let needs_escape = |byte: u8| matches!(byte, b'\n' | b'\\' | b'"') || special.contains(&byte);
    if !text.bytes().any(needs_escape) {
        return text.into();
    }
    let mut result = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        result.extend((c.is_ascii() && needs_escape(c as u8)).then_some('\\'));
        result.push(if c == '\n' { 'n' } else { c });
    }
    result.into()
}

/// `text` as a string in quotes.
pub fn quoted(text: &str) -> String {
    ["\"", &escaped(text, b""), "\""].concat()
}

/// `text` as the value of a clause, without quotes. Readers trim such a value, so not every text can be one.
pub fn unquoted(text: &str) -> Option<Cow<'_, str>> {
    is_trimmed(text).then(|| escaped(text, b"!{}"))
}

/// `text` as an id or a reference, which may stand in a list.
pub fn as_reference(text: &str) -> Option<Cow<'_, str>> {
    is_trimmed(text).then(|| escaped(text, b"!{}[],"))
}

fn is_trimmed(text: &str) -> bool {
    let is_blank = |c: char| c.is_whitespace() || c.is_control();
    !text.is_empty() && !text.starts_with(is_blank) && !text.ends_with(is_blank)
}
