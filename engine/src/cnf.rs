//! A formula of CPC as clauses: over its own variables where that is short enough, and otherwise with
//! a new variable for each gate.

use rustc_hash::FxHashMap;
use uniterp_syntax::problems::Cnf;
use uniterp_syntax::{Formula, Logic, Name};

use crate::arena::{Arena, Id, Kind, Var, Vocabulary};
use crate::limits::with_stack;
use crate::{Engine, Error};

/// A conjunct that multiplies out to more literals than this gets auxiliary variables instead.
const MOST_LITERALS: usize = 100_000;
/// How many literals may be looked at for all conjuncts, beyond twenty for each subformula.
const FUEL: usize = 30_000_000;

/// A clause. It is sorted, and never has both a literal and its opposite.
type Clause = Vec<i64>;

impl Engine {
    /// The clauses of `formula`, which has no boxes or quantifiers, and only `shown` variables.
    #[doc(hidden)]
    pub fn cnf(&self, formula: &Formula, shown: &[Name]) -> Result<Cnf, Error> {
        let (arena, mut vocabulary) = (&Arena::new(Logic::CPC, false), Vocabulary::default());
        let cnf = Cnf::showing(shown);
        let numbers =
            cnf.variables().map(|(name, number)| (vocabulary.var(name), number)).collect();
        let root = vocabulary
            .import(arena, formula, || Ok(()), &mut |_, _, _, _| Err(Error::QuantifiedAxiom))?;
        let (fuel, deadline) = (FUEL + 20 * arena.node_count(), self.current_deadline());
        let mut writer = Writer {
            arena,
            cnf,
            numbers,
            fuel,
            multiplied: FxHashMap::default(),
            gates: FxHashMap::default(),
        };
        for conjunct in arena.conjuncts(root) {
            deadline.check().map_err(|_| Error::Timeout)?;
            let clauses = writer.multiply_out(conjunct).unwrap_or_else(|| {
                vec![
                    arena
                        .disjuncts(conjunct)
                        .into_iter()
                        .map(|part| writer.literal(part))
                        .collect(),
                ]
            });
            clauses.into_iter().for_each(|clause| writer.cnf.add_clause(clause));
        }
        Ok(writer.cnf)
    }
}

struct Writer<'a> {
    arena: &'a Arena,
    cnf: Cnf,
    numbers: FxHashMap<Var, i64>,
    fuel: usize,
    multiplied: FxHashMap<Id, Option<Vec<Clause>>>,
    gates: FxHashMap<Id, i64>,
}

impl Writer<'_> {
    /// The clauses of `formula` by the distributive law, unless they are too many.
    fn multiply_out(&mut self, formula: Id) -> Option<Vec<Clause>> {
        let clauses = match self.arena.kind(formula) {
            Kind::True => Vec::new(),
            Kind::False => vec![Vec::new()],
            Kind::And(parts) | Kind::Or(parts) => match self.multiplied.get(&formula) {
                Some(known) => known.clone()?,
                None => {
                    let clauses = with_stack(|| self.join(parts, !formula.is_negated()));
                    self.multiplied.insert(formula, clauses.clone());
                    clauses?
                }
            },
            _ => vec![vec![self.literal(formula)]],
        };
        self.spend(literals(&clauses)).map(|()| clauses)
    }

    fn join(&mut self, parts: &[Id], is_conjunction: bool) -> Option<Vec<Clause>> {
        if !is_conjunction && parts.iter().all(|part| self.arena.as_var(part.unsigned()).is_some())
        {
            return Some(Vec::from_iter(union(
                &[],
                &Vec::from_iter(parts.iter().map(|&part| self.literal(part))),
            )));
        }
        let mut clauses = if is_conjunction { Vec::new() } else { vec![Vec::new()] };
        for &part in parts {
            let own = self.multiply_out(part)?;
            if is_conjunction {
                clauses.extend(own);
                continue;
            }
            let product = literals(&clauses) * own.len() + literals(&own) * clauses.len();
            self.spend(product).filter(|()| product <= MOST_LITERALS)?;
            let pairs = clauses.iter().flat_map(|a| own.iter().filter_map(|b| union(a, b)));
            clauses = self.without_subsumed(pairs.collect())?;
        }
        self.without_subsumed(clauses).filter(|clauses| literals(clauses) <= MOST_LITERALS)
    }

    fn without_subsumed(&mut self, mut clauses: Vec<Clause>) -> Option<Vec<Clause>> {
        clauses.sort_by_key(Vec::len);
        let mut kept: Vec<Clause> = Vec::new();
        for clause in clauses {
            self.spend(kept.len())?;
            let has = |literal: &i64| clause.binary_search_by_key(&order(literal), order).is_ok();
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

    /// The literal that is true just if `formula` is. A gate is defined in both directions, so that
    /// the number of models stays the same.
    fn literal(&mut self, formula: Id) -> i64 {
        if formula.is_negated() {
            return -self.literal(formula.flipped());
        }
        if let Some(var) = self.arena.as_var(formula) {
            return self.numbers[&var];
        }
        if let Some(&gate) = self.gates.get(&formula) {
            return gate;
        }
        let inputs = self.arena.conjuncts(formula).into_iter();
        let inputs = Vec::from_iter(inputs.map(|input| with_stack(|| self.literal(input))));
        let gate = self.cnf.add_variable();
        inputs.iter().for_each(|&input| self.cnf.add_clause(vec![-gate, input]));
        self.cnf.add_clause(inputs.iter().map(|input| -input).chain([gate]).collect());
        self.gates.insert(formula, gate);
        gate
    }
}

fn literals(clauses: &[Clause]) -> usize {
    clauses.iter().map(Vec::len).sum()
}

fn order(literal: &i64) -> (i64, bool) {
    (literal.abs(), *literal > 0)
}

/// The disjunction of two clauses, unless it is always true.
fn union(a: &[i64], b: &[i64]) -> Option<Clause> {
    let mut clause = [a, b].concat();
    clause.sort_by_key(order);
    clause.dedup();
    clause.windows(2).all(|pair| pair[0] != -pair[1]).then_some(clause)
}
