//! `exists`, `forall` and `eval`.

use clap::{Args, ValueEnum};
use uniterp_front::fault::Fault;
use uniterp_front::variables::Variables;
use uniterp_solver::{Form, Quantifier, Question, Removal, Selection};

use super::ask::{Asker, Common};
use super::subject::{InFile, Named, Subject};
use crate::exit::Exit;

#[derive(Args)]
pub struct RemoveArgs {
    /// The variables to remove, separated by commas, or @FILE with one a line; left out with --keep, or for a DIMACS file's own list
    variables: Option<String>,
    /// The formula, a context for exists, or a sequent for forall; left out with --file
    formula: Option<String>,
    /// Remove all variables but these; @FILE has one a line
    #[arg(long, value_name = "VARS", value_parser = crate::values::variables)]
    keep: Option<Variables>,
    #[command(flatten)]
    in_file: InFile,
    #[command(flatten)]
    shaping: Shaping,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct EvalArgs {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    shaping: Shaping,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
struct Shaping {
    /// With --file, give the smallest result, however it merges the lines
    #[arg(long, requires = "file")]
    merge: bool,
    /// Write the result in this format, as clauses
    #[arg(long, value_name = "FORMAT", ignore_case = true, conflicts_with_all = ["json", "notation", "shared"])]
    to: Option<Format>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Dimacs,
}

impl Shaping {
    /// The asker for these options. For a file, the result is a theory of this `form`.
    fn asker(&self, common: &Common, in_file: &InFile, form: Form) -> Asker {
        let mut asker = common.asker();
        asker.solver = asker.solver.cnf(self.to.is_some());
        asker.layout.as_theory = in_file.file.is_some();
        if self.to.is_some() {
            asker.solver = asker.solver.form(Form::Clauses);
        } else if asker.layout.as_theory && !self.merge {
            asker.solver = asker.solver.form(form);
            asker.layout.keeps_lines = form == Form::Theory && common.style.notation.is_none();
        }
        asker
    }
}

pub fn remove(quantifier: Quantifier, args: RemoveArgs) -> Result<Exit, Fault> {
    let mut words: Vec<String> = args.variables.into_iter().chain(args.formula).collect();
    let usage = || {
        Fault::input(format!(
            "expected '{quantifier} VARIABLES FORMULA'; --keep replaces the first, --file the second"
        ))
    };
    let for_formula = usize::from(args.in_file.file.is_none());
    // A DIMACS file may name the variables to keep itself.
    let may_be_listed = quantifier == Quantifier::Exists
        && args.keep.is_none()
        && words.len() == for_formula
        && words.iter().all(|word| word == "-");
    if !may_be_listed && words.len() != usize::from(args.keep.is_none()) + for_formula {
        return Err(usage());
    }
    let named = (!may_be_listed).then(|| Named::new(args.keep, &mut words)).transpose()?;
    args.shaping.asker(&args.common, &args.in_file, Form::Theory).ask(|sources| {
        let formula = args.in_file.or_next(&mut words, None, sources)?;
        let removal = match named {
            Some(named) => named.removal(quantifier, sources)?,
            None => Removal::new(
                quantifier,
                Selection::Keep(formula.shown_variables().ok_or_else(usage)?),
            ),
        };
        Ok(Question::interpolate(args.common.reading.logic(), removal, formula))
    })
}

pub fn eval(args: EvalArgs) -> Result<Exit, Fault> {
    args.shaping.asker(&args.common, &args.subject.in_file, Form::Rules).ask(|sources| {
        Ok(Question::eval(args.common.reading.logic(), args.subject.input(None, sources)?))
    })
}
