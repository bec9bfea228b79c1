//! `forget`: an ontology or a theory without some of its names.

mod output;
mod progress;
pub mod summary;

use std::path::PathBuf;

use clap::Args;
use uniterp::ontology::{Ontology, Syntax, Task};
use uniterp::{Formula, Input, Logic, Notation, Outcome, Question, Selection, Solver};

use super::show::written_lines;
use crate::certificates::is_stdout;
use crate::console::{note, print};
use crate::fault::{Exit, Fault};
use crate::input::{AxiomFile, Format, Sources};
use crate::name_list;
use crate::options::{Imports, Limits, Reading, one_of, optional_logic};
use crate::record::{Record, sentences};
use summary::{Summary, counted};

#[derive(Args)]
#[command(mut_arg("logic", optional_logic))]
pub struct ForgetArgs {
    /// An ontology in OWL or OBO, or a theory with one formula a line
    file: PathBuf,
    /// The names that go: a list with commas, or @FILE with one a line. Each is an IRI, a prefixed
    /// name, the last part of an IRI, or a label
    #[arg(long, value_name = "NAMES")]
    remove: Vec<String>,
    /// All classes and object properties but these go
    #[arg(long, value_name = "NAMES", conflicts_with = "remove")]
    keep: Vec<String>,
    /// Unfold cycles to this depth, instead of leaving helper classes
    #[arg(long, value_name = "DEPTH")]
    approximate: Option<u16>,
    #[command(flatten)]
    imports: Imports,
    #[command(flatten)]
    reading: Reading,
    /// The format of a theory's file [default: told from its content]
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// Run the independent checker on the result
    #[arg(long)]
    check: bool,
    /// Leave the new axioms as they are derived
    #[arg(long)]
    no_shrink: bool,
    /// Write the result to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The result's syntax [default: by the output's extension, else the input's]
    #[arg(long, value_name = "SYNTAX", ignore_case = true, value_parser = one_of::<Syntax>(["rdfxml", "owlxml", "functional", "turtle", "text"]))]
    to: Option<Syntax>,
    /// Print one JSON record about the result
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: ForgetArgs) -> Result<Exit, Fault> {
    let mut sources = Sources::new(Some(args.reading.logic()));
    let ended = args.forget(&mut sources);
    sources.warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
    let (summary, text) = ended.inspect_err(|fault| {
        sentences(fault.warnings())
            .iter()
            .for_each(|warning| note(format_args!("warning: {warning}")));
        if args.json {
            let _ = print(Record::of_fault(fault).after_warnings(&sources.warnings).to_json());
        }
    })?;
    let printed = match (args.json, text) {
        (true, text) => print(summary.record(text).to_json()),
        (false, Some(text)) => print(text.trim_end()),
        (false, None) => Ok(()),
    };
    summary.notes(args.json).iter().for_each(note);
    printed.map(|()| summary.exit())
}

impl ForgetArgs {
    /// Gives the view's text too, unless it has been written to a file.
    fn forget(&self, sources: &mut Sources) -> Result<(Summary, Option<String>), Fault> {
        let output = self.output.as_deref().filter(|path| !is_stdout(path));
        output.map_or(Ok(()), |path| {
            output::admit(path, self.imports.imports.iter().chain([&self.file]))
        })?;
        let syntax = self.to.or(output.and_then(output::syntax));
        syntax.map(Syntax::writable).transpose().map_err(Fault::input)?;
        let lists = self
            .remove
            .iter()
            .chain(&self.keep)
            .map(|list| name_list::entries(list, self.limits.max_memory.as_u64()));
        let entries = lists.collect::<Result<Vec<_>, _>>()?.concat();
        let imports = sources.imports(&self.imports.imports, &self.limits)?;
        let file = sources.axioms(&self.file, self.from, &imports, &self.limits)?;
        self.imports.admit(file.is_ontology())?;
        let logic = self.reading.logic_for(file.is_ontology())?;
        Fault::if_strict(self.reading.strict, &sources.warnings)?;
        let solver = self
            .limits
            .solver()
            .strict(self.reading.strict)
            .check(self.check)
            .shrink(!self.no_shrink);
        let (mut summary, text) = progress::watched(solver, |solver| match file {
            AxiomFile::Ontology(ontology) => self.of_ontology(solver, &ontology, entries, syntax),
            AxiomFile::Plain(input) => {
                self.of_theory(solver, logic, input, &entries, syntax, sources.lines.as_deref())
            }
        })?;
        let late = [std::mem::take(&mut summary.warnings), summary.losses()].concat();
        Fault::if_strict(self.reading.strict, &late)?;
        sources.warnings.extend(late);
        summary.warnings = sources.warnings.clone();
        match output {
            Some(path) => output::write(path, &text).map(|()| (summary, None)),
            None => Ok((summary, Some(text))),
        }
    }

    fn of_ontology(
        &self,
        solver: &Solver,
        ontology: &Ontology,
        entries: Vec<String>,
        syntax: Option<Syntax>,
    ) -> Result<(Summary, String), Fault> {
        let task = if self.keep.is_empty() { Task::remove(entries) } else { Task::keep(entries) };
        let forgotten =
            solver.forget(ontology, &task.approximate(self.approximate.map(usize::from)))?;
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
        let syntax = syntax.unwrap_or(ontology.syntax());
        let written = syntax.writable().unwrap_or_else(|_| {
            note(format_args!("{syntax} is only read, so the result is in the functional syntax"));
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
        };
        Ok((summary, text))
    }

    fn of_theory(
        &self,
        solver: &Solver,
        logic: Logic,
        input: Input,
        entries: &[String],
        syntax: Option<Syntax>,
        written: Option<&str>,
    ) -> Result<(Summary, String), Fault> {
        let owl = syntax.filter(|&syntax| syntax != Syntax::Text);
        if owl.is_some() && logic != Logic::K {
            return Err(Fault::input(format!(
                "a theory in {logic} is no ontology; write it as text"
            )));
        }
        let select = if self.keep.is_empty() { Selection::Remove } else { Selection::Keep };
        let question = Question::forget(
            logic,
            input,
            select(name_list::names(entries)?),
            self.approximate.map(usize::from),
        );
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
            },
            text,
        ))
    }
}
