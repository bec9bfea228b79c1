//! `exists`, `forall` and `eval`.

use std::path::PathBuf;

use clap::Args;
use uniterp_syntax::{Formula, Name, Quantifier};

use super::reply::{Common, recording_faults};
use crate::fault::{Fault, Outcome, note};
use crate::goal::{Goal, Selection};
use crate::input::Source;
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

pub fn remove(quantifier: Quantifier, args: RemoveArgs) -> Result<Outcome, Fault> {
    let usage = || {
        Fault::input(format!(
            "expected '{quantifier} VARIABLES FORMULA'; --keep replaces the first, --file the second"
        ))
    };
    let mut words = args.variables.into_iter().chain(args.formula);
    let selection = match args.keep {
        Some(kept) => Selection::Keep(kept.0),
        None => {
            let word = words.next().filter(|_| words.size_hint().0 > 0 || args.file.is_some());
            Selection::Remove(removed_variables(&word.ok_or_else(usage)?)?)
        }
    };
    let formula = words.next();
    if formula.is_some() == args.file.is_some() || words.next().is_some() {
        return Err(usage());
    }
    answer(&Goal::Interpolate(quantifier, selection), formula, args.file, &args.common)
}

pub fn eval(args: EvalArgs) -> Result<Outcome, Fault> {
    answer(&Goal::Eval, args.formula, args.file, &args.common)
}

pub fn removed_variables(text: &str) -> Result<Vec<Name>, Fault> {
    let Variables(names) = text.parse().map_err(Fault::input)?;
    if names.is_empty() { Err(Fault::input("no variable to remove was given")) } else { Ok(names) }
}

/// A variable that does not occur is most likely mistyped.
pub fn warn_of_absent(names: &[Name], formula: &Formula) {
    let present: std::collections::HashSet<Name> = formula.variables().into_iter().collect();
    for name in names.iter().filter(|name| !present.contains(name)) {
        note(format_args!("warning: {name} does not occur in the formula"));
    }
}

fn answer(
    goal: &Goal,
    formula: Option<String>,
    file: Option<PathBuf>,
    common: &Common,
) -> Result<Outcome, Fault> {
    recording_faults(&common.style, || {
        let source = match &file {
            Some(path) => Source::theory(path)?,
            None => Source::argument(&formula.unwrap_or_default())?,
        };
        let tools = common.start();
        let formula = source.parse(|text| goal.parse(&tools.parser, text))?;
        if let Goal::Interpolate(_, Selection::Remove(names) | Selection::Keep(names)) = goal {
            warn_of_absent(names, &formula);
        }
        let question = goal.bind(formula);
        let answer = tools.engine.eval(&question)?;
        common.reply(&answer, file.is_some(), |checks| {
            checks.add_answer(&tools, &question, &answer.formula)
        })
    })
}
