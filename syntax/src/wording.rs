//! Counts and lists as they are worded in messages.

use crate::Name;

/// `count` with the words for `one` or for `several`, as in "2 axioms".
pub fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

/// All the `names`, with commas.
pub fn listed(names: &[Name]) -> String {
    Vec::from_iter(names.iter().map(Name::as_str)).join(", ")
}

/// The first few `items`, with semicolons.
pub fn sample(items: &[String]) -> String {
    const SHOWN: usize = 3;
    let more = if items.len() > SHOWN { "; …" } else { "" };
    items[..items.len().min(SHOWN)].join("; ") + more
}
