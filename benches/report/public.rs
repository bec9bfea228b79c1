//! The LWB benchmark for K and the propositional ILTP library, read from the user's folder.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use serde::Deserialize;
use serde_json::json;
use uniterp_syntax::Parser;
use uniterp_syntax::problems::lwb_line;

use crate::common::{Result, table};
use crate::run::{Record, Run, batch, read_tsv};

/// Each collection's name, folder and logic.
pub const SETS: [(&str, &str, &str); 2] = [("LWB", "lwb_k", "k"), ("ILTP", "iltp", "il")];

#[derive(Deserialize)]
pub struct Listed {
    id: String,
    variable: String,
    /// Whether the problem is valid: `yes`, `no`, or `?` if that is open.
    valid: String,
    #[serde(deserialize_with = "csv::invalid_option")]
    uiml_seconds: Option<f64>,
}

/// The formulas in `folder`, by id.
fn formulas(folder: &Path) -> Result<HashMap<String, String>> {
    let mut formulas = HashMap::new();
    for entry in fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))? {
        let path = entry?.path();
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let text = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
        if path.extension().is_some_and(|extension| extension == "p") {
            formulas.insert(stem.to_string(), Parser::new().tptp(&text)?.to_string());
        } else {
            formulas.extend(
                text.lines()
                    .filter_map(lwb_line)
                    .map(|(n, formula)| (format!("{stem}-{n}"), formula.to_owned())),
            );
        }
    }
    Ok(formulas)
}

/// Runs one collection for 2 s a problem, with `forall` of each problem's listed variable.
pub fn run_set(folder: &Path, set: &str, options: &[&str]) -> Result<(Vec<Listed>, Run)> {
    let formulas = formulas(&folder.join(set))?;
    let mut listed: Vec<Listed> = read_tsv(&folder.join("problems.tsv"))?;
    listed.retain(|problem| formulas.contains_key(&problem.id));
    let row = |p: &Listed| {
        json!({ "id": p.id, "quantifier": "forall", "variables": p.variable, "formula": formulas[&p.id] }).to_string()
    };
    let run = batch(listed.iter().map(row), &[options, &["--timeout", "2"]].concat())?;
    Ok((listed, run))
}

/// The families with unanswered problems, and how many each has.
fn unanswered(run: &Run) -> String {
    let mut families = std::collections::BTreeMap::new();
    for record in run.records.iter().filter(|record| record.result.is_none()) {
        *families.entry(record.id.split(['-', '+']).next().unwrap_or_default()).or_insert(0) += 1;
    }
    families
        .iter()
        .map(|(family, count)| format!("{family} {count}"))
        .collect::<Vec<_>>()
        .join(", ")
}

/// How many answered problems of this status have a result that `is_counted`.
fn count(listed: &[Listed], run: &Run, status: &str, is_counted: impl Fn(&str) -> bool) -> usize {
    let matches = |(problem, record): &(&Listed, &Record)| {
        problem.valid == status && record.result.as_deref().is_some_and(&is_counted)
    };
    listed.iter().zip(&run.records).filter(matches).count()
}

pub fn forall(folder: &Path) -> Result<()> {
    table(
        "forall of the most used variable, 2 s each",
        &[
            "Set",
            "Answered",
            "Cut short",
            "UIML, recorded",
            "Theorems not giving T",
            "Others giving T",
            "Unanswered",
        ],
    );
    for (name, set, logic) in SETS {
        let (listed, run) = run_set(folder, set, &["--logic", logic])?;
        let uiml = listed.iter().filter(|problem| problem.uiml_seconds.is_some()).count();
        let (not_top, wrongly_top) =
            (count(&listed, &run, "yes", |r| r != "T"), count(&listed, &run, "no", |r| r == "T"));
        println!(
            "| {name} | {} of {} | {} | {uiml} | {not_top} | {wrongly_top} | {} |",
            run.answered().count(),
            listed.len(),
            run.answered().filter(|record| record.cut_short).count(),
            unanswered(&run)
        );
    }
    Ok(())
}

pub fn prove(folder: &Path) -> Result<()> {
    table("--prove, 2 s each", &["Set", "Decided", "Wrongly", "Undecided"]);
    for (name, set, logic) in SETS {
        let (listed, run) = run_set(folder, set, &["--logic", logic, "--prove"])?;
        let wrongly = count(&listed, &run, "yes", |r| r != "valid")
            + count(&listed, &run, "no", |r| r != "invalid");
        println!(
            "| {name} | {} of {} | {wrongly} | {} |",
            run.answered().count(),
            listed.len(),
            unanswered(&run)
        );
    }
    Ok(())
}
