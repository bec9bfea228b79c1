//! The `uniterp` command.

mod args;
mod batch;
mod commands;
mod fault;
mod goal;
mod input;
mod lock;
mod options;
mod record;
mod serve;
mod verify;
mod watchdog;

use std::process::ExitCode;

use clap::Parser;
use uniterp_syntax::Quantifier;

use args::Command;
use fault::{Fault, Outcome};

/// Jobs allocate many small nodes, on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ExitCode::from(fault::exit_status(&run(args::Cli::parse().command)))
}

fn run(command: Command) -> Result<Outcome, Fault> {
    use commands::{fuzz, interpolate, judge, manual, questions};
    match command {
        Command::Exists(args) => interpolate::remove(Quantifier::Exists, args),
        Command::Forall(args) => interpolate::remove(Quantifier::Forall, args),
        Command::Eval(args) => interpolate::eval(args),
        Command::Check(args) => judge::check(args),
        Command::Prove(args) => judge::prove(args),
        Command::Verify(args) => judge::verify(args),
        Command::Craig(args) => questions::craig(args),
        Command::Fixpoint(args) => questions::fixpoint(args),
        Command::Diff(args) => questions::diff(args),
        Command::Batch(args) => batch::run(args),
        Command::Merge(args) => batch::merge(args),
        Command::Fuzz(args) => fuzz::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
    }
}
