//! A formula of CPC as clauses: over its own variables where that is short enough, and otherwise with
//! a new variable for each gate.

use rustc_hash::FxHashMap;
use uniterp_syntax::Formula;
use uniterp_syntax::problems::Cnf;

use crate::arena::{Arena, Id, Kind, Vocabulary};
use crate::clausal::{Clause, ClauseSet, Lit, Numbering, clause, literals, reduce};
use crate::limits::with_stack;
use crate::{Engine, Error};

/// A conjunct that multiplies out to more literals than this gets auxiliary variables instead.
const MOST_LITERALS: usize = 100_000;
/// How many literals may be looked at for all conjuncts, beyond twenty for each subformula.
const FUEL: usize = 30_000_000;

impl Engine {
    /// Adds to `cnf` the clauses of `formula`, which has no boxes or quantifiers, and only the
    /// variables that `cnf` shows.
    #[doc(hidden)]
    pub fn clauses(&self, formula: &Formula, mut cnf: Cnf) -> Result<Cnf, Error> {
        let (job, mut vocabulary) = (self.start_job(), Vocabulary::default());
        let (space, arena) = (&job.space, &job.space.arena);
        let (vars, mut numbers): (Vec<_>, Vec<_>) =
            cnf.variables().map(|(name, number)| (vocabulary.var(name), number)).unzip();
        let root = vocabulary
            .import(arena, formula, || Ok(()), &mut |_, _, _, _| Err(Error::QuantifiedAxiom))?;
        let mut writer = Writer {
            arena,
            numbering: Numbering::new(arena, vars),
            fuel: FUEL + 20 * arena.node_count(),
            multiplied: FxHashMap::default(),
            gates: FxHashMap::default(),
            gate_clauses: Vec::new(),
        };
        let mut plain = Vec::new();
        for conjunct in arena.conjuncts(root) {
            space.check_limits()?;
            match writer.multiply_out(conjunct) {
                Some(clauses) => plain.extend(clauses),
                None => writer.add_with_gates(conjunct),
            }
        }
        let mut set = ClauseSet::new(numbers.len(), plain, false);
        if space.shrinks {
            reduce(space, &mut set);
        }
        numbers.extend(writer.gates.iter().map(|_| cnf.add_variable()));
        let number = |lit: &Lit| numbers[lit.var()] * if lit.is_positive() { 1 } else { -1 };
        let mut plain = Vec::from_iter(set.clauses().into_iter().map(|id| set.store.literals(id)));
        plain.sort_unstable();
        for clause in plain.into_iter().chain(&writer.gate_clauses) {
            cnf.add_clause(clause.iter().map(number).collect());
        }
        Ok(cnf)
    }
}

struct Writer<'a> {
    arena: &'a Arena,
    numbering: Numbering<'a>,
    fuel: usize,
    multiplied: FxHashMap<Id, Option<Vec<Clause>>>,
    /// The auxiliary variable of each conjunction that has one. They are numbered after the others.
    gates: FxHashMap<Id, Lit>,
    /// The clauses that have auxiliary variables.
    gate_clauses: Vec<Clause>,
}

impl Writer<'_> {
    /// The clauses of `formula` by the distributive law, unless they are too many.
    fn multiply_out(&mut self, formula: Id) -> Option<Vec<Clause>> {
        if let Some(clause) = self.numbering.clause(formula) {
            return Some(vec![clause]);
        }
        let clauses = match self.arena.kind(formula) {
            Kind::And(parts) | Kind::Or(parts) => match self.multiplied.get(&formula) {
                Some(known) => known.clone()?,
                None => {
                    let clauses = with_stack(|| self.join(parts, !formula.is_negated()));
                    self.multiplied.insert(formula, clauses.clone());
                    clauses?
                }
            },
            _ => Vec::new(),
        };
        self.spend(literals(&clauses)).map(|()| clauses)
    }

    fn join(&mut self, parts: &[Id], is_conjunction: bool) -> Option<Vec<Clause>> {
        let mut clauses = if is_conjunction { Vec::new() } else { vec![Clause::new()] };
        for &part in parts {
            let own = self.multiply_out(part)?;
            if is_conjunction {
                clauses.extend(own);
                continue;
            }
            let product = literals(&clauses) * own.len() + literals(&own) * clauses.len();
            self.spend(product).filter(|()| product <= MOST_LITERALS)?;
            let pairs = clauses
                .iter()
                .flat_map(|a| own.iter().filter_map(|b| clause(a.iter().chain(b).copied())));
            clauses = self.without_subsumed(pairs.collect())?;
        }
        self.without_subsumed(clauses).filter(|clauses| literals(clauses) <= MOST_LITERALS)
    }

    fn without_subsumed(&mut self, mut clauses: Vec<Clause>) -> Option<Vec<Clause>> {
        clauses.sort_by_key(Clause::len);
        let mut kept: Vec<Clause> = Vec::new();
        for clause in clauses {
            self.spend(kept.len())?;
            let has = |literal: &Lit| clause.binary_search(literal).is_ok();
            if !kept.iter().any(|shorter| shorter.iter().all(has)) {
                kept.push(clause);
            }
        }
        Some(kept)
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.fuel = self.fuel.checked_sub(work)?;
        Some(())
    }

    /// Writes `formula` as one clause, with a gate for each of its disjuncts.
    fn add_with_gates(&mut self, formula: Id) {
        let disjuncts = self.arena.disjuncts(formula).into_iter();
        let clause = clause(disjuncts.map(|part| self.literal(part)));
        self.gate_clauses.extend(clause);
    }

    /// The literal that is true just if `formula` is. A gate is defined in both directions, so that
    /// the number of models stays the same.
    fn literal(&mut self, formula: Id) -> Lit {
        if formula.is_negated() {
            return !self.literal(formula.flipped());
        }
        if let Some(lit) = self.numbering.literal(formula).or(self.gates.get(&formula).copied()) {
            return lit;
        }
        let inputs = self.arena.conjuncts(formula).into_iter();
        let inputs = Vec::from_iter(inputs.map(|input| with_stack(|| self.literal(input))));
        let gate = Lit::new(self.numbering.vars.len() + self.gates.len(), true);
        self.gate_clauses.extend(inputs.iter().filter_map(|&input| clause([!gate, input])));
        self.gate_clauses.extend(clause(inputs.iter().map(|&input| !input).chain([gate])));
        self.gates.insert(formula, gate);
        gate
    }
}
