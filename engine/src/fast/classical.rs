//! `∃p` in K and GL: a decision diagram over the boxes, with the modal rule at its leaves.

use rustc_hash::FxHashMap;
use uniterp_syntax::Quantifier;

use super::witness::by_witness;
use crate::Error;
use crate::arena::{Agent, Arena, Id, Ids, Kind, Occurrences, Var};
use crate::entry::{Entry, Task};
use crate::job::Job;
use crate::limits::with_stack;
use crate::shrink::tidy_surface;
use crate::stats::Rule;

/// Distributing copies a disjunct, which without a bound would take quadratic space.
const EXCUSE_SIZE: u64 = 200;

pub fn exists(job: &Job, formula: Id) -> Result<Id, Error> {
    Diagram { job, arena: &job.space.arena, pending: Id::TRUE }.exists(formula)
}

#[derive(Clone, Copy)]
struct Diagram<'a> {
    job: &'a Job,
    arena: &'a Arena,
    /// In GL, the boxes whose consequence an enclosing box or its neighbour already states.
    pending: Id,
}

impl Diagram<'_> {
    fn exists(&self, formula: Id) -> Result<Id, Error> {
        if !self.arena.has_pivot(formula) {
            return Ok(formula);
        }
        let (free, core) = self.separate(formula);
        self.job.moving_out(
            free,
            || self.key(formula),
            || Ok(self.arena.and([free, self.entry(core)?])),
        )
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

    /// Splits `excuse ∨ formula` by `x ∨ (a ∧ b) = (x ∨ a) ∧ (x ∨ b)`, for x without the pivot.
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

    fn entry(&self, core: Id) -> Result<Id, Error> {
        if !self.arena.has_pivot(core) {
            return Ok(core);
        }
        self.job.memoised(self.key(core), || self.eliminate(core))
    }

    fn key(&self, formula: Id) -> Entry {
        Entry {
            task: Task::Exists,
            left: self.arena.conjuncts(formula),
            right: self.arena.conjuncts(self.pending),
        }
    }

    fn eliminate(&self, core: Id) -> Result<Id, Error> {
        let arena = self.arena;
        if let Some(simpler) = self.polarity(core) {
            self.job.fire(Rule::Polarity);
            return self.exists(simpler);
        }
        if arena.pivot(core).depths() & 1 == 1 {
            return self.split_variable(core);
        }
        if let Kind::Or(cases) = arena.kind(core) {
            self.job.fire(Rule::SplitOr);
            return Ok(arena.or(self.job.space.threads.branches(
                arena.size(core),
                cases,
                |&case| self.exists(case),
            )?));
        }
        if let Some(answer) = by_witness(self.job, Quantifier::Exists, core, &[Id::TRUE, Id::FALSE])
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
                self.split_box(&boxes, &rest, chosen, atoms.contains(&chosen.flipped()))
            }
            None => self.modal_leaf(&boxes, arena.and(rest), &atoms),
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

    /// Fixes the pivot wherever it has one polarity. Its values at the root and elsewhere are
    /// independent, and in K so are those at any two modal depths.
    fn polarity(&self, core: Id) -> Option<Id> {
        let Occurrences { positive, negative } = self.arena.pivot(core);
        if self.arena.pivot(core).is_pure() {
            return Some(self.arena.substitute_pivot(core, Id::constant(negative == 0)));
        }
        if !self.arena.frames.layered && (positive <= 1 || negative <= 1) {
            let value = Id::constant(negative <= 1);
            let inside =
                |part| self.arena.is_modal(part).then(|| self.arena.substitute_pivot(part, value));
            return Some(self.arena.rewrite(core, inside)).filter(|&simpler| simpler != core);
        }
        let separable = if self.arena.frames.layered { !Occurrences::DEEPEST } else { 1 };
        let pure = (positive ^ negative) & separable;
        let to = Occurrences { positive: positive & pure, negative: negative & pure };
        (pure != 0).then(|| self.arena.fix_pivot_by_depth(core, to))
    }

    /// Removes the pivot inside the boxes first, and then outside them by `φ[⊤] ∨ φ[⊥]`.
    fn split_variable(&self, core: Id) -> Result<Id, Error> {
        let arena = self.arena;
        self.job.fire(Rule::SplitVariable);
        let surface = arena.var(Var::SURFACE);
        let deep =
            self.exists(arena.rewrite_surface(core, |part| arena.swap(part, Id::PIVOT, surface)))?;
        let deep = arena.rewrite_surface(deep, |part| arena.swap(part, surface, Id::PIVOT));
        let (mut free, mut bound) = (Vec::new(), Vec::new());
        self.distribute(Id::FALSE, deep, &mut free, &mut bound);
        let bound = arena.and(bound);
        free.push(
            arena.or([Id::TRUE, Id::FALSE].map(|value| arena.substitute_pivot(bound, value))),
        );
        Ok(arena.and(free))
    }

    /// Either the box `chosen` holds and is assumed, or it may be taken to be false.
    fn split_box(
        &self,
        boxes: &[Id],
        rest: &[Id],
        chosen: Id,
        also_negative: bool,
    ) -> Result<Id, Error> {
        let arena = self.arena;
        self.job.fire(Rule::SplitBox);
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
        let assumed = arena.and([cases[0].0, results[0]]);
        // If the second case only drops conjuncts, its result holds in both and need not be repeated.
        let drops_only =
            arena.conjuncts(cases[1].1).iter().all(|c| boxes.contains(c) || rest.contains(c));
        Ok(if drops_only {
            arena.and([results[1], arena.or([cases[1].0, assumed])])
        } else {
            arena.or([assumed, arena.and([cases[1].0, results[1]])])
        })
    }

    /// All boxes are assumed, and `rest` is monotone in its `diamonds`.
    fn modal_leaf(&self, boxes: &[Id], rest: Id, diamonds: &[Id]) -> Result<Id, Error> {
        let arena = self.arena;
        self.job.fire(Rule::ModalLeaf);
        let mut bodies: std::collections::BTreeMap<Agent, Vec<Id>> = Default::default();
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

        let mut tasks: Vec<(Option<Id>, Agent, Id)> = Vec::new();
        if loeb && carried == self.pending && !boxes.is_empty() {
            // The paper's N: by Löb's axiom, the box that is being computed may be left out of itself.
            self.job.fire(Rule::LoopCut);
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
        for (&(diamond, agent, _), result) in tasks.iter().zip(results) {
            match diamond {
                Some(diamond) => drop(replaced.insert(diamond, arena.diamond(agent, result))),
                None => conjuncts.push(arena.boxed(agent, result)),
            }
        }
        conjuncts.push(arena.rewrite_surface(rest, |part| replaced.get(&part).copied()));
        Ok(arena.and(conjuncts))
    }
}
