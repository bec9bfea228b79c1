//! Questions about OWL ontologies. This needs the default feature `ontology`.
//!
//! An [`Ontology`] goes wherever a [`Question`](crate::Question) takes [`Axioms`](crate::Axioms). Its
//! logic is K, and a name in the question may be an IRI, a prefixed name, the last part of an IRI, or a label.
//!
//! ```
//! use uniterp::ontology::{Ontology, Syntax};
//! use uniterp::{Logic, Outcome, Question, Selection, Solver};
//!
//! let text = "Prefix(:=<urn:food#>) Ontology(
//!     SubClassOf(:Margherita ObjectSomeValuesFrom(:hasTopping :Mozzarella))
//!     SubClassOf(:Mozzarella :Cheese))";
//! let (ontology, solver) = (Ontology::read(text.as_bytes())?, Solver::new());
//!
//! // A clone of an ontology shares its axioms.
//! let cheesy = Question::prove_from(Logic::K, ontology.clone(), "Margherita -> <hasTopping>Cheese");
//! assert!(matches!(solver.ask(cheesy)?.outcome, Outcome::Valid { .. }));
//!
//! let names = Selection::Remove(vec!["Mozzarella".parse()?]);
//! let reply = solver.ask(Question::forget_into(Logic::K, ontology.clone(), names, None, Syntax::Text))?;
//! assert_eq!(reply.text(), Some("Margherita -> <hasTopping>Cheese\n"));
//!
//! let view = reply.ontology().unwrap().clone();
//! assert!(!solver.ask(Question::compare(Logic::K, ontology, view, None))?.is_negative());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The engine and the tableau see an ontology's part in ALCH. The checker's reasoner for all of OWL then
// tells whether the axioms outside that logic change what they found.
mod chains;
pub(crate) mod compare;
pub(crate) mod decide;
mod description;
mod exactness;
pub(crate) mod forget;
mod gaps;
mod justify;
mod names;
mod preparation;
mod proofread;
mod report;
mod scope;
pub(crate) mod stored;
mod task;
mod view;
mod warnings;
pub(crate) mod write;

pub use names::in_short_names;
pub use task::{Forgotten, Task};
pub use uniterp_ontology::{
    Catalog, Error as OntologyError, Excerpt, Fate, Gauge, Limits, ListedTerm, Names, Ontology,
    Outside, Syntax, Term,
};
pub use view::{Document, OntologyView};
