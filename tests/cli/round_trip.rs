//! Whatever ontology we write, we and OWLAPI read back the same.

use fastrand::Rng;
use uniterp::ontology::{Ontology, Syntax};

use crate::random_owl::{Drawer, Vocabulary};
use crate::support::{Scratch, cases, owlapi};

const WRITTEN: [Syntax; 5] =
    [Syntax::Functional, Syntax::OwlXml, Syntax::RdfXml, Syntax::Turtle, Syntax::NTriples];

const NAMESPACES: [&str; 14] = [
    "http://example.org/o#",
    "http://example.org/o/",
    "http://example.org/o#sub",
    "http://example.org/a/../b/./c#",
    "http://example.org/o?a=1&b='2'#",
    "http://example.org/é/(x)%20;,*$!=+@#",
    "http://[::1]:80/o#",
    "http://purl.obolibrary.org/obo/GO_",
    "http://example.org:port/o#",
    "http://example.org:8",
    "urn:x:",
    "dc:",
    "http://example.org/a b|c#",
    "relative#",
];
const PREFIXES: [&str; 10] = ["", "dc", "a.b", "a-", "xmlish", "ns1", "é", "GO", "Class", "true"];
const LOCALS: [&str; 12] =
    ["a", "1", "a.", "a.b", "-a", "a-", "_", "é", "名", "a:b", "a/b", "100%"];
const TEXTS: [&str; 12] = [
    "",
    " padded ",
    "two\nlines",
    "a\r\nb\rc\td",
    "\\\"quoted\\\" 'and' \\\"\\\"\\\"",
    "back\\\\slash\\\\n\\\\",
    "<b>&amp; ]]> &undeclared; <!--",
    "é名😀\u{85}\u{2028}",
    "a@en",
    "# no comment",
    "\\\" . <urn:a> <urn:b> \\\"",
    "_:a",
];
const SUFFIXES: [&str; 9] = [
    "",
    "",
    "@en",
    "@en-GB",
    "@zh-Hant-1996",
    "@x-own",
    "@en_US",
    "^^xsd:string",
    "^^<urn:own:type>",
];

/// An ontology with every kind of axiom, and awkward IRIs, prefixes, tags and literals.
pub fn awkward(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut count = 0;
    // RDF/XML can write a property only if it ends in a name.
    let mut iris = |random: &mut Rng, end: &str| {
        let mut iri = || {
            count += 1;
            format!(
                "<{}{count}{}{end}>",
                random.choice(NAMESPACES).unwrap(),
                random.choice(LOCALS).unwrap()
            )
        };
        Vec::from_iter((0..3).map(|_| iri()))
    };
    let [classes, individuals] = [(); 2].map(|()| iris(&mut random, ""));
    let [simple, complex, data, annotating] = [(); 4].map(|()| iris(&mut random, "p"));
    let literal = |number| {
        format!("\"{}{number}\"{}", random.choice(TEXTS).unwrap(), random.choice(SUFFIXES).unwrap())
    };
    let literals = Vec::from_iter(
        ["", "1", "2", "3"].map(literal).into_iter().chain(["\"01\"^^xsd:integer".into()]),
    );
    let terms = Vocabulary { classes, simple, complex, data, individuals, literals };
    let mut drawer = Drawer { random, terms: &terms, outside: 6 };
    let mut text = String::new();
    for prefix in drawer.random.choose_multiple(PREFIXES, 4) {
        text += &format!("Prefix({prefix}:=<{}>)\n", drawer.one_of(&NAMESPACES));
    }
    text += &drawer.one_of(&[
        "Ontology(",
        "Ontology(<urn:o>",
        "Ontology(<http://example.org/o?a&b> <urn:v1> Import(<urn:other>)",
    ]);
    let value =
        |drawer: &mut Drawer| if drawer.random.bool() { drawer.literal() } else { drawer.named() };
    let notes = |drawer: &mut Drawer| {
        let count = drawer.random.usize(..6).saturating_sub(3);
        String::from_iter(annotating[..count].iter().map(|property| {
            let inner = if drawer.random.usize(..4) == 0 {
                format!("Annotation(rdfs:comment {})", drawer.literal())
            } else {
                String::new()
            };
            format!("Annotation({inner} {property} {}) ", value(drawer))
        }))
    };
    text += &format!("\nAnnotation({} {})", drawer.one_of(&annotating), value(&mut drawer));
    for _ in 0..12 {
        let property = drawer.one_of(&annotating);
        let (name, parts) = match drawer.random.usize(..24) {
            0 | 1 => (
                "AnnotationAssertion".into(),
                format!("{property} {} {}", drawer.named(), value(&mut drawer)),
            ),
            2 => ("SubAnnotationPropertyOf".into(), format!("{property} rdfs:comment")),
            3 => (
                drawer.one_of(&["AnnotationPropertyDomain", "AnnotationPropertyRange"]),
                format!("{property} {}", drawer.named()),
            ),
            4 => ("Declaration".into(), format!("Class({})", drawer.named())),
            5 => (
                "DatatypeDefinition".into(),
                "<urn:own:range> DataUnionOf(xsd:string xsd:integer)".into(),
            ),
            6 => (
                "ClassAssertion".into(),
                format!("{} _:{}", drawer.named(), drawer.one_of(&["a", "1", "n1", "é.x"])),
            ),
            7 => {
                let (own, data) = (drawer.individual(), drawer.one_of(&terms.data));
                let built_in = "BuiltInAtom(<http://www.w3.org/2003/11/swrlb#equal> Variable(<urn:swrl:var#v>)";
                (
                    "DLSafeRule".into(),
                    format!(
                        "Body(DataPropertyAtom({data} {own} Variable(<urn:swrl:var#v>)) {built_in} {})) Head(SameIndividualAtom({own} {}))",
                        drawer.literal(),
                        drawer.individual()
                    ),
                )
            }
            _ => drawer.axiom(),
        };
        text += &format!("\n{name}({}{parts})", notes(&mut drawer));
    }
    text + "\n)\n"
}

#[test]
fn we_read_back_what_we_write() {
    for seed in 0..cases(300) {
        let text = awkward(seed);
        let original =
            Ontology::read(text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert!(original.logical_axioms() > 0, "{text}");
        for syntax in WRITTEN {
            let written = original.write(syntax).unwrap_or_else(|error| panic!("{error}\n{text}"));
            let again = Ontology::read(written.as_bytes())
                .unwrap_or_else(|error| panic!("{error}\n{written}"));
            let told = if syntax == Syntax::NTriples { Syntax::Turtle } else { syntax };
            assert_eq!((again.syntax(), again.warnings()), (told, &[][..]), "{written}");
            assert_eq!(original.first_difference(&again), None, "seed {seed}:\n{text}\n{written}");
        }
    }
}

#[test]
fn owlapi_reads_what_we_read_in_what_we_write() {
    let Some(mut owlapi) = owlapi("the round trip through OWLAPI") else { return };
    let (scratch, mut excused) = (Scratch::new(), 0);
    for seed in 0..cases(60) {
        let original = Ontology::read(awkward(seed).as_bytes()).unwrap();
        for syntax in WRITTEN {
            // The two are compared in another syntax, so that a fault of one writer shows.
            let other =
                if syntax == Syntax::Functional { Syntax::OwlXml } else { Syntax::Functional };
            let path = |stem: &str, syntax: Syntax| {
                scratch.path(&format!("{stem}.{}", syntax.extension()))
            };
            let (file, reference, own) =
                (path("ours", syntax), path("ours", other), path("own", syntax));
            let written = original.write(syntax).unwrap();
            std::fs::write(&file, &written).unwrap();
            std::fs::write(
                &reference,
                Ontology::read(written.as_bytes()).unwrap().write(other).unwrap(),
            )
            .unwrap();
            let found = owlapi
                .compare(&file, &reference)
                .unwrap_or_else(|error| panic!("seed {seed}: {error}\n{written}"));
            // Some rare axioms, such as a key with an inverse, OWLAPI cannot read from its own RDF either.
            let mut fails_itself = || {
                let again = owlapi
                    .convert(&reference, &own)
                    .and_then(|()| owlapi.compare(&own, &reference));
                matches!(syntax, Syntax::RdfXml | Syntax::Turtle | Syntax::NTriples)
                    && !again.is_ok_and(|it| it.differences.is_empty())
            };
            let agrees = found.statements > 5 && found.differences.is_empty();
            assert!(agrees || fails_itself(), "seed {seed}: {found:#?}\n{written}");
            excused += u64::from(!agrees);
        }
    }
    assert!(excused < cases(60) * 9 / 8, "{excused} of {} files in RDF", 3 * cases(60));
}

#[test]
fn a_difference_is_seen_in_an_axiom_an_annotation_or_the_header() {
    let text = r#"Ontology(<urn:o> SubClassOf(Annotation(rdfs:label "x"@en) <urn:a> <urn:b>))"#;
    let read = |text: &str| Ontology::read(text.as_bytes()).unwrap();
    for (old, new) in [
        ("<urn:o>", "<urn:p>"),
        ("@en", "@de"),
        ("<urn:b>", "<urn:c>"),
        (r#"Annotation(rdfs:label "x"@en)"#, ""),
    ] {
        let (original, changed) = (read(text), read(&text.replace(old, new)));
        assert!(
            original.first_difference(&changed).and(changed.first_difference(&original)).is_some(),
            "{new}"
        );
    }
}

#[test]
fn an_xml_literal_is_markup_only_where_that_is_safe() {
    let mut owlapi = owlapi("XML literals in OWLAPI");
    let scratch = Scratch::new();
    for (text, is_markup) in [
        (r#"a &lt; <b z=\"1\" a=\"2\">x</b>"#, true),
        (r#"<n:b xmlns:n=\"urn:n\"><n:c></n:c></n:b>"#, true),
        ("</rdfs:comment><owl:disjointWith></owl:disjointWith><rdfs:comment>", false),
        ("<owl:Class></owl:Class>", false),
        ("<b/>", false),
        ("<b a='1'></b>", false),
        ("<b>", false),
        ("a <", false),
        ("<!-- c -->", false),
        ("&own; ]]>", false),
        ("a\rb\nc", false),
    ] {
        let file = format!(
            r#"Ontology(<urn:o> AnnotationAssertion(rdfs:comment <urn:a> "{text}"^^rdf:XMLLiteral))"#
        );
        let original = Ontology::read(file.as_bytes()).unwrap();
        let written = original.write(Syntax::RdfXml).unwrap();
        let again = Ontology::read(written.as_bytes()).unwrap();
        assert_eq!(
            (original.first_difference(&again), written.contains("parseType")),
            (None, is_markup),
            "{written}"
        );
        if let Some(owlapi) = owlapi.as_mut().filter(|_| is_markup) {
            scratch.write("in.ofn", file).write("out.owl", written);
            let found = owlapi.compare(&scratch.path("in.ofn"), &scratch.path("out.owl")).unwrap();
            assert!(found.differences.is_empty(), "{found:?}");
        }
    }
}
