//! Projecting sets of clauses: the count of models, the check, and variables that resolution cannot remove.

use fastrand::Rng;
use uniterp::Logic::CPC;
use uniterp::syntax::problems::{Cnf, dimacs_variable};
use uniterp::{
    Dialect, Form, Input, Outcome, Property, Quantifier, Question, Removal, Reply, Selection,
    Solver, Verdict,
};

fn dimacs(variables: u32, clauses: &[Vec<i64>]) -> String {
    let line =
        |clause: &Vec<i64>| clause.iter().map(|it| format!("{it} ")).collect::<String>() + "0\n";
    format!("p cnf {variables} {}\n{}", clauses.len(), clauses.iter().map(line).collect::<String>())
}

fn projected(text: String, variables: Selection, form: Form) -> Reply {
    let removal = Removal::new(Quantifier::Exists, variables);
    let question = Question::interpolate(CPC, removal, Input::new(text, Dialect::Dimacs));
    let reply = Solver::new().form(form).cnf(true).check(true).ask(question).unwrap();
    let checks = reply.check.as_ref().unwrap();
    assert!(
        checks.verdict() == Verdict::Proved && checks.finding(Property::Clauses).is_some(),
        "{checks:?}"
    );
    reply
}

fn satisfies(values: u32, clauses: &[Vec<i64>]) -> bool {
    let holds = |literal: &i64| (values >> literal.abs() & 1 == 1) == (*literal > 0);
    clauses.iter().all(|clause| clause.iter().any(holds))
}

/// The variables that `cnf` shows, one bit each.
fn shown(cnf: &Cnf) -> u32 {
    cnf.variables().map(|(_, number)| 1 << number).sum()
}

#[test]
fn the_written_clauses_have_the_projected_models() {
    const VARIABLES: u32 = 11;
    for seed in 0..400 {
        let mut random = Rng::with_seed(seed);
        // The last variables are often declared and never used.
        let (used, count) =
            (random.i64(3..=VARIABLES.into()), random.usize(..[8, 25, 60][seed as usize % 3]));
        let clauses = Vec::from_iter((0..count).map(|_| {
            let length = random.usize(if count < 8 { 1 } else { 2 }..=5);
            Vec::from_iter(
                (0..length).map(|_| random.i64(1..=used) * if random.bool() { 1 } else { -1 }),
            )
        }));
        let all = (1 << (VARIABLES + 1)) - 2;
        let kept = random.u32(..) & all;
        let names = |set: u32| {
            (1..=VARIABLES).filter(|it| set >> it & 1 == 1).map(dimacs_variable).collect()
        };
        let variables = if random.bool() {
            Selection::Keep(names(kept))
        } else {
            Selection::Remove(names(!kept))
        };
        let labels =
            (1..=VARIABLES).filter(|_| seed % 2 == 0).map(|it| format!("c {it} feature {it}\n"));
        let text = labels.collect::<String>() + &dimacs(VARIABLES, &clauses);
        let form = [Form::Clauses, Form::Clauses, Form::Merged, Form::Theory][random.usize(..4)];
        let cnf = projected(text.clone(), variables, form).cnf.unwrap();
        assert_eq!((shown(&cnf), cnf.auxiliary()), (kept, 0), "{text}");
        let models = |clauses: &[Vec<i64>]| {
            let models = (0..=all).step_by(2).filter(|&values| satisfies(values, clauses));
            std::collections::BTreeSet::from_iter(models.map(|values| values & kept))
        };
        assert_eq!(models(cnf.clauses()), models(&clauses), "{text}\n{cnf}");
    }
}

#[test]
fn implied_clauses_and_fixed_variables_are_not_written() {
    // 1 implies 2 and 3, which exclude each other; and 4 implies 6 by way of 5.
    let clauses = [
        vec![-1, 2],
        vec![-1, 3],
        vec![-2, -3],
        vec![1, 4, 7],
        vec![-4, 5],
        vec![-5, 6],
        vec![-4, 6],
    ];
    let reply =
        projected(dimacs(7, &clauses), Selection::Remove(vec![dimacs_variable(3)]), Form::Clauses);
    assert_eq!(reply.cnf.unwrap().clauses(), [vec![-1], vec![4, 7], vec![-4, 5], vec![-5, 6]]);
}

#[test]
fn a_variable_with_too_many_resolvents_gets_each_value_in_turn() {
    const SIDE: i64 = 380;
    // 1 chooses between two sets of clauses, and 2 stands beside it, so that neither is a gate.
    let clause =
        |index: i64| vec![if index < SIDE { 1 } else { -1 }, 2 * index + 3, -2 * index - 4];
    let mut clauses = Vec::from_iter((0..2 * SIDE).map(clause));
    clauses.extend([vec![2, 1, 4], vec![-2, 1, 6], vec![2, -1, 8], vec![-2, -1, 10]]);
    let removed = Selection::Remove([1, 2].map(dimacs_variable).into());
    let reply = projected(dimacs(4 * SIDE as u32 + 2, &clauses), removed, Form::Clauses);
    let Outcome::Formula { answer, .. } = &reply.outcome else { panic!("{reply:?}") };
    assert_eq!(answer.stats.rules.get("split-variable"), Some(&1));
    let cnf = reply.cnf.unwrap();
    assert!(cnf.auxiliary() > 0 && cnf.clauses().concat().len() < 12 * clauses.len());
}
