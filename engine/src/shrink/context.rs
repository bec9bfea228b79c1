//! A place in a formula, and the test of whether another formula may stand there.

use super::effort::Budget;
use super::sample::Sample;
use super::signature::{Relation, Signature};
use crate::arena::{Agent, Arena, Id, Ids, Leaves};
use crate::prover::{Outcome, Prover};
use crate::workspace::Workspace;

/// One operator on the way from the root to the place, with its other operands.
#[derive(Clone)]
pub enum Hole {
    And(Ids),
    Or(Ids),
    /// The place is the antecedent of an implication with this consequent.
    Antecedent(Id),
    /// The place is the consequent of an implication with this antecedent.
    Consequent(Id),
    Box(Agent),
    Diamond(Agent),
}

/// The sample worlds at which a formula must be true, and those at which it must be false, to fit
/// the place.
#[derive(Clone, Copy)]
pub struct Needs<const N: usize> {
    pub truths: Signature<N>,
    pub falsehoods: Signature<N>,
}

/// What is known without proof of how a replacement compares with the part that it replaces.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Weaker,
    Stronger,
    Unrelated,
}

pub struct Context<'a, const N: usize> {
    pub sample: Sample<'a, N>,
    /// How many proposals the prover has turned down.
    pub failures: u64,
    space: &'a Workspace,
    prover: Prover<'a>,
    holes: Vec<Hole>,
    /// For the first few of the `holes`: the truth values of the other operands on the sample, and
    /// what a formula inside must be like.
    views: Vec<(Signature<N>, Needs<N>)>,
    /// The truth values of the whole formula on the sample, unless the sample has changed since
    /// they were computed.
    whole: Option<Signature<N>>,
    formula_size: usize,
    spent: u64,
    budget: u64,
    /// The steps that had been spent when the budget was last [refilled](Self::refill).
    refilled_at: u64,
    /// The second context of the last fork, which is kept for the models and theorems that it has
    /// found.
    twin: Option<Box<Context<'a, N>>>,
}

impl Hole {
    fn fill(&self, arena: &Arena, part: Id) -> Id {
        match self {
            Hole::And(others) => arena.and(others.iter().copied().chain([part])),
            Hole::Or(others) => arena.or(others.iter().copied().chain([part])),
            Hole::Antecedent(consequent) => arena.implies(part, *consequent),
            Hole::Consequent(antecedent) => arena.implies(*antecedent, part),
            Hole::Box(agent) => arena.boxed(*agent, part),
            Hole::Diamond(agent) => arena.diamond(*agent, part),
        }
    }

    fn others<const N: usize>(&self, sample: &mut Sample<N>) -> Signature<N> {
        match self {
            Hole::And(others) => sample.all(others),
            Hole::Or(others) => sample.any(others),
            Hole::Antecedent(other) | Hole::Consequent(other) => sample.of(*other),
            Hole::Box(_) | Hole::Diamond(_) => Signature::NONE,
        }
    }

    fn evaluate<const N: usize>(
        &self,
        sample: &mut Sample<N>,
        others: Signature<N>,
        part: Signature<N>,
    ) -> Signature<N> {
        match self {
            Hole::And(_) => others & part,
            Hole::Or(_) => others | part,
            Hole::Antecedent(_) => sample.implication(part, others),
            Hole::Consequent(_) => sample.implication(others, part),
            Hole::Box(agent) => sample.modal(*agent).necessarily(&part),
            Hole::Diamond(agent) => !sample.modal(*agent).necessarily(&!part),
        }
    }

    fn needs_inside<const N: usize>(
        &self,
        sample: &mut Sample<N>,
        others: Signature<N>,
        needs: Needs<N>,
    ) -> Needs<N> {
        let beside = |needs: Needs<N>, true_anyway: Signature<N>| Needs {
            truths: needs.truths & !true_anyway,
            ..needs
        };
        match self {
            Hole::And(_) => Needs { falsehoods: needs.falsehoods & others, ..needs },
            Hole::Or(_) => beside(needs, others),
            Hole::Antecedent(_) => {
                beside(needs.under(&sample.order, true, others), others).negated()
            }
            Hole::Consequent(_) => beside(needs.under(&sample.order, true, !others), !others),
            Hole::Box(agent) => needs.under(sample.modal(*agent), false, Signature::NONE),
            Hole::Diamond(agent) => {
                needs.negated().under(sample.modal(*agent), false, Signature::NONE).negated()
            }
        }
    }
}

impl<const N: usize> Needs<N> {
    pub fn allow(&self, signature: &Signature<N>) -> bool {
        self.truths.is_subset(signature) && self.falsehoods.is_disjoint(signature)
    }

    fn negated(self) -> Self {
        Self { truths: self.falsehoods, falsehoods: self.truths }
    }

    /// What the body of a box must be like, if the box must be like this. The body is known to hold
    /// at the worlds `true_anyway`.
    fn under(self, relation: &Relation<N>, reflexive: bool, true_anyway: Signature<N>) -> Self {
        let image = relation.image(&self.truths);
        let truths = if reflexive { image | self.truths } else { image };
        let witnesses = !(truths | true_anyway);
        Self {
            truths,
            falsehoods: relation.sole_witnesses(&self.falsehoods, &witnesses, reflexive),
        }
    }
}

impl<'a, const N: usize> Context<'a, N> {
    /// The context at the root of a formula, with the budget for all the work on it.
    pub fn new(space: &'a Workspace, Budget { steps, parts }: Budget) -> Self {
        Self {
            sample: Sample::new(&space.arena),
            failures: 0,
            space,
            prover: Prover::new(space),
            holes: Vec::with_capacity(8),
            views: Vec::with_capacity(8),
            whole: None,
            formula_size: parts as usize,
            spent: 0,
            budget: steps,
            refilled_at: 0,
            twin: None,
        }
    }

    /// Prepares for another formula, keeping the models and theorems found so far.
    pub fn restart(&mut self) {
        self.views.clear();
        self.whole = None;
    }

    /// Does two pieces of work at this place, the second in a context of its own. Neither sees the
    /// other's changes, and the outcome is the same whether or not they run side by side.
    pub fn fork<T: Send>(
        &mut self,
        first: impl FnOnce(&mut Self) -> T + Send,
        second: impl FnOnce(&mut Self) -> T + Send,
    ) -> (T, T) {
        let unfunded = Budget { steps: 0, parts: self.formula_size as u64 };
        let mut twin =
            self.twin.take().unwrap_or_else(|| Box::new(Self::new(self.space, unfunded)));
        let (start, budget) = (self.spent, self.budget);
        // Some of the budget is held back for joining the results.
        self.budget = start + budget.saturating_sub(start) * 2 / 5;
        (twin.holes, twin.spent, twin.budget) = (self.holes.clone(), start, self.budget);
        twin.restart();
        let results = self.space.threads.both(|| first(self), || second(&mut twin));
        self.budget = if self.space.limits.were_reached() { 0 } else { budget };
        self.spend(twin.spent - start);
        self.twin = Some(twin);
        results
    }

    pub fn enter(&mut self, hole: Hole) {
        self.spend(match &hole {
            Hole::And(others) | Hole::Or(others) => 20 + 2 * others.len() as u64,
            _ => 40,
        });
        self.holes.push(hole);
    }

    /// The leaves of the whole formula, with `current` at the place.
    pub fn leaves(&self, current: Id) -> Leaves {
        let arena = &self.space.arena;
        arena.leaves(self.holes.iter().rev().fold(current, |part, hole| hole.fill(arena, part)))
    }

    /// How many operators are above the place.
    pub fn depth(&self) -> usize {
        self.holes.len()
    }

    pub fn modal_depth(&self) -> usize {
        self.holes.iter().filter(|hole| matches!(hole, Hole::Box(_) | Hole::Diamond(_))).count()
    }

    pub fn leave(&mut self) {
        self.holes.pop();
        self.views.truncate(self.holes.len());
    }

    /// Counts work against the budget, and now and then looks at the job's limits.
    pub fn spend(&mut self, steps: u64) {
        let before = self.spent;
        self.spent += steps;
        if before >> 14 != self.spent >> 14 && self.space.check_limits().is_err() {
            self.budget = 0;
        }
    }

    /// Sets the budget to so many more `steps`, unless one of the job's limits has been reached.
    pub fn refill(&mut self, steps: u64) -> bool {
        self.refilled_at = self.spent;
        self.budget = if self.space.limits.must_hurry() { 0 } else { self.spent + steps };
        !self.is_exhausted()
    }

    pub fn is_exhausted(&self) -> bool {
        self.spent >= self.budget
    }

    /// What a formula must be like on the sample, to stand at the place where `current` stands now.
    pub fn needs(&mut self, current: Id) -> Needs<N> {
        let whole = match self.whole {
            Some(whole) => whole,
            None => {
                let mut signature = self.sample.of(current);
                for hole in self.holes.iter().rev() {
                    let others = hole.others(&mut self.sample);
                    signature = hole.evaluate(&mut self.sample, others, signature);
                }
                *self.whole.insert(signature)
            }
        };
        let mut needs =
            self.views.last().map_or(Needs { truths: whole, falsehoods: !whole }, |view| view.1);
        for hole in &self.holes[self.views.len()..] {
            let others = hole.others(&mut self.sample);
            needs = hole.needs_inside(&mut self.sample, others, needs);
            self.views.push((others, needs));
        }
        needs
    }

    /// Whether a formula with the truth values `signature`, in place of `current`, leaves the whole
    /// formula's truth values on the sample as they are.
    pub fn fits(&mut self, current: Id, mut signature: Signature<N>) -> bool {
        self.needs(current);
        self.spend(4 + 6 * self.holes.len() as u64);
        for (hole, (others, needs)) in self.holes.iter().zip(&self.views).rev() {
            if !needs.allow(&signature) {
                return false;
            }
            signature = hole.evaluate(&mut self.sample, *others, signature);
        }
        Some(signature) == self.whole
    }

    /// Whether the whole formula is proved equivalent with `new` in place of `current`.
    pub fn accepts(&mut self, current: Id, new: Id, change: Change) -> bool {
        if self.is_exhausted() {
            return false;
        }
        let signature = self.sample.of(new);
        self.fits(current, signature) && self.proves(current, new, change)
    }

    fn proves(&mut self, current: Id, new: Id, change: Change) -> bool {
        let arena = &self.space.arena;
        // The outermost operators only add hypotheses, and need not be rebuilt.
        let (mut left, mut right) = (Ids::new(), Ids::new());
        let mut inner = &self.holes[..];
        while let [hole, rest @ ..] = inner {
            match hole {
                Hole::And(others) => left.extend_from_slice(others),
                Hole::Consequent(antecedent) => left.push(*antecedent),
                Hole::Or(others) if arena.is_classical() => right.extend_from_slice(others),
                _ => break,
            }
            inner = rest;
        }
        let fill = |part| inner.iter().rev().fold(part, |part, hole| hole.fill(arena, part));
        let (old, new) = (fill(current), fill(new));
        let reversals = inner.iter().filter(|hole| matches!(hole, Hole::Antecedent(_))).count();
        let (old_to_new, new_to_old) = ((old, new), (new, old));
        let obligations = match (change, reversals % 2) {
            (Change::Unrelated, _) => &[new_to_old, old_to_new][..],
            (Change::Weaker, 0) | (Change::Stronger, 1) => &[new_to_old],
            _ => &[old_to_new],
        };
        self.spend(40 * inner.len() as u64);
        obligations.iter().all(|&(premise, conclusion)| {
            left.push(premise);
            right.push(conclusion);
            let proved = self.prove(&left, &right);
            left.pop();
            right.pop();
            proved
        })
    }

    fn prove(&mut self, left: &[Id], right: &[Id]) -> bool {
        // Rejected proposals would otherwise slow down every later propagation.
        if self.prover.formula_count() > 2 * self.formula_size + 100
            || self.prover.worlds.len() > 20_000
        {
            self.prover = Prover::new(self.space);
        }
        let before = self.prover.steps();
        let outcome =
            self.prover.prove(left, right, self.budget.saturating_sub(self.refilled_at) / 8);
        let evaluations = std::mem::take(&mut self.sample.evaluations);
        self.spend(self.prover.steps() - before + 8 * evaluations);
        if let Outcome::Refuted(root) = outcome {
            self.sample.refine(&self.prover.worlds, root);
            self.restart();
        }
        self.failures += u64::from(outcome != Outcome::Proved);
        outcome == Outcome::Proved
    }
}
