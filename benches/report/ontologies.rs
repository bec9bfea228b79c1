//! Forgetting in real ontologies: against LETHE's recorded figures, and checked by Konclude.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use tempfile::TempDir;
use uniterp::ontology::{Excerpt, Ontology};
use uniterp::syntax::Kind;

use crate::common::{Result, largest, median, table};
use crate::konclude::{Hierarchy, classify, with_definitions};
use crate::run::{Forgotten, forget, read_tsv};

const SECONDS: &str = "20";
const KONCLUDE_SECONDS: u32 = 60;
/// How many pairs of a role and a class get definitions: from the input, from the result, and at random.
const PAIRS: [usize; 3] = [30, 10, 10];

#[derive(Deserialize)]
struct Source {
    file: String,
    logical_axioms: usize,
}

#[derive(Deserialize)]
struct Task {
    id: String,
    ontology: String,
    percent: u32,
    lethe_cpu_seconds: String,
    lethe_size: String,
    lethe_helpers: String,
    names: String,
}

impl Task {
    fn input(&self, folder: &Path) -> PathBuf {
        folder.join(format!("alc/{}.ofn", self.ontology))
    }

    fn run(&self, folder: &Path, output: &Path, options: &[&str]) -> Result<Forgotten> {
        forget(
            &self.input(folder),
            self.names.split(','),
            output,
            &[&["--timeout", SECONDS], options].concat(),
        )
    }
}

pub fn reading(folder: &Path) -> Result<()> {
    table(
        "Reading ontologies",
        &["Files", "Read", "Logical axioms / counted", "Least share", "With a warning", "Longest"],
    );
    let (sources, scratch) = (read_tsv::<Source>(&folder.join("sources.tsv"))?, TempDir::new()?);
    let convert = |source: &Source| {
        forget(&folder.join(&source.file), [], &scratch.path().join("out.ofn"), &[])
    };
    let runs =
        Vec::from_iter(sources.iter().filter_map(|source| Some((source, convert(source).ok()?))));
    println!(
        "| {} | {} | {} / {} | {:.3} | {} | {:.2} s |",
        sources.len(),
        runs.len(),
        runs.iter().map(|(_, run)| run.axioms).sum::<usize>(),
        sources.iter().map(|source| source.logical_axioms).sum::<usize>(),
        1.0 / largest(
            runs.iter().map(|(source, run)| source.logical_axioms as f64 / run.axioms as f64)
        ),
        runs.iter().filter(|(_, run)| !run.warnings.is_empty()).count(),
        largest(runs.iter().map(|(_, run)| run.seconds)),
    );
    Ok(())
}

pub fn against_lethe(folder: &Path) -> Result<()> {
    let columns = [
        "Forgotten",
        "Finished",
        "LETHE",
        "Median speed-up",
        "Size / LETHE's",
        "Helpers / LETHE's",
        "proved",
        "tested",
        "Unfinished (names left)",
    ];
    table("Forgetting in ontologies, 20 s a task", &columns);
    let (tasks, scratch) = (read_tsv::<Task>(&folder.join("tasks.tsv"))?, TempDir::new()?);
    let output = scratch.path().join("out.ofn");
    let mut runs = Vec::new();
    for task in &tasks {
        let mut run = task.run(folder, &output, &[])?;
        // The time of a short run is mostly noise, so it is the median of three.
        if run.seconds < 1.0 {
            run.seconds = median(vec![
                run.seconds,
                task.run(folder, &output, &[])?.seconds,
                task.run(folder, &output, &[])?.seconds,
            ]);
        }
        if run.remaining.is_empty() {
            run.check = task.run(folder, &output, &["--check"])?.check;
        }
        runs.push((task, run));
    }
    for percent in [Some(10), Some(30), Some(50), None] {
        let runs = Vec::from_iter(
            runs.iter().filter(|(task, _)| percent.is_none_or(|percent| percent == task.percent)),
        );
        let (finished, others): (Vec<_>, Vec<_>) =
            runs.iter().copied().partition(|(_, run)| run.remaining.is_empty());
        let both = Vec::from_iter(finished.iter().filter(|(task, _)| task.lethe_size != "-"));
        let sum = |figure: &dyn Fn(&Task, &Forgotten) -> u64| {
            both.iter().map(|(task, run)| figure(task, run)).sum::<u64>()
        };
        let verdicts = |verdict| {
            finished.iter().filter(|(_, run)| run.check.as_deref() == Some(verdict)).count()
        };
        println!(
            "| {} | {} of {} | {} | {:.1} | {} / {} | {} / {} | {} | {} | {} |",
            percent.map_or("all".into(), |percent| format!("{percent}%")),
            finished.len(),
            runs.len(),
            runs.iter().filter(|(task, _)| task.lethe_size != "-").count(),
            median(
                both.iter()
                    .map(|(task, run)| task.lethe_cpu_seconds.parse().unwrap_or(f64::NAN)
                        / run.seconds)
                    .collect()
            ),
            sum(&|_, run| run.size),
            sum(&|task, _| task.lethe_size.parse().unwrap_or(0)),
            sum(&|_, run| run.helpers),
            sum(&|task, _| task.lethe_helpers.parse().unwrap_or(0)),
            verdicts("proved"),
            verdicts("tested"),
            Vec::from_iter(others.iter().filter(|_| percent.is_some()).map(|(task, run)| format!(
                "{} ({})",
                task.id,
                run.remaining.len()
            )))
            .join(", "),
        );
    }
    let slow = runs.iter().filter(|(_, run)| run.remaining.is_empty() && run.seconds > 1.0);
    println!(
        "\nFinished in over 1 s: {}.",
        Vec::from_iter(slow.map(|(task, run)| format!("{} in {:.1} s", task.id, run.seconds)))
            .join(", ")
    );
    Ok(())
}

/// The pairs of a role and a class that `ontology` has as `∃r.C` or `∀r.C`, by their IRIs.
fn restrictions(ontology: &Ontology) -> BTreeSet<(String, String)> {
    let names = ontology.names();
    let excerpt = Excerpt::new(ontology, &names, &[]);
    let parts = excerpt.theory().axioms.iter().flat_map(|axiom| axiom.subformulas());
    let pairs = parts.flat_map(|part| match part.kind() {
        Kind::Modal(_, Some(role), body) => {
            body.variables().into_iter().map(|class| (role.clone(), class)).collect()
        }
        _ => Vec::new(),
    });
    pairs
        .filter_map(|(role, class)| {
            Some((names.iri(&role)?.to_owned(), names.iri(&class)?.to_owned()))
        })
        .collect()
}

pub fn by_konclude(folder: &Path) -> Result<()> {
    table(
        "Konclude on input and result",
        &[
            "Tasks",
            "Classified",
            "Identical",
            "Subsumptions compared",
            "Of those, with a definition",
            "Others",
        ],
    );
    let (tasks, scratch) = (read_tsv::<Task>(&folder.join("tasks.tsv"))?, TempDir::new()?);
    let (output, extended) = (scratch.path().join("out.ofn"), scratch.path().join("extended.ofn"));
    let (mut classified, mut identical, mut compared, mut defined, mut others) =
        (0, 0, 0, 0, Vec::new());
    for task in &tasks {
        task.run(folder, &output, &[])?;
        let texts = [fs::read_to_string(task.input(folder))?, fs::read_to_string(&output)?];
        let [input, result] =
            [Ontology::read(texts[0].as_bytes())?, Ontology::read(texts[1].as_bytes())?];
        let (before, names) = (input.names(), result.names());
        let iris = |is_wanted: &dyn Fn(&uniterp::Name) -> bool| {
            Vec::from_iter(
                names
                    .all()
                    .filter(|name| is_wanted(name))
                    .filter_map(|name| names.iri(name))
                    .filter(|iri| before.has(iri))
                    .map(String::from),
            )
        };
        let (classes, roles) =
            (iris(&|name| names.is_class(name)), iris(&|name| names.is_role(name)));
        let kept = BTreeSet::from_iter(classes.clone());
        let mut random = fastrand::Rng::with_seed(task.percent.into());
        let drawn = (0..PAIRS[2])
            .filter_map(|_| random.choice(&roles).cloned().zip(random.choice(&classes).cloned()));
        let mut pairs = Vec::from_iter(drawn);
        let [old, all] = [&input, &result].map(restrictions);
        for (source, count) in [(&old, PAIRS[0]), (&(&all - &old), PAIRS[1])] {
            pairs.extend(random.choose_multiple(
                source.iter().filter(|(_, class)| kept.contains(class)).cloned(),
                count,
            ));
        }
        let both = |one_at_a_time| {
            texts.each_ref().map(|text| {
                fs::write(&extended, with_definitions(text, &pairs))?;
                classify(&extended, &kept, KONCLUDE_SECONDS, one_at_a_time)
            })
        };
        let hierarchies = match both(false) {
            [Ok(before), Ok(after)] if before != after => {
                eprintln!("{} differs, and is classified again with one test at a time", task.id);
                both(true)
            }
            found => found,
        };
        match hierarchies {
            [Ok(before), Ok(after)] => {
                classified += 1;
                identical += usize::from(before == after);
                let [before, after] = [&before, &after].map(pairs_of);
                compared += before.len();
                defined += before
                    .iter()
                    .filter(|(sub, sup)| !kept.contains(*sub) || !kept.contains(*sup))
                    .count();
                others.extend(before.symmetric_difference(&after).next().map(|(sub, sup)| {
                    format!(
                        "{}: {} lost and {} gained, such as {sub} in {sup}",
                        task.id,
                        (&before - &after).len(),
                        (&after - &before).len()
                    )
                }));
            }
            [Err(error), _] => others.push(format!("{}, input: {error}", task.id)),
            [_, Err(error)] => others.push(format!("{}, result: {error}", task.id)),
        }
    }
    println!(
        "| {} | {classified} | {identical} | {compared} | {defined} | {} |",
        tasks.len(),
        others.join("; ")
    );
    Ok(())
}

fn pairs_of(hierarchy: &Hierarchy) -> BTreeSet<(&String, &String)> {
    hierarchy.iter().flat_map(|(sub, above)| above.iter().map(move |sup| (sub, sup))).collect()
}
