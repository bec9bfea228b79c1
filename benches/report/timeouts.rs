//! How soon after its limit a row ends, on formulas that keep each stage of the work busy.

use crate::run::{batch_on, input_file};
use crate::{Result, table};

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn wide() -> String {
    joined(180_000, " & ", |i| format!("(a{i} -> p | b{i}) & (p -> c{i})"))
}

fn deep() -> String {
    format!("{}p{}", "(".repeat(400_000), joined(400_000, "", |i| format!("->b{i})")))
}

fn equivalences(count: usize) -> String {
    format!("p <-> {} <-> ~p", joined(count, " <-> ", |i| format!("a{i}")))
}

fn pigeonhole() -> String {
    const HOLES: usize = 12;
    let placed = |pigeon| format!("({})", joined(HOLES, " | ", |hole| format!("a{pigeon}_{hole}")));
    let clash = |a, b| joined(HOLES, " | ", |hole| format!("a{a}_{hole} & a{b}_{hole}"));
    let clashes = joined(HOLES, " | ", |a| joined(a + 1, " | ", |b| clash(a + 1, b)));
    format!("{} -> p | {clashes}", joined(HOLES + 1, " & ", placed))
}

fn rules() -> String {
    joined(25, " & ", |i| {
        format!("(((p -> b{i}) -> p & c{i}) -> p | d{i}) & (a{i} -> [](p -> e{i}))")
    })
}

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
    let inputs = [wide(), deep(), equivalences(60), equivalences(50_000), pigeonhole(), rules()]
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
