//! Questions about an ontology, put to one method after another.

use rustc_hash::FxHashSet;
use uniterp_syntax::description::{Axiom, Concept, Node, Role, Symbol, Terms};

use super::completion::Completion;
use super::decision::Reduced;
use super::finder::{Effort, Finder, Sought};
use super::horn::Horn;
use super::locality::Locality;
use crate::limits::Limits;
use crate::{Checker, Error, Model};

/// Whether some concept has an instance in a model of the axioms.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub enum Instance {
    /// The concept has an instance. This is the part of a model that the instance leads to; `None`
    /// if a model was found only for the module of the axioms that can bear on the concept.
    Found(Option<Model>),
    Impossible,
    /// The search did not settle the question.
    Open(Doubt),
}

/// Which statements have left a question open.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Doubt {
    /// The positions of the statements that can bear on the question. `None` if the question could
    /// not even be stated.
    bearing: Option<Vec<usize>>,
    /// The positions of the statements that the last candidate for a model may break.
    broken: Vec<usize>,
}

impl Doubt {
    /// The positions of the statements that leave the question open, among those that `is_suspect`.
    /// If the doubt [`is_located`](Self::is_located) and there are none, no suspect can bear on the
    /// question.
    pub fn culprits(&self, is_suspect: impl Fn(usize) -> bool) -> Vec<usize> {
        let among = |all: &[usize]| {
            Vec::from_iter(all.iter().copied().filter(|&position| is_suspect(position)))
        };
        Some(among(&self.broken))
            .filter(|broken| !broken.is_empty())
            .unwrap_or_else(|| among(self.bearing.as_deref().unwrap_or_default()))
    }

    pub fn is_located(&self) -> bool {
        self.bearing.is_some()
    }
}

/// Answers questions about an ontology. Each of its *statements*, an axiom of OWL, is a few of the
/// checker's axioms.
#[doc(hidden)]
pub struct Reasoner<'a> {
    finder: Finder<'a>,
    statements: Vec<&'a [Axiom]>,
    stated: FxHashSet<&'a Axiom>,
    locality: Locality<'a>,
    /// A new individual, which no axiom mentions.
    stranger: Concept,
    limits: Limits,
}

impl Checker {
    /// Prepares for questions about the `statements`. The `terms` must have the questions' concepts too.
    #[doc(hidden)]
    pub fn reasoner<'a>(
        &self,
        terms: &Terms,
        statements: Vec<&'a [Axiom]>,
    ) -> Result<Reasoner<'a>, Error> {
        let (limits, mut terms) = (self.admit(&[])?, terms.clone());
        let stranger = terms.concept(Node::Individual(terms.individuals.len() as u32));
        terms.individuals.push(false);
        let axioms = Vec::from_iter(statements.iter().copied().flatten());
        let (stated, locality) =
            (axioms.iter().copied().collect(), Locality::new(&terms, statements.clone()));
        Ok(Reasoner {
            finder: Finder::new(terms, axioms, limits.clone())?,
            statements,
            stated,
            locality,
            stranger,
            limits,
        })
    }

    /// For each of the `goals`, whether reasoning in EL shows that it has no instance in any model of
    /// the `axioms`. That takes polynomial time.
    #[doc(hidden)]
    pub fn are_empty_in_el(
        &self,
        terms: &Terms,
        axioms: &[&Axiom],
        goals: &[Concept],
    ) -> Result<Vec<bool>, Error> {
        let limits = self.admit(&[])?;
        let mut horn = Horn::new(terms, axioms, &limits)?;
        goals.iter().for_each(|&goal| horn.prepare(goal));
        let mut completion = Completion::new(&horn, &limits);
        let is_empty = |&goal: &Concept| {
            let object = completion.complete(goal)?;
            Ok(completion.objects[object].is_in(Concept::BOTTOM))
        };
        goals.iter().map(is_empty).collect()
    }

    /// The positions of those `statements` that can bear on what follows about the `signature`.
    #[doc(hidden)]
    pub fn module(
        &self,
        terms: &Terms,
        statements: Vec<&[Axiom]>,
        signature: &[Symbol],
    ) -> Result<Vec<usize>, Error> {
        Locality::new(terms, statements).module(terms, signature, &self.admit(&[])?)
    }

    /// The [`module`](Self::module) for each of the `signatures`.
    #[doc(hidden)]
    pub fn modules(
        &self,
        terms: &Terms,
        statements: Vec<&[Axiom]>,
        signatures: &[Vec<Symbol>],
    ) -> Result<Vec<Vec<usize>>, Error> {
        let (locality, limits) = (Locality::new(terms, statements), self.admit(&[])?);
        signatures.iter().map(|signature| locality.module(terms, signature, &limits)).collect()
    }
}

impl Reasoner<'_> {
    /// Whether the first world of `model` is an instance of `goal` in a model of all the axioms, if
    /// need be with further objects for their individuals.
    pub fn accepts(&self, model: &Model, goal: Concept) -> Result<bool, Error> {
        self.finder.accepts(model, goal)
    }

    /// Looks for a model of all the axioms in which `goal` has an instance.
    pub fn instance(&self, goal: Concept) -> Result<Instance, Error> {
        let terms = self.finder.terms();
        let bearing =
            self.locality.module(terms, &terms.symbols(&Axiom::Everywhere(goal)), &self.limits)?;
        let each_axiom = |&position: &usize| {
            self.statements[position].iter().map(move |axiom| (position, axiom))
        };
        let (owners, axioms): (Vec<usize>, Vec<&Axiom>) =
            bearing.iter().flat_map(each_axiom).unzip();
        let finder = Finder::new(terms.clone(), axioms.clone(), self.limits.clone())?;
        let mut broken = match finder.find(goal, Effort::Full)? {
            Sought::Model(_) => return Ok(Instance::Found(None)),
            Sought::Impossible => return Ok(Instance::Impossible),
            Sought::Open(broken) => Vec::from_iter(broken.into_iter().map(|axiom| owners[axiom])),
        };
        broken.dedup();
        let reduced = Reduced::new(terms, &axioms, goal, self.stranger);
        let decided = if reduced.is_whole {
            reduced.decide(&self.limits)?
        } else if reduced.has_chains() {
            // The question may well stay open, and that is better said than a time-out.
            let limits = Limits { deadline: self.limits.deadline.sparing(2), ..self.limits };
            reduced.decide(&limits).or_else(|it| if it.is_limit() { Ok(None) } else { Err(it) })?
        } else {
            None
        };
        Ok(match decided {
            Some(true) => Instance::Found(None),
            Some(false) => Instance::Impossible,
            None => Instance::Open(Doubt { bearing: Some(bearing), broken }),
        })
    }

    /// Like [`instance`](Self::instance), but first with a short search among all the axioms, which
    /// may give a model to show.
    pub fn example(&self, goal: Concept) -> Result<Instance, Error> {
        match self.finder.find(goal, Effort::Brief)? {
            Sought::Model(model) => Ok(Instance::Found(Some(model))),
            Sought::Impossible => Ok(Instance::Impossible),
            Sought::Open(_) => self.instance(goal),
        }
    }

    /// Whether `axiom` is stated by the ontology as it is.
    pub fn states(&self, axiom: &Axiom) -> bool {
        self.stated.contains(axiom)
    }

    /// Looks for a model of all the axioms in which `axiom` fails.
    pub fn counterexample(&mut self, axiom: &Axiom) -> Result<Instance, Error> {
        let open = Instance::Open(Doubt::default());
        if self.states(axiom) {
            return Ok(Instance::Impossible);
        }
        let (stranger, terms) = (self.stranger, self.finder.terms_mut());
        // An anonymous individual may be another in the axiom's own ontology.
        let is_anonymous =
            |node: &Node| matches!(node, Node::Individual(it) if !terms.individuals[*it as usize]);
        let has_anonymous = terms.nodes_in(axiom.parts().0).any(is_anonymous);
        let path = |terms: &mut Terms, roles: &[Role], end| {
            roles.iter().rev().fold(end, |end, &role| terms.at_least(1, role, end))
        };
        let found = match *axiom {
            Axiom::Everywhere(concept) => self.example(!concept)?,
            Axiom::Disjoint(ref concepts) => self.overlap(concepts, |finder, first, second| {
                finder.are_disjoint(concepts[first], concepts[second])
            })?,
            Axiom::Chain(ref links, whole) if terms.is_data(whole) => {
                // No concept says that two properties have one value. A counterexample with no value will do.
                let both = [path(terms, links, Concept::TOP), !path(terms, &[whole], Concept::TOP)];
                let goal = terms.all(both);
                match self.example(goal)? {
                    Instance::Impossible if !self.finder.is_within(links[0], whole) => open.clone(),
                    found => found,
                }
            }
            Axiom::Chain(ref links, whole) => {
                let both = [path(terms, links, stranger), !path(terms, &[whole], stranger)];
                let goal = terms.all(both);
                self.example(goal)?
            }
            Axiom::Apart(ref roles) if !roles.iter().any(|&role| terms.is_data(role)) => {
                let members =
                    Vec::from_iter(roles.iter().map(|&role| path(terms, &[role], stranger)));
                self.overlap(&members, |finder, first, second| {
                    finder.are_apart(roles[first], roles[second])
                })?
            }
            Axiom::Apart(..)
            | Axiom::Key(..)
            | Axiom::Rule { .. }
            | Axiom::Definition(..)
            | Axiom::Unknown(_) => open.clone(),
        };
        Ok(if has_anonymous && matches!(found, Instance::Found(_)) { open } else { found })
    }

    /// Looks for a model with an object in two of the `concepts`. Pairs of positions that
    /// `is_denied` are known to be disjoint, and are skipped.
    fn overlap(
        &mut self,
        concepts: &[Concept],
        is_denied: impl Fn(&Finder, usize, usize) -> bool,
    ) -> Result<Instance, Error> {
        let mut result = Instance::Impossible;
        for first in 0..concepts.len() {
            self.limits.check(0)?;
            for second in first + 1..concepts.len() {
                if is_denied(&self.finder, first, second) {
                    continue;
                }
                let goal = self.finder.terms_mut().all([concepts[first], concepts[second]]);
                match self.example(goal)? {
                    Instance::Impossible => {}
                    open @ Instance::Open(_) => result = open,
                    found => return Ok(found),
                }
            }
        }
        Ok(result)
    }
}
