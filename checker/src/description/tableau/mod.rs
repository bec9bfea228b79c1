//! A search for a finite model of all of an ontology's axioms.
//!
//! It is a tableau that never merges objects. A successor is first taken to be one that was made for
//! the same need before, which keeps the model finite, and then to be new. If a contradiction rests on
//! a new object differing from an old one, the search goes back and takes the old one in its place.
//! Those cases are exhaustive, so when all fail there is no model. The search need not end, as some
//! ontologies have only infinite models, and so it has a budget.

mod consequences;
mod facts;
mod grounds;
mod state;

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;
use uniterp_syntax::description::{Atom, Axiom, Concept, Node, Role};

use super::evaluate::Evaluator;
use super::interpretation::{Element, Interpretation, is_exhausted, is_in_range, is_settled};
use super::triggers::{Triggers, individuals_in};
use crate::Error;
use crate::limits::Limits;
use consequences::Drawn;
use facts::{Fact, Link};
use grounds::{Grounds, Level};
pub use state::LONGEST_PATH;
use state::{Alternative, BOUNDS, Choice, Object, PLACES, Path, SUCCESSORS, State, Task};

/// How many objects that were made for the same restriction are tried as a successor, before a new
/// one is made.
const MOST_SHARED: usize = 4;
/// How many values are tried for one successor.
const MOST_VALUES: usize = 200;
/// The clock is read after this many steps.
const STEPS_PER_LOOK: u64 = 4096;

pub enum Found {
    /// An interpretation, and its object in the concept that was sought. It has not been confirmed.
    Candidate(Interpretation, u32),
    NoModel,
    /// The search found no model, and has not shown that there is none, since it had to guess.
    Nothing,
    /// The search ran out of steps.
    Spent,
}

/// What is sought, and how.
#[derive(Clone, Copy)]
pub struct Plan {
    pub goal: Concept,
    /// One object serves as two successors if this many of the last steps on the paths to them are
    /// the same. More gives larger models, in which fewer objects are linked by accident.
    pub shared_path: usize,
    pub most_steps: u64,
}

/// Looks for a model of the axioms, whose `triggers` these are, with an object in the plan's goal.
pub fn search(
    triggers: &Triggers,
    axioms: &[&Axiom],
    plan: Plan,
    limits: &Limits,
) -> Result<Found, Error> {
    let (state, shared, values) =
        (State::new(triggers), FxHashMap::default(), FxHashMap::default());
    let mut search = FiniteTableau { state, plan, shared, values };
    let in_goal = individuals_in(&triggers.terms, vec![plan.goal]);
    let individuals = BTreeSet::from_iter(triggers.individuals.keys().copied().chain(in_goal));
    search.state.agendas[PLACES].tasks =
        individuals.into_iter().map(Some).chain([None]).map(Task::Place).collect();
    let mut next_look = 0;
    while search.state.steps < plan.most_steps {
        if search.state.steps >= next_look {
            limits.check(search.state.bytes())?;
            next_look = search.state.steps + STEPS_PER_LOOK;
        }
        let mut drawn = match search.step() {
            Some(drawn) => drawn,
            None => {
                let model = search.state.interpretation();
                match search.apply_rules(axioms, &model, limits)? {
                    Some(drawn) => drawn,
                    None => return Ok(Found::Candidate(model, search.state.places[&None].0)),
                }
            }
        };
        while let Err(contradiction) = drawn {
            drawn = match contradiction.last() {
                None => return Ok(Found::NoModel),
                Some(0) => return Ok(Found::Nothing),
                Some(level) => search.withdraw(level, &contradiction.without_last()),
            };
        }
    }
    Ok(Found::Spent)
}

struct FiniteTableau<'a> {
    state: State<'a>,
    plan: Plan,
    /// The objects that were made at the end of each path. An entry may be out of date, and is
    /// checked when it is used.
    shared: FxHashMap<u64, Vec<u32>>,
    /// The values to try for each data property and range.
    values: FxHashMap<(Role, Concept), Vec<u32>>,
}

/// A digest of two numbers. A collision costs only a needless try.
fn mixed(first: u64, second: u64) -> u64 {
    (first.rotate_left(23) ^ second).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl FiniteTableau<'_> {
    /// Draws a consequence, or else does a task. `None` if there is nothing left to do.
    fn step(&mut self) -> Option<Drawn> {
        // No fact can be looked at until each individual has its object.
        let places = &self.state.agendas[PLACES];
        if places.done == places.tasks.len()
            && let Some(drawn) = self.state.draw_next()
        {
            return Some(drawn);
        }
        let agenda =
            self.state.agendas.iter_mut().find(|agenda| agenda.done < agenda.tasks.len())?;
        let task = agenda.tasks[agenda.done].clone();
        agenda.done += 1;
        Some(match task {
            Task::Place(individual) => self.place(individual),
            Task::Union(fact) => self.meet_union(fact),
            Task::Bound(fact) => self.meet_bound(fact),
            Task::Successor { .. } => self.find_successor(task),
        })
    }

    /// Follows the first of the `alternatives`, of which one must hold on these `grounds`.
    fn choose(
        &mut self,
        task: Task,
        alternatives: impl IntoIterator<Item = Alternative>,
        grounds: Grounds,
    ) -> Drawn {
        let mut rest = VecDeque::from_iter(alternatives);
        self.state.steps += rest.len() as u64;
        let Some(present) = rest.pop_front() else { return Err(grounds) };
        let before = self.state.lengths();
        self.state.choices.push(Choice {
            task,
            before,
            present,
            rest,
            suggested: Vec::new(),
            grounds,
        });
        self.follow()
    }

    /// Gives up the present alternative of the choice at this `level`, which fails on the other `grounds`.
    fn withdraw(&mut self, level: Level, grounds: &Grounds) -> Drawn {
        self.state.choices.truncate(level as usize);
        let mut choice = self.state.choices.pop().expect("a level is that of a choice");
        self.state.return_to(choice.before);
        self.state.steps += 1 + grounds.len() as u64;
        if !matches!(choice.present, Alternative::Shared(_)) {
            choice.grounds = choice.grounds.and(grounds);
        }
        let Some(next) = choice.rest.pop_front() else { return Err(choice.grounds) };
        self.state.choices.push(Choice { present: next, ..choice });
        self.follow()
    }

    /// Carries out the alternative that the last choice has now come to.
    fn follow(&mut self) -> Drawn {
        let level = self.state.choices.len() as Level;
        let Choice { task, present, .. } = &self.state.choices[level as usize - 1];
        let (task, present, chosen) = (task.clone(), *present, Grounds::of(level));
        let (element, grounds) = match present {
            Alternative::Fact(object, concept) => {
                if matches!(task, Task::Bound(_)) {
                    self.state.agendas[BOUNDS].tasks.push(task);
                }
                return self.state.require(object, concept, &chosen);
            }
            // That some object is there is no choice. Only its differing from others is.
            Alternative::New => {
                (Element::Object(self.new_object(level, &task)?), Grounds::default())
            }
            Alternative::Shared(object) | Alternative::Old(object) => {
                (Element::Object(object), chosen)
            }
            Alternative::Value(value) => (Element::Value(value), chosen),
        };
        match (task, element) {
            (Task::Place(individual), Element::Object(object)) => {
                self.put(individual, object, grounds)
            }
            (task, _) => self.take_successor(task, element, grounds),
        }
    }

    /// The path to the successor that `task` asks for.
    fn path(&self, task: &Task) -> Path {
        let Task::Successor { fact, earlier, .. } = task else {
            return [self.state.objects.len() as u64; _];
        };
        let Fact { object, concept, .. } = self.state.known.facts[*fact];
        let (_, role, filler) = self.restriction(concept);
        let need = mixed(filler.index() as u64, earlier.len() as u64);
        let step = mixed(need, 2 * u64::from(role.property) + u64::from(role.is_inverse));
        let before = self.state.objects[object as usize].path;
        std::array::from_fn(|length| match length {
            0 => need,
            1 => step,
            _ => mixed(before[length - 1], step),
        })
    }

    fn new_object(&mut self, level: Level, task: &Task) -> Result<u32, Grounds> {
        let (triggers, path) = (self.state.triggers, self.path(task));
        let object = self.state.objects.len() as u32;
        self.state.objects.push(Object { level, path });
        let objects = &self.state.objects;
        let same = self.shared.entry(path[self.plan.shared_path]).or_default();
        same.retain(|&other| {
            other < object
                && objects[other as usize].path[self.plan.shared_path]
                    == path[self.plan.shared_path]
        });
        same.extend((same.len() < MOST_SHARED).then_some(object));
        for (property, other) in
            triggers.universal.into_iter().flat_map(|it| (0..=object).map(move |other| (it, other)))
        {
            self.state.steps += 2;
            self.state.link(Role::forward(property), object, other, Grounds::default());
            self.state.link(Role::forward(property), other, object, Grounds::default());
        }
        triggers
            .everywhere
            .iter()
            .try_for_each(|&concept| self.state.require(object, concept, &Grounds::default()))?;
        Ok(object)
    }

    fn place(&mut self, individual: Option<u32>) -> Drawn {
        let same = individual
            .and_then(|it| self.state.triggers.individuals.get(&it).filter(|&&first| first != it));
        match same.map(|&first| self.state.places[&Some(first)].clone()) {
            Some((object, grounds)) => self.put(individual, object, grounds),
            None => self.choose(Task::Place(individual), [Alternative::New], Grounds::default()),
        }
    }

    fn put(&mut self, individual: Option<u32>, object: u32, grounds: Grounds) -> Drawn {
        let terms = &self.state.triggers.terms;
        let concept =
            individual.map_or(Some(self.plan.goal), |it| terms.find(&Node::Individual(it)));
        self.state.places.insert(individual, (object, grounds.clone()));
        self.state.require(object, concept.unwrap_or(Concept::TOP), &grounds)
    }

    fn meet_union(&mut self, position: usize) -> Drawn {
        let (terms, known) = (&self.state.triggers.terms, &self.state.known);
        let Fact { object, concept, mut grounds, .. } = known.facts[position].clone();
        let mut cases = Vec::new();
        for case in terms.conjuncts(!concept).into_iter().map(|part| !part) {
            self.state.steps += 1;
            match known.grounds(object, !case) {
                _ if known.has(object, case) => return Ok(()),
                Some(against) => grounds = grounds.and(&against),
                None => cases.push(case),
            }
        }
        if let [only] = cases[..] {
            return self.state.require(object, only, &grounds);
        }
        // First come the cases that ask for nothing to be there.
        cases.sort_by_key(|&case| match (terms.node(case), case.is_positive()) {
            (Node::All(_), _) => 2,
            (_, false) => 0,
            (Node::Class(_), true) => 1,
            _ => 3,
        });
        self.choose(
            Task::Union(position),
            cases.into_iter().map(|case| Alternative::Fact(object, case)),
            grounds,
        )
    }

    /// The number, role and filler of a `concept` that is a number restriction.
    fn restriction(&self, concept: Concept) -> (usize, Role, Concept) {
        match *self.state.triggers.terms.node(concept) {
            Node::AtLeast(count, role, filler) => (count as usize, role, filler),
            _ => unreachable!("only a bound gives such a task"),
        }
    }

    /// Whether `element` is known to be in `concept`.
    fn is_in(&self, element: Element, concept: Concept) -> bool {
        match element {
            Element::Object(object) => self.state.known.has(object, concept),
            Element::Value(value) => is_in_range(&self.state.triggers.terms, concept, value),
        }
    }

    fn meet_bound(&mut self, position: usize) -> Drawn {
        let Fact { object, concept, mut grounds, .. } = self.state.known.facts[position].clone();
        let (too_many, role, filler) = self.restriction(concept);
        let links =
            self.state.known.outgoing(object, role).iter().map(|&at| &self.state.known.links[at]);
        let (counted, open): (Vec<Link>, Vec<Link>) = links
            .filter(|link| !self.is_in(link.to, !filler))
            .cloned()
            .partition(|link| matches!(link.to, Element::Value(_)) || self.is_in(link.to, filler));
        self.state.steps += self.state.known.outgoing(object, role).len() as u64;
        if counted.len() < too_many {
            let Some(&Link { to: Element::Object(end), .. }) =
                open.first().filter(|_| counted.len() + open.len() >= too_many)
            else {
                return Ok(());
            };
            let cases = [!filler, filler].map(|case| Alternative::Fact(end, case));
            return self.choose(Task::Bound(position), cases, Grounds::default());
        }
        for (index, link) in counted[..too_many].iter().enumerate() {
            grounds = grounds.and(&link.grounds_for(&self.state.triggers.terms, filler));
            let Element::Object(end) = link.to else { continue };
            grounds = grounds.and(&self.state.known.grounds(end, filler).unwrap_or_default());
            for earlier in &counted[..index] {
                let Element::Object(other) = earlier.to else { continue };
                self.state.steps += 1;
                grounds = grounds.and(&self.state.tell_apart(end, other));
            }
        }
        Err(grounds)
    }

    fn find_successor(&mut self, task: Task) -> Drawn {
        let Task::Successor { fact, earlier, grounds } = task.clone() else { return Ok(()) };
        let Fact { object, concept, .. } = self.state.known.facts[fact];
        let (least, role, filler) = self.restriction(concept);
        let terms = &self.state.triggers.terms;
        self.state.steps += 1 + earlier.len() as u64;
        if let (&Node::Individual(individual), true, 1) =
            (terms.node(filler), filler.is_positive(), least)
        {
            let (end, placed) = self.state.places[&Some(individual)].clone();
            self.state.link(role, object, end, grounds.and(&placed));
            return Ok(());
        }
        let outgoing = self.state.known.outgoing(object, role);
        let present =
            outgoing.iter().filter(|&&at| self.is_in(self.state.known.links[at].to, filler));
        if earlier.is_empty() && present.take(least).count() == least {
            return Ok(());
        }
        if terms.is_data(role) {
            let mut values = self.values_for(object, role, filler);
            let are_all = values.len() < MOST_VALUES
                && is_exhausted(terms, filler)
                && is_settled(terms, filler);
            values.retain(|&value| !earlier.contains(&Element::Value(value)));
            let grounds = if are_all { grounds } else { grounds.and(&Grounds::guess()) };
            return self.choose(task, values.into_iter().map(Alternative::Value), grounds);
        }
        let path = self.path(&task)[self.plan.shared_path];
        let is_fit = |other: &&u32| {
            self.state
                .objects
                .get(**other as usize)
                .is_some_and(|it| it.path[self.plan.shared_path] == path)
                && !earlier.contains(&Element::Object(**other))
        };
        let shared =
            Vec::from_iter(self.shared.get(&path).into_iter().flatten().filter(is_fit).copied());
        self.choose(
            task,
            shared.into_iter().map(Alternative::Shared).chain([Alternative::New]),
            grounds,
        )
    }

    /// The values in `range` to try for `object`: those that it has already, and then others.
    fn values_for(&mut self, object: u32, role: Role, range: Concept) -> Vec<u32> {
        let (terms, known) = (&self.state.triggers.terms, &self.state.known);
        let fits = |value: &u32| is_in_range(terms, range, *value);
        let sought = self.state.triggers.by_role.get(&role).map_or(&[][..], |all| all);
        let others = self.values.entry((role, range)).or_insert_with(|| {
            let mut values = match terms.node(range) {
                &Node::Values(set) if range.is_positive() => {
                    terms.value_sets[set as usize].certain.clone()
                }
                _ => (0..terms.values).filter(fits).collect(),
            };
            // First come those that wake the fewest axioms, and so keep to the property's range.
            values.sort_by_cached_key(|&value| {
                sought.iter().filter(|(filler, _)| !is_in_range(terms, !*filler, value)).count()
            });
            values.truncate(MOST_VALUES);
            values
        });
        let properties =
            (0..terms.properties.len() as u32).map(Role::forward).take_while(|_| others.len() > 1);
        let links = properties
            .filter(|&role| terms.is_data(role))
            .flat_map(|role| known.outgoing(object, role));
        let own = links.filter_map(|&at| {
            if let Element::Value(value) = known.links[at].to { Some(value) } else { None }
        });
        let own = BTreeSet::from_iter(own.filter(fits));
        own.iter().chain(others.iter().filter(|value| !own.contains(value))).copied().collect()
    }

    /// Makes `element` the successor that `task` asks for. That it is this element rests on the
    /// choices `chosen`.
    fn take_successor(&mut self, task: Task, element: Element, chosen: Grounds) -> Drawn {
        let Task::Successor { fact, earlier, grounds: so_far } = task else { return Ok(()) };
        let Fact { object, concept, grounds, .. } = self.state.known.facts[fact].clone();
        let (least, role, filler) = self.restriction(concept);
        if earlier.contains(&element) {
            return Err(so_far.and(&chosen));
        }
        if earlier.len() + 1 < least {
            let earlier = earlier.iter().copied().chain([element]).collect();
            self.state.agendas[SUCCESSORS].tasks.push(Task::Successor {
                fact,
                earlier,
                grounds: so_far.and(&chosen),
            });
        }
        let Element::Object(end) = element else {
            self.state.known.add_link(Link {
                role,
                from: object,
                to: element,
                grounds,
                value_grounds: chosen,
            });
            return Ok(());
        };
        let grounds = grounds.and(&chosen);
        self.state.link(role, object, end, grounds.clone());
        self.state.require(end, filler, &grounds)
    }

    /// Makes true the heads of the rules whose bodies may hold in `model`. `None` if that adds nothing.
    fn apply_rules(
        &mut self,
        axioms: &[&Axiom],
        model: &Interpretation,
        limits: &Limits,
    ) -> Result<Option<Drawn>, Error> {
        let mut evaluator = Evaluator::new(&self.state.triggers.terms, model, limits);
        let size = |state: &State| state.known.facts.len() + state.known.links.len();
        let before = size(&self.state);
        self.state.steps += before as u64;
        for axiom in axioms {
            let Axiom::Rule { body, head } = axiom else { continue };
            for binding in evaluator.unmet_bindings(body, head)? {
                for atom in head {
                    let elements: Option<Vec<_>> = atom
                        .arguments()
                        .into_iter()
                        .map(|it| evaluator.element(it, &binding))
                        .collect();
                    match (atom, elements.as_deref()) {
                        (&Atom::Is(concept, _), Some(&[Element::Object(object)])) => {
                            if let Err(contradiction) =
                                self.state.require(object, concept, &Grounds::guess())
                            {
                                return Ok(Some(Err(contradiction)));
                            }
                        }
                        (&Atom::Link(role, ..), Some(&[Element::Object(from), to]))
                            if self.state.triggers.terms.is_data(role)
                                == matches!(to, Element::Value(_)) =>
                        {
                            let (grounds, value_grounds) = (Grounds::guess(), Grounds::default());
                            self.state.known.add_link(Link {
                                role,
                                from,
                                to,
                                grounds,
                                value_grounds,
                            });
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok((size(&self.state) > before).then_some(Ok(())))
    }
}
