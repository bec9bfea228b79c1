//! A verdict is about the whole file, and a view says when it may have lost something.

use serde_json::json;

use super::folder::{folder, ontology, uniterp};

/// Axioms under which only a model with infinitely many objects has an `A`.
const ENDLESS: &str =
    "SubClassOf(:A ObjectAllValuesFrom(ObjectInverseOf(:r) owl:Nothing)) SubClassOf(:A :B)
    SubClassOf(:B ObjectSomeValuesFrom(:r :B)) InverseFunctionalObjectProperty(:r)";
/// An axiom with a pattern. Whether a value fits one is never known.
const PATTERN: &str = r#"SubClassOf(:A DataSomeValuesFrom(:code DatatypeRestriction(xsd:string xsd:pattern "[0-9]+")))"#;

#[test]
fn a_question_is_put_to_the_outside_axioms_too() {
    assert_eq!(
        uniterp("prove --axioms trans.ofn 'Finger -> <part_of>Arm'").verdict(),
        (0, "valid")
    );
    assert_eq!(
        uniterp("sat --axioms trans.ofn 'Finger & [part_of]~Arm'").verdict(),
        (1, "unsatisfiable")
    );
    let ran = uniterp("prove --strict --axioms trans.ofn 'Finger -> Arm'");
    assert_eq!((ran.verdict(), &*ran.err), ((1, "invalid"), ""));
    let scratch = folder();
    for (axioms, question, verdict) in [
        (
            "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B ObjectAllValuesFrom(ObjectInverseOf(:r) :C))",
            "A -> C",
            "valid",
        ),
        (
            "FunctionalObjectProperty(:r) SubClassOf(:A ObjectSomeValuesFrom(:r :B))",
            "A -> [r]B",
            "valid",
        ),
        ("ClassAssertion(:A :i) SubClassOf(:B ObjectOneOf(:i))", "B -> A", "valid"),
        (
            "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) Declaration(Class(:A))",
            "<r><s>A -> <t>A",
            "valid",
        ),
        (
            r#"DataPropertyRange(:d xsd:string) DataPropertyAssertion(:d :i "x"@en) DataPropertyRange(:e xsd:date) Declaration(Class(:A))"#,
            "A",
            "valid",
        ),
        (
            r#"DataPropertyRange(:d :own) DataPropertyAssertion(:d :i "x") Declaration(Class(:A))"#,
            "A",
            "unknown",
        ),
        ("SubClassOf(:A ObjectMinCardinality(3 :r :B)) ClassAssertion(:A :i)", "A -> B", "invalid"),
        (&format!("{PATTERN} SubClassOf(:B :C)"), "C -> B", "invalid"),
        (&format!("{ENDLESS} SubClassOf(:C :D)"), "D -> C", "invalid"),
    ] {
        let ran = scratch
            .write("in.ofn", ontology(axioms))
            .run(&format!("uniterp prove --axioms in.ofn '{question}'"));
        assert_eq!(ran.verdict().1, verdict, "{axioms}");
    }
}

#[test]
fn an_open_question_is_unknown_and_names_its_axioms() {
    let scratch = folder();
    for (axioms, culprit) in [
        (ENDLESS, "InverseFunctionalObjectProperty(r)"),
        (PATTERN, "xsd:pattern"),
        ("Import(<urn:other>) Declaration(Class(:A))", "Import(<urn:other>)"),
        (
            r#"DataPropertyAssertion(:d :i "x"^^xsd:int) Declaration(Class(:A))"#,
            "DataPropertyAssertion",
        ),
    ] {
        let ran = scratch.write("in.ofn", ontology(axioms)).run("uniterp sat --axioms in.ofn A");
        assert!(ran.verdict() == (3, "unknown") && ran.err.contains(culprit), "{ran:?}");
    }
    scratch.write("in.ofn", ontology("Import(<urn:other>) SubClassOf(:A :B)"));
    let record = scratch.run("uniterp prove --axioms in.ofn 'B -> A' --json").records().remove(0);
    assert_eq!(
        (&record["result"], &record["open"]),
        (&json!("unknown"), &json!(["Import(<urn:other>)"]))
    );
    assert_eq!(scratch.run("uniterp prove --axioms in.ofn 'A -> B'").verdict(), (0, "valid"));
    assert_eq!(
        scratch.run("uniterp prove --axioms in.ofn 'B -> A' --ignore-imports --strict").verdict(),
        (1, "invalid")
    );
    assert_eq!(uniterp("sat --axioms hasself.ttl A").verdict(), (3, "unknown"));
}

#[test]
fn outside_axioms_are_compared_by_their_meaning() {
    let record = uniterp("diff exactly-2.ofn exactly-3.ofn --json").records().remove(0);
    assert_eq!(
        (&record["result"], &record["lost"]),
        (&json!("different"), &json!("SubClassOf(A ObjectExactCardinality(2 r B))"))
    );
    assert_eq!(
        uniterp("diff trans.ofn trans-no.ofn").out,
        "different\nonly the old entails: TransitiveObjectProperty(part_of)\n"
    );
    assert_eq!(
        uniterp("diff trans-redundant.ofn trans.ofn --check --strict").verdict(),
        (0, "same")
    );
    let scratch = folder();
    for (old, new, options, verdict) in [
        ("SymmetricObjectProperty(:r)", "InverseObjectProperties(:r :r)", "", "same"),
        (
            "FunctionalObjectProperty(:r)",
            "SubClassOf(owl:Thing ObjectMaxCardinality(1 :r))",
            "",
            "same",
        ),
        ("ClassAssertion(:X :i) SubClassOf(:X :A)", "ClassAssertion(:A :i)", "", "same"),
        ("ClassAssertion(:X :i) SubClassOf(:X :A)", "Declaration(Class(:A))", "", "different"),
        (
            "SubClassOf(:A :B) TransitiveObjectProperty(:r)",
            "SubClassOf(:A :B) SymmetricObjectProperty(:r)",
            "--keep A,B",
            "same",
        ),
        ("Import(<urn:o>) SubClassOf(:A :B)", "Import(<urn:o>) SubClassOf(:A :B)", "", "same"),
        ("Import(<urn:o>) SubClassOf(:A :B)", "SubClassOf(:A :B)", "", "unknown"),
        (
            "SubClassOf(:A :B)",
            "Import(<urn:o>) Declaration(Class(:A)) Declaration(Class(:B))",
            "",
            "unknown",
        ),
        (
            "Import(<urn:o>) SubClassOf(:A :X) Declaration(Class(:B))",
            "Import(<urn:o>) SubClassOf(:A :Y) Declaration(Class(:B))",
            "",
            "unknown",
        ),
    ] {
        scratch.write("old.ofn", ontology(old)).write("new.ofn", ontology(new));
        let ran = scratch.run(&format!("uniterp diff old.ofn new.ofn --check {options}"));
        assert!(ran.verdict().1 == verdict && !ran.err.contains("wrong"), "{old}: {ran:?}");
    }
}

#[test]
fn a_difference_says_which_findings_are_certain() {
    let scratch = folder();
    scratch.write("old.ofn", ontology(&format!("{PATTERN} SubClassOf(:A :B)")));
    scratch.write("new.ofn", ontology(&format!("{PATTERN} Declaration(Class(:B))")));
    let ran = scratch.run("uniterp diff old.ofn new.ofn");
    assert_eq!((ran.code, &*ran.out), (Some(3), "unknown\nperhaps only the old entails: A -> B\n"));
    assert!(ran.err.contains("xsd:pattern"), "{ran:?}");
    scratch
        .write("old.ofn", ontology(&format!("{PATTERN} SubClassOf(:A :B) DisjointClasses(:B :C)")));
    scratch.write(
        "new.ofn",
        ontology(&format!("{PATTERN} Declaration(Class(:B)) Declaration(Class(:C))")),
    );
    let record = scratch.run("uniterp diff old.ofn new.ofn --json").records().remove(0);
    let fields = ["result", "all_lost", "uncertain_lost", "complete"].map(|key| &record[key]);
    assert_eq!(json!(fields), json!(["different", ["~(B & C)"], ["A -> B"], false]));
}

#[test]
fn an_empty_property_lies_within_every_other() {
    let ran = uniterp("diff empty-role-old.ofn empty-role-new.ofn --check");
    assert!(ran.verdict() == (0, "same") && ran.err.contains("check: proved"), "{ran:?}");
    let scratch = folder();
    scratch
        .write("old.ofn", ontology("SubClassOf(owl:Thing owl:Nothing) SubObjectPropertyOf(:r :s)"));
    scratch
        .write("new.ofn", ontology("SubClassOf(owl:Thing owl:Nothing) SubObjectPropertyOf(:s :r)"));
    assert_eq!(scratch.run("uniterp diff old.ofn new.ofn --check").verdict(), (0, "same"));
}

#[test]
fn a_view_warns_just_if_an_outside_axiom_may_have_cost_something() {
    uniterp("forget silent-trans.ofn --remove Arm --strict --check")
        .assert_fails(2, "may be lost: TransitiveObjectProperty(part_of)");
    let scratch = folder();
    let record = scratch
        .run("uniterp forget silent-trans.ofn --remove Arm -o view.ofn --json")
        .records()
        .remove(0);
    assert_eq!(record["exact"], false);
    let ran = scratch.run("uniterp diff silent-trans.ofn view.ofn");
    assert!(ran.verdict() == (1, "different") && ran.out.contains("<part_of>"), "{ran:?}");
    let cycle =
        "SubClassOf(:A ObjectSomeValuesFrom(:r :X)) SubClassOf(:X ObjectSomeValuesFrom(:r :X))";
    for (axioms, options, exact) in [
        (
            "TransitiveObjectProperty(:r) SubClassOf(:A ObjectSomeValuesFrom(:r :X)) SubClassOf(:X :B)",
            "",
            true,
        ),
        (
            &format!(
                "{cycle} TransitiveObjectProperty(:s) SubClassOf(:A ObjectSomeValuesFrom(:s :A))"
            ),
            "",
            true,
        ),
        (&format!("{cycle} FunctionalObjectProperty(:r)"), "", false),
        (cycle, "--approximate 1", false),
        ("SubClassOf(:X ObjectMaxCardinality(1 :r))", "", true),
        ("SubClassOf(:A ObjectMinCardinality(2 :r :X)) FunctionalObjectProperty(:r)", "", true),
        (
            "SubClassOf(ObjectMinCardinality(2 :r :X) :A) SubClassOf(:B ObjectAllValuesFrom(:r :X))",
            "",
            false,
        ),
        ("Import(<urn:o>) SubClassOf(:A :X)", "", false),
        ("Import(<urn:o>) SubClassOf(:A :X)", "--ignore-imports", true),
        ("SubClassOf(:A :X) TransitiveObjectProperty(:r)", "--to text", false),
    ] {
        let ran = scratch
            .write("in.ofn", ontology(axioms))
            .run(&format!("uniterp forget in.ofn --remove X --json {options}"));
        let record = ran.records().remove(0);
        let is_told = record.get("warnings").or(record.get("approximated")).is_some();
        assert_eq!((&record["exact"], is_told), (&json!(exact), !exact), "{axioms}: {record}");
    }
}

#[test]
fn a_member_whose_formula_lacks_the_removed_name_keeps_its_meaning() {
    let scratch = folder();
    scratch.write("in.ofn", ontology("EquivalentClasses(ObjectMinCardinality(0 :r :X) :A :B)"));
    assert_eq!(
        scratch.run("uniterp forget in.ofn --remove X | uniterp prove --axioms - A").verdict(),
        (0, "valid")
    );
}

#[test]
fn no_name_of_ours_meets_a_users() {
    let ran = uniterp("forget part.owx --remove X --check --to functional");
    let part = "<http://e/o#part%200>";
    let expected = [
        format!("SubClassOf({part} <http://e/o#D>)"),
        format!("SubClassOf(<http://e/o#A> {part})"),
        format!("ClassAssertion({part} <http://e/o#i>)"),
    ];
    assert_eq!(ran.axioms(), expected);
}

#[test]
fn the_helpers_of_two_views_never_meet() {
    let scratch = folder();
    for extension in ["ofn", "txt"] {
        let ran = scratch.run(&format!(
            "uniterp forget helper-clash.ofn --keep A,B,r -o first.{extension} && uniterp forget helper-clash.ofn --keep C,D,r -o second.{extension}"
        ));
        assert_eq!(ran.code, Some(0), "{ran:?}");
    }
    scratch.run("cat first.txt second.txt > both.txt");
    for joined in [
        "first.ofn --import second.ofn",
        "view-v1-first.ofn --import view-v1-second.owl",
        "both.txt -l k",
    ] {
        let prove = |question| {
            scratch.run(&format!("uniterp prove --axioms {joined} '{question}'")).verdict().0
        };
        assert_eq!(["A -> <r>D", "A -> <r><r>B", "C -> <r><r>D"].map(prove), [1, 0, 0], "{joined}");
    }
    assert_eq!(scratch.run("uniterp diff view-v1-first.ofn first.ofn").verdict(), (0, "same"));
}

#[test]
fn helpers_are_never_shared_names_and_are_unfolded_again() {
    let scratch = folder();
    for (extension, logic, global) in [("ofn", "", ""), ("txt", "-l k", "--global")] {
        let both = |first, second| {
            format!(
                "uniterp forget helper-clash.ofn --remove {first} -o half.{extension} && uniterp forget half.{extension} {logic} --remove {second} -o {first}.{extension}"
            )
        };
        let ran = scratch.run(&format!(
            "{} && {} && uniterp diff P.{extension} Q.{extension} {logic} {global} --check",
            both('P', 'Q'),
            both('Q', 'P')
        ));
        assert_eq!(ran.verdict(), (0, "same"), "{ran:?}");
        let ran = scratch
            .run(&format!("uniterp forget P.{extension} {logic} --approximate 1 --to text | sort"));
        assert_eq!(ran.out, "A -> <r>(B & <r>T)\nC -> <r>(D & <r>T)\n");
    }
    assert_eq!(
        scratch.run("uniterp forget view-v1-first.ofn --approximate 1 --to text").out,
        "A -> <r>(B & <r>T)\n"
    );
}
