//! The axiom that a triple or a blank node stands for, by the W3C's mapping of OWL 2 to RDF graphs.

use horned_owl::model::*;

use super::expressions::Parts;
use super::graph::{Node, word};
use super::sorts::sort_of_type;
use crate::model::{Annotation, Component, Iri, Sort, Text};

impl Parts<'_> {
    pub fn axiom(&self, subject: &Node, predicate: &Iri, object: &Node) -> Option<Component> {
        let classes = || Some(vec![self.class(subject)?, self.class(object)?]);
        let individuals = || Some(vec![self.individual(subject)?, self.individual(object)?]);
        let is_named = subject.iri().is_some();
        Some(match word(predicate) {
            Some("type") => self.typing(subject, object)?,
            Some("subClassOf") => {
                SubClassOf { sub: self.class(subject)?, sup: self.class(object)? }.into()
            }
            Some("equivalentClass")
                if is_named
                    && [subject, object]
                        .iter()
                        .any(|node| self.sorts.is_data(self.graph, node)) =>
            {
                DatatypeDefinition { kind: self.named(subject)?, range: self.range(object)? }.into()
            }
            Some("equivalentClass") => EquivalentClasses(classes()?).into(),
            Some("disjointWith") => DisjointClasses(classes()?).into(),
            Some("disjointUnionOf") => {
                DisjointUnion(self.named(subject)?, self.each(object, Self::class)?).into()
            }
            // OWL 1 let a named class be such an expression itself.
            Some(key @ ("intersectionOf" | "unionOf" | "complementOf" | "oneOf")) if is_named => {
                EquivalentClasses(vec![self.class(subject)?, self.connective(key, object)?]).into()
            }
            Some(
                key @ ("subPropertyOf"
                | "equivalentProperty"
                | "propertyDisjointWith"
                | "domain"
                | "range"),
            ) => self.property_axiom(subject, key, object)?,
            Some("propertyChainAxiom") => {
                let sub = SubObjectPropertyExpression::ObjectPropertyChain(
                    self.each(object, Self::role)?,
                );
                SubObjectPropertyOf { sub, sup: self.role(subject)? }.into()
            }
            Some("inverseOf") if is_named => match self.role(object)? {
                ObjectPropertyExpression::ObjectProperty(other) => {
                    InverseObjectProperties(self.named(subject)?, other).into()
                }
                ObjectPropertyExpression::InverseObjectProperty(same) => {
                    EquivalentObjectProperties(vec![self.role(subject)?, same.into()]).into()
                }
            },
            Some("hasKey") => {
                HasKey { ce: self.class(subject)?, vpe: self.each(object, Self::key)? }.into()
            }
            Some("sameAs") => SameIndividual(individuals()?).into(),
            Some("differentFrom") => DifferentIndividuals(individuals()?).into(),
            _ if self.is_structure(subject) => return None,
            _ => self.assertion(subject, predicate, object)?,
        })
    }

    /// Whether `node` is blank, and part of an expression or an axiom rather than an individual.
    fn is_structure(&self, node: &Node) -> bool {
        let is_syntax = |key: &str| {
            matches!(
                key,
                "onProperty"
                    | "first"
                    | "intersectionOf"
                    | "unionOf"
                    | "complementOf"
                    | "oneOf"
                    | "inverseOf"
                    | "annotatedSource"
            )
        };
        node.iri().is_none()
            && (self.graph.types(node).any(|word| !matches!(word, "Thing" | "NamedIndividual"))
                || self.graph.about(node).any(|triple| {
                    word(&triple.predicate).is_some_and(is_syntax)
                        || triple.predicate.starts_with(crate::model::XSD)
                }))
    }

    fn typing(&self, subject: &Node, object: &Node) -> Option<Component> {
        let role = || self.role(subject);
        Some(match object.word() {
            Some("FunctionalProperty") if self.sort(subject) == Sort::DataProperty => {
                FunctionalDataProperty(self.named(subject)?).into()
            }
            Some("FunctionalProperty") => FunctionalObjectProperty(role()?).into(),
            Some("InverseFunctionalProperty") => InverseFunctionalObjectProperty(role()?).into(),
            Some("TransitiveProperty") => TransitiveObjectProperty(role()?).into(),
            Some("SymmetricProperty") => SymmetricObjectProperty(role()?).into(),
            Some("AsymmetricProperty") => AsymmetricObjectProperty(role()?).into(),
            Some("ReflexiveProperty") => ReflexiveObjectProperty(role()?).into(),
            Some("IrreflexiveProperty") => IrreflexiveObjectProperty(role()?).into(),
            Some("Property") => self.sort(subject).declaration(self.named(subject)?),
            Some("DeprecatedClass" | "DeprecatedProperty") => {
                let yes = Literal::Datatype {
                    literal: "true".into(),
                    datatype_iri: self.build.iri(format!("{}boolean", crate::model::XSD)),
                };
                self.assertion(
                    subject,
                    &self.build.iri(format!("{}deprecated", crate::model::OWL)),
                    &Node::Literal(yes),
                )?
            }
            Some("Thing" | "Nothing") | None if !self.is_structure(subject) => {
                ClassAssertion { ce: self.class(object)?, i: self.individual(subject)? }.into()
            }
            other => sort_of_type(other?)?.declaration(self.named(subject)?),
        })
    }

    fn property_axiom(&self, subject: &Node, key: &str, object: &Node) -> Option<Component> {
        let roles = || Some(vec![self.role(subject)?, self.role(object)?]);
        let data = || Some(vec![self.named(subject)?, self.named(object)?]);
        Some(match (self.sort(subject), key) {
            (Sort::AnnotationProperty, "subPropertyOf") => {
                SubAnnotationPropertyOf { sub: self.named(subject)?, sup: self.named(object)? }
                    .into()
            }
            (Sort::AnnotationProperty, "domain") => {
                AnnotationPropertyDomain { ap: self.named(subject)?, iri: self.named(object)? }
                    .into()
            }
            (Sort::AnnotationProperty, "range") => {
                AnnotationPropertyRange { ap: self.named(subject)?, iri: self.named(object)? }
                    .into()
            }
            (Sort::AnnotationProperty, _) => return None,
            (Sort::DataProperty, "subPropertyOf") => {
                SubDataPropertyOf { sub: self.named(subject)?, sup: self.named(object)? }.into()
            }
            (Sort::DataProperty, "equivalentProperty") => EquivalentDataProperties(data()?).into(),
            (Sort::DataProperty, "propertyDisjointWith") => DisjointDataProperties(data()?).into(),
            (Sort::DataProperty, "domain") => {
                DataPropertyDomain { dp: self.named(subject)?, ce: self.class(object)? }.into()
            }
            (Sort::DataProperty, _) => {
                DataPropertyRange { dp: self.named(subject)?, dr: self.range(object)? }.into()
            }
            (_, "subPropertyOf") => {
                SubObjectPropertyOf { sub: self.role(subject)?.into(), sup: self.role(object)? }
                    .into()
            }
            (_, "equivalentProperty") => EquivalentObjectProperties(roles()?).into(),
            (_, "propertyDisjointWith") => DisjointObjectProperties(roles()?).into(),
            (_, "domain") => {
                ObjectPropertyDomain { ope: self.role(subject)?, ce: self.class(object)? }.into()
            }
            _ => ObjectPropertyRange { ope: self.role(subject)?, ce: self.class(object)? }.into(),
        })
    }

    fn key(&self, node: &Node) -> Option<PropertyExpression<Text>> {
        Some(match self.sort(node) {
            Sort::DataProperty => PropertyExpression::DataProperty(self.named(node)?),
            _ => PropertyExpression::ObjectPropertyExpression(self.role(node)?),
        })
    }

    /// What a property of no known sort says is an annotation, which claims the least.
    fn assertion(&self, subject: &Node, predicate: &Iri, object: &Node) -> Option<Component> {
        let (property, from) = (Node::Named(predicate.clone()), self.individual(subject)?);
        Some(match (self.sorts.property(&property), object) {
            (Some(Sort::DataProperty), Node::Literal(to)) => {
                DataPropertyAssertion { dp: predicate.clone().into(), from, to: to.clone() }.into()
            }
            (Some(Sort::ObjectProperty), Node::Named(_) | Node::Blank(_)) => {
                ObjectPropertyAssertion {
                    ope: self.role(&property)?,
                    from,
                    to: self.individual(object)?,
                }
                .into()
            }
            _ => {
                let subject = match from {
                    Individual::Named(named) => AnnotationSubject::IRI(named.0),
                    Individual::Anonymous(anonymous) => {
                        AnnotationSubject::AnonymousIndividual(anonymous)
                    }
                };
                AnnotationAssertion { subject, ann: self.annotation(predicate, object)? }.into()
            }
        })
    }

    pub fn annotation(&self, predicate: &Iri, object: &Node) -> Option<Annotation> {
        let is_syntax = word(predicate).is_some()
            && self.sorts.property(&Node::Named(predicate.clone()))
                != Some(Sort::AnnotationProperty);
        let av = match (object, self.individual(object)) {
            _ if is_syntax || self.is_structure(object) => return None,
            (Node::Literal(literal), _) => literal.clone().into(),
            (_, Some(Individual::Anonymous(anonymous))) => anonymous.into(),
            _ => AnnotationValue::IRI(self.named(object)?),
        };
        Some(Annotation { ap: predicate.clone().into(), av, ann: Default::default() })
    }

    /// The axiom that is a node of this `kind`, with its parts as its triples.
    pub fn axiom_of_node(&self, node: &Node, kind: &str) -> Option<Component> {
        let part = |key| self.graph.take(node, key);
        let members = || part("members").or_else(|| part("distinctMembers"));
        Some(match kind {
            "Axiom" => self.axiom(
                part("annotatedSource")?,
                part("annotatedProperty")?.iri()?,
                part("annotatedTarget")?,
            )?,
            "AllDisjointClasses" => {
                DisjointClasses(self.each(members()?, Self::class).filter(|all| all.len() > 1)?)
                    .into()
            }
            "AllDifferent" => DifferentIndividuals(
                self.each(members()?, Self::individual).filter(|all| all.len() > 1)?,
            )
            .into(),
            "AllDisjointProperties"
                if self.sort(self.graph.list(members()?)?.first()?) == Sort::DataProperty =>
            {
                DisjointDataProperties(self.each(members()?, Self::named)?).into()
            }
            "AllDisjointProperties" => {
                DisjointObjectProperties(self.each(members()?, Self::role)?).into()
            }
            "NegativePropertyAssertion" => {
                let (property, from) =
                    (part("assertionProperty")?, self.individual(part("sourceIndividual")?)?);
                match part("targetValue") {
                    Some(to) => NegativeDataPropertyAssertion {
                        dp: self.named(property)?,
                        from,
                        to: to.literal()?.clone(),
                    }
                    .into(),
                    None => NegativeObjectPropertyAssertion {
                        ope: self.role(property)?,
                        from,
                        to: self.individual(part("targetIndividual")?)?,
                    }
                    .into(),
                }
            }
            "Imp" => Rule {
                body: self.each(part("body")?, Self::atom)?,
                head: self.each(part("head")?, Self::atom)?,
            }
            .into(),
            _ => return None,
        })
    }
}
