//! A small slim as nodes and edges, for the page to draw.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use uniterp_solver::syntax::{Connective, Kind, Modality};
use uniterp_solver::{Formula, Name, Reply, View};

/// A slim with more classes or edges than these is not drawn.
const MOST_NODES: usize = 60;
const MOST_EDGES: usize = 150;

/// A class, the property if the edge is no plain inclusion, and the class that it leads to.
type Edge<'a> = (&'a Name, Option<Option<&'a Name>>, &'a Name);

fn class(formula: &Formula) -> Option<&Name> {
    if let Kind::Var(name) = formula.kind() { Some(name) } else { None }
}

/// Adds the edges from `sub` that the conjuncts of `sup` give.
fn add_edges<'a>(sub: &'a Formula, sup: &'a Formula, edges: &mut BTreeSet<Edge<'a>>) {
    let (Some(from), mut parts) = (class(sub), vec![sup]) else { return };
    while let Some(part) = parts.pop() {
        match part.kind() {
            Kind::Binary(Connective::And, first, second) => parts.extend([first, second]),
            Kind::Modal(Modality::Diamond, role, to) => {
                edges.extend(class(to).map(|to| (from, Some(role.as_ref()), to)))
            }
            _ => edges.extend(class(part).map(|to| (from, None, to))),
        }
    }
}

/// The classes of the `view` in `reply` and the edges that it states, if it is a slim and small.
pub fn graph(reply: &Reply, view: &View) -> Option<Value> {
    let mut edges = BTreeSet::new();
    for axiom in view.slim.then_some(&view.theory.axioms)? {
        if let Kind::Binary(connective @ (Connective::Implies | Connective::Iff), sub, sup) =
            axiom.kind()
        {
            add_edges(sub, sup, &mut edges);
            if *connective == Connective::Iff {
                add_edges(sup, sub, &mut edges);
            }
        }
    }
    let names = reply.ontology().map(|ontology| ontology.names());
    let mut classes = BTreeSet::from_iter(edges.iter().flat_map(|&(sub, _, sup)| [sub, sup]));
    let term = |name: &Name| names.as_ref().and_then(|names| names.term(name));
    // A class without an edge is drawn too, if there is room.
    let others =
        Vec::from_iter(names.iter().flat_map(|names| names.all().filter(|it| names.is_class(it))));
    classes.extend(others.iter().filter(|_| others.len() <= MOST_NODES));
    let label =
        |name: &Name| term(name).and_then(|it| it.label).unwrap_or_else(|| name.as_str().into());
    let node = |name: &&Name| json!({ "name": name.as_str(), "id": term(name).map(|it| it.id), "label": label(name) });
    let edge = |(sub, role, sup): &Edge| json!({ "sub": sub.as_str(), "sup": sup.as_str(), "property": role.map(|role| role.map_or("sees".into(), label)) });
    (!edges.is_empty() && classes.len() <= MOST_NODES && edges.len() <= MOST_EDGES).then(|| {
        json!({ "nodes": classes.iter().map(node).collect::<Value>(), "edges": edges.iter().map(edge).collect::<Value>() })
    })
}
