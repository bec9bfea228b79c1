//! Which variables a formula has, and which of them twice. Where none is repeated, little can be saved.

use super::Var;

/// Sets with a bit for each constant below, and fourteen that the variables share. So they may be
/// too large.
#[derive(Clone, Copy, Default)]
pub struct Leaves {
    present: u16,
    repeated: u16,
}

impl Leaves {
    pub(super) const CONSTANT: Self = Self { present: 1, repeated: 0 };
    /// An intuitionistic negation, or a box of transitive frames. Two of these can cancel whatever their
    /// variables, as in `¬(a ∧ ¬¬b)` or `□◇a`, so they count like a variable.
    pub(super) const FRAME: Self = Self { present: 2, repeated: 0 };

    pub(super) fn of(var: Var) -> Self {
        Self { present: 4 << (var.0 % 14), repeated: 0 }
    }

    /// Those of two operands together.
    pub(super) fn beside(self, other: Self) -> Self {
        Self {
            present: self.present | other.present,
            repeated: self.repeated | other.repeated | self.present & other.present,
        }
    }

    /// If not, no part occurs twice, even with a negation.
    pub fn may_repeat(self) -> bool {
        self.repeated & !Self::FRAME.present != 0
    }

    /// Whether these, of a part, occur nowhere else in the `whole`, which has no constant.
    pub fn stand_alone_in(self, whole: Self) -> bool {
        self.present & whole.repeated == 0 && whole.present & Self::CONSTANT.present == 0
    }
}
