//! The lines of an OBO file, grouped into frames.

use crate::Error;

pub struct Frame {
    /// `Term`, `Typedef` or `Instance`; empty for the header.
    pub kind: String,
    pub line: usize,
    pub clauses: Vec<Clause>,
}

/// A line `tag: value {qualifiers} ! comment`.
pub struct Clause {
    pub tag: String,
    pub line: usize,
    /// The value as it is written, with its escapes.
    value: String,
    pub qualifiers: Vec<(String, String)>,
}

impl Frame {
    pub fn all<'a>(&'a self, tag: &'a str) -> impl Iterator<Item = &'a Clause> {
        self.clauses.iter().filter(move |clause| clause.tag == tag)
    }

    pub fn first(&self, tag: &str) -> Option<String> {
        self.all(tag).next().map(Clause::text)
    }

    pub fn has(&self, tag: &str) -> bool {
        self.first(tag).is_some_and(|value| value == "true")
    }
}

impl Clause {
    pub fn text(&self) -> String {
        unescaped(&self.value)
    }

    /// The words and quoted strings of the value, up to its list of references.
    pub fn words(&self) -> Vec<String> {
        let end = bare(&self.value).find(|&(_, c)| c == '[').map_or(self.value.len(), |(at, _)| at);
        split(&self.value[..end], char::is_whitespace).map(unquoted).collect()
    }

    /// The ids in its list of references.
    pub fn references(&self) -> Vec<String> {
        let list =
            bare(&self.value).find(|&(_, c)| c == '[').map_or("", |(at, _)| &self.value[at + 1..]);
        let id = |entry: &str| unescaped(entry.split(" \"").next().unwrap_or_default().trim());
        split(list.strip_suffix(']').unwrap_or(list), |c| c == ',').map(id).collect()
    }

    pub fn qualifier(&self, key: &str) -> Option<&str> {
        self.qualifiers.iter().find(|(other, _)| other == key).map(|(_, value)| value.as_str())
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> Error {
        Error::Unreadable {
            line: Some((self.line, 1)),
            cause: format!("in '{}:', {cause}", self.tag),
        }
    }
}

/// The characters that are neither escaped nor within quotes, with their positions.
fn bare(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut is_escaped, mut is_quoted) = (false, false);
    text.char_indices().filter(move |&(at, c)| {
        let is_plain = !std::mem::replace(&mut is_escaped, false);
        is_escaped = is_plain && c == '\\';
        // A lone quote, as in 5", opens nothing.
        is_quoted ^= is_plain && c == '"' && (is_quoted || text[at + 1..].contains('"'));
        is_plain && !is_quoted && !is_escaped
    })
}

fn split(text: &str, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let ends =
        bare(text).filter(move |&(_, c)| is_separator(c)).map(|(at, c)| (at, at + c.len_utf8()));
    let mut start = 0;
    let pieces = ends
        .chain([(text.len(), 0)])
        .map(move |(end, next)| text[std::mem::replace(&mut start, next)..end].trim());
    pieces.filter(|piece| !piece.is_empty())
}

fn unquoted(word: &str) -> String {
    unescaped(word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(word))
}

fn unescaped(text: &str) -> String {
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

fn clause(text: &str, line: usize) -> Result<Clause, Error> {
    let missing = || Error::Unreadable {
        line: Some((line, 1)),
        cause: "expected 'tag: value', or a frame such as [Term]".into(),
    };
    let (tag, rest) = text
        .split_once(':')
        .filter(|(tag, _)| tag.trim().chars().all(|c| c.is_alphanumeric() || "_-./".contains(c)))
        .ok_or_else(missing)?;
    let comment = bare(rest).find(|&(at, c)| c == '!' && rest[..at].ends_with(char::is_whitespace));
    let mut value = rest[..comment.map_or(rest.len(), |(at, _)| at)].trim();
    let mut qualifiers = Vec::new();
    if let Some((at, _)) =
        bare(value).filter(|&(_, c)| c == '{').last().filter(|_| value.ends_with('}'))
    {
        let pair = |entry: &str| {
            entry
                .split_once('=')
                .map(|(key, value)| (key.trim().to_owned(), unquoted(value.trim())))
        };
        if let Some(pairs) =
            split(&value[at + 1..value.len() - 1], |c| c == ',').map(pair).collect()
        {
            (qualifiers, value) = (pairs, value[..at].trim_end());
        }
    }
    Ok(Clause { tag: tag.trim().into(), line, value: value.into(), qualifiers })
}

/// The header, and then the other frames.
pub fn frames(text: &str) -> Result<Vec<Frame>, Error> {
    let mut frames = vec![Frame { kind: String::new(), line: 1, clauses: Vec::new() }];
    for (text, line) in text
        .lines()
        .map(str::trim)
        .zip(1..)
        .filter(|(text, _)| !text.is_empty() && !text.starts_with('!'))
    {
        match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            Some((kind, _)) => frames.push(Frame { kind: kind.into(), line, clauses: Vec::new() }),
            None => frames.last_mut().expect("there is a header").clauses.push(clause(text, line)?),
        }
    }
    Ok(frames)
}
