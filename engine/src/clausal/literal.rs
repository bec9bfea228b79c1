//! Literals and clauses over variables that are numbered from 0.

use smallvec::SmallVec;

/// A variable or its negation. A literal and its opposite are neighbours in the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lit(u32);

/// A disjunction of literals. It is sorted, and has each variable at most once.
pub type Clause = SmallVec<[Lit; 4]>;

impl Lit {
    pub fn new(var: usize, positive: bool) -> Self {
        Self(2 * var as u32 + u32::from(!positive))
    }

    pub fn var(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The literal's place in a table that has two entries for each variable.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// The disjunction of `literals`, unless it is always true.
pub fn clause(literals: impl IntoIterator<Item = Lit>) -> Option<Clause> {
    let mut clause = Clause::from_iter(literals);
    clause.sort_unstable();
    clause.dedup();
    clause.windows(2).all(|pair| pair[0] != !pair[1]).then_some(clause)
}

/// How many literals the `clauses` have in all.
pub fn literals(clauses: &[Clause]) -> usize {
    clauses.iter().map(Clause::len).sum()
}
