//! OBO Graphs JSON, with one node, edge or axiom a line.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::functional;
use super::output::{Output, Written};
use crate::Error;
use crate::limits::Meter;
use crate::model::{Component, Iri, Item, Signature, Sort, declared, id_of, iri, is_built_in};
use crate::obo::graphs::OWL_AXIOMS;
use crate::obo::graphs::entries::{Entry, typed_node};
use crate::obo::graphs::meaning::{Meaning, can_stand_in};
use crate::obo::graphs::schema::{AXIOM_LISTS, Axiom, Edge, Meta, Node, Value};
use crate::obo::ids::Context;

/// The bytes that an entry takes until it is written.
const ENTRY_BYTES: usize = 200;

#[derive(Default)]
struct Graph<'a> {
    meta: Meta<'a>,
    nodes: Vec<Node<'a>>,
    /// The position of each node, by its id.
    places: FxHashMap<std::borrow::Cow<'a, str>, usize>,
    edges: Vec<Edge<'a>>,
    axioms: [Vec<Axiom<'a>>; AXIOM_LISTS.len()],
}

/// Writes the `items`, and gives those that are among the `owl-axioms`.
pub fn write<'a>(
    items: &'a [Item],
    meter: &Meter,
    out: &mut Output,
) -> Result<Vec<&'a Item>, Error> {
    let entities = Signature::of(items);
    let sort = |iri: &Iri| entities.sorts_of(iri).find(|&sort| sort != Sort::Datatype);
    let (context, known) =
        (Context::new(None, Vec::new()), RefCell::new(FxHashMap::<Box<str>, Iri>::default()));
    let named = |id: &str| {
        let mut known = known.borrow_mut();
        let found = known.get(id).cloned();
        Ok(found.unwrap_or_else(|| {
            known.entry(id.into()).or_insert(iri(&context.graph_iri(id))).clone()
        }))
    };
    let meaning = Meaning { iri: &named, sort: &sort };
    let (mut graph, mut aside) = (Graph::default(), Vec::new());
    for item in items.iter().filter(|item| !matches!(item.component, Component::OntologyID(_))) {
        meter.keep(ENTRY_BYTES)?;
        // A node has one sort, so the other declarations of its IRI are set aside.
        let is_punned = declared(&item.component).is_some_and(|(own, iri)| sort(iri) != Some(own));
        let entry = Entry::of(item, false).filter(|_| !is_punned);
        let entry = entry
            .and_then(|it| if graph.has_room_for(&it) { Some(it) } else { Entry::of(item, true) });
        let read =
            entry.as_ref().map(|entry| meaning.items(entry)).transpose()?.unwrap_or_default();
        if read.as_slice() == std::slice::from_ref(item) {
            graph.add(entry);
            continue;
        }
        aside.push(item);
        if read.first().is_some_and(|stand_in| can_stand_in(stand_in, item)) {
            graph.add(entry);
        }
    }
    // Reading drops what stands in for an item that is set aside, so an equal item is set aside too.
    let stand_ins = meaning.stand_ins(aside.iter().copied())?;
    let twins = items.iter().filter(|item| !stand_ins.is_empty() && stand_ins.contains(item));
    let known = FxHashSet::from_iter(aside.iter().copied());
    aside.extend(twins.filter(|item| !known.contains(item)));
    let mut all = Vec::from_iter(
        entities.iter().filter(|&(own, iri)| sort(iri) == Some(own) && !is_built_in(iri)),
    );
    all.retain(|(_, iri)| context.graph_iri(iri) == ***iri);
    all.sort();
    all.into_iter().for_each(|(sort, iri)| graph.add(typed_node(sort, iri).map(Entry::Node)));
    if !aside.is_empty() {
        let val = Some(functional::embedded(&aside, meter)?.into());
        graph.meta.basic_property_values.push(Value {
            pred: OWL_AXIOMS.into(),
            val,
            ..Value::default()
        });
    }
    let id = id_of(items);
    graph.meta.version = id.and_then(|id| id.viri.as_deref()).unwrap_or_default().into();
    graph.write(id.and_then(|id| id.iri.as_deref()), out).map(|()| aside)
}

impl<'a> Graph<'a> {
    /// Whether `entry` is no second label or definition of a node.
    fn has_room_for(&self, entry: &Entry) -> bool {
        let Entry::Node(new) = entry else { return true };
        let is_defined =
            |node: &Node| node.meta.as_ref().is_some_and(|meta| meta.definition.is_some());
        self.places.get(&*new.id).map(|&at| &self.nodes[at]).is_none_or(|node| {
            (new.lbl.is_empty() || node.lbl.is_empty()) && !(is_defined(new) && is_defined(node))
        })
    }

    fn add(&mut self, entry: Option<Entry<'a>>) {
        match entry {
            Some(Entry::Node(new)) => self.merge(new),
            Some(Entry::Edge(edge)) => self.edges.push(edge),
            Some(Entry::Axiom(list, axiom)) => self.axioms[list].push(axiom),
            Some(Entry::Header(value)) => self.meta.basic_property_values.push(value),
            None => {}
        }
    }

    fn merge(&mut self, new: Node<'a>) {
        let at = *self.places.entry(new.id.clone()).or_insert(self.nodes.len());
        let Some(node) = self.nodes.get_mut(at) else { return self.nodes.push(new) };
        for (own, new) in [
            (&mut node.lbl, new.lbl),
            (&mut node.r#type, new.r#type),
            (&mut node.property_type, new.property_type),
        ] {
            if own.is_empty() {
                *own = new;
            }
        }
        if let Some(new) = new.meta {
            let own = node.meta.get_or_insert_default();
            own.definition = own.definition.take().or(new.definition);
            own.comments.extend(new.comments);
            own.subsets.extend(new.subsets);
            for (own, new) in [
                (&mut own.synonyms, new.synonyms),
                (&mut own.xrefs, new.xrefs),
                (&mut own.basic_property_values, new.basic_property_values),
            ] {
                own.extend(new);
            }
            own.deprecated |= new.deprecated;
        }
    }

    fn write(&self, id: Option<&str>, out: &mut Output) -> Written {
        out.put(["{\"graphs\": [{\n"])?;
        id.iter().try_for_each(|id| out.put(["\"id\": ", &json(id), ",\n"]))?;
        out.put(["\"meta\": ", &json(&self.meta)])?;
        list("nodes", &self.nodes, out)?;
        list("edges", &self.edges, out)?;
        let filled = AXIOM_LISTS.iter().zip(&self.axioms).filter(|(_, axioms)| !axioms.is_empty());
        filled.into_iter().try_for_each(|(key, axioms)| list(key, axioms, out))?;
        out.put(["\n}]}\n"])
    }
}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("all keys are strings")
}

fn list(key: &str, entries: &[impl Serialize], out: &mut Output) -> Written {
    out.put([",\n\"", key, "\": ["])?;
    for (index, entry) in entries.iter().enumerate() {
        out.put([if index > 0 { ",\n  " } else { "\n  " }, &json(entry)])?;
    }
    out.put(["\n]"])
}
