//! Class expressions, data ranges and the other parts of axioms, from the nodes that stand for them.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use horned_owl::model::{
    Atom, ClassExpression as Class, DArgument, DataRange, FacetRestriction, IArgument, Individual,
    Variable,
};

use super::graph::{Graph, Node, word};
use super::sorts::Sorts;
use crate::model::{Build, Expression, Iri, LITERAL, MAX_NESTING, Role, Sort, THING, Text};

/// Blank nodes may be shared. Written out, they may be this many times the triples.
const SHARING: usize = 100;

pub struct Parts<'a> {
    pub graph: &'a Graph,
    pub sorts: Sorts,
    pub build: &'a Build,
    /// The properties that were taken for object properties with nothing to go by.
    pub guessed: RefCell<BTreeSet<Iri>>,
    depth: Cell<usize>,
    /// How many more nodes may be read; `None` once that or the depth has run out.
    pub room: Cell<Option<usize>>,
}

impl<'a> Parts<'a> {
    pub fn new(graph: &'a Graph, sorts: Sorts, build: &'a Build) -> Self {
        let room = Some(SHARING * graph.triples.len() + 1000).into();
        Self { graph, sorts, build, guessed: RefCell::default(), depth: 0.into(), room }
    }

    pub fn nested<T>(&self, read: impl FnOnce() -> Option<T>) -> Option<T> {
        let depth = self.depth.get();
        self.room.set(
            self.room.get().and_then(|room| room.checked_sub(1)).filter(|_| depth < MAX_NESTING),
        );
        self.room.get()?;
        self.depth.set(depth + 1);
        let part = read();
        self.depth.set(depth);
        part
    }

    pub fn each<T>(&self, list: &Node, read: impl Fn(&Self, &Node) -> Option<T>) -> Option<Vec<T>> {
        self.graph
            .list(list)?
            .into_iter()
            .map(|node| self.nested(|| Some(())).and_then(|()| read(self, node)))
            .collect()
    }

    /// That of a property in a place where it cannot be told by what goes with it.
    pub fn sort(&self, property: &Node) -> Sort {
        self.sorts.property(property).unwrap_or_else(|| match self.graph.peek(property, "range") {
            Some(range) if self.sorts.is_data(self.graph, range) => Sort::DataProperty,
            _ => {
                self.guessed.borrow_mut().extend(property.iri().cloned());
                Sort::ObjectProperty
            }
        })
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
            Node::Blank(number) => Some(self.build.anon(format!("genid{number}")).into()),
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
        let joined = |join: fn(Vec<Expression>) -> Expression, none: &str| {
            let mut parts = self.each(operands, Self::class)?;
            Some(if parts.len() > 1 {
                join(parts)
            } else {
                parts.pop().unwrap_or_else(|| self.build.class(none).into())
            })
        };
        match key {
            "intersectionOf" => joined(Class::ObjectIntersectionOf, THING),
            "unionOf" => joined(Class::ObjectUnionOf, crate::model::NOTHING),
            "complementOf" => Some(Class::ObjectComplementOf(self.class(operands)?.into())),
            _ => {
                let members = self.each(operands, Self::individual)?;
                Some(if members.is_empty() {
                    self.build.class(crate::model::NOTHING).into()
                } else {
                    Class::ObjectOneOf(members)
                })
            }
        }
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
                return Some(Class::DataHasValue { dp, l: value.literal()?.clone() });
            }
            let dr = filler.map_or_else(
                || Some(self.build.datatype(LITERAL).into()),
                |filler| self.range(filler),
            )?;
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
            "hasSelf" => return Some(Class::ObjectHasSelf(ope)),
            "hasValue" => return Some(Class::ObjectHasValue { ope, i: self.individual(value)? }),
            _ => {}
        }
        let bce = filler
            .map_or_else(|| Some(self.build.class(THING).into()), |filler| self.class(filler))?
            .into();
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
                    "oneOf" => DataRange::DataOneOf(
                        self.each(operands, |_, value| value.literal().cloned())?,
                    ),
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
                l: triple.object.literal()?.clone(),
            };
            triple.is_read.set(true);
            Some(facet)
        })
    }

    fn variable(&self, node: &Node) -> Option<Variable<Text>> {
        self.named(node).filter(|_| self.graph.types(node).any(|word| word == "Variable"))
    }

    /// One of a SWRL rule.
    pub fn atom(&self, node: &Node) -> Option<Atom<Text>> {
        let part = |key| self.graph.take(node, key);
        let value = |parts: &Self, node: &Node| {
            parts
                .variable(node)
                .map(DArgument::Variable)
                .or_else(|| Some(DArgument::Literal(node.literal()?.clone())))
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
                args: (value(self, part("argument1")?)?, value(self, part("argument2")?)?),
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
