//! The campaign on theories, and whether the checker notices a wrong view.

use std::time::Duration;

use uniterp_checker::{Checker, Verdict, ViewClaim};
use uniterp_engine::{Engine, Forgetting};
use uniterp_fuzz::{BuiltIn, Campaign, Property};
use uniterp_syntax::description::{Chain, DescribedTheory};
use uniterp_syntax::{Formula, Logic, Name, Theory, Trace};

fn campaign() -> Campaign {
    Campaign::new(5)
        .properties(&[Property::Forget, Property::Compare])
        .size(12)
        .timeout(Duration::from_secs(600))
}

#[test]
fn a_campaign_on_theories_is_clean_and_meets_cycles() {
    let report = campaign().logics(&[Logic::K]).cases(400).run(&BuiltIn, || {});
    assert_eq!(report.failures, []);
    let tally = &report.logics[&Logic::K];
    assert!(
        tally.rules["view with helpers"] > 5 && tally.verdicts[&Verdict::Tested] > 50,
        "{tally:?}"
    );
    assert_eq!(
        campaign()
            .logics(&[Logic::GL, Logic::IL, Logic::ISL])
            .cases(60)
            .run(&BuiltIn, || {})
            .failures,
        []
    );
}

fn verdict(theory: &Theory, removed: &[Name], view: &Theory, trace: &Trace) -> Option<Verdict> {
    let claim = ViewClaim { theory, removed, view, helpers: &[], trace, incomplete: None };
    Checker::new(Logic::K).check_view(claim).ok().map(|report| report.verdict())
}

/// Each view loses an axiom that it needs. Where a step gave that axiom, the trace loses it too, so
/// that only the test at worlds can tell.
#[test]
fn a_view_that_lacks_an_axiom_is_never_proved_and_seldom_passes_the_test() {
    let (checker, removed) = (Checker::new(Logic::K), ["p".parse().unwrap()]);
    let (mut hidden, mut caught) = (0, 0);
    for number in 0..1500 {
        let theory = Theory::new(campaign().case(Logic::K, number).problem.formula.conjuncts());
        let view =
            Engine::new(Logic::K).certify(true).forget(&theory, Forgetting::of(&removed)).unwrap();
        let mut trace = Trace::clone(view.trace.as_ref().unwrap());
        let Some(last) = view.new_axioms().last().filter(|_| view.helpers.is_empty()) else {
            continue;
        };
        let weaker = Theory::new(view.theory.axioms[..view.theory.axioms.len() - 1].to_vec());
        if checker.follow_from(&weaker, std::slice::from_ref(last)).unwrap()[0] {
            continue;
        }
        assert_eq!(verdict(&theory, &removed, &weaker, &trace), Some(Verdict::Wrong), "{theory:?}");
        let Some(step) = trace.changes.iter().position(|change| change.variables == removed) else {
            continue;
        };
        trace.changes.truncate(step + 1);
        let touched = theory.axioms.iter().filter(|axiom| axiom.variables().contains(&removed[0]));
        trace.changes[step].removed = touched.cloned().collect();
        (trace.changes[step].added, trace.changes[step].witness) = (weaker.axioms.clone(), None);
        trace.changes.drain(..step);
        let found = verdict(&theory, &removed, &weaker, &trace);
        assert!(matches!(found, Some(Verdict::Wrong | Verdict::Tested)), "{theory:?}");
        (hidden, caught) = (hidden + 1, caught + usize::from(found == Some(Verdict::Wrong)));
    }
    println!("the test at worlds catches {caught} of {hidden}");
    assert!(hidden > 300 && 100 * caught >= 85 * hidden, "{caught} of {hidden}");
}

#[test]
fn a_view_that_says_too_much_or_has_a_false_trace_is_refused() {
    let formulas = |text: &str| text.parse::<Formula>().unwrap().conjuncts();
    let (theory, removed) =
        (Theory::new(formulas("(a -> <>p) & (p -> b)")), ["p".parse().unwrap()]);
    let view =
        Engine::new(Logic::K).certify(true).forget(&theory, Forgetting::of(&removed)).unwrap();
    let trace = view.trace.as_ref().unwrap();
    let with = |text| verdict(&theory, &removed, &Theory::new(formulas(text)), trace);
    assert_eq!(with("a -> <>b"), Some(Verdict::Proved));
    for wrong in ["(a -> <>b) & (a -> b)", "a -> <>(b & p)", "a -> <>T"] {
        assert_eq!(with(wrong), Some(Verdict::Wrong), "{wrong}");
    }
    let forgeries: [fn(&mut Trace); 3] = [
        |trace| trace.changes[0].witness = Some(Formula::constant(true)),
        |trace| drop(trace.changes[0].removed.pop()),
        |trace| trace.changes[0].variables.push("a".parse().unwrap()),
    ];
    for forge in forgeries {
        let mut forged = Trace::clone(trace);
        forge(&mut forged);
        assert_eq!(verdict(&theory, &removed, &view.theory, &forged), None, "{forged:?}");
    }
}

#[test]
fn a_campaign_on_slims_chains_and_best_efforts_is_clean() {
    let properties = [Property::Oracle, Property::BestEffort, Property::Slim, Property::Chains];
    let report =
        campaign().properties(&properties).logics(&[Logic::K]).cases(200).run(&BuiltIn, || {});
    assert_eq!(report.failures, []);
    let rules = &report.logics[&Logic::K].rules;
    assert!(rules["view put to the oracle"] > 50 && rules["slim with edges"] > 20, "{rules:?}");
}

#[test]
fn edges_that_are_false_lost_or_needless_are_noticed() {
    let theory = |text: &str| Theory::new(text.parse::<Formula>().unwrap().conjuncts());
    let transitive = [Chain { links: vec!["r".parse().unwrap(); 2], whole: "r".parse().unwrap() }];
    let described = |text| DescribedTheory::new(&theory(text), &transitive);
    let (input, checker) =
        (described("(a -> <r>p) & (p -> <r>b) & (b -> c)"), Checker::new(Logic::K));
    let verdicts = |edges: &str| {
        let view = DescribedTheory::new(&theory(&format!("(b -> c) & {edges}")), &transitive);
        let (input, view, edges) = (input.described(), view.described(), theory(edges));
        [
            checker.edges_follow(&input, &edges),
            checker.edges_are_kept(&input, &view, &|name| name.as_str() != "p"),
            checker.edges_are_needed(&view, &edges.axioms),
        ]
        .map(|finding| finding.unwrap().verdict() == Verdict::Proved)
    };
    assert_eq!(verdicts("(a -> <r>b)"), [true, true, true]);
    assert_eq!(verdicts("(a -> <r>b) & (a -> c)"), [false, true, true]);
    assert_eq!(verdicts("(a -> <r>c)"), [true, false, true]);
    assert_eq!(verdicts("(a -> <r>b) & (a -> <r>c)"), [true, true, false]);
}
