//! A formula's *signature*, in the sense of circuit simulation: its truth values on 64 small Kripke
//! models at once. Equivalent formulas have the same.

use std::ops::{BitAnd, BitOr, Not};

/// The greatest number `N` of worlds in each model.
pub const MANY: usize = 16;
/// This many worlds in each model are enough for a small formula, and much quicker.
pub const FEW: usize = 6;

/// A set of worlds: one word for each world number, one bit of it for each model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature<const N: usize>(pub [u64; N]);

impl<const N: usize> Signature<N> {
    pub const NONE: Self = Self([0; N]);
    pub const ALL: Self = Self([u64::MAX; N]);

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & b == 0)
    }

    fn in_models(&self, models: u64) -> Self {
        Self(self.0.map(|word| word & models))
    }

    /// Replaces the worlds of one model by those in `worlds`.
    pub fn set_model(&mut self, model: u32, worlds: u16) {
        for (world, word) in self.0.iter_mut().enumerate() {
            *word = *word & !(1 << model) | u64::from(worlds >> world & 1) << model;
        }
    }
}

impl<const N: usize> BitAnd for Signature<N> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|world| self.0[world] & other.0[world]))
    }
}

impl<const N: usize> BitOr for Signature<N> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|world| self.0[world] | other.0[world]))
    }
}

impl<const N: usize> Not for Signature<N> {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

/// An accessibility relation in each model: the successors of each world number.
#[derive(Clone)]
pub struct Relation<const N: usize> {
    rows: [Signature<N>; N],
    /// The number of worlds. As a field it keeps the loops below from being unrolled, which costs
    /// LLVM many minutes.
    sources: usize,
}

impl<const N: usize> Relation<N> {
    pub const EMPTY: Self = Self { rows: [Signature::NONE; N], sources: N };

    fn sources(&self) -> usize {
        if N <= FEW { N } else { self.sources }
    }

    /// These frames, cut down to their first `M` worlds.
    pub fn first<const M: usize>(&self) -> Relation<M> {
        let row = |from: usize| Signature(std::array::from_fn(|to| self.rows[from].0[to]));
        Relation { rows: std::array::from_fn(row), sources: M }
    }

    /// Gives a loop to each world without a successor.
    pub fn make_serial(&mut self) {
        for (from, row) in self.rows.iter_mut().enumerate() {
            row.0[from] |= !row.0.iter().fold(0, |any, models| any | models);
        }
    }

    /// These frames, each given to the model that comes so many `models` later.
    pub fn rotated(&self, models: u32) -> Self {
        Self {
            rows: self.rows.map(|row| Signature(row.0.map(|word| word.rotate_left(models)))),
            ..*self
        }
    }

    pub fn set_model(&mut self, model: u32, successors: &[u16; N]) {
        for (row, &worlds) in self.rows.iter_mut().zip(successors) {
            row.set_model(model, worlds);
        }
    }

    /// The worlds all of whose successors are in `set`.
    pub fn necessarily(&self, set: &Signature<N>) -> Signature<N> {
        let mut result = Signature::ALL;
        for (from, word) in result.0.iter_mut().enumerate().take(self.sources()) {
            *word = !self.rows[from]
                .0
                .iter()
                .zip(&set.0)
                .fold(0, |any, (edge, inside)| any | edge & !inside);
        }
        result
    }

    /// The successors of the worlds in `set`.
    pub fn image(&self, set: &Signature<N>) -> Signature<N> {
        let rows = self.rows.iter().zip(set.0).take(self.sources());
        rows.fold(Signature::NONE, |image, (row, models)| image | row.in_models(models))
    }

    /// The `candidates` that are the only candidate which some world in `set` sees.
    pub fn sole_witnesses(
        &self,
        set: &Signature<N>,
        candidates: &Signature<N>,
        reflexive: bool,
    ) -> Signature<N> {
        let mut result = Signature::NONE;
        for (from, &models) in set.0.iter().enumerate().filter(|(_, models)| **models != 0) {
            let mut seen = self.rows[from];
            seen.0[from] |= if reflexive { u64::MAX } else { 0 };
            let seen = seen & *candidates;
            let (_, twice) = seen
                .0
                .iter()
                .fold((0, 0), |(once, twice), word| (once | word, twice | once & word));
            result = result | seen.in_models(models & !twice);
        }
        result
    }
}
