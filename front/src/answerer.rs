//! From a batch's row to its question, and from the reply to a record. Whatever happens, there is one.

use clap::ValueEnum;
use uniterp_solver::{Certificate, Question, Reply, Solver};
use web_time::Instant;

use super::fault::Fault;
use super::form::{Defaults, Field, Form, Kind, Mistake};
use super::input::{Caveat, Row};
use super::record::{Record, missing_certificate};
use super::text::Writing;

/// What holds for all rows of a batch.
pub struct Answerer {
    /// The question of the rows that name none.
    pub kind: Kind,
    pub defaults: Defaults,
    pub writing: Writing,
    pub strict: bool,
    pub stats: bool,
    pub timings: bool,
}

impl Answerer {
    /// Whether `caveat` has a bearing: a column `sat` under `--sat` holds known answers.
    pub fn heeds(&self, caveat: &Caveat) -> bool {
        !matches!(caveat, Caveat::Column(name) if Kind::from_str(name, false) == Ok(self.kind))
    }

    /// The record's warnings start with the row's caveats, unless they are errors. If there is a
    /// certificate, the record has what `store` gives for it.
    pub fn answer(
        &self,
        row: Row,
        solver: &Solver,
        store: impl FnOnce(&str, &Certificate) -> Result<String, Fault>,
    ) -> Record {
        let start = Instant::now();
        let mut warnings = Vec::from_iter(row.caveats.iter().map(ToString::to_string));
        let outcome = row.form.and_then(|form| {
            let in_row = |mistake| Fault::input(format!("line {}: {mistake}", row.line));
            let question = self.question(form, &mut warnings).map_err(in_row)?;
            Fault::if_strict(self.strict, &warnings)?;
            let logic = match question {
                Question::Interpolate { logic, .. }
                | Question::Eval { logic, .. }
                | Question::Craig { logic, .. }
                | Question::Fixpoint { logic, .. } => Some(logic),
                _ => None,
            };
            let (writing, stats) = (self.writing, self.stats);
            let present = move |reply: &Reply| {
                (Record::of_reply(reply, writing, stats), reply.certificate.clone())
            };
            let (record, certificate) = solver.ask_with(question, present)?;
            let mut record = Record { logic, ..record? };
            match certificate {
                Some(Ok(certificate)) => record.certificate = Some(store(&row.id, &certificate)?),
                Some(Err(limit)) => record.warnings.push(missing_certificate(limit)),
                None => {}
            }
            Ok(record)
        });
        let record = outcome.unwrap_or_else(|fault| Record::of_fault(&fault));
        let record = if self.strict { record } else { record.after_warnings(&warnings) };
        let seconds = self.timings.then(|| start.elapsed().as_micros() as f64 / 1e6);
        Record { id: row.id, seconds, ..record }
    }

    /// What a row asks: its own fields first, then the options.
    fn question(&self, mut form: Form, warnings: &mut Vec<String>) -> Result<Question, Mistake> {
        // A column of this name may as well hold prose, so an unknown word is no error.
        let own = form.take(Field::Question)?.and_then(|cell| {
            let kind = Kind::from_str(cell.text.trim(), true).ok();
            let word: String = cell.text.chars().take(40).collect();
            warnings.extend(kind.is_none().then(|| {
                format!("the question '{}' is unknown, and is ignored", word.escape_debug())
            }));
            kind
        });
        let question = form.question(own.unwrap_or(self.kind), &self.defaults)?;
        // Files come with known answers, and with columns for other uses than the options'.
        let is_meant = |field: &Field| match field {
            Field::Answer => false,
            Field::Conclusion | Field::Keep | Field::Exists | Field::Forall => {
                own.is_some() || self.kind == Kind::Interpolate
            }
            _ => own.is_some() && !matches!(question, Question::Verify { .. }),
        };
        let ignored = form.fields().filter(is_meant);
        warnings.extend(
            ignored
                .map(|field| format!("'{field}' is ignored, as this question has no use for it")),
        );
        Ok(question)
    }
}
