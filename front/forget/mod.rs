//! Forgetting in a file of axioms, and writing the view.

mod summary;

use uniterp::ontology::{Ontology, Syntax, Task};
use uniterp::{Formula, Input, Logic, Notation, Outcome, Question, Selection, Solver};

use super::fault::Fault;
use super::input::{AxiomFile, Sources};
use super::name_list::theory_names;
use super::record::sentences;
use super::text::{counted, written_lines};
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
        let forgotten = solver.forget(ontology, &task.approximate(self.approximate))?;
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
        let syntax = self.syntax.unwrap_or(ontology.syntax());
        let written = syntax.writable().unwrap_or_else(|_| {
            notes.push(format!("{syntax} is only read, so the result is in the functional syntax"));
            Syntax::Functional
        });
        let text = forgotten.ontology.write(written).map_err(Fault::input)?;
        let comments =
            text.lines().filter(|line| syntax == Syntax::Text && line.starts_with('%')).count();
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
        let reply = solver.ask(question)?;
        let Outcome::View { view, size, axioms, removed, .. } = reply.outcome else {
            unreachable!("forgetting gives a view")
        };
        let text = match owl {
            Some(syntax) => Ontology::of_theory(&view.theory, &view.helpers)
                .and_then(|it| it.write(syntax))
                .map_err(Fault::input)?,
            None => {
                let all = Formula::all(view.theory.axioms.iter().cloned());
                let marks = view.helpers.iter().map(|helper| {
                    format!("% {helper} is a helper: it holds wherever its own axioms allow")
                });
                let lines = all.display(Notation::Ascii).lines_like(&written_lines(written));
                Vec::from_iter(lines.into_iter().chain(marks)).join("\n") + "\n"
            }
        };
        let warnings = sentences(&reply.warnings);
        Ok((
            Summary {
                axioms,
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
