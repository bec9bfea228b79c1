//! A shorthand for forgetting in an ontology, with names as strings.

use uniterp_engine::View;
use uniterp_ontology::{Error as OntologyError, Limits, Names, Ontology, Outside};
use uniterp_syntax::{Logic, Name};

use super::names::found;
use super::view::OntologyView;
use crate::{Checks, Error, ErrorKind, Outcome, Question, Selection, Solver, Warning};

/// What to forget. A name is a full IRI, a prefixed name, the last part of an IRI, or a label.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Task {
    names: Vec<String>,
    are_kept: bool,
    approximate: Option<usize>,
}

impl Task {
    /// The task of removing these classes and object properties.
    pub fn remove(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { names: names.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// The task of removing all classes and object properties but these.
    pub fn keep(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { are_kept: true, ..Self::remove(names) }
    }

    /// Unfolds cycles to this depth, instead of leaving helper classes.
    pub fn approximate(self, depth: Option<usize>) -> Self {
        Self { approximate: depth, ..self }
    }

    /// The classes and object properties among `names` that go.
    pub fn going(&self, names: &Names) -> Result<Vec<Name>, OntologyError> {
        let found = found(names, self.names.iter().map(String::as_str), self.are_kept)?;
        Ok(names.all().filter(|name| found.contains(*name) != self.are_kept).cloned().collect())
    }
}

/// The reply of [`Solver::forget`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forgotten {
    /// The ontology without the names.
    pub ontology: Ontology,
    /// The view of the input's part in ALCH, in short names. It lists the helpers, and the
    /// names that a limit left in.
    pub view: View,
    /// The size of the conjunction of the view's axioms.
    pub size: u64,
    /// The names that have gone.
    pub removed: Vec<Name>,
    /// How many object properties there were, if a list of names to keep had none of them.
    pub unlisted_roles: Option<usize>,
    /// What became of the axioms outside ALCH.
    pub outside: Outside,
    /// Whether the result is [exact](Outcome::View::exact), also as to the axioms outside ALCH.
    pub exact: bool,
    /// How many annotations of what stays were left out, since their value is a removed name.
    pub dangling: usize,
    /// The checker's findings, if a check was asked for.
    pub check: Option<Checks>,
    /// What may have been lost, or may not have been meant.
    pub warnings: Vec<Warning>,
}

impl Solver {
    /// The limits of a question that is asked now, for [`Ontology::read_within`] and its like.
    pub fn limits(&self) -> Limits {
        self.settings().tools(Logic::K).file_limits()
    }

    /// A shorthand for [`Question::forget`] on an ontology. Here no warning is an error, even if the
    /// solver is strict.
    ///
    /// ```
    /// use uniterp::Solver;
    /// use uniterp::ontology::{Ontology, Syntax, Task};
    ///
    /// let text = "Prefix(:=<urn:x#>) Ontology(SubClassOf(:A :B) SubClassOf(:B :C))";
    /// let forgotten = Solver::new().forget(&Ontology::read(text.as_bytes())?, &Task::remove(["B"]))?;
    /// assert_eq!(forgotten.ontology.write(Syntax::Text)?, "A -> C\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn forget(&self, ontology: &Ontology, task: &Task) -> Result<Forgotten, Error> {
        let names = task.names.iter().map(|text| Name::verbatim(text)).collect::<Result<_, _>>();
        let names = names.map_err(|error| Error::new(ErrorKind::Inapplicable, error))?;
        let names = if task.are_kept { Selection::Keep(names) } else { Selection::Remove(names) };
        let question = Question::forget(Logic::K, ontology.clone(), names, task.approximate);
        let reply = self.clone().strict(false).ask(question)?;
        let Outcome::View { view, size, exact, ontology: Some(result), .. } = reply.outcome else {
            return Err(Error::internal("forgetting gave no ontology"));
        };
        let (mut unlisted_roles, mut dangling) = (None, 0);
        for warning in &reply.warnings {
            match *warning {
                Warning::UnlistedProperties { count } => unlisted_roles = Some(count),
                Warning::DanglingAnnotations { count } => dangling = count,
                _ => {}
            }
        }
        let OntologyView { ontology, removed, outside } = *result;
        let (check, warnings) = (reply.check, reply.warnings);
        Ok(Forgotten {
            ontology,
            view,
            size,
            removed,
            unlisted_roles,
            outside,
            exact,
            dangling,
            check,
            warnings,
        })
    }
}
