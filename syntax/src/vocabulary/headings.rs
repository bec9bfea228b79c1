//! Lines of a theory that are words, and may be its title.

use rustc_hash::FxHashMap;

use crate::{Formula, Kind, Name};

/// How much a line looks like a formula rather than a heading: 0 for a capitalised word, 1 for
/// another word, and 2 for the rest.
pub(crate) fn formality(line: &Formula) -> u8 {
    match line.kind() {
        Kind::Var(name) => u8::from(!name.as_str().starts_with(char::is_uppercase)),
        _ => 2,
    }
}

/// The `candidates`, which are indices into `lines`, whose words occur in no other line and that
/// stand above a line which looks more like a formula.
pub(crate) fn headings(lines: &[Formula], mut candidates: Vec<usize>) -> Vec<usize> {
    let is_word = |name: &Name| name.as_str().chars().filter(|c| c.is_alphabetic()).count() > 1;
    let last_above = [0, 1].map(|level| lines.iter().rposition(|line| formality(line) > level));
    candidates.retain(|&index| {
        let words = lines[index].variables();
        let level = words.first().map_or(1, |word| formality(&Formula::var(word.clone())));
        !words.is_empty()
            && words.iter().all(is_word)
            && last_above[usize::from(level)] > Some(index)
    });
    if !candidates.is_empty() {
        let mut counts: FxHashMap<Name, usize> = FxHashMap::default();
        lines
            .iter()
            .flat_map(Formula::variables)
            .for_each(|name| *counts.entry(name).or_default() += 1);
        candidates.retain(|&index| lines[index].variables().iter().all(|name| counts[name] == 1));
    }
    candidates
}
