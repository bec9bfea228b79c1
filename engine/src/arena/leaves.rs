//! A summary of which variables a formula has, and which of them twice. Where none is repeated,
//! shrinking can save little.

use super::Var;

/// The leaves that occur in a formula, and those that occur twice, as sets of bits. The constants
/// below have a bit each, and all variables share the other fourteen, so a set may be too large.
#[derive(Clone, Copy, Default)]
pub struct Leaves {
    present: u16,
    repeated: u16,
}

impl Leaves {
    pub(super) const CONSTANT: Self = Self { present: 1, repeated: 0 };
    /// The leaf for an intuitionistic negation, or a box of transitive frames. Two of these can
    /// cancel whatever their variables, as in `¬(a ∧ ¬¬b)` or `□◇a`, so they count like a variable.
    pub(super) const FRAME: Self = Self { present: 2, repeated: 0 };

    pub(super) fn of(var: Var) -> Self {
        Self { present: 4 << (var.0 % 14), repeated: 0 }
    }

    /// The leaves of a formula with two operands, which have these leaves and the `other` ones.
    pub(super) fn beside(self, other: Self) -> Self {
        Self {
            present: self.present | other.present,
            repeated: self.repeated | other.repeated | self.present & other.present,
        }
    }

    /// Whether some leaf may occur twice. If not, no subformula occurs twice, even with a negation.
    pub fn may_repeat(self) -> bool {
        self.repeated & !Self::FRAME.present != 0
    }

    /// Whether the leaves of this part occur nowhere else in the `whole` formula, and that has no
    /// constant.
    pub fn stand_alone_in(self, whole: Self) -> bool {
        self.present & whole.repeated == 0 && whole.present & Self::CONSTANT.present == 0
    }
}
