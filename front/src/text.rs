//! Formulas, counts and kinds of axioms, as every front end words them.

use uniterp_solver::ontology::Outside;
use uniterp_solver::syntax::problems::uncommented;
use uniterp_solver::{Formula, Notation};

pub const CUT_SHORT: &str =
    "a limit was reached while shrinking; the result is right, but could be smaller";

/// How formulas are written.
#[derive(Clone, Copy, Debug, Default)]
pub struct Writing {
    pub notation: Notation,
    /// Whether repeated parts are named even in a short formula.
    pub shared: bool,
}

impl Writing {
    pub fn show(self, formula: &Formula) -> String {
        formula.display(self.notation).shared(self.shared).to_string()
    }
}

/// Each line of a theory's `text` that is a formula, with that formula.
pub fn written_lines(text: Option<&str>) -> Vec<(Formula, &str)> {
    let lines = text.into_iter().flat_map(str::lines);
    lines.filter_map(|line| Some((uncommented(line).parse().ok()?, line.trim_end()))).collect()
}

pub fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

/// The first few `items`, for a sentence.
pub fn sample(items: &[String]) -> String {
    const SHOWN: usize = 3;
    let more = if items.len() > SHOWN { "; …" } else { "" };
    items[..items.len().min(SHOWN)].join("; ") + more
}

/// What became of the axioms of each kind that are `outside`.
pub fn kinds(outside: &Outside) -> Vec<String> {
    let line = |(kind, fate): (&String, &uniterp_solver::ontology::Fate)| {
        let counts = [(fate.kept, "kept"), (fate.weakened, "weakened"), (fate.dropped, "dropped")];
        let counts = counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, word)| format!("{count} {word}"));
        format!("{kind} {}", Vec::from_iter(counts).join(", "))
    };
    outside.iter().map(line).collect()
}
