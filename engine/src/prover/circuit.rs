//! Formulas as gates over literals, and the search for one world's assignment.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::clauses::{Clauses, Lit};
use crate::arena::{Agent, Arena, Id, Kind, Var};
use crate::frames::Frames;
use crate::limits::with_stack;

#[derive(Clone)]
pub enum Gate {
    True,
    Var(Var),
    /// A conjunction, with its cheapest inputs first. A disjunction is the negated gate of negated
    /// inputs.
    And(SmallVec<[Lit; 4]>),
    Implies(Lit, Lit),
    Box(Agent, Lit),
}

/// What a world's assignment relies on.
#[derive(Default)]
pub struct Support {
    /// The true variables, boxes and implications that bind later worlds.
    pub facts: Vec<Lit>,
    /// The *demands*: the false boxes and implications, each of which needs another world that
    /// refutes it. They are listed as positive literals.
    pub demands: Vec<Lit>,
}

pub enum SearchResult {
    Found(Support),
    /// These assumptions contradict each other.
    Contradiction(Vec<Lit>),
    /// The search may be resumed with [`Circuit::justify`].
    Paused,
}

pub struct Circuit {
    pub frames: Frames,
    pub clauses: Clauses,
    /// In IL, iSL and KM: whether only last worlds are sought, which have no later ones.
    pub last_world: bool,
    /// Boxes that an assignment must decide, whether or not it relies on them.
    pub to_decide: Vec<Lit>,
    gates: Vec<Gate>,
    /// For each gate, whether making it false may take another world.
    far_reaching: Vec<bool>,
    lits: FxHashMap<Id, Lit>,
    /// The round of justification in which each gate was last needed.
    needed_in: Vec<u32>,
    round: u32,
    needed: Vec<Lit>,
    choices: Vec<Lit>,
}

impl Circuit {
    pub fn new(frames: Frames) -> Self {
        let (clauses, last_world, to_decide, gates, far_reaching) = Default::default();
        let (lits, needed_in, round, needed, choices) = Default::default();
        Self {
            frames,
            clauses,
            last_world,
            to_decide,
            gates,
            far_reaching,
            lits,
            needed_in,
            round,
            needed,
            choices,
        }
    }

    pub fn gate(&self, lit: Lit) -> &Gate {
        &self.gates[lit.var()]
    }

    pub fn gate_count(&self) -> usize {
        self.gates.len()
    }

    /// Makes room for a small question at once, which is all that many provers ever see.
    pub fn reserve(&mut self) {
        const GATES: usize = 28;
        self.clauses.reserve(GATES);
        self.gates.reserve(GATES);
        self.far_reaching.reserve(GATES);
        self.lits.reserve(GATES);
        self.needed_in.reserve(GATES);
        self.needed.reserve(GATES);
    }

    pub fn bytes(&self) -> usize {
        self.clauses.bytes() + self.gates.len() * (size_of::<Gate>() + 24)
    }

    /// The literal of `formula`, adding the clauses that hold for its parts at any single world.
    pub fn encode(&mut self, arena: &Arena, formula: Id) -> Lit {
        let lit = match self.lits.get(&formula.unsigned()) {
            Some(&lit) => lit,
            None => {
                let lit = with_stack(|| self.define(arena, formula.unsigned()));
                self.lits.insert(formula.unsigned(), lit);
                lit
            }
        };
        if formula.is_negated() { !lit } else { lit }
    }

    fn define(&mut self, arena: &Arena, formula: Id) -> Lit {
        let kind = arena.kind(formula);
        let mut operands = kind.operands();
        if matches!(kind, Kind::And(_) | Kind::Or(_)) {
            operands.sort_by_key(|&operand| arena.size(operand));
        }
        let inputs: SmallVec<[Lit; 4]> =
            operands.iter().map(|&id| self.encode(arena, id)).collect();
        let far_reaching = matches!(kind, Kind::Implies(..) | Kind::Box(..))
            || inputs.iter().any(|input| self.far_reaching[input.var()]);
        let gate = match kind {
            Kind::Var(var) => Gate::Var(*var),
            Kind::And(_) => Gate::And(inputs),
            Kind::Or(_) => Gate::And(inputs.iter().map(|&input| !input).collect()),
            Kind::Implies(..) => Gate::Implies(inputs[0], inputs[1]),
            Kind::Box(agent, _) => Gate::Box(*agent, inputs[0]),
            _ => Gate::True,
        };
        let lit = self.clauses.new_var();
        match &gate {
            Gate::True => self.clauses.add([lit]),
            Gate::And(inputs) => {
                inputs.iter().for_each(|&input| self.clauses.add([!lit, input]));
                self.clauses.add(inputs.iter().map(|&input| !input).chain([lit]));
            }
            &Gate::Implies(a, b) => {
                self.clauses.add([!lit, !a, b]);
                self.clauses.add([!b, lit]);
                if self.last_world {
                    self.clauses.add([a, lit]);
                }
            }
            Gate::Box(..) if self.last_world => self.clauses.add([lit]),
            &Gate::Box(_, body) if !arena.is_classical() => self.clauses.add([!body, lit]),
            &Gate::Box(agent, body) if arena.frames_of(agent).reflexive => {
                self.clauses.add([!lit, body])
            }
            Gate::Box(..) | Gate::Var(_) => {}
        }
        self.clauses.steps += 10;
        self.gates.push(gate);
        self.far_reaching.push(far_reaching);
        self.needed_in.push(0);
        if matches!(kind, Kind::Or(_)) { !lit } else { lit }
    }

    /// The disjunctions of three or more open literals that the assumed ones require.
    pub fn open_disjunctions(&self, assumptions: &[Lit]) -> Vec<Vec<Lit>> {
        let (mut pending, mut seen) = (assumptions.to_vec(), FxHashSet::default());
        let mut found = Vec::new();
        while let Some(lit) = pending.pop() {
            match self.gate(lit) {
                _ if !seen.insert(lit) || !self.clauses.is_true(lit) => {}
                Gate::And(inputs) if lit.is_positive() => pending.extend(inputs),
                Gate::And(inputs) if inputs.iter().any(|&input| self.clauses.is_true(!input)) => {
                    pending.extend(inputs.iter().map(|&input| !input))
                }
                Gate::And(inputs) => {
                    let open = inputs.iter().filter(|&&input| !self.clauses.is_true(input));
                    found.push(Vec::from_iter(open.map(|&input| !input)));
                }
                &Gate::Implies(a, b) => pending.extend([a, b, !b]),
                _ => {}
            }
        }
        found.retain(|literals| literals.len() > 2);
        found
    }

    fn need(&mut self, lit: Lit) {
        if std::mem::replace(&mut self.needed_in[lit.var()], self.round) != self.round {
            self.needed.push(lit);
        }
    }

    /// Extends the assumed literals until each is justified by its inputs, down to variables,
    /// boxes and implications. Pauses at the first conflict after `pause_at` steps.
    pub fn justify(&mut self, assumptions: &[Lit], pause_at: u64) -> SearchResult {
        'round: loop {
            self.round += 1;
            self.needed.clear();
            self.choices.clear();
            assumptions.iter().for_each(|&lit| self.need(lit));
            let mut support = Support::default();
            let (mut next_choice, mut next_open) = (0, 0);
            loop {
                while let Some(lit) = self.needed.pop() {
                    self.clauses.steps += 1;
                    self.expand(lit, &mut support);
                }
                let reason = if let Some(&choice) = self.choices.get(next_choice) {
                    next_choice += 1;
                    self.choose(choice, &mut support)
                } else if let Some(&open) = self.to_decide.get(next_open) {
                    next_open += 1;
                    // A false box seldom contradicts anything.
                    if self.clauses.is_true(open) { open } else { !open }
                } else if self.meets_here(&mut support) {
                    continue;
                } else {
                    return SearchResult::Found(support);
                };
                if !self.clauses.is_true(reason) {
                    match self.clauses.decide(reason, assumptions) {
                        Ok(true) => {}
                        Ok(false) if self.clauses.steps > pause_at => return SearchResult::Paused,
                        Ok(false) => continue 'round,
                        Err(core) => return SearchResult::Contradiction(core),
                    }
                }
                self.need(reason);
            }
        }
    }

    /// KM: drops each demand `a → b` that the world itself refutes, as a has since come to hold,
    /// and tells whether there was one. A successor would have to meet more than that, so its
    /// absence would teach nothing.
    fn meets_here(&mut self, support: &mut Support) -> bool {
        if !self.frames.strict {
            return false;
        }
        let before = support.demands.len();
        support.demands.retain(|&demand| match self.gates[demand.var()] {
            Gate::Implies(a, b) if self.clauses.is_true(a) => {
                self.need(a);
                self.need(!b);
                false
            }
            _ => true,
        });
        support.demands.len() < before
    }

    fn expand(&mut self, lit: Lit, support: &mut Support) {
        match (&self.gates[lit.var()], lit.is_positive()) {
            (Gate::And(inputs), true) => {
                for &input in inputs {
                    if std::mem::replace(&mut self.needed_in[input.var()], self.round) != self.round
                    {
                        self.needed.push(input);
                    }
                }
            }
            (Gate::And(_), false) | (Gate::Implies(..), true) => self.choices.push(lit),
            (&Gate::Implies(a, b), false) if self.clauses.is_true(a) => {
                self.need(a);
                self.need(!b);
            }
            (&Gate::Box(agent, body), true) if self.frames.reflexive && !agent.is_plain() => {
                support.facts.push(lit);
                self.need(body);
            }
            (&Gate::Box(agent, body), false)
                if self.frames.reflexive && !agent.is_plain() && self.clauses.is_true(!body) =>
            {
                self.need(!body)
            }
            (Gate::Implies(..) | Gate::Box(..), false) => support.demands.push(!lit),
            (Gate::Var(_) | Gate::Box(..), true) => support.facts.push(lit),
            (Gate::Var(_), false) | (Gate::True, _) => {}
        }
    }

    /// The literal that is to justify a false conjunction or a true implication.
    fn choose(&self, choice: Lit, support: &mut Support) -> Lit {
        let clauses = &self.clauses;
        match self.gates[choice.var()] {
            Gate::Implies(a, b) => {
                let by_consequent = clauses.is_true(b)
                    || !clauses.is_true(!b) && !clauses.is_true(!a) && self.far_reaching[a.var()];
                if by_consequent {
                    return b;
                }
                support.facts.push(choice);
                !a
            }
            Gate::And(ref inputs) => {
                let cost = |lit: &Lit| match (clauses.is_true(*lit), clauses.is_true(!*lit)) {
                    (true, _) => u8::from(self.needed_in[lit.var()] != self.round),
                    (_, true) => u8::MAX,
                    _ => 3 - u8::from(clauses.was_true(*lit)),
                };
                inputs.iter().map(|&input| !input).min_by_key(cost).unwrap_or(choice)
            }
            _ => choice,
        }
    }
}
