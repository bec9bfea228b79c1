//! The rules of both constructions, and counts of a job's work.

use std::collections::BTreeMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use crate::Construction;

macro_rules! rules {
    ($($construction:ident { $($rule:ident $name:literal)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum ConstructionRule { $($($rule,)*)* }

        impl ConstructionRule {
            /// Each rule's name and construction, in the order of the enum.
            pub const TABLE: &[(&str, Construction)] =
                &[$($(($name, Construction::$construction),)*)*];
        }
    };
}

rules! {
    Fast {
        Decided "decided" MoveOut "move-out" Polarity "polarity" Witness "witness" SplitOr "split-or"
        SplitVariable "split-variable" SplitBox "split-box" ModalLeaf "modal-leaf"
        LoopCut "loop-cut" Ackermann "ackermann" FreeGoal "free-goal" SplitGoal "split-goal"
        ImplicationTrigger "implication-trigger" BoxTrigger "box-trigger" OpenBoxes "open-boxes"
        ExistsClauses "exists-clauses" ForallClauses "forall-clauses" BoxGoal "box-goal"
        Definition "definition" Select "select" Mark "mark" OwnTrigger "own-trigger"
        LastWorld "last-world" Reduce "reduce" Flatten "flatten" Rigid "rigid" Gate "gate" BoxNeed "box-need"
    }
    Textbook {
        AK1 "AK1" AK2 "AK2" AK3 "AK3" AK4 "AK4" AGL2 "AGL2" AGL4 "AGL4" N1 "N1" N2 "N2" N3 "N3"
        E0 "E0" E1 "E1" E2 "E2" E3 "E3" E4 "E4" E5 "E5" E6 "E6" E7 "E7" E8 "E8" E9 "E9" E10 "E10"
        A1 "A1" A2 "A2" A3 "A3" A4 "A4" A5 "A5" A6 "A6" A7 "A7" A8 "A8" A9 "A9" A10 "A10"
        A11 "A11" A12 "A12" A13 "A13" A14 "A14" A15 "A15"
    }
}

impl ConstructionRule {
    pub fn name(self) -> &'static str {
        Self::TABLE[self as usize].0
    }

    /// The table's own copy of a rule's name that is being deserialised.
    pub fn known_name<E: Error>(name: &str) -> Result<&'static str, E> {
        let known = Self::TABLE.iter().find(|rule| rule.0 == name);
        known.map(|rule| rule.0).ok_or_else(|| E::custom(format_args!("unknown rule '{name}'")))
    }
}

impl Construction {
    /// The names of this construction's rules, as [`Stats`] and explanations give them.
    pub fn rules(self) -> impl Iterator<Item = &'static str> {
        ConstructionRule::TABLE
            .iter()
            .filter(move |(_, owner)| *owner == self)
            .map(|(name, _)| *name)
    }
}

/// How much work an answer took. With several threads the counts can vary between runs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stats {
    /// How many formulas the arena has.
    pub nodes: u64,
    /// How many sequents the memo table has.
    pub memo_entries: u64,
    /// How many look-ups the memo table answered.
    pub memo_hits: u64,
    /// How often each rule fired; rules that never did are left out.
    #[serde(deserialize_with = "read_counts")]
    pub rules: BTreeMap<&'static str, u64>,
}

fn read_counts<'de, D: Deserializer<'de>>(
    from: D,
) -> Result<BTreeMap<&'static str, u64>, D::Error> {
    let counts = BTreeMap::<String, u64>::deserialize(from)?;
    counts
        .into_iter()
        .map(|(name, count)| Ok((ConstructionRule::known_name(&name)?, count)))
        .collect()
}
