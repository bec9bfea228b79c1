//! Truth values on 64 small Kripke models at once.

use std::ops::{BitAnd, BitOr, Not};

/// Each model has this many worlds, and its edges run from lower to higher numbers.
pub const WORLDS: usize = 16;

/// A set of worlds: one word for each world number, one bit of it for each model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature(pub [u64; WORLDS]);

impl Signature {
    pub const NONE: Self = Self([0; WORLDS]);
    pub const ALL: Self = Self([u64::MAX; WORLDS]);

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & b == 0)
    }

    /// Replaces the worlds of one model by those in `worlds`.
    pub fn set_model(&mut self, model: u32, worlds: u16) {
        for (world, word) in self.0.iter_mut().enumerate() {
            *word = *word & !(1 << model) | u64::from(worlds >> world & 1) << model;
        }
    }
}

impl BitAnd for Signature {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|world| self.0[world] & other.0[world]))
    }
}

impl BitOr for Signature {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|world| self.0[world] | other.0[world]))
    }
}

impl Not for Signature {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

/// An accessibility relation in each model: the successors of each world number.
#[derive(Clone)]
pub struct Relation(pub [Signature; WORLDS]);

impl Relation {
    pub const EMPTY: Self = Self([Signature::NONE; WORLDS]);

    pub fn set_model(&mut self, model: u32, successors: &[u16; WORLDS]) {
        for (row, &worlds) in self.0.iter_mut().zip(successors) {
            row.set_model(model, worlds);
        }
    }

    /// The worlds all of whose successors are in `set`.
    pub fn necessarily(&self, set: &Signature) -> Signature {
        let mut result = Signature::ALL;
        for from in 0..WORLDS {
            let escapes =
                (from + 1..WORLDS).fold(0, |any, to| any | self.0[from].0[to] & !set.0[to]);
            result.0[from] = !escapes;
        }
        result
    }

    /// The successors of the worlds in `set`.
    pub fn image(&self, set: &Signature) -> Signature {
        let mut result = Signature::NONE;
        for from in 0..WORLDS {
            for to in from + 1..WORLDS {
                result.0[to] |= self.0[from].0[to] & set.0[from];
            }
        }
        result
    }

    /// The `candidates` that are the only one seen by some world in `set`.
    pub fn sole_witnesses(
        &self,
        set: &Signature,
        candidates: &Signature,
        reflexive: bool,
    ) -> Signature {
        let mut result = Signature::NONE;
        for from in 0..WORLDS {
            let own = if reflexive { candidates.0[from] } else { 0 };
            let (mut one, mut two) = (own, 0);
            for to in from + 1..WORLDS {
                let seen = self.0[from].0[to] & candidates.0[to];
                two |= one & seen;
                one |= seen;
            }
            let sole = set.0[from] & !two;
            result.0[from] |= sole & own;
            for to in from + 1..WORLDS {
                result.0[to] |= sole & self.0[from].0[to] & candidates.0[to];
            }
        }
        result
    }
}
