//! A right answer is never called wrong, however it is written.

use uniterp_checker::{Checker, Verdict};
use uniterp_syntax::{Formula, Logic, Quantifier};

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

/// Padding changes where the reduction of a countermodel runs out of effort.
#[test]
fn an_answer_stays_right_under_any_padding() {
    let formula = parse(
        "(c <-> ((s & p) -> (r & (q -> p)))) & (b <-> ((~~s | ~s) | p)) & (q <-> ((r -> p) | ~p))",
    );
    let answer = "((((c -> r) & s & q) -> r) -> c) & (q -> ((c & (b -> (~s | ~~s))) | (r -> b))) \
        & (b -> ((((c & s) -> r) & q) | ~s | ~~s)) & ((~s | ~~s) -> b) & (~(r & q) -> q)";
    for copies in [0, 20, 42, 43, 60, 100] {
        let padded = parse(&format!("({answer}){}", " & T".repeat(copies)));
        let report = Checker::new(Logic::IL)
            .check(Quantifier::Exists, &["p".parse().unwrap()], &formula, &padded)
            .unwrap();
        assert!(report.verdict() <= Verdict::Tested, "{copies}: {report}");
    }
}
