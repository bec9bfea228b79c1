//! Printing the answer to one question, with what the options ask for beside it.

use clap::Args;
use uniterp_checker::Verdict;
use uniterp_engine::Answer;

use crate::fault::{Fault, Outcome, note, print};
use crate::options::{InLogic, Limits, Method, Style, Tools};
use crate::record::Record;
use crate::verify::Checks;

/// The options of every command that computes a formula.
#[derive(Args, Clone)]
pub struct Common {
    #[command(flatten)]
    pub logic: InLogic,
    #[command(flatten)]
    pub method: Method,
    /// Show the recursion as a tree, on standard error, cut off at this many entries
    #[arg(long, value_name = "ENTRIES", num_args = 0..=1, require_equals = true, default_missing_value = "200")]
    pub explain: Option<usize>,
    #[command(flatten)]
    pub style: Style,
    #[command(flatten)]
    pub limits: Limits,
}

/// With `--json`, a fault is also a record.
pub fn recording_faults(
    style: &Style,
    command: impl FnOnce() -> Result<Outcome, Fault>,
) -> Result<Outcome, Fault> {
    command().inspect_err(|fault| {
        if style.json {
            let _ = print(Record::of_fault(fault).to_json(()));
        }
    })
}

impl Common {
    /// Starts the clock.
    pub fn start(&self) -> Tools {
        let mut tools = self.limits.start(self.logic.logic, &self.method);
        if let Some(entries) = self.explain {
            tools.engine = tools.engine.explain(entries);
        }
        tools
    }

    /// Runs `check` if `--check` was given, and reports on it.
    pub fn checked(
        &self,
        check: impl FnOnce(&mut Checks) -> Result<(), Fault>,
    ) -> Result<Option<Verdict>, Fault> {
        if !self.method.check {
            return Ok(None);
        }
        let mut checks = Checks::default();
        check(&mut checks)?;
        if !self.style.json || checks.verdict() == Verdict::Wrong {
            note(format_args!("check: {}", checks.verdict()));
            checks.findings.iter().for_each(|checked| {
                note(format_args!("  {}: {}", checked.property, checked.finding))
            });
        }
        Ok(Some(checks.verdict()))
    }

    /// Prints `answer`, one conjunct a line if `as_theory`, and then checks it.
    pub fn reply(
        &self,
        answer: &Answer,
        as_theory: bool,
        check: impl FnOnce(&mut Checks) -> Result<(), Fault>,
    ) -> Result<Outcome, Fault> {
        let style = &self.style;
        if let Some(explanation) = &answer.explanation {
            note(explanation.to_text(style.notation()).trim_end());
        }
        if !style.json {
            let lines =
                if as_theory { answer.formula.conjuncts() } else { vec![answer.formula.clone()] };
            lines.iter().try_for_each(|line| print(style.show(line)))?;
            self.remark_on(answer);
        }
        let check = self.checked(check)?;
        if style.json {
            let record = Record::of_answer(answer, self.logic.logic, style, self.method.stats);
            print(Record { check, ..record }.to_json(()))?;
        }
        Ok(Outcome::positive_if(check != Some(Verdict::Wrong)))
    }

    fn remark_on(&self, answer: &Answer) {
        if answer.cut_short {
            note(
                "warning: a limit was reached while shrinking; the result is right, but could be smaller",
            );
        }
        match answer.minimal {
            Some(true) => note("minimal: established; no equivalent formula is smaller"),
            Some(false) => note("minimal: not established; the search ran out of budget"),
            None => {}
        }
        if self.method.stats {
            let (stats, size) = (&answer.stats, answer.formula.size(self.logic.logic));
            note(format_args!(
                "size {size}, nodes {}, memo entries {}, memo hits {}",
                stats.nodes, stats.memo_entries, stats.memo_hits
            ));
        }
    }
}
