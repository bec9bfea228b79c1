//! How soon after its limit a row ends, on formulas that keep each stage of the work busy.

use crate::common::{Result, table};
use crate::formulas::{equivalences, guarded_boxes, nested, pigeonhole, wide};
use crate::run::{batch_on, input_file};

const TASKS: [&[&str]; 6] = [
    &["--forall", "p"],
    &["--exists", "p", "--check"],
    &["--exists", "p", "--minimal"],
    &["--exists", "p", "--no-shrink"],
    &["--forall", "p", "--construction", "textbook"],
    &["--prove"],
];

pub fn overruns() -> Result<()> {
    table(
        "Time-outs",
        &["Limit", "Allowed", "Runs", "Reached the limit", "Longest row", "Too late"],
    );
    let inputs = [
        wide(),
        nested(400_000),
        equivalences(60),
        equivalences(50_000),
        pigeonhole(),
        guarded_boxes(),
    ]
    .map(|formula| input_file([formula]))
    .into_iter()
    .collect::<Result<Vec<_>>>()?;
    for limit in [0.05, 0.5, 2.0] {
        let (timeout, mut times) = (limit.to_string(), Vec::new());
        for input in &inputs {
            for logic in ["k", "isl"] {
                for task in TASKS {
                    let options = [task, &["--logic", logic, "--timeout", &timeout]].concat();
                    times.extend(
                        batch_on(input.path(), &options)?.records.iter().map(|r| r.seconds),
                    );
                }
            }
        }
        let allowed = 1.1 * limit + 0.05;
        let beyond = |bound| times.iter().filter(|&&time| time > bound).count();
        println!(
            "| {limit} s | {allowed:.3} s | {} | {} | {:.3} s | {} |",
            times.len(),
            beyond(limit),
            times.iter().copied().fold(0.0, f64::max),
            beyond(allowed)
        );
    }
    Ok(())
}
