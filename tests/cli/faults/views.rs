//! Views keep their edges, see into cardinalities and inverses, and are small whatever the order of names.

use serde_json::json;

use super::folder::ontology;
use crate::support::{Ran, Scratch};

/// Runs `forget --check` on a file with this `text`.
fn forget(text: &str, options: &str) -> Ran {
    let ran =
        Scratch::new().write("input", text).run(&format!("uniterp forget input --check {options}"));
    assert!(ran.code == Some(0) && !ran.err.contains("check: wrong"), "{ran:?}");
    ran
}

/// The logical axioms of the view of an ontology with these `axioms`.
fn view(axioms: &str, options: &str) -> Vec<String> {
    forget(&ontology(axioms), options).axioms().into_iter().map(String::from).collect()
}

fn is_exact(axioms: &str, options: &str) -> bool {
    forget(&ontology(axioms), &format!("{options} --json")).records()[0]["exact"] == true
}

#[test]
fn an_edge_that_only_a_union_would_give_is_stated() {
    let axioms = "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) SubClassOf(:B :D)
        SubClassOf(ObjectIntersectionOf(:B ObjectSomeValuesFrom(:s :E)) :C)
        EquivalentClasses(:X ObjectSomeValuesFrom(:r :D))";
    let view = view(axioms, "--remove B");
    assert_eq!((view.len(), &*view[2]), (3, "SubClassOf(:A :X)"));
}

#[test]
fn a_slim_has_the_direct_edges_along_a_transitive_property() {
    let term = |id, more| format!("[Term]\nid: X:{id}\n{more}\n\n");
    let parts = (2..=5).map(|id| term(id, format!("relationship: part_of X:{}", id - 1)));
    let text = format!(
        "format-version: 1.2\n\n{}{}[Typedef]\nid: part_of\nxref: BFO:0000050\nis_transitive: true\n",
        term(1, "name: body".into()),
        String::from_iter(parts),
    );
    let ran = forget(&text, "--keep X:1,X:3,X:5,BFO:0000050 --slim --to text");
    assert!(ran.out.ends_with(")\nX_3 -> <BFO_0000050>X_1\nX_5 -> <BFO_0000050>X_3\n"), "{ran:?}");
    assert!(ran.err.contains("check: proved") && ran.err.contains("minimality: proved"), "{ran:?}");
}

#[test]
fn a_slim_has_what_follows_in_el_and_nothing_twice() {
    for (axioms, kept, expected) in [
        // By a range.
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :X)) SubObjectPropertyOf(:r :x) ObjectPropertyRange(:x :B)", "A,B,r",
         &["SubClassOf(:A ObjectSomeValuesFrom(:r :B))"][..]),
        // By a chain of three, and by an inclusion through a removed property.
        ("SubClassOf(:A ObjectSomeValuesFrom(:x ObjectSomeValuesFrom(:y ObjectSomeValuesFrom(:x :B))))
          SubObjectPropertyOf(ObjectPropertyChain(:x :y :x) :r) SubObjectPropertyOf(:r :z) SubObjectPropertyOf(:z :s)", "A,B,r,s",
         &["SubObjectPropertyOf(:r :s)", "SubClassOf(:A ObjectSomeValuesFrom(:r :B))"]),
        // An empty class has no other edge.
        ("SubClassOf(:A :X) SubClassOf(:X :B) SubClassOf(:X :Y) DisjointClasses(:B :Y)", "A,B",
         &["SubClassOf(:A owl:Nothing)"]),
        // An axiom outside EL gives the edges that it plainly implies.
        ("SubClassOf(:A ObjectIntersectionOf(ObjectMinCardinality(2 :r :X) ObjectAllValuesFrom(:r :Y))) SubClassOf(:X :B)", "A,B,r",
         &["SubClassOf(:A ObjectSomeValuesFrom(:r :B))"]),
        // A definition that stays gives the `is_a`.
        ("SubClassOf(:A :X) SubClassOf(:X ObjectSomeValuesFrom(:r :B)) SubClassOf(ObjectSomeValuesFrom(:r :B) :C)", "A,B,C,r",
         &["SubClassOf(ObjectSomeValuesFrom(:r :B) :C)", "SubClassOf(:A ObjectSomeValuesFrom(:r :B))"]),
    ] {
        assert_eq!(view(axioms, &format!("--slim --keep {kept}")), expected, "{axioms}");
    }
    assert!(!is_exact("SubClassOf(:A :X) SubClassOf(:X :B)", "--slim --remove X"));
    assert!(is_exact("SubClassOf(:A :B) SubClassOf(:X :B)", "--slim --remove X"));
}

#[test]
fn a_theory_of_k_has_a_slim_too() {
    let ran = forget("a -> <>p\np -> b & (c | d)\nb -> c\n", "-l k --remove p --slim");
    assert_eq!(ran.out, "b -> c\na -> <>b\n");
    let scratch = Scratch::new();
    scratch
        .write("input", "a -> p\n")
        .run("uniterp forget input -l gl --remove p --slim")
        .assert_fails(2, "a slim is made in K");
    for other in ["--best-effort", "--approximate 1"] {
        scratch
            .run(&format!("uniterp forget input -l k --slim {other}"))
            .assert_fails(2, "cannot be used with");
    }
}

#[test]
fn a_class_within_a_cardinality_becomes_its_bound_or_definition() {
    let kept = "EquivalentClasses(:Rich ObjectMinCardinality(3 :r :C))";
    for (axioms, expected) in [
        (
            "SubClassOf(:A ObjectMinCardinality(3 :r :X)) SubClassOf(:X :Y) SubClassOf(:Y :C)",
            "SubClassOf(:A ObjectMinCardinality(3 :r :C))",
        ),
        (
            "SubClassOf(:A ObjectMaxCardinality(1 :r :X)) SubClassOf(:C :Y) SubClassOf(:Y :X)",
            "SubClassOf(:A ObjectMaxCardinality(1 :r :C))",
        ),
        (
            "SubClassOf(:A ObjectExactCardinality(2 :r :X)) EquivalentClasses(:X :Y) EquivalentClasses(:Y :C)",
            "SubClassOf(:A ObjectExactCardinality(2 :r :C))",
        ),
    ] {
        let axioms = format!("{axioms} {kept}");
        assert_eq!(view(&axioms, "--remove X,Y"), [expected, kept]);
        assert!(is_exact(&axioms, "--remove X,Y"), "{axioms}");
    }
    // Here no one class can stand for X.
    let both =
        "SubClassOf(:A ObjectMinCardinality(3 :r :X)) SubClassOf(:B ObjectMaxCardinality(2 :r :X))";
    assert!(!is_exact(both, "--remove X"));
}

#[test]
fn an_edge_through_a_removed_chain_is_kept() {
    let axioms = "SubObjectPropertyOf(ObjectPropertyChain(:in :part_of) :in)
        SubClassOf(:Valve ObjectSomeValuesFrom(:part_of :Heart)) SubClassOf(:ValveDisease ObjectSomeValuesFrom(:in :Valve))
        EquivalentClasses(:HeartDisease ObjectSomeValuesFrom(:in :Heart))";
    assert_eq!(view(axioms, "--remove in")[1], "SubClassOf(:ValveDisease :HeartDisease)");
}

#[test]
fn a_property_with_a_kept_inverse_becomes_that() {
    let axioms =
        "InverseObjectProperties(:has_part :part_of) ObjectPropertyRange(:has_part :Component)
        TransitiveObjectProperty(:has_part) ObjectPropertyAssertion(:has_part :car :wheel)
        SubClassOf(:Car ObjectSomeValuesFrom(:has_part :X)) SubClassOf(:X :Wheel)";
    assert_eq!(
        view(axioms, "--remove has_part,X"),
        [
            "ObjectPropertyDomain(:part_of :Component)",
            "TransitiveObjectProperty(:part_of)",
            "ObjectPropertyAssertion(:part_of :wheel :car)",
            "SubClassOf(:Car ObjectSomeValuesFrom(ObjectInverseOf(:part_of) :Wheel))",
        ]
    );
    assert!(is_exact(axioms, "--remove has_part,X"));
}

#[test]
fn the_order_of_names_and_the_number_of_threads_make_no_difference() {
    let stuck = "~Q -> (B & [r]Q)\n~R -> (A & <r>(B & P))\n~P -> (~C & [r](R | ~P))
        R -> (A & ([r](~Q | R) | <r>(R & ~P)))\nP -> (A & [r]<r>Q)\nQ -> (A & <r>(R | ~Q))";
    let swelling = "Q | B\nP | (~C & R)\nR -> [r](Q -> R) | <r>~P\nP -> [r]<r>Q\nQ -> <r>(Q -> R)";
    for options in ["P,Q,R -j 1", "R,Q,P -j 2"] {
        let view = |text| forget(text, &format!("-l k --remove {options}")).out;
        assert_eq!(view(stuck), "C -> [r]<r><r>T\nA\nB | <r>T\n");
        assert_eq!(view(swelling), "C -> [r]<r><r>T\nB | <r>T\n");
    }
}

#[test]
fn helpers_that_are_needless_together_go() {
    let theory = "Person -> <parent>Person & [child]Person\nA -> Person\n<parent>T";
    assert_eq!(forget(theory, "-l k --remove Person").out, "<parent>T\n");
}

/// Axioms whose exact view without X has an axiom for each set of the classes `D…`.
fn exponential() -> String {
    let defined = (0..40).map(|n| {
        format!("EquivalentClasses(:D{n} ObjectSomeValuesFrom(:r ObjectIntersectionOf(:X :Q{n})))")
    });
    ontology(&format!(
        "{} SubClassOf(:X :Y) SubClassOf(:Y :Z) SubClassOf(:Q1 :Q0)",
        Vec::from_iter(defined).join(" ")
    ))
}

#[test]
fn a_best_effort_weakens_just_the_costly_names_and_keeps_their_edges() {
    let ran = forget(&exponential(), "--remove X,Y --best-effort --to text --json");
    let record = &ran.records()[0];
    assert_eq!((&record["weakened_names"], &record["exact"]), (&json!(["X"]), &json!(false)));
    let lines = Vec::from_iter(record["result"].as_str().unwrap().lines());
    assert!(lines.contains(&"D1 -> D0") && lines.contains(&"D7 -> <r>(Q7 & Z)"), "{lines:?}");
    let cheap = forget(&exponential(), "--remove Y --best-effort --json");
    assert_eq!(
        (cheap.records()[0].get("weakened_names"), &cheap.records()[0]["exact"]),
        (Some(&json!([])), &json!(true))
    );
}

#[test]
fn at_a_limit_the_other_kinds_of_view_are_named() {
    let ran = Scratch::new()
        .write("input", exponential())
        .run("uniterp forget input --remove X --timeout 2");
    ran.assert_fails(3, "--best-effort");
    ran.assert_fails(3, "--slim");
}

#[test]
fn what_cannot_bear_on_the_kept_names_costs_nothing() {
    let text = exponential().replace("Ontology(", "Ontology(SubClassOf(:A :M) SubClassOf(:M :B) ");
    assert_eq!(forget(&text, "--keep A,B,r --to text").out, "A -> B\n");
}

#[test]
fn a_comparison_sees_through_transitivity() {
    let fingers = |more: &str| {
        ontology(&format!(
            "TransitiveObjectProperty(:r) Declaration(Class(:A)) Declaration(Class(:B)) {more}"
        ))
    };
    let scratch = Scratch::new();
    scratch.write("old", fingers("SubClassOf(:A ObjectAllValuesFrom(:r :X)) SubClassOf(:B ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r ObjectComplementOf(:X))))"));
    // What the old one says in ALCH alone.
    scratch.write("new", fingers("SubClassOf(:B ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:r owl:Thing))) SubClassOf(ObjectIntersectionOf(:A :B) ObjectSomeValuesFrom(:r ObjectComplementOf(:A)))
        SubClassOf(:B ObjectSomeValuesFrom(:r ObjectComplementOf(:A)))"));
    let ran = scratch.run("uniterp diff old new --check");
    assert_eq!(ran.verdict(), (1, "different"), "{ran:?}");
    assert!(ran.out.contains("only the old entails") && !ran.err.contains("wrong"), "{ran:?}");

    scratch.write(
        "old",
        fingers(
            "SubClassOf(:A ObjectSomeValuesFrom(:r :X)) SubClassOf(ObjectSomeValuesFrom(:r :X) :B)",
        ),
    );
    scratch.write(
        "new",
        fingers(
            "SubClassOf(:A ObjectSomeValuesFrom(:r :Y)) SubClassOf(ObjectSomeValuesFrom(:r :Y) :B)",
        ),
    );
    let ran = scratch.run("uniterp diff old new --check");
    assert_eq!(ran.verdict(), (0, "same"), "{ran:?}");
}

#[test]
fn a_question_to_a_large_ontology_is_put_to_its_module() {
    let chain =
        (0..1200).map(|n| format!("SubClassOf(:C{n} ObjectSomeValuesFrom(:r :C{}))", n + 1));
    let scratch = Scratch::new();
    scratch.write(
        "long",
        ontology(&format!("TransitiveObjectProperty(:r) {}", Vec::from_iter(chain).join(" "))),
    );
    assert_eq!(
        scratch.run("uniterp prove --axioms long 'C1100 -> <r>C1200'").verdict(),
        (0, "valid")
    );
    assert_eq!(
        scratch.run("uniterp prove --axioms long 'C1199 -> <r>C3'").verdict(),
        (1, "invalid")
    );
}
