//! The kernel's formulas: each is stored once, and negating one at a world flips a bit.
//!
//! A [`Lit`] is true or false at each world. In IL, iSL and KM its opposite says "not here", which is no
//! formula; the negation of the logic is [`Terms::not`]. The constructors apply only the laws of
//! constants, the associativity, commutativity and idempotence of ∧ and ∨, and currying.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Agent, LanguageError, Logic, Name};
pub use varisat::Lit;

use crate::Error;
use crate::frames::Frames;
use crate::limits::{Limits, deeper};

/// What the positive one of two opposite literals stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Meaning {
    Variable(Name),
    /// A conjunction; negated, a disjunction of the negated literals.
    All(Vec<Lit>),
    /// An intuitionistic implication.
    Arrow(Lit, Lit),
    Box(Agent, Lit),
}

pub struct Terms {
    pub logic: Logic,
    pub frames: Frames,
    /// An estimate of the memory in use.
    pub bytes: usize,
    meanings: Vec<Meaning>,
    by_meaning: FxHashMap<Meaning, Lit>,
    /// For each literal, by its code, whether it [`persists`](Self::persists).
    persistent: Vec<bool>,
}

pub fn truth() -> Lit {
    Lit::from_index(0, true)
}

impl Meaning {
    pub fn operands(&self) -> impl Iterator<Item = Lit> {
        let (list, pair): (&[Lit], _) = match self {
            Meaning::Variable(_) => (&[], [None, None]),
            Meaning::All(parts) => (parts, [None, None]),
            Meaning::Arrow(a, b) => (&[], [Some(*a), Some(*b)]),
            Meaning::Box(_, body) => (&[], [Some(*body), None]),
        };
        list.iter().copied().chain(pair.into_iter().flatten())
    }

    /// The clauses that hold at any single world, if `lit` has this meaning. Each starts with `lit`
    /// or its opposite.
    pub fn clauses(&self, lit: Lit, frames: Frames) -> Vec<Vec<Lit>> {
        match *self {
            Meaning::All(ref parts) => {
                let whole = [lit].into_iter().chain(parts.iter().map(|&part| !part)).collect();
                parts.iter().map(|&part| vec![!lit, part]).chain([whole]).collect()
            }
            Meaning::Arrow(a, b) => vec![vec![!lit, !a, b], vec![lit, !b]],
            // iSL proves a → □a.
            Meaning::Box(_, body) if frames.ordered => vec![vec![lit, !body]],
            Meaning::Box(_, body) if frames.reflexive => vec![vec![!lit, body]],
            Meaning::Box(..) | Meaning::Variable(_) => Vec::new(),
        }
    }
}

impl Terms {
    pub fn new(logic: Logic) -> Self {
        let (meanings, by_meaning, persistent) = Default::default();
        let mut terms =
            Self { logic, frames: Frames::of(logic), bytes: 0, meanings, by_meaning, persistent };
        terms.define(Meaning::All(Vec::new()));
        terms
    }

    pub fn meaning(&self, lit: Lit) -> &Meaning {
        &self.meanings[lit.index()]
    }

    /// Whether `lit` is a formula of IL or iSL, and so stays true at later worlds.
    pub fn persists(&self, lit: Lit) -> bool {
        self.persistent[lit.code()]
    }

    /// The meaning of each term, in the order of their numbers.
    pub fn meanings(&self) -> &[Meaning] {
        &self.meanings
    }

    /// The term with just this meaning, to which no law is applied.
    pub fn define(&mut self, meaning: Meaning) -> Lit {
        *self.by_meaning.entry(meaning).or_insert_with_key(|meaning| {
            self.bytes += 250 + 8 * meaning.operands().count();
            let persistent = match meaning {
                Meaning::All(parts) => [false, true]
                    .map(|flip| parts.iter().all(|&part| self.persistent[(part ^ flip).code()])),
                _ => [self.frames.ordered, false],
            };
            self.persistent.extend(persistent);
            self.meanings.push(meaning.clone());
            Lit::from_index(self.meanings.len() - 1, true)
        })
    }

    pub fn variable(&mut self, name: &Name) -> Lit {
        self.define(Meaning::Variable(name.clone()))
    }

    pub fn conjuncts<'a>(&'a self, lit: &'a Lit) -> &'a [Lit] {
        match self.meaning(*lit) {
            Meaning::All(parts) if lit.is_positive() => parts,
            _ => std::slice::from_ref(lit),
        }
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        // Without this a long conjunction, named many times, would be copied as often.
        let mut parts = Vec::from_iter(parts);
        parts.sort_unstable();
        parts.dedup();
        let mut flat = Vec::from_iter(parts.iter().flat_map(|part| self.conjuncts(part)).copied());
        flat.sort_unstable();
        flat.dedup();
        let absurd = flat.windows(2).any(|pair| pair[0] == !pair[1]);
        match flat[..] {
            _ if absurd || flat.first() == Some(&!truth()) => !truth(),
            [only] => only,
            _ => self.define(Meaning::All(flat)),
        }
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        !self.all(parts.into_iter().map(|part| !part))
    }

    pub fn implies(&mut self, a: Lit, b: Lit) -> Lit {
        if !self.frames.ordered {
            return self.any([!a, b]);
        }
        let (a, b) = match *self.meaning(b) {
            Meaning::Arrow(inner, last) => (self.all([a, inner]), last),
            _ => (a, b),
        };
        if a == !truth() || b == truth() || self.conjuncts(&a).contains(&b) {
            truth()
        } else if a == truth() {
            b
        } else {
            self.define(Meaning::Arrow(a, b))
        }
    }

    pub fn not(&mut self, a: Lit) -> Lit {
        self.implies(a, !truth())
    }

    pub fn boxed(&mut self, agent: &Agent, body: Lit) -> Result<Lit, LanguageError> {
        self.logic.admits_box(agent)?;
        Ok(if body == truth() { body } else { self.define(Meaning::Box(agent.clone(), body)) })
    }

    pub fn diamond(&mut self, agent: &Agent, body: Lit) -> Result<Lit, LanguageError> {
        let refuted = self.not(body);
        let impossible = self.boxed(agent, refuted)?;
        Ok(self.not(impossible))
    }

    /// The subterms of `lits` that are not in `seen`. They are added to it.
    pub fn new_parts(&self, lits: &[Lit], seen: &mut FxHashSet<Lit>) -> Vec<Lit> {
        let (mut parts, mut pending) = (Vec::new(), lits.to_vec());
        while let Some(part) = pending.pop().map(|lit| lit.var().positive()) {
            if seen.insert(part) {
                parts.push(part);
                pending.extend(self.meaning(part).operands());
            }
        }
        parts
    }

    /// The variables among the [`new_parts`](Self::new_parts).
    pub fn new_variables(
        &self,
        lit: Lit,
        seen: &mut FxHashSet<Lit>,
    ) -> impl Iterator<Item = &Name> + use<'_> {
        self.new_parts(&[lit], seen).into_iter().filter_map(|part| match self.meaning(part) {
            Meaning::Variable(name) => Some(name),
            _ => None,
        })
    }

    /// `lit` with `values[d]` for `variable` at modal depth d. The last value is also for all
    /// deeper occurrences.
    pub fn substitute(
        &mut self,
        lit: Lit,
        variable: Lit,
        values: &[Lit],
        limits: &Limits,
    ) -> Result<Lit, Error> {
        Substitution { terms: self, variable, limits, done: FxHashMap::default() }
            .apply(lit, values)
    }
}

struct Substitution<'a> {
    terms: &'a mut Terms,
    variable: Lit,
    limits: &'a Limits,
    done: FxHashMap<(Lit, usize), Lit>,
}

impl Substitution<'_> {
    fn apply(&mut self, lit: Lit, values: &[Lit]) -> Result<Lit, Error> {
        if lit.is_negative() {
            return Ok(!self.apply(!lit, values)?);
        }
        // A term is stored after its parts.
        if lit.index() <= self.variable.index() {
            return Ok(if lit == self.variable { values[0] } else { lit });
        }
        if let Some(&known) = self.done.get(&(lit, values.len())) {
            return Ok(known);
        }
        if self.done.len() % 256 == 255 {
            self.limits.check(self.terms.bytes + 50 * self.done.len())?;
        }
        let result = deeper(|| self.rebuild(lit, values))?;
        self.done.insert((lit, values.len()), result);
        Ok(result)
    }

    fn rebuild(&mut self, lit: Lit, values: &[Lit]) -> Result<Lit, Error> {
        Ok(match self.terms.meaning(lit).clone() {
            Meaning::Variable(_) => lit,
            Meaning::All(mut parts) => {
                for part in &mut parts {
                    *part = self.apply(*part, values)?;
                }
                self.terms.all(parts)
            }
            Meaning::Arrow(a, b) => {
                let (a, b) = (self.apply(a, values)?, self.apply(b, values)?);
                self.terms.implies(a, b)
            }
            Meaning::Box(agent, body) => {
                let body = self.apply(body, &values[usize::from(values.len() > 1)..])?;
                self.terms.boxed(&agent, body)?
            }
        })
    }
}
