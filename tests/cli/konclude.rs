//! The subsumptions that the reasoner Konclude finds. The benchmark report uses this file too.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::path::Path;
use std::process::Command;

use uniterp::Formula;
use uniterp::ontology::{Excerpt, Ontology};
use uniterp::syntax::{Connective, Kind};

pub const KONCLUDE: &str = "Konclude";
/// Turns off a merging with which Konclude 0.7 crashes on many ontologies, once they have the
/// definitions.
const NO_MERGING: &str = "Optimization.EquivalentAlternativesSaturationMerging=false";
/// Has Konclude make one test at a time. With several it is far faster, but now and then misses a
/// subsumption.
const ONE_AT_A_TIME: [&str; 3] = [
    "Classification.MaximumParallelSubsumptionCalculationCount=1",
    "Classification.OptimizedKPSetClassSubsumptionClassifier.MaximumParallelSatisfiableCalculationCount=1",
    "Classification.OptimizedKPSetClassSubsumptionClassifier.MultipliedUnitsParallelSatisfiableCalculationCount=false",
];
const DEFINED: &str = "urn:defined#";
const THING: &str = "Thing";
const NOTHING: &str = "Nothing";

/// For each class, by its IRI, the classes that contain it. An empty class has only `Nothing`.
pub type Hierarchy = BTreeMap<String, BTreeSet<String>>;

/// The ontology `text`, in the functional syntax, with new classes for `∃r.C` and `∀r.C` of each pair.
pub fn with_definitions(text: &str, pairs: &[(String, String)]) -> String {
    let mut text =
        text.trim_end().strip_suffix(')').expect("an ontology ends with a bracket").to_owned();
    for (number, (role, class)) in pairs.iter().enumerate() {
        for kind in ["Some", "All"] {
            let name = format!("<{DEFINED}{kind}{number}>");
            text += &format!(
                "Declaration(Class({name}))\nEquivalentClasses({name} Object{kind}ValuesFrom(<{role}> <{class}>))\n"
            );
        }
    }
    text + ")\n"
}

/// The hierarchy of the `kept` and the defined classes in `file`.
pub fn classify(
    file: &Path,
    kept: &BTreeSet<String>,
    seconds: u32,
    one_at_a_time: bool,
) -> Result<Hierarchy, Box<dyn Error>> {
    let output = tempfile::NamedTempFile::new()?;
    let mut command = Command::new("timeout");
    // With one worker it can hang.
    command.arg(seconds.to_string()).args([KONCLUDE, "classification", "-w", "2", "-i"]);
    let settings = ONE_AT_A_TIME.into_iter().filter(|_| one_at_a_time).chain([NO_MERGING]);
    let ran = command
        .arg(file)
        .arg("-o")
        .arg(output.path())
        .args(settings.map(|setting| format!("+=Konclude.Calculation.{setting}")))
        .output()?;
    let log = String::from_utf8_lossy(&ran.stdout);
    if !log.contains("Finished class classification") {
        return Err(format!("Konclude crashed or took over {seconds} s ({})", ran.status).into());
    }
    let found = Ontology::read(&std::fs::read(output.path())?)?;
    let names = found.names();
    let label = |class: &Formula| match class.kind() {
        Kind::Var(name) => names.iri(name).unwrap_or_default().to_owned(),
        Kind::True => THING.to_owned(),
        _ => NOTHING.to_owned(),
    };
    let mut parents: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for axiom in &Excerpt::new(&found, &names, &[]).theory().axioms {
        let edges = match axiom.kind() {
            Kind::Binary(Connective::Iff, a, b) => vec![(label(a), label(b)), (label(b), label(a))],
            Kind::Binary(_, a, b) => vec![(label(a), label(b))],
            Kind::Not(a) => vec![(label(a), NOTHING.into())],
            _ => vec![(THING.into(), label(axiom))],
        };
        edges.into_iter().for_each(|(sub, sup)| parents.entry(sub).or_default().push(sup));
    }
    let is_asked = |class: &str| kept.contains(class) || class.starts_with(DEFINED);
    let above = |class: &str| {
        let (mut reached, mut pending) = (BTreeSet::from([class, THING]), vec![class, THING]);
        while let Some(next) = pending.pop() {
            pending.extend(
                parents
                    .get(next)
                    .into_iter()
                    .flatten()
                    .map(String::as_str)
                    .filter(|sup| reached.insert(sup)),
            );
        }
        let is_empty = reached.contains(NOTHING);
        reached
            .into_iter()
            .filter(|&sup| if is_empty { sup == NOTHING } else { sup != class && is_asked(sup) })
            .map(String::from)
            .collect()
    };
    let classes = kept.iter().chain(parents.keys()).filter(|class| is_asked(class));
    let mut hierarchy = Hierarchy::from_iter(classes.map(|class| (class.clone(), above(class))));
    hierarchy.retain(|_, above| !above.is_empty());
    Ok(hierarchy)
}
