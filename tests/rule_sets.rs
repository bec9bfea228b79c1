//! Large rule sets: the answers are right and small, and the work is counted, not timed.

#[path = "../benches/report/families.rs"]
mod families;

use families::{FAMILIES, Problem};
use uniterp_checker::Checker;
use uniterp_engine::{Engine, Form, Formula, Logic, Name};

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

fn question(Problem { quantifier, variables, formula, .. }: &Problem) -> Formula {
    let names: Vec<Name> = variables.split(',').map(|name| name.parse().unwrap()).collect();
    parse(formula).quantified(quantifier.parse().unwrap(), &names)
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(|index| format!("({})", part(index)))).join(separator)
}

#[test]
fn each_family_gets_its_known_answer_with_a_proof_and_little_work() {
    for family in FAMILIES {
        let count = family.largest.map_or(24, |_| 8);
        let problem = (family.of_size)(count);
        let (question, known) = (question(&problem), parse(&problem.answer));
        for logic in family.logics.iter().map(|name| name.parse::<Logic>().unwrap()) {
            let name = format!("{} in {logic}", family.name);
            let (engine, checker) = (Engine::new(logic).jobs(1).certify(true), Checker::new(logic));
            let answer = engine.eval(&question).unwrap();
            assert!(10 * answer.formula.size(logic) <= 11 * known.size(logic), "{name}");
            assert!(answer.stats.memo_entries <= 20 * count as u64, "{name}: {:?}", answer.stats);
            let mut certificate = (*answer.certificate.unwrap()).clone();
            assert_eq!(checker.verify(&certificate).unwrap().err(), None, "{name}");
            assert_eq!(
                engine.jobs(2).eval(&question).unwrap().certificate.unwrap(),
                certificate.clone().into(),
                "{name}"
            );
            certificate.answer = known.clone();
            assert_eq!(checker.verify(&certificate).unwrap().err(), None, "{name}");
        }
    }
}

#[test]
fn a_selector_is_not_taken_for_a_variable_of_the_same_name() {
    let rules = |p: &str| joined(4, " & ", |i| format!("s{i} -> [](s{}' -> {p})", i + 1));
    let question = parse(&format!("exists p. {} & [](p -> d)", rules("p")));
    for logic in [Logic::K, Logic::GL, Logic::ISL] {
        let answer = Engine::new(logic).certify(true).explain(100).eval(&question).unwrap();
        let checker = Checker::new(logic);
        assert!(checker.is_valid(&answer.formula.iff(parse(&rules("d")))).unwrap());
        assert_eq!(checker.verify(&answer.certificate.unwrap()).unwrap().err(), None);
        let steps = answer.explanation.unwrap().steps;
        let mut marked = steps.iter().filter(|step| step.rules == ["mark"]).peekable();
        assert!(marked.peek().is_some(), "{logic}");
        assert!(marked.all(|step| !question.variables().contains(&step.variable)), "{logic}");
    }
}

#[test]
fn a_selector_that_a_diamond_asks_for_is_not_dropped() {
    let rules = "(q -> []p) & (a -> []~p) & (t -> [](b -> p)) & (b -> [](t -> p)) & ([]p -> p) & ([](r -> p) | c)";
    let answer = Engine::new(Logic::GL).eval(&parse(&format!("exists p. <>({rules})"))).unwrap();
    assert_eq!(answer.formula, parse("<>T"));
}

#[test]
fn a_long_answer_is_shrunk_in_every_part() {
    const PARTS: usize = 2500;
    let wide = |part: &dyn Fn(usize) -> String| format!("g -> []({})", joined(PARTS, " & ", part));
    let deep = |part: &dyn Fn(usize) -> String| {
        let levels: String = (0..PARTS).map(|i| format!("(({}) | x{i} & ", part(i))).collect();
        format!("{levels}z{}", ")".repeat(PARTS))
    };
    let long = |i| format!("[](a{i} & b{i}) & [](b{i} | c{i}) & [](a{i} | c{i})");
    for shape in [wide as fn(&dyn Fn(usize) -> String) -> String, deep] {
        let (formula, short) =
            (parse(&shape(&long)), parse(&shape(&|i| format!("[](a{i} & b{i})"))));
        for logic in [Logic::K, Logic::ISL] {
            assert!(formula.size(logic) > 30_000);
            let answer = Engine::new(logic).jobs(1).eval(&formula).unwrap().formula;
            assert!(answer.size(logic) <= short.size(logic), "{logic}: {}", answer.size(logic));
            assert!(answer == Engine::new(logic).jobs(2).eval(&formula).unwrap().formula);
        }
    }
}

#[test]
fn shrinking_by_parts_keeps_the_meaning() {
    let mut random = fastrand::Rng::with_seed(1);
    for (round, &logic) in Logic::ALL.iter().cycle().take(24).enumerate() {
        let campaign =
            uniterp_fuzz::Campaign::new(round as u64).size(14).variables(12, 1).agents(1);
        let parts = (0..40).map(|number| campaign.case(logic, number).problem.formula);
        let formula = parts.reduce(|all, part| match random.u8(..8) {
            0 => part.implies(all),
            1..=3 => all.or(part),
            _ => all.and(part.or(parse("e"))),
        });
        let formula = formula.unwrap();
        for form in [Form::Merged, Form::Rules] {
            let answer = Engine::new(logic).form(form).eval(&formula).unwrap().formula;
            assert!(
                Checker::new(logic).is_valid(&answer.iff(formula.clone())).unwrap(),
                "round {round}"
            );
        }
    }
}

#[test]
fn forall_of_a_pigeonhole_theorem_is_true_and_of_a_near_one_is_not() {
    const HOLES: usize = 12;
    let clashes = |pigeons| {
        let clash = |a, b| joined(HOLES, " | ", |hole| format!("a{a}_{hole} & a{b}_{hole}"));
        joined(pigeons - 1, " | ", |a| joined(a + 1, " | ", |b| clash(a + 1, b)))
    };
    for logic in [Logic::K, Logic::IL] {
        for (pigeons, is_theorem) in [(HOLES + 1, true), (HOLES, false)] {
            let placed =
                joined(pigeons, " & ", |a| joined(HOLES, " | ", |hole| format!("a{a}_{hole}")));
            let question = parse(&format!("forall a0_0. {placed} -> {}", clashes(pigeons)));
            let answer = Engine::new(logic).shrink(false).eval(&question).unwrap();
            assert_eq!(answer.formula == Formula::constant(true), is_theorem, "{logic}");
        }
    }
}
