//! Items as RDF, by the W3C's mapping.
//!
//! horned-owl's own mapping is not used: of a disjointness of several classes it writes only the
//! pairs with the first.

use horned_owl::model::{
    self as owl, AnnotationSubject, Atom, DArgument, IArgument, PropertyExpression,
    SubObjectPropertyExpression,
};

use super::terms::{
    Term, anonymous, class, individual, list, named, node, range, role, value, word,
};
use crate::model::{Annotation, Component, Iri, Item, Role, Sort, Text, declared, subject_of};

/// Some triples with one subject. An `owl:Axiom` has no name, and so is just a blank subject with
/// its triples nested in it.
pub struct Statement {
    pub subject: Term,
    pub pairs: Vec<(Text, Term)>,
}

/// The statements of a file, as they are made.
pub type Statements<'a> = &'a mut dyn Iterator<Item = Result<Statement, crate::Error>>;

#[derive(Default)]
pub struct Mapping {
    pub statements: Vec<Statement>,
    ontology: Option<Term>,
    labels: usize,
}

impl Mapping {
    fn fresh(&mut self) -> Term {
        self.labels += 1;
        // The label of an anonymous individual never starts with an underscore.
        Term::Shared(format!("_n{}", self.labels).into())
    }

    /// `term` in a form that two triples can share.
    fn shared(&mut self, term: Term) -> Term {
        let pairs = match term {
            Term::Nested(pairs) => pairs,
            Term::List(mut members) if !members.is_empty() => vec![
                (word("rdf:first"), members.remove(0)),
                (word("rdf:rest"), Term::List(members)),
            ],
            other => return other,
        };
        let subject = self.fresh();
        self.statements.push(Statement { subject: subject.clone(), pairs });
        subject
    }

    fn state(&mut self, subject: Term, predicate: Text, object: Term) {
        self.statements.push(Statement { subject, pairs: vec![(predicate, object)] });
    }

    /// States a triple, and if it has the annotations `notes`, a node of this `kind` that bears
    /// them.
    fn triple<'a>(
        &mut self,
        kind: &str,
        (subject, predicate, object): (Term, Text, Term),
        notes: impl IntoIterator<Item = &'a Annotation>,
    ) {
        let mut notes = notes.into_iter().peekable();
        if notes.peek().is_none() {
            return self.state(subject, predicate, object);
        }
        let (subject, object) = (self.shared(subject), self.shared(object));
        self.state(subject.clone(), predicate.clone(), object.clone());
        self.annotated(
            node(
                kind,
                [
                    ("annotatedSource", subject),
                    ("annotatedProperty", Term::Named(predicate)),
                    ("annotatedTarget", object),
                ],
            ),
            notes,
        );
    }

    /// States a `node` that is an axiom, or bears the annotations of one.
    fn annotated<'a>(&mut self, node: Term, notes: impl IntoIterator<Item = &'a Annotation>) {
        let notes = Vec::from_iter(notes);
        if notes.iter().all(|note| note.ann.is_empty()) {
            let pairs = notes.iter().map(|note| (note.ap.0.underlying(), value(note))).collect();
            return self.statements.push(Statement { subject: node, pairs });
        }
        let subject = self.shared(node);
        notes.into_iter().for_each(|note| self.annotation(subject.clone(), note));
    }

    fn annotation(&mut self, subject: Term, note: &Annotation) {
        self.triple("Annotation", (subject, note.ap.0.underlying(), value(note)), &note.ann);
    }

    fn header(&mut self, iri: Option<&Iri>) -> Term {
        if self.ontology.is_none() {
            let subject = iri.map(named).unwrap_or_else(|| self.fresh());
            self.state(subject.clone(), word("rdf:type"), Term::Named(word("Ontology")));
            self.ontology = Some(subject);
        }
        self.ontology.clone().expect("it has just been set")
    }

    fn atom(&mut self, atom: &Atom<Text>) -> Term {
        let mut variables = Vec::new();
        let mut variable = |it: &owl::Variable<Text>| {
            variables.push(named(&it.0));
            named(&it.0)
        };
        let mut terms = |things: &[&IArgument<Text>], values: &[&DArgument<Text>]| {
            let mut terms = Vec::from_iter(things.iter().map(|thing| match thing {
                IArgument::Variable(it) => variable(it),
                IArgument::Individual(it) => individual(it),
            }));
            terms.extend(values.iter().map(|value| match value {
                DArgument::Variable(it) => variable(it),
                DArgument::Literal(it) => Term::Literal(it.clone()),
            }));
            terms
        };
        let (kind, predicate, arguments) = match atom {
            Atom::ClassAtom { pred, arg } => {
                ("swrl:ClassAtom", Some(("swrl:classPredicate", class(pred))), terms(&[arg], &[]))
            }
            Atom::DataRangeAtom { pred, arg } => {
                ("swrl:DataRangeAtom", Some(("swrl:dataRange", range(pred))), terms(&[], &[arg]))
            }
            Atom::ObjectPropertyAtom { pred, args } => (
                "swrl:IndividualPropertyAtom",
                Some(("swrl:propertyPredicate", role(pred))),
                terms(&[&args.0, &args.1], &[]),
            ),
            Atom::DataPropertyAtom { pred, args } => (
                "swrl:DatavaluedPropertyAtom",
                Some(("swrl:propertyPredicate", named(&pred.0))),
                terms(&[&subject_of(&args.0)], &[&args.1]),
            ),
            Atom::SameIndividualAtom(a, b) => {
                ("swrl:SameIndividualAtom", None, terms(&[a, b], &[]))
            }
            Atom::DifferentIndividualsAtom(a, b) => {
                ("swrl:DifferentIndividualsAtom", None, terms(&[a, b], &[]))
            }
            Atom::BuiltInAtom { pred, args } => (
                "swrl:BuiltinAtom",
                Some(("swrl:builtin", named(pred))),
                terms(&[], &Vec::from_iter(args)),
            ),
        };
        variables.into_iter().for_each(|variable| {
            self.state(variable, word("rdf:type"), Term::Named(word("swrl:Variable")))
        });
        match atom {
            Atom::BuiltInAtom { .. } => {
                node(kind, predicate.into_iter().chain([("swrl:arguments", Term::List(arguments))]))
            }
            _ => node(
                kind,
                predicate
                    .into_iter()
                    .chain(["swrl:argument1", "swrl:argument2"].into_iter().zip(arguments)),
            ),
        }
    }

    pub fn add(&mut self, Item { component, ann }: &Item) {
        use owl::Component::*;
        let is = |subject, kind: &str| (subject, word("rdf:type"), Term::Named(word(kind)));
        let link = |subject, key: &str, object| (subject, word(key), object);
        let data = |properties: &[owl::DataProperty<Text>]| {
            Vec::from_iter(properties.iter().map(|it| named(&it.0)))
        };
        let negative = |property, from, key, to| {
            node(
                "NegativePropertyAssertion",
                [
                    ("sourceIndividual", individual(from)),
                    ("assertionProperty", property),
                    (key, to),
                ],
            )
        };
        let triple = match component {
            OntologyID(id) => {
                let subject = self.header(id.iri.as_ref());
                return id.viri.iter().for_each(|version| {
                    self.state(subject.clone(), word("versionIRI"), named(version))
                });
            }
            Import(it) => link(self.header(None), "imports", named(&it.0)),
            OntologyAnnotation(it) => {
                let subject = self.header(None);
                return self.triple(
                    "Annotation",
                    (subject, it.0.ap.0.underlying(), value(&it.0)),
                    it.0.ann.iter().chain(ann),
                );
            }
            SubClassOf(it) => link(class(&it.sub), "rdfs:subClassOf", class(&it.sup)),
            EquivalentClasses(it) => {
                return self.chain(it.0.iter().map(class).collect(), "equivalentClass", ann);
            }
            DisjointClasses(it) => {
                return self.apart(
                    it.0.iter().map(class).collect(),
                    ["disjointWith", "AllDisjointClasses"],
                    ann,
                );
            }
            DisjointUnion(it) => link(named(&it.0.0), "disjointUnionOf", list(&it.1, class)),
            SubObjectPropertyOf(it) => match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                    link(role(&it.sup), "propertyChainAxiom", list(chain, role))
                }
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                    link(role(sub), "rdfs:subPropertyOf", role(&it.sup))
                }
            },
            EquivalentObjectProperties(it) => {
                return self.chain(it.0.iter().map(role).collect(), "equivalentProperty", ann);
            }
            DisjointObjectProperties(it) => {
                return self.apart(
                    it.0.iter().map(role).collect(),
                    ["propertyDisjointWith", "AllDisjointProperties"],
                    ann,
                );
            }
            InverseObjectProperties(it) => link(named(&it.0.0), "inverseOf", named(&it.1.0)),
            ObjectPropertyDomain(it) => link(role(&it.ope), "rdfs:domain", class(&it.ce)),
            ObjectPropertyRange(it) => link(role(&it.ope), "rdfs:range", class(&it.ce)),
            FunctionalObjectProperty(it) => is(role(&it.0), "FunctionalProperty"),
            InverseFunctionalObjectProperty(it) => is(role(&it.0), "InverseFunctionalProperty"),
            ReflexiveObjectProperty(it) => is(role(&it.0), "ReflexiveProperty"),
            IrreflexiveObjectProperty(it) => is(role(&it.0), "IrreflexiveProperty"),
            SymmetricObjectProperty(it) => is(role(&it.0), "SymmetricProperty"),
            AsymmetricObjectProperty(it) => is(role(&it.0), "AsymmetricProperty"),
            TransitiveObjectProperty(it) => is(role(&it.0), "TransitiveProperty"),
            SubDataPropertyOf(it) => link(named(&it.sub.0), "rdfs:subPropertyOf", named(&it.sup.0)),
            EquivalentDataProperties(it) => {
                return self.chain(data(&it.0), "equivalentProperty", ann);
            }
            DisjointDataProperties(it) => {
                return self.apart(
                    data(&it.0),
                    ["propertyDisjointWith", "AllDisjointProperties"],
                    ann,
                );
            }
            DataPropertyDomain(it) => link(named(&it.dp.0), "rdfs:domain", class(&it.ce)),
            DataPropertyRange(it) => link(named(&it.dp.0), "rdfs:range", range(&it.dr)),
            FunctionalDataProperty(it) => is(named(&it.0.0), "FunctionalProperty"),
            DatatypeDefinition(it) => link(named(&it.kind.0), "equivalentClass", range(&it.range)),
            HasKey(it) => link(
                class(&it.ce),
                "hasKey",
                list(&it.vpe, |key| match key {
                    PropertyExpression::ObjectPropertyExpression(it) => role(it),
                    PropertyExpression::DataProperty(it) => named(&it.0),
                    PropertyExpression::AnnotationProperty(it) => named(&it.0),
                }),
            ),
            SameIndividual(it) => {
                return self.chain(it.0.iter().map(individual).collect(), "sameAs", ann);
            }
            DifferentIndividuals(it) => {
                return self.apart(
                    it.0.iter().map(individual).collect(),
                    ["differentFrom", "AllDifferent"],
                    ann,
                );
            }
            ClassAssertion(it) => link(individual(&it.i), "rdf:type", class(&it.ce)),
            ObjectPropertyAssertion(it) => match &it.ope {
                Role::ObjectProperty(plain) => {
                    (individual(&it.from), plain.0.underlying(), individual(&it.to))
                }
                Role::InverseObjectProperty(inverse) => {
                    (individual(&it.to), inverse.0.underlying(), individual(&it.from))
                }
            },
            NegativeObjectPropertyAssertion(it) => {
                return self.annotated(
                    negative(role(&it.ope), &it.from, "targetIndividual", individual(&it.to)),
                    ann,
                );
            }
            DataPropertyAssertion(it) => {
                (individual(&it.from), it.dp.0.underlying(), Term::Literal(it.to.clone()))
            }
            NegativeDataPropertyAssertion(it) => {
                return self.annotated(
                    negative(
                        named(&it.dp.0),
                        &it.from,
                        "targetValue",
                        Term::Literal(it.to.clone()),
                    ),
                    ann,
                );
            }
            AnnotationAssertion(it) => {
                let subject = match &it.subject {
                    AnnotationSubject::IRI(iri) => named(iri),
                    AnnotationSubject::AnonymousIndividual(it) => anonymous(it),
                };
                return self.triple(
                    "Axiom",
                    (subject, it.ann.ap.0.underlying(), value(&it.ann)),
                    ann.iter().chain(&it.ann.ann),
                );
            }
            SubAnnotationPropertyOf(it) => {
                link(named(&it.sub.0), "rdfs:subPropertyOf", named(&it.sup.0))
            }
            AnnotationPropertyDomain(it) => link(named(&it.ap.0), "rdfs:domain", named(&it.iri)),
            AnnotationPropertyRange(it) => link(named(&it.ap.0), "rdfs:range", named(&it.iri)),
            Rule(it) => {
                let pairs = [("swrl:body", &it.body), ("swrl:head", &it.head)]
                    .map(|(key, atoms)| (key, list(atoms, |atom| self.atom(atom))));
                return self.annotated(node("swrl:Imp", pairs), ann);
            }
            other => match declared(other as &Component) {
                Some((sort, iri)) => is(named(iri), type_of(sort)),
                None => return,
            },
        };
        self.triple("Axiom", triple, ann);
    }

    fn chain<'a>(
        &mut self,
        members: Vec<Term>,
        key: &str,
        notes: impl IntoIterator<Item = &'a Annotation> + Copy,
    ) {
        for pair in members.windows(2) {
            self.triple("Axiom", (pair[0].clone(), word(key), pair[1].clone()), notes);
        }
    }

    fn apart<'a>(
        &mut self,
        members: Vec<Term>,
        [key, kind]: [&str; 2],
        notes: impl IntoIterator<Item = &'a Annotation> + Copy,
    ) {
        match members.len() {
            ..=2 => self.chain(members, key, notes),
            _ => self.annotated(node(kind, [("members", Term::List(members))]), notes),
        }
    }
}

fn type_of(sort: Sort) -> &'static str {
    match sort {
        Sort::Class => "Class",
        Sort::ObjectProperty => "ObjectProperty",
        Sort::DataProperty => "DatatypeProperty",
        Sort::AnnotationProperty => "AnnotationProperty",
        Sort::Individual => "NamedIndividual",
        Sort::Datatype => "rdfs:Datatype",
    }
}
