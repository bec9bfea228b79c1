//! The names that `--remove` and `--keep` give for a theory or an ontology.

use std::path::Path;

use crate::cli::console::read_text;
use crate::front::fault::Fault;

/// The entries of a list with commas, or of `@FILE` with one a line. One in quotes may have commas.
pub fn entries(list: &str, most_bytes: u64) -> Result<Vec<String>, Fault> {
    let mut entries = Vec::new();
    if let Some(path) = list.strip_prefix('@') {
        let text = read_text(Path::new(path), most_bytes)?;
        let is_comment =
            |line: &str| line.starts_with("# ") || line.starts_with('%') || line == "#";
        entries.extend(
            text.lines()
                .map(str::trim)
                .filter(|line| !is_comment(line))
                .map(|line| unquoted(line).to_owned()),
        );
    } else {
        let mut rest = list.trim_start();
        while !rest.is_empty() {
            let mark = rest.chars().next().and_then(closing);
            let closing = mark.and_then(|mark| rest[1..].find(mark)).map_or(0, |at| at + 1);
            let end = rest[closing..].find(',').map_or(rest.len(), |comma| closing + comma);
            entries.push(unquoted(rest[..end].trim()).to_owned());
            rest = rest.get(end + 1..).unwrap_or_default().trim_start();
        }
    }
    entries.retain(|entry| !entry.is_empty());
    Ok(entries)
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
        let entries = super::entries(" a b ,'x, y',, <urn:p,q>,Crohn's disease,\"é\"", 0).unwrap();
        assert_eq!(entries, ["a b", "x, y", "<urn:p,q>", "Crohn's disease", "é"]);
    }
}
