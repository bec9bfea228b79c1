//! The engine's own prover, with a budget counted in steps. The checker has another.
//!
//! It finds an assignment for one world, then a successor world for each false box or implication.
//! Where there is none, the reason is a theorem of the logic: it is learnt, and the world redone.

mod circuit;
mod clauses;
mod cluster;
mod counting;
mod premise;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::arena::{Agent, Id, Var};
use crate::limits::{Holding, with_stack};
use crate::workspace::Workspace;
use circuit::{Circuit, Gate, SearchResult, Support};
use clauses::Lit;
use premise::Premise;

/// How many steps may pass between two looks at the job's limits.
const STEPS_BETWEEN_CHECKS: u64 = 20_000;
/// A world that takes this many steps to find may be one that a counting argument rules out.
const STEPS_BEFORE_COUNTING: u64 = 2_000_000;
/// The bytes of stack that a world takes while it waits for a successor.
const OPEN_WORLD_BYTES: usize = 800;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Proved,
    /// The sequent fails. This is the index in [`Prover::worlds`] of a countermodel's root.
    Refuted(usize),
    /// The budget or one of the job's limits ran out.
    Unknown,
}

/// An edge to the world at this index. One without an agent belongs to the intuitionistic order
/// alone.
type Edge = (Option<Agent>, usize);

/// A world of a countermodel. Its successors have smaller indices.
pub struct World {
    pub true_vars: Vec<Var>,
    /// The edges that generate the frame, apart from its cycles.
    pub successors: Vec<Edge>,
    /// In a transitive frame, the false boxes and implications that have a witness here or later.
    /// Earlier worlds need no other for them.
    met: Vec<Lit>,
}

enum Failure {
    Contradiction(Vec<Lit>),
    Stopped,
}

pub struct Prover<'a> {
    pub worlds: Vec<World>,
    space: &'a Workspace,
    circuit: Circuit,
    satisfied: FxHashMap<Vec<Lit>, usize>,
    /// The bytes of the finished worlds, and of those that wait for a successor.
    world_bytes: usize,
    held: Holding<'a>,
    stop_at: u64,
    check_at: u64,
    looks_ahead: bool,
}

impl<'a> Prover<'a> {
    pub fn new(space: &'a Workspace) -> Self {
        let ((worlds, satisfied), circuit) = (Default::default(), Circuit::new(space.arena.frames));
        let check_at = STEPS_BETWEEN_CHECKS;
        Self {
            worlds,
            space,
            circuit,
            satisfied,
            world_bytes: 0,
            held: space.limits.hold(0),
            stop_at: 0,
            check_at,
            looks_ahead: false,
        }
    }

    /// A prover for one large question, which first tries each successor by propagation alone. On
    /// many small questions that costs more than it saves.
    pub fn looking_ahead(space: &'a Workspace) -> Self {
        Self { looks_ahead: true, ..Self::new(space) }
    }

    /// A prover that looks only at worlds with no successor. In IL, iSL and KM those refute each
    /// negation that is no theorem, and are far easier to find.
    pub fn at_last_worlds(space: &'a Workspace) -> Self {
        let mut prover = Self::new(space);
        prover.circuit.last_world = true;
        prover
    }

    pub fn steps(&self) -> u64 {
        self.circuit.clauses.steps
    }

    /// How many formulas the prover has met.
    pub fn formula_count(&self) -> usize {
        self.circuit.gate_count()
    }

    pub fn entails(&mut self, premise: Id, conclusion: Id, budget: u64) -> bool {
        self.prove(&[premise], &[conclusion], budget) == Outcome::Proved
    }

    /// Decides the sequent `left ⊢ right`, if that takes no more than about `budget` steps.
    pub fn prove(&mut self, left: &[Id], right: &[Id], budget: u64) -> Outcome {
        let arena = &self.space.arena;
        if self.formula_count() == 0 {
            self.circuit.reserve();
        }
        let mut assumptions = Vec::with_capacity(left.len() + right.len() + 1);
        assumptions.extend(left.iter().map(|&id| self.circuit.encode(arena, id)));
        if let [goal] = *right {
            // A lone goal's antecedent can be assumed at the root, which saves a world.
            let (antecedent, consequent) = arena.as_implication(goal);
            assumptions.push(self.circuit.encode(arena, antecedent));
            assumptions.push(!self.circuit.encode(arena, consequent));
        } else {
            assumptions.extend(right.iter().map(|&id| !self.circuit.encode(arena, id)));
        }
        self.stop_at = self.steps().saturating_add(budget);
        let found = match self.nested_boxes(&assumptions) {
            Some(nested) => self.find_cluster(&assumptions, &nested, usize::MAX),
            None => self.find_world(&assumptions),
        };
        match found {
            Ok(root) => Outcome::Refuted(root),
            Err(Failure::Contradiction(_)) => Outcome::Proved,
            Err(Failure::Stopped) => Outcome::Unknown,
        }
    }

    fn check_budget(&mut self) -> Result<(), Failure> {
        if self.steps() > self.check_at {
            self.held.set(self.circuit.bytes() + self.world_bytes);
            self.space.check_limits().map_err(|_| Failure::Stopped)?;
            self.check_at = self.steps() + STEPS_BETWEEN_CHECKS;
        }
        if self.steps() > self.stop_at { Err(Failure::Stopped) } else { Ok(()) }
    }

    /// Finds an assignment for one world that satisfies the `assumptions`, and gives what it relies
    /// on.
    fn find_support(&mut self, assumptions: &[Lit]) -> Result<Support, Failure> {
        self.circuit.clauses.assume(assumptions).map_err(Failure::Contradiction)?;
        let mut count_at = self.steps() + STEPS_BEFORE_COUNTING;
        loop {
            self.check_budget()?;
            if self.steps() > count_at {
                self.count(assumptions)?;
                count_at = u64::MAX;
            }
            match self.circuit.justify(assumptions, self.stop_at.min(self.check_at)) {
                SearchResult::Found(support) => return Ok(support),
                SearchResult::Contradiction(core) => return Err(Failure::Contradiction(core)),
                SearchResult::Paused => {}
            }
        }
    }

    fn find_world(&mut self, assumptions: &[Lit]) -> Result<usize, Failure> {
        'redo: loop {
            let support = self.find_support(assumptions)?;
            if self.looks_ahead && self.learns_by_propagation(&support)? {
                continue;
            }
            let mut successors = Vec::new();
            let mut met = FxHashSet::default();
            for &demand in &support.demands {
                if met.contains(&demand) {
                    continue;
                }
                let premise = Premise::against(demand, &support.facts, &mut self.circuit);
                let Some(edge) = self.meet(premise, support.facts.len())? else { continue 'redo };
                successors.push(edge);
                if self.space.arena.frames.transitive {
                    met.insert(demand);
                    met.extend(&self.worlds[edge.1].met);
                    self.circuit.clauses.steps += self.worlds[edge.1].met.len() as u64;
                }
            }
            while let Some(agent) = self.agent_without_edge(&support, &successors) {
                let premise = Premise::any(agent, &support.facts, &mut self.circuit);
                let Some(edge) = self.meet(premise, support.facts.len())? else { continue 'redo };
                successors.push(edge);
            }
            self.world_bytes += 4 * assumptions.len();
            return Ok(self.add_world(&support, successors, met.into_iter().collect()));
        }
    }

    /// An agent that must see some world, by seriality, and for which a loop might not do.
    fn agent_without_edge(&self, support: &Support, successors: &[Edge]) -> Option<Agent> {
        let frames = self.space.arena.frames;
        if !frames.serial || frames.reflexive {
            return None;
        }
        let mut owners = support.facts.iter().filter_map(|&fact| match *self.circuit.gate(fact) {
            Gate::Box(agent, _) if !agent.is_plain() => Some(agent),
            _ => None,
        });
        owners.find(|&agent| successors.iter().all(|edge| edge.0 != Some(agent)))
    }

    fn add_world(&mut self, support: &Support, successors: Vec<Edge>, met: Vec<Lit>) -> usize {
        let true_var = |&fact| match self.circuit.gate(fact) {
            Gate::Var(var) => Some(*var),
            _ => None,
        };
        let true_vars = support.facts.iter().filter_map(true_var).collect();
        self.world_bytes += 200 + 4 * (support.facts.len() + met.len());
        self.worlds.push(World { true_vars, successors, met });
        self.worlds.len() - 1
    }

    /// Tries a counting argument, for no longer than the search has taken so far.
    fn count(&mut self, assumptions: &[Lit]) -> Result<(), Failure> {
        self.circuit.clauses.assume(assumptions).map_err(Failure::Contradiction)?;
        let disjunctions = self.circuit.open_disjunctions(assumptions);
        let stop_at = self.steps() + STEPS_BEFORE_COUNTING;
        match counting::are_too_many(&mut self.circuit.clauses, &disjunctions, stop_at) {
            true => Err(Failure::Contradiction(assumptions.to_vec())),
            false => Ok(()),
        }
    }

    /// Whether propagation alone shows that some false box or implication can have no witness,
    /// which is then learnt. Finding witnesses for those before it could take exponentially many
    /// worlds, all in vain.
    fn learns_by_propagation(&mut self, support: &Support) -> Result<bool, Failure> {
        for &demand in support.demands.iter().skip(1) {
            self.check_budget()?;
            let premise = Premise::against(demand, &support.facts, &mut self.circuit);
            if let Err(core) = self.circuit.clauses.assume(&premise.assumptions) {
                self.circuit.clauses.add(premise.theorem(&core));
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// An edge to a world that satisfies the `premise`, which comes from so many `facts`; or `None`
    /// after learning that there is no such world.
    fn meet(&mut self, premise: Premise, facts: usize) -> Result<Option<Edge>, Failure> {
        if let Some(&world) = self.satisfied.get(&premise.assumptions) {
            return Ok(Some((premise.agent, world)));
        }
        // Along a path of n worlds in a transitive frame, this adds up to n² facts.
        let waiting = OPEN_WORLD_BYTES + premise.bytes() + 2 * size_of::<Lit>() * facts;
        self.world_bytes += waiting;
        let found = with_stack(|| self.find_world(&premise.assumptions));
        self.world_bytes -= waiting;
        match found {
            Ok(world) => {
                self.satisfied.insert(premise.assumptions, world);
                Ok(Some((premise.agent, world)))
            }
            Err(Failure::Contradiction(core)) => {
                self.circuit.clauses.add(premise.theorem(&core));
                Ok(None)
            }
            Err(Failure::Stopped) => Err(Failure::Stopped),
        }
    }
}
