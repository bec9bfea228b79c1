//! Random ontologies in the manner of the OBO library, with texts and annotations that strain the format.

use fastrand::Rng;

const PREFIXES: &str = "Prefix(obo:=<http://purl.obolibrary.org/obo/>) Prefix(o:=<http://www.geneontology.org/formats/oboInOwl#>)";
const CLASSES: [&str; 7] = [
    "obo:X_1",
    "obo:X_2",
    "obo:X_3",
    "obo:A_B_4",
    "<http://purl.obolibrary.org/obo/x#bare>",
    "<http://example.org/a,b!c>",
    "<tag:unnameable>",
];
const RELATIONS: [&str; 4] =
    ["obo:BFO_0000050", "obo:RO_1", "<http://purl.obolibrary.org/obo/x#near>", "<urn:r>"];
/// Annotation properties: a subset or a type of synonym, and a tag.
const NOTES: [&str; 2] = ["<http://purl.obolibrary.org/obo/x#set>", "obo:IAO_0000233"];
const PROPERTIES: &str = "rdfs:label rdfs:label rdfs:comment obo:IAO_0000115 obo:IAO_0100001 o:consider o:id \
    o:hasDbXref o:hasDbXref o:hasExactSynonym o:hasBroadSynonym o:hasSynonymType o:inSubset o:hasAlternativeId \
    o:hasOBONamespace o:shorthand o:created_by o:creation_date o:source o:cardinality o:name o:hasScope \
    owl:deprecated o:is_class_level o:is_metadata_tag o:is_transitive o:default-namespace o:date obo:IAO_0000233";
const VALUES: [&str; 24] = [
    r#""plain""#,
    r#""part_of""#,
    r#""two words""#,
    r#""X:1""#,
    r#""X:9""#,
    r#""BFO:0000050""#,
    r#""RO:1""#,
    r#""""#,
    r#"" padded ""#,
    r#""a ! b {c=\"d\"} [e, f] \\ \"""#,
    "\"two\nlines\tand a tab\"",
    r#""ends in \\""#,
    r#""é名""#,
    r#""http://example.org/x?a=b,c""#,
    r#""tagged"@en"#,
    r#""true""#,
    r#""true"^^xsd:boolean"#,
    r#""true"^^xsd:boolean"#,
    r#""false"^^xsd:boolean"#,
    r#""2020-01-01"^^xsd:date"#,
    r#""1"^^xsd:integer"#,
    "obo:X_2",
    "<http://purl.obolibrary.org/obo/x#set>",
    "o:hasExactSynonym",
];

struct Drawer(Rng);

impl Drawer {
    fn one_of(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn annotation(&mut self) -> (&'static str, &'static str) {
        (self.one_of(&Vec::from_iter(PROPERTIES.split(' '))), self.one_of(&VALUES))
    }

    fn notes(&mut self) -> String {
        let count = self.0.usize(..6).saturating_sub(3);
        let note = |_| {
            let (property, value) = self.annotation();
            format!("Annotation({property} {value}) ")
        };
        (0..count).map(note).collect()
    }

    fn class(&mut self, depth: u8) -> String {
        let (name, role, count) = (self.one_of(&CLASSES), self.one_of(&RELATIONS), self.0.u8(..3));
        match self.0.u8(..12) {
            0 | 1 if depth > 0 => {
                format!("ObjectIntersectionOf(obo:X_6 {})", self.class(depth - 1))
            }
            2 if depth > 0 => format!("ObjectUnionOf(obo:X_7 {})", self.class(depth - 1)),
            3..6 => format!("ObjectSomeValuesFrom({role} {name})"),
            6 => format!("ObjectAllValuesFrom({role} {name})"),
            7 => format!(
                "Object{}Cardinality({count} {role} {name})",
                self.one_of(&["Min", "Max", "Exact"])
            ),
            _ => name.into(),
        }
    }

    fn axiom(&mut self) -> String {
        let (notes, class) = (self.notes(), self.one_of(&CLASSES));
        let [first, second, third] = [(); 3].map(|()| self.one_of(&RELATIONS));
        let (name, parts) = match self.0.u8(..24) {
            0..3 => ("SubClassOf", format!("{class} {}", self.class(1))),
            3 => ("SubClassOf", format!("{} {}", self.class(1), self.class(0))),
            4 | 5 => (
                self.one_of(&["EquivalentClasses", "DisjointClasses"]),
                format!("obo:X_5 {}", self.class(1)),
            ),
            6 => (
                self.one_of(&["SubObjectPropertyOf", "InverseObjectProperties"]),
                format!("{first} {second}"),
            ),
            7 => ("SubObjectPropertyOf", format!("ObjectPropertyChain({first} {second}) {third}")),
            8 => (
                self.one_of(&["TransitiveObjectProperty", "FunctionalObjectProperty"]),
                first.into(),
            ),
            9 => (
                self.one_of(&["ObjectPropertyDomain", "ObjectPropertyRange"]),
                format!("{first} {class}"),
            ),
            10 => (
                "SubAnnotationPropertyOf",
                format!(
                    "{} {}",
                    NOTES[0],
                    self.one_of(&["o:SubsetProperty", "o:SynonymTypeProperty"])
                ),
            ),
            kind => {
                let subject = if kind < 18 {
                    class
                } else if kind < 22 {
                    first
                } else {
                    self.one_of(&NOTES)
                };
                let (property, value) = self.annotation();
                ("AnnotationAssertion", format!("{property} {subject} {value}"))
            }
        };
        format!("{name}({notes}{parts})\n")
    }
}

/// An ontology in the functional syntax.
pub fn obo_like(seed: u64) -> String {
    let mut drawer = Drawer(Rng::with_seed(seed));
    let header = drawer.one_of(&[
        "",
        "obo:x.owl",
        "obo:x.owl <http://purl.obolibrary.org/obo/x/1/x.owl>",
        "<urn:o> <urn:v>",
    ]);
    let mut text = format!("{PREFIXES}\nOntology({header}\n{}\n", drawer.notes());
    for (sort, names) in
        [("Class", &CLASSES[..]), ("ObjectProperty", &RELATIONS), ("AnnotationProperty", &NOTES)]
    {
        text.extend(names.iter().map(|name| format!("Declaration({sort}({name}))\n")));
    }
    if drawer.0.bool() {
        text += r#"AnnotationAssertion(o:shorthand obo:BFO_0000050 "part_of") AnnotationAssertion(o:hasDbXref obo:BFO_0000050 "BFO:0000050")"#;
    }
    text + &String::from_iter((0..40).map(|_| drawer.axiom())) + ")"
}
