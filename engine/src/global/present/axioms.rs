//! New rules as axioms that an ontologist would write: `class → description`, or a definition.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Formula, Modality};

use crate::arena::{Arena, Id, Ids, Kind, Vocabulary};
use crate::global::store::split::split;
use crate::limits::with_stack;

/// Rules that share a condition of more symbols than this are written as one.
const SHORT_CONDITION: u64 = 3;
/// Rules are not joined once their conclusions have more symbols than this, unless the shared
/// condition is longer still.
const LONG_CONCLUSION: u64 = 40;

/// The axioms that say what the `rules` do, with those about one class together.
pub fn axioms(arena: &Arena, rules: &[Id], vocabulary: &Vocabulary) -> Vec<Formula> {
    let mut left = FxHashSet::from_iter(rules.iter().copied());
    let mut lines = Vec::new();
    for &rule in rules {
        if let Some((class, description)) = definition(arena, rule, &mut left) {
            lines.push((class, true, description));
        }
    }
    let mut joined: FxHashMap<Id, usize> = FxHashMap::default();
    for &rule in rules.iter().filter(|rule| left.contains(rule)) {
        let (condition, conclusion) = sides(arena, rule);
        let room = LONG_CONCLUSION.max(arena.size(condition));
        match joined.get(&condition).map(|&line| &mut lines[line].2) {
            Some(earlier) if arena.size(*earlier) + arena.size(conclusion) <= room => {
                *earlier = arena.and([*earlier, conclusion]);
            }
            _ => {
                if arena.size(condition) > SHORT_CONDITION {
                    joined.insert(condition, lines.len());
                }
                lines.push((condition, false, conclusion));
            }
        }
    }
    lines.sort_by_key(|&(condition, both_ways, conclusion)| {
        (arena.rank(condition), !both_ways, arena.size(conclusion), arena.rank(conclusion))
    });
    let mut writer = Writer { arena, vocabulary, done: FxHashMap::default() };
    let mut export = |formula| writer.description(formula);
    let write = |(condition, both_ways, conclusion)| match (condition, conclusion) {
        _ if both_ways => export(condition).iff(export(conclusion)),
        (Id::TRUE, _) => export(conclusion),
        (_, Id::FALSE) => !export(condition),
        _ => export(condition).implies(export(conclusion)),
    };
    lines.into_iter().map(write).collect()
}

/// Writes descriptions with negation on classes only, and their shortest parts first.
struct Writer<'a> {
    arena: &'a Arena,
    vocabulary: &'a Vocabulary,
    done: FxHashMap<Id, Formula>,
}

impl Writer<'_> {
    fn description(&mut self, id: Id) -> Formula {
        if let Some(known) = self.done.get(&id) {
            return known.clone();
        }
        let (arena, vocabulary) = (self.arena, self.vocabulary);
        let mut parts = arena.kind(id).operands();
        parts.sort_by_key(|&part| {
            (
                !matches!(arena.kind(part), Kind::Var(_) | Kind::NotVar(_)),
                part.is_negated() && !arena.is_modal(part),
            )
        });
        let mut parts =
            Vec::from_iter(parts.into_iter().map(|part| with_stack(|| self.description(part))));
        let formula = match *arena.kind(id) {
            Kind::Var(var) => Formula::var(vocabulary.name(var)),
            Kind::NotVar(var) => !Formula::var(vocabulary.name(var)),
            Kind::Box(role, _) => parts.remove(0).modal(Modality::Box, vocabulary.agent_name(role)),
            Kind::Diamond(role, _) => {
                parts.remove(0).modal(Modality::Diamond, vocabulary.agent_name(role))
            }
            Kind::Or(_) | Kind::False => Formula::any(parts),
            _ => Formula::all(parts),
        };
        self.done.insert(id, formula.clone());
        formula
    }
}

/// `rule` as a condition and a conclusion, with few negations. What is said of a single class stays
/// in the conclusion.
fn sides(arena: &Arena, rule: Id) -> (Id, Id) {
    let options = arena.disjuncts(rule);
    let is_class = |option: &Id| matches!(arena.kind(*option), Kind::NotVar(_));
    let is_condition = |option: &Id| match *arena.kind(*option) {
        Kind::Box(_, Id::FALSE) => options.len() > 1,
        _ => {
            let literals = arena.literals(*option);
            2 * literals.iter().filter(|(_, is_positive)| !is_positive).count() > literals.len()
        }
    };
    let (mut negative, mut positive): (Ids, Ids) = options.iter().copied().partition(is_condition);
    if positive.is_empty() && (negative.iter().any(is_class) || negative.len() == 1) {
        (negative, positive) = options.iter().copied().partition(is_class);
    }
    (arena.or(negative).flipped(), arena.or(positive))
}

/// A class and its definition, if `rule` is one half of that equivalence, and the rules of the
/// other half are among those `left`. All these rules are then taken out of `left`.
fn definition(arena: &Arena, rule: Id, left: &mut FxHashSet<Id>) -> Option<(Id, Id)> {
    let (condition, conclusion) = sides(arena, rule);
    let sides = [(condition, conclusion), (conclusion, condition)];
    let (class, description) =
        sides.into_iter().find(|(class, _)| arena.as_var(*class).is_some())?;
    let converse = split(arena, arena.implies(conclusion, condition));
    let is_whole = left.contains(&rule) && converse.iter().all(|half| left.contains(half));
    (is_whole && !description.is_constant()).then(|| {
        for rule in converse.iter().chain([&rule]) {
            left.remove(rule);
        }
        (class, description)
    })
}
