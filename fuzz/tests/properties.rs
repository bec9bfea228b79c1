//! Each property under quickcheck, which draws the cases and shrinks one that fails.

use std::time::Duration;

use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};
use uniterp_fuzz::{BuiltIn, Campaign, Case, NoAnswer};
use uniterp_syntax::Logic;

#[test]
fn every_property_holds_of_arbitrary_cases() {
    fn property(case: Case) -> TestResult {
        let campaign = Campaign::new(0).timeout(Duration::from_secs(600));
        let mut outcome = TestResult::passed();
        for property in campaign.applicable(case.problem.logic, &BuiltIn) {
            match campaign.try_case(&BuiltIn, property, &case) {
                Ok(()) => {}
                Err(NoAnswer::Limit) => outcome = TestResult::discard(),
                Err(fault) => return TestResult::error(format!("{}: {fault:?}", property.name())),
            }
        }
        outcome
    }
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(14, 1));
    check.tests(120).max_tests(150).min_tests_passed(120).quickcheck(property as fn(_) -> _);
}

#[test]
fn each_step_of_shrinking_is_a_smaller_case_of_the_same_logic() {
    fn weight(case: &Case) -> (u64, usize, usize) {
        let formulas = [&case.problem.formula, &case.other];
        // A variable outweighs the constant that may replace it.
        let symbols = formulas
            .iter()
            .map(|f| f.places() + f.to_string().matches(char::is_lowercase).count() as u64);
        (
            symbols.sum(),
            case.problem.variables.len(),
            case.text.chars().map(|c| c as usize + 1).sum(),
        )
    }
    fn property(case: Case) -> bool {
        case.shrink().take(400).all(|smaller| {
            let problem = &smaller.problem;
            weight(&smaller) < weight(&case)
                && !problem.variables.is_empty()
                && problem.logic == case.problem.logic
                && problem.logic.admits(&problem.formula).is_ok()
        })
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(14, 2)).quickcheck(property as fn(_) -> _);
}

#[test]
fn a_campaign_shapes_its_own_cases_and_no_others() {
    let arbitrary = || Case::arbitrary(&mut Gen::from_size_and_seed(30, 3));
    let (before, campaign) = (arbitrary(), Campaign::new(1).variables(1, 1).size(30));
    for number in 0..50 {
        let problem = campaign.case(Logic::GL, number).problem;
        assert!(problem.logic == Logic::GL && problem.formula.variables().len() <= 1);
    }
    assert!(arbitrary() == before && before.problem.formula.variables().len() > 1);
}
