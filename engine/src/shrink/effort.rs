//! How much work a formula is worth. It is counted in steps, so a result depends on the formula alone.

use rustc_hash::FxHashSet;

use crate::arena::{Arena, Id, Kind};

/// A formula of up to this size is quickly searched to the end.
pub const SMALL_SIZE: u64 = 40;
/// The least size of a formula that [`is_vast`].
const VAST_SIZE: u64 = 2_000_000;
const VAST_SHARING: u64 = 12;
/// In IL, iSL and KM, a long formula with at most this many variables gets a larger budget.
const FEW_VARIABLES: u64 = 16;
const DENSE_SIZE: u64 = 500;
const DENSE_STEPS: u64 = 16_000_000;
/// A formula with more distinct parts than this is not swept as a whole.
const MOST_PARTS: usize = 20_000;

#[derive(Clone, Copy)]
pub struct Effort {
    least: u64,
    /// The steps for each symbol, for a formula that has a symbol to spare for each of its
    /// variables.
    rate: u64,
    most: u64,
}

/// The steps that one formula gets, with the number of its distinct parts or a bound on that
/// number.
#[derive(Clone, Copy)]
pub struct Budget {
    pub steps: u64,
    pub parts: u64,
}

impl Effort {
    /// The effort for a memo entry or an input.
    pub const ENTRY: Self = Self { least: 200_000, rate: 350, most: 4_000_000 };
    /// The effort for a rule beside its neighbours.
    pub const RULE: Self = Self { least: 100_000, rate: 1000, most: 2_000_000 };
    /// The effort for one part of a large answer.
    pub const PART: Self = Self { least: 30_000, rate: 700, most: 1_000_000 };
    /// The effort for an answer.
    pub const ANSWER: Self = Self { least: 8_000_000, rate: 1200, most: 40_000_000 };
    /// The effort for finding out whether a large answer can shrink further than its parts did.
    pub const TRIAL: Self = Self { least: 2_000_000, rate: 800, most: 10_000_000 };

    pub fn at_most(self, steps: u64) -> Self {
        Self { least: self.least.min(steps), most: self.most.min(steps), ..self }
    }

    /// The budget for `formula`, unless it is worth none. Each variable must stay somewhere, with
    /// an operator to join it, and only the symbols beyond those can be saved. So a theory with
    /// ever new variables gets work in proportion to its length.
    pub fn on(self, arena: &Arena, formula: Id) -> Option<Budget> {
        let size = arena.size(formula);
        if size <= SMALL_SIZE {
            return Some(Budget { steps: self.least, parts: size });
        }
        let parts = arena.few_parts(formula, MOST_PARTS)?;
        let is_variable = |part: &&Id| arena.as_var(part.unsigned()).is_some();
        let variables = parts.iter().filter(is_variable).count().max(1) as u64;
        let spare = size.saturating_sub(2 * variables);
        let least = self.least.min(self.least / 20 * spare + 20 * size);
        // In IL, iSL and KM a dense formula can lose most of its length, but each question takes long.
        let is_dense = arena.frames.ordered && variables <= FEW_VARIABLES && size > DENSE_SIZE;
        let most = if is_dense { self.most.max(DENSE_STEPS.min(4 * self.most)) } else { self.most };
        let steps = ((self.rate * size).saturating_mul(spare) / variables).clamp(least, most);
        Some(Budget { steps, parts: size.min(4 * parts.len() as u64) })
    }
}

/// Whether `formula` is just distinct variables and the operators that join them, so that nothing
/// can go.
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
