//! Moving a conjunct up or down. That saves nothing itself, but gives it new neighbours to simplify.

use smallvec::smallvec;

use super::context::{Change, Context};
use crate::arena::{Arena, Id, Ids, Kind};

/// A conjunction or disjunction with more operands than this offers too many moves, and is left
/// alone.
const WIDEST: usize = 8;

/// Moves out of a disjunct or a consequent the conjuncts that hold anyway.
pub fn hoist<const N: usize>(arena: &Arena, context: &mut Context<N>, formula: Id) -> Id {
    let holders: Ids = match arena.kind(formula) {
        Kind::Or(parts) if parts.len() <= WIDEST / 2 => parts.clone(),
        Kind::Implies(_, consequent) => smallvec![*consequent],
        _ => return formula,
    };
    let (mut hoisted, mut rest) = (Ids::new(), formula);
    for mut holder in holders {
        let Kind::And(conjuncts) = arena.kind(holder) else { continue };
        for &conjunct in conjuncts {
            if context.is_exhausted() {
                break;
            }
            let so_far = arena.and(hoisted.iter().copied().chain([rest]));
            let signature = context.sample.all(&[so_far, conjunct]);
            if context.fits(so_far, signature)
                && context.accepts(so_far, arena.and([so_far, conjunct]), Change::Stronger)
            {
                let without =
                    arena.and(arena.conjuncts(holder).into_iter().filter(|&c| c != conjunct));

                rest = match arena.as_implication(rest) {
                    (antecedent, consequent) if consequent == holder => {
                        arena.implies(antecedent, without)
                    }
                    _ => arena.or(arena
                        .disjuncts(rest)
                        .into_iter()
                        .map(|part| if part == holder { without } else { part })),
                };
                holder = without;
                hoisted.push(conjunct);
            }
        }
    }
    let result = arena.and(hoisted.into_iter().chain([rest]));
    if arena.size(result) <= arena.size(formula) { result } else { formula }
}

/// Moves conjuncts into a neighbour's consequent or largest disjunct, where that loses nothing.
pub fn sink<const N: usize>(arena: &Arena, context: &mut Context<N>, formula: Id) -> Id {
    let mut parts = arena.conjuncts(formula);
    if parts.len() > WIDEST {
        return formula;
    }
    let into = |host: Id, guest: Id| match arena.kind(host) {
        &Kind::Implies(a, b) if b != Id::FALSE => Some(arena.implies(a, arena.and([b, guest]))),
        Kind::Or(cases) => {
            let largest = *cases.iter().max_by_key(|&&case| arena.size(case))?;
            Some(
                arena.or(cases
                    .iter()
                    .map(|&case| if case == largest { arena.and([case, guest]) } else { case })),
            )
        }
        _ => None,
    };
    let count = parts.len();
    for (host, guest) in (0..count).flat_map(|host| (0..count).map(move |guest| (host, guest))) {
        if host != guest
            && parts[guest] != Id::TRUE
            && let Some(joined) = into(parts[host], parts[guest])
        {
            let mut moved = parts.clone();
            (moved[host], moved[guest]) = (joined, Id::TRUE);
            if context.accepts(arena.and(parts.clone()), arena.and(moved.clone()), Change::Weaker) {
                parts = moved;
            }
        }
    }
    arena.and(parts)
}
