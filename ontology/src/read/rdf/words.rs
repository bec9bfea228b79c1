//! The vocabulary with which RDF graphs encode OWL 2 and SWRL.

use crate::model::{OWL, RDF, RDFS, SWRL};

/// The local name of `iri`, if it is one of the words by which RDF encodes OWL and SWRL. No two of
/// them have the same, but for `Class`, which means the same in RDFS and OWL. Any other name in
/// their namespaces is an ordinary IRI.
pub fn word(iri: &str) -> Option<&str> {
    let (namespace, local) = [OWL, RDF, RDFS, SWRL]
        .into_iter()
        .find_map(|namespace| Some((namespace, iri.strip_prefix(namespace)?)))?;
    let home = match local {
        "Class" if namespace == RDFS => RDFS,
        "type" | "first" | "rest" | "nil" | "List" | "Property" => RDF,
        "subClassOf" | "subPropertyOf" | "domain" | "range" | "Datatype" => RDFS,
        "Imp"
        | "body"
        | "head"
        | "Variable"
        | "AtomList"
        | "classPredicate"
        | "propertyPredicate"
        | "dataRange"
        | "builtin"
        | "arguments"
        | "argument1"
        | "argument2"
        | "ClassAtom"
        | "DataRangeAtom"
        | "IndividualPropertyAtom"
        | "DatavaluedPropertyAtom"
        | "SameIndividualAtom"
        | "DifferentIndividualsAtom"
        | "BuiltinAtom"
        | "Builtin" => SWRL,
        "Ontology"
        | "imports"
        | "versionIRI"
        | "Class"
        | "ObjectProperty"
        | "DatatypeProperty"
        | "AnnotationProperty"
        | "OntologyProperty"
        | "NamedIndividual"
        | "DataRange"
        | "DeprecatedClass"
        | "DeprecatedProperty"
        | "Restriction"
        | "onProperty"
        | "onProperties"
        | "onClass"
        | "onDataRange"
        | "onDatatype"
        | "withRestrictions"
        | "someValuesFrom"
        | "allValuesFrom"
        | "hasValue"
        | "hasSelf"
        | "cardinality"
        | "minCardinality"
        | "maxCardinality"
        | "qualifiedCardinality"
        | "minQualifiedCardinality"
        | "maxQualifiedCardinality"
        | "intersectionOf"
        | "unionOf"
        | "complementOf"
        | "datatypeComplementOf"
        | "oneOf"
        | "equivalentClass"
        | "disjointWith"
        | "disjointUnionOf"
        | "equivalentProperty"
        | "propertyDisjointWith"
        | "propertyChainAxiom"
        | "inverseOf"
        | "hasKey"
        | "sameAs"
        | "differentFrom"
        | "FunctionalProperty"
        | "InverseFunctionalProperty"
        | "TransitiveProperty"
        | "SymmetricProperty"
        | "AsymmetricProperty"
        | "ReflexiveProperty"
        | "IrreflexiveProperty"
        | "AllDisjointClasses"
        | "AllDisjointProperties"
        | "AllDifferent"
        | "members"
        | "distinctMembers"
        | "NegativePropertyAssertion"
        | "sourceIndividual"
        | "assertionProperty"
        | "targetIndividual"
        | "targetValue"
        | "Axiom"
        | "Annotation"
        | "annotatedSource"
        | "annotatedProperty"
        | "annotatedTarget" => OWL,
        _ => return None,
    };
    (namespace == home).then_some(local)
}

/// Whether `iri` is a word of the encoding in the wrong namespace, such as `owl:subClassOf`.
pub fn is_misplaced(iri: &str) -> bool {
    let namespaces = [OWL, RDF, RDFS];
    let local = namespaces.iter().find_map(|namespace| iri.strip_prefix(namespace));
    word(iri).is_none()
        && local.is_some_and(|local| {
            namespaces.iter().any(|namespace| word(&[namespace, local].concat()).is_some())
        })
}
