//! Large rule sets: their answers against the known ones, and how the cost grows with them.

use serde_json::json;
use uniterp_syntax::{Formula, Logic};

use crate::common::{PAPER_LOGICS, Result, largest, table};
use crate::families::{FAMILIES, Problem};
use crate::formulas::{chain, nested, small_core};
use crate::run::{Run, batch};

const PARTS: [usize; 4] = [10, 100, 1000, 10_000];
/// A time shorter than this counts as this.
const LEAST_SECONDS: f64 = 0.005;

fn row(logic: &str, Problem { quantifier, variables, formula, .. }: &Problem) -> String {
    json!({ "logic": logic, "quantifier": quantifier, "variables": variables, "formula": formula })
        .to_string()
}

pub fn answers() -> Result<()> {
    table(
        "Rule sets, 5 s a row, and 60 s with --check",
        &[
            "Family",
            "Logics",
            "Parts",
            "Answered in full",
            "Longest",
            "Size / known size",
            "proved",
        ],
    );
    for family in FAMILIES {
        let parts = family.largest.unwrap_or(1000);
        let problem = (family.of_size)(parts);
        let rows = || family.logics.iter().map(|logic| row(logic, &problem));
        let run = batch(rows(), &["--jobs", "1", "--timeout", "5"])?;
        let checked = batch(rows(), &["--check", "--timeout", "60"])?;
        let known: Formula = problem.answer.parse()?;
        let logics: Vec<Logic> =
            family.logics.iter().map(|key| key.parse()).collect::<std::result::Result<_, _>>()?;
        let ratios = logics
            .iter()
            .zip(&run.records)
            .filter_map(|(&logic, record)| Some(record.size? as f64 / known.size(logic) as f64));
        println!(
            "| {} | {} | {parts} | {} | {:.2} s | {:.2} | {} |",
            family.name,
            Vec::from_iter(logics.iter().map(Logic::to_string)).join(", "),
            run.answered().filter(|record| !record.cut_short).count(),
            largest(run.records.iter().map(|record| record.seconds)),
            largest(ratios),
            checked.proved(),
        );
    }
    Ok(())
}

pub fn growth() -> Result<()> {
    table(
        "Ten times the input",
        &[
            "Family",
            "10 parts",
            "100",
            "1,000",
            "10,000",
            "Memory at 10,000",
            "Time ratio",
            "Memory ratio",
        ],
    );
    for family in FAMILIES.iter().filter(|family| family.largest.is_none()) {
        grow(family.name, family.logics, |logic, parts| row(logic, &(family.of_size)(parts)))?;
    }
    let nested: fn(usize) -> String = |parts| format!("exists p. {}", nested(parts));
    let logics = Vec::from_iter(PAPER_LOGICS.iter().map(|logic| logic.key()));
    for (name, family) in [("nested", nested), ("chain", chain), ("small core", small_core)] {
        grow(name, &logics, |logic, parts| {
            json!({ "logic": logic, "formula": family(parts) }).to_string()
        })?;
    }
    Ok(())
}

/// Prints the worst figures over the `logics`, and for the ratios over the steps too.
fn grow(name: &str, logics: &[&str], row: impl Fn(&str, usize) -> String) -> Result<()> {
    let mut ladders = Vec::new();
    for logic in logics {
        let rungs = PARTS
            .iter()
            .map(|&parts| quickest(&row(logic, parts), if parts < 10_000 { 3 } else { 1 }));
        ladders.push(rungs.collect::<Result<Vec<Run>>>()?);
    }
    let seconds = |run: &Run| run.answered().next().map_or(f64::INFINITY, |record| record.seconds);
    let memory = |run: &Run| run.peak_megabytes.unwrap_or(f64::NAN);
    let at = |rung: usize, figure: &dyn Fn(&Run) -> f64| {
        largest(ladders.iter().map(|runs| figure(&runs[rung])))
    };
    let ratio = |figure: &dyn Fn(&Run) -> f64| {
        largest(
            ladders
                .iter()
                .flat_map(|runs| runs.windows(2))
                .map(|pair| figure(&pair[1]) / figure(&pair[0])),
        )
    };
    let times = Vec::from_iter((0..PARTS.len()).map(|rung| format!("{:.3} s", at(rung, &seconds))));
    println!(
        "| {name} | {} | {:.0} MB | {:.1} | {:.1} |",
        times.join(" | "),
        at(PARTS.len() - 1, &memory),
        ratio(&|run| seconds(run).max(LEAST_SECONDS)),
        ratio(&memory),
    );
    Ok(())
}

fn quickest(row: &str, tries: usize) -> Result<Run> {
    let runs = (0..tries)
        .map(|_| batch([row.to_owned()], &["--jobs", "1"]))
        .collect::<Result<Vec<_>>>()?;
    Ok(runs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no run")?)
}
