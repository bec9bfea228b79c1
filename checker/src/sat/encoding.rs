//! A SAT solver with a literal for each subformula, and the clauses that hold at any single world.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Connective, Formula, Kind, Modality};
use varisat::config::SolverConfigUpdate;
use varisat::{ExtendFormula, Lit, ProofFormat, Solver};

use super::trace::Trace;
use crate::Error;
use crate::frames::Frames;
use crate::limits::{FailsWhenLate, LEVEL_BYTES, Limits, deeper};
use crate::terms::Meaning;

pub enum Solution {
    /// The value of each variable.
    Assignment(Vec<bool>),
    /// Assumptions that cannot hold together.
    Core(Vec<Lit>),
}

pub struct Encoding<'a> {
    /// An estimate of the memory in use.
    pub bytes: usize,
    /// If proofs are being written, all that is learnt, in order.
    pub trace: Option<Trace>,
    frames: Frames,
    limits: &'a Limits,
    /// The SAT solver; `None` once a deadline has stopped it, which leaves it unusable.
    solver: Option<Solver<'static>>,
    meanings: Vec<Meaning>,
    by_meaning: FxHashMap<Meaning, Lit>,
    by_formula: FxHashMap<Formula, Lit>,
    /// How many formulas have been entered and wait for their parts.
    depth: usize,
}

impl<'a> Encoding<'a> {
    pub fn new(frames: Frames, limits: &'a Limits) -> Self {
        let mut solver = Solver::new();
        // Most calls end after a few conflicts. The long ones are counting arguments, on which a
        // steady search beats one that restarts and forgets.
        let mut config = SolverConfigUpdate::new();
        config.vsids_decay = Some(0.9999);
        config.luby_restart_interval_scale = Some(100_000);
        config.reduce_locals_interval = Some(2000);
        solver.config(&config).expect("the settings are within their ranges");
        solver.write_proof(FailsWhenLate(limits.deadline.clone()), ProofFormat::Varisat);
        let (meanings, by_meaning, by_formula) = Default::default();
        Self {
            bytes: 0,
            trace: None,
            depth: 0,
            frames,
            limits,
            solver: Some(solver),
            meanings,
            by_meaning,
            by_formula,
        }
    }

    /// Starts to record what is learnt. This must come before the first clause.
    pub fn keep_trace(&mut self) {
        self.trace = self.solver.as_mut().map(|solver| Trace::of(solver, self.limits));
    }

    pub fn meaning(&self, lit: Lit) -> &Meaning {
        &self.meanings[lit.index()]
    }

    /// The meaning of each variable, in the order of their numbers.
    pub fn meanings(&self) -> &[Meaning] {
        &self.meanings
    }

    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.bytes += 60 + 4 * clause.len();
        if let Some(solver) = &mut self.solver {
            solver.add_clause(clause);
        }
    }

    /// Solves under the `assumptions`. varisat 0.2 now and then leaves a needed assumption out of a
    /// core, which would make the prover learn a clause that is no theorem. So a core is believed
    /// only if it fails by itself.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<Solution, Error> {
        Ok(match self.ask_solver(assumptions)? {
            Solution::Core(core) if core.len() < assumptions.len() => {
                match self.ask_solver(&core)? {
                    Solution::Core(_) => Solution::Core(core),
                    Solution::Assignment(_) => Solution::Core(assumptions.to_vec()),
                }
            }
            Solution::Core(_) => Solution::Core(assumptions.to_vec()),
            assignment => assignment,
        })
    }

    fn ask_solver(&mut self, assumptions: &[Lit]) -> Result<Solution, Error> {
        self.limits.check(self.bytes)?;
        let solver = self.solver.as_mut().ok_or(Error::Timeout)?;
        solver.assume(assumptions);
        let solved = solver.solve();
        if let (Some(trace), Ok(_)) = (&mut self.trace, &solved) {
            self.bytes += trace.catch_up()?;
        }
        match solved {
            Ok(true) => {
                let mut values = vec![false; self.meanings.len()];
                solver
                    .model()
                    .into_iter()
                    .flatten()
                    .for_each(|lit| values[lit.index()] = lit.is_positive());
                Ok(Solution::Assignment(values))
            }
            Ok(false) => Ok(Solution::Core(solver.failed_core().unwrap_or(assumptions).to_vec())),
            // Its proof could not be written, as a limit was reached.
            Err(_) => {
                self.solver = None;
                self.limits.check(0)?;
                Err(Error::MemoryLimit { bytes: self.limits.max_memory })
            }
        }
    }

    pub fn literal(&mut self, formula: &Formula) -> Result<Lit, Error> {
        if let Some(&lit) = self.by_formula.get(formula) {
            return Ok(lit);
        }
        self.depth += 1;
        if (self.by_formula.len() + self.depth).is_multiple_of(256) {
            self.limits.check(self.bytes + LEVEL_BYTES * self.depth)?;
        }
        let lit = deeper(|| self.translate(formula));
        self.depth -= 1;
        let lit = lit?;
        self.by_formula.insert(formula.clone(), lit);
        Ok(lit)
    }

    fn translate(&mut self, formula: &Formula) -> Result<Lit, Error> {
        Ok(match formula.kind() {
            Kind::True => self.all(Vec::new()),
            Kind::False => !self.all(Vec::new()),
            Kind::Var(name) => self.define(Meaning::Variable(name.clone())),
            Kind::Not(body) => {
                let body = self.literal(body)?;
                self.not(body)
            }
            Kind::Binary(Connective::And, ..) => self.run(formula, Connective::And)?,
            Kind::Binary(Connective::Or, ..) => !self.run(formula, Connective::Or)?,
            Kind::Binary(connective, a, b) => {
                let (a, b) = (self.literal(a)?, self.literal(b)?);
                let mut arrows = vec![self.implies(a, b)];
                arrows.extend((*connective == Connective::Iff).then(|| self.implies(b, a)));
                self.all(arrows)
            }
            Kind::Modal(Modality::Box, agent, body) => {
                let body = self.literal(body)?;
                self.define(Meaning::Box(agent.clone(), body))
            }
            Kind::Modal(Modality::Diamond, agent, body) => {
                let body = self.literal(body)?;
                let refuted = self.not(body);
                let impossible = self.define(Meaning::Box(agent.clone(), refuted));
                self.not(impossible)
            }
            Kind::Quantified(..) => return Err(Error::Quantified),
        })
    }

    /// One variable for a whole run of `&`, or for the negation of a run of `|`.
    fn run(&mut self, formula: &Formula, connective: Connective) -> Result<Lit, Error> {
        let mut lits = Vec::new();
        let mut opened = FxHashSet::default();
        let mut pending = vec![formula];
        while let Some(part) = pending.pop() {
            match part.kind() {
                Kind::Binary(same, a, b)
                    if *same == connective && !self.by_formula.contains_key(part) =>
                {
                    if opened.insert(part) {
                        pending.extend([b, a]);
                    }
                }
                _ => lits.push(self.literal(part)? ^ (connective == Connective::Or)),
            }
        }
        Ok(self.all(lits))
    }

    fn all(&mut self, mut lits: Vec<Lit>) -> Lit {
        lits.sort_unstable();
        lits.dedup();
        if let [only] = lits[..] { only } else { self.define(Meaning::All(lits)) }
    }

    fn implies(&mut self, a: Lit, b: Lit) -> Lit {
        if !self.frames.ordered {
            !self.all(vec![a, !b])
        } else {
            self.define(Meaning::Arrow(a, b))
        }
    }

    fn not(&mut self, a: Lit) -> Lit {
        if !self.frames.ordered {
            return !a;
        }
        let falsum = !self.all(Vec::new());
        self.implies(a, falsum)
    }

    /// `lit` as a clause. A short disjunction of variables is used as it stands, since going
    /// through its own literal would put that literal into every clause that the solver learns from
    /// it.
    fn as_clause(&self, lit: Lit) -> Vec<Lit> {
        let is_atom =
            |part: &Lit| matches!(self.meaning(*part), Meaning::Variable(_) | Meaning::Box(..));
        match self.meaning(lit) {
            Meaning::All(parts) if lit.is_negative() && parts.iter().all(is_atom) => {
                parts.iter().map(|&part| !part).collect()
            }
            _ => vec![lit],
        }
    }

    pub fn define(&mut self, meaning: Meaning) -> Lit {
        if let Some(&lit) = self.by_meaning.get(&meaning) {
            return lit;
        }
        let lit = Lit::from_index(self.meanings.len(), true);
        for mut clause in meaning.clauses(lit, self.frames) {
            if let (Meaning::All(_), &[first, part]) = (&meaning, &clause[..])
                && first == !lit
            {
                clause = [&[first][..], &self.as_clause(part)].concat();
            }
            self.add_clause(&clause);
        }
        self.bytes += 400;
        self.meanings.push(meaning.clone());
        self.by_meaning.insert(meaning, lit);
        lit
    }
}
