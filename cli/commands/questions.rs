//! `craig`, `fixpoint` and `diff`.

use std::path::Path;

use clap::Args;
use uniterp::{Input, Name, Question, Strength};

use super::ask::Common;
use super::subject::Subject;
use crate::fault::{Exit, Fault};
use crate::input::{Format, Sources};
use crate::variables::Variables;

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
pub struct DiffArgs {
    /// A file in any format of `batch`, or a formula
    old: String,
    /// The same, for the other theory
    new: String,
    /// Compare over these variables, not over the shared ones
    #[arg(long, value_name = "VARS")]
    keep: Option<Variables>,
    /// The format of the files [default: told from their content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    #[command(flatten)]
    common: Common,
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
            Question::craig_of_strength(args.common.reading.logic, a.clone(), b.clone(), strength)
        };
        Ok(strengths.iter().map(question).collect())
    })
}

pub fn fixpoint(args: FixpointArgs) -> Result<Exit, Fault> {
    args.common.asker().ask(|sources| {
        let formula = args.subject.input(Some("the formula"), sources)?;
        Ok(Question::fixpoint(args.common.reading.logic, args.variable, formula))
    })
}

/// A file if there is one of that name, or if the text looks more like a file's name than a formula.
fn file_or_formula(
    text: &str,
    format: Option<Format>,
    sources: &mut Sources,
) -> Result<Input, Fault> {
    let path_like = text.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c))
        && !matches!(text, "T" | "F");
    let path = Path::new(text);
    if path_like || path.exists() {
        sources.file(path, format)
    } else {
        Ok(sources.argument(text)?.named(text))
    }
}

pub fn diff(args: DiffArgs) -> Result<Exit, Fault> {
    let common = &args.common;
    common.asker().ask(|sources| {
        if common.method.minimal || common.method.stats || common.explain.is_some() {
            return Err(Fault::input("--minimal, --stats and --explain do not apply to diff"));
        }
        if common.certifying.certificate.is_some() {
            return Err(Fault::input("diff has no one certificate; use --check, or certify each theory's 'exists --keep'"));
        }
        let old = file_or_formula(&args.old, args.from, sources)?;
        let new = file_or_formula(&args.new, args.from, sources)?;
        let kept = args.keep.map(|kept| sources.names(&kept)).transpose()?;
        Ok(Question::diff(common.reading.logic, old, new, kept))
    })
}
