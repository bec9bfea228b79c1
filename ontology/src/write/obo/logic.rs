//! Logical axioms as clauses, by the converse of the mapping in OBO 1.4, sections 5.2 to 5.4.

use horned_owl::model::{self as owl, SubObjectPropertyExpression};
use rustc_hash::FxHashSet;

use super::clause::{Clause, Clauses};
use super::ids::Ids;
use crate::model::{
    Component, Expression, Iri, Item, Role, Sort, named_class, named_individual, named_role,
};
use crate::write::subjects::subject;

/// The term or relation in whose stanza the logical axiom `component` would stand.
pub fn home(component: &Component) -> Option<(Sort, &Iri)> {
    use owl::Component::*;
    let term = match component {
        SubClassOf(it) => &it.sub,
        EquivalentClasses(owl::EquivalentClasses(members))
        | DisjointClasses(owl::DisjointClasses(members)) => pair(members)?[0],
        _ => {
            return Some((Sort::ObjectProperty, subject(component)?))
                .filter(|_| is_of_relation(component));
        }
    };
    let term = named_class(term).or_else(|| named_class(condition(term)?[0]))?;
    Some((Sort::Class, term))
}

fn is_of_relation(component: &Component) -> bool {
    let kind = crate::model::kind(component);
    kind.contains("ObjectPropert") && !kind.ends_with("Assertion")
}

/// The two `members`, with a named class first if there is one.
fn pair(members: &[Expression]) -> Option<[&Expression; 2]> {
    let [first, second] = members else { return None };
    Some(if named_class(first).is_none() && named_class(second).is_some() {
        [second, first]
    } else {
        [first, second]
    })
}

/// The two parts of `class`, if it is an intersection such as `A and r some B`.
fn condition(class: &Expression) -> Option<[&Expression; 2]> {
    let Expression::ObjectIntersectionOf(parts) = class else { return None };
    let [term, condition] = &parts[..] else { return None };
    Some([term, condition])
}

impl Ids<'_> {
    /// The clauses for a logical `item`, in the stanza of its [`home`].
    pub fn axiom(&self, item: &Item) -> Option<Clauses> {
        let mut clauses = match &item.component {
            Component::SubClassOf(it) => {
                let tag = if named_class(&it.sup).is_some() { "is_a" } else { "relationship" };
                vec![self.restricted(&it.sub, self.operand(tag, &it.sup)?)?]
            }
            Component::DisjointClasses(it) => {
                let [term, other] = pair(&it.0)?;
                vec![self.restricted(term, self.naming("disjoint_from", [named_class(other)?])?)?]
            }
            Component::EquivalentClasses(it) => self.definition(pair(&it.0)?)?,
            other => vec![self.of_relation(other)?],
        };
        let mut all = clauses.remove(0).noting(&item.ann);
        all.clauses.extend(clauses);
        Some(all)
    }

    /// The clause with this `tag` that names the `iris`, with their labels as its comment.
    fn naming<const N: usize>(&self, tag: &'static str, iris: [&Iri; N]) -> Option<Clause> {
        let ids = iris.iter().map(|iri| self.of(iri)).collect::<Option<Vec<_>>>()?;
        // A relation's shorthand speaks for itself.
        let glossed =
            iris.iter().enumerate().filter(|&(at, _)| at + 1 == N || ids[at].contains(':'));
        let labels = Vec::from_iter(glossed.filter_map(|(_, iri)| self.label(iri)));
        let comment = self.label(iris[N - 1]).map(|_| labels.join(" "));
        Some(Clause { comment, ..Clause::new(tag, ids.join(" ")) })
    }

    /// The relation and the term of `class`, if a clause without qualifiers stands for it.
    fn edge<'c>(&self, class: &'c Expression) -> Option<[&'c Iri; 2]> {
        let (role, target, is_class_level) = match class {
            Expression::ObjectSomeValuesFrom { ope, bce } => (ope, named_class(bce), false),
            Expression::ObjectHasValue { ope, i } => (ope, named_individual(i), true),
            _ => return None,
        };
        let relation = named_role(role)?;
        (self.context.class_level.contains(relation) == is_class_level)
            .then_some([relation, target?])
    }

    /// The clause with this `tag` whose value is `class`: a term, or a relation and a term.
    fn operand(&self, tag: &'static str, class: &Expression) -> Option<Clause> {
        let (role, filler, qualifier) = match class {
            Expression::Class(named) => return self.naming(tag, [&named.0]),
            Expression::ObjectAllValuesFrom { ope, bce } => (ope, bce, ("all_only", "true".into())),
            Expression::ObjectMinCardinality { n, ope, bce } => {
                (ope, bce, ("minCardinality", n.to_string()))
            }
            Expression::ObjectMaxCardinality { n: n @ 1.., ope, bce } => {
                (ope, bce, ("maxCardinality", n.to_string()))
            }
            Expression::ObjectExactCardinality { n: n @ 1.., ope, bce } => {
                (ope, bce, ("cardinality", n.to_string()))
            }
            _ => return self.link(tag, self.edge(class)?),
        };
        let mut clause = self.link(tag, [named_role(role)?, named_class(filler)?])?;
        clause.qualify(qualifier.0, &qualifier.1);
        Some(clause)
    }

    fn link(&self, tag: &'static str, iris: [&Iri; 2]) -> Option<Clause> {
        self.naming(tag, iris).filter(|_| !self.context.metadata.contains(iris[0]))
    }

    /// `clause`, said of `class`. That is the stanza's term, or those of its instances that have some edge.
    fn restricted(&self, class: &Expression, mut clause: Clause) -> Option<Clause> {
        if named_class(class).is_none() {
            let [relation, filler] = self.edge(condition(class)?[1])?;
            for (key, iri) in [("gci_filler", filler), ("gci_relation", relation)] {
                clause.qualify(key, &self.of(iri).filter(|id| !id.contains('\\'))?);
            }
        }
        Some(clause)
    }

    fn definition(&self, [term, mut class]: [&Expression; 2]) -> Option<Vec<Clause>> {
        if let Some(other) = named_class(class) {
            return Some(vec![self.restricted(term, self.naming("equivalent_to", [other])?)?]);
        }
        named_class(term)?;
        if let Some(view) = &self.context.view_relation {
            let Expression::ObjectSomeValuesFrom { ope, bce } = class else { return None };
            class = Some(&**bce).filter(|_| named_role(ope) == Some(view))?;
        }
        let (tag, parts) = match class {
            Expression::ObjectIntersectionOf(parts) => ("intersection_of", parts),
            Expression::ObjectUnionOf(parts)
                if parts.iter().all(|it| named_class(it).is_some()) =>
            {
                ("union_of", parts)
            }
            _ => return None,
        };
        let are_distinct = FxHashSet::from_iter(parts).len() == parts.len().max(2);
        parts.iter().map(|part| self.operand(tag, part).filter(|_| are_distinct)).collect()
    }

    fn of_relation(&self, component: &Component) -> Option<Clause> {
        use owl::Component::*;
        let other = |tag, members: &[Role]| match members {
            [_, other] => self.naming(tag, [named_role(other)?]),
            _ => None,
        };
        let flag = |tag| Some(Clause::new(tag, "true"));
        match component {
            SubObjectPropertyOf(it) => match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyExpression(_) => {
                    self.naming("is_a", [named_role(&it.sup)?])
                }
                SubObjectPropertyExpression::ObjectPropertyChain(chain) => match &chain[..] {
                    [first, _] if *first == it.sup => other("transitive_over", chain),
                    [first, second] => {
                        let clause = self
                            .naming("holds_over_chain", [named_role(first)?, named_role(second)?]);
                        clause.map(|clause| Clause { comment: None, ..clause })
                    }
                    _ => None,
                },
            },
            EquivalentObjectProperties(it) => other("equivalent_to", &it.0),
            DisjointObjectProperties(it) => other("disjoint_from", &it.0),
            InverseObjectProperties(it) => self.naming("inverse_of", [&it.1.0]),
            ObjectPropertyDomain(it) => self.naming("domain", [named_class(&it.ce)?]),
            ObjectPropertyRange(it) => self.naming("range", [named_class(&it.ce)?]),
            TransitiveObjectProperty(_) => flag("is_transitive"),
            SymmetricObjectProperty(_) => flag("is_symmetric"),
            AsymmetricObjectProperty(_) => flag("is_asymmetric"),
            ReflexiveObjectProperty(_) => flag("is_reflexive"),
            FunctionalObjectProperty(_) => flag("is_functional"),
            InverseFunctionalObjectProperty(_) => flag("is_inverse_functional"),
            _ => None,
        }
    }
}
