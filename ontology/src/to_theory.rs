//! Axioms as formulas of K: exactly where they are in ALCH, and otherwise as far as can be.

use std::collections::BTreeMap;

use horned_owl::model::{
    self as owl, ClassExpression as Class, ObjectPropertyExpression, SubObjectPropertyExpression,
};
use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Formula, Modality, Name, Theory};

use crate::Error;
use crate::limits::Meter;
use crate::model::{
    Component, Expression, Individual, Iri, NOTHING, OWL, Role, THING, any_value, constant,
    has_any, property_of,
};
use crate::names::Names;

/// A disjointness of more classes than this has too many pairs, and counts as outside ALCH.
pub const MOST_DISJOINT: usize = 1500;
/// An estimate of the bytes that a symbol of a formula takes.
const SYMBOL_BYTES: usize = 80;

/// A part of an axiom that ALCH cannot express, and that gets a new name in the theory.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Opaque {
    Class(Expression),
    Role(Role),
}

/// The parts of axioms that the theory's new names stand for.
pub type Parts = BTreeMap<Name, Opaque>;

pub struct Translator<'a> {
    names: &'a Names,
    /// The names that are to go.
    going: FxHashSet<&'a Iri>,
    opaque: FxHashMap<Opaque, Name>,
    /// The names of the `opaque` parts.
    taken: FxHashSet<Name>,
    /// Whether an axiom outside ALCH is weakened, rather than left out.
    weakens: bool,
    /// Whether a part of the present axiom has been replaced by a weaker one.
    has_weakened: bool,
    meter: &'a Meter,
    /// The limit that has been reached, after which nothing is translated.
    limit: Option<Error>,
}

impl<'a> Translator<'a> {
    pub fn new(names: &'a Names, going: &[Name], meter: &'a Meter) -> Self {
        let going = going.iter().filter_map(|name| names.entity(name)).collect();
        let (opaque, taken, weakens, has_weakened, limit) = Default::default();
        Self { names, going, opaque, taken, weakens, has_weakened, meter, limit }
    }

    /// This translator, knowing the names that these `parts` have been given.
    pub fn knowing(self, parts: Parts) -> Self {
        let taken = parts.keys().cloned().collect();
        Self { opaque: parts.into_iter().map(|(name, part)| (part, name)).collect(), taken, ..self }
    }

    pub fn into_parts(self) -> Parts {
        self.opaque.into_iter().map(|(part, name)| (name, part)).collect()
    }

    fn stays(&self, expression: &Expression) -> bool {
        !has_any(expression, &self.going)
    }

    fn spend(&mut self, symbols: usize) -> Option<()> {
        self.limit = self.limit.take().or_else(|| self.meter.keep(symbols * SYMBOL_BYTES).err());
        self.limit.is_none().then_some(())
    }

    fn translated(
        &mut self,
        component: &Component,
        weakens: bool,
    ) -> Result<Option<Theory>, Error> {
        (self.weakens, self.has_weakened) = (weakens, false);
        let theory = self.axiom(component);
        self.limit.clone().map_or(Ok(theory), Err)
    }

    /// What `component` says, unless it is outside ALCH.
    pub fn exactly(&mut self, component: &Component) -> Result<Option<Theory>, Error> {
        self.translated(component, false)
    }

    /// Consequences in ALCH of `component`, which mentions a name that is to go. Also tells whether
    /// they say all that it does, once each new name is replaced by the part that it stands for.
    pub fn weakly(&mut self, component: &Component) -> Result<(Theory, bool), Error> {
        let theory = self.translated(component, true)?;
        let is_whole = theory.is_some() && !self.has_weakened;
        let mut theory = theory.unwrap_or_default();
        theory.axioms.retain(|axiom| *axiom != Formula::constant(true));
        Ok((theory, is_whole))
    }

    /// What the `components` say: exactly where that can be, and otherwise weakly.
    pub fn all<'c>(
        &mut self,
        components: impl Iterator<Item = &'c Component>,
    ) -> Result<Theory, Error> {
        let mut all = Theory::default();
        for component in components {
            let theory = match self.exactly(component)? {
                Some(theory) => theory,
                None => self.weakly(component)?.0,
            };
            all.axioms.extend(theory.axioms);
            all.inclusions.extend(theory.inclusions);
        }
        Ok(all)
    }

    fn axiom(&mut self, component: &Component) -> Option<Theory> {
        let some = |ope: &Role| Class::ObjectSomeValuesFrom {
            ope: ope.clone(),
            bce: constant(true).into(),
        };
        let is = |iri: &Iri, local| iri.strip_prefix(OWL) == Some(local);
        let axioms = match component {
            Component::SubClassOf(it) => vec![self.inclusion(&it.sub, &it.sup)?],
            Component::EquivalentClasses(it) => self.equivalence(&it.0)?,
            Component::DisjointClasses(it) => self.disjointness(&it.0)?,
            Component::DisjointUnion(it) => {
                let whole = [it.0.clone().into(), Class::ObjectUnionOf(it.1.clone())];
                [self.equivalence(&whole)?, self.disjointness(&it.1)?].concat()
            }
            Component::ObjectPropertyDomain(owl::ObjectPropertyDomain { ope, ce })
            | Component::ObjectPropertyRange(owl::ObjectPropertyRange { ope, ce }) => {
                let is_domain = matches!(component, Component::ObjectPropertyDomain(_))
                    == ope.as_property().is_some();
                let ope = property_of(ope).into();
                vec![match is_domain {
                    true => self.inclusion(&some(&ope), ce)?,
                    false => self
                        .class(&Class::ObjectAllValuesFrom { ope, bce: ce.clone().into() }, true)?,
                }]
            }
            Component::SubObjectPropertyOf(owl::SubObjectPropertyOf {
                sub: SubObjectPropertyExpression::ObjectPropertyExpression(sub),
                sup,
            }) => match (property_of(sub), property_of(sup)) {
                (sub, sup) if is(sup, "topObjectProperty") || is(sub, "bottomObjectProperty") => {
                    Vec::new()
                }
                (sub, sup) if is(sup, "bottomObjectProperty") => {
                    vec![self.inclusion(&some(&sub.into()), &constant(false))?]
                }
                _ => return self.inclusions([(sub, sup)]),
            },
            Component::SubDataPropertyOf(it) if is(&it.sup.0, "topDataProperty") => Vec::new(),
            Component::EquivalentObjectProperties(it) => {
                return self.inclusions(it.0.iter().zip(it.0.iter().cycle().skip(1)));
            }
            // In this way alone can an axiom of OWL 2 DL speak of all that is linked to an anonymous individual.
            Component::ClassAssertion(owl::ClassAssertion {
                ce: Class::ObjectAllValuesFrom { ope: Role::InverseObjectProperty(named), bce },
                i: i @ Individual::Anonymous(_),
            }) => vec![self.inclusion(
                &Class::ObjectHasValue { ope: named.clone().into(), i: i.clone() },
                bce,
            )?],
            Component::ClassAssertion(it) => {
                vec![self.inclusion(&Class::ObjectOneOf(vec![it.i.clone()]), &it.ce)?]
            }
            Component::DataPropertyDomain(it) => {
                let has_value = Class::DataSomeValuesFrom { dp: it.dp.clone(), dr: any_value() };
                vec![self.inclusion(&has_value, &it.ce)?]
            }
            Component::ObjectPropertyAssertion(it) => {
                let edge = Class::ObjectHasValue { ope: it.ope.clone(), i: it.to.clone() };
                vec![self.inclusion(&Class::ObjectOneOf(vec![it.from.clone()]), &edge)?]
            }
            _ => return None,
        };
        Some(Theory::new(axioms))
    }

    fn inclusions<'r>(
        &self,
        pairs: impl IntoIterator<Item = (&'r Role, &'r Role)>,
    ) -> Option<Theory> {
        pairs.into_iter().try_fold(Theory::default(), |theory, pair| {
            use ObjectPropertyExpression::{
                InverseObjectProperty as Inverse, ObjectProperty as Plain,
            };
            let ((Plain(sub), Plain(sup)) | (Inverse(sub), Inverse(sup))) = pair else {
                return None;
            };
            Some(
                theory
                    .including(self.names.name(&sub.0)?.clone(), self.names.name(&sup.0)?.clone()),
            )
        })
    }

    fn inclusion(&mut self, sub: &Expression, sup: &Expression) -> Option<Formula> {
        let (sub, sup) = (self.class(sub, false)?, self.class(sup, true)?);
        let [truth, falsity] = [true, false].map(Formula::constant);
        Some(match () {
            _ if sub == truth => sup,
            _ if self.weakens && (sub == falsity || sup == truth) => truth,
            _ if sup == falsity => !sub,
            _ => sub.implies(sup),
        })
    }

    /// The axioms for an equivalence of the `members`. Each is tied to one member that stays, so
    /// that the members that stay remain tied by untouched axioms.
    fn equivalence(&mut self, members: &[Expression]) -> Option<Vec<Formula>> {
        let hub =
            members.iter().position(|member| members.len() == 2 || self.stays(member)).unwrap_or(0);
        let mut axioms = Vec::new();
        for (_, member) in members.iter().enumerate().filter(|(index, _)| *index != hub) {
            if self.weakens {
                axioms.extend([
                    self.inclusion(&members[hub], member)?,
                    self.inclusion(member, &members[hub])?,
                ]);
            } else {
                axioms.push(self.class(&members[hub], true)?.iff(self.class(member, true)?));
            }
        }
        Some(axioms)
    }

    fn disjointness(&mut self, members: &[Expression]) -> Option<Vec<Formula>> {
        let members = (members.len() <= MOST_DISJOINT).then_some(members)?;
        self.spend(members.len() * members.len())?;
        let members: Vec<Formula> =
            members.iter().map(|member| self.class(member, false)).collect::<Option<_>>()?;
        let pairs = members
            .iter()
            .enumerate()
            .flat_map(|(index, a)| members[index + 1..].iter().map(move |b| (a, b)));
        Some(pairs.map(|(a, b)| !a.clone().and(b.clone())).collect())
    }

    fn stand_in(&mut self, opaque: Opaque) -> Name {
        if let Some(known) = self.opaque.get(&opaque) {
            return known.clone();
        }
        let numbers = self.opaque.len()..;
        let mut names = numbers.filter_map(|number| Name::verbatim(&format!("part {number}")).ok());
        let name =
            names.find(|name| self.names.entity(name).is_none() && self.taken.insert(name.clone()));
        self.opaque.entry(opaque).or_insert(name.expect("numbers do not end")).clone()
    }

    fn modal(&mut self, modality: Modality, role: &Role, body: Formula) -> Option<Formula> {
        let named = property_of(role);
        let agent = match self.names.name(named).filter(|_| role.as_property().is_some()) {
            Some(name) => name.clone(),
            None if self.weakens && !self.going.contains(named) => {
                self.stand_in(Opaque::Role(role.clone()))
            }
            None => return None,
        };
        Some(body.modal(modality, Some(agent)))
    }

    /// The formula for `class`. If it has to be approximated, it holds wherever the class does; or
    /// if not `positive`, only where the class does.
    fn class(&mut self, class: &Expression, positive: bool) -> Option<Formula> {
        self.spend(2)?;
        let is_taken_apart = matches!(
            class,
            Class::Class(_)
                | Class::ObjectIntersectionOf(_)
                | Class::ObjectUnionOf(_)
                | Class::ObjectComplementOf(_)
                | Class::ObjectSomeValuesFrom { .. }
                | Class::ObjectAllValuesFrom { .. }
                | Class::ObjectHasValue { .. }
                | Class::ObjectMinCardinality { n: 0 | 1, .. }
                | Class::ObjectMaxCardinality { n: 0, .. }
                | Class::ObjectExactCardinality { n: 0, .. }
        );
        if self.weakens && !is_taken_apart && self.stays(class) {
            return Some(Formula::var(self.stand_in(Opaque::Class(class.clone()))));
        }
        let found = stacker::maybe_grow(128 << 10, 8 << 20, || self.operator(class, positive));
        self.has_weakened |= found.is_none() || !is_taken_apart;
        found.or_else(|| self.weakens.then(|| Formula::constant(positive)))
    }

    fn operator(&mut self, class: &Expression, positive: bool) -> Option<Formula> {
        let weakens = self.weakens;
        let mut each = |parts: &[Expression]| {
            parts.iter().map(|part| self.class(part, positive)).collect::<Option<Vec<_>>>()
        };
        let (modality, role, body) = match class {
            Class::Class(named) if [THING, NOTHING].contains(&&*named.0) => {
                return Some(Formula::constant(&*named.0 == THING));
            }
            Class::Class(named) => {
                let helper = || self.opaque.get(&Opaque::Class(named.clone().into()));
                return self.names.name(&named.0).or_else(helper).cloned().map(Formula::var);
            }
            Class::ObjectIntersectionOf(parts) => return each(parts).map(Formula::all),
            Class::ObjectUnionOf(parts) => return each(parts).map(Formula::any),
            Class::ObjectComplementOf(body) => {
                return self.class(body, !positive).map(|body| !body);
            }
            Class::ObjectMinCardinality { n: 0, .. } => return Some(Formula::constant(true)),
            Class::ObjectSomeValuesFrom { ope, bce }
            | Class::ObjectMinCardinality { n: 1, ope, bce } => {
                (Modality::Diamond, ope, self.class(bce, positive)?)
            }
            Class::ObjectAllValuesFrom { ope, bce } => {
                (Modality::Box, ope, self.class(bce, positive)?)
            }
            Class::ObjectMaxCardinality { n: 0, ope, bce }
            | Class::ObjectExactCardinality { n: 0, ope, bce } => {
                (Modality::Box, ope, !self.class(bce, !positive)?)
            }
            _ if !weakens => return None,
            Class::ObjectHasValue { ope, i } => (
                Modality::Diamond,
                ope,
                self.class(&Class::ObjectOneOf(vec![i.clone()]), positive)?,
            ),
            Class::ObjectMinCardinality { ope, bce, .. }
            | Class::ObjectExactCardinality { ope, bce, .. }
                if positive =>
            {
                (Modality::Diamond, ope, self.class(bce, true)?)
            }
            Class::ObjectHasSelf(ope) if positive => {
                (Modality::Diamond, ope, Formula::constant(true))
            }
            Class::ObjectMaxCardinality { ope, bce, .. } if !positive => {
                (Modality::Box, ope, !self.class(bce, true)?)
            }
            _ => return None,
        };
        self.modal(modality, role, body)
    }
}
