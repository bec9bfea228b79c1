//! Reading and writing, on files as tools and people make them.

use std::collections::BTreeSet;

use uniterp_ontology::{Error, Excerpt, Ontology, Syntax};

const EXTENSIONS: [&str; 6] = ["ofn", "omn", "ttl", "owl", "owx", "obo"];
const WRITTEN: [Syntax; 4] = [Syntax::Functional, Syntax::OwlXml, Syntax::RdfXml, Syntax::Turtle];
const TURTLE: &str = "@prefix : <urn:t#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

fn sample(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/ontologies");
    std::fs::read_to_string(format!("{folder}/{name}")).unwrap()
}

fn read(text: impl AsRef<[u8]>) -> Ontology {
    Ontology::read(text.as_ref()).unwrap()
}

fn refusal(text: impl AsRef<[u8]>) -> String {
    Ontology::read(text.as_ref()).unwrap_err().to_string()
}

fn lines(ontology: &Ontology, syntax: Syntax) -> BTreeSet<String> {
    let text = ontology.write(syntax).unwrap();
    text.lines().filter(|line| !line.starts_with("Prefix")).map(String::from).collect()
}

fn rdf_xml(doctype: &str, body: &str) -> String {
    format!(
        r#"<?xml version="1.0"?>{doctype}
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#"
    xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
{body}</rdf:RDF>"#
    )
}

#[test]
fn each_syntax_gives_the_same_axioms_however_the_file_was_saved() {
    let expected = lines(&read(sample("kitchen.ofn")), Syntax::Text);
    assert_eq!(expected.len(), 14);
    for extension in EXTENSIONS {
        let text = sample(&format!("kitchen.{extension}"));
        let utf16 = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for bytes in [
            text.trim_end().into(),
            text.replace('\n', "\r").into(),
            utf16.collect(),
            windows.into_bytes(),
        ] {
            let ontology = read(bytes);
            assert_eq!(Some(ontology.syntax()), Syntax::of_extension(extension));
            assert_eq!(lines(&ontology, Syntax::Text), expected, "{extension}");
            assert_eq!(
                (ontology.logical_axioms(), ontology.warnings()),
                (14, &[][..]),
                "{extension}"
            );
            assert_eq!(
                ontology.names().find(r#"pizza "Margherita" & <more>"#).unwrap().as_str(),
                "Margherita"
            );
        }
    }
}

#[test]
fn every_kind_of_axiom_comes_back_from_each_syntax() {
    let text = sample("everything.ofn");
    let original = read(&text);
    let expected = lines(&original, Syntax::Functional);
    assert_eq!(text.lines().skip(5).find(|line| !expected.contains(*line)), None);
    for syntax in WRITTEN {
        let again = read(original.write(syntax).unwrap());
        assert_eq!((again.syntax(), again.warnings()), (syntax, &[][..]));
        assert_eq!(lines(&again, Syntax::Functional), expected, "{syntax}");
    }
}

#[test]
fn what_xml_cannot_hold_is_refused_and_the_rest_stays_text() {
    let labelled = |label: &str| {
        read(format!("Ontology(AnnotationAssertion(rdfs:label <urn:a> \"{label}\"))"))
    };
    let odd = labelled(" a\r\n\tb & <c/> \\\" ");
    for syntax in WRITTEN {
        assert_eq!(
            read(odd.write(syntax).unwrap()).write(Syntax::Functional),
            odd.write(Syntax::Functional),
            "{syntax}"
        );
    }
    assert!(
        labelled("bell\u{7}").write(Syntax::RdfXml).unwrap_err().to_string().contains("U+0007")
    );
    assert!(matches!(odd.write(Syntax::Obo), Err(Error::Unwritable(_))));
}

#[test]
fn encodings_are_taken_from_the_file_or_warned_of() {
    let latin1 = |text: String| Vec::from_iter(text.chars().map(|c| c as u8));
    let stated = read(latin1(sample("kitchen.owl").replace("buffalo", "búfala")));
    assert!(stated.names().find("búfala mozzarella").is_ok() && stated.warnings().is_empty());
    let guessed = read(latin1(sample("kitchen.obo").replace("buffalo", "búfala")));
    assert!(guessed.names().find("búfala mozzarella").is_ok());
    assert_eq!(guessed.warnings(), ["it is not UTF-8, and is read as Windows-1252"]);
}

#[test]
fn entities_that_are_external_or_expand_too_far_are_refused() {
    let with = |entities: &str| {
        refusal(rdf_xml(
            &format!("<!DOCTYPE rdf:RDF [{entities}]>"),
            "<owl:Class rdf:about=\"urn:&e9;\"/>",
        ))
    };
    let tenfold =
        (1..10).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)));
    let laughs = with(&format!("<!ENTITY e0 'ha'>{}", String::from_iter(tenfold)));
    assert!(
        laughs.starts_with("line 4, column 27: the entities expand past the limit"),
        "{laughs}"
    );
    assert!(with("<!ENTITY e9 '&e9;'>").contains("32 levels"));
    assert!(
        with("<!ENTITY e9 SYSTEM 'other.xml'>").contains("the external entity 'e9' is refused")
    );
    assert!(with("<!ENTITY % e9 'x'>").contains("parameter entities are refused"));
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (extension, right, wrong, expected) in [
        (
            "ofn",
            "SubClassOf(:Starter :Food)",
            "SubClasOf(:Starter :Food)",
            "line 34, column 1: found 'SubClasOf(' where",
        ),
        ("ofn", ":Cheese :Ham", "zz:Cheese :Ham", "line 31, column 17: undefined prefix"),
        ("omn", "some Starter\n", "sum Starter\n", "line 26, column 27: found 'sum' where"),
        ("ttl", ":Ham a", "Ham a", "line 24, column 1: "),
        (
            "owx",
            "k:grownFrom",
            "zz:grownFrom",
            "line 19, column 48: the prefix 'zz:' is not declared",
        ),
        ("owx", "</Ontology>", "", "line 2, column 1: the file ends before this element is closed"),
        ("owl", "</rdfs:domain>", "</rdfs:range>", "line 15, "),
        (
            "obo",
            "is_a: Cheese",
            "is_a: Cheese Ham",
            "line 13, column 1: in 'is_a:', expected 1 ids, not 2",
        ),
        ("obo", "id: Dough\n", "", "line 30, column 1: this frame has no 'id:'"),
    ] {
        let found = refusal(sample(&format!("kitchen.{extension}")).replace(right, wrong));
        assert!(found.starts_with(expected), "{extension}: {found}");
    }
}

#[test]
fn deep_nesting_is_read_up_to_the_limit_and_refused_beyond() {
    let texts = |depth: usize| {
        let nested =
            |open: &str, core: &str, close: &str| open.repeat(depth) + core + &close.repeat(depth);
        [
            format!(
                "Ontology(SubClassOf(<urn:a> {}))",
                nested("ObjectComplementOf(", "<urn:b>", ")")
            ),
            format!(
                "Ontology: Class: <urn:a> SubClassOf: {}",
                nested("<urn:r> some ", "<urn:b>", "")
            ),
            format!("{TURTLE} :a rdfs:subClassOf {} .", nested("[ owl:complementOf ", ":b", " ]")),
            rdf_xml(
                "",
                &format!(
                    "<owl:Class rdf:about='urn:a'><rdfs:subClassOf>{}</rdfs:subClassOf></owl:Class>",
                    nested(
                        "<owl:Class><owl:complementOf>",
                        "<owl:Class rdf:about='urn:b'/>",
                        "</owl:complementOf></owl:Class>"
                    )
                ),
            ),
        ]
    };
    for text in texts(1900) {
        let ontology = read(text);
        assert!(
            WRITTEN
                .iter()
                .all(|&syntax| read(ontology.write(syntax).unwrap()).logical_axioms() == 1)
        );
    }
    let endless = format!("{TURTLE} :a rdfs:subClassOf _:x . _:x owl:complementOf _:x .");
    for text in texts(50_000).into_iter().chain([endless]) {
        assert!(refusal(text).contains("nested more than 2000 deep"));
    }
}

#[test]
fn no_damage_causes_a_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let everything = read(sample("everything.ofn"));
    let texts = EXTENSIONS.map(|extension| sample(&format!("kitchen.{extension}")));
    let mut refused = 0;
    for text in texts.into_iter().chain(WRITTEN.map(|syntax| everything.write(syntax).unwrap())) {
        for _ in 0..60 {
            let mut bytes = text.clone().into_bytes();
            let start = random.usize(..bytes.len());
            let end = bytes.len().min(start + random.usize(..40));
            let filler =
                random.choice(["", "", "\"", "é", "<", "&", "\\", "\n", "#", "(", "%"]).unwrap();
            bytes.splice(start..end, filler.bytes());
            match Ontology::read(&bytes) {
                Ok(ontology) => WRITTEN
                    .into_iter()
                    .chain([Syntax::Text])
                    .for_each(|syntax| drop(ontology.write(syntax))),
                Err(error) => {
                    assert!(
                        !error.to_string().contains("failed on it"),
                        "{}",
                        String::from_utf8_lossy(&bytes)
                    );
                    refused += 1;
                }
            }
        }
    }
    assert!((200..550).contains(&refused), "{refused}");
}

#[test]
fn rdf_is_read_without_its_declarations_and_the_rest_is_counted() {
    let ontology = read(format!(
        "{TURTLE} :a rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom :b ; :id 7 ] .
        [ a owl:AllDisjointClasses ; owl:members ( :a :b :c ) ] . :q rdfs:subPropertyOf :r . :s rdfs:domain :a .
        :c rdfs:subClassOf [ owl:onProperty :r ] ."
    ));
    let expected = [
        "% SubObjectPropertyOf(q r)",
        "<s>T -> a",
        "a -> <r>b",
        "~(a & b)",
        "~(a & c)",
        "~(b & c)",
    ];
    assert_eq!(Vec::from_iter(lines(&ontology, Syntax::Text)), expected);
    let [guessed, unread] = ontology.warnings() else { panic!("{:?}", ontology.warnings()) };
    assert!(
        guessed.ends_with("among them <urn:t#s>")
            && unread.starts_with("2 triples are part of no OWL 2 axiom")
    );
}

#[test]
fn rdf_with_a_space_in_an_iri_or_without_a_base_is_read_with_a_warning() {
    let with = |about: &str| read(rdf_xml("", &format!("<owl:Class rdf:about='{about}'/>")));
    for (about, warning, written) in [
        ("urn:t#a b", "some IRIs or language tags are not well formed", "<urn:t#a%20b>"),
        ("#a", "it has relative IRIs and no base", "<http://unknown.invalid/#a>"),
    ] {
        let ontology = with(about);
        assert!(matches!(ontology.warnings(), [only] if only.starts_with(warning)), "{about}");
        for syntax in WRITTEN {
            let again = lines(&read(ontology.write(syntax).unwrap()), Syntax::Functional);
            assert!(
                again.contains(&format!("Declaration(Class({written}))")),
                "{syntax}: {again:?}"
            );
        }
    }
}

#[test]
fn owl_xml_has_its_relative_iris_after_the_base() {
    let ontology = read(
        r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://example.org/o">
        <Prefix name="" IRI="http://www.w3.org/2002/07/owl#"/>
        <SubClassOf><Class IRI="/A"/><Class abbreviatedIRI="owl:Nothing"/></SubClassOf></Ontology>"#,
    );
    assert!(
        lines(&ontology, Syntax::Functional)
            .contains("SubClassOf(<http://example.org/o/A> owl:Nothing)")
    );
}

#[test]
fn obo_has_its_qualifiers_escapes_and_shorthands() {
    let ontology = read(
        r#"format-version: 1.2
ontology: x
treat-xrefs-as-equivalent: Y

[Term]
id: X:1
name: 5" nail\! ! a comment
def: "A \"thing\" [really]." [url:http\://a.org/b, PMID:1 "why"] {source="me"}
synonym: "spike" NARROW []
relationship: part_of X:2 {maxCardinality="0"}
is_a: X:3 {gci_relation="part_of", gci_filler="X:4"}

[Typedef]
id: part_of
xref: BFO:0000050
holds_over_chain: part_of part_of
"#,
    );
    let written = lines(&ontology, Syntax::Functional);
    for line in [
        r#"AnnotationAssertion(rdfs:label obo:X_1 "5\" nail!")"#,
        r#"AnnotationAssertion(Annotation(oboInOwl:hasDbXref "PMID:1") Annotation(oboInOwl:hasDbXref "url:http://a.org/b") Annotation(oboInOwl:source "me") obo:IAO_0000115 obo:X_1 "A \"thing\" [really].")"#,
        r#"AnnotationAssertion(oboInOwl:hasNarrowSynonym obo:X_1 "spike")"#,
        "SubClassOf(obo:X_1 ObjectAllValuesFrom(obo:BFO_0000050 ObjectComplementOf(obo:X_2)))",
        "SubClassOf(ObjectIntersectionOf(obo:X_1 ObjectSomeValuesFrom(obo:BFO_0000050 obo:X_4)) obo:X_3)",
        "SubObjectPropertyOf(ObjectPropertyChain(obo:BFO_0000050 obo:BFO_0000050) obo:BFO_0000050)",
    ] {
        assert!(written.contains(line), "{line}\n{written:#?}");
    }
    assert!(
        ontology.warnings()[0].starts_with("'treat-xrefs-as-equivalent' is kept as an annotation")
    );
    assert_eq!(ontology.names().find("X:1").unwrap().as_str(), "X_1");
}

#[test]
fn a_name_is_found_in_each_spelling_or_refused_with_its_rivals() {
    let ontology = read(
        r#"Prefix(a:=<urn:a#>) Prefix(b:=<urn:b/>) Ontology(SubClassOf(a:Wine b:Wine) SubClassOf(a:Port a:Wine)
        ClassAssertion(a:Port a:bottle) AnnotationAssertion(rdfs:label a:Port "vinho do Porto"@pt))"#,
    );
    let names = ontology.names();
    for spelling in ["Port", "a:Port", "urn:a#Port", "<urn:a#Port>", " vinho do Porto"] {
        assert_eq!(names.find(spelling).unwrap().as_str(), "Port");
    }
    let refused = |text| names.find(text).unwrap_err().to_string();
    assert_eq!(refused("Wine"), "'Wine' is ambiguous; give one of <urn:a#Wine>, <urn:b/Wine>");
    assert_eq!(refused("prot"), "no class or object property is called 'prot'; the nearest: Port");
    assert_eq!(
        refused("bottle"),
        "'bottle' is no class or object property, and only those can be removed"
    );
    assert_eq!(
        Excerpt::new(&ontology, &names, &[]).theory().axioms[0].to_string(),
        r#""a:Wine" -> "b:Wine""#
    );
}

#[test]
fn an_import_is_met_only_by_an_ontology_that_is_given() {
    let imported = read(
        "Ontology(<urn:lib> Declaration(DataProperty(<urn:t#age>)) SubClassOf(<urn:t#b> <urn:t#c>))",
    );
    let text = format!(
        "{TURTLE} <urn:main> a owl:Ontology ; owl:imports <urn:lib>, <urn:far> . :age rdfs:domain :b ."
    );
    let ontology = Ontology::read_importing(text.as_bytes(), &[imported]).unwrap();
    assert_eq!(Vec::from_iter(ontology.missing_imports()), ["urn:far"]);
    let written = lines(&ontology, Syntax::Functional);
    assert!(
        written.contains("SubClassOf(:b :c)") && written.contains("DataPropertyDomain(:age :b)")
    );
}
