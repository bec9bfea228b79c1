//! Answering a task under the options of `batch`: its threads, its certificate's file, its shard.

use std::sync::OnceLock;

use uniterp_front::answerer::Answerer;
use uniterp_front::fault::Fault;
use uniterp_front::record::Record;
use uniterp_solver::Solver;

use super::args::BatchArgs;
use super::feed::Task;
use crate::certificates;

pub struct Worker<'a> {
    args: &'a BatchArgs,
    pub answerer: Answerer,
    /// Rows already run side by side, so each has one thread.
    solver: Solver,
    /// The last row has no successor to leave the cores to.
    last_solver: Solver,
    /// Why a certificate could not be stored.
    fault: OnceLock<Fault>,
}

impl<'a> Worker<'a> {
    pub fn new(args: &'a BatchArgs) -> Self {
        let solver = args
            .method
            .apply(args.limits.solver())
            .models(args.has_evidence())
            .proof(args.proof)
            .certificate(args.certificates.is_some())
            .standalone(args.standalone)
            .strict(args.strict);
        let answerer = Answerer {
            kind: args.kind(),
            defaults: args.defaults(),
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
        let record = self.answerer.answer(row, solver, |id, certificate| {
            let name = certificates::name_for_row(number, id);
            let folder = self.args.certificates.clone().unwrap_or_default();
            certificates::write(&folder.join(&name), certificate)
                .inspect_err(|fault| drop(self.fault.set(fault.clone())))?;
            Ok(name)
        });
        let sharded = self.args.shard.is_some();
        Record { row: sharded.then_some(number), rows: total.filter(|_| sharded), ..record }
    }

    /// Fails once a certificate could not be stored. No record may follow, so that a resumed run
    /// does that row again.
    pub fn has_stored_all(&self) -> Result<(), Fault> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }
}
