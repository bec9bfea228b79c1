//! The `uniterp` command.

mod args;
mod batch;
mod certificates;
mod commands;
mod console;
mod fault;
mod form;
mod input;
mod lock;
mod members;
mod name_list;
mod options;
mod overwrite;
mod record;
mod serve;
mod variables;

use std::process::ExitCode;

use clap::Parser;
use uniterp::Quantifier;

use args::Command;
use fault::{Exit, Fault};

/// Jobs allocate many small nodes, on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ExitCode::from(match run(args::Cli::parse().command) {
        Ok(Exit::Positive) | Err(Fault::ClosedPipe) => 0,
        Ok(Exit::Negative) => 1,
        Ok(Exit::Undecided) => 3,
        Err(fault) => {
            console::report(&fault);
            if fault.is_limit() { 3 } else { 2 }
        }
    })
}

fn run(command: Command) -> Result<Exit, Fault> {
    use commands::{forget, fuzz, interpolate, judge, manual, questions, verify};
    match command {
        Command::Exists(args) => interpolate::remove(Quantifier::Exists, args),
        Command::Forall(args) => interpolate::remove(Quantifier::Forall, args),
        Command::Eval(args) => interpolate::eval(args),
        Command::Forget(args) => forget::run(args),
        Command::Check(args) => judge::check(args),
        Command::Prove(args) => judge::prove(args),
        Command::Sat(args) => judge::sat(args),
        Command::Verify(args) => verify::run(args),
        Command::Craig(args) => questions::craig(args),
        Command::Fixpoint(args) => questions::fixpoint(args),
        Command::Diff(args) => questions::diff(args),
        Command::Parse(args) => judge::parse(args),
        Command::Batch(args) => batch::run(args),
        Command::Merge(args) => batch::merge(args),
        Command::Fuzz(args) => fuzz::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
    }
}
