//! What is written can be read again, has no removed name, and destroys nothing.

use super::folder::{folder, ontology, uniterp};
use crate::support::has_rocq;

#[test]
fn our_own_output_is_read_again_and_text_stays_text() {
    let scratch = folder();
    for file in ["bare-prefix.ttl", "lang.owx", "lang.owl", "emptylang.owl"] {
        for extension in ["ofn", "ttl", "owl", "owx"] {
            let ran = scratch.run(&format!("uniterp forget {file} -o x.{extension} --check 2>&- && uniterp forget x.{extension} --to functional --strict"));
            assert!(ran.axioms().is_empty() && ran.out.contains(" \"a\""), "{file}: {ran:?}");
        }
    }
}

#[test]
fn a_graph_that_uses_a_name_in_two_sorts_comes_back() {
    let graph = "@prefix : <urn:x#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        <urn:x> a owl:Ontology ; :page <urn:y> . :Money a owl:Class .
        :page a owl:DatatypeProperty ; rdfs:range rdfs:Literal .
        :fee a owl:DatatypeProperty ; rdfs:range :Money .
        :amount a owl:DatatypeProperty, owl:ObjectProperty ; rdfs:range :Money .";
    let ran = folder().write("in.ttl", graph).run("uniterp forget in.ttl --check");
    assert!(ran.err.contains("check: proved"), "{ran:?}");
}

#[test]
fn a_removed_name_is_gone_from_every_place() {
    for (file, name, trace) in [
        ("nested.ofn", "Secret", "Secret"),
        ("undeclared.ttl", "secret", "secret"),
        ("punned.ofn", "Eagle", "agle"),
        ("leak.obo", "X:2", "\"X:2\""),
        ("leak.obo", "X:2", "obo:X_2"),
    ] {
        let ran = uniterp(&format!("forget {file} --remove {name} --check"));
        assert!(
            ran.code == Some(0)
                && !ran.out.contains(trace)
                && ran.err.contains("p-freeness: proved"),
            "{ran:?}"
        );
    }
    assert!(
        uniterp("forget leak.obo --remove X:2")
            .err
            .contains("warning: 2 texts in annotations mention the label or id")
    );
}

#[test]
fn a_property_may_have_a_removed_name_as_its_namespace() {
    let axioms = "SubClassOf(<urn:x:Secret> :A) ObjectPropertyAssertion(<urn:x:Secret#has> :i :j)";
    let ran = folder()
        .write("in.ofn", ontology(axioms))
        .run("uniterp forget in.ofn --remove urn:x:Secret --to rdfxml --check");
    assert!(ran.out.contains(":has ") && ran.err.contains("p-freeness: proved"), "{ran:?}");
}

#[test]
fn an_ontologys_iri_does_not_decide_its_syntax() {
    let ran = folder()
        .write("in.ofn", "Ontology(<urn:rdf:about> SubClassOf(<urn:a> <urn:b>))")
        .run("uniterp forget in.ofn --to owlxml | uniterp forget - --to functional");
    assert_eq!(ran.axioms(), ["SubClassOf(<urn:a> <urn:b>)"]);
}

#[test]
fn a_view_stays_in_owl_2_dl_and_has_no_needless_warning() {
    let ran = uniterp("forget anon.ofn --remove X --strict --check");
    assert_eq!(ran.axioms(), ["ClassAssertion(ObjectAllValuesFrom(ObjectInverseOf(:r) :C) _:a)"]);
    let ran = uniterp("forget top.ofn --remove r --strict");
    assert!(ran.axioms().is_empty() && ran.err.is_empty(), "{ran:?}");
}

#[test]
fn clauses_show_the_variables_that_are_declared_and_not_used() {
    assert_eq!(
        uniterp("exists 2 --file unused.cnf -l cpc --to dimacs --strict").out,
        "p cnf 3 0\nc p show 1 3 0\n"
    );
    assert_eq!(
        uniterp("exists 3 --file unused.cnf -l cpc --to dimacs --strict").out,
        "p cnf 2 1\nc p show 1 2 0\n1 2 0\n"
    );
    assert_eq!(
        uniterp("exists --keep 3 --file unused.cnf -l cpc --to dimacs --strict").out,
        "p cnf 3 0\nc p show 3 0\n"
    );
    let scratch = folder();
    scratch.write("vast.cnf", "p cnf 4000000000 1\n1 2 0");
    scratch
        .run("uniterp exists 1 --file vast.cnf -l cpc --to dimacs")
        .assert_fails(3, "memory limit");
}

#[test]
fn no_input_is_replaced_and_no_name_misleads() {
    let scratch = folder();
    scratch
        .write("names.txt", "Hand\n")
        .write("rows.txt", "p & q\n")
        .run("ln -s trans.ofn link.ofn");
    let contents = || ["names.txt", "trans.ofn", "rows.txt"].map(|name| scratch.read(name));
    let before = contents();
    for command in [
        "forget trans.ofn --remove @names.txt -o names.txt",
        "forget trans.ofn --keep @- -o names.txt < names.txt",
        "forget - -o trans.ofn < trans.ofn",
        "forget trans.ofn -o link.ofn",
        "forget top.ofn --import link.ofn -o trans.ofn",
        "batch - -l k --exists p -o rows.txt --overwrite < rows.txt",
    ] {
        scratch.run(&format!("uniterp {command}")).assert_fails(2, "an input");
    }
    assert_eq!(contents(), before);
    for name in ["x.jsonld", "x.owl.xz", "x.nq"] {
        scratch
            .run(&format!("uniterp forget trans.ofn -o {name}"))
            .assert_fails(2, "cannot be written as");
        assert!(!scratch.path(name).exists());
    }
    assert!(scratch.run("uniterp forget trans.ofn -o x.xml && cat x.xml").out.starts_with("<?xml"));
}

#[test]
fn an_old_file_stays_if_the_new_one_cannot_be_written() {
    let scratch = folder();
    scratch.write("rows.txt", "p & q\n").run("uniterp batch rows.txt -l k --exists p --shard 1/1 -o shard.jsonl; mkdir real; ln -s real/view.ofn link.ofn");
    for (command, file) in [
        ("exists p 'p & q' -l k --certificate proof.json", "proof.json"),
        ("forget trans.ofn -o link.ofn", "real/view.ofn"),
        ("merge shard.jsonl -o all.jsonl --overwrite", "all.jsonl"),
    ] {
        assert_eq!(scratch.run(&format!("uniterp {command}")).code, Some(0), "{command}");
        let (old, listing) = (scratch.read(file), scratch.run("ls -AR").out);
        // No file can grow, as on a full disk.
        scratch
            .run(&format!("trap '' XFSZ; ulimit -f 0; uniterp {command}"))
            .assert_fails(2, "too large");
        assert_eq!(
            (!old.is_empty(), scratch.read(file), scratch.run("ls -AR").out),
            (true, old, listing)
        );
    }
    assert!(scratch.path("link.ofn").is_symlink());
    assert!(
        scratch
            .run("echo first > log; uniterp forget top.ofn -o /dev/stdout >> log; cat log")
            .out
            .starts_with("first\nPrefix")
    );
}

#[test]
fn the_proved_checker_quotes_a_name_that_looks_like_a_constant() {
    if has_rocq() {
        assert!(
            folder()
                .run("$PROJECT/proofs/check false-name.json")
                .out
                .contains(r#"exists "False". "False" has"#)
        );
    }
}
