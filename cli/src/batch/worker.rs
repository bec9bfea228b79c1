//! Answering a task under the options of `batch`: its threads, its files, its shard.

use std::path::PathBuf;
use std::sync::OnceLock;

use uniterp_front::answerer::Answerer;
use uniterp_front::fault::Fault;
use uniterp_front::record::Record;
use uniterp_solver::{Axioms, Solver};

use super::args::BatchArgs;
use super::feed::Task;
use crate::{certificates, files};

/// How much of a row's id goes into its file's name.
const NAME_BYTES: usize = 100;

pub struct Worker<'a> {
    args: &'a BatchArgs,
    pub answerer: Answerer,
    /// The solver for most rows. Rows already run side by side, so each has one thread.
    solver: Solver,
    /// The solver for the last row, which may use all cores, as no row comes after it.
    last_solver: Solver,
    /// Why a certificate or a view could not be stored.
    fault: OnceLock<Fault>,
}

impl<'a> Worker<'a> {
    pub fn new(args: &'a BatchArgs, axioms: Option<Axioms>) -> Self {
        let solver = args
            .method
            .apply(args.limits.solver())
            .models(args.has_evidence())
            .proof(args.proof)
            .certificate(args.certificates.is_some())
            .standalone(args.standalone)
            .ignore_unknown(args.view.ignore_unknown)
            .strict(args.strict);
        let answerer = Answerer {
            kind: args.kind(),
            defaults: args.defaults(),
            axioms,
            writing: args.style.writing(),
            strict: args.strict,
            stats: args.method.stats,
            timings: args.timings,
        };
        Self {
            args,
            answerer,
            solver: solver.clone().jobs(1),
            last_solver: solver,
            fault: OnceLock::new(),
        }
    }

    pub fn answer(&self, Task { row, number, total }: Task) -> Record {
        let solver = if total.is_some() { &self.last_solver } else { &self.solver };
        let mut record = self.answerer.answer(row, solver, |id, certificate| {
            let name = name_for_row(number, id, "json");
            let folder = self.args.certificates.clone().unwrap_or_default();
            certificates::write(&folder.join(&name), certificate)
                .inspect_err(|fault| drop(self.fault.set(fault.clone())))?;
            Ok(name)
        });
        if let Err(fault) = self.store_view(number, &mut record) {
            drop(self.fault.set(fault));
        }
        let sharded = self.args.shard.is_some();
        Record { row: sharded.then_some(number), rows: total.filter(|_| sharded), ..record }
    }

    /// With `--views`, moves a view from its record to a file.
    fn store_view(&self, number: u64, record: &mut Record) -> Result<(), Fault> {
        let Some((folder, syntax)) = self.args.views.as_ref().zip(record.syntax) else {
            return Ok(());
        };
        let name = name_for_row(number, &record.id, syntax.extension());
        let path = folder.join(&name);
        files::require_no_input(&path, self.args.inputs().iter().map(PathBuf::as_path))?;
        record.view = Some(name);
        files::write_text(&path, &record.result.take().unwrap_or_default())
    }

    /// Fails once a certificate or a view could not be stored. No record may follow, so that a resumed run
    /// does that row again.
    pub fn has_stored_all(&self) -> Result<(), Fault> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }
}

/// The name of a row's file. Ids are any text and may repeat, so its number comes first.
fn name_for_row(number: u64, id: &str, extension: &str) -> String {
    let start = id.char_indices().take_while(|&(at, _)| at < NAME_BYTES);
    let safe = start.map(|(_, c)| if c.is_alphanumeric() || "-_.".contains(c) { c } else { '_' });
    format!("{number}-{}.{extension}", String::from_iter(safe))
}
