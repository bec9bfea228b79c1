//! Each format, behind `--file`, on standard input and in a batch.

use crate::support::Scratch;

/// One theory in each format, and whether a batch takes it as one row.
const THEORIES: [(&str, bool); 11] = [
    ("x1 -> x2\nx2 -> x3\n", false),
    ("(x1 -> x2) % why\n  & (x2\n  -> x3)\n", false),
    ("Rules\nid,Formula,logic\na,x1 -> x2,k\nb,\"x2 ->\nx3\",\n", false),
    ("K\tx1 -> x2\nK\tx2 -> x3\n", false),
    ("{\"formula\": \"x1 -> x2\"}\n{\"id\": 2, \"formula\": \"x2 -> x3\"}\n", false),
    ("benchmark\nbegin\n1: x1 -> x2\n2: (~x2) v x3\nend\n", false),
    ("% why\nfof(a, axiom, x1 => x2).\nfof(b, axiom, 'x2' => x3).\n", true),
    ("qmf(a, axiom, x1 => x2). qmf(b, hypothesis, x2 => x3).\n", true),
    ("tff(t, type, x1: $o).\ntff(a, axiom, (x1 => x2) & (x2 => x3)).\n", true),
    ("begin\nx1 -> x2;\n-x2 v x3\nend\n", true),
    ("c formula, id\nc\np cnf 3 2\n-1 2 0\n-2 3 0\n", true),
];

#[test]
fn every_command_with_a_file_reads_every_format() {
    let scratch = Scratch::new();
    for (theory, is_one_row) in THEORIES {
        scratch.write("f", theory);
        let mut commands = vec![
            ("exists x2 --file f", "x1 -> x3"),
            ("exists --keep x1,x3 --file - < f", "x1 -> x3"),
            ("forall x2 --file f", "~x1 & x3"),
            ("check exists x2 --file f 'x1 -> x3'", "proved"),
            ("check eval --file f '(x1 -> x2) & (x2 -> x3)'", "proved"),
            ("sat --file f", "satisfiable"),
            ("diff f '(x1 -> x2) & (x2 -> x3)'", "same"),
        ];
        if is_one_row {
            commands.extend([("exists x2 - < f", "x1 -> x3"), ("batch f --exists x2", "x1 -> x3")]);
        }
        for (command, result) in commands {
            let ran = scratch.run(&format!("uniterp {command} -l k --strict --json"));
            assert_eq!(ran.records()[0]["result"], result, "{command} on {theory}: {ran:?}");
        }
    }
    scratch.write("f", "[]p\n -> q");
    assert_eq!(scratch.run("uniterp fixpoint p --file f -l isl").out, "q\n");
    assert_eq!(scratch.run("uniterp parse --file f -l k").out, "[]p -> q\n");
    assert_eq!(scratch.run("uniterp batch f --from formula -l k --prove").brief(), ["f: invalid"]);
    scratch.run("uniterp eval p --from tptp -l k").assert_fails(2, "--from needs --file");
}

#[test]
fn a_theory_is_not_taken_for_a_file_of_another_kind() {
    let scratch = Scratch::new();
    for (theory, read) in [
        ("a -> formula\nformula\n", "(a -> formula) & formula"),
        ("begin\nbegin -> work\n", "begin & (begin -> work)"),
        ("begin -> end\n", "begin -> end"),
        ("c\nc | (assert)\n", "c & (c | assert)"),
    ] {
        let ran = scratch.write("f", theory).run("uniterp parse --file f -l k --strict");
        assert_eq!(ran.out.trim_end(), read, "{ran:?}");
    }
    assert_eq!(scratch.run("echo formula | uniterp eval - -l k").out, "formula\n");
}

#[test]
fn a_table_as_a_theory_names_what_it_leaves_unread_and_where_it_is_at_fault() {
    let scratch = Scratch::new();
    let eval = |text: &str| scratch.write("f", text).run("uniterp eval --file f -l k");
    let ran = eval("logic,formula\ngl,p\ngl,q\n");
    assert!(
        ran.out == "p\nq\n" && ran.err.matches("column 'logic' is ignored").count() == 1,
        "{ran:?}"
    );
    assert!(eval("id,text\na,p\n").err.contains("if it is a table's header"));
    assert!(eval("id,formula\n").err.contains("no formula"));
    eval("id,formula\na,p\nb,p &\n").assert_fails(2, "f: line 3, column 6: expected a formula");
    eval("id,formula\na,\n").assert_fails(2, "f: line 2: the formula is missing");
}

#[test]
fn quoted_atoms_and_numbered_variables_can_be_named() {
    let scratch = Scratch::new();
    scratch
        .write(
            "p",
            r"fof(a, axiom, 'it rains' => 'it\'s, wet'). fof(b, axiom, 'it\'s, wet' => slip).",
        )
        .write("cnf", "p cnf 3 2\n-1 2 0\n-2 3 0\n");
    for names in [r#"--keep '"it rains",slip'"#, r#""'it\'s, wet'""#] {
        let ran = scratch.run(&format!("uniterp exists {names} --file p -l il --strict --check"));
        assert_eq!(ran.out, "\"it rains\" -> slip\n", "{ran:?}");
    }
    assert_eq!(scratch.run("uniterp exists --keep 1,x3 --file cnf -l k").out, "x1 -> x3\n");
    let brief = scratch.run("uniterp batch cnf p -l k --exists 2").brief();
    assert!(brief[0] == "cnf: x1 -> x3" && brief[1].contains("'2' is not a variable"), "{brief:?}");
    scratch.run("uniterp exists 1 x1 -l k").assert_fails(2, "'1' is not a variable");
}

#[test]
fn a_batch_takes_the_logic_that_a_file_names() {
    let file = |system: &str| {
        format!(
            "tff(l, logic, $modal == [$modalities == $modal_system_{system}]).\ntff(c, conjecture, [.] p => [.] [.] p)."
        )
    };
    let scratch = Scratch::new();
    scratch.write("k", file("K")).write("s4", file("S4")).write("none", "qmf(c, conjecture, p).");
    let brief = scratch.run("uniterp batch k s4 --prove").brief();
    assert!(brief[0] == "k: invalid" && brief[1].contains("'$modal_system_S4'"), "{brief:?}");
    assert!(scratch.run("uniterp batch k --prove -l gl").brief()[0].contains("logic is K, not GL"));
    scratch.run("uniterp batch none --prove").assert_fails(2, "names no logic");
}

#[test]
fn a_format_that_is_not_read_gets_one_message_with_its_name() {
    let scratch = Scratch::new();
    scratch.write("ok", "q");
    let smt = "; why\n".repeat(30) + "(set-logic QF_UF)\n(declare-const p Bool)\n(assert p)\n";
    for (text, name) in [
        (&smt[..], "SMT-LIB"),
        ("set(box,REF).\nsos(formulas).\nbox p.\n~p.\nend_of_list.\n", "KSP"),
        ("% Status : provable\n#(#a -> a) -> # a\n~~#p\np -> p\n", "gbuSL"),
        ("c weights\np wcnf 1 1 9\n9 1 0\n", "WCNF"),
        ("<?xml version=\"1.0\"?>\n<Ontology/>\n", "XML"),
    ] {
        scratch.write("f", text).run("uniterp eval --file f -l isl").assert_fails(2, name);
        let brief = scratch.run("uniterp batch f ok -l isl").brief();
        assert!(brief.len() == 2 && brief[0].contains(name) && brief[1] == "ok-1: q", "{brief:?}");
    }
    let brief = scratch.write("f", "# rules\np\n").run("uniterp batch f -l k").brief();
    assert!(brief[0].contains("a comment starts with %") && brief[1] == "2: p", "{brief:?}");
}

#[test]
fn dimacs_is_told_after_any_number_of_comments() {
    let text = "c 1 is a -> b (or not\n".repeat(20_000) + "p cnf 1 2\n1 0\n-1 0\n";
    let ran = Scratch::new().write("f", text).run("cat f | uniterp batch - -l k --sat");
    assert_eq!(ran.brief(), ["stdin: unsatisfiable"]);
}

#[test]
fn a_batch_that_took_such_files_line_by_line_resumes_so() {
    let scratch = Scratch::new();
    scratch.write("a", "p cnf 1 1\n1 0\n").write("b", "#p\n##p\n").write("c", "q\n");
    let batch = "uniterp batch a b c -l k --output out";
    assert!(scratch.run(batch).err.contains("3 rows: 2 ok, 1 error"));
    let first = "{\"id\":\"a-1\",\"status\":\"error\",\"error\":\"expected an operator\"}\n";
    scratch
        .write("out", first)
        .write("out.run", scratch.read("out.run").replace(r#","whole-files":true"#, ""));
    let ran = scratch.run(&format!("{batch} --resume"));
    assert!(
        ran.err.contains("5 rows: 1 ok, 4 error") && scratch.read("out").starts_with(first),
        "{ran:?}"
    );
}
