//! Why an answer is uniform: noted by the fast construction as it goes, and written as a certificate.

mod lemma;
mod write;

pub use lemma::{Children, Family, Found, Lemma, LemmaId, Lemmas, Reason, Side, Witness};
pub use write::{Removal, certificate};
