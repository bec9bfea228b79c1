//! Formats of whole files: theories, TPTP with its modal dialects, LWB, InToHyLo and DIMACS.

mod cnf;
mod dimacs;
mod intohylo;
mod lines;
mod outline;
mod theory;
mod tptp;

pub use cnf::Cnf;
pub use lines::{lwb_line, uncommented, written_lines};
pub use outline::{DimacsOutline, dimacs_variable};
pub use tptp::{Problem, tptp_logic};
