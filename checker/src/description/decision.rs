//! A decision for axioms in ALCH with transitivity and regular chains, by the tableau for K.

use rustc_hash::FxHashMap;
use uniterp_syntax::description::{Axiom, Chain, Concept, Node, Property, Role, Terms};
use uniterp_syntax::{Formula, Logic, Modality, Name, Theory};

use super::evaluate::Evaluator;
use super::interpretation::{Element, Interpretation};
use crate::global::{countermodel, without_chains};
use crate::limits::{Limits, deeper};
use crate::{Error, Model};

/// A disjointness of more concepts than this has too many pairs to be listed.
const MOST_DISJOINT: usize = 1500;

/// A question about an ontology, as one about a theory of K with chains.
pub struct Reduced<'a> {
    terms: &'a Terms,
    axioms: &'a [&'a Axiom],
    goal: Concept,
    theory: Theory,
    chains: Vec<Chain>,
    /// Whether the theory and the chains say all that the axioms do. If not, they still follow.
    pub is_whole: bool,
    /// An individual that only the goal has, and that any object may be.
    stranger: Concept,
    formulas: FxHashMap<Concept, Formula>,
}

fn numbered(number: usize) -> Name {
    Name::verbatim(&format!("n{number}")).expect("it is not blank")
}

impl<'a> Reduced<'a> {
    /// The question whether `goal` has an instance in a model of the `axioms`.
    pub fn new(
        terms: &'a Terms,
        axioms: &'a [&'a Axiom],
        goal: Concept,
        stranger: Concept,
    ) -> Self {
        let (theory, chains, formulas) = Default::default();
        let mut this =
            Self { terms, axioms, goal, theory, chains, is_whole: true, stranger, formulas };
        axioms.iter().for_each(|axiom| this.add(axiom));
        let instance = Formula::var(numbered(Concept::TOP.index())).implies(this.formula(goal));
        this.theory.axioms.push(instance);
        this
    }

    pub fn has_chains(&self) -> bool {
        !self.chains.is_empty()
    }

    fn role(&self, role: Role) -> Option<Name> {
        let is_plain = matches!(self.terms.properties[role.property as usize], Property::Object(_));
        (is_plain && !role.is_inverse).then(|| numbered(role.property as usize))
    }

    fn add(&mut self, axiom: &Axiom) {
        match axiom {
            Axiom::Everywhere(concept) => {
                let formula = self.formula(*concept);
                self.theory.axioms.push(formula);
            }
            Axiom::Disjoint(members) if members.len() <= MOST_DISJOINT => {
                let members = Vec::from_iter(members.iter().map(|&member| self.formula(member)));
                for (position, member) in members.iter().enumerate() {
                    let pairs =
                        members[..position].iter().map(|it| !member.clone().and(it.clone()));
                    self.theory.axioms.extend(pairs);
                }
            }
            Axiom::Chain(links, whole) => {
                let links = links.iter().map(|&link| self.role(link)).collect::<Option<Vec<_>>>();
                match links.zip(self.role(*whole)) {
                    Some((mut sub, sup)) if sub.len() == 1 => {
                        self.theory.inclusions.push((sub.remove(0), sup))
                    }
                    Some((links, whole)) => self.chains.push(Chain { links, whole }),
                    None => self.is_whole = false,
                }
            }
            _ => self.is_whole = false,
        }
    }

    /// The formula for `concept`. A class, and any part that is outside ALCH, is a variable.
    fn formula(&mut self, concept: Concept) -> Formula {
        if !concept.is_positive() {
            return !self.formula(!concept);
        }
        if let Some(known) = self.formulas.get(&concept) {
            return known.clone();
        }
        let formula = deeper(|| match *self.terms.node(concept) {
            Node::All(ref parts) => {
                Formula::all(Vec::from_iter(parts.iter().map(|&it| self.formula(it))))
            }
            Node::AtLeast(1, role, filler) if self.role(role).is_some() => {
                self.formula(filler).modal(Modality::Diamond, self.role(role))
            }
            ref node => {
                self.is_whole &= matches!(node, Node::Class(_)) || self.stranger == concept;
                Formula::var(numbered(concept.index()))
            }
        });
        self.formulas.insert(concept, formula.clone());
        formula
    }

    /// Whether the goal has an instance; `None` if that stays open. A "yes" has been confirmed on a model
    /// of all the axioms.
    pub fn decide(&self, limits: &Limits) -> Result<Option<bool>, Error> {
        let Some(theory) = without_chains(&self.theory, &self.chains, &|_| true, limits)? else {
            return Ok(None);
        };
        let no_instance = !Formula::var(numbered(Concept::TOP.index()));
        let Some(model) = countermodel(Logic::K, &theory, &no_instance, limits)? else {
            return Ok(Some(false));
        };
        if !self.is_whole {
            return Ok(None);
        }
        let interpretation = self.closed(&model, limits)?;
        let mut evaluator = Evaluator::new(self.terms, &interpretation, limits);
        for axiom in self.axioms {
            if !evaluator.meets(axiom)? {
                return Ok(None);
            }
        }
        Ok(evaluator.holds(self.goal, Element::Object(0))?.then_some(true))
    }

    /// `model` as an interpretation, with the links that the chains add.
    fn closed(&self, model: &Model, limits: &Limits) -> Result<Interpretation, Error> {
        let mut result = Interpretation::default();
        let atoms =
            FxHashMap::from_iter(self.formulas.keys().map(|&it| (numbered(it.index()), it)));
        let properties = 0..self.terms.properties.len();
        let roles =
            FxHashMap::from_iter(properties.map(|it| (numbered(it), Role::forward(it as u32))));
        for (world, object) in model.worlds().iter().zip(0..) {
            for &atom in world.variables.iter().filter_map(|name| atoms.get(name)) {
                match *self.terms.node(atom) {
                    Node::Class(class) => {
                        _ = result.members.entry(class).or_default().insert(object)
                    }
                    Node::Individual(stranger) => _ = result.places.insert(stranger, object),
                    _ => {}
                }
            }
            for edge in &world.successors {
                let role = edge.agent.as_ref().and_then(|agent| roles.get(agent));
                role.iter()
                    .for_each(|&&role| result.link(role, object, Element::Object(edge.to as u32)));
            }
            result.objects += 1;
        }
        result.close(self.axioms, limits)?;
        Ok(result)
    }
}
