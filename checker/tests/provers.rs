//! Both provers, the evaluator's frame conditions, the kernel, and the evidence for `wrong`.

use std::collections::HashSet;

use uniterp_checker::{
    Checker, Decision, Derivation, Edge, Error, Evidence, Finding, KernelError, Model, Rule,
    Verdict, World,
};
use uniterp_syntax::Logic::{GL, IL, ISL, K};
use uniterp_syntax::{Deadline, Formula, Logic, Quantifier};

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

/// Each formula with the logics in which it is a theorem, and those in which it is not.
const KNOWN: &[(&str, &[Logic], &[Logic])] = &[
    ("p | ~p", &[K, GL], &[IL, ISL]),
    ("((p -> q) -> p) -> p", &[K, GL], &[IL, ISL]),
    ("~~(p | ~p)", &[K, GL, IL, ISL], &[]),
    ("((p & q) -> r) <-> (q -> (p -> r))", &[K, GL, IL, ISL], &[]),
    ("(p | q) -> (q | p)", &[K, GL, IL, ISL], &[]),
    ("F -> p", &[K, GL, IL, ISL], &[]),
    ("[](p -> q) -> ([]p -> []q)", &[K, GL, ISL], &[]),
    ("[]p -> [][]p", &[GL, ISL], &[K]),
    ("[]([]p -> p) -> []p", &[GL, ISL], &[K]),
    ("([]p -> p) -> p", &[ISL], &[K, GL]),
    ("p -> []p", &[ISL], &[K, GL]),
    ("[]p -> (q | (q -> p))", &[K, GL], &[ISL]),
    ("[]p -> p", &[], &[K, GL, ISL]),
    ("<>T", &[], &[K, GL, ISL]),
    ("([a]p & <a>q) -> <a>(p & q)", &[K], &[]),
    ("[a]p -> [b]p", &[], &[K]),
    // On this one varisat gives a core that lacks a needed assumption.
    ("(<a>(q <-> r) -> ((F | <b>~<a>r) -> <b>F)) -> ~<b>(T & [a]F)", &[], &[K]),
];

#[test]
fn both_provers_know_the_standard_formulas() {
    for (text, valid_in, invalid_in) in KNOWN {
        let formula = parse(text);
        for &logic in *valid_in {
            assert_eq!(
                Checker::new(logic).prove(&formula),
                Ok(Decision::Valid),
                "{text} in {logic}"
            );
            assert!(Checker::new(logic).derive(&formula).unwrap().is_some(), "{text} in {logic}");
        }
        for &logic in *invalid_in {
            let Ok(Decision::Invalid(model)) = Checker::new(logic).prove(&formula) else {
                panic!("{text} in {logic}")
            };
            assert_eq!(model.satisfies(&formula), Ok(false));
            assert!(model.worlds().len() <= 3, "{text} in {logic}:\n{model}");
            assert_eq!(Checker::new(logic).derive(&formula), Ok(None), "{text} in {logic}");
        }
    }
}

#[test]
fn the_kernel_rejects_a_broken_instance_of_each_rule() {
    let mut broken_rules = HashSet::new();
    for (text, valid_in, _) in KNOWN {
        for &logic in *valid_in {
            let derivation = Checker::new(logic).derive(&parse(text)).unwrap().unwrap();
            for (index, inference) in derivation.inferences().iter().enumerate() {
                let mut breakages = vec![inference.clone(); 3];
                breakages[0].sequent.left.retain(|member| *member != inference.principal);
                breakages[0].sequent.right.retain(|member| *member != inference.principal);
                breakages[1].principal = parse("fresh");
                breakages[2].premises.push(0);
                if !inference.premises.is_empty() {
                    // The premises no longer match the conclusion, or are not derived yet.
                    breakages.extend(vec![inference.clone(); 2]);
                    breakages[3].sequent.left.extend(["[]fresh", "[a]fresh"].map(parse));
                    breakages[4].premises[0] = index;
                }
                for breakage in breakages {
                    let mut inferences = derivation.inferences().to_vec();
                    inferences[index] = breakage;
                    let error = Derivation::new(logic, parse(text), inferences).unwrap_err();
                    assert!(
                        matches!(error, KernelError::Inference { index: at, .. } if at == index),
                        "{error}"
                    );
                }
                broken_rules.insert(inference.rule);
            }
        }
    }
    use Rule::*;
    let all = [
        IdP, IdB, BotL, ImpL, ImpR, KR, GLR, AndL, AndR, OrL, OrR1, OrR2, AtomImpL, AndImpL,
        OrImpL, ImpImpL, BoxR, BoxImpL,
    ];
    assert_eq!(broken_rules, HashSet::from(all));
}

#[test]
fn the_kernel_rejects_another_logic_or_formula() {
    for (text, own, other) in
        [("[]p -> [][]p", GL, K), ("p -> []p", ISL, GL), ("((p -> q) -> p) -> p", K, IL)]
    {
        let inferences =
            Checker::new(own).derive(&parse(text)).unwrap().unwrap().inferences().to_vec();
        assert!(Derivation::new(other, parse(text), inferences.clone()).is_err());
        assert_eq!(Derivation::new(own, parse("F"), inferences), Err(KernelError::Conclusion));
    }
}

#[test]
fn broken_frames_are_refused() {
    let world = |variable: &str, later: &[usize], seen: &[usize]| World {
        variables: variable.parse().into_iter().collect(),
        later: later.iter().copied().collect(),
        successors: seen.iter().map(|&to| Edge { to, agent: None }).collect(),
    };
    let leaf = || world("", &[], &[]);
    for (logic, worlds, cause) in [
        (K, vec![world("", &[], &[1])], "leads to no world"),
        (GL, vec![world("", &[], &[0])], "back to its source"),
        (GL, vec![world("", &[], &[1]), world("", &[], &[2]), leaf()], "not transitive"),
        (IL, vec![world("", &[1], &[]), world("", &[2], &[]), leaf()], "order is not transitive"),
        (IL, vec![world("p", &[1], &[]), leaf()], "does not stay true"),
        (IL, vec![world("", &[1], &[1]), leaf()], "not one of this logic"),
        (ISL, vec![world("", &[], &[1]), leaf()], "leaves the order"),
        (ISL, vec![world("", &[1, 2], &[1]), world("", &[2], &[]), leaf()], "closed upwards"),
        (
            ISL,
            vec![world("", &[1, 2], &[]), world("", &[2], &[2]), leaf()],
            "later world's modal edge",
        ),
    ] {
        let error = Model::new(logic, worlds).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn each_failing_property_has_its_evidence() {
    let check = |answer| {
        let (p, formula) = (["p".parse().unwrap()], parse("[](a -> p) & [](p -> b)"));
        Checker::new(K).check(Quantifier::Exists, &p, &formula, &parse(answer)).unwrap()
    };
    assert_eq!(check("[](a -> b)").verdict(), Verdict::Proved);
    assert_eq!(
        check("p | T").freeness,
        Finding::Wrong(Evidence::Variable { variable: "p".parse().unwrap() })
    );
    assert_eq!(check("z | T").freeness.verdict(), Verdict::Wrong);
    assert!(matches!(check("[]b").implication, Finding::Wrong(Evidence::Countermodel { .. })));
    assert!(
        matches!(check("T").uniformity, Finding::Wrong(Evidence::Separator { separator, .. }) if separator.size(K) <= 8)
    );
}

#[test]
fn sequents_are_checked_as_in_the_paper() {
    let verdicts = |e, a| {
        let (p, sequent) = (["p".parse().unwrap()], "q -> p, r |- p".parse().unwrap());
        Checker::new(IL)
            .check_sequent(&p, &sequent, &parse(e), &parse(a))
            .unwrap()
            .map(|report| report.verdict())
    };
    // The paper's A may rely on E, so both of these serve.
    assert_eq!(verdicts("r", "q"), [Verdict::Proved; 2]);
    assert_eq!(verdicts("r", "r -> q"), [Verdict::Proved; 2]);
    assert_eq!(verdicts("r", "F"), [Verdict::Proved, Verdict::Wrong]);
    assert_eq!(verdicts("T", "r -> q"), [Verdict::Wrong, Verdict::Proved]);
}

#[test]
fn a_limit_is_never_a_verdict() {
    let over = Deadline::never();
    over.cancel();
    let (checker, p) = (Checker::new(K).deadline(over), parse("p"));
    assert_eq!(checker.prove(&p), Err(Error::Timeout));
    assert_eq!(checker.derive(&p), Err(Error::Timeout));
    assert_eq!(checker.check(Quantifier::Exists, &[], &p, &p).unwrap().verdict(), Verdict::Unknown);
    assert_eq!(Checker::new(K).max_memory(1).prove(&p), Err(Error::MemoryLimit { bytes: 1 }));
}

#[test]
fn worlds_that_wait_for_a_successor_count_as_memory() {
    // The k-th world on the path carries k boxes, and none is finished before the last.
    let boxes = "[]".repeat(1500);
    for logic in [GL, ISL] {
        let reached = Checker::new(logic)
            .max_memory(4 << 20)
            .is_valid(&parse(&format!("{boxes}(p & q) -> {boxes}(p | r)")));
        assert_eq!(reached, Err(Error::MemoryLimit { bytes: 4 << 20 }), "{logic}");
    }
}

#[test]
fn a_model_satisfies_its_formula_at_the_root() {
    for (text, valid_in, invalid_in) in KNOWN {
        for &logic in valid_in.iter().chain(*invalid_in) {
            for formula in [parse(text), !parse(text), parse(&format!("({text}) & q & ~~r"))] {
                let checker = Checker::new(logic);
                match checker.satisfy(&formula).unwrap() {
                    Some(model) => assert_eq!(model.satisfies(&formula), Ok(true), "{formula}"),
                    None => assert!(checker.derive(&!formula).unwrap().is_some(), "{text}"),
                }
            }
        }
    }
}

#[test]
fn a_deserialised_model_or_derivation_is_checked() {
    let four = parse("[]p -> [][]p");
    let Ok(Decision::Invalid(model)) = Checker::new(K).prove(&four) else { panic!() };
    let json = serde_json::to_string(&model).unwrap();
    assert_eq!(serde_json::from_str::<Model>(&json).unwrap(), model);
    let error = serde_json::from_str::<Model>(&json.replace("\"k\"", "\"gl\"")).unwrap_err();
    assert!(error.to_string().contains("not transitive"), "{error}");

    let derivation = Checker::new(GL).derive(&four).unwrap().unwrap();
    assert_eq!(serde_json::from_str::<Derivation>(&derivation.to_json()).unwrap(), derivation);
    assert!(
        serde_json::from_str::<Derivation>(&derivation.to_json().replace("GLR", "KR")).is_err()
    );
}
