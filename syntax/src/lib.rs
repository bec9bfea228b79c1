//! Formulas of modal and intuitionistic logics as plain shared terms, with their parsers and printers.
//!
//! Nothing here rewrites a formula by a law of logic, and nothing recurses on its depth.
//!
//! ```
//! use uniterp_syntax::{Formula, Logic, Notation};
//!
//! let loeb: Formula = "□(□p → p) → □p".parse()?;
//! assert_eq!(loeb.to_string(), "[]([]p -> p) -> []p");
//! assert_eq!(loeb.display(Notation::Latex).to_string(), r"\Box (\Box p \to p) \to \Box p");
//! assert_eq!(loeb.size(Logic::GL), 8);
//! # Ok::<(), uniterp_syntax::ParseError>(())
//! ```

pub mod certificate;
mod deadline;
#[doc(hidden)]
pub mod description;
mod formula;
mod greek;
mod logic;
mod name;
mod nearest;
mod occurrence;
mod parse;
mod print;
pub mod problems;
mod sequent;
mod serial;
mod theory;
mod traverse;
mod vocabulary;
mod word;
#[doc(hidden)]
pub mod wording;

pub use deadline::{Deadline, Expired};
pub use formula::{Agent, Connective, Formula, Kind, Modality, Quantifier};
pub use logic::{LanguageError, Logic};
pub use name::{Name, NameError};
pub use nearest::nearest;
pub use parse::{
    Doubt, DoubtKind, MAX_LENGTH, MAX_NESTING, ParseError, ParseErrorKind, Parser, Reading, Shape,
};
pub use print::{Notation, Printed, SHARE_ABOVE};
pub use sequent::Sequent;
pub use theory::{Change, Meaning, Theory, Trace};
pub use word::UnknownWord;
