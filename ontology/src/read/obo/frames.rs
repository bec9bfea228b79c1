//! The lines of an OBO file, grouped into frames.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Error;
use crate::error::quoted;
use crate::obo::text::{bare, comment_start, unescaped};
use crate::read::intake::Intake;

/// The part of reading a file, in percent, that goes into finding its frames.
pub const SPLITTING: u8 = 20;

pub struct Frame<'a> {
    /// The kind of frame: `Term`, `Typedef` or `Instance`, or empty for the header.
    pub kind: &'a str,
    pub line: usize,
    pub clauses: Vec<Clause<'a>>,
}

/// A line `tag: value {qualifiers} ! comment`.
pub struct Clause<'a> {
    pub tag: &'a str,
    pub line: usize,
    /// Where the file has the clause, with any lines of comment just before it.
    pub bytes: Range<usize>,
    /// The value as it is written, with its escapes.
    value: &'a str,
    pub qualifiers: Qualifiers<'a>,
}

pub type Qualifiers<'a> = Box<[(&'a str, Cow<'a, str>)]>;

/// An entry `id "description" {qualifiers}` of a list of references, or the value of an `xref`.
pub struct Reference<'a> {
    pub id: Cow<'a, str>,
    pub description: Option<Cow<'a, str>>,
    pub qualifiers: Qualifiers<'a>,
}

impl<'a> Frame<'a> {
    pub fn all<'f>(&'f self, tag: &'f str) -> impl Iterator<Item = &'f Clause<'a>> {
        self.clauses.iter().filter(move |clause| clause.tag == tag)
    }

    pub fn first(&self, tag: &str) -> Option<Cow<'a, str>> {
        self.all(tag).next().map(Clause::text)
    }

    pub fn has(&self, tag: &str) -> bool {
        self.first(tag).is_some_and(|value| value == "true")
    }
}

impl<'a> Clause<'a> {
    pub fn text(&self) -> Cow<'a, str> {
        unescaped(self.value)
    }

    /// The value before its list of references, and what is in that list.
    fn halves(&self) -> (&'a str, &'a str) {
        let starts_list = |&(at, c): &(usize, char)| {
            c == '[' && self.value[..at].ends_with(|c: char| c == '"' || c.is_whitespace())
        };
        let start = memchr::memchr(b'[', self.value.as_bytes())
            .and_then(|_| bare(self.value).find(starts_list));
        let Some((at, _)) = start else { return (self.value, "") };
        let list = &self.value[at + 1..];
        (&self.value[..at], list.strip_suffix(']').unwrap_or(list))
    }

    /// The words and quoted strings of the value, up to its list of references.
    pub fn words(&self) -> SmallVec<[Cow<'a, str>; 3]> {
        split(self.halves().0, char::is_whitespace).map(unquoted).collect()
    }

    pub fn ends_in_quotes(&self) -> bool {
        self.value.ends_with('"')
    }

    pub fn references(&self) -> impl Iterator<Item = Reference<'a>> {
        let mut is_in_braces = false;
        let separates = move |c| {
            is_in_braces = c == '{' || is_in_braces && c != '}';
            c == ',' && !is_in_braces
        };
        split(self.halves().1, separates).map(Reference::new)
    }

    /// The value as one reference.
    pub fn reference(&self) -> Reference<'a> {
        Reference::new(self.value)
    }

    pub fn qualifier(&self, key: &str) -> Option<&str> {
        self.qualifiers.iter().find(|(other, _)| *other == key).map(|(_, value)| &**value)
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> Error {
        let cause = format!("in '{}:', {cause}", quoted(self.tag, 80));
        Error::Unreadable { line: Some((self.line, 1)), cause }
    }
}

impl<'a> Reference<'a> {
    fn new(written: &'a str) -> Self {
        let (rest, qualifiers) = qualified(written);
        let described =
            rest.split_once(" \"").and_then(|(id, rest)| Some((id, rest.strip_suffix('"')?)));
        let (id, description) =
            described.map_or((rest, None), |(id, text)| (id.trim(), Some(text)));
        Self { id: unescaped(id), description: description.map(unescaped), qualifiers }
    }
}

fn split(text: &str, mut separates: impl FnMut(char) -> bool) -> impl Iterator<Item = &str> {
    let ends =
        bare(text).filter(move |&(_, c)| separates(c)).map(|(at, c)| (at, at + c.len_utf8()));
    let mut start = 0;
    let pieces = ends
        .chain([(text.len(), 0)])
        .map(move |(end, next)| text[std::mem::replace(&mut start, next)..end].trim());
    pieces.filter(|piece| !piece.is_empty())
}

fn unquoted(word: &str) -> Cow<'_, str> {
    unescaped(word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(word))
}

/// `text` without the qualifiers in braces at its end, and those qualifiers.
fn qualified(text: &str) -> (&str, Qualifiers<'_>) {
    let opening =
        text.ends_with('}').then(|| bare(text).filter(|&(_, c)| c == '{').last()).flatten();
    let parted = opening.and_then(|(at, _)| {
        let pairs = split(&text[at + 1..text.len() - 1], |c| c == ',').map(|entry| {
            entry.split_once('=').map(|(key, value)| (key.trim(), unquoted(value.trim())))
        });
        Some((text[..at].trim_end(), pairs.collect::<Option<_>>()?))
    });
    parted.unwrap_or((text, Qualifiers::default()))
}

/// The clause on this `line`, and whether a comment starts in the middle of its free text.
fn clause(text: &str, line: usize, bytes: Range<usize>) -> Result<(Clause<'_>, bool), Error> {
    let missing = || Error::Unreadable {
        line: Some((line, 1)),
        cause: "expected 'tag: value', or a frame such as [Term]".into(),
    };
    let (tag, rest) = text
        .split_once(':')
        .filter(|(tag, _)| tag.trim().chars().all(|c| c.is_alphanumeric() || "_-./".contains(c)))
        .ok_or_else(missing)?;
    let comment = comment_start(rest);
    let written = &rest[..comment.unwrap_or(rest.len())];
    let is_cut = comment.is_some()
        && matches!(tag, "name" | "comment" | "remark" | "xref")
        && !written.ends_with(char::is_whitespace);
    let (value, qualifiers) = qualified(written.trim());
    Ok((Clause { tag: tag.trim(), line, bytes, value, qualifiers }, is_cut))
}

/// The header, and then the other frames. Frames with the same id are merged (OBO 1.4, section
/// 4.1.1).
pub fn frames<'a>(text: &'a str, intake: &Intake) -> Result<Vec<Frame<'a>>, Error> {
    let (mut frames, mut first_cut) =
        (vec![Frame { kind: "", line: 1, clauses: Vec::new() }], None);
    let (length, mut next, mut comments) = (text.len(), 0, None);
    for (end, line) in memchr::memchr_iter(b'\n', text.as_bytes()).chain([length]).zip(1..) {
        let start = std::mem::replace(&mut next, end + 1);
        let text = text[start..end].trim();
        if text.is_empty() || text.starts_with('!') {
            comments = comments.or((!text.is_empty()).then_some(start));
            continue;
        }
        let bytes = comments.take().unwrap_or(start)..end;
        intake.meter.reach(0..SPLITTING, start, length);
        // A line is taken apart into words, of one character at worst.
        intake.meter.allow(text.len().saturating_mul(if text.starts_with("owl-axioms") {
            1
        } else {
            30
        }))?;
        intake.meter.keep(size_of::<Clause>())?;
        match text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            Some((kind, _)) => {
                frames.last_mut().expect("there is a header").clauses.shrink_to_fit();
                frames.push(Frame { kind, line, clauses: Vec::with_capacity(16) })
            }
            None => {
                let (clause, is_cut) = clause(text, line, bytes)?;
                intake.meter.keep(size_of_val(&*clause.qualifiers))?;
                first_cut = first_cut.or(is_cut.then_some(line));
                frames.last_mut().expect("there is a header").clauses.push(clause);
            }
        }
    }
    if let Some(line) = first_cut {
        intake.warn(format!("line {line}: the text is read up to its '!', which starts a comment; to keep that, write '\\!'"));
    }
    let (mut merged, mut places) = (Vec::<Frame>::new(), FxHashMap::default());
    for frame in frames {
        let key = frame.first("id").map(|id| (frame.kind, id));
        let place = key.map_or(merged.len(), |key| *places.entry(key).or_insert(merged.len()));
        match merged.get_mut(place) {
            Some(earlier) => earlier.clauses.extend(frame.clauses),
            None => merged.push(frame),
        }
    }
    Ok(merged)
}
