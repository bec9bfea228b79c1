//! A fault in any one result of the recursion gets no wrong answer past the kernel.

use std::collections::BTreeSet;

use uniterp_checker::{Checker, Site};
use uniterp_syntax::{Formula, Logic, Name};

use crate::Engine;
use crate::fault::COUNTDOWN;

#[test]
fn no_wrong_answer_is_proved() {
    let (mut wrong, mut caught_by) = (0, BTreeSet::new());
    for row in include_str!("../../cases/small.tsv").lines().skip(1) {
        let cells: Vec<&str> = row.split('\t').collect();
        let logic: Logic = cells[1].parse().unwrap();
        let variables: Vec<Name> = cells[3].split(',').map(|name| name.parse().unwrap()).collect();
        let question =
            cells[4].parse::<Formula>().unwrap().quantified(cells[2].parse().unwrap(), &variables);
        let (engine, checker) = (Engine::new(logic).jobs(1).certify(true), Checker::new(logic));
        let right = engine.eval(&question).unwrap().formula;
        for turn in 0..60 {
            COUNTDOWN.set(Some(turn));
            let answer = engine.eval(&question).unwrap();
            if COUNTDOWN.take().is_some() {
                break;
            }
            if !checker.is_valid(&answer.formula.clone().iff(right.clone())).unwrap() {
                let verdict = checker.verify(&answer.certificate.unwrap()).unwrap();
                let Err(rejection) = verdict else {
                    panic!("{}: {} is proved", cells[0], answer.formula)
                };
                wrong += 1;
                if let Site::Step(_, rule) = rejection.site {
                    caught_by.insert(rule);
                }
            }
        }
    }
    println!("{wrong} wrong answers, all rejected");
    assert!(wrong > 2000, "only {wrong} wrong answers");
    let rules = ["cases", "chain", "glue", "graft", "instance", "later", "regrow"];
    assert_eq!(Vec::from_iter(caught_by), rules);
}
