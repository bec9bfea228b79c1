//! Ids, operators, and what the arena records about each formula.

use smallvec::{SmallVec, smallvec};

use super::Arena;

/// A formula in an [`Arena`]. Deliberately not `Ord`: see [`Arena::rank`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(u32);

pub type Ids = SmallVec<[Id; 4]>;

/// A variable, numbered in order of first occurrence in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

/// An agent, numbered in order of first occurrence in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Agent(pub u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    True,
    False,
    Var(Var),
    And(Ids),
    Or(Ids),
    Box(Agent, Id),
    /// Intuitionistic only.
    Implies(Id, Id),
    /// Classical only.
    NotVar(Var),
    /// Classical only.
    Diamond(Agent, Id),
}

/// The modal depths, one bit each, at which the pivot occurs. The last bit stands for all deeper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Occurrences {
    pub positive: u32,
    pub negative: u32,
}

pub(super) struct Node {
    /// The formula and, in K and GL, its negation.
    pub kinds: [Kind; 2],
    pub sizes: [u32; 2],
    pub hash: u64,
    pub first_var: Var,
    pub pivot: Occurrences,
}

impl Id {
    pub const TRUE: Id = Id(0);
    pub const FALSE: Id = Id(1);
    pub const PIVOT: Id = Id(2);

    pub(super) fn of_index(index: usize) -> Id {
        Id(u32::try_from(index * 2).expect("the memory limit keeps the arena below 2^31 nodes"))
    }

    pub fn constant(value: bool) -> Id {
        if value { Id::TRUE } else { Id::FALSE }
    }

    pub fn is_constant(self) -> bool {
        self.index() == 0
    }

    pub(super) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(super) fn side(self) -> usize {
        (self.0 & 1) as usize
    }

    pub fn is_negated(self) -> bool {
        self.side() == 1
    }

    /// The negation in K and GL. In IL and iSL it names no formula, except for a constant.
    pub fn flipped(self) -> Id {
        Id(self.0 ^ 1)
    }

    /// The one of a dual pair that is not negated.
    pub fn unsigned(self) -> Id {
        Id(self.0 & !1)
    }
}

impl Var {
    /// The variable being removed is renamed to this one, so a node can record where it occurs.
    pub const PIVOT: Var = Var(0);
    /// Stands for the pivot outside every box, while the boxes are worked on.
    pub const SURFACE: Var = Var(1);
    pub const FIRST_NAMED: Var = Var(2);
}

impl Kind {
    pub fn operands(&self) -> Ids {
        match self {
            Kind::True | Kind::False | Kind::Var(_) | Kind::NotVar(_) => Ids::new(),
            Kind::And(parts) | Kind::Or(parts) => Ids::from_slice(parts),
            Kind::Box(_, body) | Kind::Diamond(_, body) => smallvec![*body],
            Kind::Implies(antecedent, consequent) => smallvec![*antecedent, *consequent],
        }
    }
}

impl Occurrences {
    pub const DEEPEST: u32 = 1 << 31;

    pub fn depths(self) -> u32 {
        self.positive | self.negative
    }

    /// Whether there is at most one polarity.
    pub fn is_pure(self) -> bool {
        self.positive == 0 || self.negative == 0
    }

    pub fn negated(self) -> Self {
        Self { positive: self.negative, negative: self.positive }
    }

    pub fn union(self, other: Self) -> Self {
        Self { positive: self.positive | other.positive, negative: self.negative | other.negative }
    }

    fn boxed(self) -> Self {
        let deeper = |depths: u32| (depths << 1) | (depths & Self::DEEPEST);
        Self { positive: deeper(self.positive), negative: deeper(self.negative) }
    }
}

impl Node {
    /// A hash of the structure, the same in every run.
    pub fn hash(arena: &Arena, kind: &Kind) -> u64 {
        fn mix(state: u64, word: u64) -> u64 {
            let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
            ((product >> 64) as u64 ^ product as u64).wrapping_add(state.rotate_left(29))
        }
        let add = |state, id: &Id| mix(state, arena.node(*id).hash.wrapping_add(id.side() as u64));
        let seed = |tag: u64, label: u32| mix(tag << 40 | 0x51ed_270b, label.into());
        match kind {
            Kind::True | Kind::False => seed(1, 0),
            Kind::Var(var) | Kind::NotVar(var) => seed(2, var.0),
            Kind::And(parts) => parts.iter().fold(seed(3, 0), add),
            Kind::Or(parts) => parts.iter().fold(seed(4, 0), add),
            Kind::Implies(a, b) => add(add(seed(5, 0), a), b),
            Kind::Box(agent, body) | Kind::Diamond(agent, body) => add(seed(6, agent.0), body),
        }
    }

    pub fn new(arena: &Arena, kind: Kind, hash: u64) -> Self {
        let operands = kind.operands();
        let mut first_var = Var(u32::MAX);
        let mut pivot = Occurrences::default();
        for &operand in &operands {
            first_var = first_var.min(arena.node(operand).first_var);
            pivot = pivot.union(arena.pivot(operand));
        }
        match kind {
            Kind::Var(var) => (first_var, pivot.positive) = (var, (var == Var::PIVOT).into()),
            Kind::Box(..) => pivot = pivot.boxed(),
            Kind::Implies(a, b) => pivot = arena.pivot(a).negated().union(arena.pivot(b)),
            _ => {}
        }
        let dual = match &kind {
            _ if !arena.is_classical() => Kind::False,
            Kind::Var(var) => Kind::NotVar(*var),
            Kind::And(parts) => Kind::Or(parts.iter().map(|part| part.flipped()).collect()),
            Kind::Box(agent, body) => Kind::Diamond(*agent, body.flipped()),
            _ => Kind::False,
        };
        let sizes =
            [&kind, &dual].map(|kind| printed_size(arena, kind).min(u32::MAX.into()) as u32);
        Self { kinds: [kind, dual], sizes, hash, first_var, pivot }
    }

    /// What the node costs, with its share of the hash table.
    pub fn bytes(&self) -> usize {
        let spilled = |kind: &Kind| match kind {
            Kind::And(parts) | Kind::Or(parts) if parts.spilled() => parts.capacity() * 4,
            _ => 0,
        };
        size_of::<Self>() + 40 + spilled(&self.kinds[0]) + spilled(&self.kinds[1])
    }
}

/// The size of the text that export chooses, which places negations as cheaply as possible.
fn printed_size(arena: &Arena, kind: &Kind) -> u64 {
    match kind {
        Kind::True | Kind::False | Kind::Var(_) => 1,
        Kind::NotVar(_) => 2,
        Kind::Box(_, body) | Kind::Diamond(_, body) | Kind::Implies(body, Id::FALSE) => {
            1 + arena.size(*body)
        }
        Kind::Implies(a, b) => 1 + arena.size(*a) + arena.size(*b),
        Kind::And(parts) | Kind::Or(parts) => {
            let negated = parts.iter().filter(|&&part| arena.is_shorter_negated(part)).count();
            // A conjunction gathers these under one `~`; a disjunction moves them before a `->`.
            let needs_not =
                if matches!(kind, Kind::And(_)) { negated > 0 } else { negated == parts.len() };
            let total: u64 = parts.iter().map(|&part| arena.size(part) + 1).sum();
            total - 1 - negated as u64 + u64::from(needs_not)
        }
    }
}
