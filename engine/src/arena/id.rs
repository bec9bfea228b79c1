//! Ids, operators, and where the pivot occurs.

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

    /// The one of a dual pair that is not negated.
    pub fn unsigned(self) -> Id {
        Id(self.0 & !1)
    }
}

impl Agent {
    const PLAIN: u32 = 1 << 31;

    /// The same agent as K has it, without the cycles of the arena's logic. No formula has both kinds.
    pub fn plain(self) -> Agent {
        Agent(self.0 | Self::PLAIN)
    }

    pub fn is_plain(self) -> bool {
        self.0 & Self::PLAIN != 0
    }

    /// The agent that it is in the arena's own logic.
    pub fn own(self) -> Agent {
        Agent(self.0 & !Self::PLAIN)
    }
}

impl Var {
    /// The variable being removed is renamed to this one, so a node can record where it occurs.
    pub const PIVOT: Var = Var(0);
    /// Stands for the pivot outside every box, while the boxes are worked on.
    pub const SURFACE: Var = Var(1);
    pub const FIRST_NAMED: Var = Var(2);
    /// No input has as many variables.
    const FIRST_RIGID: u32 = 1 << 30;
    const FIRST_SELECTOR: u32 = 1 << 31;

    /// A variable of the engine's own, which stands for a box inside a box.
    pub fn rigid(number: usize) -> Var {
        Var(Self::FIRST_RIGID + number as u32)
    }

    /// Its number among the rigid variables, if it is one.
    pub fn as_rigid(self) -> Option<usize> {
        let number =
            self.0.checked_sub(Self::FIRST_RIGID).filter(|_| self.0 < Self::FIRST_SELECTOR);
        number.map(|number| number as usize)
    }

    /// A variable of the engine's own, which stands for a guard.
    pub fn selector(number: usize) -> Var {
        Var(Self::FIRST_SELECTOR + number as u32)
    }

    /// Its number among the selectors, if it is one.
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

    pub(super) fn boxed(self) -> Self {
        let deeper = |depths: u32| (depths << 1) | (depths & Self::DEEPEST);
        Self { positive: deeper(self.positive), negative: deeper(self.negative) }
    }
}
