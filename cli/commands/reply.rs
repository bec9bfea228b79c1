//! Printing the answer to one question, with what the options ask for beside it.

use clap::Args;
use serde::Serialize;
use uniterp_checker::Verdict;
use uniterp_engine::Answer;

use crate::fault::{Fault, Outcome, note, print};
use crate::options::{InLogic, Limits, Method, Style, Tools};
use crate::record::Record;
use crate::verify::Checks;
use crate::watchdog::{self, Ending};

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
    let outcome = command();
    watchdog::stand_down();
    outcome.inspect_err(|fault| {
        if style.json {
            let _ = print(Record::of_fault(fault).to_json(()));
        }
    })
}

impl Common {
    /// Starts the clock.
    pub fn start(&self) -> Tools {
        watchdog::start(&self.limits, &self.style);
        let mut tools = self.limits.start(self.logic.logic, &self.method);
        if let Some(entries) = self.explain {
            tools.engine = tools.engine.explain(entries);
        }
        tools
    }

    /// Runs `check` if `--check` was given, and with `--json` prints the `record` and its `details`.
    /// The `outcome` stands unless the check finds the result wrong.
    pub fn conclude(
        &self,
        record: impl FnOnce() -> Record,
        details: impl Serialize,
        outcome: Outcome,
        check: impl FnOnce(&mut Checks) -> Result<(), Fault>,
    ) -> Result<Outcome, Fault> {
        let mut record = self.style.json.then(record);
        let mut line = |check| {
            let record = record.as_mut()?;
            record.check = check;
            Some(record.to_json(&details))
        };
        let mut verdict = None;
        if self.method.check {
            watchdog::expect(Ending {
                record: line(Some(Verdict::Unknown)),
                remark: (!self.style.json)
                    .then_some("check: unknown\n  the time limit was reached"),
                outcome: Ok(outcome),
            });
            let mut checks = Checks::default();
            check(&mut checks)?;
            watchdog::stand_down();
            verdict = Some(checks.verdict());
            if !self.style.json || verdict == Some(Verdict::Wrong) {
                note(format_args!("check: {}", checks.verdict()));
                checks.findings.iter().for_each(|checked| {
                    note(format_args!("  {}: {}", checked.property, checked.finding))
                });
            }
        }
        line(verdict).into_iter().try_for_each(print)?;
        Ok(outcome.max(Outcome::positive_if(verdict != Some(Verdict::Wrong))))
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
        let record = || Record::of_answer(answer, self.logic.logic, style, self.method.stats);
        self.conclude(record, (), Outcome::Positive, check)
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
