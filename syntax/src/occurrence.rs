//! Changing a formula at one place. Places are numbered in prefix order, the whole formula first.

use crate::Formula;

impl Formula {
    /// The formula with `change` applied to the part at `place`; unchanged if there is none.
    ///
    /// ```
    /// let formula: uniterp_syntax::Formula = "p & ~q".parse().unwrap();
    /// assert_eq!(formula.changed_at(3, |q| q.clone().boxed()).to_string(), "p & ~[]q");
    /// ```
    pub fn changed_at(&self, place: u64, change: impl FnOnce(&Formula) -> Formula) -> Formula {
        let Some((path, part)) = self.path_to(place) else { return self.clone() };
        path.into_iter().rev().fold(change(part), |new, (parent, index)| {
            let mut operands: Vec<Formula> = parent.kind().operands().cloned().collect();
            operands[index] = new;
            parent.with_operands(&operands)
        })
    }

    /// Each formula that results when one part becomes a constant or one of its own operands.
    /// The outermost changes come first. Applied again and again, this always comes to an end.
    pub fn reductions(&self) -> impl Iterator<Item = Formula> + use<> {
        let whole = self.clone();
        (0..self.places()).flat_map(move |place| {
            let part = whole.path_to(place).map(|(_, part)| part.kind());
            let mut replacements = Vec::new();
            if let Some(kind) =
                part.filter(|kind| !matches!(kind, crate::Kind::True | crate::Kind::False))
            {
                replacements.extend([true, false].map(Formula::constant));
                replacements.extend(kind.operands().cloned());
            }
            let whole = whole.clone();
            replacements.into_iter().map(move |new| whole.changed_at(place, |_| new))
        })
    }

    /// The part at `place`, with its ancestors from the root down, each with the index of the
    /// operand that leads towards it.
    fn path_to(&self, mut place: u64) -> Option<(Vec<(&Formula, usize)>, &Formula)> {
        let (mut path, mut part) = (Vec::new(), self);
        while place > 0 {
            place -= 1;
            let (index, operand) = part.kind().operands().enumerate().find(|(_, operand)| {
                let inside = place < operand.places();
                place -= if inside { 0 } else { operand.places() };
                inside
            })?;
            path.push((part, index));
            part = operand;
        }
        Some((path, part))
    }
}
