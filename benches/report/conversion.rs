//! The time and memory for converting the Gene Ontology, and copies of it side by side.

use std::fs;
use std::path::Path;

use tempfile::TempDir;

use crate::collections::{name, unpacked};
use crate::common::{Result, table};
use crate::round_trip::EXTENSIONS;
use crate::run::forget;

/// The text `go` with each of its terms so many `times`. Each copy has an id space of its own.
fn multiplied(go: &str, times: usize) -> Result<String> {
    let (start, end) = go.find("[Term]").zip(go.find("[Typedef]")).ok_or("GO has no frames")?;
    let copies = (1..times).map(|copy| go[start..end].replace("GO:", &format!("G{copy}:")));
    Ok([&go[..end], &String::from_iter(copies), &go[end..]].concat())
}

/// The median time of three conversions, and its peak memory.
fn converted(input: &Path, output: &Path) -> Result<String> {
    let run = |_| forget(input, [], output, &["--max-memory", "16GiB", "--timeout", "600"]);
    let mut runs = (0..3).map(run).collect::<Result<Vec<_>>>()?;
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    let memory = runs[1].peak_megabytes.map_or("-".into(), |peak| format!("{peak:.0} MB"));
    Ok(format!("{:.1} s, {memory}", runs[1].seconds))
}

pub fn of_go(large: &Path) -> Result<()> {
    let scratch = TempDir::new()?;
    let files = unpacked(large, &["obo"], scratch.path())?;
    let go = files.iter().find(|file| name(file) == "go.obo").ok_or("there is no go.obo")?;
    let file = |stem: &str, extension: &str| scratch.path().join(stem).with_extension(extension);
    let megabytes = |path: &Path| Ok::<_, std::io::Error>(path.metadata()?.len() / 1_000_000);
    let sink = file("sink", "ofn");

    table("Converting GO", &["Syntax", "File", "From go.obo", "To the functional syntax"]);
    for extension in EXTENSIONS.into_iter().chain(["obo.gz"]) {
        let copy = file("copy", extension);
        let (to, from) = (converted(go, &copy)?, converted(&copy, &sink)?);
        println!("| .{extension} | {} MB | {to} | {from} |", megabytes(&copy)?);
    }

    table(
        "Converting copies of GO",
        &["Copies", "OBO file", "To the functional syntax", "From that"],
    );
    for times in [1, 3, 10] {
        let (obo, functional) = (file("many", "obo"), file("many", "ofn"));
        fs::write(&obo, multiplied(&fs::read_to_string(go)?, times)?)?;
        let (to, from) = (converted(&obo, &functional)?, converted(&functional, &sink)?);
        println!("| {times} | {} MB | {to} | {from} |", megabytes(&obo)?);
    }
    Ok(())
}
