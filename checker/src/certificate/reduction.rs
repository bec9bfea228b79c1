//! The translation for the rule Reduce. A tree is given the cycles of a logic, and a formula about
//! the result is put in terms of the tree as it was. Parts without a removed variable are the same
//! in both, since the tree is a variant of a model that has those cycles.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Name;

use super::stop::Checked;
use crate::limits::Limits;
use crate::terms::{Lit, Meaning, Terms};

#[derive(Clone, Copy)]
pub struct Translated {
    pub before: Lit,
    /// The greatest number of boxes that stand above a removed variable.
    pub depth: usize,
}

pub fn translate(
    terms: &mut Terms,
    limits: &Limits,
    removed: &FxHashSet<&Name>,
    goal: Lit,
) -> Checked<Translated> {
    let mut parts = terms.new_parts(&[goal], &mut FxHashSet::default());
    // A term is stored after its parts.
    parts.sort_unstable();
    // Only the parts with a removed variable are here.
    let mut done: FxHashMap<Lit, Translated> = FxHashMap::default();
    let find = |done: &FxHashMap<Lit, Translated>, lit: Lit| {
        let found = done.get(&lit.var().positive())?;
        Some(Translated { before: found.before ^ lit.is_negative(), ..*found })
    };
    for part in parts {
        let meaning = terms.meaning(part).clone();
        let depth = meaning.operands().filter_map(|lit| Some(find(&done, lit)?.depth)).max();
        let before = |lit| find(&done, lit).map_or(lit, |found| found.before);
        let translated = match (meaning, depth) {
            (Meaning::Variable(name), _) if removed.contains(&name) => {
                Translated { before: part, depth: 0 }
            }
            (Meaning::All(operands), Some(depth)) => {
                Translated { before: terms.all(operands.into_iter().map(before)), depth }
            }
            (Meaning::Box(agent, body), Some(depth)) => {
                let at_children = terms.boxed(&agent, before(body))?;
                let here = terms.frames.reflexive.then(|| before(body));
                Translated {
                    before: terms.all(here.into_iter().chain([at_children])),
                    depth: depth + 1,
                }
            }
            _ => continue,
        };
        done.insert(part, translated);
        limits.check(terms.bytes + 50 * done.len())?;
    }
    Ok(find(&done, goal).unwrap_or(Translated { before: goal, depth: 0 }))
}
