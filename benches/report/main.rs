//! The benchmark report: `cargo bench --bench report -- --help`.
//!
//! It measures the `uniterp` binary as users run it, and prints Markdown tables.

mod cactus;
mod cases;
mod circuits;
mod collections;
mod common;
mod conversion;
mod families;
mod features;
mod formulas;
#[path = "../../tests/cli/konclude.rs"]
mod konclude;
mod logics;
mod memory;
mod nestings;
mod ontologies;
#[path = "../../tests/cli/owlapi.rs"]
#[allow(dead_code, reason = "the report asks no entailments")]
mod owlapi;
mod packages;
mod proofs;
mod public;
mod round_trip;
mod rule_sets;
mod run;
mod scale;
mod signatures;
mod terminology;
mod timeouts;
mod verdicts;
mod views;

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

use common::Result;

#[derive(Parser)]
struct Args {
    /// Run only these sections
    #[arg(long, value_delimiter = ',')]
    only: Vec<Section>,
    /// A folder with the public collections; see docs/benchmarks.md
    #[arg(long, value_name = "DIR")]
    public: Option<PathBuf>,
    /// In the section `large`, only these ontologies, such as `go,hp`
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    ontologies: Vec<String>,
    /// Another build of uniterp, to run the million formulas side by side
    #[arg(long, value_name = "BINARY")]
    baseline: Option<PathBuf>,
    /// An interpreter that has the Python package, from a release build
    #[arg(long, value_name = "PROGRAM")]
    python: Option<PathBuf>,
    /// An interpreter that has pyganak, to count the models of feature models and their slices
    #[arg(long, value_name = "PROGRAM")]
    ganak: Option<PathBuf>,
    /// The output of web/build, to be run by Node
    #[arg(long, value_name = "DIR")]
    page: Option<PathBuf>,
    /// Seconds for each row with the textbook construction
    #[arg(long, default_value = "2")]
    textbook_timeout: String,
    /// Where the cactus plot goes
    #[arg(long, value_name = "FILE", default_value = "target/cactus.svg")]
    plot: PathBuf,
    /// Passed by `cargo bench`
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    Cases,
    Check,
    Certificates,
    Proofs,
    Threads,
    Minimal,
    Summit,
    Signatures,
    Rules,
    Growth,
    Logics,
    Nestings,
    Projection,
    Features,
    Startup,
    Million,
    Packages,
    Timeouts,
    Memory,
    Forall,
    Prove,
    Theorems,
    Qmltp,
    Reading,
    Conversion,
    RoundTrip,
    OboCopies,
    Verdicts,
    Versions,
    Lethe,
    Konclude,
    Terminology,
    Large,
    Bioportal,
}

fn main() -> Result<()> {
    let args = Args::parse();
    // `cargo test --all-targets` also starts this program, but without `--bench`.
    let wanted =
        |section: &&Section| args.bench && (args.only.is_empty() || args.only.contains(section));
    for section in Section::value_variants().iter().filter(wanted) {
        match (section, &args.public) {
            (Section::Cases, _) => cases::compare(&args.textbook_timeout, &args.plot)?,
            (Section::Check, _) => cases::check()?,
            (Section::Certificates, _) => cases::certificates()?,
            (Section::Proofs, _) => proofs::cases()?,
            (Section::Threads, _) => cases::threads()?,
            (Section::Minimal, _) => cases::minimal()?,
            (Section::Summit, _) => cases::summit()?,
            (Section::Signatures, _) => signatures::answers()?,
            (Section::Rules, _) => rule_sets::answers()?,
            (Section::Growth, _) => rule_sets::growth()?,
            (Section::Logics, _) => logics::ladder()?,
            (Section::Nestings, _) => logics::nestings()?,
            (Section::Projection, _) => logics::projection()?,
            (Section::Features, Some(folder)) => {
                features::slices(&folder.join("features"), args.ganak.as_deref())?
            }
            (Section::Startup, _) => scale::startup()?,
            (Section::Million, _) => scale::million(args.baseline.as_deref())?,
            (Section::Packages, _) => {
                args.python.as_deref().map_or(Ok(()), packages::python)?;
                args.page.as_deref().map_or(Ok(()), packages::page)?;
            }
            (Section::Timeouts, _) => timeouts::overruns()?,
            (Section::Memory, _) => memory::peaks()?,
            (Section::Forall, Some(folder)) => public::forall(folder)?,
            (Section::Prove, Some(folder)) => public::prove(folder)?,
            (Section::Theorems, Some(folder)) => proofs::theorems(folder)?,
            (Section::Qmltp, Some(folder)) => logics::qmltp(&folder.join("qmltp"))?,
            (Section::Reading, Some(folder)) => ontologies::reading(&folder.join("ontologies"))?,
            (Section::Conversion, Some(folder)) => conversion::of_go(&folder.join("large"))?,
            (Section::OboCopies, Some(folder)) => round_trip::obo_copies(folder)?,
            (Section::RoundTrip, Some(folder)) => round_trip::with_owlapi(folder)?,
            (Section::Verdicts, Some(folder)) => {
                verdicts::against_konclude(&folder.join("bioportal"))?
            }
            (Section::Versions, Some(folder)) => verdicts::versions(&folder.join("large"))?,
            (Section::Lethe, Some(folder)) => {
                ontologies::against_lethe(&folder.join("ontologies"))?
            }
            (Section::Konclude, Some(folder)) => {
                ontologies::by_konclude(&folder.join("ontologies"))?
            }
            (Section::Large, Some(folder)) => {
                views::of_large(&folder.join("large"), &args.ontologies)?
            }
            (Section::Bioportal, Some(folder)) => views::of_bioportal(&folder.join("bioportal"))?,
            (Section::Terminology, _) => terminology::growth()?,
            (_, None) => {
                eprintln!("skipped a section that needs --public DIR")
            }
        }
    }
    Ok(())
}
