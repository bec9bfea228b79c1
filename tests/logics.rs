//! What is special to each logic beyond the paper's four: its answers, its models and its large input.

#[path = "../benches/report/circuits.rs"]
mod circuits;
#[path = "../benches/report/nestings.rs"]
mod nestings;

use circuits::{Shape, encoded};
use uniterp::Logic::{self, CPC, ISL, K, K45, KD, KD45, KM, KT, S5};
use uniterp::{
    Dialect, ErrorKind, Form, Formula, Input, Model, Outcome, Quantifier, Question, Removal,
    Selection, Solver, Verdict,
};
use uniterp_checker::Checker;
use uniterp_fuzz::Campaign;

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

#[test]
fn each_logic_has_its_own_answer_in_its_own_shortest_form() {
    for (question, answers) in [
        ("exists p. ~p & []p", &[(K, "T"), (KD45, "T"), (KT, "F"), (S5, "F")][..]),
        ("exists p. []p & []~p", &[(K45, "[]F"), (KD, "F"), (KD45, "F")]),
        ("exists p. []p & <><>~p", &[(K, "<><>T"), (KT, "T"), (K45, "F")]),
        (
            "exists p. [](a -> p) & [][](p -> b)",
            &[(KD, "T"), (KT, "[](a -> b)"), (S5, "[](a -> b)")],
        ),
        ("exists p. <>[](p & a)", &[(KT, "<>[]a"), (KD45, "[]a"), (S5, "[]a")]),
        ("forall p. [a]p -> [b]p", &[(K, "[b]F"), (KD, "F"), (KT, "F")]),
        ("forall p. p | ~p", &[(CPC, "T"), (ISL, "F"), (KM, "[]F")]),
        ("forall p. p | (p -> a)", &[(ISL, "a"), (KM, "[]a")]),
        ("exists p. (~p -> q) & (~~p -> q)", &[(CPC, "q"), (ISL, "~~q"), (KM, "~~q")]),
    ] {
        for &(logic, answer) in answers {
            let reply = Solver::new().check(true).ask(Question::eval(logic, question)).unwrap();
            let expected = (Some(&parse(answer)), Some(Verdict::Proved));
            assert_eq!((reply.formula(), reply.verdict()), expected, "{question} in {logic}");
        }
    }
}

#[test]
fn each_axiom_is_a_theorem_of_just_its_logics_and_elsewhere_has_a_model_of_the_right_kind() {
    for (axiom, theorem_of) in [
        ("<>T", &[KD, KT, KD45, S5][..]),
        ("[]p -> p", &[KT, S5]),
        ("[]p -> [][]p", &[K45, KD45, S5, KM]),
        ("<>p -> []<>p", &[K45, KD45, S5, KM]),
        ("p -> []<>p", &[S5]),
        ("[]([]p -> p)", &[KT, K45, KD45, S5]),
        ("([]p -> p) -> p", &[KM]),
        ("[]p -> q | (q -> p)", &[KD, KT, K45, KD45, S5, KM]),
        ("p | ~p", &[KD, KT, K45, KD45, S5]),
    ] {
        for logic in [KD, KT, K45, KD45, S5, KM] {
            match Solver::new().ask(Question::prove(logic, axiom)).unwrap().outcome {
                Outcome::Invalid { countermodel: Some(model), .. } => {
                    assert!(!theorem_of.contains(&logic), "{axiom} in {logic}");
                    assert_eq!(Model::new(logic, model.worlds().to_vec()).as_ref(), Ok(&model));
                    assert_eq!(model.satisfies(&parse(axiom)), Ok(false));
                    assert!(model.worlds().len() <= 3, "{axiom} in {logic}:\n{model}");
                }
                _ => assert!(theorem_of.contains(&logic), "{axiom} in {logic}"),
            }
        }
    }
}

#[test]
fn a_stored_model_must_meet_the_conditions_of_its_logic() {
    let read = |logic: Logic, edges: &[&[usize]]| {
        let world = |seen: &&[usize]| {
            let successors = Vec::from_iter(
                seen.iter().map(|to| serde_json::json!({ "to": to, "agent": null })),
            );
            serde_json::json!({ "variables": [], "later": [], "successors": successors })
        };
        let worlds = Vec::from_iter(edges.iter().map(world));
        serde_json::from_value::<Model>(serde_json::json!({ "logic": logic, "worlds": worlds }))
            .is_ok()
    };
    for (edges, frame_of) in [
        (&[&[][..]][..], &[K45][..]),
        (&[&[1], &[]], &[]),
        (&[&[1], &[1]], &[KD, K45, KD45]),
        (&[&[0, 1], &[1]], &[KD, KT]),
        (&[&[1, 2], &[1], &[2]], &[KD]),
        (&[&[1], &[1, 2], &[1, 2]], &[KD]),
        (&[&[0, 1], &[0, 1]], &[KD, KT, K45, KD45, S5]),
    ] {
        for logic in [KD, KT, K45, KD45, S5] {
            assert_eq!(read(logic, edges), frame_of.contains(&logic), "{edges:?} in {logic}");
        }
    }
    let Outcome::Invalid { countermodel: Some(model), .. } =
        Solver::new().ask(Question::prove(ISL, "[]p -> q | (q -> p)")).unwrap().outcome
    else {
        panic!("that is no theorem of iSL")
    };
    assert!(Model::new(KM, model.worlds().to_vec()).is_err());
}

#[test]
fn testing_at_worlds_alone_refutes_the_answer_of_a_weaker_logic() {
    for (logic, formula, wrong) in [
        (KT, "[][](a -> p) & [](p -> b)", "T"),
        (K45, "[]p & <><>~p", "<>T"),
        (KD45, "[](a -> p) & <>[](p -> b)", "T"),
        (S5, "p & [](p -> a)", "T"),
        (KM, "(q -> []p) & ((r -> p) -> s)", "(~r -> s) & (q -> []s)"),
    ] {
        let report = Checker::new(logic).check(
            Quantifier::Exists,
            &["p".parse().unwrap()],
            &parse(formula),
            &parse(wrong),
        );
        let report = report.unwrap();
        assert_eq!(
            (report.implication.verdict(), report.uniformity.verdict()),
            (Verdict::Proved, Verdict::Wrong),
            "{logic}"
        );
    }
}

#[test]
fn axioms_for_every_world_are_taken_where_a_formula_can_state_them() {
    let forget = |logic| {
        Solver::new().check(true).ask(Question::forget(
            logic,
            "a -> b, b -> c",
            Selection::Remove(vec!["b".parse().unwrap()]),
            None,
        ))
    };
    for logic in [CPC, K45, KD45, S5, KM] {
        let reply = forget(logic).unwrap();
        let Outcome::View { view, .. } = &reply.outcome else { unreachable!() };
        assert_eq!(
            (&view.theory.axioms[..], reply.verdict()),
            (&[parse("a -> c")][..], Some(Verdict::Proved)),
            "{logic}"
        );
    }
    for logic in [KD, KT] {
        assert_eq!(forget(logic).unwrap_err().kind, ErrorKind::Inapplicable);
        let refusal = Solver::new().ask(Question::prove_from(logic, "a", "[]a")).unwrap_err();
        assert!(refusal.message.contains("not supported"), "{refusal}");
    }
}

#[test]
fn nested_boxes_do_not_blow_up_in_a_cluster() {
    for (name, family) in nestings::NESTINGS {
        for logic in [K45, KD45, S5] {
            let question = |parts| Question::exists(logic, &["p".parse().unwrap()], family(parts));
            let answer = Solver::new().ask(question(40)).unwrap().formula().unwrap().size(logic);
            assert!(
                2 * answer <= 3 * parse(&family(40)).size(logic),
                "{name} in {logic}: {answer}"
            );
            let verdict = Solver::new().check(true).ask(question(6)).unwrap().verdict();
            assert_eq!(verdict, Some(Verdict::Proved), "{name} in {logic}");
        }
    }
}

#[test]
fn an_encoding_is_projected_to_no_more_than_its_formula() {
    for seed in 0..48 {
        let (gates, inputs) = ([5, 40, 300][seed as usize % 3], [4, 200][seed as usize / 3 % 2]);
        let shape =
            Shape { gates, inputs, is_one_sided: seed / 6 % 2 == 1, is_chain: seed / 12 == 3 };
        let (formula, clauses) = encoded(shape, seed);
        let removal = Removal::new(Quantifier::Exists, Selection::Keep(formula.variables()));
        let question = Question::interpolate(CPC, removal, Input::new(clauses, Dialect::Dimacs));
        for form in [Form::Merged, Form::Theory] {
            let reply = Solver::new().form(form).check(true).ask(question.clone()).unwrap();
            let answer = reply.formula().unwrap();
            assert_eq!(reply.verdict(), Some(Verdict::Proved), "seed {seed}");
            assert!(answer.size(CPC) <= formula.size(CPC), "seed {seed}: {answer} for {formula}");
            assert_eq!(
                Checker::new(CPC).is_valid(&answer.clone().iff(formula.clone())),
                Ok(true),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_clauses_of_an_answer_say_what_it_does() {
    let pairs = Formula::any(
        (0..30).map(|index| parse(&format!("x{} & ~x{}", 2 * index + 1, 2 * index + 2))),
    );
    let small =
        (0..300).map(|number| Campaign::new(1).variables(6, 1).case(CPC, number).problem.formula);
    let mut with_auxiliary = 0;
    for formula in small.chain([pairs, parse(r#"x7 & (x07 | "x 1") & ~x4294967295"#)]) {
        let cnf =
            Solver::new().cnf(true).ask(Question::eval(CPC, formula.clone())).unwrap().cnf.unwrap();
        with_auxiliary += usize::from(cnf.auxiliary() > 0);
        let numbered = |number| parse(&format!("x{number}"));
        let shown =
            Vec::from_iter(cnf.variables().flat_map(|(_, number)| numbered(number).variables()));
        let removal = Removal::new(Quantifier::Exists, Selection::Keep(shown));
        let read = Solver::new()
            .ask(Question::interpolate(CPC, removal, Input::new(cnf.to_string(), Dialect::Dimacs)))
            .unwrap();
        let renamed = formula.fold(|part, operands| {
            match cnf.variables().find(|(name, _)| Formula::var((*name).clone()) == *part) {
                Some((_, number)) => numbered(number),
                None => part.with_operands(operands),
            }
        });
        assert_eq!(
            Checker::new(CPC).is_valid(&read.formula().unwrap().clone().iff(renamed)),
            Ok(true),
            "{formula}\n{cnf}"
        );
        assert!(
            !read
                .warnings
                .iter()
                .any(|warning| matches!(warning, uniterp::Warning::Ambiguous { .. }))
        );
    }
    assert_eq!(with_auxiliary, 1);
    for (logic, formula) in [(K, "[]p"), (KM, "p")] {
        assert_eq!(
            Solver::new().cnf(true).ask(Question::eval(logic, formula)).unwrap_err().kind,
            ErrorKind::Inapplicable
        );
    }
}

#[test]
fn among_equally_small_answers_the_most_readable_is_given() {
    for (logic, formula, expected) in [
        (KD, "~(a & ([](b -> d) -> []b))", "a -> ([](b -> d) & <>~b)"),
        (K, "~(a & b)", "a -> ~b"),
        (K, "a & ~[]b", "a & <>~b"),
        (K, "~(a | b)", "~(a | b)"),
        (ISL, "~(a & b)", "a -> ~b"),
        (ISL, "~(a & b) -> c", "~(a & b) -> c"),
        (ISL, "c <-> []~(a & b)", "c <-> []~(a & b)"),
    ] {
        let reply = Solver::new().ask(Question::eval(logic, formula)).unwrap();
        assert_eq!(reply.formula().unwrap().to_string(), expected);
    }
}

#[test]
fn a_deep_formula_of_kt_gets_its_short_answer() {
    let question = "exists p, q. []<>[][][]<>[][](b <-> ([](<><>~q & p) <-> <>[][](a | q)))";
    let reply = Solver::new().ask(Question::eval(KT, question)).unwrap();
    assert_eq!(reply.formula(), Some(&parse("T")));
}
