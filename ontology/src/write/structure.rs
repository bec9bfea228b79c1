//! An item as a tree of constructors, by the structural specification of OWL 2.

use horned_owl::model::{
    self as owl, AnnotationSubject, AnnotationValue, Atom, ClassExpression as Class, DArgument,
    DataRange, IArgument, PropertyExpression, SubObjectPropertyExpression,
};

use crate::model::{
    Annotation, Expression, Individual, Iri, Item, LITERAL, Literal, Range, Role, Sort, THING,
    Text, declared, iri, subject_of,
};
use crate::tree::Shape;

type Tree = crate::tree::Tree<'static>;

fn call(name: &'static str, arguments: impl IntoIterator<Item = Tree>) -> Tree {
    Shape::call(name, arguments).at(0)
}

fn entity(sort: Sort, iri: &Iri) -> Tree {
    Shape::Entity(sort, iri.clone()).at(0)
}

fn plain_iri(iri: &Iri) -> Tree {
    Shape::Iri(iri.clone()).at(0)
}

fn literal(literal: &Literal) -> Tree {
    Shape::Literal(literal.clone()).at(0)
}

fn data(property: &owl::DataProperty<Text>) -> Tree {
    entity(Sort::DataProperty, &property.0)
}

fn annotating(property: &owl::AnnotationProperty<Text>) -> Tree {
    entity(Sort::AnnotationProperty, &property.0)
}

fn individual(individual: &Individual) -> Tree {
    match individual {
        Individual::Named(named) => entity(Sort::Individual, &named.0),
        Individual::Anonymous(anonymous) => Shape::Anonymous(anonymous.clone()).at(0),
    }
}

fn role(role: &Role) -> Tree {
    match role {
        Role::ObjectProperty(named) => entity(Sort::ObjectProperty, &named.0),
        Role::InverseObjectProperty(named) => {
            call("ObjectInverseOf", [entity(Sort::ObjectProperty, &named.0)])
        }
    }
}

fn range(it: &Range) -> Tree {
    match it {
        DataRange::Datatype(named) => entity(Sort::Datatype, &named.0),
        DataRange::DataIntersectionOf(parts) => call("DataIntersectionOf", parts.iter().map(range)),
        DataRange::DataUnionOf(parts) => call("DataUnionOf", parts.iter().map(range)),
        DataRange::DataComplementOf(body) => call("DataComplementOf", [range(body)]),
        DataRange::DataOneOf(values) => call("DataOneOf", values.iter().map(literal)),
        DataRange::DatatypeRestriction(base, facets) => {
            let facets = facets.iter().map(|facet| {
                call("FacetRestriction", [plain_iri(&iri(facet.f.as_ref())), literal(&facet.l)])
            });
            call("DatatypeRestriction", [entity(Sort::Datatype, &base.0)].into_iter().chain(facets))
        }
    }
}

/// A cardinality restriction, without its `filler` if that is everything.
fn counted(name: &'static str, n: u32, property: Tree, filler: Tree) -> Tree {
    let is_everything = matches!(&filler.shape, Shape::Entity(Sort::Class, iri) if **iri == *THING)
        || matches!(&filler.shape, Shape::Entity(Sort::Datatype, iri) if **iri == *LITERAL);
    call(
        name,
        [Shape::Number(n).at(0), property].into_iter().chain((!is_everything).then_some(filler)),
    )
}

fn class(it: &Expression) -> Tree {
    match it {
        Class::Class(named) => entity(Sort::Class, &named.0),
        Class::ObjectIntersectionOf(parts) => call("ObjectIntersectionOf", parts.iter().map(class)),
        Class::ObjectUnionOf(parts) => call("ObjectUnionOf", parts.iter().map(class)),
        Class::ObjectComplementOf(body) => call("ObjectComplementOf", [class(body)]),
        Class::ObjectOneOf(members) => call("ObjectOneOf", members.iter().map(individual)),
        Class::ObjectSomeValuesFrom { ope, bce } => {
            call("ObjectSomeValuesFrom", [role(ope), class(bce)])
        }
        Class::ObjectAllValuesFrom { ope, bce } => {
            call("ObjectAllValuesFrom", [role(ope), class(bce)])
        }
        Class::ObjectHasValue { ope, i } => call("ObjectHasValue", [role(ope), individual(i)]),
        Class::ObjectHasSelf(ope) => call("ObjectHasSelf", [role(ope)]),
        Class::ObjectMinCardinality { n, ope, bce } => {
            counted("ObjectMinCardinality", *n, role(ope), class(bce))
        }
        Class::ObjectMaxCardinality { n, ope, bce } => {
            counted("ObjectMaxCardinality", *n, role(ope), class(bce))
        }
        Class::ObjectExactCardinality { n, ope, bce } => {
            counted("ObjectExactCardinality", *n, role(ope), class(bce))
        }
        Class::DataSomeValuesFrom { dp, dr } => call("DataSomeValuesFrom", [data(dp), range(dr)]),
        Class::DataAllValuesFrom { dp, dr } => call("DataAllValuesFrom", [data(dp), range(dr)]),
        Class::DataHasValue { dp, l } => call("DataHasValue", [data(dp), literal(l)]),
        Class::DataMinCardinality { n, dp, dr } => {
            counted("DataMinCardinality", *n, data(dp), range(dr))
        }
        Class::DataMaxCardinality { n, dp, dr } => {
            counted("DataMaxCardinality", *n, data(dp), range(dr))
        }
        Class::DataExactCardinality { n, dp, dr } => {
            counted("DataExactCardinality", *n, data(dp), range(dr))
        }
    }
}

fn value(it: &AnnotationValue<Text>) -> Tree {
    match it {
        AnnotationValue::Literal(it) => literal(it),
        AnnotationValue::IRI(it) => plain_iri(it),
        AnnotationValue::AnonymousIndividual(it) => individual(&it.clone().into()),
    }
}

fn annotation(it: &Annotation) -> Tree {
    call("Annotation", it.ann.iter().map(annotation).chain([annotating(&it.ap), value(&it.av)]))
}

fn atom(it: &Atom<Text>) -> Tree {
    let variable = |it: &owl::Variable<Text>| call("Variable", [plain_iri(&it.0)]);
    let thing = |it: &IArgument<Text>| match it {
        IArgument::Individual(it) => individual(it),
        IArgument::Variable(it) => variable(it),
    };
    let value = |it: &DArgument<Text>| match it {
        DArgument::Literal(it) => literal(it),
        DArgument::Variable(it) => variable(it),
    };
    match it {
        Atom::ClassAtom { pred, arg } => call("ClassAtom", [class(pred), thing(arg)]),
        Atom::DataRangeAtom { pred, arg } => call("DataRangeAtom", [range(pred), value(arg)]),
        Atom::ObjectPropertyAtom { pred, args } => {
            call("ObjectPropertyAtom", [role(pred), thing(&args.0), thing(&args.1)])
        }
        Atom::DataPropertyAtom { pred, args } => {
            call("DataPropertyAtom", [data(pred), thing(&subject_of(&args.0)), value(&args.1)])
        }
        Atom::BuiltInAtom { pred, args } => {
            call("BuiltInAtom", [plain_iri(pred)].into_iter().chain(args.iter().map(value)))
        }
        Atom::SameIndividualAtom(a, b) => call("SameIndividualAtom", [thing(a), thing(b)]),
        Atom::DifferentIndividualsAtom(a, b) => {
            call("DifferentIndividualsAtom", [thing(a), thing(b)])
        }
    }
}

fn keys(properties: &[PropertyExpression<Text>]) -> [Tree; 2] {
    let (mut objects, mut values) = (Vec::new(), Vec::new());
    for property in properties {
        match property {
            PropertyExpression::ObjectPropertyExpression(it) => objects.push(role(it)),
            PropertyExpression::DataProperty(it) => values.push(data(it)),
            PropertyExpression::AnnotationProperty(it) => values.push(annotating(it)),
        }
    }
    [call("", objects), call("", values)]
}

/// The tree of `item`. The ontology's own IRI has none.
pub fn tree(Item { component, ann }: &Item) -> Option<Tree> {
    use owl::Component::*;
    let (name, parts): (&str, Vec<Tree>) = match component {
        OntologyAnnotation(it) => return Some(annotation(&it.0)),
        Import(it) => ("Import", vec![plain_iri(&it.0)]),
        SubClassOf(it) => ("SubClassOf", vec![class(&it.sub), class(&it.sup)]),
        EquivalentClasses(it) => ("EquivalentClasses", it.0.iter().map(class).collect()),
        DisjointClasses(it) => ("DisjointClasses", it.0.iter().map(class).collect()),
        DisjointUnion(it) => {
            let whole = [entity(Sort::Class, &it.0.0)];
            ("DisjointUnion", whole.into_iter().chain(it.1.iter().map(class)).collect())
        }
        SubObjectPropertyOf(it) => {
            let sub = match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => role(sub),
                SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                    call("ObjectPropertyChain", chain.iter().map(role))
                }
            };
            ("SubObjectPropertyOf", vec![sub, role(&it.sup)])
        }
        EquivalentObjectProperties(it) => {
            ("EquivalentObjectProperties", it.0.iter().map(role).collect())
        }
        DisjointObjectProperties(it) => {
            ("DisjointObjectProperties", it.0.iter().map(role).collect())
        }
        InverseObjectProperties(it) => (
            "InverseObjectProperties",
            [&it.0, &it.1].map(|it| entity(Sort::ObjectProperty, &it.0)).into(),
        ),
        ObjectPropertyDomain(it) => ("ObjectPropertyDomain", vec![role(&it.ope), class(&it.ce)]),
        ObjectPropertyRange(it) => ("ObjectPropertyRange", vec![role(&it.ope), class(&it.ce)]),
        FunctionalObjectProperty(it) => ("FunctionalObjectProperty", vec![role(&it.0)]),
        InverseFunctionalObjectProperty(it) => {
            ("InverseFunctionalObjectProperty", vec![role(&it.0)])
        }
        ReflexiveObjectProperty(it) => ("ReflexiveObjectProperty", vec![role(&it.0)]),
        IrreflexiveObjectProperty(it) => ("IrreflexiveObjectProperty", vec![role(&it.0)]),
        SymmetricObjectProperty(it) => ("SymmetricObjectProperty", vec![role(&it.0)]),
        AsymmetricObjectProperty(it) => ("AsymmetricObjectProperty", vec![role(&it.0)]),
        TransitiveObjectProperty(it) => ("TransitiveObjectProperty", vec![role(&it.0)]),
        SubDataPropertyOf(it) => ("SubDataPropertyOf", vec![data(&it.sub), data(&it.sup)]),
        EquivalentDataProperties(it) => {
            ("EquivalentDataProperties", it.0.iter().map(data).collect())
        }
        DisjointDataProperties(it) => ("DisjointDataProperties", it.0.iter().map(data).collect()),
        DataPropertyDomain(it) => ("DataPropertyDomain", vec![data(&it.dp), class(&it.ce)]),
        DataPropertyRange(it) => ("DataPropertyRange", vec![data(&it.dp), range(&it.dr)]),
        FunctionalDataProperty(it) => ("FunctionalDataProperty", vec![data(&it.0)]),
        DatatypeDefinition(it) => {
            ("DatatypeDefinition", vec![entity(Sort::Datatype, &it.kind.0), range(&it.range)])
        }
        HasKey(it) => ("HasKey", [class(&it.ce)].into_iter().chain(keys(&it.vpe)).collect()),
        SameIndividual(it) => ("SameIndividual", it.0.iter().map(individual).collect()),
        DifferentIndividuals(it) => ("DifferentIndividuals", it.0.iter().map(individual).collect()),
        ClassAssertion(it) => ("ClassAssertion", vec![class(&it.ce), individual(&it.i)]),
        ObjectPropertyAssertion(it) => (
            "ObjectPropertyAssertion",
            vec![role(&it.ope), individual(&it.from), individual(&it.to)],
        ),
        NegativeObjectPropertyAssertion(it) => (
            "NegativeObjectPropertyAssertion",
            vec![role(&it.ope), individual(&it.from), individual(&it.to)],
        ),
        DataPropertyAssertion(it) => {
            ("DataPropertyAssertion", vec![data(&it.dp), individual(&it.from), literal(&it.to)])
        }
        NegativeDataPropertyAssertion(it) => (
            "NegativeDataPropertyAssertion",
            vec![data(&it.dp), individual(&it.from), literal(&it.to)],
        ),
        AnnotationAssertion(it) => {
            let subject = match &it.subject {
                AnnotationSubject::IRI(iri) => plain_iri(iri),
                AnnotationSubject::AnonymousIndividual(it) => individual(&it.clone().into()),
            };
            ("AnnotationAssertion", vec![annotating(&it.ann.ap), subject, value(&it.ann.av)])
        }
        SubAnnotationPropertyOf(it) => {
            ("SubAnnotationPropertyOf", vec![annotating(&it.sub), annotating(&it.sup)])
        }
        AnnotationPropertyDomain(it) => {
            ("AnnotationPropertyDomain", vec![annotating(&it.ap), plain_iri(&it.iri)])
        }
        AnnotationPropertyRange(it) => {
            ("AnnotationPropertyRange", vec![annotating(&it.ap), plain_iri(&it.iri)])
        }
        Rule(it) => (
            "DLSafeRule",
            vec![call("Body", it.body.iter().map(atom)), call("Head", it.head.iter().map(atom))],
        ),
        other => declared(other).map(|(sort, iri)| ("Declaration", vec![entity(sort, iri)]))?,
    };
    Some(call(name, ann.iter().map(annotation).chain(parts)))
}
