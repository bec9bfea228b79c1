//! How often a verdict about a whole ontology is definite, and whether Konclude agrees with it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use tempfile::TempDir;
use uniterp::ontology::Ontology;

use crate::collections::{name, unpacked};
use crate::common::{Result, largest, median, table};
use crate::konclude::classify;
use crate::run::{forget, verdict};

const OPTIONS: [&str; 3] = ["--ignore-imports", "--timeout", "20"];
const KONCLUDE_SECONDS: u32 = 60;
/// For each ontology, how many subsumptions that Konclude finds are asked for, and how many random ones.
const QUESTIONS: usize = 10;
/// For each ontology, how many versions are made that lack one axiom.
const VERSIONS: usize = 4;

/// How often each verdict came, and how long each took.
#[derive(Default)]
struct Verdicts(BTreeMap<String, usize>, Vec<f64>);

impl Verdicts {
    fn add(&mut self, word: &str, seconds: f64) {
        *self.0.entry(word.into()).or_default() += 1;
        self.1.push(seconds);
    }

    fn ask(&mut self, arguments: &[&std::ffi::OsStr]) -> Result<String> {
        let (record, seconds) = verdict(arguments, &OPTIONS)?;
        let word = record["result"].as_str().or(record["status"].as_str()).unwrap_or_default();
        self.add(word, seconds);
        Ok(word.into())
    }

    fn print(self, title: &str) {
        let counts =
            Vec::from_iter(self.0.iter().map(|(word, count)| format!("{count} {word}"))).join(", ");
        println!(
            "| {title} | {} | {counts} | {:.2} s | {:.1} s |",
            self.1.len(),
            median(self.1.clone()),
            largest(self.1)
        );
    }
}

pub fn against_konclude(folder: &Path) -> Result<()> {
    let scratch = TempDir::new()?;
    let [whole, other] = ["whole.ofn", "other.ofn"].map(|name| scratch.path().join(name));
    let [mut proofs, mut differences, mut views] = <[Verdicts; 3]>::default();
    let (mut compared, mut remarks) = (0, Vec::new());
    for file in unpacked(folder, &["owl"], scratch.path())? {
        forget(&file, [], &whole, &OPTIONS)?;
        let (text, mut random) = (fs::read_to_string(&whole)?, fastrand::Rng::with_seed(1));
        let names = Ontology::read(text.as_bytes())?.names();
        let classes = Vec::from_iter(
            names
                .all()
                .filter(|it| names.is_class(it))
                .filter_map(|it| names.iri(it))
                .map(String::from),
        );
        let hierarchy =
            classify(&whole, &BTreeSet::from_iter(classes.clone()), KONCLUDE_SECONDS, true).ok();
        let found = hierarchy
            .iter()
            .flatten()
            .flat_map(|(sub, above)| above.iter().map(move |sup| (sub, sup)));
        let mut pairs = random.choose_multiple(
            found.filter(|(sub, sup)| sub != sup && names.has(sup) && names.has(sub)),
            QUESTIONS,
        );
        pairs.extend(
            (0..QUESTIONS)
                .filter_map(|_| random.choice(&classes).zip(random.choice(&classes)))
                .filter(|(sub, sup)| sub != sup),
        );
        let mut open = 0;
        for (sub, sup) in pairs {
            let question = format!("\"{sub}\" -> \"{sup}\"");
            let word = proofs.ask(&[
                "prove".as_ref(),
                "--axioms".as_ref(),
                whole.as_ref(),
                question.as_ref(),
            ])?;
            let expected =
                hierarchy.as_ref().map(|all| all.get(sub).is_some_and(|above| above.contains(sup)));
            match (&*word, expected) {
                ("valid", Some(true)) | ("invalid", Some(false)) => compared += 1,
                ("valid" | "invalid", Some(_)) => remarks
                    .push(format!("{}: Konclude denies that {question} is {word}", name(&file))),
                ("valid" | "invalid", None) => {}
                _ => open += 1,
            }
        }
        remarks
            .extend((open > 0).then(|| format!("{}: {open} questions are left open", name(&file))));
        let is_logical = |line: &&str| {
            [
                "SubClassOf(",
                "Equivalent",
                "Disjoint",
                "Object",
                "SubObject",
                "Transitive",
                "Inverse",
                "Functional",
                "Data",
                "ClassA",
            ]
            .iter()
            .any(|it| line.starts_with(it))
                && !line.contains('"')
        };
        for axiom in random.choose_multiple(text.lines().filter(is_logical), VERSIONS) {
            fs::write(&other, text.replacen(&format!("\n{axiom}\n"), "\n", 1))?;
            differences.ask(&["diff".as_ref(), whole.as_ref(), other.as_ref()])?;
        }
        let view = forget(
            &whole,
            random.choose_multiple(classes.iter().map(String::as_str), 5),
            &other,
            &OPTIONS,
        )?;
        views.add(if view.exact { "exact" } else { "not exact" }, view.seconds);
    }
    table(
        "Verdicts about whole ontologies",
        &["Question", "Asked", "Answers", "Median", "Longest"],
    );
    proofs.print("`prove` a subsumption");
    differences.print("`diff` with one axiom left out");
    views.print("`forget` five classes");
    println!("\nKonclude agrees with {compared} verdicts.\n");
    remarks.iter().for_each(|remark| println!("- {remark}"));
    Ok(())
}

/// Compares each file that has an older version beside it, such as `po-old.obo`, with that.
pub fn versions(folder: &Path) -> Result<()> {
    table(
        "Two versions",
        &["Ontology", "Verdict", "Lost", "Gained", "Uncertain", "Complete", "Time"],
    );
    let scratch = TempDir::new()?;
    for old in unpacked(folder, &["owl", "obo"], scratch.path())?
        .iter()
        .filter(|it| name(it).contains("-old."))
    {
        let new = old.with_file_name(name(old).replace("-old.", "."));
        let (record, seconds) = verdict(&["diff".as_ref(), old.as_ref(), new.as_ref()], &[])?;
        let count = |key: &str| record[key].as_array().map_or(0, Vec::len);
        let (lost, gained, uncertain) = (
            count("all_lost"),
            count("all_gained"),
            count("uncertain_lost") + count("uncertain_gained"),
        );
        let word = record["result"].as_str().unwrap_or_default();
        println!(
            "| {} | {word} | {lost} | {gained} | {uncertain} | {} | {seconds:.1} s |",
            name(&new),
            record["complete"]
        );
    }
    Ok(())
}
