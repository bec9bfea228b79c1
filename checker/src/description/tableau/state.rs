//! The state of a search for a model, and how it returns to an earlier one.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use uniterp_syntax::description::Concept;

use super::facts::Facts;
use super::grounds::{Grounds, Level};
use crate::description::interpretation::{Element, Interpretation};
use crate::description::triggers::Triggers;

/// How many of the last steps on the path to an object are remembered.
pub const LONGEST_PATH: usize = 3;

/// Digests of the last 0, 1, … steps on the path to an object. The first is of its concept alone.
pub type Path = [u64; LONGEST_PATH + 1];

pub struct Object {
    /// The choice by which this object was made as a new one.
    pub level: Level,
    pub path: Path,
}

/// Something that needs a choice.
#[derive(Clone)]
pub enum Task {
    /// To find the object of an individual, or with `None` the object that is sought.
    Place(Option<u32>),
    /// To make true the union that is the fact at this position.
    Union(usize),
    /// To keep to the upper bound that is the fact at this position.
    Bound(usize),
    /// To find the next successor for the lower bound that is the `fact` at this position, beside
    /// the `earlier` ones.
    Successor { fact: usize, earlier: Rc<[Element]>, grounds: Grounds },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Alternative {
    Fact(u32, Concept),
    /// Take an object that was made for the same restriction. This is a shortcut: the other
    /// alternatives cover its case.
    Shared(u32),
    /// Take a new object, of which nothing is known. It stands for any object but those that it is
    /// told apart from.
    New,
    /// Take an old object, which the new one has had to be told apart from.
    Old(u32),
    Value(u32),
}

pub struct Choice {
    pub task: Task,
    pub before: Lengths,
    /// The alternative that is being followed.
    pub present: Alternative,
    pub rest: VecDeque<Alternative>,
    /// The objects that have been put among the alternatives.
    pub suggested: Vec<u32>,
    /// The choices on which one of the alternatives must hold, and those on which the alternatives
    /// tried so far have failed.
    pub grounds: Grounds,
}

/// A list of tasks, of which the first few are done.
#[derive(Default)]
pub struct Agenda {
    pub tasks: Vec<Task>,
    pub done: usize,
}

/// The indices of the agendas, in the order in which they are served. New objects come last, so
/// that a contradiction among the existing ones is found first.
pub const PLACES: usize = 0;
pub const UNIONS: usize = 1;
pub const BOUNDS: usize = 2;
pub const SUCCESSORS: usize = 3;

/// How long each list was at some time, and how far it had been worked through.
#[derive(Clone, Copy)]
pub struct Lengths {
    objects: usize,
    facts: [usize; 2],
    links: [usize; 2],
    agendas: [[usize; 2]; 4],
}

pub struct State<'a> {
    pub triggers: &'a Triggers,
    pub known: Facts,
    /// How many facts and links have had their consequences drawn.
    pub facts_done: usize,
    pub links_done: usize,
    pub objects: Vec<Object>,
    pub agendas: [Agenda; 4],
    pub choices: Vec<Choice>,
    /// The object of each individual, and under `None` the object that is sought, each with the
    /// choices that this rests on.
    pub places: BTreeMap<Option<u32>, (u32, Grounds)>,
    pub steps: u64,
    // The next two are never cut back. An entry is checked against the facts when it is used.
    /// The clauses that wait for an object to be in a concept.
    pub waiting: FxHashMap<(u32, Concept), Vec<usize>>,
    /// For an object and a set of disjoint concepts, the one that it was last found in.
    pub in_group: FxHashMap<(u32, usize), Concept>,
}

impl<'a> State<'a> {
    pub fn new(triggers: &'a Triggers) -> Self {
        let (known, facts_done, links_done, objects, agendas) = Default::default();
        let (choices, places, steps, waiting, in_group) = Default::default();
        Self {
            triggers,
            known,
            facts_done,
            links_done,
            objects,
            agendas,
            choices,
            places,
            steps,
            waiting,
            in_group,
        }
    }

    pub fn bytes(&self) -> usize {
        200 * (self.known.facts.len() + self.known.links.len() + self.choices.len())
            + 60 * self.waiting.len()
    }

    pub fn lengths(&self) -> Lengths {
        Lengths {
            objects: self.objects.len(),
            facts: [self.known.facts.len(), self.facts_done],
            links: [self.known.links.len(), self.links_done],
            agendas: self.agendas.each_ref().map(|agenda| [agenda.tasks.len(), agenda.done]),
        }
    }

    pub fn return_to(&mut self, Lengths { objects, facts, links, agendas }: Lengths) {
        self.objects.truncate(objects);
        self.known.truncate(&self.triggers.terms, facts[0], links[0]);
        (self.facts_done, self.links_done) = (facts[1], links[1]);
        for (agenda, [length, done]) in self.agendas.iter_mut().zip(agendas) {
            agenda.tasks.truncate(length);
            agenda.done = done;
        }
    }

    /// The choices on which two objects are different. That is the choice to make the later one
    /// new, which now gets the earlier one as a further alternative.
    pub fn tell_apart(&mut self, first: u32, second: u32) -> Grounds {
        let (earlier, level) = (first.min(second), self.objects[first.max(second) as usize].level);
        let choice = &mut self.choices[level as usize - 1];
        if !choice.suggested.contains(&earlier) {
            choice.suggested.push(earlier);
            choice.rest.push_back(Alternative::Old(earlier));
        }
        Grounds::of(level)
    }

    /// The least interpretation with these facts.
    pub fn interpretation(&self) -> Interpretation {
        let places =
            self.places.iter().filter_map(|(individual, place)| Some(((*individual)?, place.0)));
        let mut model = Interpretation {
            objects: self.objects.len() as u32,
            places: places.collect(),
            ..Interpretation::default()
        };
        self.known.fill(&self.triggers.terms, &mut model);
        model
    }
}
