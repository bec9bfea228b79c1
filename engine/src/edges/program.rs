//! Axioms as inference rules on atoms.
//!
//! A class expression gets one atom as a *condition*, which is derived from its parts, and one as a
//! *conclusion*, from which its parts are derived. What EL cannot take apart has one atom for both, so
//! an axiom outside EL gives the EL axioms that it plainly implies.

use rustc_hash::FxHashMap;
use uniterp_syntax::description::{Axiom, Concept, Described, Node, Profile, Role, Terms};

use super::roles::Roles;
use super::signature::{Atom, BOTTOM, Edge, RoleId, Signature, TOP};
use crate::Error;
use crate::limits::with_stack;
use crate::workspace::Workspace;

/// An estimate of the bytes that an atom takes, with its rules.
const ATOM_BYTES: usize = 300;
/// An axiom with more conclusions than this, as alternatives, is not solved for each of them.
const MOST_ALTERNATIVES: usize = 4;

/// What follows for an object from one atom.
#[derive(Clone, Copy)]
pub enum Effect {
    Holds(Atom),
    /// The object has a successor by the role, of which the atom holds.
    Link(RoleId, Atom),
    /// The role links the object to itself.
    Loop(RoleId),
    /// The atom is in a list of disjoint ones, whose mark this is. A second one is a contradiction.
    Excludes(Atom),
}

#[derive(Clone, Default)]
pub struct Rules {
    pub effects: Vec<Effect>,
    /// The atoms that make a conjunction with this one, each with that conjunction.
    pub partners: Vec<(Atom, Atom)>,
    /// The conditions `∃role.atom` that have this atom as their filler, each after its role.
    pub existentials: Vec<(RoleId, Atom)>,
    /// The positions of the [added edges](Program::edges) that start at this atom.
    pub edges: Vec<usize>,
}

pub struct Program {
    pub roles: Roles,
    pub rules: Vec<Rules>,
    /// The conjunction of two atoms, of which the smaller comes first.
    conjunctions: FxHashMap<(Atom, Atom), Atom>,
    /// For each role, the atom that holds at the end of each of its links.
    pub ranges: Vec<Atom>,
    /// The edges that have been added to the axioms.
    pub edges: Vec<Edge>,
}

impl Program {
    /// The rules for the `ontology`'s axioms within `profile`.
    pub fn new(
        space: &Workspace,
        signature: &Signature,
        ontology: &Described,
        profile: Profile,
        roles: Roles,
    ) -> Result<Self, Error> {
        let rules = vec![Rules::default(); signature.classes().end as usize];
        let (conjunctions, ranges, edges, atoms, unions, stated_ranges) = Default::default();
        let program = Self { roles, rules, conjunctions, ranges, edges };
        let terms = ontology.terms;
        let mut compiler = Compiler { terms, signature, program, atoms, unions, stated_ranges };
        for (count, axiom) in ontology.within(profile).enumerate() {
            compiler.axiom(axiom);
            if count % 1024 == 0 {
                let _held = space.limits.hold(ATOM_BYTES * compiler.program.rules.len());
                space.check_limits()?;
            }
        }
        Ok(compiler.finish())
    }

    pub fn add_edge(&mut self, edge: Edge) {
        self.rules[edge.sub as usize].edges.push(self.edges.len());
        self.edges.push(edge);
    }

    /// Takes back the added edge at this `position`.
    pub fn withdraw_edge(&mut self, position: usize) {
        self.rules[self.edges[position].sub as usize].edges.retain(|&other| other != position);
    }

    /// What follows from `atom` alone, without the added edge at the position `skipped`.
    pub fn effects(&self, atom: Atom, skipped: Option<usize>) -> impl Iterator<Item = Effect> {
        let Rules { effects, edges, .. } = &self.rules[atom as usize];
        let added = edges.iter().filter(move |&&position| Some(position) != skipped);
        effects.iter().copied().chain(added.map(|&position| self.edges[position].into()))
    }

    pub fn conjunction(&self, a: Atom, b: Atom) -> Option<Atom> {
        self.conjunctions.get(&(a.min(b), a.max(b))).copied()
    }
}

impl From<Edge> for Effect {
    fn from(Edge { role, sup, .. }: Edge) -> Self {
        role.map_or(Effect::Holds(sup), |role| Effect::Link(role, sup))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Use {
    Condition,
    Conclusion,
    /// The expression as a whole, whichever side it is on.
    Whole,
}

struct Compiler<'a> {
    terms: &'a Terms,
    signature: &'a Signature,
    program: Program,
    atoms: FxHashMap<(Concept, Use), Atom>,
    /// The atom for each union, by its operands in ascending order.
    unions: FxHashMap<Vec<Concept>, Atom>,
    stated_ranges: FxHashMap<RoleId, Vec<Atom>>,
}

impl Compiler<'_> {
    fn fresh(&mut self) -> Atom {
        self.program.rules.push(Rules::default());
        self.program.rules.len() as Atom - 1
    }

    fn add(&mut self, atom: Atom, effect: Effect) {
        self.program.rules[atom as usize].effects.push(effect);
    }

    fn axiom(&mut self, axiom: &Axiom) {
        match axiom {
            Axiom::Everywhere(concept) if concept.is_positive() => {
                self.terms.conjuncts(*concept).into_iter().for_each(|part| self.deny(!part))
            }
            Axiom::Everywhere(concept) => self.deny(!*concept),
            Axiom::Disjoint(members) => {
                let mark = self.fresh();
                for &member in members {
                    let member = self.atom(member, Use::Condition);
                    self.add(member, Effect::Excludes(mark));
                }
            }
            _ => {}
        }
    }

    /// Adds the rules which say that nothing is in `concept`.
    fn deny(&mut self, concept: Concept) {
        let parts = self.terms.conjuncts(concept);
        let (conditions, others): (Vec<_>, Vec<_>) =
            parts.iter().partition(|&&part| self.is_condition(part));
        if let [only] = conditions[..] {
            self.note_range(only, &others);
        }
        let mut conclusions = Vec::from_iter(others.iter().map(|&other| !other));
        conclusions.sort_unstable();
        match conclusions[..] {
            [] => self.implication(&conditions, BOTTOM),
            [only] => {
                let conclusion = self.atom(only, Use::Conclusion);
                self.implication(&conditions, conclusion)
            }
            _ => {
                if !conditions.is_empty() {
                    let union = self.union(conclusions);
                    self.implication(&conditions, union);
                }
                self.solve_for_each(&parts, &others);
            }
        }
    }

    /// Of an axiom such as `A ⊔ ∀r.B ⊑ C`, keeps `A ⊑ C`. Nothing has all the `parts`, and the `others`
    /// among those are not plain conditions.
    fn solve_for_each(&mut self, parts: &[Concept], others: &[Concept]) {
        for &denied in others.iter().filter(|_| others.len() <= MOST_ALTERNATIVES) {
            let is_partly_known = |&other: &Concept| {
                other == denied || self.options(other).any(|option| self.is_condition(option))
            };
            if others.iter().all(is_partly_known) {
                let rest = Vec::from_iter(parts.iter().copied().filter(|&part| part != denied));
                let conclusion = self.atom(!denied, Use::Conclusion);
                self.implication(&rest, conclusion);
            }
        }
    }

    /// Notes a range, if that is what it means that nothing has the `condition` and all the `others`.
    fn note_range(&mut self, condition: Concept, others: &[Concept]) {
        let &Node::AtLeast(1, role, filler) = self.terms.node(condition) else { return };
        if self.terms.is_data(role) || !condition.is_positive() {
            return;
        }
        match *others {
            [] if !self.is_condition(filler) => {
                let range = self.atom(!filler, Use::Conclusion);
                self.add_range(role, range);
                // The range of a role is the domain of its inverse.
                let start = self.existential(role.inverse(), TOP);
                self.add(start, Effect::Holds(range));
            }
            [other] if filler == Concept::TOP => {
                let domain = self.atom(!other, Use::Conclusion);
                self.add_range(role.inverse(), domain);
            }
            _ => {}
        }
    }

    fn add_range(&mut self, role: Role, range: Atom) {
        self.stated_ranges.entry(self.program.roles.number(role)).or_default().push(range);
    }

    fn implication(&mut self, conditions: &[Concept], conclusion: Atom) {
        let condition = self.all(conditions);
        self.add(condition, Effect::Holds(conclusion));
    }

    /// The operands of `concept` if it is a union, and otherwise none.
    fn options(&self, concept: Concept) -> impl Iterator<Item = Concept> {
        let parts: &[Concept] = match self.terms.node(concept) {
            Node::All(parts) if !concept.is_positive() => parts,
            _ => &[],
        };
        parts.iter().map(|&part| !part)
    }

    /// Whether `concept` belongs on the left of an axiom of EL: it asks for classes or links, and not
    /// for their absence.
    fn is_condition(&self, concept: Concept) -> bool {
        match self.terms.node(concept) {
            Node::All(parts) => with_stack(|| {
                let signed = |part: Concept| if concept.is_positive() { part } else { !part };
                parts.iter().all(|&part| self.is_condition(signed(part)))
            }),
            _ => concept.is_positive(),
        }
    }

    /// The atom for the conjunction of the `conditions`.
    fn all(&mut self, conditions: &[Concept]) -> Atom {
        let atoms = Vec::from_iter(conditions.iter().map(|&it| self.atom(it, Use::Condition)));
        atoms.into_iter().fold(TOP, |a, b| self.both(a, b))
    }

    fn both(&mut self, a: Atom, b: Atom) -> Atom {
        let (a, b) = (a.min(b), a.max(b));
        if a == TOP || a == b {
            return b;
        }
        self.program.conjunction(a, b).unwrap_or_else(|| {
            let both = self.fresh();
            self.program.conjunctions.insert((a, b), both);
            self.program.rules[a as usize].partners.push((b, both));
            self.program.rules[b as usize].partners.push((a, both));
            both
        })
    }

    fn existential(&mut self, role: Role, filler: Atom) -> Atom {
        let (role, atom) = (self.program.roles.number(role), self.fresh());
        self.program.rules[filler as usize].existentials.push((role, atom));
        atom
    }

    fn union(&mut self, mut options: Vec<Concept>) -> Atom {
        options.sort_unstable();
        if let Some(&known) = self.unions.get(&options) {
            return known;
        }
        let union = self.fresh();
        for &option in &options {
            let option = self.atom(option, Use::Condition);
            self.add(option, Effect::Holds(union));
        }
        self.unions.insert(options, union);
        union
    }

    fn atom(&mut self, concept: Concept, used: Use) -> Atom {
        if let Some(&known) = self.atoms.get(&(concept, used)) {
            return known;
        }
        let atom = with_stack(|| match (concept, used) {
            (Concept::TOP, _) => TOP,
            (Concept::BOTTOM, _) => BOTTOM,
            (_, Use::Condition) => self.condition(concept),
            (_, Use::Conclusion) => self.conclusion(concept),
            (_, Use::Whole) => self.whole(concept),
        });
        self.atoms.insert((concept, used), atom);
        atom
    }

    fn whole(&mut self, concept: Concept) -> Atom {
        match *self.terms.node(concept) {
            Node::All(_) => self.union(self.options(concept).collect()),
            Node::Class(class) if concept.is_positive() => {
                let name = self.terms.classes[class as usize].as_ref();
                name.and_then(|name| self.signature.class(name)).unwrap_or_else(|| self.fresh())
            }
            _ => self.fresh(),
        }
    }

    fn condition(&mut self, concept: Concept) -> Atom {
        match *self.terms.node(concept) {
            Node::All(ref parts) if concept.is_positive() => self.all(parts),
            Node::AtLeast(1, role, filler)
                if concept.is_positive() && !self.terms.is_data(role) =>
            {
                let filler = self.atom(filler, Use::Condition);
                self.existential(role, filler)
            }
            _ => self.atom(concept, Use::Whole),
        }
    }

    fn conclusion(&mut self, concept: Concept) -> Atom {
        if !concept.is_positive() {
            let whole = self.atom(concept, Use::Whole);
            if self.is_condition(!concept) {
                let denied = self.atom(!concept, Use::Condition);
                let both = self.both(whole, denied);
                self.add(both, Effect::Holds(BOTTOM));
            }
            return whole;
        }
        let (atom, effects) = match *self.terms.node(concept) {
            Node::All(ref parts) => {
                let parts = parts.iter().map(|&it| Effect::Holds(self.atom(it, Use::Conclusion)));
                let effects = parts.collect();
                (self.fresh(), effects)
            }
            Node::AtLeast(least, role, filler) if !self.terms.is_data(role) => {
                let filler = self.atom(filler, Use::Conclusion);
                let atom = if least == 1 { self.fresh() } else { self.atom(concept, Use::Whole) };
                (atom, vec![Effect::Link(self.program.roles.number(role), filler)])
            }
            Node::Loop(property) => {
                let role = self.program.roles.number(Role::forward(property));
                (self.atom(concept, Use::Whole), vec![Effect::Loop(role)])
            }
            _ => (self.atom(concept, Use::Whole), Vec::new()),
        };
        self.program.rules[atom as usize].effects.extend(effects);
        atom
    }

    /// Gives each role one atom for its own ranges and those of the wider roles.
    fn finish(mut self) -> Program {
        let mut known = FxHashMap::from_iter([(Vec::new(), TOP)]);
        for role in 0..self.program.roles.count() as RoleId {
            let stated = self.program.roles.above(role).iter().map(|it| self.stated_ranges.get(it));
            let mut ranges = Vec::from_iter(stated.flatten().flatten().copied());
            ranges.sort_unstable();
            ranges.dedup();
            let atom = *known.entry(ranges).or_insert_with_key(|ranges| {
                let atom = self.fresh();
                ranges.iter().for_each(|&range| self.add(atom, Effect::Holds(range)));
                atom
            });
            self.program.ranges.push(atom);
        }
        self.program
    }
}
