//! `forget`, and ontologies in `diff`, `prove` and `sat`.

use std::collections::BTreeSet;

use serde_json::json;

use crate::konclude::{KONCLUDE, classify, with_definitions};
use crate::support::{Scratch, available, project};

const KITCHEN: &str = "http://purl.obolibrary.org/obo/kitchen#";
const CLASSES: [&str; 11] = [
    "Pizza",
    "Margherita",
    "CheesyPizza",
    "PlainPizza",
    "Cheese",
    "Mozzarella",
    "Tomato",
    "Ham",
    "Food",
    "Dough",
    "Starter",
];
const ROLES: [&str; 3] = ["hasPart", "hasTopping", "grownFrom"];

fn kitchen() -> Scratch {
    let scratch = Scratch::new();
    assert_eq!(scratch.run("cp $PROJECT/tests/ontologies/* .").code, Some(0));
    scratch
}

/// The axioms that `forget` gives for these, in the functional syntax and with `:` as their prefix.
fn forgotten(axioms: &str, options: &str) -> (Vec<String>, serde_json::Value) {
    let scratch = Scratch::new();
    scratch.write("in.ofn", format!("Prefix(:=<urn:t#>) Ontology({axioms})"));
    let ran = scratch.run(&format!("uniterp forget in.ofn -o out.ofn --json --check {options}"));
    assert_eq!(ran.code, Some(0), "{ran:?}");
    let text = scratch.read("out.ofn");
    let lines = text.lines().skip_while(|line| !line.starts_with("Ontology")).skip(1);
    (lines.filter(|line| *line != ")").map(String::from).collect(), ran.records().remove(0))
}

#[test]
fn konclude_finds_the_same_subsumptions_in_each_syntax() {
    if !available(&[KONCLUDE, "timeout"], "the comparison with Konclude") {
        return;
    }
    let scratch = kitchen();
    let reference = std::fs::read_to_string(project("tests/ontologies/kitchen.ofn")).unwrap();
    let hierarchy = |name: &str, kept: &BTreeSet<String>| {
        // Now and then Konclude misses a subsumption, so two runs are joined.
        let [mut found, again] =
            [(); 2].map(|()| classify(&scratch.path(name), kept, 300, true).unwrap());
        again.into_iter().for_each(|(class, above)| found.entry(class).or_default().extend(above));
        found
    };
    for (input, output, removed) in [
        ("ofn", "owl", "Mozzarella,Starter"),
        ("omn", "owx", "Cheese"),
        ("ttl", "ofn", "hasTopping"),
        ("owl", "ttl", "Pizza,Food,grownFrom"),
        ("owx", "owl", "Cheese,Mozzarella,Pizza"),
        ("obo", "owx", "Starter,Cheese,hasTopping"),
    ] {
        let iris = |names: &[&str]| {
            let kept = names.iter().filter(|name| !removed.split(',').any(|gone| gone == **name));
            BTreeSet::from_iter(kept.map(|name| format!("{KITCHEN}{name}")))
        };
        let (classes, roles) = (iris(&CLASSES), iris(&ROLES));
        let pairs = Vec::from_iter(
            roles
                .iter()
                .flat_map(|role| classes.iter().map(move |class| (role.clone(), class.clone()))),
        );
        let script = format!(
            "uniterp forget kitchen.{input} --remove {removed} -o view.{output} && uniterp forget view.{output} --to functional"
        );
        let ran = scratch.run(&script);
        assert_eq!(ran.code, Some(0), "{ran:?}");
        assert_eq!(
            hierarchy(&format!("view.{output}"), &classes),
            hierarchy("kitchen.ofn", &classes),
            "{script}"
        );
        // Transitivity is outside the logic, for which alone the view is complete.
        let [before, after] = [&reference, &ran.out].map(|text| {
            let lines = text.lines().filter(|line| !line.starts_with("TransitiveObjectProperty"));
            scratch
                .write("defined.ofn", with_definitions(&Vec::from_iter(lines).join("\n"), &pairs));
            hierarchy("defined.ofn", &classes)
        });
        assert!(before.values().flatten().count() > 20, "{script}");
        assert_eq!(after, before, "{script}");
    }
}

#[test]
fn untouched_axioms_keep_their_order_and_annotations() {
    let (axioms, record) = forgotten(
        r#"Declaration(Class(:B)) AnnotationAssertion(rdfs:label :B "a B") AnnotationAssertion(rdfs:seeAlso :A :B)
        SubClassOf(Annotation(rdfs:comment "why") :Z ObjectUnionOf(:A owl:Nothing)) AnnotationAssertion(rdfs:label :A "an A")
        DisjointClasses(Annotation(rdfs:comment "all") :C :B :D) SubClassOf(:A :B) EquivalentClasses(:B :E :F)"#,
        "--remove 'a B'",
    );
    let expected = [
        r#"SubClassOf(Annotation(rdfs:comment "why") :Z ObjectUnionOf(:A owl:Nothing))"#,
        r#"AnnotationAssertion(rdfs:label :A "an A")"#,
        r#"DisjointClasses(Annotation(rdfs:comment "all") :C :D)"#,
        "EquivalentClasses(:E :F)",
    ];
    assert_eq!(axioms[..4], expected);
    assert!(axioms.len() == 7 && axioms.iter().all(|axiom| !axiom.contains(":B")), "{axioms:?}");
    assert_eq!(
        (&record["axioms"], &record["helpers"], &record["check"]),
        (&json!(4), &json!(0), &json!("proved"))
    );
    assert_eq!(
        record["warnings"],
        json!(["1 annotation is left out, since the value is a removed name"])
    );
}

#[test]
fn axioms_outside_the_logic_are_kept_weakened_or_dropped_and_counted() {
    let (axioms, record) = forgotten(
        "SubClassOf(:B :C) SubClassOf(:A ObjectMinCardinality(2 :r :B)) ClassAssertion(:B :i) DataPropertyDomain(:d :B)
        SubClassOf(:D ObjectMaxCardinality(1 :r :B)) TransitiveObjectProperty(:r) SubClassOf(:E ObjectSomeValuesFrom(ObjectInverseOf(:r) :B))",
        "--remove B",
    );
    let expected = [
        "ClassAssertion(:C :i)",
        "DataPropertyDomain(:d :C)",
        "SubClassOf(:A ObjectSomeValuesFrom(:r :C))",
        "SubClassOf(:E ObjectSomeValuesFrom(ObjectInverseOf(:r) :C))",
        "TransitiveObjectProperty(:r)",
    ];
    assert_eq!(Vec::from_iter(BTreeSet::from_iter(axioms)), expected);
    assert_eq!(record["outside"]["SubClassOf"], json!({ "kept": 0, "weakened": 2, "dropped": 1 }));
    assert_eq!(
        record["outside"]["TransitiveObjectProperty"],
        json!({ "kept": 1, "weakened": 0, "dropped": 0 })
    );
    kitchen()
        .run("uniterp forget kitchen.ofn --remove hasPart --strict")
        .assert_fails(2, "weakened or dropped");
}

#[test]
fn a_helper_is_marked_and_never_takes_a_name_that_is_there() {
    let cycle = "Declaration(Class(<urn:uniterp:helper#Helper_1>)) SubClassOf(:A :B) SubClassOf(:B ObjectSomeValuesFrom(:r :B))";
    let (axioms, record) = forgotten(cycle, "--remove B");
    let is_new = |axiom: &String| {
        axiom.starts_with("SubClassOf(:A ObjectSomeValuesFrom(:r <urn:uniterp:helper#")
            && axiom.ends_with("/Helper_1>))")
    };
    assert!(axioms.iter().any(is_new), "{axioms:?}");
    assert!(
        axioms.iter().any(|axiom| axiom.contains("A helper class, made by uniterp"))
            && record["helpers"] == 1
    );
    let (axioms, record) = forgotten(cycle, "--remove B --approximate 1");
    assert_eq!(
        axioms[1..],
        ["SubClassOf(:A ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r owl:Thing)))"]
    );
    assert_eq!(
        (&record["helpers"], &record["approximated"], &record["check"]),
        (&json!(0), &json!(true), &json!("unknown"))
    );
}

#[test]
fn names_come_from_lists_and_files_and_a_wrong_one_writes_nothing() {
    let scratch = kitchen();
    scratch.write("names", "\u{feff}# to keep\r\n:Margherita\r\n\r\nhttp://purl.obolibrary.org/obo/kitchen#CheesyPizza\r\n");
    let ran = scratch.run("cat kitchen.ttl | uniterp forget - --keep @names --to text");
    assert_eq!(ran.out, "Margherita -> CheesyPizza\n");
    assert!(ran.err.contains("warning: --keep names no object property"));
    for (options, cause) in [
        ("--remove Mozarella -o out.owl", "the nearest: Mozzarella"),
        ("-o out.jsonld", "cannot be written as .jsonld"),
        ("-o kitchen.ofn", "is an input"),
        ("-o no/out.owl", "there is no such folder"),
        ("-l gl -o out.owl", "an ontology's logic is K"),
    ] {
        scratch.run(&format!("uniterp forget kitchen.ofn {options}")).assert_fails(2, cause);
        assert!(!scratch.path("out.owl").exists());
    }
    scratch
        .write("theory", "a -> b")
        .run("uniterp forget theory --remove a")
        .assert_fails(2, "--logic is required");
    scratch.run("uniterp forget theory --remove A -l k").assert_fails(2, "the nearest: a");
}

#[test]
fn imports_are_read_only_from_the_files_given() {
    let scratch = Scratch::new();
    scratch.write("main.ofn", "Ontology(Import(<urn:lib>) SubClassOf(<urn:t#A> <urn:t#B>))");
    scratch.write("lib.ofn", "Ontology(<urn:lib> SubClassOf(<urn:t#B> <urn:t#C>))");
    let ran = scratch.run("uniterp forget main.ofn --remove B");
    assert!(
        ran.out.contains("Import(<urn:lib>)")
            && ran.err.contains("the import <urn:lib> is not fetched"),
        "{ran:?}"
    );
    let ran = scratch.run("uniterp forget main.ofn --remove B --import lib.ofn --to text");
    assert_eq!((&*ran.out, &*ran.err), ("A -> C\n", ""));
}

#[test]
fn at_a_limit_the_result_so_far_is_written_and_the_rest_listed() {
    let scratch = Scratch::new();
    let guarded = String::from_iter((0..40).map(|i| format!("a{i} -> [](p | b{i})\n")));
    scratch.write("hard.txt", guarded + "c -> <>~p\nx -> q\nq -> y\n");
    let ran =
        scratch.run("uniterp forget hard.txt -l k --remove p,q --max-memory 4MB -o out.txt --json");
    ran.assert_fails(3, "1 name is still in it: p");
    assert_eq!(
        (&ran.records()[0]["status"], &ran.records()[0]["remaining"]),
        (&json!("limit"), &json!(["p"]))
    );
    assert!(scratch.read("out.txt").ends_with("a39 -> [](p | b39)\nc -> <>~p\nx -> y\n"));
}

#[test]
fn a_theory_becomes_an_ontology_and_its_names_stay_text() {
    let scratch = Scratch::new();
    scratch.write("odd.txt", "\"a <b> #1\" -> <>p\np -> \"50%\"\n");
    for extension in ["owl", "owx", "ofn", "ttl"] {
        let ran = scratch.run(&format!("uniterp forget odd.txt -l k --remove p -o odd.{extension} && uniterp forget odd.{extension} --to text"));
        assert_eq!(ran.out, "\"a%20%3Cb%3E%20%231\" -> <sees>\"50%25\"\n", "{ran:?}");
    }
}

#[test]
fn ontologies_are_compared_by_their_consequences() {
    let scratch = kitchen();
    let ran = scratch.run("uniterp forget kitchen.obo --remove Mozzarella,Starter -o view.ttl 2>&-; uniterp diff kitchen.owl view.ttl");
    assert_eq!((ran.code, &*ran.out), (Some(0), "same\n"));
    assert!(ran.err.contains("the other lacks 0 of them"));
    let ran = scratch.run("grep -v 'SubObjectProp\\|:Mozzarella :Cheese' kitchen.ofn > new.ofn; uniterp diff kitchen.omn new.ofn --check --json");
    let record = ran.records().remove(0);
    assert_eq!(
        record["all_lost"],
        json!(["Mozzarella -> Cheese", "SubObjectPropertyOf(hasTopping hasPart)"])
    );
    assert_eq!(
        (ran.code, &record["gained"], &record["check"]),
        (Some(1), &json!(null), &json!("proved"))
    );
    let ran = scratch.run("uniterp diff 'a -> <>p, p -> b' 'a -> <>b' -l k --global --check");
    assert_eq!((ran.code, &*ran.out), (Some(0), "same\n"));
}

#[test]
fn prove_and_sat_take_axioms_at_every_world() {
    let scratch = kitchen();
    assert_eq!(scratch.run("uniterp prove --axioms kitchen.owx 'Margherita -> CheesyPizza & <hasPart>\"buffalo mozzarella\"'").out, "valid\n");
    assert_eq!(
        scratch.run("uniterp sat --axioms kitchen.obo Starter").out,
        "satisfiable\nw0: {Food, Starter}  sees w0 by grownFrom\n"
    );
    scratch.run("uniterp sat --axioms kitchen.obo Startr").assert_fails(2, "the nearest: Starter");
    scratch
        .run("uniterp sat --axioms kitchen.obo '<Pizza>T'")
        .assert_fails(2, "'Pizza' is no object property");
    scratch.write("endless", "a -> <>a");
    for (logic, verdict) in [("k", "satisfiable\nw0: {a}  sees w0\n"), ("gl", "unsatisfiable\n")] {
        assert_eq!(scratch.run(&format!("uniterp sat a --axioms endless -l {logic}")).out, verdict);
    }
    let ran = scratch.write("ruled", "~~a").run("uniterp prove a --axioms ruled -l il");
    assert_eq!(ran.out, "invalid\nw0: {}  before w1\nw1: {a}\n");
}
