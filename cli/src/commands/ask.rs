//! Asking the library, and printing its reply as soon as there is one.

use clap::Args;
use uniterp_front::fault::Fault;
use uniterp_front::input::Sources;
use uniterp_front::record::Record;
use uniterp_solver::{Deadline, Outcome, Question, Reply, Solver};

use super::show::{Layout, Line, Shown};
use crate::certificates;
use crate::console::{note, print, remark, warn};
use crate::exit::Exit;
use crate::options::{Certifying, Limits, Method, Reading, Style};

/// The options of every command that computes a formula.
#[derive(Args, Clone)]
pub struct Common {
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub method: Method,
    /// Show the recursion as a tree, on standard error, cut off at this many entries
    #[arg(long, value_name = "ENTRIES", num_args = 0..=1, require_equals = true, default_missing_value = "200")]
    pub explain: Option<usize>,
    #[command(flatten)]
    pub certifying: Certifying,
    #[command(flatten)]
    pub style: Style,
    #[command(flatten)]
    pub limits: Limits,
}

impl Common {
    pub fn asker(&self) -> Asker {
        let mut asker = Asker::new(&self.reading, &self.limits, &self.style);
        asker.solver = self.method.apply(asker.solver).explain(self.explain);
        asker.layout.stats = self.method.stats;
        asker.certifying(&self.certifying)
    }
}

pub struct Asker {
    pub solver: Solver,
    pub layout: Layout,
    /// The options for reading; `None` if the question has no formula to be read.
    pub reading: Option<Reading>,
}

impl Asker {
    pub fn new(reading: &Reading, limits: &Limits, style: &Style) -> Self {
        let layout = Layout { style: style.clone(), ..Layout::default() };
        let solver = limits.solver().strict(reading.strict);
        Self { solver, layout, reading: Some(reading.clone()) }
    }

    pub fn certifying(mut self, Certifying { certificate, standalone }: &Certifying) -> Self {
        self.layout.certificate = certificate.clone();
        let solver = self.solver.certificate(certificate.is_some()).standalone(*standalone);
        Self { solver, ..self }
    }

    pub fn ask(
        self,
        question: impl FnOnce(&mut Sources) -> Result<Question, Fault>,
    ) -> Result<Exit, Fault> {
        self.ask_each(|sources| Ok(vec![question(sources)?]))
    }

    /// Asks the `questions` in turn, under one clock that starts once their input is at hand.
    /// They are about the same formulas, so `invalid` answers them all.
    pub fn ask_each(
        mut self,
        questions: impl FnOnce(&mut Sources) -> Result<Vec<Question>, Fault>,
    ) -> Result<Exit, Fault> {
        let mut sources = Sources::new(self.reading.as_ref().and_then(Reading::named_logic))
            .within(self.solver.clone());
        let room = self.layout.certificate.as_deref().map_or(Ok(()), certificates::admit);
        let questions = room.and_then(|()| questions(&mut sources));
        remark(&sources.notes);
        let exit = questions.and_then(|questions| {
            Fault::if_strict(
                self.reading.as_ref().is_some_and(|reading| reading.strict),
                &sources.warnings,
            )?;
            let deadline = sources.timed(self.solver.clone()).current_deadline();
            self.layout.warnings = sources.warnings;
            self.layout.written = sources.lines.filter(|_| self.layout.keeps_lines);
            let mut exit = Exit::Positive;
            for (index, question) in questions.into_iter().enumerate() {
                let (own, invalid) = self.ask_one(question, &deadline, index == 0)?;
                exit = exit.max(own);
                if invalid {
                    break;
                }
            }
            Ok(exit)
        });
        exit.inspect_err(|fault| {
            let record = Record::of_fault(fault).after_warnings(&self.layout.warnings);
            warn(&record.warnings);
            if self.layout.style.json {
                let record = Record { id: self.layout.file.clone().unwrap_or(record.id), ..record };
                let _ = print(record.to_json());
            }
        })
    }

    fn ask_one(
        &self,
        question: Question,
        deadline: &Deadline,
        first: bool,
    ) -> Result<(Exit, bool), Fault> {
        let layout = self.layout.clone();
        let present = move |reply: &Reply| {
            (layout.show(reply), matches!(reply.outcome, Outcome::Invalid { .. }))
        };
        let mut begun = None;
        let mut begin = |shown: &Shown| {
            let begin_once = || {
                warn(if first { &shown.warnings } else { &[] });
                // If nobody reads the answer, its check need not go on.
                write(&shown.early).inspect_err(|_| deadline.cancel())
            };
            begun.get_or_insert_with(begin_once).clone()
        };
        let solver = self.solver.clone().deadline(deadline.clone());
        let (shown, invalid) =
            solver.ask_watching(question, present, |(shown, _)| drop(begin(shown)))?;
        begin(&shown)?;
        write(&shown.late)?;
        Ok((shown.exit?, invalid))
    }
}

/// Writes the `lines`. A closed pipe does not keep a certificate from its file.
fn write(lines: &[Line]) -> Result<(), Fault> {
    let mut written = Ok(());
    for line in lines {
        match line {
            Line::Certificate(path, certificate) => certificates::write(path, certificate)?,
            _ if written.is_err() => {}
            Line::Result(text) => written = print(text),
            Line::Note(text) => note(text),
        }
    }
    written
}
