//! `craig`, `fixpoint` and `diff`.

use std::path::Path;

use clap::{Args, ValueEnum};
use uniterp_front::fault::Fault;
use uniterp_front::global::{Given, GlobalQuestion};
use uniterp_front::input::{Format, Sources};
use uniterp_solver::{Axioms, Name, Question, Strength};

use super::ask::Common;
use super::subject::Subject;
use crate::exit::Exit;
use crate::options::{Imports, LOGIC_OPTION, optional_logic, read_axioms};
use crate::values::names;

const EXPLAIN_HELP: &str = "With each finding, give a smallest set of axioms that it follows from";

#[derive(Args)]
pub struct CraigArgs {
    /// The premise
    #[arg(value_name = "A")]
    premise: String,
    /// The conclusion
    #[arg(value_name = "B")]
    conclusion: String,
    /// Give the strongest interpolant, not the smaller of the two extremes
    #[arg(long)]
    strongest: bool,
    /// Give the weakest interpolant; with --strongest, on a second line
    #[arg(long)]
    weakest: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct FixpointArgs {
    /// The variable, which must occur under boxes only
    variable: Name,
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
#[command(mut_arg("logic", optional_logic), mut_arg("explain", |it| it.help(EXPLAIN_HELP)))]
pub struct DiffArgs {
    /// An ontology, a file in any format of `batch`, or a formula
    old: String,
    /// The new theory, given in the same ways
    new: String,
    /// Compare over these names, not over the shared ones; for ontologies and --global, as for `forget`
    #[arg(long, value_name = "VARS")]
    keep: Option<String>,
    /// Make a listed name that both lack a warning, not an error
    #[arg(long)]
    ignore_unknown: bool,
    /// How to write the findings; markdown is for a pull request
    #[arg(long, visible_alias = "format", value_name = "FORMAT", conflicts_with = "json")]
    to: Option<Findings>,
    /// Let the formulas hold at every world, as an ontology's axioms do
    #[arg(long)]
    global: bool,
    #[command(flatten)]
    imports: Imports,
    /// The format of the files [default: told from their content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Findings {
    Text,
    Json,
    Markdown,
}

pub fn craig(args: CraigArgs) -> Result<Exit, Fault> {
    let strengths: &[Strength] = match (args.strongest, args.weakest) {
        (false, false) => &[Strength::Smaller],
        (true, false) => &[Strength::Strongest],
        (false, true) => &[Strength::Weakest],
        (true, true) => &[Strength::Strongest, Strength::Weakest],
    };
    let mut asker = args.common.asker();
    asker.layout.if_invalid =
        Some("the first formula does not imply the second, so there is no interpolant");
    asker.ask_each(|sources| {
        if strengths.len() > 1 && args.common.certifying.certificate.is_some() {
            return Err(Fault::input(
                "a certificate is for one answer; give --strongest or --weakest, not both",
            ));
        }
        let a = sources.argument(&args.premise)?.named("A");
        let b = sources.argument(&args.conclusion)?.named("B");
        let question = |&strength| {
            Question::craig_of_strength(args.common.reading.logic(), a.clone(), b.clone(), strength)
        };
        Ok(strengths.iter().map(question).collect())
    })
}

pub fn fixpoint(args: FixpointArgs) -> Result<Exit, Fault> {
    args.common.asker().ask(|sources| {
        let formula = args.subject.input(Some("the formula"), sources)?;
        Ok(Question::fixpoint(args.common.reading.logic(), args.variable, formula))
    })
}

/// The axioms that the argument `text` stands for. It names a file if there is one of that name, or
/// if it looks more like a file's name than a formula.
fn file_or_formula(text: &str, args: &DiffArgs, sources: &mut Sources) -> Result<Axioms, Fault> {
    let path_like = text.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c))
        && !matches!(text, "T" | "F");
    let path = Path::new(text);
    if path_like || path.exists() {
        read_axioms(path, args.from, sources, &args.common.limits)
    } else {
        Ok(Axioms::Input(sources.argument(text)?.named(text)))
    }
}

pub fn diff(args: DiffArgs) -> Result<Exit, Fault> {
    let common = &args.common;
    let mut asker = common.asker();
    asker.solver =
        asker.solver.justify(common.explain.is_some()).ignore_unknown(args.ignore_unknown);
    asker.layout.style.json |= args.to == Some(Findings::Json);
    asker.layout.markdown = args.to == Some(Findings::Markdown);
    asker.ask(|sources| {
        if common.method.minimal || common.method.stats {
            return Err(Fault::input("--minimal and --stats do not apply to diff"));
        }
        if common.certifying.certificate.is_some() {
            return Err(Fault::input("diff has no one certificate; use --check, or certify each theory's 'exists --keep'"));
        }
        args.imports.read(sources, &common.limits)?;
        let old = file_or_formula(&args.old, &args, sources)?;
        let new = file_or_formula(&args.new, &args, sources)?;
        args.imports.admit(old.is_ontology())?;
        match [old, new] {
            [Axioms::Input(old), Axioms::Input(new)] if !args.global => {
                if common.explain.is_some() || args.to == Some(Findings::Markdown) {
                    return Err(Fault::input("--explain and Markdown do not apply to diff, other than of ontologies or with --global"));
                }
                let kept = args.keep.as_deref().map(crate::values::variables).transpose().map_err(Fault::input)?;
                Ok(Question::diff(common.reading.required_logic()?, old, new, kept.map(|kept| sources.names(&kept)).transpose()?))
            }
            [old, new] => {
                let kept = args.keep.as_ref().map(|list| names([list], common.limits.bytes()));
                GlobalQuestion::Compare { new: Given::Read(new), kept: kept.transpose()? }.about(old, sources, LOGIC_OPTION)
            }
        }
    })
}
