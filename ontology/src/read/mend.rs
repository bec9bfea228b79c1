//! The functional and the Manchester syntax as horned-owl's grammars can take them.

use crate::model::{MAX_NESTING, STANDARD_PREFIXES};
use crate::{Error, Syntax};

/// A preamble, and `text` with changes that move nothing. Refuses nesting that would exhaust the stack.
pub fn mend(text: &str, syntax: Syntax) -> Result<(String, String), Error> {
    let is_manchester = syntax == Syntax::Manchester;
    // This comment would start a block in another syntax.
    let mut mended = text.replace("\n# General axioms", "\n# general axioms");
    let (mut depth, mut outer, mut declared, mut before) = (0, Vec::new(), Vec::new(), ["", ""]);
    for (at, token) in tokens(text) {
        match token {
            "(" => {
                outer.push(depth);
                depth += 1;
            }
            ")" => depth = outer.pop().unwrap_or(0),
            "not" | "some" | "only" | "min" | "max" | "exactly" if is_manchester => depth += 1,
            "that" if is_manchester => mended.replace_range(at..at + token.len(), "and "),
            _ if matches!(token, "," | "and" | "or") || token.ends_with(':') => {
                depth = outer.last().map_or(0, |outer| outer + 1)
            }
            _ => {}
        }
        if depth > MAX_NESTING {
            return Err(Error::too_deep(text, at));
        }
        if before[1] == "Prefix:" || before == ["Prefix", "("] {
            declared.extend(token.split(':').next());
        }
        before = [before[1], token];
    }
    // Both syntaxes have these without a declaration.
    let missing = STANDARD_PREFIXES.iter().filter(|(name, _)| !declared.contains(name));
    let declare = |(name, iri): &(&str, &str)| {
        if is_manchester {
            format!("Prefix: {name}: <{iri}> ")
        } else {
            format!("Prefix({name}:=<{iri}>) ")
        }
    };
    Ok((missing.map(declare).collect(), mended))
}

/// The words, brackets and commas outside strings, IRIs and comments, each with its position.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    let is_in_word =
        |byte: &u8| byte.is_ascii_alphanumeric() || b"_-:.".contains(byte) || !byte.is_ascii();
    std::iter::from_fn(move || {
        loop {
            let (start, rest) = (at, bytes.get(at..)?);
            let up_to = |end: u8| rest.iter().position(|&byte| byte == end).unwrap_or(rest.len());
            match *rest.first()? {
                b'#' => at += up_to(b'\n'),
                b'<' if rest.get(1).is_some_and(u8::is_ascii_alphabetic) => at += up_to(b'>'),
                b'"' => {
                    at += 1;
                    while bytes.get(at).is_some_and(|&byte| byte != b'"') {
                        at += 1 + usize::from(bytes[at] == b'\\');
                    }
                    at += 1;
                }
                first if is_in_word(&first) || b"(),".contains(&first) => {
                    at += rest.iter().take_while(|byte| is_in_word(byte)).count().max(1);
                    return Some((start, text.get(start..at).unwrap_or_default()));
                }
                _ => at += 1,
            }
        }
    })
}
