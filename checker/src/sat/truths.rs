//! What is true at the worlds that have been built, so that one of them can serve again.

use varisat::Lit;

use crate::World;
use crate::frames::Frames;
use crate::terms::Meaning;

/// How many of the latest worlds are tried.
const MOST_TRIED: usize = 500;

/// For each world, a bit for each literal that is true there. A term that was made after the world
/// has neither of its two bits.
#[derive(Default)]
pub struct Truths(Vec<Vec<u64>>);

fn has(bits: &[u64], lit: Lit) -> bool {
    bits.get(lit.code() / 64).is_some_and(|word| word >> (lit.code() % 64) & 1 == 1)
}

impl Truths {
    /// Evaluates the terms at the next world, and tells how many bytes that takes.
    pub fn add(&mut self, world: &World, meanings: &[Meaning], frames: Frames) -> usize {
        let mut bits = vec![0; meanings.len().div_ceil(32)];
        let holds_later = |lit| world.targets().all(|to| has(&self.0[to], lit));
        for (index, meaning) in meanings.iter().enumerate() {
            let lit = Lit::from_index(index, true);
            if !world.targets().all(|to| has(&self.0[to], lit) || has(&self.0[to], !lit)) {
                break;
            }
            let value = match meaning {
                Meaning::Variable(name) => world.variables.contains(name),
                Meaning::All(parts) => parts.iter().all(|&part| has(&bits, part)),
                &Meaning::Arrow(a, b) => (!has(&bits, a) || has(&bits, b)) && holds_later(lit),
                Meaning::Box(agent, body) => {
                    let mut seen = world.successors.iter().filter(|edge| edge.agent == *agent);
                    seen.all(|edge| has(&self.0[edge.to], *body))
                        && (!frames.transitive || holds_later(lit))
                }
            };
            let code = (lit ^ !value).code();
            bits[code / 64] |= 1 << (code % 64);
        }
        self.0.push(bits);
        24 + meanings.len() / 4
    }

    /// A world at which all the `lits` are true.
    pub fn find(&self, lits: &[Lit]) -> Option<usize> {
        let mut latest = self.0.iter().enumerate().rev().take(MOST_TRIED);
        latest.find(|(_, bits)| lits.iter().all(|&lit| has(bits, lit))).map(|(world, _)| world)
    }
}
