//! How every front end writes formulas.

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
