//! The `uniterp` command. It is a library, since both the binary and the Python package start it.

mod args;
mod batch;
mod certificates;
mod commands;
mod console;
mod exit;
mod files;
mod options;
mod progress;
mod serve;
mod values;
#[doc(hidden)]
pub mod view_file;

use std::ffi::OsString;

use clap::Parser;
use uniterp_front::fault::Fault;
use uniterp_solver::Quantifier;

use args::Command;
use exit::Exit;

/// Runs the command with these `arguments`, of which the first is its name, and gives the exit status.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    match run(args::Cli::parse_from(arguments).command) {
        Ok(Exit::Positive) | Err(Fault::ClosedPipe) => 0,
        Ok(Exit::Negative) => 1,
        Ok(Exit::Undecided) => 3,
        Err(fault) => {
            console::report(&fault);
            if fault.is_limit() { 3 } else { 2 }
        }
    }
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
        Command::Batch(args) => batch::run(*args),
        Command::Merge(args) => batch::merge(args),
        Command::Fuzz(args) => fuzz::run(args),
        Command::Serve(args) => serve::run(args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man(),
    }
}
