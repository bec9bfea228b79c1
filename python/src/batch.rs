//! The threads behind `uniterp.batch`. The rows are drawn in Python, on the caller's thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::ValueEnum;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use uniterp::{Axioms, Deadline, Solver};
use uniterp_front::answerer::Answerer;
use uniterp_front::fault::Fault;
use uniterp_front::form::{Defaults, Kind};
use uniterp_front::input::Row;
use uniterp_front::record::Record;
use uniterp_front::text::Writing;

use crate::ask::read_axioms;
use crate::options::Options;
use crate::queue::Queues;
use crate::row::row;
use crate::source::Source;

#[pyclass(module = "uniterp._native", frozen)]
pub struct Batch {
    queues: Queues,
    stop: Deadline,
    rows: AtomicUsize,
}

fn answerer(options: &Options, axioms: Option<Axioms>, strict: bool) -> PyResult<Answerer> {
    let [exists, forall, keep] = ["exists", "forall", "keep"].map(|name| options.variables(name));
    let fixpoint = options.word("fixpoint")?;
    let usual = if fixpoint.is_some() { Kind::Fixpoint } else { Kind::Interpolate };
    let kind = options.word_by("question", |word| {
        Kind::from_str(word, true).map_err(|_| format!("'{word}' is unknown"))
    })?;
    let mut defaults = Defaults::new(options.word("logic")?, [exists?, forall?, keep?], fixpoint);
    (defaults.view, defaults.no_individuals) =
        (options.view_kind()?, options.flag("no_individuals")?);
    Ok(Answerer {
        kind: kind.unwrap_or(usual),
        defaults,
        axioms,
        writing: Writing {
            notation: options.word("notation")?.unwrap_or_default(),
            shared: options.flag("shared")?,
        },
        strict,
        stats: options.flag("stats")?,
        timings: options.flag("timings")?,
    })
}

fn record(answerer: &Answerer, mut row: Row, solver: &Solver) -> Record {
    answerer.drop_needless_caveats(&mut row);
    let id = row.id.clone();
    let answer = || {
        answerer.answer(row, solver, |_, certificate| {
            serde_json::to_string(certificate).map_err(Fault::input)
        })
    };
    catch_unwind(AssertUnwindSafe(answer)).unwrap_or_else(|_| Record {
        id,
        ..Record::of_fault(&Fault::input("internal error: this row caused a panic"))
    })
}

#[pymethods]
impl Batch {
    #[new]
    fn new(axioms: Option<Source>, options: Bound<'_, PyDict>) -> PyResult<Self> {
        let options = Options(options);
        let mut settings = options.settings()?;
        let axioms = axioms.map(|source| read_axioms(source, &options)).transpose()?;
        let answerer = answerer(&options, axioms, settings.strict)?;
        // Rows already run side by side, so each has one thread.
        settings.solver =
            settings.solver.jobs(1).models(options.flag("evidence")? || options.flag("proof")?);
        let threads = match settings.jobs {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            jobs => jobs,
        };
        let stop = Deadline::never();
        let own = stop.clone();
        let queues = Queues::new(threads, move |row| {
            record(&answerer, row, &settings.started(&own)).to_json()
        })?;
        Ok(Self { queues, stop, rows: AtomicUsize::new(0) })
    }

    fn put(&self, value: &Bound<'_, PyAny>) -> PyResult<()> {
        self.queues.put(row(value, self.rows.fetch_add(1, Ordering::Relaxed) + 1)?);
        Ok(())
    }

    /// The next records as a JSON list. `None` says that there is room for a row, or with `drained`
    /// that no record is left.
    fn take(&self, py: Python<'_>, drained: bool) -> PyResult<Option<String>> {
        loop {
            if let Some(lines) = self.queues.take(drained) {
                return Ok((!lines.is_empty()).then(|| format!("[{}]", lines.join(","))));
            }
            py.detach(|| self.queues.wait());
            py.check_signals()?;
        }
    }

    fn close(&self) {
        self.queues.close();
        self.stop.cancel();
    }
}
