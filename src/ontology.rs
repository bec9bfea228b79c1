//! Forgetting in OWL ontologies, and comparing them. This needs the default feature `ontology`.
//!
//! ```
//! use uniterp::Solver;
//! use uniterp::ontology::{Ontology, Syntax, Task};
//!
//! let text = "Prefix(:=<urn:food#>) Ontology(
//!     SubClassOf(:Margherita ObjectSomeValuesFrom(:hasTopping :Mozzarella))
//!     SubClassOf(:Mozzarella :Cheese))";
//! let ontology = Ontology::read(text.as_bytes())?;
//! let forgotten = Solver::new().forget(&ontology, &Task::remove(["Mozzarella"]))?;
//! assert_eq!(forgotten.ontology.write(Syntax::Text)?, "Margherita -> <hasTopping>Cheese\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use rustc_hash::FxHashSet;
use uniterp_ontology as files;
pub use uniterp_ontology::{
    Error as OntologyError, Excerpt, Fate, Names, Ontology, Outside, Syntax,
};
use uniterp_syntax::{Formula, Kind, Logic, Name};

use crate::{Checks, Error, ErrorKind, Outcome, Place, Question, Role, Selection, Solver, View};

/// What to forget. A name is a full IRI, a prefixed name, the last part of an IRI, or a label.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Task {
    names: Vec<String>,
    are_kept: bool,
    approximate: Option<usize>,
}

impl Task {
    /// These classes and object properties go.
    pub fn remove(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { names: names.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// All classes and object properties but these go.
    pub fn keep(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { are_kept: true, ..Self::remove(names) }
    }

    /// Unfolds cycles to this depth, instead of leaving helper classes.
    pub fn approximate(self, depth: Option<usize>) -> Self {
        Self { approximate: depth, ..self }
    }

    /// The classes and object properties among `names` that go.
    pub fn going(&self, names: &Names) -> Result<Vec<Name>, OntologyError> {
        let mut found = FxHashSet::default();
        for text in &self.names {
            match names.find(text) {
                // What cannot be removed is kept anyway.
                Err(OntologyError::NotRemovable(_)) if self.are_kept => {}
                name => _ = found.insert(name?),
            }
        }
        Ok(names.all().filter(|name| found.contains(*name) != self.are_kept).cloned().collect())
    }
}

/// An ontology without some names, and how it came about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forgotten {
    /// That ontology.
    pub ontology: Ontology,
    /// The view of the part in the supported logic, in short names. It lists the helpers, and the
    /// names that a limit left in.
    pub view: View,
    /// The size of that view.
    pub size: u64,
    /// The names that have gone.
    pub removed: Vec<Name>,
    /// How many object properties there were, if a list of names to keep had none of them.
    pub unlisted_roles: Option<usize>,
    /// What became of the axioms outside the supported logic. Completeness does not cover them.
    pub outside: Outside,
    /// How many annotations of what stays were left out, since their value is a removed name.
    pub dangling: usize,
    /// The checker's findings, if a check was asked for.
    pub check: Option<Checks>,
}

impl From<OntologyError> for Error {
    fn from(error: OntologyError) -> Self {
        let OntologyError::Unreadable { line, .. } = error else {
            return Error::new(ErrorKind::Inapplicable, error);
        };
        let place = line.map(|(line, column)| {
            let (before, after) = Default::default();
            Box::new(Place { role: Role::Formula, line, column, span: 0..0, before, after })
        });
        Error { place, ..Error::new(ErrorKind::Syntax, error) }
    }
}

impl Solver {
    /// The ontology without some of its classes and object properties. It has the same consequences
    /// in the other names, as far as the axioms in ALCH go.
    pub fn forget(&self, ontology: &Ontology, task: &Task) -> Result<Forgotten, Error> {
        let names = ontology.names();
        let going = task.going(&names)?;
        let roles = names.all().filter(|name| names.is_role(name)).count();
        let all_roles_go =
            roles > 0 && going.iter().filter(|name| names.is_role(name)).count() == roles;
        let excerpt = Excerpt::new(ontology, &names, &going);
        // The others are only declared, or occur where nothing can be saved.
        let used = FxHashSet::from_iter(excerpt.theory().names());
        let selection =
            Selection::Remove(going.iter().filter(|name| used.contains(*name)).cloned().collect());
        let reply = self.ask(Question::forget(
            Logic::K,
            excerpt.theory().clone(),
            selection,
            task.approximate,
        ))?;
        let Outcome::View { view, size, .. } = reply.outcome else {
            return Err(Error::internal("forgetting gave no view"));
        };
        let remaining = FxHashSet::from_iter(&view.remaining);
        let removed = Vec::from_iter(going.into_iter().filter(|name| !remaining.contains(name)));
        let files::Rebuilt { ontology, outside, dangling, .. } =
            excerpt.rebuild(&removed, &view.theory, &view.untouched, &view.helpers)?;
        let unlisted_roles = (task.are_kept && all_roles_go).then_some(roles);
        Ok(Forgotten {
            ontology,
            view,
            size,
            removed,
            unlisted_roles,
            outside,
            dangling,
            check: reply.check,
        })
    }
}

/// `formula` in the short `names`, where it has labels, prefixed names or IRIs in quotes.
pub fn in_short_names(formula: &Formula, names: &Names) -> Result<Formula, Error> {
    let inapplicable = |cause: String| Error::new(ErrorKind::Inapplicable, cause);
    formula.try_fold(|part, operands: &[Formula]| {
        let find = |name: &Name, is_role: bool| match names.find(name.as_str())? {
            found if if is_role { names.is_role(&found) } else { names.is_class(&found) } => {
                Ok(found)
            }
            _ => Err(inapplicable(format!(
                "'{}' is no {}",
                name.as_str(),
                if is_role { "object property" } else { "class" }
            ))),
        };
        Ok(match part.kind() {
            Kind::Var(name) => Formula::var(find(name, false)?),
            Kind::Modal(modality, Some(name), _) => {
                operands[0].clone().modal(*modality, Some(find(name, true)?))
            }
            Kind::Modal(..) => {
                return Err(inapplicable(
                    "with an ontology each box and diamond names its property, as in <hasPart>X"
                        .into(),
                ));
            }
            Kind::Quantified(..) => {
                return Err(inapplicable("a question to an ontology has no quantifiers".into()));
            }
            _ => part.with_operands(operands),
        })
    })
}
