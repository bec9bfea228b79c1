//! How questions are answered and within which limits, and the tools that follow from that.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use uniterp_checker::Checker;
use uniterp_engine::{Construction, DEFAULT_MAX_MEMORY, DEFAULT_TIMEOUT, Engine, Form, Progress};
use uniterp_syntax::{Deadline, Logic, Parser};

/// How long after the deadline a view may still be written, at the least.
pub const LAST_MOMENT: Duration = Duration::from_millis(500);

/// The settings of a `Solver`, at whose setters the fields are explained.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub construction: Construction,
    pub shrink: bool,
    pub minimal: bool,
    pub form: Form,
    pub explain: Option<usize>,
    pub check: bool,
    pub check_extremes: bool,
    pub worlds: usize,
    pub seed: u64,
    pub models: bool,
    pub proof: bool,
    pub certificate: bool,
    pub standalone: bool,
    pub cnf: bool,
    pub strict: bool,
    pub ignore_unknown: bool,
    pub justify: bool,
    pub jobs: usize,
    pub timeout: Duration,
    pub max_memory: u64,
    #[serde(skip)]
    pub deadline: Option<Deadline>,
    #[serde(skip)]
    pub progress: Option<Watcher>,
}

#[derive(Clone)]
pub struct Watcher(pub Arc<dyn Fn(Progress) + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Watcher")
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            construction: Construction::Fast,
            shrink: true,
            minimal: false,
            form: Form::Merged,
            explain: None,
            check: false,
            check_extremes: true,
            worlds: Checker::DEFAULT_WORLDS,
            seed: 0,
            models: true,
            proof: false,
            certificate: false,
            standalone: false,
            cnf: false,
            strict: false,
            ignore_unknown: false,
            justify: false,
            jobs: 0,
            timeout: DEFAULT_TIMEOUT,
            max_memory: DEFAULT_MAX_MEMORY,
            deadline: None,
            progress: None,
        }
    }
}

/// A parser, an engine and a checker for one question, under one deadline.
pub struct Tools {
    pub logic: Logic,
    pub deadline: Deadline,
    pub parser: Parser,
    /// The engine for the steps towards an answer, which are neither explained nor made minimal.
    pub engine: Engine,
    pub checker: Checker,
    pub max_memory: u64,
}

impl Tools {
    /// These tools with an earlier deadline, which leaves `1 / parts` of the remaining time unused.
    pub fn sparing(&self, parts: u32) -> Self {
        self.until(self.deadline.sparing(parts))
    }

    /// These tools with an earlier deadline, which leaves this much `time` unused, or at most half
    /// of what is left.
    #[cfg(feature = "ontology")]
    pub fn leaving(&self, time: Duration) -> Self {
        let shortened =
            self.deadline.remaining().map(|left| self.deadline.within(left - time.min(left / 2)));
        self.until(shortened.unwrap_or_else(|| self.deadline.clone()))
    }

    /// These tools with a little more time, so that a view is not lost while it is being written.
    #[cfg(feature = "ontology")]
    pub fn finishing(&self) -> Self {
        let extra = self.deadline.remaining().unwrap_or_default() / 16 + LAST_MOMENT;
        self.until(self.deadline.later(extra))
    }

    fn until(&self, deadline: Deadline) -> Self {
        let (engine, checker) = (
            self.engine.clone().deadline(deadline.clone()),
            self.checker.clone().deadline(deadline.clone()),
        );
        Self {
            parser: self.parser.clone().deadline(deadline.clone()),
            engine,
            checker,
            deadline,
            ..*self
        }
    }

    /// The limits for work on an ontology's axioms.
    #[cfg(feature = "ontology")]
    pub fn file_limits(&self) -> uniterp_ontology::Limits {
        uniterp_ontology::Limits::new(self.deadline.clone(), self.max_memory)
    }
}

impl Settings {
    /// The deadline of a question that is asked now.
    pub fn current_deadline(&self) -> Deadline {
        self.deadline.clone().unwrap_or_else(|| Deadline::after(self.timeout))
    }

    pub fn tools(&self, logic: Logic) -> Tools {
        let deadline = self.current_deadline();
        let engine = Engine::new(logic).construction(self.construction).shrink(self.shrink);
        let checker = Checker::new(logic).worlds(self.worlds).seed(self.seed);
        Tools {
            logic,
            parser: Parser::new().logic(logic).deadline(deadline.clone()),
            engine: engine.jobs(self.jobs).max_memory(self.max_memory).deadline(deadline.clone()),
            checker: checker.max_memory(self.max_memory).deadline(deadline.clone()),
            deadline,
            max_memory: self.max_memory,
        }
    }

    /// The engine for the answer itself.
    pub fn answering(&self, tools: &Tools) -> Engine {
        let engine = tools.engine.clone().minimal(self.minimal).form(self.form);
        let engine = engine.certify(self.check || self.certificate);
        self.explain.into_iter().fold(engine, Engine::explain)
    }
}
