//! The axioms as clauses, each filed under its *cues*: variables and edges of which a world needs
//! one before it can break the clause.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Agent, Connective, Formula, Kind, Logic, Modality, Name};

use super::hierarchy::Hierarchy;
use crate::Error;
use crate::limits::{Limits, deeper};
use crate::terms::{Lit, Meaning, Terms};

/// Something that a world lacks unless it is required to have it: a true variable, or an agent's
/// edge.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Cue {
    Variable(Lit),
    Edge(Agent),
    /// The cue that every world has, for a clause that any world can break.
    World,
}

/// What stands in for some variables and agents while a formula is read.
#[derive(Default)]
pub struct Values {
    pub variables: FxHashMap<Name, Lit>,
    /// For an agent that has been removed, the agents whose edges together stand in for its own.
    pub agents: FxHashMap<Name, Vec<Agent>>,
    done: FxHashMap<Formula, Lit>,
}

pub struct Axioms {
    pub terms: Terms,
    pub hierarchy: Hierarchy,
    /// For each conjunct, how many axioms have it, and its clauses with their cues.
    conjuncts: FxHashMap<Lit, (usize, Vec<(Cue, Lit)>)>,
    /// The clauses under each cue. Each has a count, as different conjuncts can share it.
    by_cue: FxHashMap<Cue, std::collections::BTreeMap<Lit, usize>>,
}

impl Axioms {
    pub fn new(hierarchy: Hierarchy) -> Self {
        let (conjuncts, by_cue) = Default::default();
        Self { terms: Terms::new(Logic::K), hierarchy, conjuncts, by_cue }
    }

    pub fn read(
        &mut self,
        formula: &Formula,
        values: &mut Values,
        limits: &Limits,
    ) -> Result<Lit, Error> {
        if let Some(&known) = values.done.get(formula) {
            return Ok(known);
        }
        if values.done.len() % 256 == 255 {
            limits.check(self.terms.bytes)?;
        }
        let operands = match formula.kind() {
            Kind::Binary(Connective::And, ..) => formula.conjuncts(),
            Kind::Binary(Connective::Or, ..) => formula.disjuncts(),
            other => other.operands().cloned().collect(),
        };
        let read = |part| deeper(|| self.read(part, values, limits));
        let parts: Vec<Lit> = operands.iter().map(read).collect::<Result<_, _>>()?;
        let terms = &mut self.terms;
        let lit = match formula.kind() {
            Kind::True | Kind::Binary(Connective::And, ..) => terms.all(parts),
            Kind::False | Kind::Binary(Connective::Or, ..) => terms.any(parts),
            Kind::Var(name) => {
                values.variables.get(name).copied().unwrap_or_else(|| terms.variable(name))
            }
            Kind::Not(_) => !parts[0],
            Kind::Binary(Connective::Implies, ..) => terms.implies(parts[0], parts[1]),
            Kind::Binary(Connective::Iff, ..) => {
                let both = [terms.implies(parts[0], parts[1]), terms.implies(parts[1], parts[0])];
                terms.all(both)
            }
            Kind::Modal(modality, agent, _) => {
                let is_diamond = *modality == Modality::Diamond;
                let others = agent.as_ref().and_then(|name| values.agents.get(name));
                let agents = others.map_or(std::slice::from_ref(agent), Vec::as_slice);
                let boxes = agents.iter().map(|agent| terms.boxed(agent, parts[0] ^ is_diamond));
                let boxes: Vec<Lit> = boxes.collect::<Result<_, _>>()?;
                terms.all(boxes) ^ is_diamond
            }
            Kind::Quantified(..) => return Err(Error::Quantified),
        };
        values.done.insert(formula.clone(), lit);
        Ok(lit)
    }

    pub fn has(&self, conjunct: Lit) -> bool {
        self.conjuncts.contains_key(&conjunct)
    }

    pub fn all(&self) -> impl Iterator<Item = Lit> {
        self.conjuncts.keys().copied()
    }

    pub fn add(&mut self, axiom: Lit) {
        for conjunct in self.terms.conjuncts(&axiom).to_vec() {
            if !self.has(conjunct) {
                let filed = self.file(conjunct);
                for (cue, clause) in &filed {
                    *self.by_cue.entry(cue.clone()).or_default().entry(*clause).or_default() += 1;
                }
                self.terms.bytes += 100 * (1 + filed.len());
                self.conjuncts.insert(conjunct, (0, filed));
            }
            self.conjuncts.entry(conjunct).and_modify(|(count, _)| *count += 1);
        }
    }

    /// Undoes one [`add`](Self::add).
    pub fn remove(&mut self, axiom: Lit) {
        for conjunct in self.terms.conjuncts(&axiom) {
            let (count, _) = self.conjuncts.get_mut(conjunct).expect("it was added");
            *count -= 1;
            if *count > 0 {
                continue;
            }
            for (cue, clause) in self.conjuncts.remove(conjunct).into_iter().flat_map(|it| it.1) {
                let clauses = self.by_cue.entry(cue).or_default();
                clauses.entry(clause).and_modify(|count| *count -= 1);
                if clauses.get(&clause) == Some(&0) {
                    clauses.remove(&clause);
                }
            }
        }
    }

    pub fn cued_by(&self, cue: &Cue) -> impl Iterator<Item = Lit> + use<'_> {
        self.by_cue.get(cue).into_iter().flat_map(|clauses| clauses.keys().copied())
    }

    fn file(&self, clause: Lit) -> Vec<(Cue, Lit)> {
        let cues = self.cues(clause, 4).unwrap_or(vec![Cue::World]);
        let mut seen = FxHashSet::default();
        cues.into_iter().filter(|cue| seen.insert(cue.clone())).map(|cue| (cue, clause)).collect()
    }

    /// Cues such that `lit` holds at every world that has none of them, if there are such.
    fn cues(&self, lit: Lit, depth: usize) -> Option<Vec<Cue>> {
        let cost = |cue: &Cue| match cue {
            Cue::Variable(_) => 1 + self.by_cue.get(cue).map_or(0, |clauses| clauses.len()),
            _ => 1 << 24,
        };
        match (self.terms.meaning(lit), lit.is_positive()) {
            (Meaning::Variable(_), false) => Some(vec![Cue::Variable(!lit)]),
            (Meaning::Box(agent, _), true) => Some(vec![Cue::Edge(agent.clone())]),
            (Meaning::All(parts), true) if depth > 0 => {
                let each = parts.iter().map(|&part| self.cues(part, depth - 1));
                each.collect::<Option<Vec<_>>>().map(|lists| lists.concat())
            }
            (Meaning::All(parts), false) if depth > 0 => {
                let options = parts.iter().filter_map(|&part| self.cues(!part, depth - 1));
                options.min_by_key(|cues| cues.iter().map(cost).sum::<usize>())
            }
            _ => None,
        }
    }
}
