//! Views of whole ontologies: the three kinds for large ones, judged by ELK, and exact ones for BioPortal's.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use serde::Deserialize;
use tempfile::{NamedTempFile, TempDir};
use uniterp::{Logic, Name};
use uniterp_checker::Checker;
use uniterp_ontology::{Describer, Excerpt, Limits, Names, Ontology, Revision};

use crate::collections::{name, unpacked};
use crate::common::{Result, median, table};
use crate::owlapi::{JARS, Owlapi};
use crate::run::{forget_by, input_file, read_tsv};

/// The variable that names a folder with the jars of ELK 0.6, which knows ranges, and of its OWLAPI.
const ELK_JARS: &str = "UNITERP_ELK";
const RELATED_CLASSES: usize = 100;

#[derive(Deserialize)]
struct Listed {
    id: String,
    file: String,
    keep: PathBuf,
}

/// Names to keep or to remove, and the kinds of view to make for them.
struct Task {
    id: String,
    flag: &'static str,
    list: NamedTempFile,
    kinds: Vec<&'static str>,
}

/// An ontology's classes and properties.
struct Vocabulary {
    ontology: Ontology,
    names: Names,
    classes: Vec<Name>,
    roles: Vec<Name>,
}

impl Vocabulary {
    fn of(file: &Path) -> Result<Self> {
        let ontology = Ontology::read(&fs::read(file)?)?;
        let names = ontology.names();
        let (classes, roles) = names.all().cloned().partition(|name| names.is_class(name));
        Ok(Self { ontology, names, classes, roles })
    }

    fn list<'a>(&self, names: impl IntoIterator<Item = &'a Name>) -> Result<NamedTempFile> {
        input_file(names.into_iter().filter_map(|name| self.names.iri(name)).map(String::from))
    }

    /// A seeded `percent` of the classes.
    fn some(&self, percent: usize) -> Result<NamedTempFile> {
        self.list(
            Rng::with_seed(1).choose_multiple(&self.classes, self.classes.len() * percent / 100),
        )
    }

    /// All properties, and some classes of which each shares an axiom with an earlier one, as far as there
    /// are such. They are at most half of all.
    fn related(&self) -> Result<NamedTempFile> {
        let mut neighbours: BTreeMap<Name, BTreeSet<Name>> = BTreeMap::new();
        for axiom in &Excerpt::new(&self.ontology, &self.names, &[]).theory().axioms {
            for class in axiom.variables() {
                neighbours.entry(class).or_default().extend(axiom.variables());
            }
        }
        let (mut random, mut kept, mut near) = (Rng::with_seed(1), BTreeSet::new(), Vec::new());
        while kept.len() < RELATED_CLASSES.min(self.classes.len() / 2) {
            near.extend(random.choice(&self.classes).filter(|_| near.is_empty()));
            let class = near.swap_remove(random.usize(..near.len()));
            if kept.insert(class) {
                near.extend(neighbours.get(class).into_iter().flatten());
            }
        }
        self.list(kept.into_iter().chain(&self.roles))
    }

    /// The size of the axioms in ALCH of the module for the names that `task` keeps.
    fn module_size(&self, task: &Task) -> Result<u64> {
        let listed = fs::read_to_string(task.list.path())?;
        let listed =
            BTreeSet::from_iter(listed.lines().filter_map(|line| self.names.find(line).ok()));
        let is_kept = |name: &Name| listed.contains(name) == (task.flag == "--keep");
        let limits = Limits::none();
        let mut describer = Describer::new(&self.names, &limits);
        let (statements, terms) = (describer.whole(&self.ontology)?, describer.finish()?);
        let kept = Vec::from_iter(terms.named_symbols().filter(|it| is_kept(it.0)).map(|it| it.1));
        let axioms = statements.iter().map(|statement| &statement.axioms[..]).collect();
        let module = Checker::new(Logic::K).module(&terms, axioms, &kept)?;
        let module = Vec::from_iter(module.into_iter().map(|it| statements[it].position));
        let revision = Revision::to_module(&self.ontology, &module);
        Ok(Excerpt::revised(&self.ontology, Some(&revision), &self.names, &[], &limits)?
            .theory()
            .size(Logic::K))
    }
}

/// The tasks for the large ontologies, or just for those that are `wanted`.
pub fn of_large(folder: &Path, wanted: &[String]) -> Result<()> {
    let columns = [
        "Task",
        "View",
        "Time",
        "Memory",
        "Size / module's",
        "Weakened or left",
        "ELK's edges",
        "Lost",
        "OWLAPI's module",
    ];
    table("Views of large ontologies", &columns);
    let (listed, scratch) = (read_tsv::<Listed>(&folder.join("tasks.tsv"))?, TempDir::new()?);
    let mut elk = Owlapi::with_elk(ELK_JARS).transpose()?;
    let mut owlapi = Owlapi::with_elk(JARS).transpose()?;
    let output = scratch.path().join("view.ofn");
    for file in unpacked(folder, &["owl", "obo"], scratch.path())? {
        let own = Vec::from_iter(
            listed.iter().filter(|it| it.file.strip_suffix(".gz") == Some(&name(&file))),
        );
        let stem = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if own.is_empty() || !wanted.is_empty() && !wanted.contains(&stem) {
            continue;
        }
        let (vocabulary, mut tasks) = (Vocabulary::of(&file)?, Vec::new());
        for Listed { id, keep, .. } in own {
            let list =
                input_file(fs::read_to_string(folder.join(keep))?.lines().map(String::from))?;
            let mut kinds = vec!["--slim", "--best-effort"];
            // An exact view of the others does not finish.
            kinds.extend((id.ends_with("-100") && name(&file).ends_with(".obo")).then_some(""));
            tasks.push(Task { id: id.clone(), flag: "--keep", list, kinds });
        }
        for (share, percent, kind) in [("half", 50, "--slim"), ("tenth", 10, "--best-effort")] {
            let (id, list) = (format!("{stem}-{share}"), vocabulary.some(percent)?);
            tasks.push(Task { id, flag: "--remove", list, kinds: vec![kind] });
        }
        for task in &tasks {
            let module = vocabulary.module_size(task)?;
            for &kind in &task.kinds {
                let options = Vec::from_iter([kind].into_iter().filter(|it| !it.is_empty()));
                let run = forget_by(&file, task.flag, task.list.path(), &output, &options)?;
                let edges = elk.as_mut().map(|elk| elk.edges(&file, &output)).transpose()?;
                edges.iter().filter(|it| it.lost > 0).for_each(|it| eprintln!("{:?}", it.examples));
                let owlapi =
                    owlapi.as_mut().filter(|_| kind == "--slim" && task.id.ends_with("-100"));
                let peer = owlapi.map(|it| it.module(&file, &output)).transpose()?;
                println!(
                    "| {} | {} | {:.1} s | {} | {} / {module} | {} | {} | {} |",
                    task.id,
                    kind.strip_prefix("--").unwrap_or("exact"),
                    run.seconds,
                    run.peak_megabytes.map_or("-".into(), |it| format!("{it:.0} MB")),
                    run.size,
                    run.weakened_names.len() + run.remaining.len(),
                    edges.map_or("- | -".into(), |it| format!("{} | {}", it.found, it.lost)),
                    peer.map_or("".into(), |[load, extract, classify, axioms]| {
                        format!("{axioms} axioms in {load:.1} + {extract:.1} + {classify:.1} s")
                    }),
                );
            }
        }
    }
    Ok(())
}

pub fn of_bioportal(folder: &Path) -> Result<()> {
    table(
        "Exact views of BioPortal's ontologies, 5 s a task",
        &["Task", "Finished", "Sure to be exact", "Median", "Unfinished (names left)"],
    );
    let scratch = TempDir::new()?;
    let (output, mut runs) = (scratch.path().join("view.ofn"), [Vec::new(), Vec::new()]);
    for file in unpacked(folder, &["owl"], scratch.path())? {
        let vocabulary = Vocabulary::of(&file)?;
        let tasks = [("--keep", vocabulary.related()?), ("--remove", vocabulary.some(30)?)];
        for ((flag, list), runs) in tasks.iter().zip(&mut runs) {
            let options = ["--timeout", "5", "--ignore-imports"];
            runs.push((name(&file), forget_by(&file, flag, list.path(), &output, &options)?));
        }
    }
    for (title, runs) in ["Keep 100 related classes", "Remove 30% of the classes"].iter().zip(runs)
    {
        let (finished, others): (Vec<_>, Vec<_>) =
            runs.iter().partition(|(_, run)| run.remaining.is_empty());
        println!(
            "| {title} | {} of {} | {} | {:.2} s | {} |",
            finished.len(),
            runs.len(),
            finished.iter().filter(|(_, run)| run.exact).count(),
            median(runs.iter().map(|(_, run)| run.seconds).collect()),
            Vec::from_iter(
                others.iter().map(|(name, run)| format!("{name} ({})", run.remaining.len()))
            )
            .join(", "),
        );
    }
    Ok(())
}
