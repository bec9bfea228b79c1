//! What a certificate must satisfy, and where it does not.

use std::fmt;

/// Why the kernel does not accept a certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{site}: {requirement}")]
#[non_exhaustive]
pub struct Rejection {
    /// The part of the certificate that is at fault.
    pub site: Site,
    /// The requirement that this part fails.
    pub requirement: Requirement,
}

/// A part of a certificate. Nodes are numbered from 1, and all others from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Site {
    /// A term.
    Term(usize),
    /// A step, with the name of its rule.
    Step(usize, &'static str),
    /// The removal of a run of quantifiers.
    Block(usize),
    /// The logic, formula and answer.
    Statement,
    /// A node of the proofs.
    Node(usize),
    /// A lemma of the proofs.
    Lemma(usize),
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Site::Term(number) => write!(f, "term {number}"),
            Site::Step(number, rule) => write!(f, "step {number} ({rule})"),
            Site::Block(number) => write!(f, "block {number}"),
            Site::Statement => f.write_str("the statement"),
            Site::Node(number) => write!(f, "node {number}"),
            Site::Lemma(number) => write!(f, "lemma {number}"),
        }
    }
}

/// A condition that the kernel checks. It is displayed as what is wrong if it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what the variant means")]
pub enum Requirement {
    #[error("it names a term that does not come before it")]
    KnownTerm,
    #[error("it names a step that does not exist")]
    KnownStep,
    #[error("it is of a kind that this release does not know")]
    KnownKind,
    #[error("it has a box that the logic lacks")]
    Language,
    #[error("it gives the variable no value")]
    SomeValue,
    #[error("it names no quantified part of the formula")]
    KnownPart,
    #[error("it has a quantifier that no earlier block removes")]
    Resolved,

    #[error("the rule is not one of this logic")]
    RuleOfLogic,
    #[error("what it or a witness is given has a removed variable")]
    GivenIsFree,
    #[error("it rests on a claim of another logic than it may")]
    PremiseOfLogic,
    #[error("a premise removes a variable that this step does not")]
    PremiseRemovesNoMore,
    #[error("a premise does not come earlier; only one that is used for lower trees need not")]
    Descends,

    #[error("the cases do not cover what is given")]
    CasesCover,
    #[error("a case does not reach the goal")]
    CaseReaches,

    #[error("the variable that gets new values is not a removed one")]
    InstanceRemoves,
    #[error("this logic does not keep so many modal depths apart")]
    InstanceDepths,
    #[error("the premise does not apply to what is given")]
    InstanceApplies,
    #[error("the instance of the goal does not follow")]
    InstanceReaches,
    #[error(
        "the goal needs an implication with the variable to fail, other than right under a box"
    )]
    MarkIsEnough,
    #[error("the goal does not follow for the marked tree")]
    MarkReaches,

    #[error("a premise does not apply to what is known by then")]
    ChainApplies,
    #[error("a premise removes a variable of what is known by then")]
    ChainKeeps,
    #[error("the goal does not follow from the last premise and what has been kept")]
    ChainReaches,

    #[error("the premise does not apply to what is given")]
    ReduceApplies,
    #[error("the goal has a removed variable under two boxes")]
    ReduceIsFlat,
    #[error("the translation of the goal does not follow in K")]
    ReduceReaches,
    #[error("an agent has two families")]
    GlueOnce,
    #[error("the premise for the children does not apply to them")]
    GlueApplies,
    #[error("what the children get does not hold on at their successors")]
    GlueHoldsOn,
    #[error("a witness lacks what the children get")]
    GlueWitness,
    #[error("the goal does not follow at the new root")]
    GlueReaches,

    #[error("no world is known to which the premise applies")]
    LaterApplies,
    #[error("the goal does not follow from what fails later")]
    LaterReaches,

    #[error("a premise for the children needs a formula to be false, which does not persist")]
    RegrowPersists,
    #[error("the premise for the children does not apply to them")]
    RegrowApplies,
    #[error("the premise for the modal children does not apply to them")]
    RegrowAppliesModally,
    #[error("the modal children lack what the others get, or the body of one of its boxes")]
    RegrowOpens,
    #[error("the premise for the tree does not apply to what is given")]
    GraftApplies,
    #[error("a witness has no world with what the children get, and without what it is to refute")]
    RootWitness,
    #[error(
        "a modal witness has no world with what modal children get, and without what it is to refute"
    )]
    RootModalWitness,
    #[error("the goal does not follow at the new root")]
    RootReaches,

    #[error("the quantifiers are not a run of like ones")]
    BlockIsRun,
    #[error("the answer has a variable that is bound here")]
    BlockIsFree,
    #[error("the implication between the formula and the answer fails")]
    BlockImplies,
    #[error("its step removes a variable that is free here")]
    BlockRemovesNoMore,
    #[error("its step does not start from the answer")]
    BlockApplies,
    #[error("its step does not end at the formula")]
    BlockReaches,

    #[error("the answer has a variable that is not free in the formula")]
    AnswerIsFree,
    #[error("the answer is not equivalent to the formula with its quantifiers removed")]
    AnswerIsEquivalent,

    #[error("it needs a node that is not listed, or not before it")]
    KnownNode,
    #[error("it names a lemma that is not there by then, or is of another logic")]
    KnownLemma,
    #[error("the first node must be the empty conjunction, and no node may come twice")]
    NodeIsNew,
    #[error("it is no formula of the logic")]
    NodeIsFormula,
    #[error("its first literal does not mean that")]
    LemmaByMeaning,
    #[error("its hints do not lead to a conflict, one unit at a time")]
    LemmaByUnits,
    #[error("its first literal calls for no world at which its premise fails")]
    LemmaBySuccessor,
}
