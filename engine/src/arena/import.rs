//! From a user's formula into the arena.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use uniterp_syntax::{self as syntax, Connective, Formula, Modality, Name, Quantifier};

use super::{Agent, Arena, Id, Var};
use crate::Error;

/// Removes the block of like quantifiers with which a formula starts, given what they bind.
type Eliminate<'a> = dyn FnMut(&Formula, Quantifier, &[Var], Id) -> Result<Id, Error> + 'a;

/// The names of the arena's variables and agents. The engine's own variables have none, so they
/// cannot clash with the user's.
#[derive(Default)]
pub struct Vocabulary {
    names: Vec<Name>,
    vars: FxHashMap<Name, Var>,
    agents: Vec<syntax::Agent>,
    agent_numbers: FxHashMap<syntax::Agent, Agent>,
}

impl Vocabulary {
    pub fn var(&mut self, name: &Name) -> Var {
        *self.vars.entry(name.clone()).or_insert_with(|| {
            self.names.push(name.clone());
            Var(Var::FIRST_NAMED.0 + self.names.len() as u32 - 1)
        })
    }

    pub fn agent(&mut self, agent: &syntax::Agent) -> Agent {
        *self.agent_numbers.entry(agent.clone()).or_insert_with(|| {
            self.agents.push(agent.clone());
            Agent(self.agents.len() as u32 - 1)
        })
    }

    /// The variable that the next new name will be.
    pub fn next_var(&self) -> Var {
        Var(Var::FIRST_NAMED.0 + self.names.len() as u32)
    }

    pub fn agent_count(&self) -> usize {
        self.agents.len()
    }

    /// The variable and the agent that are called `name`, as far as there are any.
    pub fn find(&self, name: &Name) -> (Option<Var>, Option<Agent>) {
        (self.vars.get(name).copied(), self.agent_numbers.get(&Some(name.clone())).copied())
    }

    /// The name of `var`. One of the engine's own variables gets a name that the input lacks.
    pub fn name(&self, var: Var) -> Name {
        match (var.as_selector(), var.as_rigid(), var.as_event()) {
            (Some(number), ..) => self.unused(format!("s{}", number + 1)),
            (_, Some(number), _) => self.unused(format!("r{}", number + 1)),
            (.., Some(number)) => self.unused(format!("e{}", number + 1)),
            _ => self.names[(var.0 - Var::FIRST_NAMED.0) as usize].clone(),
        }
    }

    /// The name of `var` with as many primes as make it new, and at least one.
    pub fn primed(&self, var: Var) -> Name {
        self.unused(format!("{}'", self.name(var).as_str()))
    }

    fn unused(&self, mut text: String) -> Name {
        loop {
            match Name::verbatim(&text).expect("a name stays one when a prime is added") {
                taken if self.vars.contains_key(&taken) => text.push('\''),
                name => return name,
            }
        }
    }

    pub fn agent_name(&self, agent: Agent) -> syntax::Agent {
        self.agents[agent.own().0 as usize].clone()
    }

    /// Stores `formula`, calling `eliminate` for each block of like quantifiers, innermost first.
    pub fn import(
        &mut self,
        arena: &Arena,
        formula: &Formula,
        check_limits: impl Fn() -> Result<(), Error>,
        eliminate: &mut Eliminate,
    ) -> Result<Id, Error> {
        if arena.frames.strict {
            // An interpolant can need a box although its formula has none.
            self.agent(&None);
        }
        let mut chains = Chains { arena, links: Vec::with_capacity(32), eliminate };
        let mut atoms = FxHashMap::with_capacity_and_hasher(7, Default::default());
        let root = formula.try_fold(|part, operands: &[usize]| {
            if chains.links.len() % 256 >= 254 {
                check_limits()?;
            }
            let link = match part.kind() {
                syntax::Kind::True => Link::Done(Id::TRUE),
                syntax::Kind::False => Link::Done(Id::FALSE),
                syntax::Kind::Var(name) => {
                    Link::Done(*atoms.entry(name).or_insert_with(|| arena.var(self.var(name))))
                }
                syntax::Kind::Not(_) => Link::Done(arena.not(chains.close(operands[0])?)),
                syntax::Kind::Modal(modality, agent, _) => {
                    arena.logic.admits_box(agent)?;
                    let (agent, body) = (self.agent(agent), chains.close(operands[0])?);
                    Link::Done(match modality {
                        Modality::Box => arena.boxed(agent, body),
                        Modality::Diamond => arena.diamond(agent, body),
                    })
                }
                syntax::Kind::Binary(connective, ..) => {
                    chains.binary(*connective, operands[0], operands[1])?
                }
                syntax::Kind::Quantified(quantifier, name, _) => {
                    let bound = chains.push(Link::Bound(self.var(name), part));
                    chains.open(Operator::Quantifier(*quantifier), bound, operands[0])?
                }
            };
            Ok::<_, Error>(chains.push(link))
        })?;
        chains.close(root)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    And,
    Or,
    Implies,
    Quantifier(Quantifier),
}

#[derive(Clone, Copy)]
enum Link<'a> {
    Done(Id),
    /// A bound variable, with the subformula that starts with its quantifier.
    Bound(Var, &'a Formula),
    Open(Operator, usize, usize),
}

/// Delays runs of one operator, so that `a & b & c & …` is built once, not once for each prefix.
struct Chains<'a, 'e> {
    arena: &'a Arena,
    links: Vec<Link<'a>>,
    eliminate: &'a mut Eliminate<'e>,
}

impl<'a> Chains<'a, '_> {
    fn push(&mut self, link: Link<'a>) -> usize {
        self.links.push(link);
        self.links.len() - 1
    }

    fn binary(
        &mut self,
        connective: Connective,
        left: usize,
        right: usize,
    ) -> Result<Link<'a>, Error> {
        let arena = self.arena;
        let operator = match connective {
            Connective::And => Operator::And,
            Connective::Or => Operator::Or,
            Connective::Implies => {
                self.close(left)?;
                Operator::Implies
            }
            Connective::Iff => {
                let (a, b) = (self.close(left)?, self.close(right)?);
                return Ok(Link::Done(arena.and([arena.implies(a, b), arena.implies(b, a)])));
            }
        };
        self.open(operator, left, right)
    }

    /// Joins two operands by `operator`, without building the formula yet. An operand that is a run
    /// of another operator is built first.
    fn open(&mut self, operator: Operator, left: usize, right: usize) -> Result<Link<'a>, Error> {
        for operand in [left, right] {
            if matches!(self.links[operand], Link::Open(other, ..) if other != operator) {
                self.close(operand)?;
            }
        }
        Ok(Link::Open(operator, left, right))
    }

    fn close(&mut self, root: usize) -> Result<Id, Error> {
        let operator = match self.links[root] {
            Link::Done(id) => return Ok(id),
            Link::Open(operator, ..) => operator,
            Link::Bound(..) => {
                unreachable!("a bound variable is an operand of its quantifier only")
            }
        };
        let (mut parts, mut bound) = (SmallVec::<[Id; 8]>::new(), Vec::new());
        let mut seen = FxHashSet::default();
        let mut pending = SmallVec::<[usize; 8]>::from_slice(&[root]);
        while let Some(index) = pending.pop() {
            match self.links[index] {
                Link::Done(id) => parts.push(id),
                Link::Bound(var, part) => bound.push((var, part)),
                // A shared run could be met exponentially often; short ones are not worth the set.
                Link::Open(..) if parts.len() > 16 && !seen.insert(index) => {}
                Link::Open(_, left, right) => pending.extend([right, left]),
            }
        }
        let arena = self.arena;
        let id = match operator {
            Operator::And => arena.and(parts),
            Operator::Or => arena.or(parts),
            Operator::Implies => {
                let consequent = parts.pop().unwrap_or(Id::TRUE);
                arena.implies(arena.and(parts), consequent)
            }
            Operator::Quantifier(quantifier) => {
                let vars = Vec::from_iter(bound.iter().map(|&(var, _)| var));
                (self.eliminate)(bound[0].1, quantifier, &vars, parts[0])?
            }
        };
        self.links[root] = Link::Done(id);
        Ok(id)
    }
}
