//! Formulas of K as axioms, in the forms that an ontologist would use.

use horned_owl::model::{self as owl, ClassExpression as Class};
use uniterp_syntax::{Agent, Connective, Formula, Kind, Modality, Name};

use crate::iris::escaped;
use crate::limits::{Meter, weight_of_class};
use crate::model::{
    Component, Expression, Individual, Iri, Item, LABEL, MAX_NESTING, RDFS, Role, Sort, annotation,
    any_value, constant, iri, plain,
};
use crate::names::Names;
use crate::to_theory::{Opaque, Parts};
use crate::{Error, helpers, write};

const HELPER_COMMENT: &str = "A helper class, made by uniterp for a cycle through removed names. It stands for the largest class that satisfies its own SubClassOf axioms.";

pub struct Builder<'a> {
    names: &'a Names,
    /// What the names stand for that are not the ontology's own.
    parts: Parts,
    meter: &'a Meter,
}

impl<'a> Builder<'a> {
    pub fn new(names: &'a Names, parts: Parts, meter: &'a Meter) -> Self {
        Self { names, parts, meter }
    }

    /// What the names stand for that are not the ontology's own, the helpers among them.
    pub fn into_parts(self) -> Parts {
        self.parts
    }

    /// The declarations and marks of the `helpers`, and then the `inclusions` and the `axioms`.
    pub fn items(
        &mut self,
        helpers: &[Name],
        inclusions: &[(Name, Name)],
        axioms: &[Formula],
    ) -> Result<Vec<Item>, Error> {
        let mut items = Vec::new();
        for helper in helpers {
            let own = helpers::pending(&escaped(helper.as_str()));
            let mark = |property: &str, text: &str| {
                owl::AnnotationAssertion {
                    subject: (&own).into(),
                    ann: annotation(iri(property), plain(text)),
                }
                .into()
            };
            let marks =
                [mark(LABEL, helper.as_str()), mark(&format!("{RDFS}comment"), HELPER_COMMENT)];
            items.push(Sort::Class.declaration(own.clone()).into());
            items.extend(marks);
            self.parts.insert(helper.clone(), Opaque::Class(own.into()));
        }
        items.extend(inclusions.iter().map(|pair| self.inclusion(pair).into()));
        for axiom in axioms {
            items.push(self.axiom(axiom)?.into());
        }
        if !helpers.is_empty() {
            let digest = helpers::name_new(&mut items);
            for helper in helpers {
                let own = helpers::with_digest(&digest, &escaped(helper.as_str()));
                self.parts.insert(helper.clone(), Opaque::Class(own.into()));
            }
        }
        Ok(items)
    }

    pub fn inclusion(&self, (sub, sup): &(Name, Name)) -> Component {
        let [sub, sup] = [sub, sup].map(|name| self.role(&Some(name.clone())));
        owl::SubObjectPropertyOf { sub: sub.into(), sup }.into()
    }

    fn is_anonymous(&self, name: &Name) -> bool {
        matches!(self.parts.get(name), Some(Opaque::Class(Class::ObjectOneOf(one))) if matches!(one[..], [Individual::Anonymous(_)]))
    }

    /// `axiom` in a form with each anonymous individual where OWL 2 DL allows one, if it has such a form.
    pub fn as_assertion(&self, axiom: &Formula) -> Option<Formula> {
        let has_anonymous =
            |formula: &Formula| formula.variables().iter().any(|name| self.is_anonymous(name));
        if self.parts.is_empty() || !has_anonymous(axiom) {
            return Some(axiom.clone());
        }
        let is_individual = |formula: &Formula| matches!(formula.kind(), Kind::Var(name) if matches!(self.parts.get(name), Some(Opaque::Class(Class::ObjectOneOf(one))) if one.len() == 1));
        let is_link = |formula: &Formula| matches!(formula.kind(), Kind::Modal(Modality::Diamond, role, end) if is_individual(end) && self.role(role).as_property().is_some());
        let (mut conditions, mut cases) = match axiom.kind() {
            Kind::Binary(Connective::Implies, a, b) => (a.conjuncts(), b.disjuncts()),
            Kind::Not(body) => (body.conjuncts(), Vec::new()),
            _ => return None,
        };
        let position = conditions.iter().position(is_individual);
        let subject = conditions.remove(
            position
                .or_else(|| conditions.iter().position(|it| is_link(it) && has_anonymous(it)))?,
        );
        cases.extend(conditions.into_iter().map(|condition| !condition));
        let rest = Formula::any(cases);
        (!has_anonymous(&rest) || is_individual(&subject) && is_link(&rest))
            .then(|| subject.implies(rest))
    }

    pub fn axiom(&self, formula: &Formula) -> Result<Component, Error> {
        let class = |formula| self.class(formula, 0);
        let (sub, sup) = match formula.kind() {
            Kind::Binary(Connective::Iff, a, b) => {
                return Ok(owl::EquivalentClasses(vec![class(a)?, class(b)?]).into());
            }
            Kind::Modal(Modality::Box, agent, range)
                if self.role(agent).as_property().is_some() =>
            {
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
                empty => (empty, constant(false)),
            },
            _ => (constant(true), class(formula)?),
        };
        Ok(match (sub, sup) {
            (Class::ObjectSomeValuesFrom { ope, bce }, ce)
                if *bce == constant(true) && ope.as_property().is_some() =>
            {
                owl::ObjectPropertyDomain { ope, ce }.into()
            }
            (Class::DataSomeValuesFrom { dp, dr }, ce) if dr == any_value() => {
                owl::DataPropertyDomain { dp, ce }.into()
            }
            (Class::ObjectOneOf(mut one), ce) if one.len() == 1 => match (one.remove(0), ce) {
                (from, Class::ObjectHasValue { ope, i }) => {
                    owl::ObjectPropertyAssertion { ope, from, to: i }.into()
                }
                (i, ce) => owl::ClassAssertion { ce, i }.into(),
            },
            (
                Class::ObjectHasValue {
                    ope: Role::ObjectProperty(named),
                    i: i @ Individual::Anonymous(_),
                },
                ce,
            ) => {
                let ce = Class::ObjectAllValuesFrom {
                    ope: Role::InverseObjectProperty(named),
                    bce: ce.into(),
                };
                owl::ClassAssertion { ce, i }.into()
            }
            (sub, sup) => owl::SubClassOf { sub, sup }.into(),
        })
    }

    fn named(&self, name: &Agent) -> Iri {
        let iri = name.as_ref().and_then(|name| self.names.entity(name));
        iri.expect("a view has only the names of its theory, and helpers").clone()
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
            return Err(write::too_deep());
        }
        self.meter.keep(size_of::<Expression>())?;
        let class = |part: &Formula| self.class(part, depth + 1);
        let joined = |join: fn(Vec<Expression>) -> Expression, parts: Vec<Formula>| match &parts[..]
        {
            [only] => class(only),
            _ => parts.iter().map(class).collect::<Result<_, _>>().map(join),
        };
        Ok(match formula.kind() {
            Kind::True => constant(true),
            Kind::False => constant(false),
            Kind::Var(name) => match self.parts.get(name) {
                Some(Opaque::Class(part)) => {
                    self.meter.keep(weight_of_class(part)).map(|()| part.clone())?
                }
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
