//! Whether public ontologies come back from each syntax, and whether OWLAPI reads them as we do.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

use crate::collections::{name, unpacked};
use crate::common::{Result, table};
use crate::owlapi::{JARS, Owlapi};
use crate::run::forget;

/// The extensions of the syntaxes. The first is the one that the others are compared with.
pub const EXTENSIONS: [&str; 8] = ["ofn", "owx", "owl", "ttl", "nt", "omn", "obo", "json"];
/// OWLAPI reads so many of those. It has no reader for OBO Graphs.
const OWLAPI_READS: usize = 7;

#[derive(Default)]
struct Tally {
    /// How many files came back from each syntax, for us and for OWLAPI.
    ours: [usize; EXTENSIONS.len()],
    theirs: [usize; OWLAPI_READS],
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
            let Ok(run) = forget(file, [], output, &["--check", "--ignore-imports"]) else {
                note(format!("we refuse to write .{}", EXTENSIONS[index]));
                continue;
            };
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
            if index >= OWLAPI_READS {
                continue;
            }
            forget(file, [], output, &[])?;
            match differences(owlapi, output, &outputs[0])? {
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

/// In how many statements OWLAPI reads the `written` file otherwise than the `reference`. OBO and the
/// Manchester syntax put some axioms in other words, so for those the reference is what we read back.
fn differences(owlapi: &mut Owlapi, written: &Path, reference: &Path) -> Result<io::Result<usize>> {
    let [is_obo, is_manchester] = ["obo", "omn"].map(|it| written.extension() == Some(it.as_ref()));
    let mut reference = reference.to_owned();
    if is_obo || is_manchester {
        reference.set_file_name("read-back.ofn");
        forget(written, [], &reference, &[])?;
    }
    Ok(owlapi.compare(written, &reference).map(|mut comparison| {
        if is_obo {
            comparison.excuse_obo();
        }
        comparison.differences.len()
    }))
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

fn started(section: &str) -> Result<Option<Owlapi>> {
    let owlapi = Owlapi::start().transpose()?;
    if owlapi.is_none() {
        eprintln!("skipped {section}, as {JARS} names no folder of jars");
    }
    Ok(owlapi)
}

/// Each OBO file as it is, against our copy of it, and against the OBO that we make of its OWL.
pub fn obo_copies(public: &Path) -> Result<()> {
    let Some(mut owlapi) = started("the copies of OBO files")? else { return Ok(()) };
    let columns =
        ["File", "Statements", "Differences in the copy", "Same bytes", "Lines kept by way of OWL"];
    table("Copies of OBO files, as OWLAPI reads them", &columns);
    let scratch = TempDir::new()?;
    let [copy, owl, again] =
        ["copy.obo", "copy.ofn", "again.obo"].map(|it| scratch.path().join(it));
    for folder in ["ontologies", "large"] {
        for file in unpacked(&public.join(folder), &["obo"], scratch.path())? {
            for (input, output) in [(&file, &copy), (&file, &owl), (&owl, &again)] {
                forget(input, [], output, &[])?;
            }
            let comparison = owlapi.compare(&file, &copy)?;
            let (text, rewritten) = (fs::read_to_string(&file)?, fs::read_to_string(&again)?);
            let rewritten = HashSet::<_>::from_iter(rewritten.lines());
            let kept = text.lines().filter(|line| rewritten.contains(line)).count();
            println!(
                "| {} | {} | {} | {} | {:.1}% |",
                name(&file),
                comparison.statements,
                comparison.differences.len(),
                if fs::read_to_string(&copy)? == text { "yes" } else { "no" },
                100.0 * kept as f64 / text.lines().count() as f64
            );
        }
    }
    Ok(())
}

pub fn with_owlapi(public: &Path) -> Result<()> {
    let Some(mut owlapi) = started("the round trip")? else { return Ok(()) };
    let columns = [
        "Collection",
        "Files",
        "We read back",
        "OWLAPI reads ours alike",
        "OWLAPI reads the original",
        "As we do",
        "Its statements",
    ];
    table(&format!("The round trip, through .{}", EXTENSIONS.join(" / .")), &columns);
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
        let [ours, theirs] = [&tally.ours[..], &tally.theirs]
            .map(|counts| Vec::from_iter(counts.iter().map(usize::to_string)).join(" / "));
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
