//! The objects of an OBO Graphs file. The fields have the names that the format gives them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer, Serialize};

pub type Text<'a> = Cow<'a, str>;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Some programs write `null` for what is missing.
fn or_default<'de, D: Deserializer<'de>, T: Default + Deserialize<'de>>(
    from: D,
) -> Result<T, D::Error> {
    Option::deserialize(from).map(Option::unwrap_or_default)
}

/// Defines objects whose fields may all be missing, and are left out when they are empty.
macro_rules! objects {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, rename_all = "camelCase")]
        pub struct $name<'a> {
            $(
                #[serde(skip_serializing_if = "is_default", deserialize_with = "or_default")]
                pub $field: $type,
            )*
        }
    )*};
}

pub type MaybeMeta<'a> = Option<Box<Meta<'a>>>;

objects! {
    Node { id: Text<'a>, lbl: Text<'a>, r#type: Text<'a>, property_type: Text<'a>, meta: MaybeMeta<'a>, }
    Edge { sub: Text<'a>, pred: Text<'a>, obj: Text<'a>, meta: MaybeMeta<'a>, }
    /// The annotations of something.
    Meta {
        definition: Option<Value<'a>>,
        comments: Vec<Text<'a>>,
        subsets: Vec<Text<'a>>,
        synonyms: Vec<Value<'a>>,
        xrefs: Vec<Value<'a>>,
        basic_property_values: Vec<Value<'a>>,
        version: Text<'a>,
        deprecated: bool,
    }
    /// One annotation, with those on it.
    Value {
        synonym_type: Text<'a>,
        pred: Text<'a>,
        val: Option<Text<'a>>,
        lbl: Text<'a>,
        xrefs: Vec<Text<'a>>,
        meta: MaybeMeta<'a>,
    }
    /// An entry of one of the graph's four lists of axioms. Each list uses some of the fields.
    Axiom {
        node_ids: Vec<Text<'a>>,
        defined_class_id: Text<'a>,
        genus_ids: Vec<Text<'a>>,
        restrictions: Vec<Option<Restriction<'a>>>,
        predicate_id: Text<'a>,
        domain_class_ids: Vec<Text<'a>>,
        range_class_ids: Vec<Text<'a>>,
        all_values_from_edges: Vec<Edge<'a>>,
        chain_predicate_ids: Vec<Text<'a>>,
        meta: MaybeMeta<'a>,
    }
    Restriction { property_id: Text<'a>, filler_id: Text<'a>, }
}

/// The graph's lists of axioms.
pub const AXIOM_LISTS: [&str; 4] =
    ["equivalentNodesSets", "logicalDefinitionAxioms", "domainRangeAxioms", "propertyChainAxioms"];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Graph<'a> {
    pub id: Option<Text<'a>>,
    pub lbl: Option<Text<'a>>,
    pub meta: MaybeMeta<'a>,
    pub nodes: Option<Vec<Node<'a>>>,
    pub edges: Option<Vec<Edge<'a>>>,
    pub equivalent_nodes_sets: Option<Vec<Axiom<'a>>>,
    pub logical_definition_axioms: Option<Vec<Axiom<'a>>>,
    pub domain_range_axioms: Option<Vec<Axiom<'a>>>,
    pub property_chain_axioms: Option<Vec<Axiom<'a>>>,
    #[serde(flatten)]
    pub unknown: BTreeMap<String, IgnoredAny>,
}

/// A file. Its first graph is the ontology, and any others are those that it imports.
#[derive(Deserialize)]
pub struct Document<'a> {
    pub graphs: Vec<Graph<'a>>,
}
