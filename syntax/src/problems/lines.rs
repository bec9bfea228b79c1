//! What the formats with one formula a line share.

/// The text of a line before its comment, which starts with `%` or `//` outside a quoted name.
///
/// ```
/// assert_eq!(uniterp_syntax::problems::uncommented(r"p /\ q // why"), r"p /\ q ");
/// ```
pub fn uncommented(line: &str) -> &str {
    let (mut quoted, mut bytes) = (false, line.bytes().enumerate());
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => quoted = !quoted,
            b'\\' if quoted => _ = bytes.next(),
            b'%' if !quoted => return &line[..at],
            b'/' if !quoted && line[at..].starts_with("//") => return &line[..at],
            _ => {}
        }
    }
    line
}

/// Splits a line of an LWB file, such as `12: box p0 -> p0`, into its number and its formula.
/// Titles, `begin` and `end` give `None`.
///
/// ```
/// use uniterp_syntax::problems::lwb_line;
///
/// assert_eq!(lwb_line("12: box p0 v p1"), Some(("12", " box p0 v p1")));
/// assert_eq!(lwb_line("begin"), None);
/// ```
pub fn lwb_line(line: &str) -> Option<(&str, &str)> {
    let (number, formula) = line.split_once(':')?;
    let number = number.trim();
    (!number.is_empty() && number.bytes().all(|b| b.is_ascii_digit())).then_some((number, formula))
}

/// Each line of a theory's `text` that is a formula, with that formula.
#[doc(hidden)]
pub fn written_lines(text: &str) -> Vec<(crate::Formula, &str)> {
    text.lines()
        .filter_map(|line| Some((uncommented(line).parse().ok()?, line.trim_end())))
        .collect()
}
