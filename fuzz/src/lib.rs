//! Fuzz and property campaigns, against the engine or any other source of interpolants.
//!
//! ```
//! use uniterp_fuzz::{BuiltIn, Campaign};
//! use uniterp_syntax::Logic;
//!
//! let report = Campaign::new(7).logics(&[Logic::GL]).cases(50).run(&BuiltIn, || {});
//! assert!(report.failures.is_empty());
//! assert_eq!(report.logics[&Logic::GL].cases, 50);
//! ```

mod campaign;
mod case;
mod command;
mod failure;
mod forge;
mod generate;
mod problem;
mod properties;
mod report;
mod subject;
mod theories;

pub use campaign::Campaign;
pub use case::Case;
pub use command::{Command, CommandError};
pub use failure::{Failure, FormatError};
pub use problem::Problem;
pub use properties::Property;
pub use report::{Report, Tally};
pub use subject::{BuiltIn, NoAnswer, Reply, Subject};
