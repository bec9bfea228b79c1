//! The translation for the rule Mark. A variable is made true at the worlds that a guard reaches,
//! and a formula about that new tree is put in terms of the tree as it was. docs/certificates.md
//! describes the marked tree.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Agent;
use uniterp_syntax::certificate::Reach;

use super::stop::Checked;
use crate::limits::{Limits, deeper};
use crate::terms::{Lit, Meaning, Terms, truth};

/// The kind of world, in the marked tree, at which a formula is evaluated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// The variable has this value here and at all later worlds.
    Settled(bool),
    /// An *open* world at this modal depth: the variable is false here, and the guard may yet make
    /// it true further on.
    Open(usize),
}

use Place::{Open, Settled};

pub struct Marking<'a> {
    terms: &'a mut Terms,
    limits: &'a Limits,
    variable: Lit,
    guard: Lit,
    reach: Reach<Lit>,
    done: FxHashMap<(Lit, Place), Lit>,
}

impl<'a> Marking<'a> {
    pub fn new(
        terms: &'a mut Terms,
        limits: &'a Limits,
        variable: Lit,
        guard: Lit,
        reach: Reach<Lit>,
    ) -> Self {
        Self { terms, limits, variable, guard, reach, done: FxHashMap::default() }
    }

    /// A formula that is true at the root of the old tree exactly if `lit` is true at the root of
    /// the marked one.
    pub fn at_root(&mut self, lit: Lit) -> Checked<Lit> {
        let open = self.at(lit, Open(0))?;
        let Reach::Unless(excuse) = self.reach else { return Ok(open) };
        let (fires, marked) = (self.terms.all([self.guard, !excuse]), self.at(lit, Settled(true))?);
        Ok(self.either(fires, marked, open))
    }

    /// Whether what [`at_root`](Self::at_root) gives is enough for `goal`. Where every edge is modal,
    /// a world with the guard gets no open child, which an implication could need in order to fail.
    /// Right under a box it does not, as the open children of an earlier world serve.
    pub fn is_enough(&mut self, goal: Lit) -> Checked<bool> {
        if !self.terms.frames.strict || self.reach != Reach::Modal {
            return Ok(true);
        }
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(goal, false)]);
        while let Some((wanted, is_boxed)) = pending.pop() {
            if !seen.insert((wanted, is_boxed)) || self.at(wanted, Settled(true))? == wanted {
                continue;
            }
            let fails = wanted.is_negative();
            match *self.terms.meaning(wanted) {
                Meaning::Variable(_) => {}
                Meaning::All(ref parts) => {
                    pending.extend(parts.iter().map(|&part| (part ^ fails, is_boxed && fails)))
                }
                Meaning::Arrow(..) if fails && !is_boxed => return Ok(false),
                Meaning::Arrow(a, b) => pending.extend([(!a ^ fails, false), (b ^ fails, false)]),
                Meaning::Box(_, body) => pending.push((body ^ fails, true)),
            }
        }
        Ok(true)
    }

    fn at(&mut self, lit: Lit, copy: Place) -> Checked<Lit> {
        if lit.is_negative() {
            return Ok(!self.at(!lit, copy)?);
        }
        // A term is stored after its parts.
        if lit.index() <= self.variable.index() {
            return Ok(if lit == self.variable { truth() ^ (copy != Settled(true)) } else { lit });
        }
        if let Some(&known) = self.done.get(&(lit, copy)) {
            return Ok(known);
        }
        if self.done.len() % 256 == 255 {
            self.limits.check(self.terms.bytes + 50 * self.done.len())?;
        }
        let result = deeper(|| self.translate(lit, copy))?;
        self.done.insert((lit, copy), result);
        Ok(result)
    }

    fn translate(&mut self, lit: Lit, copy: Place) -> Checked<Lit> {
        Ok(match (self.terms.meaning(lit).clone(), copy) {
            (Meaning::Variable(_), _) => lit,
            // The two trees agree on whatever lacks the variable.
            (_, Open(_)) if self.at(lit, Settled(true))? == lit => lit,
            (Meaning::All(mut parts), _) => {
                for part in &mut parts {
                    *part = self.at(*part, copy)?;
                }
                self.terms.all(parts)
            }
            (Meaning::Arrow(a, b), _) => {
                let (a, b) = (self.at(a, copy)?, self.at(b, copy)?);
                match copy {
                    Settled(_) => self.terms.implies(a, b),
                    Open(_) => {
                        let all = [self.at_open_copies(a, b), self.at_marked_copies(lit)?];
                        self.terms.all(all)
                    }
                }
            }
            (Meaning::Box(agent, body), Settled(_)) => {
                let body = self.at(body, copy)?;
                self.terms.boxed(&agent, body)?
            }
            (Meaning::Box(agent, body), Open(depth)) => self.open_box(lit, &agent, body, depth)?,
        })
    }

    fn open_box(&mut self, lit: Lit, agent: &Agent, body: Lit, depth: usize) -> Checked<Lit> {
        let (guard, marked) = (self.guard, self.at(lit, Settled(true))?);
        Ok(match self.reach {
            Reach::Depth(last) if depth == last => {
                let unmarked = self.at(lit, Settled(false))?;
                self.either(guard, marked, unmarked)
            }
            Reach::Depth(_) => {
                let body = self.at(body, Open(depth + 1))?;
                self.terms.boxed(agent, body)?
            }
            Reach::Below => {
                let seen = [self.at(body, Open(1))?, self.terms.implies(guard, marked)];
                let seen = self.terms.all(seen);
                let open = self.terms.boxed(agent, seen)?;
                if depth == 0 { open } else { self.either(guard, marked, open) }
            }
            Reach::Modal => {
                let body = self.at(body, Open(0))?;
                let open = self.terms.boxed(agent, body)?;
                let all = [self.terms.any([guard, open]), self.terms.implies(guard, marked)];
                self.terms.all(all)
            }
            Reach::Unless(_) => {
                let open = self.at(body, Open(0))?;
                let seen = [self.at_open_copies(truth(), open), self.at_marked_copies(body)?];
                let seen = self.terms.all(seen);
                let all = [self.terms.boxed(agent, seen)?, self.at_marked_copies(lit)?];
                self.terms.all(all)
            }
        })
    }

    /// IL, iSL and KM: the formula that `a` implies `b` at each world from here on that has an open
    /// copy in the marked tree.
    fn at_open_copies(&mut self, a: Lit, b: Lit) -> Lit {
        let Reach::Unless(excuse) = self.reach else { return self.terms.implies(a, b) };
        let (or_guard, excused) = (self.terms.any([b, self.guard]), self.terms.all([a, excuse]));
        let both = [self.terms.implies(a, or_guard), self.terms.implies(excused, b)];
        self.terms.all(both)
    }

    /// IL, iSL and KM: the formula that `lit` holds at each marked copy that comes after an open
    /// copy of this world.
    fn at_marked_copies(&mut self, lit: Lit) -> Checked<Lit> {
        let marked = self.at(lit, Settled(true))?;
        let reached = match self.reach {
            Reach::Unless(excuse) => self.terms.any([excuse, marked]),
            _ => self.terms.boxed(&None, marked)?,
        };
        Ok(self.terms.implies(self.guard, reached))
    }

    /// `then` where `condition` is true, and `otherwise` where it is not.
    fn either(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        let cases = [self.terms.any([!condition, then]), self.terms.any([condition, otherwise])];
        self.terms.all(cases)
    }
}
