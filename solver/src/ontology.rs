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
use uniterp_checker::Evidence;
pub use uniterp_ontology::{
    Error as OntologyError, Excerpt, Fate, Limits, Names, Ontology, Outside, Syntax,
};
use uniterp_ontology::{Rebuilding, Rebuilt};
use uniterp_syntax::{Logic, Name};
use web_time::Instant;

use crate::outside::losses;
pub use crate::outside::{Losses, in_short_names};
use crate::supervise::{Progress, contained};
use crate::written::Proofreader;
use crate::{Checks, Error, Outcome, Property, Question, Selection, Solver, View};

/// Writing an ontology takes at most about so many times as long as taking its excerpt.
const WRITING_TIME: u32 = 4;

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
    /// What became of the axioms outside the supported logic.
    pub outside: Outside,
    /// Whether each axiom of the supported logic in the kept names is sure to follow from this ontology
    /// if it follows from all of the input, outside axioms included.
    pub exact: bool,
    #[doc(hidden)]
    pub losses: Losses,
    /// The texts in annotations that have a removed name's label or id among their words.
    pub naming_texts: Vec<String>,
    /// How many annotations of what stays were left out, since their value is a removed name.
    pub dangling: usize,
    /// The checker's findings, if a check was asked for.
    pub check: Option<Checks>,
}

impl Solver {
    /// The limits of a question that is asked now, for reading and writing ontologies.
    pub fn limits(&self) -> Limits {
        self.settings().tools(Logic::K).file_limits()
    }

    /// The ontology without some of its classes and object properties. It has the same consequences
    /// in the other names as far as the axioms in ALCH go, and says whether it is [`exact`](Forgotten::exact).
    pub fn forget(&self, ontology: &Ontology, task: &Task) -> Result<Forgotten, Error> {
        self.forget_into(ontology, task, None).map(|(forgotten, _)| forgotten)
    }

    /// The same, and its text if a `syntax` is given. The limits and a check then cover that too.
    #[doc(hidden)]
    pub fn forget_into(
        &self,
        ontology: &Ontology,
        task: &Task,
        syntax: Option<Syntax>,
    ) -> Result<(Forgotten, String), Error> {
        contained(|hand_on| {
            hand_on(Progress::Done(self.started().forgotten(ontology, task, syntax)))
        })
    }

    fn forgotten(
        &self,
        ontology: &Ontology,
        task: &Task,
        syntax: Option<Syntax>,
    ) -> Result<(Forgotten, String), Error> {
        let (start, tools) = (Instant::now(), self.settings().tools(Logic::K));
        let finishing = self.finishing(Logic::K);
        let (names, limits) = (ontology.names(), finishing.file_limits());
        let asked = FxHashSet::from_iter(task.going(&names)?);
        // What the helpers of an earlier view stand for is worked out anew.
        let helpers_go = !task.are_kept && (!asked.is_empty() || task.approximate.is_some());
        let mut going = Vec::from_iter(
            names
                .all()
                .filter(|name| asked.contains(name) || helpers_go && names.is_helper(name))
                .cloned(),
        );
        let roles = names.all().filter(|name| names.is_role(name)).count();
        let all_roles_go =
            roles > 0 && going.iter().filter(|name| names.is_role(name)).count() == roles;
        let excerpt = Excerpt::within(ontology, &names, &going, &tools.file_limits())?;
        // The others are only declared, or occur where nothing can be saved.
        let used = FxHashSet::from_iter(excerpt.theory().names());
        going.retain(|name| asked.contains(name) || used.contains(name));
        let selection =
            Selection::Remove(going.iter().filter(|name| used.contains(*name)).cloned().collect());
        let question =
            Question::forget(Logic::K, excerpt.theory().clone(), selection, task.approximate);
        let reply = self.sparing(WRITING_TIME * start.elapsed()).ask(question)?;
        let Outcome::View { view, size, .. } = reply.outcome else {
            return Err(Error::internal("forgetting gave no view"));
        };
        let remaining = FxHashSet::from_iter(&view.remaining);
        let mut removed =
            Vec::from_iter(going.into_iter().filter(|name| !remaining.contains(name)));
        let rebuilding = Rebuilding {
            removed: &removed,
            view: &view.theory,
            untouched: &view.untouched,
            helpers: &view.helpers,
            names_the_kept: task.are_kept,
            will_restate: reply.check.is_some(),
            limits: &limits,
        };
        let rebuilt = excerpt.rebuild_from(rebuilding)?;
        let text =
            syntax.map(|syntax| rebuilt.ontology.write_within(syntax, &limits)).transpose()?;
        let gone = FxHashSet::from_iter(&removed);
        let mut losses = match losses(
            &finishing,
            &excerpt,
            &names,
            &|name| !gone.contains(name),
            &view.reshaping,
        ) {
            Err(error) if error.is_limit() => Losses { are_unknown: true, ..Losses::default() },
            losses => losses?,
        };
        losses.weakened.extend(
            rebuilt.unsayable.iter().map(|_| "an assertion about an anonymous individual".into()),
        );
        let mut check = reply.check;
        if let Some(checks) = &mut check {
            Proofreader { tools: &finishing, checks }.within_limits(|reader| {
                let back = syntax
                    .zip(text.as_ref())
                    .map(|(syntax, text)| reader.ontology(&rebuilt.ontology, text, syntax));
                let leak = excerpt.leak(
                    back.transpose()?.flatten().as_ref().unwrap_or(&rebuilt.ontology),
                    rebuilding,
                );
                reader
                    .note(Property::Freeness, leak.map(|variable| Evidence::Variable { variable }));
                let [said, owed] = excerpt.restated(&rebuilt, rebuilding)?;
                reader.theories(&view.theory, &said, &owed)
            })?;
        }
        let has_gaps = !ontology.unread().is_empty()
            || !removed.is_empty() && ontology.missing_imports().next().is_some();
        let exact = losses.is_empty() && !has_gaps && view.is_exact();
        removed.retain(|name| !names.is_helper(name));
        let Rebuilt { ontology, outside, dangling, naming_texts, .. } = rebuilt;
        let unlisted_roles = (task.are_kept && all_roles_go).then_some(roles);
        let forgotten = Forgotten {
            ontology,
            view,
            size,
            removed,
            unlisted_roles,
            outside,
            exact,
            losses,
            naming_texts,
            dangling,
            check,
        };
        Ok((forgotten, text.unwrap_or_default()))
    }

    /// The `view` of a theory as an ontology's text. The `checks` of the view then cover that too.
    #[doc(hidden)]
    pub fn write_as_ontology(
        &self,
        view: &View,
        syntax: Syntax,
        checks: Option<&mut Checks>,
    ) -> Result<String, Error> {
        let tools = &self.finishing(Logic::K);
        let (ontology, said) =
            Ontology::of_theory_within(&view.theory, &view.helpers, &tools.file_limits())?;
        let text = ontology.write_within(syntax, &tools.file_limits())?;
        if let Some(checks) = checks {
            Proofreader { tools, checks }.within_limits(|reader| {
                reader
                    .ontology(&ontology, &text, syntax)
                    .and_then(|_| reader.theories(&view.theory, &said, &view.theory))
            })?;
        }
        Ok(text)
    }

    /// Extends the `checks` of a theory's `view` to its `text`.
    #[doc(hidden)]
    pub fn check_text(
        &self,
        logic: Logic,
        view: &View,
        text: &str,
        checks: &mut Checks,
    ) -> Result<(), Error> {
        Proofreader { tools: &self.finishing(logic), checks }
            .within_limits(|reader| reader.text(&view.theory.axioms, text))
    }
}
