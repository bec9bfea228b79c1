//! The project's own case files, against the UIML figures recorded in them.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use uniterp_syntax::Logic;

use crate::cactus;
use crate::common::{PAPER_LOGICS, Result, largest, median, table};
use crate::run::{Record, Run, batch, read_tsv};

#[derive(Clone, Deserialize, Serialize)]
pub struct Case {
    pub id: String,
    pub logic: String,
    quantifier: String,
    variables: String,
    pub formula: String,
    #[serde(default, deserialize_with = "csv::invalid_option")]
    size: Option<u64>,
    #[serde(default, deserialize_with = "csv::invalid_option")]
    uiml_size: Option<u64>,
    #[serde(default, deserialize_with = "csv::invalid_option")]
    uiml_seconds: Option<f64>,
}

pub fn load(name: &str) -> Result<Vec<Case>> {
    read_tsv(&Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("cases/{name}.tsv")))
}

/// The ladder's rows for `source`, as problems of `logic`.
pub fn ladder_as(source: Logic, logic: Logic) -> Result<Vec<Case>> {
    let rows = load("ladder")?.into_iter().filter(|case| case.logic == source.key());
    Ok(rows.map(|case| Case { logic: logic.key().into(), ..case }).collect())
}

pub fn run<'a>(cases: impl IntoIterator<Item = &'a Case>, options: &[&str]) -> Result<Run> {
    batch(cases.into_iter().map(|case| serde_json::json!(case).to_string()), options)
}

/// Prints a table row for the rows that one method answered, given as (case, seconds, size).
fn print_row(
    logic: Logic,
    method: &str,
    total: usize,
    answers: &[(&Case, f64, Option<u64>)],
    memory: &str,
) {
    let seconds: f64 = answers.iter().map(|answer| answer.1).sum();
    let comparable = answers.iter().filter_map(|(case, _, size)| size.zip(case.size));
    let (size, known) = comparable
        .fold((0_u64, 0), |sums, (size, known)| (sums.0.saturating_add(size), sums.1 + known));
    println!(
        "| {logic} | {method} | {} of {total} | {:.3} s | {size} / {known} | {memory} |",
        answers.len(),
        seconds.abs()
    );
}

pub fn compare(textbook_timeout: &str, plot: &Path) -> Result<()> {
    let mut curves: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
    for (name, timeout) in [("small", "2"), ("ladder", "10")] {
        let all = load(name)?;
        table(
            &format!("{name}.tsv"),
            &["Logic", "Method", "Answered", "Their time", "Size / known size", "Peak memory"],
        );
        let mut fast: Vec<(&Case, Record)> = Vec::new();
        for &logic in PAPER_LOGICS {
            let cases: Vec<&Case> = all.iter().filter(|case| case.logic == logic.key()).collect();
            let methods: [(&str, &[&str]); 2] = [
                ("fast", &["--jobs", "1", "--timeout", timeout]),
                (
                    "textbook",
                    &["--construction", "textbook", "--jobs", "2", "--timeout", textbook_timeout],
                ),
            ];
            for (method, options) in methods {
                let run = run(cases.iter().copied(), options)?;
                let answered = || {
                    cases
                        .iter()
                        .copied()
                        .zip(run.records.iter().cloned())
                        .filter(|(_, record)| record.size.is_some())
                };
                let answers: Vec<_> =
                    answered().map(|(case, record)| (case, record.seconds, record.size)).collect();
                print_row(logic, method, cases.len(), &answers, &run.memory());
                curves.entry(method).or_default().extend(answers.iter().map(|answer| answer.1));
                fast.extend(answered().filter(|_| method == "fast"));
            }
            let answers: Vec<_> = cases
                .iter()
                .filter_map(|&case| Some((case, case.uiml_seconds?, case.uiml_size)))
                .collect();
            print_row(logic, "UIML, recorded", cases.len(), &answers, "-");
            curves
                .entry("UIML, recorded")
                .or_default()
                .extend(answers.iter().map(|answer| answer.1));
        }
        summarise(&fast);
    }
    let whole = run(&load("small")?, &["--jobs", "1"])?;
    println!("\nAll of small.tsv on one thread, whole process: {:.3} s.", whole.seconds);
    cactus::draw(plot, curves)?;
    println!("\nThe cactus plot is in {}.", plot.display());
    Ok(())
}

fn summarise(fast: &[(&Case, Record)]) {
    let sizes = || fast.iter().filter_map(|(case, record)| record.size.zip(case.size));
    let ratio = sizes().map(|(size, _)| size as f64).sum::<f64>()
        / sizes().map(|(_, known)| known as f64).sum::<f64>();
    let larger = fast
        .iter()
        .filter(|(case, record)| case.uiml_size.is_some() && record.size > case.uiml_size)
        .count();
    let intuitionistic = fast.iter().filter(|(case, _)| case.logic.starts_with('i'));
    let speedups =
        intuitionistic.filter_map(|(case, record)| Some(case.uiml_seconds? / record.seconds));
    println!(
        "\nfast: {} answered, {} within 1 s; {} symbols in all; {ratio:.3} of the known size; {larger} rows larger than UIML's;",
        fast.len(),
        fast.iter().filter(|(_, record)| record.seconds <= 1.0).count(),
        fast.iter().filter_map(|(_, record)| record.size).sum::<u64>()
    );
    println!(
        "on the IL and iSL rows that UIML answers, a median of {:.1} times as fast.",
        median(speedups.collect())
    );
}

pub fn summit() -> Result<()> {
    table(
        "summit.tsv, 10 s a row, and 60 s with --check",
        &[
            "Logic",
            "Answered",
            "Within 1 s",
            "proved",
            "Cut short, or above 100,000 symbols",
            "Unanswered",
        ],
    );
    let all = load("summit")?;
    for &logic in PAPER_LOGICS {
        let cases: Vec<&Case> = all.iter().filter(|case| case.logic == logic.key()).collect();
        let plain = run(cases.iter().copied(), &["--timeout", "10"])?;
        let answered = cases.iter().zip(&plain.records).filter(|(_, record)| record.size.is_some());
        let checked = run(answered.map(|(case, _)| *case), &["--check", "--timeout", "60"])?;
        let poor =
            plain.answered().filter(|record| record.cut_short || record.size > Some(100_000));
        let poor =
            poor.map(|record| format!("{} ({})", record.id, record.size.unwrap_or_default()));
        let unanswered = plain.records.iter().filter(|record| record.size.is_none());
        println!(
            "| {logic} | {} of {} | {} | {} | {} | {} |",
            plain.answered().count(),
            cases.len(),
            plain.answered().filter(|record| record.seconds <= 1.0).count(),
            checked.proved(),
            Vec::from_iter(poor).join(", "),
            Vec::from_iter(unanswered.map(|record| record.id.as_str())).join(", "),
        );
    }
    Ok(())
}

pub fn check() -> Result<()> {
    table("The checker's verdicts, 30 s a row", &["File", "proved", "tested", "unknown", "wrong"]);
    for name in ["published", "small", "ladder"] {
        let run = run(&load(name)?, &["--check", "--timeout", "30"])?;
        let count = |verdict| {
            run.answered()
                .filter(|record| record.check.as_deref() == Some(verdict))
                .count()
                .to_string()
        };
        println!(
            "| {name}.tsv | {} |",
            ["proved", "tested", "unknown", "wrong"].map(count).join(" | ")
        );
    }
    Ok(())
}

pub fn certificates() -> Result<()> {
    table(
        "Certificates on the ladder, one thread, 30 s a row",
        &[
            "Logic",
            "Proved",
            "Computing",
            "With writing and checking",
            "Median ratio",
            "Largest ratio",
            "Median file",
            "Largest file",
        ],
    );
    let (ladder, mut all) = (load("ladder")?, Vec::new());
    for logic in PAPER_LOGICS {
        let (options, folder) = (["--jobs", "1", "--timeout", "30"], tempfile::tempdir()?);
        let cases = Vec::from_iter(ladder.iter().filter(|case| case.logic == logic.key()));
        let alone = run(cases.iter().copied(), &options)?;
        let (answered, before): (Vec<&Case>, Vec<f64>) = (cases.iter().zip(&alone.records))
            .filter_map(|(&case, record)| record.size.map(|_| (case, record.seconds)))
            .unzip();
        let certifying = ["--check", "--certificates", &folder.path().to_string_lossy()];
        let checked = run(answered, &[&options[..], &certifying].concat())?;
        let (proved, checked) = (checked.proved(), checked.records);
        let ratios = Vec::from_iter(
            checked.iter().zip(&before).map(|(after, before)| after.seconds / before),
        );
        let sizes =
            std::fs::read_dir(&folder)?.map(|file| Ok(file?.metadata()?.len() as f64 / 1e3));
        let sizes = sizes.collect::<Result<Vec<f64>>>()?;
        println!(
            "| {logic} | {proved} of {} | {:.1} s | {:.1} s | {:.2} | {:.1} | {:.0} kB | {:.0} kB |",
            cases.len(),
            before.iter().sum::<f64>(),
            checked.iter().map(|record| record.seconds).sum::<f64>(),
            median(ratios.clone()),
            largest(ratios.clone()),
            median(sizes.clone()),
            largest(sizes)
        );
        all.extend(ratios);
    }
    println!("\nMedian ratio over {} rows: {:.2}.", all.len(), median(all.clone()));
    Ok(())
}

pub fn threads() -> Result<()> {
    table(
        "Ladder rows that take over 0.3 s, best of three",
        &["Row", "One thread", "Two threads", "Ratio"],
    );
    let cases = load("ladder")?;
    let alone = run(&cases, &["--jobs", "1", "--timeout", "10"])?;
    let mut ratios = Vec::new();
    for (case, _) in
        cases.iter().zip(&alone.records).filter(|(_, one)| one.size.is_some() && one.seconds > 0.3)
    {
        let mut best = [f64::INFINITY; 2];
        for jobs in [1, 2, 1, 2, 1, 2] {
            let seconds =
                run([case], &["--jobs", &jobs.to_string(), "--timeout", "10"])?.records[0].seconds;
            best[jobs - 1] = best[jobs - 1].min(seconds);
        }
        ratios.push(best[0] / best[1]);
        println!(
            "| {} | {:.2} s | {:.2} s | {:.2} |",
            case.id,
            best[0],
            best[1],
            best[0] / best[1]
        );
    }
    println!("\nMedian ratio over {} rows: {:.2}.", ratios.len(), median(ratios.clone()));
    Ok(())
}

pub fn minimal() -> Result<()> {
    let cases = load("small")?;
    let short: Vec<&Case> =
        cases.iter().filter(|case| case.size.is_some_and(|size| size <= 7)).collect();
    let run = run(short.iter().copied(), &["--minimal", "--jobs", "1", "--timeout", "1"])?;
    let established = run.answered().filter(|record| record.minimal == Some(true)).count();
    println!(
        "\n--minimal, 1 s a row: established for {established} of the {} rows of small.tsv with up to 7 symbols.",
        short.len()
    );
    Ok(())
}
