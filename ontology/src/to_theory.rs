//! Axioms as formulas of K: exactly where they are in ALCH, and otherwise as far as can be.

use horned_owl::model::{
    self as owl, ClassExpression as Class, ObjectPropertyExpression, SubObjectPropertyExpression,
};
use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Formula, Modality, Name, Theory};

use crate::model::{
    Build, Component, Expression, Iri, LITERAL, NOTHING, Role, THING, entities_of_expression,
    has_any,
};
use crate::names::Names;

/// A disjointness of more classes has too many pairs, and counts as outside the logic.
pub const MOST_DISJOINT: usize = 1500;

/// What stands for itself, under a name of its own, in an axiom that is outside the logic.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Opaque {
    Class(Expression),
    Role(Role),
}

pub struct Translator<'a> {
    names: &'a Names,
    /// The names that are to go.
    going: FxHashSet<&'a Iri>,
    pub opaque: FxHashMap<Opaque, Name>,
    /// Whether what is outside the logic is weakened rather than refused.
    weakens: bool,
}

impl<'a> Translator<'a> {
    pub fn new(names: &'a Names, going: &[Name]) -> Self {
        let going = going.iter().filter_map(|name| names.entity(name)).collect();
        Self { names, going, opaque: FxHashMap::default(), weakens: false }
    }

    pub fn stays(&self, expression: &Expression) -> bool {
        !has_any(&entities_of_expression(expression), &self.going)
    }

    /// What `component` says, unless it is outside the logic.
    pub fn exactly(&mut self, component: &Component) -> Option<Theory> {
        self.weakens = false;
        self.axiom(component)
    }

    /// Consequences of `component`, for the sake of the names that are to go.
    pub fn weakly(&mut self, component: &Component) -> Theory {
        self.weakens = true;
        let mut theory = self.axiom(component).unwrap_or_default();
        theory.axioms.retain(|axiom| *axiom != Formula::constant(true));
        theory
    }

    fn axiom(&mut self, component: &Component) -> Option<Theory> {
        let build = Build::new();
        let thing = || Class::from(build.class(THING));
        let some =
            |ope: &Role| Class::ObjectSomeValuesFrom { ope: ope.clone(), bce: thing().into() };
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
                let (ObjectPropertyExpression::ObjectProperty(role)
                | ObjectPropertyExpression::InverseObjectProperty(role)) = ope;
                let is_domain = matches!(component, Component::ObjectPropertyDomain(_))
                    == ope.as_property().is_some();
                let ope = role.clone().into();
                vec![match is_domain {
                    true => self.inclusion(&some(&ope), ce)?,
                    false => self
                        .class(&Class::ObjectAllValuesFrom { ope, bce: ce.clone().into() }, true)?,
                }]
            }
            Component::SubObjectPropertyOf(owl::SubObjectPropertyOf {
                sub: SubObjectPropertyExpression::ObjectPropertyExpression(sub),
                sup,
            }) => {
                return self.inclusions([(sub, sup)]);
            }
            Component::EquivalentObjectProperties(it) => {
                return self.inclusions(it.0.iter().zip(it.0.iter().cycle().skip(1)));
            }
            Component::ClassAssertion(it) => {
                vec![self.inclusion(&Class::ObjectOneOf(vec![it.i.clone()]), &it.ce)?]
            }
            Component::DataPropertyDomain(it) => {
                let has_value = Class::DataSomeValuesFrom {
                    dp: it.dp.clone(),
                    dr: build.datatype(LITERAL).into(),
                };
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

    /// Each member is tied to one that stays, so that those that stay remain tied by old axioms.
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
        let members: Vec<Formula> =
            members.iter().map(|member| self.class(member, false)).collect::<Option<_>>()?;
        let pairs = members
            .iter()
            .enumerate()
            .flat_map(|(index, a)| members[index + 1..].iter().map(move |b| (a, b)));
        Some(pairs.map(|(a, b)| !a.clone().and(b.clone())).collect())
    }

    fn stand_in(&mut self, opaque: Opaque) -> Name {
        // No IRI has a space.
        let name = Name::verbatim(&format!("part {}", self.opaque.len())).expect("it is not blank");
        self.opaque.entry(opaque).or_insert(name).clone()
    }

    fn modal(&mut self, modality: Modality, role: &Role, body: Formula) -> Option<Formula> {
        let (ObjectPropertyExpression::ObjectProperty(named)
        | ObjectPropertyExpression::InverseObjectProperty(named)) = role;
        let agent = match self.names.name(&named.0).filter(|_| role.as_property().is_some()) {
            Some(name) => name.clone(),
            None if self.weakens && !self.going.contains(&named.0) => {
                self.stand_in(Opaque::Role(role.clone()))
            }
            None => return None,
        };
        Some(body.modal(modality, Some(agent)))
    }

    /// The formula for `class`. One that is weakened holds wherever that does, or if not `positive`,
    /// only there.
    fn class(&mut self, class: &Expression, positive: bool) -> Option<Formula> {
        let is_plain = matches!(
            class,
            Class::Class(_)
                | Class::ObjectIntersectionOf(_)
                | Class::ObjectUnionOf(_)
                | Class::ObjectComplementOf(_)
        );
        let is_modal =
            matches!(class, Class::ObjectSomeValuesFrom { .. } | Class::ObjectAllValuesFrom { .. });
        if self.weakens && !is_plain && !is_modal && self.stays(class) {
            return Some(Formula::var(self.stand_in(Opaque::Class(class.clone()))));
        }
        let found = stacker::maybe_grow(128 << 10, 8 << 20, || self.operator(class, positive));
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
            Class::Class(named) => return self.names.name(&named.0).cloned().map(Formula::var),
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
