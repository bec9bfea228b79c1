//! How much work a formula is worth. It is counted in steps, so a result depends on the formula alone.

use crate::arena::{Arena, Id};

/// A formula with more distinct parts is not swept as a whole.
const MOST_PARTS: u64 = 20_000;

#[derive(Clone, Copy)]
pub struct Effort {
    least: u64,
    /// The steps for each symbol, and for each time that a variable comes back on average.
    rate: u64,
    most: u64,
}

/// The steps for one formula, with the number of its distinct parts or a bound on that.
#[derive(Clone, Copy)]
pub struct Budget {
    pub steps: u64,
    pub parts: u64,
}

impl Effort {
    /// For a memo entry or an input.
    pub const ENTRY: Self = Self { least: 200_000, rate: 250, most: 4_000_000 };
    /// For a rule beside its neighbours.
    pub const RULE: Self = Self { least: 100_000, rate: 1000, most: 2_000_000 };
    /// For one part of a large answer.
    pub const PART: Self = Self { least: 30_000, rate: 400, most: 1_000_000 };
    /// For an answer.
    pub const ANSWER: Self = Self { least: 8_000_000, rate: 3000, most: 40_000_000 };
    /// For an answer whose parts had nothing to give.
    pub const LEAN_ANSWER: Self = Self { least: 2_000_000, rate: 600, most: 40_000_000 };

    pub fn at_most(self, steps: u64) -> Self {
        Self { least: self.least.min(steps), most: self.most.min(steps), ..self }
    }

    /// Each variable must stay somewhere, so there is little to gain where each is met but a few
    /// times. The work on a theory with ever new variables then grows only as its length does.
    pub fn on(self, arena: &Arena, formula: Id) -> Option<Budget> {
        let size = arena.size(formula);
        let steps = |variables: u64| (self.rate * size).saturating_mul(size / variables.max(1));
        if steps(1) <= self.least {
            return Some(Budget { steps: self.least, parts: size });
        }
        let parts = arena.parts(&[formula], |_| true);
        let variables = parts.iter().filter(|part| arena.as_var(part.unsigned()).is_some()).count();
        let steps = steps(variables as u64).clamp(self.least, self.most);
        let count = parts.len() as u64;
        (count <= MOST_PARTS).then_some(Budget { steps, parts: size.min(4 * count) })
    }
}
