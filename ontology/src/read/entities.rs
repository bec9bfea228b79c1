//! The entities that an XML file declares for itself.

use rustc_hash::FxHashMap;

use crate::Error;
use crate::limits::Meter;

/// Entities may add this many bytes to a file, and [`GROWTH`] times its length.
const ALLOWANCE: usize = 1 << 20;
const GROWTH: usize = 10;
/// How deep one entity may be nested in others.
const ENTITY_DEPTH: usize = 32;

/// `text` with its entities expanded, and without its declaration and DOCTYPE. Lines keep their numbers.
pub fn expanded(text: &str, meter: &Meter) -> Result<String, Error> {
    let mut mended = String::with_capacity(text.len() + text.len() / 4);
    let room = text.len().saturating_mul(GROWTH).saturating_add(ALLOWANCE);
    let mut entities = Entities { text, meter, values: FxHashMap::default(), room };
    let mut at = 0;
    loop {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        let end = match () {
            _ if rest.starts_with("<?") => after(text, start, "?>")?,
            _ if rest.starts_with("<!--") => after(text, start, "-->")?,
            _ if rest.starts_with("<!DOCTYPE") => entities.read_doctype(start)?,
            _ => break,
        };
        mended.extend(text[at..end].chars().map(|c| if c == '\n' { c } else { ' ' }));
        at = end;
    }
    entities.expand(&text[at..], at, 0, &mut mended)?;
    Ok(mended)
}

/// The position after the next `end`.
fn after(text: &str, start: usize, end: &str) -> Result<usize, Error> {
    let found = text[start..].find(end).map(|offset| start + offset + end.len());
    found.ok_or_else(|| Error::at(text, start, format_args!("this is not closed by '{end}'")))
}

struct Entities<'a> {
    text: &'a str,
    meter: &'a Meter,
    values: FxHashMap<&'a str, &'a str>,
    /// How many more bytes the entities may add.
    room: usize,
}

impl<'a> Entities<'a> {
    /// Notes the entities of the DOCTYPE at `start`, and gives the position after it.
    fn read_doctype(&mut self, start: usize) -> Result<usize, Error> {
        let (text, mut at, mut open) = (self.text, start, 0);
        while let Some(offset) = text[at..].find(['<', '>', '"', '\'']) {
            at += offset;
            let rest = &text[at..];
            at = match rest.as_bytes()[0] {
                b'"' | b'\'' => after(text, at + 1, &rest[..1])?,
                _ if rest.starts_with("<!--") => after(text, at, "-->")?,
                _ if rest.starts_with("<!ENTITY") => self.read_entity(at)?,
                b'<' => {
                    open += 1;
                    at + 1
                }
                _ if open == 1 => return Ok(at + 1),
                _ => {
                    open -= 1;
                    at + 1
                }
            };
        }
        Err(Error::at(text, start, "this DOCTYPE is not closed"))
    }

    fn read_entity(&mut self, start: usize) -> Result<usize, Error> {
        let text = self.text;
        let declared = text[start + "<!ENTITY".len()..].trim_start();
        let (name, rest) = declared.split_at(
            declared.find(|c: char| c.is_whitespace() || c == '"' || c == '\'').unwrap_or(0),
        );
        let rest = rest.trim_start();
        if name == "%" {
            return Err(Error::at(
                text,
                start,
                "parameter entities are refused; write their text out",
            ));
        }
        if rest.starts_with("SYSTEM") || rest.starts_with("PUBLIC") {
            return Err(Error::at(
                text,
                start,
                format_args!(
                    "the external entity '{name}' is refused, as no other file is ever opened"
                ),
            ));
        }
        if !rest.starts_with(['"', '\'']) {
            return Err(Error::at(text, start, "expected a name and a quoted value after ENTITY"));
        }
        let opening = text.len() - rest.len() + 1;
        let end = after(text, opening, &rest[..1])?;
        if !matches!(name, "lt" | "gt" | "amp" | "apos" | "quot") {
            self.meter.keep(100)?;
            self.values.entry(name).or_insert(&text[opening..end - 1]);
        }
        after(text, end, ">")
    }

    /// Copies `part` to `out` with its references to entities replaced. An error is reported at
    /// `place`; or, if `part` is the file itself, as far beyond that as the reference is.
    fn expand(
        &mut self,
        part: &'a str,
        place: usize,
        depth: usize,
        out: &mut String,
    ) -> Result<(), Error> {
        let mut rest = part;
        let is_special =
            |c: char| c == '&' || c == '<' || depth > 0 && matches!(c, '"' | '\'' | '\n');
        while let Some(offset) = rest.find(is_special).filter(|_| !self.values.is_empty()) {
            out.push_str(&rest[..offset]);
            rest = &rest[offset..];
            let here = if depth == 0 { place + part.len() - rest.len() } else { place };
            let verbatim = [("<!--", "-->"), ("<![CDATA[", "]]>")]
                .into_iter()
                .find(|(start, _)| rest.starts_with(start));
            let end = rest
                .bytes()
                .take(200)
                .position(|byte| byte == b';')
                .filter(|_| rest.starts_with('&'));
            let length = match (
                verbatim,
                end.and_then(|end| Some((end, *self.values.get(&rest[1..end])?))),
            ) {
                (_, Some((end, value))) => {
                    self.meter.keep(value.len())?;
                    self.room = self.room.saturating_sub(value.len() + 1);
                    if self.room == 0 || depth == ENTITY_DEPTH {
                        return Err(Error::at(
                            self.text,
                            here,
                            format_args!(
                                "the entities expand past the limit of 1 MiB and {GROWTH} times the file's length, or {ENTITY_DEPTH} levels"
                            ),
                        ));
                    }
                    self.expand(value, here, depth + 1, out)?;
                    end + 1
                }
                (Some((_, end)), _) => {
                    let length = rest.find(end).map_or(rest.len(), |at| at + end.len());
                    out.push_str(&rest[..length]);
                    length
                }
                // A value may land between quotes of either kind, and must not move the lines.
                _ if !rest.starts_with(['&', '<']) && !part.contains('<') => {
                    out.push_str(&format!("&#{};", rest.as_bytes()[0]));
                    1
                }
                _ => {
                    out.push_str(&rest[..1]);
                    1
                }
            };
            rest = &rest[length..];
        }
        out.push_str(rest);
        Ok(())
    }
}
