//! What each axiom of OWL asks of an interpretation, by its direct semantics.

use horned_owl::model::{
    self as owl, DArgument, IArgument, PropertyExpression, SubObjectPropertyExpression,
};
use uniterp_syntax::description::{Argument, Atom, Axiom, Concept, Role};

use super::concepts::{Concepts, Numbers, is_universal};
use crate::model::{Component, Individual, Iri, OWL, Text, subject_of};

#[derive(Default)]
pub struct Axioms {
    pub concepts: Concepts,
    datatypes: Numbers<Iri>,
    /// Numbers the axioms whose meaning cannot be given, or not in full.
    unknown: Numbers<Component>,
}

/// Each of the `members` paired with the next, and the last with the first.
fn ring<T: Copy>(members: &[T]) -> impl Iterator<Item = (T, T)> {
    members.iter().copied().zip(members.iter().copied().cycle().skip(1))
}

fn apart(mut roles: Vec<Role>) -> Vec<Axiom> {
    roles.sort_unstable();
    vec![Axiom::Apart(roles)]
}

impl Axioms {
    /// The conditions that together say what `component` does.
    pub fn of(&mut self, component: &Component) -> Vec<Axiom> {
        self.concepts.empty.clear();
        let Some(mut axioms) = self.known(component) else {
            return vec![Axiom::Unknown(self.unknown.of(component.clone()))];
        };
        for role in std::mem::take(&mut self.concepts.empty) {
            axioms.push(Axiom::Everywhere(!self.has_any(role)));
        }
        axioms.retain(|axiom| *axiom != Axiom::Everywhere(Concept::TOP));
        axioms
    }

    fn has_any(&mut self, role: Role) -> Concept {
        self.concepts.terms.at_least(1, role, Concept::TOP)
    }

    fn within(&mut self, sub: Concept, sup: Concept) -> Axiom {
        Axiom::Everywhere(self.concepts.terms.any([!sub, sup]))
    }

    fn equal(&mut self, members: &[Concept]) -> Vec<Axiom> {
        ring(members).map(|(sub, sup)| self.within(sub, sup)).collect()
    }

    fn disjoint(mut members: Vec<Concept>) -> Axiom {
        members.sort_unstable();
        Axiom::Disjoint(members)
    }

    /// The axiom that every object has fewer than `count` successors by `role` in `filler`.
    fn fewer(&mut self, count: u32, role: Role, filler: Concept) -> Vec<Axiom> {
        vec![Axiom::Everywhere(!self.concepts.terms.at_least(count, role, filler))]
    }

    fn assertion(&mut self, holds: bool, from: &Individual, role: Role, to: Concept) -> Vec<Axiom> {
        let (from, link) =
            (self.concepts.individual(from), self.concepts.terms.at_least(1, role, to));
        vec![self.within(from, if holds { link } else { !link })]
    }

    fn known(&mut self, component: &Component) -> Option<Vec<Axiom>> {
        use owl::Component::*;
        let concepts = &mut self.concepts;
        let same = |roles: &[Role]| {
            Vec::from_iter(ring(roles).map(|(sub, sup)| Axiom::inclusion(sub, sup)))
        };
        Some(match component {
            SubClassOf(it) => {
                let (sub, sup) = (concepts.class(&it.sub)?, concepts.class(&it.sup)?);
                vec![self.within(sub, sup)]
            }
            EquivalentClasses(it) => concepts.each(&it.0).map(|members| self.equal(&members))?,
            DisjointClasses(it) => vec![Self::disjoint(concepts.each(&it.0)?)],
            DisjointUnion(it) => {
                let (whole, members) =
                    (concepts.class(&it.0.clone().into())?, concepts.each(&it.1)?);
                let union = concepts.terms.any(members.clone());
                [self.equal(&[whole, union]), vec![Self::disjoint(members)]].concat()
            }
            SubObjectPropertyOf(owl::SubObjectPropertyOf { sup: role, .. })
            | TransitiveObjectProperty(owl::TransitiveObjectProperty(role))
            | SymmetricObjectProperty(owl::SymmetricObjectProperty(role))
            | ReflexiveObjectProperty(owl::ReflexiveObjectProperty(role))
                if is_universal(role) =>
            {
                Vec::new()
            }
            SubObjectPropertyOf(it) => vec![match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(links) if links.is_empty() => {
                    return None;
                }
                SubObjectPropertyExpression::ObjectPropertyChain(links) => Axiom::Chain(
                    links.iter().map(|link| concepts.role(link)).collect(),
                    concepts.role(&it.sup),
                ),
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                    Axiom::inclusion(concepts.role(sub), concepts.role(&it.sup))
                }
            }],
            EquivalentObjectProperties(it) => {
                same(&Vec::from_iter(it.0.iter().map(|role| concepts.role(role))))
            }
            InverseObjectProperties(it) => same(&[
                concepts.role(&it.0.clone().into()),
                concepts.role(&it.1.clone().into()).inverse(),
            ]),
            DisjointObjectProperties(it) => {
                apart(Vec::from_iter(it.0.iter().map(|role| concepts.role(role))))
            }
            ObjectPropertyDomain(it) => {
                let (role, domain) = (concepts.role(&it.ope), concepts.class(&it.ce)?);
                let source = self.has_any(role);
                vec![self.within(source, domain)]
            }
            ObjectPropertyRange(it) => {
                let (role, range) = (concepts.role(&it.ope), concepts.class(&it.ce)?);
                self.fewer(1, role, !range)
            }
            FunctionalObjectProperty(owl::FunctionalObjectProperty(role))
            | InverseFunctionalObjectProperty(owl::InverseFunctionalObjectProperty(role)) => {
                let role = concepts.role(role);
                self.fewer(
                    2,
                    if matches!(component, FunctionalObjectProperty(_)) {
                        role
                    } else {
                        role.inverse()
                    },
                    Concept::TOP,
                )
            }
            ReflexiveObjectProperty(it) => vec![Axiom::Everywhere(concepts.looping(&it.0))],
            IrreflexiveObjectProperty(it) => vec![Axiom::Everywhere(!concepts.looping(&it.0))],
            SymmetricObjectProperty(it) => {
                vec![Axiom::inclusion(concepts.role(&it.0), concepts.role(&it.0).inverse())]
            }
            AsymmetricObjectProperty(it) => {
                apart(vec![concepts.role(&it.0), concepts.role(&it.0).inverse()])
            }
            TransitiveObjectProperty(it) => {
                vec![Axiom::Chain(vec![concepts.role(&it.0); 2], concepts.role(&it.0))]
            }
            SubDataPropertyOf(it) if it.sup.0.strip_prefix(OWL) == Some("topDataProperty") => {
                Vec::new()
            }
            SubDataPropertyOf(it) => {
                vec![Axiom::inclusion(concepts.data(&it.sub)?, concepts.data(&it.sup)?)]
            }
            EquivalentDataProperties(it) => {
                same(&it.0.iter().map(|it| concepts.data(it)).collect::<Option<Vec<_>>>()?)
            }
            DisjointDataProperties(it) => {
                apart(it.0.iter().map(|it| concepts.data(it)).collect::<Option<Vec<_>>>()?)
            }
            DataPropertyDomain(it) => {
                let (role, domain) = (concepts.data(&it.dp)?, concepts.class(&it.ce)?);
                let source = self.has_any(role);
                vec![self.within(source, domain)]
            }
            DataPropertyRange(it) => {
                let (role, range) = (concepts.data(&it.dp)?, concepts.range(&it.dr)?);
                self.fewer(1, role, !range)
            }
            FunctionalDataProperty(it) => {
                concepts.data(&it.0).map(|role| self.fewer(2, role, Concept::TOP))?
            }
            DatatypeDefinition(it) if concepts.is_defined_as(&it.kind.0, &it.range) => {
                vec![Axiom::Definition(
                    self.datatypes.of(it.kind.0.clone()),
                    concepts.range(&it.kind.clone().into())?,
                )]
            }
            HasKey(it) => {
                let class = concepts.class(&it.ce)?;
                let roles = it.vpe.iter().map(|property| match property {
                    PropertyExpression::ObjectPropertyExpression(role) => Some(concepts.role(role)),
                    PropertyExpression::DataProperty(property) => concepts.data(property),
                    PropertyExpression::AnnotationProperty(_) => None,
                });
                let mut roles: Vec<_> = roles.collect::<Option<_>>()?;
                roles.sort_unstable();
                vec![Axiom::Key(class, roles)]
            }
            SameIndividual(it) => {
                let members = Vec::from_iter(it.0.iter().map(|member| concepts.individual(member)));
                self.equal(&members)
            }
            DifferentIndividuals(it) => vec![Self::disjoint(
                it.0.iter().map(|member| concepts.individual(member)).collect(),
            )],
            ClassAssertion(it) => {
                let (member, class) = (concepts.individual(&it.i), concepts.class(&it.ce)?);
                vec![self.within(member, class)]
            }
            ObjectPropertyAssertion(owl::ObjectPropertyAssertion { ope, from, to })
            | NegativeObjectPropertyAssertion(owl::NegativeObjectPropertyAssertion {
                ope,
                from,
                to,
            }) => {
                let (role, to) = (concepts.role(ope), concepts.individual(to));
                self.assertion(matches!(component, ObjectPropertyAssertion(_)), from, role, to)
            }
            DataPropertyAssertion(owl::DataPropertyAssertion { dp, from, to })
            | NegativeDataPropertyAssertion(owl::NegativeDataPropertyAssertion { dp, from, to }) => {
                let (role, to) = (concepts.data(dp)?, concepts.only(to)?);
                self.assertion(matches!(component, DataPropertyAssertion(_)), from, role, to)
            }
            Rule(it) => {
                let mut variables = Numbers::default();
                let mut atom = |atom| {
                    self.atom(atom, &mut variables)
                        .unwrap_or_else(|| Atom::Unknown(self.unknown.of(component.clone())))
                };
                vec![Axiom::Rule {
                    body: it.body.iter().map(&mut atom).collect(),
                    head: it.head.iter().map(atom).collect(),
                }]
            }
            _ => return None,
        })
    }

    fn atom(&mut self, atom: &owl::Atom<Text>, variables: &mut Numbers<Iri>) -> Option<Atom> {
        let mut thing = |concepts: &mut Concepts, argument: &IArgument<Text>| match argument {
            IArgument::Variable(variable) => Argument::Variable(variables.of(variable.0.clone())),
            IArgument::Individual(individual) => {
                Argument::Individual(concepts.individuals.of(individual.clone()))
            }
        };
        let concepts = &mut self.concepts;
        let (subject, value) = match atom {
            owl::Atom::ClassAtom { pred, arg } => {
                return Some(Atom::Is(concepts.class(pred)?, thing(concepts, arg)));
            }
            owl::Atom::ObjectPropertyAtom { pred, args: (from, to) } => {
                return Some(Atom::Link(
                    concepts.role(pred),
                    thing(concepts, from),
                    thing(concepts, to),
                ));
            }
            owl::Atom::SameIndividualAtom(a, b) => {
                return Some(Atom::Same(thing(concepts, a), thing(concepts, b)));
            }
            owl::Atom::DifferentIndividualsAtom(a, b) => {
                return Some(Atom::Different(thing(concepts, a), thing(concepts, b)));
            }
            owl::Atom::BuiltInAtom { .. } => return None,
            owl::Atom::DataPropertyAtom { args: (from, to), .. } => {
                (Some(thing(concepts, &subject_of(from))), to)
            }
            owl::Atom::DataRangeAtom { arg, .. } => (None, arg),
        };
        let value = match value {
            DArgument::Variable(variable) => thing(concepts, &variable.clone().into()),
            DArgument::Literal(literal) => Argument::Value(concepts.value(literal)?),
        };
        match atom {
            owl::Atom::DataPropertyAtom { pred, .. } => {
                Some(Atom::Link(concepts.data(pred)?, subject?, value))
            }
            owl::Atom::DataRangeAtom { pred, .. } => {
                Some(Atom::InRange(concepts.range(pred)?, value))
            }
            _ => None,
        }
    }
}
