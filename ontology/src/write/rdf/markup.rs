//! Which XML literals can stand in RDF/XML as markup. Any other has to be escaped, and OWLAPI reads
//! it with its escapes.

use quick_xml::events::{BytesStart, Event};

const MOST_DEPTH: usize = 100;
const MOST_ATTRIBUTES: usize = 100;

/// Whether `text` is well formed, and in the one form in which parsers give markup back.
pub fn is_canonical(text: &str) -> bool {
    let is_unsafe = |c: char| {
        c.is_control() && c != '\n' && c != '\t'
            || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    if text.contains(is_unsafe) {
        return false;
    }
    let mut reader = quick_xml::Reader::from_str(text);
    // The prefixes that each open element declares.
    let mut open: Vec<Vec<String>> = Vec::new();
    loop {
        let start = reader.buffer_position() as usize;
        let Ok(event) = reader.read_event() else { return false };
        let written = &text[start..reader.buffer_position() as usize];
        let is_fine = match event {
            Event::Start(tag) => open.len() < MOST_DEPTH && opens(&tag, written, &mut open),
            Event::End(_) => open.pop().is_some() && !written.contains(char::is_whitespace),
            Event::Text(_) => {
                let is_entity = |rest: &str| {
                    ["lt;", "gt;", "amp;", "quot;", "apos;"].iter().any(|it| rest.starts_with(it))
                };
                !written.contains('>') && written.split('&').skip(1).all(is_entity)
            }
            Event::Eof => return open.is_empty() && start == text.len(),
            _ => false,
        };
        if !is_fine {
            return false;
        }
    }
}

/// Whether the start `tag` is `written` as parsers give it back, and has only known prefixes. Adds
/// its element to the `open` ones.
fn opens(tag: &BytesStart, written: &str, open: &mut Vec<Vec<String>>) -> bool {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut names = vec![text(tag.name().into_inner())];
    let (mut canonical, mut declared) = (format!("<{}", names[0]), Vec::new());
    for attribute in tag.attributes().take(MOST_ATTRIBUTES) {
        let Ok(attribute) = attribute else { return false };
        let [key, value] = [attribute.key.into_inner(), &attribute.value].map(text);
        if value.contains(['&', '<', '\n', '\t']) {
            return false;
        }
        canonical += &format!(" {key}=\"{value}\"");
        match key.strip_prefix("xmlns:") {
            // XML reserves some of the W3C's namespaces.
            Some(prefix)
                if is_name(prefix)
                    && !value.is_empty()
                    && !value.to_lowercase().contains("w3.org/xml/")
                    && !value.contains("/xmlns/") =>
            {
                declared.push(prefix.into())
            }
            _ => names.push(key),
        }
    }
    open.push(declared);
    // Two attributes with prefixes might be one, once those are expanded.
    let prefixed_attributes = names[1..].iter().filter(|name| name.contains(':')).count();
    let is_known = |name: &String| match name.split_once(':') {
        Some((prefix, local)) => is_name(local) && open.iter().flatten().any(|it| it == prefix),
        None => is_name(name),
    };
    canonical + ">" == written && prefixed_attributes < 2 && names.iter().all(is_known)
}

fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
        && !name.to_ascii_lowercase().starts_with("xml")
}
