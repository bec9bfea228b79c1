//! Where the Manchester syntax has each kind of axiom: in which frame, and under which heading.

use super::expressions::{Writer, notes_and_rest, parts};
use crate::tree::{Shape, Tree};
use crate::write::output::Written;

/// An axiom as it stands under a heading.
pub struct Entry<'t> {
    /// What the frame is about. An axiom about several things alike stands outside all frames.
    pub subject: Option<&'t Tree<'t>>,
    pub heading: &'static str,
    pub notes: &'t [Tree<'t>],
    /// The axiom's name in the functional syntax.
    constructor: &'t str,
    /// The arguments that are listed under the heading.
    members: &'t [Tree<'t>],
}

impl<'t> Entry<'t> {
    /// The entry of `axiom`, unless that is a declaration or part of the header.
    pub fn of(axiom: &'t Tree<'t>) -> Option<Self> {
        let (name, all) = parts(axiom);
        let (notes, rest) = notes_and_rest(all);
        let entry = |subject, heading, members| Self {
            subject,
            heading,
            notes,
            constructor: name,
            members,
        };
        let (first, others) = rest.split_first()?;
        let is_pair = others.len() == 1 && !matches!(first.shape, Shape::Call(..));
        let pair_or = |in_frame, alone| match is_pair {
            true => entry(Some(first), in_frame, others),
            false => entry(None, alone, rest),
        };
        let heading = match name {
            "EquivalentClasses" => return Some(pair_or("EquivalentTo", "EquivalentClasses")),
            "DisjointClasses" => return Some(pair_or("DisjointWith", "DisjointClasses")),
            "SameIndividual" => return Some(pair_or("SameAs", "SameIndividual")),
            "DifferentIndividuals" => {
                return Some(pair_or("DifferentFrom", "DifferentIndividuals"));
            }
            _ if name.starts_with("Equivalent") => {
                return Some(pair_or("EquivalentTo", "EquivalentProperties"));
            }
            "DisjointUnion" => "DisjointUnionOf",
            _ if name.starts_with("Disjoint") => {
                return Some(pair_or("DisjointWith", "DisjointProperties"));
            }
            "DLSafeRule" => return Some(entry(None, "Rule", rest)),
            "ClassAssertion" => return Some(entry(others.first(), "Types", &rest[..1])),
            "AnnotationAssertion" => return Some(entry(others.first(), "Annotations", rest)),
            _ if name.ends_with("Assertion") => return Some(entry(others.first(), "Facts", rest)),
            _ if parts(first).0 == "ObjectPropertyChain" => {
                return Some(entry(others.first(), "SubPropertyChain", &rest[..1]));
            }
            "SubClassOf" => "SubClassOf",
            "HasKey" => "HasKey",
            "DatatypeDefinition" => "EquivalentTo",
            "InverseObjectProperties" => "InverseOf",
            _ if name.starts_with("Sub") => "SubPropertyOf",
            _ if name.ends_with("Domain") => "Domain",
            _ if name.ends_with("Range") => "Range",
            _ if name.ends_with("Property") => "Characteristics",
            _ => return None,
        };
        Some(entry(Some(first), heading, others))
    }

    /// Writes what follows the heading, without the annotations.
    pub fn write(&self, writer: &mut Writer) -> Written {
        match (self.heading, self.members) {
            ("Annotations" | "Facts", [property, _, value]) => {
                writer.out.put([if self.constructor.starts_with("Negative") {
                    "not "
                } else {
                    ""
                }])?;
                writer.tree(property, 0)?;
                writer.out.put([" "])?;
                writer.tree(value, 0)
            }
            ("Characteristics", _) => {
                let word = self.constructor.trim_end_matches("Property");
                writer.out.put([word.trim_end_matches("Object").trim_end_matches("Data")])
            }
            ("HasKey", [objects, values]) => {
                writer.list(&[parts(objects).1, parts(values).1].concat(), ", ", 0)
            }
            ("Rule", [body, head]) => {
                writer.list(parts(body).1, ", ", 0)?;
                writer.out.put([" -> "])?;
                writer.list(parts(head).1, ", ", 0)
            }
            _ => writer.list(self.members, ", ", 0),
        }
    }
}
