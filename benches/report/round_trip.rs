//! Whether public ontologies come back from each syntax, and whether OWLAPI reads them as we do.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::collections::{name, unpacked};
use crate::common::{Result, table};
use crate::owlapi::{JARS, Owlapi};
use crate::run::forget;

/// The extensions of the syntaxes. The first is the one that the others are compared with.
const EXTENSIONS: [&str; 4] = ["ofn", "owx", "owl", "ttl"];

#[derive(Default)]
struct Tally {
    /// How many files came back from each syntax, for us and for OWLAPI.
    ours: [usize; 4],
    theirs: [usize; 4],
    /// How many of the originals OWLAPI reads, how many as we do, and the statements in them.
    readable: usize,
    agreeing: usize,
    statements: usize,
    exceptions: Vec<String>,
}

impl Tally {
    fn add(&mut self, file: &Path, owlapi: &mut Owlapi, scratch: &Path) -> Result<()> {
        let outputs = EXTENSIONS.map(|extension| scratch.join(format!("written.{extension}")));
        let mut note = |text: String| self.exceptions.push(format!("{}: {text}", name(file)));
        let mut warning = "no warning".to_owned();
        for (index, output) in outputs.iter().enumerate() {
            // The check reads the file back, and compares all its axioms and annotations.
            let run = forget(file, [], output, &["--check", "--ignore-imports"])?;
            match run.check.as_deref() {
                Some("proved") => self.ours[index] += 1,
                _ => note(format!(
                    "we read .{} back otherwise, with {} warnings",
                    EXTENSIONS[index],
                    run.warnings.len()
                )),
            }
            if index == 0 && !run.warnings.is_empty() {
                warning = "a warning".into();
            }
            forget(file, [], output, &[])?;
            match owlapi.compare(&outputs[0], output).map(|it| it.differences.len()) {
                Ok(0) => self.theirs[index] += 1,
                Ok(count) => note(format!(
                    "OWLAPI reads our .{} with {count} differences",
                    EXTENSIONS[index]
                )),
                Err(_) => note(format!("OWLAPI refuses our .{}", EXTENSIONS[index])),
            }
        }
        let Ok(comparison) = owlapi.compare(file, &outputs[0]) else {
            note("OWLAPI refuses the original".into());
            return Ok(());
        };
        (self.readable, self.statements) =
            (self.readable + 1, self.statements + comparison.statements);
        match comparison.differences.len() {
            0 => self.agreeing += 1,
            count => note(format!("{count} differences in reading, with {warning}")),
        }
        Ok(())
    }
}

/// Takes the `idspace` lines out of `file`, for both readers, since OWLAPI 4.5 ignores them against
/// the specification.
fn without_id_spaces(file: &PathBuf) -> Result<()> {
    let text = fs::read_to_string(file)?;
    Ok(fs::write(
        file,
        String::from_iter(text.split_inclusive('\n').filter(|line| !line.starts_with("idspace:"))),
    )?)
}

pub fn with_owlapi(public: &Path) -> Result<()> {
    let Some(mut owlapi) = Owlapi::start().transpose()? else {
        eprintln!("skipped the round trip, as {JARS} names no folder of jars");
        return Ok(());
    };
    let columns = [
        "Collection",
        "Files",
        "We read back",
        "OWLAPI reads ours alike",
        "OWLAPI reads the original",
        "As we do",
        "Its statements",
    ];
    table("The round trip, through .ofn / .owx / .owl / .ttl", &columns);
    let mut exceptions = Vec::new();
    for (title, folders, extensions) in [
        ("BioPortal", &["bioportal"][..], &["owl"][..]),
        ("W3C", &["w3c"], &["owl", "ofn"]),
        ("OBO", &["ontologies", "large"], &["obo"]),
    ] {
        let (scratch, mut tally, mut files) = (TempDir::new()?, Tally::default(), Vec::new());
        for folder in folders {
            files.extend(unpacked(&public.join(folder), extensions, scratch.path())?);
        }
        files.iter().filter(|_| extensions == ["obo"]).try_for_each(without_id_spaces)?;
        files.iter().try_for_each(|file| tally.add(file, &mut owlapi, scratch.path()))?;
        let [ours, theirs] =
            [tally.ours, tally.theirs].map(|counts| counts.map(|it| it.to_string()).join(" / "));
        let Tally { readable, agreeing, statements, .. } = tally;
        println!(
            "| {title} | {} | {ours} | {theirs} | {readable} | {agreeing} | {statements} |",
            files.len()
        );
        exceptions.extend(tally.exceptions);
    }
    println!();
    exceptions.iter().for_each(|exception| println!("- {exception}"));
    Ok(())
}
