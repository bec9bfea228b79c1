//! With `--file`, an answer reads like the theory that it came from.

use crate::support::Scratch;

const THEORY: &str = "% a title\r\n(u   -> v) ∧ ~~w  % two in one\r\n\r\na -> p & x\r\n  u -> y\r\np -> [](b & c)\r\nu -> y\r\n";

fn lines(options: &str) -> Vec<String> {
    let ran = Scratch::new().write("f", THEORY).run(&format!("uniterp {options} --file f -l k"));
    assert_eq!((ran.code, ran.err.as_str()), (Some(0), ""), "{options}");
    ran.out.lines().map(String::from).collect()
}

#[test]
fn untouched_lines_stay_as_written_and_new_ones_are_short() {
    let old = ["(u   -> v) ∧ ~~w  % two in one", "  u -> y", "u -> y"];
    assert_eq!(lines("exists p"), [&old[..], &["a -> x", "a -> []b", "a -> []c"]].concat());
    assert_eq!(lines("exists --keep u,v,w,y"), old);
    assert_eq!(lines("exists p --notation ascii")[..3], ["u -> v", "~~w", "u -> y"]);
}

#[test]
fn merge_gives_the_smallest_form_and_eval_simplifies_every_line() {
    assert_eq!(lines("exists p --merge"), ["u -> (v & y)", "w", "a -> (x & [](b & c))"]);
    assert_eq!(lines("eval")[..3], ["u -> y", "u -> v", "w"]);
    Scratch::new().run("uniterp exists p p --merge -l k").assert_fails(2, "--file");
}

#[test]
fn the_result_reads_back_and_is_proved_in_each_logic() {
    let scratch = Scratch::new();
    scratch.write("f", THEORY.replace("[]", ""));
    for logic in ["k", "gl", "il", "isl"] {
        for quantifier in ["exists", "forall"] {
            let ran = scratch.run(&format!(
                "uniterp {quantifier} p --file f -l {logic} --certificate c > g && uniterp verify c >&2 && \
                 uniterp check {quantifier} p --file f \"$(uniterp parse --file g -l {logic} --strict)\" -l {logic}"
            ));
            assert_eq!(ran.code, Some(0), "{logic} {quantifier}: {ran:?}");
            assert!(ran.out.contains("proved"), "{logic} {quantifier}: {ran:?}");
        }
    }
}

#[test]
fn a_new_rule_that_the_old_lines_imply_is_left_out_and_a_contradiction_is_one_line() {
    let run =
        |theory: &str| Scratch::new().write("f", theory).run("uniterp exists p --file f -l il").out;
    assert_eq!(run("a -> b\nb -> c\na -> p\np -> c\n"), "a -> b\nb -> c\n");
    assert_eq!(run("a -> b\np\n~p\n"), "F\n");
    assert_eq!(run("a\na -> p\n~p\n"), "F\n");
    assert_eq!(run("p -> a\n"), "T\n");
}
