//! Forgetting in a file of axioms, and writing the view.

mod summary;

use std::time::Duration;

use uniterp_solver::ontology::{Ontology, Syntax, Task};
use uniterp_solver::{
    Formula, Input, Logic, Notation, Outcome, Question, Selection, Solver, Theory,
};

use super::fault::Fault;
use super::input::{AxiomFile, Sources};
use super::name_list::theory_names;
use super::record::sentences;
use super::text::{counted, sample, written_lines};
pub use summary::Summary;

#[derive(Clone, Debug, Default)]
pub struct Forget {
    pub names: Vec<String>,
    /// Whether those stay, and all others go.
    pub are_kept: bool,
    pub approximate: Option<usize>,
    /// That of the view; by default the file's own.
    pub syntax: Option<Syntax>,
    pub strict: bool,
}

impl Forget {
    /// The view of `file`, and its text. The `sources` that read the file get all the warnings.
    pub fn run(
        &self,
        solver: &Solver,
        logic: Logic,
        file: AxiomFile,
        sources: &mut Sources,
    ) -> Result<(Summary, String), Fault> {
        self.syntax.map(Syntax::writable).transpose().map_err(Fault::input)?;
        Fault::if_strict(self.strict, &sources.warnings)?;
        let solver = &sources.timed(solver.clone()).started();
        let (mut summary, text) = match file {
            AxiomFile::Ontology(ontology) => {
                self.of_ontology(solver, &ontology, &mut sources.notes)
            }
            AxiomFile::Plain(input) => {
                self.of_theory(solver, logic, input, sources.lines.as_deref())
            }
        }?;
        let late = [std::mem::take(&mut summary.warnings), summary.losses()].concat();
        Fault::if_strict(self.strict, &late)?;
        sources.warnings.extend(late);
        summary.warnings = sources.warnings.clone();
        Ok((summary, text))
    }

    fn of_ontology(
        &self,
        solver: &Solver,
        ontology: &Ontology,
        notes: &mut Vec<String>,
    ) -> Result<(Summary, String), Fault> {
        let task = if self.are_kept { Task::keep(&self.names) } else { Task::remove(&self.names) };
        let syntax = self.syntax.unwrap_or(ontology.syntax());
        let written = syntax.writable().unwrap_or(Syntax::Functional);
        let (forgotten, text) =
            solver.forget_into(ontology, &task.approximate(self.approximate), Some(written))?;
        notes.extend(
            (written != syntax).then(|| {
                format!("{syntax} is only read, so the result is in the functional syntax")
            }),
        );
        let mut warnings = Vec::from_iter(forgotten.unlisted_roles.map(|count| {
            let roles = counted(count, "object property goes", "object properties go");
            format!(
                "--keep names no object property, so the {roles} too; name those that should stay"
            )
        }));
        if forgotten.dangling > 0 {
            let annotations = counted(forgotten.dangling, "annotation is", "annotations are");
            warnings.push(format!("{annotations} left out, since the value is a removed name"));
        }
        if !forgotten.naming_texts.is_empty() {
            let texts = counted(
                forgotten.naming_texts.len(),
                "text in an annotation mentions",
                "texts in annotations mention",
            );
            warnings.push(format!(
                "{texts} the label or id of something removed: {}",
                sample(&forgotten.naming_texts)
            ));
        }
        if forgotten.ontology.may_be_misread(written) {
            warnings.push(format!("the ontology is outside OWL 2 DL in a way that {written} cannot show, so it may be read back as another; the functional syntax can"));
        }
        let is_axiom = |line: &&str| {
            syntax == Syntax::Text && line.starts_with('%') && Theory::marked_helper(line).is_none()
        };
        let comments = text.lines().filter(is_axiom).count();
        if comments > 0 {
            let axioms = counted(comments, "axiom, which is", "axioms, which are");
            warnings.push(format!("{syntax} cannot state {axioms} written after a % instead"));
        }
        let summary = Summary {
            axioms: ontology.logical_axioms(),
            view: forgotten.view,
            size: forgotten.size,
            removed: forgotten.removed.len(),
            outside: forgotten.outside,
            exact: forgotten.exact && comments == 0,
            losses: forgotten.losses,
            check: forgotten.check,
            warnings,
            syntax: written,
        };
        Ok((summary, text))
    }

    fn of_theory(
        &self,
        solver: &Solver,
        logic: Logic,
        input: Input,
        written: Option<&str>,
    ) -> Result<(Summary, String), Fault> {
        let owl = self.syntax.filter(|&syntax| syntax != Syntax::Text);
        if owl.is_some() && logic != Logic::K {
            return Err(Fault::input(format!(
                "a theory in {logic} is no ontology; write it as text"
            )));
        }
        let select = if self.are_kept { Selection::Keep } else { Selection::Remove };
        let question =
            Question::forget(logic, input, select(theory_names(&self.names)?), self.approximate);
        let mut reply = solver.sparing(Duration::ZERO).ask(question)?;
        let Outcome::View { view, size, axioms, removed, .. } = reply.outcome else {
            unreachable!("forgetting gives a view")
        };
        let text = match owl {
            Some(syntax) => solver.write_as_ontology(&view, syntax, reply.check.as_mut())?,
            None => {
                let all = Formula::all(view.theory.axioms.iter().cloned());
                let lines = all.display(Notation::Ascii).lines_like(&written_lines(written));
                let text = Vec::from_iter(
                    lines.into_iter().chain(view.helpers.iter().map(Theory::helper_mark)),
                )
                .join("\n")
                    + "\n";
                reply
                    .check
                    .iter_mut()
                    .try_for_each(|checks| solver.check_text(logic, &view, &text, checks))?;
                text
            }
        };
        let warnings = sentences(&reply.warnings);
        Ok((
            Summary {
                axioms,
                exact: view.is_exact(),
                losses: Default::default(),
                view,
                size,
                removed,
                outside: Default::default(),
                check: reply.check,
                warnings,
                syntax: owl.unwrap_or(Syntax::Text),
            },
            text,
        ))
    }
}
