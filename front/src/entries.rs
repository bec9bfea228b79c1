//! Splitting a list of names into its entries.

/// The entries of a list with commas. One in quotes may have commas.
pub fn with_commas(list: &str) -> Vec<String> {
    let (mut entries, mut rest) = (Vec::new(), list.trim_start());
    while !rest.is_empty() {
        let mark = rest.chars().next().and_then(closing);
        let closing = mark.and_then(|mark| rest[1..].find(mark)).map_or(0, |at| at + 1);
        let end = rest[closing..].find(',').map_or(rest.len(), |comma| closing + comma);
        entries.push(unquoted(rest[..end].trim()).to_owned());
        rest = rest.get(end + 1..).unwrap_or_default().trim_start();
    }
    entries.retain(|entry| !entry.is_empty());
    entries
}

/// The names of a theory in a text with one a line, and comments.
pub(crate) fn in_lines(text: &str) -> Vec<String> {
    let is_comment = |line: &str| line.starts_with(['#', '%']);
    let entry = |line: &str| {
        let is_quoted = line.starts_with(['"', '\'']) && unquoted(line) != line;
        let end =
            [" #", "\t#"].iter().filter_map(|mark| line.find(mark)).min().filter(|_| !is_quoted);
        unquoted(line[..end.unwrap_or(line.len())].trim_end()).to_owned()
    };
    let entries = text.lines().map(str::trim).filter(|line| !is_comment(line)).map(entry);
    entries.filter(|entry| !entry.is_empty()).collect()
}

fn closing(opening: char) -> Option<char> {
    match opening {
        '"' | '\'' => Some(opening),
        '<' => Some('>'),
        _ => None,
    }
}

fn unquoted(entry: &str) -> &str {
    let inside = |mark| entry.strip_prefix(mark)?.strip_suffix(mark);
    inside('"').or(inside('\'')).unwrap_or(entry)
}

#[cfg(test)]
mod tests {
    #[test]
    fn commas_separate_except_within_quotes_and_iris() {
        let entries = super::with_commas(" a b ,'x, y',, <urn:p,q>,Crohn's disease,\"é\"");
        assert_eq!(entries, ["a b", "x, y", "<urn:p,q>", "Crohn's disease", "é"]);
    }
}
