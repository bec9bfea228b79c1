//! The steps of a certificate, and the terms that they speak of.

use serde::{Deserialize, Serialize};

use crate::{Agent, Formula, Modality, Name};

/// A position among a certificate's terms, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TermId(pub usize);

/// A position among a certificate's steps, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct StepId(pub usize);

/// A formula without quantifiers, made of earlier ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Term {
    /// A variable.
    Var(Name),
    /// A negation.
    Not(TermId),
    /// A conjunction; ⊤ if it is empty.
    And(Vec<TermId>),
    /// A disjunction; ⊥ if it is empty.
    Or(Vec<TermId>),
    /// An implication.
    Implies(TermId, TermId),
    /// An agent's box.
    Box(Agent, TermId),
    /// An agent's diamond.
    Diamond(Agent, TermId),
}

/// A condition on the root world: the first term holds there, and the second does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Condition(pub TermId, pub TermId);

/// The claim that every tree model whose root meets `given` has a variant whose root meets `goal`.
/// A *variant* is a tree whose root satisfies the same formulas without the removed variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// The variables in which the variant may differ.
    pub removes: Vec<Name>,
    /// The condition that the tree's root is known to meet. It has none of the removed variables.
    pub given: Condition,
    /// The condition that the variant's root is to meet.
    pub goal: Condition,
    /// The rule by which there is such a variant.
    pub by: Rule,
    /// Whether this is a claim of K, in a certificate of a logic that [reduces](Rule::Reduce) to it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub in_k: bool,
}

/// How a [`Step`] makes its variant of a tree model.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rule {
    /// The tree meets the goal as it is, or else one of these steps applies to it.
    Cases(Vec<StepId>),
    /// At each world, a variable is given the truth value that some formula has there.
    Instance {
        /// The variable that gets new values.
        variable: Name,
        /// The formula for the worlds at each modal depth. The last is also for all deeper worlds.
        values: Vec<TermId>,
        /// A step whose variant is made first, and then given the new values.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        after: Option<StepId>,
    },
    /// A variable is true at the worlds that a guard reaches, and false at all others.
    Mark {
        /// The variable that marks the worlds.
        variable: Name,
        /// The formula at whose worlds the marking starts.
        guard: TermId,
        /// Which worlds are marked, given those at which the guard holds.
        reach: Reach<TermId>,
    },
    /// These steps are taken in turn, each for variables of its own: a variant of a variant, and so
    /// on.
    Chain(Vec<StepId>),
    /// In KD, KT, K45, KD45 and S5: the claim follows from this step of K, whose goal is the goal's
    /// translation into K.
    Reduce(StepId),
    /// In K and GL: the root gets new children, for each of these agents.
    Glue(Vec<Family>),
    /// In IL, iSL and KM: this step applies to the root or to a later world, whose variant becomes
    /// one more child of the root.
    Later(StepId),
    /// In IL, iSL and KM: each child of the root is replaced by a variant, and the removed
    /// variables are made false at the root.
    Regrow {
        /// The step that gives each child's variant. Children are lower trees, so by induction this
        /// may be any step, even a later one.
        children: StepId,
        /// The step for the children along modal edges, if those have their own. It too may be a
        /// later one.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        modal_children: Option<StepId>,
        /// The children that are added, each to make a formula false.
        witnesses: Vec<Witness>,
    },
    /// In IL, iSL and KM: a variant of the whole tree becomes the child of a copy of the root, at
    /// which the removed variables are false.
    Graft {
        /// The step that gives the variant of the whole tree.
        tree: StepId,
        /// The children that are added, each to make a formula false.
        witnesses: Vec<Witness>,
    },
}

/// Which worlds [`Rule::Mark`] marks, given those at which its guard holds. `T` is the type of a
/// formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reach<T> {
    /// In K and GL: all worlds after one that has the guard and lies at this modal depth.
    Depth(usize),
    /// In GL: all worlds after one that has the guard and is not the root.
    Below,
    /// In iSL and KM: the worlds that a world with the guard sees.
    Modal,
    /// In IL, iSL and KM: each world that has the guard and lacks this formula, and all worlds
    /// after it.
    Unless(T),
}

impl<T> Reach<T> {
    /// This reach with its formula, if it has one, converted to another type.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Reach<U> {
        match self {
            Reach::Depth(depth) => Reach::Depth(depth),
            Reach::Below => Reach::Below,
            Reach::Modal => Reach::Modal,
            Reach::Unless(excuse) => Reach::Unless(convert(excuse)),
        }
    }
}

/// The children that [`Rule::Glue`] gives the root for one agent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Family {
    /// The agent whose edges lead to these children.
    pub agent: Agent,
    /// The step that gives each child's variant, or `None` if the children stay as they are. By
    /// induction on the tree's height it may be any step, even a later one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub children: Option<StepId>,
    /// Each of these steps adds a child: the variant of a world that the root sees and that meets
    /// the step's `given`, if there is such a world.
    pub witnesses: Vec<StepId>,
}

/// A child that is added to make a formula false, if there is a world to make it from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Witness {
    /// The step that makes the child, as a variant of a world that meets the step's `given`.
    pub step: StepId,
    /// The formula that is false at the child.
    pub refutes: TermId,
    /// Whether the edge to the child is modal, so that the box of `refutes` is false at the root.
    pub modal: bool,
}

impl Term {
    /// The term as a formula, where `part` gives the formula of each operand.
    pub fn to_formula(&self, part: impl Fn(TermId) -> Formula) -> Formula {
        match self {
            Term::Var(name) => Formula::var(name.clone()),
            Term::Not(a) => !part(*a),
            Term::And(_) => Formula::all(self.operands().map(part)),
            Term::Or(_) => Formula::any(self.operands().map(part)),
            Term::Implies(a, b) => part(*a).implies(part(*b)),
            Term::Box(agent, a) => part(*a).modal(Modality::Box, agent.clone()),
            Term::Diamond(agent, a) => part(*a).modal(Modality::Diamond, agent.clone()),
        }
    }

    /// The terms that are its operands.
    pub fn operands(&self) -> impl Iterator<Item = TermId> {
        let (list, pair): (&[TermId], _) = match self {
            Term::Var(_) => (&[], [None, None]),
            Term::Not(a) | Term::Box(_, a) | Term::Diamond(_, a) => (&[], [Some(*a), None]),
            Term::And(parts) | Term::Or(parts) => (parts, [None, None]),
            Term::Implies(a, b) => (&[], [Some(*a), Some(*b)]),
        };
        list.iter().copied().chain(pair.into_iter().flatten())
    }
}

impl Rule {
    /// The rule's name in files and messages.
    pub fn name(&self) -> &'static str {
        match self {
            Rule::Cases(_) => "cases",
            Rule::Instance { .. } => "instance",
            Rule::Mark { .. } => "mark",
            Rule::Chain(_) => "chain",
            Rule::Reduce(_) => "reduce",
            Rule::Glue(_) => "glue",
            Rule::Later(_) => "later",
            Rule::Regrow { .. } => "regrow",
            Rule::Graft { .. } => "graft",
        }
    }

    /// Every step that the rule refers to.
    pub fn premises(&self) -> Vec<StepId> {
        let with = |first: &[Option<StepId>], witnesses: &[Witness]| {
            first.iter().flatten().copied().chain(witnesses.iter().map(|w| w.step)).collect()
        };
        match self {
            Rule::Cases(steps) | Rule::Chain(steps) => steps.clone(),
            Rule::Instance { after, .. } => Vec::from_iter(*after),
            Rule::Mark { .. } => Vec::new(),
            Rule::Glue(families) => families
                .iter()
                .flat_map(|f| f.children.iter().chain(&f.witnesses))
                .copied()
                .collect(),
            Rule::Later(step) | Rule::Reduce(step) => vec![*step],
            Rule::Regrow { children, modal_children, witnesses } => {
                with(&[Some(*children), *modal_children], witnesses)
            }
            Rule::Graft { tree, witnesses } => with(&[Some(*tree)], witnesses),
        }
    }
}
