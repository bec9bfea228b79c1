//! How much work a formula is worth. It is counted in steps, so a result depends on the formula alone.

use rustc_hash::FxHashSet;

use crate::arena::{Arena, Id, Kind};

/// A formula of this size is quickly searched to the end.
pub const SMALL_SIZE: u64 = 40;
/// See [`is_vast`]: the least size, and how often each part is then used on average.
const VAST_SIZE: u64 = 2_000_000;
const VAST_SHARING: u64 = 12;
/// A formula with no more variables and a greater size is dense, and may get these steps.
const FEW_VARIABLES: u64 = 16;
const DENSE_SIZE: u64 = 500;
const DENSE_STEPS: u64 = 16_000_000;
/// A formula with more distinct parts is not swept as a whole.
const MOST_PARTS: usize = 20_000;

#[derive(Clone, Copy)]
pub struct Effort {
    least: u64,
    /// The steps for each symbol, if there is a symbol of slack for each variable.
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
    pub const ENTRY: Self = Self { least: 200_000, rate: 350, most: 4_000_000 };
    /// For a rule beside its neighbours.
    pub const RULE: Self = Self { least: 100_000, rate: 1000, most: 2_000_000 };
    /// For one part of a large answer.
    pub const PART: Self = Self { least: 30_000, rate: 700, most: 1_000_000 };
    /// For an answer.
    pub const ANSWER: Self = Self { least: 8_000_000, rate: 1200, most: 40_000_000 };
    /// For finding out whether a large answer has more to give than its parts had.
    pub const TRIAL: Self = Self { least: 2_000_000, rate: 800, most: 10_000_000 };

    pub fn at_most(self, steps: u64) -> Self {
        Self { least: self.least.min(steps), most: self.most.min(steps), ..self }
    }

    /// Each variable must stay somewhere, with an operator to join it. Only the *slack*, the symbols
    /// beyond those, can be saved. So a theory with ever new variables takes work as it has length.
    pub fn on(self, arena: &Arena, formula: Id) -> Option<Budget> {
        let size = arena.size(formula);
        if size <= SMALL_SIZE {
            return Some(Budget { steps: self.least, parts: size });
        }
        let parts = arena.few_parts(formula, MOST_PARTS)?;
        let is_variable = |part: &&Id| arena.as_var(part.unsigned()).is_some();
        let variables = parts.iter().filter(is_variable).count().max(1) as u64;
        let slack = size.saturating_sub(2 * variables);
        let least = self.least.min(self.least / 20 * slack + 20 * size);
        // In IL, iSL and KM a dense formula can lose most of its length, but each question takes long.
        let is_dense = arena.frames.ordered && variables <= FEW_VARIABLES && size > DENSE_SIZE;
        let most = if is_dense { self.most.max(DENSE_STEPS.min(4 * self.most)) } else { self.most };
        let steps = ((self.rate * size).saturating_mul(slack) / variables).clamp(least, most);
        Some(Budget { steps, parts: size.min(4 * parts.len() as u64) })
    }
}

/// Whether `formula` is just distinct variables and the operators that join them. None can go.
pub fn is_tight(arena: &Arena, formula: Id) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![formula]);
    while let Some(part) = pending.pop() {
        match arena.kind(part) {
            Kind::Var(var) | Kind::NotVar(var) if seen.insert(var) => {}
            kind @ (Kind::And(_) | Kind::Or(_) | Kind::Implies(..)) => {
                pending.extend(kind.operands())
            }
            _ => return false,
        }
    }
    arena.size(formula) < 2 * seen.len() as u64
}

/// Whether `formula` is very long, and fits in memory only by sharing its parts. No local change
/// would make a difference to that, and each would undo some of the sharing.
pub fn is_vast(arena: &Arena, formula: Id) -> bool {
    let size = arena.size(formula);
    size > VAST_SIZE && arena.few_parts(formula, (size / VAST_SHARING) as usize).is_some()
}
