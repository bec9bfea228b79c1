//! From the arena back to a user's formula, with negations placed as cheaply as possible.

use rustc_hash::FxHashMap;
use uniterp_syntax::{Formula, Modality};

use super::{Arena, Id, Ids, Kind, Var, Vocabulary};
use crate::limits::with_stack;

impl Vocabulary {
    /// The formula behind `id`, which must not contain the pivot.
    pub fn export(&self, arena: &Arena, id: Id) -> Formula {
        self.export_naming_pivot(arena, id, Var::PIVOT)
    }

    /// The formulas behind the `rules`, with each pair of converses as one.
    pub fn export_each(&self, arena: &Arena, rules: Vec<Id>) -> Vec<Formula> {
        let done = FxHashMap::default();
        join_equivalences(Exporter { arena, vocabulary: self, pivot: Var::PIVOT, done }.each(rules))
    }

    /// Exports one formula after another, so that they share their parts.
    pub fn exporter<'a>(&'a self, arena: &'a Arena) -> impl FnMut(Id) -> Formula + 'a {
        let done = FxHashMap::default();
        let mut exporter = Exporter { arena, vocabulary: self, pivot: Var::PIVOT, done };
        move |id| exporter.export(id)
    }

    /// The formula behind `id`, with the pivot called by the name of `pivot`.
    pub fn export_naming_pivot(&self, arena: &Arena, id: Id, pivot: Var) -> Formula {
        Exporter { arena, vocabulary: self, pivot, done: FxHashMap::default() }.export(id)
    }
}

struct Exporter<'a> {
    arena: &'a Arena,
    vocabulary: &'a Vocabulary,
    pivot: Var,
    done: FxHashMap<Id, Formula>,
}

impl Exporter<'_> {
    fn export(&mut self, id: Id) -> Formula {
        if let Some(formula) = self.done.get(&id) {
            return formula.clone();
        }
        let formula = with_stack(|| self.build(id));
        self.done.insert(id, formula.clone());
        formula
    }

    fn each(&mut self, ids: impl IntoIterator<Item = Id>) -> Vec<Formula> {
        ids.into_iter().map(|id| self.export(id)).collect()
    }

    fn build(&mut self, id: Id) -> Formula {
        let arena = self.arena;
        match arena.kind(id) {
            Kind::True => Formula::constant(true),
            Kind::False => Formula::constant(false),
            Kind::Var(var) => Formula::var(match *var {
                Var::PIVOT => self.vocabulary.name(self.pivot),
                Var::SURFACE => self.vocabulary.primed(self.pivot),
                named => self.vocabulary.name(named),
            }),
            Kind::NotVar(_) => !self.export(id.flipped()),
            Kind::Implies(a, Id::FALSE) => !self.export(*a),
            Kind::Implies(a, b) => self.export(*a).implies(self.export(*b)),
            Kind::Box(agent, body) => {
                self.export(*body).modal(Modality::Box, self.vocabulary.agent_name(*agent))
            }
            Kind::Diamond(agent, body) => {
                self.export(*body).modal(Modality::Diamond, self.vocabulary.agent_name(*agent))
            }
            Kind::And(parts) => {
                let (plain, negated) = self.by_sign(parts);
                let mut conjuncts = join_equivalences(self.each(plain));
                if !negated.is_empty() {
                    conjuncts.push(!Formula::any(self.each(negated)));
                }
                Formula::all(conjuncts)
            }
            Kind::Or(parts) => {
                let (plain, negated) = self.by_sign(parts);
                let antecedent = (!negated.is_empty()).then(|| Formula::all(self.each(negated)));
                match antecedent {
                    None => Formula::any(self.each(plain)),
                    Some(antecedent) if plain.is_empty() => !antecedent,
                    Some(antecedent) => antecedent.implies(Formula::any(self.each(plain))),
                }
            }
        }
    }

    /// Splits `parts` into those that are best written as they are, and the negations of the
    /// others.
    fn by_sign(&self, parts: &[Id]) -> (Ids, Ids) {
        let (negated, plain): (Ids, Ids) =
            parts.iter().copied().partition(|&part| self.arena.is_shorter_negated(part));
        (plain, negated.into_iter().map(Id::flipped).collect())
    }
}

/// Writes `a -> b` and `b -> a` as `a <-> b`, which has the same size and is easier to read.
fn join_equivalences(conjuncts: Vec<Formula>) -> Vec<Formula> {
    use uniterp_syntax::{Connective::Implies, Kind::Binary};
    let mut positions: FxHashMap<(&Formula, &Formula), usize> = FxHashMap::default();
    let mut joined = Vec::with_capacity(conjuncts.len());
    for conjunct in &conjuncts {
        if let Binary(Implies, a, b) = conjunct.kind() {
            if let Some(position) = positions.remove(&(b, a)) {
                joined[position] = b.clone().iff(a.clone());
                continue;
            }
            positions.insert((a, b), joined.len());
        }
        joined.push(conjunct.clone());
    }
    joined
}
