//! How time and memory grow with a formula's length, and with a batch's.

use std::process::Command;
use std::time::Instant;

use uniterp_fuzz::Campaign;
use uniterp_syntax::Logic;

use crate::run::{UNITERP, batch, batch_on, input_file};
use crate::{Result, median, table};

fn nested(parts: usize) -> String {
    let tail: String = (1..=parts).map(|index| format!(" -> b{index})")).collect();
    format!("exists p. {}p{tail}", "(".repeat(parts))
}

fn chain(parts: usize) -> String {
    let inner: Vec<String> = (1..parts).map(|index| format!("x{index}")).collect();
    let links: Vec<String> =
        (0..parts).map(|index| format!("(x{index} -> x{})", index + 1)).collect();
    format!("exists {}. {}", inner.join(" "), links.join(" & "))
}

fn small_core(parts: usize) -> String {
    let others: String =
        (0..parts).map(|index| format!(" & (c{index} -> (d{index} | c{}))", index + 1)).collect();
    format!("exists p. (a -> (p | b)) & (c0 -> ~p) & ((p -> d) -> e){others}")
}

pub fn growth() -> Result<()> {
    table(
        "Ten times the input",
        &["Family", "Logic", "2,000 parts", "20,000 parts", "Time ratio", "Memory ratio"],
    );
    for (name, family) in
        [("nested", nested as fn(usize) -> String), ("chain", chain), ("small core", small_core)]
    {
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
    let input = input_file(rows.take(ROWS).map(|problem| serde_json::json!(problem).to_string()))?;
    table(
        "A million formulas of 18 to 22 symbols",
        &["Threads", "Answered", "Time", "Peak memory", "Speed-up"],
    );
    let mut first = None;
    for jobs in ["1", "2"] {
        let run = batch_on(input.path(), &["--jobs", jobs])?;
        let speedup = *first.get_or_insert(run.seconds) / run.seconds;
        println!(
            "| {jobs} | {} | {:.1} s | {} | {speedup:.2} |",
            run.answered().count(),
            run.seconds,
            run.memory()
        );
    }
    Ok(())
}
