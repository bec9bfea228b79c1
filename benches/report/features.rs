//! Slicing real feature models, against FeatureIDE's recorded sizes and Ganak's counts of models.

use std::path::Path;
use std::process::Command;

use serde::Deserialize;

use crate::common::{Result, table};
use crate::run::{UNITERP, measured, read_tsv};

/// How many seconds Ganak gets for one count.
const COUNTING_SECONDS: &str = "20";

#[derive(Deserialize)]
struct Task {
    id: String,
    variables: u64,
    clauses: u64,
    #[serde(deserialize_with = "csv::invalid_option")]
    featureide_literals: Option<usize>,
}

/// The models in `folder`, each projected on the variables of its list. With `ganak`, an interpreter
/// that has pyganak, the models of the input and of the slice are counted.
pub fn slices(folder: &Path, ganak: Option<&Path>) -> Result<()> {
    table(
        "Feature models, with half of their variables kept, 10 s each",
        &[
            "Model",
            "Variables",
            "Clauses",
            "Time",
            "Literals",
            "FeatureIDE's",
            "Auxiliary",
            "--check",
            "Count",
        ],
    );
    let mut totals = [0; 2];
    for Task { id, variables, clauses, featureide_literals } in read_tsv(&folder.join("tasks.tsv"))?
    {
        let (model, list) =
            (folder.join(format!("{id}.dimacs.gz")), folder.join(format!("keep/{id}.txt")));
        let keep = format!("@{}", list.display());
        let arguments = ["exists", "--logic", "cpc", "--to", "dimacs", "--keep", &keep, "--file"];
        let arguments = [&arguments.map(AsRef::as_ref)[..], &[model.as_os_str()]].concat();
        let (slice, seconds, _) =
            measured(Path::new(UNITERP), &arguments, &["--timeout", "10"], &[0, 3])?;
        let text = std::fs::read_to_string(slice.path())?;
        let Some((literals, auxiliary)) = sizes(&text) else {
            println!("| {id} | {variables} | {clauses} | unanswered | | | | | |");
            continue;
        };
        let started = std::time::Instant::now();
        let said = Command::new(UNITERP).args(&arguments).arg("--check").output()?.stderr;
        let said = String::from_utf8(said)?;
        let verdict = said.lines().find_map(|line| line.strip_prefix("check: ")).unwrap_or("none");
        let check = format!("{verdict}, {:.1} s", started.elapsed().as_secs_f64());
        let counts =
            ganak.map(|python| count(python, &[&model, &list]).zip(count(python, &[slice.path()])));
        let counts = match counts {
            Some(Some((theirs, ours))) => {
                if theirs == ours {
                    "same"
                } else {
                    "**differs**"
                }
            }
            _ => "-",
        };
        if let Some(theirs) = featureide_literals {
            totals = [totals[0] + literals, totals[1] + theirs];
        }
        let theirs = featureide_literals.map_or("-".into(), |literals| literals.to_string());
        println!(
            "| {id} | {variables} | {clauses} | {seconds:.2} s | {literals} | {theirs} | {auxiliary} | {check} | {counts} |"
        );
    }
    println!("\nWhere both answer: {} literals against {}.", totals[0], totals[1]);
    Ok(())
}

/// How many literals and auxiliary variables the DIMACS `text` has, unless it is empty.
fn sizes(text: &str) -> Option<(usize, u64)> {
    let numbers = |start| {
        let line = text.lines().find_map(|line| line.strip_prefix(start))?;
        Some(Vec::from_iter(line.split_whitespace().filter_map(|word| word.parse::<u64>().ok())))
    };
    let auxiliary = numbers("p cnf")?.first()? - numbers("c p show")?.iter().max()?;
    let clauses = text.lines().filter(|line| !line.starts_with(['c', 'p']));
    Some((clauses.map(|clause| clause.split_whitespace().count() - 1).sum(), auxiliary))
}

/// What count.py says of these `files`, unless that takes too long.
fn count(python: &Path, files: &[&Path]) -> Option<String> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/report/count.py");
    let ran = Command::new("timeout")
        .arg(COUNTING_SECONDS)
        .args([python, &script])
        .args(files)
        .output()
        .ok()?;
    String::from_utf8(ran.stdout)
        .ok()?
        .lines()
        .rfind(|line| line.starts_with("0x"))
        .map(String::from)
}
