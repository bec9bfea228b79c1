//! The SAT-backed prover.
//!
//! The solver proposes one world. Each false box in it, and each false implication whose antecedent
//! is false, needs a successor, which is sought in the same way. If there is none, the solver's
//! core gives a theorem of the logic, which is added as a clause before solving again.

mod cluster;
mod encoding;
mod premise;
mod trace;
mod truths;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Agent, Connective, Formula, Kind, Logic};
use varisat::Lit;

use crate::frames::Frames;
use crate::limits::{LEVEL_BYTES, Limits, deeper};
use crate::model::Wanted;
use crate::terms::Meaning;
use crate::{Edge, Error, Model, World};
pub use encoding::{Encoding, Solution};
use premise::Premise;
pub use trace::Event;
use truths::Truths;

/// After this many tries at one world, more general theorems are sought.
const FREE_TRIES: usize = 2;

/// The part of an assignment that justifies the assumptions.
#[derive(Default)]
struct Reasons {
    /// True variables, true boxes, and the true implications that still bind later worlds.
    standing: Vec<Lit>,
    /// The boxes and implications that a successor must refute.
    refuted: Vec<Lit>,
}

pub enum Attempt<T> {
    Valid,
    Refuted(T),
    GaveUp,
}

pub struct Prover<'a> {
    logic: Logic,
    frames: Frames,
    limits: &'a Limits,
    pub encoding: Encoding<'a>,
    /// If present, gathers the theorems that are learnt. Each is a clause whose last literal is a
    /// box or an implication.
    pub theorems: Option<Vec<Vec<Lit>>>,
    /// Literals that are known to stay true at later worlds, however they are satisfied.
    pub persistent: FxHashSet<Lit>,
    /// The worlds so far, each with its direct edges only. Those lead to smaller indices.
    worlds: Vec<World>,
    /// For each world, the boxes and implications that it refutes, itself or through the worlds
    /// after it.
    refutes: Vec<FxHashSet<Lit>>,
    by_assumptions: FxHashMap<Vec<Lit>, usize>,
    /// What is true at each world, so that one can serve again. It is kept only where no model is
    /// asked for, as a world that serves twice makes the model larger.
    truths: Option<Truths>,
    /// In a cluster, only the boxes before this term are also examined without the cluster.
    ceiling: usize,
    /// How many more variables the solver may assign, over all its calls.
    patience: usize,
}

impl<'a> Prover<'a> {
    pub fn new(logic: Logic, limits: &'a Limits) -> Self {
        let (worlds, refutes, by_assumptions) = Default::default();
        Self {
            logic,
            frames: Frames::of(logic),
            limits,
            encoding: Encoding::new(Frames::of(logic), limits),
            theorems: None,
            persistent: FxHashSet::default(),
            worlds,
            refutes,
            by_assumptions,
            truths: None,
            ceiling: usize::MAX,
            patience: usize::MAX,
        }
    }

    /// A prover for many questions of which none needs a model. It gathers its theorems.
    pub fn for_entailments(logic: Logic, limits: &'a Limits) -> Self {
        let truths = Frames::of(logic).ordered.then(Truths::default);
        Self { theorems: Some(Vec::new()), truths, ..Self::new(logic, limits) }
    }

    /// Like [`countermodel`](Self::countermodel), but gives up after a fixed amount of work.
    /// What it has learnt by then serves the next attempt.
    pub fn attempt(&mut self, formula: &Formula, patience: usize) -> Result<Attempt<Model>, Error> {
        self.patience = patience;
        match self.countermodel(formula) {
            Err(_) if self.patience == 0 => Ok(Attempt::GaveUp),
            result => Ok(result?.map_or(Attempt::Valid, Attempt::Refuted)),
        }
    }

    /// A confirmed model whose root refutes `formula`, or `None` if `formula` is a theorem.
    /// If that is an implication, the root itself satisfies its antecedent.
    pub fn countermodel(&mut self, formula: &Formula) -> Result<Option<Model>, Error> {
        let mut assumptions = Vec::new();
        let mut goal = formula;
        while let Kind::Binary(Connective::Implies, premise, conclusion) = goal.kind() {
            assumptions.push(self.encoding.literal(premise)?);
            goal = conclusion;
        }
        assumptions.push(!self.encoding.literal(goal)?);
        assumptions.sort_unstable();
        assumptions.dedup();
        let Ok(root) = self.satisfy(&assumptions)? else { return Ok(None) };
        let model = self.model_at(root)?;
        model.confirm(Wanted::refuting(formula), self.limits)?;
        Ok(Some(model))
    }

    /// Whether no world satisfies the `assumptions`.
    pub fn refutes(&mut self, assumptions: &[Lit]) -> Result<bool, Error> {
        Ok(self.satisfy(assumptions)?.is_err())
    }

    /// Whether the SAT solver alone shows that no world satisfies the `assumptions`, without a look
    /// at any successor.
    pub fn refutes_without_successors(&mut self, assumptions: &[Lit]) -> Result<bool, Error> {
        Ok(matches!(self.encoding.solve(assumptions)?, Solution::Core(_)))
    }

    /// A world for the `assumptions`, or those of them that contradict each other.
    fn satisfy(&mut self, assumptions: &[Lit]) -> Result<Result<usize, Vec<Lit>>, Error> {
        if let Some(&world) = self.by_assumptions.get(assumptions) {
            return Ok(Ok(world));
        }
        if let Some(world) = self.truths.as_ref().and_then(|truths| truths.find(assumptions)) {
            return Ok(Ok(world));
        }
        let nested =
            if self.frames.clustered { self.nested_boxes(assumptions) } else { Vec::new() };
        let (mut tries, mut next_relaxation) = (0, 2 * nested.len() + 8);
        loop {
            let values = match self.encoding.solve(assumptions)? {
                Solution::Core(core) => return Ok(Err(core)),
                Solution::Assignment(values) => values,
            };
            self.patience = self.patience.saturating_sub(values.len());
            let fixed = Vec::from_iter(nested.iter().map(|&lit| lit ^ !values[lit.index()]));
            let reasons = self.reasons(&[assumptions, &fixed].concat(), &values);
            if self.patience == 0 {
                return Err(Error::Timeout);
            }
            tries += 1;
            if !nested.is_empty() && tries >= next_relaxation {
                let own = self.reasons(assumptions, &values);
                if deeper(|| self.learns_without_cluster(assumptions, &own))? {
                    continue;
                }
                next_relaxation = 8 * tries;
            }
            let lasting = (tries > FREE_TRIES).then(|| self.lasting(assumptions, &values));
            drop(values);
            if deeper(|| self.learns_from(&lasting.unwrap_or_default(), &reasons))? {
                continue;
            }
            let world = if self.frames.clustered {
                self.complete_with_cluster(&reasons, &fixed)?
            } else {
                deeper(|| self.complete(&reasons))?
            };
            if let Some(world) = world {
                self.encoding.bytes += 4 * assumptions.len();
                self.by_assumptions.insert(assumptions.to_vec(), world);
                return Ok(Ok(world));
            }
        }
    }

    /// What the `assumptions` require of all later worlds, relying on as few of the solver's
    /// choices as can be.
    fn lasting(&self, assumptions: &[Lit], values: &[bool]) -> Vec<Lit> {
        let (mut lasting, local): (Vec<Lit>, Vec<Lit>) =
            assumptions.iter().partition(|lit| self.persistent.contains(lit));
        if !lasting.is_empty() {
            let is_compound =
                |lit: &Lit| !matches!(self.encoding.meaning(*lit), Meaning::Variable(_));
            lasting.extend(self.reasons(&local, values).standing.into_iter().filter(is_compound));
        }
        lasting
    }

    /// Whether the `inherited` facts alone leave no successor for one of the `reasons`. That is
    /// learnt as one theorem, where there could be one for each way to satisfy those facts.
    fn learns_from(&mut self, inherited: &[Lit], reasons: &Reasons) -> Result<bool, Error> {
        let mut met = FxHashSet::default();
        for &target in reasons.refuted.iter().filter(|_| !inherited.is_empty()) {
            if !met.contains(&target) {
                let premise = Premise::against(target, inherited, &self.encoding, self.frames);
                let Some(to) =
                    self.successor(&premise, 8 * inherited.len() + 6 * met.capacity())?
                else {
                    return Ok(true);
                };
                met.extend(self.refutes[to].iter().copied());
            }
        }
        Ok(false)
    }

    /// Finds the successors that `reasons` call for, or learns a clause that excludes them.
    fn complete(&mut self, reasons: &Reasons) -> Result<Option<usize>, Error> {
        let mut world = World::default();
        let mut refutes = FxHashSet::default();
        for &target in &reasons.refuted {
            if refutes.contains(&target) {
                continue;
            }
            let premise = Premise::against(target, &reasons.standing, &self.encoding, self.frames);
            let held = 8 * reasons.standing.len() + 6 * refutes.capacity();
            let Some(to) = self.successor(&premise, held)? else { return Ok(None) };
            match premise.edge {
                Some(agent) => world.successors.insert(Edge { to, agent }),
                None => world.later.insert(to),
            };
            // In a transitive frame, what a successor refutes is refuted here too.
            if self.frames.transitive {
                refutes.extend(self.refutes[to].iter().chain([&target]));
            }
        }
        for agent in self.agents_without_edge(reasons, &world) {
            let premise =
                Premise::any(agent.clone(), &reasons.standing, &self.encoding, self.frames);
            let Some(to) = self.successor(&premise, 8 * reasons.standing.len())? else {
                return Ok(None);
            };
            world.successors.insert(Edge { to, agent });
        }
        Ok(Some(self.add_world(world, reasons, refutes)))
    }

    /// The agents that must see some world, and for which a loop might not do.
    fn agents_without_edge(&self, reasons: &Reasons, world: &World) -> BTreeSet<Agent> {
        let standing =
            if self.frames.serial && !self.frames.reflexive { &reasons.standing[..] } else { &[] };
        let owner = |&lit: &Lit| match self.encoding.meaning(lit) {
            Meaning::Box(agent, _) if !world.has_edge(agent) => Some(agent.clone()),
            _ => None,
        };
        standing.iter().filter_map(owner).collect()
    }

    /// Stores `world`, with the true variables among its `reasons`, and gives its index.
    fn add_world(&mut self, mut world: World, reasons: &Reasons, refutes: FxHashSet<Lit>) -> usize {
        for &lit in &reasons.standing {
            if let Meaning::Variable(name) = self.encoding.meaning(lit) {
                world.variables.insert(name.clone());
            }
        }
        self.encoding.bytes += 800 + 30 * world.variables.len() + 10 * refutes.len();
        if let Some(truths) = &mut self.truths {
            self.encoding.bytes += truths.add(&world, self.encoding.meanings(), self.frames);
        }
        self.worlds.push(world);
        self.refutes.push(refutes);
        self.worlds.len() - 1
    }

    /// A world that satisfies the `premise`, or `None` after learning that there is none. The
    /// caller keeps `held` bytes meanwhile.
    fn successor(&mut self, premise: &Premise, held: usize) -> Result<Option<usize>, Error> {
        // Along a path of n worlds in a transitive frame, this adds up to n² literals.
        let waiting = LEVEL_BYTES + held + premise.bytes();
        self.encoding.bytes += waiting;
        let found = self.satisfy(&premise.assumptions);
        self.encoding.bytes -= waiting;
        Ok(found?.inspect_err(|core| self.learn(premise, core)).ok())
    }

    /// Learns that there is no world for the `premise`, since its `core` is contradictory.
    fn learn(&mut self, premise: &Premise, core: &[Lit]) {
        let theorem = premise.theorem(core);
        if let Some(trace) = &mut self.encoding.trace {
            let (core, theorem) = (core.to_vec(), theorem.clone());
            trace.events.push(Event::Theorem { core, theorem, is_serial: premise.is_serial() });
        }
        self.encoding.add_clause(&theorem);
        self.theorems.iter_mut().for_each(|theorems| theorems.push(theorem.clone()));
    }

    fn reasons(&self, assumptions: &[Lit], values: &[bool]) -> Reasons {
        let holds = |lit: Lit| values[lit.index()] == lit.is_positive();
        let mut reasons = Reasons::default();
        let mut used = vec![false; values.len()];
        let (mut pending, mut disjunctions) = (assumptions.to_vec(), Vec::new());
        loop {
            let Some(lit) = pending.pop() else {
                // Disjunctions come last, when it is known which disjuncts cost nothing more.
                let Some(parts): Option<&Vec<Lit>> = disjunctions.pop() else { return reasons };
                let cost = |lit: &Lit| {
                    (
                        !used[lit.index()],
                        !matches!(self.encoding.meaning(*lit), Meaning::Variable(_)),
                    )
                };
                pending.extend(
                    parts.iter().map(|&part| !part).filter(|&lit| holds(lit)).min_by_key(cost),
                );
                continue;
            };
            if std::mem::replace(&mut used[lit.index()], true) {
                continue;
            }
            match (self.encoding.meaning(lit), lit.is_positive()) {
                (Meaning::All(parts), true) => pending.extend(parts),
                (Meaning::All(parts), false) => disjunctions.push(parts),
                (&Meaning::Arrow(_, b), true) if holds(b) => pending.push(b),
                (&Meaning::Arrow(a, _), true) => {
                    reasons.standing.push(lit);
                    pending.push(!a);
                }
                (&Meaning::Arrow(a, b), false) if holds(a) => pending.extend([a, !b]),
                // The world sees itself.
                (&Meaning::Box(_, body), true) if self.frames.reflexive => {
                    reasons.standing.push(lit);
                    pending.push(body);
                }
                (&Meaning::Box(_, body), false) if self.frames.reflexive && !holds(body) => {
                    pending.push(!body)
                }
                (Meaning::Arrow(..) | Meaning::Box(..), false) => reasons.refuted.push(!lit),
                (Meaning::Variable(_) | Meaning::Box(..), true) => reasons.standing.push(lit),
                (Meaning::Variable(_), false) => {}
            }
        }
    }

    /// The worlds that `root` reaches, with equal ones merged and the root first.
    fn model_at(&self, root: usize) -> Result<Model, Error> {
        let mut reached = BTreeSet::from([root]);
        let mut pending = vec![root];
        while let Some(world) = pending.pop() {
            pending.extend(self.worlds[world].targets().filter(|&to| reached.insert(to)));
        }
        let mut model = Model::empty(self.logic);
        let mut numbers: FxHashMap<usize, usize> = FxHashMap::default();
        let mut known: FxHashMap<World, usize> = FxHashMap::default();
        let mut bytes = self.encoding.bytes;
        for old in reached {
            let world = self.worlds[old].renumbered(|to| numbers.get(&to).copied());
            let new = *known.entry(world).or_insert_with_key(|world| model.grow(world.clone()));
            numbers.insert(old, new);
            bytes += 1000 + 80 * model.worlds()[new].targets().count();
            self.limits.check(bytes)?;
        }
        let agents = self.encoding.meanings().iter().filter_map(|meaning| match meaning {
            Meaning::Box(agent, _) if self.frames.serial => Some(agent.clone()),
            _ => None,
        });
        let model = model.restricted(&(0..=numbers[&root]).rev().collect::<Vec<_>>());
        if self.frames.clustered {
            self.limits.check(bytes + 80 * numbers.len() * numbers.len())?;
        }
        Ok(model.with_cycles(&Vec::from_iter(agents)))
    }
}
