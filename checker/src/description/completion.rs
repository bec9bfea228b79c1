//! What Horn clauses derive about some concepts, by the completion rules for EL (Baader, Brandt and
//! Lutz). All that it finds follows from the ontology. For axioms in EL it finds all that follows.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::description::{Concept, Node, Role};

use super::horn::{Horn, number};
use crate::Error;
use crate::limits::Limits;

/// Estimates of the bytes that an object takes, and something that is known of it.
const OBJECT_BYTES: usize = 500;
const FACT_BYTES: usize = 40;

/// An object that stands for all that are in some concepts.
#[derive(Default)]
pub struct Object {
    /// The concepts that it is in, each with whether it has been taken apart.
    known: FxHashMap<Concept, bool>,
    /// The clauses that wait for a further premise, under that premise.
    waiting: FxHashMap<Concept, Vec<usize>>,
    /// The lists of disjoint concepts of which it is in one.
    lists: FxHashSet<usize>,
    /// For each role, the concepts `∃role.C` that clauses ask for and for which the object is in C.
    offers: FxHashMap<usize, Vec<Concept>>,
    pub successors: FxHashMap<usize, FxHashSet<usize>>,
    /// For each role, the predecessors, each with whether transitivity has made the link.
    predecessors: FxHashMap<usize, Vec<(usize, bool)>>,
}

impl Object {
    pub fn is_in(&self, concept: Concept) -> bool {
        self.known.contains_key(&concept)
    }

    pub fn concepts(&self) -> impl Iterator<Item = Concept> {
        self.known.keys().copied()
    }
}

enum News {
    /// An object is in a concept, which it is news to know or to take apart.
    Member {
        object: usize,
        concept: Concept,
        is_new: bool,
        takes_apart: bool,
    },
    Link {
        from: usize,
        role: usize,
        to: usize,
        by_transitivity: bool,
    },
}

pub struct Completion<'a> {
    horn: &'a Horn<'a>,
    limits: &'a Limits,
    pub objects: Vec<Object>,
    by_concepts: FxHashMap<Vec<Concept>, usize>,
    /// For each role that has been met, the positions of the steps that it can begin, and end.
    steps: FxHashMap<usize, [Vec<usize>; 2]>,
    news: VecDeque<News>,
    /// The position of a clause that is not to be used.
    pub without: Option<usize>,
    /// How many facts have been derived.
    pub facts: usize,
}

impl<'a> Completion<'a> {
    pub fn new(horn: &'a Horn, limits: &'a Limits) -> Self {
        let (objects, by_concepts, steps, news, without, facts) = Default::default();
        Self { horn, limits, objects, by_concepts, steps, news, without, facts }
    }

    /// The object for `concept`, with all that follows about it. The clauses must have been
    /// [prepared](Horn::prepare) for the concept.
    pub fn complete(&mut self, concept: Concept) -> Result<usize, Error> {
        let root = self.object(vec![concept]);
        while !self.objects[root].is_in(Concept::BOTTOM) {
            match self.news.pop_front() {
                None => break,
                Some(News::Member { object, concept, is_new, takes_apart }) => {
                    if takes_apart {
                        self.take_apart(object, concept);
                    }
                    if is_new {
                        self.apply_clauses(object, concept);
                    }
                }
                Some(News::Link { from, role, to, by_transitivity }) => {
                    self.follow(from, role, to, by_transitivity)
                }
            }
            self.facts += 1;
            if self.facts.is_multiple_of(4096) {
                self.limits.check(FACT_BYTES * self.facts + OBJECT_BYTES * self.objects.len())?;
            }
        }
        Ok(root)
    }

    /// Whether `object` is in `class`, or with a `role` has a successor that is.
    pub fn has_edge(&self, object: usize, role: Option<Role>, class: Concept) -> bool {
        let object = &self.objects[object];
        let Some(role) = role.filter(|_| !object.is_in(Concept::BOTTOM)) else {
            return object.is_in(Concept::BOTTOM) || object.is_in(class);
        };
        let along =
            object.successors.iter().filter(|it| self.horn.wider[*it.0].contains(&number(role)));
        along.flat_map(|(_, ends)| ends).any(|&end| self.objects[end].is_in(class))
    }

    fn object(&mut self, mut concepts: Vec<Concept>) -> usize {
        concepts.push(Concept::TOP);
        concepts.sort_unstable();
        concepts.dedup();
        self.by_concepts.get(&concepts).copied().unwrap_or_else(|| {
            let object = self.objects.len();
            self.objects.push(Object::default());
            concepts.iter().for_each(|&concept| self.learn(object, concept, true));
            self.by_concepts.insert(concepts, object);
            object
        })
    }

    fn learn(&mut self, object: usize, concept: Concept, takes_apart: bool) {
        let known = &mut self.objects[object].known;
        let before = known.get(&concept).copied();
        if before.is_none_or(|was_taken_apart| takes_apart && !was_taken_apart) {
            known.insert(concept, takes_apart);
            self.news.push_back(News::Member {
                object,
                concept,
                is_new: before.is_none(),
                takes_apart,
            });
        }
    }

    fn link(&mut self, from: usize, role: usize, to: usize, by_transitivity: bool) {
        if self.objects[from].successors.entry(role).or_default().insert(to) {
            self.news.push_back(News::Link { from, role, to, by_transitivity });
        }
    }

    fn take_apart(&mut self, object: usize, concept: Concept) {
        let horn = self.horn;
        match *horn.terms.node(concept) {
            _ if !concept.is_positive() => {}
            Node::All(ref parts) => parts.iter().for_each(|&part| self.learn(object, part, true)),
            Node::AtLeast(_, role, filler) if !horn.terms.is_data(role) => {
                let end = self.object(horn.range(role).chain([filler]).collect());
                self.link(object, number(role), end, false);
            }
            Node::Loop(property) => {
                let role = Role::forward(property);
                horn.range(role).for_each(|range| self.learn(object, range, true));
                self.link(object, number(role), object, false);
            }
            _ => {}
        }
    }

    fn apply_clauses(&mut self, object: usize, concept: Concept) {
        let horn = self.horn;
        let waiting = self.objects[object].waiting.remove(&concept).unwrap_or_default();
        for &position in horn.by_premise.get(&concept).into_iter().flatten().chain(&waiting) {
            let (clause, own) = (&horn.clauses[position], &mut self.objects[object]);
            match clause.premises.iter().find(|&&premise| !own.is_in(premise)) {
                _ if self.without == Some(position) => {}
                Some(&missing) => own.waiting.entry(missing).or_default().push(position),
                None => self.learn(object, clause.conclusion, !clause.is_composing),
            }
        }
        for &list in horn.lists.get(&concept).into_iter().flatten() {
            if !self.objects[object].lists.insert(list) {
                self.learn(object, Concept::BOTTOM, false);
            }
        }
        let asked = horn.asked.get(&concept).map_or(&[][..], |all| all);
        asked
            .iter()
            .for_each(|&(role, it)| self.objects[object].offers.entry(role).or_default().push(it));
        let predecessors = std::mem::take(&mut self.objects[object].predecessors);
        for (role, starts) in &predecessors {
            let met = asked.iter().filter(|it| horn.wider[*role].contains(&it.0)).map(|it| it.1);
            for given in met.chain((concept == Concept::BOTTOM).then_some(concept)) {
                starts.iter().for_each(|&(start, _)| self.learn(start, given, false));
            }
        }
        self.objects[object].predecessors = predecessors;
    }

    fn follow(&mut self, from: usize, role: usize, to: usize, by_transitivity: bool) {
        let (horn, wider) = (self.horn, &self.horn.wider[role]);
        let end = &mut self.objects[to];
        end.predecessors.entry(role).or_default().push((from, by_transitivity));
        let offered = wider.iter().filter_map(|sup| end.offers.get(sup)).flatten().copied();
        let given =
            Vec::from_iter(offered.chain(end.is_in(Concept::BOTTOM).then_some(Concept::BOTTOM)));
        given.into_iter().for_each(|concept| self.learn(from, concept, false));
        horn.domain(role).for_each(|concept| self.learn(from, concept, true));

        let [begun, ended] = self.steps.entry(role).or_insert_with(|| {
            let fitting = |link: fn(&super::horn::Step) -> usize| {
                (0..horn.steps.len()).filter(|&at| wider.contains(&link(&horn.steps[at]))).collect()
            };
            [fitting(|step| step.first), fitting(|step| step.second)]
        });
        // For `a ∘ b ⊑ b`, a path along a transitive `a` can be taken one link at a time.
        let mut made = Vec::new();
        for step in begun.iter().map(|&at| &horn.steps[at]) {
            let onward = self.objects[to].successors.iter();
            let onward = onward.filter(|it| horn.wider[*it.0].contains(&step.second));
            if !(by_transitivity && step.second == step.whole) {
                made.extend(onward.flat_map(|it| it.1).map(|&last| (from, step, last)));
            }
        }
        for step in ended.iter().map(|&at| &horn.steps[at]) {
            let before = self.objects[from].predecessors.iter();
            let before = before.filter(|it| horn.wider[*it.0].contains(&step.first));
            let starts =
                before.flat_map(|it| it.1).filter(|it| !(it.1 && step.second == step.whole));
            made.extend(starts.map(|&(start, _)| (start, step, to)));
        }
        for (start, step, last) in made {
            self.link(
                start,
                step.whole,
                last,
                step.first == step.whole && step.second == step.whole,
            );
        }
    }
}
