//! Small formulas: one in a process, and a million in a batch.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde_json::json;
use uniterp_fuzz::Campaign;

use crate::common::{PAPER_LOGICS, Result, median, table};
use crate::formulas::pigeonhole;
use crate::run::{UNITERP, batch_by, input_file};

pub fn startup() -> Result<()> {
    let mut times = Vec::new();
    for _ in 0..101 {
        let start = Instant::now();
        let output = Command::new(UNITERP)
            .args(["exists", "p", "r <-> ((p -> q) | ((p -> q) -> q))", "-l", "il"])
            .output()?;
        times.push(start.elapsed().as_secs_f64() * 1000.0);
        if !output.status.success() {
            return Err("uniterp exists failed".into());
        }
    }
    println!(
        "\nOne small formula, whole process: a median of {:.1} ms in 101 runs.",
        median(times)
    );
    Ok(())
}

/// The fuzzer's problems of 18 to 22 symbols, as JSON Lines.
pub fn small_rows(count: usize) -> Vec<String> {
    let campaign = Campaign::new(1).size(22).variables(5, 1);
    let problems = (0..).map(|number| {
        campaign.case(PAPER_LOGICS[number as usize % PAPER_LOGICS.len()], number).problem
    });
    let rows = problems.filter(|problem| (18..=22).contains(&problem.formula.size(problem.logic)));
    rows.take(count).map(|problem| json!(problem).to_string()).collect()
}

/// Measures a batch of a million formulas. With a `baseline`, that binary takes turns with this one
/// on one thread.
pub fn million(baseline: Option<&Path>) -> Result<()> {
    const ROWS: usize = 1_000_000;
    let rows = small_rows(ROWS);
    let slow = json!({ "logic": "k", "question": "prove", "formula": pigeonhole() });
    let plain = input_file(rows.iter().cloned())?;
    let delayed = input_file([slow.to_string()].into_iter().chain(rows))?;
    table(
        "A million formulas of 18 to 22 symbols",
        &["Threads", "Answered", "Total size", "Time", "Peak memory", "Speed-up"],
    );
    let (own, mut first) = (Path::new(UNITERP), None);
    let mut runs = vec![("1", own, &plain, "1")];
    if let Some(baseline) = baseline {
        runs.push(("1, the baseline", baseline, &plain, "1"));
        runs.extend_from_within(..);
    }
    runs.extend([
        ("2", own, &plain, "2"),
        ("2, one held by a slow first row for 30 s", own, &delayed, "2"),
    ]);
    for (name, binary, input, jobs) in runs {
        let run = batch_by(binary, input.path(), &["--jobs", jobs, "--timeout", "30"])?;
        let speedup = *first.get_or_insert(run.seconds) / run.seconds;
        println!(
            "| {name} | {} | {} | {:.1} s | {} | {speedup:.2} |",
            run.answered().count(),
            run.records.iter().rev().take(ROWS).filter_map(|record| record.size).sum::<u64>(),
            run.seconds,
            run.memory()
        );
    }
    Ok(())
}
