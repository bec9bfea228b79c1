//! `∃p` in K and GL: case distinctions on the boxes, as in a decision diagram, with the modal rule
//! at the leaves.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use smallvec::smallvec;
use uniterp_syntax::Quantifier::Exists;

use super::witness::by_witness;
use crate::Error;
use crate::arena::{Agent, Arena, Id, Ids, Kind, Occurrences, Var};
use crate::entry::{Entry, Task};
use crate::job::Job;
use crate::limits::with_stack;
use crate::proof::{Children, Family, Found, Reason};
use crate::shrink::tidy_surface;
use crate::stats::ConstructionRule;

/// A disjunct is distributed over a conjunction only up to this size. That copies it, which without
/// a bound would take quadratic space.
const EXCUSE_SIZE: u64 = 200;
/// In KT no witness is sought for a pivot under this many boxes.
const WITNESS_DEPTH: u32 = 4;

pub fn exists(job: &Job, formula: Id) -> Result<Found, Error> {
    Diagram { job, arena: &job.space.arena, pending: Id::TRUE }.exists(formula)
}

#[derive(Clone, Copy)]
struct Diagram<'a> {
    job: &'a Job,
    arena: &'a Arena,
    /// In GL, the boxes whose entry is still being computed further up. Their consequence is stated
    /// there, and may be left out here by Löb's axiom.
    pending: Id,
}

/// The worlds at which the pivot is made a constant, and which constant.
enum Fixing {
    Everywhere(Id),
    InsideBoxes(Id),
    /// The pivot is ⊤ at the modal depths where it is positive, and ⊥ at those where it is
    /// negative.
    ByDepth(Occurrences),
}

impl Fixing {
    /// The pivot's value at each modal depth. The last is also for all deeper worlds.
    fn values(&self) -> Ids {
        match *self {
            Fixing::Everywhere(value) => smallvec![value],
            Fixing::InsideBoxes(value) => smallvec![Id::PIVOT, value],
            Fixing::ByDepth(to) => {
                let value = |depth: u32| match to.depths() >> depth & 1 {
                    0 => Id::PIVOT,
                    _ => Id::constant(to.positive >> depth & 1 == 1),
                };
                (0..=to.depths().ilog2()).map(value).chain([Id::PIVOT]).collect()
            }
        }
    }
}

impl Diagram<'_> {
    fn exists(&self, formula: Id) -> Result<Found, Error> {
        if !self.arena.has_pivot(formula) {
            return Ok(self.job.unchanged(Exists, formula));
        }
        let (free, core) = self.separate(formula);
        self.job.moving_out(
            free,
            || self.key(formula),
            || Ok(self.beside(free, self.entry(core)?, formula)),
        )
    }

    /// `∃p goal` as `free ∧ found`, where `free` is the part of `goal` without the pivot, and
    /// `found` is the interpolant of the rest.
    fn beside(&self, free: Id, found: Found, goal: Id) -> Found {
        self.job
            .found(Exists, goal, self.arena.and([free, found.formula]), || Reason::cases([&found]))
    }

    /// Two conjuncts of `formula`: one without the pivot, and the rest.
    fn separate(&self, formula: Id) -> (Id, Id) {
        let arena = self.arena;
        if !arena.has_pivot(formula) {
            return (formula, Id::TRUE);
        }
        if arena.pivot(formula).is_pure() {
            return (Id::TRUE, formula);
        }
        let (mut free, mut core) = (Vec::new(), Vec::new());
        self.distribute(Id::FALSE, tidy_surface(arena, formula), &mut free, &mut core);
        let free = arena.and(free);
        (free, if free == Id::FALSE { Id::TRUE } else { arena.and(core) })
    }

    /// Splits `excuse ∨ formula` into conjuncts without the pivot, `free`, and with it, `core`. The
    /// law is `x ∨ (a ∧ b) = (x ∨ a) ∧ (x ∨ b)`, for x without the pivot.
    fn distribute(&self, excuse: Id, formula: Id, free: &mut Vec<Id>, core: &mut Vec<Id>) {
        let arena = self.arena;
        let (without, with) = arena.partition(arena.conjuncts(formula));
        free.push(arena.or([excuse, arena.and(without)]));
        for conjunct in with {
            let (without, with) = arena.partition(arena.disjuncts(conjunct));
            match with[..] {
                [only]
                    if matches!(arena.kind(only), Kind::And(_))
                        && arena.size(excuse) < EXCUSE_SIZE =>
                {
                    let excuse = arena.or(without.into_iter().chain([excuse]));
                    with_stack(|| self.distribute(excuse, only, free, core));
                }
                _ => core.push(arena.or([excuse, conjunct])),
            }
        }
    }

    fn entry(&self, core: Id) -> Result<Found, Error> {
        if !self.arena.has_pivot(core) {
            return Ok(self.job.unchanged(Exists, core));
        }
        self.job.memoised_with_lemma(self.key(core), || self.eliminate(core))
    }

    fn key(&self, formula: Id) -> Entry {
        Entry {
            task: Task::Exists,
            left: self.arena.conjuncts(formula),
            right: self.arena.conjuncts(self.pending),
        }
    }

    fn eliminate(&self, core: Id) -> Result<Found, Error> {
        let arena = self.arena;
        if let Some((simpler, fixing)) = self.polarity(core) {
            self.job.fire(ConstructionRule::Polarity);
            let Found { formula, lemma } = self.exists(simpler)?;
            let by = || Reason::Instance { values: fixing.values(), after: Some(lemma) };
            return Ok(self.job.found(Exists, core, formula, by));
        }
        if arena.pivot(core).depths() & 1 == 1 {
            return self.split_variable(core);
        }
        if let Kind::Or(cases) = arena.kind(core) {
            self.job.fire(ConstructionRule::SplitOr);
            let results = self
                .job
                .space
                .threads
                .branches(arena.size(core), cases, |&case| self.exists(case))?;
            let some = arena.or(results.iter().map(|case| case.formula));
            return Ok(self.job.found(Exists, core, some, || Reason::cases(&results)));
        }
        // In KT a deep formula repeats itself at each lesser depth, which makes a search slow.
        let is_deep = arena.frames.reflexive && arena.pivot(core).depths() >> WITNESS_DEPTH != 0;
        if !is_deep && let Some(answer) = by_witness(self.job, Exists, core, &[Id::TRUE, Id::FALSE])
        {
            return Ok(answer);
        }
        let (boxes, rest): (Ids, Ids) = arena
            .conjuncts(core)
            .into_iter()
            .partition(|&part| matches!(arena.kind(part), Kind::Box(..)));
        let atoms = self.modal_atoms(&rest);
        let open_boxes =
            atoms.iter().copied().filter(|&atom| matches!(arena.kind(atom), Kind::Box(..)));
        match open_boxes.min_by_key(|&atom| arena.size(atom)) {
            Some(chosen) => {
                self.split_box(core, &boxes, &rest, chosen, atoms.contains(&chosen.flipped()))
            }
            None => self.modal_leaf(core, &boxes, arena.and(rest), &atoms),
        }
    }

    /// The boxes and diamonds with the pivot that stand outside every modality.
    fn modal_atoms(&self, formulas: &[Id]) -> Vec<Id> {
        let arena = self.arena;
        let mut parts =
            arena.parts(formulas, |part| arena.has_pivot(part) && !arena.is_modal(part));
        parts.retain(|&part| arena.has_pivot(part) && arena.is_modal(part));
        parts
    }

    /// Puts a constant for the pivot wherever it has one polarity. Its values at the root and
    /// elsewhere are independent, and in K so are those at any two modal depths.
    fn polarity(&self, core: Id) -> Option<(Id, Fixing)> {
        let Occurrences { positive, negative } = self.arena.pivot(core);
        if self.arena.pivot(core).is_pure() {
            let value = Id::constant(negative == 0);
            return Some((self.arena.substitute_pivot(core, value), Fixing::Everywhere(value)));
        }
        if !self.arena.frames.layered && (positive <= 1 || negative <= 1) {
            let value = Id::constant(negative <= 1);
            let inside =
                |part| self.arena.is_modal(part).then(|| self.arena.substitute_pivot(part, value));
            let simpler = self.arena.rewrite(core, inside);
            return (simpler != core).then_some((simpler, Fixing::InsideBoxes(value)));
        }
        let separable = if self.arena.frames.layered { !Occurrences::DEEPEST } else { 1 };
        let pure = (positive ^ negative) & separable;
        let to = Occurrences { positive: positive & pure, negative: negative & pure };
        (pure != 0).then(|| (self.arena.fix_pivot_by_depth(core, to), Fixing::ByDepth(to)))
    }

    /// Removes the pivot inside the boxes first, and then outside them by `φ[⊤] ∨ φ[⊥]`.
    fn split_variable(&self, core: Id) -> Result<Found, Error> {
        let arena = self.arena;
        self.job.fire(ConstructionRule::SplitVariable);
        let surface = arena.var(Var::SURFACE);
        let Found { formula: deep, lemma } =
            self.exists(arena.rewrite_surface(core, |part| arena.swap(part, Id::PIVOT, surface)))?;
        let deep = arena.rewrite_surface(deep, |part| arena.swap(part, surface, Id::PIVOT));
        let (mut free, mut bound) = (Vec::new(), Vec::new());
        self.distribute(Id::FALSE, deep, &mut free, &mut bound);
        let bound = arena.and(bound);
        free.push(
            arena.or([Id::TRUE, Id::FALSE].map(|value| arena.substitute_pivot(bound, value))),
        );
        Ok(self.job.found(Exists, core, arena.and(free), || Reason::EitherValue(lemma)))
    }

    /// A case distinction: either the box `chosen` holds and joins the assumed `boxes`, or it may
    /// be taken to be false.
    fn split_box(
        &self,
        core: Id,
        boxes: &[Id],
        rest: &[Id],
        chosen: Id,
        also_negative: bool,
    ) -> Result<Found, Error> {
        let arena = self.arena;
        self.job.fire(ConstructionRule::SplitBox);
        let whole = arena.and(rest.iter().copied());
        let case = |value: bool| {
            let fixed =
                arena.rewrite_surface(whole, |part| arena.swap(part, chosen, Id::constant(value)));
            let literal = if value {
                chosen
            } else if also_negative {
                chosen.flipped()
            } else {
                Id::TRUE
            };
            self.separate(arena.and(boxes.iter().copied().chain([fixed, literal])))
        };
        let cases = [case(true), case(false)];
        let size = arena.size(cases[0].1).min(arena.size(cases[1].1));
        let results =
            self.job.space.threads.branches(size, &cases, |&(_, core)| self.entry(core))?;
        let assumed = self.beside(cases[0].0, results[0], core);
        // If the second case only drops conjuncts, its result holds in both and need not be repeated.
        let drops_only =
            arena.conjuncts(cases[1].1).iter().all(|c| boxes.contains(c) || rest.contains(c));
        let (free, other) = (cases[1].0, results[1].formula);
        let formula = if drops_only {
            arena.and([other, arena.or([free, assumed.formula])])
        } else {
            arena.or([assumed.formula, arena.and([free, other])])
        };
        let by = || Reason::cases([&assumed, &self.beside(free, results[1], core)]);
        Ok(self.job.found(Exists, core, formula, by))
    }

    /// The modal rule, for a formula whose `boxes` are all assumed, and whose `rest` is monotone in
    /// its `diamonds`. The bodies B of the boxes give `□∃p B`, and each `◇D` becomes `◇∃p (B ∧ D)`.
    fn modal_leaf(
        &self,
        core: Id,
        boxes: &[Id],
        rest: Id,
        diamonds: &[Id],
    ) -> Result<Found, Error> {
        let arena = self.arena;
        self.job.fire(ConstructionRule::ModalLeaf);
        let mut bodies: BTreeMap<Agent, Vec<Id>> = Default::default();
        for &assumed in boxes {
            if let Kind::Box(agent, body) = *arena.kind(assumed) {
                bodies.entry(agent).or_default().push(body);
            }
        }
        let loeb = arena.frames.loeb;
        let carried = if loeb { arena.and(boxes.iter().copied()) } else { Id::TRUE };
        let inner = Diagram { pending: carried, ..*self };
        let successors =
            |agent| arena.and(bodies.get(&agent).into_iter().flatten().copied().chain([carried]));

        let mut tasks: Vec<Successors> = Vec::new();
        let is_loop = loeb && carried == self.pending && !boxes.is_empty();
        if is_loop {
            // The paper's N: by Löb's axiom, the box that is being computed may be left out of itself.
            self.job.fire(ConstructionRule::LoopCut);
        } else {
            tasks.extend(bodies.keys().map(|&agent| (None, agent, successors(agent))));
        }
        for &diamond in diamonds {
            let Kind::Diamond(agent, body) = *arena.kind(diamond) else { continue };
            let everywhere = successors(agent);
            // In GL ◇D is ◇(D ∧ □¬D). That is needed only to stop ◇D from coming back for ever.
            let recurs = loeb && self.modal_atoms(&[everywhere]).contains(&diamond);
            let last = if recurs { diamond.flipped() } else { Id::TRUE };
            let refuted = boxes.contains(&diamond.flipped());
            tasks.push((
                Some(diamond),
                agent,
                arena.and([everywhere, body, last, Id::constant(!refuted)]),
            ));
        }
        let size = tasks.iter().map(|task| arena.size(task.2)).max().unwrap_or(0);
        let results = self.job.space.threads.branches(size, &tasks, |task| inner.exists(task.2))?;

        let mut conjuncts = Vec::new();
        let mut replaced = FxHashMap::default();
        for (&(diamond, agent, _), result) in tasks.iter().zip(&results) {
            match diamond {
                Some(diamond) => _ = replaced.insert(diamond, arena.diamond(agent, result.formula)),
                None => conjuncts.push(arena.boxed(agent, result.formula)),
            }
        }
        conjuncts.push(arena.rewrite_surface(rest, |part| replaced.get(&part).copied()));
        let looping = bodies.keys().copied().find(|_| is_loop);
        Ok(self.job.found(Exists, core, arena.and(conjuncts), || glue(looping, &tasks, &results)))
    }
}

/// What an agent's successors must satisfy: the successor for one diamond, or with `None` all
/// successors.
type Successors = (Option<Id>, Agent, Id);

/// The reason why the modal rule's result is uniform. The entry for the children of the `looping`
/// agent is still being computed.
fn glue(looping: Option<Agent>, tasks: &[Successors], results: &[Found]) -> Reason {
    let family = |agent, children| Family { agent, children, witnesses: Vec::new() };
    let mut families =
        BTreeMap::from_iter(looping.map(|agent| (agent, family(agent, Children::Pending))));
    for (&(diamond, agent, _), &result) in tasks.iter().zip(results) {
        let family = families.entry(agent).or_insert_with(|| family(agent, Children::Unchanged));
        match diamond {
            None => family.children = Children::By(result),
            Some(_) if result.formula == Id::FALSE => {}
            Some(_) => family.witnesses.push(result.lemma),
        }
    }
    Reason::Glue(families.into_values().collect())
}
