//! The formulas that one world must satisfy, each with the assumptions and guesses that it rests on.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::Agent;

use super::axioms::{Axioms, Cue};
use crate::terms::{Lit, Meaning, truth};

/// Positions in the branch, all of assumptions and guesses.
pub type Grounds = Rc<BTreeSet<usize>>;

pub struct Branch<'a> {
    axioms: &'a Axioms,
    /// The formulas that have been established, in order, each with whether the world must be built
    /// to make it true.
    lines: Vec<(Lit, bool)>,
    shown: FxHashMap<Lit, Grounds>,
    /// Formulas that are only known to be true, since a guess failed. The world need not be built
    /// to make them so.
    implied: FxHashMap<Lit, Grounds>,
    /// How many lines have been taken apart.
    done: usize,
    /// The positions of the disjunctions that were not settled at once.
    disjunctions: Vec<usize>,
    edges: Vec<(usize, Agent)>,
    cued_edges: FxHashSet<Agent>,
    assumptions: usize,
}

pub fn joined<'a>(all: impl IntoIterator<Item = &'a Grounds>) -> Grounds {
    all.into_iter().fold(Grounds::default(), |sum, next| match () {
        _ if next.is_subset(&sum) => sum,
        _ if sum.is_subset(next) => next.clone(),
        _ => Rc::new(&*sum | next),
    })
}

impl<'a> Branch<'a> {
    /// A branch that starts with the `assumptions`, which take the first positions.
    pub fn new(axioms: &'a Axioms, assumptions: &[Lit]) -> Self {
        let (shown, implied, disjunctions, edges, cued_edges) = Default::default();
        let (lines, count) = (Vec::new(), assumptions.len());
        let mut branch = Self {
            axioms,
            lines,
            shown,
            implied,
            done: 0,
            disjunctions,
            edges,
            cued_edges,
            assumptions: count,
        };
        for (position, &lit) in assumptions.iter().enumerate() {
            branch.lines.push((lit, true));
            branch.shown.entry(lit).or_insert_with(|| Rc::new([position].into()));
        }
        branch.cue(&Cue::World);
        branch
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// The formulas that the world must be built to make true.
    pub fn shown(&self) -> impl Iterator<Item = Lit> {
        self.lines.iter().filter(|(_, is_shown)| *is_shown).map(|(lit, _)| *lit)
    }

    pub fn grounds(&self, lit: Lit) -> Option<&Grounds> {
        self.shown.get(&lit)
    }

    fn against(&self, lit: Lit) -> Option<&Grounds> {
        self.shown.get(&!lit).or_else(|| self.implied.get(&!lit))
    }

    fn show(&mut self, lit: Lit, grounds: &Grounds) {
        if let Entry::Vacant(entry) = self.shown.entry(lit) {
            entry.insert(grounds.clone());
            self.lines.push((lit, true));
        }
    }

    /// Notes that `lit` is false. Tells whether that is new.
    pub fn exclude(&mut self, lit: Lit, grounds: Grounds) -> bool {
        let is_new = self.against(lit).is_none();
        if is_new {
            self.implied.insert(!lit, grounds);
            self.lines.push((!lit, false));
        }
        is_new
    }

    fn cue(&mut self, cue: &Cue) {
        let none = Grounds::default();
        self.axioms.cued_by(cue).for_each(|clause| self.show(clause, &none));
    }

    /// Takes the formulas apart as far as needs no guess. Fails with the assumptions and guesses
    /// that a contradiction rests on.
    pub fn saturate(&mut self) -> Result<(), Grounds> {
        while self.done < self.lines.len() {
            while self.done < self.lines.len() {
                self.done += 1;
                self.take_apart(self.done - 1)?;
            }
            for index in 0..self.disjunctions.len() {
                self.settle(self.lines[self.disjunctions[index]].0)?;
            }
        }
        Ok(())
    }

    fn take_apart(&mut self, position: usize) -> Result<(), Grounds> {
        let (axioms, (lit, is_shown)) = (self.axioms, self.lines[position]);
        let grounds = if is_shown { &self.shown[&lit] } else { &self.implied[&lit] }.clone();
        if let Some(opposite) = self.against(lit) {
            return Err(joined([&grounds, opposite]));
        }
        match (axioms.terms.meaning(lit), lit.is_positive()) {
            _ if !is_shown => {}
            (Meaning::Variable(_), true) => self.cue(&Cue::Variable(lit)),
            (Meaning::All(parts), true) => parts.iter().for_each(|&part| self.show(part, &grounds)),
            (Meaning::All(_), false) if !self.settle(lit)? => self.disjunctions.push(position),
            (Meaning::Box(agent, _), false) => {
                for owner in axioms.hierarchy.owners(agent) {
                    if self.cued_edges.insert(owner.clone()) {
                        self.edges.push((position, owner.clone()));
                        self.cue(&Cue::Edge(owner));
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn options(&self, disjunction: Lit) -> impl Iterator<Item = Lit> + Clone + use<'a> {
        let parts: &[Lit] = match self.axioms.terms.meaning(disjunction) {
            Meaning::All(parts) => parts,
            _ => &[],
        };
        parts.iter().map(|&part| !part)
    }

    /// Tells whether the branch has a disjunct of `disjunction`. If just one disjunct is left, it
    /// is added.
    fn settle(&mut self, disjunction: Lit) -> Result<bool, Grounds> {
        let options = self.options(disjunction);
        if options.clone().any(|option| self.shown.contains_key(&option)) {
            return Ok(true);
        }
        let mut left = options.clone().filter(|&option| self.against(option).is_none());
        let (last, None) = (left.next(), left.next()) else { return Ok(false) };
        let excluded = options.filter_map(|option| self.against(option));
        let grounds = joined(excluded.chain([&self.shown[&disjunction]]));
        self.show(last.ok_or_else(|| grounds.clone())?, &grounds);
        Ok(true)
    }

    /// Whether `lit` is true when the world has no more variables and edges than it must.
    fn holds(&self, lit: Lit, depth: usize) -> bool {
        lit == truth()
            || self.shown.contains_key(&lit)
            || match (self.axioms.terms.meaning(lit), lit.is_positive()) {
                (Meaning::Variable(_), false) => !self.shown.contains_key(&!lit),
                (Meaning::Box(agent, _), true) => !self.cued_edges.contains(agent),
                (Meaning::All(parts), true) => {
                    depth > 0 && parts.iter().all(|&part| self.holds(part, depth - 1))
                }
                (Meaning::All(parts), false) => {
                    depth > 0 && parts.iter().any(|&part| self.holds(!part, depth - 1))
                }
                _ => false,
            }
    }

    /// Guesses a disjunct for some disjunction that does not hold. Tells whether there was one.
    pub fn guess(&mut self) -> bool {
        let unmet = self
            .disjunctions
            .iter()
            .map(|&position| self.lines[position].0)
            .find(|&lit| !self.options(lit).any(|option| self.holds(option, 2)));
        let Some(disjunction) = unmet else { return false };
        let burden = |option: &Lit| match (self.axioms.terms.meaning(*option), option.is_positive())
        {
            (Meaning::Box(..), true) => 0,
            (Meaning::Variable(_), _) => 1,
            _ => 2,
        };
        let options = self.options(disjunction).filter(|&option| self.against(option).is_none());
        let option = options.min_by_key(burden).expect("it would have been settled");
        self.show(option, &Rc::new([self.lines.len()].into()));
        true
    }

    /// Withdraws the last guess among the `grounds` of a contradiction, and all that came after it.
    /// Tells whether there was one.
    pub fn withdraw(&mut self, grounds: &Grounds) -> bool {
        let Some(&last) = grounds.last().filter(|&&last| last >= self.assumptions) else {
            return false;
        };
        let guess = self.lines[last].0;
        for (lit, is_shown) in self.lines.drain(last..) {
            if is_shown { &mut self.shown } else { &mut self.implied }.remove(&lit);
        }
        self.disjunctions.retain(|&position| position < last);
        while let Some((_, agent)) = self.edges.pop_if(|(position, _)| *position >= last) {
            self.cued_edges.remove(&agent);
        }
        self.done = last;
        self.exclude(guess, Rc::new(grounds.range(..last).copied().collect()));
        true
    }
}
