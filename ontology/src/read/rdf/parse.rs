//! The triples of a text in Turtle or RDF/XML. IRIs and language tags are checked later, as in the
//! other syntaxes.

use crate::limits::Meter;
use crate::model::{BASE, MAX_NESTING, Prefixes};
use crate::{Error, Syntax};

/// The part of reading a file, in percent, that goes into its triples.
const PARSING: std::ops::Range<u8> = 0..60;
/// Turtle is parsed in pieces of this length, since its parser does not tell how far it has come.
const PIECE_BYTES: usize = 4 << 20;

/// Hands each triple to `take`, and gives the prefixes.
pub fn parse(
    text: &str,
    syntax: Syntax,
    meter: &Meter,
    mut take: impl FnMut(oxrdf::Triple) -> Result<(), Error>,
) -> Result<Prefixes, Error> {
    if syntax == Syntax::Turtle {
        admit_turtle(text, meter)?;
        let parser = oxttl::TurtleParser::new().with_base_iri(BASE).map_err(Error::unreadable)?;
        let mut parser = parser.lenient().low_level();
        let pieces = text.as_bytes().chunks(PIECE_BYTES).map(Some).chain([None]);
        for (number, piece) in pieces.enumerate() {
            meter.reach(PARSING, number * PIECE_BYTES, text.len());
            match piece {
                Some(piece) => parser.extend_from_slice(piece),
                None => parser.end(),
            }
            while let Some(triple) = parser.parse_next() {
                take(triple.map_err(|error| {
                    Error::at(text, error.location().start.offset as usize, error.message())
                })?)?;
            }
        }
        return Ok(sorted(parser.prefixes()));
    }
    let parser = oxrdfxml::RdfXmlParser::new().with_base_iri(BASE).map_err(Error::unreadable)?;
    let (mut parser, mut prefixes) = (parser.lenient().for_slice(text), None);
    while let Some(triple) = parser.next() {
        take(triple.map_err(|error| Error::at(text, parser.buffer_position() as usize, error))?)?;
        meter.reach(PARSING, parser.buffer_position() as usize, text.len());
        // They are out of scope at the end.
        prefixes.get_or_insert_with(|| sorted(parser.prefixes()));
    }
    Ok(prefixes.unwrap_or_default())
}

fn sorted<'a>(prefixes: impl Iterator<Item = (&'a str, &'a str)>) -> Prefixes {
    let mut prefixes = Prefixes::from_iter(prefixes.map(|(name, iri)| (name.into(), iri.into())));
    prefixes.sort();
    prefixes
}

/// Counts against the limits what the Turtle parser will hold between two triples, where it cannot
/// be stopped: a namespace for each directive, and two IRIs for each open bracket. Also refuses an
/// IRI that lacks its `>`.
fn admit_turtle(text: &str, meter: &Meter) -> Result<(), Error> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0_usize);
    let (mut base, mut longest_namespace, mut directive) = (BASE.len(), 0, None);
    while let Some(rest) = bytes.get(at..).filter(|rest| !rest.is_empty()) {
        let until = |ends: &dyn Fn(&u8) -> bool| {
            rest.iter().skip(1).position(ends).map_or(rest.len(), |end| end + 1)
        };
        at += match rest[0] {
            b'#' => until(&|byte| b"\n\r".contains(byte)),
            b'<' => {
                let end = until(&|byte| b">\n".contains(byte));
                if rest.get(end) != Some(&b'>') {
                    return Err(Error::at(text, at, "this is not closed by '>'"));
                }
                if let Some(is_base) = directive.take() {
                    meter.keep(100 + base + end)?;
                    longest_namespace = longest_namespace.max(base + end);
                    let is_relative = !crate::iris::has_scheme(&text[at + 1..at + end]);
                    base = if is_base { usize::from(is_relative) * base + end } else { base };
                }
                end + 1
            }
            b'"' | b'\'' => {
                let mark = &rest[..if rest.starts_with(&[rest[0]; 3]) { 3 } else { 1 }];
                let mut end = mark.len();
                while end < rest.len() && !rest[end..].starts_with(mark) {
                    end += 1 + usize::from(rest[end] == b'\\');
                }
                end + mark.len()
            }
            // A list and the blank node in it are one level of an expression.
            b'(' | b'[' if depth > 2 * MAX_NESTING + 4 => return Err(Error::too_deep(text, at)),
            b'(' | b'[' => {
                depth += 1;
                meter.allow((2 * depth).saturating_mul(longest_namespace)).map(|()| 1)?
            }
            b')' | b']' => {
                depth = depth.saturating_sub(1);
                1
            }
            b'\\' => 2,
            first if first.is_ascii_alphabetic() => {
                let end = until(&|byte| !byte.is_ascii_alphabetic());
                let is = |keyword: &[u8]| rest[..end].eq_ignore_ascii_case(keyword);
                directive =
                    if is(b"base") || is(b"prefix") { Some(is(b"base")) } else { directive };
                end
            }
            _ => 1,
        };
    }
    Ok(())
}
