//! Formulas of K as axioms, in the forms that an ontologist would use.

use horned_owl::model::{self as owl, ClassExpression as Class};
use rustc_hash::FxHashMap;
use uniterp_syntax::{Agent, Connective, Formula, Kind, Modality, Name};

use crate::Error;
use crate::model::{
    Annotation, Build, Component, Expression, Iri, Item, LABEL, LITERAL, MAX_NESTING, NOTHING,
    RDFS, Role, Sort, THING,
};
use crate::to_theory::Opaque;

const HELPERS: &str = "urn:uniterp:helper#";
const HELPER_COMMENT: &str = "A helper class, made by uniterp for a cycle through removed names. It stands for the largest class that satisfies its own SubClassOf axioms.";

pub struct Builder<'a> {
    pub build: Build,
    /// The IRI of a class or role, if it has one. `None` is the role of a box without an agent.
    pub iri: &'a dyn Fn(&Agent) -> Option<Iri>,
    /// What the other names stand for.
    pub parts: FxHashMap<Name, Opaque>,
}

impl Builder<'_> {
    /// Gives `helper` an IRI that is not taken, and makes its declaration and its marks.
    pub fn helper(&mut self, helper: &Name, is_taken: impl Fn(&Iri) -> bool) -> [Item; 3] {
        let mut local = helper.as_str().to_owned();
        while is_taken(&self.build.iri(format!("{HELPERS}{local}"))) {
            local.push('_');
        }
        let iri = self.build.iri(format!("{HELPERS}{local}"));
        self.parts.insert(helper.clone(), Opaque::Class(owl::Class(iri.clone()).into()));
        let mark = |property: &str, text: &str| {
            let av = owl::Literal::Simple { literal: text.into() }.into();
            let ann = Annotation {
                ap: self.build.annotation_property(property),
                av,
                ann: Default::default(),
            };
            owl::AnnotationAssertion { subject: iri.clone().into(), ann }.into()
        };
        [
            Sort::Class.declaration(iri.clone()).into(),
            mark(LABEL, &local),
            mark(&format!("{RDFS}comment"), HELPER_COMMENT),
        ]
    }

    pub fn inclusion(&self, (sub, sup): &(Name, Name)) -> Component {
        owl::SubObjectPropertyOf {
            sub: self.role(&Some(sub.clone())).into(),
            sup: self.role(&Some(sup.clone())),
        }
        .into()
    }

    pub fn axiom(&self, formula: &Formula) -> Result<Component, Error> {
        let class = |formula| self.class(formula, 0);
        let (sub, sup) = match formula.kind() {
            Kind::Binary(Connective::Iff, a, b) => {
                return Ok(owl::EquivalentClasses(vec![class(a)?, class(b)?]).into());
            }
            Kind::Modal(Modality::Box, agent, range) => {
                return Ok(
                    owl::ObjectPropertyRange { ope: self.role(agent), ce: class(range)? }.into()
                );
            }
            Kind::Binary(Connective::Implies, a, b) => (class(a)?, class(b)?),
            Kind::Not(body) => match class(body)? {
                Class::ObjectIntersectionOf(pair)
                    if matches!(pair[..], [Class::Class(_), Class::Class(_)]) =>
                {
                    return Ok(owl::DisjointClasses(pair).into());
                }
                empty => (empty, self.constant(false)),
            },
            _ => (self.constant(true), class(formula)?),
        };
        Ok(match (sub, sup) {
            (Class::ObjectSomeValuesFrom { ope, bce }, ce) if *bce == self.constant(true) => {
                owl::ObjectPropertyDomain { ope, ce }.into()
            }
            (Class::DataSomeValuesFrom { dp, dr }, ce)
                if dr == self.build.datatype(LITERAL).into() =>
            {
                owl::DataPropertyDomain { dp, ce }.into()
            }
            (Class::ObjectOneOf(mut one), ce) if one.len() == 1 => match (one.remove(0), ce) {
                (from, Class::ObjectHasValue { ope, i }) => {
                    owl::ObjectPropertyAssertion { ope, from, to: i }.into()
                }
                (i, ce) => owl::ClassAssertion { ce, i }.into(),
            },
            (sub, sup) => owl::SubClassOf { sub, sup }.into(),
        })
    }

    fn constant(&self, value: bool) -> Expression {
        self.build.class(if value { THING } else { NOTHING }).into()
    }

    fn named(&self, name: &Agent) -> Iri {
        (self.iri)(name).expect("a view has only the names of its theory, and helpers")
    }

    fn role(&self, agent: &Agent) -> Role {
        match agent.as_ref().and_then(|name| self.parts.get(name)) {
            Some(Opaque::Role(role)) => role.clone(),
            _ => owl::ObjectProperty(self.named(agent)).into(),
        }
    }

    fn class(&self, formula: &Formula, depth: usize) -> Result<Expression, Error> {
        // The axiom's own brackets count too, when the file is read again.
        if depth + 3 > MAX_NESTING {
            return Err(Error::Unwritable(format!(
                "an axiom would be nested more than {MAX_NESTING} deep"
            )));
        }
        let class = |part: &Formula| self.class(part, depth + 1);
        let joined = |join: fn(Vec<Expression>) -> Expression, parts: Vec<Formula>| match &parts[..]
        {
            [only] => class(only),
            _ => parts.iter().map(class).collect::<Result<_, _>>().map(join),
        };
        Ok(match formula.kind() {
            Kind::True => self.constant(true),
            Kind::False => self.constant(false),
            Kind::Var(name) => match self.parts.get(name) {
                Some(Opaque::Class(part)) => part.clone(),
                _ => owl::Class(self.named(&Some(name.clone()))).into(),
            },
            Kind::Not(body) => Class::ObjectComplementOf(class(body)?.into()),
            Kind::Binary(Connective::And, ..) => {
                joined(Class::ObjectIntersectionOf, formula.conjuncts())?
            }
            Kind::Binary(Connective::Or, ..) => joined(Class::ObjectUnionOf, formula.disjuncts())?,
            Kind::Binary(Connective::Implies, a, b) => {
                self.class(&(!a.clone()).or(b.clone()), depth)?
            }
            Kind::Binary(Connective::Iff, a, b) => {
                self.class(&a.clone().implies(b.clone()).and(b.clone().implies(a.clone())), depth)?
            }
            Kind::Modal(Modality::Box, agent, body) => {
                Class::ObjectAllValuesFrom { ope: self.role(agent), bce: class(body)?.into() }
            }
            Kind::Modal(Modality::Diamond, agent, body) => match (self.role(agent), class(body)?) {
                (ope, Class::ObjectOneOf(mut one)) if one.len() == 1 => {
                    Class::ObjectHasValue { ope, i: one.remove(0) }
                }
                (ope, filler) => Class::ObjectSomeValuesFrom { ope, bce: filler.into() },
            },
            Kind::Quantified(..) => {
                return Err(Error::Unwritable("OWL has no quantifiers over classes".into()));
            }
        })
    }
}
