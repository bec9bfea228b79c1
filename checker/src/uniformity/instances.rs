//! Instances `φ[ψ/p]`. Each implies `∃p φ` and follows from `∀p φ`, so they can prove uniformity.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Formula, Kind, Name};

use super::Claim;

/// How many symbols the instances may have together.
const ROOM: u64 = 3000;
const MOST_WITNESSES: u64 = 24;

impl Claim<'_> {
    /// The formula with `value(p)` for each removed variable p.
    pub(super) fn instance(&self, value: impl Fn(&Name) -> Formula) -> Formula {
        let values: FxHashMap<Name, Formula> =
            self.removed().into_iter().map(|name| (name.clone(), value(&name))).collect();
        self.formula.fold(|part, operands| match part.kind() {
            Kind::Var(name) => values.get(name).unwrap_or(part).clone(),
            _ => part.with_operands(operands),
        })
    }

    pub(super) fn removed(&self) -> Vec<Name> {
        self.formula.variables_outside(&self.kept)
    }

    pub(super) fn constant_instances(&self) -> Vec<Formula> {
        [true, false].map(|value| self.instance(|_| Formula::constant(value))).into()
    }

    /// Instances by the short parts of the formula and the answer, and by their negations.
    pub(super) fn further_instances(&self) -> Vec<Formula> {
        let count = (ROOM / self.formula.places()).min(MOST_WITNESSES) as usize;
        if count == 0 {
            return Vec::new();
        }
        // The parts of the constant instances include the formula's own parts without p.
        let sources = self.constant_instances().into_iter().chain([self.answer.clone()]);
        let mut witnesses: Vec<Formula> = Formula::all(sources).subformulas();
        witnesses
            .retain(|part| !part.variables().is_empty() || matches!(part.kind(), Kind::Modal(..)));
        witnesses.sort_by_key(Formula::places);
        let mut seen = FxHashSet::default();
        let signed = witnesses.into_iter().flat_map(|witness| [witness.clone(), !witness]);
        let distinct = signed.filter(|witness| seen.insert(witness.clone()));
        distinct.take(count).map(|witness| self.instance(|_| witness.clone())).collect()
    }
}
