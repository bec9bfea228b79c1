//! Ids of formulas, their operators, and where the *pivot* occurs in them. The pivot is the
//! variable that is being removed.

use smallvec::{SmallVec, smallvec};

/// A formula in an arena. Deliberately not `Ord`: sort by `Arena::rank`.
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
    /// An implication, in the intuitionistic logics only.
    Implies(Id, Id),
    /// A negated variable, in the classical logics only.
    NotVar(Var),
    /// A diamond, in the classical logics only.
    Diamond(Agent, Id),
}

/// The modal depths at which the pivot occurs positively, and negatively, with one bit for each
/// depth. The last bit stands for all deeper ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Occurrences {
    pub positive: u32,
    pub negative: u32,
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

    /// The negation in a classical logic. In IL, iSL and KM it names no formula, except for a constant.
    pub fn flipped(self) -> Id {
        Id(self.0 ^ 1)
    }

    /// Of a formula and its negation, which are stored together, the one that is not the negation.
    pub fn unsigned(self) -> Id {
        Id(self.0 & !1)
    }
}

impl Agent {
    const PLAIN: u32 = 1 << 31;

    /// The *plain* copy of this agent: its boxes are those of K, without the frame conditions of
    /// the arena's logic. No formula has both kinds.
    pub fn plain(self) -> Agent {
        Agent(self.0 | Self::PLAIN)
    }

    pub fn is_plain(self) -> bool {
        self.0 & Self::PLAIN != 0
    }

    /// The agent of the arena's own logic that this one is, or is the plain copy of.
    pub fn own(self) -> Agent {
        Agent(self.0 & !Self::PLAIN)
    }
}

impl Var {
    /// The variable being removed is renamed to this one, so a node can record where it occurs.
    pub const PIVOT: Var = Var(0);
    /// Stands for the pivot's occurrences outside every box, while those inside the boxes are being
    /// removed.
    pub const SURFACE: Var = Var(1);
    pub const FIRST_NAMED: Var = Var(2);
    /// The engine's own variables are numbered from here on. No input has as many variables.
    const FIRST_RIGID: u32 = 1 << 30;
    const FIRST_EVENT: u32 = 3 << 29;
    const FIRST_SELECTOR: u32 = 1 << 31;

    /// A *rigid* variable: one of the engine's own, which stands for a box or diamond inside a box,
    /// and so has one value throughout a cluster.
    pub fn rigid(number: usize) -> Var {
        Var(Self::FIRST_RIGID + number as u32)
    }

    /// The variable's number among the rigid variables, if it is one of those.
    pub fn as_rigid(self) -> Option<usize> {
        self.number_in(Self::FIRST_RIGID..Self::FIRST_EVENT)
    }

    /// An *event*: a variable of the engine's own, which stands for a conclusion's box or disjunct
    /// while other variables are removed.
    pub fn event(number: usize) -> Var {
        Var(Self::FIRST_EVENT + number as u32)
    }

    /// The variable's number among the events, if it is one of those.
    pub fn as_event(self) -> Option<usize> {
        self.number_in(Self::FIRST_EVENT..Self::FIRST_SELECTOR)
    }

    fn number_in(self, range: std::ops::Range<u32>) -> Option<usize> {
        range.contains(&self.0).then(|| (self.0 - range.start) as usize)
    }

    /// A *selector*: a variable of the engine's own, which stands for the body of a guarded box
    /// `g → □δ`.
    pub fn selector(number: usize) -> Var {
        Var(Self::FIRST_SELECTOR + number as u32)
    }

    /// The variable's number among the selectors, if it is one of those.
    pub fn as_selector(self) -> Option<usize> {
        self.0.checked_sub(Self::FIRST_SELECTOR).map(|number| number as usize)
    }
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

    /// Whether the pivot occurs with at most one polarity.
    pub fn is_pure(self) -> bool {
        self.positive == 0 || self.negative == 0
    }

    pub fn negated(self) -> Self {
        Self { positive: self.negative, negative: self.positive }
    }

    pub fn union(self, other: Self) -> Self {
        Self { positive: self.positive | other.positive, negative: self.negative | other.negative }
    }

    pub(super) fn boxed(self) -> Self {
        let deeper = |depths: u32| (depths << 1) | (depths & Self::DEEPEST);
        Self { positive: deeper(self.positive), negative: deeper(self.negative) }
    }
}
