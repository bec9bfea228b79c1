//! OBO, OBO Graphs, the Manchester syntax and gzip, as they are written and read back.

use serde_json::{Value, json};
use uniterp::ontology::{Ontology, Syntax};

use super::samples::{sample, with_samples};
use crate::random_obo::obo_like;
use crate::round_trip::awkward;
use crate::support::{Scratch, cases, owlapi};

const SYNTAXES: [Syntax; 3] = [Syntax::Obo, Syntax::OboGraphs, Syntax::Manchester];

/// Ontologies with every kind of axiom, and ones in the manner of the OBO library. OBO has no way to
/// write a carriage return.
fn ontologies(count: u64) -> impl Iterator<Item = String> {
    let drawn =
        (0..cases(count)).flat_map(|seed| [awkward(seed).replace('\r', ""), obo_like(seed)]);
    let odd = r#"Prefix(:=<urn:t#>) Ontology(<urn:o> Declaration(ObjectProperty(owl:topObjectProperty))
        SubObjectPropertyOf(:r owl:topObjectProperty) SubClassOf(Annotation(:source _:a) :A :B)
        AnnotationAssertion(:source :A _:b) AnnotationAssertion(rdfs:example :A "a"))"#;
    [sample("everything.ofn"), odd.into()].into_iter().chain(drawn)
}

/// `ontology` in `syntax`, unless it has the one thing that the Manchester syntax cannot hold.
fn written(ontology: &Ontology, syntax: Syntax) -> Option<String> {
    match ontology.write(syntax) {
        Err(error) if error.to_string().contains("the key of a class expression") => None,
        result => Some(result.unwrap()),
    }
}

#[test]
fn we_read_back_what_we_write() {
    for text in ontologies(300) {
        let original = Ontology::read(text.as_bytes()).unwrap();
        for syntax in SYNTAXES {
            let Some(file) = written(&original, syntax) else { continue };
            let again = Ontology::read(file.as_bytes()).unwrap_or_else(|it| panic!("{it}\n{file}"));
            assert_eq!((again.syntax(), again.warnings()), (syntax, &[][..]), "{file}");
            assert_eq!(original.first_difference(&again), None, "{text}\n{file}");
            if syntax == Syntax::Obo {
                assert_eq!(again.write(syntax).unwrap(), file);
            }
        }
    }
}

#[test]
fn a_changed_file_is_seen_to_differ_in_each_syntax() {
    let original = Ontology::read(sample("garden.obo").as_bytes()).unwrap();
    for syntax in SYNTAXES {
        let file = original.write(syntax).unwrap();
        for (old, new) in
            [("A flat organ", "A green organ"), ("PMID:1", "PMID:9"), ("0000050", "0000051")]
        {
            let changed = Ontology::read(file.replace(old, new).as_bytes()).unwrap();
            assert!(original.first_difference(&changed).is_some(), "{syntax}: {new}");
        }
    }
}

#[test]
fn owlapi_reads_what_we_read_in_what_we_write() {
    let Some(mut owlapi) = owlapi("OBO and the Manchester syntax in OWLAPI") else { return };
    let (scratch, mut faults) = (Scratch::new(), Vec::new());
    for text in ontologies(40) {
        let original = Ontology::read(text.as_bytes()).unwrap();
        for syntax in [Syntax::Obo, Syntax::Manchester] {
            let Some(file) = written(&original, syntax) else { continue };
            let name = format!("ours.{}", syntax.extension());
            let reference =
                Ontology::read(file.as_bytes()).unwrap().write(Syntax::Functional).unwrap();
            scratch.write(&name, &file).write("reference.ofn", reference);
            let found = owlapi.compare(&scratch.path(&name), &scratch.path("reference.ofn"));
            let Ok(mut found) = found else {
                faults.push(format!("{found:?}\n{file}"));
                continue;
            };
            if syntax == Syntax::Obo {
                found.excuse_obo();
            }
            if found.statements < 5 || !found.differences.is_empty() {
                faults.push(format!("{found:#?}\n{file}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn an_obo_file_is_copied_as_it_stands_however_it_was_saved() {
    let (scratch, text) = (Scratch::new(), sample("garden.obo"));
    for saved in
        [text.clone(), format!("\u{feff}{}", text.replace('\n', "\r\n")), text.trim_end().into()]
    {
        let ran =
            scratch.write("in.obo", saved).run("uniterp forget in.obo -o out.obo --strict --check");
        assert_eq!((ran.code, scratch.read("out.obo")), (Some(0), text.clone()), "{ran:?}");
    }
}

#[test]
fn in_a_view_an_unchanged_term_keeps_its_stanza_and_a_changed_one_its_other_lines() {
    let scratch = with_samples(&["garden.obo"]);
    let ran = scratch.run("uniterp forget garden.obo --remove 'shoot system' -o view.obo --check");
    assert!(ran.err.contains("check: proved"), "{ran:?}");
    let (input, view) = (sample("garden.obo"), scratch.read("view.obo"));
    let unchanged =
        Vec::from_iter(input.split("\n\n").filter(|stanza| !stanza.contains("GA:0000002")));
    assert!(
        unchanged.len() > 8 && unchanged.iter().all(|stanza| view.contains(stanza.trim_end())),
        "{view}"
    );
    assert!(!view.contains("GA:0000002") && !view.contains("shoot system"), "{view}");
    let leaf = view.split("\n\n").find(|stanza| stanza.contains("id: GA:0000003\n")).unwrap();
    let end =
        "is_a: GA:0000006\nrelationship: part_of GA:0000001 ! whole plant\ncreated_by: someone";
    assert!(leaf.contains("[PMID:1 \"a paper\", ISBN:2]") && leaf.ends_with(end), "{leaf}");
}

#[test]
fn odd_ids_come_back_from_a_view() {
    let text = "ontology: X:9\n[Term]\nid: http://x.org/a^b\n[Term]\nid: X:1\nis_a: http://x.org/a^b\n[Term]\nid: X:2\nis_a: X:1";
    for syntax in ["obo", "obographs"] {
        let command = format!("uniterp forget in.obo --remove X:1 --to {syntax} --check");
        Scratch::new().write("in.obo", text).run(&command).assert_fails(0, "check: proved");
    }
}

#[test]
fn owl_becomes_stanzas_and_what_obo_cannot_say_is_kept_with_a_warning() {
    let scratch = Scratch::new();
    scratch.write(
        "in.ofn",
        r#"Prefix(:=<http://purl.obolibrary.org/obo/X_>) Prefix(obo:=<http://purl.obolibrary.org/obo/>)
        Ontology(obo:x.owl <http://purl.obolibrary.org/obo/x/2024/x.owl>
        AnnotationAssertion(rdfs:label :1 "one! {}") AnnotationAssertion(rdfs:label :2 "two"@en)
        SubClassOf(Annotation(rdfs:comment "why") :1 ObjectSomeValuesFrom(:r :2))
        EquivalentClasses(:3 ObjectIntersectionOf(:2 ObjectSomeValuesFrom(:r :1)))
        SubClassOf(:3 ObjectUnionOf(:1 :2)) TransitiveObjectProperty(:r))"#,
    );
    let ran = scratch.run("uniterp forget in.ofn --to obo");
    let (header, body) = ran.out.split_once("\n\n").unwrap();
    assert!(
        header.starts_with(
            "format-version: 1.2\ndata-version: 2024\nontology: x\nowl-axioms: Prefix("
        )
    );
    let stanzas = [
        "[Term]\nid: X:1\nname: one\\! \\{\\}\nrelationship: X:r X:2 {comment=\"why\"} ! two\n",
        "[Term]\nid: X:2\nname: two\n",
        "[Term]\nid: X:3\nintersection_of: X:2 ! two\nintersection_of: X:r X:1 ! one! {}\n",
        "[Typedef]\nid: X:r\nis_transitive: true\n",
    ];
    assert_eq!(body, stanzas.join("\n"));
    assert!(ran.err.contains("OBO cannot state 2 axioms in full, kept in 'owl-axioms'"), "{ran:?}");
    assert!(ran.err.contains("SubClassOf(X_3 ObjectUnionOf(X_1 X_2))"), "{ran:?}");
    scratch.run("uniterp forget in.ofn -o out.obo --strict").assert_fails(2, "owl-axioms");
    assert!(!scratch.path("out.obo").exists());
}

#[test]
fn obo_graphs_has_the_fields_that_other_programs_read() {
    let scratch = with_samples(&["garden.obo"]);
    let file: Value = scratch.run("uniterp forget garden.obo --to obographs").out.parse().unwrap();
    let (graph, obo) =
        (&file["graphs"][0], |local| format!("http://purl.obolibrary.org/obo/{local}"));
    let has = |list: &str, entry: Value| graph[list].as_array().unwrap().contains(&entry);
    let leaf =
        graph["nodes"].as_array().unwrap().iter().find(|node| node["lbl"] == "leaf").unwrap();
    assert_eq!((&leaf["id"], &leaf["type"]), (&json!(obo("GA_0000003")), &json!("CLASS")));
    assert_eq!(
        leaf["meta"]["definition"],
        json!({ "val": "A flat organ.", "xrefs": ["ISBN:2", "PMID:1"] })
    );
    assert_eq!(leaf["meta"]["subsets"], json!([obo("garden#basics")]));
    assert_eq!(leaf["meta"]["synonyms"][0]["pred"], "hasExactSynonym");
    assert!(has(
        "edges",
        json!({ "sub": obo("GA_0000003"), "pred": "is_a", "obj": obo("GA_0000006") })
    ));
    assert!(has(
        "edges",
        json!({ "sub": obo("GA_0000004"), "pred": obo("BFO_0000050"), "obj": obo("GA_0000003") })
    ));
    let part_of = json!([{ "propertyId": obo("BFO_0000050"), "fillerId": obo("GA_0000003") }]);
    assert_eq!(graph["logicalDefinitionAxioms"][0]["restrictions"], part_of);
}

#[test]
fn the_obo_graphs_of_other_programs_are_read() {
    let scratch = Scratch::new();
    let graph = json!({ "graphs": [{
        "nodes": [
            { "id": "X:1", "lbl": "hand", "type": "CLASS", "meta": null },
            { "id": "BFO:0000050", "lbl": "part of", "type": "PROPERTY" },
            { "id": "X:note", "type": "PROPERTY" },
        ],
        "edges": [{ "sub": "X:2", "pred": "is_a", "obj": "X:1" }, { "sub": "X:1", "pred": "BFO:0000050", "obj": "X:3" }],
        "logicalDefinitionAxioms": [{ "definedClassId": "X:4", "genusIds": ["X:1"], "restrictions": [null] }],
    }]});
    scratch.write("in.json", format!("{graph:#}"));
    let ran = scratch.run("uniterp forget in.json --remove hand --to text");
    assert!(
        ran.out.contains("X_2 -> <BFO_0000050>X_3") && ran.err.contains("lack a part"),
        "{ran:?}"
    );
    // With the missing part, not every hand need be one.
    assert_eq!(scratch.run("uniterp prove --axioms in.json 'hand -> X_4'").out, "unknown\n");
    assert!(
        scratch
            .run("uniterp forget in.json --to functional")
            .out
            .contains("AnnotationProperty(obo:X_note)")
    );
    scratch.write("odd.json", r#"{"graphs": [{"nodes": [{"id": "X:1", "type": "Class"}]}]}"#);
    scratch.run("uniterp forget odd.json").assert_fails(0, "is left out: 'Class' of X:1");
    scratch.write("bad.json", "{\"graphs\": [{\n\"edges\": [{\"sub\": 1}]}]}");
    scratch
        .run("uniterp forget bad.json")
        .assert_fails(2, "bad.json: line 2, column 19: invalid type");
}

#[test]
fn a_general_inclusion_becomes_an_equivalence_in_the_manchester_syntax() {
    let scratch = Scratch::new();
    scratch
        .write("in.ofn", "Prefix(:=<urn:x#>) Ontology(SubClassOf(ObjectSomeValuesFrom(:r :A) :B))");
    let ran =
        scratch.run("uniterp forget in.ofn -o out.omn --strict && uniterp diff in.ofn out.omn");
    assert_eq!(ran.out, "same\n");
    assert!(
        scratch.read("out.omn").ends_with("EquivalentClasses: :r some :A, (:r some :A) and :B\n")
    );
}

#[test]
fn each_syntax_is_read_and_written_with_gzip() {
    let scratch = with_samples(&["garden.obo"]);
    for extension in ["obo", "json", "omn", "nt", "ttl", "owl", "owx", "ofn"] {
        let ran = scratch.run(&format!(
            "uniterp forget garden.obo -o a.{extension} && uniterp forget garden.obo -o b.{extension}.GZ \
             && gzip -d < b.{extension}.GZ | cmp - a.{extension} \
             && gzip < a.{extension} | tee c.gz | uniterp diff - garden.obo && uniterp prove --axioms c.gz 'leaf -> organ'"
        ));
        assert_eq!(ran.out, "same\nvalid\n", "{extension}: {ran:?}");
    }
    let packed = std::fs::read(scratch.path("c.gz")).unwrap();
    assert_eq!(Ontology::read(&packed).unwrap().syntax(), Syntax::Functional);
    assert!(Ontology::read(&packed[..packed.len() - 9]).unwrap_err().to_string().contains("gzip"));
    scratch
        .run("head -c 300 c.gz > cut.gz; uniterp forget cut.gz")
        .assert_fails(2, "cut.gz: its gzip data is damaged");
    let ran = scratch
        .run("echo 'a -> b, b -> c' | gzip > t.txt.gz; uniterp forget t.txt.gz -l k --remove b");
    assert_eq!(ran.out, "a -> c\n");
    let bomb = "(echo 'Ontology('; head -c 20000000 /dev/zero | tr '\\0' ' ') | gzip | uniterp forget - --max-memory 1MB";
    scratch.run(bomb).assert_fails(3, "larger than the memory limit");
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let scratch = Scratch::new();
    for (content, format) in [
        ("{\n  \"@context\": {\"owl\": \"urn:owl#\"},\n  \"@graph\": []\n}", "JSON-LD"),
        ("[ {\n  \"@id\" : \"urn:a\"\n} ]", "JSON-LD"),
        (
            "{\"http://a.example/\": {\"urn:p\": [{\"type\": \"uri\", \"value\": \"urn:b\"}]}}",
            "RDF/JSON",
        ),
        ("<urn:a> <urn:p> \"b c\" <urn:graph> .\n", "N-Quads"),
        ("@prefix : <urn:x#> .\n:graph {\n  :a :p :b .\n}\n", "TriG"),
        (
            "<?xml version=\"1.0\"?>\n<TriX xmlns=\"http://www.w3.org/2004/03/trix/trix-1/\"/>",
            "TriX",
        ),
        ("---\ngraphs:\n- id: x\n", "OBO Graphs in YAML"),
        ("<!DOCTYPE html>\n<html></html>", "a web page"),
        ("version https://git-lfs.github.com/spec/v1\n", "a pointer of Git LFS"),
        ("BZh91AY&SY", "compressed by bzip2"),
    ] {
        scratch
            .write("in", content)
            .run("uniterp forget in")
            .assert_fails(2, &format!("in: this is {format}, which cannot be read"));
    }
    let ran = scratch.write("in", "Ontology()").run("uniterp forget in -o out.jsonld.gz");
    ran.assert_fails(2, "cannot be written as .jsonld");
}
