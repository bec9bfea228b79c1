//! The four logics and the languages they admit.

use std::fmt;
use std::str::FromStr;

use crate::{Agent, Formula, Kind, UnknownWord};

/// A logic with uniform interpolation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Logic {
    /// Basic modal logic, with any number of agents.
    K,
    /// Gödel–Löb provability logic.
    GL,
    /// Intuitionistic propositional logic.
    IL,
    /// Intuitionistic strong Löb logic, iSL.
    ISL,
}

/// A formula uses a modality that its logic lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LanguageError {
    /// A box or diamond in IL.
    #[error("IL has no modalities; for intuitionistic logic with a box, use iSL")]
    ModalityInIl,
    /// `[a]` or `<a>` outside K.
    #[error("{0} has a single box, written []; indexed boxes such as [a] need K")]
    IndexedBox(Logic),
}

impl Logic {
    /// Every logic.
    pub const ALL: &[Logic] = &[Logic::K, Logic::GL, Logic::IL, Logic::ISL];

    /// Whether the excluded middle holds.
    pub fn is_classical(self) -> bool {
        match self {
            Logic::K | Logic::GL => true,
            Logic::IL | Logic::ISL => false,
        }
    }

    /// The lower-case name used in options and files.
    pub fn key(self) -> &'static str {
        match self {
            Logic::K => "k",
            Logic::GL => "gl",
            Logic::IL => "il",
            Logic::ISL => "isl",
        }
    }

    /// Checks that this logic has the box of `agent`.
    pub fn admits_box(self, agent: &Agent) -> Result<(), LanguageError> {
        match self {
            Logic::IL => Err(LanguageError::ModalityInIl),
            Logic::GL | Logic::ISL if agent.is_some() => Err(LanguageError::IndexedBox(self)),
            Logic::K | Logic::GL | Logic::ISL => Ok(()),
        }
    }

    /// Checks that `formula` is in this logic's language.
    pub fn admits(self, formula: &Formula) -> Result<(), LanguageError> {
        formula.try_fold(|part, _| match part.kind() {
            Kind::Modal(_, agent, _) => self.admits_box(agent),
            _ => Ok(()),
        })
    }
}

impl FromStr for Logic {
    type Err = UnknownWord;

    fn from_str(text: &str) -> Result<Self, UnknownWord> {
        match text.trim().to_ascii_lowercase().as_str() {
            "k" => Ok(Logic::K),
            "gl" => Ok(Logic::GL),
            "il" | "ipc" => Ok(Logic::IL),
            "isl" => Ok(Logic::ISL),
            _ => Err(UnknownWord::new("logic", text, "k, gl, il or isl")),
        }
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Logic::K => "K",
            Logic::GL => "GL",
            Logic::IL => "IL",
            Logic::ISL => "iSL",
        })
    }
}
