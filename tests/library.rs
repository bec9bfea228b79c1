//! The library: a typed question in, a typed reply out.

use quickcheck::{Gen, QuickCheck};
use serde::Serialize;
use serde::de::DeserializeOwned;
use uniterp::Logic::{GL, IL, ISL, K};
use uniterp::{
    Deadline, Dialect, ErrorKind, Formula, Input, Name, Outcome, Property, Question, Removal,
    Reply, Role, Selection, Solver, Strength, Theory, Verdict, Warning,
};
use uniterp_fuzz::Case;

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn names(text: &str) -> Vec<Name> {
    text.split(',').map(|name| name.parse().unwrap()).collect()
}

fn checked(question: Question) -> Reply {
    Solver::new().check(true).ask(question).unwrap()
}

fn through_json<T: Serialize + DeserializeOwned>(value: &T) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

/// One question of each kind, made from a case.
fn questions(case: &Case) -> Vec<Question> {
    let (problem, other) = (&case.problem, || case.other.clone());
    let (logic, formula) = (problem.logic, || problem.formula.clone());
    let removal = |selection| Removal::new(problem.quantifier, selection);
    let remove = || removal(Selection::Remove(problem.variables.clone()));
    let quantified = || formula().quantified(problem.quantifier, &problem.variables);
    vec![
        Question::interpolate(logic, remove(), formula()),
        Question::interpolate(logic, removal(Selection::Keep(names("q,z"))), formula()),
        Question::eval(logic, quantified().implies(other())),
        Question::check(logic, Some(remove()), formula(), other()),
        Question::prove(logic, quantified().implies(formula())),
        Question::sat(logic, quantified().and(!other())),
        Question::craig(logic, formula(), quantified().or(other())),
        Question::fixpoint(logic, problem.variables[0].clone(), other().boxed()),
        Question::diff(logic, formula(), quantified(), None),
        Question::forget(logic, formula(), Selection::Keep(Vec::new()), None),
        Question::forget(
            logic,
            Theory::new([formula(), other()]),
            Selection::Remove(names("p")),
            Some(2),
        ),
        Question::compare(logic, formula(), quantified(), None),
        Question::parse(logic, case.text.as_str()),
        Question::verify(case.text.as_str()),
    ]
}

#[test]
fn any_question_and_its_reply_travel_as_json_and_the_engine_is_never_found_wrong() {
    fn property(case: Case) {
        let solver = Solver::new().check(true).proof(true).explain(Some(5)).worlds(5).jobs(1);
        let solver = solver.max_memory(16 << 20);
        for question in questions(&case) {
            let reply = solver.ask(question.clone());
            assert_eq!(through_json(&reply), reply);
            let again = through_json(&solver).ask(through_json(&question));
            match (&reply, &again) {
                (Ok(reply), Ok(again)) => {
                    assert_eq!(reply, again);
                    assert!(
                        reply.verdict() != Some(Verdict::Wrong)
                            || reply.outcome == Outcome::Checked
                    );
                }
                // Text is refused by the parser, and a formula only by the engine.
                (Err(error), Err(_)) => assert_ne!(error.kind, ErrorKind::Internal),
                _ => panic!("{reply:?}, but from JSON {again:?}"),
            }
        }
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(12, 1)).tests(60).quickcheck(property as fn(_));
}

#[test]
fn a_field_that_means_nothing_is_refused() {
    for (json, cause) in [
        (r#"{"kind":"eval","logic":"k","formula":"p","variable":"p"}"#, "unknown field `variable`"),
        (r#"{"kind":"interpolate","logic":"k","formula":"p"}"#, "missing field `removal`"),
        (r#"{"kind":"eval","logic":"k","formula":{"txt":"p"}}"#, "an object with text"),
        (r#"{"kind":"eval","logic":"s4","formula":"p"}"#, "unknown logic 's4'"),
    ] {
        let error = serde_json::from_str::<Question>(json).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(serde_json::from_str::<Solver>(r#"{"chek":true}"#).is_err());
}

#[test]
fn quantifiers_are_removed_before_a_decision_and_that_step_is_checked() {
    for (question, negative) in [
        (Question::prove(IL, "(forall p. (a -> p) -> (b -> p) -> p) <-> (a | b)"), false),
        (Question::prove(K, "forall p. []p -> [][]p"), true),
        (Question::prove(GL, "forall p. []p -> [][]p"), false),
        (Question::sat(K, "q, exists p. <>p & <>~p & []F"), true),
        (Question::sat(ISL, "~q, exists p. p <-> q"), false),
    ] {
        let reply = checked(question.clone());
        assert_eq!(reply.is_negative(), negative, "{question:?}");
        assert!(matches!(reply.verdict(), Some(Verdict::Proved | Verdict::Tested)), "{question:?}");
    }
    assert_eq!(checked(Question::prove(K, "p -> p")).check, None);
}

#[test]
fn shared_variables_are_the_free_ones_even_if_they_vanish_with_a_quantifier() {
    let strongest = |conclusion| {
        let reply =
            checked(Question::craig_of_strength(K, "p & q", conclusion, Strength::Strongest));
        assert_eq!(reply.verdict(), Some(Verdict::Proved));
        reply.formula().unwrap().clone()
    };
    assert_eq!(strongest("q & exists p. p"), parse("q"));
    assert_eq!(strongest("q & exists r. p -> r"), parse("p & q"));
    assert!(checked(Question::diff(K, "exists r. p -> r", "p", None)).is_negative());
}

#[test]
fn a_model_has_its_formula_at_the_root() {
    for logic in [K, GL, IL, ISL] {
        let formula = parse("p & ~q & (~~r | s)");
        let Outcome::Satisfiable { model, .. } =
            checked(Question::sat(logic, formula.clone())).outcome
        else {
            panic!("{logic}")
        };
        assert_eq!(model.unwrap().satisfies(&formula), Ok(true));
    }
}

#[test]
fn a_tptp_file_without_a_conjecture_is_satisfied_as_a_theory() {
    let sat = |text: &str| checked(Question::sat(K, Input::new(text, Dialect::Tptp)));
    let contradictory = sat("fof(a, axiom, p). fof(b, axiom, ~p).");
    assert!(contradictory.is_negative() && contradictory.warnings.is_empty());
    assert!(!sat("fof(a, axiom, p | ~p).").is_negative());
    assert_eq!(sat("fof(a, conjecture, p).").warnings, [Warning::Conjecture]);
    let problem = Input::new("fof(a, conjecture, p).", Dialect::Tptp);
    assert_eq!(checked(Question::parse(K, problem)).warnings, []);
}

#[test]
fn a_tptp_file_without_a_conjecture_is_forgotten_in_as_a_theory() {
    let text = "fof(a, axiom, rain => wet). fof(b, axiom, wet => slippery).";
    let theory = || Input::new(text, Dialect::Tptp);
    let reply = checked(Question::exists(K, &names("wet"), theory()));
    assert_eq!((reply.formula(), &reply.warnings[..]), (Some(&parse("rain -> slippery")), &[][..]));
    let refutation = checked(Question::prove(K, theory()));
    assert!(refutation.is_negative() && refutation.warnings == [Warning::NoConjecture]);
    let negated = Input::new("cnf(a, axiom, p). cnf(c, negated_conjecture, ~p).", Dialect::Tptp);
    let reply = checked(Question::prove(K, negated));
    assert!(!reply.is_negative() && reply.warnings.is_empty());
}

#[test]
fn a_quantified_boolean_formula_is_decided() {
    let file =
        |prefix: &str| Input::new(format!("p cnf 2 2\n{prefix}1 2 0\n-1 -2 0"), Dialect::Dimacs);
    for (prefix, holds) in [("a 1 0\ne 2 0\n", true), ("e 2 0\na 1 0\n", false)] {
        for reply in [Question::sat, Question::prove].map(|ask| checked(ask(K, file(prefix)))) {
            assert_eq!((!reply.is_negative(), reply.warnings), (holds, Vec::new()), "{prefix}");
        }
    }
    assert_eq!(checked(Question::prove(K, file("e 2 0\n"))).warnings, [Warning::Clauses]);
}

#[test]
fn a_warning_has_its_place_and_a_strict_solver_makes_it_the_error() {
    let conclusion = Input::all(["q".into(), Input::from("¬p_1 ∨ p₁").at(7, 10)]).named("B");
    let question = || Question::craig(K, "q ∧ p₁", conclusion.clone());
    let reply = checked(question());
    let [warning @ Warning::Ambiguous { place, .. }] = &reply.warnings[..] else {
        panic!("{reply:?}")
    };
    assert_eq!(
        (place.role, place.line, place.column, place.span.clone()),
        (Role::Conclusion, 7, 11, 1..4)
    );
    assert!(warning.to_string().starts_with("B: line 7, column 11: 'p₁' and 'p_1'"), "{warning}");
    let error = Solver::new().strict(true).ask(question()).unwrap_err();
    assert_eq!((error.kind, error.message), (ErrorKind::Strict, warning.to_string()));
    assert_eq!(error.place.as_ref(), Some(place));
    assert!(Solver::new().strict(true).ask(Question::craig(K, "p", "p")).is_ok());
}

#[test]
fn an_absent_variable_is_named_with_one_that_resembles_it() {
    let reply = checked(Question::exists(K, &names("p"), "𝑝 & q"));
    assert_eq!(reply.warnings[0].to_string(), "p does not occur in the formula, but 𝑝 does");
}

#[test]
fn an_error_names_its_input_and_keeps_the_warnings() {
    let removal = Removal::new(uniterp::Quantifier::Exists, Selection::Remove(names("z,z")));
    let answer = Input::from("¬p ∧ ∧ q").at(7, 10);
    let error = Solver::new().ask(Question::check(K, Some(removal), "p", answer)).unwrap_err();
    let place = error.place.unwrap();
    assert_eq!((place.role, place.line, place.column, place.span), (Role::Answer, 7, 15, 5..6));
    assert_eq!(
        Vec::from_iter(error.warnings.iter().map(ToString::to_string)),
        ["z does not occur in the formula"]
    );
}

#[test]
fn a_limit_is_an_error_before_there_is_an_answer_and_unknown_after() {
    let question = || Question::exists(GL, &names("p"), "[](p -> q) & <>p");
    let deadline = Deadline::never();
    let solver = Solver::new().check(true).deadline(deadline.clone());
    let (mut seen, stop) = (Vec::new(), deadline.clone());
    // The answer is presented before its check begins, and time runs out just then.
    let present = move |reply: &Reply| {
        stop.cancel();
        reply.clone()
    };
    let reply = solver.ask_watching(question(), present, |early| seen.push(early.clone())).unwrap();
    assert_eq!((reply.formula(), reply.verdict()), (Some(&parse("<>q")), Some(Verdict::Unknown)));
    assert!(seen.len() == 1 && seen[0].check.as_ref().unwrap().finding(Property::Answer).is_some());
    assert_eq!(solver.ask(question()).unwrap_err().kind, ErrorKind::Timeout);
    assert_eq!(Solver::new().max_memory(10).ask(question()).unwrap_err().kind, ErrorKind::Limit);
}
