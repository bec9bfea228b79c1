//! *Grounds*: the choices that a fact rests on, also known as its dependency set.

use std::rc::Rc;

/// A choice's position among those that have not been taken back, counted from 1.
pub type Level = u32;

/// A set of choices. Level 0 stands for an assumption whose alternatives are never all tried, such
/// as that a value is one of the listed ones. A contradiction that rests on it proves nothing.
#[derive(Clone, Debug, Default)]
pub struct Grounds(Option<Rc<[Level]>>);

impl Grounds {
    pub fn of(level: Level) -> Self {
        Self(Some([level].into()))
    }

    /// The grounds of a guess whose alternatives are never all tried. A contradiction that rests on
    /// it proves nothing.
    pub fn guess() -> Self {
        Self::of(0)
    }

    fn levels(&self) -> &[Level] {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn len(&self) -> usize {
        self.levels().len()
    }

    pub fn last(&self) -> Option<Level> {
        self.levels().last().copied()
    }

    pub fn and(&self, other: &Self) -> Self {
        let (few, many) = if self.len() < other.len() { (self, other) } else { (other, self) };
        if few.levels().iter().all(|level| many.levels().binary_search(level).is_ok()) {
            return many.clone();
        }
        let mut levels = [self.levels(), other.levels()].concat();
        levels.sort();
        levels.dedup();
        Self(Some(levels.into()))
    }

    pub fn without_last(&self) -> Self {
        Self(self.levels().split_last().map(|(_, rest)| rest.into()))
    }
}
