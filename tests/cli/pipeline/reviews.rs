//! `diff` as a curator reads it, and the axioms that a finding follows from.

use serde_json::json;

use super::samples::{garden, sample};
use crate::faults::folder::ontology;
use crate::support::{Scratch, Server, http};

/// The garden, and as `new.obo` a version of it with some changes of each kind.
fn versions() -> Scratch {
    let new = sample("garden.obo")
        .replace("[Term]\nid: GA:0000002\nname: shoot system\nrelationship: part_of GA:0000001 ! whole plant", "[Term]\nid: GA:0000010\nname: root")
        .replace("relationship: part_of GA:0000002 {source=\"PMID:3\"} ! shoot system\n", "")
        .replace("name: vein\n", "name: vein\nis_a: GA:0000006\n")
        .replace("name: needle\nis_a: GA:0000003 ! leaf", "name: needle\nis_obsolete: true");
    let scratch = garden();
    scratch.write("new.obo", new);
    scratch
}

#[test]
fn findings_have_labels_and_stand_under_their_terms() {
    let ran = versions().run("uniterp diff garden.obo new.obo");
    let expected = "\
different

'leaf' [GA:0000003]
only the old entails: GA_0000003 -> <BFO_0000050><BFO_0000050>GA_0000001
    'leaf' [GA:0000003] SubClassOf 'part of' [BFO:0000050] some ('part of' [BFO:0000050] some 'whole plant' [GA:0000001])

'needle' [GA:0000007]
only the old entails: GA_0000007 -> GA_0000003
    'needle' [GA:0000007] SubClassOf 'leaf' [GA:0000003]

'vein' [GA:0000005]
only the new entails: GA_0000005 -> GA_0000006
    'vein' [GA:0000005] SubClassOf 'organ' [GA:0000006]

added: 'root' [GA:0000010]
removed: 'shoot system' [GA:0000002]
obsoleted: 'needle' [GA:0000007]
";
    assert_eq!((ran.code, &*ran.out), (Some(1), expected));
}

#[test]
fn the_record_and_the_server_have_the_same() {
    let (scratch, server) = (versions(), Server::start(&[]));
    let record =
        scratch.run("uniterp diff garden.obo new.obo --explain --json").records().remove(0);
    let root = json!([{ "id": "GA:0000010", "iri": "http://purl.obolibrary.org/obo/GA_0000010", "label": "root" }]);
    assert_eq!(record["added_terms"], root);
    let change = &record["changes"][0];
    assert_eq!((&change["version"], &change["term"]["label"]), (&json!("old"), &json!("leaf")));
    assert_eq!(change["justification"]["axioms"].as_array().unwrap().len(), 2);
    let fields = json!({ "theory": scratch.read("garden.obo"), "new": scratch.read("new.obo"), "explain": true });
    let (_, mut reply) =
        http("POST", &format!("{}/api/compare", server.url), &[], &fields.to_string());
    for change in reply["changes"].as_array_mut().unwrap() {
        change["consequence"] = change["consequence"]["ascii"].take();
    }
    for field in ["changes", "added_terms", "removed_terms", "obsoleted_terms"] {
        assert!(record[field].is_array() && reply[field] == record[field], "{field}: {reply}");
    }
}

#[test]
fn markdown_has_a_summary_and_a_section_for_each_term() {
    let ran = versions().run("uniterp diff garden.obo new.obo --to markdown --explain");
    for part in [
        "Verdict: **different**. 2 consequences lost, 1 gained, 1 term added, 1 term removed, 1 term obsoleted.",
        "### `vein` [`GA:0000005`](<http://purl.obolibrary.org/obo/GA_0000005>)\n\n- **Gained:** `'vein' [GA:0000005] SubClassOf 'organ' [GA:0000006]`\n  - because:\n",
        "### Terms added\n\n- `root` ",
    ] {
        assert!(ran.code == Some(1) && ran.out.contains(part), "{part}\n{}", ran.out);
    }
}

#[test]
fn a_label_makes_no_markup_and_no_line_of_its_own() {
    let scratch = Scratch::new();
    let label = "AnnotationAssertion(rdfs:label :A \"`@all` <b>\nonly the new entails: x\") Declaration(Class(:B))";
    scratch.write("old.ofn", ontology(&format!("{label} SubClassOf(:A :B)")));
    scratch.write("new.ofn", ontology(&format!("{label} Declaration(Class(:A))")));
    let markdown = scratch.run("uniterp diff old.ofn new.ofn --to markdown").out;
    assert!(markdown.contains("### `` `@all` <b> only the new entails: x `` `A`\n"), "{markdown}");
    let text = scratch.run("uniterp diff old.ofn new.ofn --explain").out;
    assert_eq!(text.lines().filter(|line| line.starts_with("only the")).count(), 1, "{text}");
}

/// The lines below `because:`.
#[track_caller]
fn grounds(scratch: &Scratch, command: &str) -> Vec<String> {
    let ran = scratch.run(&format!("uniterp {command} --explain"));
    let (_, lines) = ran.out.split_once("because:\n").unwrap_or_else(|| panic!("{ran:?}"));
    lines.lines().take_while(|line| line.starts_with("  ")).map(|line| line.trim().into()).collect()
}

#[test]
fn a_justification_is_a_smallest_one_and_not_just_minimal() {
    // Each path is a minimal set. The short one comes first, in the middle, or last.
    let long = ["A B", "B C", "C D", "D Z", "A E", "E G", "G Z"];
    for at in [0, 4, 7] {
        let (scratch, links) =
            (Scratch::new(), [&long[..at], &["A S", "S Z"], &long[at..]].concat());
        let owl = links.iter().map(|it| format!("SubClassOf(:{})", it.replace(' ', " :")));
        scratch.write("old.ofn", ontology(&String::from_iter(owl)));
        scratch.write("new.ofn", ontology("Declaration(Class(:A)) Declaration(Class(:Z))"));
        scratch.write(
            "old.txt",
            links.iter().map(|it| it.replace(' ', " -> ") + "\n").collect::<String>(),
        );
        scratch.write("new.txt", "Z -> A\n");
        for command in [
            "prove --axioms old.ofn 'A -> Z'",
            "sat --axioms old.ofn 'A & ~Z'",
            "diff old.ofn new.ofn",
            "diff new.ofn old.ofn",
        ] {
            assert_eq!(
                grounds(&scratch, command),
                ["A SubClassOf S", "S SubClassOf Z"],
                "{command}"
            );
        }
        for command in [
            "prove --axioms old.txt 'A -> Z' -l k",
            "prove --axioms old.txt 'A -> Z' -l il",
            "diff old.txt new.txt --global -l k",
        ] {
            assert_eq!(grounds(&scratch, command), ["A -> S", "S -> Z"], "{command}");
        }
    }
}

#[test]
fn a_justification_has_the_outside_axioms_that_it_needs() {
    let grounds =
        grounds(&garden(), r#"prove --axioms garden.obo 'needle -> <part_of>"whole plant"'"#);
    let expected = [
        "'shoot system' [GA:0000002] SubClassOf 'part of' [BFO:0000050] some 'whole plant' [GA:0000001]",
        "'leaf' [GA:0000003] SubClassOf 'part of' [BFO:0000050] some 'shoot system' [GA:0000002]",
        "'needle' [GA:0000007] SubClassOf 'leaf' [GA:0000003]",
        "'part of' [BFO:0000050] Characteristics Transitive",
    ];
    assert_eq!(grounds, expected);
}

#[test]
fn only_what_follows_from_axioms_is_justified() {
    let scratch = garden();
    let explained =
        |axiom| scratch.run(&format!("uniterp prove --axioms garden.obo '{axiom}' --explain")).out;
    assert_eq!(explained("leaf -> leaf"), "valid\nthis follows without any axiom\n");
    assert!(!explained("leaf -> needle").contains("because"));
}
