//! The logics, their names, and the languages they admit.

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
    /// Classical propositional logic.
    CPC,
    /// K with `◇⊤`, for any number of agents: every world sees one.
    KD,
    /// K with `□a → a`, for any number of agents: every world sees itself.
    KT,
    /// K with `□a → □□a` and `◇a → □◇a`.
    K45,
    /// K45 with `◇⊤`, the logic of consistent belief.
    KD45,
    /// K45 with `□a → a`, the logic of knowledge.
    S5,
    /// The Kuznetsov–Muravitsky logic: iSL with `□a → b ∨ (b → a)`.
    KM,
}

/// A formula uses a modality that its logic lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LanguageError {
    /// A box or diamond in IL.
    #[error("IL has no modalities; for intuitionistic logic with a box, use iSL")]
    ModalityInIl,
    /// `[a]` or `<a>` in a logic without agents.
    #[error("{0} has a single box, written []; indexed boxes such as [a] need K, KD or KT")]
    IndexedBox(Logic),
    /// A box or diamond in CPC.
    #[error("CPC has no modalities; for classical logic with a box, use K")]
    ModalityInCpc,
}

/// A logic's names, and the boxes that its language has.
struct Row {
    name: &'static str,
    /// The logic's names in lower case. The first is the one that is written.
    keys: &'static [&'static str],
    is_classical: bool,
    boxes: Boxes,
}

enum Boxes {
    None,
    One,
    ByAgent,
}

/// Logics that people ask for, in which a uniform interpolant need not exist.
const WITHOUT_INTERPOLANTS: [(&str, &str); 3] = [("s4", "S4"), ("kt4", "S4"), ("k4", "K4")];

impl Logic {
    /// Every logic.
    pub const ALL: &[Logic] = &[
        Logic::K,
        Logic::GL,
        Logic::IL,
        Logic::ISL,
        Logic::CPC,
        Logic::KD,
        Logic::KT,
        Logic::K45,
        Logic::KD45,
        Logic::S5,
        Logic::KM,
    ];

    fn row(self) -> Row {
        let (name, keys, is_classical, boxes): (_, &[&str], _, _) = match self {
            Logic::K => ("K", &["k"], true, Boxes::ByAgent),
            Logic::GL => ("GL", &["gl"], true, Boxes::One),
            Logic::IL => ("IL", &["il", "ipc"], false, Boxes::None),
            Logic::ISL => ("iSL", &["isl"], false, Boxes::One),
            Logic::CPC => ("CPC", &["cpc", "cpl", "cl", "pc", "classical"], true, Boxes::None),
            Logic::KD => ("KD", &["kd", "d", "sdl"], true, Boxes::ByAgent),
            Logic::KT => ("KT", &["kt", "t", "m"], true, Boxes::ByAgent),
            Logic::K45 => ("K45", &["k45"], true, Boxes::One),
            Logic::KD45 => ("KD45", &["kd45", "d45"], true, Boxes::One),
            Logic::S5 => ("S5", &["s5", "kt5", "kt45"], true, Boxes::One),
            Logic::KM => ("KM", &["km"], false, Boxes::One),
        };
        Row { name, keys, is_classical, boxes }
    }

    /// Whether the excluded middle holds.
    pub fn is_classical(self) -> bool {
        self.row().is_classical
    }

    /// The lower-case name used in options and files.
    pub fn key(self) -> &'static str {
        self.row().keys[0]
    }

    /// Checks that this logic has the box of `agent`.
    pub fn admits_box(self, agent: &Agent) -> Result<(), LanguageError> {
        match self.row().boxes {
            Boxes::None if self.is_classical() => Err(LanguageError::ModalityInCpc),
            Boxes::None => Err(LanguageError::ModalityInIl),
            Boxes::One if agent.is_some() => Err(LanguageError::IndexedBox(self)),
            Boxes::One | Boxes::ByAgent => Ok(()),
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

    /// ```
    /// use uniterp_syntax::Logic;
    ///
    /// assert_eq!("T".parse(), Ok(Logic::KT));
    /// assert!("s4".parse::<Logic>().unwrap_err().to_string().contains("no uniform interpolation"));
    /// ```
    fn from_str(text: &str) -> Result<Self, UnknownWord> {
        let key = text.trim().to_ascii_lowercase();
        let known = Logic::ALL.iter().find(|logic| logic.row().keys.contains(&key.as_str()));
        known.copied().ok_or_else(|| {
            let keys = Vec::from_iter(Logic::ALL.iter().map(|logic| logic.key())).join(", ");
            let why = WITHOUT_INTERPOLANTS.iter().find(|(other, _)| *other == key).map(|(_, name)| {
                format!(
                    "{name} has no uniform interpolation, as some formulas have no strongest consequence without a variable; "
                )
            });
            UnknownWord::advising("logic", text, format!("{}possible values: {keys}", why.unwrap_or_default()))
        })
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.row().name)
    }
}
