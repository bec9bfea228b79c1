//! What the two layouts of a comparison share.

use rustc_hash::FxHashMap;
use uniterp_solver::ontology::Term;
use uniterp_solver::{Change, Justification, Report, Version};

/// Whether any finding has a label to show.
pub fn has_labels(report: &Report) -> bool {
    report
        .changes
        .iter()
        .filter_map(|change| change.reading.as_ref())
        .any(|text| text.contains("' ["))
}

/// The findings by the term that each is about. With labels the terms are in the order of those, and
/// otherwise as they first occur.
pub fn by_term(report: &Report) -> Vec<(Option<&Term>, Vec<&Change>)> {
    let (mut groups, mut places) = (Vec::<(_, Vec<_>)>::new(), FxHashMap::default());
    for change in &report.changes {
        let at = *places.entry(change.term.as_ref()).or_insert(groups.len());
        groups.extend((at == groups.len()).then(|| (change.term.as_ref(), Vec::new())));
        groups[at].1.push(change);
    }
    if has_labels(report) {
        let key = |term: &Term| term.label.as_ref().unwrap_or(&term.id).to_lowercase();
        groups.sort_by_cached_key(|(term, _)| (term.is_none(), term.map(key)));
    }
    groups
}

/// The terms that came and went, each list with the word for it.
pub fn term_lists(report: &Report) -> impl Iterator<Item = (&'static str, &[Term])> {
    let all =
        [("added", &report.added), ("removed", &report.removed), ("obsoleted", &report.obsoleted)];
    all.into_iter().filter(|(_, terms)| !terms.is_empty()).map(|(word, terms)| (word, &terms[..]))
}

pub fn version(change: &Change) -> &'static str {
    if change.version == Version::Old { "old" } else { "new" }
}

/// The words that lead to the axioms of `justification`.
pub fn lead(justification: &Justification) -> &'static str {
    match (justification.axioms.is_empty(), justification.smallest) {
        (true, _) => "this follows without any axiom",
        (false, true) => "because:",
        (false, false) => "because (none of these can be spared, but fewer others may do):",
    }
}
