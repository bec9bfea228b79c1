//! From a batch's row to its question, and from the reply to a record. Whatever happens, the row
//! gets a record.

use clap::ValueEnum;
use uniterp_solver::{Axioms, Certificate, Dialect, Question, Reply, Solver};
use web_time::Instant;

use super::fault::Fault;
use super::form::{Defaults, Field, Form, Kind, Mistake};
use super::global::{Given, GlobalQuestion};
use super::input::{Caveat, Row, Sources};
use super::record::{Record, missing_certificate};
use super::text::Writing;

/// What holds for all rows of a batch.
pub struct Answerer {
    /// The question of the rows that name none.
    pub kind: Kind,
    pub defaults: Defaults,
    /// The global axioms of the rows that have none of their own.
    pub axioms: Option<Axioms>,
    pub writing: Writing,
    pub strict: bool,
    pub stats: bool,
    pub timings: bool,
}

impl Answerer {
    /// Drops the caveats about columns that are not ignored by mistake. `remove` is one, unless the
    /// row fills it in and does not forget. So is `sat` under `--sat`, which holds known answers.
    pub fn drop_needless_caveats(&self, Row { form, caveats, .. }: &mut Row) {
        caveats.retain(|caveat| match *caveat {
            Caveat::Column("remove") => form
                .as_ref()
                .is_ok_and(|form| form.has(Field::Remove) && self.kind_of(form) != Kind::Forget),
            Caveat::Column(name) => Kind::from_str(name, false) != Ok(self.kind),
            _ => true,
        });
    }

    /// Answers `row`. The record's warnings start with the row's caveats, unless those are errors.
    /// If there is a certificate, the record has what `store` gives for it.
    pub fn answer(
        &self,
        row: Row,
        solver: &Solver,
        store: impl FnOnce(&str, &Certificate) -> Result<String, Fault>,
    ) -> Record {
        let start = Instant::now();
        let mut warnings = Vec::from_iter(row.caveats.iter().map(ToString::to_string));
        let outcome = row.form.and_then(|form| {
            let mut sources = Sources::new(None).within(solver.clone());
            let question = self.question(form, row.line, &mut sources);
            warnings.append(&mut sources.warnings);
            let (question, solver) = (question?, sources.timed(solver.clone()));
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

    /// The question of a row: its own, or else that of the options. If those name none either, and
    /// there are axioms, its fields tell.
    fn kind_of(&self, form: &Form) -> Kind {
        let has_axioms =
            self.axioms.is_some() || form.has(Field::Theory) && !form.has(Field::Formula);
        match own_kind(form) {
            Some(own) => own,
            None if self.kind != Kind::Interpolate || !has_axioms => self.kind,
            None if form.has(Field::Formula) => Kind::Prove,
            None if form.has(Field::New) => Kind::Compare,
            None => Kind::Forget,
        }
    }

    /// What the row on this `line` asks: its own fields first, then the options. The `sources` read
    /// any axioms that it has, and get its warnings.
    fn question(
        &self,
        mut form: Form,
        line: usize,
        sources: &mut Sources,
    ) -> Result<Question, Fault> {
        let in_row = |mistake: Mistake| Fault::input(format!("line {line}: {mistake}"));
        let (kind, is_own) = (self.kind_of(&form), own_kind(&form).is_some());
        // A column of this name may as well hold prose, so an unknown word is no error.
        if let Some(cell) = form.take(Field::Question).map_err(in_row)?.filter(|_| !is_own) {
            let word: String = cell.text.chars().take(40).collect();
            let warning =
                format!("the question '{}' is unknown, and is ignored", word.escape_debug());
            sources.warnings.push(warning);
        }
        let is_decision = matches!(kind, Kind::Prove | Kind::Sat);
        let is_global = matches!(kind, Kind::Forget | Kind::Compare)
            || self.axioms.is_some()
            || is_decision && is_own && form.has(Field::Theory);
        let is_guessed = kind == Kind::Prove && !is_own && self.kind != Kind::Prove;
        if is_guessed && form.text(Field::Formula).is_some_and(looks_like_names) {
            let warning =
                "this is decided as a formula; if it lists names to keep, give --question forget";
            sources.warnings.push(warning.into());
        }
        let question = if is_global {
            let (axioms, asked) = self.global_question(kind, &mut form, sources).map_err(in_row)?;
            asked.about(axioms.read("the theory", sources)?, sources, "the field 'logic'")?
        } else {
            form.question(kind, &self.defaults).map_err(in_row)?
        };
        // Files come with known answers, and with columns for other uses than the options'.
        let is_meant = |field: &Field| match field {
            Field::Answer => false,
            // This one has its own warning, as a caveat.
            Field::Remove => false,
            _ if is_global => true,
            _ if field.is_global() => false,
            Field::Conclusion | Field::Keep | Field::Exists | Field::Forall => {
                is_own || self.kind == Kind::Interpolate
            }
            _ => is_own && kind != Kind::Verify,
        };
        let ignored = form.fields().filter(is_meant);
        sources.warnings.extend(
            ignored
                .map(|field| format!("'{field}' is ignored, as this question has no use for it")),
        );
        if is_decision && form.has(Field::Theory) {
            let warning =
                "'theory' is ignored; if it holds axioms, name the row's question in 'question'";
            sources.warnings.push(warning.into());
        }
        Ok(question)
    }

    /// A row's axioms, and what it asks about them. The `sources` get its logic.
    fn global_question(
        &self,
        kind: Kind,
        form: &mut Form,
        sources: &mut Sources,
    ) -> Result<(Given, GlobalQuestion), Mistake> {
        sources.logic = form.word(Field::Logic)?.or(self.defaults.logic);
        // A plain line is a row's formula. For forgetting in given axioms, it is a signature.
        if kind == Kind::Forget
            && self.axioms.is_some()
            && !form.has(Field::Keep)
            && !form.has(Field::Remove)
        {
            let line = form.take(Field::Formula)?;
            form.cells.extend(line.map(|cell| (Field::Keep, cell)));
        }
        let asked = GlobalQuestion::of_form(kind, form, &self.defaults)?;
        let axioms = match &self.axioms {
            Some(shared) if !form.has(Field::Theory) => Given::Read(shared.clone()),
            // A file with one formula a line has no other field.
            None if form.has(Field::Formula) && !form.has(Field::Theory) => {
                Given::Read(form.input(Field::Formula, Dialect::Theory)?.into())
            }
            _ => Given::Text(form.required(Field::Theory)?.text),
        };
        Ok((axioms, asked))
    }
}

/// The question that a row names itself.
fn own_kind(form: &Form) -> Option<Kind> {
    Kind::from_str(form.text(Field::Question)?.trim(), true).ok()
}

/// Whether `text` has no connective or constant, so that nobody would ask for its proof.
fn looks_like_names(text: &str) -> bool {
    let is_in_list = |c: char| c.is_alphanumeric() || " \t,_:'\"".contains(c);
    text.chars().all(is_in_list) && !matches!(text.trim(), "T" | "F" | "true" | "false")
}
