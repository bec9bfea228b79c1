//! Lists of the names in a theory or an ontology, which may be labels or IRIs.

use std::cell::LazyCell;

use uniterp_solver::Name;
use uniterp_solver::ontology::{ListedTerm, Names};

use super::fault::Fault;
use crate::input::Sources;

/// A part of a list of names.
#[derive(Clone, Debug)]
pub enum Entry {
    Name(String),
    /// A `text` with one name a line. It depends on the axioms what is a name there, and what a comment.
    File {
        name: String,
        text: String,
    },
}

/// The `names` as entries.
pub fn entries(names: Vec<String>) -> Vec<Entry> {
    names.into_iter().map(Entry::Name).collect()
}

/// The names that these `entries` list, for an ontology with these `names` or else for a theory. Only
/// a file needs those worked out. The `sources` get the warnings, and if the names `are_kept`, one for each file that has none.
pub fn resolve(
    entries: &[Entry],
    are_kept: bool,
    names: Option<LazyCell<Names, impl FnOnce() -> Names>>,
    sources: &mut Sources,
) -> Result<Vec<Name>, Fault> {
    let mut all = Vec::new();
    for entry in entries {
        let before = all.len();
        match (entry, &names) {
            (Entry::Name(name), _) => all.push(name.clone()),
            (Entry::File { text, .. }, None) => all.extend(in_lines(text)),
            (Entry::File { name, text }, Some(names)) => {
                for ListedTerm { line, term, rival, .. } in names.terms_in(text) {
                    if !sources.ignores_unknown()
                        && !names.knows(term)
                        && let Err(error) = names.find(term)
                    {
                        let option = sources.wording.flag("ignore-unknown");
                        return Err(Fault::input(format!(
                            "{name}: line {line}: {error}; to pass over such terms, give {option}"
                        )));
                    }
                    sources.warnings.extend(rival.map(|rival| {
                        format!("{name}: line {line}: only '{term}' is taken, though '{rival}' is another term; give each a line, or put a # before a comment")
                    }));
                    all.push(term.into());
                }
            }
        }
        if let (Entry::File { name, .. }, true) = (entry, are_kept && all.len() == before) {
            sources.warnings.push(format!("{name}: it lists no name to keep"));
        }
    }
    match names {
        Some(_) => all.iter().map(|entry| Name::verbatim(entry).map_err(Fault::input)).collect(),
        None => theory_names(&all),
    }
}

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

/// The variables and agents of a plain theory that these `entries` are.
pub fn theory_names(entries: &[String]) -> Result<Vec<Name>, Fault> {
    entries
        .iter()
        .map(|entry| entry.parse().or_else(|_| Name::verbatim(entry)).map_err(Fault::input))
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn commas_separate_except_within_quotes_and_iris() {
        let entries = super::with_commas(" a b ,'x, y',, <urn:p,q>,Crohn's disease,\"é\"");
        assert_eq!(entries, ["a b", "x, y", "<urn:p,q>", "Crohn's disease", "é"]);
    }
}
