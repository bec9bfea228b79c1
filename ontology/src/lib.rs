//! OWL 2 and OBO files, to and from uniterp's theories.
//!
//! An [`Excerpt`] is what an [`Ontology`] says in the description logic ALCH, as a theory of the modal
//! logic K. It also turns a view of that theory back into an ontology, with all that the logic has no
//! part in. Nothing here reasons or reaches the network, and only a [`Catalog`] opens files.
//!
//! ```
//! use uniterp_ontology::{Excerpt, Ontology};
//!
//! let text = "Prefix(:=<urn:food#>) Ontology(SubClassOf(:Pizza ObjectSomeValuesFrom(:has :Base)))";
//! let ontology = Ontology::read(text.as_bytes())?;
//! let names = ontology.names();
//! assert_eq!(names.find(":Base")?.as_str(), "Base");
//! assert_eq!(Excerpt::new(&ontology, &names, &[]).theory().axioms[0].to_string(), "Pizza -> <has>Base");
//! # Ok::<(), uniterp_ontology::Error>(())
//! ```
//!
//! This crate links to horned-owl, which is under the LGPL-3.0.

mod canonical;
mod catalog;
mod conversion;
mod describe;
mod encoding;
mod error;
mod excerpt;
mod foreign;
mod from_theory;
mod helpers;
mod imports;
mod individuals;
mod inverses;
mod iris;
mod item;
mod limits;
mod model;
mod names;
mod obo;
mod ontology;
mod outside;
mod phrases;
mod read;
mod read_back;
mod reading;
mod rebuild;
mod revision;
mod roles;
mod syntax;
mod to_theory;
mod traces;
mod tree;
mod write;

pub use catalog::Catalog;
pub use describe::{Describer, Statement};
pub use error::Error;
pub use excerpt::Excerpt;
pub use individuals::WithoutIndividuals;
pub use inverses::Inverses;
pub use limits::{Gauge, Limits};
pub use names::{ListedTerm, Names, Term};
pub use ontology::Ontology;
pub use outside::{Fate, Outside};
pub use reading::Reading;
pub use rebuild::{Rebuilding, Rebuilt};
pub use revision::Revision;
pub use syntax::Syntax;
pub use write::Rendering;
