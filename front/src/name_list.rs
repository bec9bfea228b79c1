//! Lists of the names in a theory or an ontology, which may be labels or IRIs.

use std::cell::LazyCell;

use uniterp_solver::Name;
use uniterp_solver::ontology::{ListedTerm, Names};

use super::fault::Fault;
use crate::entries::in_lines;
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

/// The variables and agents of a plain theory that these `entries` are.
pub fn theory_names(entries: &[String]) -> Result<Vec<Name>, Fault> {
    entries
        .iter()
        .map(|entry| entry.parse().or_else(|_| Name::verbatim(entry)).map_err(Fault::input))
        .collect()
}
