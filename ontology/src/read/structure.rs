//! The axiom that a tree of constructors stands for, by the structural specification of OWL 2.

use std::borrow::Cow;
use std::collections::{BTreeSet, VecDeque};

use horned_owl::model::{
    self as owl, AnnotationSubject, AnnotationValue, Atom, ClassExpression as Class, DArgument,
    DataRange, FacetRestriction, IArgument, PropertyExpression, SubObjectPropertyExpression,
};

use crate::Error;
use crate::error::quoted;
use crate::model::{
    Annotation, Component, Expression, Individual, Iri, Item, Literal, MAX_NESTING, Range, Role,
    Sort, Text, any_value, as_subject, constant, inverses,
};
use crate::roles::inverse;
use crate::tree::{Shape, Tree};

type Read<T> = Result<T, Error>;

/// The axiom, import or annotation of the ontology that `tree` is. It was read from `text`.
pub fn item<'t>(text: &'t str, tree: Tree<'t>) -> Read<Item> {
    let mut top = Arguments { text, name: "".into(), at: tree.at, depth: 0, rest: [tree].into() };
    if top.is_at("Annotation") {
        return Ok(owl::OntologyAnnotation(top.annotation()?).into());
    }
    top.call("an axiom", |name, parts| {
        let notes = parts.annotations()?;
        Ok(parts.axiom(name)?.map(|component| Item::new(component, notes)))
    })
}

/// The arguments of one constructor, which are taken from the front.
struct Arguments<'t> {
    text: &'t str,
    name: Cow<'t, str>,
    at: usize,
    depth: usize,
    rest: VecDeque<Tree<'t>>,
}

fn described(shape: &Shape) -> String {
    match shape {
        Shape::Call(name, _) => format!("'{}('", quoted(name, 80)),
        Shape::Entity(sort, iri) => format!("the {} <{}>", sort.keyword(), quoted(iri, 200)),
        Shape::Iri(iri) => format!("<{}>", quoted(iri, 200)),
        Shape::Anonymous(_) => "an anonymous individual".into(),
        Shape::Literal(_) => "a literal".into(),
        Shape::Number(number) => format!("the number {number}"),
    }
}

impl<'t> Arguments<'t> {
    fn misfit(&self, found: Option<&Tree>, wanted: &str) -> Error {
        let (at, found) = match found {
            Some(tree) => (tree.at, described(&tree.shape)),
            None => (self.at, format!("the end of this '{}'", self.name)),
        };
        Error::at(self.text, at, format_args!("found {found} where {wanted} belongs"))
    }

    fn next_shape(&self) -> Option<&Shape<'t>> {
        self.rest.front().map(|tree| &tree.shape)
    }

    fn is_at(&self, constructor: &str) -> bool {
        matches!(self.next_shape(), Some(Shape::Call(name, _)) if name == constructor)
    }

    /// Takes an argument without parts, if `read` makes something of it.
    fn leaf<T>(&mut self, wanted: &str, read: impl FnOnce(&Shape) -> Option<T>) -> Read<T> {
        let tree = self.rest.pop_front();
        let value = tree.as_ref().and_then(|tree| read(&tree.shape));
        value.ok_or_else(|| self.misfit(tree.as_ref(), wanted))
    }

    /// Takes an argument that is a constructor. `read` must use up its arguments, or give `None` if
    /// it does not know the constructor's name.
    fn call<T>(
        &mut self,
        wanted: &str,
        read: impl FnOnce(&str, &mut Arguments<'t>) -> Read<Option<T>>,
    ) -> Read<T> {
        let (at, name, parts) = match self.rest.pop_front() {
            Some(Tree { at, shape: Shape::Call(name, parts) }) => (at, name, parts),
            other => return Err(self.misfit(other.as_ref(), wanted)),
        };
        let depth = self.depth + 1;
        if depth > MAX_NESTING {
            return Err(Error::too_deep(self.text, at));
        }
        let mut parts =
            Arguments { text: self.text, name: name.clone(), at, depth, rest: parts.into() };
        match (read(&name, &mut parts)?, parts.rest.front()) {
            (Some(value), None) => Ok(value),
            (Some(_), extra) => Err(self.misfit(extra, &format!("the end of '{name}'"))),
            (None, _) => Err(self.misfit(Some(&Shape::Call(name, Vec::new()).at(at)), wanted)),
        }
    }

    /// Takes the constructor with this `name`.
    fn within<T>(&mut self, name: &str, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.call(name, |found, parts| (found == name).then(|| read(parts)).transpose())
    }

    fn all<T>(&mut self, read: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        std::iter::from_fn(|| (!self.rest.is_empty()).then(|| read(self))).collect()
    }

    fn iri(&mut self) -> Read<Iri> {
        self.leaf(
            "an IRI",
            |shape| if let Shape::Iri(iri) = shape { Some(iri.clone()) } else { None },
        )
    }

    fn entity<T: From<Iri>>(&mut self, sort: Sort) -> Read<T> {
        let wanted = match sort {
            Sort::Class => "a class",
            Sort::ObjectProperty => "an object property",
            Sort::DataProperty => "a data property",
            Sort::AnnotationProperty => "an annotation property",
            Sort::Individual => "an individual",
            Sort::Datatype => "a data range",
        };
        self.leaf(wanted, |shape| match shape {
            Shape::Entity(stated, _) if *stated != sort => None,
            Shape::Entity(_, iri) | Shape::Iri(iri) => Some(iri.clone().into()),
            _ => None,
        })
    }

    fn data_property(&mut self) -> Read<owl::DataProperty<Text>> {
        self.entity(Sort::DataProperty)
    }

    fn annotation_property(&mut self) -> Read<owl::AnnotationProperty<Text>> {
        self.entity(Sort::AnnotationProperty)
    }

    fn literal(&mut self) -> Read<Literal> {
        match self.rest.pop_front() {
            Some(Tree { shape: Shape::Literal(literal), .. }) => Ok(literal),
            other => Err(self.misfit(other.as_ref(), "a literal")),
        }
    }

    fn number(&mut self) -> Read<u32> {
        self.leaf("a number", |shape| if let Shape::Number(n) = shape { Some(*n) } else { None })
    }

    fn individual(&mut self) -> Read<Individual> {
        if let Some(Shape::Anonymous(anonymous)) = self.next_shape() {
            let individual = anonymous.clone().into();
            self.rest.pop_front();
            return Ok(individual);
        }
        self.entity(Sort::Individual)
    }

    fn role(&mut self) -> Read<Role> {
        if !self.is_at("ObjectInverseOf") {
            return self.entity(Sort::ObjectProperty);
        }
        self.within("ObjectInverseOf", Self::role).map(|role| inverse(&role))
    }

    fn class(&mut self) -> Read<Expression> {
        if !matches!(self.next_shape(), Some(Shape::Call(..))) {
            return self.entity(Sort::Class);
        }
        self.call("a class", |name, it| {
            Ok(Some(match name {
                "ObjectIntersectionOf" => Class::ObjectIntersectionOf(it.all(Self::class)?),
                "ObjectUnionOf" => Class::ObjectUnionOf(it.all(Self::class)?),
                "ObjectComplementOf" => Class::ObjectComplementOf(it.class()?.into()),
                "ObjectOneOf" => Class::ObjectOneOf(it.all(Self::individual)?),
                "ObjectSomeValuesFrom" => {
                    Class::ObjectSomeValuesFrom { ope: it.role()?, bce: it.class()?.into() }
                }
                "ObjectAllValuesFrom" => {
                    Class::ObjectAllValuesFrom { ope: it.role()?, bce: it.class()?.into() }
                }
                "ObjectHasValue" => Class::ObjectHasValue { ope: it.role()?, i: it.individual()? },
                "ObjectHasSelf" => Class::ObjectHasSelf(it.role()?),
                "ObjectMinCardinality" | "ObjectMaxCardinality" | "ObjectExactCardinality" => {
                    let (n, ope) = (it.number()?, it.role()?);
                    let bce = if it.rest.is_empty() { constant(true) } else { it.class()? }.into();
                    match name {
                        "ObjectMinCardinality" => Class::ObjectMinCardinality { n, ope, bce },
                        "ObjectMaxCardinality" => Class::ObjectMaxCardinality { n, ope, bce },
                        _ => Class::ObjectExactCardinality { n, ope, bce },
                    }
                }
                _ => return it.data_restriction(name),
            }))
        })
    }

    fn data_restriction(&mut self, name: &str) -> Read<Option<Expression>> {
        Ok(Some(match name {
            "DataSomeValuesFrom" => {
                Class::DataSomeValuesFrom { dp: self.data_property()?, dr: self.range()? }
            }
            "DataAllValuesFrom" => {
                Class::DataAllValuesFrom { dp: self.data_property()?, dr: self.range()? }
            }
            "DataHasValue" => Class::DataHasValue { dp: self.data_property()?, l: self.literal()? },
            "DataMinCardinality" | "DataMaxCardinality" | "DataExactCardinality" => {
                let (n, dp) = (self.number()?, self.data_property()?);
                let dr = if self.rest.is_empty() { any_value() } else { self.range()? };
                match name {
                    "DataMinCardinality" => Class::DataMinCardinality { n, dp, dr },
                    "DataMaxCardinality" => Class::DataMaxCardinality { n, dp, dr },
                    _ => Class::DataExactCardinality { n, dp, dr },
                }
            }
            _ => return Ok(None),
        }))
    }

    fn range(&mut self) -> Read<Range> {
        if !matches!(self.next_shape(), Some(Shape::Call(..))) {
            return self.entity(Sort::Datatype).map(DataRange::Datatype);
        }
        self.call("a data range", |name, it| {
            Ok(Some(match name {
                "DataIntersectionOf" => DataRange::DataIntersectionOf(it.all(Self::range)?),
                "DataUnionOf" => DataRange::DataUnionOf(it.all(Self::range)?),
                "DataComplementOf" => DataRange::DataComplementOf(it.range()?.into()),
                "DataOneOf" => DataRange::DataOneOf(it.all(Self::literal)?),
                "DatatypeRestriction" => {
                    DataRange::DatatypeRestriction(it.entity(Sort::Datatype)?, it.all(Self::facet)?)
                }
                _ => return Ok(None),
            }))
        })
    }

    fn facet(&mut self) -> Read<FacetRestriction<Text>> {
        if self.is_at("FacetRestriction") {
            return self.within("FacetRestriction", Self::facet);
        }
        let f = self.leaf("a facet such as xsd:minInclusive", |shape| match shape {
            Shape::Iri(iri) => iri.parse().ok(),
            _ => None,
        })?;
        Ok(FacetRestriction { f, l: self.literal()? })
    }

    fn annotations(&mut self) -> Read<Vec<Annotation>> {
        std::iter::from_fn(|| self.is_at("Annotation").then(|| self.annotation())).collect()
    }

    fn annotation(&mut self) -> Read<Annotation> {
        self.within("Annotation", |it| {
            Ok(Annotation {
                ann: BTreeSet::from_iter(it.annotations()?),
                ap: it.annotation_property()?,
                av: it.value()?,
            })
        })
    }

    fn value(&mut self) -> Read<AnnotationValue<Text>> {
        if matches!(self.next_shape(), Some(Shape::Literal(_))) {
            return self.literal().map(Into::into);
        }
        self.leaf("an IRI or a literal", |shape| match shape {
            Shape::Iri(iri) => Some(iri.clone().into()),
            Shape::Anonymous(anonymous) => Some(anonymous.clone().into()),
            _ => None,
        })
    }

    fn axiom(&mut self, name: &str) -> Read<Option<Component>> {
        Ok(Some(match name {
            "Import" => owl::Import(self.iri()?).into(),
            "Declaration" => self.declaration()?,
            "SubClassOf" => owl::SubClassOf { sub: self.class()?, sup: self.class()? }.into(),
            "EquivalentClasses" => owl::EquivalentClasses(self.all(Self::class)?).into(),
            "DisjointClasses" => owl::DisjointClasses(self.all(Self::class)?).into(),
            "DisjointUnion" => {
                owl::DisjointUnion(self.entity(Sort::Class)?, self.all(Self::class)?).into()
            }
            "DatatypeDefinition" => {
                owl::DatatypeDefinition { kind: self.entity(Sort::Datatype)?, range: self.range()? }
                    .into()
            }
            "HasKey" => owl::HasKey { ce: self.class()?, vpe: self.keys()? }.into(),
            "DLSafeRule" => owl::Rule {
                body: self.within("Body", |it| it.all(Self::atom))?,
                head: self.within("Head", |it| it.all(Self::atom))?,
            }
            .into(),
            _ if name.contains("Annotation") => return self.annotation_axiom(name),
            _ if name.ends_with("Assertion") || name.contains("Individual") => {
                return self.assertion(name);
            }
            _ => return self.property_axiom(name),
        }))
    }

    fn declaration(&mut self) -> Read<Component> {
        const WANTED: &str = "an entity such as Class(…)";
        if matches!(self.next_shape(), Some(Shape::Call(..))) {
            return self.call(WANTED, |name, it| {
                Sort::of_keyword(name).map(|sort| Ok(sort.declaration(it.iri()?))).transpose()
            });
        }
        self.leaf(WANTED, |shape| match shape {
            Shape::Entity(sort, iri) => Some(sort.declaration(iri.clone())),
            _ => None,
        })
    }

    /// Takes the properties of a `HasKey`. The functional syntax has a list for each sort of
    /// property, and OWL/XML states their sorts.
    fn keys(&mut self) -> Read<Vec<PropertyExpression<Text>>> {
        let object = |it: &mut Self| it.role().map(Into::into);
        let data = |it: &mut Self| it.data_property().map(Into::into);
        if self.is_at("") {
            return Ok([
                self.within("", |it| it.all(object))?,
                self.within("", |it| it.all(data))?,
            ]
            .concat());
        }
        self.all(|it| match it.next_shape() {
            Some(Shape::Entity(Sort::DataProperty, _)) => data(it),
            _ => object(it),
        })
    }

    fn property_axiom(&mut self, name: &str) -> Read<Option<Component>> {
        Ok(Some(match name {
            "SubObjectPropertyOf" => {
                let sub = if self.is_at("ObjectPropertyChain") {
                    let chain = self.within("ObjectPropertyChain", |it| {
                        Ok([vec![it.role()?], it.all(Self::role)?].concat())
                    })?;
                    SubObjectPropertyExpression::ObjectPropertyChain(chain)
                } else {
                    self.role()?.into()
                };
                owl::SubObjectPropertyOf { sub, sup: self.role()? }.into()
            }
            "EquivalentObjectProperties" => {
                owl::EquivalentObjectProperties(self.all(Self::role)?).into()
            }
            "DisjointObjectProperties" => {
                owl::DisjointObjectProperties(self.all(Self::role)?).into()
            }
            "InverseObjectProperties" => inverses(self.role()?, self.role()?),
            "ObjectPropertyDomain" => {
                owl::ObjectPropertyDomain { ope: self.role()?, ce: self.class()? }.into()
            }
            "ObjectPropertyRange" => {
                owl::ObjectPropertyRange { ope: self.role()?, ce: self.class()? }.into()
            }
            "FunctionalObjectProperty" => owl::FunctionalObjectProperty(self.role()?).into(),
            "InverseFunctionalObjectProperty" => {
                owl::InverseFunctionalObjectProperty(self.role()?).into()
            }
            "ReflexiveObjectProperty" => owl::ReflexiveObjectProperty(self.role()?).into(),
            "IrreflexiveObjectProperty" => owl::IrreflexiveObjectProperty(self.role()?).into(),
            "SymmetricObjectProperty" => owl::SymmetricObjectProperty(self.role()?).into(),
            "AsymmetricObjectProperty" => owl::AsymmetricObjectProperty(self.role()?).into(),
            "TransitiveObjectProperty" => owl::TransitiveObjectProperty(self.role()?).into(),
            "SubDataPropertyOf" => {
                owl::SubDataPropertyOf { sub: self.data_property()?, sup: self.data_property()? }
                    .into()
            }
            "EquivalentDataProperties" => {
                owl::EquivalentDataProperties(self.all(Self::data_property)?).into()
            }
            "DisjointDataProperties" => {
                owl::DisjointDataProperties(self.all(Self::data_property)?).into()
            }
            "DataPropertyDomain" => {
                owl::DataPropertyDomain { dp: self.data_property()?, ce: self.class()? }.into()
            }
            "DataPropertyRange" => {
                owl::DataPropertyRange { dp: self.data_property()?, dr: self.range()? }.into()
            }
            "FunctionalDataProperty" => owl::FunctionalDataProperty(self.data_property()?).into(),
            _ => return Ok(None),
        }))
    }

    fn assertion(&mut self, name: &str) -> Read<Option<Component>> {
        Ok(Some(match name {
            "SameIndividual" => owl::SameIndividual(self.all(Self::individual)?).into(),
            "DifferentIndividuals" => owl::DifferentIndividuals(self.all(Self::individual)?).into(),
            "ClassAssertion" => {
                owl::ClassAssertion { ce: self.class()?, i: self.individual()? }.into()
            }
            "ObjectPropertyAssertion" | "NegativeObjectPropertyAssertion" => {
                let (ope, from, to) = (self.role()?, self.individual()?, self.individual()?);
                match name.starts_with("Negative") {
                    true => owl::NegativeObjectPropertyAssertion { ope, from, to }.into(),
                    false => owl::ObjectPropertyAssertion { ope, from, to }.into(),
                }
            }
            "DataPropertyAssertion" | "NegativeDataPropertyAssertion" => {
                let (dp, from, to) = (self.data_property()?, self.individual()?, self.literal()?);
                match name.starts_with("Negative") {
                    true => owl::NegativeDataPropertyAssertion { dp, from, to }.into(),
                    false => owl::DataPropertyAssertion { dp, from, to }.into(),
                }
            }
            _ => return Ok(None),
        }))
    }

    fn annotation_axiom(&mut self, name: &str) -> Read<Option<Component>> {
        Ok(Some(match name {
            "AnnotationAssertion" => {
                let ap = self.annotation_property()?;
                let subject =
                    self.leaf("an IRI or an anonymous individual", |shape| match shape {
                        Shape::Iri(iri) => Some(AnnotationSubject::IRI(iri.clone())),
                        Shape::Anonymous(anonymous) => Some(anonymous.into()),
                        _ => None,
                    })?;
                let ann = Annotation { ap, av: self.value()?, ann: BTreeSet::new() };
                owl::AnnotationAssertion { subject, ann }.into()
            }
            "SubAnnotationPropertyOf" => owl::SubAnnotationPropertyOf {
                sub: self.annotation_property()?,
                sup: self.annotation_property()?,
            }
            .into(),
            "AnnotationPropertyDomain" => {
                owl::AnnotationPropertyDomain { ap: self.annotation_property()?, iri: self.iri()? }
                    .into()
            }
            "AnnotationPropertyRange" => {
                owl::AnnotationPropertyRange { ap: self.annotation_property()?, iri: self.iri()? }
                    .into()
            }
            _ => return Ok(None),
        }))
    }

    fn variable(&mut self) -> Read<Option<owl::Variable<Text>>> {
        self.is_at("Variable")
            .then(|| self.within("Variable", Self::iri).map(Into::into))
            .transpose()
    }

    fn individual_argument(&mut self) -> Read<IArgument<Text>> {
        self.variable()?.map_or_else(|| self.individual().map(Into::into), |it| Ok(it.into()))
    }

    fn subject_argument(&mut self) -> Read<DArgument<Text>> {
        let first = self.rest.front().cloned();
        let subject = as_subject(self.individual_argument()?);
        subject.ok_or_else(|| self.misfit(first.as_ref(), "a variable or a named individual"))
    }

    fn data_argument(&mut self) -> Read<DArgument<Text>> {
        match self.variable()? {
            Some(variable) => Ok(DArgument::Variable(variable)),
            None => self.literal().map(DArgument::Literal),
        }
    }

    /// An atom of a SWRL rule.
    fn atom(&mut self) -> Read<Atom<Text>> {
        self.call("an atom of a rule", |name, it| {
            Ok(Some(match name {
                "ClassAtom" => {
                    Atom::ClassAtom { pred: it.class()?, arg: it.individual_argument()? }
                }
                "DataRangeAtom" => {
                    Atom::DataRangeAtom { pred: it.range()?, arg: it.data_argument()? }
                }
                "ObjectPropertyAtom" => Atom::ObjectPropertyAtom {
                    pred: it.role()?,
                    args: (it.individual_argument()?, it.individual_argument()?),
                },
                "DataPropertyAtom" => Atom::DataPropertyAtom {
                    pred: it.data_property()?,
                    args: (it.subject_argument()?, it.data_argument()?),
                },
                "BuiltInAtom" => {
                    Atom::BuiltInAtom { pred: it.iri()?, args: it.all(Self::data_argument)? }
                }
                "SameIndividualAtom" => {
                    Atom::SameIndividualAtom(it.individual_argument()?, it.individual_argument()?)
                }
                "DifferentIndividualsAtom" => Atom::DifferentIndividualsAtom(
                    it.individual_argument()?,
                    it.individual_argument()?,
                ),
                _ => return Ok(None),
            }))
        })
    }
}
