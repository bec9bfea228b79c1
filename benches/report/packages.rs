//! The Python package and the static page, each beside the command.

use std::path::Path;

use crate::common::{Result, median, table};
use crate::run::{Run, batch_on, input_file, records_of};
use crate::scale::small_rows;

const RUNS: usize = 5;

fn in_project(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

fn agree(a: &Run, b: &Run) -> usize {
    a.answered().zip(b.answered()).filter(|(a, b)| (&a.id, &a.result) == (&b.id, &b.result)).count()
}

pub fn python(interpreter: &Path) -> Result<()> {
    table(
        "uniterp.batch, from JSON Lines to JSON Lines",
        &["Rows", "The command", "Python", "Ratio", "Python's peak memory", "Same results"],
    );
    let script = in_project("benches/report/batch.py");
    for (count, runs) in [(100_000, RUNS), (1_000_000, 1)] {
        let (input, mut times, mut last) = (input_file(small_rows(count))?, [vec![], vec![]], None);
        for _ in 0..runs {
            let own = batch_on(input.path(), &[])?;
            let other = records_of(interpreter, &[script.as_ref(), input.path().as_os_str()], &[])?;
            times[0].push(own.seconds);
            times[1].push(other.seconds);
            last = Some((other.memory(), agree(&own, &other)));
        }
        let ([own, other], (memory, same)) = (times.map(median), last.ok_or("nothing ran")?);
        println!(
            "| {count} | {own:.2} s | {other:.2} s | {:.2} | {memory} | {same} |",
            other / own
        );
    }
    Ok(())
}

pub fn page(folder: &Path) -> Result<()> {
    table(
        "The static page's program, under Node",
        &["File", "The command, one thread", "WebAssembly", "Same results"],
    );
    let script = in_project("benches/report/page.mjs");
    for name in ["small.tsv", "ladder.tsv"] {
        let file = in_project(&format!("cases/{name}"));
        let own = batch_on(file.as_ref(), &["--jobs", "1"])?;
        let other = records_of(
            "node".as_ref(),
            &[script.as_ref(), folder.as_os_str(), file.as_ref()],
            &[],
        )?;
        let [a, b] =
            [&own, &other].map(|run| run.records.iter().map(|row| row.seconds).sum::<f64>());
        println!(
            "| {name} | {a:.2} s | {b:.2} s | {} of {} |",
            agree(&own, &other),
            own.records.len()
        );
    }
    Ok(())
}
