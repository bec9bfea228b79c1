//! Random choices that a seed fixes on every machine. `fastrand`'s own depend on the width of `usize`.

pub trait Draw {
    /// A number from 0 up to `bound`, which is excluded.
    fn below(&mut self, bound: usize) -> usize;

    fn one_of<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        (!items.is_empty()).then(|| &items[self.below(items.len())])
    }

    fn mix<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
    }
}

impl Draw for fastrand::Rng {
    fn below(&mut self, bound: usize) -> usize {
        self.u64(..bound as u64) as usize
    }
}
