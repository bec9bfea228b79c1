//! `∃p` in KD, KT, K45, KD45 and S5, by reduction to K. The formula is translated into one that
//! says of a tree what the given one says once the tree has been given the logic's cycles.

mod flatten;
mod rigid;

use rustc_hash::FxHashMap;
use uniterp_syntax::Quantifier::Exists;

use super::links::{about, chained};
use super::selectors::remove;
use super::single::prepare;
use super::witness::by_witness;
use crate::arena::{Arena, Id, Kind, Var};
use crate::job::Job;
use crate::limits::with_stack;
use crate::proof::{Found, Reason};
use crate::stats::ConstructionRule;
use crate::workspace::Workspace;
use crate::{Error, shrink};
use flatten::{Flat, flatten};

/// A part of K's answer with fewer symbols than this is left to be shrunk with the parts around it.
const UNSHRUNK_SIZE: u64 = 30;

/// Removes `var`, which is the pivot in `formula`.
pub fn exists(job: &Job, var: Var, formula: Id) -> Result<Found, Error> {
    let (arena, prepared) = (&job.space.arena, prepare(job, formula));
    let found = if arena.pivot(prepared).is_pure() {
        let value = Id::constant(arena.pivot(prepared).negative == 0);
        let instance = arena.substitute_pivot(prepared, value);
        let found = job.found(Exists, prepared, instance, || Reason::instance(value));
        job.explained(ConstructionRule::Polarity, Exists, formula, || Ok(found))?
    } else {
        job.explained(ConstructionRule::Reduce, Exists, formula, || {
            match by_witness(job, Exists, prepared, &[Id::TRUE, Id::FALSE]) {
                Some(found) => Ok(found),
                None if arena.frames.clustered => in_cluster(job, var, prepared),
                None => in_k(job, var, prepared),
            }
        })?
    };
    let found = job.found(Exists, formula, found.formula, || Reason::cases([&found]));
    Ok(about(job, &job.with_helpers(&[var]), found))
}

fn in_cluster(job: &Job, var: Var, formula: Id) -> Result<Found, Error> {
    let Flat { formula: flat, rigid } = flatten(&job.space, formula)?;
    if flat != formula {
        job.fire(ConstructionRule::Flatten);
    }
    let found = in_k(job, var, flat)?;
    if rigid == 0 {
        return Ok(found);
    }
    job.uses_rigid(rigid);
    let mut links = vec![found.lemma];
    let result = rigid::remove_all(job, found.formula, rigid, &mut links)?;
    Ok(chained(job, Exists, &job.with_helpers(&[var]), formula, result, links))
}

fn in_k(job: &Job, var: Var, formula: Id) -> Result<Found, Error> {
    let arena = &job.space.arena;
    // K's recursion would copy a box without the pivot into each diamond.
    let (free, bound) = arena.partition(arena.conjuncts(formula));
    let bound = arena.and(bound);
    let in_k = remove(job, Exists, var, into_k(arena, bound, &mut FxHashMap::default()))?;
    let own = out_of_k(&job.space, in_k.formula, &mut FxHashMap::default());
    let reduced =
        job.found(Exists, bound, shrink::step(&job.space, own), || Reason::Reduce(in_k.lemma));
    let all = arena.and(free.into_iter().chain([reduced.formula]));
    let found = job.found(Exists, formula, all, || Reason::cases([&reduced]));
    Ok(about(job, &job.with_selectors(&[var]), found))
}

/// The translation of `formula` into K, whose agents are plain. In reflexive frames `□a` is also
/// made `a ∧ □a`, if it has the pivot. A diamond needs nothing, as it stays true when loops are
/// added.
fn into_k(arena: &Arena, formula: Id, done: &mut FxHashMap<Id, Id>) -> Id {
    if let Some(&known) = done.get(&formula) {
        return known;
    }
    let result = with_stack(|| match *arena.kind(formula) {
        Kind::Box(agent, body) => {
            let body = into_k(arena, body, done);
            let here =
                if arena.frames.reflexive && arena.has_pivot(formula) { body } else { Id::TRUE };
            arena.and([here, arena.boxed(agent.plain(), body)])
        }
        Kind::Diamond(agent, body) => arena.diamond(agent.plain(), into_k(arena, body, done)),
        _ => arena.map_operands(formula, |part| into_k(arena, part, done)),
    });
    done.insert(formula, result);
    result
}

/// K's answer `formula`, with the logic's own agents again. What each box only repeats of its own
/// world is shrunk away, before the box around it copies that.
fn out_of_k(space: &Workspace, formula: Id, done: &mut FxHashMap<Id, Id>) -> Id {
    let arena = &space.arena;
    if formula.is_negated() {
        return out_of_k(space, formula.flipped(), done).flipped();
    }
    if let Some(&known) = done.get(&formula) {
        return known;
    }
    let result = with_stack(|| match *arena.kind(formula) {
        Kind::Box(agent, body) => {
            let body = out_of_k(space, body, done);
            let repeats = arena.frames.reflexive && arena.size(body) > UNSHRUNK_SIZE;
            arena.boxed(agent.own(), if repeats { shrink::step(space, body) } else { body })
        }
        _ => arena.map_operands(formula, |part| out_of_k(space, part, done)),
    });
    done.insert(formula, result);
    result
}
