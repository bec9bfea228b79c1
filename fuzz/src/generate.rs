//! Random problems of several shapes. Most uniformly random formulas have a trivial interpolant.

use std::cell::Cell;

use quickcheck::{Arbitrary, Gen};
use uniterp_syntax::{Agent, Formula, Logic, Modality, Name, Notation, Quantifier};

use crate::{Problem, theories};

/// Pieces of the languages that the parsers read, and near misses.
#[rustfmt::skip]
const FRAGMENTS: [&str; 44] = [
    "(", ")", "[", "]", "<", ">", "{", "}", "-", "~", "&", "|", "|-", ",", ".", ";", "$", "$1", "=",
    "\\", "\\left", "\\mathit{", "\\langle ", "_{", "\"", "'", " ", "\n", "%", "/*", "let ", " in ", "v",
    "forall ", "∃", "□", "é", "\u{feff}", "\u{301}", "fof(a,axiom,", ").", "begin ", " end", "\0",
];

/// A formula of fewer symbols than this has no room for enough guarded rules.
const GUARDED_SIZE: usize = 15;

#[derive(Clone, Copy, Debug)]
pub struct Generator {
    /// The logic; `None` for any.
    pub logic: Option<Logic>,
    /// How many variables there are, removed or not.
    pub variables: usize,
    /// How many of the variables a case may remove.
    pub removed: usize,
    /// How many agents a logic with agents has; `None` for mostly one and sometimes two.
    pub agents: Option<usize>,
    /// Whether cases are ontologies, some of whose agents may be among the variables to remove.
    pub theories: bool,
}

thread_local! {
    /// The settings for the case that is being drawn. quickcheck hands `arbitrary` a size and
    /// nothing else.
    static CURRENT: Cell<Generator> = const { Cell::new(Generator::DEFAULT) };
}

impl Generator {
    pub const DEFAULT: Self =
        Self { logic: None, variables: 4, removed: 3, agents: None, theories: false };

    pub fn current() -> Self {
        CURRENT.get()
    }

    /// An arbitrary value, drawn while these settings are the current ones.
    pub fn arbitrary<T: Arbitrary>(self, random: &mut Gen) -> T {
        let before = CURRENT.replace(self);
        let value = T::arbitrary(random);
        CURRENT.set(before);
        value
    }

    /// A problem of about `random.size()` symbols or fewer, a second formula, and damaged text.
    pub fn draw(&self, random: &mut Gen) -> (Problem, Formula, String) {
        let logic = self.logic.or_else(|| random.choose(Logic::ALL).copied()).unwrap_or(Logic::K);
        let mut draw = Draw {
            random,
            logic,
            names: (0..self.variables).map(variable).collect(),
            removed: 1,
            agents: vec![None],
        };
        if self.theories {
            let (seed, size) =
                (draw.below(1 << 20) << 20 | draw.below(1 << 20), draw.random.size());
            let classes = (0..=self.variables).map(variable).collect();
            let (problem, other) =
                theories::Draw::case(seed as u64, logic, classes, self.removed, size);
            return (problem, other, String::new());
        }
        let agents = self.agents.unwrap_or_else(|| if draw.below(4) == 0 { 2 } else { 1 });
        if agents > 1 && logic.admits_box(&Some(name("r1"))).is_ok() {
            draw.agents = (0..agents).map(|index| Some(name(&format!("r{}", index + 1)))).collect();
        }
        let most = draw.random.size().max(1);
        let size = most - draw.below(most.div_ceil(2));
        let mut quantifier =
            if draw.below(2) == 0 { Quantifier::Exists } else { Quantifier::Forall };
        let shape = draw.below(if size >= GUARDED_SIZE { 11 } else { 9 });
        if matches!(shape, 6..=8 | 10) {
            draw.removed =
                (2 + draw.below(self.removed.max(2) - 1)).min(self.removed).min(self.variables);
        }
        let has_cluster = matches!(logic, Logic::K45 | Logic::KD45 | Logic::S5);
        let formula = match shape {
            1 | 6 if has_cluster && size >= GUARDED_SIZE && draw.below(2) == 0 => {
                draw.nested_boxes()
            }
            0 | 1 | 6 => draw.mixed_tree(size),
            2 | 3 | 7 => draw.rules(size, quantifier),
            9 | 10 => draw.guarded_rules(size, quantifier),
            _ => {
                quantifier = Quantifier::Exists;
                if shape == 8 { draw.gates(size) } else { draw.definitions(size) }
            }
        };
        let other = draw.mixed_tree(size.div_ceil(3));
        let text = draw.damaged(&formula);
        let variables = draw.names[..draw.removed].to_vec();
        (Problem { logic, quantifier, variables, formula }, other, text)
    }
}

fn name(text: &str) -> Name {
    Name::new(text).expect("generated names start with a letter")
}

fn variable(index: usize) -> Name {
    name(
        &["p", "q", "r", "s", "t"]
            .get(index)
            .map_or_else(|| format!("a{index}"), |&letter| letter.into()),
    )
}

struct Draw<'a> {
    random: &'a mut Gen,
    logic: Logic,
    /// The variables. The first `removed` of them are removed.
    names: Vec<Name>,
    removed: usize,
    agents: Vec<Agent>,
}

impl Draw<'_> {
    fn below(&mut self, bound: usize) -> usize {
        // quickcheck favours boundary numbers, so the bits come from fair choices instead.
        const DIGITS: [usize; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
        (0..5).fold(0, |sum, _| sum * 16 + self.random.choose(&DIGITS).unwrap_or(&0)) % bound.max(1)
    }

    fn removed_variable(&mut self) -> Formula {
        let index = self.below(self.removed);
        Formula::var(self.names[index].clone())
    }

    fn kept_variable(&mut self) -> Formula {
        let index = self.removed + self.below(self.names.len() - self.removed);
        self.names.get(index).cloned().map_or_else(|| Formula::constant(true), Formula::var)
    }

    fn tree(&mut self, size: usize) -> Formula {
        if size <= 1 {
            return match self.below(24) {
                0 => Formula::constant(self.below(3) == 0),
                1..=11 => self.removed_variable(),
                _ => self.kept_variable(),
            };
        }
        let modal = self.logic.admits_box(&None).is_ok();
        if size == 2 || self.below(10) < if modal { 3 } else { 1 } {
            let body = self.tree(size - 1);
            let agent = self.random.choose(&self.agents).cloned().flatten();
            return match (modal, self.below(5)) {
                (false, _) | (_, 0) => !body,
                (_, 1 | 2) if self.logic.is_classical() => body.modal(Modality::Diamond, agent),
                _ => body.modal(Modality::Box, agent),
            };
        }
        let left_size = 1 + self.below(size - 2);
        let (left, right) = (self.tree(left_size), self.tree(size - 1 - left_size));
        match self.below(16) {
            0..=3 => left.and(right),
            4..=7 => left.or(right),
            8 if size <= 7 => left.iff(right),
            _ => left.implies(right),
        }
    }

    /// A tree in which, if a few tries can manage it, a removed variable has both polarities.
    fn mixed_tree(&mut self, size: usize) -> Formula {
        let (logic, variables) = (self.logic, self.names[..self.removed].to_vec());
        let mut problem =
            Problem { logic, quantifier: Quantifier::Exists, variables, formula: self.tree(size) };
        for _ in 0..4 {
            if !problem.has_mixed_polarity() {
                problem.formula = self.tree(size);
            }
        }
        problem.formula
    }

    /// Rules `x -> f` and `f -> x`; for ∀ they imply a goal.
    fn rules(&mut self, size: usize, quantifier: Quantifier) -> Formula {
        let count = (size / 6).max(2);
        let theory = Formula::all((0..count).map(|_| {
            let body_size = 1 + self.below((size / count).saturating_sub(1));
            let (head, body) = (self.kept_variable(), self.tree(body_size));
            if self.below(3) == 0 { body.implies(head) } else { head.implies(body) }
        }));
        let goal_size = 1 + self.below(4);
        if quantifier == Quantifier::Forall { theory.implies(self.tree(goal_size)) } else { theory }
    }

    /// Rules `g -> []b` and `g -> x | b`, whose bodies mostly bound a removed variable, and a few
    /// that ask for a world. Sometimes they all stand under a modality, or beside another case.
    fn guarded_rules(&mut self, size: usize, quantifier: Quantifier) -> Formula {
        let rules = (0..(size / 5).max(3)).map(|index| {
            let rule = self.guarded(index % 2 == 0);
            if self.below(6) == 0 { self.demand() } else { rule }
        });
        let theory = Formula::all(rules.collect::<Vec<_>>());
        let other_size = 1 + self.below(4);
        let other = self.tree(other_size);
        match (quantifier, self.below(8)) {
            (Quantifier::Exists, 0) => self.modal(theory, Modality::Diamond),
            (Quantifier::Exists, 1) => theory.or(other),
            (Quantifier::Exists, _) => theory,
            (Quantifier::Forall, 0) => self.modal(theory.implies(other), Modality::Box),
            (Quantifier::Forall, _) => theory.implies(other),
        }
    }

    /// One guarded rule, with a lower or an upper bound on a removed variable at its end.
    fn guarded(&mut self, is_lower: bool) -> Formula {
        let (removed, kept) = (self.removed_variable(), self.guard());
        let mut body = match (self.below(8), is_lower) {
            (0, _) => self.tree(3),
            (1 | 2, _) => self.guarded(is_lower),
            (3..=5, true) => removed,
            (3 | 4, false) => !removed,
            (_, true) => kept.implies(removed),
            (_, false) => removed.implies(kept),
        };
        let has_boxes = self.logic.admits_box(&None).is_ok();
        body = match self.below(12) {
            0 => {
                let other = self.tree(2);
                self.modal(body, Modality::Box).or(self.modal(other, Modality::Box))
            }
            choice if has_boxes && (choice > 4 || self.logic.is_classical()) => {
                self.modal(body, Modality::Box)
            }
            _ => self.guard().or(body),
        };
        self.guard().implies(body)
    }

    /// A rule that some later world or successor has to satisfy.
    fn demand(&mut self) -> Formula {
        let size = 1 + self.below(4);
        let need = self.tree(size);
        let need = if self.logic.is_classical() || self.below(2) == 0 {
            self.modal(need, Modality::Box)
        } else {
            need.implies(self.tree(1))
        };
        need.implies(self.tree(1))
    }

    fn guard(&mut self) -> Formula {
        let variable = self.kept_variable();
        match self.below(8) {
            0 => !variable,
            1 => self.modal(variable, Modality::Box),
            _ => variable,
        }
    }

    /// `body` under `modality`, if the logic has one.
    fn modal(&mut self, body: Formula, modality: Modality) -> Formula {
        let agent = self.random.choose(&self.agents).cloned().flatten();
        if self.logic.admits_box(&agent).is_ok() { body.modal(modality, agent) } else { body }
    }

    /// One modality around five or six others, too many to be taken out of it by cases.
    fn nested_boxes(&mut self) -> Formula {
        let is_disjunction = self.below(2) == 0;
        let parts = Vec::from_iter((0..5 + self.below(2)).map(|_| {
            let (beside, size) = (self.kept_variable(), self.below(2));
            let (removed, other) = (
                self.removed_variable(),
                if size == 0 { self.kept_variable() } else { self.tree(2) },
            );
            let body =
                if self.below(2) == 0 { removed.implies(other) } else { other.implies(removed) };
            let modality = if self.below(2) == 0 { Modality::Box } else { Modality::Diamond };
            let inner = self.modal(body, modality);
            if is_disjunction { beside.and(inner) } else { beside.or(inner) }
        }));
        let outer = match is_disjunction {
            true => self.modal(Formula::any(parts), Modality::Box),
            false => self.modal(Formula::all(parts), Modality::Diamond),
        };
        outer.and(self.tree(4))
    }

    /// A definition of each removed variable, which may use the others, and a formula about them.
    fn gates(&mut self, size: usize) -> Formula {
        let each = size / (2 * self.removed + 1);
        let mut parts = Vec::from_iter((0..self.removed).map(|index| {
            Formula::var(self.names[index].clone()).iff(self.tree(each.saturating_sub(1)))
        }));
        parts.push(self.tree(each + 1));
        Formula::all(parts)
    }

    /// Definitions `x <-> f(p)`; in a modal logic they are sometimes also boxed.
    fn definitions(&mut self, size: usize) -> Formula {
        let count = (size / 10).max(1);
        let theory = Formula::all((0..count).map(|_| {
            let head =
                if self.below(8) == 0 { self.removed_variable() } else { self.kept_variable() };
            let body_size = 2 + self.below(size / count / 2);
            head.iff(self.tree(body_size))
        }));
        if self.logic.is_classical() && self.logic.admits_box(&None).is_ok() && self.below(4) == 0 {
            theory.clone().and(theory.modal(Modality::Box, self.agents[0].clone()))
        } else {
            theory
        }
    }

    /// The printed formula with a few pieces cut out or put in.
    fn damaged(&mut self, formula: &Formula) -> String {
        let notation = Notation::ALL[self.below(Notation::ALL.len())];
        let mut text: Vec<char> =
            formula.display(notation).shared(true).to_string().chars().collect();
        for _ in 0..=self.below(6) {
            let start = self.below(text.len() + 1);
            let end = text.len().min(start + self.below(3).pow(4));
            let piece = match FRAGMENTS.get(self.below(FRAGMENTS.len() + 6)) {
                Some(fragment) => (*fragment).to_owned(),
                None => String::arbitrary(self.random),
            };
            text.splice(start..end, piece.chars());
        }
        text.into_iter().collect()
    }
}
