//! A generated ontology of any size, and how the cost of forgetting grows with it.

use std::fs;

use tempfile::TempDir;

use crate::common::{Result, table};
use crate::run::forget;

const AXIOMS: [usize; 4] = [10_000, 20_000, 50_000, 100_000];
const ROLES: usize = 30;
const CHILDREN: usize = 6;

/// A tree of classes as in a biomedical terminology: with parts, definitions, disjoint siblings, some
/// value restrictions and cycles, and a hierarchy of roles. Gives its text and its number of classes.
fn terminology(axioms: usize) -> (String, usize) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut lines = Vec::from_iter(
        (1..ROLES).map(|role| format!("SubObjectPropertyOf(:r{role} :r{})", (role - 1) / 4)),
    );
    let mut class = 0;
    while lines.len() < axioms {
        class += 1;
        let (parent, role) = ((class - 1) / CHILDREN, random.usize(..ROLES));
        // Most links are to related classes, some of which come later.
        let other = if random.u8(..4) == 0 {
            random.usize(..class)
        } else {
            (class + 4).saturating_sub(random.usize(..60))
        };
        let restriction = |kind| format!("Object{kind}ValuesFrom(:r{role} :C{other})");
        lines.push(match random.u8(..10) {
            0 | 1 => format!(
                "EquivalentClasses(:C{class} ObjectIntersectionOf(:C{parent} {}))",
                restriction("Some")
            ),
            _ => format!("SubClassOf(:C{class} :C{parent})"),
        });
        lines.extend(match random.u8(..20) {
            0..8 => Some(format!("SubClassOf(:C{class} {})", restriction("Some"))),
            8 => Some(format!("SubClassOf(:C{class} {})", restriction("All"))),
            9 | 10 if (class - 1) % CHILDREN > 0 => {
                Some(format!("DisjointClasses(:C{class} :C{})", class - 1))
            }
            _ => None,
        });
    }
    (format!("Prefix(:=<urn:terms#>)\nOntology(\n{}\n)\n", lines.join("\n")), class)
}

pub fn growth() -> Result<()> {
    table(
        "A generated ontology, with 30% of its classes forgotten",
        &["Axioms", "Removed", "Helpers", "Size", "Time", "Per 1,000 axioms", "Peak memory"],
    );
    let scratch = TempDir::new()?;
    let (input, output) = (scratch.path().join("in.ofn"), scratch.path().join("out.ofn"));
    for axioms in AXIOMS {
        let (text, classes) = terminology(axioms);
        fs::write(&input, text)?;
        let mut random = fastrand::Rng::with_seed(2);
        let names = Vec::from_iter(
            (0..=classes).filter(|_| random.u8(..10) < 3).map(|class| format!("C{class}")),
        );
        let run = forget(&input, names.iter().map(String::as_str), &output, &[])?;
        println!(
            "| {axioms} | {} of {} | {} | {} | {:.2} s | {:.1} ms | {:.0} MB |",
            names.len() - run.remaining.len(),
            names.len(),
            run.helpers,
            run.size,
            run.seconds,
            run.seconds * 1e6 / axioms as f64,
            run.peak_megabytes.unwrap_or(f64::NAN),
        );
    }
    Ok(())
}
