//! How time and memory grow with a formula's length, and with a batch's.

use std::process::Command;
use std::time::Instant;

use serde_json::json;
use uniterp_fuzz::Campaign;
use uniterp_syntax::Logic;

use crate::common::{Result, median, table};
use crate::formulas::{chain, guarded_boxes, nested, small_core};
use crate::run::{UNITERP, batch, batch_on, input_file};

pub fn growth() -> Result<()> {
    table(
        "Ten times the input",
        &["Family", "Logic", "2,000 parts", "20,000 parts", "Time ratio", "Memory ratio"],
    );
    let nested: fn(usize) -> String = |parts| format!("exists p. {}", nested(parts));
    for (name, family) in [("nested", nested), ("chain", chain), ("small core", small_core)] {
        for &logic in Logic::ALL {
            let run = |parts| batch([family(parts)], &["--logic", logic.key(), "--jobs", "1"]);
            let (short, long) = (run(2000)?, run(20_000)?);
            if short.answered().chain(long.answered()).count() < 2 {
                println!("| {name} | {logic} | no answer | | | |");
                continue;
            }
            let memory = long
                .peak_megabytes
                .zip(short.peak_megabytes)
                .map_or(f64::NAN, |(long, short)| long / short);
            let cells =
                [&short, &long].map(|run| format!("{:.3} s, {}", run.seconds, run.memory()));
            println!(
                "| {name} | {logic} | {} | {:.1} | {memory:.1} |",
                cells.join(" | "),
                long.seconds / short.seconds
            );
        }
    }
    Ok(())
}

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

pub fn million() -> Result<()> {
    const ROWS: usize = 1_000_000;
    let campaign = Campaign::new(1).size(22).variables(5, 1);
    let problems = (0..).map(|number| {
        campaign.case(Logic::ALL[number as usize % Logic::ALL.len()], number).problem
    });
    let rows = problems.filter(|problem| (18..=22).contains(&problem.formula.size(problem.logic)));
    let rows: Vec<String> = rows.take(ROWS).map(|problem| json!(problem).to_string()).collect();
    let slow = json!({ "logic": "k", "formula": format!("forall p. {}", guarded_boxes()) });
    let plain = input_file(rows.iter().cloned())?;
    let delayed = input_file([slow.to_string()].into_iter().chain(rows))?;
    table(
        "A million formulas of 18 to 22 symbols",
        &["Threads", "Answered", "Time", "Peak memory", "Speed-up"],
    );
    let mut first = None;
    for (name, input, jobs) in [
        ("1", &plain, "1"),
        ("2", &plain, "2"),
        ("2, one held by a slow first row for 30 s", &delayed, "2"),
    ] {
        let run = batch_on(input.path(), &["--jobs", jobs, "--timeout", "30"])?;
        let speedup = *first.get_or_insert(run.seconds) / run.seconds;
        println!(
            "| {name} | {} | {:.1} s | {} | {speedup:.2} |",
            run.answered().count(),
            run.seconds,
            run.memory()
        );
    }
    Ok(())
}
