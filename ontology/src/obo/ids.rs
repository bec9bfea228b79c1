//! The IRIs that OBO's ids stand for (OBO 1.4, section 5.9).

use rustc_hash::{FxHashMap, FxHashSet};

use crate::iris::push_as_bytes;
use crate::model::{Iri, Prefixes, STANDARD_PREFIXES};

pub const OBO: &str = "http://purl.obolibrary.org/obo/";
pub const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
/// The name that OWLAPI gives an ontology without one.
pub const UNNAMED: &str = "TEMP";

/// The IRI of the id `prefix:local`, if no `idspace` says otherwise. Where `local` has an underscore, a `#` shows where the prefix ends.
pub fn iri_of(prefix: &str, local: &str) -> String {
    let joint = if local.contains('_') { "#_" } else { "_" };
    with_local([OBO, prefix, joint].concat(), local)
}

/// `start`, and then `local` with its punctuation escaped as OWLAPI escapes it.
fn with_local(mut start: String, local: &str) -> String {
    for c in local.chars() {
        if c.is_alphanumeric() || "_-.*".contains(c) {
            start.push(c);
        } else {
            push_as_bytes(&mut start, c);
        }
    }
    start
}

/// Whether the annotation `property` gives an entity's id.
pub fn is_id(property: &str) -> bool {
    matches!(property.strip_prefix(OBO_IN_OWL), Some("id" | "shorthand"))
}

/// The id `PREFIX:local` of an IRI in the OBO library's usual form.
pub fn usual_id(iri: &str) -> Option<String> {
    let rest = iri.strip_prefix(OBO)?;
    let (prefix, local) = rest.split_once("#_").or_else(|| rest.rsplit_once('_'))?;
    (is_plain(prefix) && is_plain(local) && iri_of(prefix, local) == iri)
        .then(|| format!("{prefix}:{local}"))
}

/// Whether every reader takes `part` of an id as it stands.
pub fn is_plain(part: &str) -> bool {
    !part.is_empty() && part.bytes().all(|it| it.is_ascii_alphanumeric() || b"_-.".contains(&it))
}

/// What a file's header and its Typedefs say about the meaning of its ids and clauses.
#[derive(Clone, Default)]
pub struct Context {
    /// The file's `idspace` lines.
    pub id_spaces: Prefixes,
    /// The standard prefixes, and those of the `id_spaces`.
    namespaces: FxHashMap<String, String>,
    /// The start of the IRI of an id without a prefix.
    pub own: String,
    /// The relations whose id is only a shorthand for one of their xrefs, each with that xref.
    pub shorthands: FxHashMap<String, String>,
    /// The relations that are annotation properties.
    pub metadata: FxHashSet<Iri>,
    /// The relations that have a frame, and are not annotation properties.
    pub relations: FxHashSet<Iri>,
    /// The relations that hold of a class itself, rather than of its instances.
    pub class_level: FxHashSet<Iri>,
    /// The relation that the header puts before each logical definition.
    pub view_relation: Option<Iri>,
}

impl Context {
    /// The context of a file with this `name` in its `ontology` line, before its Typedefs are known.
    pub fn new(name: Option<&str>, id_spaces: Prefixes) -> Self {
        let standard =
            STANDARD_PREFIXES.into_iter().chain([("obo", OBO), ("oboInOwl", OBO_IN_OWL)]);
        let standard = standard.map(|(name, iri)| (name.into(), iri.into()));
        let name = name.unwrap_or(UNNAMED);
        Self {
            namespaces: standard.chain(id_spaces.clone()).collect(),
            own: if name.contains("://") { format!("{name}#") } else { format!("{OBO}{name}#") },
            id_spaces,
            ..Self::default()
        }
    }

    pub fn prefixes(&self) -> Prefixes {
        let mut prefixes = Prefixes::from_iter(self.namespaces.clone());
        prefixes.sort();
        prefixes
    }

    /// The IRI that `id` stands for.
    pub fn iri(&self, id: &str) -> String {
        let id = self.shorthands.get(id).map_or(id, |full| full);
        match id.split_once(':') {
            None => with_local(self.own.clone(), id),
            Some(("http" | "https" | "ftp" | "urn", _)) => id.into(),
            Some((prefix, local)) => match self.namespaces.get(prefix) {
                Some(namespace) => [namespace, local].concat(),
                None => iri_of(prefix, local),
            },
        }
    }

    /// The IRI that `id` stands for in OBO Graphs, where most ids are IRIs already.
    pub fn graph_iri(&self, id: &str) -> String {
        let is_short =
            id.split_once(':').is_none_or(|(prefix, local)| is_plain(prefix) && is_plain(local));
        if is_short { self.iri(id) } else { id.into() }
    }

    /// Whether a Typedef's `id` would be only a shorthand for this `xref` of it (section 5.9.3), and if
    /// so, the xref's rank. Of several, the first of the lowest rank counts.
    pub fn rank_as_full_id(&self, id: &str, xref: &str) -> Option<u8> {
        match xref.split_once(':').filter(|_| xref != id)? {
            ("BFO" | "RO", _) => Some(0),
            _ if id.contains(':') => None,
            (prefix, _) => Some(if self.namespaces.contains_key(prefix) { 1 } else { 2 }),
        }
    }
}
