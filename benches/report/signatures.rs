//! Further theories like the case files' family `signature`, in which half of the variables go.

use std::collections::HashMap;

use fastrand::Rng;
use serde_json::json;
use uniterp::{Formula, Logic};
use uniterp_syntax::Kind;

use crate::cases::load;
use crate::common::{Result, largest, median, table};
use crate::run::batch;

const RULES: usize = 160;
const THEORIES: u64 = 100;

pub fn answers() -> Result<()> {
    table(
        "Theories of 160 rules, with half of their variables removed, 2 s each",
        &["Logic", "Answered", "Cut short", "Median time", "Median size", "Largest size"],
    );
    for logic in [Logic::IL, Logic::ISL] {
        let cases = [load("ladder")?, load("summit")?].concat();
        let own =
            cases.iter().filter(|case| case.logic == logic.key() && case.id.contains("signature"));
        let theories = own
            .map(|case| case.formula.parse())
            .collect::<std::result::Result<Vec<Formula>, _>>()?;
        let shapes = Vec::from_iter(theories.iter().flat_map(Formula::conjuncts));
        let run = batch((0..THEORIES).map(|seed| row(logic, &shapes, seed)), &["--timeout", "2"])?;
        let sizes = Vec::from_iter(run.answered().filter_map(|record| Some(record.size? as f64)));
        println!(
            "| {logic} | {} of {THEORIES} | {} | {:.2} s | {:.0} | {:.0} |",
            sizes.len(),
            run.answered().filter(|record| record.cut_short).count(),
            median(run.records.iter().map(|record| record.seconds).collect()),
            median(sizes.clone()),
            largest(sizes),
        );
    }
    Ok(())
}

/// A batch's row for a theory whose rules are drawn from `shapes`, each with new variables.
fn row(logic: Logic, shapes: &[Formula], seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let theory = Formula::all((0..RULES).map(|_| {
        let mut renamed = HashMap::new();
        shapes[random.usize(..shapes.len())].fold(|part, operands| match part.kind() {
            Kind::Var(name) => {
                let number = renamed.entry(name).or_insert_with(|| random.usize(..RULES));
                format!("a{number}").parse().expect("it is a variable")
            }
            _ => part.with_operands(operands),
        })
    }));
    let mut removed = theory.variables();
    random.shuffle(&mut removed);
    removed.truncate(removed.len() / 2);
    json!({"logic": logic, "quantifier": "exists", "variables": removed, "formula": theory})
        .to_string()
}
