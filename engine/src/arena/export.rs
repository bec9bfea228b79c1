//! From the arena back to a user's formula, with negations placed as cheaply as possible. Among the
//! texts of that size it prefers the one with the fewest *flaws*: negations of anything but a
//! variable, and implications to the left of another or under a negation.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::{Connective, Formula, Modality};

use super::{Arena, Id, Ids, Kind, Var, Vocabulary};
use crate::limits::with_stack;

impl Vocabulary {
    /// The formula behind `id`, which must not contain the pivot.
    pub fn export(&self, arena: &Arena, id: Id) -> Formula {
        self.export_naming_pivot(arena, id, Var::PIVOT)
    }

    /// The formulas behind the `rules`, with each pair of converses as one.
    pub fn export_each(&self, arena: &Arena, rules: Vec<Id>) -> Vec<Formula> {
        let texts = Exporter::new(arena, self, Var::PIVOT).conjuncts(&rules, Side::Right);
        texts.into_iter().map(|text| text.formula).collect()
    }

    /// Exports the axioms of a theory one after another, so that they share their parts. Negations
    /// stay where they are, as `¬(a ∧ b)` is how an ontology says that classes are disjoint.
    pub fn exporter<'a>(&'a self, arena: &'a Arena) -> impl FnMut(Id) -> Formula + 'a {
        let mut exporter = Exporter { chooses: false, ..Exporter::new(arena, self, Var::PIVOT) };
        move |id| exporter.export(id, Side::Left).formula
    }

    /// The formula behind `id`, with the pivot called by the name of `pivot`.
    pub fn export_naming_pivot(&self, arena: &Arena, id: Id, pivot: Var) -> Formula {
        Exporter::new(arena, self, pivot).export(id, Side::Right).formula
    }
}

/// Where a part stands. On the left, of an implication or under a negation, an implication is a flaw.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Left,
    Right,
}

/// One way to write a formula.
#[derive(Clone)]
struct Text {
    formula: Formula,
    flaws: u64,
}

impl Text {
    fn negated(self) -> Self {
        let is_flaw = !matches!(self.formula.kind(), uniterp_syntax::Kind::Var(_));
        Self { formula: !self.formula, flaws: self.flaws.saturating_add(is_flaw.into()) }
    }

    fn implies(self, consequent: Self, side: Side) -> Self {
        let flaws = self.flaws.saturating_add(consequent.flaws);
        let formula = self.formula.implies(consequent.formula);
        Self { formula, flaws: flaws.saturating_add((side == Side::Left).into()) }
    }

    fn joined(texts: Vec<Self>, join: fn(Vec<Formula>) -> Formula) -> Self {
        let flaws = texts.iter().map(|text| text.flaws).fold(0, u64::saturating_add);
        Self { formula: join(texts.into_iter().map(|text| text.formula).collect()), flaws }
    }

    /// This text, unless the `other` has fewer flaws.
    fn or_rather(self, other: Self) -> Self {
        if other.flaws < self.flaws { other } else { self }
    }
}

struct Exporter<'a> {
    arena: &'a Arena,
    vocabulary: &'a Vocabulary,
    pivot: Var,
    /// Whether texts of the same size are compared.
    chooses: bool,
    done: FxHashMap<(Id, Side), Text>,
}

impl<'a> Exporter<'a> {
    fn new(arena: &'a Arena, vocabulary: &'a Vocabulary, pivot: Var) -> Self {
        Self { arena, vocabulary, pivot, chooses: true, done: FxHashMap::default() }
    }

    fn export(&mut self, id: Id, side: Side) -> Text {
        // So short a formula has no implication, and is the same on both sides.
        let side = if self.arena.size(id) < 3 { Side::Left } else { side };
        if let Some(text) = self.done.get(&(id, side)) {
            return text.clone();
        }
        let text = with_stack(|| self.build(id, side));
        self.done.insert((id, side), text.clone());
        text
    }

    fn each(&mut self, ids: &[Id], side: Side) -> Vec<Text> {
        ids.iter().map(|&id| self.export(id, side)).collect()
    }

    fn build(&mut self, id: Id, side: Side) -> Text {
        let (arena, vocabulary) = (self.arena, self.vocabulary);
        let flawless = |formula| Text { formula, flaws: 0 };
        match *arena.kind(id) {
            Kind::True | Kind::False => flawless(Formula::constant(id == Id::TRUE)),
            Kind::Var(var) => flawless(Formula::var(match var {
                Var::PIVOT => vocabulary.name(self.pivot),
                Var::SURFACE => vocabulary.primed(self.pivot),
                named => vocabulary.name(named),
            })),
            Kind::NotVar(_) => self.export(id.flipped(), side).negated(),
            Kind::Implies(a, Id::FALSE) => self.not_all(&arena.conjuncts(a), side),
            Kind::Implies(a, b) => self.export(a, Side::Left).implies(self.export(b, side), side),
            ref kind @ (Kind::Box(agent, body) | Kind::Diamond(agent, body)) => {
                let modality =
                    if let Kind::Box(..) = kind { Modality::Box } else { Modality::Diamond };
                let Text { formula, flaws } = self.export(body, side);
                Text { formula: formula.modal(modality, vocabulary.agent_name(agent)), flaws }
            }
            Kind::And(ref parts) => {
                let (plain, negated) = self.by_sign(parts);
                let mut conjuncts = self.conjuncts(&plain, side);
                if !negated.is_empty() {
                    let none =
                        Text::joined(self.each(&negated, Side::Left), Formula::any).negated();
                    conjuncts.push(match negated[..] {
                        [only] if self.chooses => none.or_rather(self.export(only.flipped(), side)),
                        _ => none,
                    });
                }
                Text::joined(conjuncts, Formula::all)
            }
            Kind::Or(ref parts) => {
                let (plain, negated) = self.by_sign(parts);
                if plain.is_empty() {
                    return self.not_all(&negated, side);
                }
                let some = Text::joined(self.each(&plain, side), Formula::any);
                if negated.is_empty() {
                    some
                } else {
                    self.antecedent(&negated).implies(some, side)
                }
            }
        }
    }

    fn antecedent(&mut self, parts: &[Id]) -> Text {
        let texts = match self.arena.is_classical() {
            true => self.each(parts, Side::Left),
            false => self.conjuncts(parts, Side::Left),
        };
        Text::joined(texts, Formula::all)
    }

    /// That not all `parts` hold: `¬(a ∧ b)`, or `a → ¬b`, which is as long.
    fn not_all(&mut self, parts: &[Id], side: Side) -> Text {
        let together = self.antecedent(parts).negated();
        if !self.chooses || parts.len() < 2 {
            return together;
        }
        let mut gain = |&at: &usize| {
            i128::from(self.export(parts[at], Side::Left).flaws)
                - i128::from(self.denial(parts[at], side).flaws)
        };
        let last = (0..parts.len()).max_by_key(|at| gain(at)).expect("there are parts");
        let others = [&parts[..last], &parts[last + 1..]].concat();
        together.or_rather(self.antecedent(&others).implies(self.denial(parts[last], side), side))
    }

    /// The negation of `part`, with one symbol more than that has.
    fn denial(&mut self, part: Id, side: Side) -> Text {
        match self.arena.is_classical() {
            true => self.export(part.flipped(), side),
            false => self.export(part, Side::Left).negated(),
        }
    }

    /// The texts of these conjuncts. Two converses become one equivalence, which has the same size and
    /// is easier to read. Each of its halves is on the left once, so they are compared as they are there.
    fn conjuncts(&mut self, parts: &[Id], side: Side) -> Vec<Text> {
        let on_left = self.each(parts, Side::Left);
        let halves = Vec::from_iter(on_left.iter().map(|text| match text.formula.kind() {
            uniterp_syntax::Kind::Binary(Connective::Implies, a, b) => Some((a, b)),
            _ => None,
        }));
        let mut open = FxHashSet::from_iter(halves.iter().flatten().copied());
        let mut texts = Vec::with_capacity(parts.len());
        for ((&part, text), halves) in parts.iter().zip(&on_left).zip(halves) {
            match halves {
                Some(own) if !open.remove(&own) => {}
                Some((a, b)) if open.remove(&(b, a)) => {
                    texts.push(Text { formula: a.clone().iff(b.clone()), flaws: text.flaws });
                }
                _ => texts.push(self.export(part, side)),
            }
        }
        texts
    }

    /// Splits `parts` into those that are best written as they are, and the negations of the
    /// others.
    fn by_sign(&self, parts: &[Id]) -> (Ids, Ids) {
        let (negated, plain): (Ids, Ids) =
            parts.iter().copied().partition(|&part| self.arena.is_shorter_negated(part));
        (plain, negated.into_iter().map(Id::flipped).collect())
    }
}
