//! An outside program as the subject of a campaign.

use std::io::{self, Read, Seek};
use std::process::{self, Stdio};
use std::str::FromStr;
use std::time::Duration;

use uniterp_syntax::{MAX_LENGTH, Parser};
use wait_timeout::ChildExt;

use crate::{NoAnswer, Problem, Reply, Subject};

const PLACEHOLDERS: [&str; 4] = ["{quantifier}", "{variables}", "{formula}", "{logic}"];

/// A program that prints the interpolant on standard output. Exit status 3 means that it gave up.
///
/// The command line is split as a shell would, but no shell runs. In its words `{quantifier}`,
/// `{variables}`, `{formula}` and `{logic}` are filled in. If there are none,
/// `{quantifier} {variables} {formula} -l {logic}` is appended.
#[derive(Clone, Debug)]
pub struct Command {
    program: String,
    arguments: Vec<String>,
}

/// A command line is empty, or has an unclosed quotation mark.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the command is empty or has an unclosed quotation mark")]
#[non_exhaustive]
pub struct CommandError;

impl FromStr for Command {
    type Err = CommandError;

    fn from_str(line: &str) -> Result<Self, CommandError> {
        let words = shlex::split(line).ok_or(CommandError)?;
        let (program, arguments) = words.split_first().ok_or(CommandError)?;
        let mut arguments = arguments.to_vec();
        if !PLACEHOLDERS.iter().any(|placeholder| line.contains(placeholder)) {
            arguments.extend(
                ["{quantifier}", "{variables}", "{formula}", "-l", "{logic}"].map(String::from),
            );
        }
        Ok(Self { program: program.clone(), arguments })
    }
}

impl Command {
    /// The exit status and the output, or `None` if time ran out.
    fn run(
        &self,
        problem: &Problem,
        timeout: Duration,
    ) -> io::Result<Option<(process::ExitStatus, String)>> {
        let variables: Vec<&str> = problem.variables.iter().map(|name| name.as_str()).collect();
        let values = [
            problem.quantifier.to_string(),
            variables.join(","),
            problem.formula.to_string(),
            problem.logic.key().into(),
        ];
        let fill = |word: &String| {
            PLACEHOLDERS
                .iter()
                .zip(&values)
                .fold(word.clone(), |word, (from, to)| word.replace(from, to))
        };
        // A file, unlike a pipe, cannot fill up while we wait.
        let mut output = tempfile::tempfile()?;
        let mut child = process::Command::new(&self.program)
            .args(self.arguments.iter().map(fill))
            .stdin(Stdio::null())
            .stdout(output.try_clone()?)
            .stderr(Stdio::null())
            .spawn()?;
        let Some(status) = child.wait_timeout(timeout)? else {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        };
        let mut bytes = Vec::new();
        output.rewind()?;
        output.take(MAX_LENGTH as u64 + 1).read_to_end(&mut bytes)?;
        Ok(Some((status, String::from_utf8_lossy(&bytes).into_owned())))
    }
}

impl Subject for Command {
    fn interpolate(&self, problem: &Problem, timeout: Duration) -> Result<Reply, NoAnswer> {
        let fault = |what: String| NoAnswer::Fault(format!("{} {what}", self.program));
        let outcome =
            self.run(problem, timeout).map_err(|error| fault(format!("cannot be run: {error}")))?;
        let (status, output) = outcome.ok_or(NoAnswer::Limit)?;
        if status.code() == Some(3) || output.len() > MAX_LENGTH {
            return Err(NoAnswer::Limit);
        }
        if !status.success() {
            return Err(fault(format!("ended with {status}")));
        }
        let formula = Parser::new().logic(problem.logic).formula(&output);
        formula.map(Reply::from).map_err(|error| fault(format!("printed no formula: {error}")))
    }
}
