//! `verify`: stored certificates and derivations, each put to its kernel.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bytesize::ByteSize;
use clap::{Args, ValueEnum};
use uniterp_front::fault::Fault;
use uniterp_front::rocq::{Theorem, theorem};
use uniterp_solver::{Certificate, Question, Solver};

use super::ask::Asker;
use super::show::Layout;
use crate::console::{note, print, read_text, report};
use crate::exit::Exit;
use crate::options::Style;
use crate::values::duration;

const CERTIFICATE_TIMEOUT: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// A file that coqc turns into a theorem
    Rocq,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// The JSON files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print the proof that is accepted, for a person to read
    #[arg(long, conflicts_with = "json")]
    proof: bool,
    /// Print the certificate that is accepted, for a proof assistant
    #[arg(long, value_name = "FORMAT", ignore_case = true, conflicts_with_all = ["proof", "json", "notation", "shared"])]
    to: Option<Target>,
    /// Time for each file [default: 60 for a certificate; a derivation needs no search]
    #[arg(long, value_name = "SECONDS", value_parser = duration)]
    timeout: Option<Duration>,
    /// Memory for each file
    #[arg(long, value_name = "SIZE", default_value = "2GiB")]
    max_memory: ByteSize,
    #[command(flatten)]
    style: Style,
}

/// Verifies each file. One that cannot be read does not keep the others from being checked.
pub fn run(args: VerifyArgs) -> Result<Exit, Fault> {
    if let [only] = &args.files[..] {
        return verify(&args, only, None);
    }
    if args.to.is_some() {
        return Err(Fault::input("--to writes one theorem; give it one file"));
    }
    let (mut worst, mut unread) = (Exit::Positive, 0);
    for path in &args.files {
        match verify(&args, path, Some(path.display().to_string())) {
            Ok(exit) => worst = worst.max(exit),
            // Nobody reads on, but the exit status must not vouch for the files that are left.
            Err(Fault::ClosedPipe) => return Ok(worst.max(Exit::Undecided)),
            Err(fault) => {
                report(&fault);
                unread += usize::from(!fault.is_limit());
                worst = worst.max(Exit::Undecided);
            }
        }
    }
    if unread > 0 && worst != Exit::Negative {
        return Err(Fault::input(format!(
            "{unread} of the {} files cannot be read",
            args.files.len()
        )));
    }
    Ok(worst)
}

fn verify(args: &VerifyArgs, path: &Path, file: Option<String>) -> Result<Exit, Fault> {
    let text = read_text(path, args.max_memory.as_u64());
    let is_certificate = text.as_ref().is_ok_and(|text| text.contains(Certificate::FORMAT));
    let timeout =
        args.timeout.unwrap_or(if is_certificate { CERTIFICATE_TIMEOUT } else { Duration::MAX });
    let asker = Asker {
        solver: Solver::new()
            .timeout(timeout)
            .max_memory(args.max_memory.as_u64())
            .proof(args.proof),
        layout: Layout { style: args.style.clone(), file, ..Layout::default() },
        reading: None,
    };
    let exit = match args.to {
        Some(Target::Rocq) => to_rocq(asker.solver, path, text?),
        None => asker.ask(|_| Ok(Question::verify(text?))),
    };
    exit.map_err(|fault| match fault {
        Fault::Question(error) if error.is_limit() => {
            Fault::Limit(format!("{}: {error}", path.display()))
        }
        Fault::Question(error) => Fault::input(format!("{}: {error}", path.display())),
        other => other,
    })
}

/// Prints the certificate in `text` as a Rocq file. Standard output gets that file or nothing.
fn to_rocq(solver: Solver, path: &Path, text: String) -> Result<Exit, Fault> {
    let in_file = |fault| match fault {
        Fault::Input(_) => fault.in_file(&path.display().to_string()),
        other => other,
    };
    match theorem(solver, text).map_err(in_file)? {
        Theorem::Written(file) => print(file).map(|()| Exit::Positive),
        Theorem::Rejected(reason) => {
            note(format_args!("rejected: {reason}"));
            Ok(Exit::Negative)
        }
    }
}
