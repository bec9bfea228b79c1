//! Removing a variable by putting in its definition.

use smallvec::SmallVec;
use uniterp_syntax::Quantifier::Exists;

use crate::arena::{Arena, Id, Kind};
use crate::job::Job;
use crate::proof::{Found, Reason};
use crate::stats::ConstructionRule;

/// The variables that `rule` defines together with its converse, each with its value.
pub fn defined_by(
    arena: &Arena,
    rule: Id,
    has_converse: impl Fn(Id) -> bool,
) -> SmallVec<[(Id, Id); 2]> {
    let readings: &[(Id, Id)] = match *arena.kind(rule) {
        Kind::Implies(value, atom) => &[(atom, value)],
        // One half of a definition is always this narrow.
        Kind::Or(ref parts) if arena.is_classical() && parts.len() == 2 => {
            &[(parts[0], parts[1].flipped()), (parts[1], parts[0].flipped())]
        }
        _ => &[],
    };
    let is_definition = |&(atom, value): &(Id, Id)| {
        arena.as_var(atom.unsigned()).is_some() && has_converse(arena.implies(atom, value))
    };
    let positive = |(atom, value): (Id, Id)| {
        (atom.unsigned(), if atom.is_negated() { value.flipped() } else { value })
    };
    readings.iter().copied().filter(is_definition).map(positive).collect()
}

/// `∃p ((p ↔ ψ) ∧ φ)` is `φ[ψ/p]`. In a classical logic the definition says nothing of p inside the boxes.
///
/// The result is not shrunk, which could hide the definitions that it has.
pub fn by_definition(job: &Job, formula: Id) -> Option<Found> {
    let arena = &job.space.arena;
    if arena.is_classical() && arena.pivot(formula).depths() != 1 {
        return None;
    }
    let Kind::And(rules) = arena.kind(formula) else { return None };
    let is_rule =
        |rule| rules.binary_search_by_key(&arena.rank(rule), |&id| arena.rank(id)).is_ok();
    let definitions = rules.iter().flat_map(|&rule| defined_by(arena, rule, is_rule));
    let (_, value) = definitions
        .filter(|&(atom, value)| atom == Id::PIVOT && !arena.has_pivot(value))
        .min_by_key(|&(_, value)| arena.size(value))?;
    let halves = [arena.implies(Id::PIVOT, value), arena.implies(value, Id::PIVOT)];
    let rest = arena.and(rules.iter().copied().filter(|rule| !halves.contains(rule)));
    let found =
        job.found(Exists, formula, arena.substitute_pivot(rest, value), || Reason::instance(value));
    job.explained(ConstructionRule::Definition, Exists, formula, || Ok(found)).ok()
}
