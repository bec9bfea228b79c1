//! What the solver and the prover have learnt, in turn, so that a proof can be made of it.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use varisat::{Lit, ProofFormat, Solver, Var};
use varisat_internal_proof::ProofStep;
use varisat_internal_proof::binary_format::Parser;

use crate::Error;
use crate::limits::Limits;

/// Something that was learnt. It follows by unit propagation from the events before it.
pub enum Event {
    /// A clause that the SAT solver has learnt.
    Clause(Vec<Lit>),
    /// The assumptions of a successor that exclude each other, and the theorem that comes of that.
    /// It ends in what the successor was to refute, unless it is by seriality.
    Theorem { core: Vec<Lit>, theorem: Vec<Lit>, is_serial: bool },
}

pub struct Trace {
    pub events: Vec<Event>,
    /// What the solver has written since it was last read.
    written: Rc<RefCell<Vec<u8>>>,
    parser: Parser,
    /// Our variable for each of those in the solver's proof.
    names: FxHashMap<Var, Var>,
}

/// Where the solver writes its proof. One search can write without end, so this fails at the
/// limits.
struct Sink(Rc<RefCell<Vec<u8>>>, Limits);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut written = self.0.borrow_mut();
        self.1.check(4 * written.len()).map_err(io::Error::other)?;
        written.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Trace {
    pub fn of(solver: &mut Solver, limits: &Limits) -> Self {
        let (events, written, parser, names) = Default::default();
        solver.write_proof(Sink(Rc::clone(&written), limits.clone()), ProofFormat::Varisat);
        Self { events, written, parser, names }
    }

    /// Reads what the solver has written, and tells how many bytes its events take.
    pub fn catch_up(&mut self) -> Result<usize, Error> {
        let (written, mut bytes) = (self.written.take(), 0);
        let mut rest = &written[..];
        while !rest.is_empty() {
            let step = self.parser.parse_step(&mut rest);
            match step.map_err(|why| Error::Unconfirmed(format!("the solver's proof: {why}")))? {
                ProofStep::UserVarName { global, user: Some(user) } => {
                    self.names.insert(global, user);
                }
                ProofStep::AtClause { clause, .. } => {
                    let own = |lit: &Lit| lit.map_var(|global| self.names[&global]);
                    self.events.push(Event::Clause(clause.iter().map(own).collect()));
                    bytes += 80 + 4 * clause.len();
                }
                _ => {}
            }
        }
        Ok(bytes)
    }
}
