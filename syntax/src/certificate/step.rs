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

/// That at a world the first term holds and the second does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Condition(pub TermId, pub TermId);

/// The claim that every tree which meets `given` has a variant that meets `goal`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// The variables in which the variant may differ.
    pub removes: Vec<Name>,
    /// What is known of the tree. It lacks those variables.
    pub given: Condition,
    /// What is wanted of the variant.
    pub goal: Condition,
    /// Why there is one.
    pub by: Rule,
    /// Whether this is a claim of K, in a certificate of a logic that [reduces](Rule::Reduce) to it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub in_k: bool,
}

/// How the variant is made.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rule {
    /// The tree will do as it is, or else one of these steps applies to it.
    Cases(Vec<StepId>),
    /// A variable takes the values of formulas.
    Instance {
        /// The variable.
        variable: Name,
        /// The formula for each modal depth. The last is also for all that are deeper.
        values: Vec<TermId>,
        /// A step that is taken first.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        after: Option<StepId>,
    },
    /// A variable is true at the worlds that a guard reaches, and false at all others.
    Mark {
        /// The variable.
        variable: Name,
        /// The guard.
        guard: TermId,
        /// Which worlds it reaches.
        reach: Reach<TermId>,
    },
    /// These steps are taken in turn, each for variables of its own.
    Chain(Vec<StepId>),
    /// In KD, KT, K45, KD45 and S5: this step of K reaches the translation of the goal.
    Reduce(StepId),
    /// In K and GL: the root gets new children, for each of these agents.
    Glue(Vec<Family>),
    /// In IL, iSL and KM: this step applies to the root or a later world.
    Later(StepId),
    /// In IL, iSL and KM: the root gets new children, and the removed variables are false at it.
    Regrow {
        /// The step that gives each child's variant. It may come later.
        children: StepId,
        /// The step for the children along modal edges, if that is another. It may come later.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        modal_children: Option<StepId>,
        /// The further children.
        witnesses: Vec<Witness>,
    },
    /// In IL, iSL and KM: a copy of the root, with the removed variables false, goes under a variant.
    Graft {
        /// The step that gives that variant.
        tree: StepId,
        /// The further children.
        witnesses: Vec<Witness>,
    },
}

/// The worlds that [`Rule::Mark`] marks. `T` is how a formula is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reach<T> {
    /// In K and GL: all after a world that has the guard, and is at this modal depth.
    Depth(usize),
    /// In GL: all after a world that has the guard, and is not the root.
    Below,
    /// In iSL: those that a world with the guard sees.
    Modal,
    /// In IL, iSL and KM: all from a world on that has the guard and not this formula.
    Unless(T),
}

impl<T> Reach<T> {
    /// The same reach, with its formula given in another way.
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
    /// The agent.
    pub agent: Agent,
    /// The step that gives each child's variant, unless they stay as they are. It may come later.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub children: Option<StepId>,
    /// Each of these adds a child, if the root sees a world to which it applies.
    pub witnesses: Vec<StepId>,
}

/// A child that is added to make a formula false, if there is a world to make it from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Witness {
    /// The step that makes it.
    pub step: StepId,
    /// What is false at it.
    pub refutes: TermId,
    /// Whether its edge is modal, so that the box of that formula is false at the root.
    pub modal: bool,
}

impl Term {
    /// The term as a formula, given that of each `part`.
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

    /// The terms that it is made of.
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
    /// Its name in files and messages.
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

    /// Every step that it names.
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
