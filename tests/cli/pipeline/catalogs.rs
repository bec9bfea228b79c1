//! Imports by an XML catalog.

use std::net::TcpListener;

use crate::support::Scratch;

fn module(name: &str, imports: &[&str], axiom: &str) -> String {
    let imports = imports.iter().map(|it| format!("Import(<http://example.org/{it}>)"));
    let imports = String::from_iter(imports);
    format!("Prefix(:=<urn:t#>) Ontology(<http://example.org/{name}> {imports} {axiom})")
}

fn catalog(entries: &str) -> String {
    format!(
        r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <group id="Folder Repository" prefer="public" xml:base="">{entries}</group>
</catalog>"#
    )
}

fn entry(name: &str, file: &str) -> String {
    format!(r#"<uri id="x" name="http://example.org/{name}" uri="{file}"/>"#)
}

/// A folder as Protégé leaves it. The imports form a cycle, and one calls itself by another IRI.
fn repository() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("mkdir -p src/imports");
    let entries =
        [("edit", "edit.ofn"), ("b", "imports/b%20import.ofn"), ("c", "imports/c.ofn.gz")];
    scratch
        .write("src/edit.ofn", module("edit", &["b"], "SubClassOf(:A :B)"))
        .write("src/imports/b import.ofn", module("renamed", &["c"], "SubClassOf(:B :C)"))
        .write("src/imports/c.ofn", module("c", &["edit", "b"], "SubClassOf(:C :D)"))
        .write(
            "src/catalog-v001.xml",
            catalog(&entries.map(|(name, file)| entry(name, file)).concat()),
        )
        .run("gzip src/imports/c.ofn");
    scratch
}

const CATALOG: &str = "--catalog src/catalog-v001.xml";

#[test]
fn imports_and_theirs_are_found_for_each_question() {
    let scratch = repository();
    scratch.write("flat.ofn", module("flat", &[], "SubClassOf(:A :D)"));
    scratch.write("rows", "A -> D\n");
    for (command, start) in [
        ("forget src/edit.ofn --keep A,D --to text", "A -> D\n"),
        ("prove --axioms src/edit.ofn 'A -> D'", "valid\n"),
        ("prove --axioms src/edit.ofn 'D -> A'", "invalid\n"),
        ("sat --axioms src/edit.ofn 'A & ~D'", "unsatisfiable\n"),
        ("diff src/edit.ofn flat.ofn", "same\n"),
        ("batch rows --axioms src/edit.ofn --prove", r#"{"id":"1","status":"ok","result":"valid""#),
    ] {
        let ran = scratch.run(&format!("uniterp {command} {CATALOG} --strict"));
        assert!(ran.out.starts_with(start), "{command}: {ran:?}");
    }
    let ran = scratch.run(&format!("uniterp forget src/edit.ofn {CATALOG}"));
    assert!(ran.out.contains("SubClassOf(:C :D)") && !ran.out.contains("Import"), "{ran:?}");
}

#[test]
fn a_catalog_beside_the_file_is_mentioned_and_not_used() {
    let scratch = repository();
    let ran = scratch.run("uniterp prove --axioms src/edit.ofn 'B -> A'");
    ran.assert_fails(3, CATALOG);
    let ran = scratch.run("rm src/catalog-v001.xml; uniterp prove --axioms src/edit.ofn 'B -> A'");
    assert!(ran.err.contains("--import") && !ran.err.contains("catalog-v001"), "{ran:?}");
}

#[test]
fn an_entry_that_leads_to_the_network_is_not_followed() {
    let (scratch, listener) = (repository(), TcpListener::bind("127.0.0.1:0").unwrap());
    let address = format!("http://{}/b.owl", listener.local_addr().unwrap());
    let entries = format!(r#"{}<nextCatalog catalog="{address}"/>"#, entry("b", &address));
    scratch.write("src/catalog-v001.xml", catalog(&entries));
    let ran = scratch.run(&format!("uniterp prove --axioms src/edit.ofn 'B -> A' {CATALOG}"));
    ran.assert_fails(3, "the import <http://example.org/b> is not fetched");
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());
}

#[test]
fn a_fault_names_its_file() {
    let scratch = repository();
    let forget =
        |before: &str| scratch.run(&format!("{before}; uniterp forget src/edit.ofn {CATALOG}"));
    forget("echo 'Ontology(Sub' > 'src/imports/b import.ofn'")
        .assert_fails(2, "b import.ofn: line 1");
    forget("rm src/imports/b*")
        .assert_fails(2, "the catalog leads <http://example.org/b> to src/imports/b");
    forget("cp src/edit.ofn src/catalog-v001.xml")
        .assert_fails(2, "catalog-v001.xml: this is no XML catalog");
    forget("rm src/catalog-v001.xml").assert_fails(2, "src/catalog-v001.xml: No such file");
}

#[test]
fn a_view_replaces_neither_an_import_nor_the_catalog() {
    let scratch = repository();
    for file in ["src/imports/b import.ofn", "src/catalog-v001.xml"] {
        let before = scratch.read(file);
        let ran = scratch
            .run(&format!("uniterp forget src/edit.ofn {CATALOG} --to functional -o '{file}'"));
        assert_eq!((ran.code, scratch.read(file)), (Some(2), before), "{ran:?}");
    }
}
