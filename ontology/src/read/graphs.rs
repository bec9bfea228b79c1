//! OBO Graphs JSON.

use horned_owl::model::{OntologyAnnotation, OntologyID};
use rustc_hash::{FxHashMap, FxHashSet};

use super::functional;
use super::intake::Intake;
use crate::Error;
use crate::error::quoted;
use crate::model::{Iri, Item, LABEL, Prefixes, Sort, annotation, plain};
use crate::obo::graphs::OWL_AXIOMS;
use crate::obo::graphs::entries::Entry;
use crate::obo::graphs::meaning::{Meaning, stated_sort};
use crate::obo::graphs::schema::{Document, Graph, Node};
use crate::obo::ids::{Context, OBO};

/// A parsed file takes about this many times the memory of its text.
const PARSED_SIZE: usize = 4;

/// Reads a document, and gives its prefixes.
pub fn read(text: &str, intake: &Intake) -> Result<Prefixes, Error> {
    intake.meter.keep(PARSED_SIZE.saturating_mul(text.len()))?;
    let Document { mut graphs } = serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let cause = quoted(message.rsplit_once(" at line ").map_or(&message, |it| it.0), 200);
        Error::Unreadable { line: Some((error.line(), error.column().max(1))), cause }
    })?;
    let name = graphs
        .first()
        .and_then(|graph| graph.id.as_deref()?.strip_prefix(OBO)?.strip_suffix(".owl"));
    let context = Context::new(name, Vec::new());
    let iri = |id: &str| match id {
        "" => Err(Error::unreadable("a node, an edge or an annotation lacks an id that it needs")),
        _ => intake.iri(&context.graph_iri(id)),
    };
    let sorts = sorts(&graphs, &iri)?;
    let meaning = Meaning { iri: &iri, sort: &|iri| sorts.get(iri).copied() };
    let aside = set_aside(&mut graphs, intake)?;
    let stand_ins = meaning.stand_ins(&aside)?;
    let add = |item: Item| if stand_ins.contains(&item) { Ok(()) } else { intake.add(item) };
    for (number, graph) in graphs.into_iter().enumerate() {
        if number == 0 {
            header(&graph, &meaning, intake)?.into_iter().try_for_each(add)?;
        }
        for key in graph.unknown.keys() {
            intake.warn("a graph has fields that OBO Graphs does not have, which are left out");
            intake.miss(format!("the field '{}' of a graph", quoted(key, 80)));
        }
        let (nodes, edges) = (graph.nodes.unwrap_or_default(), graph.edges.unwrap_or_default());
        let is_odd =
            |node: &&Node| !node.r#type.is_empty() && stated_sort(node, || false).is_none();
        if let Some(node) = nodes.iter().find(is_odd) {
            let (id, own) = (quoted(&node.id, 80), quoted(&node.r#type, 80));
            intake.warn(format!("a node's type is not CLASS, PROPERTY or INDIVIDUAL, and is left out: '{own}' of {id}"));
        }
        let lists = [
            graph.equivalent_nodes_sets,
            graph.logical_definition_axioms,
            graph.domain_range_axioms,
            graph.property_chain_axioms,
        ];
        let axioms = Vec::from_iter(lists.into_iter().flatten().flatten());
        if axioms.iter().any(|axiom| axiom.is_incomplete()) {
            intake.warn("some logical definitions lack a part, so their other parts are only taken to be necessary");
            intake.miss("the missing parts of logical definitions".into());
        }
        let total = nodes.len() + edges.len();
        let entries = nodes.into_iter().map(Entry::Node).chain(edges.into_iter().map(Entry::Edge));
        for (done, entry) in
            entries.chain(axioms.into_iter().map(|it| Entry::Axiom(0, it))).enumerate()
        {
            intake.meter.reach(30..100, done, total);
            meaning.items(&entry)?.into_iter().try_for_each(add)?;
        }
    }
    aside.into_iter().try_for_each(|item| intake.add(item))?;
    Ok(context.prefixes())
}

/// The sort of each node that states one. Older files do not tell object properties from others, so
/// those are known by their use.
fn sorts(
    graphs: &[Graph],
    iri: &dyn Fn(&str) -> Result<Iri, Error>,
) -> Result<FxHashMap<Iri, Sort>, Error> {
    let mut relations = FxHashSet::default();
    for graph in graphs {
        for edge in graph.edges.iter().flatten() {
            match &*edge.pred {
                "subPropertyOf" | "inverseOf" => relations.extend([&edge.sub, &edge.obj]),
                _ => _ = relations.insert(&edge.pred),
            }
        }
        let lists = [
            &graph.logical_definition_axioms,
            &graph.domain_range_axioms,
            &graph.property_chain_axioms,
        ];
        for axiom in lists.into_iter().flatten().flatten() {
            relations.extend(axiom.restrictions.iter().flatten().map(|it| &it.property_id));
            relations.extend(axiom.chain_predicate_ids.iter().chain([&axiom.predicate_id]));
        }
    }
    let nodes = graphs.iter().flat_map(|graph| graph.nodes.iter().flatten());
    let typed =
        nodes.filter_map(|node| Some((node, stated_sort(node, || relations.contains(&node.id))?)));
    typed.map(|(node, sort)| Ok((iri(&node.id)?, sort))).collect()
}

/// Takes the annotations `owl-axioms` out of the `graphs`, and gives their items.
fn set_aside(graphs: &mut [Graph], intake: &Intake) -> Result<Vec<Item>, Error> {
    let mut items = Vec::new();
    for meta in graphs.iter_mut().filter_map(|graph| graph.meta.as_mut()) {
        for value in meta.basic_property_values.extract_if(.., |value| value.pred == OWL_AXIOMS) {
            let read = functional::items(&value.val.unwrap_or_default(), &Vec::new(), intake);
            let within = |it| Error::unreadable(format_args!("in 'owl-axioms', {it}"));
            items.extend(read.map_err(|error| error.reworded(within))?);
        }
    }
    Ok(items)
}

fn header(graph: &Graph, meaning: &Meaning, intake: &Intake) -> Result<Vec<Item>, Error> {
    let address = |text: Option<&str>| {
        text.filter(|it| it.contains(':')).map(|it| intake.iri(it)).transpose()
    };
    let iri = address(graph.id.as_deref())?;
    let viri = address(graph.meta.as_ref().map(|meta| &*meta.version))?;
    let mut notes = meaning.notes(&graph.meta)?;
    if let Some(label) = graph.lbl.as_deref().filter(|label| !label.is_empty()) {
        notes.push(annotation((meaning.iri)(LABEL)?, plain(label)));
    }
    let id = iri.is_some().then(|| OntologyID { iri, viri }.into());
    Ok(id
        .into_iter()
        .chain(notes.into_iter().map(|note| OntologyAnnotation(note).into()))
        .collect())
}
