//! Views of theories whose axioms hold at every world, each also put to the checker.

use std::cell::Cell;

use uniterp_checker::{Checker, Verdict, ViewClaim};
use uniterp_engine::syntax::Deadline;
use uniterp_engine::{Engine, Error, Forgetting, Formula, Logic, Name, Theory, View};

/// The theory of the axioms in `text`, which has `;` between them. `r < s` is a role inclusion.
fn theory(text: &str) -> Theory {
    text.split(';').fold(Theory::default(), |mut theory, axiom| match axiom.split_once(" < ") {
        Some((sub, sup)) => theory.including(sub.trim().parse().unwrap(), sup.parse().unwrap()),
        None => {
            theory.axioms.push(axiom.parse().unwrap());
            theory
        }
    })
}

fn names(text: &str) -> Vec<Name> {
    text.split(',').map(|name| name.parse().unwrap()).collect()
}

fn shown(theory: &Theory) -> String {
    let inclusions = theory.inclusions.iter().map(|(sub, sup)| format!("{sub} < {sup}"));
    Vec::from_iter(theory.axioms.iter().map(Formula::to_string).chain(inclusions)).join("; ")
}

fn checked(logic: Logic, theory: &Theory, removed: &[Name], view: &View) -> Verdict {
    let (helpers, trace) = (&view.helpers, view.trace.as_ref().unwrap());
    let claim = ViewClaim { theory, removed, view: &view.theory, helpers, trace, incomplete: None };
    Checker::new(logic).check_view(claim).unwrap().verdict()
}

#[track_caller]
fn assert_view(logic: Logic, axioms: &str, removed: &str, expected: &str, verdict: Verdict) {
    let (theory, removed) = (theory(axioms), names(removed));
    let view = Engine::new(logic).certify(true).forget(&theory, Forgetting::of(&removed)).unwrap();
    assert_eq!(
        (&*shown(&view.theory), checked(logic, &theory, &removed, &view)),
        (expected, verdict)
    );
}

#[test]
fn instances_are_proved() {
    for (axioms, expected) in [
        ("a -> <r>(p & b)", "a -> <r>b"),
        ("a -> <r>p; p -> b; p -> c", "a -> <r>(b & c)"),
        ("b -> p; <r>p -> a", "<r>b -> a"),
        ("p <-> b & <s>c; a <-> d & <r>p", "a <-> (d & <r>(b & <s>c))"),
        ("a -> p; b -> p; ~(p & c)", "~(a & c); ~(b & c)"),
        ("a -> (p & b) | (~p & c)", "a -> (b | c)"),
    ] {
        assert_view(Logic::K, axioms, "p", expected, Verdict::Proved);
    }
}

#[test]
fn a_class_on_both_sides_below_restrictions_is_resolved_away() {
    for (axioms, expected) in [
        ("a -> <r>p; b & <r>p -> c", "a -> <r>T; (a & b) -> c"),
        ("a -> <r>p; b -> [s]~p", "a -> <r>T"),
        ("a -> <r>p; b -> [s]~p; r < s", "a -> <r>T; ~(a & b); r < s"),
        ("a -> [r](p | c); b -> [r](~p | d)", "(a & b) -> [r](c | d)"),
        ("a -> <r>[s]p; b -> [r]<s>~p", "a -> <r>T; (a & b) -> F"),
    ] {
        let (theory, removed) = (theory(axioms), names("p"));
        let view =
            Engine::new(Logic::K).certify(true).forget(&theory, Forgetting::of(&removed)).unwrap();
        assert_eq!(checked(Logic::K, &theory, &removed, &view), Verdict::Tested);
        let (checker, mut expected) = (Checker::new(Logic::K), self::theory(expected));
        // The box's own consequence.
        expected.axioms.extend(axioms.contains("[r]<s>").then(|| "b -> [r]<s>T".parse().unwrap()));
        assert_eq!(checker.first_lacking(&view.theory, &expected), Ok(None), "{axioms}");
        assert_eq!(checker.first_lacking(&expected, &view.theory), Ok(None), "{axioms}");
    }
}

#[test]
fn a_helper_is_left_only_for_a_cycle_that_does_not_end() {
    let endless = "a -> <r>Helper_1; Helper_1 -> <r>Helper_1";
    assert_view(Logic::K, "a -> p; p -> <r>p", "p", endless, Verdict::Tested);
    assert_view(Logic::K, "a -> p; p -> <r>q; q -> p", "p,q", endless, Verdict::Tested);
    assert_view(Logic::K, "a -> p; p -> [r]p", "p", "", Verdict::Tested);
    assert_view(Logic::K, "p -> <r>p; p -> a", "p", "", Verdict::Proved);
    assert_view(
        Logic::K,
        "b -> <r>b; a -> p; p -> b & <r>p",
        "p",
        "b -> <r>b; a -> b",
        Verdict::Tested,
    );
    assert_view(
        Logic::K,
        "Helper_1 -> p; p -> <>p",
        "p",
        "Helper_1 -> <>Helper_2; Helper_2 -> <>Helper_2",
        Verdict::Tested,
    );
}

#[test]
fn an_approximation_unfolds_to_its_depth_or_says_that_it_is_too_large() {
    let (engine, removed) = (Engine::new(Logic::K), names("p"));
    let unfolded = |axioms, depth| {
        let mut task = Forgetting::of(&removed);
        task.approximate = Some(depth);
        engine.forget(&theory(axioms), task).map(|view| (shown(&view.theory), view.approximated))
    };
    assert_eq!(unfolded("a -> p; p -> <>p", 2), Ok(("a -> <><><>T".into(), true)));
    assert_eq!(unfolded("a -> p; p -> <>b", 2), Ok(("a -> <>b".into(), false)));
    assert!(matches!(
        unfolded("a -> p; p -> <r>p & <s>p", 60),
        Err(Error::UnfoldingTooLarge { .. })
    ));
}

#[test]
fn roles_go_with_what_they_imply() {
    assert_view(
        Logic::K,
        "a -> <r>b; c -> [r]d; ~(b & d)",
        "r",
        "~(b & d); ~(a & c)",
        Verdict::Tested,
    );
    assert_view(
        Logic::K,
        "a -> <r>b; c -> [r]d; r < s",
        "r",
        "a -> <s>b; (a & c) -> <s>(b & d)",
        Verdict::Tested,
    );
    assert_view(Logic::K, "c -> [r]d; q < r; r < s", "r", "c -> [q]d; q < s", Verdict::Proved);
    assert_view(Logic::K, "a -> <r>b; r < s; s < r", "r", "a -> <s>b", Verdict::Proved);
    let two = theory("a -> <r>T; b -> [s]c; d -> [t]~c; r < s; r < t");
    let view = Engine::new(Logic::K).forget(&two, Forgetting::of(&names("r"))).unwrap();
    assert_eq!(view.weakened, names("r"));
    assert_eq!(
        Checker::new(Logic::K).first_lacking(&view.theory, &theory("~(a & b & d)")),
        Ok(None)
    );
}

#[test]
fn the_other_logics_reduce_to_their_quantifiers() {
    assert_view(Logic::GL, "a -> []p; p -> b; c", "p", "c; a -> []b", Verdict::Proved);
    assert_view(Logic::GL, "a -> p; p -> <>p", "p", "~a", Verdict::Proved);
    assert_view(Logic::IL, "~p -> q; ~~p -> q", "p", "~~q", Verdict::Proved);
    assert_view(Logic::ISL, "[]p -> p; p -> a", "p", "a", Verdict::Proved);
}

#[test]
fn at_a_limit_the_view_is_right_for_the_names_that_have_gone() {
    let (theory, removed) = (theory("a -> p; p -> <>q; q -> b; c -> r; r -> d"), names("p,q,r"));
    for logic in [Logic::K, Logic::GL] {
        let (deadline, calls) = (Deadline::never(), Cell::new(0));
        let stop = |_| {
            if calls.replace(calls.get() + 1) == usize::from(logic == Logic::K) {
                deadline.cancel();
            }
        };
        let mut task = Forgetting::of(&removed);
        task.progress = &stop;
        let view = Engine::new(logic)
            .certify(true)
            .deadline(deadline.clone())
            .forget(&theory, task)
            .unwrap();
        let gone =
            Vec::from_iter(removed.iter().filter(|name| !view.remaining.contains(name)).cloned());
        assert!(!view.remaining.is_empty() && gone.is_empty() == (logic == Logic::GL), "{view:?}");
        assert_eq!(checked(logic, &theory, &gone, &view), Verdict::Proved);
    }
}

#[test]
fn very_many_rules_on_both_sides_are_not_paired() {
    let definitions = Vec::from_iter((0..300).map(|i| format!("x{i} <-> y{i} & <r>p"))).join(";");
    let bounds = Vec::from_iter((0..300).map(|i| format!("x{i} -> p; p -> y{i}"))).join(";");
    for axioms in [definitions, bounds] {
        let (theory, removed) = (theory(&axioms), names("p"));
        let view =
            Engine::new(Logic::K).certify(true).forget(&theory, Forgetting::of(&removed)).unwrap();
        assert!(view.theory.size(Logic::K) < 2 * theory.size(Logic::K));
        assert!(checked(Logic::K, &theory, &removed, &view) <= Verdict::Tested);
    }
}

#[test]
fn a_comparison_sees_through_cycles() {
    let beyond = |own, other| {
        let changes =
            Engine::new(Logic::K).beyond(&theory(own), &theory(other), &names("a,r")).unwrap();
        assert!(changes.complete);
        shown(&changes.theory)
    };
    assert_eq!(beyond("a -> p; p -> <r>p", "a -> <r>q; q -> <r><r>q"), "");
    assert_eq!(beyond("a -> p; p -> <r>p", "a -> <r><r><r><r>T"), "a -> <r><r><r><r><r>T");
    assert_eq!(beyond("a -> <r><r>T", "a -> p; p -> <r>p"), "");
}
