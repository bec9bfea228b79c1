//! The axiom that a triple or a blank node stands for, by the W3C's mapping of OWL 2 to RDF graphs.

use horned_owl::model::*;

use super::expressions::Parts;
use super::graph::Node;
use super::sorts::sort_of_type;
use super::words::word;
use crate::model::{Annotation, Component, Iri, OWL, Sort, Text, XSD, inverses, iri, typed};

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
                    self.each(object, Self::role).filter(|chain| !chain.is_empty())?,
                );
                SubObjectPropertyOf { sub, sup: self.role(subject)? }.into()
            }
            Some("inverseOf") if is_named => inverses(self.role(subject)?, self.role(object)?),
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
            && (self.graph.types(node).any(|word| word != "NamedIndividual")
                || self.graph.about(node).any(|triple| {
                    word(&triple.predicate).is_some_and(is_syntax)
                        || triple.predicate.starts_with(XSD)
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
                let yes = Node::Literal(typed(true, "boolean").into());
                self.assertion(subject, &iri(&format!("{OWL}deprecated")), &yes)?
            }
            None if !self.is_structure(subject) => {
                ClassAssertion { ce: self.class(object)?, i: self.individual(subject)? }.into()
            }
            other => sort_of_type(other?)?.declaration(self.named(subject)?),
        })
    }

    fn property_axiom(&self, subject: &Node, key: &str, object: &Node) -> Option<Component> {
        let roles = || Some(vec![self.role(subject)?, self.role(object)?]);
        let data = || Some(vec![self.named(subject)?, self.named(object)?]);
        let is = |sort, node: &Node| node.iri().is_some_and(|iri| self.sorts.is(sort, iri));
        // For a property of several sorts, the other end of the triple chooses.
        let sort = match key {
            "range" if is(Sort::AnnotationProperty, subject) && object.iri().is_some() => {
                Sort::AnnotationProperty
            }
            "range"
                if is(Sort::DataProperty, subject) && self.sorts.is_data(self.graph, object) =>
            {
                Sort::DataProperty
            }
            "domain" | "range" => self.sort(subject),
            _ if is(self.sort(object), subject) => self.sort(object),
            _ => self.sort(subject),
        };
        Some(match (sort, key) {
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

    /// The assertion that a triple stands for. One whose property has no known sort is an
    /// annotation, which claims the least. One whose property has several sorts is read as OWLAPI
    /// reads it.
    fn assertion(&self, subject: &Node, predicate: &Iri, object: &Node) -> Option<Component> {
        let (is, from) = (|sort| self.sorts.is(sort, predicate), self.individual(subject)?);
        Some(match object {
            Node::Literal(_) if is(Sort::DataProperty) && !is(Sort::AnnotationProperty) => {
                DataPropertyAssertion { dp: predicate.into(), from, to: self.literal(object)? }
                    .into()
            }
            Node::Named(_) | Node::Blank(_) if is(Sort::ObjectProperty) => {
                ObjectPropertyAssertion {
                    ope: predicate.into(),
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
        let av = match object {
            _ if word(predicate).is_some() || self.is_structure(object) => return None,
            Node::Literal(_) => self.literal(object)?.into(),
            _ => match self.individual(object)? {
                Individual::Anonymous(anonymous) => anonymous.into(),
                Individual::Named(named) => AnnotationValue::IRI(named.0),
            },
        };
        Some(Annotation { ap: predicate.clone().into(), av, ann: Default::default() })
    }

    /// The axiom that `node`, of this `kind`, stands for. Its parts are the node's triples.
    pub fn axiom_of_node(&self, node: &Node, kind: &str) -> Option<Component> {
        let part = |key| self.graph.take(node, key);
        let members = || part("members").or_else(|| part("distinctMembers"));
        Some(match kind {
            "Axiom" => self.axiom(
                part("annotatedSource")?,
                part("annotatedProperty")?.iri()?,
                part("annotatedTarget")?,
            )?,
            "AllDisjointClasses" => DisjointClasses(self.each(members()?, Self::class)?).into(),
            "AllDifferent" => DifferentIndividuals(self.each(members()?, Self::individual)?).into(),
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
                        to: self.literal(to)?,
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
