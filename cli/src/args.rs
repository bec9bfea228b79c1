//! The commands. Each one's arguments are defined beside its code.

use clap::{Parser, Subcommand};

use crate::commands::{forget, fuzz, interpolate, judge, questions, verify};
use crate::{batch, serve};

const AFTER_HELP: &str = "\
Formulas use  T F ~ & | -> <-> [] <>  or their Unicode or LaTeX spellings; '-' is standard input.

Example:  uniterp exists p '(a -> p) & (p -> b)' -l il

Exit status: 0 done; 1 a negative verdict; 2 bad usage or input; 3 a limit was reached.";

/// Uniform interpolants in classical, modal and intuitionistic logics
#[derive(Parser)]
#[command(name = "uniterp", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// The strongest consequence of a formula without some variables
    Exists(interpolate::RemoveArgs),
    /// The weakest formula without some variables that implies a formula or sequent
    Forall(interpolate::RemoveArgs),
    /// Remove all quantifiers from a formula, and simplify it
    Eval(interpolate::EvalArgs),
    /// An ontology or a theory without some of its names
    Forget(forget::ForgetArgs),
    /// Check anyone's interpolant for p-freeness, implication and uniformity
    Check(judge::CheckArgs),
    /// Decide a formula or sequent, with a countermodel or a derivation
    Prove(judge::DecideArgs),
    /// Decide whether a formula or context is satisfiable, with a model or a derivation
    Sat(judge::DecideArgs),
    /// Have the kernel check certificates, and derivations saved by `prove --proof --json`
    Verify(verify::VerifyArgs),
    /// A Craig interpolant of an implication
    Craig(questions::CraigArgs),
    /// The fixed point of a formula in GL, iSL or KM
    Fixpoint(questions::FixpointArgs),
    /// Compare the consequences of two theories or ontologies
    Diff(questions::DiffArgs),
    /// Show how a formula is read
    Parse(judge::ParseArgs),
    /// Answer every formula in some files, one record each
    Batch(Box<batch::BatchArgs>),
    /// Join the outputs of `batch --shard` in input order
    Merge(batch::MergeArgs),
    /// Run a fuzz campaign against the engine or another program
    Fuzz(fuzz::FuzzArgs),
    /// Serve the calculator page
    Serve(serve::ServeArgs),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}
