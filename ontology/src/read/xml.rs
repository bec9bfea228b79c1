//! XML as its parsers can take it: well formed, with no entities of its own, and with what the XML
//! standard asks of a reader done already.

use quick_xml::escape::escape;
use quick_xml::events::{BytesStart, Event};

use super::entities::expanded;
use crate::Error;
use crate::limits::Meter;
use crate::model::{MAX_NESTING, RDF};

/// `text` as the XML parsers can take it: well formed, and with its own entities expanded. Its
/// lines keep their numbers.
pub fn mend(text: &str, meter: &Meter) -> Result<String, Error> {
    meter.keep(text.len())?;
    meter.allow(text.len())?;
    // Every line of XML ends in a line feed alone, however it was saved.
    let unified = text.contains('\r').then(|| text.replace("\r\n", "\n").replace('\r', "\n"));
    let expanded = expanded(unified.as_deref().unwrap_or(text), meter)?;
    drop(unified);
    normalised(&expanded, meter)
}

/// How many attributes an element may have. The parsers compare each with each other.
const MOST_ATTRIBUTES: usize = 2000;

/// `text` with each XML literal of RDF turned into text, and no line breaks in attributes. It fails
/// unless `text` is well formed, since the parsers would take a file that is cut off for a whole
/// one.
fn normalised(text: &str, meter: &Meter) -> Result<String, Error> {
    let (mut reader, mut out) =
        (quick_xml::Reader::from_str(text), String::with_capacity(text.len()));
    // Where each open element starts, and for an RDF collection how many members it has so far.
    let mut open: Vec<(usize, Option<usize>)> = Vec::new();
    let (mut has_root, mut longest_namespace) = (false, 0);
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event();
        let event =
            event.map_err(|error| Error::at(text, reader.error_position() as usize, error))?;
        let written = &text[start..reader.buffer_position() as usize];
        meter.step()?;
        let (Event::Start(tag) | Event::Empty(tag)) = &event else {
            out.push_str(written);
            match (event, open.last()) {
                (Event::End(_), _) => _ = open.pop(),
                (Event::DocType(_), _) => {
                    return Err(Error::at(
                        text,
                        start,
                        "a DOCTYPE belongs before the first element",
                    ));
                }
                (Event::Eof, Some(&(start, _))) => {
                    return Err(Error::at(
                        text,
                        start,
                        "the file ends before this element is closed",
                    ));
                }
                (Event::Eof, None) if has_root => return Ok(out),
                (Event::Eof, None) => return Err(Error::at(text, start, "there is no element")),
                _ => {}
            }
            continue;
        };
        if open.is_empty() && std::mem::replace(&mut has_root, true) {
            return Err(Error::at(text, start, "the document has ended before this element"));
        }
        // RDF/XML takes two elements for a level.
        if open.len() > 2 * MAX_NESTING + 4 {
            return Err(Error::too_deep(text, start));
        }
        let attributes = Attributes::of(tag).map_err(|cause| Error::at(text, start, cause))?;
        // The RDF parser holds a full IRI for each open element, attribute and member of a collection.
        longest_namespace = attributes.longest_namespace.max(longest_namespace);
        let members = open.last_mut().and_then(|(_, members)| members.as_mut());
        let members = members.map_or(0, |count| std::mem::replace(count, *count + 1));
        meter.allow((open.len() + attributes.count + members).saturating_mul(longest_namespace))?;
        let is_start = matches!(event, Event::Start(_));
        match attributes.xml_literal.filter(|_| is_start) {
            Some(datatype) => {
                let content =
                    reader.read_text(tag.name()).map_err(|error| Error::at(text, start, error))?;
                meter.keep(6 * content.len())?;
                let name = String::from_utf8_lossy(tag.name().into_inner());
                // With its datatype stated, the markup should have been escaped, but is not always.
                let is_markup = attributes.is_markup
                    || content.contains("</") && !content.contains("<![CDATA[");
                let (own, markup) = (
                    attributes.own_namespaces,
                    if is_markup { escape(canonical(&content)) } else { content.clone() },
                );
                let lines = |text: &str| text.matches('\n').count();
                let breaks =
                    "\n".repeat((lines(written) + lines(&content)).saturating_sub(lines(&markup)));
                out += &format!("<{name}{own} {datatype}{breaks}>{markup}</{name}>");
            }
            None => {
                push_tag(written, &mut out);
                open.extend(is_start.then_some((start, attributes.is_collection.then_some(0))));
            }
        }
    }
}

/// What matters here about the attributes of one element.
#[derive(Default)]
struct Attributes {
    count: usize,
    /// The length of the element's longest namespace or base.
    longest_namespace: usize,
    /// The element's declarations of namespaces, each with a space before it.
    own_namespaces: String,
    /// If the element holds an XML literal, the attribute that states that datatype.
    xml_literal: Option<String>,
    /// Whether the element's `rdf:parseType` is `Literal`.
    is_markup: bool,
    is_collection: bool,
}

impl Attributes {
    fn of(tag: &BytesStart) -> Result<Self, String> {
        let mut found = Self::default();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let [key, value] =
                [attribute.key.into_inner(), &attribute.value].map(String::from_utf8_lossy);
            found.count += 1;
            if found.count > MOST_ATTRIBUTES {
                return Err(format!("this element has more than {MOST_ATTRIBUTES} attributes"));
            }
            if key.starts_with("xml") {
                found.longest_namespace = found.longest_namespace.max(value.len());
            }
            if key.starts_with("xmlns") {
                found.own_namespaces += &format!(" {}", as_attribute(&key, &value));
            }
            match key.split_once(':') {
                Some((prefix, "parseType")) if value == "Literal" => {
                    found.xml_literal = Some(format!("{prefix}:datatype=\"{RDF}XMLLiteral\""));
                    found.is_markup = true;
                }
                Some((_, "parseType")) => found.is_collection = value == "Collection",
                Some((_, "datatype")) if value.to_ascii_lowercase().ends_with("#xmlliteral") => {
                    found.xml_literal = Some(as_attribute(&key, &value));
                }
                _ => {}
            }
        }
        Ok(found)
    }
}

/// Copies `tag` to `out`. XML reads a line break or a tab in an attribute as a space, so the breaks
/// are moved after the attribute.
fn push_tag(tag: &str, out: &mut String) {
    if !tag.contains(['\n', '\t']) {
        return out.push_str(tag);
    }
    let (mut quote, mut breaks) = (None, 0);
    for c in tag.chars() {
        breaks += usize::from(c == '\n' && quote.is_some());
        out.push(if matches!(c, '\n' | '\t') && quote.is_some() { ' ' } else { c });
        match quote {
            None if c == '"' || c == '\'' => quote = Some(c),
            Some(mark) if c == mark => {
                quote = None;
                out.extend(std::iter::repeat_n('\n', std::mem::take(&mut breaks)));
            }
            _ => {}
        }
    }
}

/// The attribute whose `value` is escaped already, but may have stood in single quotes.
fn as_attribute(key: &str, value: &str) -> String {
    format!("{key}=\"{}\"", value.replace('"', "&quot;").replace(['\n', '\t'], " "))
}

/// The markup of an XML literal with its tags in one form: `<br />` is `<br></br>`.
fn canonical(markup: &str) -> String {
    let (mut reader, mut out) = (quick_xml::Reader::from_str(markup), String::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::Start(tag)) => {
                out += &format!("<{}", String::from_utf8_lossy(tag.name().into_inner()));
                for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
                    let [key, value] =
                        [attribute.key.into_inner(), &attribute.value].map(String::from_utf8_lossy);
                    out += &format!(" {}", as_attribute(&key, &value));
                }
                out.push('>');
            }
            Ok(Event::End(tag)) => {
                out += &format!("</{}>", String::from_utf8_lossy(tag.name().into_inner()))
            }
            Ok(Event::Eof) | Err(_) => return out + &markup[start..],
            Ok(_) => out += &markup[start..reader.buffer_position() as usize],
        }
    }
}
