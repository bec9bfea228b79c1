//! Choosing the terms of a view: by a file, a subset or a branch.

use serde_json::json;

use super::samples::garden;
use crate::faults::folder::ontology;
use crate::support::{Scratch, Server, http};

/// The labels of the terms and typedefs in this OBO text.
fn labels(obo: &str) -> String {
    Vec::from_iter(obo.lines().filter_map(|line| line.strip_prefix("name: "))).join(", ")
}

#[track_caller]
fn slim(scratch: &Scratch, options: &str) -> String {
    let ran = scratch.run(&format!("uniterp forget garden.obo --slim --to obo --check {options}"));
    assert!(ran.code == Some(0) && ran.err.contains("check: proved"), "{ran:?}");
    labels(&ran.out)
}

#[test]
fn a_term_file_is_read_as_people_keep_it() {
    let scratch = garden();
    let plain = "GA:0000001\nGA:0000004\npart_of\n";
    let wide = format!("\u{feff}{}", plain.replace('\n', "\r\n"));
    for file in [
        "# my seed\n\nGA:0000001 # whole plant\n  \nGA:0000004\t# leaf vein\nBFO:0000050 # part of"
            .as_bytes(),
        b"GA:0000001 ! whole plant\n#GA:0000002\nGA:0000004 leaf vein\npart_of part of\n",
        b"http://purl.obolibrary.org/obo/GA_0000001\n<http://purl.obolibrary.org/obo/GA_0000004>\nobo:BFO_0000050",
        b"whole plant\n'leaf vein'\n\"part of\" # the relation\n",
        b"id\tlabel\tparent\nGA:0000001\twhole plant\t\nGA:0000004\tleaf vein\tGA:0000005\npart_of\t\t\n",
        b"ID,label\n\"GA:0000001\",\"whole plant\"\nGA:0000004,leaf vein\n,\npart_of,part of\n",
        b"\"label\";\"Term ID\";note\n\"a; b\";\"GA:0000001\";\n;GA:0000004;leaf\npart of;part_of;checked\n",
        b"GA:0000001,\nleaf vein,\npart_of,\n",
        format!("{plain}rdfs:label\nIAO:0000115\noboInOwl:hasDbXref\nowl:Thing\n{plain}").as_bytes(),
        wide.as_bytes(),
        &Vec::from_iter(wide.encode_utf16().flat_map(u16::to_le_bytes)),
    ] {
        scratch.write("terms.txt", file);
        let text = String::from_utf8_lossy(file);
        assert_eq!(slim(&scratch, "--keep @terms.txt"), "whole plant, leaf vein, part of", "{text}");
    }
}

#[test]
fn a_second_term_on_a_line_is_not_passed_over_in_silence() {
    let scratch = garden();
    scratch.write("terms.txt", "part_of\nGA:0000001 GA:0000004\n");
    let ran = scratch.run("uniterp forget garden.obo --keep @terms.txt --slim --strict");
    ran.assert_fails(2, "terms.txt: line 2: only 'GA:0000001' is taken, though 'GA:0000004'");
}

#[test]
fn a_file_to_keep_that_lists_nothing_gets_a_warning() {
    let ran = garden()
        .write("terms.csv", "id,label\n")
        .run("uniterp forget garden.obo --keep @terms.csv");
    ran.assert_fails(0, "warning: terms.csv: it lists no name to keep");
}

#[test]
fn a_list_that_spans_ontologies_needs_leave() {
    let scratch = garden();
    scratch.write("terms.txt", "GA:0000003\npart_of\nCHEBI:15377 # water\nY:2 a leg\n");
    for command in ["forget garden.obo", "diff garden.obo garden.obo"] {
        let command = format!("uniterp {command} --keep @terms.txt");
        let ran = scratch.run(&command);
        ran.assert_fails(
            2,
            "terms.txt: line 3: no class or object property is called 'CHEBI:15377'",
        );
        assert!(ran.err.contains("--ignore-unknown") && ran.out.is_empty(), "{ran:?}");
        scratch.run(&format!("{command} --ignore-unknown")).assert_fails(0, "CHEBI:15377, Y:2");
    }
    assert_eq!(slim(&scratch, "--keep @terms.txt --ignore-unknown"), "leaf, part of");
}

#[test]
fn a_name_that_fits_two_terms_stays_an_error() {
    let scratch = Scratch::new();
    scratch.write("in.obo", "[Term]\nid: X:1\nname: arm\n[Term]\nid: X:2\nname: arm\n");
    let ran = scratch.run("uniterp forget in.obo --keep arm --ignore-unknown");
    assert!(ran.code == Some(2) && ran.err.contains("X_1") && ran.err.contains("X_2"), "{ran:?}");
}

#[test]
fn a_subset_is_kept_with_all_properties() {
    let scratch = garden();
    let basics = "whole plant, leaf, leaf vein, part of";
    assert_eq!(slim(&scratch, "--keep-subset basics"), basics);
    assert_eq!(
        slim(&scratch, "--keep-subset http://purl.obolibrary.org/obo/garden#basics"),
        basics
    );
    let ran = scratch.run(
        "uniterp forget garden.obo -o garden.owl && uniterp forget garden.owl --keep-subset basics --slim --to obo",
    );
    assert_eq!(labels(&ran.out), basics);
    assert!(ran.out.contains("relationship: part_of GA:0000001 ! whole plant"), "{ran:?}");
    let ran = scratch.run("uniterp forget garden.obo --keep-subset basic");
    ran.assert_fails(2, "no class is in a subset called 'basic'; the ontology has basics");
}

#[test]
fn a_branch_has_the_classes_that_follow_to_be_below_its_root() {
    let scratch = garden();
    assert_eq!(slim(&scratch, "--keep-branch organ"), "leaf, organ, needle, part of");
    assert_eq!(slim(&scratch, "--keep-branch 'foliar vein'"), "leaf vein, foliar vein, part of");
    scratch.run("uniterp forget garden.obo --keep-branch part_of").assert_fails(2, "is no class");
}

#[test]
fn lists_subsets_and_branches_add_up() {
    let scratch = garden();
    assert_eq!(
        slim(&scratch, "--keep-branch leaf --keep-branch 'foliar vein' --keep organ"),
        "leaf, leaf vein, organ, needle, foliar vein, part of"
    );
    assert_eq!(
        slim(&scratch, "--keep-subset basics --keep-branch leaf --remove 'leaf vein',part_of"),
        "whole plant, leaf, needle"
    );
}

#[test]
fn individuals_go_and_leave_what_they_say_of_classes() {
    let scratch = Scratch::new();
    let axioms = r#"Declaration(NamedIndividual(:rome)) AnnotationAssertion(rdfs:label :rome "Rome")
        ClassAssertion(:City :rome) ObjectPropertyAssertion(:in :rome :italy) ClassAssertion(:Country :italy)
        SubClassOf(:Roman ObjectHasValue(:from :rome)) SubClassOf(:City :Place)"#;
    scratch.write("in.ofn", ontology(axioms));
    let ran = scratch.run("uniterp forget in.ofn --no-individuals -o out.ofn --json --check");
    let record = &ran.records()[0];
    assert_eq!((&record["exact"], &record["check"]), (&json!(false), &json!("proved")), "{ran:?}");
    assert_eq!(record["outside"]["ClassAssertion"]["dropped"], 2);
    let view = scratch.read("out.ofn").to_lowercase();
    assert!(!["rome", "italy", "individual"].iter().any(|it| view.contains(it)), "{view}");
    let verdict = |axiom| scratch.run(&format!("uniterp prove --axioms out.ofn '{axiom}'")).code;
    assert_eq!(verdict("Roman -> <from>(Place & <in>Country)"), Some(0));
    assert_eq!(verdict("Roman -> <from>Country"), Some(1));
}

#[test]
fn a_theory_has_no_subsets_branches_or_individuals() {
    let scratch = Scratch::new();
    scratch.write("theory.txt", "a -> b\n");
    for option in ["--keep-subset a", "--keep-branch a", "--no-individuals"] {
        scratch.run(&format!("uniterp forget theory.txt -l k {option}")).assert_fails(2, "ontolog");
    }
}

#[test]
fn batches_and_the_server_choose_as_the_command_does() {
    let (scratch, server) = (garden(), Server::start(&[]));
    for (options, mut fields) in [
        ("--keep-subset basics", json!({ "keep_subset": ["basics"] })),
        (
            "--keep-branch organ --no-individuals",
            json!({ "keep_branch": ["organ"], "no_individuals": true }),
        ),
        ("--keep leaf,part_of,Y:2", json!({ "keep": ["leaf", "part_of", "Y:2"] })),
    ] {
        let expected = scratch
            .run(&format!(
                "uniterp forget garden.obo --slim --to obo --ignore-unknown {options} --json"
            ))
            .records()[0]["result"]
            .clone();
        assert!(labels(expected.as_str().unwrap()).contains("leaf"));
        (fields["slim"], fields["to"]) = (json!(true), json!("obo"));
        scratch.write("rows", format!("{fields}\n"));
        let ran = scratch.run("uniterp batch rows --axioms garden.obo --ignore-unknown");
        assert_eq!(ran.records()[0]["result"], expected, "{ran:?}");
        (fields["theory"], fields["ignore_unknown"]) =
            (json!(scratch.read("garden.obo")), json!(true));
        let (_, reply) =
            http("POST", &format!("{}/api/forget", server.url), &[], &fields.to_string());
        assert_eq!(reply["result"], expected, "{reply}");
    }
}
