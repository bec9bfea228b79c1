//! `exists`, `forall` and `eval`.

use std::path::PathBuf;

use clap::Args;
use uniterp::{Input, Quantifier, Question, Removal, Selection};

use super::ask::Common;
use crate::fault::{Exit, Fault};
use crate::input::{argument, theory};
use crate::options::Variables;

#[derive(Args)]
pub struct RemoveArgs {
    /// The variables to remove, separated by commas; left out with --keep
    variables: Option<String>,
    /// The formula, a context for exists, or a sequent for forall; left out with --file
    formula: Option<String>,
    /// Remove all variables but these
    #[arg(long, value_name = "VARS")]
    keep: Option<Variables>,
    /// Read a theory, one formula a line, and print the result one conjunct a line
    #[arg(long)]
    file: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct EvalArgs {
    /// A formula with quantifiers anywhere, or none
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    formula: Option<String>,
    /// Read a theory, one formula a line, and print the result one conjunct a line
    #[arg(long)]
    file: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub fn remove(quantifier: Quantifier, args: RemoveArgs) -> Result<Exit, Fault> {
    let mut words: Vec<String> = args.variables.into_iter().chain(args.formula).collect();
    if words.len() != usize::from(args.keep.is_none()) + usize::from(args.file.is_none()) {
        return Err(Fault::input(format!(
            "expected '{quantifier} VARIABLES FORMULA'; --keep replaces the first, --file the second"
        )));
    }
    let removal = removal(quantifier, args.keep, &mut words)?;
    let question = |formula| Question::interpolate(args.common.logic.logic, removal, formula);
    ask(question, words.pop(), args.file, &args.common)
}

pub fn eval(args: EvalArgs) -> Result<Exit, Fault> {
    let question = |formula| Question::eval(args.common.logic.logic, formula);
    ask(question, args.formula, args.file, &args.common)
}

/// The removal that `--keep` says, or else the first of the `words`, which is taken out.
pub fn removal(
    quantifier: Quantifier,
    keep: Option<Variables>,
    words: &mut Vec<String>,
) -> Result<Removal, Fault> {
    if let Some(Variables(kept)) = keep {
        return Ok(Removal::new(quantifier, Selection::Keep(kept)));
    }
    let Variables(names) = words.remove(0).parse().map_err(Fault::input)?;
    if names.is_empty() {
        return Err(Fault::input("no variable to remove was given"));
    }
    Ok(Removal::new(quantifier, Selection::Remove(names)))
}

fn ask(
    question: impl FnOnce(Input) -> Question,
    formula: Option<String>,
    file: Option<PathBuf>,
    common: &Common,
) -> Result<Exit, Fault> {
    let mut asker = common.asker();
    asker.layout.as_theory = file.is_some();
    asker.ask(|| {
        Ok(question(match &file {
            Some(path) => theory(path)?,
            None => argument(&formula.unwrap_or_default())?,
        }))
    })
}
