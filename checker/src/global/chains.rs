//! Transitivity and regular chains of roles, put into ALCH (after Horrocks and Sattler).
//!
//! With chains, `[r]C` bears on the end of every path that makes an edge of r. If the chains are regular,
//! an automaton accepts those paths. Each of its states becomes a variable, which is passed on along the
//! edges. A model of the result, with the edges that the chains add, is then one of the theory.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::description::Chain;
use uniterp_syntax::{Connective, Formula, Kind, Modality, Name, Theory};

use super::hierarchy::Hierarchy;
use crate::limits::{Limits, deeper};
use crate::{Checker, Error};

/// With more new axioms than this, the chains are given up.
const MOST_AXIOMS: usize = 300_000;
/// An estimate of the bytes that a new axiom takes.
const AXIOM_BYTES: usize = 500;

impl Checker {
    /// `theory` with axioms in further variables, which say what the `chains` mean for each box that
    /// `is_wanted`. `None` if the chains are not regular, or far too many axioms are needed.
    ///
    /// If all boxes are wanted, each model of the result gives one of the theory and the chains, and
    /// the other way round.
    #[doc(hidden)]
    pub fn without_chains(
        &self,
        theory: &Theory,
        chains: &[Chain],
        is_wanted: &dyn Fn(&Formula) -> bool,
    ) -> Result<Option<Theory>, Error> {
        without_chains(theory, chains, is_wanted, &self.admit(&[])?)
    }
}

pub fn without_chains(
    theory: &Theory,
    chains: &[Chain],
    is_wanted: &dyn Fn(&Formula) -> bool,
    limits: &Limits,
) -> Result<Option<Theory>, Error> {
    let hierarchy = Hierarchy::new(&theory.inclusions, limits)?;
    let mut below: FxHashMap<Name, Vec<&Chain>> = FxHashMap::default();
    for chain in chains {
        for role in hierarchy.owners(&Some(chain.whole.clone())).flatten() {
            below.entry(role).or_default().push(chain);
        }
    }
    let taken = FxHashSet::from_iter(theory.names());
    let (rewritten, states, open, axioms, count) = Default::default();
    let mut encoder = Encoder {
        hierarchy,
        below,
        is_wanted,
        limits,
        taken,
        rewritten,
        states,
        open,
        axioms,
        count,
    };
    let mut result = theory.clone();
    for axiom in &theory.axioms {
        match encoder.formula(axiom, true) {
            Ok(new) => result.axioms.extend((new != *axiom).then_some(new)),
            Err(limit) => return limit.map_or(Ok(None), Err),
        }
    }
    result.axioms.extend(encoder.axioms);
    Ok(Some(result))
}

/// A formula; or else the limit that was reached, or `None` if the chains cannot be put into ALCH.
type Encoded = Result<Formula, Option<Error>>;

struct Encoder<'a> {
    hierarchy: Hierarchy,
    /// For a role, the chains that make edges of it.
    below: FxHashMap<Name, Vec<&'a Chain>>,
    is_wanted: &'a dyn Fn(&Formula) -> bool,
    limits: &'a Limits,
    taken: FxHashSet<Name>,
    rewritten: FxHashMap<(Formula, bool), Formula>,
    /// For a role and a formula, the variable which says that the formula holds after each of its paths.
    states: FxHashMap<(Name, Formula), Formula>,
    /// The roles whose automata are being built, each within the one before.
    open: Vec<Name>,
    axioms: Vec<Formula>,
    count: usize,
}

impl Encoder<'_> {
    /// `formula` with a variable for each box that it needs to be true, or if not `positive`, false.
    fn formula(&mut self, formula: &Formula, positive: bool) -> Encoded {
        if let Some(known) = self.rewritten.get(&(formula.clone(), positive)) {
            return Ok(known.clone());
        }
        let result = deeper(|| match formula.kind() {
            Kind::Not(body) => Ok(!self.formula(body, !positive)?),
            Kind::Binary(Connective::Implies, a, b) => {
                Ok(self.formula(a, !positive)?.implies(self.formula(b, positive)?))
            }
            Kind::Binary(Connective::Iff, a, b) => {
                let halves = a.clone().implies(b.clone()).and(b.clone().implies(a.clone()));
                let new = self.formula(&halves, positive)?;
                Ok(if new == halves { formula.clone() } else { new })
            }
            Kind::Modal(modality, Some(role), body)
                if (*modality == Modality::Box) == positive
                    && self.below.contains_key(role)
                    && (self.is_wanted)(formula) =>
            {
                let body = self.formula(body, positive)?;
                if positive { self.after(role, body) } else { Ok(!self.after(role, !body)?) }
            }
            kind => {
                let operands = kind.operands().map(|part| self.formula(part, positive));
                Ok(formula.with_operands(&operands.collect::<Result<Vec<_>, _>>()?))
            }
        })?;
        self.rewritten.insert((formula.clone(), positive), result.clone());
        Ok(result)
    }

    fn are_equivalent(&self, a: &Name, b: &Name) -> bool {
        self.hierarchy.has(&(a.clone(), b.clone())) && self.hierarchy.has(&(b.clone(), a.clone()))
    }

    fn variable(&mut self) -> Formula {
        loop {
            self.count += 1;
            let name = Name::verbatim(&format!("state {}", self.count)).expect("it is not blank");
            if !self.taken.contains(&name) {
                return Formula::var(name);
            }
        }
    }

    /// A formula which says that `goal` holds after each path that makes an edge of `role`.
    fn after(&mut self, role: &Name, goal: Formula) -> Encoded {
        let Some(chains) = self.below.get(role).cloned() else {
            return Ok(goal.modal(Modality::Box, Some(role.clone())));
        };
        if let Some(known) = self.states.get(&(role.clone(), goal.clone())) {
            return Ok(known.clone());
        }
        if self.axioms.len() > MOST_AXIOMS
            || self.open.iter().any(|it| self.are_equivalent(it, role))
        {
            return Err(None);
        }
        self.limits.check(AXIOM_BYTES * self.axioms.len())?;
        self.open.push(role.clone());
        let (start, end) = (self.variable(), self.variable());
        self.axioms
            .push(start.clone().implies(end.clone().modal(Modality::Box, Some(role.clone()))));
        self.axioms.push(end.clone().implies(goal.clone()));
        for Chain { links, whole } in chains {
            let is_own = |link: &Name| self.are_equivalent(link, role);
            let (from, path, to) = match &links[..] {
                _ if !is_own(whole) => (&start, std::slice::from_ref(whole), &end),
                [a, b] if is_own(a) && is_own(b) => (&end, &[][..], &start),
                [first, rest @ ..] if is_own(first) => (&end, rest, &end),
                [rest @ .., last] if is_own(last) => (&start, rest, &start),
                all => (&start, all, &end),
            };
            let onward = |goal, link| deeper(|| self.after(link, goal));
            let rest = path.iter().rev().try_fold(to.clone(), onward)?;
            self.axioms.push(from.clone().implies(rest));
        }
        self.open.pop();
        self.states.insert((role.clone(), goal), start.clone());
        Ok(start)
    }
}
