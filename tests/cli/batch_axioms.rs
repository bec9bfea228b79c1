//! Batches of questions about an ontology or a theory.

use crate::support::Scratch;

const SHOP: &str = r#"Prefix(:=<urn:shop#>) Ontology(
    AnnotationAssertion(rdfs:label :B "salt, coarse")
    SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:C :D))"#;

fn shop() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("shop.ofn", SHOP);
    scratch
}

#[test]
fn signatures_and_questions_need_not_name_their_kind() {
    let rows = r#"{"remove": ["salt, coarse"], "to": "text"}
{"keep": "A, D", "to": "text"}
{"formula": "A -> D"}
{"question": "sat", "formula": "A & ~C"}
{"new": "Prefix(:=<urn:shop#>) Ontology(SubClassOf(:A :D))"}
{"remove": [], "to": "text"}
"#;
    // A pipe can be read only once.
    let ran = shop().write("rows", rows).run("uniterp batch rows --axioms <(cat shop.ofn)");
    let expected = [
        "C -> D\nA -> C\n",
        "A -> D\n",
        "valid",
        "unsatisfiable",
        "same",
        "A -> B\nB -> C\nC -> D\n",
    ];
    assert_eq!(
        Vec::from_iter(ran.records().iter().map(|it| it["result"].clone())),
        expected,
        "{ran:?}"
    );
    assert!(ran.code == Some(0) && !ran.err.contains("warning"), "{ran:?}");
}

#[test]
fn tables_and_lines_serve_too() {
    let scratch = shop();
    let sizes = |text: &str, options: &str| {
        let ran = scratch.write("rows", text).run(&format!("uniterp batch rows {options}"));
        assert!(ran.code == Some(0) && !ran.err.contains("warning"), "{ran:?}");
        Vec::from_iter(ran.records().iter().map(|it| it["removed"].as_u64().unwrap()))
    };
    assert_eq!(sizes("keep\nA, D\nA, 'salt, coarse', urn:shop#C\n", "--axioms shop.ofn"), [2, 1]);
    assert_eq!(sizes("A, D\nA\n", "--axioms shop.ofn --question forget"), [2, 3]);
    assert_eq!(sizes("id,keep,remove\nx,\"A,B\",\ny,,C\n", "--axioms shop.ofn"), [2, 1]);
    assert_eq!(sizes("logic,theory,remove\nk,\"a -> p\np -> b\",p\n", ""), [1]);
    assert_eq!(sizes("a -> p, p -> q, q -> b\n", "--question forget --keep a,b -l k"), [2]);
    let ran =
        scratch.write("rows", "A & ~D\nD & ~A\n").run("uniterp batch rows --sat --axioms shop.ofn");
    assert_eq!(ran.brief(), ["1: unsatisfiable", "2: satisfiable"]);
}

#[test]
fn a_bad_row_costs_only_itself() {
    let rows = [
        (r#"{"remove": ["E"]}"#, "'E'"),
        (r#"{"remove": ["A"], "keep": ["B"]}"#, "line 2: there are both"),
        (r#"{"id": 3}"#, "line 3: 'remove' or 'keep' is missing"),
        (r#"{"question": "eval", "formula": "A"}"#, "line 4: with axioms, the question must be"),
        (r#"{"remove": ["A"], "logic": "gl"}"#, "logic is K"),
        (r#"{"remove": ["A"], "approximate": -1}"#, "line 6: 'approximate' must be"),
        (r#"{"remove": ["A"], "to": "pdf"}"#, "is no syntax"),
        (r#"{"remove": ["a"], "logic": "k", "theory": "a\nb &"}"#, "the theory: line 2"),
    ];
    let text = String::from_iter(rows.iter().map(|(row, _)| format!("{row}\n")))
        + r#"{"formula": "A -> B"}"#;
    let brief = shop().write("rows", text).run("uniterp batch rows --axioms shop.ofn").brief();
    for (line, (_, cause)) in brief.iter().zip(rows) {
        assert!(line.contains("error: ") && line.contains(cause), "{line}");
    }
    assert_eq!(brief[rows.len()..], ["9: valid"]);
}

#[test]
fn bad_axioms_end_the_run_before_any_record() {
    let scratch = shop();
    scratch
        .write("rows", "A\n")
        .write("torn.ofn", "Ontology(\nSubClassOf(")
        .write("plain", "A -> B");
    scratch.write("lacking.ofn", "Ontology(Import(<urn:other>) SubClassOf(<urn:x#A> <urn:x#B>))");
    for (options, cause) in [
        ("rows --axioms torn.ofn", "torn.ofn: line 2"),
        ("rows --axioms shop.ofn -l gl", "logic is K"),
        ("rows --axioms plain", "names no logic"),
        ("rows --axioms lacking.ofn --strict", "is not fetched"),
        ("rows -l k --import shop.ofn", "--import is for an ontology"),
        ("- --axioms - < shop.ofn", "cannot hold both"),
        ("rows --axioms shop.ofn --output shop.ofn --overwrite", "input"),
    ] {
        scratch.run(&format!("uniterp batch {options}")).assert_fails(2, cause);
    }
    assert_eq!(scratch.read("shop.ofn"), SHOP);
    let verdict =
        |option| scratch.run(&format!("uniterp batch rows --axioms lacking.ofn {option}")).brief();
    assert_eq!([verdict(""), verdict("--ignore-imports")], [["1: unknown"], ["1: invalid"]]);
}

#[test]
fn views_go_to_a_folder_and_a_run_resumes_only_with_the_same_axioms() {
    let scratch = shop();
    scratch.write("rows", "id\tremove\tto\n../b\tB\t\nc\tC\tturtle\n");
    let batch = "uniterp batch rows --axioms shop.ofn --views views --output out.csv --resume";
    assert_eq!(scratch.run(batch).code, Some(0));
    let table =
        "id,status,result,size,error,cut_short,view\n../b,ok,,7,,,1-.._b.ofn\nc,ok,,7,,,2-c.ttl\n";
    assert_eq!(scratch.read("out.csv"), table);
    assert_eq!(
        scratch.read("views/1-.._b.ofn"),
        scratch.run("uniterp forget shop.ofn --remove B").out
    );
    assert_eq!(scratch.run(&format!("sed -i '$d' out.csv; rm views/2*; {batch}")).code, Some(0));
    assert!(scratch.read("out.csv") == table && scratch.path("views/2-c.ttl").exists());
    scratch.write("shop.ofn", SHOP.replace(":D", ":E")).run(batch).assert_fails(2, "other input");
    let over_input = "uniterp batch rows --axioms views/1-.._b.ofn --views views";
    scratch.write("rows", "id\tremove\n../b\tC\n").run(over_input).assert_fails(2, "is an input");
}

#[test]
fn a_column_of_notes_is_not_taken_for_axioms() {
    let scratch = Scratch::new();
    scratch.write("rows", "formula,theory,to\np,p,whom it may concern\n");
    let decided = scratch.run("uniterp batch rows --prove -l k");
    assert!(
        decided.brief() == ["2: invalid"] && decided.err.contains("'theory' is ignored"),
        "{decided:?}"
    );
    let evaluated = scratch.run("uniterp batch rows -l k --strict");
    assert_eq!((evaluated.brief(), evaluated.code), (vec!["2: p".to_owned()], Some(0)));
}

#[test]
fn a_line_of_names_is_not_silently_taken_for_a_formula() {
    let scratch = shop();
    let ran = scratch.write("rows", "A\nF\nA -> B\n").run("uniterp batch rows --axioms shop.ofn");
    assert_eq!(ran.brief(), ["1: invalid", "2: invalid", "3: valid"]);
    assert!(
        ran.err.contains("row 1: this is decided as a formula")
            && ran.err.contains("1 with warnings"),
        "{ran:?}"
    );
    assert!(!scratch.run("uniterp batch rows --axioms shop.ofn --prove").err.contains("warning"));
}

#[test]
fn the_kind_of_view_is_an_option_that_a_row_can_overrule() {
    let scratch = Scratch::new();
    scratch.write("theory", "a -> <>p\np -> b & c\n");
    scratch.write("rows.csv", "remove,slim,best_effort\np,,\np,FALSE,\np,true,true\np,yes,\n");
    let ran = scratch.run(
        "uniterp batch rows.csv --axioms theory -l k --slim --output out.jsonl; cat out.jsonl",
    );
    let brief = ran.brief();
    assert_eq!(brief[..2], ["2: a -> <>b\na -> <>c\n", "3: a -> <>(b & c)\n"]);
    assert!(
        brief[2].contains("both 'slim' and 'best_effort'") && brief[3].contains("true or false")
    );
    let resumed =
        scratch.run("uniterp batch rows.csv --axioms theory -l k --output out.jsonl --resume");
    resumed.assert_fails(2, "slim");
}
