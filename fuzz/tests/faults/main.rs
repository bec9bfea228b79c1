//! Campaigns must find deliberately faulty constructions, and shrink what they find.

mod construction;

use construction::Fault;
use quickcheck::Arbitrary;
use uniterp_fuzz::{Campaign, Case, Failure, NoAnswer, Property};
use uniterp_syntax::Logic;

fn campaign(logic: Logic) -> Campaign {
    Campaign::new(1)
        .logics(&[logic])
        .properties(&[Property::Interpolant])
        .size(9)
        .agents(1)
        .variables(3, 1)
}

#[test]
fn the_construction_without_a_fault_passes() {
    for logic in [Logic::K, Logic::GL, Logic::IL, Logic::ISL] {
        let report = campaign(logic).cases(150).run(&Fault::None, || {});
        assert_eq!(report.failures, [], "{logic}");
        assert!(report.logics[&logic].passed[&Property::Interpolant] > 75, "{logic}");
    }
}

#[test]
fn each_fault_is_found_and_replayed() {
    for (fault, logic) in [
        (Fault::GlMisprint, Logic::GL),
        (Fault::KRuleForGl, Logic::GL),
        (Fault::NoDiamond, Logic::K),
        (Fault::NoDiamond, Logic::GL),
        (Fault::NoBoxDisjunct, Logic::K),
        (Fault::NoNegatedVariables, Logic::K),
        (Fault::KeepsPivot, Logic::IL),
        (Fault::WrongPolarity, Logic::IL),
        (Fault::Shannon, Logic::IL),
        (Fault::Shannon, Logic::K),
        (Fault::NoE8, Logic::IL),
        (Fault::NoE9, Logic::ISL),
        (Fault::NoE10, Logic::ISL),
        (Fault::A13WithoutE, Logic::IL),
        (Fault::NoA14, Logic::ISL),
    ] {
        let campaign = campaign(logic).cases(5000);
        let report = campaign.run(&fault, || {});
        let smallest =
            report.failures.iter().min_by_key(|failure| failure.case.problem.formula.places());
        let failure = smallest.unwrap_or_else(|| panic!("{fault:?} went unnoticed in {logic}"));

        let saved: Failure = failure.to_string().parse().unwrap();
        assert_eq!(saved, *failure);
        assert!(matches!(campaign.replay(&fault, &saved), Err(NoAnswer::Fault(_))), "{fault:?}");
        assert_eq!(campaign.replay(&uniterp_fuzz::BuiltIn, &saved), Ok(()), "{fault:?}");
    }
}

#[test]
fn a_large_failure_is_shrunk_until_no_step_is_left() {
    for (fault, logic) in [
        (Fault::GlMisprint, Logic::GL),
        (Fault::KRuleForGl, Logic::GL),
        (Fault::NoDiamond, Logic::K),
        (Fault::KeepsPivot, Logic::IL),
        (Fault::Shannon, Logic::IL),
        (Fault::NoE9, Logic::ISL),
    ] {
        let campaign = campaign(logic).size(26).cases(5000).jobs(1);
        let fails = |case: &Case| {
            let outcome = campaign.try_case(&fault, Property::Interpolant, case);
            matches!(outcome, Err(NoAnswer::Fault(_)))
        };
        let size = |case: &Case| case.problem.formula.places();
        let failures = campaign.run(&fault, || {}).failures;
        let drawn = (0..).map(|number| campaign.case(logic, number)).filter(fails);
        let mut sizes = Vec::new();
        for (Failure { case, .. }, drawn) in failures.iter().zip(drawn) {
            assert!(fails(case) && !case.shrink().any(|case| fails(&case)), "{fault:?}: {case:?}");
            assert!(case.text.is_empty() && case.other.places() == 1, "{fault:?}: {case:?}");
            sizes.push((size(&drawn), size(case)));
        }
        assert!(sizes.iter().any(|&(from, to)| from >= 15 && to <= 9), "{fault:?}: {sizes:?}");
    }
}
