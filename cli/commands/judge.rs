//! `check`, `prove` and `verify`: the commands that use the checker alone.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::json;
use uniterp_checker::{Checker, Decision, Derivation, KernelError, Model, Verdict};
use uniterp_syntax::{Notation, Quantifier};

use super::interpolate::{removed_variables, warn_of_absent};
use super::reply::recording_faults;
use crate::fault::{Fault, Outcome, note, print};
use crate::goal::Goal;
use crate::input::{Source, read_text};
use crate::options::{InLogic, Limits, Method, Style, one_of};
use crate::record::Record;
use crate::watchdog;

#[derive(Args)]
pub struct CheckArgs {
    /// Which interpolant the answer claims to be
    #[arg(value_parser = one_of::<Quantifier>(["exists", "forall"]), ignore_case = true)]
    quantifier: Quantifier,
    /// The removed variables, separated by commas
    variables: String,
    /// The formula, context or sequent
    formula: String,
    /// The answer to check
    answer: String,
    #[command(flatten)]
    logic: InLogic,
    /// How many worlds to test uniformity at, where it cannot be proved
    #[arg(long, value_name = "N", default_value_t = Checker::DEFAULT_WORLDS as u32)]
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
pub struct ProveArgs {
    /// A formula or sequent
    formula: String,
    #[command(flatten)]
    logic: InLogic,
    /// If it is valid, give a derivation in the paper's sequent calculus
    #[arg(long)]
    proof: bool,
    /// How to write the evidence: dot is for a countermodel, latex for a derivation
    #[arg(long, visible_alias = "format", value_name = "FORMAT", conflicts_with = "json")]
    to: Option<Evidence>,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// The JSON file
    file: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Evidence {
    Text,
    Json,
    Dot,
    Latex,
}

pub fn check(args: CheckArgs) -> Result<Outcome, Fault> {
    recording_faults(&args.style, || {
        let variables = removed_variables(&args.variables)?;
        let (formula, answer) = (Source::argument(&args.formula)?, Source::argument(&args.answer)?);
        watchdog::start(&args.limits, &args.style);
        let tools = args.limits.start(args.logic.logic, &Method::default());
        let formula = formula
            .parse(|text| tools.parser.scope(args.quantifier, text))
            .map_err(|f| f.within("the formula"))?;
        let answer =
            answer.parse(|text| tools.parser.formula(text)).map_err(|f| f.within("the answer"))?;
        warn_of_absent(&variables, &formula);
        let checker = tools.checker.worlds(args.worlds as usize).seed(args.seed);
        let report = checker.check(args.quantifier, &variables, &formula, &answer)?;
        let verdict = report.verdict();
        if args.style.json {
            print(
                Record { check: Some(verdict), ..Record::of_result(verdict.to_string()) }
                    .to_json(&report),
            )?;
        } else {
            print(format_args!("{verdict}\n{report}"))?;
        }
        Ok(if verdict == Verdict::Unknown {
            Outcome::Undecided
        } else {
            Outcome::positive_if(verdict != Verdict::Wrong)
        })
    })
}

pub fn prove(mut args: ProveArgs) -> Result<Outcome, Fault> {
    args.style.json |= args.to == Some(Evidence::Json);
    let latex = args.to == Some(Evidence::Latex)
        || args.proof && args.style.notation == Some(Notation::Latex);
    let style = &args.style;
    recording_faults(style, || {
        let source = Source::argument(&args.formula)?;
        watchdog::start(&args.limits, style);
        let tools = args.limits.start(args.logic.logic, &Method::default());
        let formula = source.parse(|text| Goal::Prove.parse(&tools.parser, text))?;
        if let Decision::Invalid(model) = tools.checker.prove(&formula)? {
            return if args.to == Some(Evidence::Dot) {
                note("invalid");
                print(model.to_dot()).map(|()| Outcome::Negative)
            } else {
                refute(&model, style)
            };
        }
        if !args.proof && !latex {
            print(if style.json { Record::of_validity(true).to_json(()) } else { "valid".into() })?;
            return Ok(Outcome::Positive);
        }
        let derivation = tools
            .checker
            .derive(&formula)
            .inspect_err(|_| note("valid, but the search for a derivation stopped"))?;
        let derivation =
            derivation.ok_or_else(|| Fault::input("internal error: the two provers disagree"))?;
        if style.json {
            #[derive(serde::Serialize)]
            struct Details {
                derivation: Derivation,
            }
            print(Record::of_validity(true).to_json(Details { derivation }))?;
        } else if latex {
            note("valid");
            print(derivation.to_latex())?;
        } else {
            print(format_args!("valid\n{}", derivation.to_text(style.notation())))?;
        }
        Ok(Outcome::Positive)
    })
}

/// Prints the verdict `invalid` with its countermodel.
pub fn refute(model: &Model, style: &Style) -> Result<Outcome, Fault> {
    if style.json {
        print(Record::of_validity(false).to_json(json!({ "countermodel": model })))?;
    } else {
        print(format_args!("invalid\n{model}"))?;
    }
    Ok(Outcome::Negative)
}

pub fn verify(args: VerifyArgs) -> Result<Outcome, Fault> {
    let text = read_text(&args.file)?;
    let inner = serde_json::from_str::<serde_json::Value>(&text)
        .ok()
        .and_then(|record| Some(record.get("derivation")?.to_string()));
    match Derivation::from_json(&inner.unwrap_or(text)) {
        Ok(derivation) => {
            print(format_args!("proved in {}: {}", derivation.logic(), derivation.formula()))
                .map(|()| Outcome::Positive)
        }
        Err(error @ KernelError::Format(_)) => {
            Err(Fault::input(format!("{}: {error}", args.file.display())))
        }
        Err(error) => print(format_args!("wrong: {error}")).map(|()| Outcome::Negative),
    }
}
