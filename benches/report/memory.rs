//! How large the process grows under a memory limit, on formulas that make each search go deep.

use crate::common::{Result, table};
use crate::formulas::{long_path, nested};
use crate::run::{batch_on, input_file};

const TASKS: [&[&str]; 3] =
    [&["--exists", "p"], &["--exists", "p", "--construction", "textbook"], &["--sat"]];

pub fn peaks() -> Result<()> {
    table(
        "Peak memory under --max-memory 200MB",
        &["Formula", "Logic", "fast", "textbook", "--sat"],
    );
    for (name, formula) in [
        ("20,000 boxes and diamonds", long_path(20_000)),
        ("400,000 boxes and diamonds", long_path(400_000)),
        ("400,000 nested implications", nested(400_000)),
    ] {
        let input = input_file([formula])?;
        for logic in ["K", "GL", "iSL"] {
            let limits = ["--logic", logic, "--max-memory", "200MB", "--timeout", "10"];
            let peak = |task: &&[&str]| {
                Ok(batch_on(input.path(), &[task, &limits[..]].concat())?.memory())
            };
            let peaks = TASKS.iter().map(peak).collect::<Result<Vec<_>>>()?;
            println!("| {name} | {logic} | {} |", peaks.join(" | "));
        }
    }
    Ok(())
}
