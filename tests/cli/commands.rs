//! The commands for one question: errors, exit codes and formats. `docs` runs the usual cases.

use crate::support::{Scratch, available, hard_formula, run};

#[test]
fn bad_usage_and_input_exit_with_2_and_a_cause() {
    for (command, cause) in [
        ("exists p p", "--logic"),
        ("exists p p -l k5", "possible values: k, gl, il, isl, cpc"),
        ("exists p p -l s4", "S4 has no uniform interpolation"),
        ("prove p -l K4", "K4 has no uniform interpolation"),
        ("exists p '[]p' -l cpc", "CPC has no modalities"),
        ("exists p '[a]p' -l s5", "S5 has a single box"),
        ("exists p p -l kt --construction textbook", "it has none for KT"),
        ("prove p -l km --proof", "it has none for KM"),
        ("fixpoint p '[]p' -l s5", "S5 lacks Löb's axiom"),
        ("exists 'p & q' -l k", "expected 'exists VARIABLES FORMULA'"),
        ("exists 1p p -l k", "'1p' is not a variable"),
        ("exists p 'p &' -l k", "line 1, column 4: expected a formula after '&'\n  p &\n     ^"),
        ("exists p '[]p' -l il", "use iSL"),
        ("forall p '[a]p' -l isl", "indexed boxes such as [a] need K"),
        ("exists p p -l k --timeout 0", "expected a positive time"),
        ("exists p p -l k --timeout NaN", "expected a positive time"),
        ("exists p --file none.txt -l k", "none.txt: No such file"),
        ("check exists p p 'q |' -l k", "the answer: line 1, column 4"),
        ("check exists p p 'exists q. q' -l k", "without quantifiers"),
        ("fixpoint p 'p & []p' -l gl", "p occurs outside every box"),
        ("fixpoint p '[]p' -l k", "K lacks Löb's axiom"),
        ("diff old new -l k", "old: No such file"),
        ("fuzz --property fixpoint -l k", "none of these properties applies"),
    ] {
        let ran = run(&format!("uniterp {command}"));
        ran.assert_fails(2, cause);
        assert_eq!(ran.out, "", "{command}");
    }
}

#[test]
fn negative_verdicts_exit_with_1() {
    for command in [
        "prove 'p | ~p' -l il",
        "check exists p 'p & q' T -l k",
        "craig p q -l gl",
        "diff 'a & b' 'a | b' -l il",
    ] {
        assert_eq!(run(&format!("uniterp {command}")).code, Some(1), "{command}");
    }
}

#[test]
fn limits_exit_with_3() {
    let scratch = Scratch::new();
    scratch.write("hard", hard_formula());
    scratch.run("uniterp forall p - -l il --timeout 0.05 < hard").assert_fails(3, "time limit");
    scratch.run("uniterp prove - -l il --timeout 50ms < hard").assert_fails(3, "time limit");
    let ran = scratch.run("uniterp forall p - -l il --max-memory 10kB --json < hard");
    assert_eq!(
        (ran.code, ran.brief()),
        (Some(3), vec!["1: limit: the memory limit of 10000 bytes was reached".to_owned()])
    );
}

#[test]
fn a_time_out_on_a_huge_formula_is_reported_once() {
    let scratch = Scratch::new();
    scratch.write("huge", format!("{}{}", "p -> ".repeat(300_000), hard_formula()));
    for command in ["eval", "prove", "craig q", "check exists p p"] {
        let ran = scratch.run(&format!("uniterp {command} - -l il --timeout 0.1 --json < huge"));
        assert_eq!(ran.brief(), ["1: timeout: the time limit was reached"], "{command}");
        assert_eq!((ran.code, ran.err.as_str()), (Some(3), "error: the time limit was reached\n"));
    }
}

#[test]
fn a_slow_reader_does_not_lose_the_result_to_the_time_limit() {
    let scratch = Scratch::new();
    let name = "a".repeat(200_000);
    scratch.write("long", &name);
    let ran =
        scratch.run("set -o pipefail; uniterp eval - -l k --timeout 2 < long | (sleep 3; cat)");
    assert!(ran.code == Some(0) && ran.out.trim_end() == name, "{}", ran.err);
}

#[test]
fn only_the_result_goes_to_standard_output() {
    let ran = run("uniterp exists p,z 'q & p' -l IPC --check --stats --minimal --explain");
    assert_eq!((ran.code, ran.out.as_str()), (Some(0), "q\n"));
    for remark in [
        "warning: z does not occur",
        "check: proved",
        "memo entries 1",
        "minimal: established",
        "E_p(p) = T",
    ] {
        assert!(ran.err.contains(remark), "{remark}: {}", ran.err);
    }
}

#[test]
fn nested_quantifiers_are_checked_step_by_step() {
    let ran =
        run("uniterp eval 'a -> exists q. forall p. (p -> q) & (q -> b | p)' -l il --check --json");
    assert_eq!(ran.records()[0]["check"], "proved");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let ran = run("set -o pipefail; seq -f 'p%.0f' 50000 > in; uniterp batch in -l k | head -n 1");
    assert_eq!((ran.code, ran.err.as_str(), ran.brief()), (Some(0), "", vec!["1: p1".to_owned()]));
}

#[test]
fn stored_files_of_format_version_1_still_open() {
    let ran = run(
        "uniterp verify $PROJECT/tests/stored/derivation-v1.json && uniterp fuzz --replay $PROJECT/tests/stored/failure-v1.txt",
    );
    assert!(
        ran.code == Some(0)
            && ran.out.starts_with("proved in GL: []p -> [][]p\n")
            && ran.out.ends_with("passes\n"),
        "{ran:?}"
    );
    let ran = run("sed s/GLR/KR/g $PROJECT/tests/stored/derivation-v1.json | uniterp verify -");
    assert!(ran.code == Some(1) && ran.out.contains("(KR): the rule does not apply"), "{ran:?}");
    run("sed 's/\"version\":1/\"version\":9/' $PROJECT/tests/stored/derivation-v1.json | uniterp verify -").assert_fails(2, "version 9");
    let ran = run(
        "cp $PROJECT/tests/stored/shard-v1* . && uniterp batch shard-v1.txt -l il --exists p --shard 1/1 -o shard-v1.jsonl --resume && uniterp merge shard-v1.jsonl",
    );
    assert_eq!(
        (ran.brief(), ran.err.contains("computed again")),
        (vec!["1: q".to_owned(), "2: ~~q".to_owned()], false)
    );
}

#[test]
fn an_outside_program_is_fuzzed_and_its_failure_replayed() {
    let scratch = Scratch::new();
    assert_eq!(scratch.run("uniterp fuzz -l gl --cases 10 --command uniterp").code, Some(0));
    let swapped = "--command 'uniterp {quantifier} {variables} {formula} -l k'";
    let ran = scratch.run(&format!("uniterp fuzz -l gl --size 9 --property interpolant {swapped}"));
    ran.assert_fails(1, "saved as fuzz-failures/gl-interpolant-");
    let report: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(report["failures"][0]["property"], "interpolant");
    assert_eq!(
        scratch.run(&format!("uniterp fuzz --replay fuzz-failures/* {swapped}")).code,
        Some(1)
    );
    assert_eq!(scratch.run("uniterp fuzz --replay fuzz-failures/*").code, Some(0));
    scratch.run("uniterp fuzz --command no-such-program").assert_fails(1, "cannot be run");
}

#[test]
fn latex_and_dot_output_compile() {
    let formula = r#"'[]([]a_b_c -> a_b_c) & ("box" | φ_1 | é) -> []a_b_c & (é | φ_1 | "box")'"#;
    if available(&["pdflatex"], "compiling a derivation") {
        for logic in ["gl", "isl"] {
            let ran = run(&format!(
                "uniterp prove {formula} -l {logic} --proof --to latex > p.tex && pdflatex -halt-on-error p.tex"
            ));
            assert!(ran.code == Some(0) && ran.out.contains("Output written on p.pdf"), "{ran:?}");
        }
    }
    if available(&["dot"], "drawing a countermodel") {
        let ran = run("uniterp prove '[]p -> q | (q -> p)' -l isl --to dot | dot -Tplain");
        assert!(ran.code == Some(0) && ran.out.contains("dashed"), "{ran:?}");
    }
}

#[test]
fn a_quoted_name_stays_text_in_latex_and_dot() {
    let scratch = Scratch::new();
    scratch.write("name", r#""\\input{x} \" $ &amp; #^_%~ φ""#);
    if available(&["pdflatex"], "compiling a quoted name") {
        let ran = scratch.run(
            r#"uniterp prove "$(cat name) & ϕ & φ -> $(cat name)" -l il --to latex > p.tex && pdflatex -halt-on-error p.tex"#,
        );
        assert!(ran.code == Some(0) && !scratch.read("p.tex").contains(r"\input"), "{ran:?}");
    }
    if available(&["dot"], "drawing a quoted name") {
        let ran =
            scratch.run(r#"uniterp sat "<$(cat name)>$(cat name)" -l k --to dot | dot -Tsvg"#);
        assert_eq!(
            ran.out.matches(r"&quot;\\input{x} \&quot; $ &amp;amp; #^_%~ φ&quot;").count(),
            2,
            "{ran:?}"
        );
    }
}

#[test]
fn completions_and_the_man_page_cover_the_commands() {
    for command in ["completions bash", "completions zsh", "completions fish", "man"] {
        let text = run(&format!("uniterp {command}")).out;
        assert!(
            ["fixpoint", "resume", "textbook"].iter().all(|word| text.contains(word)),
            "{command}"
        );
    }
}
