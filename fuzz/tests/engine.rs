//! The engine against the checker: exhaustively on tiny formulas, and in seeded campaigns.

use std::time::Duration;

use uniterp_checker::Checker;
use uniterp_engine::{Construction, Engine};
use uniterp_fuzz::{BuiltIn, Campaign, NoAnswer, Problem, Property, Reply, Subject};
use uniterp_syntax::{Formula, Logic, Quantifier};

/// Every formula of up to `most` symbols over p, q, ⊤ and ⊥.
fn all_formulas(logic: Logic, most: usize) -> Vec<Formula> {
    let mut by_size =
        vec![Vec::new(), ["p", "q", "T", "F"].map(|atom| atom.parse().unwrap()).to_vec()];
    for size in 2..=most {
        let mut level: Vec<Formula> = Vec::new();
        for body in &by_size[size - 1] {
            let body: &Formula = body;
            level.push(!body.clone());
            level.extend((logic != Logic::IL).then(|| body.clone().boxed()));
            level.extend(
                logic
                    .is_classical()
                    .then(|| body.clone().modal(uniterp_syntax::Modality::Diamond, None)),
            );
        }
        for left in 1..size - 1 {
            for (a, b) in by_size[left]
                .iter()
                .flat_map(|a| by_size[size - 1 - left].iter().map(move |b| (a, b)))
            {
                level.extend(
                    [Formula::and, Formula::or, Formula::implies]
                        .map(|join| join(a.clone(), b.clone())),
                );
            }
        }
        by_size.push(level);
    }
    by_size.concat()
}

fn constructions_agree_up_to_six_symbols(logic: Logic) {
    let (fast, checker) = (Engine::new(logic).jobs(1), Checker::new(logic));
    let textbook = fast.clone().construction(Construction::Textbook);
    for formula in all_formulas(logic, 6) {
        for quantifier in [Quantifier::Exists, Quantifier::Forall] {
            let question = formula.clone().quantified(quantifier, &["p".parse().unwrap()]);
            let [a, b] = [&fast, &textbook].map(|engine| engine.eval(&question).unwrap().formula);
            assert!(
                a == b || checker.is_valid(&a.clone().iff(b.clone())).unwrap(),
                "{question}: {a}, {b}"
            );
        }
    }
}

#[test]
fn constructions_agree_in_k() {
    constructions_agree_up_to_six_symbols(Logic::K);
}

#[test]
fn constructions_agree_in_gl() {
    constructions_agree_up_to_six_symbols(Logic::GL);
}

#[test]
fn constructions_agree_in_il() {
    constructions_agree_up_to_six_symbols(Logic::IL);
}

#[test]
fn constructions_agree_in_isl() {
    constructions_agree_up_to_six_symbols(Logic::ISL);
}

fn campaign(seed: u64) -> Campaign {
    Campaign::new(seed).timeout(Duration::from_secs(600))
}

#[test]
fn constructions_agree_on_random_larger_formulas() {
    let report =
        campaign(2).properties(&[Property::Textbook]).size(14).cases(200).run(&BuiltIn, || {});
    assert_eq!(report.failures, []);
    assert!(report.logics.values().all(|tally| tally.passed[&Property::Textbook] > 150));
}

#[test]
fn a_quick_campaign_passes_every_property_and_fires_every_fast_rule() {
    let campaign = campaign(3).cases(400);
    let report = campaign.run(&BuiltIn, || {});
    assert_eq!(report.failures, []);
    for (&logic, tally) in &report.logics {
        assert!(tally.non_trivial > tally.cases / 4, "{logic}");
        assert_eq!(
            Vec::from_iter(tally.passed.keys().copied()),
            campaign.applicable(logic, &BuiltIn)
        );
    }
    for rule in Construction::Fast.rules().filter(|rule| !["decided", "rigid"].contains(rule)) {
        assert!(report.logics.values().any(|tally| tally.rules.contains_key(rule)), "{rule}");
    }
}

#[test]
fn boxes_too_many_to_take_out_by_cases_get_rigid_variables() {
    let campaign = campaign(6).logics(&[Logic::K45, Logic::KD45, Logic::S5]).variables(16, 2);
    let report = campaign.properties(&[Property::Interpolant]).cases(600).run(&BuiltIn, || {});
    assert_eq!(report.failures, []);
    assert!(report.logics.values().all(|tally| tally.rules["rigid"] > 10), "{report:?}");
}

#[test]
fn cases_follow_from_the_seed_alone() {
    let tally = |jobs| {
        let report = campaign(4)
            .properties(&[Property::Interpolant])
            .cases(25)
            .jobs(jobs)
            .run(&BuiltIn, || {});
        serde_json::to_string(&report.logics).unwrap()
    };
    assert_eq!(tally(1), tally(3));
    assert_ne!(campaign(4).case(Logic::K, 0), campaign(5).case(Logic::K, 0));
}

#[test]
fn brute_force_and_the_translation_notice_the_answers_of_k() {
    struct AsInK;

    impl Subject for AsInK {
        fn interpolate(&self, problem: &Problem, timeout: Duration) -> Result<Reply, NoAnswer> {
            BuiltIn.interpolate(&Problem { logic: Logic::K, ..problem.clone() }, timeout)
        }

        fn is_built_in(&self) -> bool {
            true
        }
    }

    for (property, logic) in [
        (Property::Enumeration, Logic::K45),
        (Property::Enumeration, Logic::KD45),
        (Property::Enumeration, Logic::S5),
        (Property::Translation, Logic::KT),
    ] {
        let report =
            campaign(7).logics(&[logic]).properties(&[property]).cases(2000).run(&AsInK, || {});
        assert!(!report.failures.is_empty(), "{property:?} in {logic}");
    }
}
