//! The logical axioms that the clauses of an OBO file stand for (OBO 1.4, sections 5.2 to 5.5).

use horned_owl::model::*;
use smallvec::SmallVec;

use super::frames::Clause;
use super::ids::Ids;
use crate::Error;
use crate::model::{Component, Expression, Iri, Role, inverses};

type Axiom = Result<Option<Component>, Error>;

impl Ids<'_> {
    /// The `N` ids that are the value of `clause`.
    pub fn iris<const N: usize>(&self, clause: &Clause) -> Result<[Iri; N], Error> {
        let words = clause.words();
        let iris: SmallVec<[Iri; 2]> =
            words.iter().take(N).map(|id| self.iri(id)).collect::<Result<_, _>>()?;
        let exact = (words.len() == N).then(|| std::array::from_fn(|index| iris[index].clone()));
        exact.ok_or_else(|| clause.fault(format_args!("expected {N} ids, not {}", words.len())))
    }

    fn class(&self, clause: &Clause) -> Result<Expression, Error> {
        self.iris(clause).map(|[iri]| iri.into())
    }

    fn roles<const N: usize>(&self, clause: &Clause) -> Result<[Role; N], Error> {
        Ok(self.iris(clause)?.map(Role::from))
    }

    /// The class expression that `clause` has as its value: a class, or a relation and a class. Of
    /// the qualifiers, the first that applies counts.
    pub fn expression(&self, clause: &Clause) -> Result<Expression, Error> {
        if clause.tag != "relationship" && clause.words().len() == 1 {
            return self.class(clause);
        }
        let [relation, class] = self.iris(clause)?;
        let (ope, bce) = (|| Role::from(&relation), || Box::new(Expression::from(class.clone())));
        let count = |key| {
            let count = clause.qualifier(key).map(str::parse::<u32>).transpose();
            count.map_err(|_| clause.fault(format_args!("{key} is no number")))
        };
        let is = |key| clause.qualifier(key) == Some("true");
        let at_least = |n| Expression::ObjectMinCardinality { n, ope: ope(), bce: bce() };
        let at_most = |n| Expression::ObjectMaxCardinality { n, ope: ope(), bce: bce() };
        let only = |bce| Expression::ObjectAllValuesFrom { ope: ope(), bce };
        Ok(match (count("cardinality")?, count("minCardinality")?, count("maxCardinality")?) {
            (Some(n @ 1..), ..) => Expression::ObjectExactCardinality { n, ope: ope(), bce: bce() },
            (Some(0), ..) | (.., Some(0)) => only(Expression::ObjectComplementOf(bce()).into()),
            (_, Some(least), Some(most)) => {
                Expression::ObjectIntersectionOf(vec![at_least(least), at_most(most)])
            }
            (_, Some(least), None) => at_least(least),
            (_, None, Some(most)) => at_most(most),
            _ if is("all_only") && is("all_some") => Expression::ObjectIntersectionOf(vec![
                Expression::ObjectSomeValuesFrom { ope: ope(), bce: bce() },
                only(bce()),
            ]),
            _ if is("all_only") => only(bce()),
            _ => self.related(&relation, class.clone()),
        })
    }

    fn related(&self, relation: &Iri, class: Iri) -> Expression {
        if self.context.class_level.contains(relation) {
            Expression::ObjectHasValue { ope: relation.into(), i: class.into() }
        } else {
            Expression::ObjectSomeValuesFrom { ope: relation.into(), bce: Box::new(class.into()) }
        }
    }

    /// What `clause` is about: the term, or with `gci_relation` those of its instances so related.
    pub fn subject(&self, term: &Iri, clause: &Clause) -> Result<Expression, Error> {
        let term = Expression::from(term.clone());
        match (clause.qualifier("gci_relation"), clause.qualifier("gci_filler")) {
            (Some(relation), Some(filler)) => {
                let condition = self.related(&self.iri(relation)?, self.iri(filler)?);
                Ok(Expression::ObjectIntersectionOf(vec![term, condition]))
            }
            (None, None) => Ok(term),
            _ => {
                self.intake.warn("a 'gci_relation' or 'gci_filler' without the other is ignored");
                Ok(term)
            }
        }
    }

    pub fn of_term(&self, term: &Iri, clause: &Clause) -> Axiom {
        let own = || self.subject(term, clause);
        Ok(Some(match clause.tag {
            "is_a" => SubClassOf { sub: own()?, sup: self.class(clause)? }.into(),
            "relationship" => SubClassOf { sub: own()?, sup: self.expression(clause)? }.into(),
            "equivalent_to" => EquivalentClasses(vec![own()?, self.class(clause)?]).into(),
            "disjoint_from" => DisjointClasses(vec![own()?, self.class(clause)?]).into(),
            "property_value" => return self.link(term, clause),
            _ => return Ok(None),
        }))
    }

    pub fn of_relation(&self, relation: &Iri, clause: &Clause) -> Axiom {
        let own = Role::from(relation);
        let other = || self.roles(clause).map(|[role]| role);
        let chain = |roles: [Role; 2]| SubObjectPropertyOf {
            sub: SubObjectPropertyExpression::ObjectPropertyChain(roles.into()),
            sup: own.clone(),
        };
        Ok(Some(match clause.tag {
            "is_a" => SubObjectPropertyOf { sub: own.into(), sup: other()? }.into(),
            "equivalent_to" => EquivalentObjectProperties(vec![own, other()?]).into(),
            "disjoint_from" => DisjointObjectProperties(vec![own, other()?]).into(),
            "inverse_of" => inverses(own, other()?),
            "domain" => ObjectPropertyDomain { ope: own, ce: self.class(clause)? }.into(),
            "range" => ObjectPropertyRange { ope: own, ce: self.class(clause)? }.into(),
            "transitive_over" => chain([own.clone(), other()?]).into(),
            "holds_over_chain" | "equivalent_to_chain" => chain(self.roles(clause)?).into(),
            "property_value" => return self.link(relation, clause),
            _ if clause.text() != "true" => return Ok(None),
            "is_transitive" => TransitiveObjectProperty(own).into(),
            "is_symmetric" => SymmetricObjectProperty(own).into(),
            "is_asymmetric" => AsymmetricObjectProperty(own).into(),
            "is_reflexive" => ReflexiveObjectProperty(own).into(),
            "is_functional" => FunctionalObjectProperty(own).into(),
            "is_inverse_functional" => InverseFunctionalObjectProperty(own).into(),
            _ => return Ok(None),
        }))
    }

    pub fn of_instance(&self, instance: &Iri, clause: &Clause) -> Axiom {
        Ok(Some(match clause.tag {
            "instance_of" => ClassAssertion { ce: self.class(clause)?, i: instance.into() }.into(),
            "relationship" => {
                let [relation, to] = self.iris(clause)?;
                ObjectPropertyAssertion {
                    ope: relation.into(),
                    from: instance.into(),
                    to: to.into(),
                }
                .into()
            }
            "property_value" => return self.link(instance, clause),
            _ => return Ok(None),
        }))
    }

    /// The assertion for a `property_value` of a relation that has a frame. It links two
    /// individuals, as in OWLAPI.
    fn link(&self, subject: &Iri, clause: &Clause) -> Axiom {
        if clause.ends_in_quotes() || clause.words().len() != 2 {
            return Ok(None);
        }
        let [relation, to] = self.iris(clause)?;
        Ok(self.context.relations.contains(&relation).then(|| {
            ObjectPropertyAssertion { ope: relation.into(), from: subject.into(), to: to.into() }
                .into()
        }))
    }
}
