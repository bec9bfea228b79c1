//! Derivations in the paper's calculi KS, GLS, G4iP and G4iSLt.

mod accepted;
mod format;
mod inference;
mod kernel;
mod render;
mod search;

pub use accepted::Derivation;
pub use inference::{Inference, Rule};
pub use kernel::KernelError;
pub use search::search;
