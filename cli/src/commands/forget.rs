//! `forget`: an ontology or a theory without some of its names.

use std::path::{Path, PathBuf};

use clap::Args;
use uniterp_front::fault::Fault;
use uniterp_front::global::{Forget, GlobalQuestion};
use uniterp_front::input::{Format, Sources};
use uniterp_front::record::{Record, sentences};
use uniterp_front::text::Writing;
use uniterp_front::view::ViewSummary;
use uniterp_solver::ontology::Syntax;
use uniterp_solver::{Reply, Scope, Solver, Verdict};

use super::show::check_lines;
use crate::certificates::is_stdout;
use crate::console::{note, print, remark, warn};
use crate::exit::Exit;
use crate::options::{
    Imports, LOGIC_OPTION, Limits, Reading, ViewChoice, optional_logic, read_axioms,
};
use crate::values::{names, one_of};
use crate::{progress, view_file};

#[derive(Args)]
#[command(mut_arg("logic", optional_logic))]
pub struct ForgetArgs {
    /// An ontology in OWL or OBO, or a theory with one formula a line
    file: PathBuf,
    /// The names that go: a list with commas, or @FILE with one a line. Each is an OBO id, an IRI, a
    /// prefixed name, the last part of an IRI, or a label
    #[arg(long, value_name = "NAMES")]
    remove: Vec<String>,
    /// All classes and object properties but these go
    #[arg(long, value_name = "NAMES", conflicts_with = "remove")]
    keep: Vec<String>,
    /// Keep the classes of this OBO subset, such as goslim_generic, and all object properties
    #[arg(long, value_name = "NAME")]
    keep_subset: Vec<String>,
    /// Keep this class, those below it, and all object properties
    #[arg(long, value_name = "NAME")]
    keep_branch: Vec<String>,
    /// Unfold cycles to this depth, instead of leaving helper classes
    #[arg(long, value_name = "DEPTH", conflicts_with = "slim")]
    approximate: Option<u16>,
    #[command(flatten)]
    view: ViewChoice,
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
    /// Write the result to this file, not to standard output. A name that ends in .gz is compressed
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The result's syntax [default: by the output's extension, else the input's, or for OBO and Manchester functional]
    #[arg(long, value_name = "SYNTAX", ignore_case = true, value_parser = one_of::<Syntax>(["rdfxml", "owlxml", "functional", "turtle", "ntriples", "manchester", "obo", "obographs", "text"]))]
    to: Option<Syntax>,
    /// Print one JSON record about the result
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: ForgetArgs) -> Result<Exit, Fault> {
    let mut sources = Sources::new(args.reading.named_logic()).within(args.solver());
    let ended = args.forget(&mut sources);
    remark(&sources.notes);
    warn(&sources.warnings);
    let reply = ended.inspect_err(|fault| {
        warn(&sentences(fault.warnings()));
        if args.json {
            let _ = print(Record::of_fault(fault).after_warnings(&sources.warnings).to_json());
        }
    })?;
    warn(&sentences(&reply.warnings));
    let summary = ViewSummary::of(&reply.outcome).expect("forgetting gives a view");
    let text = Some(summary.document.text()).filter(|_| args.output_file().is_none());
    let printed = match (args.json, text) {
        (true, text) => {
            let record = Record::of_reply(&reply, Writing::default(), false)?
                .after_warnings(&sources.warnings);
            print(Record { result: text.and(record.result), ..record }.to_json())
        }
        (false, Some(text)) => print(text.trim_end()),
        (false, None) => Ok(()),
    };
    // With a record, only what went wrong is said again.
    let is_wrong = reply.verdict() == Some(Verdict::Wrong);
    let remarks = summary.remarks().into_iter().filter(|_| !args.json);
    let findings = reply.check.iter().filter(|_| !args.json || is_wrong).flat_map(check_lines);
    remarks.chain(findings).chain(summary.limit()).for_each(note);
    let exit = match summary.view.remaining.is_empty() {
        false if !is_wrong => Exit::Undecided,
        _ => Exit::positive_if(!is_wrong),
    };
    // The program ends here, and freeing a large ontology piece by piece takes long.
    std::mem::forget(reply);
    printed.map(|()| exit)
}

impl ForgetArgs {
    fn solver(&self) -> Solver {
        let solver = self
            .limits
            .solver()
            .strict(self.reading.strict)
            .ignore_unknown(self.view.ignore_unknown);
        solver.check(self.check).shrink(!self.no_shrink)
    }

    fn scope(&self) -> Scope {
        let mut scope = Scope::default();
        (scope.subsets, scope.branches) = (self.keep_subset.clone(), self.keep_branch.clone());
        scope.no_individuals = self.view.no_individuals;
        scope
    }

    fn output_file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdout(path))
    }

    /// Computes the view, and writes it to the output file if there is one.
    fn forget(&self, sources: &mut Sources) -> Result<Reply, Fault> {
        let output = self.output_file();
        let lists = self
            .remove
            .iter()
            .chain(&self.keep)
            .filter_map(|list| list.strip_prefix('@').map(Path::new));
        let inputs = self.imports.files().chain([&self.file]).map(PathBuf::as_path).chain(lists);
        output.map_or(Ok(()), |path| view_file::admit(path, inputs))?;
        let syntax = match (self.to, output) {
            (None, Some(path)) => view_file::syntax(path)?,
            (named, _) => named,
        };
        let mut forget = Forget {
            names: names(self.remove.iter().chain(&self.keep), self.limits.bytes())?,
            are_kept: !self.keep.is_empty(),
            approximate: self.approximate,
            view: self.view.kind(),
            scope: self.scope(),
            syntax,
        };
        self.imports.read(sources, &self.limits)?;
        let file = read_axioms(&self.file, self.from, sources, &self.limits)?;
        output.map_or(Ok(()), |path| {
            view_file::admit(path, sources.catalogued.iter().map(PathBuf::as_path))
        })?;
        self.imports.admit(file.is_ontology())?;
        forget.syntax = syntax.or_else(|| view_file::fallback(output?, &file));
        let question = GlobalQuestion::Forget(forget).about(file, sources, LOGIC_OPTION)?;
        Fault::if_strict(self.reading.strict, &sources.warnings)?;
        let solver = sources.watch.on(sources.timed(self.solver()));
        let reply = progress::shown(sources.watch.clone(), || solver.ask(question))?;
        output.zip(reply.text()).map_or(Ok(()), |(path, text)| view_file::write(path, text))?;
        Ok(reply)
    }
}
