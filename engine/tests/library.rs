//! The library's own promises: limits, depth, errors, and the settings that the command line hides.

use uniterp_engine::syntax::{Deadline, LanguageError};
use uniterp_engine::{Construction, Engine, Error, Formula, Logic, Quantifier};

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn eval(logic: Logic, text: &str) -> String {
    Engine::new(logic).eval(&parse(text)).unwrap().formula.to_string()
}

#[test]
fn quantifiers_nest_and_shadow() {
    assert_eq!(eval(Logic::IL, "forall q. exists p. p <-> q"), "T");
    assert_eq!(eval(Logic::IL, "exists p. forall q. p <-> q"), "F");
    assert_eq!(eval(Logic::IL, "p & (exists p. ~p)"), "p");
    assert_eq!(eval(Logic::IL, "forall p. (a -> p) -> (b -> p) -> p"), "a | b");
    assert_eq!(eval(Logic::K, "exists p. [a]p & <b>~p"), "<b>T");
    assert_eq!(eval(Logic::GL, "forall p. q -> p"), "~q");
}

#[test]
fn a_theorem_is_seen_behind_many_implications_that_can_be_refuted() {
    // Only the antecedent `b0 -> a1` cannot be refuted; each subset of the others has a world.
    let rules: Vec<String> = (0..30).map(|i| format!("((b{i} -> a{}) -> a{i})", i + 1)).collect();
    let theorem = format!("(a0 -> p) & ((b30 -> b0) -> a30) & {} -> p", rules.join(" & "));
    for logic in [Logic::IL, Logic::ISL] {
        assert_eq!(eval(logic, &format!("forall p. {theorem}")), "T");
    }
}

#[test]
fn an_explanation_tells_the_variable_outside_the_boxes_from_the_others() {
    let answer =
        Engine::new(Logic::K).explain(9).eval(&parse("exists p. (p <-> <>p) & p'")).unwrap();
    let step = &answer.explanation.unwrap().steps[1];
    assert_eq!(step.interpolant, parse("p'' -> <>T"));
}

#[test]
fn sequents_have_both_interpolants() {
    let (p, sequent) = (["p".parse().unwrap()], "a -> p, p -> b |- p".parse().unwrap());
    for construction in [Construction::Fast, Construction::Textbook] {
        let engine = Engine::new(Logic::IL).construction(construction);
        let answer =
            |quantifier| engine.sequent(quantifier, &p, &sequent).unwrap().formula.to_string();
        assert_eq!(
            [Quantifier::Exists, Quantifier::Forall].map(answer),
            ["a -> b", "(a -> b) -> a"]
        );
    }
}

#[test]
fn limits_and_foreign_modalities_are_typed_errors() {
    let question = parse("exists p. [](p -> q) & <>p");
    let over = Deadline::never();
    over.cancel();
    for construction in [Construction::Fast, Construction::Textbook] {
        let error = |engine: Engine, formula: &Formula| {
            engine.construction(construction).eval(formula).unwrap_err()
        };
        assert_eq!(error(Engine::new(Logic::K).deadline(over.clone()), &question), Error::Timeout);
        assert_eq!(
            error(Engine::new(Logic::K).max_memory(10), &question),
            Error::MemoryLimit { bytes: 10 }
        );
        assert_eq!(error(Engine::new(Logic::IL), &question), LanguageError::ModalityInIl.into());
        assert_eq!(
            error(Engine::new(Logic::GL), &parse("[a]p")),
            LanguageError::IndexedBox(Logic::GL).into()
        );
    }
}

#[test]
fn a_limit_while_shrinking_gives_the_larger_result_marked() {
    let rules = (0..12).map(|i| format!("((a{i} -> b) -> a{i}) & ((a{i} & a{}) -> b)", i + 1));
    let formula = parse(&rules.collect::<Vec<_>>().join(" & "));
    let whole = Engine::new(Logic::K).eval(&formula).unwrap();
    let cut = Engine::new(Logic::K).max_memory(1).eval(&formula).unwrap();
    assert_eq!((whole.cut_short, cut.cut_short), (false, true));
    assert!(cut.formula.size(Logic::K) > whole.formula.size(Logic::K));
    assert_eq!(eval(Logic::K, &format!("({}) <-> ({formula})", cut.formula)), "T");
}

#[test]
fn an_answer_is_certified_however_a_limit_cuts_in_and_is_not_lost_for_its_certificate() {
    let rules = (0..6).map(|i| format!("(a{i} -> [](b{i} -> p)) & (c{i} & a{i} -> a{})", i + 1));
    let question = parse(&format!("exists p. [](p -> d) & {}", Vec::from_iter(rules).join(" & ")));
    let (mut cut_short, mut uncertified) = (0, 0);
    for bytes in (20..200).map(|step| 1.08_f64.powi(step) as u64).filter(|&bytes| bytes > 20_000) {
        let engine = Engine::new(Logic::K).jobs(1).max_memory(bytes);
        let Ok(plain) = engine.eval(&question) else { continue };
        let answer = engine.certify(true).eval(&question).unwrap();
        let Some(certificate) = answer.certificate else {
            assert_eq!(answer, plain);
            uncertified += 1;
            continue;
        };
        let certified =
            uniterp_checker::Checker::new(Logic::K).verify(&certificate).unwrap().unwrap();
        assert_eq!(certified.answer_to(Logic::K, &question), Some(&answer.formula));
        cut_short += usize::from(answer.cut_short);
    }
    assert!(cut_short > 0 && uncertified > 0, "{cut_short} and {uncertified}");
}

#[test]
fn minimality_is_established_or_reported_as_open() {
    let engine = Engine::new(Logic::IL).minimal(true);
    let answer = engine.eval(&parse("((a -> b) -> b) -> b")).unwrap();
    assert_eq!((answer.formula, answer.minimal), (parse("a -> b"), Some(true)));
    let wide = engine
        .max_memory(1 << 20)
        .eval(&parse("(a -> b) & (c -> d) & (e -> f) & (g -> h)"))
        .unwrap();
    assert_eq!(wide.minimal, Some(false));
}

#[test]
fn deep_formulas_do_not_overflow_the_stack() {
    const DEPTH: usize = 100_000;
    let boxes = "[]".repeat(DEPTH);
    for logic in [Logic::K, Logic::GL, Logic::ISL] {
        assert_eq!(eval(logic, &format!("exists p. {boxes}(p & q)")), format!("{boxes}q"));
    }
    assert_eq!(eval(Logic::IL, &format!("exists p. {}(p & q)", "~".repeat(DEPTH))), "~~q");
}

#[test]
fn a_deep_recursion_does_not_overflow_the_stack() {
    // With both polarities of p at the bottom, each level is an entry inside the one before.
    let boxes = |depth| format!("{}((a -> <>p) & (b -> []~p))", "[]".repeat(depth));
    let cases = |depth, more| {
        let levels: String = (0..depth).map(|i| format!("(a{i}{more} | b{i} & ")).collect();
        format!("{levels}((p -> c) -> d) & (e -> p | f) & (g -> ~p){}", ")".repeat(depth))
    };
    for (logic, construction, depth, formula) in [
        (Logic::K, Construction::Fast, 400, boxes(400)),
        (Logic::K, Construction::Textbook, 400, boxes(400)),
        (Logic::GL, Construction::Fast, 100, boxes(100)),
        (Logic::IL, Construction::Fast, 200, cases(200, " & p")),
        // Here each level gets a selector instead.
        (Logic::IL, Construction::Fast, 200, cases(200, "")),
        (Logic::ISL, Construction::Fast, 200, boxes(350)),
    ] {
        let question = parse(&format!("exists p. {formula}"));
        let engine = Engine::new(logic).construction(construction).shrink(false).jobs(1);
        let expected = engine.eval(&question).unwrap();
        let selectors = expected.stats.rules.get("mark").unwrap_or(&0);
        assert!(expected.stats.memo_entries + selectors >= depth, "{logic}: {:?}", expected.stats);
        // This is too little for any of these recursions.
        let small_stack = std::thread::Builder::new().stack_size(48 << 10);
        let answer = small_stack.spawn(move || engine.eval(&question)).unwrap().join().unwrap();
        assert!(answer.unwrap().formula == expected.formula, "{logic}");
    }
}

#[test]
fn what_a_deep_search_holds_on_its_way_down_counts_as_memory() {
    // In GL the k-th world on a path carries k boxes, and none is finished before the last.
    let (boxes, diamonds) = ("[]".repeat(3000), "<>".repeat(3000));
    let premise = parse(&format!("{boxes}(p & q) & {diamonds}(~p & r)"));
    let engine = Engine::new(Logic::GL).max_memory(12 << 20);
    let interpolant = engine.craig(&premise, &parse("F"), Default::default());
    assert_eq!(interpolant.unwrap_err(), Error::MemoryLimit { bytes: 12 << 20 });
    // The formula takes half of this limit, and a walk down it far more.
    let deep = parse(&format!("exists p. {}(p & q)", "[]".repeat(20_000)));
    let error = Engine::new(Logic::K).max_memory(12 << 20).eval(&deep).unwrap_err();
    assert_eq!(error, Error::MemoryLimit { bytes: 12 << 20 });
}

#[test]
fn a_bound_variable_is_not_shared() {
    let engine = Engine::new(Logic::K);
    let (a, b) = (parse("p & q"), parse("q & exists p. p"));
    assert_eq!(
        engine.craig(&a, &b, uniterp_engine::Strength::Strongest).unwrap().formula,
        parse("q")
    );
    assert!(engine.diff(&a, &b, None).unwrap().is_empty());
}

#[test]
fn a_long_chain_of_variables_is_forgotten() {
    let links = (0..3000).map(|i| format!("(x{i} -> x{})", i + 1)).collect::<Vec<_>>().join(" & ");
    for &logic in Logic::ALL {
        let ends = ["x0", "x3000"].map(|name| name.parse().unwrap());
        assert_eq!(
            Engine::new(logic).keep(&ends, &parse(&links)).unwrap().formula,
            parse("x0 -> x3000")
        );
    }
}

#[test]
fn a_call_from_a_rayon_pool_runs_no_other_task_of_that_pool_on_its_clock() {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

    let rule = |i| format!("(a{i} -> [](p | b{i})) & (c{i} -> <>(p -> d{i}))");
    let question = parse(&format!("exists p. {}", Vec::from_iter((0..3).map(rule)).join(" & ")));
    let engine = Engine::new(Logic::K).jobs(2);
    let expected = engine.eval(&question).unwrap().formula;
    let (in_call, interrupted) = (AtomicBool::new(false), AtomicBool::new(false));
    // The pool has one thread, so a task can start during a call only inside that call.
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|_| {
                interrupted.fetch_or(in_call.swap(true, SeqCst), SeqCst);
                assert_eq!(engine.eval(&question).unwrap().formula, expected);
                in_call.store(false, SeqCst);
            });
        }
    });
    assert!(!interrupted.into_inner());
}
