//! Files are read as OWLAPI and the specifications read them, and within the limits.

use serde_json::json;

use super::folder::{folder, ontology, uniterp};
use crate::support::{Server, http, owlapi};

const X: &str = "http://purl.obolibrary.org/obo/x#";

#[test]
fn a_literal_in_owl_xml_may_be_empty_or_a_cdata_section() {
    let ran = folder().run(
        "ulimit -v 4000000; uniterp forget last-literal.owx --max-memory 100MiB --to functional",
    );
    assert!(
        ran.out.ends_with("\nAnnotationAssertion(rdfs:comment <http://e/A> \"\")\n)\n"),
        "{ran:?}"
    );
    let (server, theory) = (Server::start(&[]), folder().read("last-literal.owx"));
    let (code, reply) = http(
        "POST",
        &format!("{}/api/forget", server.url),
        &[],
        &json!({ "theory": theory }).to_string(),
    );
    assert_eq!(
        (code, reply["result"].as_str().unwrap().matches("<AnnotationAssertion>").count()),
        (200, 1)
    );
    assert_eq!(uniterp("prove --axioms empty-literal.owx 'A -> C'").verdict(), (0, "valid"));
    assert!(uniterp("forget cdata.owx --to functional").out.contains("#A> \"a<b\")"));
}

#[test]
fn anonymous_individuals_of_two_files_stay_apart() {
    let ran = uniterp("forget blank-main.ttl --import blank-import.ttl --to functional");
    assert_eq!(ran.axioms()[1..], ["ClassAssertion(:A _:genid1)", "ClassAssertion(:B _:genid2)"]);
    assert_eq!(
        uniterp("sat --axioms blank-main.ttl --import blank-import.ttl A").verdict(),
        (0, "satisfiable")
    );
}

#[test]
fn obo_has_the_axioms_of_its_specification() {
    let some = |role: &str, filler: u8| format!("ObjectSomeValuesFrom(<{X}{role}> obo:X_{filler})");
    for (file, expected) in [
        ("class-level", format!("SubClassOf(obo:X_1 ObjectHasValue(<{X}lacks> obo:X_2)) SubClassOf(obo:X_2 obo:X_3)")),
        ("split-frame", format!("EquivalentClasses(obo:X_1 ObjectIntersectionOf(obo:X_2 {} {}))", some("r", 3), some("s", 4))),
        ("gci", format!("EquivalentClasses(ObjectIntersectionOf(obo:X_1 {}) ObjectIntersectionOf(obo:X_2 {}))", some("part_of", 9), some("r", 3))),
        ("bang", "SubClassOf(obo:X_1 obo:X_2) SubClassOf(obo:X_2 obo:X_3)".into()),
        ("nc", "SubClassOf(obo:X_1 <http://purl.obolibrary.org/obo/X#_a_b>) EquivalentClasses(obo:X_5 obo:X_6)".into()),
        ("date", "SubClassOf(obo:X_1 obo:X_2)".into()),
    ] {
        assert_eq!(uniterp(&format!("forget {file}.obo")).axioms().join(" "), expected);
    }
}

#[test]
fn obo_has_all_its_annotations() {
    let xrefs = r#"(Annotation(oboInOwl:hasDbXref "A:1") Annotation(oboInOwl:hasDbXref "B:2") Annotation(oboInOwl:note "first, of two")"#;
    assert!(uniterp("forget xrefs.obo").out.contains(xrefs));
    let text = uniterp("forget obo-lost.obo").out;
    for annotation in [
        "(oboInOwl:hasOBONamespace obo:X_1 \"anatomy\")",
        "(oboInOwl:shorthand obo:BFO_0000050 \"part_of\")",
        "#slim> oboInOwl:SubsetProperty)",
        "(owl:deprecated obo:X_9 \"true\"^^xsd:boolean)",
    ] {
        assert!(text.contains(annotation), "{annotation}: {text}");
    }
}

#[test]
fn owlapi_reads_these_files_as_we_do() {
    let Some(mut owlapi) = owlapi("the comparison with OWLAPI") else { return };
    let scratch = folder();
    for file in [
        "class-level.obo",
        "split-frame.obo",
        "bang.obo",
        "date.obo",
        "xrefs.obo",
        "obo-lost.obo",
        "leak.obo",
        "data.omn",
        "bare-prefix.ttl",
    ] {
        assert_eq!(scratch.run(&format!("uniterp forget {file} -o ours.ofn")).code, Some(0));
        assert_eq!(
            owlapi.compare(&scratch.path(file), &scratch.path("ours.ofn")).unwrap().differences,
            [""; 0],
            "{file}"
        );
    }
}

#[test]
fn each_construct_is_read_or_warned_of() {
    let ran = uniterp("forget data.omn --keep Person --strict");
    assert!(ran.axioms().contains(&"SubClassOf(:Person DataExactCardinality(1 :age))"), "{ran:?}");
    let ran = uniterp("forget hasself.ttl --to functional");
    assert!(
        ran.axioms().is_empty() && ran.err.contains("warning: hasself.ttl: owl:hasSelf"),
        "{ran:?}"
    );
    assert_eq!(uniterp("forget invinv.ofn").axioms(), ["EquivalentObjectProperties(:r :s)"]);
    assert!(uniterp("forget haskey.omn").axioms().contains(&"HasKey(:A (:r) (:d))"));
}

#[test]
fn an_empty_file_is_called_so() {
    let scratch = folder();
    for content in ["", " \n", "\u{feff}\r\n"] {
        for command in [
            "forget empty",
            "diff trans.ofn empty",
            "sat --axioms empty A",
            "forget trans.ofn --import empty",
        ] {
            scratch
                .write("empty", content)
                .run(&format!("uniterp {command}"))
                .assert_fails(2, "the file is empty");
        }
    }
}

#[test]
fn the_variables_that_a_dimacs_file_shows_are_kept_or_warned_of() {
    uniterp("eval --file show.cnf -l cpc --strict")
        .assert_fails(2, "'c p show' or 'c ind' is not applied");
    let scratch = folder();
    scratch.run("grep -v show show.cnf > ind.cnf");
    for command in [
        "exists --file show.cnf",
        "exists --file ind.cnf",
        "exists - < show.cnf",
        "exists 1 --file show.cnf",
    ] {
        assert_eq!(
            scratch.run(&format!("uniterp {command} -l cpc --strict")).verdict(),
            (0, "x2 | x3"),
            "{command}"
        );
    }
    assert_eq!(
        scratch.run("uniterp batch show.cnf -l cpc --question exists --strict").brief(),
        ["show: x2 | x3"]
    );
    assert_eq!(
        scratch.run("uniterp sat --file show.cnf -l cpc --strict").verdict(),
        (0, "satisfiable")
    );
    scratch
        .run("uniterp exists --file unused.cnf -l cpc")
        .assert_fails(2, "expected 'exists VARIABLES FORMULA'");
}

#[test]
fn reading_and_writing_keep_to_the_limits() {
    let scratch = folder();
    let each = |count, axiom: fn(usize) -> String| {
        ontology(&Vec::from_iter((0..count).map(axiom)).join(" "))
    };
    scratch.write("many.ofn", each(20_000, |it| format!("SubClassOf(:a{it} :b)")));
    scratch
        .run("uniterp forget many.ofn --max-memory 1MiB")
        .assert_fails(3, "many.ofn: the memory limit");
    scratch
        .run("uniterp forget many.ofn --timeout 1us")
        .assert_fails(3, "many.ofn: the time limit");
    // Each of these is far smaller than what is made of it.
    let namespace = format!("Prefix(:=<urn:{}#>)", "x".repeat(20_000));
    let members = Vec::from_iter((0..1400).map(|it| format!(":a{it}"))).join(" ");
    scratch.write(
        "long.ofn",
        format!(
            "{namespace} Ontology({})",
            "SubClassOf(Annotation(:a :b) :a :b) ".to_owned()
                + &format!("SubClassOf(:a ObjectUnionOf({}))", ":a :b ".repeat(2000))
        ),
    );
    scratch.write("pairs.ofn", ontology(&format!("DisjointClasses({members})")));
    scratch
        .write("roles.ofn", each(4000, |it| format!("SubObjectPropertyOf(:r{it} :r{})", it + 1)));
    for command in [
        "forget long.ofn --to owlxml",
        "forget pairs.ofn --remove a1",
        "forget roles.ofn --remove r1",
        "sat --axioms roles.ofn '<r0>T'",
    ] {
        scratch
            .run(&format!("uniterp {command} --max-memory 20MiB"))
            .assert_fails(3, "the memory limit");
    }
    scratch
        .run("truncate -s 5G trans.ofn; uniterp forget trans.ofn --max-memory 8GiB")
        .assert_fails(3, "larger than 4 GiB");
}
