//! The keywords that end in a colon in the Manchester syntax.

use crate::model::Sort;

/// The frames that are about one entity.
pub const FRAMES: [(&str, Sort); 6] = [
    ("Class", Sort::Class),
    ("ObjectProperty", Sort::ObjectProperty),
    ("DataProperty", Sort::DataProperty),
    ("AnnotationProperty", Sort::AnnotationProperty),
    ("Individual", Sort::Individual),
    ("Datatype", Sort::Datatype),
];

/// All other headings: of the header, of sections within a frame, and of axioms without a frame.
const OTHERS: &str = "Prefix Ontology Import Annotations SubClassOf SuperClassOf EquivalentTo \
    DisjointWith DisjointUnionOf HasKey Individuals SubPropertyOf SuperPropertyOf SubPropertyChain \
    InverseOf Domain Range Characteristics Types Facts SameAs DifferentFrom EquivalentClasses \
    DisjointClasses EquivalentProperties DisjointProperties SameIndividual DifferentIndividuals Rule";

/// The usual spelling of the heading `word`, which is given without its colon.
pub fn known(word: &str) -> Option<&'static str> {
    let mut all = FRAMES.iter().map(|(name, _)| *name).chain(OTHERS.split(' '));
    all.find(|name| name.eq_ignore_ascii_case(word))
}
