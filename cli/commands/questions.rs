//! `craig`, `fixpoint` and `diff`.

use std::path::Path;

use clap::Args;
use serde_json::json;
use uniterp_checker::Decision;
use uniterp_engine::{Difference, Error, Strength};
use uniterp_syntax::{Formula, Name, Quantifier};

use super::interpolate::warn_of_absent;
use super::judge::refute;
use super::reply::{Common, recording_faults};
use crate::fault::{Fault, Outcome, note, print};
use crate::goal::{Goal, Selection};
use crate::input::Source;
use crate::options::{Tools, Variables};
use crate::record::Record;
use crate::verify::Checks;
use crate::watchdog::{self, Ending};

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
    /// The formula
    formula: String,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct DiffArgs {
    /// A file with one formula a line, or a formula
    old: String,
    /// The same, for the other theory
    new: String,
    /// Compare over these variables, not over the shared ones
    #[arg(long, value_name = "VARS")]
    keep: Option<Variables>,
    #[command(flatten)]
    common: Common,
}

fn keeping(quantifier: Quantifier, kept: &[Name], formula: &Formula) -> Formula {
    Goal::Interpolate(quantifier, Selection::Keep(kept.to_vec())).bind(formula.clone())
}

/// Reads a formula. Only the engine can see through quantifiers, so it removes any that occur.
fn quantifier_free(tools: &Tools, source: &Source, name: &str) -> Result<Formula, Fault> {
    let formula =
        source.parse(|text| tools.parser.formula(text)).map_err(|fault| fault.within(name))?;
    Ok(if formula.has_quantifier() { tools.engine.eval(&formula)?.formula } else { formula })
}

pub fn craig(args: CraigArgs) -> Result<Outcome, Fault> {
    let common = &args.common;
    recording_faults(&common.style, || {
        let sources = (Source::argument(&args.premise)?, Source::argument(&args.conclusion)?);
        let tools = common.start();
        let (a, b) =
            (quantifier_free(&tools, &sources.0, "A")?, quantifier_free(&tools, &sources.1, "B")?);
        let strengths: &[Strength] = match (args.strongest, args.weakest) {
            (false, false) => &[Strength::Smaller],
            (true, false) => &[Strength::Strongest],
            (false, true) => &[Strength::Weakest],
            (true, true) => &[Strength::Strongest, Strength::Weakest],
        };
        let mut outcome = Outcome::Positive;
        for &strength in strengths {
            watchdog::expect(Ending::timeout(&common.style));
            let answer = match tools.engine.craig(&a, &b, strength) {
                Err(Error::NotImplied) => {
                    note(Error::NotImplied);
                    return match tools.checker.prove(&a.clone().implies(b.clone()))? {
                        Decision::Invalid(model) => refute(&model, &common.style),
                        Decision::Valid => {
                            Err(Fault::input("internal error: engine and checker disagree"))
                        }
                    };
                }
                other => other?,
            };
            outcome = outcome.max(common.reply(&answer, false, |checks| {
                checks.add("interpolation", tools.checker.check_craig(&a, &b, &answer.formula)?);
                let extreme = match strength {
                    Strength::Strongest => keeping(Quantifier::Exists, &b.variables(), &a),
                    Strength::Weakest => keeping(Quantifier::Forall, &a.variables(), &b),
                    _ => return Ok(()),
                };
                checks.add_answer(&tools, &extreme, &answer.formula)
            })?);
        }
        Ok(outcome)
    })
}

pub fn fixpoint(args: FixpointArgs) -> Result<Outcome, Fault> {
    recording_faults(&args.common.style, || {
        let source = Source::argument(&args.formula)?;
        let tools = args.common.start();
        let formula = quantifier_free(&tools, &source, "the formula")?;
        let answer = tools.engine.fixpoint(&args.variable, &formula)?;
        warn_of_absent(std::slice::from_ref(&args.variable), &formula);
        args.common.reply(&answer, false, |checks| {
            checks.add(
                "fixed point",
                tools.checker.check_fixpoint(&args.variable, &formula, &answer.formula)?,
            );
            Ok(())
        })
    })
}

/// A file if there is one of that name, or if the text looks more like a file's name than a formula.
fn theory(argument: &str) -> Result<Source, Fault> {
    let path_like = argument.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c))
        && !matches!(argument, "T" | "F");
    if path_like || Path::new(argument).exists() {
        Source::theory(Path::new(argument))
    } else {
        Source::argument(argument)
    }
}

pub fn diff(args: DiffArgs) -> Result<Outcome, Fault> {
    let (common, style) = (&args.common, &args.common.style);
    recording_faults(style, || {
        if common.method.minimal || common.method.stats || common.explain.is_some() {
            return Err(Fault::input("--minimal, --stats and --explain do not apply to diff"));
        }
        let sources = (theory(&args.old)?, theory(&args.new)?);
        let tools = common.start();
        let (old, new) = (
            quantifier_free(&tools, &sources.0, &args.old)?,
            quantifier_free(&tools, &sources.1, &args.new)?,
        );
        let kept = args.keep.as_ref().map(|kept| &kept.0[..]);
        warn_of_absent(kept.unwrap_or_default(), &old.clone().and(new.clone()));
        let difference = tools.engine.diff(&old, &new, kept)?;
        let verdict = if difference.is_empty() { "same" } else { "different" };
        let [lost, gained] = [&difference.lost, &difference.gained]
            .map(|witness| witness.as_ref().map(|f| style.show(f)));
        if !style.json {
            print(verdict)?;
            lost.iter()
                .try_for_each(|formula| print(format_args!("only the old entails: {formula}")))?;
            gained
                .iter()
                .try_for_each(|formula| print(format_args!("only the new entails: {formula}")))?;
        }
        common.conclude(
            || Record::of_result(verdict),
            json!({ "variables": difference.variables, "lost": lost, "gained": gained }),
            Outcome::positive_if(difference.is_empty()),
            |checks| check_difference(checks, &tools, &old, &new, &difference),
        )
    })
}

fn check_difference(
    checks: &mut Checks,
    tools: &Tools,
    old: &Formula,
    new: &Formula,
    difference: &Difference,
) -> Result<(), Fault> {
    let kept = &difference.variables;
    for (theory, other, witness) in [(old, new, &difference.lost), (new, old, &difference.gained)] {
        if let Some(witness) = witness {
            checks.add("separation", tools.checker.check_separation(theory, other, kept, witness)?);
            continue;
        }
        // Nothing is lost exactly if the other theory implies this one's uniform interpolant.
        let question = keeping(Quantifier::Exists, kept, theory);
        let view = tools.engine.eval(&question)?.formula;
        checks.add_answer(tools, &question, &view)?;
        checks.add("entailment", tools.checker.check_equivalence(other, &other.clone().and(view))?);
    }
    Ok(())
}
