//! Class expressions, data ranges and the other parts of axioms, from the nodes that stand for them.

use std::cell::{Cell, OnceCell};

use horned_owl::model::{
    Atom, ClassExpression as Class, DArgument, DataRange, FacetRestriction, IArgument, Individual,
    Variable,
};

use super::graph::{Graph, Node};
use super::sorts::Sorts;
use super::words::word;
use crate::Error;
use crate::limits::literal_weight;
use crate::model::{
    Expression, Iri, Literal, MAX_NESTING, Role, Sort, Text, any_value, as_subject, constant,
};
use crate::read::intake::Intake;

/// Blank nodes may be shared. When they are written out, there may be this many times as many as
/// there are triples.
const SHARING: usize = 100;

pub struct Parts<'a> {
    pub graph: &'a Graph,
    pub sorts: Sorts,
    pub intake: &'a Intake<'a>,
    depth: Cell<usize>,
    /// How many more nodes may be read.
    room: Cell<usize>,
    /// The error that has ended the reading, if one has. After it no part is read.
    failure: OnceCell<Error>,
}

impl<'a> Parts<'a> {
    pub fn new(graph: &'a Graph, sorts: Sorts, intake: &'a Intake) -> Self {
        let room = graph.triples.len().saturating_mul(SHARING).saturating_add(1000).into();
        Self { graph, sorts, intake, depth: 0.into(), room, failure: OnceCell::new() }
    }

    /// Fails if an error has ended the reading. A part that was not read may then be well formed
    /// after all.
    pub fn require_unfailed(&self) -> Result<(), Error> {
        self.failure.get().map_or_else(|| self.intake.meter.step(), |error| Err(error.clone()))
    }

    fn or_fail<T>(&self, result: Result<T, Error>) -> Option<T> {
        result
            .map_err(|error| self.failure.set(error))
            .ok()
            .filter(|_| self.failure.get().is_none())
    }

    pub fn nested<T>(&self, read: impl FnOnce() -> Option<T>) -> Option<T> {
        let (depth, room) = (self.depth.get(), self.room.get());
        self.or_fail(match depth < MAX_NESTING && room > 0 {
            true => self.intake.meter.borrow(2 * size_of::<Expression>()),
            false => Err(Error::unreadable(format_args!(
                "an expression of blank nodes contains itself, is nested more than {MAX_NESTING} deep, or is too large when written out"
            ))),
        })?;
        self.room.set(room - 1);
        self.depth.set(depth + 1);
        let part = read();
        self.depth.set(depth);
        part
    }

    pub fn literal(&self, node: &Node) -> Option<Literal> {
        let literal = node.literal()?;
        self.or_fail(self.intake.meter.borrow(literal_weight(literal))).map(|()| literal.clone())
    }

    pub fn each<T>(&self, list: &Node, read: impl Fn(&Self, &Node) -> Option<T>) -> Option<Vec<T>> {
        self.graph
            .list(list)?
            .into_iter()
            .map(|node| self.nested(|| Some(())).and_then(|()| read(self, node)))
            .collect()
    }

    /// The sort of `property`, in a place where what goes with it does not tell.
    pub fn sort(&self, property: &Node) -> Sort {
        self.sorts.property(property).unwrap_or(Sort::ObjectProperty)
    }

    pub fn named<T: From<Iri>>(&self, node: &Node) -> Option<T> {
        node.iri().cloned().map(T::from)
    }

    pub fn role(&self, node: &Node) -> Option<Role> {
        self.named(node).map(Role::ObjectProperty).or_else(|| {
            let inverse = self.named(self.graph.take(node, "inverseOf")?)?;
            self.graph.take_types(node);
            Some(Role::InverseObjectProperty(inverse))
        })
    }

    pub fn individual(&self, node: &Node) -> Option<Individual<Text>> {
        match node {
            Node::Named(iri) => Some(Individual::Named(iri.clone().into())),
            Node::Blank(number) => {
                self.or_fail(self.intake.anonymous(&self.graph.labels[*number])).map(Into::into)
            }
            Node::Literal(_) => None,
        }
    }

    pub fn class(&self, node: &Node) -> Option<Expression> {
        self.named(node).map(Class::Class).or_else(|| {
            let structural = ["intersectionOf", "unionOf", "complementOf", "oneOf"];
            let found = self.nested(|| {
                match structural.iter().find_map(|key| Some((key, self.graph.take(node, key)?))) {
                    Some((key, operands)) => self.connective(key, operands),
                    None => self.restriction(node),
                }
            });
            found.inspect(|_| self.graph.take_types(node))
        })
    }

    pub fn connective(&self, key: &str, operands: &Node) -> Option<Expression> {
        Some(match key {
            "intersectionOf" => Class::ObjectIntersectionOf(self.each(operands, Self::class)?),
            "unionOf" => Class::ObjectUnionOf(self.each(operands, Self::class)?),
            "complementOf" => Class::ObjectComplementOf(self.class(operands)?.into()),
            _ => Class::ObjectOneOf(self.each(operands, Self::individual)?),
        })
    }

    fn restriction(&self, node: &Node) -> Option<Expression> {
        let graph = self.graph;
        let property = graph.take(node, "onProperty")?;
        let is_bound = |key: &str| {
            key.ends_with("ardinality")
                || matches!(key, "someValuesFrom" | "allValuesFrom" | "hasValue" | "hasSelf")
        };
        let key = graph
            .about(node)
            .filter_map(|triple| word(&triple.predicate))
            .find(|key| is_bound(key))?;
        let (value, is_count) = (graph.take(node, key)?, key.ends_with("ardinality"));
        let filler = if is_count {
            graph.take(node, "onClass").or_else(|| graph.take(node, "onDataRange"))
        } else {
            Some(value)
        };
        let n = if is_count { value.literal()?.literal().trim().parse().ok()? } else { 0 };
        let is_data = match filler {
            _ if key == "hasSelf" => false,
            Some(filler) if key == "hasValue" || self.sorts.is_data(graph, filler) => {
                filler.literal().is_some() || key != "hasValue"
            }
            _ => self.sort(property) == Sort::DataProperty,
        };
        if is_data {
            let dp = self.named(property)?;
            if key == "hasValue" {
                return Some(Class::DataHasValue { dp, l: self.literal(value)? });
            }
            let dr = filler.map_or_else(|| Some(any_value()), |filler| self.range(filler))?;
            return Some(match &key[..3] {
                "som" => Class::DataSomeValuesFrom { dp, dr },
                "all" => Class::DataAllValuesFrom { dp, dr },
                "min" => Class::DataMinCardinality { n, dp, dr },
                "max" => Class::DataMaxCardinality { n, dp, dr },
                _ => Class::DataExactCardinality { n, dp, dr },
            });
        }
        let ope = self.role(property)?;
        match key {
            // The mapping has only true here. Tools disagree on whether false denies it.
            "hasSelf" => {
                let is_true = matches!(value.literal()?.literal().trim(), "true" | "1");
                if !is_true {
                    self.intake.warn("owl:hasSelf has a meaning only with true, so an axiom with another value is left out");
                }
                return is_true.then_some(Class::ObjectHasSelf(ope));
            }
            "hasValue" => return Some(Class::ObjectHasValue { ope, i: self.individual(value)? }),
            _ => {}
        }
        let bce = filler.map_or_else(|| Some(constant(true)), |filler| self.class(filler))?.into();
        Some(match &key[..3] {
            "som" => Class::ObjectSomeValuesFrom { ope, bce },
            "all" => Class::ObjectAllValuesFrom { ope, bce },
            "min" => Class::ObjectMinCardinality { n, ope, bce },
            "max" => Class::ObjectMaxCardinality { n, ope, bce },
            _ => Class::ObjectExactCardinality { n, ope, bce },
        })
    }

    pub fn range(&self, node: &Node) -> Option<DataRange<Text>> {
        let graph = self.graph;
        self.named(node).map(DataRange::Datatype).or_else(|| {
            let keys = ["intersectionOf", "unionOf", "datatypeComplementOf", "oneOf", "onDatatype"];
            let (key, operands) =
                keys.into_iter().find_map(|key| Some((key, graph.take(node, key)?)))?;
            graph.take_types(node);
            self.nested(|| {
                Some(match key {
                    "intersectionOf" => {
                        DataRange::DataIntersectionOf(self.each(operands, Self::range)?)
                    }
                    "unionOf" => DataRange::DataUnionOf(self.each(operands, Self::range)?),
                    "datatypeComplementOf" => {
                        DataRange::DataComplementOf(self.range(operands)?.into())
                    }
                    "oneOf" => DataRange::DataOneOf(self.each(operands, Self::literal)?),
                    _ => DataRange::DatatypeRestriction(
                        self.named(operands)?,
                        self.each(graph.take(node, "withRestrictions")?, Self::facet)?,
                    ),
                })
            })
        })
    }

    fn facet(&self, node: &Node) -> Option<FacetRestriction<Text>> {
        self.graph.about(node).find_map(|triple| {
            let facet = FacetRestriction {
                f: triple.predicate.parse().ok()?,
                l: self.literal(&triple.object)?,
            };
            triple.is_read.set(true);
            Some(facet)
        })
    }

    fn variable(&self, node: &Node) -> Option<Variable<Text>> {
        self.named(node).filter(|_| self.graph.types(node).any(|word| word == "Variable"))
    }

    /// An atom of a SWRL rule.
    pub fn atom(&self, node: &Node) -> Option<Atom<Text>> {
        let part = |key| self.graph.take(node, key);
        let value = |parts: &Self, node: &Node| {
            parts
                .variable(node)
                .map(DArgument::Variable)
                .or_else(|| Some(DArgument::Literal(parts.literal(node)?)))
        };
        let thing = |key| {
            let node = part(key)?;
            self.variable(node)
                .map(IArgument::Variable)
                .or_else(|| Some(IArgument::Individual(self.individual(node)?)))
        };
        self.graph.take_types(node);
        Some(match self.graph.types(node).find(|word| word.ends_with("Atom"))? {
            "ClassAtom" => Atom::ClassAtom {
                pred: self.class(part("classPredicate")?)?,
                arg: thing("argument1")?,
            },
            "DataRangeAtom" => Atom::DataRangeAtom {
                pred: self.range(part("dataRange")?)?,
                arg: value(self, part("argument1")?)?,
            },
            "IndividualPropertyAtom" => Atom::ObjectPropertyAtom {
                pred: self.role(part("propertyPredicate")?)?,
                args: (thing("argument1")?, thing("argument2")?),
            },
            "DatavaluedPropertyAtom" => Atom::DataPropertyAtom {
                pred: self.named(part("propertyPredicate")?)?,
                args: (as_subject(thing("argument1")?)?, value(self, part("argument2")?)?),
            },
            "SameIndividualAtom" => {
                Atom::SameIndividualAtom(thing("argument1")?, thing("argument2")?)
            }
            "DifferentIndividualsAtom" => {
                Atom::DifferentIndividualsAtom(thing("argument1")?, thing("argument2")?)
            }
            "BuiltinAtom" => Atom::BuiltInAtom {
                pred: self.named(part("builtin")?)?,
                args: self.each(part("arguments")?, value)?,
            },
            _ => return None,
        })
    }
}
