//! The checker on known answers, and on wrong ones that are close to them.

use std::time::Duration;

use fastrand::Rng;
use uniterp::{Property, Question, Removal, Selection, Solver};
use uniterp_checker::{Checker, Evidence, Finding, Verdict};
use uniterp_syntax::{Formula, Logic, Name, Quantifier};

struct Case {
    id: &'static str,
    logic: Logic,
    quantifier: Quantifier,
    variables: Vec<Name>,
    formula: Formula,
    answer: Formula,
}

const SMALL: &str = include_str!("../cases/small.tsv");

fn cases(file: &'static str) -> impl Iterator<Item = Case> {
    let rows = file.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>());
    rows.filter(|cells| cells[5] != "-").map(|cells| Case {
        id: cells[0],
        logic: cells[1].parse().unwrap(),
        quantifier: cells[2].parse().unwrap(),
        variables: cells[3].split(',').map(|name| name.parse().unwrap()).collect(),
        formula: cells[4].parse().unwrap(),
        answer: cells[5].parse().unwrap(),
    })
}

impl Case {
    /// Whether `a` implies `b`; for ∀, the converse.
    fn entails(&self, a: &Formula, b: &Formula) -> bool {
        let (a, b) = if self.quantifier == Quantifier::Exists { (a, b) } else { (b, a) };
        Checker::new(self.logic).is_valid(&a.clone().implies(b.clone())).unwrap()
    }

    fn assert_not_wrong(&self, checker: Checker) {
        let report =
            checker.check(self.quantifier, &self.variables, &self.formula, &self.answer).unwrap();
        assert_ne!(report.verdict(), Verdict::Wrong, "{}: {report}", self.id);
    }

    /// What `uniterp check` says of the uniformity of `answer`.
    fn decide(&self, answer: &Formula) -> Finding {
        let removal = Removal::new(self.quantifier, Selection::Remove(self.variables.clone()));
        let question =
            Question::check(self.logic, Some(removal), self.formula.clone(), answer.clone());
        let checks =
            Solver::new().jobs(1).timeout(Duration::MAX).ask(question).unwrap().check.unwrap();
        checks.finding(Property::Uniformity).unwrap().clone()
    }

    /// Whether `finding` says `wrong`, and why. Its evidence must be sound.
    fn separator(&self, finding: Finding, mutant: &Formula) -> Option<Formula> {
        assert_ne!(finding, Finding::Proved, "{}: the wrong answer {mutant} is proved", self.id);
        let Finding::Wrong(Evidence::Separator { separator, .. }) = finding else { return None };
        assert_eq!(separator.variables_outside(&self.variables), separator.variables());
        assert!(self.entails(&self.formula, &separator) && !self.entails(mutant, &separator));
        Some(separator)
    }

    /// A random formula over the kept variables, of at most this depth.
    fn noise(&self, rng: &mut Rng, depth: u32) -> Formula {
        let atom =
            rng.choice(self.formula.variables_outside(&self.variables)).filter(|_| rng.u8(..6) > 0);
        if depth == 0 {
            return atom.map_or(Formula::constant(false), Formula::var);
        }
        let (a, b) = (self.noise(rng, depth - 1), self.noise(rng, 0));
        self.combine(rng, a, b)
    }

    fn combine(&self, rng: &mut Rng, a: Formula, b: Formula) -> Formula {
        match rng.u8(..if self.logic == Logic::IL { 7 } else { 9 }) {
            0 => a.and(b),
            1 => a.or(b),
            2 => a.implies(b),
            3 => b.implies(a),
            4 => !a,
            5 => !!a,
            6 => b,
            _ => a.boxed(),
        }
    }

    /// The answer changed in one place, if that leaves it implied but no longer equivalent.
    fn mutant(&self, rng: &mut Rng) -> Option<Formula> {
        let depth = rng.u32(..4);
        let noise = self.noise(rng, depth);
        let mutant = self.answer.changed_at(rng.u64(..self.answer.places()), |part| {
            self.combine(rng, part.clone(), noise)
        });
        (self.entails(&self.answer, &mutant) && !self.entails(&mutant, &self.answer))
            .then_some(mutant)
    }
}

#[test]
fn small_and_published_answers_are_proved_and_pass_the_tests_at_worlds() {
    for case in cases(SMALL).chain(cases(include_str!("../cases/published.tsv"))) {
        case.assert_not_wrong(Checker::new(case.logic).worlds(20));
        assert_eq!(case.decide(&case.answer), Finding::Proved, "{}", case.id);
    }
}

#[test]
#[ignore = "slow unless optimised; run with --release -- --ignored"]
fn no_answer_is_called_wrong_with_the_default_settings() {
    let files =
        [SMALL, include_str!("../cases/published.tsv"), include_str!("../cases/ladder.tsv")];
    files
        .into_iter()
        .flat_map(cases)
        .for_each(|case| case.assert_not_wrong(Checker::new(case.logic)));
}

/// Asserts that wrong answers are caught: all by comparison with a certified answer, and at least
/// 99.5% by testing at worlds alone.
fn mutants_are_caught(logic: Logic) {
    let mut rng = Rng::with_seed(1);
    let (mut total, mut longest, mut missed) = (0, 0, Vec::new());
    for case in cases(SMALL).filter(|case| case.logic == logic) {
        let mut mutants: Vec<Formula> = Vec::new();
        for _ in 0..60 {
            if mutants.len() < 4
                && let Some(mutant) = case.mutant(&mut rng).filter(|m| !mutants.contains(m))
            {
                mutants.push(mutant);
            }
        }
        for mutant in mutants {
            total += 1;
            let report = Checker::new(logic)
                .check(case.quantifier, &case.variables, &case.formula, &mutant)
                .unwrap();
            assert_eq!(
                (&report.freeness, &report.implication),
                (&Finding::Proved, &Finding::Proved)
            );
            let separator = case.separator(case.decide(&mutant), &mutant).expect(case.id);
            longest = longest.max(separator.size(logic));
            if case.separator(report.uniformity, &mutant).is_none() {
                missed.push((case.id, mutant));
            }
        }
    }
    let tested = total - missed.len();
    println!(
        "{logic}: {total} mutants, with separators of up to {longest}; testing catches {tested}"
    );
    assert!(longest <= 40, "a separator has {longest} symbols");
    assert!(total >= 500, "only {total} mutants");
    assert!(missed.len() * 200 <= total, "of {total}, missed {missed:?}");
}

#[test]
fn mutants_are_caught_in_k() {
    mutants_are_caught(Logic::K);
}

#[test]
fn mutants_are_caught_in_gl() {
    mutants_are_caught(Logic::GL);
}

#[test]
fn mutants_are_caught_in_il() {
    mutants_are_caught(Logic::IL);
}

#[test]
fn mutants_are_caught_in_isl() {
    mutants_are_caught(Logic::ISL);
}
