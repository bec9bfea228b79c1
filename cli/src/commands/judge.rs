//! `check`, `prove`, `sat` and `parse`: the commands that compute no formula.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use uniterp_front::fault::Fault;
use uniterp_front::global::GlobalQuestion;
use uniterp_front::variables::Variables;
use uniterp_solver::{Axioms, Input, Logic, Notation, Quantifier, Question, Solver};

use super::ask::Asker;
use super::subject::{InFile, Named, Subject};
use crate::exit::Exit;
use crate::options::{
    Certifying, Imports, LOGIC_OPTION, Limits, Reading, Style, optional_logic, read_axioms,
};

#[derive(Args)]
pub struct CheckArgs {
    /// Which command the answer claims to answer
    #[arg(value_name = "QUANTIFIER", ignore_case = true)]
    claim: Claim,
    /// The removed variables, separated by commas; left out with --keep or eval
    variables: Option<String>,
    /// The formula, context or sequent; left out with --file
    formula: Option<String>,
    /// The answer to check
    answer: Option<String>,
    /// All variables but these were removed
    #[arg(long, value_name = "VARS", value_parser = crate::values::variables)]
    keep: Option<Variables>,
    #[command(flatten)]
    in_file: InFile,
    #[command(flatten)]
    reading: Reading,
    /// How many worlds to test uniformity at, if a limit keeps it from being decided
    #[arg(long, value_name = "N", default_value_t = Solver::DEFAULT_WORLDS as u32)]
    worlds: u32,
    /// Chooses the worlds
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Args)]
#[command(mut_arg("logic", |logic| optional_logic(logic).required_unless_present("axioms")))]
pub struct DecideArgs {
    #[command(flatten)]
    subject: Subject,
    /// An ontology, or a file of formulas that hold at every world
    #[arg(long, value_name = "FILE", conflicts_with_all = ["proof", "certificate"])]
    axioms: Option<PathBuf>,
    #[command(flatten)]
    imports: Imports,
    #[command(flatten)]
    reading: Reading,
    /// Give a smallest set of the axioms that the verdict follows from
    #[arg(long, requires = "axioms")]
    explain: bool,
    /// If there is no model to show, give a derivation in the paper's sequent calculus
    #[arg(long)]
    proof: bool,
    /// How to write the evidence: dot is for a model, latex for a derivation
    #[arg(long, visible_alias = "format", value_name = "FORMAT", conflicts_with = "json")]
    to: Option<Evidence>,
    /// Run the independent checker on the removal of any quantifiers
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    certifying: Certifying,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Args)]
pub struct ParseArgs {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, ValueEnum)]
enum Claim {
    Exists,
    Forall,
    Eval,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Evidence {
    Text,
    Json,
    Dot,
    Latex,
}

pub fn check(args: CheckArgs) -> Result<Exit, Fault> {
    let quantifier = match args.claim {
        Claim::Exists => Some(Quantifier::Exists),
        Claim::Forall => Some(Quantifier::Forall),
        Claim::Eval => None,
    };
    let mut words: Vec<String> =
        [args.variables, args.formula, args.answer].into_iter().flatten().collect();
    let names_variables = quantifier.is_some() && args.keep.is_none();
    if words.len() != 1 + usize::from(args.in_file.file.is_none()) + usize::from(names_variables)
        || quantifier.is_none() && args.keep.is_some()
    {
        return Err(Fault::input(
            "expected 'check QUANTIFIER VARIABLES FORMULA ANSWER', where --keep may replace VARIABLES and --file FORMULA, or 'check eval FORMULA ANSWER'",
        ));
    }
    let mut asker = Asker::new(&args.reading, &args.limits, &args.style);
    asker.solver = asker.solver.worlds(args.worlds as usize).seed(args.seed);
    asker.ask(|sources| {
        let named = quantifier.map(|_| Named::new(args.keep, &mut words)).transpose()?;
        let formula = args.in_file.or_next(&mut words, Some("the formula"), sources)?;
        let answer = sources.argument(&words[0])?.named("the answer");
        let removal =
            named.zip(quantifier).map(|(named, quantifier)| named.removal(quantifier, sources));
        Ok(Question::check(args.reading.logic(), removal.transpose()?, formula, answer))
    })
}

pub fn prove(args: DecideArgs) -> Result<Exit, Fault> {
    decide(args, Question::prove, GlobalQuestion::Prove)
}

pub fn sat(args: DecideArgs) -> Result<Exit, Fault> {
    decide(args, Question::sat, GlobalQuestion::Sat)
}

fn decide(
    args: DecideArgs,
    alone: fn(Logic, Input) -> Question,
    with_axioms: fn(Input) -> GlobalQuestion,
) -> Result<Exit, Fault> {
    let mut asker =
        Asker::new(&args.reading, &args.limits, &args.style).certifying(&args.certifying);
    let layout = &mut asker.layout;
    layout.style.json |= args.to == Some(Evidence::Json);
    layout.dot = args.to == Some(Evidence::Dot);
    layout.latex = args.to == Some(Evidence::Latex)
        || args.proof && args.style.notation == Some(Notation::Latex);
    asker.solver =
        asker.solver.proof(args.proof || layout.latex).check(args.check).justify(args.explain);
    asker.ask(|sources| {
        let formula = args.subject.input(None, sources)?;
        args.imports.read(sources, &args.limits)?;
        let file = args
            .axioms
            .as_ref()
            .map(|path| read_axioms(path, None, sources, &args.limits))
            .transpose()?;
        args.imports.admit(file.as_ref().is_some_and(Axioms::is_ontology))?;
        match file {
            Some(axioms) => with_axioms(formula).about(axioms, sources, LOGIC_OPTION),
            None => Ok(alone(args.reading.required_logic()?, formula)),
        }
    })
}

pub fn parse(args: ParseArgs) -> Result<Exit, Fault> {
    let asker = Asker::new(&args.reading, &args.limits, &args.style);
    asker.ask(|sources| {
        Ok(Question::parse(args.reading.logic(), args.subject.input(None, sources)?))
    })
}
