//! The functional syntax, with one item a line.

use std::fmt::Write;

use curie::PrefixMapping;
use horned_owl::io::ofn::writer::AsFunctional;
use horned_owl::visitor::immutable::{Visit, Walk};

use crate::model::{Component, Iri, Item, Prefixes, Text};

/// The `items` must have the header first.
pub fn write(items: &[&Item], prefixes: &Prefixes) -> String {
    let (mut out, mut mapping) = (String::new(), PrefixMapping::default());
    for (name, iri) in prefixes {
        if mapping.add_prefix(name, iri).is_ok() {
            out += &format!("Prefix({name}:=<{iri}>)\n");
        }
    }
    out.push_str("\nOntology(");
    for item in items {
        let mut walk = Walk::new(Abbreviations { prefixes, are_safe: true });
        walk.annotated_component(item);
        let _ = match &item.component {
            Component::OntologyID(id) => {
                let iris = id.iri.iter().flat_map(|iri| [iri].into_iter().chain(&id.viri));
                out.write_str(
                    &Vec::from_iter(iris.map(|iri| iri.as_functional().to_string())).join(" "),
                )
            }
            _ if walk.into_visit().are_safe => {
                write!(out, "\n{}", item.as_functional_with_prefixes(&mapping))
            }
            _ => write!(out, "\n{}", item.as_functional()),
        };
    }
    out + "\n)\n"
}

/// horned-owl also shortens some IRIs to names that no parser takes, such as one that ends in a dot.
struct Abbreviations<'a> {
    prefixes: &'a Prefixes,
    are_safe: bool,
}

impl Visit<Text> for Abbreviations<'_> {
    fn visit_iri(&mut self, iri: &Iri) {
        let is_plain = |local: &str| {
            local.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
                && local.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
        };
        let mut locals =
            self.prefixes.iter().filter_map(|(_, namespace)| iri.strip_prefix(namespace));
        self.are_safe &=
            locals.clone().any(is_plain) || locals.all(|local| local.contains(['/', '#']));
    }
}
